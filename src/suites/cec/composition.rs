//! Several landscapes blended into one, each ruling near its own centre.

use super::term::Term;
use crate::math::simd::*;
use crate::math::vector::{exp_inlined, powi};
use crate::suites::evaluator::Workspace;

const MOST_COMPONENTS: usize = 10;

pub struct Component {
    pub term: Term,
    /// How far from its centre the component reaches.
    pub sigma: f64,
    /// What its value is multiplied by.
    pub height: f64,
    /// What is then added.
    pub bias: f64,
    /// The strength of its own noise. Only the last component of CEC2005 F24 and F25 has any.
    pub noise: f64,
}

/// How a weight falls with the squared distance d, given the bell b = exp(−d / 2Dσ²).
#[derive(Clone, Copy, PartialEq)]
pub enum Blend {
    /// CEC2005: b, with all but the largest, m, multiplied by 1 − m¹⁰.
    Damped,
    /// From CEC2014 on: b / √d, or 10⁹⁹ on the centre.
    InverseDistance,
}

impl Blend {
    /// Before any damping.
    #[inline(always)]
    fn weight<S: Simd>(self, d: Lanes<S>, bell: Lanes<S>) -> Lanes<S> {
        match self {
            Self::Damped => bell,
            Self::InverseDistance => d
                .simd_eq(0.0)
                .select(Lanes::splat(d.simd, 1e99), bell / d.sqrt()),
        }
    }
}

/// Σ wⱼ (heightⱼ·termⱼ + biasⱼ) / Σ wⱼ
pub struct Composition {
    pub components: Vec<Component>,
    pub blend: Blend,
}

impl Composition {
    #[inline(never)]
    #[simd]
    pub fn value<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S> {
        let mut weights = [x.splat(0.0); MOST_COMPONENTS];
        let weights = &mut weights[..self.components.len()];
        self.weigh(x, weights);
        let mut sum = x.splat(0.0);
        for (component, &weight) in self.components.iter().zip(&*weights) {
            // Drawn before any skip, or the noise would depend on the other lanes.
            let mut height = x.splat(component.height);
            if component.noise > 0.0 {
                let divisor = 1.0 + component.noise * work.first_draw;
                height *= work.noise_factor(x.simd, component.noise) / divisor;
            }
            let absent = weight.simd_eq(0.0);
            if !absent.all_true() {
                let value = height * component.term.value(x, work) + component.bias;
                sum += absent.select(weight, weight * value);
            }
        }
        sum
    }

    /// Weights that add up to 1. They are equal where every bell has underflowed.
    #[inline(always)]
    fn weigh<S: Simd>(&self, x: Vector<S>, weights: &mut [Lanes<S>]) {
        for (weight, component) in weights.iter_mut().zip(&self.components) {
            let mut d = x.splat(0.0);
            for (t, &centre) in x.iter().zip(&component.term.shift) {
                d += (t - centre) * (t - centre);
            }
            *weight = d;
        }
        // A loop of their own lets the exponentials overlap.
        let reach_of = |j: usize| {
            let sigma = self.components[j].sigma;
            -2.0 * x.len() as f64 * sigma * sigma
        };
        each_term!(x, j in 0..weights.len(), [d = weights[j], reach = x.splat(reach_of(j))],
            weight = self.blend.weight(d, exp_inlined(d / reach)), weights[j] = weight);
        if self.blend == Blend::Damped {
            damp(weights);
        }
        let mut total = x.splat(0.0);
        for &weight in weights.iter() {
            total += weight;
        }
        let even = x.splat(1.0 / weights.len() as f64);
        for weight in weights {
            *weight = total.simd_eq(0.0).select(even, *weight / total);
        }
    }
}

#[inline(always)]
fn damp<S: Simd>(weights: &mut [Lanes<S>]) {
    let mut largest = weights[0];
    for &weight in weights.iter() {
        largest = weight.simd_gt(largest).select(weight, largest);
    }
    let damping = 1.0 - powi(largest, 10);
    for weight in weights {
        *weight = weight.simd_eq(largest).select(*weight, *weight * damping);
    }
}
