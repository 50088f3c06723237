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

/// The lower four lanes twice. The compiler then drops the work that led only to the upper four.
#[inline(always)]
pub fn lower_half<S: Simd>(lanes: Lanes<S>) -> Lanes<S> {
    let (low, _) = lanes.split();
    low.combine(low)
}

/// The argument of a benchmark function: entry `i` holds coordinate `i` of eight candidates.
#[derive(Clone, Copy)]
pub struct Vector<'a, S: Simd> {
    pub simd: S,
    pub slots: &'a [Slot],
    /// How many lanes hold candidates of their own.
    count: usize,
}

impl<'a, S: Simd> Vector<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, slots: &'a [Slot]) -> Self {
        Self::of(simd, slots, LANES)
    }

    /// Of `count` candidates, the last of which also fills the spare lanes.
    #[inline(always)]
    pub fn of(simd: S, slots: &'a [Slot], count: usize) -> Self {
        Self { simd, slots, count }
    }

    /// Other entries of the same candidates.
    #[inline(always)]
    pub fn with(self, slots: &[Slot]) -> Vector<'_, S> {
        Vector::of(self.simd, slots, self.count)
    }

    /// Whether every lane holds the same candidate, so that costly work need be done only once.
    /// Watch's small module goes without the code for that.
    #[inline(always)]
    pub fn is_single(self) -> bool {
        !crate::IS_SMALL_MODULE && self.count == 1
    }

    /// Whether the candidates fit in the lower four lanes, so that [`lower_half`] may be used.
    #[inline(always)]
    pub fn is_half_full(self) -> bool {
        !crate::IS_SMALL_MODULE && self.count <= LANES / 2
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
        self.with(&self.slots[first..])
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

/// A loop over the costly terms of a formula of the [`Vector`] `z`:
///
/// `each_term!(z, i in 0..z.len(), [t = z.at(i)], term = sin(t), sum += term)`
///
/// For a single candidate, the lanes take the arguments of eight terms in turn. The terms are still
/// used in their order, so the bits are the same.
macro_rules! each_term {
    ($z:ident, $i:ident in 0..$count:expr, [$($name:ident = $argument:expr),+], $term:ident = $formula:expr, $use:expr) => {
        if $z.is_single() {
            const RUN: usize = 4 * LANES;
            $(let mut $name = [Slot([1.0; LANES]); RUN / LANES];)+
            let mut terms = [Slot::default(); RUN / LANES];
            for first in (0..$count).step_by(RUN) {
                let len = RUN.min($count - first);
                for (k, $i) in (0..len).zip(first..) {
                    $($name[k / LANES].0[k % LANES] = $argument[0];)+
                }
                for s in 0..len.div_ceil(LANES) {
                    $(let $name = $name[s].load($z.simd);)+
                    terms[s].store($formula);
                }
                #[allow(unused_variables)]
                for (k, $i) in (0..len).zip(first..) {
                    let $term = $z.splat(terms[k / LANES].0[k % LANES]);
                    $use;
                }
            }
        } else if $z.is_half_full() {
            #[allow(clippy::needless_range_loop)]
            for $i in 0..$count {
                $(let $name = $argument;)+
                let $term = lower_half($formula);
                $use;
            }
        } else {
            #[allow(clippy::needless_range_loop)]
            for $i in 0..$count {
                $(let $name = $argument;)+
                let $term = $formula;
                $use;
            }
        }
    };
}
pub(crate) use each_term;
