//! Points together with their values.

use super::scene::Replacement;
use crate::math::Points;

/// Points and their values. A value is NaN until its point has been evaluated, and never after.
#[derive(Clone, Debug, Default)]
pub struct Population {
    pub points: Points,
    pub values: Vec<f64>,
}

impl Population {
    pub fn new(len: usize, dim: usize) -> Self {
        let (points, values) = (Points::new(len, dim), vec![f64::NAN; len]);
        Self { points, values }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn dim(&self) -> usize {
        self.points.dim()
    }

    /// Changes the number of members, keeping the memory when it shrinks.
    pub fn resize(&mut self, len: usize) {
        self.points.resize(len);
        self.values.resize(len, f64::NAN);
    }

    /// Overwrites member `i` with member `j` of `source`.
    #[inline(always)]
    pub fn copy_member(&mut self, i: usize, source: &Self, j: usize) {
        self.points.copy_row(i, &source.points, j);
        self.values[i] = source.values[j];
    }

    pub fn replace(&mut self, replacements: &[Replacement], broods: &[&Self]) {
        for &Replacement { member, candidate } in replacements {
            let (mut brood, mut k) = (0, candidate);
            while k >= broods[brood].len() {
                k -= broods[brood].len();
                brood += 1;
            }
            self.copy_member(member, broods[brood], k);
        }
    }

    /// Overwrites member `i` with member `j`.
    #[inline(always)]
    pub fn copy_within(&mut self, i: usize, j: usize) {
        self.points.copy_within(i, j);
        self.values[i] = self.values[j];
    }

    /// The first member with the lowest value.
    pub fn best(&self) -> usize {
        Self::lowest(&self.values)
    }

    /// The place of the first lowest value.
    pub fn lowest(values: &[f64]) -> usize {
        let mut best = (0, f64::INFINITY);
        for (i, &value) in values.iter().enumerate() {
            if value < best.1 {
                best = (i, value);
            }
        }
        best.0
    }
}
