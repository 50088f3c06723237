//! What the rules see of a record.

use super::rules::ScoredRun;
use crate::lab::budget::Budget;
use crate::lab::record::{self, CEC_ZERO, CURVE_LENGTH, Record};
use crate::lab::trace::{Settling, TARGET_COUNT};
use crate::math::scalar::pow;
use crate::suites::protocol::Checkpoints;

/// For the runs on one case.
pub struct Scorer {
    checkpoints: Checkpoints,
    /// In evaluations, as are those of the curve.
    moments: Vec<u64>,
    curve_moments: [u64; CURVE_LENGTH],
}

impl Scorer {
    pub fn new(checkpoints: Checkpoints, budget: Budget, dim: usize) -> Self {
        Self {
            checkpoints,
            moments: checkpoints.within(budget.amount(dim), dim),
            curve_moments: record::checkpoints(budget, dim),
        }
    }

    /// The record must be one that can be scored.
    pub fn run(&self, record: &Record) -> ScoredRun {
        let counted = |&error: &f64| if error <= CEC_ZERO { 0.0 } else { error };
        let Some(settled) = record.trace.settled else {
            let errors = record.trace.at_checkpoints(self.checkpoints);
            // An imported run has no hits, and ended where it reached the last target.
            let hit = record.trace.hits.get(TARGET_COUNT - 1);
            return ScoredRun {
                errors: errors.into_iter().flatten().map(counted).collect(),
                evaluations: *hit.unwrap_or(&record.evaluations),
            };
        };
        let mut errors = match self.checkpoints {
            Checkpoints::Even(_) => self.estimate(record, settled),
            _ => Vec::new(),
        };
        errors.resize(self.moments.len(), counted(&record.error));
        ScoredRun {
            errors,
            evaluations: settled.evaluations,
        }
    }

    /// The errors at the even checkpoints before it settled. Between two points of its curve, the
    /// distance to the final error is taken to shrink by a constant factor.
    fn estimate(&self, record: &Record, settled: Settling) -> Vec<f64> {
        let moments = &self.moments[..self.moments.partition_point(|&at| at < settled.evaluations)];
        let Some(&last) = moments.last() else {
            return Vec::new();
        };
        let curve = self
            .curve_moments
            .into_iter()
            .zip(record.curve.iter().copied());
        let points = curve
            .filter(|point| point.0 < last)
            .chain([(last, settled.error_before)]);
        let points = Vec::from_iter(points.map(|(at, error)| (at as f64, error - record.error)));
        let (step, least) = (moments[0] as f64, record.error.max(CEC_ZERO).next_up());
        let mut errors = Vec::with_capacity(self.moments.len());
        let mut ceiling = f64::MAX;
        for pair in points.windows(2) {
            let [(from, above), (to, below)] = [pair[0], pair[1]];
            let factor = pow(below / above, step / (to - from));
            let mut distance = above * pow(factor, (moments[errors.len()] as f64 - from) / step);
            for _ in moments[errors.len()..]
                .iter()
                .take_while(|&&at| at as f64 <= to)
            {
                ceiling = ceiling.min(record.error + distance).max(least);
                errors.push(ceiling);
                distance *= factor;
            }
        }
        errors
    }
}
