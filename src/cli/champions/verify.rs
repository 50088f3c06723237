//! `evoscope verify`

use std::io::Write;

use rayon::prelude::*;

use crate::cli::boards::BoardFlags;
use crate::cli::{Failure, progress};
use crate::error::{Error, Result};
use crate::lab::champions::Board;
use crate::lab::champions::packed::Champion;
use crate::lab::{Runner, Task};
use crate::link::problems;
use crate::text::{self, counted, number};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope verify --protocol cec2017 --dim 10 --algorithm lshade --problem cec2017:5 --run 3
  evoscope verify --protocol bbob --algorithm jso
  evoscope verify --run 1

What is left out means all: with no flag it takes hours. The status is 1 if any run differs.")]
pub struct Arguments {
    #[command(flatten)]
    boards: BoardFlags,
    /// An algorithm on record. May be repeated
    #[arg(long)]
    algorithm: Vec<String>,
    /// cec2017:5, or bbob:1-5. May be repeated
    #[arg(long)]
    problem: Vec<String>,
    /// A run's number, counted from 1
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    run: Option<String>,
}

pub fn main(arguments: &Arguments, out: &mut impl Write) -> std::result::Result<(), Failure> {
    let chosen = arguments.chosen()?;
    let total: usize = chosen.iter().map(|(_, tasks)| tasks.len()).sum();
    let bar = progress::bar("verify", total as u64, "runs");
    let mut differing = 0;
    for (champion, tasks) in &chosen {
        let runner = Runner::new(champion.plan.clone());
        let remake = |&task: &Task| {
            let remade = runner.record(task)?;
            bar.inc(1);
            Ok((champion.has(task, &remade)?, remade.best))
        };
        let remade = tasks.par_iter().map(remake).collect::<Result<Vec<_>>>()?;
        let (algorithm, dim) = (champion.algorithm(), champion.board.dim);
        for (&task, &(is_same, best)) in tasks.iter().zip(&remade) {
            differing += usize::from(!is_same);
            if !is_same || total == 1 {
                let (run, problem) = (task.run + 1, champion.plan.name_of(task));
                let (seed, verb) = (
                    champion.plan.seed_of(task),
                    if is_same { "matches" } else { "differs" },
                );
                let best = number(best);
                writeln!(
                    out,
                    "run {run} of {algorithm} on {problem}, D={dim}, seed {seed}: {best} {verb}"
                )?;
            }
        }
    }
    bar.finish_and_clear();
    let all = counted(total, "run");
    match differing {
        0 => Ok(writeln!(
            out,
            "{all} made again: the same as the record, bit for bit"
        )?),
        _ => Err(Failure::Other(format!(
            "{all} made again: {differing} not as in the record"
        ))),
    }
}

impl Arguments {
    /// Each champion with its runs that are asked for. There is at least one.
    fn chosen(&self) -> Result<Vec<(Champion, Vec<Task>)>> {
        let lists = self.problem.iter().map(|list| problems::read_list(list));
        let problems = lists.collect::<Result<Vec<_>>>()?.concat();
        let mut boards = self.boards.boards()?;
        boards.retain(|board| {
            problems.is_empty() || board.problems().iter().any(|one| problems.contains(one))
        });
        let most = boards.iter().map(|board| board.protocol().runs).max();
        let most = most.ok_or_else(Board::none)? as u64;
        let run = self
            .run
            .as_ref()
            .map(|run| text::whole("run", run, 1..=most))
            .transpose()?;
        let mut chosen = Vec::new();
        for board in boards {
            for champion in board.champions_named(&self.algorithm)? {
                let is_chosen = |task: &Task| {
                    let problem = &champion.plan.cases[task.case].problem;
                    run.is_none_or(|run| run == task.run as u64 + 1)
                        && (problems.is_empty() || problems.contains(problem))
                };
                let tasks = Vec::from_iter(champion.runs().map(|run| run.0).filter(is_chosen));
                chosen.extend((!tasks.is_empty()).then_some((champion, tasks)));
            }
        }
        match chosen.is_empty() {
            true => Err(Error::refusal("no such run is on record")),
            false => Ok(chosen),
        }
    }
}
