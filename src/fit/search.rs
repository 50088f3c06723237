//! Independent restarts of a global search, each ended by Levenberg–Marquardt, until enough agree.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use super::Model;
use super::levenberg::{self, GLANCE, LeastSquares, THOROUGH, Trial};
use super::passes::{Fitting, SharedState};
use super::residuals::Residuals;
use super::sample::spatial_order;
use crate::algorithms::restarts::{GlobalSearch, RestartResult, Restartable, until_agreed};
use crate::engine::{Agreement, Channel, Exhausted, Fitness, Stop};
use crate::math::{Random, Stream};
use crate::run::Method;

/// The first restart's evaluations for each parameter that is searched.
const FIRST_SEARCH: f64 = 120.0;

/// A restart also descends from this many scattered starts for each parameter that is searched,
/// since a narrow valley is found more easily by following it than by hitting it.
pub const STARTS: usize = 4;

/// Each of those starts is the best of up to this many draws.
pub const DRAWS: usize = 12;

pub fn global_search(method: &Method, restart: usize) -> GlobalSearch {
    GlobalSearch {
        chosen: method.chosen.clone(),
        restart,
        base: FIRST_SEARCH,
        suits_cmaes: false,
    }
}

/// Fits the model and then, with what is left of the budget, the one that may have been `meant`.
pub async fn run(
    channel: Channel,
    (model, meant): (Arc<Model>, Option<Model>),
    method: Method,
    state: SharedState,
) {
    let stop = fit(&model, &method, method.budget, (&channel, &state)).await;
    if let Some(meant) = meant {
        let other = SharedState::default();
        let budget = channel.left().min(method.budget / 10);
        fit(&meant, &method, budget, (&channel, &other)).await;
        let measure = |best: Trial| Residuals::new(&meant, &meant.data).measure(&best.values);
        state.get().meant_rss = other.get().best.take().map(measure);
    }
    channel.conclude(|conclusion| conclusion.stop = Some(stop));
}

/// One restart alone, in its plainest form, for a start of a wider search. It ends by the run's
/// `last` evaluation.
pub async fn restart_once(
    model: &Model,
    (method, number): (&Method, usize),
    (channel, last): (&Channel, u64),
) -> Option<Trial> {
    let state = SharedState::default();
    let mut restarts = ModelRestarts::new(
        Fitting::new(model, &model.sample, (channel, &state), last),
        method,
    );
    if model.searched() == 0 {
        return restarts.sample.project(vec![0.0; model.linear]).await.ok();
    }
    let Ok(answer) = restarts.search(number).await else {
        return state.get().best.take();
    };
    let tidy = restarts.sample.tidy(answer.clone()).await;
    Some(tidy.unwrap_or(answer))
}

async fn fit(
    model: &Model,
    method: &Method,
    budget: u64,
    (channel, state): (&Channel, &SharedState),
) -> Stop {
    let last = channel.read(|recorder| recorder.evaluations()) + budget;
    let fitting = |data| Fitting::new(model, data, (channel, state), last);
    if model.searched() == 0 {
        let solved = fitting(&model.data).project(vec![0.0; model.linear]).await;
        return solved.map_or(Stop::Budget, |_| Stop::Exact);
    }
    let mut restarts = ModelRestarts::new(fitting(&model.sample), method);
    restarts.sample.last -= (budget / 10).min(2000);
    let stop = until_agreed(&mut restarts).await;
    let ModelRestarts {
        mut sample,
        answers,
        ..
    } = restarts;
    sample.last = last;
    let finalists = sample.finalists(answers).await.unwrap_or_default();
    let finished = fitting(&model.data)
        .finish(finalists, &mut sample, method.chosen.is_none())
        .await;
    finished.map_or(Stop::Budget, |()| stop)
}

struct ModelRestarts<'a> {
    sample: Fitting<'a>,
    method: &'a Method,
    random: Random,
    /// The sample's rows, with neighbours together.
    order: Vec<u32>,
    /// The sum of squares of the answer whose tones were last noted.
    noted: f64,
    answers: Vec<Trial>,
}

impl Restartable for ModelRestarts<'_> {
    async fn restart(&mut self, number: usize) -> RestartResult {
        if number > 0 && self.method.chosen.is_some() {
            return Break(Stop::Budget);
        }
        let Ok(answer) = self.search(number).await else {
            return Break(Stop::Budget);
        };
        self.answers
            .extend(answer.rss.is_finite().then_some(answer));
        let mut found = self.sample.state.get();
        // A trial on the way may have had luck with its rounding.
        let best = self.answers.iter().min_by(|a, b| a.rss.total_cmp(&b.rss));
        found.best = best.cloned().or(found.best.take());
        let least = best.map_or(f64::NAN, |best| best.rss);
        let agrees = |answer: &&Trial| self.sample.agrees(answer.rss, least);
        found.agreement = Agreement {
            restarts: number + 1,
            agreeing: self.answers.iter().filter(agrees).count(),
        };
        Continue((found.agreement, Fitness::of(least)))
    }
}

impl<'a> ModelRestarts<'a> {
    fn new(sample: Fitting<'a>, method: &'a Method) -> Self {
        Self {
            order: spatial_order(sample.residuals.data),
            sample,
            method,
            random: Random::new(method.seed, Stream::Search),
            noted: f64::INFINITY,
            answers: Vec::new(),
        }
    }

    async fn search(&mut self, number: usize) -> Result<Trial, Exhausted> {
        let (sample, is_auto) = (&mut self.sample, self.method.chosen.is_none());
        if is_auto && number == 0 {
            sample.note_tones(None).await?;
        }
        let (dim, seed) = (sample.residuals.model.searched(), self.random.word());
        let child = global_search(self.method, number).start(dim, sample.left(), seed);
        let mut answer = levenberg::evolve(sample, child).await?;
        if is_auto {
            answer = sample.scatter(answer, number, &mut self.random).await?;
            answer = sample.follow_sample(answer, &self.order).await?;
            if answer.rss < 0.9 * self.noted {
                self.noted = answer.rss;
                sample.note_tones(Some(&answer)).await?;
                answer = sample.follow_sample(answer, &self.order).await?;
            }
        }
        let answer = sample.descend(answer, THOROUGH).await?;
        sample.reduce_waves(answer).await
    }
}

impl Fitting<'_> {
    /// The best of `answer` and the ends of short descents from scattered starts.
    async fn scatter(
        &mut self,
        mut answer: Trial,
        restart: usize,
        random: &mut Random,
    ) -> Result<Trial, Exhausted> {
        let model = self.residuals.model;
        let dim = model.searched();
        for turn in 0..(STARTS + restart.min(12) / 2) * dim {
            // Every other start keeps part of the answer, as one term of a model is often right already.
            let is_drawn: Vec<bool> = (0..dim)
                .map(|k| turn % 2 == 0 || k == turn / 2 % dim || random.chance(0.4))
                .collect();
            let mut start: Option<Trial> = None;
            for _ in 0..=random.below(DRAWS) {
                let mut values = answer.values.clone();
                for k in (0..dim).filter(|&k| is_drawn[k]) {
                    values[model.linear + k] = model.priors[k].value(random.between(-1.0, 1.0));
                }
                self.draw_tones(&mut values, &is_drawn, random);
                let trial = self.project(values).await?;
                start = start.filter(|start| start.rss <= trial.rss).or(Some(trial));
            }
            if let Some(start) = start {
                let end = self.descend(start, GLANCE).await?;
                answer = if end.rss < answer.rss { end } else { answer };
            }
        }
        Ok(answer)
    }

    /// The best answer in its plainest form and, if the rows were a sample, two close runners-up.
    async fn finalists(&mut self, mut answers: Vec<Trial>) -> Result<Vec<Trial>, Exhausted> {
        // The budget may have ended a restart that was in the lead.
        let latest = self.state.get().best.clone();
        if let Some(latest) = latest {
            answers.push(self.reduce_waves(latest.clone()).await.unwrap_or(latest));
        }
        answers.sort_by(|a, b| a.rss.total_cmp(&b.rss));
        let Some(mut plainest) = answers.first().cloned() else {
            return Ok(answers);
        };
        let (least, model) = (plainest.rss, self.residuals.model);
        // Of equal fits, such as a wave and its aliases, take the least touchy.
        let mut least_strain = f64::INFINITY;
        for answer in &answers {
            if self.residuals.ties(answer.rss, least) && self.left() > 0 {
                let sensitivity: f64 = self.sensitivities(answer).await?.iter().sum();
                if sensitivity < least_strain * (1.0 - 1e-6) {
                    (plainest, least_strain) = (answer.clone(), sensitivity);
                }
            }
        }
        plainest = self.tidy(plainest.clone()).await.unwrap_or(plainest);
        answers.dedup_by(|later, earlier| later.rss <= earlier.rss * (1.0 + 1e-6));
        answers.retain(|answer| answer.rss <= 1.2 * least || answer.rss == least);
        answers.truncate(if model.is_long() { 3 } else { 1 });
        answers[0] = plainest;
        Ok(answers)
    }

    /// Descends on all rows, and then follows what their residuals hold, if it `may_search`. From
    /// here on, the state's best is judged by them.
    async fn finish(
        &mut self,
        finalists: Vec<Trial>,
        sample: &mut Self,
        may_search: bool,
    ) -> Result<(), Exhausted> {
        let mut best: Option<Trial> = None;
        for finalist in finalists {
            let start = self.project(finalist.values).await?;
            if best.is_none() && start.rss.is_finite() {
                self.state.get().best = Some(start.clone());
            }
            // A runner-up has to show its promise before many passes are spent on it.
            if start.rss < best.as_ref().map_or(f64::INFINITY, |best| 1.02 * best.rss) {
                let end = self.descend(start, GLANCE).await?;
                best = best
                    .filter(|best| self.agrees(best.rss, end.rss))
                    .or(Some(end));
            }
        }
        let Some(mut best) = best else { return Ok(()) };
        let mut features = self.features(&best).await?;
        for _ in 0..if may_search { self.most_moves() } else { 0 } {
            // Less than ten times the noise's variance is what the last descent may yet gain.
            let most = best.rss * (1.0 - 10.0 / self.residuals.data.rows() as f64);
            let better = self.try_features(&best, &features, 1).await?;
            let Some(better) = better.filter(|better| better.rss < most) else {
                break;
            };
            self.state.get().is_beyond_restarts = true;
            let better = self.descend(better, GLANCE).await?;
            best = self.reduce_waves(better).await?;
            features = self.features(&best).await?;
        }
        let rough = best.rss;
        best = self.descend(best, THOROUGH).await?;
        if best.rss < 0.99 * rough {
            features = self.features(&best).await?;
        }
        if self.state.get().is_beyond_restarts {
            // The many forms are tried on the sample, and only the plainest on all the rows.
            let tidy = async {
                let trial = sample.project(best.values.clone()).await?;
                self.project(sample.tidy(trial).await?.values).await
            };
            let tidy = tidy.await.ok();
            best = tidy
                .filter(|tidy| self.agrees(tidy.rss, best.rss))
                .unwrap_or(best);
        }
        let mut found = self.state.get();
        (found.best, found.leftover) = (Some(best), features.into_iter().next());
        Ok(())
    }
}
