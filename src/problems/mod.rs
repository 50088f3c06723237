//! Benchmark problems: their names, their boxes and their evaluation.

mod base;
mod cec;
mod classic;
mod evaluator;
mod functions;
mod rotation;
mod spec;
#[cfg(test)]
mod tests;
mod typed;

use std::sync::Arc;

pub use cec::supply;
pub use evaluator::Evaluator;
use evaluator::Function;
pub use spec::{Listing, ProblemSpec, listings};

use crate::engine::Bounds;
use crate::error::Result;

/// The most coordinates that a problem may have.
pub const MAX_DIM: usize = 1000;

/// A function to minimise, in a fixed dimension.
#[derive(Clone)]
pub struct Problem {
    function: Arc<dyn Function>,
    bounds: Bounds,
    minimum: f64,
    minimisers: Vec<Vec<f64>>,
}

impl Problem {
    /// The problem with this name, such as `rastrigin`, `rastrigin,shift=1,rotate=1` or
    /// `cec2014:9`, in `dim` dimensions.
    pub fn new(name: &str, dim: usize) -> Result<Self> {
        ProblemSpec::read(name)?.strict()?.build(dim)
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.bounds.dim()
    }

    /// The lowest value that the function takes; NaN for a typed formula that does not state it.
    pub fn minimum(&self) -> f64 {
        self.minimum
    }

    /// How far `value` lies above the minimum. Rounding never makes it negative. Where the
    /// minimum is unknown, the value itself stands in.
    pub(crate) fn error(&self, value: f64) -> f64 {
        if self.minimum.is_nan() {
            return value;
        }
        (value - self.minimum).max(0.0)
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// Points that reach the minimum: one or more, but none for a typed formula.
    pub(crate) fn minimisers(&self) -> &[Vec<f64>] {
        &self.minimisers
    }
}
