//! The one rule by which a published cell is judged.
//!
//! What a paper prints stands for an interval: a rounded mean for all that round to it, and a
//! t-test's sign for all the effects that give it. Our distance from that interval is tested
//! against the noise of both samples, with Holm's correction over the table.

use super::published::Printed;
use crate::lab::analysis::Outcome;
use crate::lab::record::CEC_ZERO;
use crate::lab::statistics::{ALPHA, Difference, Summary, holm, t_critical, t_tails, welch};
use crate::lab::table::Table;

/// With fewer runs, our spread is too poorly known to judge by.
const FEWEST_RUNS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Agrees,
    Better,
    Worse,
    NotComparable,
}

impl Verdict {
    pub const ALL: [Self; 4] = [Self::Agrees, Self::Better, Self::Worse, Self::NotComparable];

    pub fn word(self) -> &'static str {
        ["agrees", "better", "worse", "not comparable"][self as usize]
    }
}

fn beyond(value: f64, low: f64, high: f64) -> f64 {
    value - value.clamp(low, high)
}

/// Our mean against a printed one, which came from `runs` runs with deviation `std`.
pub fn against_mean(ours: &Summary, printed: Printed, std: f64, runs: usize) -> Option<Difference> {
    let slack = printed.rounding + CEC_ZERO;
    let gap = beyond(ours.mean, printed.value - slack, printed.value + slack);
    (ours.runs >= FEWEST_RUNS).then(|| welch(gap, [(ours.std, ours.runs), (std, runs)]))
}

/// How far the first sample lies below the second, in pooled deviations, against the sign that
/// a paper's pooled t-test of `runs` runs each gave.
pub fn against_sign([a, b]: [&Summary; 2], printed: Outcome, runs: usize) -> Option<Difference> {
    if a.runs.min(b.runs) < FEWEST_RUNS {
        return None;
    }
    let their_variance = 2.0 / runs as f64;
    let edge = t_critical(ALPHA, 2.0 * runs as f64 - 2.0) * their_variance.sqrt();
    let effect = if a.mean == b.mean {
        0.0
    } else {
        ((a.mean - b.mean) / a.pooled_std(b)).clamp(-1e9, 1e9)
    };
    let gap = match printed {
        Outcome::Win => beyond(effect, f64::MIN, -edge),
        Outcome::Tie => beyond(effect, -edge, edge),
        Outcome::Loss => beyond(effect, edge, f64::MAX),
    };
    let standard_error = (their_variance + 1.0 / a.runs as f64 + 1.0 / b.runs as f64).sqrt();
    Some(Difference {
        p: t_tails(gap / standard_error, (a.runs + b.runs - 2) as f64),
        lower: gap < 0.0,
    })
}

/// The cells of one table that are judged together.
#[derive(Default)]
pub struct Family {
    /// Each with its row and column. One without a test cannot be compared.
    cells: Vec<([usize; 2], Option<Difference>)>,
}

impl Family {
    /// Enters a cell of the row that is about to be added to `table`.
    pub fn enter(&mut self, table: &Table, column: usize, test: Option<Difference>) {
        self.cells.push(([table.rows.len(), column], test));
    }

    /// Marks each cell, and returns its column and its verdict.
    pub fn judge(self, table: &mut Table) -> Vec<(usize, Verdict)> {
        let p_values: Vec<f64> = self
            .cells
            .iter()
            .filter_map(|(_, test)| Some(test.as_ref()?.p))
            .collect();
        let mut adjusted = holm(&p_values).into_iter();
        let judge = |([row, column], test): ([usize; 2], Option<Difference>)| {
            let outcome = test.and_then(|test| {
                Some(Outcome::of(Difference {
                    p: adjusted.next()?,
                    ..test
                }))
            });
            let verdict = match outcome {
                Some(Outcome::Tie) => Verdict::Agrees,
                Some(Outcome::Win) => Verdict::Better,
                Some(Outcome::Loss) => Verdict::Worse,
                None => Verdict::NotComparable,
            };
            table.rows[row].cells[column].mark = verdict.word();
            (column, verdict)
        };
        self.cells.into_iter().map(judge).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lab::table::{Cell, Heading, Kind};

    fn sample(mean: f64, std: f64) -> Summary {
        Summary {
            runs: 30,
            best: mean,
            worst: mean,
            median: mean,
            mean,
            std,
        }
    }

    fn judged(tests: &[Option<Difference>]) -> Vec<Verdict> {
        let mut table = Table {
            headings: vec![Heading::text("")],
            ..Table::default()
        };
        let mut family = Family::default();
        for &test in tests {
            family.enter(&table, 0, test);
            table.push(Kind::Main, vec![Cell::default()]);
        }
        family
            .judge(&mut table)
            .into_iter()
            .map(|(_, verdict)| verdict)
            .collect()
    }

    #[test]
    fn rounding_is_allowed_for() {
        let test = |mean| against_mean(&sample(mean, 1e-4), Printed::read("1.4003E+03"), 1e-4, 30);
        assert_eq!(
            judged(&[test(1400.34), test(1400.36), test(1400.24), None]),
            [
                Verdict::Agrees,
                Verdict::Worse,
                Verdict::Better,
                Verdict::NotComparable
            ]
        );
    }

    #[test]
    fn the_number_of_cells_is_allowed_for() {
        // This gap is 2.5 standard errors.
        let test = against_mean(&sample(10.65, 1.0), Printed::read("1.000E+01"), 1.0, 30);
        assert_eq!(judged(&[test]), [Verdict::Worse]);
        assert_eq!(judged(&[test; 30])[0], Verdict::Agrees);
    }

    #[test]
    fn a_sign_is_contradicted_only_by_an_effect_beyond_it() {
        let test =
            |mean, printed| against_sign([&sample(mean, 1.0), &sample(5.0, 1.0)], printed, 100);
        assert_eq!(
            judged(&[
                test(1.0, Outcome::Win),
                test(5.0, Outcome::Win),
                test(7.0, Outcome::Win),
                test(1.0, Outcome::Tie)
            ]),
            [
                Verdict::Agrees,
                Verdict::Agrees,
                Verdict::Worse,
                Verdict::Better
            ]
        );
    }
}
