//! A least-squares problem whose blocks meet only in some shared unknowns. Each block's own are
//! eliminated first, so the work grows in proportion to the number of blocks.

use std::ops::Range;

use crate::math::linear::{Qr, dot, norm};

/// The unknowns are each block's own in turn, and then the shared ones.
pub struct Arrow {
    /// Each block's problem in its own unknowns and the shared ones, and where its own stand.
    pub blocks: Vec<(Qr, Range<usize>)>,
    pub shared: Range<usize>,
}

impl Arrow {
    /// For each unknown, `measure` of its column and the right side in each block that has it.
    fn by_column(
        &self,
        measure: impl Fn(&[f64], &[f64]) -> f64,
        join: fn(&[f64]) -> f64,
    ) -> Vec<f64> {
        let of = |qr: &Qr, own: usize, j: usize| {
            measure(qr.column(j), qr.column(own + self.shared.len()))
        };
        let mut all = Vec::with_capacity(self.shared.end);
        for (qr, own) in &self.blocks {
            all.extend((0..own.len()).map(|j| of(qr, own.len(), j)));
        }
        for k in 0..self.shared.len() {
            let parts = self
                .blocks
                .iter()
                .map(|(qr, own)| of(qr, own.len(), own.len() + k));
            all.push(join(&parts.collect::<Vec<_>>()));
        }
        all
    }

    pub fn lengths(&self) -> Vec<f64> {
        self.by_column(|column, _| norm(column), norm)
    }

    /// Positive where raising an unknown lowers the cost.
    pub fn pulls(&self) -> Vec<f64> {
        self.by_column(dot, |parts| parts.iter().sum())
    }

    /// The solution with the penalty Σ (weightⱼ xⱼ)² added, and the `held` unknowns at zero.
    pub fn solve(&self, weights: &[f64], held: &[bool]) -> Vec<f64> {
        let damp = |qr: &Qr, places: Range<usize>| {
            let is_void = |j: usize| held[j] || weights[j] == 0.0;
            let weights = places
                .clone()
                .map(|j| if is_void(j) { 1.0 } else { weights[j] });
            let mut qr = qr.clone();
            for (k, _) in places.enumerate().filter(|&(_, j)| held[j]) {
                qr.clear(k);
            }
            match Vec::from_iter(weights) {
                weights if weights.is_empty() => qr,
                weights => qr.damped(&weights),
            }
        };
        let (count, mut joined) = (self.shared.len(), Qr::new(self.shared.len()));
        let blocks: Vec<Qr> = self
            .blocks
            .iter()
            .map(|(qr, own)| damp(qr, own.clone()))
            .collect();
        for (qr, (_, own)) in blocks.iter().zip(&self.blocks).filter(|_| count > 0) {
            joined.absorb(&mut qr.rows_from(own.len()));
        }
        let joined = damp(&joined, self.shared.clone());
        let shared = joined.back(joined.column(count)[..count].to_vec(), &[]);
        let mut x = Vec::with_capacity(self.shared.end);
        for (qr, (_, own)) in blocks.iter().zip(&self.blocks) {
            x.extend(qr.back(qr.column(own.len() + count)[..own.len()].to_vec(), &shared));
        }
        x.extend(shared);
        x
    }

    /// What a step would take from each block's sum of squares.
    pub fn gains(&self, step: &[f64]) -> Vec<f64> {
        let gain = |(qr, own): &(Qr, Range<usize>)| {
            let after = qr.residual(&[&step[own.clone()], &step[self.shared.clone()]].concat());
            let before = qr.column(own.len() + self.shared.len()).iter();
            before
                .zip(after)
                .map(|(before, after)| (before - after) * (before + after))
                .sum()
        };
        self.blocks.iter().map(gain).collect()
    }
}
