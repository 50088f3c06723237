//! What the names of result files say: `LSHADE_5_30.txt` is L-SHADE on function 5 in 30 dimensions.

use std::collections::{BTreeMap, BTreeSet};

use super::{Numbering, Upload};
use crate::error::{Error, Result, excerpt};
use crate::suites::{LATER_DIM, SUITES, Suite, Withdrawn};

/// As long as a file's name can be.
const LONGEST_LABEL: usize = 255;

pub struct ParsedName<'a> {
    pub label: &'a str,
    pub number: usize,
    /// The same in the numbering of the organisers' code.
    pub in_code: usize,
    /// Whether it is named as the competitions from 2024 on ask.
    is_later: bool,
    pub dim: usize,
    /// Whether an F or a D in the name says which number is which.
    is_marked: bool,
    pub upload: &'a Upload,
}

impl<'a> ParsedName<'a> {
    pub fn read(upload: &'a Upload) -> Option<Self> {
        let is_extension = |(_, end): &(&str, &str)| end.chars().all(|c| c.is_ascii_alphabetic());
        let stem = upload
            .name
            .rsplit_once('.')
            .filter(is_extension)
            .map_or(&*upload.name, |(stem, _)| stem);
        let later = stem.rsplit_once("_CEC26_SOP_");
        let later = later.or_else(|| stem.strip_suffix("_Min_EV")?.rsplit_once('_'));
        let dim = later.map(|_| format!("D{LATER_DIM}"));
        let mut parts = match later.zip(dim.as_deref()) {
            Some(((label, function), dim)) => vec![dim, function, label],
            None => stem.rsplitn(3, '_').collect(),
        }
        .into_iter();
        let [(last, last_mark), (first, first_mark)] =
            [marked(parts.next()?)?, marked(parts.next()?)?];
        let (number, dim) = match (first_mark, last_mark) {
            (Some('f') | None, Some('d') | None) => (first, last),
            (Some('d') | None, Some('f') | None) => (last, first),
            _ => return None,
        };
        // A name that begins with a dot is the system's own, such as the "._" twins from macOS.
        let label = stem[..parts.next()?.len()].trim();
        let is_label = (1..=LONGEST_LABEL).contains(&label.chars().count())
            && !label.starts_with('.')
            && !label.contains(char::is_control);
        is_label.then_some(Self {
            label,
            number,
            in_code: number,
            is_later: later.is_some(),
            dim,
            is_marked: first_mark.or(last_mark).is_some(),
            upload,
        })
    }
}

/// The number in `5`, `F5`, `D30` or `30D`, and its letter.
fn marked(part: &str) -> Option<(usize, Option<char>)> {
    let digits = part.trim_matches(char::is_alphabetic);
    let mark = match part.replacen(digits, "", 1).to_lowercase().as_str() {
        "" => None,
        "f" | "func" => Some('f'),
        "d" | "dim" => Some('d'),
        _ => return None,
    };
    Some((digits.parse().ok()?, mark))
}

/// Refuses a name that states another suite than the experiment's, and not that too.
pub fn check_suite(named: &[ParsedName], suite: &Suite) -> Result<()> {
    let others = SUITES.iter().filter(|other| other.result_file().is_some());
    let (suites, suite) = (Vec::from_iter(others.map(|other| other.name)), suite.name);
    for file in named {
        let label = file.label.to_lowercase();
        if let Some(other) = suites
            .iter()
            .find(|other| label.contains(*other) && !label.contains(suite))
        {
            let name = excerpt(&file.upload.name);
            return Err(Error::refusal(message!(
                "{name} names {other}, and the experiment is on {suite}: rename it if that is its suite",
                name,
                other,
                suite
            )));
        }
    }
    Ok(())
}

/// Some people write the dimension first. An algorithm's files show it if one of them fits the
/// suite only that way round, and none only the usual way.
pub fn settle_order(
    named: &mut [ParsedName],
    suite: &'static Suite,
    notes: &mut Vec<String>,
) -> Result<()> {
    let dims: BTreeSet<usize> = suite.all().flat_map(|one| one.listing().dims).collect();
    let fits = |number, dim| suite.function(number).is_some() && dims.contains(&dim);
    // For each label, a file that fits only the usual order, and one that fits only the other.
    let mut proofs: BTreeMap<&str, [Option<&str>; 2]> = BTreeMap::new();
    for file in named.iter().filter(|file| !file.is_marked) {
        let (proof, [usual, turned]) = (
            proofs.entry(file.label).or_default(),
            [fits(file.number, file.dim), fits(file.dim, file.number)],
        );
        if usual != turned {
            proof[usize::from(turned)].get_or_insert(&file.upload.name);
        }
    }
    let Some(turned) = proofs.values().find_map(|proof| proof[1]).map(excerpt) else {
        return Ok(());
    };
    if let Some((label, _)) = proofs
        .iter()
        .find(|(_, [usual, turned])| usual.is_some() == turned.is_some())
    {
        return Err(Error::refusal(message!(
            "{turned} can only have its dimension before its function, and the names of {label}'s files do not all agree with that: mark each number, as in LSHADE_F5_D30.txt",
            turned,
            label = excerpt(label)
        )));
    }
    for file in named
        .iter_mut()
        .filter(|file| !file.is_marked && proofs[file.label][1].is_some())
    {
        std::mem::swap(&mut file.number, &mut file.dim);
    }
    notes.push(message!(
        "Files are read as ALGORITHM_D_FUNCTION, since {turned} can be nothing else.",
        turned
    ));
    Ok(())
}

/// Finds each file's function in the numbering of the organisers' code.
pub fn renumber(
    named: &mut [ParsedName],
    suite: &Suite,
    numbering: Option<Numbering>,
    notes: &mut Vec<String>,
) -> Result<()> {
    if let Some(file) = named
        .iter()
        .find(|file| file.is_later && suite.withdrawn().is_none())
    {
        return Err(Error::refusal(message!(
            "{name} is named as a file of CEC2024 to CEC2026, which were run on cec2017, and the experiment is on {suite}",
            name = excerpt(&file.upload.name),
            suite = suite.name
        )));
    }
    // The later competitions ask for the report's numbering, but some entries kept the code's.
    let has_last = |file: &&ParsedName| file.is_later && file.number == suite.size;
    let in_code: BTreeSet<&str> = named.iter().filter(has_last).map(|one| one.label).collect();
    let (mut later, mut others): (Vec<_>, Vec<_>) = named.iter_mut().partition(|one| one.is_later);
    let mut apply = |files: &mut [&mut ParsedName], numbering| {
        let skipped = skipped_number(
            &files.iter().map(|file| file.number).collect(),
            suite,
            numbering,
            notes,
        )?;
        for file in files {
            let is_after = skipped.is_some_and(|skipped| file.number >= skipped);
            file.in_code = file.number.saturating_add(is_after.into());
        }
        Ok(())
    };
    later.sort_by_key(|file| file.label);
    for files in later.chunk_by_mut(|a, b| a.label == b.label) {
        let is_report = !in_code.contains(files[0].label);
        apply(files, numbering.or(is_report.then_some(Numbering::Report)))?;
    }
    match others.is_empty() {
        true => Ok(()),
        false => apply(&mut others, numbering),
    }
}

/// The function that the files skip, if they follow a final report that drops one and renumbers the rest.
pub fn skipped_number(
    numbers: &BTreeSet<usize>,
    suite: &Suite,
    numbering: Option<Numbering>,
    notes: &mut Vec<String>,
) -> Result<Option<usize>> {
    let Some(&Withdrawn { number, next, .. }) = suite.withdrawn() else {
        return Ok(None);
    };
    let has = |number| numbers.contains(&number);
    let (title, last, fewer) = (suite.title, suite.size, suite.size - 1);
    match numbering {
        Some(Numbering::Report) if has(last) => Err(Error::refusal(message!(
            "there is a file for function {last}, which the final report's numbering lacks",
            last
        ))),
        Some(numbering) => Ok((numbering == Numbering::Report).then_some(number)),
        None if has(last) => Ok(None),
        None if has(number) && has(fewer) => Err(Error::ask(
            message!(
                "these {title} files have a function {number} and end at {fewer}, so they may follow either numbering",
                title,
                number,
                fewer
            ),
            "numbering",
            [
                (
                    "code",
                    message!("1 to {last}, as in the organisers' code", last),
                ),
                (
                    "report",
                    message!("1 to {fewer}, as in their final report", fewer),
                ),
            ],
        )),
        None => {
            notes.push(message!(
                "The files were taken to be numbered as in the organisers' code, with {next} \
                 as function {number}.",
                next,
                number = number + 1
            ));
            Ok(None)
        }
    }
}
