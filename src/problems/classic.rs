//! The classic test functions.

use std::sync::Arc;

use super::evaluator::{Kernel, Workspace};
use super::{Problem, functions};
use crate::engine::Bounds;
use crate::math::simd::*;

struct Sphere;

impl Kernel for Sphere {
    #[inline(always)]
    fn values<S: Simd>(&self, x: Vector<S>, _: &mut Workspace) -> Lanes<S> {
        functions::sphere(x)
    }
}

pub fn build(dim: usize) -> Problem {
    Problem {
        function: Arc::new(Sphere),
        bounds: Bounds::cube(dim, -100.0, 100.0),
        minimum: 0.0,
        minimisers: vec![vec![0.0; dim]],
    }
}
