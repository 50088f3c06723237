//! The result files of the CEC competitions: a row for each checkpoint, and a column for each run.

use std::collections::BTreeSet;

use super::{Origin, Source, TextFile, Writer, problem_slugs, slugs};
use crate::error::{Error, Result};
use crate::lab::budget::Budget;
use crate::lab::record::{CEC_PLACES, CEC_ZERO, Record};
use crate::lab::trace::TARGET_COUNT;
use crate::lab::{Runner, Study};
use crate::suites::protocol::Checkpoints;
use crate::text::number;

pub const WRITER: Writer = Writer {
    title: key!("CEC files"),
    needs_evaluations: true,
    refusal: |_| None,
    warning,
    source: Source::Records {
        needs_replay,
        files,
    },
};

fn warning(study: &Study) -> Option<String> {
    let budget = study.plan.budget;
    let other = (0..study.plan.cases.len()).find(|&case| !study.has_protocol_budget(case));
    other.filter(|_| !budget.counts_generations()).map(|case| {
        message!(
            "readers of these files will assume {assumed}, but the runs had {budget}",
            assumed = study.plan.protocol_of(case).map_or(Budget::Cec, Budget::of),
            budget
        )
    })
}

/// Whether some run's exact curve was not kept, so that [`files`] has to replay it.
fn needs_replay(study: &Study) -> bool {
    let is_own = |column: usize| !study.columns[column].imported;
    let mut runs = study.all();
    runs.any(|(task, record)| is_own(task.algorithm) && !record.has_exact_curve())
}

fn files(study: &Study, origin: &Origin) -> Result<Vec<TextFile>> {
    let plan = &study.plan;
    if plan.budget.counts_generations() {
        return Err(Error::refusal(translate!(
            "the CEC layout has checkpoints in evaluations, and this budget is in generations: export it as ioh"
        )));
    }
    let runner = needs_replay(study).then(|| Runner::new(plan.clone()));
    let names = slugs(study.columns.iter().map(|column| &column.exported));
    let problems = problem_slugs(plan);
    let suites = plan.suites().into_iter();
    let is_mixed = suites.filter_map(|suite| suite.result_file()).count() > 1;
    let mut files = vec![TextFile {
        path: "README.md".into(),
        text: readme(study, &names, &origin.link),
    }];
    for (column, name) in names.iter().enumerate() {
        for (k, case) in plan.cases.iter().enumerate() {
            let records = study.cell(column, k).map(|(task, record)| match &runner {
                Some(runner) if !record.has_exact_curve() && !study.columns[column].imported => {
                    runner.record(task)
                }
                _ => Ok(record.clone()),
            });
            let records: Vec<Record> = records.collect::<Result<_>>()?;
            let curve = |record: &Record| match record.curve.is_empty() {
                true => [record.error].into(),
                false => record.curve.clone(),
            };
            let curves: Vec<Box<[f64]>> = records.iter().map(curve).collect();
            let official = case.problem.benchmark().and_then(|function| {
                let file = plan.protocol_of(k)?.result_file?(name, function.number, case.dim);
                Some((function.suite.name, file))
            });
            let path = match official {
                Some((suite, file)) if is_mixed => format!("{suite}/{file}"),
                Some((_, file)) => file,
                None => format!("{name}_{}_{}.txt", problems[k], case.dim),
            };
            files.extend((!curves.is_empty()).then(|| TextFile {
                path,
                text: later_matrix(study, &records, k).unwrap_or_else(|| matrix(&curves)),
            }));
        }
    }
    // The organisers of 2024 and 2025 ask for MATLAB's files.
    let for_matlab = files.iter().filter_map(|TextFile { path, text }| {
        let path = format!("{}_Min_EV.mat", path.strip_suffix("_Min_EV.txt")?);
        Some(TextFile {
            path,
            text: text.clone(),
        })
    });
    files.extend(Vec::from_iter(for_matlab));
    Ok(files)
}

/// Where a run was imported with its final error alone, the last row is all there is.
fn matrix(curves: &[Box<[f64]>]) -> String {
    let row = |place: usize| {
        let errors = curves
            .iter()
            .filter_map(|curve| curve.get(place).or(curve.last()));
        let errors: Vec<String> = errors
            .map(|&error| number(if error.abs() < CEC_ZERO { 0.0 } else { error }))
            .collect();
        errors.join(" ") + "\n"
    };
    let is_final = curves.iter().any(|curve| curve.len() == 1);
    CEC_PLACES.map(row)[if is_final { CEC_PLACES.len() - 1 } else { 0 }..].concat()
}

/// As the competitions from 2022 on ask for it, if the case is in one and its runs have their errors.
fn later_matrix(study: &Study, records: &[Record], case: usize) -> Option<String> {
    let checkpoints = study.plan.checkpoints_of(case)?;
    let has_all = |record: &Record| record.trace.at_checkpoints(checkpoints).is_some();
    let rows = records.iter().map(|one| one.trace.errors.len()).min();
    let rows = rows.filter(|_| records.iter().all(has_all))?;
    let row = |field: &dyn Fn(&Record) -> String| {
        Vec::from_iter(records.iter().map(field)).join(" ") + "\n"
    };
    let is_2022 = matches!(checkpoints, Checkpoints::Geometric(_));
    let solved = if is_2022 { CEC_ZERO } else { 0.0 };
    let errors = |from_end: usize| {
        row(
            &|Record { trace, .. }| match trace.errors[trace.errors.len() - from_end] {
                ..CEC_ZERO => number(solved),
                error => number(error),
            },
        )
    };
    let ends = row(&|record| {
        let hit = record.trace.hits.get(TARGET_COUNT - 1);
        hit.unwrap_or(&record.evaluations).to_string()
    });
    let rows = (1..=rows).rev().map(errors);
    Some(rows.chain(is_2022.then_some(ends)).collect())
}

fn layout(checkpoints: Option<Checkpoints>) -> &'static str {
    match checkpoints {
        Some(Checkpoints::Geometric(_)) => {
            "A CEC2022 file is named ALGORITHM_FUNCTION_D.txt. Its rows are the errors after D^(k/5 - 3) of the budget, for k = 0 to 15, and then the evaluations at which each run ended. Errors below 1e-8 are written as 1e-8."
        }
        Some(Checkpoints::Even(_)) => {
            "The name of a CEC2017 file at D = 30 numbers the functions from 1 to 29, so that F2 is the code's F3; one that ends in its dimension has the code's number. Its rows are the errors after the first population (or the first checkpoint, if that is sooner), and after each thousandth of the budget. Errors below 1e-8 are written as 0. A .mat file has the same matrix, as Min_EV."
        }
        _ => {
            "A file named ALGORITHM_FUNCTION_D.txt has a row for the error after each of 1, 2, 3, 5, 10, 20, 30, …, 100% of the budget. Errors below 1e-8 are written as 0."
        }
    }
}

fn readme(study: &Study, names: &[String], link: &str) -> String {
    let plan = &study.plan;
    let mut text = format!(
        "Each file has a column for each run. The budget is {}.\n\n",
        plan.budget
    );
    let layouts = (0..plan.cases.len()).map(|case| layout(plan.checkpoints_of(case)));
    text.extend(
        BTreeSet::from_iter(layouts)
            .iter()
            .map(|one| format!("{one}\n\n")),
    );
    text.extend(study.conventions().iter().map(|note| format!("{note}\n\n")));
    text.extend(
        names
            .iter()
            .zip(&study.columns)
            .map(|(name, column)| format!("    {name}: {}\n", column.label)),
    );
    text + &format!("\nMade by Evoscope from this plan:\n\n    {link}\n")
}
