//! Another algorithm's result files, CEC's, COCO's or plain tables, set beside an experiment.

mod coco;
mod listed;
mod matrix;
mod names;
mod notes;
mod rows;
mod runs;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::budget::Budget;
use super::check::MAX_IMPORTED_RUNS;
use super::log::{self, LogEntry};
use super::{Study, mat};
use crate::error::{Error, Result, excerpt};
use crate::suites::Suite;
use crate::table::{self, Archive, Choices, Wanted};
use crate::text::all_of;
use matrix::RunMatrix;
use names::ParsedName;
use notes::{note_left_out, notes_on};
use rows::RunTable;
use runs::{Expected, ImportedRuns};

pub struct Upload {
    /// Empty, or ending in `/`.
    folder: String,
    name: String,
    bytes: Vec<u8>,
}

impl Upload {
    /// `path` has `/` between its parts.
    pub fn new(path: &str, bytes: Vec<u8>) -> Self {
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
        Self {
            folder: folder.into(),
            name: name.into(),
            bytes,
        }
    }

    /// Whether it begins as a table of runs does, though its name may be like `runs_2026_10.csv`.
    fn names_its_runs(&self) -> bool {
        let start =
            String::from_utf8_lossy(&self.bytes[..self.bytes.len().min(200)]).to_lowercase();
        let first = start.lines().next().unwrap_or_default();
        first.contains("algorithm") && first.contains("problem")
    }
}

/// A suite's final report may drop a function of its code, and renumber the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Numbering {
    Code,
    Report,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Imported {
    /// The runs, as they are stored.
    pub lines: String,
    /// What was left out or assumed.
    pub notes: Vec<String>,
    /// Those that the runs are of, in order.
    pub algorithms: Vec<String>,
    pub dims: Vec<usize>,
}

impl Imported {
    fn new(lines: String, notes: Vec<String>) -> Self {
        let runs = log::entries(&lines).filter_map(|entry| match entry {
            LogEntry::Run(run) | LogEntry::Budgeted(run, _) => Some((run.algorithm, run.dim)),
            _ => None,
        });
        let (algorithms, dims): (BTreeSet<_>, BTreeSet<_>) = runs.unzip();
        Self {
            algorithms: algorithms.into_iter().map(String::from).collect(),
            dims: dims.into_iter().collect(),
            lines,
            notes,
        }
    }
}

/// One file's runs.
struct ImportedFile<'a> {
    file: &'a ParsedName<'a>,
    case: usize,
    found: ImportedRuns,
}

/// Takes all the files or none: one that cannot be read stops the import, with its reason.
pub fn read(
    study: &Study,
    uploads: Vec<Upload>,
    numbering: Option<Numbering>,
    choices: &Choices,
) -> Result<Imported> {
    let uploads = unpack(uploads)?;
    if uploads.iter().any(coco::is_index) {
        return coco::read(study, &uploads);
    }
    let mut named: Vec<ParsedName> = uploads.iter().filter_map(ParsedName::read).collect();
    if named.iter().all(|file| file.upload.names_its_runs()) {
        let (tables, notes) = open_tables(&uploads, choices)?;
        let mut imported = listed::read(study, &tables, numbering)?;
        imported.notes.extend(notes);
        return Ok(imported);
    }
    let suite = suite_of(study)?;
    let mut notes = Vec::new();
    let strangers = uploads
        .iter()
        .filter(|upload| ParsedName::read(upload).is_none());
    note_left_out(
        &mut notes,
        strangers,
        translate!("not named like LSHADE_5_30.txt"),
    );
    names::check_suite(&named, suite)?;
    names::settle_order(&mut named, suite, &mut notes)?;
    names::renumber(&mut named, suite, numbering, &mut notes)?;

    let (mut cells, mut outside, mut seen) =
        (Vec::<ImportedFile>::new(), Vec::new(), BTreeMap::new());
    for file in &named {
        let function = suite.function(file.in_code);
        let Some(case) = function.and_then(|function| study.find_case(&function.name(), file.dim))
        else {
            outside.push(file.upload);
            continue;
        };
        let at_file = |error: Error| error.at(&excerpt(&file.upload.name));
        let found = read_file(study, file, case, choices).map_err(at_file)?;
        match cells.get(*seen.entry((file.label, case)).or_insert(cells.len())) {
            None => cells.push(ImportedFile { file, case, found }),
            // We export the same runs as text and for MATLAB.
            Some(twin)
                if twin.found.runs == found.runs
                    && mat::is_mat(&twin.file.upload.bytes) != mat::is_mat(&file.upload.bytes) => {}
            Some(_) => {
                return Err(at_file(Error::refusal(translate!(
                    "another file has the same algorithm, function and dimension"
                ))));
            }
        }
    }
    if cells.is_empty() {
        return Err(Error::refusal(message!(
            "no file is for a function of {suite} and a dimension that this experiment has: {file} is function {function} at D={dim}",
            suite = suite.name,
            file = excerpt(&named[0].upload.name),
            function = named[0].number,
            dim = named[0].dim
        )));
    }
    settle_single_series(&mut cells);
    note_left_out(
        &mut notes,
        outside.into_iter(),
        translate!("for functions or dimensions that the experiment lacks"),
    );
    notes.extend(notes_on(&cells, study));

    let mut lines = String::new();
    for ImportedFile {
        file, case, found, ..
    } in &cells
    {
        for (k, run) in found.runs.iter().enumerate() {
            let record = run.record(Expected::of(study, file, *case));
            lines += &study.import_line(file.label, *case, k, &record);
        }
    }
    Ok(Imported::new(lines, notes))
}

/// Those of the files that are tables of runs, and a note on the others.
fn open_tables(uploads: &[Upload], choices: &Choices) -> Result<(Vec<RunTable>, Vec<String>)> {
    let (mut tables, mut others, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for upload in uploads
        .iter()
        .filter(|upload| !upload.name.starts_with('.'))
    {
        match RunTable::open(upload, choices) {
            Ok(table) => tables.push(table),
            Err(error) if error.question().is_some() || upload.names_its_runs() => {
                return Err(error.at(&excerpt(&upload.name)));
            }
            Err(error) => others.push((upload, error)),
        }
    }
    if tables.is_empty() {
        let reason = others
            .first()
            .map(|(upload, error)| format!(" ({}: {error})", excerpt(&upload.name)));
        return Err(Error::refusal(message!(
            "no file is named ALGORITHM_FUNCTION_D.txt, as LSHADE_5_30.txt is, none is one of COCO's .info files (unpack a .tgz first), and none is a table of runs{reason}",
            reason = reason.unwrap_or_default()
        )));
    }
    let others = others.iter().map(|(upload, _)| *upload);
    note_left_out(&mut notes, others, translate!("with no table of runs"));
    Ok((tables, notes))
}

/// Puts a zip's files in its place.
fn unpack(uploads: Vec<Upload>) -> Result<Vec<Upload>> {
    let mut files = Vec::new();
    for upload in uploads {
        let in_file = |error: crate::Error| error.at(&excerpt(&upload.name));
        match Archive::open(&upload.bytes)
            .map_err(in_file)?
            .filter(|archive| !archive.is_workbook())
        {
            Some(archive) => files.extend(
                archive
                    .files()
                    .map_err(in_file)?
                    .into_iter()
                    // Some programs on Windows write their own separator into a zip.
                    .map(|(path, bytes)| (path.replace('\\', "/"), bytes))
                    .map(|(path, bytes)| Upload::new(&format!("{}/{path}", upload.name), bytes)),
            ),
            None => files.push(upload),
        }
    }
    Ok(files)
}

fn read_file(
    study: &Study,
    file: &ParsedName,
    case: usize,
    choices: &Choices,
) -> Result<ImportedRuns> {
    let budget = study.plan.budget;
    if !study.has_protocol_budget(case) {
        return Err(Error::refusal(message!(
            "CEC files come from {assumed}, and this experiment has {budget}",
            assumed = study.plan.protocol_of(case).map_or(Budget::Cec, Budget::of),
            budget
        )));
    }
    let about = Expected::of(study, file, case);
    let keeps = table::keeps("summaries", &choices.summaries)?;
    let bytes = &file.upload.bytes;
    let matrix = mat::is_mat(bytes)
        .then(|| mat::read(bytes, &choices.sheet))
        .transpose()?;
    let plain = Choices {
        separator: "tab".into(),
        header: "0".into(),
        summaries: choices.summaries.clone(),
        ..Choices::default()
    };
    let (bytes, choices) = matrix
        .as_ref()
        .map_or((&bytes[..], choices), |text| (text.as_bytes(), &plain));
    let table = |choices: &Choices| table::read(bytes, choices)?.table(&Wanted::default());
    let mut read = table(choices)?;
    // Two columns of whole numbers can be final errors with decimal commas.
    let is_halved = read.choices.separator == "comma"
        && choices.separator.is_empty()
        && (0..read.lines.len()).all(|row| {
            read.columns.len() <= 2
                && (0..read.columns.len())
                    .all(|k| !read.is_text(k) && !read.text(row, k).contains('.'))
        });
    let arrange = |table: &table::Dataset| runs::arrange(RunMatrix::of(table)?, about, keeps);
    let mut found = arrange(&read);
    if found.is_err()
        && is_halved
        && let Ok(whole) = table(&Choices {
            separator: "tab".into(),
            ..choices.clone()
        })
    {
        (found, read) = (arrange(&whole), whole);
    }
    let mut found = found?;
    if found.runs.len() > MAX_IMPORTED_RUNS {
        return Err(Error::refusal(message!(
            "it has {count} runs, and the limit is {max_imported_runs}",
            count = found.runs.len(),
            max_imported_runs = MAX_IMPORTED_RUNS
        )));
    }
    let words = (0..read.columns.len()).filter(|&k| read.is_text(k) && !read.text(0, k).is_empty());
    let words: Vec<String> = words
        .take(5)
        .map(|k| message!("column {number}", number = read.columns[k].place + 1))
        .collect();
    found.notes.extend(
        (!words.is_empty()).then(|| message!("Read as labels: {words}.", words = all_of(words))),
    );
    if let [column] = &read.columns[..]
        && !column.heading.is_empty()
    {
        found.notes.push(message!(
            "\"{heading}\" is read as a heading.",
            heading = column.heading
        ));
    }
    found.notes.append(&mut read.notes);
    Ok(found)
}

/// Fourteen numbers that never rise are one run, unless the algorithm's other files hold final errors alone.
fn settle_single_series(cells: &mut [ImportedFile]) {
    let has_finals = |cell: &&ImportedFile| cell.found.runs[0].errors.len() == 1;
    let labels: BTreeSet<&str> = cells
        .iter()
        .filter(has_finals)
        .map(|cell| cell.file.label)
        .collect();
    for cell in cells
        .iter_mut()
        .filter(|cell| labels.contains(cell.file.label))
    {
        if let Some(finals) = cell.found.as_finals.take() {
            cell.found.runs = finals;
        }
    }
}

/// The files do not name their suite, so the experiment must have only one.
fn suite_of(study: &Study) -> Result<&'static Suite> {
    let mut suites = study.plan.suites();
    suites.retain(|suite| suite.result_file().is_some());
    match suites[..] {
        [suite] => Ok(suite),
        [] => Err(Error::refusal(translate!(
            "CEC result files can only be set beside an experiment on CEC problems"
        ))),
        ref several => Err(Error::refusal(message!(
            "the files' names do not say which suite they are from, and the experiment has {several}: import into one with a single suite",
            several = all_of(several.iter().map(|suite| suite.name))
        ))),
    }
}
