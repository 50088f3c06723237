//! A journal in words and numbers, for the page.

use serde::Serialize;

use crate::journal::figures::MOST_DOTS;
use crate::journal::{Journal, Objective, VariableValue};

/// The most kinds of failure that are listed.
const MOST_CAUSES: usize = 20;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct JournalSummary {
    /// Empty for a Python function.
    command: String,
    maximize: bool,
    variables: Vec<String>,
    evaluations: usize,
    failed: usize,
    damaged: usize,
    /// Of all the calls together.
    seconds: f64,
    /// The plots show one evaluation in so many.
    drawn_every: usize,
    best: Option<BestEvaluation>,
    causes: Vec<FailureCause>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct BestEvaluation {
    value: f64,
    feasible: bool,
    values: Vec<VariableValue>,
    constraints: Vec<f64>,
}

/// With its last example.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct FailureCause {
    reason: String,
    count: usize,
    point: String,
    stderr: String,
}

impl JournalSummary {
    pub fn new(journal: &Journal) -> Self {
        let objective = journal.objective.clone().unwrap_or_default();
        let best = journal.best().map(|best| BestEvaluation {
            value: best.outputs[0],
            feasible: objective.fitness(&best.outputs).is_feasible(),
            values: objective
                .named(&best.values)
                .0
                .into_iter()
                .map(|pair| pair.1)
                .collect(),
            constraints: best.outputs[1..].to_vec(),
        });
        Self {
            command: objective.command_line(),
            maximize: objective.maximize,
            variables: objective
                .variables
                .iter()
                .map(|one| one.name.clone())
                .collect(),
            evaluations: journal.evaluations.len(),
            failed: journal.failed(),
            damaged: journal.damaged,
            seconds: journal.evaluations.iter().map(|one| one.seconds).sum(),
            drawn_every: journal.evaluations.len().div_ceil(MOST_DOTS),
            best,
            causes: causes(journal, &objective),
        }
    }
}

fn causes(journal: &Journal, objective: &Objective) -> Vec<FailureCause> {
    let mut causes: Vec<FailureCause> = Vec::new();
    for failure in journal
        .evaluations
        .iter()
        .rev()
        .filter(|one| one.has_failed())
    {
        if let Some(cause) = causes
            .iter_mut()
            .find(|cause| cause.reason == failure.failure)
        {
            cause.count += 1;
        } else if causes.len() < MOST_CAUSES {
            causes.push(FailureCause {
                reason: failure.failure.clone(),
                count: 1,
                point: objective.describe(&failure.values),
                stderr: failure.stderr.clone(),
            });
        }
    }
    causes
}
