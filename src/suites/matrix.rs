//! A matrix laid out to multiply eight vectors at once, with its zeros left out.
//!
//! Each row is summed from its first column to its last, so the result has the very bits that
//! the competitions' dense loop gives.

use fearless_simd::f64x4;

use crate::math::simd::*;

/// How many rows' sums fit in registers at once. It changes no result.
const TALLEST: usize = if cfg!(target_arch = "wasm32") { 2 } else { 6 };

/// `R` rows whose non-zeros stand in the same columns, so that one load serves them all.
struct Panel<const R: usize> {
    rows: [usize; R],
    columns: Vec<(usize, [f64; R])>,
}

impl<const R: usize> Panel<R> {
    fn new(matrix: &[Vec<f64>], members: &[usize]) -> Self {
        let rows: [usize; R] = std::array::from_fn(|k| members[k]);
        let used = (0..matrix[0].len()).filter(|&j| matrix[rows[0]][j] != 0.0);
        let columns = used.map(|j| (j, rows.map(|i| matrix[i][j]))).collect();
        Self { rows, columns }
    }

    #[inline(always)]
    fn multiply<S: Simd>(panels: &[Self], y: Vector<S>, offset: f64, z: &mut [Slot]) {
        if y.is_single() {
            Self::multiply_one(panels, y, offset, z);
        } else if y.is_half_full() {
            Self::multiply_lanes::<S, true>(panels, y, offset, z);
        } else {
            Self::multiply_lanes::<S, false>(panels, y, offset, z);
        }
    }

    #[inline(always)]
    fn multiply_lanes<S: Simd, const HALF: bool>(
        panels: &[Self],
        y: Vector<S>,
        offset: f64,
        z: &mut [Slot],
    ) {
        for panel in panels {
            let mut sums = [y.splat(0.0); R];
            let mut columns = panel.columns.iter();
            // Adding to zero would change only the sign of a zero, which the offset settles anyway.
            if let Some((column, entries)) = columns.next() {
                for k in 0..R {
                    sums[k] = y.at(*column) * entries[k];
                }
            }
            for (column, entries) in columns {
                let t = y.at(*column);
                for k in 0..R {
                    sums[k] += t * entries[k];
                }
            }
            for k in 0..R {
                let sum = sums[k] + offset;
                z[panel.rows[k]].store(if HALF { lower_half(sum) } else { sum });
            }
        }
    }

    /// For a single candidate, so that the processor's lanes can take the rows.
    #[inline(always)]
    fn multiply_one<S: Simd>(panels: &[Self], y: Vector<S>, offset: f64, z: &mut [Slot]) {
        for panel in panels {
            let (mut four, mut rest) = (f64x4::splat(y.simd, 0.0), [0.0; R]);
            for (column, entries) in &panel.columns {
                let t = y.slots[*column].0[0];
                if let Some(entries) = entries.first_chunk() {
                    four += f64x4::load_array_ref(y.simd, entries) * t;
                }
                for k in R / 4 * 4..R {
                    rest[k] += t * entries[k];
                }
            }
            for k in 0..R {
                let sum = if k < R / 4 * 4 { four[k] } else { rest[k] };
                z[panel.rows[k]].store(y.splat(sum + offset));
            }
        }
    }
}

#[derive(Default)]
pub struct Matrix {
    sixes: Vec<Panel<6>>,
    fours: Vec<Panel<4>>,
    threes: Vec<Panel<3>>,
    twos: Vec<Panel<2>>,
    ones: Vec<Panel<1>>,
}

impl Matrix {
    pub fn new(rows: &[Vec<f64>]) -> Self {
        let zeros = |i: usize| rows[i].iter().map(|&entry| entry == 0.0);
        let mut matrix = Self::default();
        let mut left: Vec<usize> = (0..rows.len()).collect();
        while let Some(&first) = left.first() {
            let alike: Vec<usize>;
            (alike, left) = left.iter().partition(|&&i| zeros(i).eq(zeros(first)));
            let mut rest = &alike[..];
            while !rest.is_empty() {
                // No row is left on its own, since that would share no loads.
                let height = match rest.len() {
                    5 => 3,
                    7 | 8 => 4,
                    more => more,
                };
                let members;
                (members, rest) = rest.split_at(height.min(TALLEST));
                match members.len() {
                    6 if TALLEST > 2 => matrix.sixes.push(Panel::new(rows, members)),
                    4 if TALLEST > 2 => matrix.fours.push(Panel::new(rows, members)),
                    3 if TALLEST > 2 => matrix.threes.push(Panel::new(rows, members)),
                    2 => matrix.twos.push(Panel::new(rows, members)),
                    _ => matrix.ones.push(Panel::new(rows, members)),
                }
            }
        }
        matrix
    }

    /// z = M y + offset
    #[inline(never)]
    #[simd]
    pub fn multiply<S: Simd>(&self, y: Vector<S>, offset: f64, z: &mut [Slot]) {
        if TALLEST > 2 {
            Panel::multiply(&self.sixes, y, offset, z);
            Panel::multiply(&self.fours, y, offset, z);
            Panel::multiply(&self.threes, y, offset, z);
        }
        Panel::multiply(&self.twos, y, offset, z);
        Panel::multiply(&self.ones, y, offset, z);
    }
}

/// The u with M u = (1, …, 1), by Gauss–Jordan elimination. The matrices are not orthogonal, so
/// the transpose will not do.
pub fn solve_for_ones(rows: &[Vec<f64>]) -> Vec<f64> {
    let n = rows.len();
    let mut system: Vec<Vec<f64>> = rows.iter().map(|row| [row, &[1.0][..]].concat()).collect();
    for j in 0..n {
        let largest = (j..n).max_by(|&a, &b| system[a][j].abs().total_cmp(&system[b][j].abs()));
        system.swap(j, largest.unwrap_or(j));
        let pivot = system[j].clone();
        for i in (0..n).filter(|&i| i != j) {
            let factor = system[i][j] / pivot[j];
            for (entry, above) in system[i].iter_mut().zip(&pivot) {
                *entry -= factor * above;
            }
        }
    }
    (0..n).map(|i| system[i][n] / system[i][i]).collect()
}
