//! With evaluations to spare: independent restarts of a global search, each polished by local search,
//! until enough of them agree.

use std::ops::ControlFlow::{Break, Continue};

use super::comparison::{MOST_ALTERNATIVES, compare};
use super::oracle::{Iterate, Oracle};
use super::{compass, memetic};
use crate::algorithms::restarts::{GlobalSearch, RestartResult, Restartable, until_agreed};
use crate::engine::{Agreement, AlgorithmSpec, Fitness, Line, Stop, Variable};

pub const COMPARE: Line = Line::evaluating(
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

/// With a `chosen` global search, there is one restart.
pub async fn search(oracle: Oracle, chosen: Option<AlgorithmSpec>, seeks_alternatives: bool) {
    oracle.conclusion(|found| found.agreement = Agreement::default());
    let mut restarts = AutoRestarts {
        budget: oracle.left(),
        oracle,
        chosen,
        answers: Vec::new(),
    };
    let stop = until_agreed(&mut restarts).await;
    restarts.oracle.conclude(stop);
    if stop == Stop::Converged && seeks_alternatives {
        restarts.seek_alternatives().await;
    }
}

struct AutoRestarts {
    oracle: Oracle,
    chosen: Option<AlgorithmSpec>,
    budget: u64,
    /// Where each search ended.
    answers: Vec<Iterate>,
}

impl Restartable for AutoRestarts {
    async fn restart(&mut self, number: usize) -> RestartResult {
        let is_last = self.chosen.is_some() || self.oracle.left() < self.budget / 8;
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
    /// Makes a search like restart `number`, which counts as `weight` restarts, and compares its answer.
    async fn search(&mut self, number: usize, weight: usize) {
        let (chosen, oracle) = (self.chosen.clone(), &mut self.oracle);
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
