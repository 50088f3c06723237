//! What can be said of a fit: errors, intervals, bands and tests.

mod analysis;
mod covariance;
mod pattern;
mod profile;
mod walk;

use std::sync::Arc;

use serde::Serialize;

pub use analysis::{Analysis, analyse};
pub use pattern::Runs;
pub use walk::End;

use super::design::Design;
use super::joint::Passes;
use super::loss::ScaledLoss;
use super::observations::Observations;
use super::series::Series;
use crate::math::distributions::{chi_squared_tail, f_tail, t_critical};
use crate::math::linear::dot;
use crate::math::scalar::ln;
use covariance::Covariance;

/// A standard normal draw lies within this 95 times in 100.
const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;

/// How far a fit's rows scatter, in units of their uncertainties.
#[derive(Clone, Copy)]
pub struct Noise {
    /// The covariance is the square of this times (JᵀJ)⁻¹.
    pub error: f64,
    /// What a needless parameter takes from the cost, on average.
    pub dispersion: f64,
    /// The standard deviation of a new row.
    pub scatter: f64,
    /// `None` if the uncertainties are absolute.
    pub dof: Option<usize>,
    /// Of 95% intervals.
    pub quantile: f64,
}

/// Whether a fuller model fits better than chance would have it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields, rename = "FitTest"))]
#[non_exhaustive]
pub struct Test {
    /// F or, if there is no `dof`, χ².
    pub statistic: f64,
    /// How many more parameters it has.
    pub df: usize,
    /// Its degrees of freedom. There are none if the uncertainties are absolute.
    pub dof: Option<usize>,
    /// The chance of so large a statistic, if the simpler model is true.
    pub p: f64,
}

impl Test {
    /// Of a fall in the cost by `gain`, for `df` more parameters.
    pub(super) fn new(
        gain: f64,
        df: usize,
        (dispersion, dof): (f64, Option<usize>),
    ) -> Option<Self> {
        let total = if gain > 0.0 { gain / dispersion } else { 0.0 };
        let statistic = total / dof.map_or(1.0, |_| df as f64);
        let p = || match dof {
            Some(dof) => f_tail(statistic, df as f64, dof as f64),
            None => chi_squared_tail(statistic, df),
        };
        (df > 0 && statistic.is_finite()).then(|| Self {
            statistic,
            df,
            dof,
            p: p(),
        })
    }
}

/// A curve at one place. The half-widths are those of 95% bands.
#[derive(Clone, Copy)]
pub struct Band {
    pub value: f64,
    pub stderr: Option<f64>,
    pub confidence: Option<f64>,
    pub prediction: Option<f64>,
}

/// A design at some values of its parameters.
pub struct Fitted {
    pub design: Arc<Design>,
    pub values: Vec<f64>,
    /// Of a robust loss.
    pub scale: f64,
    /// For each group, each divided by its uncertainty.
    pub residuals: Vec<Vec<f64>>,
    pub rss: f64,
    /// Rows less the parameters that they determine.
    pub dof: usize,
    pub noise: Option<Noise>,
    covariance: Covariance,
}

impl Fitted {
    pub fn new(design: Arc<Design>, values: Vec<f64>, scale: f64) -> Self {
        let mut passes = Passes::new(&design, design.loss.at(scale));
        let of_group = |(k, points)| passes.residuals(&design.layout.of_group(k, &values), points);
        let residuals: Vec<Vec<f64>> = design.used().enumerate().map(of_group).collect();
        let covariance = Covariance::new(&design, &values);
        let mut fitted = Self {
            rss: residuals.iter().map(|own| dot(own, own)).sum(),
            dof: design.rows().saturating_sub(covariance.rank),
            noise: None,
            design,
            values,
            scale,
            residuals,
            covariance,
        };
        fitted.noise = fitted.measure_noise();
        fitted
    }

    pub fn loss(&self) -> ScaledLoss {
        self.design.loss.at(self.scale)
    }

    /// Under a robust loss it is Huber's (1981, equation 7.6.5), and the dispersion is that of Schrader
    /// and Hettmansperger (1980). For squares both come to rss / dof.
    fn measure_noise(&self) -> Option<Noise> {
        let (design, loss) = (&self.design, self.loss());
        let (mut variance, mut curvature) = (self.rss / self.dof as f64, 1.0);
        if design.loss.is_robust() {
            let rows = design.rows() as f64;
            let mean = |of: &dyn Fn(f64) -> f64| {
                self.residuals.iter().flatten().map(|&r| of(r)).sum::<f64>() / rows
            };
            curvature = mean(&|r| loss.curvature(r));
            let spread = mean(&|r| (loss.curvature(r) / curvature - 1.0).powi(2));
            let correction = 1.0 + self.covariance.rank as f64 / rows * spread;
            let pulls = mean(&|r| (r * loss.weight(r)).powi(2)) * rows / self.dof as f64;
            variance = (correction / curvature).powi(2) * pulls;
        }
        if design.is_absolute {
            variance = if design.loss.is_robust() {
                variance.max(1.0)
            } else {
                1.0
            };
        }
        let dof = (!design.is_absolute).then_some(self.dof);
        (variance.is_finite() && curvature > 0.0 && dof != Some(0)).then(|| Noise {
            error: variance.sqrt(),
            dispersion: variance * curvature,
            scatter: if design.loss.is_robust() {
                self.scale
            } else {
                variance.sqrt()
            },
            dof,
            quantile: dof.map_or(NORMAL_QUANTILE, |dof| t_critical(0.05, dof as f64)),
        })
    }

    /// How many parameters were estimated. One on a bound counts.
    pub fn estimated(&self) -> usize {
        let layout = &self.design.layout;
        self.covariance.rank
            + layout
                .free()
                .filter(|&j| layout.is_on_bound(j, &self.values))
                .count()
    }

    /// Akaike's criterion with Hurvich and Tsai's correction. The noise's variance counts as a
    /// parameter unless it is known.
    pub fn aicc(&self) -> Option<f64> {
        let (rows, is_known) = (self.design.rows() as f64, self.design.is_absolute);
        let count = (self.estimated() + usize::from(!is_known)) as f64;
        let misfit = if is_known {
            self.rss
        } else {
            rows * ln(self.rss / rows)
        };
        let aicc = misfit + 2.0 * count * rows / (rows - count - 1.0);
        (rows > count + 1.0 && aicc.is_finite() && !self.design.loss.is_robust()).then_some(aicc)
    }

    fn error_of(&self, root: Option<covariance::Root>) -> Result<f64, &'static str> {
        let length = root
            .ok_or(translate!("not determined by the data"))?
            .length();
        Ok(self.noise.ok_or(translate!("no rows to spare"))?.error * length)
    }

    /// A parameter's standard error, or why it has none.
    pub fn stderr(&self, j: usize) -> Result<f64, &'static str> {
        let layout = &self.design.layout;
        match layout.parameters[j].limits {
            [low, high] if low == high => Err(translate!("pinned")),
            _ if layout.is_on_bound(j, &self.values) => Err(translate!("on a bound")),
            _ => self.error_of(self.covariance.root_of(layout, j)),
        }
    }

    /// The same for a value with this gradient, by the delta method.
    pub fn derived_stderr(&self, gradient: &[(usize, f64)]) -> Result<f64, &'static str> {
        let layout = &self.design.layout;
        if gradient
            .iter()
            .any(|&(j, _)| layout.is_on_bound(j, &self.values))
        {
            return Err(translate!("rests on a parameter that is on a bound"));
        }
        self.error_of(self.covariance.root(layout, gradient))
    }

    /// The parameters' covariances and correlations. One without a standard error has none.
    pub fn matrices(&self) -> [Vec<Vec<Option<f64>>>; 2] {
        let unit = |j: usize| {
            let (stderr, root) = (
                self.stderr(j).ok()?,
                self.covariance.root_of(&self.design.layout, j)?,
            );
            let length = root.length();
            Some((stderr, root.scaled(length.recip())))
        };
        let units = Vec::from_iter((0..self.values.len()).map(unit));
        let mut matrices = [(); 2].map(|()| vec![vec![None; units.len()]; units.len()]);
        for (i, j) in (0..units.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            if let (Some(a), Some(b)) = (&units[i], &units[j]) {
                let correlation = if i == j {
                    1.0
                } else {
                    a.1.dot(&b.1).clamp(-1.0, 1.0)
                };
                for (matrix, entry) in matrices
                    .iter_mut()
                    .zip([a.0 * b.0 * correlation, correlation])
                {
                    let entry = entry.is_finite().then_some(entry + 0.0);
                    (matrix[i][j], matrix[j][i]) = (entry, entry);
                }
            }
        }
        matrices
    }

    /// A series' curve at some `places` along its predictor.
    pub fn band(&self, series: &Series, places: &[f64]) -> Vec<Band> {
        let (design, layout) = (&self.design, &self.design.layout);
        let points: Observations = series.at(design, places);
        let (mut bands, slots) = (Vec::new(), &layout.slots[series.group]);
        let parameters = layout.of_group(series.group, &self.values);
        Passes::new(design, self.loss()).each((&parameters, true), &points, |rows, out| {
            for (k, row) in rows.clone().enumerate() {
                let slopes = slots.iter().zip(out.chunks_exact(rows.len()).skip(1));
                let gradient =
                    Vec::from_iter(slopes.filter_map(|(slot, slopes)| Some(((*slot)?, slopes[k]))));
                let stderr = self.error_of(self.covariance.root(layout, &gradient)).ok();
                let stderr = stderr.filter(|_| out[k].is_finite());
                let widths = stderr.zip(self.noise).map(|(stderr, noise)| {
                    let scatter = noise.scatter / points.data.weights[row];
                    [stderr, libm::hypot(stderr, scatter)].map(|error| noise.quantile * error)
                });
                bands.push(Band {
                    value: out[k],
                    stderr,
                    confidence: widths.map(|widths| widths[0]),
                    prediction: widths.map(|widths| widths[1]),
                });
            }
        });
        bands
    }
}
