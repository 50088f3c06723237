//! A search that never pays twice for a point, and goes on from its journal.
//!
//! A search with the same settings is replayed from the journal, so it asks for what it would have
//! asked for. With other settings, a new one is handed all the evaluations so far.

use std::collections::{HashMap, HashSet};

use super::{Optimizer, Options};
use crate::engine::{Agreement, Stop};
use crate::error::{ErrorKind, Result};
use crate::journal::{Evaluation, Journal, Objective, SearchSettings};
use crate::run::Revisions;
use crate::text::hash;

pub struct Journalled {
    journal: Journal,
    objective: Objective,
    options: Options,
    settings: SearchSettings,
    /// `None` if the journal had used up the budget.
    optimizer: Option<Optimizer>,
    /// Where each point is in the journal.
    places: HashMap<Key, usize>,
    lines: String,
}

type Key = Vec<u64>;

fn key(values: &[f64]) -> Key {
    values.iter().map(|value| (value + 0.0).to_bits()).collect()
}

impl Journalled {
    /// Without a budget in the `options`, the search's own default holds.
    pub fn open(mut journal: Journal, objective: Objective, options: &Options) -> Result<Self> {
        let settings = SearchSettings {
            algorithm: options.algorithm_name().into(),
            evals: Optimizer::over(&objective.search_variables(), options)?.budget(),
            seed: options.seed.to_string(),
            workers: options.workers,
            starts: options.starts.clone(),
            revisions: Revisions::of_optimum(true, options.algorithm_name()).to_string(),
        };
        let mut lines = journal.claim(&objective)?;
        // An objective that never worked has probably been mended since.
        let has_never_worked = journal.best().is_none() && journal.failed() > 0;
        if has_never_worked {
            lines += &journal.retry();
        }
        let is_same = journal
            .searches
            .last()
            .is_some_and(|last| last.0 == settings);
        if has_never_worked || !is_same {
            lines += &journal.add_search(settings.clone());
        }
        let places = journal
            .evaluations
            .iter()
            .map(|one| key(&one.values))
            .zip(0..)
            .collect();
        let mut search = Self {
            journal,
            objective,
            options: options.clone(),
            settings,
            optimizer: None,
            places,
            lines,
        };
        search.begin()?;
        Ok(search)
    }

    /// Begins the journal's last search.
    fn begin(&mut self) -> Result<()> {
        let (number, earlier) = (self.journal.searches.len() - 1, self.earlier());
        let mut options = self.options.clone();
        if number > 0 {
            let known =
                |one: &Evaluation| (one.values.clone(), self.objective.minimised(&one.outputs));
            options = options.known(
                self.journal.evaluations[..earlier]
                    .iter()
                    .map(known)
                    .collect(),
            );
            options.seed = hash(&format!("{} {number}", options.seed));
            options.evals = Some(self.settings.evals.saturating_sub(earlier as u64));
        }
        let new = || Optimizer::over(&self.objective.search_variables(), &options);
        self.optimizer = (options.evals != Some(0)).then(new).transpose()?;
        Ok(())
    }

    /// How many evaluations came before the present search.
    fn earlier(&self) -> usize {
        self.journal.searches.last().map_or(0, |last| last.1)
    }

    /// The points that wait for an evaluation. There are none once the search has ended.
    pub fn ask(&mut self) -> Result<Vec<Vec<f64>>> {
        while let Some(optimizer) = &mut self.optimizer {
            let Some(points) = optimizer.ask() else {
                // What repeated points have saved is spent on another search.
                let is_fruitful = self.journal.evaluations.len() > self.earlier();
                if self.stop() != Stop::Budget || self.left() == 0 || !is_fruitful {
                    break;
                }
                self.lines += &self.journal.add_search(self.settings.clone());
                self.begin()?;
                continue;
            };
            let outputs = |x: &Vec<f64>| {
                let evaluation = &self.journal.evaluations[*self.places.get(&key(x))?];
                Some(self.objective.minimised(&evaluation.outputs))
            };
            if let Some(outputs) = points.iter().map(outputs).collect::<Option<Vec<_>>>() {
                match optimizer.tell_outputs(&outputs) {
                    // The journal says why they all failed.
                    Err(error) if error.kind() == ErrorKind::Undefined => {}
                    told => told?,
                }
                continue;
            }
            let mut seen = HashSet::new();
            let is_new = |x: &&Vec<f64>| !self.places.contains_key(&key(x)) && seen.insert(key(x));
            let mut wanted: Vec<_> = points.iter().filter(is_new).cloned().collect();
            wanted.truncate(self.left().try_into().unwrap_or(usize::MAX));
            return Ok(wanted);
        }
        Ok(Vec::new())
    }

    /// In any order. A point that is evaluated again keeps its first result in the search.
    pub fn tell(&mut self, evaluation: Evaluation) {
        let place = self.journal.evaluations.len();
        self.places.entry(key(&evaluation.values)).or_insert(place);
        self.lines += &self.journal.add(evaluation);
    }

    /// Ends the search, and has the next one try the latest failures again.
    pub fn give_up(&mut self) {
        self.lines += &self.journal.retry();
        self.optimizer = None;
    }

    /// What is to be appended to the journal's file, after its header.
    pub fn take_lines(&mut self) -> String {
        std::mem::take(&mut self.lines)
    }

    pub fn journal(&self) -> &Journal {
        &self.journal
    }

    pub fn optimizer(&self) -> Option<&Optimizer> {
        self.optimizer.as_ref()
    }

    pub fn settings(&self) -> &SearchSettings {
        &self.settings
    }

    pub fn agreement(&self) -> Agreement {
        self.optimizer
            .as_ref()
            .map(Optimizer::agreement)
            .unwrap_or_default()
    }

    pub fn left(&self) -> u64 {
        self.settings
            .evals
            .saturating_sub(self.journal.evaluations.len() as u64)
    }

    pub fn stop(&self) -> Stop {
        match self.optimizer.as_ref().and_then(|one| one.outcome().stop) {
            Some(stop) => stop,
            None if self.left() == 0 => Stop::Budget,
            None => Stop::Stopped,
        }
    }
}
