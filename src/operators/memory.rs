//! Success-history adaptation: a few remembered values of a parameter, learnt from the trials that
//! won (Tanabe and Fukunaga 2013).

use crate::engine::Fitness;

/// Stands in for an infinite gain, which would turn the sums into NaN.
const GREATEST_GAIN: f64 = 1e300;

pub struct SuccessMemory {
    slots: Vec<f64>,
    /// How many of the slots learn; the rest keep their value.
    learning: usize,
    next: usize,
    /// The share of a slot's old value that an update keeps.
    inertia: f64,
    /// Whether a success weighs as much as its gain, and whether the mean is Lehmer's.
    is_weighted: bool,
    is_lehmer: bool,
    /// The mean's denominator and numerator over this generation's successes, if it has had any.
    sums: Option<(f64, f64)>,
}

impl SuccessMemory {
    pub fn new(len: usize, first: f64, inertia: f64) -> Self {
        Self {
            slots: vec![first; len],
            learning: len,
            next: 0,
            inertia,
            is_weighted: true,
            is_lehmer: true,
            sums: None,
        }
    }

    /// Every strict success weighs the same.
    pub fn unweighted(mut self) -> Self {
        self.is_weighted = false;
        self
    }

    /// It learns Σ w s / Σ w.
    pub fn arithmetic(mut self) -> Self {
        self.is_lehmer = false;
        self
    }

    /// Holds the last slot at `value`. It still takes its turn, and learns nothing from it.
    pub fn with_last_fixed(mut self, value: f64) -> Self {
        self.learning -= 1;
        self.slots[self.learning] = value;
        self
    }

    #[inline]
    pub fn slots(&self) -> &[f64] {
        &self.slots
    }

    /// Notes that the setting `s` took a member from one fitness to another that is no worse.
    #[inline]
    pub fn record(&mut self, s: f64, before: Fitness, after: Fitness) {
        let gain = match (after < before, self.is_weighted) {
            (true, true) => after.gain_over(before).min(GREATEST_GAIN),
            (true, false) => 1.0,
            (false, _) => 0.0,
        };
        let weight = if self.is_lehmer { gain * s } else { gain };
        let (sum, squares) = self.sums.get_or_insert_default();
        *sum += weight;
        *squares += weight * s;
    }

    /// Ends a generation. If it had a success, the next slot in turn learns the Lehmer mean
    /// Σ w s² / Σ w s, or `otherwise` where that is 0/0.
    pub fn learn(&mut self, otherwise: f64) {
        let Some((sum, squares)) = self.sums.take() else {
            return;
        };
        if let Some(slot) = self.slots[..self.learning].get_mut(self.next) {
            let latest = if sum > 0.0 { squares / sum } else { otherwise };
            *slot = self.inertia * *slot + (1.0 - self.inertia) * latest;
        }
        self.next = (self.next + 1) % self.slots.len();
    }

    /// For display. A negative slot stands for 0.
    pub fn mean(&self) -> f64 {
        self.slots.iter().map(|slot| slot.max(0.0)).sum::<f64>() / self.slots.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slots_learn_the_weighted_lehmer_mean_in_turn() {
        let mut memory = SuccessMemory::new(2, 0.5, 0.0);
        // Gains 4 and 1: (4·0.25² + 1·1²) / (4·0.25 + 1·1) = 0.625.
        memory.record(0.25, Fitness::of(10.0), Fitness::of(6.0));
        memory.record(1.0, Fitness::of(3.0), Fitness::of(2.0));
        memory.learn(-1.0);
        memory.learn(-1.0);
        assert_eq!(memory.slots(), [0.625, 0.5]);
        memory.record(0.0, Fitness::of(3.0), Fitness::of(2.0));
        memory.learn(-1.0);
        memory.record(0.75, Fitness::of(f64::INFINITY), Fitness::of(2.0));
        memory.learn(-1.0);
        assert!((memory.slots()[0] - 0.75).abs() < 1e-15);
        assert_eq!(memory.slots()[1], -1.0);
    }

    #[test]
    fn the_mean_may_be_arithmetic_and_unweighted() {
        let learnt = |mut memory: SuccessMemory| {
            memory.record(0.25, Fitness::of(10.0), Fitness::of(7.0));
            memory.record(0.75, Fitness::of(3.0), Fitness::of(2.0));
            memory.learn(-1.0);
            memory.slots()[0]
        };
        let memory = || SuccessMemory::new(1, 0.0, 0.0);
        assert_eq!(learnt(memory().arithmetic()), 0.375);
        assert_eq!(learnt(memory().arithmetic().unweighted()), 0.5);
        assert_eq!(learnt(memory().unweighted()), 0.625);
    }

    #[test]
    fn inertia_averages_and_a_fixed_slot_skips_its_turn() {
        let mut memory = SuccessMemory::new(2, 0.25, 0.5).with_last_fixed(0.9);
        for s in [0.75, 0.125, 1.0] {
            memory.record(s, Fitness::of(1.0), Fitness::of(0.0));
            memory.learn(-1.0);
        }
        assert_eq!(memory.slots(), [0.75, 0.9]);
    }
}
