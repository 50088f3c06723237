//! The stored form of an experiment: a journal of its plans and runs, in tab-separated fields.
//! `docs/formats.md` describes the fields.

use std::str::FromStr;

use super::plan::{Case, Plan, Task};
use super::record::{CURVE_LENGTH, Record};
use super::trace::Trace;
use crate::engine::journal::{self, Format};
use crate::text::number;

pub const FORMAT: Format = Format {
    name: "evoscope-runs",
    version: 2,
    noun: key!("experiment"),
    repeatable: &["plan\t", "run\t"],
};

/// How the name of such a file ends.
pub const SUFFIX: &str = ".runs.txt";

pub enum LogEntry<'a> {
    /// A Lab link. A later one adds to the earlier.
    Plan(&'a str),
    Run(StoredRun<'a>),
    /// An imported run, and the budget that it was imported under.
    Budgeted(StoredRun<'a>, &'a str),
    /// The record of a run's time. See [`super::times`].
    Time(&'a str),
    Damaged,
}

pub struct StoredRun<'a> {
    /// The label that the user gave, if the run was imported.
    pub algorithm: &'a str,
    pub imported: bool,
    /// The case's key.
    pub problem: &'a str,
    pub dim: usize,
    /// Counted from 0, though it is written from 1.
    pub run: usize,
    pub record: Record,
}

impl<'a> StoredRun<'a> {
    pub fn of(plan: &'a Plan, task: Task, record: Record) -> Self {
        let case = &plan.cases[task.case];
        Self {
            algorithm: &plan.algorithms[task.algorithm].name,
            imported: false,
            problem: &case.key,
            dim: case.dim,
            run: task.run,
            record,
        }
    }
}

pub fn plan_line(link: &str) -> String {
    journal::line(&format!("plan\t{link}"))
}

pub fn run_line(plan: &Plan, task: Task, record: &Record) -> String {
    line(
        "run",
        &plan.algorithms[task.algorithm].name,
        &plan.cases[task.case],
        task.run,
        record,
        None,
    )
}

/// `label` must hold no control character. With no `budget`, it is that of the case's protocol.
pub fn import_line(
    label: &str,
    case: &Case,
    run: usize,
    record: &Record,
    budget: Option<&str>,
) -> String {
    line("import", label, case, run, record, budget)
}

fn line(
    kind: &str,
    algorithm: &str,
    case: &Case,
    run: usize,
    record: &Record,
    budget: Option<&str>,
) -> String {
    let Trace { hits, errors, .. } = &record.trace;
    let in_full = |errors: &[f64]| series(errors.iter().map(|&error| number(error)));
    let trace = match hits.is_empty() && errors.is_empty() && budget.is_none() {
        true => String::new(),
        false => format!(
            "\t{}\t{}",
            series(hits.iter().map(u64::to_string)),
            in_full(errors)
        ),
    };
    journal::line(&format!(
        "{kind}\t{algorithm}\t{}\t{}\t{}\t{}\t{}\t{}\t{}{}{trace}{}",
        case.key,
        case.dim,
        run + 1,
        record.evaluations,
        number(record.best),
        number(record.error),
        if record.rounded { "~" } else { "" },
        in_full(&record.curve),
        budget.map_or(String::new(), |budget| format!("\t{budget}")),
    ))
}

/// A number that is the same as the one before is left empty.
fn series(numbers: impl Iterator<Item = String>) -> String {
    let mut previous = String::new();
    let point = |number: String| match number == previous {
        true => String::new(),
        false => {
            previous.clone_from(&number);
            number
        }
    };
    numbers.map(point).collect::<Vec<_>>().join(" ")
}

pub fn entries(lines: &str) -> impl Iterator<Item = LogEntry<'_>> {
    journal::records(lines).map(|record| record.and_then(entry).unwrap_or(LogEntry::Damaged))
}

/// The plans alone, without the work of reading the runs.
pub fn plans(lines: &str) -> impl Iterator<Item = &str> {
    let candidates = lines.lines().filter(|line| line.starts_with("plan\t"));
    candidates.filter_map(|line| match journal::record(line).and_then(entry) {
        Some(LogEntry::Plan(link)) => Some(link),
        _ => None,
    })
}

fn entry(record: &str) -> Option<LogEntry<'_>> {
    match record.split('\t').collect::<Vec<_>>()[..] {
        ["plan", link] => Some(LogEntry::Plan(link)),
        ["import", _, _, _, _, _, _, _, _, _, _, budget] => {
            match entry(record.rsplit_once('\t')?.0)? {
                LogEntry::Run(stored) => Some(LogEntry::Budgeted(stored, budget)),
                _ => None,
            }
        }
        [
            kind @ ("run" | "import"),
            algorithm,
            problem,
            dim,
            run,
            evaluations,
            best,
            error,
            curve,
            ref trace @ ..,
        ] => Some(LogEntry::Run(StoredRun {
            algorithm,
            imported: kind == "import",
            problem,
            dim: dim.parse().ok()?,
            run: run.parse::<usize>().ok()?.checked_sub(1)?,
            record: Record {
                evaluations: evaluations.parse().ok()?,
                best: best.parse().ok()?,
                error: error.parse().ok().filter(|error: &f64| !error.is_nan())?,
                curve: read_series(curve.trim_start_matches('~'))
                    .filter(|curve| [0, CURVE_LENGTH].contains(&curve.len()))?,
                rounded: curve.starts_with('~'),
                trace: match trace {
                    [] => Trace::default(),
                    [hits, errors] => Trace {
                        hits: read_series(hits)?,
                        errors: read_series(errors)?,
                        settled: None,
                    },
                    _ => return None,
                },
            },
        })),
        ["time" | "import-time", ..] => Some(LogEntry::Time(record)),
        _ => None,
    }
}

fn read_series<T: FromStr + Copy>(text: &str) -> Option<Box<[T]>> {
    let mut series = Vec::with_capacity(CURVE_LENGTH);
    for point in text.split(' ').filter(|_| !text.is_empty()) {
        series.push(match point {
            "" => *series.last()?,
            _ => point.parse().ok()?,
        });
    }
    Some(series.into())
}
