//! Of fits that are equally good, the one that reads most plainly: a phase within one turn, a
//! frequency below its aliases, a width with no minus, and like terms in rising order.

use std::f64::consts::{PI, TAU};

use super::data::extent;
use super::levenberg::THOROUGH;
use super::residuals::Trial;
use super::search::Fitting;
use crate::solve::job::Spent;
use crate::solve::linear::norm;

/// With more searched parameters than this, there are too many ways to swap them.
const MOST_SWAPPED: usize = 12;

impl Fitting<'_> {
    /// How much each parameter's rounding moves the model, in units of that rounding.
    pub async fn strains(&mut self, trial: &Trial) -> Result<Vec<f64>, Spent> {
        let triangle = self.linearise(&trial.values).await?;
        let strain = |(j, value): (usize, &f64)| value.abs() * norm(triangle.column(j));
        Ok(trial.values.iter().enumerate().map(strain).collect())
    }

    /// The trial with some searched parameters changed, if that is allowed and no worse than `most`.
    async fn changed(
        &mut self,
        trial: &Trial,
        changes: &[(usize, f64)],
        most: f64,
    ) -> Result<Option<Trial>, Spent> {
        let mut values = trial.values.clone();
        for &(j, value) in changes {
            let [low, high] = self.residuals.model.limits[j];
            if !(low..=high).contains(&value) || value.is_infinite() {
                return Ok(None);
            }
            values[j] = value;
        }
        let other = self.project(values).await?;
        Ok((other.rss <= most || self.residuals.ties(other.rss, most)).then_some(other))
    }

    /// Takes whole periods off. A phase of 1e10 is so coarsely rounded that it can seem to fit
    /// better than the true one, so as much as that rounding could gain is forgiven.
    pub async fn unwind(&mut self, mut trial: Trial) -> Result<Trial, Spent> {
        if !trial.rss.is_finite() {
            return Ok(trial);
        }
        let rounding = 8.0 * f64::EPSILON * self.strains(&trial).await?.iter().sum::<f64>();
        let most = (trial.rss.sqrt() + rounding.max(0.0))
            .powi(2)
            .min(1.01 * trial.rss);
        let spacings = self
            .residuals
            .model
            .data
            .predictors
            .iter()
            .map(|column| spacing(column));
        let periods: Vec<f64> = [1.0]
            .into_iter()
            .chain(spacings)
            .flat_map(|step| [TAU / step, 1.0 / step])
            .collect();
        for j in self.residuals.model.linear..trial.values.len() {
            // The parameter may be a frequency or a wavelength.
            let forms: [fn(f64) -> f64; 2] = [|value| value, f64::recip];
            for (form, period) in forms
                .iter()
                .flat_map(|form| periods.iter().map(move |p| (form, p)))
            {
                let turns = (form(trial.values[j]) / period).round();
                let change = [(j, form(form(trial.values[j]) - turns * period))];
                if turns.abs() >= 1.0
                    && let Some(other) = self.changed(&trial, &change, most).await?
                {
                    trial = self.descend(other, THOROUGH).await?;
                }
            }
        }
        Ok(trial)
    }

    pub async fn drop_minuses(&mut self, mut trial: Trial) -> Result<Trial, Spent> {
        let (linear, least) = (self.residuals.model.linear, trial.rss);
        let (searched, strains) = (linear..trial.values.len(), self.strains(&trial).await?);
        for j in searched.clone() {
            // A frequency can change its sign only together with its phase, which strains less.
            let partners = searched.clone().filter(|&k| strains[k] < strains[j]);
            for k in [j].into_iter().chain(partners) {
                let changes = [j, k].map(|place| (place, -trial.values[place]));
                if trial.values[j] < 0.0 {
                    trial = self
                        .changed(&trial, &changes, least)
                        .await?
                        .unwrap_or(trial);
                }
            }
        }
        // Half a turn of a phase changes the sign of its amplitude.
        let minuses = |trial: &Trial| {
            trial.values[..linear]
                .iter()
                .filter(|&&value| value < 0.0)
                .count()
        };
        for j in searched {
            let change = [(j, trial.values[j] - PI.copysign(trial.values[j]))];
            if minuses(&trial) > 0 {
                let turned = self.changed(&trial, &change, least).await?;
                trial = turned
                    .filter(|turned| minuses(turned) < minuses(&trial))
                    .unwrap_or(trial);
            }
        }
        Ok(trial)
    }

    /// Swaps terms that can stand in for each other, such as two peaks, until they rise in their
    /// first searched parameter. Each term may have one or two of those.
    pub async fn order_terms(&mut self, mut trial: Trial) -> Result<Trial, Spent> {
        let (linear, end, least) = (self.residuals.model.linear, trial.values.len(), trial.rss);
        if end - linear > MOST_SWAPPED {
            return Ok(trial);
        }
        for (j, k) in (linear..end).flat_map(|j| (j + 1..end).map(move |k| (j, k))) {
            for onward in (0..end - k).filter(|onward| j + onward != k) {
                let pairs = [
                    (j, k),
                    (k, j),
                    (j + onward, k + onward),
                    (k + onward, j + onward),
                ];
                let changes = pairs.map(|(to, from)| (to, trial.values[from]));
                if trial.values[j] > trial.values[k] {
                    trial = self
                        .changed(&trial, &changes, least)
                        .await?
                        .unwrap_or(trial);
                }
            }
        }
        Ok(trial)
    }
}

/// The step between a column's values, if they are evenly spaced. A wave's aliases come from it.
fn spacing(column: &[f64]) -> f64 {
    let [low, high] = extent(column);
    let gaps = column.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let least = gaps.filter(|&gap| gap > 0.0).fold(f64::INFINITY, f64::min);
    (high - low) / ((high - low) / least).round()
}
