//! Whether residuals are more than noise.

use serde::Serialize;

use super::{Fitted, Test};
use crate::fit::series::Series;
use crate::math::distributions::normal_tail;

/// Wald and Wolfowitz's test of the residuals' signs along each curve. Replicates count by their mean.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Runs {
    pub runs: usize,
    pub expected: f64,
    /// Of so few or fewer, by the normal approximation with a correction for continuity.
    pub p: f64,
}

impl Fitted {
    /// The test of runs and, if there are replicates or absolute uncertainties, that of lack of fit.
    pub fn pattern(&self, all: &[Series]) -> (Option<Runs>, Option<Test>) {
        let (mut runs, mut expected, mut variance) = (0, 0.0, 0.0);
        let (mut within, mut places) = (0.0, 0);
        for series in all {
            let (data, residuals) = (
                &self.design.grouped.groups[series.group].used.data,
                &self.residuals[series.group],
            );
            let own = self.design.system.predictors_of(series.output);
            let point = |row: usize| own.iter().map(move |&k| data.predictors[k][row]);
            let mut rows = series.rows.clone();
            rows.sort_by(|&a, &b| {
                point(a)
                    .partial_cmp(point(b))
                    .unwrap_or(std::cmp::Ordering::Equal)
            });
            let mut means = Vec::new();
            for same in rows.chunk_by(|&a, &b| point(a).eq(point(b))) {
                let sum = |of: &dyn Fn(usize) -> f64| same.iter().map(|&row| of(row)).sum::<f64>();
                let weight = |row: usize| data.weights[row] / data.weights[same[0]];
                let mean =
                    sum(&|row| residuals[row] * weight(row)) / sum(&|row| weight(row).powi(2));
                within += sum(&|row| (residuals[row] - mean * weight(row)).powi(2));
                // An outlier must not decide its replicates' sign.
                let pull =
                    sum(&|row| residuals[row] * self.loss().weight(residuals[row]) * weight(row));
                let fitted = data.observed[same[0]] - residuals[same[0]] / data.weights[same[0]];
                means.push((fitted, pull));
            }
            places += means.len();
            if series.across.is_none() {
                means.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
            let signs = Vec::from_iter(
                means
                    .iter()
                    .filter(|mean| mean.1 != 0.0)
                    .map(|mean| mean.1 > 0.0),
            );
            let (count, above) = (
                signs.len() as f64,
                signs.iter().filter(|&&sign| sign).count() as f64,
            );
            let pairs = 2.0 * above * (count - above);
            if count > 1.0 {
                runs += signs.chunk_by(|a, b| a == b).count();
                expected += pairs / count + 1.0;
                variance += pairs * (pairs - count) / (count * count * (count - 1.0));
            }
        }
        let (design, rows) = (&self.design, self.design.rows());
        // The signs of rounding errors say nothing.
        if self.rss.sqrt() <= (1e3 * design.noise()).max(1e-8 * self.deviation().sqrt()) {
            return (None, None);
        }
        let p = normal_tail((expected - runs as f64 - 0.5) / variance.sqrt());
        let (df, spare) = (places.saturating_sub(rows - self.dof), rows - places);
        let lack_of_fit = match design.is_absolute {
            _ if design.loss.is_robust() => None,
            true => Test::new(self.rss, self.dof, (1.0, None)),
            false if spare > 0 && within > 1e-20 * self.rss => {
                Test::new(self.rss - within, df, (within / spare as f64, Some(spare)))
            }
            false => None,
        };
        (
            (variance > 0.0).then_some(Runs { runs, expected, p }),
            lack_of_fit,
        )
    }

    /// The weighted sum of squares about each output's mean.
    pub fn deviation(&self) -> f64 {
        let points = || {
            self.design.used().flat_map(|points| {
                let values = points.data.observed.iter().zip(&points.data.weights);
                points.outputs.iter().zip(values)
            })
        };
        let mut sums = vec![[0.0; 2]; points().map(|point| point.0 + 1).max().unwrap_or(0)];
        for (&output, (y, weight)) in points() {
            sums[output] = [
                sums[output][0] + y * weight * weight,
                sums[output][1] + weight * weight,
            ];
        }
        let square = |(&k, (y, weight)): (&usize, (&f64, &f64))| {
            ((y - sums[k][0] / sums[k][1]) * weight).powi(2)
        };
        points().map(square).sum()
    }

    /// The series that scatter least and most, if they differ by far more than chance.
    pub fn uneven<'a>(&self, all: &'a [Series]) -> Option<([&'a Series; 2], f64)> {
        let spare = self.dof as f64 / self.design.rows() as f64;
        let spread = |series: &'a Series| {
            let square = |&row: &usize| self.residuals[series.group][row].powi(2);
            let mut squares = Vec::from_iter(series.rows.iter().map(square));
            squares.sort_by(f64::total_cmp);
            let dof = squares.len() as f64 * spare;
            // An outlier is not its group's scatter, so the largest eighth is left out.
            squares.truncate(squares.len() * 7 / 8);
            let mean = squares.iter().sum::<f64>() / squares.len() as f64;
            (dof >= 6.0).then(|| (series, mean.sqrt(), 0.75 * dof))
        };
        let mut spreads = Vec::from_iter(all.iter().filter_map(spread));
        spreads.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (least, most, pairs) = (
            spreads.first()?,
            spreads.last()?,
            spreads.len().pow(2) as f64,
        );
        let ratio = most.1 / least.1;
        let is_telling = ratio > 3.0 && most.1 > 1e3 * self.design.noise();
        let p = || crate::math::distributions::f_tail(ratio * ratio, most.2, least.2) * pairs;
        (is_telling && p() < 0.01).then_some(([least.0, most.0], ratio))
    }
}
