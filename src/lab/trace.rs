//! What a protocol asks to be kept of a run, besides the curve that every run keeps.

use std::sync::LazyLock;

use crate::math::scalar::pow;
use crate::suites::protocol::Checkpoints;

pub const TARGET_COUNT: usize = 51;

/// COCO's errors: five to a decade, from 10² down to 10⁻⁸.
pub static TARGETS: LazyLock<[f64; TARGET_COUNT]> = LazyLock::new(|| {
    // Dividing by a power of ten rounds once, where `pow` puts 1e-5 just below itself.
    let target = |k: usize| pow(10.0, (10 - k % 5) as f64 / 5.0) / 10_u64.pow(k as u32 / 5) as f64;
    std::array::from_fn(target)
});

/// An evaluation that lowered the error, and the error that it gave.
pub type Step = (u64, f64);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// The evaluation at which it first reached each of the [`TARGETS`], as far as it did.
    pub hits: Box<[u64]>,
    /// The lowest error so far at each of the protocol's checkpoints. Even ones may follow the
    /// first population's.
    pub errors: Box<[f64]>,
    /// What the champions' record keeps in place of `errors`.
    pub settled: Option<Settling>,
}

/// When a run came to its final error, or to 1e-8, as finely as its protocol notes that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settling {
    pub evaluations: u64,
    /// At the checkpoint before, if they are even. It is rounded.
    pub error_before: f64,
}

impl Trace {
    /// The curve holds the checkpoints of the earlier competitions.
    pub fn is_needed(checkpoints: Checkpoints) -> bool {
        !matches!(checkpoints, Checkpoints::Percentages(_))
    }

    /// `moments` are the evaluations at which the error is noted.
    pub fn of(steps: &[Step], checkpoints: Checkpoints, moments: &[u64]) -> Self {
        let hit = |&target: &f64| steps.get(steps.partition_point(|step| step.1 > target));
        let hits = TARGETS.iter().map_while(hit).map(|step| step.0);
        let has_targets = !matches!(checkpoints, Checkpoints::Even(_));
        Self {
            hits: hits.filter(|_| has_targets).collect(),
            errors: moments.iter().map(|&at| error_at(steps, at)).collect(),
            settled: None,
        }
    }

    /// Whether it has what the competitions' scores need.
    pub fn can_be_scored(&self, checkpoints: Checkpoints) -> bool {
        self.settled.is_some() || self.at_checkpoints(checkpoints).is_some()
    }

    /// Without the first population's; `None` unless it has all of them.
    pub fn at_checkpoints(&self, checkpoints: Checkpoints) -> Option<&[f64]> {
        let (Checkpoints::Geometric(count) | Checkpoints::Even(count)) = checkpoints else {
            return None;
        };
        Some(&self.errors[self.errors.len().checked_sub(count)?..])
    }
}

pub fn error_at(steps: &[Step], evaluation: u64) -> f64 {
    let made = &steps[..steps.partition_point(|step| step.0 <= evaluation)];
    made.last().map_or(f64::INFINITY, |step| step.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_fifth_target_is_exactly_a_power_of_ten() {
        for (target, exponent) in TARGETS.iter().step_by(5).zip((-8..=2).rev()) {
            assert_eq!(Ok(*target), format!("1e{exponent}").parse());
        }
    }

    #[test]
    fn a_target_is_hit_by_the_first_error_that_is_no_larger() {
        let steps = [(1, 500.0), (4, 100.0), (9, 30.0), (12, 29.0)];
        let trace = Trace::of(&steps, Checkpoints::Geometric(3), &[3, 4, 99]);
        assert_eq!(*trace.hits, [4, 9, 9]);
        assert_eq!(*trace.errors, [500.0, 100.0, 29.0]);
    }
}
