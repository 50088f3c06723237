//! What a leaderboard can be ordered by: each community's own measures, and two that suit all.

use serde::Serialize;

use crate::lab::Study;
use crate::lab::competition::Standings;
use crate::lab::record::{CEC_ZERO, Record};
use crate::lab::statistics::{MEAN, Ranks};
use crate::lab::trace::TARGET_COUNT;
use crate::math::scalar::ln;
use crate::suites::protocol::ScoreRule;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum MeasureName {
    Rank,
    Solved,
    Cec2022,
    Cec2024,
    Cec2026,
    Targets,
    Area,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoardMeasure {
    pub name: MeasureName,
    pub title: &'static str,
    pub meaning: &'static str,
    pub lower_is_better: bool,
    /// False where it rests on the record's rounded curves.
    pub exact: bool,
}

/// One measure of every column.
pub struct Measured {
    pub measure: BoardMeasure,
    pub totals: Vec<f64>,
    /// By case, then by column.
    pub ranks: Vec<Vec<f64>>,
}

impl MeasureName {
    pub fn of_rule(rule: ScoreRule) -> Self {
        match rule {
            ScoreRule::Cec2022 => Self::Cec2022,
            ScoreRule::Cec2024 => Self::Cec2024,
            ScoreRule::Cec2026 => Self::Cec2026,
        }
    }

    pub fn describe(self, exact: bool) -> BoardMeasure {
        let (title, meaning) = match self {
            Self::Rank => (
                key!("Mean rank"),
                key!(
                    "The rank of the mean final error, averaged over the functions, as in Friedman's test. Lower is better."
                ),
            ),
            Self::Solved => (
                key!("Runs solved"),
                key!("The share of runs that reach an error of 1e-8."),
            ),
            Self::Cec2022 => (
                key!("CEC2022 score"),
                key!(
                    "A point for each run of another algorithm that a run beats, by reaching 1e-8 sooner or by ending lower."
                ),
            ),
            Self::Cec2024 => (
                key!("CEC2024–25 ranks"),
                key!(
                    "The sum over the functions of the rank by that competition's score, which rewards reaching the mean final error of all entries early. Among weak entries that measures a quick start. Lower is better."
                ),
            ),
            Self::Cec2026 => (
                key!("CEC2026 ranks"),
                key!(
                    "The sum over the functions of the rank by that competition's score, which is half for accuracy and half for speed. Lower is better."
                ),
            ),
            Self::Targets => (
                key!("Targets reached"),
                key!(
                    "The share of COCO's 51 target errors, from 100 down to 1e-8, that the runs reach within the budget."
                ),
            ),
            Self::Area => (
                key!("Area under ECDF"),
                key!(
                    "The share of targets reached, averaged over the logarithm of the evaluations from D to the budget. It rewards speed too."
                ),
            ),
        };
        BoardMeasure {
            name: self,
            title: translate!(title),
            meaning: translate!(meaning),
            lower_is_better: matches!(self, Self::Rank | Self::Cec2024 | Self::Cec2026),
            exact,
        }
    }

    pub fn print(self, total: f64) -> String {
        match self {
            Self::Rank => format!("{total:.2}"),
            Self::Cec2022 | Self::Cec2024 | Self::Cec2026 => format!("{total:.1}"),
            Self::Solved | Self::Targets | Self::Area => format!("{:.1}%", 100.0 * total),
        }
    }
}

/// Of rows that hold a number for each column.
fn means(rows: &[Vec<f64>]) -> Vec<f64> {
    let mean = |k: usize| rows.iter().map(|row| row[k]).sum::<f64>() / rows.len() as f64;
    (0..rows[0].len()).map(mean).collect()
}

fn highest_first(row: &[f64]) -> Vec<f64> {
    Ranks::of(&Vec::from_iter(row.iter().map(|value| -value))).ranks
}

pub fn mean_rank(study: &Study) -> Measured {
    let on_case = |case| Ranks::of(&study.samples(case).places(MEAN)).ranks;
    let ranks: Vec<_> = (0..study.plan.cases.len()).map(on_case).collect();
    Measured {
        measure: MeasureName::Rank.describe(true),
        totals: means(&ranks),
        ranks,
    }
}

/// The mean over the runs of a part of the `whole`, with each case weighing the same.
fn share(study: &Study, name: MeasureName, whole: f64, of: impl Fn(&Record) -> f64) -> Measured {
    let in_cell = |column, case| {
        let parts = study.cell(column, case).map(|(_, record)| of(record));
        parts.sum::<f64>() / (whole * study.cell(column, case).count() as f64)
    };
    let on_case = |case| Vec::from_iter((0..study.columns.len()).map(|k| in_cell(k, case)));
    let shares: Vec<_> = (0..study.plan.cases.len()).map(on_case).collect();
    Measured {
        measure: name.describe(true),
        totals: means(&shares),
        ranks: shares.iter().map(|row| highest_first(row)).collect(),
    }
}

pub fn solved(study: &Study) -> Measured {
    share(study, MeasureName::Solved, 1.0, |run| {
        f64::from(u8::from(run.error <= CEC_ZERO))
    })
}

/// Those of the run lengths on BBOB.
pub fn of_run_lengths(study: &Study) -> [Measured; 2] {
    let dim = study.plan.cases[0].dim;
    let (start, end) = (dim as f64, study.plan.budget.amount(dim) as f64);
    let targets = TARGET_COUNT as f64;
    let after = |&hit: &u64| ln(end / (hit as f64).max(start));
    [
        share(study, MeasureName::Targets, targets, |run| {
            run.trace.hits.len() as f64
        }),
        share(study, MeasureName::Area, targets * ln(end / start), |run| {
            run.trace.hits.iter().map(after).sum()
        }),
    ]
}

/// They must be of every column and every case.
pub fn of_standings(standings: &Standings) -> Measured {
    let measure = MeasureName::of_rule(standings.rule).describe(standings.is_exact);
    let totals = standings
        .totals
        .iter()
        .map(|total| match measure.lower_is_better {
            true => total.rank_sum,
            false => total.score,
        });
    Measured {
        totals: totals.collect(),
        ranks: standings.scores().map(highest_first).collect(),
        measure,
    }
}
