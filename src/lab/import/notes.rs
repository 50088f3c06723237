//! What an import left out or assumed, in words.

use std::collections::BTreeMap;

use super::{ImportedFile, Upload};
use crate::error::excerpt;
use crate::lab::Study;
use crate::text::counted;

/// What was said of each file, with the same said only once.
pub(super) fn notes_on(cells: &[ImportedFile], study: &Study) -> Vec<String> {
    const MOST: usize = 20;
    let mut said: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for ImportedFile { file, case, found } in cells {
        // Only a hint, since a poor run's error can be as large.
        let bias = study.plan.cases[*case].minimum().value;
        let is_biased = found
            .runs
            .iter()
            .flat_map(|run| &run.errors)
            .all(|&error| error >= bias)
            && (study.columns.is_empty()
                || study.cell(0, *case).any(|(_, record)| record.error < bias));
        let hint = is_biased.then(|| {
            message!(
                "No value is below the function's bias of {bias}. If they include it, subtract it.",
                bias
            )
        });
        let layout = match &found.runs[..] {
            [run, ..] if run.errors.len() == 1 => Some(message!(
                "Read as {errors}.",
                errors = counted(found.runs.len(), noun!("final error"))
            )),
            [_] => Some(message!("Read as one run's checkpoints.")),
            _ => None,
        };
        for note in found.notes.iter().cloned().chain(hint).chain(layout) {
            said.entry(note).or_default().push(&file.upload.name);
        }
    }
    let more = said.len().checked_sub(MOST + 1).map(|more| {
        message!(
            "And {notes}.",
            notes = counted(more + 1, noun!("more such note"))
        )
    });
    let note = |(note, files): (String, Vec<&str>)| match files.len() - 1 {
        0 => format!("{}: {note}", excerpt(files[0])),
        others => message!(
            "{file} and {others}: {note}",
            file = excerpt(files[0]),
            others = counted(others, noun!("other file")),
            note
        ),
    };
    said.into_iter().take(MOST).map(note).chain(more).collect()
}

pub fn note_left_out<'a>(
    notes: &mut Vec<String>,
    uploads: impl Iterator<Item = &'a Upload>,
    reason: &str,
) {
    let names: Vec<String> = uploads.map(|upload| excerpt(&upload.name)).collect();
    if let Some(first) = names.first() {
        let more = if names.len() > 1 { ", …" } else { "" };
        notes.push(message!(
            "Left out: {files} {reason} ({first}{more}).",
            files = counted(names.len(), noun!("file")),
            reason,
            first,
            more
        ));
    }
}
