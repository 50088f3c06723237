//! Tests that take each problem as one observation (Demšar 2006; García and others 2010).

use serde::Serialize;

use super::{Comparison, TestOutcome};
use crate::lab::scoring::Measure;
use crate::lab::statistics::{Difference, Friedman, MEAN, Test, signed_rank_sums, tied_gaps};
use crate::lab::study::Study;

/// Wilcoxon's signed-rank test of one algorithm's means against the reference's.
#[derive(Clone, Debug, Serialize)]
pub struct AcrossProblems {
    /// Those on which all the runs of both are feasible.
    pub problems: usize,
    /// The sum of the ranks of the problems that are won, from the side that wins are counted from.
    pub r_plus: f64,
    pub r_minus: f64,
    pub p: f64,
    /// Over the algorithms that are tested against the reference.
    pub p_adjusted: f64,
    pub outcome: TestOutcome,
}

/// One algorithm's Friedman rank against the reference's, which is the control.
#[derive(Clone, Debug, Serialize)]
pub struct AgainstControl {
    /// Above 0 if the side that wins are counted from has the better rank.
    pub z: f64,
    pub p: f64,
    pub p_adjusted: f64,
    /// A tie unless Friedman's test finds a difference too.
    pub outcome: TestOutcome,
}

/// The counts and ranks within one of a suite's classes of function.
pub struct ClassTotals {
    pub class: String,
    pub problems: usize,
    pub tallies: Vec<[usize; 3]>,
    pub ranks: Vec<Option<f64>>,
}

impl Study {
    /// 1 if wins are counted from each rival's side, and −1 if from the reference's.
    fn side(&self) -> f64 {
        if self.options().proposed.is_some() {
            -1.0
        } else {
            1.0
        }
    }

    /// Each column's test, with its adjusted p and its outcome.
    fn adjusted<T>(
        &self,
        tests: Vec<Option<(T, Difference)>>,
    ) -> Vec<Option<(T, [f64; 2], TestOutcome)>> {
        let p_values = Vec::from_iter(tests.iter().flatten().map(|test| test.1.p));
        let mut adjusted = self.options().correction.adjust(&p_values).into_iter();
        let decide = |test: Option<(T, Difference)>| {
            let ((kept, found), p) = (test?, adjusted.next()?);
            let outcome = TestOutcome::at(self.options().alpha, Difference { p, ..found });
            Some((kept, [found.p, p], outcome))
        };
        tests.into_iter().map(decide).collect()
    }

    /// By column.
    pub(super) fn across_problems(&self, cases: &[usize]) -> Vec<Option<AcrossProblems>> {
        let reference = self.selection().reference;
        let mut gaps = vec![Vec::new(); self.columns.len()];
        for samples in cases.iter().map(|&case| self.samples(case)) {
            let means = samples.statistic(MEAN);
            let mean = |k: usize| {
                let sample = &samples.columns[k];
                let is_compared =
                    sample.is_feasible() && samples.scoring.measure != Measure::CutShort;
                means[k].zip(sample.rounding(MEAN)).filter(|_| is_compared)
            };
            let theirs = mean(reference);
            for (k, gaps) in gaps.iter_mut().enumerate().filter(|(k, _)| *k != reference) {
                gaps.extend(
                    mean(k)
                        .zip(theirs)
                        .map(|(a, b)| (self.side() * (a.0 - b.0), a.1 + b.1)),
                );
            }
        }
        let test = |gaps: Vec<(f64, f64)>| {
            let gaps = Some(tied_gaps(gaps)).filter(|gaps| !gaps.is_empty())?;
            let found = Test::SignedRank.apply(&gaps, &gaps, &gaps);
            Some(((gaps.len(), signed_rank_sums(&gaps)), found))
        };
        let tests = self
            .adjusted(gaps.into_iter().map(test).collect())
            .into_iter();
        let result = |((problems, [r_plus, r_minus]), [p, p_adjusted], outcome): (
            (usize, [f64; 2]),
            [f64; 2],
            _,
        )| AcrossProblems {
            problems,
            r_plus,
            r_minus,
            p,
            p_adjusted,
            outcome,
        };
        tests.map(|test| test.map(result)).collect()
    }

    /// By column.
    pub(super) fn against_control(
        &self,
        friedman: Option<&Friedman>,
    ) -> Vec<Option<AgainstControl>> {
        let reference = self.selection().reference;
        let test = |k: usize| {
            let (z, p) = friedman?.between(reference, k).filter(|_| k != reference)?;
            // Adding zero turns −0 into 0.
            let z = self.side() * z + 0.0;
            Some((z, Difference { p, lower: z > 0.0 }))
        };
        let differ = friedman.is_some_and(|friedman| friedman.p < self.options().alpha);
        let result = |(z, [p, p_adjusted], outcome): (f64, [f64; 2], _)| AgainstControl {
            z,
            p,
            p_adjusted,
            outcome: if differ { outcome } else { TestOutcome::Tie },
        };
        let tests = self.adjusted((0..self.columns.len()).map(test).collect());
        tests.into_iter().map(|test| test.map(result)).collect()
    }

    /// In the order of each class's first problem. `comparisons` are by column, then by case.
    pub(super) fn by_class(
        &self,
        cases: &[usize],
        comparisons: &[Vec<Option<Comparison>>],
    ) -> Vec<ClassTotals> {
        let listings = cases.iter().map(|&case| &self.plan.cases[case].problem);
        let listings = Vec::from_iter(listings.map(|one| (one.suite(), one.listing().kind)));
        let is_mixed = listings.iter().any(|one| one.0 != listings[0].0);
        let mut classes: Vec<(String, Vec<usize>)> = Vec::new();
        for (&case, (suite, kind)) in cases.iter().zip(listings) {
            let class = match suite.filter(|_| is_mixed) {
                Some(suite) => format!("{}: {kind}", translate!(suite.title)),
                None => kind.into(),
            };
            match classes.iter_mut().find(|one| one.0 == class) {
                Some((_, members)) => members.push(case),
                None => classes.push((class, vec![case])),
            }
        }
        let totals = |(class, cases): (String, Vec<usize>)| {
            let tally = |row: &Vec<Option<Comparison>>| {
                TestOutcome::count(
                    cases
                        .iter()
                        .filter_map(|&case| Some(row[case].as_ref()?.outcome)),
                )
            };
            ClassTotals {
                class,
                problems: cases.len(),
                tallies: comparisons.iter().map(tally).collect(),
                ranks: (self.friedman_on(&cases))
                    .map_or(vec![None; self.columns.len()], |one| one.ranks),
            }
        };
        classes.into_iter().map(totals).collect()
    }
}
