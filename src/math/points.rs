//! A table of points, one per row.

use fearless_simd::f64x4;

use super::simd::*;

/// Points stored row by row. Each row is padded with zeros to whole [`Slot`]s, so operators
/// work on it eight coordinates at a time with no remainder loop.
#[derive(Clone, Debug, Default)]
pub struct Points {
    dim: usize,
    len: usize,
    stride: usize,
    /// There may be spare rows beyond `len`.
    slots: Vec<Slot>,
}

impl PartialEq for Points {
    fn eq(&self, other: &Self) -> bool {
        (self.dim, self.len, self.all_slots()) == (other.dim, other.len, other.all_slots())
    }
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
        self.slots.truncate(self.len * self.stride);
        self.len = len;
        self.slots.resize(len * self.stride, Slot::default());
    }

    /// The same, but rows that come back hold what they held.
    #[inline]
    pub fn reuse(&mut self, len: usize) {
        if len * self.stride > self.slots.len() {
            self.resize(len);
        }
        self.len = len;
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
        // A copy of a known length needs no call.
        match (self.slots_mut(i), source.slots(j)) {
            (to @ [_, _], from) => to[..2].copy_from_slice(&from[..2]),
            (to @ [_, _, _, _], from) => to[..4].copy_from_slice(&from[..4]),
            (to, from) => to.copy_from_slice(from),
        }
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
        let mut rest = self.all_slots();
        std::iter::from_fn(move || rest.split_off(..self.stride))
    }

    /// Turns the rows `first..first + count` (eight at most) on their side, so that `out[d]`
    /// holds coordinate `d` of each. Spare lanes repeat the last row. `out` has `8 * stride` slots.
    #[inline(always)]
    pub fn transpose_into<S: Simd>(&self, simd: S, first: usize, count: usize, out: &mut [Slot]) {
        self.transpose_shifted(simd, (first, count), None, out);
    }

    /// The same with (x − shift)·scale in place of x, if those are given. The shift is one row.
    #[inline(always)]
    pub fn transpose_shifted<S: Simd>(
        &self,
        simd: S,
        (first, count): (usize, usize),
        shift: Option<(&Self, f64)>,
        out: &mut [Slot],
    ) {
        let out = &mut out.as_chunks_mut::<4>().0[..self.dim.div_ceil(4)];
        let mut rest: &[[f64; 4]] = bytemuck::cast_slice(&self.slots[first * self.stride..]);
        let mut rows = [rest; LANES];
        for (k, row) in rows.iter_mut().enumerate() {
            *row = &rest[..out.len()];
            rest = &rest[if k + 1 < count { 2 * self.stride } else { 0 }..];
        }
        let shift = shift.map(|(shift, scale)| {
            let fours: &[[f64; 4]] = bytemuck::cast_slice(&shift.slots[..]);
            (&fours[..out.len()], scale)
        });
        for (at, out) in out.iter_mut().enumerate() {
            let (low, high) = (
                four_columns(simd, &rows[..4], at),
                four_columns(simd, &rows[4..], at),
            );
            if let Some((shift, scale)) = shift {
                for k in 0..4 {
                    out[k].store((low[k].combine(high[k]) - shift[at][k]) * scale);
                }
            } else {
                for k in 0..4 {
                    out[k].store(low[k].combine(high[k]));
                }
            }
        }
    }

    /// Every row's slots, end to end.
    #[inline(always)]
    pub fn all_slots(&self) -> &[Slot] {
        &self.slots[..self.len * self.stride]
    }

    #[inline(always)]
    pub fn all_slots_mut(&mut self) -> &mut [Slot] {
        &mut self.slots[..self.len * self.stride]
    }
}

/// Four neighbouring columns of four rows.
#[inline(always)]
fn four_columns<S: Simd>(simd: S, rows: &[&[[f64; 4]]], at: usize) -> [f64x4<S>; 4] {
    let top = f64x4::load_array_ref(simd, &rows[0][at]).deinterleave(rows[1][at]);
    let bottom = f64x4::load_array_ref(simd, &rows[2][at]).deinterleave(rows[3][at]);
    let (even, odd) = (top.0.deinterleave(bottom.0), top.1.deinterleave(bottom.1));
    [even.0, odd.0, even.1, odd.1]
}
