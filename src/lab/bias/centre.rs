//! Runs that end at the centre of the box. No run keeps its point, so they are known by their value.

use std::cell::RefCell;
use std::collections::HashMap;

use super::list_problems;
use crate::engine::Evaluator;
use crate::lab::scoring::Measure;
use crate::lab::study::Study;
use crate::lab::table::{Cell, RowKind, Table};
use crate::suites::ProblemSpec;
use crate::text::counted;

/// A function, and then each dimension with its value. They spare a report the suites' data files.
const RECORDED: &str = include_str!("centres.txt");

/// Values this close are one result, as for the competitions' target.
const TOLERANCE: f64 = 1e-8;

thread_local! {
    /// By name and dimension. A table asks again at each refresh, and BBOB is slow to build.
    static KNOWN: RefCell<HashMap<(String, usize), Option<f64>>> = RefCell::default();
}

/// `None` where the centre is infeasible or has no value.
fn evaluate(problem: &ProblemSpec, dim: usize) -> Option<f64> {
    let problem = problem.build(dim).ok()?;
    let sides = problem.bounds().into_iter();
    let centre: Vec<f64> = sides.map(|(lower, upper)| lower.midpoint(upper)).collect();
    let batch = Evaluator::new(&problem, None).examine(&centre);
    let fitness = batch.members.fitness[0];
    (fitness.violation == 0.0 && fitness.value.is_finite()).then_some(fitness.value)
}

fn recorded(name: &str, dim: usize) -> Option<f64> {
    let mut lines = RECORDED.lines().filter_map(|line| line.split_once(' '));
    let (_, entries) = lines.find(|line| line.0 == name)?;
    let mut entries = entries.split(' ').filter_map(|entry| entry.split_once('='));
    let (_, value) = entries.find(|entry| entry.0.parse() == Ok(dim))?;
    value.parse().ok()
}

fn value_at_centre(problem: &ProblemSpec, dim: usize) -> Option<f64> {
    let find = |(name, _): &(String, usize)| match problem.data_file(dim) {
        Some(_) => recorded(name, dim),
        None => evaluate(problem, dim),
    };
    let key = (problem.to_string(), dim);
    KNOWN.with_borrow_mut(|known| *known.entry(key).or_insert_with_key(find))
}

impl Study {
    /// For each run of a cell, whether it ended with the value that its problem has at the centre
    /// of the box. That is not known of a moved problem, nor of an imported run's unnamed instance.
    pub fn at_centre(&self, column: usize, case: usize) -> Vec<Option<bool>> {
        let (samples, spec) = (self.samples(case), &self.plan.cases[case]);
        let (scoring, scores) = (&samples.scoring, &samples.columns[column].scores);
        if spec.problem.move_seed().is_some() {
            return vec![None; scores.len()];
        }
        let shared = value_at_centre(&spec.problem, spec.dim);
        let runs = self.cell(column, case).zip(scores);
        let judged = runs.map(|((task, record), score)| {
            let (value, minimum) = match self.plan.instance_of(task) {
                Some(_) if self.columns[column].imported => return None,
                Some(instance) => (
                    value_at_centre(&instance, spec.dim),
                    instance.minimum(spec.dim).ok()?,
                ),
                None => (shared, scoring.minimum),
            };
            let gap = |value: f64| match scoring.measure {
                Measure::Error => record.error - minimum.error(value),
                _ => score.value - value,
            };
            let reach = TOLERANCE * minimum.unit + 2.0 * score.rounding;
            Some(score.is_feasible() && value.is_some_and(|value| gap(value).abs() <= reach))
        });
        judged.collect()
    }

    /// How many of a cell's runs are known to have ended there.
    pub fn runs_at_centre(&self, column: usize, case: usize) -> usize {
        let runs = self.at_centre(column, case).into_iter();
        runs.filter(|&is_there| is_there == Some(true)).count()
    }

    /// Below a case's means, a row with those counts, unless they are all 0.
    pub fn add_runs_at_centre(&self, table: &mut Table, case: usize) {
        let counts = (0..self.columns.len()).map(|column| self.runs_at_centre(column, case));
        let counts: Vec<usize> = counts.collect();
        if counts.iter().all(|&count| count == 0) {
            return;
        }
        let mut cells = vec![Cell::new(translate!("at the centre")), Cell::default()];
        let samples = counts.iter().zip(&self.samples(case).columns);
        cells.extend(samples.map(|(count, sample)| match count {
            0 => Cell::default(),
            _ => Cell::new(message!("{count} of {runs}", count, runs = sample.runs())),
        }));
        table.push(RowKind::Minor, cells);
        let note = message!(
            "A run counts as at the centre if it ends with the value that the problem has at the centre of its box."
        );
        if !table.notes.contains(&note) {
            table.notes.push(note);
        }
    }

    fn has_optimum_at_centre(&self, case: usize) -> bool {
        let (spec, scoring) = (&self.plan.cases[case], &self.samples(case).scoring);
        let is_lowest = |value| scoring.minimum.error(value) <= TOLERANCE * scoring.minimum.unit;
        scoring.measure == Measure::Error
            && value_at_centre(&spec.problem, spec.dim).is_some_and(is_lowest)
    }

    /// A sentence for each algorithm that has such runs, and then what they mean.
    pub fn notes_on_centre(&self) -> Vec<String> {
        let name = |&case: &usize| {
            let (problem, dim) = (self.plan.label(case), self.plan.cases[case].dim);
            message!("{problem} at D = {dim}", problem, dim)
        };
        let (mut notes, mut flagged) = (Vec::new(), Vec::new());
        for (column, algorithm) in self.columns.iter().enumerate() {
            let counts = (0..self.plan.cases.len()).map(|case| self.runs_at_centre(column, case));
            let counts: Vec<usize> = counts.collect();
            let cases = Vec::from_iter((0..counts.len()).filter(|&case| counts[case] > 0));
            if !cases.is_empty() {
                notes.push(message!(
                    "{runs} of {label} ended with the value at the centre of the box, on {problems}.",
                    runs = counted(counts.iter().sum(), noun!("run")),
                    label = algorithm.label,
                    problems = list_problems(cases.iter().map(name).collect())
                ));
            }
            flagged.extend(cases);
        }
        if flagged.is_empty() {
            return notes;
        }
        flagged.sort_unstable();
        flagged.dedup();
        flagged.retain(|&case| self.has_optimum_at_centre(case));
        notes.extend((!flagged.is_empty()).then(|| {
            message!(
                "The centre is the optimum of {problems}.",
                problems = list_problems(flagged.iter().map(name).collect())
            )
        }));
        notes.push(message!(
            "A pull towards the centre can pass for good search there."
        ));
        notes
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::suites::benchmarks;
    use crate::text::number;

    #[test]
    fn the_centres_give_the_recorded_bits() {
        let mut text = String::new();
        for problem in benchmarks().map(ProblemSpec::Benchmark) {
            let dims = problem.listing().dims.into_iter();
            let dims = dims.filter(|&dim| problem.data_file(dim).is_some());
            let entry = |dim| format!(" {dim}={}", number(evaluate(&problem, dim).unwrap()));
            let entries: String = dims.map(entry).collect();
            if !entries.is_empty() {
                text += &format!("{problem}{entries}\n");
            }
        }
        if std::env::var_os("EVOSCOPE_RECORD").is_some() {
            return std::fs::write("src/lab/bias/centres.txt", text).unwrap();
        }
        assert!(text == RECORDED, "centres.txt is out of date: ./dev record");
        assert_eq!(recorded("cec2014:25", 30), Some(2700.0));
    }
}
