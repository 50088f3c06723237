//! Carries out the runs of a plan, in any order and on any thread.

use std::sync::OnceLock;

use super::plan::{Plan, Task};
use super::record::Record;
use crate::engine::Problem;
use crate::error::{Error, Result};
use crate::run::Run;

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

    pub fn start(&self, task: Task) -> Result<Run> {
        let plan = &self.plan;
        let problem = match plan.instance_of(task) {
            Some(instance) => &instance.build(plan.cases[task.case].dim)?,
            None => self.problem(task.case)?,
        };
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
