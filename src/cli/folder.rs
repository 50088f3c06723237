//! Reading the experiments in a folder, and opening them to add runs.

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use super::failure::{Failure, bad, failed};
use super::journal::{Found, Journal};
use super::lock::Lock;
use crate::lab::{Plan, Study, log};
use crate::link::{lab, shell, stored};
use crate::text::counted;

/// The experiments in these folders or files. Shards of one experiment become one study, and
/// each part of a paper's protocol stays a study of its own.
pub fn read(sources: &[PathBuf]) -> Result<Vec<Study>, Failure> {
    let mut studies: Vec<Study> = Vec::new();
    for source in sources {
        let paths = stored_in(source)?;
        if paths.is_empty() {
            return Err(bad(
                source,
                format!(
                    "it holds no experiment, which is a file named *{}",
                    log::SUFFIX
                ),
            ));
        }
        for path in paths {
            let bytes = fs::read(&path).map_err(|error| bad(&path, error))?;
            let read = stored::read(&String::from_utf8_lossy(&bytes))
                .map_err(|error| bad(&path, error))?;
            let Some(study) = read else { continue };
            match studies
                .iter()
                .position(|earlier| earlier.plan.paper == study.plan.paper)
            {
                None => studies.push(study),
                Some(k) => {
                    let joined = studies.remove(k).join(study);
                    let refuse = |error| {
                        bad(
                            &path,
                            format!("it cannot be merged with those before it: {error}"),
                        )
                    };
                    studies.insert(k, joined.map_err(refuse)?);
                }
            }
        }
    }
    if studies.is_empty() {
        return Err(bad(
            &sources[0],
            "the experiment was stopped before it began",
        ));
    }
    Ok(studies)
}

/// A folder's files of runs, or else the file itself.
pub fn stored_in(source: &Path) -> Result<Vec<PathBuf>, Failure> {
    match source.is_dir() {
        true => stored_files(source),
        false => Ok(vec![source.into()]),
    }
}

fn stored_files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut paths = files_in(folder)?;
    paths.retain(|path| path.to_string_lossy().ends_with(log::SUFFIX));
    Ok(paths)
}

pub fn warn_of_damage(study: &Study) {
    if study.damaged > 0 {
        let lines = counted(study.damaged, "torn or damaged line");
        let example = study.first_fault.as_ref();
        let example = example.map_or(String::new(), |fault| format!(": {fault}"));
        say!("warning: {lines} could not be read{example}");
    }
}

pub fn check_out(folder: &Path) -> Result<(), Failure> {
    if folder.exists() && !folder.is_dir() {
        return Err(bad(folder, "it is a file: --out takes a folder"));
    }
    Ok(())
}

/// In the order of their names. Hidden ones are left out: macOS puts a `._` twin beside each file
/// on a share or in an archive.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let paths =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|error| failed(folder, error))?;
    let is_hidden = |name: &OsStr| name.as_encoded_bytes().starts_with(b".");
    paths.retain(|path| !path.is_dir() && !path.file_name().is_some_and(is_hidden));
    paths.sort();
    Ok(paths)
}

/// COCO's indexes and data within the folder, if it has an index.
pub fn coco_files(folder: &Path) -> Option<Vec<PathBuf>> {
    // Several algorithms, each with several batches, each with a folder for each function.
    const DEPTH: usize = 4;
    let (mut paths, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    for _ in 0..DEPTH {
        let entries = folders.iter().flat_map(fs::read_dir).flatten().flatten();
        let (inner, files) = entries
            .map(|one| one.path())
            .partition(|path| path.is_dir());
        folders = inner;
        paths.extend::<Vec<PathBuf>>(files);
    }
    let ends_in = |path: &PathBuf, end: &str| path.extension().is_some_and(|own| own == end);
    paths.retain(|path| ["info", "dat", "tdat"].iter().any(|end| ends_in(path, end)));
    paths.sort();
    paths
        .iter()
        .any(|path| ends_in(path, "info"))
        .then_some(paths)
}

/// Opens one journal for each named plan, with the runs that it already holds. `friends` names
/// every file that may share the folder. Nothing is written unless all of them can be opened.
pub fn open(
    folder: &Path,
    plans: &[(&str, Plan)],
    friends: &[&str],
) -> Result<Vec<(Journal, Study)>, Failure> {
    let path_of = |name: &str| folder.join(format!("{name}{}", log::SUFFIX));
    check_out(folder)?;
    fs::create_dir_all(folder).map_err(|error| failed(folder, error))?;
    let is_stranger = |path: &PathBuf| !friends.iter().any(|name| path_of(name) == *path);
    if let Some(stranger) = stored_files(folder)?.into_iter().find(is_stranger) {
        let reason = "it comes from another command or protocol";
        return Err(conflict(&stranger, reason));
    }
    let mut inspected = Vec::new();
    for (name, plan) in plans {
        let lock = Lock::take(&path_of(name))?;
        let found = Found::at(path_of(name), &log::FORMAT)?;
        inspected.push((stored_study(&found, plan)?, plan, found, lock));
    }
    let begin = |(stored, plan, found, lock)| {
        let (study, lines) = resume(stored, plan)?;
        let plan = study.plan.clone();
        let is_ours = move |found: &Found| stored_study(found, &plan).is_ok();
        Ok((Journal::open(found, lock, &lines, is_ours)?, study))
    };
    inspected.into_iter().map(begin).collect()
}

/// Refuses whatever the plan's runs cannot be added to.
fn stored_study(Found { path, text, .. }: &Found, plan: &Plan) -> Result<Option<Study>, Failure> {
    let refuse = |error| {
        bad(
            path,
            format!("{error}. Move it away, or choose another --out"),
        )
    };
    let study = stored::read(text).map_err(refuse)?;
    if let Some(Study { plan: earlier, .. }) = &study {
        let plan = &plan.continuing(earlier);
        earlier.join(plan).map_err(|error| conflict(path, error))?;
        if !plan.covers(earlier) && !earlier.covers(plan) {
            let flags = shell::flags(&lab::flags(earlier));
            let reason = format!("to add to it, name all that it has too:{flags}");
            return Err(conflict(path, reason));
        }
    }
    Ok(study)
}

/// The study to go on with, and its plan's line if the plan is new or has grown.
fn resume(stored: Option<Study>, plan: &Plan) -> Result<(Study, String), Failure> {
    let Some(stored) = stored else {
        return Ok((Study::new(plan.clone()), stored::plan_line(plan)));
    };
    warn_of_damage(&stored);
    let plan = plan.continuing(&stored.plan);
    let has_grown = stored.plan.join(&plan)? != stored.plan;
    let study = stored.within(plan)?;
    let line = has_grown.then(|| stored::plan_line(&study.plan));
    Ok((study, line.unwrap_or_default()))
}

fn conflict(path: &Path, reason: impl Display) -> Failure {
    bad(
        path,
        format!("it holds another experiment, so choose another --out ({reason})"),
    )
}
