//! The step of sequential quadratic programming, found through its multipliers.

use crate::math::{Points, triangular};
use crate::solve::linear::{Bowl, add_scaled, dot};

/// No multiplier grows beyond this, so constraints that contradict each other still give a step.
const STIFFEST: f64 = 1e8;

/// `excess + normal · step` must be at most 0, or for an equality just 0.
pub struct Plane {
    pub normal: Vec<f64>,
    pub excess: f64,
    pub is_equality: bool,
}

/// Minimises ½ λᵀMλ − qᵀλ.
struct Dual {
    m: Vec<Vec<f64>>,
    q: Vec<f64>,
}

pub fn times(matrix: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| dot(row, vector)).collect()
}

/// The step that minimises `gradient · d + ½ dᵀ H⁻¹ d` within the planes, and their multipliers.
pub fn step(h: &[Vec<f64>], gradient: &[f64], planes: &[Plane]) -> (Vec<f64>, Vec<f64>) {
    let bent: Vec<Vec<f64>> = planes.iter().map(|plane| times(h, &plane.normal)).collect();
    let pull = |(plane, bent): (&Plane, &Vec<f64>)| plane.excess - dot(bent, gradient);
    let dual = Dual {
        m: planes
            .iter()
            .map(|plane| times(&bent, &plane.normal))
            .collect(),
        q: planes.iter().zip(&bent).map(pull).collect(),
    };
    let limit = |plane: &Plane| [if plane.is_equality { -STIFFEST } else { 0.0 }, STIFFEST];
    let limits: Vec<[f64; 2]> = planes.iter().map(limit).collect();
    let equalities = (0..planes.len()).filter(|&k| planes[k].is_equality);
    let multipliers = dual.lowest_within(&limits, equalities.collect());
    let mut step: Vec<f64> = times(h, gradient).iter().map(|entry| -entry).collect();
    for (multiplier, bent) in multipliers.iter().zip(&bent) {
        add_scaled(&mut step, -multiplier, bent);
    }
    (step, multipliers)
}

impl Dual {
    fn gradient(&self, k: usize, x: &[f64]) -> f64 {
        dot(&self.m[k], x) - self.q[k]
    }
}

impl Bowl for Dual {
    fn newton(&self, free: &[usize], x: &[f64]) -> Vec<f64> {
        let size = free.len();
        let (mut matrix, mut factor) = (Points::new(size, size), Points::new(size, size));
        for (i, &row) in free.iter().enumerate() {
            for (entry, &column) in matrix.row_mut(i).iter_mut().zip(free) {
                *entry = self.m[row][column];
            }
            // Planes that depend on each other then give a long step, which some limit blocks.
            matrix.row_mut(i)[i] *= 1.0 + 1e-12;
        }
        if !triangular::cholesky(&matrix, &mut factor) {
            return vec![0.0; size];
        }
        let mut step: Vec<f64> = free.iter().map(|&k| -self.gradient(k, x)).collect();
        for (i, row) in factor.rows().enumerate() {
            step[i] /= row[i];
            let settled = step[i];
            add_scaled(&mut step[i + 1..], -settled, &row[i + 1..]);
        }
        for i in (0..size).rev() {
            let row = factor.row(i);
            step[i] = (step[i] - dot(&row[i + 1..], &step[i + 1..])) / row[i];
        }
        step
    }

    fn slope(&self, k: usize, x: &[f64]) -> f64 {
        self.gradient(k, x) / self.m[k][k].sqrt()
    }
}
