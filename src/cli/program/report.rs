//! The answer of a search on a program, in the shape of a formula's.

use serde::Serialize;

use crate::api::Journalled;
use crate::engine::Stop;
use crate::journal::{Objective, VariableValue};
use crate::run::Revisions;
use crate::solve::{Slack, SolveReport};
use crate::statement::Named;

#[derive(Serialize)]
pub struct ProgramReport {
    #[serde(flatten)]
    pub solution: SolveReport<VariableValue>,
    failed: u64,
}

impl ProgramReport {
    /// `None` unless a call has succeeded.
    pub fn new(search: &Journalled, objective: &Objective) -> Option<Self> {
        let (journal, settings) = (search.journal(), search.settings());
        let (best, failed) = (journal.best()?, journal.failed() as u64);
        let (stop, agreement) = (search.stop(), search.agreement());
        let feasible = objective.fitness(&best.outputs).is_feasible();
        let reason = match stop {
            Stop::Budget if !feasible => {
                "The budget ran out, and no feasible point was found.".into()
            }
            Stop::Budget if search.left() > 0 => {
                "The search asked only for points that had been tried.".into()
            }
            Stop::Budget => "The budget ran out. A larger --evals goes on from here.".into(),
            Stop::Proved => "Every point was tried.".into(),
            _ => stop.explain(agreement),
        };
        // A program's terms cannot be seen, so its usual excess stands in for their size.
        let slack = |(index, &excess): (usize, &f64)| {
            let all = journal
                .evaluations
                .iter()
                .filter_map(|one| one.outputs.get(index + 1));
            let usual = all.clone().map(|one| one.abs()).sum::<f64>() / all.count() as f64;
            Slack {
                constraint: format!("constraint {}", index + 1),
                index,
                satisfied: excess <= 0.0,
                active: (-1e-6 * usual..=0.0).contains(&excess),
                slack: (-excess).max(0.0) + 0.0,
                violation: excess.max(0.0) + 0.0,
            }
        };
        let solution = SolveReport {
            best: best.outputs[0],
            variables: objective.named(&best.values),
            feasible,
            constraints: best.outputs[1..].iter().enumerate().map(slack).collect(),
            intermediates: Named(Vec::new()),
            alternatives: Vec::new(),
            evaluations: journal.evaluations.len() as u64,
            undefined: failed,
            stop,
            reason,
            agreement,
            algorithm: settings.algorithm.clone(),
            budget: settings.evals,
            seed: settings.seed.clone(),
            revisions: Revisions::of_optimum(best.outputs.len() > 1, &settings.algorithm),
        };
        Some(Self { solution, failed })
    }
}
