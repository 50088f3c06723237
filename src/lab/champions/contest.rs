//! Who is ranked on a board: the algorithms on record, and a user's own.

use serde::Serialize;

use super::board::{Board, SEED};
use super::packed::Champion;
use crate::engine::AlgorithmSpec;
use crate::error::{Error, Result};
use crate::lab::log::StoredRun;
use crate::lab::record::Record;
use crate::lab::{Study, Task};
use crate::suites::ProblemSpec;
use crate::text::{all_of, number};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Record,
    Experiment,
    Import,
}

pub(super) struct Entrant {
    /// As its runs are stored.
    pub name: String,
    pub label: String,
    pub origin: Origin,
    /// `None` unless the board's own plan would give its runs, and so can repeat them.
    spec: Option<AlgorithmSpec>,
    /// For each of the board's problems, with their numbers.
    runs: Vec<Vec<(usize, Record)>>,
}

impl Entrant {
    pub fn is_complete(&self, runs: usize) -> bool {
        self.runs.iter().all(|cell| cell.len() == runs)
    }
}

pub struct Contest {
    pub board: Board,
    problems: Vec<ProblemSpec>,
    /// In the order of the study's columns.
    pub(super) entrants: Vec<Entrant>,
    /// What became of a user's runs that do not count.
    pub(super) notes: Vec<String>,
}

impl Contest {
    /// A champion of an earlier revision is left out, since its runs could not be verified.
    pub fn new(board: Board, champions: &[Champion]) -> Self {
        let problems = board.problems();
        let entrant = |champion: &Champion| {
            let mut runs = vec![Vec::new(); problems.len()];
            for (task, record) in champion.runs() {
                runs[task.case].push((task.run, record.clone()));
            }
            let spec = champion.plan.algorithm(0, board.dim);
            Entrant {
                name: champion.algorithm().into(),
                label: spec.label(),
                origin: Origin::Record,
                spec: Some(spec),
                runs,
            }
        };
        let champions = champions.iter().filter(|one| one.board == board);
        Self {
            board,
            entrants: champions
                .filter(|one| one.is_current())
                .map(entrant)
                .collect(),
            problems,
            notes: Vec::new(),
        }
    }

    /// Adds each of the study's algorithms that has runs on the board, or refuses them all.
    pub fn enter(&mut self, study: &Study) -> Result<()> {
        self.board.check_comparable(&study.plan)?;
        let (dim, most) = (self.board.dim, self.board.protocol().runs);
        let find = |problem: &ProblemSpec| study.find_case(&problem.to_string(), dim);
        let cases: Vec<Option<usize>> = self.problems.iter().map(find).collect();
        for (column, own) in study.columns.iter().enumerate() {
            let cell = |case: &Option<usize>| {
                let runs = case.iter().flat_map(|&case| study.cell(column, case));
                Vec::from_iter(
                    runs.filter(|(task, _)| own.imported || task.run < most)
                        .take(most),
                )
            };
            let cells: Vec<_> = cases.iter().map(cell).collect();
            let Some(&(first, _)) = cells.iter().flatten().next() else {
                continue;
            };
            let difference = (!own.imported).then(|| self.difference(study, first));
            let is_repeatable = difference == Some(None);
            let label = match difference.flatten() {
                Some(difference) => format!("{} ({difference})", own.label),
                None => own.label.clone(),
            };
            let counts = cases
                .iter()
                .flatten()
                .map(|&case| study.cell(column, case).count());
            if counts.max() > Some(most) {
                self.notes.push(message!(
                    "Only the first {count} runs of {label} count, as many as the protocol asks for.",
                    count = most,
                    label
                ));
            }
            let copy = |cell: Vec<(Task, &Record)>| {
                Vec::from_iter(cell.into_iter().map(|(task, one)| (task.run, one.clone())))
            };
            self.add(Entrant {
                name: own.name.clone(),
                label,
                origin: if own.imported {
                    Origin::Import
                } else {
                    Origin::Experiment
                },
                spec: is_repeatable.then(|| study.plan.algorithm(column, dim)),
                runs: cells.into_iter().map(copy).collect(),
            });
        }
        Ok(())
    }

    /// What makes a run another than the board's plan would give, though it is comparable.
    fn difference(&self, study: &Study, task: Task) -> Option<String> {
        match study.plan.target {
            _ if study.plan.seed != SEED => Some(message!("seed {seed}", seed = study.plan.seed)),
            None => Some(message!("no target")),
            Some(target) if target != self.board.protocol().target => {
                Some(message!("target {error}", error = number(target)))
            }
            _ => (!study.plan.can_make(task)).then(|| message!("an earlier revision")),
        }
    }

    /// The same runs stand once, and a namesake with other runs is told apart.
    fn add(&mut self, mut new: Entrant) {
        let is_twin = |old: &&mut Entrant| old.spec.is_some() && old.name == new.name;
        if new.spec.is_some()
            && let Some(twin) = self.entrants.iter_mut().find(is_twin)
        {
            if twin.origin == Origin::Record {
                let label = &twin.label;
                self.notes.push(message!(
                    "{label} is on record with the same runs, so it stands once.",
                    label
                ));
            }
            for (old, runs) in twin.runs.iter_mut().zip(new.runs) {
                if runs.len() > old.len() {
                    *old = runs;
                }
            }
            return;
        }
        let is_taken = |name: &String| {
            let mut names = self.entrants.iter().flat_map(|old| [&old.name, &old.label]);
            names.any(|taken| taken.eq_ignore_ascii_case(name))
        };
        let numbered = (2..).map(|k| format!("{} ({k})", new.label));
        let free = [new.label.clone()]
            .into_iter()
            .chain(numbered)
            .find(|one| !is_taken(one));
        new.label = free.expect("the numbers never end");
        if new.spec.is_none() {
            new.name.clone_from(&new.label);
        }
        self.entrants.push(new);
        // A study has its plan's algorithms first.
        self.entrants.sort_by_key(|one| one.spec.is_none());
    }

    /// The labels of those that lack some of the board's problems.
    pub(super) fn lacking(&self) -> String {
        let lacks = |one: &&Entrant| one.runs.iter().any(Vec::is_empty);
        all_of(self.entrants.iter().filter(lacks).map(|one| &one.label))
    }

    /// Everyone's runs, on the problems that everyone has.
    pub fn study(&self) -> Result<Study> {
        let is_shared = |&case: &usize| self.entrants.iter().all(|one| !one.runs[case].is_empty());
        let shared: Vec<usize> = (0..self.problems.len()).filter(is_shared).collect();
        if shared.is_empty() {
            return Err(Error::refusal(message!(
                "{labels} have no function in common, so they cannot be ranked together",
                labels = self.lacking()
            )));
        }
        let problems = Vec::from_iter(shared.iter().map(|&case| self.problems[case].clone()));
        let specs = self.entrants.iter().filter_map(|one| one.spec.clone());
        let mut study = Study::new(self.board.plan(specs.collect(), &problems)?);
        for entrant in &self.entrants {
            for &case in &shared {
                let problem = &self.problems[case].to_string();
                for (run, record) in &entrant.runs[case] {
                    study.add(StoredRun {
                        algorithm: &entrant.name,
                        imported: entrant.spec.is_none(),
                        problem,
                        dim: self.board.dim,
                        run: *run,
                        record: record.clone(),
                    })?;
                }
            }
        }
        for (column, entrant) in study.columns.iter_mut().zip(&self.entrants) {
            column.label.clone_from(&entrant.label);
        }
        Ok(study)
    }
}
