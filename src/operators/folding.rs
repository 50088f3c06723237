//! Maps the whole line onto a range. The middle stays as it is and each end is a parabola, so an
//! optimum on a bound is a smooth one.

use crate::engine::Bounds;
use crate::math::simd::*;
use crate::math::vector::patch;

/// For eight coordinates.
pub struct Folding<S: Simd> {
    low: Lanes<S>,
    high: Lanes<S>,
    /// Half the length of each parabola.
    margin: Lanes<S>,
}

impl<S: Simd> Folding<S> {
    #[inline(always)]
    pub fn new(low: Lanes<S>, high: Lanes<S>) -> Self {
        let margin = (high - low) / 20.0;
        Self { low, high, margin }
    }

    /// The folded coordinates, and which of them were mirrored.
    #[inline(always)]
    pub fn apply(&self, x: Lanes<S>) -> (Lanes<S>, Mask<S>) {
        let Self { low, high, margin } = *self;
        let stays = x.simd_ge(low + margin) & x.simd_le(high - margin);
        if stays.all_true() {
            return (x, !stays);
        }
        let span = high - low + 2.0 * margin;
        let (from_start, period) = (x - (low - margin), 2.0 * span);
        let near = from_start
            .simd_lt(0.0)
            .select(from_start + period, from_start);
        let is_far = !(from_start.abs().simd_lt(period) | stays);
        let along = patch(near, is_far, |k| from_start[k].rem_euclid(period[k]));
        let is_mirrored = along.simd_gt(span);
        let along = is_mirrored.select(period - along, along);

        let (is_low, is_high) = (
            along.simd_lt(2.0 * margin),
            along.simd_gt(span - 2.0 * margin),
        );
        let distance = is_low.select(along, span - along);
        let parabola = distance * (distance / (4.0 * margin));
        let folded = is_low.select(
            low + parabola,
            is_high.select(high - parabola, low - margin + along),
        );
        let folded = (folded.simd_ge(low) & folded.simd_le(high)).select(folded, low);
        (stays.select(x, folded), is_mirrored & !stays)
    }
}

/// The same for coordinate `j` alone.
pub fn fold(x: f64, bounds: &Bounds, j: usize) -> (f64, bool) {
    if !bounds.is_enforced() {
        return (x, false);
    }
    let (low, high) = (bounds.lower()[j], bounds.upper()[j]);
    dispatch!(Level::baseline(), simd => {
        let folding = Folding::new(Lanes::splat(simd, low), Lanes::splat(simd, high));
        let (folded, is_mirrored) = folding.apply(Lanes::splat(simd, x));
        (folded[0], is_mirrored.any_true())
    })
}

/// The nearest place that [`fold`] maps to `x`.
pub fn unfold(x: f64, bounds: &Bounds, j: usize) -> f64 {
    let (low, high) = (bounds.lower()[j], bounds.upper()[j]);
    let margin = (high - low) / 20.0;
    let root = |distance: f64| 2.0 * (margin * distance.max(0.0)).sqrt();
    match x {
        _ if !bounds.is_enforced() => x,
        _ if x < low + margin => low - margin + root(x - low),
        _ if x > high - margin => high + margin - root(high - x),
        _ => x,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_is_straight_inside_and_a_mirrored_parabola_at_the_ends() {
        let bounds = Bounds::cube(1, 0.0, 20.0);
        let straight = [
            (7.0, 7.0),
            (1.0, 1.0),
            (0.0, 0.25),
            (-1.0, 0.0),
            (20.0, 19.75),
            (21.0, 20.0),
            (51.0, 7.0),
        ];
        for (x, folded) in straight {
            assert_eq!(fold(x, &bounds, 0), (folded, false), "{x}");
            assert!(x > 21.0 || unfold(folded, &bounds, 0) == x, "{x}");
        }
        for (x, folded) in [(-2.0, 0.25), (-9.0, 7.0), (22.0, 19.75), (35.0, 7.0)] {
            assert_eq!(fold(x, &bounds, 0), (folded, true), "{x}");
        }
        assert_eq!(fold(3.0, &Bounds::cube(1, 2.0, 2.0), 0).0, 2.0);
        assert_eq!(fold(-9.0, &bounds.start_only(), 0).0, -9.0);
    }
}
