//! The cells of a file as text, before it is known which of them are the table.

use super::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS, too_large};
use crate::error::Result;

/// Rows that may stand around the table, beyond its own limit.
const SPARE_ROWS: usize = 1000;

/// It holds no empty rows, and no row ends with an empty cell.
#[derive(Default)]
pub struct Grid {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// Each row's number in the file, and its first cell.
    rows: Vec<(u32, u32)>,
    /// Whether a row such as `#3,1.5,2` is data with a label, and no comment.
    pub has_hash_labels: bool,
}

impl Grid {
    pub fn push<'a>(&mut self, line: u32, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        let first = self.ends.len();
        let mut filled = first;
        for cell in cells {
            let cell = cell.trim_matches(|c: char| {
                c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
            });
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
            filled = if cell.is_empty() {
                filled
            } else {
                self.ends.len()
            };
            if filled - first > MAX_COLUMNS {
                return Err(too_large(MAX_COLUMNS, "columns"));
            } else if self.ends.len() > MAX_CELLS || self.text.len() > 3 * super::MAX_BYTES {
                return Err(too_large(MAX_CELLS, "cells"));
            }
        }
        self.ends.truncate(filled);
        if filled > first {
            self.rows.push((line, first as u32));
        }
        if self.rows.len() > MAX_ROWS + SPARE_ROWS {
            return Err(too_large(MAX_ROWS, "rows"));
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].0
    }

    pub fn width(&self, row: usize) -> usize {
        let end = self
            .rows
            .get(row + 1)
            .map_or(self.ends.len(), |next| next.1 as usize);
        end - self.rows[row].1 as usize
    }

    /// Empty beyond the row's end.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let place = self.rows[row].1 as usize + column;
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[place] as usize]
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }
}
