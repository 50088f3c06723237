//! Carries a fit from shifted predictors back to the model as it was written.

use super::Model;
use super::data::Data;
use super::levenberg::Trial;
use super::residuals::Residuals;
use crate::math::linear::BoxQp;
use crate::math::scalar::{exp, ln};

const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

impl Model {
    /// The parameters that give the same curve, within `slack`, with the origins put back. They are
    /// followed by continuation, in steps that double while the curve can be matched.
    pub fn carry_back(&self, values: &[f64], slack: f64) -> Option<Vec<f64>> {
        let origins = &self.origins;
        let mut curve = self.sample.clone();
        for (column, origin) in curve.predictors.iter_mut().zip(&origins.values) {
            column.iter_mut().for_each(|x| *x = (*x + origin) - origin);
        }
        curve.observed = self.fitted(values, &curve);
        let hold = |(limits, &value): (&[f64; 2], &f64)| {
            if limits.contains(&value) {
                [value; 2]
            } else {
                *limits
            }
        };
        let limits: Vec<[f64; 2]> = self.limits.iter().zip(values).map(hold).collect();
        let mut step = match origins.moving.len() {
            0 => 1.0,
            _ => 1.0 / (origins.farthest() * 16.0 * self.data.rows() as f64),
        };
        let mut path = vec![(0.0, values.to_vec())];
        for _ in 0..200 {
            let share = (path[path.len() - 1].0 + step).min(1.0);
            let data = origins.restore(&curve, share);
            let trial = self.match_curve(&data, self.predict(&path, share), &limits);
            if trial.rss.sqrt() > slack {
                step /= 4.0;
            } else if share < 1.0 {
                path.push((share, trial.values));
                step *= 2.0;
            } else {
                let turned = self.match_curve(&data, self.least_phases(&trial.values), &limits);
                let is_allowed = |trial: &Trial| {
                    let mut pairs = self.limits.iter().zip(&trial.values);
                    pairs.all(|([low, high], value)| low <= value && value <= high)
                        && trial.rss.sqrt() <= slack
                };
                return [turned, trial]
                    .into_iter()
                    .find(is_allowed)
                    .map(|trial| trial.values);
            }
        }
        None
    }

    /// The middle row's inputs, with a `share` of the origins put back.
    fn inputs_at(&self, values: &[f64], share: f64) -> Vec<f64> {
        let mut inputs = self.inputs_midway(values);
        let predictors = inputs[values.len()..].iter_mut().zip(&self.origins.values);
        predictors.for_each(|(x, origin)| *x += share * origin);
        inputs
    }

    fn least_phases(&self, values: &[f64]) -> Vec<f64> {
        let mut inputs = self.inputs_at(values, 1.0);
        for wave in &self.structure.waves {
            // A phase such as the m of sin(w(x - m)) is plainest, and surest, among the data.
            let phase = wave.phase.as_ref();
            if phase.is_some_and(|phase| !self.structure.is_centre(phase.input)) {
                let turns = wave.turns(&inputs);
                wave.align(&mut inputs, turns, &self.limits);
            }
        }
        inputs[..values.len()].to_vec()
    }

    /// Where the `path` of shares and parameters is likely to be at the next `share`.
    fn predict(&self, path: &[(f64, Vec<f64>)], share: f64) -> Vec<f64> {
        let mut values = path[path.len() - 1].1.clone();
        for &j in &self.origins.moving {
            let points: Vec<[f64; 2]> = path.iter().map(|(t, values)| [*t, values[j]]).collect();
            values[j] = extrapolate(&points, share);
        }
        // A centre is known outright, even if its step is too sharp to have a slope at any row.
        let start = self.inputs_at(&path[0].1, 0.0);
        let inputs = self.inputs_at(&values, share);
        for lineshape in self
            .structure
            .lineshapes()
            .filter(|lineshape| lineshape.stands_alone)
        {
            let centre = &lineshape.centre;
            let is_shifted = self.origins.values[lineshape.column] != 0.0;
            let root = centre.solve(&inputs, UNBOUNDED, centre.at(&start));
            values[centre.input] = root.filter(|_| is_shifted).unwrap_or(values[centre.input]);
        }
        values
    }

    /// Gauss–Newton steps in the parameters that depend on the origins, for as long as they pay.
    fn match_curve(&self, data: &Data, values: Vec<f64>, limits: &[[f64; 2]]) -> Trial {
        let mut residuals = Residuals::new(self, data);
        let free: Vec<usize> = (0..self.linear)
            .chain(self.origins.moving.clone())
            .collect();
        let mut trial = residuals.project_within(values, limits);
        for _ in 0..12 {
            let step = residuals.linearise(&trial.values).newton(&free, &[]);
            let mut values = trial.values.clone();
            free.iter()
                .zip(step)
                .for_each(|(&j, change)| values[j] += change);
            let next = residuals.project_within(values, limits);
            if next.rss >= trial.rss / 2.0 {
                break;
            }
            trial = next;
        }
        trial
    }
}

/// The next value along a path. A shift may add to a parameter, multiply it, or take it through a
/// pole, so the path is followed in whichever of those forms has been straightest.
pub fn extrapolate(points: &[[f64; 2]], at: f64) -> f64 {
    let last = &points[points.len().saturating_sub(3)..];
    let [latest, value] = last[last.len() - 1];
    let through = |form: usize, points: &[[f64; 2]], at: f64| {
        let term = |&[t, y]: &[f64; 2]| {
            let others = points.iter().filter(|other| other[0] != t);
            let weight: f64 = others
                .map(|other| (at - other[0]) / (t - other[0]))
                .product();
            weight * [y - value, ln(y / value), value / y - 1.0][form]
        };
        let change: f64 = points.iter().map(term).sum();
        [value + change, value * exp(change), value / (1.0 + change)][form]
    };
    let miss = |form| (through(form, &last[..last.len() - 1], latest) - value).abs();
    let straighter = |best, form| if miss(form) < miss(best) { form } else { best };
    through((1..3).fold(0, straighter), last, at)
}
