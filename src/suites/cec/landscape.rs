//! A whole CEC function, ready to evaluate.

use super::composition::Composition;
use super::data::Placement;
use super::term::{Term, snap};
use crate::math::simd::*;
use crate::math::vector::{cos, sin};
use crate::suites::evaluator::{Kernel, Workspace};
use crate::suites::functions::sphere;
use crate::suites::matrix::Matrix;

pub enum Shape {
    Term(Term),
    Composition(Composition),
    /// CEC2005 F23: the composition after [`snap`] about its first centre.
    Snapped(Composition),
    /// CEC2005 F12.
    Trigonometric(Trigonometric),
}

/// shape(x)·(1 + noise·|N|) + bias
pub struct Landscape {
    pub shape: Shape,
    pub noise: f64,
    pub bias: f64,
}

impl Kernel for Landscape {
    #[inline(always)]
    fn values<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S> {
        let mut value = match &self.shape {
            Shape::Term(term) => term.value_of(x, true, work),
            Shape::Composition(composition) => composition.value(x, work),
            Shape::Snapped(composition) => snapped(x, composition, work),
            Shape::Trigonometric(system) => system.value(x, work),
        };
        if self.noise > 0.0 {
            value *= work.noise_factor(x.simd, self.noise);
        }
        value + self.bias
    }

    fn shift(&self) -> Option<(&[f64], f64)> {
        match &self.shape {
            Shape::Term(term) => term.before_matrix(),
            _ => None,
        }
    }
}

#[simd]
fn snapped<S: Simd>(x: Vector<S>, composition: &Composition, work: &mut Workspace) -> Lanes<S> {
    let mut room = std::mem::take(&mut work.spare);
    let centre = &composition.components[0].term.shift;
    for ((slot, t), &centre) in room.iter_mut().zip(x.iter()).zip(centre) {
        slot.store(snap(t, centre));
    }
    let value = composition.value(x.with(&room[..x.len()]), work);
    work.spare = room;
    value
}

/// Schwefel's problem 2.13: |a (sin x − sin α) + b (cos x − cos α)|²
pub struct Trigonometric {
    /// a and b side by side.
    matrix: Matrix,
    /// sin α and cos α.
    targets: Vec<[f64; 2]>,
}

impl Trigonometric {
    pub fn new(a: &Placement, b: &Placement) -> Self {
        let joined = a
            .rows
            .iter()
            .zip(&b.rows)
            .map(|(a, b)| [&a[..], b].concat());
        // The same sine as in evaluation, so that α gives exactly zero.
        let target = |&alpha: &f64| {
            dispatch!(level(), simd => {
                let alpha = Lanes::splat(simd, alpha);
                [sin(alpha)[0], cos(alpha)[0]]
            })
        };
        Self {
            matrix: Matrix::new(&joined.collect::<Vec<_>>()),
            targets: a.shift.iter().map(target).collect(),
        }
    }

    #[simd]
    fn value<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S> {
        for (i, (t, &[sine, cosine])) in x.iter().zip(&self.targets).enumerate() {
            work.y[i].store(sin(t) - sine);
            work.y[x.len() + i].store(cos(t) - cosine);
        }
        let z = &mut work.z[..x.len()];
        self.matrix.multiply(x.with(&work.y), 0.0, z);
        sphere(x.with(z))
    }
}
