//! Passes of a model over its rows, each counted as an evaluation.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Model;
use super::data::Data;
use super::feature::Feature;
use super::levenberg::{self, LeastSquares, Patience, Trial};
use super::residuals::{Residuals, weighted_residuals};
use super::spectrum::Tone;
use crate::engine::{Agreement, Channel, Exhausted, Line};
use crate::math::linear::Qr;
use crate::statement::FieldError;

/// The instructions on single numbers between two pauses: a few milliseconds.
pub const SLICE: usize = 4_000_000;

/// What the search has found so far, for its report.
#[derive(Clone, Default)]
pub struct SharedState(Arc<Mutex<FitState>>);

impl SharedState {
    pub fn get(&self) -> MutexGuard<'_, FitState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub struct FitState {
    pub best: Option<Trial>,
    pub agreement: Agreement,
    /// Whether the residuals of all the rows led to a better fit than any restart had.
    pub is_beyond_restarts: bool,
    /// What the residuals of the best fit still hold.
    pub leftover: Option<Feature>,
    /// The best sum of squares from the origins that may have been meant, if there are any.
    pub meant_rss: Option<f64>,
    /// The scale of a robust loss, at which `best` was judged.
    pub scale: f64,
    /// Why a search that is made of smaller ones cannot go on.
    pub refusal: Option<FieldError>,
}

impl FitState {
    /// Keeps `trial` if it is the best so far.
    pub fn offer(&mut self, trial: &Trial) {
        if trial.rss < self.best.as_ref().map_or(f64::INFINITY, |best| best.rss) {
            self.best = Some(trial.clone());
        }
    }
}

/// Passes over some rows, counted against a budget.
pub struct Fitting<'a> {
    pub residuals: Residuals<'a>,
    /// Where waves are worth trying, the strongest first.
    pub tones: Vec<Tone>,
    pub channel: &'a Channel,
    pub state: &'a SharedState,
    /// The count of the run's evaluations at which this must stop.
    pub last: u64,
    /// Since the last pause.
    pub work: usize,
}

impl LeastSquares for Fitting<'_> {
    fn limits(&self) -> &[[f64; 2]] {
        &self.residuals.model.limits
    }

    fn linear(&self) -> usize {
        self.residuals.model.linear
    }

    fn rows(&self) -> usize {
        self.residuals.data.rows()
    }

    fn values_at(&self, place: &[f64]) -> Vec<f64> {
        let priors = self.residuals.model.priors.iter().zip(place);
        let mut values = vec![0.0; self.linear()];
        values.extend(priors.map(|(prior, &place)| prior.value(place)));
        values
    }

    async fn project(&mut self, values: Vec<f64>) -> Result<Trial, Exhausted> {
        let model = self.residuals.model;
        self.charge(model.basis.len(), model.linear).await?;
        let trial = self.residuals.project(values);
        self.state.get().offer(&trial);
        Ok(trial)
    }

    async fn linearise(&mut self, values: &[f64]) -> Result<Qr, Exhausted> {
        self.charge(self.residuals.model.jacobian.len(), values.len())
            .await?;
        Ok(self.residuals.linearise(values))
    }
}

impl<'a> Fitting<'a> {
    pub fn new(
        model: &'a Model,
        data: &'a Data,
        (channel, state): (&'a Channel, &'a SharedState),
        last: u64,
    ) -> Self {
        Self {
            residuals: Residuals::new(model, data),
            tones: Vec::new(),
            channel,
            state,
            last,
            work: 0,
        }
    }

    pub fn left(&self) -> u64 {
        self.last
            .saturating_sub(self.channel.read(|recorder| recorder.evaluations()))
    }

    /// Counts a pass over the rows, after a pause if one is due.
    async fn charge(&mut self, instructions: usize, unknowns: usize) -> Result<(), Exhausted> {
        if self.left() == 0 {
            return Err(Exhausted);
        }
        let work = (self.rows() + 30).saturating_mul(instructions + (unknowns + 2).pow(2));
        self.work = self.work.saturating_add(work);
        if self.work >= SLICE {
            self.work = 0;
            self.channel.pause(Line::default()).await;
        }
        self.channel.count()
    }

    pub async fn descend(&mut self, start: Trial, patience: Patience) -> Result<Trial, Exhausted> {
        levenberg::descend(self, start, patience).await
    }

    /// The weighted residuals of a trial on some rows.
    pub async fn residuals_of(
        &mut self,
        data: &Data,
        trial: &Trial,
    ) -> Result<Vec<f64>, Exhausted> {
        let model = self.residuals.model;
        self.charge(model.value.len(), 0).await?;
        Ok(weighted_residuals(data, model.fitted(&trial.values, data)))
    }

    /// Whether a sum of squares is as good as the `least`.
    pub fn agrees(&self, rss: f64, least: f64) -> bool {
        rss <= least * (1.0 + 1e-7) || self.residuals.ties(rss, least)
    }
}
