//! Cuts text into cells, at the separator that leaves no numbers stuck together.

use super::aligned::{Columns, with_times_joined};
use super::cell::{is_commented, is_value};
use super::choices::chosen;
use super::grid::{Grid, GridCell, GridRow, Origin};
use crate::error::{Error, Result, excerpt};
use crate::text::all_of;

/// Where several give the same numbers, the first is taken.
const SEPARATORS: [(&str, u8); 5] = [
    (key!("tab"), b'\t'),
    (key!("semicolon"), b';'),
    (key!("bar"), b'|'),
    (key!("comma"), b','),
    (key!("spaces"), b' '),
];

/// The separators are tried on this many lines, spread through the file, and on this much of each.
const TRIED_LINES: usize = 300;
const TRIED_CHARACTERS: usize = 500;

/// The grid, and the name of its separator.
pub fn read(text: &str, given: &str) -> Result<(Grid, &'static str)> {
    let typed = SEPARATORS
        .into_iter()
        .find(|&(_, byte)| given.as_bytes() == [byte]);
    let (name, separator) = match typed {
        Some(found) => found,
        None => match chosen(
            "separator",
            given,
            &SEPARATORS.map(|entry| (entry.0, entry)),
        )? {
            Some(found) => found,
            None => fitting_separator(text)?,
        },
    };
    Ok((split(text, separator)?, name))
}

fn fitting_separator(text: &str) -> Result<(&'static str, u8)> {
    let is_tried = |line: &&str| {
        line.contains(char::is_numeric) && (!is_commented(line) || line.contains(['\t', ';', ',']))
    };
    let lines = || text.lines().filter(is_tried);
    let head = |line: &str| line.chars().take(TRIED_CHARACTERS).collect::<String>();
    let tried = lines().step_by(1 + lines().count() / TRIED_LINES).map(head);
    // Half of a quoted cell would swallow the other lines.
    let tried: Vec<String> = tried
        .map(|line| {
            if line.matches('"').count() % 2 == 0 {
                line
            } else {
                line.replace('"', "")
            }
        })
        .collect();

    let mut readings = Vec::new();
    for entry in SEPARATORS {
        let Ok(grid) = split(&tried.join("\n"), entry.1) else {
            continue;
        };
        let cuts = |row| {
            grid.span(row) > 1
                && grid.cells(row).any(|cell| {
                    cell.kind.is_value()
                        || cell.is_like_a_reading()
                            && entry.1 != b' '
                            && !hides_numbers(cell, false)
                })
        };
        if (0..grid.len()).any(cuts) {
            let is_stuck = |&row: &usize| {
                grid.cells(row)
                    .any(|cell| hides_numbers(cell, grid.span(row) == 1))
            };
            readings.push(((0..grid.len()).filter(is_stuck).count(), entry, grid));
        }
    }
    // A line of the preamble may have numbers stuck together under every separator.
    let fewest = readings.iter().map(|reading| reading.0).min();
    readings.retain(|reading| Some(reading.0) == fewest);
    // Spaces also stand within cells, so they separate only where nothing else does.
    let fitting = &readings[..readings
        .iter()
        .filter(|reading| reading.1.1 != b' ')
        .count()
        .max(1)
        .min(readings.len())];
    let [(_, first, grid), others @ ..] = fitting else {
        return Ok(SEPARATORS[0]);
    };
    let numbers = |grid: &Grid, row: usize| -> Vec<String> {
        let values =
            (row < grid.len()).then(|| grid.cells(row).filter(|cell| cell.kind.is_value()));
        values
            .into_iter()
            .flatten()
            .map(|cell| cell.text.into())
            .collect()
    };
    let differs = |&row: &usize| {
        others
            .iter()
            .any(|other| numbers(&other.2, row) != numbers(grid, row))
    };
    let Some(row) = (0..grid.len()).rev().find(differs) else {
        return Ok(*first);
    };
    let cause = message!(
        "the line \"{line}\" can be cut into cells in more than one way",
        line = excerpt(&tried[grid.row(row).line as usize - 1])
    );
    let answer = |(_, (name, _), grid): &(usize, (&str, u8), Grid)| {
        let found = numbers(grid, row);
        let meaning = if found.is_empty() {
            message!("no number")
        } else {
            all_of(found.iter().take(5))
        };
        (
            name.to_string(),
            message!(
                "By {name}, which gives {meaning}",
                name = translate!(name),
                meaning
            ),
        )
    };
    Err(Error::ask(cause, "separator", fitting.iter().map(answer)))
}

/// Whether another separator would find numbers in a cell. Only a comma can stand within a number,
/// and it does not where that number is the whole line.
fn hides_numbers(cell: GridCell, is_whole_line: bool) -> bool {
    let GridCell { text, kind, .. } = cell;
    let pieces = |separator: char| {
        text.split(separator)
            .filter(move |_| text.contains(separator))
    };
    let has_pair = || {
        pieces(',')
            .zip(pieces(',').skip(1))
            .any(|(a, b)| is_value(a) && (b.is_empty() || is_value(b)))
    };
    if kind.is_value() {
        return is_whole_line && has_pair();
    }
    ['\t', ';', '|']
        .into_iter()
        .any(|separator| pieces(separator).any(is_value))
        || has_pair()
        || is_whole_line && pieces(',').any(is_value)
        || text.contains(' ') && text.split_whitespace().all(is_value)
        || is_whole_line
            && text
                .split_whitespace()
                .filter(|word| is_value(word))
                .nth(1)
                .is_some()
}

fn split(text: &str, separator: u8) -> Result<Grid> {
    let is_aligned = separator == b' ';
    let joined = if is_aligned {
        with_times_joined(text)
    } else {
        text.into()
    };
    let columns = is_aligned.then(|| Columns::find(&joined)).flatten();
    let spaced = is_aligned.then(|| joined.replace('\t', "  "));
    let text = spaced.as_deref().unwrap_or(text);
    let mut grid = Grid::new(
        if is_aligned {
            Origin::Aligned
        } else {
            Origin::Separated(separator)
        },
        "",
    );
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let (mut start, mut line, mut follows_blank) = (0, 1, false);
    while reader
        .read_record(&mut record)
        .map_err(|error| Error::refusal(error.to_string()))?
    {
        let end = reader.position().byte() as usize;
        let source = text[start..end].trim_start_matches('\n');
        let blanks = end - start - source.len();
        let mut row = GridRow {
            line: line + blanks as u32,
            span: record.len() as u32,
            follows_blank: follows_blank || blanks > 0,
            is_hidden: false,
        };
        let breaks = source.matches('\n').count();
        (start, line) = (end, row.line + breaks as u32);
        if source.trim_end().contains('\n')
            && record.iter().any(|field| swallows_rows(field, separator))
        {
            return Err(Error::refusal(message!(
                "row {line} opens a quote that is not closed, which would hide the rows after it",
                line = row.line
            )));
        }
        let cut = columns.as_ref().and_then(|columns| columns.cut(source));
        let is_filled = if let Some(cells) = &cut {
            row.span = cells.len() as u32;
            grid.push(
                row,
                cells
                    .iter()
                    .enumerate()
                    .map(|(k, text)| GridCell::of(k, text)),
            )?
        } else if is_aligned {
            let words = words(&record);
            row.span = words.len() as u32;
            grid.push(row, words)?
        } else {
            grid.push(
                row,
                record
                    .iter()
                    .enumerate()
                    .map(|(k, text)| GridCell::of(k, text)),
            )?
        };
        follows_blank = !is_filled;
    }
    Ok(grid)
}

/// Whether a quoted cell goes on into a line that looks like a row of numbers.
fn swallows_rows(field: &str, separator: u8) -> bool {
    let is_row = |line: &str| {
        line.split(char::from(separator))
            .filter(|text| is_value(text))
            .nth(1)
            .is_some()
    };
    field.lines().skip(1).any(is_row)
}

/// The fields between spaces, of which several in a row count as one.
fn words(record: &csv::StringRecord) -> Vec<GridCell<'_>> {
    let (mut words, mut is_set_apart) = (Vec::new(), false);
    for field in record {
        let cell = GridCell {
            is_set_apart,
            ..GridCell::of(words.len(), field)
        };
        is_set_apart = cell.text.is_empty();
        words.extend((!is_set_apart).then_some(cell));
    }
    words
}
