//! Ranks of several algorithms over several problems (Demšar 2006).

use serde::Serialize;

use super::Ranks;
use super::distributions::{chi_squared_tail, normal_tail, range_critical};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Friedman {
    pub problems: usize,
    /// Each algorithm's mean rank, unless it was left out; 1 is best.
    pub ranks: Vec<Option<f64>>,
    /// Corrected for ties.
    pub statistic: f64,
    pub p: f64,
    /// Mean ranks this far apart differ by Nemenyi's test.
    pub critical_difference: f64,
}

impl Friedman {
    /// `scores` has a row for each problem. It takes one row and two algorithms.
    pub fn of(scores: &[Vec<f64>], alpha: f64) -> Option<Self> {
        let count = scores.first().map(Vec::len).filter(|&count| count > 1)?;
        let rows: Vec<Ranks> = scores.iter().map(|row| Ranks::of(row)).collect();
        let (n, k) = (rows.len() as f64, count as f64);
        let mean_rank = |column: usize| rows.iter().map(|row| row.ranks[column]).sum::<f64>() / n;
        let ranks: Vec<f64> = (0..count).map(mean_rank).collect();
        let offsets = ranks.iter().map(|rank| rank - (k + 1.0) / 2.0);
        let spread: f64 = offsets.map(|offset| offset * offset).sum();
        let untied = 1.0 - rows.iter().map(|row| row.ties).sum::<f64>() / (n * (k * k * k - k));
        let statistic = if spread == 0.0 {
            0.0
        } else {
            12.0 * n / (k * (k + 1.0)) * spread / untied
        };
        Some(Self {
            problems: rows.len(),
            ranks: ranks.into_iter().map(Some).collect(),
            statistic,
            p: chi_squared_tail(statistic, count - 1),
            critical_difference: range_critical(alpha, count) * (k * (k + 1.0) / (12.0 * n)).sqrt(),
        })
    }

    /// By how many standard errors the second's rank is better than the first's, and the two-sided p.
    pub fn between(&self, first: usize, second: usize) -> Option<(f64, f64)> {
        let (n, k) = (
            self.problems as f64,
            self.ranks.iter().flatten().count() as f64,
        );
        let z = (self.ranks[first]? - self.ranks[second]?) / (k * (k + 1.0) / (6.0 * n)).sqrt();
        Some((z, 2.0 * normal_tail(z.abs())))
    }
}
