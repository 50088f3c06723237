//! Keeps several calls under way, journals each as it ends, and notices a program that is broken.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use indicatif::ProgressBar;

use super::call::Call;
use super::template;
use crate::api::{Journalled, Optimizer};
use crate::cli::failure::Failure;
use crate::cli::journal::Journal as JournalFile;
use crate::cli::progress;
use crate::error::excerpt;
use crate::journal::{Evaluation, Journal, Objective};
use crate::text::counted;

/// A program that has never worked is given up after so many calls.
const FIRST_FAILURES: usize = 8;
/// After so many failures in a row, a point that has worked is tried again.
const SUSPICIOUS_FAILURES: usize = 20;
/// Later failures are told in one line each.
const TOLD_IN_FULL: usize = 5;
const STDERR_LINES: usize = 8;

pub struct Calls<'a> {
    objective: &'a Objective,
    jobs: usize,
    timeout: Option<Duration>,
    file: &'a mut JournalFile,
    running: Vec<Call>,
    failures_told: usize,
    interrupted: Arc<AtomicBool>,
    bar: ProgressBar,
}

impl<'a> Calls<'a> {
    pub fn new(
        objective: &'a Objective,
        jobs: usize,
        timeout: Option<Duration>,
        file: &'a mut JournalFile,
    ) -> Result<Self, Failure> {
        Ok(Self {
            objective,
            jobs,
            timeout,
            file,
            running: Vec::new(),
            failures_told: 0,
            interrupted: progress::interruption()?,
            bar: progress::calls(),
        })
    }

    /// Until the search ends, or Ctrl-C is pressed.
    pub fn make(mut self, search: &mut Journalled) -> Result<(), Failure> {
        let done = search.journal().evaluations.len() as u64;
        self.bar.set_length(done + search.left());
        self.show(search.journal());
        self.bar.reset_eta();
        let mut waiting = VecDeque::new();
        while !self.interrupted.load(Ordering::Relaxed) {
            if waiting.is_empty() && self.running.is_empty() {
                waiting.extend(search.ask()?);
                if waiting.is_empty() {
                    break;
                }
                self.bar
                    .set_message(search.optimizer().map_or("", Optimizer::activity));
            }
            // Calls that are under way may yet show that the program works.
            if is_suspect(search.journal()) && self.running.is_empty() {
                self.check_program(search)?;
                waiting.clear();
                continue;
            }
            while self.running.len() < self.jobs && !is_suspect(search.journal()) {
                let Some(values) = waiting.pop_front() else {
                    break;
                };
                self.start(values)?;
            }
            self.collect(search)?;
        }
        self.file.append(&search.take_lines())?;
        match search.journal() {
            journal if journal.best().is_none() => Err(never_worked(journal)),
            _ => Ok(()),
        }
    }

    fn start(&mut self, values: Vec<f64>) -> Result<(), Failure> {
        let words = template::filled(self.objective, &values);
        let input =
            serde_json::to_string(&self.objective.named(&values)).map_err(std::io::Error::from)?;
        let call = Call::start(&words, input + "\n", values).map_err(|error| {
            let message = format!(
                "the program \"{}\" cannot be started: {error}",
                excerpt(&words[0])
            );
            match error.kind() {
                std::io::ErrorKind::NotFound => {
                    Failure::BadInput(message + ". One in this folder needs ./ before its name")
                }
                _ => Failure::Other(message),
            }
        })?;
        self.running.push(call);
        Ok(())
    }

    /// Takes in the calls that have ended, or else waits a little.
    fn collect(&mut self, search: &mut Journalled) -> Result<(), Failure> {
        let before = self.running.len();
        for place in (0..before).rev() {
            let Some(evaluation) = self.running[place].poll(self.timeout)? else {
                continue;
            };
            self.running.remove(place);
            search.tell(evaluation);
            self.file.append(&search.take_lines())?;
            let told = search.journal().evaluations.last();
            if let Some(failure) = told.filter(|one| one.has_failed()) {
                self.tell_of(failure);
            }
            self.show(search.journal());
        }
        let youngest = self.running.iter().map(Call::age).min();
        if let Some(age) = youngest.filter(|_| self.running.len() == before) {
            thread::sleep((age / 50).clamp(Duration::from_micros(100), Duration::from_millis(20)));
        }
        Ok(())
    }

    /// Tells points that fail from a program that has stopped working, by calling it on its best point.
    fn check_program(&mut self, search: &mut Journalled) -> Result<(), Failure> {
        let Some(best) = search.journal().best() else {
            return Err(never_worked(search.journal()));
        };
        let failures = search.journal().failures_in_a_row();
        self.start(best.values.clone())?;
        while !self.running.is_empty() && !self.interrupted.load(Ordering::Relaxed) {
            self.collect(search)?;
        }
        if search.journal().failures_in_a_row() <= failures {
            return Ok(());
        }
        let last = search.journal().evaluations.last().map(account);
        search.give_up();
        self.file.append(&search.take_lines())?;
        Err(Failure::Other(format!(
            "the program has stopped working: it failed {failures} times in a row, and then at a point where it had \
             worked. Once it is mended, the same command goes on and tries those again. At the last call {}",
            last.unwrap_or_default()
        )))
    }

    fn tell_of(&mut self, failure: &Evaluation) {
        let point = self.objective.describe(&failure.values);
        self.failures_told += 1;
        let account = match visible_lines(&failure.stderr).last() {
            Some(last) if self.failures_told > TOLD_IN_FULL => {
                format!("{}: {last}", failure.failure)
            }
            _ => account(failure),
        };
        self.bar
            .suspend(|| say!("warning: the call at {point} failed: {account}"));
    }

    fn show(&self, journal: &Journal) {
        let is_feasible = |best: &&Evaluation| self.objective.fitness(&best.outputs).is_feasible();
        let best = journal
            .best()
            .filter(is_feasible)
            .map(|best| best.outputs[0]);
        self.bar.set_prefix(progress::best_so_far(best));
        self.bar.set_position(journal.evaluations.len() as u64);
    }
}

impl Drop for Calls<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn is_suspect(journal: &Journal) -> bool {
    let most = if journal.best().is_some() {
        SUSPICIOUS_FAILURES
    } else {
        FIRST_FAILURES
    };
    journal.failures_in_a_row() >= most
}

fn never_worked(journal: &Journal) -> Failure {
    let Some(last) = journal.evaluations.last() else {
        return Failure::Other("it was stopped before any call had ended".into());
    };
    Failure::Other(format!(
        "the program failed every time, in {}. If it works only in part of the ranges, give a point there with --start. \
         At the last call {}",
        counted(journal.failed(), "call"),
        account(last)
    ))
}

/// Why it failed, with the end of its standard error.
fn account(failure: &Evaluation) -> String {
    let lines = visible_lines(&failure.stderr);
    let last = lines[lines.len().saturating_sub(STDERR_LINES)..].iter();
    last.fold(failure.failure.clone(), |text, line| text + "\n  | " + line)
}

/// With nothing that a terminal would obey.
fn visible_lines(text: &str) -> Vec<String> {
    let visible = |line: &str| line.replace(char::is_control, " ");
    text.lines().map(visible).collect()
}
