//! `evoscope solve`, and what it shares with `evoscope fit`.

use std::io::{self, Write};

use super::program::{self, ProgramFlags};
use super::progress::follow;
use super::{Failure, print_json};
use crate::engine::VariableKind;
use crate::error::{Error, excerpt};
use crate::link::solve::{self, SolveRequest};
use crate::link::values::MethodFields;
use crate::run::fresh_seed;
use crate::solve::{SolveReport, Solver, example};
use crate::statement::{Declaration, Named, Range, Statement};
use crate::text::number;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope solve '(x-1)^2 + n*y' --var x=-5..5 --var y=0..1 --int n=1..9 --subject-to 'x+y<=1'
  evoscope solve 'sum(i=1..n, x[i]^2 - 10cos(2pi x[i]))' --var 'x[1..10]=-5..5'
  evoscope solve --example pressure-vessel
  evoscope solve --command 'python sim.py {width} {ribs}' --var width=0..10 --int ribs=1..12 --evals 200 --jobs 4 --out beam

Ctrl-C stops the search and prints its best.")]
pub struct Arguments {
    /// What to minimise. Name values on the way with `;`, as in 'r = sqrt(x^2+y^2); sin(r)/r'
    #[arg(required_unless_present_any = ["example", "link", "command"], allow_hyphen_values = true)]
    formula: Option<String>,
    /// A real variable, x=-5..5, or a list of them, x[1..10]=-5..5. Equal bounds pin it
    #[arg(long, value_name = "NAME=LOW..HIGH")]
    var: Vec<String>,
    /// An integer variable: n=1..9
    #[arg(long, value_name = "NAME=LOW..HIGH")]
    int: Vec<String>,
    /// A variable that is searched on a log scale: k=1e-9..1e3
    #[arg(long, value_name = "NAME=LOW..HIGH")]
    log: Vec<String>,
    /// A constraint, written with <=, >= or =
    #[arg(long, value_name = "CONSTRAINT", allow_hyphen_values = true)]
    subject_to: Vec<String>,
    /// Look for the highest value
    #[arg(long, alias = "maximise")]
    maximize: bool,
    /// pressure-vessel, welded-beam, tension-spring or gear-train
    #[arg(long, conflicts_with_all = ["formula", "link"])]
    example: Option<String>,
    /// A Solve link to rerun
    #[arg(long, conflicts_with = "formula")]
    link: Option<String>,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    program: ProgramFlags,
}

#[derive(clap::Args)]
pub struct SearchFlags {
    /// A name from `evoscope list`, with any settings [default: auto]
    #[arg(long)]
    algorithm: Option<String>,
    /// The most evaluations to use [default: auto stops by itself; for a program, 100 for each variable and 100 more]
    #[arg(long, allow_hyphen_values = true)]
    evals: Option<String>,
    /// Any whole number below 2^64 [default: one is drawn and printed]
    #[arg(long, allow_hyphen_values = true)]
    seed: Option<String>,
    /// Print one JSON value
    #[arg(long)]
    pub json: bool,
}

impl SearchFlags {
    /// The flags, with `linked` filling in for those that were not given.
    fn or(&self, linked: MethodFields) -> MethodFields {
        MethodFields {
            algorithm: self.algorithm.clone().unwrap_or(linked.algorithm),
            evals: self.evals.clone().unwrap_or(linked.evals),
            seed: self.seed.clone().unwrap_or(linked.seed),
        }
    }

    /// The same, with a new seed if neither has one.
    pub fn options(&self, linked: MethodFields) -> Result<MethodFields, Failure> {
        let mut options = self.or(linked);
        if self.seed.is_none() && options.seed.is_empty() {
            options.seed = fresh_seed()?.to_string();
        }
        Ok(options)
    }
}

/// The link's request, which must be `fitting` or not; or an empty one if there is no link.
pub fn read_link(fitting: bool, link: Option<&str>) -> Result<SolveRequest, Failure> {
    let Some(link) = link else {
        return Ok(SolveRequest::default());
    };
    for warning in solve::read(link).warnings {
        say!("warning: {warning}");
    }
    Ok(solve::read_for(fitting, link)?)
}

/// Writes rows with their columns aligned.
pub fn print_rows<const N: usize>(out: &mut impl Write, rows: &[[String; N]]) -> io::Result<()> {
    let width = |k: usize| {
        rows.iter()
            .map(|row| row[k].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: [usize; N] = std::array::from_fn(width);
    for row in rows {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:width$}  "));
        writeln!(out, "{}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}

pub fn main(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let mut request = read_link(false, arguments.link.as_deref())?;
    if let Some(name) = &arguments.example {
        request.statement = example(name)?.statement();
    }
    add_flags(&mut request.statement, arguments);
    if arguments.program.command.is_some() {
        return solve_program(arguments, &request.statement, out);
    }
    let options = arguments.search.options(request.options)?;
    let mut solver = Solver::new(&request.statement, &options.read().map_err(Error::from)?)
        .map_err(Error::from)?;
    follow(
        &mut solver,
        Solver::advance,
        Solver::progress,
        Solver::activity,
    )?;
    let report = solver.report().map_err(Error::from)?;
    warn_if_infeasible(report.feasible);
    if arguments.search.json {
        return print_json(out, &report);
    }
    Ok(print_report(
        &report,
        |&value| number(value),
        "had no value",
        out,
    )?)
}

fn solve_program(
    arguments: &Arguments,
    statement: &Statement,
    out: &mut impl Write,
) -> Result<(), Failure> {
    // No seed is drawn here, since the journal may have one.
    let method = arguments.search.or(MethodFields::default());
    let (report, journal) = program::solve(&arguments.program, statement, &method)?;
    warn_if_infeasible(report.solution.feasible);
    if arguments.search.json {
        return print_json(out, &report);
    }
    print_report(&report.solution, ToString::to_string, "failed", out)?;
    Ok(writeln!(
        out,
        "\nThe journal, {}, opens in the page's Solve.",
        journal.display()
    )?)
}

fn warn_if_infeasible(is_feasible: bool) {
    if !is_feasible {
        say!("warning: no feasible point was found; this is only the one that comes closest");
    }
}

fn add_flags(statement: &mut Statement, arguments: &Arguments) {
    if let Some(formula) = &arguments.formula {
        statement.formula.clone_from(formula);
    }
    statement.maximize |= arguments.maximize;
    statement
        .constraints
        .extend_from_slice(&arguments.subject_to);
    for (kind, texts) in [
        (VariableKind::Real, &arguments.var),
        (VariableKind::Integer, &arguments.int),
        (VariableKind::Log, &arguments.log),
    ] {
        let declare = |text: &String| Declaration {
            kind,
            range: Range::read(text),
        };
        statement.variables.extend(texts.iter().map(declare));
    }
}

/// `show` writes a variable's value, and `lacking` says what the undefined evaluations did.
fn print_report<V>(
    report: &SolveReport<V>,
    show: fn(&V) -> String,
    lacking: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    let row = |name: &str, value: String| [name.to_owned(), value];
    let rows = |values: &Named<f64>| -> Vec<_> {
        values
            .0
            .iter()
            .map(|(name, value)| row(name, number(*value)))
            .collect()
    };
    let undefined = match report.undefined {
        0 => String::new(),
        count => format!(", of which {count} {lacking}"),
    };
    print_rows(
        out,
        &[
            row(
                if report.feasible { "best" } else { "closest" },
                number(report.best),
            ),
            row(
                "feasible",
                if report.feasible { "yes" } else { "no" }.into(),
            ),
            row("stop", report.reason.clone()),
            row("evaluations", format!("{}{undefined}", report.evaluations)),
            row("algorithm", report.algorithm.clone()),
            row("seed", report.seed.clone()),
        ],
    )?;
    writeln!(out)?;
    let variables = report
        .variables
        .0
        .iter()
        .map(|(name, value)| row(name, show(value)));
    print_rows(
        out,
        &[variables.collect(), rows(&report.intermediates)].concat(),
    )?;
    let slacks = report.constraints.iter().map(|one| {
        let state = match one {
            _ if !one.satisfied => format!("VIOLATED by {}", number(one.violation)),
            _ if one.violation > 0.0 => {
                format!("holds to within {}", number(one.violation))
            }
            _ if one.active => format!("active, slack {}", number(one.slack)),
            _ => format!("slack {}", number(one.slack)),
        };
        [excerpt(&one.constraint), state]
    });
    if !report.constraints.is_empty() {
        writeln!(out)?;
        print_rows(out, &slacks.collect::<Vec<_>>())?;
    }
    if !report.alternatives.is_empty() {
        writeln!(out, "\nequally good")?;
    }
    for alternative in &report.alternatives {
        let values: Vec<String> = rows(alternative)
            .iter()
            .map(|pair| pair.join("="))
            .collect();
        writeln!(out, "{}", values.join("  "))?;
    }
    Ok(())
}
