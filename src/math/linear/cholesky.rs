//! Covariance matrices and their Cholesky factors, as square [`Points`] of which only the upper
//! triangle counts. Everything is built from sums of whole rows, whose order no vector width changes.

use std::array::from_fn;

use crate::math::Points;
use crate::math::simd::*;

/// How many rows are summed side by side, in registers. It changes no result.
const TILE: usize = if cfg!(target_arch = "wasm32") { 2 } else { 4 };

/// Adds `weight` times `row` to `sum`.
#[inline(always)]
pub fn add_scaled<S: Simd>(simd: S, sum: &mut [Slot], weight: f64, row: &[Slot]) {
    for (sum, row) in sum.iter_mut().zip(row) {
        sum.store(sum.load(simd) + row.load(simd) * weight);
    }
}

#[inline(always)]
pub fn scale<S: Simd>(simd: S, row: &mut [Slot], factor: f64) {
    for slot in row {
        slot.store(slot.load(simd) * factor);
    }
}

pub fn set_identity(matrix: &mut Points) {
    for i in 0..matrix.len() {
        matrix.slots_mut(i).fill(Slot::default());
        matrix.row_mut(i)[i] = 1.0;
    }
}

/// One slot of each of [`TILE`] rows. Past the end of a table, the last row stands in.
struct Tile<S: Simd>([Lanes<S>; TILE]);

impl<S: Simd> Tile<S> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        Self([Lanes::splat(simd, 0.0); TILE])
    }

    #[inline(always)]
    fn load(simd: S, table: &Points, top: usize, s: usize) -> Self {
        let mut tile = Self::zero(simd);
        for r in 0..TILE {
            tile.0[r] = table.slots((top + r).min(table.len() - 1))[s].load(simd);
        }
        tile
    }

    /// Adds `slot` to each row, times that row's weight.
    #[inline(always)]
    fn add(&mut self, weights: [f64; TILE], slot: &Slot) {
        let lanes = slot.load(self.0[0].simd);
        for (sum, weight) in self.0.iter_mut().zip(weights) {
            *sum += lanes * weight;
        }
    }

    #[inline(always)]
    fn store(self, table: &mut Points, top: usize, s: usize) {
        for r in 0..TILE {
            if top + r < table.len() {
                table.slots_mut(top + r)[s].store(self.0[r]);
            }
        }
    }
}

/// The entries of `row` in a tile's worth of columns from `first`.
#[inline(always)]
fn entries(row: &[Slot], first: usize) -> [f64; TILE] {
    row[first / LANES].0.as_chunks().0[first % LANES / TILE]
}

/// Sets `matrix` to `decay · matrix + Σ weight · v vᵀ`, where `term` gives each of the `count`
/// pairs `(weight, v)`.
pub fn blend_outer_products<'a>(
    matrix: &mut Points,
    decay: f64,
    count: usize,
    term: impl Fn(usize) -> (f64, &'a [Slot]),
) {
    /// So many vectors stay in the cache while the whole matrix streams past.
    const BLOCK: usize = 32;
    let (mut terms, mut weights) = ([(0.0, &[][..]); BLOCK], [[0.0; TILE]; BLOCK]);
    dispatch!(level(), simd => {
        scale(simd, matrix.all_slots_mut(), decay);
        for first in (0..count).step_by(BLOCK) {
            let terms = &mut terms[..BLOCK.min(count - first)];
            for (k, place) in terms.iter_mut().enumerate() {
                *place = term(first + k);
            }
            for top in (0..matrix.len()).step_by(TILE) {
                for (weights, &(weight, v)) in weights.iter_mut().zip(&*terms) {
                    *weights = entries(v, top).map(|entry| weight * entry);
                }
                for s in top / LANES..matrix.stride() {
                    let mut tile = Tile::load(simd, matrix, top, s);
                    for (&weights, (_, v)) in weights.iter().zip(&*terms) {
                        tile.add(weights, &v[s]);
                    }
                    tile.store(matrix, top, s);
                }
            }
        }
    });
}

/// Finds the upper triangular `factor` with `factorᵀ · factor = matrix`. Returns false, leaving
/// `factor` unusable, if rounding has cost the matrix its positive definiteness.
#[must_use]
pub fn cholesky(matrix: &Points, factor: &mut Points) -> bool {
    let (dim, stride) = (matrix.len(), matrix.stride());
    dispatch!(level(), simd => {
        for top in (0..dim).step_by(TILE) {
            let first = top / LANES;
            // The rows above the tile are taken from all its rows at once.
            for s in first..stride {
                let mut tile = Tile::load(simd, matrix, top, s);
                for done in factor.slot_rows().take(top) {
                    let (lanes, weights) = (done[s].load(simd), entries(done, top));
                    for (sum, weight) in tile.0.iter_mut().zip(weights) {
                        *sum -= lanes * weight;
                    }
                }
                tile.store(factor, top, s);
            }
            let rows = &mut factor.all_slots_mut()[top * stride..dim.min(top + TILE) * stride];
            if !finish_rows(simd, rows, top, stride) {
                return false;
            }
        }
        true
    })
}

/// Divides each of the `rows`, which begin with row `top`, by the root of its pivot, and takes it
/// from the later ones.
#[inline(always)]
fn finish_rows<S: Simd>(simd: S, mut rows: &mut [Slot], top: usize, stride: usize) -> bool {
    let (first, mut lane) = (top / LANES, top % LANES);
    while let Some(row) = rows.split_off_mut(..stride) {
        let row = &mut row[first..];
        let pivot = row[0].0[lane];
        if !(f64::MIN_POSITIVE..=f64::MAX).contains(&pivot) {
            return false;
        }
        let is_upper = Mask::from_bitmask(simd, 0xff << lane);
        row[0].store(is_upper.select(row[0].load(simd), Lanes::splat(simd, 0.0)));
        scale(simd, row, 1.0 / pivot.sqrt());
        lane += 1;
        let mut later_rows = &mut *rows;
        for entry in &row[0].0[lane..] {
            let Some(later) = later_rows.split_off_mut(..stride) else {
                break;
            };
            add_scaled(simd, &mut later[first..], -entry, row);
        }
    }
    true
}

/// Sets each row of `out` to `factorᵀ` times the same row of `standard`. Standard normal rows
/// become rows with the covariance that was factored.
pub fn correlate(factor: &Points, standard: &Points, out: &mut Points) {
    dispatch!(level(), simd => {
        for s in 0..factor.stride() {
            let height = factor.len().min((s + 1) * LANES);
            for top in (0..standard.len()).step_by(TILE) {
                let mut draws = [&[][..]; TILE];
                for (r, draws) in draws.iter_mut().enumerate() {
                    *draws = &standard.row((top + r).min(standard.len() - 1))[..height];
                }
                let mut tile = Tile::zero(simd);
                for (k, row) in (0..height).zip(factor.slot_rows()) {
                    tile.add(from_fn(|r| draws[r][k]), &row[s]);
                }
                tile.store(out, top, s);
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};

    #[test]
    fn factors_a_matrix_worked_by_hand() {
        let matrix = Points::from_flat(3, &[4.0, 2.0, -2.0, 2.0, 17.0, 11.0, -2.0, 11.0, 11.0]);
        let mut factor = Points::new(3, 3);
        assert!(cholesky(&matrix, &mut factor));
        let expected = [2.0, 1.0, -1.0, 0.0, 4.0, 3.0, 0.0, 0.0, 1.0];
        assert_eq!(factor, Points::from_flat(3, &expected));

        let mut y = Points::new(1, 3);
        correlate(&factor, &Points::from_flat(3, &[1.0, 2.0, 3.0]), &mut y);
        assert_eq!(y.row(0), [2.0, 9.0, 8.0]);
    }

    #[test]
    fn refuses_what_is_not_positive_definite() {
        for corner in [4.0, 3.0, f64::NAN, f64::INFINITY] {
            let matrix = Points::from_flat(2, &[1.0, 2.0, 2.0, corner]);
            assert!(!cholesky(&matrix, &mut Points::new(2, 2)), "{corner}");
        }
    }

    #[test]
    fn a_factor_wider_than_a_slot_multiplies_back() {
        let dim = 19;
        let mut random = Random::new(1, Stream::Search);
        let draws: Vec<f64> = (0..5 * dim).map(|_| random.normal()).collect();
        let vectors = Points::from_flat(dim, &draws);
        let (mut matrix, mut factor) = (Points::new(dim, dim), Points::new(dim, dim));
        set_identity(&mut matrix);
        blend_outer_products(&mut matrix, 0.5, 5, |k| (0.25, vectors.slots(k)));
        assert!(cholesky(&matrix, &mut factor));

        let product = |m: &Points, i: usize, j: usize| m.rows().map(|r| r[i] * r[j]).sum::<f64>();
        for (i, j) in (0..dim * dim).map(|cell| (cell / dim, cell % dim)) {
            let expected = 0.5 * f64::from(i == j) + 0.25 * product(&vectors, i, j);
            assert!((product(&factor, i, j) - expected).abs() < 1e-13);
        }
    }
}
