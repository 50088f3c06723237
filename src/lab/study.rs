//! A plan together with whichever of its runs are done, and any imported ones.

use crate::engine::Minimum;
use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use super::budget::Budget;
use super::check::{Validity, check, describe};
use super::log::{self, LogEntry, StoredRun};
use super::plan::{Case, MAX_ALGORITHMS, NamedAlgorithm, Plan, Task};
use super::record::Record;
use super::samples::Samples;
use super::scoring::{Digits, Scoring};
use crate::error::{Error, Result, excerpt};
use crate::run::Setup;
use crate::text;

/// One algorithm's results.
pub struct AlgorithmRuns {
    /// As typed, or as the imported files are named.
    pub name: String,
    /// As printed.
    pub label: String,
    pub imported: bool,
    pub(super) digits: Digits,
    /// By case, then by run.
    records: Vec<BTreeMap<usize, Record>>,
}

pub struct Study {
    pub plan: Plan,
    /// The plan's algorithms in its order, then the imported ones.
    pub columns: Vec<AlgorithmRuns>,
    /// How many stored lines could not be read.
    pub damaged: usize,
    /// What is wrong with the first of them whose checksum holds.
    pub first_fault: Option<String>,
    case_index: HashMap<(String, usize), usize>,
    /// By case, as are the samples.
    minima: Vec<Minimum>,
    samples: OnceLock<Vec<Samples>>,
}

impl Study {
    pub fn new(plan: Plan) -> Self {
        let column = |(algorithm, label): (&NamedAlgorithm, String)| AlgorithmRuns {
            name: algorithm.name.clone(),
            label,
            imported: false,
            digits: Digits::default(),
            records: vec![BTreeMap::new(); plan.cases.len()],
        };
        let cases = plan.cases.iter().map(|case| (case.key.clone(), case.dim));
        Self {
            columns: plan
                .algorithms
                .iter()
                .zip(plan.labels())
                .map(column)
                .collect(),
            damaged: 0,
            first_fault: None,
            case_index: cases.zip(0..).collect(),
            minima: plan.cases.iter().map(Case::minimum).collect(),
            samples: OnceLock::new(),
            plan,
        }
    }

    /// A file's runs were all made under its own `plan`, so any other counts as damage.
    pub fn with_lines(plan: Plan, lines: &str) -> Result<Self> {
        let mut study = Self::new(plan);
        study.add_checked(lines, |stored| {
            Err(describe(stored, translate!("is not in the plan")))
        })?;
        Ok(study)
    }

    /// Every run, as it is stored.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.all().map(|(task, record)| {
            let (column, case) = (&self.columns[task.algorithm], &self.plan.cases[task.case]);
            match column.imported {
                true => log::import_line(&column.name, case, task.run, record),
                false => log::run_line(&self.plan, task, record),
            }
        })
    }

    /// Takes the stored runs that belong to the plan. A run that is already here counts once.
    pub fn add_lines(&mut self, lines: &str) -> Result<()> {
        self.add_checked(lines, |_| Ok(()))
    }

    /// `outside` judges a run that does not belong to the plan.
    fn add_checked(&mut self, lines: &str, outside: fn(&StoredRun) -> Validity) -> Result<()> {
        for entry in log::entries(lines) {
            match entry {
                LogEntry::Run(stored) => {
                    let checked = match self.case_of(&stored) {
                        Some(case) => check(&stored, &self.plan.cases[case], self.plan.budget),
                        None => outside(&stored),
                    };
                    match checked {
                        Ok(()) => self.add(stored)?,
                        Err(fault) => self.note_damage(1, Some(fault)),
                    }
                }
                LogEntry::Damaged => self.note_damage(1, None),
                LogEntry::Plan(_) => {}
            }
        }
        Ok(())
    }

    fn note_damage(&mut self, lines: usize, fault: Option<String>) {
        self.damaged += lines;
        self.first_fault = self.first_fault.take().or(fault);
    }

    /// Both studies in one.
    pub fn join(self, other: Self) -> Result<Self> {
        let plan = self.plan.join(&other.plan)?;
        let mut joined = self.within(plan)?;
        joined.absorb(other)?;
        Ok(joined)
    }

    /// The runs that `plan` has too. It must follow the same rules.
    pub fn within(self, plan: Plan) -> Result<Self> {
        if plan == self.plan {
            return Ok(self);
        }
        let mut study = Self::new(plan);
        study.absorb(self)?;
        Ok(study)
    }

    fn absorb(&mut self, other: Self) -> Result<()> {
        self.note_damage(other.damaged, other.first_fault);
        for AlgorithmRuns {
            name,
            imported,
            records,
            ..
        } in other.columns
        {
            for (case, records) in other.plan.cases.iter().zip(records) {
                for (run, record) in records {
                    let (algorithm, problem, dim) = (name.as_str(), case.key.as_str(), case.dim);
                    self.add(StoredRun {
                        algorithm,
                        imported,
                        problem,
                        dim,
                        run,
                        record,
                    })?;
                }
            }
        }
        Ok(())
    }

    pub fn find_case(&self, problem: &str, dim: usize) -> Option<usize> {
        self.case_index.get(&(problem.to_owned(), dim)).copied()
    }

    /// `None` for a run that does not belong to the plan.
    fn case_of(&self, stored: &StoredRun) -> Option<usize> {
        let case = self.find_case(stored.problem, stored.dim)?;
        let belongs = if stored.imported {
            self.has_protocol_budget(case)
                || self.has_run_lengths(case) && !self.plan.budget.counts_generations()
        } else {
            let mut own = self.plan.algorithms.iter();
            stored.run < self.plan.runs && own.any(|one| one.name == stored.algorithm)
        };
        belongs.then_some(case)
    }

    fn add(&mut self, stored: StoredRun) -> Result<()> {
        let Some(case) = self.case_of(&stored) else {
            return Ok(());
        };
        let StoredRun {
            algorithm,
            imported,
            problem,
            dim,
            run,
            record,
        } = stored;
        let is_it =
            |column: &AlgorithmRuns| column.name == algorithm && column.imported == imported;
        let column = match self.columns.iter().position(is_it) {
            Some(column) => column,
            None => self.add_imported_column(algorithm)?,
        };
        self.samples.take();
        if imported {
            self.columns[column].digits.note(record.error);
        }
        let records = &mut self.columns[column].records[case];
        match records.get(&run) {
            Some(kept) if !kept.has_same_result(&record) => {
                let (run, algorithm) = (run + 1, excerpt(algorithm));
                let remedy = if imported {
                    translate!(": it was imported before, so give these files another name")
                } else {
                    ""
                };
                return Err(Error::refusal(message!(
                    "run {run} of {algorithm} on {problem} in {dim} dimensions has two different results{remedy}",
                    run,
                    algorithm,
                    problem,
                    dim,
                    remedy
                )));
            }
            Some(kept) if kept.has_exact_curve() => {}
            _ => drop(records.insert(run, record)),
        }
        Ok(())
    }

    fn add_imported_column(&mut self, name: &str) -> Result<usize> {
        if self.columns.len() - self.plan.algorithms.len() == MAX_ALGORITHMS {
            return Err(Error::refusal(message!(
                "at most {max_algorithms} algorithms can be imported",
                max_algorithms = MAX_ALGORITHMS
            )));
        }
        let taken = self
            .columns
            .iter()
            .any(|column| column.label == name || column.name == name);
        self.columns.push(AlgorithmRuns {
            name: name.to_owned(),
            label: if taken {
                // It is exported, so it stays in English.
                format!("{name} (imported)")
            } else {
                name.to_owned()
            },
            imported: true,
            digits: Digits::default(),
            records: vec![BTreeMap::new(); self.plan.cases.len()],
        });
        Ok(self.columns.len() - 1)
    }

    pub fn remove_imports(&mut self) {
        self.columns.retain(|column| !column.imported);
        self.samples.take();
    }

    /// What the readers and writers of a competition's files take the case's budget to be.
    pub fn protocol_budget(&self, case: usize) -> u64 {
        let budget = self.plan.protocol_of(case).map_or(Budget::Cec, Budget::of);
        budget.amount(self.plan.cases[case].dim)
    }

    pub fn has_protocol_budget(&self, case: usize) -> bool {
        let (budget, dim) = (self.plan.budget, self.plan.cases[case].dim);
        !budget.counts_generations() && budget.amount(dim) == self.protocol_budget(case)
    }

    pub fn record(&self, task: Task) -> Option<&Record> {
        self.columns[task.algorithm].records[task.case].get(&task.run)
    }

    /// What repeats a finished run of ours in Watch.
    pub fn setup_of(&self, task: Task) -> Option<Setup> {
        let record = self
            .record(task)
            .filter(|_| !self.columns[task.algorithm].imported && self.plan.can_make(task))?;
        let (plan, case) = (&self.plan, &self.plan.cases[task.case]);
        let evals = if plan.budget.counts_generations() {
            record.evaluations
        } else {
            plan.budget.amount(case.dim)
        };
        let (algorithm, seed) = (plan.algorithm(task.algorithm, case.dim), plan.seed_of(task));
        // L-SHADE and its successors pace themselves by the budget, which Watch counts in evaluations.
        if plan.budget.counts_generations() && algorithm.description().paces_by_budget {
            return None;
        }
        let target = plan.target.filter(|_| case.problem.has_minimum());
        Some(Setup::single(
            algorithm,
            plan.problem_of(task),
            evals,
            seed,
            target,
        ))
    }

    /// The finished runs of one algorithm on one case.
    pub fn cell(&self, algorithm: usize, case: usize) -> impl Iterator<Item = (Task, &Record)> {
        let task = move |run| Task {
            algorithm,
            case,
            run,
        };
        let records = self.columns[algorithm].records[case].iter();
        records.map(move |(&run, record)| (task(run), record))
    }

    /// Every finished run, by algorithm, then case, then number.
    pub fn all(&self) -> impl Iterator<Item = (Task, &Record)> {
        let of_column =
            move |column| (0..self.plan.cases.len()).flat_map(move |case| self.cell(column, case));
        (0..self.columns.len()).flat_map(of_column)
    }

    /// The plan's runs that are still to do, in its order.
    pub fn missing(&self) -> impl Iterator<Item = Task> {
        let tasks = (0..self.plan.len()).map(|index| self.plan.task(index));
        tasks.filter(|&task| self.record(task).is_none())
    }

    /// A line for each cell that lacks runs: "de on sphere, D=10: runs 2, 5-9".
    pub fn name_missing(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (algorithm, NamedAlgorithm { name, .. }) in self.plan.algorithms.iter().enumerate() {
            for (case, spec) in self.plan.cases.iter().enumerate() {
                let lacks = |&run: &usize| {
                    self.record(Task {
                        algorithm,
                        case,
                        run,
                    })
                    .is_none()
                };
                let numbers: Vec<usize> = (0..self.plan.runs)
                    .filter(lacks)
                    .map(|run| run + 1)
                    .collect();
                if !numbers.is_empty() {
                    let noun = translate!(if numbers.len() == 1 {
                        key!("run")
                    } else {
                        key!("runs")
                    });
                    let ranges = text::ranges(&numbers);
                    lines.push(message!(
                        "{algorithm} on {problem}, D={dim}: {noun} {ranges}",
                        algorithm = name,
                        problem = spec.name,
                        dim = spec.dim,
                        noun,
                        ranges
                    ));
                }
            }
        }
        lines
    }

    /// The results on one case, as statistics and pictures count them.
    pub fn samples(&self, case: usize) -> &Samples {
        let cases = 0..self.plan.cases.len();
        let all = || cases.map(|case| self.score(case)).collect();
        &self.samples.get_or_init(all)[case]
    }

    fn score(&self, case: usize) -> Samples {
        let cells = || (0..self.columns.len()).map(|column| self.cell(column, case));
        let records = cells().flatten().map(|(_, record)| record);
        let scoring = Scoring::new(
            &self.plan.cases[case],
            self.minima[case],
            self.plan.target,
            records,
        );
        let score = |(task, record): (Task, &Record)| scoring.score(task.run, record);
        let scores = cells().map(|cell| cell.map(score).collect()).collect();
        let digits = self
            .columns
            .iter()
            .map(|column| column.imported.then_some(column.digits));
        Samples::new(scoring, scores, digits)
    }
}
