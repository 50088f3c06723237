//! A model of the values that CMA-ES is about to meet: a quadratic in the metric that it has learnt,
//! drawn towards a round bowl while the points are too few to say more.

use super::archive::Archive;
use crate::engine::Fitness;
use crate::math::linear::{Factor, dot};
use crate::operators::Covariance;

/// A fit's work grows with the cube of its points.
const MOST_POINTS: usize = 100;

pub struct Surrogate {
    /// The latest samples that were evaluated, with their values.
    known: Vec<(Vec<f64>, f64)>,
    most: usize,
    /// The model's recent errors, as a share of the spread of its values.
    error: f64,
    /// The generations for which a poor model is not fitted again.
    rest: usize,
}

impl Surrogate {
    /// `None` where it would be of no use to a run with `size` samples.
    pub fn new(archive: &Archive, size: usize) -> Option<Self> {
        let dim = archive.space.variables.len();
        let most = ((dim + 1) * (dim + 2)).max(2 * size).min(MOST_POINTS);
        let is_useful = archive.is_costly && archive.space.constraints.is_empty() && archive.space.workers < size && most >= (2 * dim + 2).max(size);
        is_useful.then_some(Self { known: Vec::new(), most, error: 0.5, rest: 0 })
    }

    /// How many of `size` samples to evaluate.
    pub fn wanted(&self, size: usize) -> usize {
        let share = (1.25 * self.error - 0.1).clamp(0.15, 1.0);
        (share * size as f64).ceil() as usize
    }

    /// The values that it expects of the `samples`, if it can say.
    pub fn foresee(&mut self, mean: &[f64], steps: &Covariance, samples: &[Vec<f64>]) -> Option<Vec<f64>> {
        if self.known.len() < mean.len() + 3 || self.rest > 0 {
            self.rest = self.rest.saturating_sub(1);
            return None;
        }
        let scale = steps.sigma() * (mean.len() as f64).sqrt();
        let standard = |sample: &Vec<f64>| {
            let mut step: Vec<f64> = sample.iter().zip(mean).map(|(x, m)| (x - m) / scale).collect();
            steps.standardise(&mut step);
            let square = dot(&step, &step);
            (step, square)
        };
        let points: Vec<_> = self.known.iter().map(|known| standard(&known.0)).collect();
        // The variances of the constant, the slopes and a round bowl, beside any other curvature's.
        let kernel = |a: &(Vec<f64>, f64), b: &(Vec<f64>, f64)| {
            let s = dot(&a.0, &b.0);
            100.0 + s * (10.0 + s) + 10.0 * a.1 * b.1
        };
        let factor = Factor::new(points.len(), |i, j| {
            let square = points[i].1;
            kernel(&points[i], &points[j]) + if i == j { 1e-3 * (1.0 + square * square * square) } else { 0.0 }
        })?;
        let least = self.known.iter().map(|known| known.1).fold(f64::INFINITY, f64::min);
        let weights = factor.solve(&self.known.iter().map(|known| known.1 - least).collect::<Vec<_>>());
        let value = |sample: &Vec<f64>| {
            let sample = standard(sample);
            least + (points.iter().zip(&weights)).map(|(point, weight)| weight * kernel(point, &sample)).sum::<f64>()
        };
        let values: Vec<f64> = samples.iter().map(value).collect();
        values.iter().all(|value| value.is_finite()).then_some(values)
    }

    /// Takes in the `fitness` of the `chosen` samples, and fills in the others'.
    pub fn learn(&mut self, samples: &[Vec<f64>], chosen: &[usize], foreseen: Option<Vec<f64>>, fitness: &mut [Fitness]) {
        let defined: Vec<usize> = (chosen.iter().copied().filter(|&i| fitness[i].is_defined())).collect();
        // The best come last, so that they are kept longest.
        self.known.extend(defined.iter().rev().map(|&i| (samples[i].clone(), fitness[i].value)));
        self.known.drain(..self.known.len().saturating_sub(self.most));
        let Some(values) = foreseen else {
            return;
        };
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len().max(1) as f64;
        let deviation = |values: &[f64]| {
            let centre = mean(values);
            mean(&values.iter().map(|value| (value - centre).abs()).collect::<Vec<_>>())
        };
        let misses: Vec<f64> = defined.iter().map(|&i| fitness[i].value - values[i]).collect();
        let count = misses.len() as f64;
        // A failure is something that the model cannot foresee.
        let error = match defined.len() == chosen.len() {
            true if count < 2.0 => misses[0].abs() / deviation(&values),
            true => deviation(&misses) * (count / (count - 1.0)).sqrt() / deviation(&values),
            false => 1.0,
        };
        self.error += 0.3 * (error.min(1.5) - self.error);
        self.rest = if self.wanted(samples.len()) == samples.len() { 3 } else { 0 };
        for i in (0..samples.len()).filter(|i| !chosen.contains(i)) {
            fitness[i] = Fitness::of(values[i] + mean(&misses));
        }
    }
}
