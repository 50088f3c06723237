//! The command line: a thin shell over the library.

// These panic when the stream is full or closed.
#![deny(clippy::print_stderr, clippy::print_stdout)]

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
macro_rules! say {
    ($($line:tt)*) => {{
        std::io::Write::write_fmt(&mut std::io::stderr(), format_args!("{}\n", format_args!($($line)*))).ok();
    }};
}

mod boards;
mod champions;
mod completions;
mod eval;
mod experiment;
mod export;
pub(crate) mod failure;
mod fit;
mod fit_tables;
pub(crate) mod folder;
pub(crate) mod journal;
mod json;
mod list;
pub(crate) mod lock;
mod options;
mod output;
mod program;
mod progress;
mod reading;
mod report;
mod run;
mod solve;
mod times;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use failure::Failure;
use serde::Serialize;

/// Differential evolution and estimation-of-distribution algorithms: fast, exact, and the same
/// here as in the browser.
#[derive(Parser)]
#[command(
    name = "evoscope",
    version,
    after_help = "Examples:
  evoscope run --algorithm eode --problem cec2014:9 --dim 30 --seed 1
  evoscope experiment --algorithm de --algorithm eode --problem cec2014:1-16 --dim 10 --runs 30 --out results
  evoscope report results
  evoscope solve '(x-1)^2 + y' --var x=-5..5 --var y=0..1 --subject-to 'x+y<=0.5'
  evoscope fit data.csv --model 'y = b1*(1-exp(-b2*x))'

Exit status: 0 when done, 2 for bad input, 1 for anything else."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the algorithms, their parameters and the problems
    List(list::Arguments),
    /// Evaluate a problem: a point a line in, a value a line out
    Eval(eval::Arguments),
    /// Run an algorithm on a problem, or rerun a Watch link
    Run(run::Arguments),
    /// Run algorithms on problems many times, into a folder
    Experiment(experiment::Arguments),
    /// Rerun a paper's tables, into a folder
    Reproduce(experiment::Reproduction),
    /// Print an experiment's tables and tests
    Report(report::Arguments),
    /// Write an experiment as IOHprofiler folders, CEC files or pictures
    Export(export::Arguments),
    /// Rank the champions on record, with your own results among them
    Leaderboard(champions::leaderboard::Arguments),
    /// Make recorded runs again, and compare every bit
    Verify(champions::verify::Arguments),
    #[command(hide = true)]
    RecordChampions(champions::record::Arguments),
    /// Minimise or maximise your own formula or program, under constraints
    Solve(Box<solve::Arguments>),
    /// Fit a model to a table, with no starting values
    Fit(fit::Arguments),
    /// Print a script that completes these commands in your shell
    #[command(after_help = "Examples:
  evoscope completions bash > ~/.local/share/bash-completion/completions/evoscope
  evoscope completions fish > ~/.config/fish/completions/evoscope.fish")]
    Completions { shell: Shell },
}

/// Reads the process's arguments and does what they say.
pub fn main() -> ExitCode {
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(refusal) if refusal.use_stderr() => refusal.exit(),
        Err(help) => return status(help.print().map_err(Failure::from)),
    };
    let out = &mut io::BufWriter::new(io::stdout().lock());
    let done = match command {
        Command::List(arguments) => list::main(&arguments, out),
        Command::Eval(arguments) => eval::main(&arguments, out),
        Command::Run(arguments) => run::main(&arguments, out),
        Command::Experiment(arguments) => experiment::main(&arguments),
        Command::Reproduce(arguments) => experiment::reproduce(&arguments),
        Command::Report(arguments) => report::main(&arguments, out),
        Command::Export(arguments) => export::main(&arguments),
        Command::Leaderboard(arguments) => champions::leaderboard::main(&arguments, out),
        Command::Verify(arguments) => champions::verify::main(&arguments, out),
        Command::RecordChampions(arguments) => champions::record::main(&arguments),
        Command::Solve(arguments) => solve::main(&arguments, out),
        Command::Fit(arguments) => fit::main(&arguments, out),
        Command::Completions { shell } => completions::main(shell, Arguments::command(), out),
    };
    let flushed = out.flush().map_err(Failure::from);
    status(done.and(flushed))
}

fn status(done: Result<(), Failure>) -> ExitCode {
    done.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn print_json(out: &mut impl Write, value: &impl Serialize) -> Result<(), Failure> {
    serde_json::to_writer(&mut *out, value).map_err(io::Error::from)?;
    Ok(writeln!(out)?)
}
