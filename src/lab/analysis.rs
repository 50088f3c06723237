//! A study's statistics: each cell's summary, and each algorithm against one of them.

use serde::Serialize;

use super::plan::Task;
use super::statistics::{ALPHA, Difference, Friedman, Summary, Test, a12, holm};
use super::study::Study;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Win,
    Tie,
    Loss,
}

impl Outcome {
    pub const ALL: [Self; 3] = [Self::Win, Self::Tie, Self::Loss];

    pub fn of(Difference { p, lower }: Difference) -> Self {
        match (p < ALPHA, lower) {
            (false, _) => Self::Tie,
            (true, true) => Self::Win,
            (true, false) => Self::Loss,
        }
    }

    pub fn sign(self) -> &'static str {
        ["+", "=", "−"][self as usize]
    }

    pub fn word(self) -> &'static str {
        ["win", "tie", "loss"][self as usize]
    }

    /// Wins, ties and losses.
    pub fn count(outcomes: impl IntoIterator<Item = Self>) -> [usize; 3] {
        let mut counts = [0; 3];
        outcomes
            .into_iter()
            .for_each(|outcome| counts[outcome as usize] += 1);
        counts
    }
}

/// One algorithm against the reference, on one case.
#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    pub p_pooled: f64,
    pub p_welch: f64,
    pub p_rank_sum: f64,
    pub p_signed_rank: f64,
    /// The chosen test's p, adjusted over all of this algorithm's cases.
    pub p_holm: f64,
    pub a12: f64,
    pub outcome: Outcome,
}

impl Comparison {
    /// In the order of [`Test::ALL`].
    pub fn p_values(&self) -> [f64; 4] {
        [
            self.p_pooled,
            self.p_welch,
            self.p_rank_sum,
            self.p_signed_rank,
        ]
    }
}

pub struct Analysis {
    /// The column that the others are tested against.
    pub reference: usize,
    pub test: Test,
    /// By column, then by case; as are the comparisons.
    pub summaries: Vec<Vec<Option<Summary>>>,
    pub comparisons: Vec<Vec<Option<Comparison>>>,
    pub friedman: Option<Friedman>,
}

impl Analysis {
    pub fn of(study: &Study, reference: usize, test: Test) -> Self {
        let (columns, cases) = (0..study.columns.len(), 0..study.plan.cases.len());
        let summarise = |column| {
            cases
                .clone()
                .map(|case| study.summary(column, case))
                .collect()
        };
        let summaries = columns.clone().map(summarise).collect();
        Self {
            reference,
            test,
            friedman: study.friedman(),
            comparisons: columns
                .map(|column| compare(study, [column, reference], test))
                .collect(),
            summaries,
        }
    }

    /// The column's wins, ties and losses against the reference.
    pub fn tally(&self, column: usize) -> [usize; 3] {
        Outcome::count(
            self.comparisons[column]
                .iter()
                .flatten()
                .map(|comparison| comparison.outcome),
        )
    }
}

fn compare(study: &Study, pair: [usize; 2], chosen: Test) -> Vec<Option<Comparison>> {
    let tested = |case| {
        let [a, b] = pair.map(|column| study.errors(column, case));
        let is_comparable = pair[0] != pair[1] && !a.is_empty() && !b.is_empty();
        is_comparable.then(|| {
            (
                Test::ALL.map(|test| study.difference(test, pair, case)),
                a12(&a, &b),
            )
        })
    };
    let cases: Vec<_> = (0..study.plan.cases.len()).map(tested).collect();
    let family: Vec<f64> = cases
        .iter()
        .flatten()
        .map(|(tests, _)| tests[chosen as usize].p)
        .collect();
    let mut adjusted = holm(&family).into_iter();
    let comparison = |case: Option<([Difference; 4], f64)>| {
        let ((tests, a12), p_holm) = (case?, adjusted.next()?);
        let [p_pooled, p_welch, p_rank_sum, p_signed_rank] = tests.map(|test| test.p);
        let outcome = Outcome::of(Difference {
            p: p_holm,
            ..tests[chosen as usize]
        });
        Some(Comparison {
            p_pooled,
            p_welch,
            p_rank_sum,
            p_signed_rank,
            p_holm,
            a12,
            outcome,
        })
    };
    cases.into_iter().map(comparison).collect()
}

impl Study {
    pub fn summary(&self, column: usize, case: usize) -> Option<Summary> {
        Summary::of(&self.errors(column, case))
    }

    /// By mean error, over the cases in which every algorithm has a run.
    pub fn friedman(&self) -> Option<Friedman> {
        let means = |case| {
            (0..self.columns.len())
                .map(|column| Some(self.summary(column, case)?.mean))
                .collect()
        };
        Friedman::of(
            &(0..self.plan.cases.len())
                .filter_map(means)
                .collect::<Vec<_>>(),
        )
    }

    /// The first column against the second. Runs are paired by their number.
    pub fn difference(&self, test: Test, [a, b]: [usize; 2], case: usize) -> Difference {
        let paired = self.cell(a, case).filter_map(|(task, record)| {
            let partner = self.record(Task {
                algorithm: b,
                ..task
            })?;
            Some(self.counted(record.error) - self.counted(partner.error))
        });
        test.apply(
            &self.errors(a, case),
            &self.errors(b, case),
            &paired.collect::<Vec<_>>(),
        )
    }
}
