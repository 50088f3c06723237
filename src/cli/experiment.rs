//! `evoscope experiment` and `evoscope reproduce`

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use clap::builder::PossibleValuesParser;
use rayon::prelude::*;

use super::folder;
use super::journal::Journal;
use super::times::TimesFile;
use super::{Failure, progress};
use crate::error::Error;
use crate::lab::{Plan, Runner, Study, Task, log};
use crate::link;
use crate::link::values::read_seed;
use crate::papers::{Part, parts_named};
use crate::text;
use crate::text::counted;

const MAX_JOBS: u64 = 1024;
const MAX_SHARDS: u64 = 100_000;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope experiment --algorithm de --algorithm eode --problem cec2014:1-16 --dim 30 --runs 30 --out results
  evoscope experiment --algorithm lshade --algorithm cmaes --protocol bbob --dim 5,20 --out bbob
  evoscope report results

The same command goes on after an interruption. More runs, algorithms, problems or dimensions reuse what is done.")]
pub struct Arguments {
    /// A name from `evoscope list`, with any settings. Repeat it for each algorithm.
    /// de,F=0.3..0.9 sweeps a parameter, and de,F=0.3..0.9:0.05 gives the step
    #[arg(long, required = true)]
    algorithm: Vec<String>,
    /// A competition's problems, dimensions, runs, budget and target, where no flag gives them
    #[arg(long = "protocol", value_name = "NAME", ignore_case = true, value_parser = protocol_names())]
    competition: Option<String>,
    /// rastrigin, cec2014:9, cec2014:1-16, cec2014:1,3,5, cec2014 or bbob. May be repeated
    #[arg(long, required_unless_present = "competition")]
    problem: Vec<String>,
    /// The bias check: also run each problem moved within its box, so that the report says whether the ranking holds
    #[arg(long, value_name = "SEED", num_args = 0..=1, default_missing_value = "1")]
    moved: Vec<String>,
    /// A formula as release 1 named it, before it needed brackets. Its runs keep their seeds
    #[arg(long, value_name = "PROBLEM")]
    was: Vec<String>,
    /// The number of coordinates, or several: 10,30. An engineering problem keeps its own
    #[arg(long, allow_hyphen_values = true)]
    dim: Vec<String>,
    /// Runs of each algorithm on each problem in each dimension. On bbob, run k is on instance k
    #[arg(
        long,
        required_unless_present = "competition",
        allow_hyphen_values = true
    )]
    runs: Option<String>,
    /// Each run's budget of evaluations [default: 10000 × dim]
    #[arg(long, allow_hyphen_values = true)]
    evals: Option<String>,
    /// A budget of generations instead
    #[arg(long, allow_hyphen_values = true, conflicts_with = "evals")]
    generations: Option<String>,
    /// End a run at this error, and count errors up to it as 0. It needs a known minimum. The CEC protocols use 1e-8
    #[arg(long, value_name = "ERROR", allow_hyphen_values = true)]
    target: Option<String>,
    #[command(flatten)]
    work: WorkFlags,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope reproduce eode-table1 --runs 5 --out eode
  evoscope report eode")]
pub struct Reproduction {
    /// eode-table1, eode-table2, edamd-tables, rtde-table1 or deeo; or one part of the last,
    /// such as deeo-d25-generations or deeo-d100-evaluations
    protocol: String,
    /// Runs in each cell [default: as many as the paper made]
    #[arg(long, allow_hyphen_values = true)]
    runs: Option<String>,
    /// Keep every result exactly, but only the first few curves, rounded
    #[arg(long)]
    compact: bool,
    #[command(flatten)]
    work: WorkFlags,
}

#[derive(clap::Args)]
struct WorkFlags {
    /// The master seed, from which each run's own is derived
    #[arg(long, default_value = "1", allow_hyphen_values = true)]
    seed: String,
    /// Runs at a time [default: one for each processor]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    jobs: Option<String>,
    /// Do only share K of N, counted from 1. Give each share its own folder
    #[arg(
        long,
        value_name = "K/N",
        default_value = "1/1",
        allow_hyphen_values = true
    )]
    shard: String,
    /// The folder that the runs are added to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(super) fn protocol_names() -> PossibleValuesParser {
    PossibleValuesParser::new(crate::suites::protocols().map(|(_, protocol)| protocol.name))
}

pub fn main(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments {
        algorithm,
        competition,
        problem,
        moved,
        was,
        dim,
        runs,
        evals,
        generations,
        target,
        work,
    } = arguments;
    let settings = [
        ("algorithm", algorithm.as_slice()),
        ("problem", problem),
        ("moved", moved),
        ("was", was),
        ("dim", dim),
        ("runs", runs.as_slice()),
        ("protocol", competition.as_slice()),
        ("evals", evals.as_slice()),
        ("generations", generations.as_slice()),
        ("target", target.as_slice()),
        ("seed", std::slice::from_ref(&work.seed)),
    ];
    let pairs = settings
        .iter()
        .flat_map(|(key, values)| values.iter().map(|value| (*key, value.clone())));
    let plan = link::lab::from_flags(pairs.collect())?;
    plan.check_target()?;
    work.carry_out(&[("experiment", plan)], &["experiment"], None)
}

pub fn reproduce(arguments: &Reproduction) -> Result<(), Failure> {
    let parts = parts_named(&arguments.protocol)?;
    let plan = |part: &&'static Part| {
        let runs = arguments
            .runs
            .as_deref()
            .map_or(Ok(part.runs), link::lab::read_runs)?;
        Ok((
            part.name,
            part.plan(runs, read_seed(&arguments.work.seed)?)?,
        ))
    };
    let plans = parts.iter().map(plan).collect::<Result<Vec<_>, Error>>()?;
    let friends: Vec<&str> = parts[0].siblings().map(|part| part.name).collect();
    arguments.work.carry_out(
        &plans,
        &friends,
        arguments.compact.then_some(parts[0].curves),
    )
}

impl WorkFlags {
    /// With `curves`, records are compact and only so many runs in each cell keep their curve.
    fn carry_out(
        &self,
        plans: &[(&str, Plan)],
        friends: &[&str],
        curves: Option<usize>,
    ) -> Result<(), Failure> {
        let (shard, shards) = read_shard(&self.shard)?;
        let jobs = self
            .jobs
            .as_deref()
            .map(|jobs| text::whole("jobs", jobs, 1..=MAX_JOBS));
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(jobs.transpose()?.unwrap_or(0) as usize);
        let pool = pool
            .build()
            .map_err(|error| Failure::Other(error.to_string()))?;
        let mut refusal = None;
        let opened = folder::open(&self.out, plans, friends)?;
        let (mut journals, studies): (Vec<Journal>, Vec<Study>) = opened.into_iter().unzip();
        for (((name, plan), journal), study) in plans.iter().zip(&mut journals).zip(studies) {
            let (tasks, outdated): (Vec<Task>, Vec<Task>) = study
                .missing()
                .filter(|&task| share_of(plan, task, shards) == shard)
                .partition(|&task| study.plan.can_make(task));
            if let Some(warning) = study.plan.warning().filter(|_| !outdated.is_empty()) {
                let left = counted(outdated.len(), "run");
                refusal = Some(format!(
                    "{left} could not be made, since {warning}. To make them all anew, choose another --out"
                ));
            }
            let (reused, started) = (plan.len() - study.missing().count(), Instant::now());
            // A compact record is to be shared, and the same wherever it is made.
            let is_timed = curves.is_none() && !tasks.is_empty();
            let times = is_timed.then(|| TimesFile::open(&self.out, name));
            pool.install(|| fill(name, journal, times, study, &tasks, curves))?;
            let (made, seconds) = (tasks.len(), started.elapsed().as_secs_f64());
            say!(
                "{name}: {} made in {seconds:.1} s and {reused} reused, of {}",
                counted(made, "run"),
                plan.len()
            );
        }
        journals.into_iter().try_for_each(Journal::close)?;
        refusal.map_or(Ok(()), |message| Err(Failure::BadInput(message)))
    }
}

fn fill(
    name: &str,
    journal: &mut Journal,
    times: Option<TimesFile>,
    study: Study,
    tasks: &[Task],
    curves: Option<usize>,
) -> Result<(), Failure> {
    let runner = Runner::new(study.plan.clone());
    drop(study);
    let (journal, bar) = (
        Mutex::new(journal),
        progress::bar(name, tasks.len() as u64, "runs"),
    );
    let journal = || journal.lock().unwrap_or_else(PoisonError::into_inner);
    // The bridge hands tasks out in order, so the cells fill evenly.
    tasks.iter().par_bridge().try_for_each(|&task| {
        let (run, started) = (runner.start(task)?, Instant::now());
        let mut record = runner.finish(task, run);
        let seconds = started.elapsed().as_secs_f64();
        if let Some(curves) = curves {
            record = record.compact(task.run < curves);
        }
        let line = log::run_line(&runner.plan, task, &record);
        if let Some(times) = &times {
            times.append(&log::StoredRun::of(&runner.plan, task, record), seconds);
        }
        bar.inc(1);
        journal().append(&line)
    })?;
    bar.finish_and_clear();
    journal().sync()
}

/// Counted from 0. Each run of a cell goes to the next share, so slow cells are spread out.
fn share_of(plan: &Plan, task: Task, shards: usize) -> usize {
    let cell = task.case * plan.algorithms.len() + task.algorithm;
    (cell * plan.runs + task.run) % shards
}

fn read_shard(given: &str) -> Result<(usize, usize), Error> {
    let read = |(shard, shards)| {
        let shards = text::whole("shard", shards, 1..=MAX_SHARDS).ok()?;
        let shard = text::whole("shard", shard, 1..=shards).ok()?;
        Some((shard as usize - 1, shards as usize))
    };
    let allowed = format!("K/N, with K from 1 to N and N at most {MAX_SHARDS}");
    given
        .split_once('/')
        .and_then(read)
        .ok_or_else(|| Error::invalid("shard", given, allowed))
}
