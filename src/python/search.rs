//! Ask and tell, where a batch's answers may come one at a time and in any order.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use super::to_buffer;
use crate::api::{Optimizer, Options, variables_within};
use crate::error::{ErrorKind, Result};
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
}

#[pyclass(module = "evoscope._core")]
pub struct Search {
    /// Python wants what it holds to be `Sync`.
    optimizer: Mutex<Optimizer>,
    /// The answers so far to the points that wait.
    rows: Vec<Option<Vec<f64>>>,
    batches: u64,
    /// The points that were given up, and so only seem to have failed.
    abandoned: u64,
}

#[pymethods]
impl Search {
    #[new]
    fn new(settings: Settings) -> PyResult<Self> {
        let optimizer = Optimizer::over(
            &variables_within(&settings.variables)?,
            &settings.options()?,
        )?;
        Ok(Self {
            rows: vec![None; optimizer.ask().unwrap_or_default().len()],
            optimizer: optimizer.into(),
            batches: 0,
            abandoned: 0,
        })
    }

    /// The points are laid end to end.
    fn ask<'py>(&mut self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        to_buffer(py, &self.optimizer().ask().unwrap_or_default().concat())
    }

    /// Answers points from place `first` on, each with an equal share of the `outputs`. The search
    /// goes on once all have their answer.
    fn tell(
        &mut self,
        first: usize,
        count: usize,
        outputs: Vec<f64>,
        _seconds: f64,
    ) -> PyResult<()> {
        let width = outputs.len() / count.max(1);
        for (k, row) in self.rows[first..][..count].iter_mut().enumerate() {
            *row = Some(outputs[k * width..][..width].into());
        }
        if count > 0 && self.rows.iter().rev().all(Option::is_some) {
            self.finish_batch()?;
            self.batches += 1;
        }
        Ok(())
    }

    /// Takes in the answers so far, for a search that will go no further.
    fn abandon(&mut self) {
        let missing = self.rows.iter().filter(|row| row.is_none()).count();
        if self.finish_batch().is_ok() {
            self.abandoned += missing as u64;
        }
    }

    fn state(&mut self) -> State {
        let (abandoned, batches) = (self.abandoned, self.batches);
        let optimizer = self.optimizer();
        let outcome = optimizer.outcome();
        State {
            x: outcome.x,
            outputs: optimizer.best_outputs().into(),
            feasible: outcome.violation == 0.0,
            evaluations: outcome.evaluations - abandoned,
            budget: optimizer.budget(),
            failed: optimizer.failed() - abandoned,
            batches,
            stop: outcome.stop.map(|stop| format!("{stop:?}").to_lowercase()),
            reason: optimizer.reason(),
        }
    }
}

impl Search {
    fn optimizer(&mut self) -> &mut Optimizer {
        (self.optimizer.get_mut()).unwrap_or_else(PoisonError::into_inner)
    }

    fn finish_batch(&mut self) -> Result<()> {
        let rows = Vec::from_iter(
            self.rows
                .iter_mut()
                .map(|row| row.take().unwrap_or_default()),
        );
        // The state says so if no point had a value.
        match self.optimizer().tell_outputs(&rows) {
            Err(error) if error.kind() != ErrorKind::Undefined => return Err(error),
            _ => {}
        }
        self.rows = vec![None; self.optimizer().ask().unwrap_or_default().len()];
        Ok(())
    }
}
