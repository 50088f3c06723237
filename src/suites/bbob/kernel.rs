//! BBOB's transforms, and the formulas that no other suite has, over eight candidates at once.

use std::f64::consts::{FRAC_1_PI, TAU};

use crate::math::simd::*;
use crate::math::vector::{exp, ln, powi, sin_pi, sin_pi_squared, versine_turns};
use crate::suites::base::Base;
use crate::suites::evaluator::{Kernel, Workspace};
use crate::suites::functions::{sphere, valley};
use crate::suites::matrix::Matrix;

pub enum Transform {
    /// z − o
    Shift(Vec<f64>),
    /// aᵢ zᵢ + offset
    Scale(Vec<f64>, f64),
    /// M z + offset
    Multiply(Matrix, f64),
    /// T_osz
    Oscillate,
    /// T_asy: zᵢ^(1 + βᵢ √zᵢ) where zᵢ > 0
    Asymmetry(Vec<f64>),
    /// Ten times the first, third, … coordinate, where it is positive.
    Skew,
}

pub struct Peak {
    /// Each coordinate of its centre, with the weight of the squared distance from that.
    pub axes: Vec<[f64; 2]>,
    /// ln(10 / its height)
    pub shortfall: f64,
}

pub enum Body {
    Plain(Base),
    /// Σ max(0, zᵢ)
    Slope,
    /// T_osz(Σ (kᵢ zᵢ)²)^0.9, with kᵢ = 100 where zᵢ has the sign of oᵢ
    Sector(Vec<f64>),
    /// An ellipsoid with these weights, of the matrix times the rounded z
    Steps(Matrix, Vec<f64>),
    /// z₁² + 100 √(z₂² + … + zₙ²)
    Ridge,
    /// √(Σ |zᵢ|^pᵢ)
    Powers(Vec<f64>),
    /// 10 (Σᵢ Σ_{k=0..11} 2¹⁻ᵏ sin² π3ᵏzᵢ / n)³
    Weierstrass,
    /// 10 Σ_{i<n} (r/4000 − cos r + 1) / (n − 1), with r = valley(zᵢ, zᵢ₊₁)
    GriewankRosenbrock,
    /// (418.98… − Σ zᵢ sin √|zᵢ| / n + Σ max(0, |zᵢ| − 500)²) / 100
    Schwefel,
    /// T_osz(10 − the highest of the bells)²
    Gallagher(Vec<Peak>),
    /// Only its cosines see the matrix.
    Lunacek(Matrix, Base),
}

/// body(transforms(x)) + penalty · Σ max(0, |xᵢ| − 5)² + bias
pub struct Landscape {
    pub transforms: Vec<Transform>,
    pub body: Body,
    pub penalty: f64,
    pub bias: f64,
}

impl Kernel for Landscape {
    #[inline(always)]
    fn values<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S> {
        let (mut z, mut room) = (&mut work.z[..x.len()], &mut work.y[..x.len()]);
        z.copy_from_slice(x.slots);
        for transform in &self.transforms {
            transform.apply(x.with(z), room);
            std::mem::swap(&mut z, &mut room);
        }
        let value = self.body.value(x.with(z), [room, &mut work.spare]);
        // Far outside the box a transform overflows, and the sine of that is NaN.
        let value = value.is_nan().select(x.splat(f64::INFINITY), value);
        // With no penalty this term still passes on a NaN in x.
        value + self.penalty * excess(x, 5.0) + self.bias
    }
}

/// Σ max(0, |zᵢ| − limit)²
#[inline(always)]
fn excess<S: Simd>(z: Vector<S>, limit: f64) -> Lanes<S> {
    let mut sum = z.splat(0.0);
    for t in z.iter() {
        sum += powi(positive_part(t.abs() - limit), 2);
    }
    sum
}

/// NaN stays NaN.
#[inline(always)]
fn positive_part<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    t.simd_lt(0.0).select(Lanes::splat(t.simd, 0.0), t)
}

/// t · exp(0.049 (sin c₁h + sin c₂h)), with h = ln |t|
#[inline(always)]
fn oscillate<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    let splat = |value| Lanes::splat(t.simd, value);
    let h = ln(t.simd_eq(0.0).select(splat(1.0), t.abs())) * FRAC_1_PI;
    let first = t.simd_gt(0.0).select(splat(10.0), splat(5.5));
    let second = t.simd_gt(0.0).select(splat(7.9), splat(3.1));
    t * exp(0.049 * (sin_pi(first * h) + sin_pi(second * h)))
}

impl Transform {
    #[inline(never)]
    #[simd]
    fn apply<S: Simd>(&self, z: Vector<S>, out: &mut [Slot]) {
        match self {
            Self::Shift(shift) => {
                for ((out, t), &o) in out.iter_mut().zip(z.iter()).zip(shift) {
                    out.store(t - o);
                }
            }
            Self::Scale(factors, offset) => {
                for ((out, t), &factor) in out.iter_mut().zip(z.iter()).zip(factors) {
                    out.store(t * factor + *offset);
                }
            }
            Self::Multiply(matrix, offset) => matrix.multiply(z, *offset, out),
            Self::Oscillate => {
                each_term!(z, i in 0..z.len(), [t = z.at(i)], new = oscillate(t), out[i].store(new));
            }
            Self::Asymmetry(betas) => {
                each_term!(z, i in 0..z.len(), [t = z.at(i), beta = z.splat(betas[i])], new = {
                    let base = t.simd_gt(0.0).select(t, z.splat(1.0));
                    t * exp(beta * base.sqrt() * ln(base))
                }, out[i].store(new));
            }
            Self::Skew => {
                for (i, (out, t)) in out.iter_mut().zip(z.iter()).enumerate() {
                    let factor = if i % 2 == 0 { 10.0 } else { 1.0 };
                    out.store(t.simd_gt(0.0).select(t * factor, t));
                }
            }
        }
    }
}

impl Body {
    #[inline(never)]
    #[simd]
    fn value<S: Simd>(&self, z: Vector<S>, rooms: [&mut [Slot]; 2]) -> Lanes<S> {
        let (n, mut sum) = (z.len() as f64, z.splat(0.0));
        let [room, spare] = rooms;
        match self {
            Self::Plain(base) => base.value(z),
            Self::Slope => {
                for t in z.iter() {
                    sum += positive_part(t);
                }
                sum
            }
            Self::Sector(optimum) => {
                for (t, &o) in z.iter().zip(optimum) {
                    sum += (t * o).simd_gt(0.0).select(1e4 * t * t, t * t);
                }
                exp(0.9 * ln(oscillate(sum)))
            }
            Self::Steps(matrix, weights) => {
                for (rounded, t) in room.iter_mut().zip(z.iter()) {
                    let (whole, tenths) = ((t + 0.5).floor(), (10.0 * t + 0.5).floor() / 10.0);
                    rounded.store(t.abs().simd_gt(0.5).select(whole, tenths));
                }
                matrix.multiply(z.with(room), 0.0, spare);
                for (t, &weight) in z.with(spare).iter().zip(weights) {
                    sum += weight * t * t;
                }
                let least = 1e-4 * z.at(0).abs();
                0.1 * least.simd_gt(sum).select(least, sum)
            }
            Self::Ridge => z.at(0) * z.at(0) + 100.0 * sphere(z.skip(1)).sqrt(),
            Self::Powers(powers) => {
                each_term!(z, i in 0..z.len(), [t = z.at(i), power = z.splat(powers[i])],
                    term = exp(power * ln(t.abs())), sum += term);
                sum.sqrt()
            }
            Self::Weierstrass => {
                each_term!(z, i in 0..z.len(), [t = z.at(i)],
                    term = six_waves(t) + six_waves(t * 729.0) / 64.0, sum += term);
                10.0 * powi(sum / n, 3)
            }
            Self::GriewankRosenbrock => {
                each_term!(z, i in 0..z.len() - 1, [r = valley(z.at(i), z.at(i + 1))],
                    term = r / 4000.0 + versine_turns(r * (1.0 / TAU)), sum += term);
                10.0 * sum / (n - 1.0)
            }
            Self::Schwefel => {
                each_term!(z, i in 0..z.len(), [t = z.at(i)],
                    term = t * sin_pi(t.abs().sqrt() * FRAC_1_PI), sum += term);
                0.01 * (excess(z, 500.0) + 418.982_887_272_433_9 - sum / n)
            }
            Self::Gallagher(peaks) => {
                // The highest bell has the lowest exponent, so one exponential serves them all.
                let mut lowest = z.splat(f64::INFINITY);
                for peak in peaks {
                    let mut exponent = z.splat(peak.shortfall);
                    for (t, &[centre, weight]) in z.iter().zip(&peak.axes) {
                        exponent += weight * powi(t - centre, 2);
                    }
                    lowest = exponent.simd_lt(lowest).select(exponent, lowest);
                }
                powi(oscillate(10.0 * (1.0 - exp(-lowest))), 2)
            }
            Self::Lunacek(matrix, base) => {
                matrix.multiply(z, 0.0, room);
                base.lunacek(z, z.with(room))
            }
        }
    }
}

/// Σ_{k=0..5} 2¹⁻ᵏ sin² π3ᵏt. Tripling the angle takes v = 4 sin² to v (3 − v)².
#[inline(always)]
fn six_waves<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    let mut v = 4.0 * sin_pi_squared(t);
    let mut sum = v;
    for _ in 1..6 {
        v *= (3.0 - v) * (3.0 - v);
        sum = sum + sum + v;
    }
    sum / 64.0
}
