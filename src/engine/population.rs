//! Points together with their fitness.

use super::Fitness;
use crate::math::Points;

/// Rows of coordinates, each with its [`Fitness`] once it has been evaluated.
#[derive(Clone, Debug, Default)]
pub struct Population {
    pub(crate) points: Points,
    pub(crate) fitness: Vec<Fitness>,
}

impl Population {
    /// `len` points of `dim` coordinates, all at the origin.
    pub fn new(len: usize, dim: usize) -> Self {
        let (points, fitness) = (Points::new(len, dim), vec![Fitness::UNKNOWN; len]);
        Self { points, fitness }
    }

    /// How many members it has.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.fitness.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.fitness.is_empty()
    }

    pub(crate) fn dim(&self) -> usize {
        self.points.dim()
    }

    /// The coordinates of member `i`.
    pub fn row(&self, i: usize) -> &[f64] {
        self.points.row(i)
    }

    /// The same, to be changed.
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        self.points.row_mut(i)
    }

    /// Of each member, as it was last evaluated. Before that, its numbers are NaN.
    pub fn fitness(&self) -> &[Fitness] {
        &self.fitness
    }

    /// Changes the number of members, keeping the memory when it shrinks.
    pub fn resize(&mut self, len: usize) {
        self.points.resize(len);
        self.fitness.resize(len, Fitness::UNKNOWN);
    }

    /// The same for members that are all to be overwritten, so new ones need not be cleared.
    #[inline]
    pub(crate) fn reuse(&mut self, len: usize) {
        self.points.reuse(len);
        self.fitness.resize(len, Fitness::UNKNOWN);
    }

    /// Overwrites member `i` with member `j` of `source`.
    #[inline(always)]
    pub fn copy_member(&mut self, i: usize, source: &Self, j: usize) {
        self.points.copy_row(i, &source.points, j);
        self.fitness[i] = source.fitness[j];
    }

    pub(crate) fn replace(&mut self, replacements: &[Replacement], offspring: &[&Self]) {
        for &Replacement { member, candidate } in replacements {
            let (mut group, mut k) = (0, candidate);
            while k >= offspring[group].len() {
                k -= offspring[group].len();
                group += 1;
            }
            self.copy_member(member, offspring[group], k);
        }
    }

    /// Overwrites member `i` with member `j`.
    #[inline(always)]
    pub(crate) fn copy_within(&mut self, i: usize, j: usize) {
        self.points.copy_within(i, j);
        self.fitness[i] = self.fitness[j];
    }

    /// The first of the fittest members.
    pub fn best(&self) -> usize {
        Self::fittest(&self.fitness)
    }

    pub(crate) fn fittest(group: &[Fitness]) -> usize {
        let mut best = (0, Fitness::UNDEFINED);
        for (i, &fitness) in group.iter().enumerate() {
            if fitness < best.1 {
                best = (i, fitness);
            }
        }
        best.0
    }
}

/// `candidate` counts through the groups of offspring in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Replacement {
    pub member: usize,
    pub candidate: usize,
}

impl Replacement {
    /// Member `i` gives way to candidate `i`.
    pub fn in_place(i: usize) -> Self {
        Self {
            member: i,
            candidate: i,
        }
    }
}
