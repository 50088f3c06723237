//! Every algorithm's results on one case, with those that differ only by rounding made equal.

use super::scoring::{Digits, Measure, Score, Scoring};
use super::statistics::{Difference, Ranks, Statistic, Summary, Test, a12, tied, tied_gaps};
use crate::engine::ROUNDING;

/// One algorithm's runs.
pub struct Sample {
    /// In the order of their numbers.
    pub scores: Vec<Score>,
    /// Of the feasible runs.
    pub summary: Option<Summary>,
}

impl Sample {
    fn new(scores: Vec<Score>) -> Self {
        let summary = summarise(&scores, |score| score.value);
        Self { scores, summary }
    }

    pub fn runs(&self) -> usize {
        self.scores.len()
    }

    pub fn feasible(&self) -> usize {
        self.summary.map_or(0, |summary| summary.runs)
    }

    pub fn is_feasible(&self) -> bool {
        self.feasible() == self.runs()
    }

    /// How far rounding may have moved this statistic of the feasible runs.
    pub fn rounding(&self, (_, of): Statistic) -> Option<f64> {
        summarise(&self.scores, |score| score.rounding)
            .as_ref()
            .map(of)
    }

    /// The mean over the runs that are infeasible, if any are.
    pub fn violation(&self) -> Option<f64> {
        let sum: f64 = self.scores.iter().map(|score| score.violation).sum();
        (!self.is_feasible()).then(|| sum / (self.runs() - self.feasible()) as f64)
    }
}

fn summarise(scores: &[Score], of: fn(&Score) -> f64) -> Option<Summary> {
    let feasible = scores.iter().filter(|score| score.is_feasible());
    Summary::of(&feasible.map(of).collect::<Vec<_>>())
}

pub struct Samples {
    pub scoring: Scoring,
    /// One for each of the study's columns.
    pub columns: Vec<Sample>,
}

impl Samples {
    /// For each column: its scores, and their digits if they were imported.
    pub(super) fn new(
        scoring: Scoring,
        mut scores: Vec<Vec<Score>>,
        digits: impl Iterator<Item = Option<Digits>>,
    ) -> Self {
        tie(&mut scores);
        // This comes after the ties, so that an import's coarse digits blur only its own tests.
        for (scores, digits) in scores.iter_mut().zip(digits) {
            let Some(digits) = digits else { continue };
            for score in scores {
                score.rounding = score.rounding.max(digits.rounding(score.value));
            }
        }
        let columns = scores.into_iter().map(Sample::new).collect();
        Self { scoring, columns }
    }

    /// Each column's `statistic` of its feasible runs, equal where rounding alone would part them.
    pub fn statistic(&self, statistic: Statistic) -> Vec<Option<f64>> {
        let interval = |sample: &Sample| {
            let value = sample.summary.as_ref().map(statistic.1);
            value
                .zip(sample.rounding(statistic))
                .unwrap_or((f64::INFINITY, 0.0))
        };
        let values = tied(&self.columns.iter().map(interval).collect::<Vec<_>>());
        let columns = self.columns.iter().zip(values);
        columns
            .map(|(sample, value)| sample.summary.map(|_| value))
            .collect()
    }

    /// How many columns are better than each one that has runs, if two can be compared. As in the
    /// CEC competitions with constraints, the share feasible comes first, then the mean violation,
    /// and then the `statistic`.
    pub fn places(&self, statistic: Statistic) -> Vec<Option<usize>> {
        let violation = |sample: &Sample| with_rounding(sample.violation().unwrap_or(0.0));
        let violations = tied(&self.columns.iter().map(violation).collect::<Vec<_>>());
        let keys = (self.columns.iter().zip(violations)).zip(self.statistic(statistic));
        let keys = keys.map(|((sample, violation), value)| {
            let share = sample.feasible() as f64 / sample.runs() as f64;
            (sample.runs() > 0).then_some([-share, violation, value.unwrap_or(0.0)])
        });
        let keys: Vec<Option<[f64; 3]>> = keys.collect();
        let mut ranked: Vec<[f64; 3]> = keys.iter().flatten().copied().collect();
        ranked.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let is_comparison = ranked.len() > 1 && self.scoring.measure != Measure::CutShort;
        let place = |key: [f64; 3]| ranked.partition_point(|&other| other < key);
        keys.iter()
            .map(|key| key.filter(|_| is_comparison).map(place))
            .collect()
    }

    /// The first column against the second, if they can be compared.
    pub fn pair(&self, columns: [usize; 2]) -> Option<Pair> {
        let sides = columns.map(|column| self.columns[column].scores.clone());
        Pair::of(sides, self.scoring.measure)
    }

    /// A column against its own runs on another case.
    pub fn pair_with(&self, other: &Self, column: usize) -> Option<Pair> {
        let sides = [self, other].map(|case| case.columns[column].scores.clone());
        let measure = self.scoring.measure;
        Pair::of(sides, measure).filter(|_| measure == other.scoring.measure)
    }
}

fn with_rounding(violation: f64) -> (f64, f64) {
    (violation, 0.5 * ROUNDING * violation)
}

fn tie(samples: &mut [Vec<Score>]) {
    let all =
        |of: fn(&Score) -> (f64, f64)| tied(&samples.iter().flatten().map(of).collect::<Vec<_>>());
    let values = all(|score| (score.value, score.rounding));
    let violations = all(|score| with_rounding(score.violation));
    let scores = samples.iter_mut().flatten();
    for ((score, value), violation) in scores.zip(values).zip(violations) {
        (score.value, score.violation) = (value, violation);
    }
}

/// Puts each run's rank among all of them in place of its value.
fn rank(samples: &mut [Vec<Score>]) {
    let keys: Vec<[f64; 2]> = samples.iter().flatten().map(Score::key).collect();
    for (score, rank) in samples.iter_mut().flatten().zip(Ranks::of(&keys).ranks) {
        (score.value, score.rounding) = (rank, 0.0);
    }
}

/// Two samples that are ready to be tested.
pub struct Pair {
    sides: [Vec<Score>; 2],
    /// If not, the values are ranks.
    is_feasible: bool,
}

impl Pair {
    fn of(mut sides: [Vec<Score>; 2], measure: Measure) -> Option<Self> {
        if sides.iter().any(Vec::is_empty) || measure == Measure::CutShort {
            return None;
        }
        tie(&mut sides);
        let is_feasible = sides.iter().flatten().all(Score::is_feasible);
        if !is_feasible {
            rank(&mut sides);
        }
        Some(Self { sides, is_feasible })
    }

    fn values(&self) -> [Vec<f64>; 2] {
        let values = |side: &Vec<Score>| side.iter().map(|score| score.value).collect();
        self.sides.each_ref().map(values)
    }

    /// A t-test is made only if every run is feasible, since the others have no value to average.
    pub fn test(&self, test: Test) -> Option<Difference> {
        let [a, b] = self.values();
        match test {
            Test::Pooled | Test::Welch if !self.is_feasible => None,
            Test::SignedRank => Some(test.apply(&a, &b, &self.gaps())),
            _ => Some(test.apply(&a, &b, &[])),
        }
    }

    pub fn a12(&self) -> f64 {
        let [a, b] = self.values();
        a12(&a, &b)
    }

    /// Between runs with the same number.
    fn gaps(&self) -> Vec<f64> {
        let [ours, theirs] = &self.sides;
        let gap = |a: &Score| {
            let b = theirs[theirs.binary_search_by_key(&a.run, |b| b.run).ok()?];
            Some((a.value - b.value, a.rounding + b.rounding))
        };
        tied_gaps(ours.iter().filter_map(gap).collect())
    }
}
