//! A table of points, one per row.

use super::simd::*;

/// Points stored row by row. Each row is padded with zeros to whole [`Slot`]s, so operators
/// work on it eight coordinates at a time with no remainder loop.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Points {
    dim: usize,
    len: usize,
    slots: Vec<Slot>,
}

impl Points {
    /// `len` points at the origin.
    pub fn new(len: usize, dim: usize) -> Self {
        let slots = vec![Slot::default(); len * dim.div_ceil(LANES)];
        Self { dim, len, slots }
    }

    /// Points from their coordinates laid end to end.
    pub fn from_flat(dim: usize, coordinates: &[f64]) -> Self {
        let mut points = Self::new(coordinates.len() / dim, dim);
        for (i, point) in coordinates.chunks_exact(dim).enumerate() {
            points.row_mut(i).copy_from_slice(point);
        }
        points
    }

    #[inline(always)]
    pub fn dim(&self) -> usize {
        self.dim
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Slots per row.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.dim.div_ceil(LANES)
    }

    /// Changes the number of rows, keeping the memory when it shrinks.
    pub fn resize(&mut self, len: usize) {
        self.len = len;
        self.slots.resize(len * self.stride(), Slot::default());
    }

    #[inline(always)]
    pub fn slots(&self, i: usize) -> &[Slot] {
        let stride = self.stride();
        &self.slots[i * stride..][..stride]
    }

    #[inline(always)]
    pub fn slots_mut(&mut self, i: usize) -> &mut [Slot] {
        let stride = self.stride();
        &mut self.slots[i * stride..][..stride]
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &bytemuck::cast_slice(self.slots(i))[..self.dim]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        let dim = self.dim;
        &mut bytemuck::cast_slice_mut(self.slots_mut(i))[..dim]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        (0..self.len).map(|i| self.row(i))
    }

    /// Overwrites row `i` with row `j` of `source`.
    #[inline(always)]
    pub fn copy_row(&mut self, i: usize, source: &Self, j: usize) {
        self.slots_mut(i).copy_from_slice(source.slots(j));
    }

    /// Turns the rows `first..first + count` (eight at most) on their side, so that `out[d]`
    /// holds coordinate `d` of each. Spare lanes repeat the last row. `out` has `8 * stride` slots.
    #[inline(always)]
    pub fn transpose_into<S: Simd>(&self, simd: S, first: usize, count: usize, out: &mut [Slot]) {
        let rows: [&[Slot]; LANES] = std::array::from_fn(|k| self.slots(first + k.min(count - 1)));
        for (column, out) in out.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut tile = [Lanes::splat(simd, 0.0); LANES];
            for k in 0..LANES {
                tile[k] = rows[k][column].load(simd);
            }
            // Three perfect shuffles transpose an 8 × 8 tile.
            let tile = shuffle(shuffle(shuffle(tile)));
            for k in 0..LANES {
                out[k].store(tile[k]);
            }
        }
    }
}

#[inline(always)]
fn shuffle<S: Simd>(tile: [Lanes<S>; LANES]) -> [Lanes<S>; LANES] {
    let (a, b) = tile[0].interleave(tile[4]);
    let (c, d) = tile[1].interleave(tile[5]);
    let (e, f) = tile[2].interleave(tile[6]);
    let (g, h) = tile[3].interleave(tile[7]);
    [a, b, c, d, e, f, g, h]
}
