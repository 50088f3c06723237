//! The folders that COCO's logger writes: `.info` files, and the `.dat` files that they list.

use std::collections::{BTreeMap, BTreeSet};

use super::{Imported, Upload};
use crate::error::{Error, Result, excerpt};
use crate::lab::Study;
use crate::lab::check::check;
use crate::lab::log::StoredRun;
use crate::lab::record::{CEC_ZERO, Record, checkpoints};
use crate::lab::trace::{Step, Trace, error_at};
use crate::suites::BBOB;
use crate::suites::protocol::Checkpoints;
use crate::text::counted;

pub fn is_index(upload: &Upload) -> bool {
    upload.name.ends_with(".info") && !upload.name.starts_with('.')
}

/// One data file, as an index lists it.
struct Entry<'a> {
    header: &'a str,
    path: &'a str,
    /// How long each of its runs was.
    evaluations: Vec<u64>,
}

impl<'a> Entry<'a> {
    /// Of `key = 3` or `key = 'a, b'`.
    fn value(&self, key: &str) -> Option<&'a str> {
        let mut places = self.header.match_indices(key);
        let after = |(at, _)| self.header[at + key.len()..].trim_start().strip_prefix('=');
        let rest = places.find_map(after)?.trim_start();
        match rest.strip_prefix('\'') {
            Some(quoted) => quoted.split('\'').next(),
            None => rest.split(',').next().map(str::trim),
        }
    }

    fn required<T: std::str::FromStr>(&self, key: &str) -> Result<T> {
        let value = self.value(key).and_then(|value| value.parse().ok());
        value.ok_or_else(|| Error::refusal(message!("a header has no {key} that can be read", key)))
    }
}

fn entries(text: &str) -> Result<Vec<Entry<'_>>> {
    let (mut header, mut entries) = ("", Vec::<Entry>::new());
    for line in content(text).filter(|line| !line.starts_with('%')) {
        if line.contains("funcId") {
            header = line;
            continue;
        }
        for part in line.split(',').map(str::trim).filter(|one| !one.is_empty()) {
            let evaluations = || part.split_once(':')?.1.split_once('|')?.0.parse().ok();
            match (entries.last_mut(), evaluations()) {
                _ if part.ends_with(".dat") => entries.push(Entry {
                    header,
                    path: part,
                    evaluations: Vec::new(),
                }),
                (Some(entry), Some(evaluations)) => entry.evaluations.push(evaluations),
                _ => {
                    return Err(Error::refusal(message!(
                        "\"{part}\" is neither a .dat file nor a run such as 1:2000|1e-9",
                        part = excerpt(part)
                    )));
                }
            }
        }
    }
    Ok(entries)
}

fn content(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

fn text_of(upload: &Upload) -> String {
    encoding_rs::UTF_8.decode(&upload.bytes).0.into()
}

/// Each run's rows. The third number is the error in every version of the format.
fn blocks(upload: &Upload) -> Result<Vec<Vec<Step>>> {
    let mut blocks: Vec<Vec<Step>> = Vec::new();
    for line in content(&text_of(upload)) {
        let step = || {
            let mut numbers = line.split_whitespace();
            let evaluation = numbers.next()?.parse().ok()?;
            let error = numbers.nth(1)?.parse::<f64>().ok();
            Some((evaluation, error.filter(|error| !error.is_nan())?.max(0.0)))
        };
        match (blocks.last_mut(), step()) {
            _ if line.starts_with('%') => blocks.push(Vec::new()),
            (Some(block), Some(step)) => block.push(step),
            _ => {
                let message = message!(
                    "\"{line}\" is no row of a run, which has its evaluations first and its error third",
                    line = excerpt(line)
                );
                return Err(Error::refusal(message).at(&excerpt(&upload.name)));
            }
        }
    }
    Ok(blocks)
}

/// Files that were chosen one by one have no folders, and go by their names.
fn find<'a>(uploads: &'a [Upload], index: &Upload, path: &str) -> Option<&'a Upload> {
    let wanted = Upload::new(&format!("{}{path}", index.folder), Vec::new());
    let named = || uploads.iter().filter(|upload| upload.name == wanted.name);
    let in_place = named().find(|upload| upload.folder == wanted.folder);
    let is_loose = |upload: &&Upload| upload.folder == index.folder && named().count() == 1;
    in_place.or_else(|| named().find(is_loose))
}

/// The improvements of each of the entry's runs, from its `.dat` file and any `.tdat` file.
fn runs(uploads: &[Upload], index: &Upload, entry: &Entry) -> Result<Vec<Vec<Step>>> {
    let path = excerpt(entry.path);
    let lacking = || {
        Error::refusal(message!(
            "it lists {path}, which is not among the files",
            path
        ))
    };
    let mut runs = blocks(find(uploads, index, entry.path).ok_or_else(lacking)?)?;
    if runs.len() != entry.evaluations.len() {
        return Err(Error::refusal(message!(
            "it lists {listed} in {path}, which holds {count}",
            listed = counted(entry.evaluations.len(), noun!("run")),
            path,
            count = runs.len()
        )));
    }
    let timed = format!("{}tdat", entry.path.trim_end_matches("dat"));
    let timed = find(uploads, index, &timed).map(blocks).transpose()?;
    if let Some(timed) = timed.filter(|timed| timed.len() == runs.len()) {
        (runs.iter_mut().zip(timed)).for_each(|(steps, more)| steps.extend(more));
    }
    for steps in &mut runs {
        steps.sort_by_key(|step| step.0);
        steps.dedup_by(|later, earlier| later.1 >= earlier.1);
    }
    Ok(runs)
}

pub fn read(study: &Study, uploads: &[Upload]) -> Result<Imported> {
    let budget = study.plan.budget;
    if budget.counts_generations() {
        return Err(Error::refusal(translate!(
            "COCO's files count evaluations, and this experiment's budget is in generations"
        )));
    }
    let (mut lines, mut outside) = (String::new(), BTreeSet::new());
    let (mut counts, mut cut, mut short) = (BTreeMap::<_, usize>::new(), 0, 0);
    let mut seen = BTreeSet::new();
    let mut take = |index: &Upload| -> Result<()> {
        for entry in entries(&text_of(index))? {
            if let Some(suite) = entry.value("suite").filter(|&suite| suite != BBOB.name) {
                let suite = excerpt(suite);
                return Err(Error::refusal(message!(
                    "its suite is {suite}, not bbob",
                    suite
                )));
            }
            let (function, dim) = (entry.required("funcId")?, entry.required("DIM")?);
            let label: String = entry.required("algId")?;
            let in_plan =
                |function: crate::suites::Benchmark| study.find_case(&function.name(), dim);
            let Some(place) = BBOB.function(function).and_then(in_plan) else {
                outside.insert((function, dim));
                continue;
            };
            // A folder that is given twice must not double its runs.
            let runs = runs(uploads, index, &entry)?;
            let (case, most) = (&study.plan.cases[place], budget.amount(dim));
            if !seen.insert((label.clone(), place, format!("{runs:?}"))) {
                continue;
            }
            for (mut steps, &listed) in runs.into_iter().zip(&entry.evaluations) {
                let evaluations = steps.last().map_or(listed, |step| step.0.max(listed));
                steps.retain(|step| step.0 <= most);
                let error = error_at(&steps, most);
                cut += usize::from(evaluations > most);
                short += usize::from(evaluations < most && error > CEC_ZERO);
                let count = counts.entry((label.clone(), place)).or_default();
                let curve = checkpoints(budget, dim).map(|moment| error_at(&steps, moment));
                let stored = StoredRun {
                    algorithm: &label,
                    imported: true,
                    problem: &case.key,
                    dim,
                    run: *count,
                    record: Record {
                        curve: curve.into(),
                        trace: Trace::of(&steps, Checkpoints::Targets, &[]),
                        ..Record::imported(&[error], evaluations.min(most))
                    },
                };
                check(&stored, case, budget).map_err(Error::refusal)?;
                lines += &study.import_line(&label, place, *count, &stored.record);
                *count += 1;
            }
        }
        Ok(())
    };
    for index in uploads.iter().filter(|upload| is_index(upload)) {
        take(index).map_err(|error| error.at(&excerpt(&index.name)))?;
    }
    if lines.is_empty() {
        return Err(Error::refusal(translate!(
            "these COCO files have no run on a BBOB function and a dimension that this experiment has"
        )));
    }
    let runs = |count| counted(count, noun!("run"));
    let notes = [
        (!outside.is_empty()).then(|| {
            message!("Left out: the runs on functions or dimensions that the experiment lacks.")
        }),
        (cut > 0).then(|| message!("Cut at the experiment's budget: {runs}.", runs = runs(cut))),
        (short > 0).then(|| {
            message!(
                "Ended unsolved before the experiment's budget, and so with final errors from fewer evaluations: {runs}.",
                runs = runs(short)
            )
        }),
    ];
    let notes = notes.into_iter().flatten().collect();
    Ok(Imported::new(lines, notes))
}
