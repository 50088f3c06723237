//! Fitting many groups, equations or any [`Curves`](super::system::Curves) at once, under any loss.

mod arrow;
mod cube;
mod descent;
mod restart;
mod search;

use std::ops::Range;

pub use descent::{FINE, Part, ROUGH, Rest};
pub use restart::Restarts;
pub use search::run;

use super::design::Design;
use super::layout::{Layout, Place};
use super::loss::ScaledLoss;
use super::observations::Observations;
use super::passes::SLICE;
use super::system::Rows;
use crate::engine::{Channel, Exhausted, Line};
use crate::formula::Machine;
use crate::math::linear::Qr;

/// The most rows whose derivatives are held at once.
const CHUNK: usize = 4096;

/// Passes of a design's model over points.
pub struct Passes<'a> {
    pub design: &'a Design,
    pub loss: ScaledLoss,
    /// See [`Rows::is_draft`].
    pub is_draft: bool,
    machine: Machine,
    out: Vec<f64>,
}

impl<'a> Passes<'a> {
    pub fn new(design: &'a Design, loss: ScaledLoss) -> Self {
        let (machine, out) = Default::default();
        Self {
            design,
            loss,
            is_draft: false,
            machine,
            out,
        }
    }

    /// Gives `take` each chunk of rows with its values and then any slopes, column by column.
    pub fn each(
        &mut self,
        (parameters, with_slopes): (&[f64], bool),
        points: &Observations,
        mut take: impl FnMut(Range<usize>, &[f64]),
    ) {
        for first in (0..points.len()).step_by(CHUNK) {
            let chunk = first..points.len().min(first + CHUNK);
            let columns = points.data.predictors.iter();
            let rows = Rows {
                predictors: columns.map(|column| &column[chunk.clone()]).collect(),
                outputs: &points.outputs[chunk.clone()],
                is_draft: self.is_draft,
            };
            let width = 1 + parameters.len() * usize::from(with_slopes);
            self.out.resize(chunk.len() * width, 0.0);
            let curves = &self.design.system.curves;
            curves.evaluate(&mut self.machine, parameters, &rows, &mut self.out);
            // A cusp in one row must not keep the other rows from guiding a step.
            let slopes = self.out[chunk.len()..].iter_mut();
            slopes.for_each(|slope| *slope = if slope.is_finite() { *slope } else { 0.0 });
            take(chunk, &self.out);
        }
    }

    pub fn fitted(&mut self, parameters: &[f64], points: &Observations) -> Vec<f64> {
        let mut fitted = Vec::with_capacity(points.len());
        self.each((parameters, false), points, |_, values| {
            fitted.extend(values)
        });
        fitted
    }

    /// Each is divided by its uncertainty.
    pub fn residuals(&mut self, parameters: &[f64], points: &Observations) -> Vec<f64> {
        super::residuals::weighted_residuals(&points.data, self.fitted(parameters, points))
    }

    /// Infinite where the model is undefined.
    pub fn cost(&mut self, parameters: &[f64], points: &Observations) -> f64 {
        let (loss, data, mut cost) = (self.loss, &points.data, 0.0);
        self.each((parameters, false), points, |rows, values| {
            let residual =
                |(row, value): (usize, &f64)| (data.observed[row] - value) * data.weights[row];
            cost += rows
                .zip(values)
                .map(residual)
                .map(|r| loss.cost(r))
                .sum::<f64>();
        });
        cost.min(f64::INFINITY)
    }

    /// Adds the points to the problem of the best step, were the model linear. `columns` gives each
    /// parameter's unknown, if it has one. A robust loss reweights the rows.
    pub fn absorb(
        &mut self,
        (parameters, columns): (&[f64], &[Option<usize>]),
        points: &Observations,
        qr: &mut Qr,
    ) {
        let (loss, data, size) = (self.loss, &points.data, qr.column(0).len());
        self.each((parameters, true), points, |rows, out| {
            let (count, mut weights) = (rows.len(), data.weights[rows.clone()].to_vec());
            let mut block = vec![0.0; count * size];
            for (k, row) in rows.enumerate() {
                let residual = (data.observed[row] - out[k]) * weights[k];
                let share = if loss.loss.is_robust() {
                    loss.weight(residual).sqrt()
                } else {
                    1.0
                };
                (block[(size - 1) * count + k], weights[k]) =
                    (residual * share, weights[k] * share);
            }
            for (slopes, column) in out.chunks_exact(count).skip(1).zip(columns) {
                let Some(column) = column else { continue };
                let entries = block[column * count..]
                    .iter_mut()
                    .zip(slopes.iter().zip(&weights));
                entries.for_each(|(entry, (slope, weight))| *entry = slope * weight);
            }
            qr.absorb(&mut block);
        });
    }

    /// A block's problem, whose unknowns are its own parameters and then the first `shared` ones.
    pub fn linearise(
        &mut self,
        layout: &Layout,
        block: usize,
        values: &[f64],
        shared: usize,
    ) -> Qr {
        let own = layout.blocks[block].locals.len();
        let (design, mut qr) = (self.design, Qr::new(own + shared));
        for &group in &layout.blocks[block].groups {
            let column = |slot: &Option<usize>| match layout.parameters[(*slot)?].place {
                Place::Local(_, k) => Some(k),
                Place::Shared(k) if k < shared => Some(own + k),
                _ => None,
            };
            let columns: Vec<_> = layout.slots[group].iter().map(column).collect();
            let points = &design.grouped.groups[group].used;
            self.absorb((&layout.of_group(group, values), &columns), points, &mut qr);
        }
        qr
    }
}

/// Passes that are counted against a budget, one for each block.
pub struct Joint<'a> {
    pub passes: Passes<'a>,
    pub layout: &'a Layout,
    pub channel: &'a Channel,
    /// The count of the run's evaluations at which this must stop.
    pub last: u64,
    /// Since the last pause.
    work: usize,
    noise: f64,
    rows: usize,
}

impl<'a> Joint<'a> {
    pub fn new(design: &'a Design, loss: ScaledLoss, channel: &'a Channel) -> Self {
        Self {
            passes: Passes::new(design, loss),
            layout: &design.layout,
            channel,
            last: u64::MAX,
            work: 0,
            noise: design.noise(),
            rows: design.rows(),
        }
    }

    fn spent(&self) -> u64 {
        self.channel.read(|recorder| recorder.evaluations())
    }

    /// Counts a pass, after a pause if one is due.
    async fn charge(&mut self, rows: usize, unknowns: usize) -> Result<(), Exhausted> {
        if self.spent() >= self.last {
            return Err(Exhausted);
        }
        let model = self.passes.design.system.curves.work(rows);
        let work = model.saturating_add((rows + 30).saturating_mul(unknowns + 2));
        self.work = self.work.saturating_add(work.saturating_mul(unknowns + 2));
        if self.work >= SLICE {
            self.work = 0;
            self.channel.pause(Line::default()).await;
        }
        self.channel.count()
    }

    pub fn rows_of(&self, block: usize) -> usize {
        let groups = self.layout.blocks[block].groups.iter();
        groups
            .map(|&k| self.passes.design.grouped.groups[k].used.len())
            .sum()
    }

    pub async fn cost_of(&mut self, block: usize, values: &[f64]) -> Result<f64, Exhausted> {
        self.charge(self.rows_of(block), 0).await?;
        let (layout, groups) = (self.layout, &self.passes.design.grouped.groups);
        let cost = |&k: &usize| {
            self.passes
                .cost(&layout.of_group(k, values), &groups[k].used)
        };
        Ok(layout.blocks[block].groups.iter().map(cost).sum())
    }

    pub async fn linearise(
        &mut self,
        block: usize,
        values: &[f64],
        shared: usize,
    ) -> Result<Qr, Exhausted> {
        let unknowns = self.layout.blocks[block].locals.len() + shared;
        self.charge(self.rows_of(block), unknowns).await?;
        Ok(self.passes.linearise(self.layout, block, values, shared))
    }

    /// Whether a cost of so many `rows` is lower by more than a thousandth of what one row adds.
    fn beats(&self, cost: f64, other: f64, rows: usize) -> bool {
        cost * (1.0 + 1e-3 / rows as f64) < other && cost.sqrt() + self.noise < other.sqrt()
    }
}
