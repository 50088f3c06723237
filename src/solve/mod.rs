//! Minimising or maximising a user's formula over variables, under constraints.

#[cfg(any(test, feature = "web"))]
mod cut;
#[cfg(any(test, feature = "web"))]
mod outline;
mod report;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use crate::suites::{EXAMPLES, Example, example};
pub use report::{Slack, SolveReport};
#[cfg(any(test, feature = "web"))]
pub use {cut::Cut, outline::Outline};

use crate::algorithms::{Auto, AutoSettings, PLENTY_IN_ALL};
use crate::engine::{Driver, Limits};
use crate::run::{Method, MethodRequest, Run};
use crate::statement::{Checked, CompiledStatement, Field, Statement};

/// The most instructions on single numbers, and the most phases, in a few milliseconds' work.
const SLICE: (usize, usize) = (4_000_000, 24);

/// A search under way. The same arguments give the same bits on every target.
pub struct Solver {
    compiled: Arc<CompiledStatement>,
    method: Method,
    run: Run,
}

impl Solver {
    pub fn new(statement: &Statement, method: &MethodRequest) -> Checked<Self> {
        let compiled = Arc::new(CompiledStatement::new(statement)?);
        let dim = compiled.space.variables.len();
        let method = method.in_dim(dim, (1_000_000 * (dim as u64 + 1)).min(PLENTY_IN_ALL));
        let method = method.map_err(|error| Field::Options.refuse(error))?;
        let settings = AutoSettings {
            chosen: method.chosen.clone(),
            is_reported: true,
        };
        let limits = Limits::evaluations(method.budget);
        let driver = Driver::start(
            (Arc::new(Auto), settings),
            &compiled.space,
            limits,
            method.seed,
        );
        let run = Run::of(driver, &compiled.problem(None), method.seed);
        Ok(Self {
            compiled,
            method,
            run,
        })
    }

    /// Works for a few milliseconds at most. Returns whether more is to be done.
    pub fn advance(&mut self) -> bool {
        let most = (SLICE.0 / self.compiled.space.work()).max(1) as u64;
        self.run.advance_within(most, SLICE.1)
    }

    /// The evaluations so far, and the best value if any point has been feasible.
    pub fn progress(&self) -> (u64, Option<f64>) {
        let best = self.run.driver().best_fitness();
        let value = best
            .is_feasible()
            .then(|| self.compiled.objective(best.value));
        (self.run.driver().evaluations(), value)
    }

    /// What it is doing now, in words.
    pub fn activity(&self) -> String {
        translate!(self.run.driver().line().text).into()
    }

    /// The answer so far. It is refused while no point has had a value.
    pub fn report(&self) -> Checked<SolveReport> {
        SolveReport::new(&self.compiled, &self.method, &self.run)
    }
}
