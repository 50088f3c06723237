//! One restart of a joint search. The shared parameters are looked for in some groups together, then
//! each group's own with those held, and then all of them descend.

use super::cube::Cube;
use super::{Joint, Part, ROUGH};
use crate::engine::{Exhausted, Line};
use crate::fit::layout::Place;
use crate::fit::levenberg::{GLANCE, Trial};
use crate::fit::observations::Observations;
use crate::fit::sample::spatial_order;
use crate::fit::search::restart_once;
use crate::math::{Random, Stream};
use crate::run::{Method, MethodRequest};
use crate::statement::FieldError;

/// The most groups that are pooled for a first guess.
const POOLED: usize = 8;

pub struct Restarts<'a> {
    pub joint: Joint<'a>,
    request: MethodRequest,
    random: Random,
    /// The most evaluations for one set of parameters.
    share: u64,
    /// How many searches of a whole formula there were, and why doubles could not hold what some found.
    searches: usize,
    refusals: Vec<FieldError>,
}

impl<'a> Restarts<'a> {
    pub fn new(joint: Joint<'a>, request: MethodRequest, share: u64) -> Self {
        Self {
            joint,
            random: Random::new(request.seed.unwrap_or(1), Stream::Search),
            request,
            share,
            searches: 0,
            refusals: Vec::new(),
        }
    }

    /// Why the model cannot be fitted as it is written, if most searches said so.
    pub fn refusal(&mut self) -> Option<FieldError> {
        (2 * self.refusals.len() > self.searches).then(|| self.refusals.swap_remove(0))
    }

    fn method(&mut self, dim: usize) -> Option<Method> {
        let method = self.request.in_dim(dim, 0).ok()?;
        let (seed, budget) = (self.random.word(), self.share);
        Some(Method {
            seed,
            budget,
            ..method
        })
    }

    /// The system's parameters that bear on some points, and that their `limits` do not pin.
    fn free_in(&self, points: &Observations, limits: &[[f64; 2]]) -> Vec<usize> {
        let system = &self.joint.passes.design.system;
        let outputs = || points.outputs.chunk_by(|a, b| a == b);
        let is_free =
            |&j: &usize| limits[j][0] < limits[j][1] && outputs().any(|run| system.uses(run[0], j));
        (0..limits.len()).filter(is_free).collect()
    }

    /// Searches each equation in turn as a formula alone is, holding what the earlier ones gave.
    async fn by_terms(
        &mut self,
        points: &Observations,
        limits: &[[f64; 2]],
        number: usize,
    ) -> Option<Vec<f64>> {
        let (design, channel, mut limits) = (
            self.joint.passes.design,
            self.joint.channel,
            limits.to_vec(),
        );
        let count = design.system.equations.len();
        for turn in 0..count {
            let output = (turn + number) % count;
            let rows = (0..points.len()).filter(|&row| points.outputs[row] == output);
            let mut own = points.pick(&Vec::from_iter(rows));
            let free = self.free_in(&own, &limits).len();
            if self.joint.passes.loss.loss.is_robust() && number % 4 < 2 {
                own = without_spikes(&own, free);
            }
            if free == 0 {
                continue;
            } else if own.len() < free {
                return None;
            }
            let model = design.model(output, own, &limits, None).ok()?;
            let method = self.method(model.searched())?;
            let last = self
                .joint
                .last
                .min(self.joint.spent().saturating_add(self.share));
            let found = restart_once(&model, (&method, number), (channel, last)).await?;
            channel.pause(Line::default()).await;
            // With a parameter held, the others may stay in range only because they fit badly.
            let is_telling = turn == 0 && limits == design.layout.limits;
            self.searches += usize::from(is_telling);
            let answer = model.answer(&found.values);
            let answer = answer.map_err(|why| self.refusals.extend(is_telling.then_some(why)));
            for (j, value) in design.symbols_of(output).into_iter().zip(answer.ok()??.0) {
                limits[j] = [value; 2];
            }
        }
        (count > 0).then(|| limits.iter().map(|limits| limits[0]).collect())
    }

    /// Values for the free ones among the system's parameters that suit some points.
    async fn find(
        &mut self,
        points: &Observations,
        limits: &[[f64; 2]],
        number: usize,
    ) -> Vec<(usize, f64)> {
        let free = self.free_in(points, limits);
        let mut found = self.by_terms(points, limits, number).await;
        let is_one = points.outputs.first() == points.outputs.last();
        if (found.is_none() || !is_one || self.joint.passes.loss.loss.is_robust())
            && let Some(method) = self.method(free.len())
        {
            let cube = Cube::new(&mut self.joint, points, limits, &free);
            found = cube.search((&method, number), found).await;
        }
        found.map_or(Vec::new(), |values| {
            free.iter().map(|&j| (j, values[j])).collect()
        })
    }

    /// Searches a block's groups in turn for the parameters that are not yet `known`.
    pub async fn search_block(
        &mut self,
        block: usize,
        values: &mut [f64],
        known: &mut [bool],
        number: usize,
    ) {
        let (layout, design) = (self.joint.layout, self.joint.passes.design);
        for &group in &layout.blocks[block].groups {
            let (slots, points) = (&layout.slots[group], &design.grouped.groups[group].used);
            let limits = Vec::from_iter(slots.iter().map(|slot| match *slot {
                Some(j) if !known[j] => layout.parameters[j].limits,
                Some(j) => [values[j]; 2],
                None => [1.0; 2],
            }));
            let free = self.free_in(points, &limits).len();
            // So few points would fit anywhere, and are better off near the other groups.
            let is_scant = points.len() < free && layout.blocks.len() > 1;
            if free == 0
                || is_scant
                    && self
                        .joint
                        .passes
                        .cost(&layout.of_group(group, values), points)
                        .is_finite()
            {
                continue;
            }
            for (symbol, value) in self.find(points, &limits, number).await {
                if let Some(j) = slots[symbol] {
                    layout.set(values, j, value);
                    known[j] = true;
                }
            }
        }
    }

    /// Takes a block's parameters from a `start`, if they lead below its `cost`. Returns whether they do.
    async fn try_start(
        &mut self,
        (block, cost): (usize, &mut f64),
        values: &mut [f64],
        start: &[f64],
    ) -> Result<bool, Exhausted> {
        let (locals, mut trial) = (&self.joint.layout.blocks[block].locals, values.to_vec());
        locals.iter().for_each(|&j| trial[j] = start[j]);
        let other = self
            .joint
            .descend(&mut trial, &Part::block(block), GLANCE)
            .await?;
        let is_better = self.joint.beats(other, *cost, self.joint.rows_of(block));
        if is_better {
            values.copy_from_slice(&trial);
            *cost = other;
        }
        Ok(is_better)
    }

    /// Gives each block the better of its own parameters and an `other` fit's.
    pub async fn merge(&mut self, fit: &mut Trial, other: &[f64]) -> Result<(), Exhausted> {
        let (mut values, mut has_changed) = (fit.values.clone(), false);
        for block in 0..self.joint.layout.blocks.len() {
            let mut cost = self.joint.cost_of(block, &values).await?;
            has_changed |= self
                .try_start((block, &mut cost), &mut values, other)
                .await?;
        }
        if has_changed {
            let rss = self.joint.settle(&mut values, ROUGH).await?;
            *fit = Trial { values, rss };
        }
        Ok(())
    }

    /// Looks again at the blocks that fit worst, now that the shared parameters are better known.
    /// Returns whether that helped.
    async fn repair(&mut self, values: &mut [f64], number: usize) -> Result<bool, Exhausted> {
        let layout = self.joint.layout;
        let (count, mut costs) = (
            layout.blocks.len(),
            self.joint.costs(values, &self.joint.whole()).await?,
        );
        let means = Vec::from_iter((0..count).map(|k| costs[k] / self.joint.rows_of(k) as f64));
        let mut order = Vec::from_iter(0..count);
        order.sort_by(|&a, &b| means[b].total_cmp(&means[a]));
        let (usual, mut has_helped) = (means[order[count / 2]], false);
        for (rank, block) in order.into_iter().enumerate().take(count / 4 + 2) {
            if rank > 0 && means[block] < 2.0 * usual {
                break;
            }
            let mut known = vec![true; values.len()];
            layout.blocks[block]
                .locals
                .iter()
                .for_each(|&j| known[j] = false);
            let mut start = values.to_vec();
            self.search_block(block, &mut start, &mut known, number)
                .await;
            for _ in 0..4 {
                has_helped |= self
                    .try_start((block, &mut costs[block]), values, &start)
                    .await?;
                let other = &layout.blocks[self.random.below(count)].locals;
                for &j in &layout.blocks[block].locals {
                    let is_like =
                        |&&k: &&usize| layout.parameters[k].symbol == layout.parameters[j].symbol;
                    layout.set(
                        &mut start,
                        j,
                        other.iter().find(is_like).map_or(values[j], |&k| values[k]),
                    );
                }
            }
        }
        Ok(has_helped)
    }

    /// A fit that owes nothing to earlier ones.
    pub async fn fresh(&mut self, number: usize) -> Result<Trial, Exhausted> {
        let (layout, groups) = (self.joint.layout, &self.joint.passes.design.grouped.groups);
        let (count, mut values) = (layout.blocks.len(), vec![0.0; layout.parameters.len()]);
        (0..values.len()).for_each(|j| layout.set(&mut values, j, 1.0));
        let mut known = Vec::from_iter(
            layout
                .parameters
                .iter()
                .map(|one| one.place == Place::Pinned),
        );
        if count > 1 {
            // Pooling suits groups that are alike or short, and one group alone those that are not.
            let (first, taken) = (self.random.below(count), [count.min(POOLED), 1][number % 2]);
            let blocks = (0..taken).map(|k| &layout.blocks[(first + k * count / taken) % count]);
            let pooled = Observations::pooled(
                blocks
                    .flat_map(|block| &block.groups)
                    .map(|&k| &groups[k].used),
            );
            for (symbol, value) in self.find(&pooled, &layout.limits, number).await {
                for (j, parameter) in layout.parameters.iter().enumerate() {
                    if parameter.symbol == symbol {
                        layout.set(&mut values, j, value);
                        known[j] |= matches!(parameter.place, Place::Shared(_));
                    }
                }
            }
        }
        let guess = values.clone();
        for block in 0..count {
            self.search_block(block, &mut values, &mut known, number)
                .await;
            let mut cost = self
                .joint
                .descend(&mut values, &Part::block(block), GLANCE)
                .await?;
            if count > 1 {
                self.try_start((block, &mut cost), &mut values, &guess)
                    .await?;
            }
        }
        let mut rss = self.joint.settle(&mut values, ROUGH).await?;
        for _ in 0..if count > 1 && self.request.algorithm.is_none() {
            3
        } else {
            0
        } {
            if !self.repair(&mut values, number).await? {
                break;
            }
            rss = self.joint.settle(&mut values, ROUGH).await?;
        }
        Ok(Trial { values, rss })
    }
}

/// Without the fifth of the points that lie farthest from the median of their neighbours, since a
/// sum of squares would be drawn to outliers. More than `least` are kept.
fn without_spikes(points: &Observations, least: usize) -> Observations {
    let (order, data) = (spatial_order(&points.data), &points.data);
    let distance = |place: usize| {
        let near = order[place.saturating_sub(2)..].iter().take(5);
        let mut near = Vec::from_iter(near.map(|&row| data.observed[row as usize]));
        near.sort_by(f64::total_cmp);
        let row = order[place] as usize;
        (
            (data.observed[row] - near[near.len() / 2]).abs() * data.weights[row],
            row,
        )
    };
    let mut rows = Vec::from_iter((0..order.len()).map(distance));
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    rows.truncate((rows.len() - rows.len() / 5).max(least + 1));
    points.pick(&Vec::from_iter(rows.iter().map(|entry| entry.1)))
}
