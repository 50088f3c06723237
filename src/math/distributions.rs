//! Tail probabilities.
//!
//! statrs has most of these, but it takes `exp` and `ln` from the platform once any crate turns on
//! `num-traits/std`, as microlp does. The page and the command line would then disagree in a
//! p-value's last digits.

use std::f64::consts::{SQRT_2, TAU};

use libm::{erfc, lgamma};

use crate::math::scalar::{exp, ln, pow};

/// A smaller p-value may have underflowed to 0, so it is written as less than this.
pub const LEAST_P: f64 = 1e-300;

/// P(Z > z) for a standard normal Z.
pub fn normal_tail(z: f64) -> f64 {
    0.5 * erfc(z / SQRT_2)
}

/// P(|T| > |t|) for Student's T.
pub fn t_tails(t: f64, freedom: f64) -> f64 {
    f_tail(t * t, 1.0, freedom)
}

/// P(F > f) for Fisher's F, with the degrees of freedom of its numerator and of its denominator.
pub fn f_tail(f: f64, above: f64, freedom: f64) -> f64 {
    let (a, b, square) = (freedom / 2.0, above / 2.0, above * f);
    if square == 0.0 || square.is_infinite() {
        return f64::from(u8::from(square == 0.0));
    }
    let (x, y) = (freedom / (freedom + square), square / (freedom + square));
    let front = exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * ln(x) + b * ln(y));
    if x < (a + 1.0) / (a + b + 2.0) {
        front * beta_fraction(a, b, x) / a
    } else {
        1.0 - front * beta_fraction(b, a, y) / b
    }
}

/// The continued fraction of the incomplete beta function (DLMF 8.17.22), from its far end.
fn beta_fraction(a: f64, b: f64, x: f64) -> f64 {
    let depth = 100 + 4 * a.max(b).sqrt() as u32;
    let deeper = |below: f64, m: u32| {
        let m = f64::from(m);
        let even = (m + 1.0) * (b - m - 1.0) * x / ((a + 2.0 * m + 1.0) * (a + 2.0 * m + 2.0));
        let odd = -(a + m) * (a + b + m) * x / ((a + 2.0 * m) * (a + 2.0 * m + 1.0));
        1.0 + odd / (1.0 + even / below)
    };
    1.0 / (0..depth).rev().fold(1.0, deeper)
}

/// The t beyond which both tails together hold `alpha`.
pub fn t_critical(alpha: f64, freedom: f64) -> f64 {
    where_it_falls_to(alpha, |t| t_tails(t, freedom))
}

/// P(X > x) for a chi-squared X, by the finite sum that whole degrees of freedom allow.
pub fn chi_squared_tail(x: f64, freedom: usize) -> f64 {
    let half = x / 2.0;
    if half <= 0.0 {
        return 1.0;
    }
    let odd = freedom % 2 == 1;
    let powers = (0..freedom / 2).map(|k| k as f64 + if odd { 0.5 } else { 0.0 });
    let sum: f64 = powers
        .map(|power| exp(power * ln(half) - half - lgamma(power + 1.0)))
        .sum();
    (sum + if odd { erfc(half.sqrt()) } else { 0.0 }).min(1.0)
}

/// The value that the range of `count` standard normal draws exceeds with probability `alpha`.
pub fn range_critical(alpha: f64, count: usize) -> f64 {
    const STEP: f64 = 0.125;
    let count = count as f64;
    where_it_falls_to(alpha, |range| {
        let lowest_at = |z: f64| {
            let others_within = normal_tail(z) - normal_tail(z + range);
            count * exp(-z * z / 2.0) / TAU.sqrt() * pow(others_within, count - 1.0)
        };
        1.0 - (-72..=72)
            .map(|k| lowest_at(f64::from(k) * STEP) * STEP)
            .sum::<f64>()
    })
}

fn where_it_falls_to(level: f64, falling: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (0.0, 100.0);
    for _ in 0..50 {
        let middle = (low + high) / 2.0;
        *(if falling(middle) > level {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    low
}
