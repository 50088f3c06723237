//! A shifted, scaled and rotated formula: a simple function, a hybrid, or one component of a
//! composition.

use super::data::Placement;
use crate::math::simd::*;
use crate::suites::base::{Base, Formula};
use crate::suites::evaluator::Workspace;
use crate::suites::matrix::Matrix;

/// Stands for `scale·t + offset`.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub scale: f64,
    pub offset: f64,
}

impl Stretch {
    pub const fn new(scale: f64, offset: f64) -> Self {
        Self { scale, offset }
    }
}

/// A hybrid's formula, and the entries of z that it takes.
pub struct Subcomponent {
    pub first: usize,
    pub stretch: Stretch,
    pub base: Base,
}

/// What is made of z.
pub enum Body {
    Plain(Base),
    /// The formula after [`snap`] about the origin.
    Stepped(Base),
    /// The sum over the subcomponents.
    Hybrid(Vec<Subcomponent>),
}

/// body(z), with y = scale·(x − shift) and z = M y + offset.
pub struct Term {
    pub shift: Vec<f64>,
    stretch: Stretch,
    matrix: Option<Matrix>,
    body: Body,
}

impl Term {
    pub fn new(Placement { shift, rows }: Placement, stretch: Stretch, body: Body) -> Self {
        let matrix = (!rows.is_empty()).then(|| Matrix::new(&rows));
        Self {
            shift,
            stretch,
            matrix,
            body,
        }
    }

    /// The shift and the scale that make y, if there is a matrix to take it.
    pub fn before_matrix(&self) -> Option<(&[f64], f64)> {
        (self.matrix.as_ref()).map(|_| (&self.shift[..], self.stretch.scale))
    }

    #[inline(always)]
    pub fn value<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S> {
        self.value_of(x, false, work)
    }

    /// With `is_shifted`, `x` has been through what [`before_matrix`](Self::before_matrix) says.
    #[inline(never)]
    #[simd]
    pub fn value_of<S: Simd>(
        &self,
        x: Vector<S>,
        is_shifted: bool,
        work: &mut Workspace,
    ) -> Lanes<S> {
        let (simd, Stretch { scale, offset }) = (x.simd, self.stretch);
        let ((shifted, room), z) = (work.y.split_at_mut(x.len()), &mut work.z[..x.len()]);
        let mut y = x;
        if let Some(matrix) = &self.matrix {
            if !is_shifted {
                for ((y, t), &shift) in shifted.iter_mut().zip(x.iter()).zip(&self.shift) {
                    y.store((t - shift) * scale);
                }
                y = x.with(shifted);
            }
            matrix.multiply(y, offset, z);
        } else {
            for ((z, t), &shift) in z.iter_mut().zip(x.iter()).zip(&self.shift) {
                z.store((t - shift) * scale + offset);
            }
        }
        match &self.body {
            Body::Plain(base) if base.formula == Formula::Lunacek => base.lunacek(y, x.with(z)),
            Body::Plain(base) => base.value(x.with(z)),
            Body::Stepped(base) => {
                for z in z.iter_mut() {
                    z.store(snap(z.load(simd), 0.0));
                }
                base.value(x.with(z))
            }
            Body::Hybrid(subcomponents) => hybrid(x.with(z), subcomponents, room),
        }
    }
}

#[inline(always)]
fn hybrid<S: Simd>(z: Vector<S>, subcomponents: &[Subcomponent], room: &mut [Slot]) -> Lanes<S> {
    let mut sum = z.splat(0.0);
    for subcomponent in subcomponents {
        let (own, v) = (
            z.skip(subcomponent.first),
            &mut room[..subcomponent.base.len()],
        );
        let mut source = own;
        if subcomponent.base.formula == Formula::Schaffer7 {
            // The official code reads the start of z here. Its own entries only pass NaN on.
            source = z;
            for i in 0..v.len() {
                sum += 0.0 * own.at(i);
            }
        }
        let Stretch { scale, offset } = subcomponent.stretch;
        if (scale, offset) == (1.0, 0.0) {
            sum += subcomponent.base.value(z.with(&source.slots[..v.len()]));
            continue;
        }
        for (v, t) in v.iter_mut().zip(source.iter()) {
            v.store(t * scale + offset);
        }
        sum += subcomponent.base.value(z.with(v));
    }
    sum
}

/// The nearest multiple of ½, ties away from zero, unless `t` is within ½ of `centre`.
#[inline(always)]
pub fn snap<S: Simd>(t: Lanes<S>, centre: f64) -> Lanes<S> {
    (t - centre)
        .abs()
        .simd_lt(0.5)
        .select(t, (t + t).round() * 0.5)
}
