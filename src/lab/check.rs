//! What no run could have given. A checksum shows only that a stored line is as somebody wrote it.

use super::budget::Budget;
use super::log::{self, LogEntry, StoredRun};
use super::plan::{Case, Plan, Task};
use super::trace::{TARGET_COUNT, TARGETS, Trace};
use crate::error::excerpt;
use crate::text::number;

/// Of one algorithm on one problem.
pub const MAX_IMPORTED_RUNS: usize = 10_000;

/// It comes from a file's name.
const LONGEST_LABEL: usize = 255;

/// How far a curve may seem to rise, since other programs round its points unevenly.
const ROUNDING: f64 = 1e-3;

/// The error says which run it is, and what is wrong with it.
pub type Validity = Result<(), String>;

pub fn check(stored: &StoredRun, case: &Case, budget: Budget) -> Validity {
    fault(stored, case, budget).map_or(Ok(()), |fault| Err(describe(stored, &fault)))
}

/// Whether `line` is the sound line of this one run. A worker that has run a stranger's code may
/// send any text, and must not store it under another run's name.
#[cfg(any(test, feature = "web-full"))]
pub fn is_line_of(plan: &Plan, task: Task, line: &str) -> bool {
    let Some(LogEntry::Run(stored)) = log::entries(line).next() else {
        return false;
    };
    log::run_line(plan, task, &stored.record) == line
        && check(&stored, &plan.cases[task.case], plan.budget).is_ok()
}

pub fn describe(stored: &StoredRun, fault: &str) -> String {
    let (algorithm, problem) = (excerpt(stored.algorithm), excerpt(stored.problem));
    let (run, dim) = (stored.run + 1, stored.dim);
    message!(
        "run {run} of {algorithm} on {problem}, D={dim}, {fault}",
        run,
        algorithm,
        problem,
        dim,
        fault
    )
}

fn fault(stored: &StoredRun, case: &Case, budget: Budget) -> Option<String> {
    let (record, label, imported) = (&stored.record, stored.algorithm, stored.imported);
    let is_label = !label.trim().is_empty() && label.chars().count() <= LONGEST_LABEL;
    if imported && (!is_label || label.contains(char::is_control)) {
        return Some(message!(
            "has a label that is empty, too long or holds a control character"
        ));
    }
    if imported && stored.run >= MAX_IMPORTED_RUNS {
        return Some(message!(
            "is past the limit of {max_imported_runs} imported runs",
            max_imported_runs = MAX_IMPORTED_RUNS
        ));
    }
    let most = budget.limits(case.dim).evaluations;
    if !(1..=most).contains(&record.evaluations) {
        return Some(message!(
            "has {evaluations} evaluations, not 1 to {most}",
            evaluations = record.evaluations,
            most
        ));
    }
    // Only an imported run lacks its best value, or some points of its curve.
    if record.best == f64::NEG_INFINITY || record.best.is_nan() && !imported {
        return Some(message!(
            "has a best value of {best}",
            best = number(record.best)
        ));
    }
    let curve = record
        .curve
        .iter()
        .filter(|error| !(imported && error.is_nan()));
    let least = case.problem.unmoved().formula().map_or(0.0, |_| f64::MIN);
    let mut errors = curve.clone().chain([&record.error]);
    if let Some(&error) = errors.find(|&&error| error.is_nan() || error < least) {
        return Some(message!("has an error of {error}", error = number(error)));
    }
    let falls =
        curve.is_sorted_by(|&&earlier, &&later| later <= earlier + ROUNDING * earlier.abs());
    if !falls {
        return Some(message!("has a curve that rises"));
    }
    let Trace { hits, errors, .. } = &record.trace;
    let are_hits = hits.len() <= TARGET_COUNT
        && hits.is_sorted()
        && (hits.iter()).all(|hit| (1..=record.evaluations).contains(hit))
        && (hits.len().checked_sub(1)).is_none_or(|last| record.error <= TARGETS[last]);
    let are_errors = errors.is_sorted_by(|&earlier, &later| later <= earlier * (1.0 + ROUNDING))
        && errors.last().is_none_or(|&last| last == record.error);
    (!are_hits || !are_errors)
        .then(|| message!("has run lengths or checkpoints that do not fit its result"))
}

#[cfg(test)]
mod tests {
    use super::super::{Runner, Study, log};
    use crate::algorithms::population_based;
    use crate::engine::journal;
    use crate::link::{self, stored};

    const PLAN: &str = "#/lab?algorithm=de&problem=cec2014:1&dim=2&runs=2";
    const RUN: &str = "run\tde\tcec2014:1\t2\t1\t20000\t105\t5\t";
    const IMPORT: &str = "import\tMine\tcec2014:1\t2\t1\t20000\tNaN\t5\t";

    /// The study of one line, with one field changed and a checksum that holds.
    fn study_with(line: &str, field: usize, value: &str) -> Study {
        let mut fields: Vec<&str> = line.split('\t').collect();
        fields[field] = value;
        let plan = log::plan_line(PLAN);
        let text = [
            log::FORMAT.header(),
            plan,
            journal::line(&fields.join("\t")),
        ]
        .concat();
        stored::read(&text).unwrap().unwrap()
    }

    #[test]
    fn every_field_of_a_stored_line_is_checked() {
        let curve = |first: &str, last: &str| format!("{first}{}{last}", " ".repeat(34));
        let either: &[&str] = &[RUN, IMPORT];
        for (lines, field, value, reason) in [
            (either, 0, "walk", ""),
            (&[RUN], 1, "jde", "not in the plan"),
            (&[IMPORT], 1, "A\u{1b}[2J", "control character"),
            (&[IMPORT], 1, "A\u{85}", "control character"),
            (&[IMPORT], 1, " ", "empty"),
            (&[IMPORT], 1, &"A".repeat(256), "too long"),
            (either, 2, "cec2014:2", "not in the plan"),
            (either, 3, "10", "not in the plan"),
            (either, 4, "0", ""),
            (&[RUN], 4, "3", "not in the plan"),
            (&[IMPORT], 4, "200000", "limit of 10000"),
            (either, 4, "18446744073709551615", ""),
            (either, 5, "0", "0 evaluations"),
            (either, 5, "20001", "not 1 to 20000"),
            (either, 6, "-inf", "best value of -inf"),
            (&[RUN], 6, "NaN", "best value of NaN"),
            (either, 7, "-inf", "error of -inf"),
            (either, 7, "-1", "error of -1"),
            (either, 7, "NaN", ""),
            (either, 8, "9 5", ""),
            (either, 8, &curve("9", "-inf"), "error of -inf"),
            (either, 8, &curve("1", "5"), "rises"),
            (&[RUN], 8, &curve("NaN", "5"), "error of NaN"),
            (either, 8, "\t3", ""),
            (either, 8, "\t3 2\t", "do not fit"),
            (either, 8, "\t20001\t", "do not fit"),
            (either, 8, "\t1       \t", "do not fit"),
            (either, 8, "\t\t4 5", "do not fit"),
            (either, 8, "\t\t9 6", "do not fit"),
        ] {
            for line in lines {
                let study = study_with(line, field, value);
                let counts = (study.damaged, study.all().count(), study.columns.len());
                assert_eq!(counts, (1, 0, 1), "{line}: {value}");
                let said = study.first_fault.unwrap_or_default();
                assert!(said.contains(reason), "{said}");
                assert!(!said.contains(char::is_control), "{said}");
            }
        }
        for line in either {
            let study = study_with(line, 8, &curve("inf", "5"));
            assert_eq!((study.damaged, study.all().count()), (0, 1));
        }
    }

    #[cfg(not(target_arch = "wasm32"))]
    #[test]
    fn a_runs_number_costs_no_memory() {
        let peak = |run| {
            let read = || assert_eq!(study_with(IMPORT, 4, run).all().count(), 1);
            allocation_counter::measure(read).bytes_max
        };
        // The first call also fills the registry.
        peak("1");
        assert!(peak("10000") < peak("1") + 100);
    }

    #[test]
    fn whatever_a_run_gives_passes() {
        let problems = "problem=cec2005:4&problem=bbob:7&problem=cec2022:1&problem=formula:log(x)-y&problem=formula:sqrt(x-9)*y\
            &problem=formula:x*y,subject-to=x%3E=4.9&problem=formula:x*y,minimum=0";
        let budgets = ["evals=1", "evals=333", "generations=1", "generations=7"];
        let with_each = |algorithm| budgets.map(|budget| (algorithm, budget));
        for (algorithm, budget) in population_based().into_iter().flat_map(with_each) {
            let link = format!("#/lab?{problems}&algorithm={algorithm}&dim=2&runs=1&{budget}");
            let runner = Runner::new(link::lab::read(&link).unwrap());
            let mut study = Study::new(runner.plan.clone());
            for task in (0..runner.plan.len()).map(|index| runner.plan.task(index)) {
                let record = runner.record(task).unwrap();
                for record in [record.clone().compact(true), record] {
                    study
                        .add_lines(&log::run_line(&runner.plan, task, &record))
                        .unwrap();
                }
            }
            assert_eq!((study.damaged, study.first_fault), (0, None));
        }
    }
}
