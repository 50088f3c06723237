//! `auto`: a proof where one can be had, or else the search that suits the budget. Few evaluations go
//! to the `portfolio`, many mostly to the `champion`, and with plenty, restarts go on until `agreement`.

mod agreement;
mod champion;
mod comparison;
mod compass;
mod enumeration;
mod integers;
mod jumps;
mod memetic;
mod milp;
mod oracle;
mod portfolio;
mod qp;
mod sqp;
#[cfg(test)]
mod tests;

use super::on_demand::Synopsis;
use crate::engine::{
    Algorithm, AlgorithmSpec, Description, Group, Line, Parameters, Search, Stop, Tolerance,
};
use oracle::Oracle;
use portfolio::Portfolio;

const PROVE: Line = Line::evaluating(
    key!("Proof"),
    key!("solve a linear problem exactly, or try every point of a small one in whole numbers"),
);
const RESTART: Line = Line::plain(key!("with evaluations to spare, until enough restarts agree"));

/// The evaluations for each variable that count as many,
const MANY: u64 = 4000;
/// and those that let restarts agree on a problem in real variables with no constraints.
const PLENTY: u64 = 50_000;
/// With so many, they cost so little that nobody waits for an early answer.
const CHEAP: u64 = 1_000_000;
/// So many are plenty, and cheap, for any number of variables.
pub const PLENTY_IN_ALL: u64 = 20_000_000;
/// What the portfolio has for each variable before the champion or the restarts begin.
const OPENING: u64 = 500;

pub struct Auto;

#[derive(Clone, Default)]
pub struct Settings {
    /// With a global search of the user's choice, there is one restart and no proof.
    pub chosen: Option<AlgorithmSpec>,
    /// Whether to spend evaluations on listing other optima, and on an answer with few digits.
    pub is_reported: bool,
}

impl Auto {
    pub const NAME: &str = "auto";

    pub const SYNOPSIS: Synopsis = Synopsis {
        name: Self::NAME,
        title: key!("Auto"),
        group: Group::Reference,
        idea: key!(
            "It chooses by its budget: local search and models when evaluations are few, then CMA-ES with restarts, and differential evolution when they are many."
        ),
    };
}

impl Algorithm for Auto {
    type Settings = Settings;

    fn description(&self) -> Description {
        let [global, descend, step, compass] = memetic::LINES;
        let later = [
            (0, champion::CHAMPION),
            (0, RESTART),
            (1, global),
            (1, descend),
            (1, step),
            (1, compass),
            (1, agreement::COMPARE),
        ];
        Self::SYNOPSIS
            .description()
            .notes(&[
                key!("It is ours, and the default of Solve and of the libraries. With evaluations to spare, it stops by itself once its restarts agree."),
            ])
            .tolerance(Tolerance::POLISHED)
            .paced_by_budget()
            .pseudocode(&[&[(0, PROVE)], &portfolio::PSEUDOCODE[..], &later].concat())
    }

    fn settings(&self, _: &mut Parameters) -> Settings {
        Settings::default()
    }

    async fn run(&self, search: Search, settings: Settings) {
        solve(search, settings).await;
    }
}

async fn solve(search: Search, Settings { chosen, is_reported }: Settings) {
    let mut oracle = Oracle::new(search, PROVE);
    let space = oracle.space.clone();
    if space.variables.is_empty() {
        oracle.conclude(Stop::Exact);
        oracle.at(&[]).await;
        return;
    } else if chosen.is_some() {
        return agreement::search(oracle, chosen, is_reported).await;
    } else if let Some(stop) = prove(&mut oracle).await {
        return oracle.conclude(stop);
    }
    let (budget, dim) = (oracle.left(), space.variables.len() as u64);
    let plenty = if space.is_plain() { PLENTY } else { MANY };
    let opening = budget - (OPENING * dim).min(budget / 8);
    let mut portfolio = Portfolio::new(&mut oracle, budget < MANY * dim);
    if budget >= (plenty * dim).min(PLENTY_IN_ALL) {
        if budget < (CHEAP * dim).min(PLENTY_IN_ALL) || !space.starts.is_empty() {
            portfolio.search(opening).await;
        }
        return agreement::search(oracle, None, is_reported).await;
    } else if budget >= MANY * dim {
        portfolio.search(opening).await;
        // In few variables it needs less, and CMA-ES has the rest.
        let (oracle, enough) = (portfolio.oracle(), 320 * dim * dim.max(10));
        champion::run(oracle, (oracle.left() - oracle.left() / 100).min(enough)).await;
        portfolio.polish_best().await;
    }
    let tidying = if is_reported { (budget / 50).min(4) } else { 0 };
    portfolio.search(tidying).await;
    if portfolio.is_settled() {
        return oracle.conclude(Stop::Proved);
    }
    oracle.conclude(Stop::Budget);
    if is_reported {
        oracle.line = agreement::COMPARE;
        compass::tidy(&mut oracle).await;
    }
}

async fn prove(oracle: &mut Oracle) -> Option<Stop> {
    match milp::solve(oracle).await {
        Some(stop) => Some(stop),
        None => enumeration::enumerate(oracle).await.then_some(Stop::Proved),
    }
}
