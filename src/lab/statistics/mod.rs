//! Summaries and tests of finite samples. They give SciPy's answers wherever SciPy has one, and
//! never NaN. They are our own so that the page and the command line agree to the bit.

mod corrections;
mod friedman;
mod ties;
mod two_samples;

use std::cmp::Ordering;

use serde::Serialize;

use crate::math::distributions;
pub use corrections::Correction;
pub use distributions::{t_critical, t_tails};
pub use friedman::Friedman;
pub use ties::{tied, tied_gaps};
pub use two_samples::{Difference, Test, a12, signed_rank_sums, welch};

/// The level of a test, unless a report is given another.
pub const ALPHA: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Summary {
    pub runs: usize,
    pub best: f64,
    pub worst: f64,
    pub median: f64,
    pub mean: f64,
    /// With the divisor n − 1; 0 for a single run.
    pub std: f64,
}

/// One of a summary's figures, with its name.
pub type Statistic = (&'static str, fn(&Summary) -> f64);

pub const BEST: Statistic = (key!("best"), |summary| summary.best);
pub const WORST: Statistic = (key!("worst"), |summary| summary.worst);
pub const MEDIAN: Statistic = (key!("median"), |summary| summary.median);
pub const MEAN: Statistic = (key!("mean"), |summary| summary.mean);
pub const STD: Statistic = (key!("std"), |summary| summary.std);
pub const STATISTICS: [Statistic; 5] = [BEST, WORST, MEDIAN, MEAN, STD];

impl Summary {
    pub fn of(sample: &[f64]) -> Option<Self> {
        let sorted = sorted(sample);
        let (&best, &worst, runs) = (sorted.first()?, sorted.last()?, sorted.len());
        // Working in units of the range keeps errors near 1e200 from overflowing, and gives a
        // constant sample its exact mean.
        let range = (worst - best).max(f64::MIN_POSITIVE);
        let scaled = || sorted.iter().map(|value| (value - best) / range);
        let centre = scaled().sum::<f64>() / runs as f64;
        let squares: f64 = scaled()
            .map(|value| (value - centre) * (value - centre))
            .sum();
        Some(Self {
            runs,
            best,
            worst,
            median: quantile(&sorted, 0.5),
            mean: best + centre * range,
            std: (squares / (runs - 1).max(1) as f64).sqrt() * range,
        })
    }
}

pub fn sorted(sample: &[f64]) -> Vec<f64> {
    let mut sorted = sample.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted
}

/// Interpolates between neighbours, as NumPy does. `sorted` must not be empty.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let (below, above) = (
        sorted[place.floor() as usize],
        sorted[place.ceil() as usize],
    );
    if below == above {
        // They may be infinite.
        return below;
    }
    below + (above - below) * place.fract()
}

pub struct Ranks {
    /// From 1 for the lowest. Equal values share their mean rank.
    pub ranks: Vec<f64>,
    /// Σ (t³ − t) over the groups of t equal values.
    pub ties: f64,
}

impl Ranks {
    /// No value may be NaN.
    pub fn of<T: Copy + PartialOrd>(values: &[T]) -> Self {
        let mut sorted = values.to_vec();
        sorted.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        let rank = |value: &T| {
            let below = sorted.partition_point(|other| other < value);
            let through = sorted.partition_point(|other| other <= value);
            (below + 1 + through) as f64 / 2.0
        };
        let sizes = sorted
            .chunk_by(|a, b| a == b)
            .map(|group| group.len() as f64);
        Self {
            ranks: values.iter().map(rank).collect(),
            ties: sizes.map(|t| t * t * t - t).sum(),
        }
    }
}

/// Holm's step-down adjustment of a family of p-values.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    Correction::Holm.adjust(p_values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constant_and_huge_samples_stay_finite() {
        let constant = Summary::of(&[0.1; 7]).unwrap();
        assert_eq!((constant.mean, constant.std), (0.1, 0.0));
        let huge = Summary::of(&[1e300, 3e300]).unwrap();
        assert!((huge.std / 1e300 - 2f64.sqrt()).abs() < 1e-12);
        assert_eq!(Summary::of(&[]), None);
    }

    #[test]
    fn holm_steps_down_and_never_falls() {
        assert_eq!(
            holm(&[0.5, 0.125, 0.0625, 0.125]),
            [0.5, 0.375, 0.25, 0.375]
        );
    }
}
