//! The journal of a search on a costly objective: every evaluation that has been paid for.
//! `docs/formats.md` describes its lines.

mod evaluation;
#[cfg(all(feature = "exports", any(test, feature = "web")))]
pub mod figures;
mod objective;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use evaluation::Evaluation;
pub use objective::{JournalVariable, Objective, VariableValue};

use crate::engine::journal::{Format, line, records};
use crate::error::{Error, Result};

pub static FORMAT: Format = Format {
    name: "evoscope-journal",
    version: 1,
    noun: key!("journal"),
    repeatable: &["objective\t", "search\t", "evaluation\t", RETRY],
};

const RETRY: &str = "retry";

/// All that decides which points a search asks for, besides the evaluations before it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchSettings {
    pub algorithm: String,
    /// The budget, with the evaluations of earlier searches.
    pub evals: u64,
    /// As text, since JavaScript's numbers cannot hold every seed.
    pub seed: String,
    pub workers: usize,
    pub starts: Vec<Vec<f64>>,
    pub revisions: String,
}

#[derive(Clone, Debug, Default)]
pub struct Journal {
    pub objective: Option<Objective>,
    /// Each search, with the number of evaluations before it.
    pub searches: Vec<(SearchSettings, usize)>,
    pub evaluations: Vec<Evaluation>,
    /// How many lines could not be read.
    pub damaged: usize,
    /// The place of the best evaluation.
    best: Option<usize>,
}

impl Journal {
    /// An empty text is an empty journal.
    pub fn read(text: &str) -> Result<Self> {
        let mut journal = Self::default();
        for record in records(FORMAT.body(text)?) {
            let is_read = record.is_some_and(|record| journal.take(record).is_some());
            journal.damaged += usize::from(!is_read);
        }
        // A last line that is still being written is no damage.
        journal.damaged -= usize::from(journal.damaged > 0 && FORMAT.is_torn(text));
        if journal.objective.is_none() && journal.damaged > 0 {
            return Err(Error::refusal(message!(
                "its line that names the variables is damaged: restore the file as it was written"
            )));
        }
        Ok(journal)
    }

    fn take(&mut self, record: &str) -> Option<()> {
        match record.split_once('\t').unwrap_or((record, "")) {
            ("objective", json) if self.best.is_none() => {
                let objective: Objective = serde_json::from_str(json).ok()?;
                objective.check().ok()?;
                self.begin(objective);
            }
            ("search", json) => drop(self.add_search(serde_json::from_str(json).ok()?)),
            ("evaluation", fields) => {
                let evaluation = Evaluation::read(fields)?;
                let is_possible = self.objective.as_ref()?.admits(&evaluation.values)
                    && self.miscount(&evaluation.outputs).is_none();
                is_possible.then(|| self.push(evaluation))?;
            }
            (RETRY, "") => drop(self.retry()),
            _ => return None,
        }
        Some(())
    }

    /// The lines that a new journal begins with, after its header. One of another objective is
    /// refused, unless that has never worked, as a mistyped command has not.
    pub fn claim(&mut self, objective: &Objective) -> Result<String> {
        objective.check()?;
        match &self.objective {
            Some(earlier) if earlier == objective || self.best.is_some() || self.damaged > 0 => {
                earlier.check_same(objective).map(|()| String::new())
            }
            _ => {
                self.begin(objective.clone());
                Ok(json_line("objective", objective))
            }
        }
    }

    fn begin(&mut self, objective: Objective) {
        self.objective = Some(objective);
        self.searches.clear();
        self.evaluations.clear();
    }

    /// This and the next two return the line that records the change.
    pub fn add_search(&mut self, settings: SearchSettings) -> String {
        let line = json_line("search", &settings);
        self.searches.push((settings, self.evaluations.len()));
        line
    }

    /// An evaluation with an output that is not finite, or with another number of them than the
    /// earlier ones, is taken as failed.
    pub fn add(&mut self, mut evaluation: Evaluation) -> String {
        let is_finite = evaluation.outputs.iter().all(|output| output.is_finite());
        let undefined = (!is_finite).then(|| "it gave a value that is not finite".to_owned());
        if let Some(reason) = undefined.or_else(|| self.miscount(&evaluation.outputs)) {
            evaluation.outputs.clear();
            evaluation.failure = reason;
        }
        let line = line(&format!("evaluation\t{evaluation}"));
        self.push(evaluation);
        line
    }

    /// Forgets the failures since the last success, which were the fault of the objective and not of their points.
    pub fn retry(&mut self) -> String {
        let kept = self.evaluations.len() - self.failures_in_a_row();
        self.evaluations.truncate(kept);
        for (_, earlier) in &mut self.searches {
            *earlier = kept.min(*earlier);
        }
        line(RETRY)
    }

    fn push(&mut self, evaluation: Evaluation) {
        let objective = self
            .objective
            .as_ref()
            .expect("it comes before any evaluation");
        let fitness = |one: &Evaluation| objective.fitness(&one.outputs);
        if !evaluation.has_failed()
            && self
                .best()
                .is_none_or(|best| fitness(&evaluation) < fitness(best))
        {
            self.best = Some(self.evaluations.len());
        }
        self.evaluations.push(evaluation);
    }

    fn miscount(&self, outputs: &[f64]) -> Option<String> {
        let (given, usual) = (outputs.len(), self.best()?.outputs.len());
        let reason = || format!("it gave {given} numbers, where earlier calls gave {usual}");
        (given != 0 && given != usual).then(reason)
    }

    /// By Deb's rules. `None` until one has succeeded.
    pub fn best(&self) -> Option<&Evaluation> {
        self.best.map(|place| &self.evaluations[place])
    }

    pub fn failed(&self) -> usize {
        self.evaluations
            .iter()
            .filter(|one| one.has_failed())
            .count()
    }

    pub fn failures_in_a_row(&self) -> usize {
        let latest = self.evaluations.iter().rev();
        latest.take_while(|one| one.has_failed()).count()
    }
}

fn json_line(name: &str, value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("it holds only text and numbers");
    line(&format!("{name}\t{json}"))
}
