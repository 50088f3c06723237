//! A table as it was read, for people to check and to pass on.

use serde::Serialize;

use super::{Choices, Table};
use crate::solve::fit::{Template, templates};
use crate::text::number;

const SHOWN_ROWS: usize = 50;
const SHOWN_COLUMNS: usize = 40;

#[derive(Serialize)]
pub struct Preview<'a> {
    columns: Vec<Heading<'a>>,
    /// The first rows: each one's number in the file, then each cell and whether it is a number.
    head: Vec<(u32, Vec<(String, bool)>)>,
    rows: usize,
    choices: &'a Choices,
    sheets: &'a [String],
    notes: &'a [String],
    /// Common models of the second column of numbers against the first, or of y against x.
    templates: Vec<Template>,
}

#[derive(Serialize)]
struct Heading<'a> {
    name: &'a str,
    heading: &'a str,
    numeric: bool,
}

impl Table {
    pub fn preview(&self) -> Preview<'_> {
        let headings = self.columns.iter().map(|column| Heading {
            name: &column.name,
            heading: &column.heading,
            numeric: column.is_numeric(),
        });
        let columns: Vec<Heading> = headings.collect();
        let cells =
            |row: usize| {
                let cells = self.columns.iter().take(SHOWN_COLUMNS).map(|column| {
                    match column.values[row] {
                        value if value.is_nan() => {
                            (column.text(row).unwrap_or_default().into(), false)
                        }
                        value => (number(value), true),
                    }
                });
                (self.lines[row], cells.collect())
            };
        let names: Vec<&str> = columns.iter().map(|column| column.name).collect();
        let mut numeric = columns
            .iter()
            .filter(|column| column.numeric)
            .map(|column| column.name);
        let pair = match (self.find_alike("x"), self.find_alike("y")) {
            (Some(x), Some(y)) => Some((names[x], names[y])),
            _ => numeric.next().zip(numeric.next()),
        };
        Preview {
            templates: pair.map_or(Vec::new(), |(x, y)| templates(y, x, &names)),
            head: (0..self.lines.len().min(SHOWN_ROWS)).map(cells).collect(),
            columns,
            rows: self.lines.len(),
            choices: &self.choices,
            sheets: &self.sheets,
            notes: &self.notes,
        }
    }

    /// Its columns of numbers as plain CSV. Names hold only letters, digits and _, so a spreadsheet
    /// takes none for a formula.
    pub fn to_csv(&self) -> String {
        let columns: Vec<_> = self
            .columns
            .iter()
            .filter(|column| column.is_numeric() && column.doubt.is_none())
            .collect();
        let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        let mut text = names.join(",");
        for row in 0..self.lines.len() {
            let cells: Vec<String> = columns
                .iter()
                .map(|column| number(column.values[row]))
                .collect();
            text.extend(["\n", &cells.join(",")]);
        }
        text
    }
}
