//! The one kind of problem, whether it comes from a suite, a formula or a closure.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::{Bounds, Fitness, Minimum, Space};
use crate::math::Points;

/// The most rows that a [`Function`] is handed at once.
pub const CHUNK: usize = 64;

/// An objective and its constraints, with the memory and the noise of one run.
pub trait Function: Send {
    /// Sets the `values` of as many rows, from row `first` on. Each row also has an equal share of
    /// `constraints`, for the excess and the size of the terms of each. NaN is undefined.
    fn evaluate(
        &mut self,
        rows: (&Points, usize),
        is_relaxed: bool,
        values: &mut [f64],
        constraints: &mut [[f64; 2]],
    );
}

/// Makes a run's function. It is given the seed of any noise, or `None` to turn that off.
type Factory = dyn Fn(Option<u64>) -> Box<dyn Function> + Send + Sync;

/// Writes the gradients at the variables' values.
pub(super) type Derivatives = dyn Fn(&[f64], &mut [Vec<f64>]) + Send + Sync;

/// Something to minimise: variables, an objective, and any constraints.
#[derive(Clone)]
pub struct Problem {
    pub(crate) space: Arc<Space>,
    pub(crate) function: Arc<Factory>,
    pub(crate) derivatives: Option<Arc<Derivatives>>,
    pub(crate) minimum: Minimum,
    /// Points that are known to reach the minimum.
    pub(crate) minimisers: Vec<Vec<f64>>,
    /// What it was made from, for views that can show more of that.
    pub(crate) source: Option<Arc<dyn Any + Send + Sync>>,
}

impl Problem {
    /// One whose minimum is unknown.
    pub(crate) fn of(
        space: Arc<Space>,
        function: impl Fn(Option<u64>) -> Box<dyn Function> + Send + Sync + 'static,
    ) -> Self {
        Self {
            space,
            function: Arc::new(function),
            derivatives: None,
            minimum: Minimum::UNKNOWN,
            minimisers: Vec::new(),
            source: None,
        }
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        self.domain().dim()
    }

    /// The lowest value that the function takes; NaN if that is not known.
    pub fn minimum(&self) -> f64 {
        self.minimum.value
    }

    /// Each coordinate's lower and upper limit. For CEC2005's F7 and F25, which have none, these are
    /// the ranges that a search starts in.
    pub fn bounds(&self) -> Vec<(f64, f64)> {
        self.domain().pairs()
    }

    /// The variables' values at a point. They are its coordinates, unless some are integers, choices
    /// or on a log scale.
    pub fn variables(&self, point: &[f64]) -> Vec<f64> {
        self.space.values(point)
    }

    pub(crate) fn domain(&self) -> &Bounds {
        &self.space.bounds
    }

    pub(crate) fn error(&self, fitness: Fitness) -> f64 {
        self.minimum.error_of(fitness)
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Problem");
        fields
            .field("dim", &self.dim())
            .field("minimum", &self.minimum.value)
            .finish_non_exhaustive()
    }
}
