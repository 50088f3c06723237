//! What becomes of a coordinate that leaves the box.

use crate::engine::Bounds;
use crate::math::simd::*;
use crate::math::{Points, Random};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repair {
    /// Moves it to the bound that it crossed.
    Clip,
    /// Draws it again, uniformly in its range.
    Redraw,
    /// Puts it halfway between that bound and its parent's coordinate.
    Midpoint,
}

impl Repair {
    /// Brings every row of `points` into the box. Row `k` was made from `parent_of(k)` of `parents`.
    pub fn apply(
        self,
        points: &mut Points,
        (parents, parent_of): (&Points, impl Fn(usize) -> usize),
        bounds: &Bounds,
        random: &mut Random,
    ) {
        if !bounds.is_enforced() {
            return;
        }
        let (lowers, uppers) = bounds.slots();
        dispatch!(level(), simd => {
            for k in 0..points.len() {
                let parent = if self == Self::Midpoint { parents.slots(parent_of(k)) } else { lowers };
                // Eight slots have one word of strays.
                for (run, slots) in points.slots_mut(k).chunks_mut(8).enumerate() {
                    let mut strays = 0;
                    for (s, slot) in (8 * run..).zip(&mut *slots) {
                        let (x, mut own) = (slot.load(simd), 0);
                        slot.store(self.apply_to_lanes(x, &parent[s], [&lowers[s], &uppers[s]], &mut own));
                        strays |= u64::from(own) << (s % 8 * 8);
                    }
                    for at in set_bits(strays) {
                        let (s, lane) = (8 * run + at / LANES, at % LANES);
                        slots[at / LANES].0[lane] = random.between(lowers[s].0[lane], uppers[s].0[lane]);
                    }
                }
            }
        });
    }

    /// Eight coordinates, brought into their ranges. Those that are to be drawn again only get a bit
    /// in `strays`.
    #[inline(always)]
    pub(super) fn apply_to_lanes<S: Simd>(
        self,
        x: Lanes<S>,
        parent: &Slot,
        [lower, upper]: [&Slot; 2],
        strays: &mut u8,
    ) -> Lanes<S> {
        let (low, high) = (lower.load(x.simd), upper.load(x.simd));
        if self == Self::Redraw {
            *strays = !((x.simd_ge(low) & x.simd_le(high)).to_bitmask() as u8);
            return x;
        }
        let clipped = within(x, low, high);
        match self {
            Self::Midpoint => x
                .simd_eq(clipped)
                .select(x, (clipped + parent.load(x.simd)) * 0.5),
            _ => clipped,
        }
    }

    /// Coordinate `j` of a point, brought into the box.
    #[inline(always)]
    pub fn apply_to_one(
        self,
        x: f64,
        parent: f64,
        (bounds, j): (&Bounds, usize),
        random: &mut Random,
    ) -> f64 {
        let (low, high) = (bounds.lower()[j], bounds.upper()[j]);
        if (low..=high).contains(&x) || !bounds.is_enforced() {
            return x;
        }
        let crossed = if x > high { high } else { low };
        match self {
            Self::Clip => crossed,
            Self::Midpoint => (crossed + parent) * 0.5,
            Self::Redraw => random.between(low, high),
        }
    }
}

/// The nearest point of the range. NaN counts as below it.
#[inline(always)]
pub(super) fn within<S: Simd>(x: Lanes<S>, low: Lanes<S>, high: Lanes<S>) -> Lanes<S> {
    let raised = x.simd_gt(low).select(x, low);
    raised.simd_lt(high).select(raised, high)
}

/// Draws again each coordinate that has a bit in `strays`, where each slot has a byte.
pub(super) fn redraw(points: &mut Points, strays: &[u64], bounds: &Bounds, random: &mut Random) {
    let (lowers, uppers) = bounds.slots();
    let [lowers, uppers]: [&[f64]; 2] = [lowers, uppers].map(bytemuck::cast_slice);
    let all: &mut [f64] = bytemuck::cast_slice_mut(points.all_slots_mut());
    random.locally(|random| {
        for (word, &strays) in strays.iter().enumerate() {
            for at in set_bits(strays).map(|bit| 64 * word + bit) {
                let j = (at as u32 % lowers.len() as u32) as usize;
                all[at] = random.between(lowers[j], uppers[j]);
            }
        }
    });
}

#[inline(always)]
fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = std::num::NonZero::new(word)?.trailing_zeros();
        word &= word - 1;
        Some(bit as usize)
    })
}
