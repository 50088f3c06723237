//! The record as it is built into the native library. The page fetches the same files.

use std::collections::BTreeSet;

use include_dir::{Dir, include_dir};

use super::board::{Board, SEED};
use super::contest::Contest;
use super::leaderboard::Leaderboard;
use super::packed::Champion;
use crate::error::{Error, ErrorKind, Result};
use crate::lab::Study;
use crate::lab::log::StoredRun;
use crate::lab::plan::sweep::Entry;
use crate::text::{number, one_of};

pub(super) static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/data/champions");

/// What stands for every algorithm on record.
const ALL: &str = "all";

fn unpack(path: &str) -> Result<Champion> {
    let missing = || Error::new(ErrorKind::Data, format!("the record lacks its file {path}"));
    Champion::unpack(FILES.get_file(path).ok_or_else(missing)?.contents())
}

impl Board {
    /// Those that `names` has, in its order, or all of them if it has none or "all".
    pub fn champions_named(&self, names: &[String]) -> Result<Vec<Champion>> {
        let mut names = Vec::from_iter(names.iter().map(|name| name.trim().to_lowercase()));
        let mut seen = BTreeSet::new();
        names.retain(|name| seen.insert(name.clone()));
        if names.is_empty() || names.iter().any(|name| name == ALL) {
            return self.files().into_iter().map(unpack).collect();
        }
        let files = self.files();
        let named = |name: &String| match self.file(name) {
            file if files.contains(&&*file) => unpack(&file),
            _ => {
                let stems = files
                    .iter()
                    .filter_map(|file| file.rsplit(['/', '.']).nth(1));
                let what = format!("algorithm on record for {}", self.title());
                Err(Error::unknown(&what, name, one_of(stems.chain([ALL]))))
            }
        };
        names.iter().map(named).collect()
    }

    /// The named champions, with the algorithms of a user's study in their places.
    pub fn leaderboard(&self, names: &[String], own: Option<&Study>) -> Result<Leaderboard> {
        let mut contest = Contest::new(*self, &self.champions_named(names)?);
        own.map(|study| contest.enter(study)).transpose()?;
        Ok(Leaderboard::of(&contest, &contest.study()?))
    }
}

/// One for each board that the study has runs for, with the named champions or else with all. It
/// is refused if there is none, or if its runs cannot be compared with those of one.
pub fn leaderboards(study: &Study, names: &[String]) -> Result<Vec<Leaderboard>> {
    let mut boards = Board::touched_by(&study.plan);
    let is_run = |board: &Board| {
        study
            .all()
            .any(|(task, _)| study.plan.cases[task.case].dim == board.dim)
    };
    boards.retain(is_run);
    boards.first().ok_or_else(Board::none)?;
    boards
        .iter()
        .map(|board| board.leaderboard(names, Some(study)))
        .collect()
}

impl Study {
    /// With the recorded runs of these algorithms, just as if its plan had made them. Runs that
    /// the record lacks are missing, as they would be from an unfinished experiment.
    pub fn with_champions(mut self, names: &[String]) -> Result<Self> {
        let boards = Board::touched_by(&self.plan);
        boards.first().ok_or_else(Board::none)?;
        let mut champions = Vec::new();
        for board in boards {
            board.check_comparable(&self.plan)?;
            let target = board.protocol().target;
            if self.plan.algorithms.is_empty() {
                (self.plan.seed, self.plan.target) = (SEED, Some(target));
            } else if (self.plan.seed, self.plan.target) != (SEED, Some(target)) {
                return Err(Error::refusal(format!(
                    "the runs on record have the master seed {SEED} and the target {}, so they can join only an experiment that has both. `evoscope leaderboard` ranks this one among them",
                    number(target)
                )));
            }
            champions.extend(board.champions_named(names)?);
        }
        champions.retain(Champion::is_current);
        let recorded = champions
            .iter()
            .flat_map(|one| &one.plan.algorithms)
            .cloned();
        let mut wider = self.plan.clone();
        wider.swept = [wider.entries(), recorded.clone().map(Entry::One).collect()].concat();
        wider.algorithms.extend(recorded);
        for champion in &champions {
            wider.revisions = wider.revisions.as_in(&champion.plan.revisions);
        }
        let plan = self.plan.join(&wider)?;
        let has_exact_runs = |name: &str| {
            let mut runs = self.all();
            runs.any(|(task, run)| self.columns[task.algorithm].name == name && !run.rounded)
        };
        let mut recorded = BTreeSet::from_iter(champions.iter().map(Champion::algorithm));
        recorded.retain(|name| !has_exact_runs(name));
        let mut study = self.within(plan)?;
        for column in &mut study.columns {
            column.recorded = !column.imported && recorded.contains(&*column.name);
        }
        for champion in &champions {
            for (task, record) in champion.runs() {
                study.add(StoredRun {
                    algorithm: champion.algorithm(),
                    imported: false,
                    problem: &champion.plan.cases[task.case].key,
                    dim: champion.board.dim,
                    run: task.run,
                    record: record.clone(),
                })?;
            }
        }
        Ok(study)
    }
}
