//! A search that keeps each evaluation in a file, as `solve --command` does.

use std::fs;
use std::path::Path;

use crate::api::{Journalled, Options};
use crate::cli::failure::{Failure, bad, failed};
use crate::cli::journal::{Found, Journal as JournalFile};
use crate::cli::lock::Lock;
use crate::journal::{Evaluation, FORMAT, Journal, Objective};

pub struct JournalledSearch {
    pub search: Journalled,
    /// `None` once it is closed.
    file: Option<JournalFile>,
}

impl JournalledSearch {
    /// With `keeps_seed`, the journal's last seed takes the place of the options'.
    pub fn open(
        path: &Path,
        objective: Objective,
        options: Options,
        keeps_seed: bool,
    ) -> Result<Self, Failure> {
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        folder.map_err(|error| failed(path, error))?;
        let lock = Lock::take(path)?;
        let found = Found::at(path.into(), &FORMAT)?;
        let journal = Journal::read(&found.text).map_err(|error| bad(path, error))?;
        let last = journal.searches.last().filter(|_| keeps_seed);
        let seed = last.and_then(|last| last.0.seed.parse().ok());
        let options = seed.into_iter().fold(options, Options::seed);
        let search = Journalled::open(journal, objective.clone(), &options);
        let mut search = search.map_err(|error| bad(path, error))?;
        let is_ours = move |found: &Found| {
            let journal = Journal::read(&found.text);
            journal.is_ok_and(|journal| journal.objective.is_none_or(|theirs| theirs == objective))
        };
        let file = Some(JournalFile::open(
            found,
            lock,
            &search.take_lines(),
            is_ours,
        )?);
        Ok(Self { search, file })
    }

    pub fn ask(&mut self) -> Result<Vec<Vec<f64>>, Failure> {
        let points = self.search.ask()?;
        self.write().map(|()| points)
    }

    pub fn tell(&mut self, values: &[f64], outputs: &[f64], seconds: f64) -> Result<(), Failure> {
        let reason = "it misses a constraint that is kept feasible";
        self.search.tell(Evaluation {
            values: values.into(),
            outputs: outputs.into(),
            seconds,
            failure: if outputs.is_empty() { reason } else { "" }.into(),
            stderr: String::new(),
        });
        self.write()
    }

    pub fn close(&mut self) -> Result<(), Failure> {
        self.file.take().map_or(Ok(()), JournalFile::close)
    }

    fn write(&mut self) -> Result<(), Failure> {
        let lines = self.search.take_lines();
        let file = self.file.as_mut().filter(|_| !lines.is_empty());
        file.map_or(Ok(()), |file| file.append(&lines))
    }
}
