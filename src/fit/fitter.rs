//! A fit from its first step to its last: the search, that of each compared model, and the analysis.

use std::sync::{Arc, OnceLock};

use super::design::{Design, blame_rival};
use super::inference::{Analysis, Fitted, analyse};
use super::joint::{self, Passes};
use super::model::Model;
use super::observations::Observations;
use super::passes::SharedState;
use super::predictions::read_places;
use super::{FitRequest, search};
use crate::engine::{Channel, Driver, Limits, Line, Stop};
use crate::run::{Method, MethodRequest};
use crate::statement::{Checked, Field, FieldError};
use crate::table::Dataset;

/// The search for one model's parameters.
pub struct Search {
    pub design: Arc<Design>,
    /// If the design is a single formula.
    pub model: Option<Arc<Model>>,
    pub method: Method,
    pub state: SharedState,
    pub driver: Driver,
}

impl Search {
    fn new(design: Design, request: &MethodRequest) -> Checked<Self> {
        let (design, state) = (Arc::new(design), SharedState::default());
        let build = |origins| {
            design.model(
                0,
                Observations::pooled(design.used()),
                &design.layout.limits,
                origins,
            )
        };
        let model = design
            .is_single()
            .then(|| build(None))
            .transpose()?
            .map(Arc::new);
        let dim = model
            .as_ref()
            .map_or(design.system.parameters.len(), |model| model.searched());
        // A long table's last word comes from its residuals, so its sample need not be ground on.
        let each = if model.as_ref().is_some_and(|model| model.is_long()) {
            25_000
        } else {
            100_000
        };
        let method = request.in_dim(dim, each * (dim as u64 + 1));
        let mut method = method.map_err(|error| Field::Options.refuse(error))?;
        if model.is_none() && request.evals.is_none() {
            method.budget *= design.grouped.groups.len() as u64 + 1;
        }
        let meant = model
            .as_ref()
            .and_then(|model| model.origins.meant())
            .filter(|_| dim > 0);
        let meant = meant.map(|origins| build(Some(origins))).transpose()?;
        let run = |channel: Channel| {
            let (design, model) = (Arc::clone(&design), model.clone());
            let (request, method, state) = (request.clone(), method.clone(), state.clone());
            async move {
                // Nothing is worked out before the first `advance`.
                channel.pause(Line::default()).await;
                match model {
                    Some(model) => search::run(channel, (model, meant), method, state).await,
                    None => joint::run(channel, design, (request, method), state).await,
                }
            }
        };
        let driver = Driver::new(run, dim, Limits::evaluations(method.budget));
        Ok(Self {
            design,
            model,
            method,
            state,
            driver,
        })
    }

    fn fitted(&self) -> Checked<Fitted> {
        let found = self.state.get();
        let values = match (&found.refusal, &self.model, &found.best) {
            (Some(refusal), ..) => return Err(refusal.clone()),
            (_, Some(model), Some(best)) => match model.answer(&best.values)? {
                Some((values, rss)) => {
                    model.check_meant(rss, found.meant_rss.unwrap_or(rss))?;
                    Some(values)
                }
                None => None,
            },
            (.., best) => best.as_ref().map(|best| best.values.clone()),
        };
        let values = values.ok_or_else(|| self.failure())?;
        Ok(Fitted::new(Arc::clone(&self.design), values, found.scale))
    }

    /// Why there is no fit.
    fn failure(&self) -> FieldError {
        let line = match &self.model {
            Some(model) => model.undefined_line(),
            None if self.driver.stop() == Some(Stop::Undefined) => self.undefined_line(),
            None => {
                return Field::Options.say(translate!(
                    "the search ended before it had a fit of all the points"
                ));
            }
        };
        let row = line.map_or(message!("some row"), |line| message!("row {line}", line));
        Field::Formula.say(message!(
            "no parameters were found that give every row a value: look at {row} for a root or \
            logarithm of a negative number, a division by zero or an overflow",
            row
        ))
    }

    /// The first row of the file that has no value for middling parameters.
    fn undefined_line(&self) -> Option<u32> {
        let mut passes = Passes::new(&self.design, <_>::default());
        let parameters = Vec::from_iter(
            self.design
                .layout
                .limits
                .iter()
                .map(|&[low, high]| 1_f64.clamp(low, high)),
        );
        self.design.used().find_map(|points| {
            let row = passes
                .fitted(&parameters, points)
                .iter()
                .position(|value| !value.is_finite());
            Some(points.lines[row?])
        })
    }
}

/// A fit under way. The same arguments give the same bits on every target.
pub struct Fitter {
    pub(super) search: Search,
    /// Each with its place among the request's.
    rivals: Vec<(usize, Search)>,
    /// Where bands are wanted as numbers.
    pub(super) places: Vec<f64>,
    /// Once the searches have ended.
    analyst: Option<Driver>,
    analysis: Arc<OnceLock<Analysis>>,
}

impl Fitter {
    pub fn new(request: &FitRequest, table: &Dataset, method: &MethodRequest) -> Checked<Self> {
        let (design, rivals) = Design::all(request, table)?;
        let given = (0..request.compare.len()).filter(|&k| !request.compare[k].trim().is_empty());
        let rival = |(place, design)| {
            Ok((
                place,
                Search::new(design, method).map_err(blame_rival(place))?,
            ))
        };
        Ok(Self {
            places: read_places(&request.at, &design)?,
            rivals: given.zip(rivals).map(rival).collect::<Checked<_>>()?,
            search: Search::new(design, method)?,
            analyst: None,
            analysis: Arc::default(),
        })
    }

    /// Works for a few milliseconds, or one pass over a large table. Returns whether more is to
    /// be done.
    pub fn advance(&mut self) -> bool {
        let rivals = self.rivals.iter_mut().map(|rival| &mut rival.1.driver);
        let drivers = [&mut self.search.driver]
            .into_iter()
            .chain(rivals)
            .chain(&mut self.analyst);
        let unfinished = { drivers }.find(|driver| driver.stop().is_none());
        if let Some(driver) = unfinished {
            driver.next_phase();
            return true;
        } else if self.analyst.is_some() {
            return false;
        }
        let (Ok(fitted), Ok(rivals)) = (self.search.fitted(), self.rival_fits()) else {
            return false;
        };
        let (analysis, seed) = (Arc::clone(&self.analysis), self.search.method.seed);
        let may_improve = self.search.driver.stop() != Some(Stop::Budget);
        let run = |channel: Channel| async move {
            if let Ok(done) = analyse(&channel, (fitted, may_improve), rivals, seed).await {
                analysis.get_or_init(|| done);
            }
        };
        self.analyst = Some(Driver::new(run, 0, Limits::evaluations(u64::MAX)));
        true
    }

    fn rival_fits(&self) -> Checked<Vec<Fitted>> {
        let fit = |(place, rival): &(usize, Search)| rival.fitted().map_err(blame_rival(*place));
        self.rivals.iter().map(fit).collect()
    }

    pub(super) fn analysis(&self) -> Option<&Analysis> {
        self.analysis.get()
    }

    pub(super) fn fitted(&self) -> Checked<Arc<Fitted>> {
        match self.analysis() {
            Some(analysis) => Ok(Arc::clone(&analysis.fitted)),
            None => self.search.fitted().map(Arc::new),
        }
    }

    /// Refuses a compared model whose search has ended with no fit.
    pub(super) fn check_rivals(&self) -> Checked<()> {
        let has_ended = self
            .rivals
            .iter()
            .all(|rival| rival.1.driver.stop().is_some());
        match has_ended && self.analyst.is_none() {
            true => self.rival_fits().map(drop),
            false => Ok(()),
        }
    }

    /// The evaluations and the best sum of squares so far, without a pass over the table.
    pub fn progress(&self) -> (u64, Option<f64>) {
        let rss = self.search.state.get().best.as_ref().map(|best| best.rss);
        (self.search.driver.evaluations(), rss)
    }
}
