//! A table as it was read, for people to check.

use serde::Serialize;

use super::{Choices, Column, Dataset, TableFile};
use crate::error::excerpt;
use crate::text::number;

const LABELS: [&str; 12] = [
    "id",
    "subject",
    "patient",
    "animal",
    "sample",
    "group",
    "replicate",
    "rep",
    "run",
    "trial",
    "plate",
    "batch",
];
const SHOWN_ROWS: usize = 50;
const SHOWN_COLUMNS: usize = 40;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Preview<'a> {
    columns: Vec<PreviewColumn<'a>>,
    /// The first rows: each one's number in the file, then each cell and whether it is a number.
    head: Vec<(u32, Vec<(String, bool)>)>,
    rows: usize,
    choices: &'a Choices,
    sheets: &'a [String],
    /// The ways to read the file, in the order of their numbers.
    tables: Vec<String>,
    notes: &'a [String],
    /// The likeliest predictor and response: x and y, or else the first two columns of numbers that vary.
    pair: Option<[&'a str; 2]>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PreviewColumn<'a> {
    name: &'a str,
    heading: &'a str,
    unit: &'a str,
    numeric: bool,
    /// Whether it could name groups: in the first rows, its values come twice each on average.
    repeats: bool,
}

impl Dataset {
    fn repeats(&self, column: usize) -> bool {
        let rows = 0..self.lines.len().min(20_000 / self.columns.len().isqrt());
        let cell = |row: usize| match self.columns[column].values[row] {
            value if value.is_nan() => (0, self.text(row, column)),
            value => (value.to_bits(), ""),
        };
        let distinct: std::collections::BTreeSet<_> = rows.clone().map(cell).collect();
        (2..=rows.len() / 2).contains(&distinct.len())
    }

    pub fn preview<'a>(&'a self, file: &'a TableFile) -> Preview<'a> {
        let headings = self
            .columns
            .iter()
            .enumerate()
            .map(|(k, column)| PreviewColumn {
                name: &column.name,
                heading: &column.heading,
                unit: &column.unit,
                numeric: column.is_numeric(),
                repeats: self.repeats(k),
            });
        let columns: Vec<PreviewColumn> = headings.collect();
        let cells = |row: usize| {
            let cell = |k: usize| match self.columns[k].values[row] {
                value if value.is_nan() => (excerpt(self.text(row, k)), false),
                value => (self.date(row, k).unwrap_or_else(|| number(value)), true),
            };
            (
                self.lines[row],
                (0..self.columns.len().min(SHOWN_COLUMNS))
                    .map(cell)
                    .collect(),
            )
        };
        let names: Vec<&str> = columns.iter().map(|column| column.name).collect();
        let varies = |column: &&Column| {
            let mut values = column.values.iter().filter(|value| !value.is_nan());
            let first = values.next();
            column.is_numeric() && values.any(|value| Some(value) != first)
        };
        let mut varied = Vec::from_iter(self.columns.iter().filter(varies));
        // Numbers of subjects or replicates often come first, and are nothing to draw.
        let is_measured = |column: &&Column| !LABELS.contains(&&*column.name.to_lowercase());
        if varied.iter().copied().filter(is_measured).count() > 1 {
            varied.retain(is_measured);
        }
        let mut varied = varied.iter().map(|column| column.name.as_str());
        let pair = match (self.find_alike("x"), self.find_alike("y")) {
            (Some(x), Some(y)) => Some((names[x], names[y])),
            _ => varied.next().zip(varied.next()),
        };
        Preview {
            pair: pair.map(Into::into),
            head: (0..self.lines.len().min(SHOWN_ROWS)).map(cells).collect(),
            columns,
            rows: self.lines.len(),
            choices: &self.choices,
            sheets: &file.sheets,
            tables: file.descriptions(),
            notes: &self.notes,
        }
    }
}
