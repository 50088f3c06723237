//! A plan together with whichever of its runs are done, and any imported ones.

use crate::engine::Minimum;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, OnceLock};

use super::budget::Budget;
use super::check::{Validity, check, describe};
use super::log::{self, LogEntry, StoredRun};
use super::options::{ReportOptions, Selection};
use super::plan::{Case, MAX_ALGORITHMS, NamedAlgorithm, Plan, Task};
use super::record::Record;
use super::samples::Samples;
use super::scoring::{Digits, Scoring};
use super::times::Times;
use crate::error::{Error, Result, excerpt};

/// One algorithm's results.
#[derive(Clone)]
pub struct AlgorithmRuns {
    /// As typed, or as the imported files are named.
    pub name: String,
    /// As printed.
    pub label: String,
    /// The same before any renaming.
    pub title: String,
    /// In a CSV or a file's name: its name, unless it is renamed or that is a script's hash.
    pub exported: String,
    pub imported: bool,
    /// Whether all its runs are from the champions' record.
    pub recorded: bool,
    pub(super) digits: Digits,
    /// By case, then by run.
    records: Arc<Vec<BTreeMap<usize, Record>>>,
    pub(super) times: Arc<Times>,
}

impl AlgorithmRuns {
    /// [`Study::settle`] labels it.
    fn new(name: &str, imported: bool, cases: usize) -> Self {
        Self {
            name: name.into(),
            label: String::new(),
            title: String::new(),
            exported: String::new(),
            imported,
            recorded: false,
            digits: Digits::default(),
            records: vec![BTreeMap::new(); cases].into(),
            times: Arc::default(),
        }
    }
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
    /// In a view, those of the study that it was taken from, whose other runs may refute a minimum.
    scorings: Option<Vec<Scoring>>,
    /// Our own columns by their names, and the imported ones.
    column_index: [HashMap<String, usize>; 2],
    pub(super) options: ReportOptions,
    pub(super) selection: Selection,
    pub(super) main: OnceLock<Box<Study>>,
}

impl Study {
    pub fn new(plan: Plan) -> Self {
        let column = |one: &NamedAlgorithm| AlgorithmRuns::new(&one.name, false, plan.cases.len());
        let columns = plan.algorithms.iter().map(column).collect();
        let minima = plan.cases.iter().map(Case::minimum).collect();
        let mut study = Self::of(plan, columns, minima);
        study.settle();
        study
    }

    fn of(plan: Plan, columns: Vec<AlgorithmRuns>, minima: Vec<Minimum>) -> Self {
        let cases = plan.cases.iter().map(|case| (case.key.clone(), case.dim));
        let index = |imported| {
            let columns = columns
                .iter()
                .zip(0..)
                .filter(|one| one.0.imported == imported);
            columns
                .map(|(column, k)| (column.name.clone(), k))
                .collect()
        };
        Self {
            column_index: [false, true].map(index),
            columns,
            damaged: 0,
            first_fault: None,
            case_index: cases.zip(0..).collect(),
            minima,
            samples: OnceLock::new(),
            scorings: None,
            options: ReportOptions::default(),
            selection: Selection::default(),
            main: OnceLock::new(),
            plan,
        }
    }

    /// For [`Self::select`].
    pub(super) fn view(&self, plan: Plan, columns: &[usize]) -> Self {
        let columns = columns.iter().map(|&k| self.columns[k].clone()).collect();
        Self {
            scorings: Some(
                (0..plan.cases.len())
                    .map(|case| self.scoring(case))
                    .collect(),
            ),
            options: self.options.clone(),
            ..Self::of(plan, columns, self.minima.clone())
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
            let column = &self.columns[task.algorithm];
            match column.imported {
                true => self.import_line(&column.name, task.case, task.run, record),
                false => log::run_line(&self.plan, task, record),
            }
        })
    }

    /// It states the budget unless that is the protocol's, so that no other plan takes the run.
    pub fn import_line(&self, label: &str, case: usize, run: usize, record: &Record) -> String {
        let spec = &self.plan.cases[case];
        let budget = (!self.has_protocol_budget(case)).then(|| self.plan.budget.in_dim(spec.dim));
        log::import_line(label, spec, run, record, budget.as_deref())
    }

    /// Takes the stored runs that belong to the plan. A run that is already here counts once.
    pub fn add_lines(&mut self, lines: &str) -> Result<()> {
        self.add_checked(lines, |_| Ok(()))
    }

    /// `outside` judges a run that does not belong to the plan.
    fn add_checked(&mut self, lines: &str, outside: fn(&StoredRun) -> Validity) -> Result<()> {
        for entry in log::entries(lines) {
            let (stored, budget) = match entry {
                LogEntry::Run(stored) => (stored, None),
                LogEntry::Budgeted(stored, budget) => (stored, Some(budget)),
                LogEntry::Time(record) => {
                    self.add_time(record);
                    continue;
                }
                LogEntry::Damaged => {
                    self.note_damage(1, None);
                    continue;
                }
                LogEntry::Plan(_) => continue,
            };
            let has_budget = |&case: &usize| match budget {
                Some(budget) => budget == self.plan.budget.in_dim(stored.dim),
                None => !stored.imported || self.has_protocol_budget(case),
            };
            let checked = match self.case_of(&stored).filter(has_budget) {
                Some(case) => {
                    check(&stored, &self.plan.cases[case], self.plan.budget).map(|()| true)
                }
                None => outside(&stored).map(|()| false),
            };
            match checked {
                Ok(true) => self.add(stored)?,
                Ok(false) => {}
                Err(fault) => self.note_damage(1, Some(fault)),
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

    /// Times are left behind.
    fn absorb(&mut self, mut other: Self) -> Result<()> {
        other.main.take();
        self.note_damage(other.damaged, other.first_fault);
        for AlgorithmRuns {
            name,
            imported,
            records,
            ..
        } in other.columns
        {
            for (case, records) in other.plan.cases.iter().zip(Arc::unwrap_or_clone(records)) {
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

    pub fn minimum(&self, case: usize) -> Minimum {
        self.minima[case]
    }

    pub fn find_case(&self, problem: &str, dim: usize) -> Option<usize> {
        self.case_index.get(&(problem.to_owned(), dim)).copied()
    }

    pub(super) fn find_column(&self, name: &str, imported: bool) -> Option<usize> {
        self.column_index[usize::from(imported)].get(name).copied()
    }

    /// `None` for a run that does not belong to the plan.
    fn case_of(&self, stored: &StoredRun) -> Option<usize> {
        let case = self.find_case(stored.problem, stored.dim)?;
        let is_own = || self.find_column(stored.algorithm, false).is_some();
        let belongs = stored.imported || stored.run < self.plan.runs && is_own();
        belongs.then_some(case)
    }

    pub(super) fn add(&mut self, stored: StoredRun) -> Result<()> {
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
        let column = match self.find_column(algorithm, imported) {
            Some(column) => column,
            None => self.add_imported_column(algorithm)?,
        };
        self.samples.take();
        self.main.take();
        if imported {
            self.columns[column].digits.note(record.error);
        }
        let records = &mut Arc::make_mut(&mut self.columns[column].records)[case];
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
        self.column_index[1].insert(name.into(), self.columns.len());
        self.columns
            .push(AlgorithmRuns::new(name, true, self.plan.cases.len()));
        self.settle();
        Ok(self.columns.len() - 1)
    }

    pub fn remove_imports(&mut self) {
        self.columns.retain(|column| !column.imported);
        self.column_index[1].clear();
        self.samples.take();
        self.settle();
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

    /// The results on one case, as statistics and pictures count them.
    pub fn samples(&self, case: usize) -> &Samples {
        let cases = 0..self.plan.cases.len();
        let all = || cases.map(|case| self.score(case)).collect();
        &self.samples.get_or_init(all)[case]
    }

    fn scoring(&self, case: usize) -> Scoring {
        if let Some(scorings) = &self.scorings {
            return scorings[case];
        }
        let runs = (0..self.columns.len()).flat_map(|column| self.cell(column, case));
        let (minimum, target) = (self.minima[case], self.plan.target);
        Scoring::new(
            &self.plan.cases[case],
            minimum,
            target,
            runs.map(|run| run.1),
        )
    }

    fn score(&self, case: usize) -> Samples {
        let cells = || (0..self.columns.len()).map(|column| self.cell(column, case));
        let scoring = self.scoring(case);
        let score = |(task, record): (Task, &Record)| scoring.score(task.run, record);
        let scores = cells().map(|cell| cell.map(score).collect()).collect();
        let digits = self
            .columns
            .iter()
            .map(|column| column.imported.then_some(column.digits));
        Samples::new(scoring, scores, digits)
    }
}
