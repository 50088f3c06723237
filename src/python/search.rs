//! Ask and tell, where a batch's answers may come one at a time and in any order.

use std::path::PathBuf;
use std::sync::Mutex;

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use super::journalled::JournalledSearch;
use super::{lock, to_buffer};
use crate::api::{Journalled, Optimizer, Options, variables_within};
use crate::engine::{Fitness, Stop};
use crate::error::{ErrorKind, Result};
use crate::journal::Objective;
use crate::link::values::{read_evals, read_seed};

/// Numbers come as text where the command line has a check for them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    /// Each variable's limits, and whether it is an integer.
    variables: Vec<(f64, f64, bool)>,
    algorithm: String,
    evals: Option<String>,
    seed: String,
    target: Option<f64>,
    starts: Vec<Vec<f64>>,
    workers: usize,
    equalities: usize,
}

impl Settings {
    fn options(&self) -> Result<Options> {
        let mut options = Options::default()
            .algorithm(&self.algorithm)
            .seed(read_seed(&self.seed)?)
            .workers(self.workers)
            .equalities(self.equalities);
        if let Some(evals) = &self.evals {
            options = options.evals(read_evals(evals)?);
        }
        options = self.target.into_iter().fold(options, Options::target);
        Ok((self.starts.iter()).fold(options, |options, start| options.start(start)))
    }
}

#[derive(IntoPyObject)]
struct State {
    x: Vec<f64>,
    outputs: Vec<f64>,
    feasible: bool,
    evaluations: u64,
    budget: u64,
    failed: u64,
    batches: u64,
    stop: Option<String>,
    reason: String,
    seed: String,
}

impl State {
    fn of(optimizer: &Optimizer) -> Self {
        let outcome = optimizer.outcome();
        Self {
            x: outcome.x,
            outputs: optimizer.best_outputs().into(),
            feasible: outcome.violation == 0.0,
            evaluations: outcome.evaluations,
            budget: optimizer.budget(),
            failed: optimizer.failed(),
            batches: 0,
            stop: outcome.stop.map(word),
            reason: optimizer.reason(),
            seed: outcome.seed.to_string(),
        }
    }

    /// The search itself knows only of the batches that it has finished.
    fn of_journal(search: &Journalled, has_ended: bool) -> Self {
        let (journal, stop) = (search.journal(), search.stop());
        let ended = search.optimizer().map(Self::of);
        let best = journal.best().cloned().unwrap_or_default();
        let fitness = (journal.objective.as_ref()).map(|one| one.fitness(&best.outputs));
        let (x, outputs, feasible) = match ended.filter(|state| state.stop.is_some()) {
            Some(state) => (state.x, state.outputs, state.feasible),
            None => (
                best.values,
                best.outputs,
                fitness.is_some_and(Fitness::is_feasible),
            ),
        };
        Self {
            x,
            outputs,
            feasible,
            evaluations: journal.evaluations.len() as u64,
            budget: search.settings().evals,
            failed: journal.failed() as u64,
            batches: 0,
            stop: has_ended.then(|| word(stop)),
            reason: stop.explain(search.agreement()),
            seed: search.settings().seed.clone(),
        }
    }
}

fn word(stop: Stop) -> String {
    format!("{stop:?}").to_lowercase()
}

enum Work {
    Plain(Box<Optimizer>),
    Journalled(Box<JournalledSearch>),
}

#[pyclass(module = "evoscope._core")]
pub struct Search {
    work: Mutex<Work>,
    waiting: Vec<Vec<f64>>,
    /// The answers so far to the points that wait.
    rows: Vec<Option<Vec<f64>>>,
    batches: u64,
    /// The points that were given up, and so only seem to have failed.
    abandoned: u64,
}

#[pymethods]
impl Search {
    /// A `journal` is its path, a digest of the function's arguments, and whether to keep its seed.
    #[new]
    fn new(settings: Settings, journal: Option<(PathBuf, String, bool)>) -> PyResult<Self> {
        let (variables, options) = (variables_within(&settings.variables)?, settings.options()?);
        // No file is made for a request that is refused.
        let mut work = Work::Plain(Optimizer::over(&variables, &options)?.into());
        if let Some((path, arguments, keeps_seed)) = journal {
            let objective = Objective {
                variables: variables.iter().map(Into::into).collect(),
                equalities: settings.equalities,
                arguments,
                ..Objective::default()
            };
            work = Work::Journalled(
                JournalledSearch::open(&path, objective, options, keeps_seed)?.into(),
            );
        }
        let mut search = Self {
            work: work.into(),
            waiting: Vec::new(),
            rows: Vec::new(),
            batches: 0,
            abandoned: 0,
        };
        search.find_next_batch().map(|()| search)
    }

    /// The points are laid end to end.
    fn ask<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        to_buffer(py, &self.waiting.concat())
    }

    /// Answers `count` points from place `first` on, each with an equal share of the `outputs`. The
    /// search goes on once all have their answer.
    fn tell(
        &mut self,
        first: usize,
        count: usize,
        outputs: Vec<f64>,
        seconds: f64,
    ) -> PyResult<()> {
        let (width, mut work) = (outputs.len() / count.max(1), lock(&self.work));
        for k in 0..count {
            let row = &outputs[k * width..][..width];
            if let Work::Journalled(search) = &mut *work {
                search.tell(&self.waiting[first + k], row, seconds)?;
            }
            self.rows[first + k] = Some(row.into());
        }
        drop(work);
        if count > 0 && self.rows.iter().rev().all(Option::is_some) {
            self.tell_optimizer()?;
            self.batches += 1;
            self.find_next_batch()?;
        }
        Ok(())
    }

    /// Takes in the answers so far, for a search that will go no further.
    fn abandon(&mut self) {
        let missing = self.rows.iter().filter(|row| row.is_none()).count();
        if self.tell_optimizer().is_ok() {
            self.abandoned = missing as u64;
        }
    }

    fn close(&self) -> PyResult<()> {
        match &mut *lock(&self.work) {
            Work::Journalled(search) => Ok(search.close()?),
            Work::Plain(_) => Ok(()),
        }
    }

    fn state(&self) -> State {
        let mut state = match &*lock(&self.work) {
            Work::Journalled(kept) => State::of_journal(&kept.search, self.waiting.is_empty()),
            Work::Plain(optimizer) => {
                let mut state = State::of(optimizer);
                state.evaluations -= self.abandoned;
                state.failed -= self.abandoned;
                state
            }
        };
        state.batches = self.batches;
        state
    }
}

impl Search {
    fn tell_optimizer(&mut self) -> Result<()> {
        let Work::Plain(optimizer) = &mut *lock(&self.work) else {
            return Ok(());
        };
        let rows = self.rows.iter_mut().map(Option::take);
        match optimizer.tell_outputs(&Vec::from_iter(rows.map(Option::unwrap_or_default))) {
            // The state says so if no point had a value.
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(()),
            told => told,
        }
    }

    fn find_next_batch(&mut self) -> PyResult<()> {
        match &mut *lock(&self.work) {
            Work::Plain(optimizer) => {
                (optimizer.ask().unwrap_or_default()).clone_into(&mut self.waiting)
            }
            Work::Journalled(search) => self.waiting = search.ask()?,
        }
        self.rows = vec![None; self.waiting.len()];
        Ok(())
    }
}
