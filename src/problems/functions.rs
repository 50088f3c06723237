//! The plain formulas.

use crate::math::simd::*;

#[simd]
pub fn sphere<S: Simd>(z: Vector<S>) -> Lanes<S> {
    let mut sum = z.splat(0.0);
    for t in z.iter() {
        sum += t * t;
    }
    sum
}
