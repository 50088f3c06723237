//! Measures the vector functions against libm, on every instruction set that the machine has.

use std::f64::consts::{FRAC_PI_2, PI};

use super::simd::*;
use super::{Random, Stream, same_on_each_level, scalar, vector};

const SPECIAL: [f64; 16] = [
    0.0,
    -0.0,
    1.0,
    -1.0,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    f64::MIN,
    f64::MIN_POSITIVE,
    5e-324,
    1e22,
    -745.0,
    709.7,
    -3.0,
    0.5,
];

/// Applies a vector function to slices, and checks that every level gives the same bits.
macro_rules! apply {
    ($function:path, $($argument:ident),+) => {
        same_on_each_level(|| {
            let mut values = Vec::new();
            for at in (0..[$($argument.len()),+][0]).step_by(LANES) {
                values.extend(dispatch!(level(), simd => {
                    $function($(Lanes::from_slice(simd, &$argument[at..][..LANES])),+).to_array()
                }));
            }
            values
        })
    };
}

/// 40,000 numbers from each range.
fn uniform(ranges: &[(f64, f64)]) -> Vec<f64> {
    let mut random = Random::new(ranges.len() as u64, Stream::Search);
    let each = ranges.iter().flat_map(|range| vec![*range; 40_000]);
    each.map(|(low, high)| random.between(low, high)).collect()
}

/// The special values, then numbers of every sign and size, then those from the ranges.
fn arguments(ranges: &[(f64, f64)]) -> Vec<f64> {
    let mut random = Random::new(0, Stream::Search);
    let any = (0..40_000).map(|_| f64::from_bits(random.word()));
    let all = SPECIAL.into_iter().chain(any).chain(uniform(ranges));
    all.collect()
}

fn worst_ulps(ours: &[f64], exact: impl Iterator<Item = f64>) -> u64 {
    let apart = |(a, b): (&f64, f64)| match a.is_nan() && b.is_nan() {
        true => 0,
        false => a.to_bits().abs_diff(b.to_bits()),
    };
    ours.iter().zip(exact).map(apart).max().unwrap()
}

#[test]
fn exp_and_ln_are_within_one_ulp() {
    let x = arguments(&[(-1.0, 1.0), (0.5, 2.0), (0.0, 40.0), (-750.0, 715.0)]);
    let (exps, logs) = (apply!(vector::exp, x), apply!(vector::ln, x));
    assert_eq!(worst_ulps(&exps, x.iter().map(|&x| scalar::exp(x))), 1);
    assert_eq!(worst_ulps(&logs, x.iter().map(|&x| scalar::ln(x))), 1);
    assert_eq!((exps[0], logs[2]), (1.0, 0.0));
}

#[test]
fn sin_and_cos_are_within_two_ulps_even_beside_their_zeros() {
    let mut x = arguments(&[(-4.0, 4.0), (-100.0, 100.0), (-2e6, 2e6)]);
    x.extend((0..80_000).map(|n| f64::from(n * 7) * FRAC_PI_2));
    let (sines, cosines) = (apply!(vector::sin, x), apply!(vector::cos, x));
    assert_eq!(worst_ulps(&sines, x.iter().map(|&x| scalar::sin(x))), 2);
    assert_eq!(worst_ulps(&cosines, x.iter().map(|&x| scalar::cos(x))), 2);
    assert_eq!(cosines[0], 1.0);
}

#[test]
fn pow_is_within_one_ulp() {
    let mut x = arguments(&[(0.5, 2.0), (0.0, 1e6), (-9.0, 9.0), (0.0, 3.0)]);
    let mut y = uniform(&[
        (-1.0, 1.0),
        (-16.0, 16.0),
        (-4.0, 4.0),
        (-9.0, 9.0),
        (-900.0, 900.0),
    ]);
    y.extend(SPECIAL);
    x.extend(SPECIAL.iter().flat_map(|&x| [x; 16]));
    y.extend(SPECIAL.repeat(16));
    let exact = x.iter().zip(&y).map(|(&x, &y)| scalar::pow(x, y));
    assert_eq!(worst_ulps(&apply!(vector::pow, x, y), exact), 1);
}

#[test]
fn pow_is_exact_where_it_can_be() {
    for n in 0..=5 {
        let roots = || (1..=1000_u64).map(|root| (root, root.pow(n) as f64));
        let exact: Vec<f64> = roots().map(|(_, power)| power).collect();
        let x: Vec<f64> = roots().map(|(root, _)| (root * root) as f64).collect();
        let y = [f64::from(n) / 2.0; 1000];
        assert_eq!(apply!(vector::pow, x, y), exact);
    }
}

#[test]
fn waves_in_half_turns_keep_their_bounds() {
    let t = uniform(&[(-1.0, 1.0), (0.49, 0.51), (-1e3, 1e3), (-1e15, 1e15)]);
    // Folding into [−½, ½] is exact, and keeps the rounding of πt out of the comparison.
    let sine = |t: f64| scalar::sin(PI * (t - t.round())) * (1.0 - 2.0 * (t.round() % 2.0).abs());
    let worst = |ours: Vec<f64>, exact: &dyn Fn(f64) -> f64| {
        let errors = ours
            .iter()
            .zip(&t)
            .map(|(y, &t)| (y - exact(sine(t))).abs());
        errors.max_by(f64::total_cmp).unwrap()
    };
    assert!(worst(apply!(vector::sin_pi, t), &|s| s) < 7e-16);
    assert!(worst(apply!(vector::sin_pi_squared, t), &|s| s * s) < 2e-15);
    assert!(worst(apply!(vector::versine_turns, t), &|s| 2.0 * s * s) < 4e-15);
}
