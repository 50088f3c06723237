//! `evoscope export`

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::output::Output;
use super::report::Sources;
use super::{Failure, progress};
use crate::lab::export::{self, ExportFormat, Replay, Source, TextFile};
use crate::lab::{Runner, Study, Task};
use crate::link;
use crate::text::{all_of, counted};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope export results --proposed eode --format paper --out paper
  evoscope export results --format ioh --out results-ioh")]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    #[arg(long, value_enum, ignore_case = true)]
    format: ExportFormat,
    /// The folder that the files are written to. Only unchanged files of an earlier export are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

/// A study, and the folder for its files: empty, or ending in `/`.
type StudyFolder<'a> = (&'a Study, String);

pub fn main(arguments: &Arguments) -> Result<(), Failure> {
    let studies = arguments.sources.read()?;
    if let Some(reason) = (arguments.format.writer().refusal)(&studies[0].plan) {
        return Err(Failure::BadInput(reason.into()));
    }
    let mut output = Output::open(&arguments.out)?;
    let parts = studies.iter().map(|study| {
        let name = study.plan.paper.as_deref().filter(|_| studies.len() > 1);
        (
            study,
            name.map_or(String::new(), |name| export::slug(name) + "/"),
        )
    });
    let (writer, mut parts) = (
        arguments.format.writer(),
        parts.collect::<Vec<StudyFolder>>(),
    );
    parts.retain(|(study, folder)| {
        let is_refused = writer.needs_evaluations && study.plan.budget.counts_generations();
        if is_refused && studies.len() > 1 {
            let out = arguments.out.join(folder);
            say!(
                "warning: {} is left out, since its budget is in generations",
                out.display()
            );
            return false;
        }
        if let Some(warning) = (writer.warning)(study) {
            say!("warning: {warning}");
        }
        true
    });
    let written = match &writer.source {
        Source::Replay(format) => replay(format, output, &parts)?,
        Source::Records {
            needs_replay,
            files,
        } => {
            let mut all = Vec::new();
            for (study, folder) in parts {
                if needs_replay(study) {
                    say!(
                        "note: this record keeps few curves, so its runs are replayed, which takes as long as making them did"
                    );
                }
                all.extend(within(&folder, files(study, &link::stored::origin(study))?));
            }
            output.write(&all)?;
            all.len()
        }
    };
    say!(
        "{} written to {}",
        counted(written, "file"),
        arguments.out.display()
    );
    Ok(())
}

fn within(folder: &str, mut files: Vec<TextFile>) -> Vec<TextFile> {
    for file in &mut files {
        file.path.insert_str(0, folder);
    }
    files
}

/// Returns how many files there were.
fn replay(format: &Replay, output: Output, parts: &[StudyFolder]) -> Result<usize, Failure> {
    let runners = parts
        .iter()
        .map(|(study, _)| Runner::new(study.plan.clone()));
    let runners: Vec<Runner> = runners.collect();
    let mut batches: Vec<(&Runner, &str, Vec<Task>)> = Vec::new();
    for ((study, folder), runner) in parts.iter().zip(&runners) {
        let imported = study.columns.iter().filter(|column| column.imported);
        let names = all_of(imported.map(|column| &column.name));
        if !names.is_empty() {
            say!(
                "warning: the imported runs of {names} are left out, since they cannot be replayed"
            );
        }
        let of_part = (format.batches)(study).into_iter();
        batches.extend(of_part.map(|tasks| (runner, folder.as_str(), tasks)));
    }
    let runs = batches.iter().map(|(.., tasks)| tasks.len() as u64).sum();
    // Those that may be refused go first, so that nobody waits for the others in vain.
    let (free, doubtful): (Vec<_>, Vec<_>) = batches.iter().partition(|(runner, folder, tasks)| {
        let mut paths = (format.paths)(&runner.plan, tasks).into_iter();
        paths.all(|path| output.is_free(&format!("{folder}{path}")))
    });
    let (output, bar) = (Mutex::new(output), progress::bar("replaying", runs, "runs"));
    let write = |(runner, folder, tasks): &(&Runner, &str, Vec<Task>)| {
        let files = within(folder, (format.files)(runner, tasks)?);
        bar.inc(tasks.len() as u64);
        let mut output = output.lock().unwrap_or_else(PoisonError::into_inner);
        output.write(&files).map(|()| files.len())
    };
    let write_all = |batches: Vec<_>| -> Result<usize, Failure> {
        batches.into_iter().par_bridge().map(write).sum()
    };
    let written = [doubtful, free].into_iter().map(write_all).sum();
    bar.finish_and_clear();
    written
}
