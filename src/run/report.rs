//! How a setup's runs ended, as `run --json` prints it and the npm package returns it.

use serde::Serialize;

use super::{ENGINE_VERSION, Outcome, Run, Setup};

#[derive(Clone, Serialize)]
pub struct Finisher {
    pub algorithm: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// The first algorithm's result, then the setup, then every algorithm's if they raced.
#[derive(Serialize)]
pub struct Report {
    #[serde(flatten)]
    first: Finisher,
    problem: String,
    dim: usize,
    engine: u64,
    pub link: Option<String>,
    #[serde(skip_serializing_if = "is_alone")]
    pub race: Vec<Finisher>,
}

fn is_alone(race: &[Finisher]) -> bool {
    race.len() == 1
}

impl Report {
    /// `runs` are the setup's, one for each of its algorithms.
    pub fn new(setup: &Setup, runs: &[Run]) -> Self {
        let racers = setup.algorithms.iter().zip(runs);
        let race: Vec<Finisher> = racers
            .map(|(algorithm, run)| Finisher {
                algorithm: algorithm.to_string(),
                outcome: run.outcome(),
            })
            .collect();
        Self {
            first: race[0].clone(),
            problem: setup.problem.to_string(),
            dim: setup.dim,
            engine: ENGINE_VERSION,
            link: Some(setup.to_string()),
            race,
        }
    }
}
