//! An experiment at work. A Python algorithm's runs are stored as imported ones, since nothing else
//! can make them again.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::lock;
use crate::cli::folder;
use crate::cli::journal::Journal;
use crate::error::Error;
use crate::lab::{Runner, Study, Task, log};
use crate::link::{self, stored};

const NAME: &str = "experiment";

/// How soon Ctrl-C is heeded.
const PATIENCE: Duration = Duration::from_millis(50);

/// A case and a run, counted from 0.
type Place = (usize, usize);

#[pyclass(module = "evoscope._core")]
pub struct Experiment {
    study: Study,
    journal: Mutex<Option<Journal>>,
}

#[pymethods]
impl Experiment {
    #[new]
    fn new(link: &str, champions: Vec<String>, out: Option<PathBuf>) -> PyResult<Self> {
        let plan = link::lab::read(link)?;
        plan.check_runnable()?;
        let (mut journal, mut study) = (None, Study::new(plan.clone()));
        if !champions.is_empty() {
            Study::new(plan.clone()).with_champions(&champions)?;
        }
        if let Some(out) = out {
            let opened = folder::open(&out, &[(NAME, plan)], &[NAME])?.remove(0);
            (journal, study) = (Some(opened.0), opened.1);
        }
        let is_outdated = study.missing().any(|task| !study.plan.can_make(task));
        if let Some(warning) = study.plan.warning().filter(|_| is_outdated) {
            return Err(PyValueError::new_err(warning + ". Choose another out"));
        }
        let journal = journal.into();
        Ok(Self { study, journal })
    }

    fn link(&self) -> String {
        link::lab::write(&self.study.plan)
    }

    fn count_built_in(&self) -> usize {
        self.study.missing().count()
    }

    /// For a Python algorithm: one stored run of each case that has any, and then those that it lacks.
    fn places(&self, name: &str) -> (Vec<Place>, Vec<Place>) {
        let (cases, runs) = (0..self.study.plan.cases.len(), 0..self.study.plan.runs);
        let is_stored = |&place: &Place| self.stored_line(name, place).is_some();
        let first = |case| runs.clone().map(|run| (case, run)).find(is_stored);
        let all = runs
            .clone()
            .flat_map(|run| cases.clone().map(move |case| (case, run)));
        let missing = all.filter(|place| !is_stored(place)).collect();
        (cases.clone().filter_map(first).collect(), missing)
    }

    fn stored_line(&self, name: &str, place: Place) -> Option<String> {
        let (case, run) = place;
        let mut columns = self.study.columns.iter();
        let algorithm = columns.position(|column| column.imported && column.name == name)?;
        let record = self.study.record(Task {
            algorithm,
            case,
            run,
        })?;
        Some(self.study.import_line(name, case, run, record))
    }

    fn add(&mut self, line: &str) -> PyResult<()> {
        let damaged = self.study.damaged;
        self.study.first_fault = None;
        self.study.add_lines(line)?;
        if self.study.damaged > damaged {
            return Err(Error::refusal(self.study.first_fault.take().unwrap_or_default()).into());
        }
        let mut journal = lock(&self.journal);
        Ok(journal.iter_mut().try_for_each(|file| file.append(line))?)
    }

    /// After Ctrl-C, each thread ends with the run that it has begun.
    fn make_built_in(&mut self, threads: usize, on_run: &Bound<'_, PyAny>) -> PyResult<()> {
        let tasks = Arc::new(Mutex::new(Vec::from_iter(self.study.missing()).into_iter()));
        let runner = Arc::new(Runner::new(self.study.plan.clone()));
        let (sender, mut receiver) = mpsc::channel();
        for sender in vec![sender; threads] {
            let (tasks, runner) = (Arc::clone(&tasks), Arc::clone(&runner));
            thread::Builder::new().spawn(move || {
                std::iter::from_fn(|| lock(&tasks).next()).try_for_each(|task| {
                    let record = runner.record(task);
                    sender.send(record.map(|record| log::run_line(&runner.plan, task, &record)))
                })
            })?;
        }
        loop {
            let receiver = &mut receiver;
            match on_run.py().detach(move || receiver.recv_timeout(PATIENCE)) {
                Ok(line) => self.add(&line?).and_then(|()| on_run.call0().map(drop))?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            on_run.py().check_signals()?;
        }
    }

    /// As it is stored, but with only the plan's runs of the Python algorithms that have these `names`.
    fn text(&self, names: Vec<String>) -> String {
        let (study, plan) = (&self.study, &self.study.plan);
        let is_wanted = |task: &Task| {
            let column = &study.columns[task.algorithm];
            task.run < plan.runs && (!column.imported || names.contains(&column.name))
        };
        let mut text = log::FORMAT.header() + &stored::plan_line(plan);
        let lines = study.all().zip(study.lines());
        text.extend(
            lines
                .filter(|(run, _)| is_wanted(&run.0))
                .map(|(_, line)| line),
        );
        text
    }

    fn close(&self) -> PyResult<()> {
        Ok(lock(&self.journal).take().map_or(Ok(()), Journal::close)?)
    }
}
