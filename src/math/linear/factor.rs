//! Symmetric positive definite systems, solved through their Cholesky factor.

use super::{add_scaled, dot};
use crate::math::scalar::ln;

/// The rows of the lower triangular L with L Lᵀ = A.
#[derive(Clone)]
pub struct Factor(Vec<Vec<f64>>);

impl Factor {
    /// Of the matrix whose `entry` is given for each row and each column up to it. `None` unless
    /// that is positive definite.
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Self> {
        let mut rows: Vec<Vec<f64>> = Vec::with_capacity(size);
        for i in 0..size {
            let mut row = Vec::with_capacity(i + 1);
            for (j, above) in rows.iter().enumerate() {
                row.push((entry(i, j) - dot(&row, above)) / above[j]);
            }
            let pivot = entry(i, i) - dot(&row, &row);
            if !pivot.is_normal() || pivot < 0.0 {
                return None;
            }
            row.push(pivot.sqrt());
            rows.push(row);
        }
        Some(Self(rows))
    }

    /// ln det A
    pub fn log_determinant(&self) -> f64 {
        2.0 * self.0.iter().map(|row| ln(row[row.len() - 1])).sum::<f64>()
    }

    /// L x
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        self.0.iter().map(|row| dot(row, x)).collect()
    }

    /// L⁻¹ b
    pub fn forward(&self, b: &[f64]) -> Vec<f64> {
        let mut x = Vec::with_capacity(b.len());
        for (row, b) in self.0.iter().zip(b) {
            x.push((b - dot(&x, row)) / row[x.len()]);
        }
        x
    }

    /// L⁻ᵀ b
    pub fn backward(&self, mut b: Vec<f64>) -> Vec<f64> {
        for (i, row) in self.0.iter().enumerate().rev() {
            if b[i] != 0.0 {
                b[i] /= row[i];
                let known = b[i];
                add_scaled(&mut b[..i], -known, row);
            }
        }
        b
    }

    /// A⁻¹ b
    pub fn solve(&self, b: &[f64]) -> Vec<f64> {
        self.backward(self.forward(b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_system_worked_by_hand_and_refuses_an_indefinite_one() {
        let matrix = [[4.0, 2.0, -2.0], [2.0, 17.0, 11.0], [-2.0, 11.0, 11.0]];
        let factor = Factor::new(3, |i, j| matrix[i][j]).unwrap();
        assert_eq!(factor.times(&[1.0, 2.0, 3.0]), [2.0, 9.0, 8.0]);
        assert_eq!(factor.solve(&[2.0, 69.0, 53.0]), [1.0, 2.0, 3.0]);
        assert!((factor.log_determinant() - ln(64.0)).abs() < 1e-14);
        assert!(Factor::new(2, |i, j| if i == j { 1.0 } else { 2.0 }).is_none());
    }
}
