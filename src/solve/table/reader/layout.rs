//! Finds the table among a file's rows: where its numbers begin, and which row names them.

use super::grid::Grid;
use super::split::{self, is_comment};
use super::{MAX_CELLS, MAX_ROWS, refusal, too_large};
use crate::error::{Result, excerpt};
use crate::numeral::{is_number, is_summary};
use crate::solve::table::{Choices, Table};
use crate::text;

/// What is written in place of a number that is missing.
const GAPS: [&str; 17] = [
    "", "-", "--", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none", "inf", "-inf", "missing",
    "nd", "n.d.", "bdl",
];

const UNITS: [&str; 34] = [
    "s", "ms", "us", "µs", "ns", "sec", "min", "h", "hr", "d", "days", "m", "km", "cm", "mm", "µm",
    "um", "nm", "kg", "g", "mg", "K", "V", "mV", "A", "mA", "N", "Pa", "kPa", "Hz", "mol", "mM",
    "counts", "-",
];

pub struct Layout {
    /// One for each column; empty where it has none.
    pub headings: Vec<String>,
    /// Which columns mostly hold numbers.
    pub numeric: Vec<bool>,
    pub rows: Vec<usize>,
    /// With spaces, a missing cell shifts the rest; with commas, a decimal comma does.
    separator: String,
}

/// What most rows with numbers look like.
struct Shape<'a> {
    grid: &'a Grid,
    numeric: Vec<bool>,
    is_aligned: bool,
}

impl<'a> Shape<'a> {
    fn of(grid: &'a Grid, from: usize, is_aligned: bool) -> Result<Self> {
        let tried = (from..grid.len()).step_by(1 + (grid.len() - from) / 2000);
        let mut shapes: Vec<Vec<bool>> = tried
            .filter(|&row| !is_remark(grid, row))
            .map(|row| grid.cells(row).map(is_number).collect())
            .collect();
        let count = |shape: &Vec<bool>| shape.iter().filter(|&&is_number| is_number).count();
        let least = shapes.iter().map(count).max().unwrap_or(0).clamp(1, 2);
        shapes.retain(|shape| count(shape) >= least);
        shapes.sort_by_key(Vec::len);
        let width = shapes.get(shapes.len() / 2).map(Vec::len);
        let width =
            width.ok_or_else(|| refusal("no numbers were found: a table needs rows of numbers"))?;
        let is_numeric = |k| {
            2 * shapes
                .iter()
                .filter(|shape| shape.get(k) == Some(&true))
                .count()
                >= shapes.len()
        };
        let numeric = (0..width).map(is_numeric).collect();
        Ok(Self {
            grid,
            numeric,
            is_aligned,
        })
    }

    /// The row's cells in the columns of numbers.
    fn cells(&self, row: usize) -> impl Iterator<Item = &'a str> + Clone {
        let columns = (0..self.numeric.len()).filter(|&k| self.numeric[k]);
        columns.map(move |k| self.grid.cell(row, k))
    }

    fn is_full(&self, row: usize) -> bool {
        !is_remark(self.grid, row) && self.cells(row).all(is_number)
    }

    /// Whether a row above the first full one is data with gaps or slips, rather than names.
    fn is_flawed(&self, row: usize) -> bool {
        // A row of dashes says that the columns have no units.
        let is_blank = self.cells(row).all(is_gap) && !self.cells(row).all(|cell| cell == "-");
        let fits = !self.is_aligned || self.grid.width(row) <= self.numeric.len();
        fits && !is_remark(self.grid, row) && (self.cells(row).any(is_number) || is_blank)
    }

    fn headings(&self, row: usize) -> Vec<String> {
        let mut cells: Vec<&str> = self.grid.cells(row).collect();
        if self.is_aligned {
            return split::names(&cells, self.numeric.len());
        } else if is_comment(cells[0]) && cells[0].len() > 1 {
            cells[0] = cells[0].trim_start_matches(['#', '/', '!', ' ']);
        }
        cells.into_iter().map(String::from).collect()
    }

    /// Whether the row has a name for nearly every column of numbers, as a title has not.
    fn is_header(&self, row: usize) -> bool {
        let (headings, width) = (self.headings(row), self.numeric.len());
        let named = |&k: &usize| headings.get(k).is_some_and(|name| !name.is_empty());
        let wanted: Vec<usize> = (0..width).filter(|&k| self.numeric[k]).collect();
        let count = wanted.iter().copied().filter(named).count();
        let is_strict = self.is_aligned || is_remark(self.grid, row);
        count >= wanted.len().min(2)
            && (!is_strict
                || headings.len() == width
                || self.has_labels(row) && headings.len() + 1 == width)
            && !is_rule(self.grid, row)
    }

    /// Whether the rows below count up from 1 in their first cells. R writes no name above those.
    fn has_labels(&self, header: usize) -> bool {
        let counts = |k: usize| self.grid.cell(header + k, 0) == k.to_string();
        header + 3 < self.grid.len() && (1..self.grid.len() - header).all(counts)
    }

    fn is_units(&self, row: usize) -> bool {
        let is_unit = |cell: &String| {
            cell.is_empty()
                || UNITS.contains(&cell.as_str())
                || cell.starts_with(['(', '[', '°', '%'])
                || cell.len() <= 10
                    && cell
                        .split_once('/')
                        .is_some_and(|(_, per)| UNITS.contains(&per) || per.len() < 3)
        };
        self.headings(row).iter().all(is_unit)
    }

    /// Whether a row with no number in it is data all the same, as `n/a`, `<LOD` and `0.5s` are.
    fn has_failed_readings(&self, row: usize) -> bool {
        let is_missing =
            |cell: &str| !cell.is_empty() && is_gap(cell) || cell.starts_with(['<', '>']);
        self.cells(row).any(is_missing)
            || self
                .cells(row)
                .all(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// The row of names, and the row where the data begin.
    fn header(&self) -> (Option<usize>, usize) {
        let grid = self.grid;
        let full = (0..grid.len())
            .find(|&row| self.is_full(row))
            .unwrap_or(grid.len());
        let is_names = |&row: &usize| self.is_header(row) && !self.is_flawed(row);
        let above = |end: usize, remarks: bool| {
            (0..end)
                .rev()
                .filter(|&row| remarks == is_remark(grid, row))
                .find(is_names)
        };
        let flawed = (0..full).find(|&row| self.is_flawed(row) && self.cells(row).any(is_number));
        let is_worded = !self.cells(0).any(is_gap) && !is_number(grid.cell(0, 0));
        match above(full, false).or_else(|| above(full, true).filter(|&row| row + 1 == full)) {
            Some(row) if self.is_units(row) && row > 0 && is_names(&(row - 1)) => {
                (Some(row - 1), row + 1)
            }
            Some(row) if self.has_failed_readings(row) && row > 0 && is_names(&(row - 1)) => {
                (Some(row - 1), row)
            }
            Some(row) => (Some(row), row + 1),
            // Names such as "x, 2023, 2024".
            None if full == 1 && flawed.is_some() && is_worded => (Some(0), 1),
            None => (None, flawed.unwrap_or(full)),
        }
    }
}

fn is_gap(cell: &str) -> bool {
    GAPS.contains(&cell.to_lowercase().as_str())
}

fn is_remark(grid: &Grid, row: usize) -> bool {
    let first = grid.cell(row, 0);
    // A spreadsheet's errors, such as #DIV/0!, are bad cells and not comments.
    let is_error = first.starts_with('#')
        && (first.ends_with(['!', '?']) || first == "#N/A")
        && !first.contains(' ');
    let is_label = grid.has_hash_labels && is_hash_labelled(grid, row);
    is_comment(first) && !is_error && !is_label || is_rule(grid, row)
}

fn is_hash_labelled(grid: &Grid, row: usize) -> bool {
    let label = grid.cell(row, 0).strip_prefix('#');
    label.is_some_and(|label| label.starts_with(|c: char| c.is_ascii_digit()))
        && has_two_numbers(grid, row)
}

fn has_two_numbers(grid: &Grid, row: usize) -> bool {
    grid.cells(row)
        .filter(|cell| is_number(cell))
        .nth(1)
        .is_some()
}

/// Where rows begin with a number, one that begins with `#3` has been commented out instead.
pub fn has_hash_labels(grid: &Grid) -> bool {
    let mut rows = 0..grid.len();
    rows.clone().any(|row| is_hash_labelled(grid, row))
        && !rows.any(|row| is_number(grid.cell(row, 0)) && has_two_numbers(grid, row))
}

/// A line drawn under the names.
fn is_rule(grid: &Grid, row: usize) -> bool {
    grid.cells(row)
        .all(|cell| cell.chars().all(|c| "-=:+_ ".contains(c)))
        && grid.cells(row).any(|cell| cell.len() >= 3)
}

impl Layout {
    pub fn find(grid: &Grid, choices: &Choices, table: &mut Table) -> Result<Self> {
        let separator = table.choices.separator.clone();
        let chosen = match choices.header.trim() {
            "" => None,
            given => Some(text::whole("header", given, 0..=MAX_ROWS as u64)? as u32),
        };
        let after = (0..grid.len())
            .take_while(|&row| Some(grid.line(row)) <= chosen)
            .count();
        let shape = Shape::of(grid, after, separator == "spaces")?;
        let (header, first) = match chosen {
            None => shape.header(),
            Some(0) => (None, 0),
            Some(line) if after > 0 && grid.line(after - 1) == line => (Some(after - 1), after),
            Some(line) => {
                return Err(refusal(format!(
                    "row {line} is empty, so it cannot hold the names"
                )));
            }
        };
        table.choices.header = header.map_or(0, |row| grid.line(row)).to_string();

        let is_labelled = |row| {
            let label = opening(grid, row).unwrap_or_default();
            label.chars().all(char::is_alphabetic) && is_summary(label)
        };
        let is_total = |row| is_labelled(row) && !is_labelled(first);
        let is_footer = |&row: &usize| {
            is_remark(grid, row)
                || is_total(row)
                || shape.cells(row).all(str::is_empty)
                || (grid.width(row) == 1 || shape.is_aligned)
                    && !grid.cells(row).any(is_number)
                    && shape.numeric.len() > 1
        };
        let end = grid.len() - (first..grid.len()).rev().take_while(is_footer).count();
        let is_repeat = |row| header.is_some_and(|header| grid.cells(row).eq(grid.cells(header)));
        let is_data =
            |&row: &usize| (first..end).contains(&row) && !is_remark(grid, row) && !is_repeat(row);
        let (rows, others): (Vec<usize>, Vec<usize>) = (0..grid.len()).partition(is_data);
        let others: Vec<usize> = others
            .into_iter()
            .filter(|&row| Some(row) != header)
            .collect();
        table.notes.extend(note_on_others(grid, &others));

        let mut headings = header.map_or(Vec::new(), |row| shape.headings(row));
        let has_labels = ["spaces", "tab"].contains(&separator.as_str())
            && header.is_some_and(|row| shape.has_labels(row));
        let mut numeric = shape.numeric;
        if has_labels && headings.len() + 1 == numeric.len() {
            headings.insert(0, String::new());
        }
        if header.is_none()
            || separator != "comma"
            || !numeric.iter().skip(headings.len()).any(|&is| is)
        {
            headings.resize(headings.len().max(numeric.len()), String::new());
        }
        numeric.resize(headings.len(), false);
        if rows.is_empty() || headings.is_empty() {
            return Err(refusal("no rows of numbers were found below the names"));
        } else if rows.len() > MAX_ROWS {
            return Err(too_large(MAX_ROWS, "rows"));
        } else if rows.len() * headings.len() > MAX_CELLS {
            return Err(too_large(MAX_CELLS, "cells"));
        }
        Ok(Self {
            headings,
            numeric,
            rows,
            separator,
        })
    }

    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// Whether the row's cells may have slipped out of their columns.
    pub fn is_ragged(&self, grid: &Grid, row: usize) -> bool {
        let overflows = || grid.cells(row).skip(self.width()).any(is_number);
        let last_numeric = self.numeric.iter().rposition(|&is| is).map_or(0, |k| k + 1);
        match self.separator.as_str() {
            "spaces" if last_numeric < self.width() => grid.width(row) < last_numeric,
            "spaces" => grid.width(row) < last_numeric || overflows(),
            "comma" => grid.width(row) > self.width() && overflows(),
            _ => false,
        }
    }
}

/// A row's first cell that is not empty.
fn opening(grid: &Grid, row: usize) -> Option<&str> {
    grid.cells(row).find(|cell| !cell.is_empty())
}

/// Names the rows that are not data, and quotes how the first few begin.
fn note_on_others(grid: &Grid, rows: &[usize]) -> Option<String> {
    const QUOTED: usize = 3;
    let lines = list_rows(&rows.iter().map(|&row| grid.line(row)).collect::<Vec<_>>())?;
    let quote = |cell| format!("\"{}\"", excerpt(cell));
    let mut openings: Vec<String> = rows
        .iter()
        .filter_map(|&row| opening(grid, row))
        .take(QUOTED)
        .map(quote)
        .collect();
    openings.extend((rows.len() > QUOTED).then(|| "…".into()));
    Some(format!(
        "Read as titles, units, comments or totals: {lines} ({}).",
        openings.join(", ")
    ))
}

/// "row 3" or "rows 1–4, 9", with at most five stretches spelled out.
fn list_rows(lines: &[u32]) -> Option<String> {
    let stretch = |run: &[u32]| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    };
    let mut parts: Vec<String> = lines
        .chunk_by(|a, b| a + 1 == *b)
        .take(6)
        .map(stretch)
        .collect();
    if let Some(sixth) = parts.get_mut(5) {
        *sixth = format!("… ({} in all)", lines.len());
    }
    let noun = if lines.len() == 1 { "row" } else { "rows" };
    (!lines.is_empty()).then(|| format!("{noun} {}", parts.join(", ")))
}
