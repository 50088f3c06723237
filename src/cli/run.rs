//! `evoscope run`

use std::io::Write;

use serde::Serialize;

use super::{Failure, print_json};
use crate::algorithms::AlgorithmSpec;
use crate::problems::ProblemSpec;
use crate::run::{self, ENGINE_VERSION, Outcome, Reading, Setup};
use crate::text::number;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope run --algorithm eode,Jr=0.3 --problem rastrigin --dim 10 --evals 100000 --seed 1
  evoscope run --link '#/watch?v=1&algorithm=de&problem=ackley&dim=2&evals=5000&seed=1'")]
pub struct Arguments {
    /// A name from `evoscope list`, with any settings: de,strategy=best/1,F=0.7
    #[arg(long, required_unless_present = "link")]
    algorithm: Option<String>,
    /// A name from `evoscope list`: rastrigin, rastrigin,shift=1,rotate=1 or cec2014:9
    #[arg(long, required_unless_present = "link")]
    problem: Option<String>,
    /// The number of coordinates
    #[arg(long, required_unless_present = "link", allow_hyphen_values = true)]
    dim: Option<String>,
    /// The budget of evaluations [default: 10000 × dim]
    #[arg(long, allow_hyphen_values = true)]
    evals: Option<String>,
    /// Any whole number below 2^64 [default: one is drawn and printed]
    #[arg(long, allow_hyphen_values = true)]
    seed: Option<String>,
    /// Stop after the batch in which the error falls to this
    #[arg(long, value_name = "ERROR", allow_hyphen_values = true)]
    target: Option<String>,
    /// A Watch link to rerun. --evals, --seed and --target override what it says
    #[arg(long, conflicts_with_all = ["algorithm", "problem", "dim"])]
    link: Option<String>,
    /// Turn off the noise of the CEC2005 functions that have any. No link can say that, so none is printed
    #[arg(long)]
    no_noise: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row {
    algorithm: String,
    #[serde(flatten)]
    outcome: Outcome,
}

/// The first algorithm's result, then the setup, then every algorithm's if they raced.
#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    first: &'a Row,
    problem: String,
    dim: usize,
    engine: u64,
    link: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    race: Option<&'a [Row]>,
}

pub fn main(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let setup = read_setup(arguments)?;
    let mut runs = setup.runs(&setup.build_problem()?, setup.seed);
    if arguments.no_noise {
        runs.iter_mut().for_each(run::Run::turn_noise_off);
    }
    let link = (!arguments.no_noise).then(|| setup.to_string());
    let row = |(algorithm, mut run): (&AlgorithmSpec, run::Run)| Row {
        algorithm: algorithm.to_string(),
        outcome: run.finish(),
    };
    let rows: Vec<Row> = setup.algorithms.iter().zip(runs).map(row).collect();
    if arguments.json {
        let report = Report {
            first: &rows[0],
            problem: setup.problem.to_string(),
            dim: setup.dim,
            engine: ENGINE_VERSION,
            link,
            race: (rows.len() > 1).then_some(&rows),
        };
        return print_json(out, &report);
    }

    writeln!(
        out,
        "problem      {}\ndim          {}\nseed         {}",
        setup.problem, setup.dim, setup.seed
    )?;
    if let Some(link) = link {
        writeln!(out, "link         {link}")?;
    }
    for Row { algorithm, outcome } in rows {
        let x: Vec<String> = outcome.x.iter().copied().map(number).collect();
        let stop = outcome.stop.map(|stop| format!("{stop:?}").to_lowercase());
        writeln!(out, "\nalgorithm    {algorithm}")?;
        writeln!(out, "best         {}", number(outcome.best))?;
        writeln!(out, "error        {}", number(outcome.error))?;
        writeln!(out, "evaluations  {}", outcome.evaluations)?;
        writeln!(out, "stop         {}", stop.unwrap_or_default())?;
        writeln!(out, "x            {}", x.join(" "))?;
    }
    Ok(())
}

fn read_setup(arguments: &Arguments) -> Result<Setup, Failure> {
    let evals = arguments
        .evals
        .as_deref()
        .map(run::read_evals)
        .transpose()?;
    let seed = arguments.seed.as_deref().map(run::read_seed).transpose()?;
    let target = arguments
        .target
        .as_deref()
        .map(run::read_target)
        .transpose()?;
    if let Some(link) = &arguments.link {
        let linked = read_link(link)?;
        return Ok(Setup {
            evals: evals.unwrap_or(linked.evals),
            seed: seed.unwrap_or(linked.seed),
            target: target.or(linked.target),
            ..linked
        });
    }
    let [algorithm, problem, dim] = [&arguments.algorithm, &arguments.problem, &arguments.dim]
        .map(|text| text.as_deref().unwrap_or_default());
    let problem = ProblemSpec::read(problem)?.strict()?;
    let dim = run::read_dim(&problem, dim)?;
    let algorithm = AlgorithmSpec::read(algorithm, dim)?.strict()?;
    let evals = evals.unwrap_or(run::default_evals(dim));
    let seed = seed.map_or_else(run::fresh_seed, Ok)?;
    Ok(Setup::single(algorithm, problem, evals, seed, target))
}

/// A script must not get another run than it asked for, so a link with a bad setting is refused,
/// and what was good in it is offered as a new link.
fn read_link(link: &str) -> Result<Setup, Failure> {
    let Reading { setup, warnings } = Setup::read(link);
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
    if setup.dropped.is_empty() {
        return Ok(setup.kept);
    }
    let reasons: Vec<String> = setup.dropped.iter().map(ToString::to_string).collect();
    Err(Failure::BadInput(format!(
        "{}\nWith that dropped and the good settings kept, the link is:\n  '{}'",
        reasons.join("\nerror: "),
        setup.kept
    )))
}
