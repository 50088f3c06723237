//! A search whose objective stays with the caller.
//!
//! It begins as a search without constraints. If the first call that succeeds shows some, a few
//! more points measure their scale, and the search begins again from all that has been paid for.

use std::fmt;
use std::mem;
use std::ops::Range;
use std::sync::Arc;

use super::Options;
use super::domain::Domain;
use super::outputs::{Evaluated, count_outputs, has_succeeded, states};
use super::scales;
use crate::algorithms::{Auto, BUILT_IN};
use crate::engine::{
    Agreement, AlgorithmSpec, Batch, Driver, Fitness, Limits, Minimum, Problem, Start, Stop,
    Variable, check_variables,
};
use crate::error::{Error, ErrorKind, Result};
use crate::link::values::read_algorithm;
use crate::run::{self, Outcome};
use crate::text;

const MAX_WORKERS: u64 = 100_000;

/// Of the calls that failed before any succeeded, so many are remembered.
const MOST_FAILURES_KEPT: usize = 1000;

/// `auto` may use this many times the usual budget, since it stops by itself.
const AUTO_ALLOWANCE: u64 = 10;

/// Asks for the values of points, and is told them. The caller runs the loop, so it can stop at
/// any time, fail in its own way, or wait for an experiment.
///
/// ```
/// use evoscope::{Optimizer, Options};
///
/// let options = Options::default().algorithm("cmaes").evals(2000);
/// let mut optimizer = Optimizer::new(&[(0.0, 10.0); 3], &options)?;
/// while let Some(points) = optimizer.ask() {
///     let distance = |x: &Vec<f64>| x.iter().map(|x| (x - 7.0).abs()).sum();
///     let values: Vec<f64> = points.iter().map(distance).collect();
///     optimizer.tell(&values)?;
/// }
/// assert!(optimizer.outcome().best < 1e-3);
/// # Ok::<(), evoscope::Error>(())
/// ```
pub struct Optimizer {
    driver: Driver,
    algorithm: AlgorithmSpec,
    domain: Domain,
    options: Options,
    minimum: Minimum,
    budget: u64,
    /// The evaluations that the present driver did not count.
    spent: u64,
    failed: u64,
    /// How many outputs a call gives, once one has succeeded.
    outputs: Option<usize>,
    /// All that was evaluated, until the constraints have been measured.
    evaluated: Vec<Evaluated>,
    /// The part of that which was the first batch with a success.
    first_batch: Range<usize>,
    /// The coordinates of the points that are to measure the constraints, while those wait.
    sample: Vec<Vec<f64>>,
    waiting: Vec<Vec<f64>>,
    best: Evaluated,
}

impl Optimizer {
    /// `bounds` holds a lower and an upper limit for each coordinate. Equal ones pin it.
    ///
    /// # Errors
    ///
    /// An unknown algorithm, a setting out of range, bounds that are reversed or not finite, or a
    /// start outside them.
    pub fn new(bounds: &[(f64, f64)], options: &Options) -> Result<Self> {
        let variables: Vec<_> = bounds.iter().map(|b| Variable::real(b.0, b.1)).collect();
        check_variables("bounds", &variables)?;
        Self::over(&variables, options)
    }

    /// The same over variables of any kind. Points, and the outcome's `x`, hold their values.
    ///
    /// # Errors
    ///
    /// Those of [`Self::new`].
    pub fn over(variables: &[Variable], options: &Options) -> Result<Self> {
        check_variables("variables", variables)?;
        Self::start(Domain::new(variables), Minimum::UNKNOWN, options)
    }

    /// Searches a problem's box, and measures its error from the problem's minimum.
    pub(crate) fn on(problem: &Problem, options: &Options) -> Result<Self> {
        Self::start(Domain::of_box(problem.domain()), problem.minimum, options)
    }

    fn start(mut domain: Domain, minimum: Minimum, options: &Options) -> Result<Self> {
        let dim = domain.space.variables.len().max(1);
        let evals = options.evals.map(run::check_evals).transpose()?;
        if let Some(target) = options.target.filter(|target| !target.is_finite()) {
            let allowed = translate!("a finite number");
            return Err(Error::invalid("target", target, allowed));
        }
        text::whole("workers", &options.workers.to_string(), 1..=MAX_WORKERS)?;
        let mut algorithm = read_algorithm(&BUILT_IN, options.algorithm_name(), dim)?.strict()?;
        if domain.space.variables.is_empty() {
            algorithm = BUILT_IN.configure(Auto::NAME, [], dim)?.kept;
        }
        let allowance = match algorithm.name() {
            Auto::NAME => AUTO_ALLOWANCE,
            _ => 1,
        };
        let budget = evals.unwrap_or(allowance * run::default_evals(dim));
        let mut options = options.clone();
        let evaluated = domain.admit(mem::take(&mut options.known));
        let rows = evaluated.iter().map(|one| &one.outputs);
        let outputs = count_outputs(None, rows, options.equalities)?;
        domain.space.workers = options.workers;
        for values in &options.starts {
            let (x, known) = (domain.coordinates_of_start(values)?, None);
            if evaluated.iter().all(|one| one.x != x) {
                domain.space.starts.push(Start { x, known });
            }
        }
        let mut optimizer = Self {
            driver: Driver::new(|_| async {}, dim, Limits::default()),
            algorithm,
            domain,
            options,
            minimum,
            budget,
            spent: 0,
            failed: 0,
            outputs,
            evaluated,
            first_batch: 0..0,
            sample: Vec::new(),
            waiting: Vec::new(),
            best: Evaluated::default(),
        };
        match outputs {
            Some(2..) => optimizer.ask_for_sample(),
            _ => optimizer.begin(0..0, optimizer.options.seed),
        }
        optimizer.find_next_batch();
        Ok(optimizer)
    }

    /// The points that wait for their values, or `None` once the search has ended. Asking again
    /// gives the same points.
    pub fn ask(&self) -> Option<&[Vec<f64>]> {
        (!self.waiting.is_empty()).then_some(&self.waiting)
    }

    /// Gives the values of the points that were asked for, in their order. One that is NaN or
    /// infinite counts as undefined, and ranks last.
    ///
    /// # Errors
    ///
    /// A wrong number of values is refused, and changes nothing. If the search ends without one
    /// defined value, the error's kind is [`ErrorKind::Undefined`].
    pub fn tell(&mut self, values: &[f64]) -> Result<()> {
        self.tell_outputs(values.as_chunks::<1>().0)
    }

    /// The same under constraints. Each point's row holds its value and then each constraint, which
    /// is met when it is at most 0. A row that is empty, or not finite throughout, is a failed call.
    ///
    /// # Errors
    ///
    /// Those of [`Self::tell`], and rows of different lengths.
    pub fn tell_outputs(&mut self, rows: &[impl AsRef<[f64]>]) -> Result<()> {
        if rows.len() != self.waiting.len() {
            let (given, waiting) = (rows.len(), self.waiting.len());
            let message = message!(
                "{given} values were given for {waiting} points: give one each",
                given,
                waiting
            );
            return Err(Error::refusal(message));
        } else if rows.is_empty() {
            return Ok(());
        }
        let outputs = count_outputs(self.outputs, rows, self.options.equalities)?;
        let earlier = mem::replace(&mut self.outputs, outputs);
        let failures = rows.iter().filter(|row| !has_succeeded(row.as_ref()));
        self.failed += failures.count() as u64;
        if !self.sample.is_empty() {
            let sample = mem::take(&mut self.sample);
            self.keep(sample, rows);
            self.spent += rows.len() as u64;
            self.begin_with_constraints();
        } else if earlier.is_some() || outputs == Some(1) {
            self.tell_driver(rows);
        } else {
            let (points, asked) = self.driver.ask();
            let points = Vec::from_iter(asked.map(|row| points.row(row).to_vec()));
            self.evaluated.truncate(MOST_FAILURES_KEPT);
            self.first_batch = self.keep(points, rows);
            if outputs.is_none() {
                self.tell_driver(rows);
            } else {
                self.spent = self.driver.evaluations() + rows.len() as u64;
                self.domain.space.starts.clear();
                self.ask_for_sample();
            }
        }
        self.find_next_batch();
        if self.stop() == Some(Stop::Undefined) {
            let message = message!(
                "the objective is NaN or infinite at all {count} points tried",
                count = self.evaluations()
            );
            return Err(Error::new(ErrorKind::Undefined, message));
        }
        Ok(())
    }

    /// The best point so far, and the accounts.
    pub fn outcome(&self) -> Outcome {
        let mut outcome = Outcome::of(&self.driver, self.minimum, self.options.seed);
        (outcome.evaluations, outcome.stop) = (self.evaluations(), self.stop());
        outcome.x.clone_from(&self.best.values);
        if !self.driver.best_fitness().is_defined() {
            (outcome.best, outcome.error) = (f64::NAN, f64::NAN);
        }
        outcome
    }

    /// The best point's value and constraints as they were told, whether or not it is feasible.
    /// It is empty until a call has succeeded.
    pub fn best_outputs(&self) -> &[f64] {
        &self.best.outputs
    }
}

impl Optimizer {
    pub(crate) fn budget(&self) -> u64 {
        self.budget
    }

    pub(crate) fn failed(&self) -> u64 {
        self.failed
    }

    pub(crate) fn agreement(&self) -> Agreement {
        self.driver.conclusion().agreement
    }

    /// What the search is doing now, in words.
    pub(crate) fn activity(&self) -> &'static str {
        self.driver.line().text
    }

    /// Why the search ended, in a sentence.
    pub(crate) fn reason(&self) -> String {
        let stop = self.stop().unwrap_or(Stop::Stopped);
        stop.explain(self.agreement())
    }

    fn evaluations(&self) -> u64 {
        self.spent + self.driver.evaluations()
    }

    fn stop(&self) -> Option<Stop> {
        let is_spent = (self.spent == self.budget).then_some(Stop::Budget);
        let stop = self.driver.stop().or(is_spent);
        stop.filter(|_| self.sample.is_empty())
    }

    /// Returns their places.
    fn keep(&mut self, points: Vec<Vec<f64>>, rows: &[impl AsRef<[f64]>]) -> Range<usize> {
        let first = self.evaluated.len();
        for ((x, values), row) in points.into_iter().zip(&self.waiting).zip(rows) {
            let (values, outputs) = (values.clone(), row.as_ref().into());
            self.evaluated.push(Evaluated { x, values, outputs });
        }
        first..self.evaluated.len()
    }

    fn ask_for_sample(&mut self) {
        let (left, options) = (self.budget - self.spent, &self.options);
        self.sample = scales::sample(&self.domain.space, &self.evaluated, options, left);
        if self.sample.is_empty() {
            self.begin_with_constraints();
        } else {
            // This driver only says which point is the best meanwhile.
            self.measure_constraints();
            self.begin(0..0, self.options.seed);
        }
    }

    fn measure_constraints(&mut self) {
        let (space, equalities) = (&mut self.domain.space, self.options.equalities);
        space.constraints = scales::constraints(space, &self.evaluated, equalities);
        space.affine = vec![None; 1 + space.constraints.len()];
    }

    fn begin_with_constraints(&mut self) {
        self.measure_constraints();
        let (first_batch, seed) = (self.first_batch.clone(), self.options.seed);
        let paid = self.evaluated[first_batch.clone()].to_vec();
        // Most algorithms ask for the same first batch again, and then it is not paid for twice.
        self.spent -= paid.len() as u64;
        self.begin(first_batch, seed);
        let (points, asked) = self.driver.ask();
        let (asked, answered) = (asked.map(|row| points.row(row)), paid.iter());
        if !paid.is_empty() && asked.eq(answered.map(|one| &one.x[..])) {
            self.show_waiting();
            self.tell_driver(&Vec::from_iter(paid.iter().map(|one| &one.outputs)));
        } else if !paid.is_empty() {
            self.spent += paid.len() as u64;
            // The same seed might ask for some of them again.
            self.begin(0..0, !seed);
        }
    }

    /// Starts a driver that knows all that has been evaluated, but for the places `left_out`.
    fn begin(&mut self, left_out: Range<usize>, seed: u64) {
        let places = (0..self.evaluated.len()).filter(|place| !left_out.contains(place));
        let known = Vec::from_iter(places.map(|place| &self.evaluated[place]));
        let mut space = self.domain.space.clone();
        for one in &known {
            let known = Some(states(&self.domain.space, &one.outputs));
            let x = one.x.clone();
            space.starts.push(Start { x, known });
        }
        let limits = Limits::evaluations((self.budget - self.spent).max(1));
        let driver = self.algorithm.start(&Arc::new(space), limits, seed);
        self.driver = driver.with_target(self.minimum, self.options.target);
        self.driver.next_batch();
        let is_best = |one: &&&Evaluated| self.is_best(&one.x, &one.outputs);
        self.best = known
            .iter()
            .find(is_best)
            .map_or_else(Default::default, |&one| one.clone());
    }

    fn is_best(&self, x: &[f64], outputs: &[f64]) -> bool {
        outputs.first() == Some(&self.driver.best_fitness().value)
            && x == self.driver.best_point()
            && has_succeeded(outputs)
    }

    fn tell_driver(&mut self, rows: &[impl AsRef<[f64]>]) {
        let (space, asked) = (&self.domain.space, self.driver.ask().1);
        let count = space.constraints.len();
        let evaluate = |batch: &mut Batch, asked: Range<usize>| {
            let request = batch.request;
            if request.constraints {
                (batch.constraints).resize(batch.members.len() * count, [0.0; 2]);
            }
            for (row, outputs) in asked.zip(rows) {
                let (value, states) = states(space, outputs.as_ref());
                batch.members.fitness[row] = match count {
                    0 => Fitness::of(value),
                    _ => space.fitness(value, &states, request.tolerance),
                };
                if request.constraints {
                    batch.constraints[row * count..][..count].copy_from_slice(&states);
                }
            }
        };
        self.driver.tell(u64::MAX, evaluate, |_| {});
        let points = self.driver.ask().0;
        for ((row, values), outputs) in asked.zip(&self.waiting).zip(rows) {
            let (x, outputs) = (points.row(row), outputs.as_ref());
            if self.is_best(x, outputs) {
                let (x, values, outputs) = (x.into(), values.clone(), outputs.into());
                self.best = Evaluated { x, values, outputs };
            }
        }
    }

    fn find_next_batch(&mut self) {
        if self.sample.is_empty() && self.spent < self.budget {
            self.driver.next_batch();
            return self.show_waiting();
        }
        let values = self.sample.iter().map(|x| self.domain.values(x).collect());
        self.waiting = values.collect();
    }

    fn show_waiting(&mut self) {
        let (points, rows) = self.driver.ask();
        self.waiting.resize_with(rows.len(), Vec::new);
        for (values, row) in self.waiting.iter_mut().zip(rows) {
            values.clear();
            values.extend(self.domain.values(points.row(row)));
        }
    }
}

impl fmt::Debug for Optimizer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Optimizer").field(&self.outcome()).finish()
    }
}
