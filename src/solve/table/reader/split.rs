//! Cuts text into cells, at the separator under which most lines hold numbers.

use std::cmp::Reverse;

use super::columns::Columns;
use super::grid::Grid;
use super::refusal;
use crate::error::{Error, Result};
use crate::numeral::is_number;
use crate::solve::table::{Choices, Table};
use crate::text::one_of;

/// In the order in which they win a tie.
const SEPARATORS: [(&str, char); 5] = [
    ("tab", '\t'),
    ("semicolon", ';'),
    ("bar", '|'),
    ("comma", ','),
    ("spaces", ' '),
];

/// How many lines from each end of the file the separators are tried on.
const TRIED_LINES: usize = 200;

pub fn is_comment(text: &str) -> bool {
    ["#", "%", "//", "!"]
        .iter()
        .any(|mark| text.trim_start().starts_with(mark))
}

pub fn read(text: &str, choices: &Choices, table: &mut Table) -> Result<Grid> {
    let (name, separator) = match choices.separator.as_str() {
        "" => guess(text),
        given => {
            let is_given = |&(name, c): &(&str, char)| {
                name.eq_ignore_ascii_case(given) || given.chars().eq([c])
            };
            let refusal =
                || Error::invalid("separator", given, one_of(SEPARATORS.map(|entry| entry.0)));
            SEPARATORS.into_iter().find(is_given).ok_or_else(refusal)?
        }
    };
    table.choices.separator = name.into();
    split(text, &mut Cutter(separator, None))
}

fn guess(text: &str) -> (&'static str, char) {
    // A line that begins like #3 may be a row with a label.
    let is_numbered =
        |line: &str| line.starts_with('#') && line[1..].starts_with(|c: char| c.is_ascii_digit());
    let is_row = |line: &&str| (!is_comment(line) || is_numbered(line)) && !line.trim().is_empty();
    let lines = || text.lines().filter(is_row);
    let tried = lines()
        .take(TRIED_LINES)
        .chain(lines().rev().take(TRIED_LINES));
    let head = |line: &str| line.chars().take(super::MAX_COLUMNS).collect();
    let tried: Vec<String> = tried.map(head).collect();
    // Each line is tried alone, so that a stray quote in a title spoils no other.
    let score = |separator| {
        let cutter = &mut Cutter(separator, None);
        let (mut with_two, mut with_one, mut words) = (0, 0, 0);
        for grid in tried
            .iter()
            .filter_map(|line| split(line, cutter).ok())
            .filter(|grid| grid.len() == 1)
        {
            let numbers = grid.cells(0).filter(|cell| is_number(cell)).count();
            with_two += usize::from(numbers >= 2);
            with_one += usize::from(numbers >= 1 && grid.width(0) >= 2);
            words += if numbers > 0 {
                grid.width(0) - numbers
            } else {
                0
            };
        }
        (with_two, with_one, words)
    };
    let scores = SEPARATORS.map(|(_, separator)| score(separator));
    // Decimal commas also seem to separate, so a sturdier separator need only do nearly as well.
    let most = scores.iter().map(|score| score.0).max().unwrap_or(0);
    let place = match (0..scores.len()).find(|&k| most > 0 && 2 * scores[k].0 > most) {
        Some(3) if 2 * scores[4].0 > most && scores[4].2 < scores[3].2 => 4,
        Some(place) => place,
        None => (0..scores.len())
            .max_by_key(|&k| (scores[k].1, Reverse(k)))
            .unwrap_or(0),
    };
    SEPARATORS[place]
}

/// A separator, and the parser for lines with quotes, which is costly to build and seldom needed.
struct Cutter(char, Option<csv_core::Reader>);

fn split(text: &str, Cutter(separator, parser): &mut Cutter) -> Result<Grid> {
    let separator = *separator;
    let mut grid = Grid::default();
    let columns = (separator == ' ').then(|| Columns::find(text)).flatten();
    let mut lines = text.split_inclusive('\n').zip(1..);
    while let Some((line, number)) = lines.next() {
        if let Some(cells) = columns.as_ref().and_then(|columns| columns.cut(line)) {
            grid.push(number, cells.iter().map(String::as_str))?;
        } else if separator == ' ' {
            grid.push(number, words(line).into_iter())?;
        } else if !line.contains('"') || is_comment(line) {
            grid.push(
                number,
                line.split(separator)
                    .map(|cell| cell.trim().trim_matches('"')),
            )?;
        } else {
            let rest = lines.by_ref().map(|(line, _)| line);
            let build = || {
                csv_core::ReaderBuilder::new()
                    .delimiter(separator as u8)
                    .build()
            };
            let cells = quoted(parser.get_or_insert_with(build), line, rest, separator).ok_or_else(|| {
                refusal(format!("row {number} opens a quote that is not closed, which would hide the rows after it"))
            })?;
            grid.push(
                number,
                cells.iter().map(|cell| cell.trim().trim_matches('"')),
            )?;
        }
    }
    Ok(grid)
}

/// The cells of a record with quotes, which may go on into the `rest` of the lines. `None` if it
/// never ends, or swallows a line that looks like a row of numbers.
fn quoted<'a>(
    parser: &mut csv_core::Reader,
    line: &'a str,
    rest: impl Iterator<Item = &'a str>,
    separator: char,
) -> Option<Vec<String>> {
    use csv_core::ReadFieldResult::{Field, InputEmpty, OutputFull};
    parser.reset();
    let (mut cells, mut cell, mut buffer) = (Vec::new(), Vec::new(), [0; 256]);
    for (place, line) in [line].into_iter().chain(rest).chain(["\n"]).enumerate() {
        let before_quote = line.split('"').next().unwrap_or_default();
        if place > 0
            && before_quote
                .split(separator)
                .filter(|cell| is_number(cell.trim()))
                .nth(1)
                .is_some()
        {
            return None;
        }
        let mut input = line.as_bytes();
        while !input.is_empty() && cells.len() <= 100 * super::MAX_COLUMNS {
            let (result, read, written) = parser.read_field(input, &mut buffer);
            input = &input[read..];
            cell.extend(&buffer[..written]);
            match result {
                InputEmpty | OutputFull => {}
                Field { record_end: false } => cells.push(std::mem::take(&mut cell)),
                _ => {
                    cells.push(cell);
                    return Some(
                        cells
                            .iter()
                            .map(|cell| String::from_utf8_lossy(cell).into())
                            .collect(),
                    );
                }
            }
        }
    }
    None
}

/// Splits at white space outside quotes. In a line of names, wider gaps win if there are any, and a
/// unit in brackets stays with its name.
fn words(line: &str) -> Vec<&str> {
    let line = line.trim();
    let is_names = !line
        .split_whitespace()
        .take(super::MAX_COLUMNS)
        .any(is_number);
    let (mut words, mut start, mut closing) = (Vec::new(), None, None);
    for (place, c) in line.char_indices().chain([(line.len(), ' ')]) {
        let unit_follows = || {
            is_names
                && line[place..]
                    .get(1..2)
                    .is_some_and(|next| "([".contains(next))
        };
        match (c, closing) {
            _ if words.len() > super::MAX_COLUMNS => break,
            (' ' | '\t', _) if place == line.len() || closing.is_none() && !unit_follows() => {
                words.extend(
                    start
                        .take()
                        .map(|start| line[start..place].trim_matches('"')),
                );
                continue;
            }
            (' ', None) if start.is_none() => continue,
            _ if Some(c) == closing => closing = None,
            ('"', None) if start.is_none() => closing = Some('"'),
            ('(', None) if is_names => closing = Some(')'),
            ('[', None) if is_names => closing = Some(']'),
            _ => {}
        }
        start = start.or(Some(place));
    }
    if is_names && line.contains("  ") {
        // Kept whole, for the layout to cut once it knows how many columns there are.
        return vec![line];
    }
    words
}

/// The names in a line of aligned text, cut so that there are `width` of them if that can be done.
pub fn names(cells: &[&str], width: usize) -> Vec<String> {
    let line = cells.join(" ");
    let line = line.trim_start_matches(['#', '%', '/', '!', ' ']);
    let wide: Vec<&str> = line
        .split("  ")
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .collect();
    let squeezed = wide.join(" ");
    let narrow = words(&squeezed);
    let labelled = narrow
        .split_first()
        .filter(|(label, _)| label.ends_with(':'));
    let ways = [
        cells,
        &wide,
        &narrow,
        labelled.map_or(&[], |(_, rest)| rest),
    ];
    let is_fit =
        |way: &&[&str]| way.len() == width && !way[0].ends_with(':') && !is_comment(way[0]);
    let fitting = ways.into_iter().find(is_fit);
    fitting
        .unwrap_or(&narrow)
        .iter()
        .map(|name| name.trim_matches('"').into())
        .collect()
}
