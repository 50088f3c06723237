//! Formulas with many local minima.
//!
//! Wherever a formula has 1 − cos 2x, it is computed as 2 sin² x, which cannot fall below zero.

use std::f64::consts::{E, FRAC_1_PI, TAU};
use std::mem::replace;

use super::smooth::{sphere, valley};
use crate::math::simd::*;
use crate::math::vector::{exp, ln, pow, powi, sin_pi, sin_pi_squared, versine_turns};

/// Σ (1 − cos 2πzᵢ)
#[simd]
fn ripples<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let mut sum = z.splat(0.0);
    each_term!(z, i in 0..z.len(), [t = z.at(i)], term = sin_pi_squared(t), sum += term);
    sum + sum
}

/// Σ (zᵢ² − 10 cos 2πzᵢ + 10)
#[simd]
pub fn rastrigin<S: Simd>(z: Vector<S>) -> Lanes<S> {
    sphere(z) + 10.0 * ripples(z)
}

/// 20 − 20 exp(−0.2 √(Σ zᵢ² / n)) + e − exp(Σ cos 2πzᵢ / n)
#[simd]
pub fn ackley<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let n = z.len() as f64;
    let funnel = 1.0 - exp(-0.2 * (sphere(z) / n).sqrt());
    20.0 * funnel + E * (1.0 - exp(-ripples(z) / n))
}

/// 1 + Σ zᵢ²/4000 − Π cos(zᵢ/√i), given the `frequencies` 1/(2π√i).
#[simd]
pub fn griewank<S: Simd>(z: Vector<S>, frequencies: &[f64]) -> Lanes<S> {
    let mut product = z.splat(1.0);
    let frequencies = &frequencies[..z.len()];
    each_term!(z, i in 0..z.len(), [t = z.at(i) * frequencies[i]],
        cosine = 1.0 - versine_turns(t), product *= cosine);
    1.0 + sphere(z) / 4000.0 - product
}

/// 1 − cos 2πr + r/10, with r = |z|
#[simd]
pub fn salomon<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let r = sphere(z).sqrt();
    versine_turns(r) + 0.1 * r
}

/// sin² πw₁ + Σ_{i<n} (wᵢ − 1)² (1 + 10 sin²(πwᵢ + 1)) + (wₙ − 1)² (1 + sin² 2πwₙ), with
/// w = 1 + (z − 1)/4. The sines have period 1 in w, so v = w − 1 serves throughout.
#[simd]
pub fn levy<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let mut sum = sin_pi_squared((z.at(0) - 1.0) * 0.25);
    each_term!(z, i in 0..z.len() - 1, [v = (z.at(i) - 1.0) * 0.25],
        term = v * v * (1.0 + 10.0 * sin_pi_squared(v + FRAC_1_PI)), sum += term);
    let v = (z.at(z.len() - 1) - 1.0) * 0.25;
    sum + v * v * (1.0 + sin_pi_squared(v + v))
}

/// Σᵢ Σ_{k=0..20} 2⁻ᵏ (cos 2π3ᵏ(zᵢ + ½) + 1), which is Σᵢ Σₖ 2¹⁻ᵏ sin² π3ᵏzᵢ.
#[simd]
pub fn weierstrass<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let mut sum = z.splat(0.0);
    each_term!(z, i in 0..z.len(), [t = z.at(i)], term = all_waves(t), sum += term);
    sum / 128.0
}

/// 128 times Weierstrass's inner sum. Tripling the angle takes v = 4 sin² to v (3 − v)². That can
/// magnify an error ninefold while the weight only halves, so every seventh term is computed afresh.
#[inline(always)]
fn all_waves<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    const SEVEN_TRIPLINGS: f64 = 2187.0;
    let mut v = [
        t,
        t * SEVEN_TRIPLINGS,
        t * (SEVEN_TRIPLINGS * SEVEN_TRIPLINGS),
    ];
    for v in &mut v {
        *v = 4.0 * sin_pi_squared(*v);
    }
    let mut runs = v;
    for _ in 1..7 {
        for (v, run) in v.iter_mut().zip(&mut runs) {
            *v *= (3.0 - *v) * (3.0 - *v);
            *run = *run + *run + *v;
        }
    }
    runs[0] + (runs[1] + runs[2] / 128.0) / 128.0
}

/// 418.98… n − Σ zᵢ sin √|zᵢ|. Beyond ±500 the wave is folded back and a penalty is added, as in
/// CEC2014, so that no point outside is lower than the optimum inside.
#[simd]
pub fn schwefel<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let n = z.len() as f64;
    let (mut waves, mut penalty) = (z.splat(0.0), z.splat(0.0));
    if z.is_half_full() {
        each_term!(z, i in 0..z.len(), [height = fold_back(z.at(i), &mut penalty)],
            wave = height * sin_pi(height.abs().sqrt() * FRAC_1_PI), waves += wave);
    } else {
        // Each root is begun a step early, so that the processor need not wait for it.
        let mut height = fold_back(z.at(0), &mut penalty);
        let mut root = height.abs().sqrt();
        for t in z.skip(1).iter() {
            let next = fold_back(t, &mut penalty);
            let next_root = next.abs().sqrt();
            waves += height * sin_pi(root * FRAC_1_PI);
            (height, root) = (next, next_root);
        }
        waves += height * sin_pi(root * FRAC_1_PI);
    }
    418.982_887_272_433_8 * n - waves + penalty / (10_000.0 * n)
}

/// t up to ±500, and ±(500 − (|t| mod 500)) beyond. The square of any excess goes to the `penalty`.
#[inline(always)]
fn fold_back<S: Simd>(t: Lanes<S>, penalty: &mut Lanes<S>) -> Lanes<S> {
    let (size, excess) = (t.abs(), t.abs() - 500.0);
    let outside = excess.simd_gt(0.0);
    *penalty += outside.select(excess * excess, Lanes::splat(t.simd, 0.0));
    outside.select((500.0 * (size * 0.002).floor() - excess).copysign(t), t)
}

/// (10/n²) (Π (1 + i K(zᵢ))^(10/n^1.2) − 1), where K(t) adds up the distances from t to the
/// nearest multiple of 2⁻ʲ for j = 1..32, and `exponent` is 10/n^1.2.
#[simd]
pub fn katsuura<S: Simd>(z: Vector<S>, exponent: f64) -> Lanes<S> {
    let mut product = z.splat(1.0);
    each_term!(z, i in 0..z.len(), [t = z.at(i)],
        term = roughness(t), product *= 1.0 + f64::from(i as i32 + 1) * term);
    10.0 / (z.len() * z.len()) as f64 * (pow(product, z.splat(exponent)) - 1.0)
}

/// Katsuura's K(t). Each distance is at most h = 2⁻ʲ⁻¹. If one falls short of its h by a, the next
/// falls short of its own by |a − h/2|, with no rounding. Two runs of sixteen go side by side.
#[inline(always)]
fn roughness<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    let mut most = [0.25, 0.25 / 65_536.0];
    let mut short = [t; 2];
    for (a, h) in short.iter_mut().zip(most) {
        *a = h - (t - (t / (2.0 * h)).round_ties_even() * (2.0 * h)).abs();
    }
    let mut sums = short;
    for _ in 1..16 {
        for k in 0..2 {
            most[k] /= 2.0;
            short[k] = (short[k] - most[k]).abs();
            sums[k] += short[k];
        }
    }
    (0.5 - most[1]) - (sums[0] + sums[1])
}

/// Σ (r²/4000 − cos r + 1), with r = valley(zᵢ, zᵢ₊₁) and zₙ₊₁ = z₁
#[simd]
pub fn griewank_rosenbrock<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let (mut squares, mut waves) = (z.splat(0.0), z.splat(0.0));
    let mut before = z.at(z.len() - 1);
    each_term!(z, i in 0..z.len(), [r = {
        let r = valley(replace(&mut before, z.at(i)), z.at(i));
        squares += r * r;
        r
    }], wave = versine_turns(r * (1.0 / TAU)), waves += wave);
    squares / 4000.0 + waves
}

/// Σ (½ + (sin² √q − ½) / (1 + q/1000)²), with q = zᵢ² + zᵢ₊₁² and zₙ₊₁ = z₁
#[simd]
pub fn schaffer_6<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let mut sum = z.splat(0.0);
    let mut before = powi(z.at(z.len() - 1), 2);
    each_term!(z, i in 0..z.len(), [q = replace(&mut before, powi(z.at(i), 2)) + before],
        term = 0.5 + (sin_pi_squared(q.sqrt() * FRAC_1_PI) - 0.5) / powi(1.0 + 0.001 * q, 2),
        sum += term);
    sum
}

/// (Σ_{i<n} √r (1 + sin²(50 r^0.2)) / (n − 1))², with r² = zᵢ² + zᵢ₊₁²
#[simd]
pub fn schaffer_7<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let mut sum = z.splat(0.0);
    each_term!(z, i in 0..z.len() - 1, [q = powi(z.at(i), 2) + powi(z.at(i + 1), 2)],
        term = q.sqrt().sqrt() * (1.0 + sin_pi_squared(50.0 * FRAC_1_PI * exp(0.1 * ln(q)))),
        sum += term);
    powi(sum / (z.len() - 1) as f64, 2)
}

/// min(Σ tᵢ², n + a Σ (tᵢ + 2.5 − μ)²) + 10 Σ (1 − cos 2πuᵢ), with tᵢ = ±zᵢ as `signs` says.
/// Only the cosines see a rotation, so they have an argument of their own.
#[simd]
pub fn lunacek<S: Simd>(z: Vector<S>, signs: &[f64], u: Vector<S>) -> Lanes<S> {
    let n = z.len() as f64;
    let a = 1.0 - 1.0 / (2.0 * (n + 20.0).sqrt() - 8.2);
    let mu = -(5.25 / a).sqrt();
    let mut far = z.splat(0.0);
    for (t, &sign) in z.iter().zip(signs) {
        far += powi(t * sign + (2.5 - mu), 2);
    }
    let (near, far) = (sphere(z), n + a * far);
    near.simd_lt(far).select(near, far) + 10.0 * ripples(u)
}
