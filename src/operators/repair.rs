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
    pub fn mend(
        self,
        points: &mut Points,
        (parents, parent_of): (&Points, impl Fn(usize) -> usize),
        bounds: &Bounds,
        random: &mut Random,
    ) {
        dispatch!(level(), simd => {
            for k in 0..points.len() {
                let parent = parents.slots(parent_of(k));
                self.mend_row(simd, points.slots_mut(k), parent, bounds, random);
            }
        });
    }

    /// Coordinate `j` of a point, brought into the box.
    #[inline(always)]
    pub fn mend_one(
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

    #[inline(always)]
    pub(super) fn mend_row<S: Simd>(
        self,
        simd: S,
        row: &mut [Slot],
        parent: &[Slot],
        bounds: &Bounds,
        random: &mut Random,
    ) {
        if !bounds.is_enforced() {
            return;
        }
        let (lowers, uppers) = bounds.slots();
        for (((slot, parent), lower), upper) in row.iter_mut().zip(parent).zip(lowers).zip(uppers) {
            let (x, low, high) = (slot.load(simd), lower.load(simd), upper.load(simd));
            // Written so that NaN counts as outside.
            let inside = x.simd_ge(low) & x.simd_le(high);
            let crossed = x.simd_gt(high).select(high, low);
            match self {
                Self::Clip => slot.store(inside.select(x, crossed)),
                Self::Midpoint => {
                    slot.store(inside.select(x, (crossed + parent.load(simd)) * 0.5));
                }
                Self::Redraw => {
                    let mut strays = (!inside).to_bitmask();
                    while strays != 0 {
                        let j = strays.trailing_zeros() as usize;
                        slot.0[j] = random.between(lower.0[j], upper.0[j]);
                        strays &= strays - 1;
                    }
                }
            }
        }
    }
}
