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
                for (slots, s) in points.slots_mut(k).chunks_mut(8).zip((0..).step_by(8)) {
                    let (mut strays, limits) = ([0; 8], [&lowers[s..], &uppers[s..]]);
                    if self.apply_to_row(simd, slots, &parent[s..], limits, &mut strays) {
                        for at in set_bits(u64::from_le_bytes(strays)) {
                            let [low, high] = limits.map(|limits| limits[at / LANES].0[at % LANES]);
                            slots[at / LANES].0[at % LANES] = random.between(low, high);
                        }
                    }
                }
            }
        });
    }

    /// Brings a row into the box. Coordinates that are to be drawn again only get a bit in their
    /// slot's byte of `strays`; it returns whether there are any.
    #[inline(always)]
    pub(super) fn apply_to_row<S: Simd>(
        self,
        simd: S,
        row: &mut [Slot],
        parent: &[Slot],
        [lowers, uppers]: [&[Slot]; 2],
        strays: &mut [u8],
    ) -> bool {
        let slots = row.iter_mut().zip(lowers.iter().zip(uppers));
        let mut any = 0;
        match self {
            Self::Clip => {
                for (slot, (low, high)) in slots {
                    slot.store(within(slot.load(simd), low.load(simd), high.load(simd)));
                }
            }
            Self::Midpoint => {
                for ((slot, (low, high)), parent) in slots.zip(parent) {
                    let x = slot.load(simd);
                    let clipped = within(x, low.load(simd), high.load(simd));
                    slot.store(
                        x.simd_eq(clipped)
                            .select(x, (clipped + parent.load(simd)) * 0.5),
                    );
                }
            }
            Self::Redraw => {
                for ((slot, (low, high)), strays) in slots.zip(strays) {
                    let x = slot.load(simd);
                    let inside = x.simd_ge(low.load(simd)) & x.simd_le(high.load(simd));
                    *strays = !(inside.to_bitmask() as u8);
                    any |= *strays;
                }
            }
        }
        any != 0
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
                let j = match lowers.len() {
                    len if len.is_power_of_two() => at & (len - 1),
                    len => (at as u32 % len as u32) as usize,
                };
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
