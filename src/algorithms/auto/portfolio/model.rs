//! Quadratic models of the objective and the constraints, from whatever points lie near. Each fit
//! changes the Hessians as little as it can (Powell 2004, Mathematical Programming 100: 183–215). It
//! is written as a regression that trusts far points less, so it takes any number of them.

use super::archive::{Axis, step_between};
use crate::algorithms::auto::oracle::Iterate;
use crate::math::linear::{Factor, add_scaled, dot, identity, norm, times};
use crate::math::scalar::ln;

/// The variances of the cubic terms, and of what no cubic fits, beside the quadratic terms'. Each
/// output takes the likeliest: all but a quadratic, smooth, or wild.
const HYPOTHESES: [[f64; 2]; 3] = [[1e-4, 1e-6], [1.0, 0.03], [30.0, 10.0]];

/// `value + gradient · d + ½ dᵀ hessian d`
#[derive(Clone)]
pub struct Quadratic {
    pub value: f64,
    pub gradient: Vec<f64>,
    pub hessian: Vec<Vec<f64>>,
}

impl Quadratic {
    /// How much the value rises over a step.
    pub fn rise(&self, step: &[f64]) -> f64 {
        dot(&self.gradient, step) + self.bend(step)
    }

    pub fn bend(&self, step: &[f64]) -> f64 {
        let rows = self.hessian.iter().zip(step);
        rows.map(|(row, entry)| entry * dot(row, step)).sum::<f64>() / 2.0
    }

    pub fn gradient_after(&self, step: &[f64]) -> Vec<f64> {
        let mut gradient = times(&self.hessian, step);
        add_scaled(&mut gradient, 1.0, &self.gradient);
        gradient
    }

    fn zero(size: usize) -> Self {
        Self {
            value: 0.0,
            gradient: vec![0.0; size],
            hessian: identity(size, 0.0),
        }
    }
}

/// The objective's value, or for `k` above 0 a constraint's excess.
pub fn output(point: &Iterate, k: usize) -> f64 {
    k.checked_sub(1).map_or(point.fitness.value, |k| point.constraints[k][0])
}

#[derive(Clone)]
pub struct Model {
    centre: Vec<f64>,
    /// The objective, and then each constraint's excess.
    pub outputs: Vec<Quadratic>,
}

impl Model {
    pub fn new(axes: &[Axis], centre: &Iterate) -> Self {
        Self {
            centre: centre.x.clone(),
            outputs: vec![Quadratic::zero(axes.len()); 1 + centre.constraints.len()],
        }
    }

    /// Moves to `centre`, and takes in the `points`, each with its step from there.
    pub fn fit(&mut self, axes: &[Axis], centre: &Iterate, points: &[(Vec<f64>, &Iterate)], radius: f64) {
        let shift = step_between(axes, &self.centre, &centre.x);
        self.centre.clone_from(&centre.x);
        for (k, quadratic) in self.outputs.iter_mut().enumerate() {
            (quadratic.value, quadratic.gradient) = (output(centre, k), quadratic.gradient_after(&shift));
        }
        // The gradient is left almost free to change.
        let linear = 1e4 * radius * radius;
        let gram: Vec<Vec<f64>> = (points.iter().enumerate())
            .map(|(i, a)| points[..=i].iter().map(|b| dot(&a.0, &b.0)).collect())
            .collect();
        let kernel = |[cubic, misfit]: [f64; 2]| {
            let factor = Factor::new(points.len(), |i, j| {
                let s = gram[i][j];
                let shared = s * (linear + s * (1.0 + s * cubic));
                shared + f64::from(i == j) * (1e-12 * shared + misfit * s * s * s)
            })?;
            Some((factor.log_determinant(), factor))
        };
        let spare = points.len().saturating_sub(axes.len());
        let tested = if spare < 4 { &HYPOTHESES[1..2] } else { &HYPOTHESES[..] };
        let factors: Vec<(f64, Factor)> = tested.iter().filter_map(|&one| kernel(one)).collect();
        for (k, quadratic) in self.outputs.iter_mut().enumerate() {
            let plain = |(step, point): &(Vec<f64>, &Iterate)| output(point, k) - quadratic.value - dot(&quadratic.gradient, step);
            let misses: Vec<f64> = points.iter().map(plain).collect();
            let bends: Vec<f64> = points.iter().map(|point| quadratic.bend(&point.0)).collect();
            let fits = factors.iter().map(|(log_determinant, factor)| {
                let (mut misses, bends) = (factor.forward(&misses), factor.forward(&bends));
                // A Hessian from where the values were far larger is scaled down to what fits here.
                let best = (dot(&misses, &bends) / dot(&bends, &bends)).max(0.0);
                let kept = if spare > 1 && best < 0.8 { best } else { 1.0 };
                add_scaled(&mut misses, -kept, &bends);
                let unlikelihood = 2.0 * spare as f64 * ln(norm(&misses)) + log_determinant;
                (unlikelihood, factor, misses, kept)
            });
            let Some((_, factor, misses, kept)) = fits.reduce(|a, b| if b.0 < a.0 { b } else { a }) else {
                return;
            };
            let weights = factor.backward(misses);
            quadratic.hessian.iter_mut().flatten().for_each(|entry| *entry *= kept);
            for ((step, _), weight) in points.iter().zip(weights) {
                add_scaled(&mut quadratic.gradient, linear * weight, step);
                for (row, entry) in quadratic.hessian.iter_mut().zip(step) {
                    add_scaled(row, 2.0 * weight * entry, step);
                }
            }
            if !quadratic.rise(&vec![1.0; axes.len()]).is_finite() {
                *quadratic = Quadratic { value: quadratic.value, ..Quadratic::zero(axes.len()) };
            }
        }
    }
}
