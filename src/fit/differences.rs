//! Residuals that can only be called: their Jacobian by finite differences, and standard errors.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Estimate;
use super::levenberg::{Trial, inside};
use crate::engine::Exhausted;
use crate::math::linear::{Qr, add_scaled, dot, norm};

/// As a share of a parameter's scale, the step that balances rounding against curvature.
const STEP: f64 = 6e-6;

pub type ResidualFunction = Box<dyn Fn(&[f64]) -> Vec<f64> + Send + Sync>;

pub struct BlackBox {
    pub function: ResidualFunction,
    pub limits: Vec<[f64; 2]>,
    /// How many residuals there were at first.
    pub rows: OnceLock<usize>,
    /// Whether that number has ever changed.
    pub is_ragged: AtomicBool,
}

impl BlackBox {
    pub fn rows(&self) -> usize {
        self.rows.get().copied().unwrap_or(0)
    }

    /// `None` unless there are some, all finite, and as many as at first.
    pub fn residuals(&self, values: &[f64]) -> Option<Vec<f64>> {
        let residuals = Some((self.function)(values));
        let residuals = residuals.filter(|all| !all.is_empty() && dot(all, all).is_finite())?;
        let is_ragged = *self.rows.get_or_init(|| residuals.len()) != residuals.len();
        self.is_ragged.fetch_or(is_ragged, Relaxed);
        (!is_ragged).then_some(residuals)
    }

    /// `count` is called before each call of the function.
    pub fn linearise(
        &self,
        values: &[f64],
        count: impl Fn() -> Result<(), Exhausted>,
    ) -> Result<Qr, Exhausted> {
        count()?;
        let here = self.residuals(values);
        let (here, mut block) = (here.unwrap_or(vec![f64::NAN; self.rows()]), Vec::new());
        for (j, &[low, high]) in self.limits.iter().enumerate() {
            let slopes = |step: f64| {
                count().and_then(|()| count())?;
                Ok(self.slopes((values, &here), j, step))
            };
            // A value near zero may be that by chance, or be tiny by nature. So the step starts from
            // the range, and shrinks towards the value's own size while that changes the slopes.
            let own = STEP * values[j].abs().min(high - low).max(1e-8 * values[j].abs());
            let mut step = own.max(1e-3 * STEP * (high - low).min(1.0));
            let (mut column, mut last_change) = (slopes(step)?, f64::INFINITY);
            while step > own.max(1e-30) {
                step = own.max(step / 100.0);
                let finer = slopes(step)?;
                let mut change = finer.clone();
                add_scaled(&mut change, -1.0, &column);
                let change = norm(&change) / norm(&finer);
                // Curvature fades as the step shrinks, whereas rounding grows.
                let is_rounding =
                    !change.is_finite() || (last_change < 0.1 && change > last_change);
                if change <= 1e-5 || is_rounding {
                    break;
                }
                (column, last_change) = (finer, change);
            }
            block.extend(column);
        }
        block.extend(here.iter().map(|residual| -residual));
        let mut qr = Qr::new(values.len());
        qr.absorb(&mut block);
        Ok(qr)
    }

    /// Central differences, which become one-sided at a bound or beside an undefined point.
    fn slopes(&self, (values, here): (&[f64], &[f64]), j: usize, step: f64) -> Vec<f64> {
        let [(from, below), (to, above)] = [-step, step].map(|step| {
            let mut moved = values.to_vec();
            moved[j] = (values[j] + step).clamp(self.limits[j][0], self.limits[j][1]);
            let there = self.residuals(&moved);
            there.map_or_else(|| (values[j], here.to_vec()), |there| (moved[j], there))
        });
        let slope = |(a, b): (&f64, &f64)| {
            if to > from {
                (b - a) / (to - from)
            } else {
                0.0
            }
        };
        below.iter().zip(&above).map(slope).collect()
    }

    pub fn estimates(&self, best: &Trial) -> Vec<Estimate> {
        let qr = self.linearise(&best.values, || Ok(())).unwrap_or_default();
        let (inside, rows) = (inside(&self.limits, &best.values), self.rows());
        // Differences carry about ten digits, so they cannot show more of a column to be its own.
        let rank = qr.rank(inside.iter().copied(), 1e-8);
        let sd = (rows > rank).then(|| (best.rss / (rows - rank) as f64).sqrt());
        let is_determined = |j: usize| {
            let others = inside.iter().copied().filter(|&other| other != j);
            inside.contains(&j) && qr.rank(others, 1e-8) < rank
        };
        let estimate = |(j, &value): (usize, &f64)| Estimate {
            name: format!("p[{j}]"),
            value,
            stderr: is_determined(j)
                .then(|| standard_error(&qr, &inside, j, sd))
                .flatten(),
            interval: None,
        };
        best.values.iter().enumerate().map(estimate).collect()
    }
}

/// s·√((JᵀJ)⁻¹)ⱼⱼ, which is s over the length of what the other columns of J cannot make of column j.
fn standard_error(qr: &Qr, inside: &[usize], j: usize, s: Option<f64>) -> Option<f64> {
    let others = inside.iter().copied().filter(|&other| other != j);
    let length = qr.own_lengths(others.chain([j])).pop();
    Some(s? / length.filter(|length| length.is_normal())?)
}
