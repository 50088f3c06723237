//! The box that a search lives in.

use crate::math::{Points, Slot};

/// The most coordinates that a problem may have.
pub const MAX_DIM: usize = 1000;

/// The largest limit that a user may give, such that squares of widths stay finite.
pub const LARGEST_BOUND: f64 = 1e150;

/// A lower and an upper limit for each coordinate.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    corners: Points,
    enforced: bool,
}

impl Bounds {
    /// A lower and an upper limit for each coordinate.
    pub(crate) fn new(pairs: &[(f64, f64)]) -> Self {
        let mut corners = Points::new(2, pairs.len());
        for (j, &(lower, upper)) in pairs.iter().enumerate() {
            (corners.row_mut(0)[j], corners.row_mut(1)[j]) = (lower, upper);
        }
        let enforced = true;
        Self { corners, enforced }
    }

    /// The same limits in every coordinate.
    pub(crate) fn cube(dim: usize, lower: f64, upper: f64) -> Self {
        Self::new(&vec![(lower, upper); dim])
    }

    pub(crate) fn pairs(&self) -> Vec<(f64, f64)> {
        let lower = self.lower().iter().copied();
        lower.zip(self.upper().iter().copied()).collect()
    }

    /// Makes the box only the place where a search starts: points may leave it.
    pub(crate) fn start_only(self) -> Self {
        let enforced = false;
        Self { enforced, ..self }
    }

    #[inline]
    pub(crate) fn is_enforced(&self) -> bool {
        self.enforced
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.corners.dim()
    }

    /// Each coordinate's lower limit.
    #[inline]
    pub fn lower(&self) -> &[f64] {
        self.corners.row(0)
    }

    /// Each coordinate's upper limit.
    #[inline]
    pub fn upper(&self) -> &[f64] {
        self.corners.row(1)
    }

    #[inline]
    pub(crate) fn width(&self, j: usize) -> f64 {
        self.upper()[j] - self.lower()[j]
    }

    /// Moves a point to the nearest one that is allowed. NaN counts as below the box.
    pub(crate) fn clip(&self, point: &mut [f64]) {
        for (j, x) in point.iter_mut().enumerate() {
            if self.enforced || x.is_nan() {
                *x = x.max(self.lower()[j]).min(self.upper()[j]);
            }
        }
    }

    /// The lower and upper limits, padded as a row of [`Points`] is.
    #[inline(always)]
    pub(crate) fn slots(&self) -> (&[Slot], &[Slot]) {
        (self.corners.slots(0), self.corners.slots(1))
    }
}
