//! Feeds batches to a function, eight candidates at a time.

use std::sync::Arc;

use crate::engine::{Bounds, Function, Minimum, Problem, Space};
use crate::math::simd::*;
use crate::math::{Points, Random, Stream};

/// A formula over eight candidates, one per lane. No lane's value may depend on another's.
pub(super) trait Kernel: Send + Sync {
    fn values<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S>;

    /// A shift and a scale, if [`values`](Self::values) is to be given (x − shift)·scale. That costs
    /// least while rows are turned into lanes.
    fn shift(&self) -> Option<(&[f64], f64)> {
        None
    }
}

/// What a kernel may use besides its argument.
pub(super) struct Workspace {
    /// Room for transformed copies of the argument. `y` holds two.
    pub y: Vec<Slot>,
    pub z: Vec<Slot>,
    pub spare: Vec<Slot>,
    /// The run's noise, unless it is turned off.
    noise: Option<Random>,
    /// The size of one normal draw that is kept for the whole run; zero with the noise off.
    pub first_draw: f64,
    /// How many lanes hold real candidates. Only they may draw noise.
    live: usize,
}

impl Workspace {
    pub fn new(dim: usize, noise: Option<u64>) -> Self {
        let mut noise = noise.map(|seed| Random::new(seed, Stream::Noise));
        Self {
            y: vec![Slot::default(); 2 * dim],
            z: vec![Slot::default(); dim],
            spare: vec![Slot::default(); dim],
            first_draw: noise.as_mut().map_or(0.0, |noise| noise.normal().abs()),
            noise,
            live: 0,
        }
    }

    /// 1 + strength·|N|, with a fresh normal draw N for each candidate.
    #[inline(always)]
    pub fn noise_factor<S: Simd>(&mut self, simd: S, strength: f64) -> Lanes<S> {
        let mut draws = Slot::default();
        if let Some(noise) = &mut self.noise {
            draws.0[..self.live].fill_with(|| noise.normal());
        }
        1.0 + strength * draws.load(simd).abs()
    }
}

/// The problem of minimising `kernel` within `bounds`.
pub(super) fn problem(
    kernel: impl Kernel + 'static,
    bounds: &Bounds,
    (minimum, minimisers): (Minimum, Vec<Vec<f64>>),
) -> Problem {
    let (kernel, dim) = (Arc::new(kernel), bounds.dim());
    let mut problem = Problem::of(Space::of_box(bounds), move |noise| {
        Box::new(Vectorised {
            kernel: Arc::clone(&kernel),
            shift: (kernel.shift()).map(|(shift, scale)| (Points::from_flat(dim, shift), scale)),
            x: vec![Slot::default(); dim.next_multiple_of(LANES)],
            work: Workspace::new(dim, noise),
        })
    });
    (problem.minimum, problem.minimisers) = (minimum, minimisers);
    problem
}

struct Vectorised<K> {
    kernel: Arc<K>,
    shift: Option<(Points, f64)>,
    x: Vec<Slot>,
    work: Workspace,
}

impl<K: Kernel> Function for Vectorised<K> {
    fn evaluate(
        &mut self,
        (points, first): (&Points, usize),
        _: bool,
        values: &mut [f64],
        _: &mut [[f64; 2]],
    ) {
        let (kernel, x, work) = (&*self.kernel, &mut self.x, &mut self.work);
        let shift = self.shift.as_ref().map(|(shift, scale)| (shift, *scale));
        dispatch!(level(), simd => {
            for (block, values) in values.chunks_mut(LANES).enumerate() {
                work.live = values.len();
                points.transpose_shifted(simd, (first + block * LANES, work.live), shift, x);
                let lanes = kernel.values(Vector::of(simd, &x[..points.dim()], work.live), work);
                match values.first_chunk_mut() {
                    Some(all) => lanes.store_array(all),
                    // Spare lanes are overwritten. A loop of unknown length would be mispredicted.
                    None => (0..LANES).rev().for_each(|k| values[k.min(values.len() - 1)] = lanes.as_slice()[k]),
                }
            }
        });
    }
}
