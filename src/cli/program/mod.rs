//! `evoscope solve --command`: a program as the objective.

mod call;
mod calls;
mod guard;
mod reply;
mod report;
mod template;
mod variables;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::failure::{Failure, bad, failed};
use super::journal::{Found, Journal as JournalFile};
use super::lock::Lock;
use crate::api::{Journalled, Optimizer, Options};
use crate::error::Error;
use crate::journal::{FORMAT, Journal, Objective};
use crate::link::shell;
use crate::link::values::MethodFields;
use crate::run::fresh_seed;
use crate::statement::Statement;
use crate::text::{self, counted};
use calls::Calls;
pub use report::ProgramReport;

const FILE: &str = "solve.journal.txt";
const MAX_JOBS: u64 = 256;
/// For each variable, and once more.
const DEFAULT_EVALS: u64 = 100;

#[derive(clap::Args)]
#[command(next_help_heading = "A program as the objective")]
pub struct ProgramFlags {
    /// Run this for each evaluation, with no shell. {name} is a variable's value, and standard input
    /// holds them all as JSON. Its last line is the objective, then any constraints, met when at most 0
    #[arg(long, conflicts_with_all = ["formula", "example", "link", "subject_to"])]
    pub command: Option<String>,
    /// A variable that is one of several words: material=steel,oak
    #[arg(long, value_name = "NAME=A,B", requires = "command")]
    choice: Vec<String>,
    /// The point to try first: width=4,material=steel
    #[arg(long, value_name = "NAME=VALUE,…", requires = "command")]
    start: Option<String>,
    /// Calls at a time [default: 1]
    #[arg(
        long,
        value_name = "N",
        requires = "command",
        allow_hyphen_values = true
    )]
    jobs: Option<String>,
    /// End a call after this long, and count it as failed
    #[arg(
        long,
        value_name = "SECONDS",
        requires = "command",
        allow_hyphen_values = true
    )]
    timeout: Option<String>,
    /// The folder of the journal, from which the same command goes on [default: a new one]
    #[arg(long, value_name = "DIR", requires = "command")]
    out: Option<PathBuf>,
}

/// `statement` has the variables but the choices, and the direction. Returns the journal's path too.
pub fn solve(
    flags: &ProgramFlags,
    statement: &Statement,
    method: &MethodFields,
) -> Result<(ProgramReport, PathBuf), Failure> {
    let objective = Objective {
        command: template::words_of(flags.command.as_deref().unwrap_or_default())?,
        variables: variables::declared(&statement.variables, &flags.choice)?,
        maximize: statement.maximize,
        equalities: 0,
        arguments: String::new(),
    };
    template::check(&objective)?;
    let jobs = text::whole("--jobs", flags.jobs.as_deref().unwrap_or("1"), 1..=MAX_JOBS)? as usize;
    let timeout = flags.timeout.as_deref().map(read_timeout).transpose()?;
    let request = method.read().map_err(Error::from)?;
    let mut options = Options::default()
        .algorithm(&method.algorithm)
        .workers(jobs);
    if let Some(text) = &flags.start {
        options = options.start(&variables::start(&objective.variables, text)?);
    }
    // Nothing is written for a request that is refused.
    Optimizer::over(&objective.search_variables(), &options)?;

    let path = folder(flags.out.as_deref())?.join(FILE);
    let lock = Lock::take(&path)?;
    let found = Found::at(path.clone(), &FORMAT)?;
    let journal = Journal::read(&found.text).map_err(|error| bad(&path, error))?;
    let last = journal.searches.last().map(|last| &last.0);
    let seed = request
        .seed
        .or(last.and_then(|last| last.seed.parse().ok()));
    let seed = seed.map_or_else(fresh_seed, Ok)?;
    let budget = request.evals.or(last.map(|last| last.evals));
    let budget = budget.unwrap_or(DEFAULT_EVALS * (objective.variables.len() as u64 + 1));
    let options = options.seed(seed).evals(budget);
    let mut search = Journalled::open(journal, objective.clone(), &options)
        .map_err(|error| bad(&path, error))?;
    announce(search.journal(), &path, flags.out.is_none());

    let ours = objective.clone();
    let is_ours = move |found: &Found| {
        let journal = Journal::read(&found.text);
        journal.is_ok_and(|journal| journal.objective.is_none_or(|theirs| theirs == ours))
    };
    let mut file = JournalFile::open(found, lock, &search.take_lines(), is_ours)?;
    let done = Calls::new(&objective, jobs, timeout, &mut file)?.make(&mut search);
    file.close()?;
    done?;

    let report = ProgramReport::new(&search, &objective).expect("a call has succeeded");
    Ok((report, path))
}

fn read_timeout(given: &str) -> Result<Duration, Error> {
    let seconds = given
        .trim()
        .parse()
        .ok()
        .filter(|&seconds: &f64| seconds > 0.0);
    let timeout = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    timeout.ok_or_else(|| Error::invalid("--timeout", given, "a number of seconds above 0"))
}

/// Without `--out` the evaluations are still kept, but no earlier ones are taken up: the program may have changed.
fn folder(out: Option<&Path>) -> Result<PathBuf, Failure> {
    if let Some(folder) = out {
        super::folder::check_out(folder)?;
        fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
        return Ok(folder.into());
    }
    for folder in (1..).map(|k| PathBuf::from(format!("evoscope-journal-{k}"))) {
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => {}
            Err(error) => {
                return Err(failed(
                    &folder,
                    format!("{error}: give the journal a place with --out"),
                ));
            }
            Ok(()) => return Ok(folder),
        }
    }
    unreachable!("the names never end")
}

fn announce(journal: &Journal, path: &Path, is_unasked: bool) {
    let shown = path.display();
    if journal.damaged > 0 {
        say!(
            "warning: {shown} has {}, left out",
            counted(journal.damaged, "damaged line")
        );
    }
    if is_unasked {
        let folder = shell::word(&path.parent().unwrap_or(path).to_string_lossy());
        say!("The journal is {shown}. To go on from it later, add --out {folder}");
    } else if !journal.evaluations.is_empty() {
        say!(
            "Going on from the {} in {shown}",
            counted(journal.evaluations.len(), "evaluation")
        );
    }
}
