//! The cells of one sheet of an xlsx workbook.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::grid::Grid;
use super::{MAX_COLUMNS, MAX_UNPACKED_BYTES, refusal, too_large};
use crate::error::{Error, Result, excerpt};
use crate::numeral::is_number;
use crate::solve::table::{Choices, Table};
use crate::text::one_of;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(error: impl Display) -> Error {
    let why = excerpt(&error.to_string());
    refusal(format!(
        "this is not an xlsx workbook that can be read ({why}): save it again as xlsx or CSV"
    ))
}

/// The chosen sheet, or else the first that has two rows of numbers.
pub fn read(bytes: &[u8], choices: &Choices, table: &mut Table) -> Result<Grid> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (names, chosen) = (workbook.sheet_names(), choices.sheet.trim());
    let is_wanted =
        |name: &&String| chosen.is_empty() || name.trim().to_lowercase() == chosen.to_lowercase();
    let mut found = None;
    for name in names.iter().filter(is_wanted).take(100) {
        let grid = sheet(&mut workbook, name)?;
        let mut numeric_rows = (0..grid.len())
            .filter(|&row| grid.cells(row).filter(|cell| is_number(cell)).count() > 1);
        let is_table = numeric_rows.nth(1).is_some();
        if is_table || found.is_none() {
            found = Some((name.clone(), grid));
        }
        if is_table {
            break;
        }
    }
    let all = || one_of(names.iter().take(20).map(|name| excerpt(name)));
    let (name, grid) = found.ok_or_else(|| Error::unknown("sheet", chosen, all()))?;
    if names.len() > 1 && chosen.is_empty() {
        table.notes.push(format!(
            "Of {} sheets, \"{}\" is read.",
            names.len(),
            excerpt(&name)
        ));
    }
    (table.choices.sheet, table.sheets) = (name, names);
    Ok(grid)
}

/// Goes by what the archive says, and then by what it really unpacks to, keeping none of it.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let refusal = || too_large(MAX_UNPACKED_BYTES as usize / 1_000_000, "MB once unpacked");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        left.checked_sub(file.size()).ok_or_else(refusal)?;
        let size = io::copy(&mut file.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(refusal)?;
    }
    Ok(())
}

/// Streams the cells, since one in a far corner would make a dense range huge.
fn sheet(workbook: &mut Workbook, name: &str) -> Result<Grid> {
    let mut grid = Grid::default();
    let mut reader = match workbook.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(grid),
        other => other.map_err(damaged)?,
    };
    let (mut line, mut cells) = (0, Vec::<String>::new());
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        // With an exponent, no number can be mistaken for one with a thousands mark.
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => {
                value.to_string()
            }
            DataRef::Float(value) => format!("{value:e}"),
            DataRef::DateTime(moment) => format!("{:e}", moment.as_f64()),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
            DataRef::SharedString(text) => text.chars().take(500).collect(),
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::Error(error) => error.to_string(),
        };
        if row.saturating_add(1) != line {
            grid.push(line, cells.iter().map(String::as_str))?;
            cells.clear();
            line = row.saturating_add(1);
        }
        if column as usize >= MAX_COLUMNS {
            return Err(too_large(MAX_COLUMNS, "columns"));
        }
        cells.resize(cells.len().max(column as usize + 1), String::new());
        cells[column as usize] = text;
    }
    grid.push(line, cells.iter().map(String::as_str))?;
    Ok(grid)
}
