//! Sines and cosines of eight numbers at once.
//!
//! The error bounds are measured against libm by the tests.

use std::f64::consts::FRAC_2_PI;

use super::elementary::{TO_LOW_BITS, patch, polynomial, taylor};
use super::scalar;
use super::simd::*;

/// π/2 in four parts. The first three have 33 bits, so their products with a count are exact.
const QUARTER_TURN: [f64; 4] = [
    1.570_796_326_734_125_6,
    6.077_100_506_303_966e-11,
    2.022_266_248_711_166_5e-21,
    8.478_427_660_368_9e-32,
];

/// Up to here the count of quarter turns fits in the 20 bits that [`QUARTER_TURN`] leaves.
const REDUCIBLE: f64 = 1e6;

/// sin(πr)/r as a polynomial in r², interpolated at the Chebyshev nodes of 0 ≤ r² ≤ ¼.
const HALF_WAVE: [f64; 8] = [
    std::f64::consts::PI.next_down(),
    -5.167_712_780_049_785_5,
    2.550_164_039_861_867_7,
    -0.599_264_528_825_224,
    0.082_145_878_816_310_43,
    -0.007_370_364_326_530_415_5,
    0.000_465_987_015_804_337_8,
    -2.113_362_735_205_297e-5,
];

/// The sine of any angle, within 2 ulp.
#[simd]
pub fn sin<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    // Reduction would lose the sign of a zero.
    let fast = x.simd_eq(0.0).select(x, turned_sine(x, 0.0));
    patch(fast, x.abs().simd_gt(REDUCIBLE), |k| scalar::sin(x[k]))
}

/// The cosine of any angle, within 2 ulp.
#[simd]
pub fn cos<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    let fast = turned_sine(x, 1.0);
    patch(fast, x.abs().simd_gt(REDUCIBLE), |k| scalar::cos(x[k]))
}

/// sin(x + quarters·π/2).
#[inline(always)]
fn turned_sine<S: Simd>(x: Lanes<S>, quarters: f64) -> Lanes<S> {
    let n = (x * FRAC_2_PI).round_ties_even();
    let [a, b, c, d] = QUARTER_TURN;
    let r = x - n * a - n * b - (n * c + n * d);
    let square = r * r;
    let sine = r - r * square * polynomial(square, &const { taylor::<8>(3, 2, -1.0) });
    let cosine = 1.0 - square * polynomial(square, &const { taylor::<8>(2, 2, -1.0) });
    let half_turns = (n + quarters) * 0.5;
    let whole = half_turns.floor();
    negate_if_odd(half_turns.simd_eq(whole).select(sine, cosine), whole)
}

#[inline(always)]
fn negate_if_odd<S: Simd>(x: Lanes<S>, whole: Lanes<S>) -> Lanes<S> {
    Lanes::from_bits(x.to_bits() ^ ((whole + TO_LOW_BITS).to_bits() << 63))
}

/// sin(πr) for |r| ≤ ½.
#[inline(always)]
pub(super) fn half_wave<S: Simd>(r: Lanes<S>) -> Lanes<S> {
    r * polynomial(r * r, &HALF_WAVE)
}

/// sin(πt), within 7e-16 for |t| < 2⁵¹. Counting in half turns makes the reduction exact and
/// cheap, so the benchmark functions use this and the two below.
#[inline(always)]
pub fn sin_pi<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    let whole = t.round_ties_even();
    negate_if_odd(half_wave(t - whole), whole)
}

/// sin²(πt), within 2e-15.
#[inline(always)]
pub fn sin_pi_squared<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    let sine = half_wave(t - t.round_ties_even());
    sine * sine
}

/// 1 − cos(2πt), within 4e-15, and never negative.
#[inline(always)]
pub fn versine_turns<S: Simd>(t: Lanes<S>) -> Lanes<S> {
    let half = sin_pi_squared(t);
    half + half
}
