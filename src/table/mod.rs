//! The one reader of users' files. `docs/files.md` describes it for users.
//!
//! Reading needs the `tables` feature, whose libraries are large. The table that it gives does not.

mod choices;
mod grid;
#[cfg(all(any(test, feature = "web"), feature = "tables"))]
mod preview;
#[cfg(feature = "tables")]
mod reader;

use std::rc::Rc;

pub use choices::{Choices, keep_or_omit, keeps};
#[cfg(all(any(test, feature = "web"), feature = "tables"))]
pub use preview::Preview;
#[cfg(feature = "tables")]
pub use reader::{Archive, ReadRequest, TableFile, read, summaries};

use crate::error::{Error, excerpt};
use crate::text::counted;
use grid::{CellType, Grid};

pub const MAX_BYTES: usize = 100_000_000;
const MAX_ROWS: usize = 1_000_000;
/// As many as a spreadsheet has.
const MAX_COLUMNS: usize = 16_384;
const MAX_CELLS: usize = 10_000_000;

fn too_large(limit: usize, what: &str) -> Error {
    Error::refusal(message!(
        "the file is too large: the limit is {limit} {what}",
        limit,
        what
    ))
}

/// The names in a model, which tell a file's tables apart.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wanted {
    /// Those that must be columns.
    pub columns: Vec<String>,
    /// Those that may be columns or parameters.
    pub others: Vec<String>,
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty() && self.others.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Dataset {
    pub columns: Vec<Column>,
    /// Each row's number in the file, from 1. In a sideways table, its column's.
    pub lines: Vec<u32>,
    /// How the file was read.
    pub choices: Choices,
    /// What was left out.
    pub notes: Vec<String>,
    /// Why none of it can be used yet.
    pub doubt: Option<Error>,
    grid: Rc<Grid>,
    /// Each row's place in the grid.
    rows: Vec<u32>,
    /// The rows whose cells cannot be matched to columns, by their places in the grid.
    ragged: Vec<u32>,
    /// How many cells a row should have.
    width: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    /// As formulas name it.
    pub name: String,
    /// As the file does.
    pub heading: String,
    /// From the rows below the names, or "days" for dates and times.
    pub unit: String,
    /// NaN where a cell holds no number.
    pub values: Vec<f64>,
    /// Why its numbers cannot be used yet.
    pub doubt: Option<Error>,
    /// Its place in the file, from 0.
    pub place: usize,
}

impl Column {
    pub fn is_numeric(&self) -> bool {
        2 * self.values.iter().filter(|value| !value.is_nan()).count() >= self.values.len()
    }
}

/// The place, from 0, that a name such as `col2` stands for.
fn place_named(name: &str) -> Option<usize> {
    name.strip_prefix("col")?
        .parse::<usize>()
        .ok()?
        .checked_sub(1)
}

impl Dataset {
    /// The column with this name. Any column also answers to its place, as `col2`.
    pub fn find(&self, name: &str) -> Option<usize> {
        let by_place = || {
            let place = place_named(name)?;
            self.columns.iter().position(|column| column.place == place)
        };
        let by_name = self.columns.iter().position(|column| column.name == name);
        by_name.or_else(by_place)
    }

    /// The one column of numbers whose name differs from this only in letter case.
    pub fn find_alike(&self, name: &str) -> Option<usize> {
        let name = name.to_lowercase();
        let is_alike = |column: &Column| column.name.to_lowercase() == name && column.is_numeric();
        let mut alike = (0..self.columns.len()).filter(|&k| is_alike(&self.columns[k]));
        alike.next().filter(|_| alike.next().is_none())
    }

    pub fn name_of_heading(&self, heading: &str) -> Option<&str> {
        let mut columns = self.columns.iter();
        let column = columns.find(|column| column.heading == heading.trim());
        column.map(|column| column.name.as_str())
    }

    /// A cell as the file has it.
    pub fn text(&self, row: usize, column: usize) -> &str {
        self.grid
            .cell(self.rows[row] as usize, self.columns[column].place)
            .text
    }

    /// Whether a cell was left empty, in a row whose cells are all in their places.
    pub fn is_blank(&self, row: usize, column: usize) -> bool {
        self.columns[column].values[row].is_nan()
            && self.text(row, column).trim().is_empty()
            && self.ragged.binary_search(&self.rows[row]).is_err()
    }

    /// Whether a column holds words alone: no number, and nothing that stands for a missing one.
    pub fn is_text(&self, column: usize) -> bool {
        let kind = |&row: &u32| {
            self.grid
                .cell(row as usize, self.columns[column].place)
                .kind
        };
        self.rows
            .iter()
            .map(kind)
            .all(|kind| matches!(kind, CellType::Text | CellType::Empty))
    }

    /// The words with which a row begins, if it does.
    pub fn label(&self, row: usize) -> Option<&str> {
        let first = self
            .grid
            .cell(self.rows[row] as usize, self.columns[0].place);
        let mut cells = self.grid.cells(self.rows[row] as usize);
        let words = cells.next().filter(|cell| cell.kind == CellType::Text);
        words
            .map(|cell| cell.text)
            .or((first.kind == CellType::Empty).then_some(""))
    }

    /// "row 4", as the file counts.
    pub fn name_row(&self, row: usize) -> String {
        message!(
            "{noun} {numbers}",
            noun = self.grid.words()[0],
            numbers = self.lines[row]
        )
    }

    /// "row 4, column y".
    fn name_cell(&self, row: usize, column: &Column) -> String {
        message!(
            "{row}, {noun} {name}",
            row = self.name_row(row),
            noun = self.grid.words()[1],
            name = excerpt(&column.name)
        )
    }

    /// Why a cell has no number.
    pub fn explain_cell(&self, row: usize, column: usize) -> String {
        if self.ragged.binary_search(&self.rows[row]).is_ok() {
            return message!(
                "{row} has {cells}, but the table has {columns}",
                row = self.name_row(row),
                cells = counted(self.grid.span(self.rows[row] as usize), noun!("cell")),
                columns = counted(self.width, noun!("column"))
            );
        }
        let why = match self.text(row, column) {
            "" => message!("the cell is empty"),
            text => message!("\"{text}\" is not a number", text = excerpt(text)),
        };
        message!(
            "{place}: {why}",
            place = self.name_cell(row, &self.columns[column]),
            why
        )
    }
}
