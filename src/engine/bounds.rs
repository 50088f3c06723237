//! The box that a search lives in.

use crate::math::{Points, Slot};

/// A lower and an upper limit for each coordinate.
#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    corners: Points,
    enforced: bool,
}

impl Bounds {
    /// The same limits in every coordinate.
    pub fn cube(dim: usize, lower: f64, upper: f64) -> Self {
        let mut corners = Points::new(2, dim);
        corners.row_mut(0).fill(lower);
        corners.row_mut(1).fill(upper);
        let enforced = true;
        Self { corners, enforced }
    }

    /// Makes the box only the place where a search starts: points may leave it.
    pub fn start_only(self) -> Self {
        let enforced = false;
        Self { enforced, ..self }
    }

    pub fn is_enforced(&self) -> bool {
        self.enforced
    }

    pub fn dim(&self) -> usize {
        self.corners.dim()
    }

    pub fn lower(&self) -> &[f64] {
        self.corners.row(0)
    }

    pub fn upper(&self) -> &[f64] {
        self.corners.row(1)
    }

    /// The lower and upper limits, padded as a row of [`Points`] is.
    #[inline(always)]
    pub fn slots(&self) -> (&[Slot], &[Slot]) {
        (self.corners.slots(0), self.corners.slots(1))
    }
}
