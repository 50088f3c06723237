//! Levenberg–Marquardt on blocks, within bounds. Each block has its own damping, so that one
//! whose parameters run off does not hold back the others.

use std::ops::Range;

use super::Joint;
use super::arrow::Arrow;
use crate::engine::Exhausted;
use crate::fit::levenberg::Patience;
use crate::math::linear::{Qr, dot};

/// Enough to tell two minima apart.
pub const ROUGH: Patience = Patience {
    steps: 60,
    least_gain: 1e-9,
};

pub const FINE: Patience = Patience {
    steps: 400,
    least_gain: 1e-17,
};

const LEAST_DAMPING: f64 = 1e-26;

/// What a descent moves and judges.
#[derive(Clone)]
pub struct Part<'a> {
    pub blocks: Range<usize>,
    pub moves_shared: bool,
    pub held: Option<usize>,
    /// What stands in for the other blocks.
    pub rest: Option<&'a Rest>,
    /// At the start.
    pub damping: f64,
}

/// How the cost of some blocks changes with the shared parameters, when their own follow.
pub struct Rest {
    pub qr: Qr,
    /// The shared parameters' values, from which it counts.
    pub centre: Vec<f64>,
}

impl Rest {
    fn moved(&self, shared: &[usize], values: &[f64]) -> Qr {
        let changes = shared
            .iter()
            .zip(&self.centre)
            .map(|(&j, centre)| values[j] - centre);
        self.qr.moved(&changes.collect::<Vec<_>>())
    }

    pub fn cost(&self, shared: &[usize], values: &[f64]) -> f64 {
        let count = shared.len();
        let square = |qr: &Qr| dot(&qr.column(count)[..count], qr.column(count));
        square(&self.moved(shared, values)) - square(&self.qr)
    }
}

impl Part<'_> {
    /// One block's own parameters.
    pub fn block(block: usize) -> Self {
        Self {
            blocks: block..block + 1,
            moves_shared: false,
            held: None,
            rest: None,
            damping: 1e-3,
        }
    }
}

impl Joint<'_> {
    pub fn whole(&self) -> Part<'static> {
        Part {
            blocks: 0..self.layout.blocks.len(),
            moves_shared: true,
            ..Part::block(0)
        }
    }

    /// A part's parameters, in the order of its arrow's unknowns.
    pub fn unknowns(&self, part: &Part) -> Vec<usize> {
        let locals = self.layout.blocks[part.blocks.clone()]
            .iter()
            .flat_map(|block| &block.locals);
        let shared = self.layout.shared.iter().filter(|_| part.moves_shared);
        locals.chain(shared).copied().collect()
    }

    pub async fn costs(&mut self, values: &[f64], part: &Part<'_>) -> Result<Vec<f64>, Exhausted> {
        let mut costs = Vec::with_capacity(part.blocks.len() + 1);
        for block in part.blocks.clone() {
            costs.push(self.cost_of(block, values).await?);
        }
        costs.extend(part.rest.map(|rest| rest.cost(&self.layout.shared, values)));
        Ok(costs)
    }

    async fn arrow(&mut self, values: &[f64], part: &Part<'_>) -> Result<Arrow, Exhausted> {
        let shared = self.layout.shared.len() * usize::from(part.moves_shared);
        let (mut blocks, mut end) = (Vec::new(), 0);
        for block in part.blocks.clone() {
            let own = end..end + self.layout.blocks[block].locals.len();
            end = own.end;
            blocks.push((self.linearise(block, values, shared).await?, own));
        }
        blocks.extend(
            part.rest
                .map(|rest| (rest.moved(&self.layout.shared, values), end..end)),
        );
        let shared = end..end + shared;
        Ok(Arrow { blocks, shared })
    }

    /// Moves the `unknowns` that are not `held` from `values` into `trial`, and returns the step.
    fn step(
        &self,
        (arrow, unknowns): (&Arrow, &[usize]),
        (weights, mut held): (&[f64], Vec<bool>),
        (values, trial): (&[f64], &mut [f64]),
    ) -> Vec<f64> {
        let is_stuck = |k: usize, direction: f64| {
            let limits = self.layout.parameters[unknowns[k]].limits;
            values[unknowns[k]] == limits[usize::from(direction > 0.0)]
        };
        let hold = |held: &mut [bool], directions: &[f64]| {
            let stuck = (0..held.len()).filter(|&k| !held[k] && is_stuck(k, directions[k]));
            let stuck: Vec<usize> = stuck.collect();
            stuck.iter().for_each(|&k| held[k] = true);
            !stuck.is_empty()
        };
        if (0..held.len()).any(|k| is_stuck(k, 1.0) || is_stuck(k, -1.0)) {
            hold(&mut held, &arrow.pulls());
        }
        let mut step = arrow.solve(weights, &held);
        while hold(&mut held, &step) {
            step = arrow.solve(weights, &held);
        }
        for (&j, change) in unknowns.iter().zip(&mut step) {
            self.layout.set(trial, j, values[j] + *change);
            *change = trial[j] - values[j];
        }
        step
    }

    /// Solves anew for the parameters that enter linearly, which lets a step follow a curved valley.
    /// Returns whether there are any.
    async fn project(&mut self, values: &mut [f64], part: &Part<'_>) -> Result<bool, Exhausted> {
        let (unknowns, parameters) = (self.unknowns(part), &self.layout.parameters);
        let mut symbols = Vec::from_iter(unknowns.iter().map(|&j| parameters[j].symbol));
        symbols.retain(|&symbol| part.held.is_none_or(|j| parameters[j].symbol != symbol));
        symbols.sort_unstable();
        symbols.dedup();
        let linear = self.passes.design.system.linear_among(symbols.into_iter());
        if linear.is_empty() {
            return Ok(false);
        }
        let held = Vec::from_iter(
            unknowns
                .iter()
                .map(|&j| !linear.contains(&parameters[j].symbol)),
        );
        let (arrow, from) = (self.arrow(values, part).await?, values.to_vec());
        let weights = Vec::from_iter(
            arrow
                .lengths()
                .iter()
                .map(|length| length * LEAST_DAMPING.sqrt()),
        );
        self.step((&arrow, &unknowns), (&weights, held), (&from, values));
        Ok(true)
    }

    /// Lowers a part's cost, and returns it.
    pub async fn descend(
        &mut self,
        values: &mut [f64],
        part: &Part<'_>,
        patience: Patience,
    ) -> Result<f64, Exhausted> {
        let total = |costs: &[f64]| costs.iter().sum::<f64>().min(f64::INFINITY);
        let (unknowns, mut costs) = (self.unknowns(part), self.costs(values, part).await?);
        let held = Vec::from_iter(unknowns.iter().map(|&j| part.held == Some(j)));
        // The last is that of the shared parameters.
        let mut dampings = vec![part.damping; costs.len() + 1];
        let (mut scales, mut trial) = (vec![0.0_f64; unknowns.len()], values.to_vec());
        for _ in 0..patience.steps {
            let cost = total(&costs);
            if !cost.is_finite() || !held.contains(&false) {
                break;
            }
            let arrow = self.arrow(values, part).await?;
            for (scale, length) in scales.iter_mut().zip(arrow.lengths()) {
                *scale = scale.max(length);
            }
            let mut growth = 2.0;
            loop {
                let mut weights = scales.clone();
                for (k, damping) in dampings.iter().enumerate() {
                    let places = arrow.blocks.get(k).map_or(&arrow.shared, |block| &block.1);
                    weights[places.clone()]
                        .iter_mut()
                        .for_each(|weight| *weight *= damping.sqrt());
                }
                let step = self.step(
                    (&arrow, &unknowns),
                    (&weights, held.clone()),
                    (values, &mut trial),
                );
                let gains = arrow.gains(&step);
                let promised: f64 = gains.iter().sum();
                let is_level = promised.abs() <= patience.least_gain * cost.abs();
                // A small promise may only be the damping's doing.
                if is_level
                    && growth == 2.0
                    && dampings.iter().any(|&damping| damping > LEAST_DAMPING)
                {
                    dampings
                        .iter_mut()
                        .for_each(|damping| *damping = (*damping * 1e-6).max(LEAST_DAMPING));
                    continue;
                } else if is_level || !promised.is_finite() || growth > 1e6 {
                    return Ok(cost);
                }
                let mut after = self.costs(&trial, part).await?;
                if total(&after).is_finite() && cost - total(&after) < 0.25 * promised {
                    let mut projected = trial.clone();
                    if self.project(&mut projected, part).await? {
                        let other = self.costs(&projected, part).await?;
                        if total(&other) < total(&after) {
                            (trial, after) = (projected, other);
                        }
                    }
                }
                let gain = cost - total(&after);
                let share = 0.5 * promised / costs.len() as f64;
                let kept =
                    |k: usize| gains[k] - (costs[k] - after[k]) <= share + 0.25 * gains[k].max(0.0);
                let mut is_poor = Vec::from_iter((0..costs.len()).map(|k| !kept(k)));
                let poor = is_poor.iter().filter(|&&is_poor| is_poor).count();
                is_poor.push(2 * poor > costs.len() || growth > 2.0 && gain <= 0.0);
                let is_all = gain <= 0.0 && (poor == 0 || growth > 8.0);
                for (damping, is_poor) in dampings.iter_mut().zip(is_poor) {
                    *damping = match (is_poor || is_all, gain > 0.0) {
                        (true, true) => *damping * 2.0,
                        (true, false) => (*damping * growth).max(1e-16 * growth),
                        (false, true) => (*damping * 0.2).max(LEAST_DAMPING),
                        (false, false) => *damping,
                    };
                }
                if gain > 0.0 {
                    unknowns.iter().for_each(|&j| values[j] = trial[j]);
                    costs = after;
                    break;
                } else if promised.abs() <= 1e-13 * cost.abs() {
                    return Ok(cost);
                }
                growth *= 2.0;
            }
        }
        Ok(total(&costs))
    }

    /// Descends in all the parameters, and returns the whole cost.
    pub async fn settle(
        &mut self,
        values: &mut [f64],
        patience: Patience,
    ) -> Result<f64, Exhausted> {
        if !self.layout.shared.is_empty() {
            return self.descend(values, &self.whole(), patience).await;
        }
        let mut cost = 0.0;
        for block in 0..self.layout.blocks.len() {
            cost += self.descend(values, &Part::block(block), patience).await?;
        }
        Ok(cost)
    }
}
