//! How often runs reach a given error.

use super::record::CEC_ZERO;
use super::scoring::Measure;
use super::study::Study;
use crate::error::{Error, Result};
use crate::text::number;

impl Study {
    /// The error up to which a run is a success.
    pub fn success_error(&self) -> f64 {
        let chosen = self
            .options()
            .success
            .filter(|_| self.check_success().is_ok());
        chosen.unwrap_or(self.plan.target.unwrap_or(0.0).max(CEC_ZERO))
    }

    /// Runs end at the target, so nothing is known of lower errors.
    pub(super) fn check_success(&self) -> Result<()> {
        match self.options().success.zip(self.plan.target) {
            Some((success, target)) if success < target => Err(Error::invalid(
                "success",
                number(success),
                message!("at least the target, {target}", target = number(target)),
            )),
            _ => Ok(()),
        }
    }

    /// The share of a cell's runs that are successes, if it has runs and they have errors.
    pub fn success_rate(&self, column: usize, case: usize) -> Option<f64> {
        let (samples, most) = (self.samples(case), self.success_error());
        let scores = &samples.columns[column].scores;
        let successes = scores.iter().filter(|score| score.value <= most).count();
        (samples.scoring.measure == Measure::Error && !scores.is_empty())
            .then(|| successes as f64 / scores.len() as f64)
    }
}
