//! Restarts of a joint search until they agree, and the scale of a robust loss.

use std::sync::Arc;

use super::{FINE, Joint, ROUGH, Restarts};
use crate::engine::{Agreement, Channel, Exhausted, Stop};
use crate::fit::design::Design;
use crate::fit::levenberg::Trial;
use crate::fit::loss::{Loss, robust_scale};
use crate::fit::passes::SharedState;
use crate::run::{Method, MethodRequest};

struct Search<'a> {
    restarts: Restarts<'a>,
    state: &'a SharedState,
    best: Option<Trial>,
    scale: f64,
    /// A chosen algorithm has one restart.
    is_auto: bool,
}

/// `method` is what the `request` comes to for one set of the system's parameters.
pub async fn run(
    channel: Channel,
    design: Arc<Design>,
    (mut request, method): (MethodRequest, Method),
    state: SharedState,
) {
    let mut joint = Joint::new(&design, Loss::Squares.at(1.0), &channel);
    joint.last = method.budget - method.budget / 10;
    let is_auto = method.chosen.is_none();
    request.algorithm = request.algorithm.filter(|_| !is_auto);
    let sets = (design.grouped.groups.len() + 1) * (design.system.equations.len() + 1);
    let share = method.budget
        / if design.loss.is_robust() {
            2 * sets
        } else {
            sets
        } as u64;
    let mut search = Search {
        restarts: Restarts::new(joint, request, share.max(1)),
        state: &state,
        best: None,
        scale: 1.0,
        is_auto,
    };
    let stop = search.explore().await.unwrap_or(Stop::Budget);
    search.restarts.joint.last = method.budget;
    let stop = search.finish().await.map_or(Stop::Budget, |()| stop);
    state.get().refusal = search.restarts.refusal();
    channel.conclude(|conclusion| conclusion.stop = Some(stop));
}

impl Search<'_> {
    fn keep(&mut self, best: Trial) {
        let mut state = self.state.get();
        (state.best, state.scale) = (Some(best.clone()), self.scale);
        self.best = Some(best);
    }

    async fn explore(&mut self) -> Result<Stop, Exhausted> {
        if !self.restarts.joint.passes.design.loss.is_robust() {
            return self.until_agreed(usize::MAX).await;
        }
        // Fits can be compared only at one scale, so the search is repeated while that changes.
        let mut stop = self.until_agreed(2).await?;
        for round in 0..4 {
            let before = self.scale;
            self.finish().await?;
            if round > 0 && ((self.scale / before - 1.0).abs() < 0.1 || !self.is_auto) {
                break;
            }
            stop = self.until_agreed(usize::MAX).await?;
        }
        Ok(stop)
    }

    /// Makes no more than `most` restarts, once there is a fit.
    async fn until_agreed(&mut self, most: usize) -> Result<Stop, Exhausted> {
        // Among groups, each restart is many searches, and each group learns from the others.
        let has_blocks = self.restarts.joint.layout.blocks.len() > 1;
        let (least, patience) = if has_blocks { (4, 8) } else { (8, 24) };
        let (mut answers, mut last_gain, rows) = (Vec::new(), 0, self.restarts.joint.rows);
        for number in 0.. {
            let fresh = self.restarts.fresh(number).await?;
            answers.push(fresh.rss);
            let before = self.best.as_ref().map_or(f64::INFINITY, |best| best.rss);
            let mut loser = Some(fresh.clone());
            if self.restarts.joint.beats(fresh.rss, before, rows) {
                loser = self.best.take();
                self.keep(fresh);
            }
            // A fit that is worse as a whole may still be better in some group.
            if let Some((mut best, loser)) = self.best.clone().zip(loser).filter(|_| has_blocks)
                && self.restarts.joint.beats(best.rss, loser.rss, rows)
            {
                self.restarts.merge(&mut best, &loser.values).await?;
                self.keep(best);
            }
            let best = self.best.as_ref().map_or(f64::INFINITY, |best| best.rss);
            let joint = &self.restarts.joint;
            if joint.beats(best, before, rows) {
                last_gain = number;
            }
            let agrees = |&&cost: &&f64| cost.is_finite() && !joint.beats(best, cost, rows);
            let (restarts, agreeing) = (number + 1, answers.iter().filter(agrees).count());
            self.state.get().agreement = Agreement { restarts, agreeing };
            let is_settled = restarts >= least && agreeing >= (4 + restarts - agreeing).min(10);
            if !self.is_auto {
                break;
            } else if !best.is_finite() && restarts >= 2 * least {
                return Ok(Stop::Undefined);
            } else if best.is_finite()
                && (is_settled || number >= last_gain + patience || restarts >= most)
            {
                return Ok(Stop::Converged);
            }
        }
        Ok(Stop::Budget)
    }

    /// Descends to the last digits. A robust loss takes its scale from the residuals, until the two agree.
    async fn finish(&mut self) -> Result<(), Exhausted> {
        let Some(Trial { mut values, .. }) = self.best.clone() else {
            return Ok(());
        };
        let design = self.restarts.joint.passes.design;
        for turn in 0..if design.loss.is_robust() { 200 } else { 0 } {
            let joint = &mut self.restarts.joint;
            let mut residuals = Vec::new();
            for (k, points) in design.used().enumerate() {
                residuals.extend(
                    joint
                        .passes
                        .residuals(&design.layout.of_group(k, &values), points),
                );
            }
            let scale = match design.is_absolute {
                true => 1.0,
                false => robust_scale(&residuals, design.layout.free().count()),
            };
            let scale = scale.max(100.0 * joint.noise).max(1e-150);
            let change = (scale / self.scale - 1.0).abs();
            // A median moves in jumps, so it may circle.
            let share = if turn < 15 { 1.0 } else { 0.5 };
            self.scale = share * scale + (1.0 - share) * self.scale;
            joint.passes.loss = design.loss.at(self.scale);
            let rss = joint
                .settle(&mut values, if change < 1e-3 { FINE } else { ROUGH })
                .await?;
            self.keep(Trial {
                values: values.clone(),
                rss,
            });
            if change < 1e-7 {
                break;
            }
        }
        let rss = self.restarts.joint.settle(&mut values, FINE).await?;
        self.keep(Trial { values, rss });
        Ok(())
    }
}
