//! Carries out the runs of a plan, in any order and on any thread.

use std::sync::OnceLock;

use super::plan::{Plan, Task};
use super::record::Record;
use super::study::Study;
use crate::engine::Problem;
use crate::error::{Error, Result};
use crate::run::{Run, Setup};

pub struct Runner {
    pub plan: Plan,
    /// One for each case, built when it is first needed.
    problems: Vec<OnceLock<Result<Problem>>>,
}

impl Runner {
    pub fn new(plan: Plan) -> Self {
        let problems = plan.cases.iter().map(|_| OnceLock::new()).collect();
        Self { plan, problems }
    }

    fn problem(&self, case: usize) -> Result<&Problem> {
        let spec = &self.plan.cases[case];
        let built = self.problems[case].get_or_init(|| spec.problem.build(spec.dim));
        built.as_ref().map_err(Clone::clone)
    }

    pub fn problem_of(&self, task: Task) -> Result<Problem> {
        match self.plan.instance_of(task) {
            Some(instance) => instance.build(self.plan.cases[task.case].dim),
            None => self.problem(task.case).cloned(),
        }
    }

    pub fn start(&self, task: Task) -> Result<Run> {
        let (plan, problem) = (&self.plan, &self.problem_of(task)?);
        if let Some(warning) = plan.warning().filter(|_| !plan.can_make(task)) {
            return Err(Error::refusal(warning));
        }
        let algorithm = plan.algorithm(task.algorithm, problem.dim());
        algorithm.check_runnable()?;
        let limits = plan.budget.limits(problem.dim());
        Ok(Run::start(
            &algorithm,
            problem,
            limits,
            plan.target,
            plan.seed_of(task),
        ))
    }

    /// Makes the run's first evaluations, and returns what share of the whole run they are.
    pub fn sample(&self, task: Task, evaluations: u64) -> Result<f64> {
        let (mut run, budget) = (self.start(task)?, self.plan.budget);
        run.run_to(evaluations, |_| {});
        let spent = if budget.counts_generations() {
            run.driver().generation()
        } else {
            evaluations
        };
        let share = spent as f64 / budget.amount(self.plan.cases[task.case].dim) as f64;
        Ok(if run.stop().is_some() { 1.0 } else { share })
    }

    pub fn record(&self, task: Task) -> Result<Record> {
        Ok(self.finish(task, self.start(task)?))
    }

    /// Of a run that [`Self::start`] gave.
    pub fn finish(&self, task: Task, run: Run) -> Record {
        Record::take(run, self.plan.budget, self.plan.checkpoints_of(task.case))
    }
}

impl Study {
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
}
