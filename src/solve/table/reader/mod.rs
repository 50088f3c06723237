//! Reads a table from a text file or a workbook, however it was saved.

mod columns;
mod decode;
mod grid;
mod layout;
mod names;
mod split;
#[cfg(test)]
mod tests;
mod workbook;

use super::{Choices, Column, KEPT_TEXTS, Table};
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::numeral::{self, Evidence, Mark};
use grid::Grid;
use layout::Layout;

pub const MAX_BYTES: usize = 100_000_000;
const MAX_UNPACKED_BYTES: u64 = 200_000_000;
const MAX_ROWS: usize = 1_000_000;
const MAX_COLUMNS: usize = 1000;
const MAX_CELLS: usize = 10_000_000;

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidValue, message)
}

fn too_large(limit: usize, what: &str) -> Error {
    refusal(format!(
        "the table is too large: the limit is {limit} {what}"
    ))
}

pub fn read(bytes: &[u8], choices: &Choices) -> Result<Table> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large(MAX_BYTES / 1_000_000, "MB"));
    }
    let mut table = Table::default();
    let mut grid = match bytes {
        [b'P', b'K', 3, 4, ..] => workbook::read(bytes, choices, &mut table)?,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            let message =
                "this is an old .xls workbook, or one with a password: save it as .xlsx or CSV";
            return Err(refusal(message));
        }
        _ => split::read(
            &decode::text(bytes, choices, &mut table)?,
            choices,
            &mut table,
        )?,
    };
    grid.has_hash_labels = layout::has_hash_labels(&grid);
    let layout = Layout::find(&grid, choices, &mut table)?;
    table.lines = layout.rows.iter().map(|&row| grid.line(row)).collect();
    table.columns = names::columns(&layout, &mut table.notes);
    fill(&grid, &layout, Mark::chosen(&choices.decimal)?, &mut table);
    Ok(table)
}

/// Reads the numbers. A column's own cells decide its decimal mark, or else the other columns' do.
fn fill(grid: &Grid, layout: &Layout, chosen: Option<Mark>, table: &mut Table) {
    let cells = |column| layout.rows.iter().map(move |&row| grid.cell(row, column));
    let evidence: Vec<Evidence> = (0..layout.width())
        .map(|k| Evidence::of(cells(k)))
        .collect();
    let shown = |mark| evidence.iter().any(|column| column.mark() == Some(mark));
    let overall = match (
        shown(Mark::Point),
        shown(Mark::Comma),
        table.choices.separator.as_str(),
    ) {
        (true, false, _) | (false, false, "comma") => Some(Mark::Point),
        (false, true, _) | (false, false, "semicolon") => Some(Mark::Comma),
        _ => None,
    };
    let is_ragged = |row: usize| layout.is_ragged(grid, layout.rows[row]);
    let ragged = (0..layout.rows.len())
        .filter(|&row| is_ragged(row))
        .take(KEPT_TEXTS);
    table.ragged = ragged
        .map(|row| (row, grid.width(layout.rows[row])))
        .collect();
    table.choices.decimal = Mark::Point.name().into();

    for (k, (column, evidence)) in table.columns.iter_mut().zip(&evidence).enumerate() {
        let mut mark = chosen.or(evidence.mark());
        if let (None, Some((row, cell))) = (mark, evidence.unclear) {
            let place = format!("row {}, column {}", table.lines[row], excerpt(&column.name));
            let (is_comma, cell) = (cell.contains(','), excerpt(cell));
            // Beside 950, 1.900 is more likely a thousand and nine hundred.
            let is_hundreds =
                |cell: &str| cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
            let may_be_grouped = overall != Some(Mark::Point) && cells(k).any(is_hundreds);
            mark = overall.filter(|_| is_comma);
            if mark == Some(Mark::Point) {
                table.notes.push(format!(
                    "In {place}, \"{cell}\" is read with a thousands mark."
                ));
            } else if mark.is_none() && (is_comma || shown(Mark::Comma) || may_be_grouped) {
                column.doubt = Some(format!(
                    "{place}: \"{cell}\" may have a decimal mark or a thousands mark, so choose the decimal mark"
                ));
            } else if mark.is_none() && overall == Some(Mark::Comma) {
                table.notes.push(format!(
                    "In {place}, \"{cell}\" is read with a decimal point."
                ));
            }
        }
        let mark = mark.unwrap_or(Mark::Point);
        if mark == Mark::Comma {
            table.choices.decimal = mark.name().into();
        }
        read_column(column, cells(k), mark, is_ragged);
        if column.is_numeric() && cells(k).any(|cell| cell.ends_with('%')) {
            table.notes.push(format!(
                "In column {}, 50% is read as 0.5.",
                excerpt(&column.name)
            ));
        }
    }
}

fn read_column<'a>(
    column: &mut Column,
    cells: impl Iterator<Item = &'a str>,
    mark: Mark,
    is_ragged: impl Fn(usize) -> bool,
) {
    for (row, cell) in cells.enumerate() {
        let value = numeral::read(cell, mark).filter(|_| !is_ragged(row));
        if value.is_none() && !cell.is_empty() && column.texts.len() < KEPT_TEXTS {
            column.texts.push((row, excerpt(cell)));
        }
        column.values.push(value.unwrap_or(f64::NAN));
    }
}
