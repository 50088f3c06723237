//! `auto`: a proof where one can be had; or else independent restarts of a global search, each
//! polished by local search, until enough of them agree.

mod comparison;
mod compass;
mod enumeration;
mod integers;
mod jumps;
mod memetic;
mod milp;
mod oracle;
mod qp;
mod sqp;

use std::ops::ControlFlow::{Break, Continue};

use super::on_demand::Synopsis;
use super::restarts::{GlobalSearch, RestartResult, Restartable, until_agreed};
use crate::engine::{
    Algorithm, AlgorithmSpec, Description, Fitness, Group, Line, Parameters, Search, Stop, Tolerance, Variable,
};
use comparison::{MOST_ALTERNATIVES, compare};
use oracle::{Iterate, Oracle};

const PROVE: Line = Line::evaluating(
    key!("Proof"),
    key!("solve a linear problem exactly, or try every point of a small one in whole numbers"),
);
const RESTART: Line = Line::plain(key!("otherwise, until enough restarts agree"));
const COMPARE: Line = Line::evaluating(
    key!("Comparison"),
    key!("compare this answer with the earlier ones"),
);

/// The first restart's evaluations for each variable.
const FIRST_SEARCH: f64 = 1000.0;
/// And in all, since with many variables the local search does most of the work.
const LONGEST_FIRST_SEARCH: f64 = 1e5;
/// While every restart has found the same answer, the problem shows no need of more than this,
const LONGEST_EASY_SEARCH: u64 = 50_000;
/// nor of CMA-ES in more variables than this, where its own work outweighs the objective's.
const MOST_EASY_CMAES: usize = 40;

const MOST_SEARCHES_FOR_ALTERNATIVES: usize = 100;

pub struct Auto;

#[derive(Clone, Default)]
pub struct Settings {
    /// With a global search of the user's choice, there is one restart and no proof.
    pub chosen: Option<AlgorithmSpec>,
    /// Whether to spend evaluations on listing other optima.
    pub seeks_alternatives: bool,
}

impl Auto {
    pub const NAME: &str = "auto";

    pub const SYNOPSIS: Synopsis = Synopsis {
        name: Self::NAME,
        title: key!("Auto"),
        group: Group::Reference,
        idea: key!(
            "Short global searches, each polished by local search, restart until enough of them agree."
        ),
    };
}

impl Algorithm for Auto {
    type Settings = Settings;

    fn description(&self) -> Description {
        let [global, descend, step, compass] = memetic::LINES;
        Self::SYNOPSIS
            .description()
            .notes(&[
                key!("It is ours, and the default of Solve and of the libraries. It stops by itself once its restarts agree, which may be before the budget is spent."),
            ])
            .tolerance(Tolerance::POLISHED)
            .paced_by_budget()
            .pseudocode(&[
                (0, PROVE),
                (0, RESTART),
                (1, global),
                (1, descend),
                (1, step),
                (1, compass),
                (1, COMPARE),
            ])
    }

    fn settings(&self, _: &mut Parameters) -> Settings {
        Settings::default()
    }

    async fn run(&self, search: Search, settings: Settings) {
        solve(search, settings).await;
    }
}

async fn solve(search: Search, settings: Settings) {
    let mut restarts = AutoRestarts {
        budget: search.channel.left(),
        oracle: Oracle::new(search, PROVE),
        settings,
        answers: Vec::new(),
    };
    if restarts.prove().await {
        return;
    }
    let oracle = &mut restarts.oracle;
    if let Some(mut start) = oracle.best() {
        let (starts, count) = (&oracle.search.starts, oracle.space.constraints.len());
        start.constraints = starts.constraints_of(starts.members.best(), count).to_vec();
        sqp::descend(oracle, &start).await;
    }
    let stop = until_agreed(&mut restarts).await;
    restarts.oracle.conclude(stop);
    if stop == Stop::Converged && restarts.settings.seeks_alternatives {
        restarts.seek_alternatives().await;
    }
}

struct AutoRestarts {
    oracle: Oracle,
    settings: Settings,
    budget: u64,
    /// Where each search ended.
    answers: Vec<Iterate>,
}

impl Restartable for AutoRestarts {
    async fn restart(&mut self, number: usize) -> RestartResult {
        let is_last = self.settings.chosen.is_some() || self.oracle.left() < self.budget / 8;
        if number > 0 && is_last {
            return Break(Stop::Budget);
        }
        self.search(number, 1).await;
        let best = self
            .oracle
            .best()
            .map_or(Fitness::UNDEFINED, |best| best.fitness);
        match best.is_feasible() && self.oracle.space.has_constant_objective() {
            true => Break(Stop::Proved),
            false => Continue((self.oracle.conclusion(|found| found.agreement), best)),
        }
    }
}

impl AutoRestarts {
    /// Returns whether that settled the matter.
    async fn prove(&mut self) -> bool {
        let oracle = &mut self.oracle;
        if oracle.space.variables.is_empty() {
            oracle.conclude(Stop::Exact);
            oracle.at(&[]).await;
        } else if self.settings.chosen.is_some() {
            return false;
        } else if let Some(stop) = milp::solve(oracle).await {
            oracle.conclude(stop);
        } else if enumeration::enumerate(oracle).await {
            oracle.conclude(Stop::Proved);
        } else {
            return false;
        }
        true
    }

    /// Makes a search like restart `number`, which counts as `weight` restarts, and compares its answer.
    async fn search(&mut self, number: usize, weight: usize) {
        let (chosen, oracle) = (self.settings.chosen.clone(), &mut self.oracle);
        let earlier = oracle.conclusion(|found| found.agreement);
        let variables = &oracle.space.variables;
        let is_easy = chosen.is_none() && earlier.agreeing == earlier.restarts;
        let global = GlobalSearch {
            chosen,
            restart: number,
            base: FIRST_SEARCH.min(LONGEST_FIRST_SEARCH / variables.len() as f64),
            suits_cmaes: !(variables.iter().any(Variable::is_integer)
                || (is_easy && variables.len() > MOST_EASY_CMAES)),
        };
        let most = if is_easy {
            LONGEST_EASY_SEARCH
        } else {
            u64::MAX
        };
        oracle.conclusion(|found| found.agreement.restarts += weight);
        let restart = |search| memetic::run(search, global, most);
        let child = oracle.search.await_child(restart, u64::MAX).await;
        // A search that saw one value everywhere is no evidence that there is none lower.
        let is_flat = child.recorder().is_flat();
        let is_evidence = |point: &Iterate| !(is_flat && point.fitness.is_feasible());
        self.answers
            .extend(Iterate::best_of(child.recorder()).filter(is_evidence));
        oracle.line = COMPARE;
        compass::tidy(oracle).await;
        let agreeing = compare(oracle, &self.answers).await;
        if weight > 0 {
            oracle.conclusion(|found| found.agreement.agreeing = agreeing);
        }
    }

    /// Where restarts have found several equally good answers, short searches look for more, until
    /// many in a row find none.
    async fn seek_alternatives(&mut self) {
        let count = |oracle: &Oracle| oracle.conclusion(|found| found.alternatives.len());
        let mut fruitless = 0;
        for _ in 0..MOST_SEARCHES_FOR_ALTERNATIVES {
            let before = count(&self.oracle);
            if !(1..MOST_ALTERNATIVES).contains(&before) || fruitless >= 10 * (before + 1) {
                break;
            }
            self.search(0, 0).await;
            fruitless = if count(&self.oracle) > before {
                0
            } else {
                fruitless + 1
            };
        }
    }
}
