//! Exponential, logarithm and powers of eight numbers at once, for any argument.
//!
//! The error bounds are measured against libm by the tests, in units in the last place (ulp).

use std::f64::consts::{LOG2_E, SQRT_2};

use super::scalar;
use super::simd::*;

/// ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];

/// Adding this to a small whole number leaves that number in the low bits of the sum.
pub(super) const TO_LOW_BITS: f64 = (3_u64 << 51) as f64;

/// `c[0] + c[1]·x + c[2]·x² + …`, two terms at a time, which halves the wait for each product.
#[inline(always)]
pub(super) fn polynomial<S: Simd, const N: usize>(x: Lanes<S>, c: &[f64; N]) -> Lanes<S> {
    const { assert!(N >= 2 && N.is_multiple_of(2)) };
    let square = x * x;
    let mut sum = x * c[N - 1] + c[N - 2];
    for k in (0..N / 2 - 1).rev() {
        sum = sum * square + (x * c[2 * k + 1] + c[2 * k]);
    }
    sum
}

/// Taylor coefficients `1/first!`, `sign/(first + step)!`, `sign²/(first + 2·step)!`, …
pub(super) const fn taylor<const N: usize>(first: usize, step: usize, sign: f64) -> [f64; N] {
    let mut coefficients = [0.0; N];
    let (mut k, mut n, mut factorial, mut numerator) = (0, 1, 1.0, 1.0);
    while k < N {
        factorial *= n as f64;
        if n == first + k * step {
            coefficients[k] = numerator / factorial;
            numerator *= sign;
            k += 1;
        }
        n += 1;
    }
    coefficients
}

/// Replaces the `awkward` lanes of `fast` by what `exact` makes of their index.
#[inline(always)]
pub fn patch<S: Simd>(fast: Lanes<S>, awkward: Mask<S>, exact: impl Fn(usize) -> f64) -> Lanes<S> {
    if !awkward.any_true() {
        return fast;
    }
    let (mut values, lanes) = (fast.to_array(), awkward.to_bitmask());
    for (lane, value) in values.iter_mut().enumerate() {
        if lanes >> lane & 1 == 1 {
            *value = exact(lane);
        }
    }
    Lanes::load_array(fast.simd, values)
}

/// eˣ, within 1 ulp.
#[simd]
pub fn exp<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    exp_inlined(x)
}

/// The same, for a loop that is worth a copy of its own.
#[inline(always)]
pub fn exp_inlined<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    // Beyond these the result is 0 or ∞ anyway. NaN fails both comparisons and passes through.
    let (least, most) = (Lanes::splat(x.simd, -746.0), Lanes::splat(x.simd, 710.0));
    let x = x.simd_lt(least).select(least, x);
    exp_of_sum(x.simd_gt(most).select(most, x), Lanes::splat(x.simd, 0.0))
}

/// e^(x + tail) = 2ᵏ·eʳ, with r no larger than ½ ln 2.
#[inline(always)]
fn exp_of_sum<S: Simd>(x: Lanes<S>, tail: Lanes<S>) -> Lanes<S> {
    let k = (x * LOG2_E).round_ties_even();
    let (high, low) = (x - k * LN_2[0], tail - k * LN_2[1]);
    let r = high + low;
    let curve = r * r * polynomial(r, &const { taylor::<12>(2, 1, 1.0) });
    // Two factors, since 2ᵏ itself may be out of range.
    let half = (k * 0.5).round_ties_even();
    (1.0 + (high + (low + curve))) * two_to(half) * two_to(k - half)
}

#[inline(always)]
fn two_to<S: Simd>(whole: Lanes<S>) -> Lanes<S> {
    Lanes::from_bits((whole + (TO_LOW_BITS + 1023.0)).to_bits() << 52)
}

/// The natural logarithm, within 1 ulp.
#[simd]
pub fn ln<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    patch(ln_of_ordinary(x), !is_ordinary(x), |lane| {
        scalar::ln(x[lane])
    })
}

/// The logarithm of a number that [`is_ordinary`].
#[inline(always)]
pub(super) fn ln_of_ordinary<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    let (k, f) = exponent_and_fraction(x);
    let s = f / (2.0 + f);
    // 2s = f − s·f, which keeps the rounding of s out of the leading term.
    k * LN_2[0] + (f + (k * LN_2[1] + atanh_tail(s) - s * f))
}

/// Positive, finite and not subnormal.
#[inline(always)]
fn is_ordinary<S: Simd>(x: Lanes<S>) -> Mask<S> {
    x.simd_ge(f64::MIN_POSITIVE) & x.simd_le(f64::MAX)
}

/// Writes x as 2ᵏ(1 + f), with 1 + f between √½ and √2. Then ln(1 + f) = 2 atanh(f / (2 + f)).
#[inline(always)]
fn exponent_and_fraction<S: Simd>(x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let one = 1.0_f64.to_bits();
    let biased = (x.to_bits() + (one - (SQRT_2 / 2.0).to_bits())) >> 52;
    let k = Lanes::from_bits(biased + TO_LOW_BITS.to_bits()) - (TO_LOW_BITS + 1023.0);
    (
        k,
        Lanes::from_bits(x.to_bits() - (biased << 52) + one) - 1.0,
    )
}

/// 2 atanh(s) − 2s = 2s³/3 + 2s⁵/5 + …
#[inline(always)]
fn atanh_tail<S: Simd>(s: Lanes<S>) -> Lanes<S> {
    const SERIES: [f64; 12] = {
        let (mut series, mut k) = ([0.0; 12], 0);
        while k < series.len() {
            series[k] = 2.0 / (2 * k + 3) as f64;
            k += 1;
        }
        series
    };
    let square = s * s;
    s * square * polynomial(square, &SERIES)
}

/// xʸ, within 1 ulp, and exact where the answer is a number that `f64` holds.
#[simd]
pub fn pow<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    // The exponential magnifies the logarithm's error, so that is carried as a sum of two.
    let (k, f) = exponent_and_fraction(x);
    let (divisor, divisor_tail) = exact_sum(Lanes::splat(x.simd, 2.0), f);
    let s = f / divisor;
    let (back, back_tail) = exact_product(s, divisor);
    let s_tail = (f - back - back_tail - s * divisor_tail) / divisor;
    let (log, log_tail) = exact_sum(k * LN_2[0], s + s);
    let rest = atanh_tail(s) + 2.0 * s_tail * (1.0 + s * s) + k * LN_2[1];
    let (log, log_tail) = exact_sum(log, log_tail + rest);

    let (power, power_tail) = exact_product(y, log);
    let fast = exp_of_sum(power, power_tail + y * log_tail);
    let moderate = is_ordinary(x) & y.abs().simd_le(16.0) & power.abs().simd_le(700.0);
    patch(fast, !moderate, |lane| scalar::pow(x[lane], y[lane]))
}

/// xⁿ by repeated squaring, within n ulp.
#[inline(always)]
pub fn powi<S: Simd>(x: Lanes<S>, n: u32) -> Lanes<S> {
    let mut power = Lanes::splat(x.simd, 1.0);
    for bit in (0..u32::BITS - n.leading_zeros()).rev() {
        power *= power;
        if n >> bit & 1 == 1 {
            power *= x;
        }
    }
    power
}

/// The rounded sum and what rounding lost (Dekker 1971). `large` is zero or the larger of the two.
#[inline(always)]
fn exact_sum<S: Simd>(large: Lanes<S>, small: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let sum = large + small;
    (sum, small - (sum - large))
}

/// The rounded product and what rounding lost (Dekker 1971).
#[inline(always)]
fn exact_product<S: Simd>(a: Lanes<S>, b: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let (product, (a1, a2), (b1, b2)) = (a * b, halves(a), halves(b));
    (product, (a1 * b1 - product) + a1 * b2 + a2 * b1 + a2 * b2)
}

/// Two numbers of 26 bits each that add up to `x`.
#[inline(always)]
fn halves<S: Simd>(x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let scaled = x * f64::from((1 << 27) + 1);
    let high = scaled - (scaled - x);
    (high, x - high)
}
