//! A population that shrinks as the budget is spent, and an archive of other points that mutation
//! may draw on. Both lie in one table, so that a [`Donors`](super::Donors) can name either.

use super::{Ranking, TrialPlan};
use crate::engine::scene::Gauge;
use crate::engine::{Population, Scene};
use crate::math::Points;

/// The size that a population shrinks to.
pub const LAST_SIZE: usize = 4;

pub struct Pool {
    /// The members from row 0, the archive from row `first_size`.
    pub rows: Population,
    ranking: Ranking,
    first_size: usize,
    pub archive_len: usize,
}

impl Pool {
    pub fn new(mut members: Population, archive_capacity: usize) -> Self {
        let (first_size, ranking) = (members.len(), Ranking::of(&members.fitness));
        members.resize(first_size + archive_capacity);
        Self {
            rows: members,
            ranking,
            first_size,
            archive_len: 0,
        }
    }

    /// A plan whose derivations call the archive's points `symbol`.
    pub fn plan(&self, symbol: &'static str) -> TrialPlan {
        TrialPlan::new(self.first_size, self.rows.dim()).with_archive(symbol)
    }

    /// How many members there are.
    #[inline]
    pub fn size(&self) -> usize {
        self.order().len()
    }

    /// The members, best first, as they stood at the last [`shrink`](Self::shrink).
    #[inline]
    pub fn order(&self) -> &[usize] {
        self.ranking.order()
    }

    /// The row of the archive's point `k`.
    #[inline]
    pub fn archive_row(&self, k: usize) -> usize {
        self.first_size + k
    }

    /// The size, not yet rounded, on the straight line from the first size to the last.
    pub fn planned_size(&self, progress: f64) -> f64 {
        self.first_size as f64 - (self.first_size - LAST_SIZE) as f64 * progress
    }

    /// Ranks the members and keeps the best `size`.
    pub fn shrink(&mut self, size: usize) {
        self.ranking.update(&self.rows.fitness[..self.size()]);
        self.ranking
            .keep_best(size, |to, from| self.rows.copy_within(to, from));
    }

    /// Keeps the best `len` of the archive, which has only grown since `ranking` last held its order.
    pub fn trim_archive(&mut self, len: usize, ranking: &mut Ranking) {
        let first = self.first_size;
        ranking.extend(&self.rows.fitness[first..][..self.archive_len]);
        ranking.keep_best(len, |to, from| {
            self.rows.copy_within(first + to, first + from)
        });
        self.archive_len = len;
    }

    pub fn describe_archive(&self, scene: &mut Scene) {
        scene.remembered = Points::new(self.archive_len, self.rows.dim());
        for k in 0..self.archive_len {
            (scene.remembered).copy_row(k, &self.rows.points, self.archive_row(k));
        }
    }

    pub fn describe(&self, scene: &mut Scene) {
        let mut members = Population::new(self.size(), self.rows.dim());
        (0..self.size()).for_each(|i| members.copy_member(i, &self.rows, i));
        scene.members(&members);
        scene.gauges.push(Gauge {
            limit: self.first_size as f64,
            limit_label: "N",
            ..Gauge::share(key!("members"), self.size() as f64)
        });
    }
}
