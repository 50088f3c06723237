//! Small dense linear algebra, with every sum in a fixed order.

mod box_qp;
pub mod cholesky;
mod factor;
mod qr;

pub use box_qp::BoxQp;
pub use factor::Factor;
pub use qr::Qr;

use super::LANES;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b[..a.len()].as_chunks::<LANES>());
    let rest = a_rest
        .iter()
        .zip(b_rest)
        .fold(0.0, |sum, (a, b)| sum + a * b);
    if a.is_empty() {
        return rest;
    }
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + rest
}

/// The length of a vector, even if its square would overflow or vanish.
pub fn norm(a: &[f64]) -> f64 {
    let square = dot(a, a);
    if (1e-280..1e280).contains(&square) || !largest(a).is_normal() {
        return square.sqrt();
    }
    let scale = largest(a);
    let shares = a.iter().map(|entry| (entry / scale) * (entry / scale));
    scale * shares.sum::<f64>().sqrt()
}

/// The greatest size of any entry.
pub fn largest(a: &[f64]) -> f64 {
    a.iter().fold(0.0, |most, entry| entry.abs().max(most))
}

pub fn add_scaled(sum: &mut [f64], weight: f64, term: &[f64]) {
    sum.iter_mut()
        .zip(term)
        .for_each(|(sum, term)| *sum += weight * term);
}

/// A matrix, given by its rows, times a vector.
pub fn times(matrix: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| dot(row, vector)).collect()
}

/// The rows of `scale` times the identity.
pub fn identity(size: usize, scale: f64) -> Vec<Vec<f64>> {
    let row = |i| (0..size).map(move |j| if i == j { scale } else { 0.0 });
    (0..size).map(|i| row(i).collect()).collect()
}
