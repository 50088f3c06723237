//! Least squares by a QR factorisation.

use super::box_qp::BoxQp;
use super::{add_scaled, dot, largest, norm};

/// A least-squares problem, min ‖Ax − b‖, boiled down to the triangle R of [A b] = QR. Rows are
/// absorbed a block at a time, so its memory does not grow with their number.
#[derive(Clone, Default)]
pub struct Qr {
    /// The number of unknowns, plus one.
    size: usize,
    /// Column by column.
    entries: Vec<f64>,
}

/// A column is taken to depend on others if they leave less than this share of it.
const DEPENDENT: f64 = 1e-13;

impl Qr {
    pub fn new(unknowns: usize) -> Self {
        let size = unknowns + 1;
        let entries = vec![0.0; size * size];
        Self { size, entries }
    }

    pub fn column(&self, j: usize) -> &[f64] {
        &self.entries[j * self.size..][..self.size]
    }

    pub fn is_finite(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_finite())
    }

    /// Takes in rows of [A b], given column by column, with Householder reflections.
    pub fn absorb(&mut self, block: &mut [f64]) {
        let (size, rows) = (self.size, block.len() / self.size);
        for j in 0..size {
            let (own, later) = block[j * rows..].split_at_mut(rows);
            let (mut corner, mut below) = (self.entries[j * size + j], dot(own, own));
            // A reflection is the same at any scale, so take one whose products stay in range.
            let mut scale = 1.0;
            if !(1e-40..1e40).contains(&(corner * corner + below)) && !below.is_nan() {
                scale = largest(own).max(corner.abs()).max(f64::MIN_POSITIVE);
                let shrink = scale.recip();
                own.iter_mut().for_each(|entry| *entry *= shrink);
                (corner, below) = (corner * shrink, dot(own, own));
            }
            if below < 1e-200 {
                continue;
            }
            let diagonal = -(corner * corner + below).sqrt().copysign(corner);
            let head = corner - diagonal;
            self.entries[j * size + j] = diagonal * scale;
            for (k, other) in (j + 1..).zip(later.chunks_exact_mut(rows)) {
                let top = &mut self.entries[k * size + j];
                let weight = (head * *top + dot(own, other)) / (diagonal * head);
                *top += weight * head;
                add_scaled(other, weight, own);
            }
        }
    }

    /// The same problem with the penalty Σ (weightⱼ xⱼ)² added.
    pub fn damped(&self, weights: &[f64]) -> Self {
        let (mut damped, rows) = (self.clone(), weights.len());
        let mut block = vec![0.0; rows * self.size];
        weights
            .iter()
            .enumerate()
            .for_each(|(j, &weight)| block[j * rows + j] = weight);
        damped.absorb(&mut block);
        damped
    }

    /// b − Ax, turned by Q.
    pub fn residual(&self, x: &[f64]) -> Vec<f64> {
        let mut residual = self.column(self.size - 1).to_vec();
        for (j, &value) in x.iter().enumerate() {
            add_scaled(&mut residual, -value, self.column(j));
        }
        residual
    }

    /// The same problem for the change from `x`.
    pub fn moved(&self, x: &[f64]) -> Self {
        let mut moved = self.clone();
        moved.entries[(self.size - 1) * self.size..].copy_from_slice(&self.residual(x));
        moved
    }

    /// Takes an unknown out of the problem. It must be [`damped`](Self::damped) before a solution.
    pub fn clear(&mut self, j: usize) {
        self.entries[j * self.size..][..self.size].fill(0.0);
    }

    /// The rows that bind the unknowns from `first` on, when the earlier ones are free to follow.
    pub fn rows_from(&self, first: usize) -> Vec<f64> {
        let columns = (first..self.size).flat_map(|j| &self.column(j)[first..]);
        columns.copied().collect()
    }

    fn solve(&self) -> Vec<f64> {
        self.back(self.column(self.size - 1)[..self.size - 1].to_vec(), &[])
    }

    /// Solves the first rows of the triangle for the right side `x`, given the values of the `later`
    /// unknowns. An unknown whose column depends on earlier ones is left at zero.
    pub fn back(&self, mut x: Vec<f64>, later: &[f64]) -> Vec<f64> {
        for (j, &value) in (x.len()..).zip(later) {
            add_scaled(&mut x, -value, self.column(j));
        }
        for j in (0..x.len()).rev() {
            let column = self.column(j);
            let stands_alone = column[j].abs() > DEPENDENT * norm(column);
            let value = if stands_alone { x[j] / column[j] } else { 0.0 };
            add_scaled(&mut x[..j], -value, column);
            x[j] = value;
        }
        x
    }

    pub fn solve_within(&self, limits: &[[f64; 2]]) -> Vec<f64> {
        let x = self.solve();
        if x.iter()
            .zip(limits)
            .all(|(x, [low, high])| low <= x && x <= high)
        {
            return x;
        }
        self.lowest_within(limits, (0..x.len()).collect())
    }

    /// For each of `columns` in turn, the length of what the earlier ones cannot make of it:
    /// zero if it depends on them.
    pub fn own_lengths(&self, columns: impl Iterator<Item = usize>) -> Vec<f64> {
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let own_length = |j| {
            let mut own = self.column(j).to_vec();
            // The second pass removes what rounding left after the first.
            for earlier in basis.iter().chain(&basis) {
                let overlap = dot(earlier, &own);
                add_scaled(&mut own, -overlap, earlier);
            }
            let length = norm(&own);
            if length <= DEPENDENT * norm(self.column(j)) {
                return 0.0;
            }
            basis.push(own.iter().map(|entry| entry / length).collect());
            length
        };
        columns.map(own_length).collect()
    }

    /// How many of the `columns` have more than this `share` of their length to themselves.
    pub fn rank(&self, columns: impl Iterator<Item = usize> + Clone, share: f64) -> usize {
        let lengths = self.own_lengths(columns.clone()).into_iter().zip(columns);
        let is_distinct = |&(length, j): &(f64, usize)| length > share * norm(self.column(j));
        lengths.filter(is_distinct).count()
    }
}

impl BoxQp for Qr {
    fn newton(&self, free: &[usize], x: &[f64]) -> Vec<f64> {
        let columns = free.iter().flat_map(|&j| self.column(j)).copied();
        let mut block: Vec<f64> = columns.chain(self.residual(x)).collect();
        let mut smaller = Self::new(free.len());
        smaller.absorb(&mut block);
        smaller.solve()
    }

    fn slope(&self, j: usize, x: &[f64]) -> f64 {
        -dot(self.column(j), &self.residual(x)) / norm(self.column(j))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The line through (0, 1), (1, 3), (2, 4), in two blocks.
    fn line() -> Qr {
        let mut triangle = Qr::new(2);
        triangle.absorb(&mut [1.0, 1.0, 0.0, 1.0, 1.0, 3.0]);
        triangle.absorb(&mut [1.0, 2.0, 4.0]);
        triangle
    }

    fn assert_near(found: &[f64], expected: &[f64]) {
        let near = found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 1e-14);
        assert!(near, "{found:?}");
    }

    #[test]
    fn fits_a_line_worked_by_hand() {
        let x = line().solve();
        assert_near(&x, &[7.0 / 6.0, 1.5]);
        assert_near(&[norm(&line().residual(&x))], &[(1.0_f64 / 6.0).sqrt()]);
        assert_near(&line().own_lengths(0..2), &[3_f64.sqrt(), 2_f64.sqrt()]);
    }

    #[test]
    fn a_column_may_be_too_large_or_too_small_to_square() {
        for unit in [1e-250, 1e250] {
            let mut triangle = Qr::new(2);
            triangle.absorb(&mut [1.0, 1.0, 1.0, 0.0, unit, 2.0 * unit, 1.0, 3.0, 4.0]);
            let (x, own) = (triangle.solve(), triangle.own_lengths(0..2));
            assert_near(&[x[0], x[1] * unit], &[7.0 / 6.0, 1.5]);
            assert_near(&[own[1] / unit], &[2_f64.sqrt()]);
        }
    }

    #[test]
    fn a_bound_moves_the_other_unknown_too() {
        assert_near(
            &line().solve_within(&[[-9.0, 9.0], [0.0, 1.0]]),
            &[5.0 / 3.0, 1.0],
        );
        assert_near(
            &line().solve_within(&[[2.0, 9.0], [-9.0, 9.0]]),
            &[2.0, 1.0],
        );
    }
}
