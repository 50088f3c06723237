//! Makes the most of few evaluations. A first local search shows what kind of problem this is. Then
//! restarts of it and runs of CMA-ES share the budget, and whichever has done better gets most.

mod archive;
mod coordinates;
mod evolution;
mod geometry;
mod line_search;
mod local;
mod model;
mod neighbours;
mod opening;
mod quasi_newton;
mod subproblem;
mod surrogate;
mod trust_region;

use super::oracle::Oracle;
use crate::algorithms::cmaes::usual_size;
use crate::engine::{Agreement, Fitness, Line};
use archive::Archive;
use evolution::Evolution;
use opening::SAMPLE;
use trust_region::FIRST_RADIUS;

const DESCEND: Line = Line::plain(key!("descend from it, in the ways that suit the problem"));
const SHARE: Line = Line::plain(key!(
    "while evaluations are few, give most to whichever has done better"
));
const RESTART: Line = Line::evaluating(key!("Restart"), key!("descend again from a new point"));

pub const PSEUDOCODE: [(u8, Line); 9] = [
    (0, SAMPLE),
    (0, DESCEND),
    (1, coordinates::SCAN),
    (1, trust_region::MODEL),
    (1, neighbours::SWITCH),
    (1, quasi_newton::DESCEND),
    (0, SHARE),
    (1, RESTART),
    (1, evolution::EVOLVE),
];

/// The evaluations for each variable that descents have before CMA-ES is tried, on a plain problem
/// and on any other.
const HEAD_START: [u64; 2] = [30, 150];
/// The share of the evaluations that descents have while CMA-ES has done better, and otherwise.
const SHARES: [f64; 2] = [0.1, 0.6];
/// Models take far longer than a cheap objective, so restarts with them end at this many
/// evaluations times variables.
const MOST_MODELLING: u64 = 100_000;

/// What one way of searching has cost and found.
#[derive(Clone, Copy)]
struct Record {
    spent: u64,
    best: Fitness,
}

pub struct Portfolio<'a> {
    archive: Archive<'a>,
    dim: usize,
    descents: Record,
    evolutions: Record,
    searches: usize,
    /// Where those searches ended that found the best value.
    agreeing: Vec<Fitness>,
    /// The samples in a generation of the last run of CMA-ES.
    size: usize,
}

impl<'a> Portfolio<'a> {
    /// `is_costly` says whether an evaluation is likely to be worth more than fitting a model.
    pub fn new(oracle: &'a mut Oracle, is_costly: bool) -> Self {
        let none = Record {
            spent: 0,
            best: Fitness::UNDEFINED,
        };
        Self {
            dim: oracle.space.variables.len(),
            archive: Archive::new(oracle, is_costly),
            descents: none,
            evolutions: none,
            searches: 0,
            agreeing: Vec::new(),
            size: 0,
        }
    }

    pub fn oracle(&mut self) -> &mut Oracle {
        self.archive.oracle
    }

    /// Whether any feasible point will do, and there is one.
    pub fn is_settled(&self) -> bool {
        self.archive.space.has_constant_objective() && self.archive.best.fitness.is_feasible()
    }

    /// Searches until the run has `floor` evaluations left. It can be called again with a lower one.
    pub async fn search(&mut self, floor: u64) {
        self.archive.floor = floor;
        while self.archive.left() > 0 && !self.is_settled() {
            let (before, is_descent) = (self.archive.left(), self.is_descent_due());
            self.searches += 1;
            self.report();
            match is_descent {
                _ if self.searches == 1 => opening::search(&mut self.archive).await,
                true => self.restart().await,
                false => self.evolve().await,
            }
            if self.archive.left() == before {
                // Every point was known. A run must not stand still, even if this one is too.
                let x = self.archive.anywhere();
                self.archive.oracle.line = SAMPLE;
                self.archive.oracle.at(&x).await;
            }
            let found = self.archive.lead.fitness;
            let record = match is_descent {
                true => &mut self.descents,
                false => &mut self.evolutions,
            };
            record.spent += before - self.archive.left();
            record.best = if found < record.best { found } else { record.best };
            let highest = self.highest_equal();
            self.agreeing.push(found);
            (self.agreeing).retain(|one| one.is_feasible() && one.value <= highest);
            self.report();
        }
    }

    /// Takes in the run's best point, if another method found it, and descends from it.
    pub async fn polish_best(&mut self) {
        let (best, known) = (self.archive.oracle.best(), self.archive.best.fitness);
        if let Some(best) = best.filter(|best| best.fitness < known) {
            self.archive.floor = 0;
            self.archive.lead = self.archive.at(SAMPLE, best.x).await;
            local::polish(&mut self.archive).await;
            self.searches += 1;
            self.agreeing = vec![self.archive.lead.fitness];
        }
    }

    fn report(&self) {
        let agreement = Agreement {
            restarts: self.searches,
            agreeing: self.agreeing.len(),
        };
        (self.archive.oracle).conclusion(|found| found.agreement = agreement);
    }

    /// The highest value that counts as the best, judged by how far the first points lie above that.
    fn highest_equal(&self) -> f64 {
        let best = self.archive.best.fitness.value;
        let rises = (self.archive.points.iter().take(8)).map(|point| point.fitness.value - best);
        let least = rises.filter(|rise| *rise > 0.0 && rise.is_finite()).reduce(f64::min);
        best + 1e-9 * least.unwrap_or(0.0)
    }

    fn is_descent_due(&self) -> bool {
        let (descents, evolutions) = (self.descents, self.evolutions);
        let (is_plain, dim) = (self.archive.is_plain(), self.dim as u64);
        let uses_models = !(is_plain && self.archive.is_smooth);
        if self.searches == 0 {
            return true;
        } else if uses_models && descents.spent * dim > MOST_MODELLING {
            return false;
        } else if evolutions.spent == 0 {
            let is_rough = is_plain && uses_models;
            return !is_rough && descents.spent < HEAD_START[usize::from(!is_plain)] * dim;
        }
        let is_equal = descents.best.is_feasible() && descents.best.value <= self.highest_equal();
        let share = SHARES[usize::from(is_equal || descents.best <= evolutions.best)];
        (descents.spent as f64) < share * (descents.spent + evolutions.spent) as f64
    }

    async fn restart(&mut self) {
        let archive = &mut self.archive;
        archive.lead.fitness = Fitness::UNDEFINED;
        let to_beat = archive.best.fitness;
        // Where few points are feasible or whole, much of the best one is worth keeping.
        if !archive.is_plain() && to_beat.is_defined() && self.searches.is_multiple_of(2) {
            let x = archive.near(&archive.best.x.clone(), 2.0 * FIRST_RADIUS);
            archive.at(RESTART, x).await;
        } else {
            opening::sample(archive, RESTART, 2 + self.dim.min(50)).await;
        }
        if archive.lead.fitness.is_defined() {
            local::descend(archive, FIRST_RADIUS, to_beat).await;
        }
    }

    async fn evolve(&mut self) {
        let (archive, dim) = (&mut self.archive, self.dim as u64);
        let (to_beat, floor, usual) = (archive.best.fitness, archive.floor, usual_size(self.dim));
        // As many samples as leave enough generations to close in.
        let affordable = (archive.left() / (100 + 15 * dim)).min(2000) as usize;
        let wanted = (2 * self.size).max(3 * usual);
        self.size = archive.filled(wanted.min(affordable).max(usual));
        archive.lead.fitness = Fitness::UNDEFINED;
        // What is left may not do for a search of the whole box.
        let (x, sigma) = match affordable <= usual && to_beat.is_defined() {
            true => (archive.best.x.clone(), 0.15),
            false => (archive.anywhere(), 0.25),
        };
        let mut run = Evolution::new(archive, &x, sigma, self.size, None);
        if archive.is_smooth {
            // It pauses near the end, since a descent gains the last digits sooner.
            archive.floor += (archive.left() / 6).min(12 * dim);
        }
        let has_ended = run.run(archive, to_beat).await;
        archive.floor = floor;
        if archive.lead.fitness < to_beat {
            local::polish(archive).await;
        }
        if !has_ended {
            run.run(archive, to_beat).await;
        }
    }
}
