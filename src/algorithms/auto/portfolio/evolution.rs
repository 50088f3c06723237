//! One run of CMA-ES, which can be paused. While a model of the values foresees them well, only the
//! samples that it ranks first are evaluated, as in lq-CMA-ES (Hansen 2019, GECCO: 664–672).

use super::archive::Archive;
use super::surrogate::Surrogate;
use crate::engine::{Fitness, Line};
use crate::math::linear::{Factor, add_scaled, norm};
use crate::operators::{Covariance, CovarianceShape, Ranking, Stagnation, fold, unfold};

pub const EVOLVE: Line = Line::evaluating(
    "CMA-ES",
    key!("run CMA-ES, and skip the samples that a model rules out"),
);

/// Above this many variables, a full covariance matrix is too slow to learn.
const MOST_FULL: usize = 100;

pub struct Evolution {
    units: Vec<f64>,
    /// A sample is the origin, plus the mean and a step in those units and the first shape.
    origin: Vec<f64>,
    shape: Option<(Factor, f64)>,
    mean: Vec<f64>,
    steps: Covariance,
    size: usize,
    stall: Stagnation,
    surrogate: Option<Surrogate>,
    /// The last few generations' best and median values.
    recent: Vec<[f64; 2]>,
}

impl Evolution {
    /// About `x`, with `size` samples. The first steps are shaped by a `hessian` if there is one, and
    /// the longest of them is `sigma` as a share of the box.
    pub fn new(archive: &Archive, x: &[f64], sigma: f64, size: usize, hessian: Option<Factor>) -> Self {
        let (space, dim) = (&archive.space, x.len());
        let mut units: Vec<f64> = (0..dim).map(|j| space.bounds.width(j)).collect();
        (archive.real_axes(x).iter()).for_each(|axis| units[axis.place] = axis.unit);
        let shape = hessian.map(|factor| {
            let direction = |j: usize| factor.backward((0..dim).map(|k| f64::from(j == k)).collect());
            let longest = (0..dim).map(|j| norm(&direction(j))).fold(0.0, f64::max);
            (factor, longest)
        });
        let kind = if dim > MOST_FULL { CovarianceShape::Diagonal } else { CovarianceShape::Full };
        Self {
            units,
            origin: (0..dim).map(|j| unfold(x[j], &space.bounds, j)).collect(),
            shape,
            mean: vec![0.0; dim],
            steps: Covariance::new(size, dim, sigma, kind),
            size,
            stall: Stagnation::new(size, dim),
            surrogate: Surrogate::new(archive, size),
            recent: Vec::new(),
        }
    }

    fn point(&self, archive: &Archive, sample: &[f64]) -> Vec<f64> {
        let (step, scale) = match &self.shape {
            Some((factor, longest)) => (factor.backward(sample.to_vec()), 1.0 / longest),
            None => (sample.to_vec(), 1.0),
        };
        let coordinate = |j: usize| self.origin[j] + scale * step[j] * self.units[j];
        (0..step.len()).map(|j| fold(coordinate(j), &archive.space.bounds, j).0).collect()
    }

    /// Returns true if it has ended, and false if it has only used its allowance.
    pub async fn run(&mut self, archive: &mut Archive<'_>, to_beat: Fitness) -> bool {
        while archive.left() > 0 {
            let (sigma, left) = (self.steps.sigma(), archive.left());
            let sample = |step: &[f64]| {
                let mut sample = self.mean.clone();
                add_scaled(&mut sample, sigma, step);
                sample
            };
            let samples: Vec<Vec<f64>> = self.steps.sample(archive.random()).rows().map(sample).collect();
            let foreseen = (self.surrogate.as_mut()).and_then(|model| model.foresee(&self.mean, &self.steps, &samples));
            let mut fitness = vec![Fitness::UNDEFINED; self.size];
            let mut chosen: Vec<usize> = (0..self.size).collect();
            if let (Some(values), Some(model)) = (&foreseen, &self.surrogate) {
                chosen.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
                chosen.truncate(archive.filled(model.wanted(self.size)));
            }
            archive.reach = sigma.min(1.0);
            let points = chosen.iter().map(|&i| self.point(archive, &samples[i])).collect();
            let found = archive.evaluate(EVOLVE, points).await;
            (chosen.iter().zip(&found)).for_each(|(&i, point)| fitness[i] = point.fitness);
            if let Some(model) = &mut self.surrogate {
                model.learn(&samples, &chosen, foreseen, &mut fitness);
            }
            let ranking = Ranking::of(&fitness);
            let order = ranking.order();
            add_scaled(&mut self.mean, sigma, self.steps.learn(order));

            let ranks = [0, self.size / 2, self.size - 1].map(|rank| fitness[order[rank]]);
            if self.has_ended(ranks, to_beat) || archive.left() == left {
                return true;
            }
        }
        false
    }

    /// Whether it has stalled or closed in, or its values vary too little to reach `to_beat`.
    fn has_ended(&mut self, [best, middle, worst]: [Fitness; 3], to_beat: Fitness) -> bool {
        let window = 5 + 10 * self.mean.len() / self.size;
        self.recent.push([best.value, middle.value]);
        self.recent.drain(..self.recent.len().saturating_sub(window));
        let lowest = self.recent.iter().fold(f64::INFINITY, |low, one| low.min(one[0]));
        let spread = self.recent.iter().fold(lowest, |high, one| high.max(one[1])) - lowest;
        let is_hopeless = to_beat.is_feasible() && lowest - 10.0 * spread > to_beat.value;
        let is_level = spread <= 1e-13 * lowest.abs();
        self.stall.observe(best, worst)
            || self.steps.is_degenerate()
            || !(1e-14..1e9).contains(&self.steps.widest_spread())
            || (self.recent.len() == window && best.is_feasible() && (is_hopeless || is_level))
    }
}
