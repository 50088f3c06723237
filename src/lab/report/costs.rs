//! How often runs succeed, and how long they take.

use std::collections::BTreeSet;

use super::named_row;
use crate::lab::scoring::Measure;
use crate::lab::study::Study;
use crate::lab::table::{Cell, Heading, RowKind, Table, headings};
use crate::text::{all_of, counted, number};

/// A note names no more machines than this.
const MOST_MACHINES: usize = 6;

/// A number for each algorithm on each listed case, and each dimension's mean of them over the
/// problems on which all have one.
fn grid(
    study: &Study,
    is_listed: impl Fn(&usize) -> bool,
    value: impl Fn(usize, usize) -> Option<f64>,
    cell: fn(Option<f64>) -> Cell,
) -> Table {
    let labels = study
        .columns
        .iter()
        .map(|one| Heading::number("", &one.label));
    let mut table = Table {
        headings: headings(labels),
        ..Table::default()
    };
    for dim in study.plan.dims() {
        let mut rows = Vec::new();
        for case in study.plan.cases_in(dim).filter(&is_listed) {
            let values = Vec::from_iter((0..study.columns.len()).map(|k| value(k, case)));
            let cells = values.iter().enumerate().map(|(k, &value)| Cell {
                source: Some([k, case]),
                ..cell(value)
            });
            table.push(
                RowKind::Main,
                study.case_cells(case).into_iter().chain(cells).collect(),
            );
            rows.push(values);
        }
        if rows.len() > 1 {
            // An algorithm that has no number at all does not cost the others their means.
            let has_any = |&k: &usize| rows.iter().any(|row| row[k].is_some());
            let counted = Vec::from_iter((0..study.columns.len()).filter(has_any));
            rows.retain(|row| counted.iter().all(|&k| row[k].is_some()));
            let mean = |k: usize| {
                let sum: Option<f64> = rows.iter().map(|row| row[k]).sum();
                cell(
                    sum.filter(|_| !rows.is_empty())
                        .map(|sum| sum / rows.len() as f64),
                )
            };
            let means = (0..study.columns.len()).map(mean);
            table.push(
                RowKind::Total,
                named_row(translate!("Mean"), Cell::new(dim), means),
            );
        }
    }
    table
}

/// It takes a problem whose minimum is known.
pub fn success_rates(study: &Study) -> Option<Table> {
    let has_errors = |&case: &usize| study.samples(case).scoring.measure == Measure::Error;
    (0..study.plan.cases.len()).find(has_errors)?;
    // Only all or none of the runs may read as 100% or 0%.
    let percent = |rate: Option<f64>| match rate.map(|rate| 100.0 * rate) {
        None => Cell::new("–"),
        Some(percent @ (0.0 | 100.0)) => Cell::new(format!("{percent}%")),
        Some(percent) => Cell::new(format!("{:.0}%", percent.clamp(1.0, 99.0))),
    };
    Some(Table {
        title: message!("Success rates"),
        caption: message!(
            "The share of runs that end feasible, with an error of at most {error}.",
            error = number(study.success_error())
        ),
        ..grid(
            study,
            has_errors,
            |k, case| study.success_rate(k, case),
            percent,
        )
    })
}

pub fn run_times(study: &Study) -> Table {
    let seconds = |k, case| study.mean_seconds(k, case);
    Table {
        title: message!("Run times"),
        caption: message!(
            "The mean seconds of a run by the wall clock, its evaluations included. Whatever else the machine did meanwhile adds to them."
        ),
        notes: notes_on_times(study),
        ..grid(study, |_| true, seconds, |seconds| Cell::number(seconds, 3))
    }
}

/// Where the times were taken, and which runs have none.
pub fn notes_on_times(study: &Study) -> Vec<String> {
    let (mut machines, mut untimed) = (BTreeSet::new(), vec![0; study.columns.len()]);
    for (task, _) in study.all() {
        match study.time_of(task) {
            Some((_, machine)) => drop(machines.insert(machine)),
            None => untimed[task.algorithm] += 1,
        }
    }
    let name = |machine: &&str| match *machine {
        "" => translate!("a machine that is not named").into(),
        named => format!("\"{named}\""),
    };
    let more = (machines.len() > MOST_MACHINES).then(|| "…".into());
    let names = all_of(machines.iter().take(MOST_MACHINES).map(name).chain(more));
    let place = match machines.len() {
        0 => None,
        1 => Some(message!(
            "The times were taken on {machine}.",
            machine = names
        )),
        _ => Some(message!(
            "The times come from different machines, so they cannot be compared: {machines}.",
            machines = names
        )),
    };
    let lacking = study.columns.iter().zip(untimed).filter(|one| one.1 > 0);
    let lacking = lacking.map(|(column, runs)| {
        message!(
            "No time is known for {runs} of {label}.",
            runs = counted(runs, noun!("run")),
            label = column.label
        )
    });
    place.into_iter().chain(lacking).collect()
}
