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
        let (lowers, uppers) = (&lowers[..row.len()], &uppers[..row.len()]);
        if self == Self::Redraw {
            return redraw_strays(simd, row, (lowers, uppers), random);
        }
        for (s, slot) in row.iter_mut().enumerate() {
            let (x, low, high) = (slot.load(simd), lowers[s].load(simd), uppers[s].load(simd));
            // Written so that NaN counts as below.
            let raised = x.simd_gt(low).select(x, low);
            let clipped = raised.simd_lt(high).select(raised, high);
            slot.store(match self {
                Self::Clip => clipped,
                _ => x
                    .simd_eq(clipped)
                    .select(x, (clipped + parent[s].load(simd)) * 0.5),
            });
        }
    }
}

/// Finds the strays of 64 coordinates before visiting any, as that loop's end cannot be predicted.
#[inline(always)]
fn redraw_strays<S: Simd>(
    simd: S,
    row: &mut [Slot],
    (lowers, uppers): (&[Slot], &[Slot]),
    random: &mut Random,
) {
    let mut strays = 0;
    for s in 0..row.len() {
        let x = row[s].load(simd);
        let inside = x.simd_ge(lowers[s].load(simd)) & x.simd_le(uppers[s].load(simd));
        strays |= (inside.to_bitmask() ^ 0xff) << (s % 8 * LANES);
        if s % 8 < 7 && s + 1 < row.len() {
            continue;
        }
        while strays != 0 {
            let bit = strays.trailing_zeros() as usize;
            let (s, j) = (s / 8 * 8 + bit / LANES, bit % LANES);
            row[s].0[j] = random.between(lowers[s].0[j], uppers[s].0[j]);
            strays &= strays - 1;
        }
    }
}
