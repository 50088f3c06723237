//! A board's algorithms in order. It is what the page draws, and what `leaderboard --json` prints.

use serde::Serialize;

use super::contest::{Contest, Origin};
use super::measures::{self, BoardMeasure, MeasureName, Measured};
use crate::algorithms::{Auto, BUILT_IN};
use crate::error::{Error, Result};
use crate::lab::Study;
use crate::lab::conventions::runs_in_words;
use crate::lab::record::{CEC_ZERO, Record};
use crate::lab::trace::TARGETS;
use crate::text::{all_of, counted, one_of};

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Leaderboard {
    pub protocol: &'static str,
    pub dim: usize,
    pub title: String,
    /// What the protocol asks for.
    pub runs: usize,
    pub evaluations: u64,
    /// Those that every entry has runs on.
    pub problems: Vec<BoardProblem>,
    /// The first gives the order.
    pub measures: Vec<BoardMeasure>,
    pub entries: Vec<BoardEntry>,
    /// Where an entry falls short of the protocol.
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoardProblem {
    pub name: String,
    pub number: usize,
    pub title: String,
    pub class: &'static str,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoardEntry {
    pub algorithm: String,
    pub label: String,
    pub origin: Origin,
    /// Whether it has every run that the protocol asks for.
    pub complete: bool,
    /// One for each measure.
    pub scores: Vec<BoardScore>,
    /// One for each problem.
    pub mean_errors: Vec<f64>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoardScore {
    pub measure: MeasureName,
    pub value: f64,
    pub printed: String,
    /// Counted from 1. Equal values share the better one.
    pub place: usize,
    /// One for each problem. Ties share their mean.
    pub ranks: Vec<f64>,
}

impl Leaderboard {
    /// `study` is the contest's.
    pub fn of(contest: &Contest, study: &Study) -> Self {
        let (board, cases) = (contest.board, 0..study.plan.cases.len());
        let mut warnings = Vec::new();
        let all = board.problems().len();
        if cases.len() < all {
            warnings.push(message!(
                "Everyone is ranked on only {count} of the {all} functions, since there are no runs of {labels} on the others.",
                count = cases.len(),
                all,
                labels = contest.lacking()
            ));
        }
        let measured = measure(contest, study, &mut warnings);
        let mut entries = Vec::new();
        for (column, entrant) in contest.entrants.iter().enumerate() {
            let counts = cases.clone().map(|case| study.cell(column, case).count());
            let has_runs = counts.clone().all(|count| count == study.plan.runs);
            warnings.extend((!has_runs).then(|| {
                message!(
                    "{label} has {runs} on a function, where the protocol asks for {count}.",
                    label = entrant.label,
                    runs = runs_in_words(counts),
                    count = study.plan.runs
                )
            }));
            let runs = cases.clone().flat_map(|case| study.cell(column, case));
            // Another program may have stopped a generation short of the budget.
            let least = board.evaluations() / 10 * 9;
            let short = runs
                .filter(|(_, run)| run.error > CEC_ZERO && run.evaluations < least)
                .count();
            warnings.extend((short > 0 && entrant.origin == Origin::Import).then(|| {
                message!(
                    "{label} has {runs} that ended unsolved before the budget, and so had fewer evaluations than the others.",
                    label = entrant.label,
                    runs = counted(short, noun!("run"))
                )
            }));
            let mean = |case| {
                study
                    .summary(column, case)
                    .map_or(f64::INFINITY, |one| one.mean)
            };
            entries.push(BoardEntry {
                algorithm: entrant.name.clone(),
                label: entrant.label.clone(),
                origin: entrant.origin,
                complete: entrant.is_complete(study.plan.runs),
                scores: measured.iter().map(|one| score(one, column)).collect(),
                mean_errors: cases.clone().map(mean).collect(),
            });
        }
        entries.sort_by_key(|entry| entry.scores[0].place);
        let functions = study
            .plan
            .cases
            .iter()
            .filter_map(|case| case.problem.benchmark());
        let problems = functions.map(|function| {
            let listing = function.listing();
            BoardProblem {
                name: listing.name,
                number: function.number,
                title: listing.title,
                class: listing.kind,
            }
        });
        Self {
            protocol: board.protocol().name,
            dim: board.dim,
            title: board.title(),
            runs: study.plan.runs,
            evaluations: board.evaluations(),
            problems: problems.collect(),
            notes: notes(contest, study, &measured),
            measures: measured.into_iter().map(|one| one.measure).collect(),
            entries,
            warnings,
        }
    }

    /// Puts this measure first.
    pub fn order_by(&mut self, name: MeasureName) -> Result<()> {
        let names = || {
            self.measures
                .iter()
                .map(|one| format!("{:?}", one.name).to_lowercase())
        };
        let found = self.measures.iter().position(|one| one.name == name);
        let place = found.ok_or_else(|| {
            let (board, names) = (&self.title, one_of(names()));
            Error::refusal(format!("{board} has no such measure here: choose {names}"))
        })?;
        self.measures[..=place].rotate_right(1);
        for entry in &mut self.entries {
            entry.scores[..=place].rotate_right(1);
        }
        self.entries.sort_by_key(|entry| entry.scores[0].place);
        Ok(())
    }
}

/// The protocol's own measures come first. One that an entry lacks the data for is left out.
fn measure(contest: &Contest, study: &Study, warnings: &mut Vec<String>) -> Vec<Measured> {
    let protocol = contest.board.protocol();
    let lacking = |has: &dyn Fn(&Record) -> bool| {
        let lacks = |&column: &usize| {
            let mut runs = (0..study.plan.cases.len()).flat_map(|case| study.cell(column, case));
            runs.any(|(_, record)| !has(record))
        };
        let columns = (0..study.columns.len()).filter(lacks);
        Some(all_of(columns.map(|column| &study.columns[column].label)))
            .filter(|all| !all.is_empty())
    };
    let mut measured = Vec::new();
    let has_hits =
        |run: &Record| run.trace.hits.len() == TARGETS.partition_point(|&at| run.error <= at);
    let left_out = if study.has_run_lengths(0) {
        let labels = lacking(&has_hits);
        measured.extend(
            labels
                .is_none()
                .then(|| measures::of_run_lengths(study))
                .into_iter()
                .flatten(),
        );
        labels
    } else if protocol.scores.is_empty() {
        None
    } else {
        let labels = lacking(&|run| run.trace.can_be_scored(protocol.checkpoints));
        let standings = if labels.is_none() {
            study.standings()
        } else {
            Vec::new()
        };
        measured.extend(standings.iter().rev().map(measures::of_standings));
        labels
    };
    warnings.extend(left_out.map(|labels| message!(
        "The measures of {protocol} are left out, since they need the progress of each run as that protocol notes it, and it is missing for {labels}.",
        protocol = protocol.title,
        labels
    )));
    measured.extend([measures::mean_rank(study), measures::solved(study)]);
    measured
}

fn score(
    Measured {
        measure,
        totals,
        ranks,
    }: &Measured,
    column: usize,
) -> BoardScore {
    let value = totals[column];
    // Equal shares may have been summed in another order.
    let is_ahead = |&&other: &&f64| match measure.lower_is_better {
        true => other < value * (1.0 - 1e-12),
        false => other > value * (1.0 + 1e-12),
    };
    BoardScore {
        measure: measure.name,
        value,
        printed: measure.name.print(value),
        place: 1 + totals.iter().filter(is_ahead).count(),
        ranks: ranks.iter().map(|row| row[column]).collect(),
    }
}

fn notes(contest: &Contest, study: &Study, measured: &[Measured]) -> Vec<String> {
    let mut notes = contest.notes.clone();
    let files = contest.board.files();
    let is_recorded = |name: &str| files.contains(&&*contest.board.file(name));
    let absent = BUILT_IN
        .descriptions()
        .filter(|one| !is_recorded(&one.name));
    let absent = all_of(absent.map(|one| translate!(&one.title)));
    notes.extend(
        (!absent.is_empty()).then(|| message!("Not on record here: {labels}.", labels = absent)),
    );
    notes.extend(study.friedman(contest.board.dim).map(|friedman| message!(
        "Mean ranks that are less than {difference} apart cannot be told apart by Nemenyi's test at 0.05.",
        difference = format_args!("{:.2}", friedman.critical_difference)
    )));
    let is_scored = |one: &Measured| {
        matches!(
            one.measure.name,
            MeasureName::Cec2022 | MeasureName::Cec2026
        )
    };
    notes.extend(measured.iter().any(is_scored).then(|| message!(
        "A score depends on who else is scored, so it cannot be set beside a published one. It takes as many runs of each algorithm as all have."
    )));
    notes.extend(measured.iter().any(|one| !one.measure.exact).then(|| message!(
        "A measure marked ≈ is an estimate, since it needs whole curves and the record rounds those. The others are exact."
    )));
    let has_auto = contest.entrants.iter().any(|one| one.name == Auto::NAME);
    notes.extend(has_auto.then(|| message!(
        "Auto is our own blend of several methods, and was developed with BBOB and CEC2017 at hand, which may flatter it here."
    )));
    notes.push(message!(
        "The runs on record are of Evoscope's own implementations with their default settings, not the competitions' entries. Errors up to 1e-8 count as 0."
    ));
    notes
}
