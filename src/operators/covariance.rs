//! Covariance matrix adaptation, with negative weights. Equation numbers are those of Hansen's
//! tutorial (arXiv:1604.00772, Figure 6 and Table 1).
//!
//! The Cholesky factor of C takes the place of its symmetric square root, as in Krause, Arbonès and
//! Igel (2016). It costs a fraction of an eigendecomposition and has no iteration to converge.
//!
//! A diagonal C (Ros and Hansen 2008) has fewer entries to learn, and takes the faster rates of
//! Hansen's `cma`.

use crate::math::linear::cholesky::{
    add_scaled, blend_outer_products, cholesky, correlate, scale, set_identity,
};
use crate::math::scalar::{exp, ln};
use crate::math::simd::*;
use crate::math::{Points, Random, fill_normal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CovarianceShape {
    Full,
    Diagonal,
}

/// The constants of Table 1.
struct LearningRates {
    /// By rank: positive for the better half, negative for the rest.
    weights: Vec<f64>,
    mu_eff: f64,
    c_sigma: f64,
    d_sigma: f64,
    c_c: f64,
    c_1: f64,
    c_mu: f64,
    /// The expected length of a standard normal vector.
    chi: f64,
}

impl LearningRates {
    fn new(size: usize, dim: usize, shape: CovarianceShape) -> Self {
        let n = dim as f64;
        // (49)
        let middle = ln((size + 1) as f64 / 2.0);
        let mut weights: Vec<f64> = (1..=size).map(|rank| middle - ln(rank as f64)).collect();
        let (good, bad) = weights.split_at_mut(size / 2);
        let total = |weights: &[f64]| weights.iter().sum::<f64>().abs();
        let effective = |weights: &[f64]| total(weights) * total(weights) / squared_length(weights);
        let mu_eff = effective(good);

        let rank_mu = 0.25 + mu_eff + 1.0 / mu_eff - 2.0;
        let [c_c, c_1, c_mu] = match shape {
            // c_c is (56).
            CovarianceShape::Full => [
                (4.0 + mu_eff / n) / (n + 4.0 + 2.0 * mu_eff / n),
                2.0 / ((n + 1.3) * (n + 1.3) + mu_eff),
                2.0 * rank_mu / ((n + 2.0) * (n + 2.0) + mu_eff),
            ],
            CovarianceShape::Diagonal => [
                (1.0 + 1.0 / n + mu_eff / n) / (n.sqrt() + 1.0 / n + 2.0 * mu_eff / n),
                1.0 / (n + 2.0 * n.sqrt() + mu_eff / n),
                rank_mu / (n + 4.0 * n.sqrt() + mu_eff / 2.0),
            ],
        };
        let c_mu = c_mu.min(1.0 - c_1);
        // (50)–(53)
        let bad_total = (1.0 + c_1 / c_mu)
            .min(1.0 + 2.0 * effective(bad) / (mu_eff + 2.0))
            .min((1.0 - c_1 - c_mu) / (n * c_mu));
        for (half, wanted) in [(good, 1.0), (bad, bad_total)] {
            let factor = wanted / total(half);
            half.iter_mut().for_each(|weight| *weight *= factor);
        }
        // (55)
        let c_sigma = (mu_eff + 2.0) / (n + mu_eff + 5.0);
        Self {
            weights,
            mu_eff,
            c_sigma,
            d_sigma: 1.0 + 2.0 * (((mu_eff - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0) + c_sigma,
            c_c,
            c_1,
            c_mu,
            chi: n.sqrt() * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n)),
        }
    }
}

/// The distribution N(0, σ²C) of steps, and what it has learnt.
pub struct Covariance {
    rates: LearningRates,
    sigma: f64,
    shape: CovarianceShape,
    /// C and its factor. If they are diagonal, each is one row.
    matrix: Points,
    factor: Points,
    /// The share of C that has been replaced since it was last factored.
    staleness: f64,
    is_degenerate: bool,
    /// Each sample as it was drawn, z, and with the covariance C, y.
    standard: Points,
    steps: Points,
    /// The weight of each rank in the latest update of C.
    shares: Vec<f64>,
    /// ⟨y⟩_w, p_σ and p_c, one row each.
    mean_step: Points,
    sigma_path: Points,
    path: Points,
    /// (1 − c_σ)^(2g), by which p_σ still falls short of its settled variance.
    shortfall: f64,
}

impl Covariance {
    pub fn new(size: usize, dim: usize, sigma: f64, shape: CovarianceShape) -> Self {
        let mut matrix = Points::from_flat(dim, &vec![1.0; dim]);
        if shape == CovarianceShape::Full {
            matrix = Points::new(dim, dim);
            set_identity(&mut matrix);
        }
        Self {
            rates: LearningRates::new(size, dim, shape),
            shape,
            sigma,
            factor: matrix.clone(),
            matrix,
            staleness: 0.0,
            is_degenerate: false,
            standard: Points::new(size, dim),
            steps: Points::new(size, dim),
            shares: vec![0.0; size],
            mean_step: Points::new(1, dim),
            sigma_path: Points::new(1, dim),
            path: Points::new(1, dim),
            shortfall: 1.0,
        }
    }

    pub fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The standard deviation of coordinate `j` of a step.
    pub fn spread(&self, j: usize) -> f64 {
        self.sigma * self.on_diagonal(&self.matrix, j).max(0.0).sqrt()
    }

    /// The largest of those.
    pub fn widest_spread(&self) -> f64 {
        let variances = (0..self.matrix.dim()).map(|j| self.on_diagonal(&self.matrix, j));
        self.sigma * variances.fold(0.0, larger).sqrt()
    }

    #[inline(always)]
    fn on_diagonal(&self, matrix: &Points, j: usize) -> f64 {
        matrix.row(if self.shape == CovarianceShape::Full {
            j
        } else {
            0
        })[j]
    }

    pub fn correlation(&self, i: usize, j: usize) -> f64 {
        if self.shape == CovarianceShape::Diagonal {
            return 0.0;
        }
        let entry = |i: usize, j: usize| self.matrix.row(i.min(j))[i.max(j)];
        let correlation = entry(i, j) / (entry(i, i) * entry(j, j)).sqrt();
        if correlation.is_nan() {
            0.0
        } else {
            correlation.clamp(-1.0, 1.0)
        }
    }

    /// Whether C has become too ill-conditioned to go on with.
    pub fn is_degenerate(&self) -> bool {
        self.is_degenerate
    }

    /// (38)–(39): a generation's steps, not yet scaled by σ.
    pub fn sample(&mut self, random: &mut Random) -> &Points {
        fill_normal(random.word(), self.standard.all_slots_mut());
        match self.shape {
            CovarianceShape::Full => correlate(&self.factor, &self.standard, &mut self.steps),
            CovarianceShape::Diagonal => {
                stretch(self.factor.slots(0), &self.standard, &mut self.steps)
            }
        }
        &self.steps
    }

    /// Step `i` of the latest samples.
    pub fn step(&self, i: usize) -> &[f64] {
        self.steps.row(i)
    }

    /// Turns a step into the standard normal vector that would have given it. C must be full.
    pub fn standardise(&self, step: &mut [f64]) {
        for (j, row) in self.factor.rows().enumerate() {
            step[j] /= row[j];
            let known = step[j];
            crate::math::linear::add_scaled(&mut step[j + 1..], -known, &row[j + 1..]);
        }
    }

    /// Learns from the order of the latest samples, best first. Returns ⟨y⟩_w, which the mean is
    /// to follow at the σ that the samples had.
    pub fn learn(&mut self, order: &[usize]) -> &[f64] {
        let rates = &self.rates;
        let n = self.matrix.dim() as f64;
        let gain = |rate: f64| (rate * (2.0 - rate) * rates.mu_eff).sqrt();
        let parents = || order[..order.len() / 2].iter().zip(&rates.weights);

        // (41) and (43)
        let (mean_step, sigma_path) = (self.mean_step.slots_mut(0), self.sigma_path.slots_mut(0));
        mean_step.fill(Slot::default());
        dispatch!(level(), simd => {
            scale(simd, sigma_path, 1.0 - rates.c_sigma);
            for (&i, &weight) in parents() {
                add_scaled(simd, mean_step, weight, self.steps.slots(i));
                add_scaled(simd, sigma_path, weight * gain(rates.c_sigma), self.standard.slots(i));
            }
        });
        // (44), held to a factor of e as in Hansen's own program.
        let length = squared_length(self.sigma_path.row(0)).sqrt();
        self.sigma *= exp((rates.c_sigma / rates.d_sigma * (length / rates.chi - 1.0)).min(1.0));

        // (45): p_c pauses while σ is far too small.
        self.shortfall *= (1.0 - rates.c_sigma) * (1.0 - rates.c_sigma);
        let is_paused =
            length / (1.0 - self.shortfall).sqrt() >= (1.4 + 2.0 / (n + 1.0)) * rates.chi;
        let (push, lost) = if is_paused {
            (0.0, rates.c_c * (2.0 - rates.c_c))
        } else {
            (gain(rates.c_c), 0.0)
        };
        for (path, step) in self.path.row_mut(0).iter_mut().zip(self.mean_step.row(0)) {
            *path = (1.0 - rates.c_c) * *path + push * step;
        }

        // (46)–(47)
        for ((share, &weight), &i) in self.shares.iter_mut().zip(&rates.weights).zip(order) {
            let restraint = if weight < 0.0 {
                n / squared_length(self.standard.row(i))
            } else {
                1.0
            };
            *share = rates.c_mu * weight * restraint;
        }
        let decay = 1.0 + rates.c_1 * (lost - 1.0) - rates.c_mu * rates.weights.iter().sum::<f64>();
        let term = |k: usize| match k.checked_sub(1) {
            None => (rates.c_1, self.path.slots(0)),
            Some(rank) => (self.shares[rank], self.steps.slots(order[rank])),
        };
        match self.shape {
            CovarianceShape::Full => {
                blend_outer_products(&mut self.matrix, decay, 1 + order.len(), term)
            }
            CovarianceShape::Diagonal => {
                blend_squares(self.matrix.slots_mut(0), decay, (0..=order.len()).map(term))
            }
        }

        self.staleness += rates.c_1 + rates.c_mu;
        if self.staleness * 10.0 * n >= 1.0 || self.shape == CovarianceShape::Diagonal {
            self.refactor();
        }
        self.mean_step.row(0)
    }

    fn refactor(&mut self) {
        /// The square root of the worst condition number that the tutorial allows.
        const WIDEST_RATIO: f64 = 1e7;
        self.staleness = 0.0;
        let is_factored = match self.shape {
            CovarianceShape::Full => cholesky(&self.matrix, &mut self.factor),
            CovarianceShape::Diagonal => {
                let pairs = self.factor.row_mut(0).iter_mut().zip(self.matrix.row(0));
                pairs.for_each(|(root, variance)| *root = variance.sqrt());
                self.matrix.row(0).iter().all(|&variance| variance > 0.0)
            }
        };
        let pivots = || (0..self.factor.dim()).map(|j| self.on_diagonal(&self.factor, j));
        let widest = pivots().fold(0.0, larger);
        self.is_degenerate = !is_factored || pivots().any(|pivot| pivot * WIDEST_RATIO < widest);
    }
}

/// Multiplies each row by the `spreads`, coordinate by coordinate.
fn stretch(spreads: &[Slot], standard: &Points, out: &mut Points) {
    dispatch!(level(), simd => {
        for i in 0..out.len() {
            for ((y, z), spread) in out.slots_mut(i).iter_mut().zip(standard.slots(i)).zip(spreads) {
                y.store(spread.load(simd) * z.load(simd));
            }
        }
    });
}

/// The diagonal of [`blend_outer_products`].
fn blend_squares<'a>(
    variances: &mut [Slot],
    decay: f64,
    terms: impl Iterator<Item = (f64, &'a [Slot])>,
) {
    dispatch!(level(), simd => {
        scale(simd, variances, decay);
        for (weight, vector) in terms {
            for (variance, y) in variances.iter_mut().zip(vector) {
                variance.store(variance.load(simd) + y.load(simd) * y.load(simd) * weight);
            }
        }
    });
}

/// It passes over a NaN in `next`, as `f64::max` does at more cost.
fn larger(most: f64, next: f64) -> f64 {
    if next > most { next } else { most }
}

fn squared_length(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum()
}
