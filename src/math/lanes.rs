//! Eight numbers side by side. The count is the same on every target, so results are too.

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f64x8};

/// How many numbers move together: one AVX-512 register, two of AVX2, four of simd128.
pub const LANES: usize = 8;

/// Eight numbers in registers.
pub type Lanes<S> = f64x8<S>;

/// Eight numbers in memory, filling one cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Slot(pub [f64; LANES]);

impl Slot {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Lanes<S> {
        Lanes::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, lanes: Lanes<S>) {
        lanes.store_array(&mut self.0);
    }
}

/// The widest instruction set that this processor has.
#[inline]
pub fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = super::levels::FORCED.get() {
        return level;
    }
    Level::new()
}

/// Adds the eight lanes in one fixed order.
#[inline(always)]
pub fn sum_lanes<S: Simd>(lanes: Lanes<S>) -> f64 {
    let (low, high) = lanes.split();
    let (low, high) = (low + high).split();
    let pair = low + high;
    pair[0] + pair[1]
}

/// The argument of a benchmark function: entry `i` holds coordinate `i` of eight candidates.
#[derive(Clone, Copy)]
pub struct Vector<'a, S: Simd> {
    pub simd: S,
    pub slots: &'a [Slot],
}

impl<'a, S: Simd> Vector<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, slots: &'a [Slot]) -> Self {
        Self { simd, slots }
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = Lanes<S>> {
        self.slots.iter().map(move |slot| slot.load(self.simd))
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn at(self, i: usize) -> Lanes<S> {
        self.slots[i].load(self.simd)
    }

    /// The entries from `first` on.
    #[inline(always)]
    pub fn skip(self, first: usize) -> Self {
        Self::new(self.simd, &self.slots[first..])
    }

    #[inline(always)]
    pub fn splat(self, value: f64) -> Lanes<S> {
        Lanes::splat(self.simd, value)
    }
}

impl<S: Simd> ExtractToken for Vector<'_, S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.simd
    }
}
