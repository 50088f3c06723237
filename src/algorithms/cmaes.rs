//! CMA-ES (Hansen and Ostermeier 2001), with IPOP or BIPOP restarts. Steps are measured in widths of
//! the box, so coordinates may have any scales.

use super::MAX_SIZE;
use super::common::REPEAT;
use super::umdac::REPLACE;
use crate::engine::scene::{CandidateKind, Derivation, Ellipse, Gauge, Role};
use crate::engine::{
    Algorithm, Bounds, Description, Group, Line, Parameters, Population, Scene, Search,
};
use crate::math::scalar::ln;
use crate::math::simd::*;
use crate::math::{Points, Random};
use crate::operators::{
    self, Covariance, CovarianceShape, Folding, Ranking, Restart, START, Schedule, Selection,
    Stagnation, fold,
};

const CENTRE: Line = Line::plain(key!("m ← the best of them; C ← a round cloud"));
const DESCEND: Line = Line::plain(key!("until the search stalls"));
const SAMPLE: Line = Line::evaluating(key!("Model samples"), key!("draw N points from N(m, σ²C)"));
const ADAPT: Line = Line::plain(key!(
    "move m to the better half; stretch C along their steps; fit σ to the path of m"
));
const RESTART: Line = Line::plain(key!(
    "double N; under BIPOP, small searches with shorter steps get half the evaluations"
));

const RESTARTS: [(Restart, &str, &str); 2] = [
    (
        Restart::Ipop,
        "ipop",
        key!("Each search has twice the population of the last."),
    ),
    (
        Restart::Bipop,
        "bipop",
        key!(
            "Ever larger searches take turns with small ones that have shorter steps (Hansen 2009)."
        ),
    ),
];

const SHAPES: [(CovarianceShape, &str, &str); 2] = [
    (
        CovarianceShape::Full,
        "full",
        key!("The Gaussian can turn to follow any valley."),
    ),
    (
        CovarianceShape::Diagonal,
        "diagonal",
        key!(
            "It only stretches along the axes, which is quicker to learn and to sample (Ros and Hansen 2008)."
        ),
    ),
];

#[derive(Clone)]
pub struct Settings {
    sigma: f64,
    size: usize,
    restart: Restart,
    shape: CovarianceShape,
}

/// (48) of Hansen's tutorial.
pub fn usual_size(dim: usize) -> usize {
    4 + (3.0 * ln(dim as f64)) as usize
}

pub fn defaults(dim: usize) -> Settings {
    Settings {
        sigma: 0.3,
        size: usual_size(dim),
        restart: Restart::Ipop,
        shape: CovarianceShape::Full,
    }
}

pub struct CmaEs;

impl Algorithm for CmaEs {
    type Settings = Settings;

    fn description(&self) -> Description {
        let idea = key!(
            "One Gaussian learns the shape of the valley from its best steps. When it stalls, it starts again with twice the samples."
        );
        Description::new("cmaes", "CMA-ES", idea)
            .group(Group::Champion)
            .citation("Hansen (2016), The CMA evolution strategy: a tutorial, arXiv:1604.00772; restarts by Auger and Hansen (2005), IEEE CEC: 1769–1776")
            .notes(&[
                key!("Each start is centred on the best of N uniform points, so that it shares its first population with the other algorithms."),
                key!("Samples are folded smoothly into the box, as in Hansen's own program."),
                key!("C is factored by Cholesky's method, not by its eigenvectors (Krause, Arbonès and Igel 2016)."),
                key!("The tests for a stall are simpler than the tutorial's, and relative to the size of the values."),
                key!("BIPOP follows Hansen's programs, and goes on until the budget is spent. A diagonal C has the learning rates of his cma package, and keeps the negative weights. We had neither paper."),
            ])
            .pseudocode(&[
                (0, REPEAT),
                (1, START),
                (1, CENTRE),
                (1, DESCEND),
                (2, SAMPLE),
                (2, REPLACE),
                (2, ADAPT),
                (1, RESTART),
            ])
    }

    fn settings(&self, parameters: &mut Parameters) -> Self::Settings {
        let usual = defaults(parameters.dim());
        let [sigma, restart, shape] = [
            key!("The first step size, as a share of the box's width."),
            key!("What follows a search that has stalled."),
            key!("Which entries of C are learnt."),
        ];
        Settings {
            sigma: parameters.magnitude(["sigma", "σ"], usual.sigma, sigma),
            size: parameters.size(2, usual.size),
            restart: parameters.choice("restart", &RESTARTS, usual.restart, restart),
            shape: parameters.choice("covariance", &SHAPES, usual.shape, shape),
        }
    }

    async fn run(&self, mut search: Search, settings: Settings) {
        let dim = search.bounds.dim();
        let mut schedule = Schedule::new(settings.restart, settings.size, settings.sigma, dim);
        loop {
            let mut members = operators::start(&mut search, schedule.size).await;
            let generations = descend(&mut search, &mut members, &schedule, settings.shape).await;
            schedule.advance(generations, MAX_SIZE, &mut search.random);
            search
                .channel
                .show(RESTART, |scene| scene.members(&members))
                .await;
        }
    }
}

/// Returns how many generations it made.
async fn descend(
    search: &mut Search,
    members: &mut Population,
    schedule: &Schedule,
    shape: CovarianceShape,
) -> u64 {
    let Search {
        bounds,
        random,
        channel,
        ..
    } = search;
    let (size, dim) = (members.len(), members.dim());
    let mut model = SearchDistribution {
        bounds,
        mean: Points::from_flat(dim, members.row(members.best())),
        steps: Covariance::new(size, dim, schedule.sigma, shape),
        first_sigma: schedule.sigma,
    };
    let mut ranking = Ranking::of(&members.fitness);
    let (mut samples, everyone) = (members.clone(), Selection::everyone(size));
    let mut stall = Stagnation::new(size, dim);
    channel
        .show(CENTRE, |scene| model.describe(scene, members))
        .await;
    let mut generations = 0;
    loop {
        channel.begin_generation();
        generations += 1;
        model.sample(&mut samples, random);
        let describe = |scene: &mut Scene, samples: &Population| {
            model.describe(scene, members);
            model.describe_samples(scene, samples);
        };
        channel.evaluate(SAMPLE, &mut samples, describe).await;
        ranking.update(&samples.fitness);
        let (order, parents) = (ranking.order(), &ranking.order()[..size / 2]);
        channel
            .show(REPLACE, |scene| {
                describe(scene, &samples);
                everyone.describe(scene);
                scene.elites = parents.to_vec();
            })
            .await;
        std::mem::swap(members, &mut samples);

        model.learn(order);
        channel
            .show(ADAPT, |scene| {
                model.describe(scene, members);
                scene.elites = parents.to_vec();
            })
            .await;
        if stall.observe(members.fitness[order[0]], members.fitness[order[size - 1]])
            || model.is_spent()
            || generations >= schedule.most_generations
        {
            return generations;
        }
    }
}

/// N(m, σ²C). The mean roams freely; only samples are folded into the box.
struct SearchDistribution<'a> {
    bounds: &'a Bounds,
    /// One row.
    mean: Points,
    steps: Covariance,
    first_sigma: f64,
}

impl SearchDistribution<'_> {
    fn sample(&mut self, samples: &mut Population, random: &mut Random) {
        let (bounds, sigma) = (self.bounds, self.steps.sigma());
        let (steps, (lowers, uppers)) = (self.steps.sample(random), bounds.slots());
        dispatch!(level(), simd => {
            for (s, mean) in self.mean.slots(0).iter().enumerate() {
                let (low, high) = (lowers[s].load(simd), uppers[s].load(simd));
                let (scale, folding) = (sigma * (high - low), Folding::new(low, high));
                for i in 0..steps.len() {
                    let x = mean.load(simd) + scale * steps.slots(i)[s].load(simd);
                    let x = if bounds.is_enforced() { folding.apply(x).0 } else { x };
                    samples.points.slots_mut(i)[s].store(x);
                }
            }
        });
    }

    fn learn(&mut self, order: &[usize]) {
        let (sigma, mean) = (self.steps.sigma(), self.mean.row_mut(0));
        let limits = self.bounds.lower().iter().zip(self.bounds.upper());
        for ((mean, step), (low, high)) in mean.iter_mut().zip(self.steps.learn(order)).zip(limits)
        {
            *mean += sigma * (high - low) * step;
        }
    }

    /// Whether the steps have vanished, exploded or lost a dimension.
    fn is_spent(&self) -> bool {
        let vanished = |j: usize| {
            let (spread, mean) = (self.steps.spread(j), self.mean.row(0)[j]);
            spread < 1e-15 || mean + 0.2 * spread * self.bounds.width(j) == mean
        };
        let has_exploded = self.steps.widest_spread() > 1e4;
        self.steps.is_degenerate() || has_exploded || (0..self.mean.dim()).all(vanished)
    }

    fn describe(&self, scene: &mut Scene, members: &Population) {
        scene.members(members);
        let [a, b] = scene.axes;
        let folded = scene
            .axes
            .map(|j| fold(self.mean.row(0)[j], self.bounds, j));
        let sign = if folded[0].1 == folded[1].1 {
            1.0
        } else {
            -1.0
        };
        scene.ellipses.push(Ellipse {
            centre: folded.map(|(x, _)| x),
            spread: scene
                .axes
                .map(|j| self.steps.spread(j) * self.bounds.width(j)),
            correlation: if a == b {
                0.0
            } else {
                sign * self.steps.correlation(a, b)
            },
        });
        scene
            .gauges
            .push(Gauge::step_size(self.steps.sigma(), self.first_sigma));
    }

    fn describe_samples(&self, scene: &mut Scene, samples: &Population) {
        let unfolded = self.mean.row(0);
        let mean: Vec<f64> = unfolded
            .iter()
            .enumerate()
            .map(|(j, &m)| fold(m, self.bounds, j).0)
            .collect();
        let mut derivation = Derivation::new(
            scene.focus,
            translate!("sample = m + σ·N(0, C), folded into the box"),
        );
        derivation.term(Role::Base, "m", &mean);
        if mean != unfolded {
            derivation.term(Role::Quantity, translate!("m unfolded"), unfolded);
        }
        let scaled = |(j, step)| self.steps.sigma() * self.bounds.width(j) * step;
        let steps = self.steps.step(scene.focus).iter().enumerate();
        let step: Vec<f64> = steps.map(scaled).collect();
        derivation.random_step("σ·N(0, C)", unfolded, &step);
        derivation.arrow(&mean, samples.points.row(scene.focus), true);
        scene.offspring(CandidateKind::Sample, samples, [], Some(derivation));
    }
}
