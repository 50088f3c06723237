//! One run of a Python algorithm, which calls the problem itself.

use std::sync::{Arc, Mutex};

use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use super::problem::Benchmark;
use super::{lock, to_buffer};
use crate::engine::{Batch, Evaluator, Fitness, Improvement, Line, Recorder, Request};
use crate::lab::record::Record;
use crate::lab::trace::Step;
use crate::lab::{Runner, Study, Task};
use crate::link;

/// An experiment's plan, which may be in another process than the experiment.
#[pyclass(frozen, module = "evoscope._core")]
pub struct Plan {
    runner: Runner,
    study: Arc<Study>,
}

#[pymethods]
impl Plan {
    #[new]
    fn new(link: &str) -> PyResult<Self> {
        let plan = link::lab::read(link)?;
        let study = Study::new(plan.clone()).into();
        let runner = Runner::new(plan);
        Ok(Self { runner, study })
    }

    fn begin(&self, case: usize, run: usize) -> PyResult<(Benchmark, Trial)> {
        let (plan, algorithm) = (&self.runner.plan, 0);
        let task = Task {
            algorithm,
            case,
            run,
        };
        let (problem, seed) = (self.runner.problem_of(task)?, plan.seed_of(task));
        let limits = plan.budget.limits(problem.dim());
        let trial = Trial {
            study: Arc::clone(&self.study),
            task,
            seed,
            budget: limits.evaluations,
            evaluator: Evaluator::new(&problem, Some(seed)).into(),
            recorder: Recorder::new(problem.dim(), limits),
            batch: Batch::new(problem.dim(), Request::default()),
            steps: Vec::new(),
            first_batch: None,
        };
        Ok((Benchmark::of(plan.name_of(task), &problem, None), trial))
    }
}

#[pyclass(module = "evoscope._core")]
pub struct Trial {
    study: Arc<Study>,
    task: Task,
    #[pyo3(get)]
    seed: u64,
    #[pyo3(get)]
    budget: u64,
    evaluator: Mutex<Evaluator>,
    recorder: Recorder,
    batch: Batch,
    steps: Vec<Step>,
    first_batch: Option<u64>,
}

#[pymethods]
impl Trial {
    fn evaluations(&self) -> u64 {
        self.recorder.evaluations()
    }

    /// `None` if the run ends before all of them are evaluated.
    fn evaluate<'py>(
        &mut self,
        py: Python<'py>,
        points: PyBuffer<f64>,
    ) -> PyResult<Option<Bound<'py, PyByteArray>>> {
        let (points, mut evaluator) = (points.to_vec(py)?, lock(&self.evaluator));
        let (problem, members) = (evaluator.problem(), &mut self.batch.members);
        let (minimum, count) = (problem.minimum, points.len() / problem.dim());
        let is_met = |target| {
            let error = self.steps.last().map_or(f64::INFINITY, |step| step.1);
            minimum.is_target_met(error, target)
        };
        if self.study.plan.target.is_some_and(is_met) || self.recorder.left() == 0 {
            return Ok(None);
        }
        let rows = 0..(count as u64).min(self.recorder.left()) as usize;
        members.resize(rows.end);
        for (row, point) in rows.clone().zip(points.chunks_exact(problem.dim())) {
            members.row_mut(row).copy_from_slice(point);
            problem.domain().clip(members.row_mut(row));
        }
        self.first_batch = self.first_batch.or((count > 0).then_some(count as u64));
        evaluator.evaluate(&mut self.batch, rows.clone());
        let note = |one: Improvement| {
            self.steps
                .push((one.evaluation, minimum.error_of(one.fitness)))
        };
        (self.recorder).record((&self.batch, rows.clone()), Line::default(), note);
        let values = self
            .batch
            .members
            .fitness
            .iter()
            .map(|&one| Fitness::to_number(one));
        Ok((rows.end == count).then(|| to_buffer(py, &Vec::from_iter(values))))
    }

    /// As it is stored. `None` if nothing was evaluated.
    fn line(&self, name: &str) -> Option<String> {
        let (plan, Task { case, run, .. }) = (&self.study.plan, self.task);
        let record = Record::of_steps(
            (&self.recorder, &self.steps[..], self.first_batch?),
            plan.budget,
            plan.checkpoints_of(case),
        );
        Some(self.study.import_line(name, case, run, &record))
    }
}
