//! Arithmetic and random numbers that give the same bits on every target.
//!
//! Only IEEE operations that round one way are used: no fused multiply-add, no platform `sin` or
//! `exp`, and no sum whose order depends on the processor's vector width.

#[cfg(test)]
mod accuracy;
mod bulk;
pub mod distributions;
mod elementary;
mod lanes;
#[cfg(test)]
mod levels;
pub mod linear;
mod points;
mod random;
mod trigonometry;

pub use bulk::{Coins, fill_normal, fill_uniform};
pub use lanes::{LANES, Lanes, Slot, Vector, level, sum_lanes};
#[cfg(test)]
pub use levels::same_on_each_level;
pub use points::Points;
pub use random::{Random, Stream};

/// Portable transcendental functions of one number.
pub mod scalar {
    pub use libm::{acos, asin, atan, atan2, cbrt, cosh, erf, log2, sinh, tan, tanh};
    pub use libm::{acosh, asinh, atanh, erfc, expm1, hypot, j0, j1, lgamma, log1p, tgamma};
    pub use libm::{cos, exp, log as ln, log10, pow, sin};
}

/// Portable transcendental functions of eight numbers.
pub mod vector {
    pub use super::elementary::{exp, exp_inlined, ln, patch, pow, powi};
    pub use super::trigonometry::{cos, sin, sin_pi, sin_pi_squared, versine_turns};
}

/// What a vectorised kernel needs in scope.
pub mod simd {
    pub use fearless_simd::prelude::*;
    pub use fearless_simd::{Level, dispatch, mask64x8 as Mask};
    pub use fearless_simd_macros::simd;

    pub(crate) use super::lanes::{each_term, lower_half};
    pub use super::{LANES, Lanes, Slot, Vector, level};
}
