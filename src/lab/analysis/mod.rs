//! A study's statistics: each algorithm against one of them, and all of them ranked.

mod across;

use serde::Serialize;

pub use across::{AcrossProblems, AgainstControl, ClassTotals};

use super::samples::Samples;
use super::statistics::{ALPHA, Correction, Difference, Friedman, MEAN, Summary, Test, holm};
use super::study::Study;
use super::table::Mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TestOutcome {
    Win,
    Tie,
    Loss,
}

impl TestOutcome {
    pub const ALL: [Self; 3] = [Self::Win, Self::Tie, Self::Loss];

    pub fn of(difference: Difference) -> Self {
        Self::at(ALPHA, difference)
    }

    pub fn at(alpha: f64, Difference { p, lower }: Difference) -> Self {
        match (p < alpha, lower) {
            (false, _) => Self::Tie,
            (true, true) => Self::Win,
            (true, false) => Self::Loss,
        }
    }

    pub fn mark(self) -> Mark {
        [Mark::Win, Mark::Tie, Mark::Loss][self as usize]
    }

    pub fn sign(self) -> &'static str {
        self.mark().into()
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
    /// The t-tests are made only if every run is feasible.
    pub p_pooled: Option<f64>,
    pub p_welch: Option<f64>,
    pub p_rank_sum: Option<f64>,
    pub p_signed_rank: Option<f64>,
    /// The deciding test's p, adjusted over this algorithm's cases in the same dimension.
    pub p_holm: f64,
    /// The same by the chosen correction. It decides the outcome.
    pub p_adjusted: f64,
    pub a12: f64,
    pub outcome: TestOutcome,
}

impl Comparison {
    /// In the order of [`Test::ALL`].
    pub fn p_values(&self) -> [Option<f64>; 4] {
        [
            self.p_pooled,
            self.p_welch,
            self.p_rank_sum,
            self.p_signed_rank,
        ]
    }
}

/// Counts and ranks. A function in two dimensions is not two independent problems, so these are
/// never pooled.
pub struct Dimension {
    pub dim: usize,
    /// Each column's wins, ties and losses against the reference.
    pub tallies: Vec<[usize; 3]>,
    pub friedman: Option<Friedman>,
    /// By column, as is `control`.
    pub across: Vec<Option<AcrossProblems>>,
    pub control: Vec<Option<AgainstControl>>,
    pub classes: Vec<ClassTotals>,
}

pub struct Analysis {
    /// The column that the others are tested against.
    pub reference: usize,
    /// Where a t-test cannot be made, the rank-sum test decides.
    pub test: Test,
    pub alpha: f64,
    pub correction: Correction,
    /// Whether outcomes, A12 and R+ are the reference's against each column, and not the reverse.
    pub is_proposed: bool,
    /// By column, then by case.
    pub comparisons: Vec<Vec<Option<Comparison>>>,
    pub dimensions: Vec<Dimension>,
}

impl Analysis {
    /// Of all its columns, as its options say.
    pub fn of(study: &Study) -> Self {
        let (options, reference) = (study.options(), study.selection().reference);
        let mut comparisons = vec![vec![None; study.plan.cases.len()]; study.columns.len()];
        let dimension = |dim| {
            let cases = Vec::from_iter(study.plan.cases_in(dim));
            let tally = |(column, row): (usize, &mut Vec<Option<Comparison>>)| {
                let compared = compare(study, [column, reference], &cases);
                let tally = TestOutcome::count(compared.iter().map(|(_, one)| one.outcome));
                for (case, comparison) in compared {
                    row[case] = Some(comparison);
                }
                tally
            };
            let tallies = comparisons.iter_mut().enumerate().map(tally).collect();
            let friedman = study.friedman_on(&cases);
            Dimension {
                dim,
                tallies,
                across: study.across_problems(&cases),
                control: study.against_control(friedman.as_ref()),
                classes: study.by_class(&cases, &comparisons),
                friedman,
            }
        };
        Self {
            reference,
            test: options.test,
            alpha: options.alpha,
            correction: options.correction,
            is_proposed: options.proposed.is_some(),
            dimensions: study.plan.dims().into_iter().map(dimension).collect(),
            comparisons,
        }
    }
}

/// Each case on which the two columns can be compared, with its comparison.
fn compare(study: &Study, mut columns: [usize; 2], cases: &[usize]) -> Vec<(usize, Comparison)> {
    let options = study.options();
    if options.proposed.is_some() {
        columns.reverse();
    }
    let tested = |case| {
        let pair = study.samples(case).pair(columns)?;
        let tests = Test::ALL.map(|test| pair.test(test));
        let deciding = tests[options.test as usize].or(tests[Test::RankSum as usize])?;
        Some((case, deciding, tests, pair.a12()))
    };
    let cases = cases.iter().copied().filter(|_| columns[0] != columns[1]);
    let cases: Vec<_> = cases.filter_map(tested).collect();
    let p_values: Vec<f64> = cases.iter().map(|case| case.1.p).collect();
    let adjusted = options
        .correction
        .adjust(&p_values)
        .into_iter()
        .zip(holm(&p_values));
    let compared = cases.into_iter().zip(adjusted);
    let compared = compared.map(|((case, deciding, tests, a12), (p, p_holm))| {
        let [p_pooled, p_welch, p_rank_sum, p_signed_rank] = tests.map(|test| Some(test?.p));
        let comparison = Comparison {
            p_pooled,
            p_welch,
            p_rank_sum,
            p_signed_rank,
            p_holm,
            p_adjusted: p,
            a12,
            outcome: TestOutcome::at(options.alpha, Difference { p, ..deciding }),
        };
        (case, comparison)
    });
    compared.collect()
}

impl Study {
    /// Of the feasible runs.
    pub fn summary(&self, column: usize, case: usize) -> Option<Summary> {
        self.samples(case).columns[column].summary
    }

    /// By mean, over the dimension's cases in which every algorithm has a run. One that has no
    /// run in the whole dimension is left out.
    pub fn friedman(&self, dim: usize) -> Option<Friedman> {
        self.friedman_on(&Vec::from_iter(self.plan.cases_in(dim)))
    }

    pub fn friedman_on(&self, cases: &[usize]) -> Option<Friedman> {
        let cases = cases.iter().map(|&case| self.samples(case));
        let has_runs = |k: usize| cases.clone().any(|case| case.columns[k].runs() > 0);
        let is_ranked: Vec<bool> = (0..self.columns.len()).map(has_runs).collect();
        let places = |case: &Samples| {
            let places = case.places(MEAN).into_iter().zip(&is_ranked);
            let places = places.filter(|(_, is_ranked)| **is_ranked);
            places.map(|(place, _)| Some(place? as f64)).collect()
        };
        let rows: Vec<_> = cases.clone().filter_map(places).collect();
        let friedman = Friedman::of(&rows, self.options().alpha)?;
        let mut ranks = friedman.ranks.iter().flatten().copied();
        let ranks = is_ranked.iter().map(|is| is.then(|| ranks.next())?);
        Some(Friedman {
            ranks: ranks.collect(),
            ..friedman
        })
    }
}
