//! A table of numbers. Reading one from a file needs the `tables` feature, whose libraries are large.

#[cfg(feature = "web")]
mod preview;
#[cfg(feature = "tables")]
mod reader;

use serde::{Deserialize, Serialize};

#[cfg(feature = "tables")]
pub use reader::{MAX_BYTES, read};

use crate::error::excerpt;
use crate::text::counted;

/// How to read a file, as typed. What is left empty is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choices {
    pub sheet: String,
    pub encoding: String,
    pub separator: String,
    pub decimal: String,
    /// The number of the row with the names, or 0 for none.
    pub header: String,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Vec<Column>,
    /// Each row's number in the file, from 1.
    pub lines: Vec<u32>,
    /// How the file was read.
    pub choices: Choices,
    pub sheets: Vec<String>,
    /// What was left out or assumed.
    pub notes: Vec<String>,
    /// The first of the rows whose cells cannot be matched to columns, with how many they have.
    pub ragged: Vec<(usize, usize)>,
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    /// As formulas name it.
    pub name: String,
    /// As the file does, with any unit.
    pub heading: String,
    /// NaN where a cell holds no number.
    pub values: Vec<f64>,
    /// The first few of those cells that are not empty: their place among the rows, and their text.
    pub texts: Vec<(usize, String)>,
    /// Why its numbers cannot be used until the decimal mark is chosen.
    pub doubt: Option<String>,
}

impl Column {
    pub fn is_numeric(&self) -> bool {
        2 * self.values.iter().filter(|value| !value.is_nan()).count() >= self.values.len()
    }

    pub fn text(&self, row: usize) -> Option<&str> {
        let found = self.texts.iter().find(|cell| cell.0 == row);
        found.map(|cell| cell.1.as_str())
    }
}

/// How many cells that are no numbers a column remembers.
const KEPT_TEXTS: usize = 100;

impl Table {
    /// The column with this name. Any column also answers to its place, as `col2`.
    pub fn find(&self, name: &str) -> Option<usize> {
        let by_place = || {
            name.strip_prefix("col")?
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
        };
        let by_name = self.columns.iter().position(|column| column.name == name);
        by_name.or_else(|| by_place().filter(|&place| place < self.columns.len()))
    }

    /// The one column of numbers whose name differs from this only in letter case.
    pub fn find_alike(&self, name: &str) -> Option<usize> {
        let name = name.to_lowercase();
        let is_alike = |column: &Column| column.name.to_lowercase() == name && column.is_numeric();
        let mut alike = (0..self.columns.len()).filter(|&k| is_alike(&self.columns[k]));
        alike.next().filter(|_| alike.next().is_none())
    }

    pub fn name_of_heading(&self, heading: &str) -> Option<&str> {
        let column = self
            .columns
            .iter()
            .find(|column| column.heading == heading.trim());
        column.map(|column| column.name.as_str())
    }

    /// Why a cell has no number.
    pub fn explain_cell(&self, row: usize, column: usize) -> String {
        let (line, column) = (self.lines[row], &self.columns[column]);
        if let Some((_, cells)) = self.ragged.iter().find(|ragged| ragged.0 == row) {
            let width = self.columns.len();
            return format!(
                "row {line} has {}, but the table has {width} columns",
                counted(*cells, "cell")
            );
        }
        let why = match column.text(row) {
            Some(text) => format!("\"{}\" is not a number", excerpt(text)),
            None if column.texts.len() < KEPT_TEXTS => "the cell is empty".into(),
            None => "the cell holds no number".into(),
        };
        format!("row {line}, column {}: {why}", excerpt(&column.name))
    }
}
