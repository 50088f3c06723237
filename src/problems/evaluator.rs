//! Feeds batches to a function, eight candidates at a time.

use std::ops::Range;
use std::sync::Arc;

use super::Problem;
use crate::math::simd::*;
use crate::math::{Points, Random, Stream};

/// A formula over eight candidates, one per lane. No lane's value may depend on another's.
pub(super) trait Kernel: Send + Sync {
    fn values<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S>;
}

/// What a kernel may use besides its argument.
pub(super) struct Workspace {
    /// Room for a transformed copy of the argument.
    pub z: Vec<Slot>,
    /// The run's noise, unless it is turned off.
    pub noise: Option<Random>,
    /// How many lanes hold real candidates. Only they may draw noise.
    pub live: usize,
}

/// A [`Kernel`] with the choice of instruction set hidden inside it.
pub(super) trait Function: Send + Sync {
    fn evaluate(&self, points: &Points, first: usize, values: &mut [f64], memory: &mut Memory);
}

pub(super) struct Memory {
    x: Vec<Slot>,
    work: Workspace,
}

impl<K: Kernel> Function for K {
    fn evaluate(&self, points: &Points, first: usize, values: &mut [f64], memory: &mut Memory) {
        let Memory { x, work } = memory;
        dispatch!(level(), simd => {
            for (block, values) in values.chunks_mut(LANES).enumerate() {
                work.live = values.len();
                points.transpose_into(simd, first + block * LANES, work.live, x);
                let lanes = self.values(Vector::new(simd, &x[..points.dim()]), work);
                values.copy_from_slice(&lanes.as_slice()[..work.live]);
            }
        });
    }
}

/// A problem together with the memory and the noise that evaluating it needs.
pub struct Evaluator {
    function: Arc<dyn Function>,
    memory: Memory,
}

impl Evaluator {
    /// `noise` seeds the noise of the problems that have any; `None` turns it off.
    pub fn new(problem: &Problem, noise: Option<u64>) -> Self {
        let room = || vec![Slot::default(); problem.dim().next_multiple_of(LANES)];
        let work = Workspace {
            z: room(),
            noise: noise.map(|seed| Random::new(seed, Stream::Noise)),
            live: 0,
        };
        Self {
            function: Arc::clone(&problem.function),
            memory: Memory { x: room(), work },
        }
    }

    /// Sets `values[i]` for each `i` in `rows`. How a batch is cut up never changes a value.
    pub fn evaluate(&mut self, points: &Points, rows: Range<usize>, values: &mut [f64]) {
        self.function
            .evaluate(points, rows.start, &mut values[rows], &mut self.memory);
    }
}
