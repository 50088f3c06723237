//! How long runs took. The core has no clock: a shell measures each run, and stores the time apart
//! from it, so that a run's own line is the same wherever it was made.

use std::collections::{BTreeMap, HashMap};

use super::log::StoredRun;
use crate::engine::journal::{self, Format};
use crate::text::number;

pub const FORMAT: Format = Format {
    name: "evoscope-times",
    version: 1,
    noun: key!("list of run times"),
    repeatable: &[],
};

/// The file stands beside that of the runs, and its name ends in this instead.
pub const SUFFIX: &str = ".times.txt";

pub(super) const KINDS: [&str; 2] = ["time", "import-time"];
pub(super) const LONGEST_MACHINE: usize = 120;

/// One algorithm's.
#[derive(Clone, Default)]
pub struct Times {
    /// The seconds and the machine's number, by case and run.
    pub(super) runs: HashMap<[usize; 2], (f64, usize)>,
    pub(super) machines: BTreeMap<String, usize>,
}

/// It repeats the run's result, so that it is never taken for the time of another with that number.
pub fn line(run: &StoredRun, seconds: f64, machine: &str) -> String {
    let machine = machine.trim().chars().filter(|c| !c.is_control());
    journal::line(&format!(
        "{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}",
        KINDS[usize::from(run.imported)],
        run.algorithm,
        run.problem,
        run.dim,
        run.run + 1,
        run.record.evaluations,
        number(run.record.error),
        // No clock here is finer than a nanosecond.
        number((seconds * 1e9).round() / 1e9),
        machine.take(LONGEST_MACHINE).collect::<String>()
    ))
}
