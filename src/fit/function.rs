//! Fitting any function that returns residuals.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Fit;
use super::differences::{BlackBox, ResidualFunction};
use super::levenberg::{self, LeastSquares, THOROUGH, Trial};
use super::passes::SharedState;
use super::search::global_search;
use crate::algorithms::restarts::{RestartResult, Restartable, until_agreed};
use crate::engine::{
    Agreement, Channel, Driver, Exhausted, Fitness, Limits, Stop, Variable, VariableKind,
};
use crate::error::{Error, ErrorKind};
use crate::math::linear::{Qr, dot};
use crate::math::{Random, Stream};
use crate::run::Method;

/// The search that a formula gets, without what only its terms can show.
pub fn fit_function(
    function: ResidualFunction,
    variables: &[Variable],
    method: &Method,
) -> Result<Fit, Error> {
    let model = Arc::new(BlackBox {
        function,
        rows: <_>::default(),
        is_ragged: false.into(),
        limits: variables.iter().map(|variable| variable.ends).collect(),
    });
    let state = SharedState::default();
    let run = |channel| {
        let mut search = FunctionRestarts {
            model: model.clone(),
            variables: variables.to_vec(),
            is_by_magnitude: false,
            method: method.clone(),
            random: Random::new(method.seed, Stream::Search),
            channel,
            state: state.clone(),
            noise: 0.0,
            answers: Vec::new(),
        };
        async move {
            let stop = until_agreed(&mut search).await;
            search.channel.conclude(|found| found.stop = Some(stop));
        }
    };
    let mut driver = Driver::new(run, variables.len(), Limits::evaluations(method.budget));
    driver.next_batch();
    if model.is_ragged.load(Relaxed) {
        let message = translate!("the function must always return the same number of residuals");
        return Err(Error::refusal(message));
    }
    let mut found = state.get();
    let best = found.best.take().ok_or_else(|| {
        let count = driver.evaluations();
        let message = message!(
            "the residuals are empty, NaN or infinite at all {count} points tried",
            count
        );
        Error::new(ErrorKind::Undefined, message)
    })?;
    let stop = driver.stop().unwrap_or(Stop::Budget);
    Ok(Fit {
        rss: best.rss,
        rows: model.rows(),
        parameters: model.estimates(&best),
        evaluations: driver.evaluations(),
        reason: stop.explain(found.agreement),
        ..Fit::default()
    })
}

struct FunctionRestarts {
    model: Arc<BlackBox>,
    variables: Vec<Variable>,
    /// Whether this restart gives each order of magnitude an equal share of a real range.
    is_by_magnitude: bool,
    method: Method,
    random: Random,
    channel: Channel,
    state: SharedState,
    /// Sums of squares below this are zero but for rounding, to judge by the first that had a value.
    noise: f64,
    /// The sum of squares that each restart ended with.
    answers: Vec<f64>,
}

impl LeastSquares for FunctionRestarts {
    fn limits(&self) -> &[[f64; 2]] {
        &self.model.limits
    }

    fn linear(&self) -> usize {
        0
    }

    fn rows(&self) -> usize {
        self.model.rows()
    }

    fn values_at(&self, place: &[f64]) -> Vec<f64> {
        let value = |(variable, &place): (&Variable, &f64)| {
            let least = 1e-18 * variable.ends[0].abs().max(variable.ends[1].abs());
            let is_spread = self.is_by_magnitude && variable.kind == VariableKind::Real;
            match is_spread && least.is_normal() {
                true => variable.at_magnitude_above(least, place),
                false => variable.value(variable.at(place)),
            }
        };
        self.variables.iter().zip(place).map(value).collect()
    }

    async fn project(&mut self, values: Vec<f64>) -> Result<Trial, Exhausted> {
        self.channel.count()?;
        let residuals = self.model.residuals(&values);
        let rss = residuals.map_or(f64::INFINITY, |all| dot(&all, &all));
        let (trial, mut found) = (Trial { values, rss }, self.state.get());
        if found.best.is_none() && rss.is_finite() {
            self.noise = 1e-26 * rss;
        }
        found.offer(&trial);
        Ok(trial)
    }

    async fn linearise(&mut self, values: &[f64]) -> Result<Qr, Exhausted> {
        self.model.linearise(values, || self.channel.count())
    }
}

impl Restartable for FunctionRestarts {
    async fn restart(&mut self, number: usize) -> RestartResult {
        if number > 0 && self.method.chosen.is_some() {
            return Break(Stop::Budget);
        }
        // A range such as 0..1 may hold a rate of 1e-9, so restarts take turns.
        self.is_by_magnitude = number.is_multiple_of(2);
        let (dim, seed) = (self.model.limits.len(), self.random.word());
        let child = global_search(&self.method, number).start(dim, self.channel.left(), seed);
        let Ok(start) = levenberg::evolve(self, child).await else {
            return Break(Stop::Budget);
        };
        let Ok(end) = levenberg::descend(self, start, THOROUGH).await else {
            return Break(Stop::Budget);
        };
        self.answers.push(end.rss);
        let least = self.answers.iter().copied().fold(f64::INFINITY, f64::min);
        let agrees = |&&rss: &&f64| rss.is_finite() && rss <= least * (1.0 + 1e-7) + self.noise;
        let agreement = Agreement {
            restarts: number + 1,
            agreeing: self.answers.iter().filter(agrees).count(),
        };
        self.state.get().agreement = agreement;
        Continue((agreement, Fitness::of(least)))
    }
}
