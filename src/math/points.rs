//! A table of points, one per row.

use fearless_simd::{f64x2, f64x4};

use super::simd::*;

/// Points stored row by row. Each row is padded with zeros to whole [`Slot`]s, so operators
/// work on it eight coordinates at a time with no remainder loop.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Points {
    dim: usize,
    len: usize,
    stride: usize,
    slots: Vec<Slot>,
}

impl Points {
    /// `len` points at the origin.
    pub fn new(len: usize, dim: usize) -> Self {
        let stride = dim.div_ceil(LANES);
        let slots = vec![Slot::default(); len * stride];
        Self {
            dim,
            len,
            stride,
            slots,
        }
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
        self.stride
    }

    /// Changes the number of rows, keeping the memory when it shrinks.
    pub fn resize(&mut self, len: usize) {
        self.len = len;
        self.slots.resize(len * self.stride(), Slot::default());
    }

    #[inline(always)]
    pub fn slots(&self, i: usize) -> &[Slot] {
        let stride = self.stride();
        &self.slots[i * stride..i * stride + stride]
    }

    #[inline(always)]
    pub fn slots_mut(&mut self, i: usize) -> &mut [Slot] {
        let stride = self.stride();
        &mut self.slots[i * stride..i * stride + stride]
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

    /// Overwrites row `i` with row `j`.
    #[inline(always)]
    pub fn copy_within(&mut self, i: usize, j: usize) {
        let stride = self.stride();
        self.slots
            .copy_within(j * stride..(j + 1) * stride, i * stride);
    }

    /// Each row's slots.
    #[inline(always)]
    pub fn slot_rows(&self) -> impl Iterator<Item = &[Slot]> {
        // Cutting rows off the front needs no division, as counting them would.
        let mut rest = &self.slots[..];
        std::iter::from_fn(move || rest.split_off(..self.stride))
    }

    /// Turns the rows `first..first + count` (eight at most) on their side, so that `out[d]`
    /// holds coordinate `d` of each. Spare lanes repeat the last row. `out` has `8 * stride` slots.
    #[inline(always)]
    pub fn transpose_into<S: Simd>(&self, simd: S, first: usize, count: usize, out: &mut [Slot]) {
        let (stride, out) = (self.stride(), out.as_chunks_mut::<2>().0);
        let out = &mut out[..self.dim.div_ceil(2)];
        let mut rows: [&[[f64; 2]]; LANES] = [&[]; LANES];
        for (k, row) in rows.iter_mut().enumerate() {
            let slots = &self.slots[(first + k.min(count - 1)) * stride..];
            *row = &bytemuck::cast_slice(slots)[..out.len()];
        }
        for (pair, [even, odd]) in out.iter_mut().enumerate() {
            let (low, high) = (
                two_columns(simd, &rows[..4], pair),
                two_columns(simd, &rows[4..], pair),
            );
            even.store(low.0.combine(high.0));
            odd.store(low.1.combine(high.1));
        }
    }

    /// Every row's slots, end to end.
    #[inline(always)]
    pub fn all_slots(&self) -> &[Slot] {
        &self.slots
    }

    #[inline(always)]
    pub fn all_slots_mut(&mut self) -> &mut [Slot] {
        &mut self.slots
    }
}

/// Two neighbouring columns of four rows. Tiles of 2 × 2 need only the cheapest shuffles.
#[inline(always)]
fn two_columns<S: Simd>(simd: S, rows: &[&[[f64; 2]]], pair: usize) -> (f64x4<S>, f64x4<S>) {
    let top = f64x2::load_array_ref(simd, &rows[0][pair]).interleave(rows[1][pair]);
    let bottom = f64x2::load_array_ref(simd, &rows[2][pair]).interleave(rows[3][pair]);
    (top.0.combine(bottom.0), top.1.combine(bottom.1))
}
