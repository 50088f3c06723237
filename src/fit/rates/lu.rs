//! Small square systems, by Gaussian elimination with row exchanges.

use crate::math::linear::add_scaled;

pub struct Lu {
    /// Row by row. Take them to fill them anew.
    pub entries: Vec<f64>,
    /// The row that each was exchanged with.
    pivots: Vec<usize>,
}

impl Lu {
    pub fn new(size: usize) -> Self {
        Self {
            entries: vec![0.0; size * size],
            pivots: vec![0; size],
        }
    }

    /// The solutions of a singular matrix are not finite.
    pub fn factor(&mut self, mut entries: Vec<f64>) {
        let n = self.pivots.len();
        for k in 0..n {
            let size = |row: usize| entries[row * n + k].abs();
            let larger = |best, row| if size(row) > size(best) { row } else { best };
            self.pivots[k] = (k + 1..n).fold(k, larger);
            let (row, below) = entries[k * n..].split_at_mut(n);
            if self.pivots[k] > k {
                row.swap_with_slice(&mut below[(self.pivots[k] - k - 1) * n..][..n]);
            }
            row[k] = row[k].recip();
            for other in below.chunks_exact_mut(n).filter(|other| other[k] != 0.0) {
                let multiple = other[k] * row[k];
                other[k] = multiple;
                add_scaled(&mut other[k + 1..], -multiple, &row[k + 1..]);
            }
        }
        self.entries = entries;
    }

    /// Turns the right side into the solution.
    pub fn solve(&self, x: &mut [f64]) {
        let rows = || self.entries.chunks_exact(self.pivots.len()).enumerate();
        let dot = |row: &[f64], x: &[f64]| row.iter().zip(x).map(|(a, x)| a * x).sum::<f64>();
        for (k, row) in rows() {
            x.swap(k, self.pivots[k]);
            x[k] -= dot(&row[..k], x);
        }
        for (k, row) in rows().rev() {
            x[k] = (x[k] - dot(&row[k + 1..], &x[k + 1..])) * row[k];
        }
    }
}
