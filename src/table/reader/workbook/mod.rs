//! The sheets of an xlsx, xls or ods workbook as grids.

mod markup;

use std::fmt::Display;
use std::io::Cursor;

use calamine::{
    Data, DataRef, Ods, Range, Reader, Sheet, SheetType, SheetVisible, Xls, XlsOptions, Xlsx,
};

use super::archive::Archive;
use super::grid::{CellType, Grid, GridCell, GridRow, Origin};
use super::{MAX_CELLS, too_large};
use crate::error::{Error, Result, excerpt};
use crate::text::{number, one_of};
use markup::HiddenRows;

/// How many days later the old Macintosh calendar begins.
const DAYS_TO_1904: f64 = 1462.0;
/// A shared string can fill any number of cells.
const LONGEST_TEXT: usize = 500;

pub struct Workbook {
    /// The chosen sheet, or else all the visible ones.
    pub grids: Vec<Grid>,
    pub sheets: Vec<String>,
    /// The sheets that were passed over for being hidden.
    pub hidden: Vec<String>,
}

fn damaged(error: impl Display) -> Error {
    let why = excerpt(&error.to_string());
    Error::refusal(message!(
        "this is not a workbook that can be read ({why}): save it again as xlsx or CSV, with no password",
        why
    ))
}

/// `None` unless the bytes are a workbook.
pub fn read(bytes: &[u8], chosen: &str) -> Result<Option<Workbook>> {
    let source = Cursor::new(bytes);
    let workbook = match Archive::open(bytes)? {
        Some(archive) if !archive.is_workbook() => {
            return Err(Error::refusal(translate!(
                "this is a zip, and no workbook: unpack it"
            )));
        }
        Some(mut archive) if archive.has("content.xml") => {
            let hidden = markup::of_ods(&archive.read("content.xml")?)?;
            let mut book = Ods::new(source).map_err(damaged)?;
            sheets(book.sheets_metadata().into(), chosen, |k, name| {
                dense(
                    name,
                    &book.worksheet_range(name).map_err(damaged)?,
                    hidden.get(k),
                    false,
                )
            })
        }
        Some(mut archive) => {
            let mut book = Xlsx::new(source).map_err(damaged)?;
            let index = markup::Index::of_xlsx(&mut archive)?;
            sheets(book.sheets_metadata().into(), chosen, |k, name| {
                streamed(
                    &mut book,
                    name,
                    &index.hidden_rows(&mut archive, k)?,
                    index.awaits_calculation,
                )
            })
        }
        None if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) => {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_CELLS;
            let mut book = Xls::new_with_options(source, options).map_err(damaged)?;
            let hidden = markup::of_xls(bytes).map_err(damaged)?;
            let is_1904 = book.has_1904_epoch();
            sheets(book.sheets_metadata().into(), chosen, |k, name| {
                dense(
                    name,
                    &book.worksheet_range(name).map_err(damaged)?,
                    hidden.get(k),
                    is_1904,
                )
            })
        }
        None => return Ok(None),
    };
    workbook.map(Some)
}

fn sheets(
    all: Vec<Sheet>,
    chosen: &str,
    mut grid: impl FnMut(usize, &str) -> Result<Grid>,
) -> Result<Workbook> {
    let chosen = chosen.trim().to_lowercase();
    let mut workbook = Workbook {
        grids: Vec::new(),
        sheets: Vec::new(),
        hidden: Vec::new(),
    };
    let mut cells = 0;
    for (k, sheet) in all
        .iter()
        .enumerate()
        .filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet)
    {
        workbook.sheets.push(sheet.name.clone());
        if chosen.is_empty() && sheet.visible != SheetVisible::Visible {
            workbook.hidden.push(sheet.name.clone());
        } else if chosen.is_empty() || sheet.name.trim().to_lowercase() == chosen {
            let grid = grid(k, &sheet.name)?;
            cells += grid.cell_count();
            workbook.grids.push(grid);
        }
        if cells > MAX_CELLS {
            return Err(too_large(
                MAX_CELLS,
                translate!("cells in the sheets that are read, so choose one"),
            ));
        }
    }
    if workbook.grids.is_empty() && !chosen.is_empty() {
        return Err(Error::unknown(
            translate!("sheet"),
            &chosen,
            one_of(workbook.sheets.iter().take(20).map(|name| excerpt(name))),
        ));
    }
    Ok(workbook)
}

/// Takes a sheet's cells row by row.
struct GridBuilder<'a> {
    grid: Grid,
    hidden: Option<&'a HiddenRows>,
    is_1904: bool,
    row: u32,
    /// The row's cells so far. Text has no kind yet.
    cells: Vec<(usize, Option<CellType>, String)>,
}

impl<'a> GridBuilder<'a> {
    fn new(name: &str, hidden: Option<&'a HiddenRows>, is_1904: bool) -> Self {
        Self {
            grid: Grid::new(Origin::Sheet, name),
            hidden,
            is_1904,
            row: 0,
            cells: Vec::new(),
        }
    }

    fn add(&mut self, (row, column): (u32, u32), value: Data) -> Result<()> {
        let (kind, text) = match value {
            Data::Empty => return Ok(()),
            Data::Int(value) => (Some(CellType::Number), value.to_string()),
            Data::Float(value) if value.is_finite() => (Some(CellType::Number), number(value)),
            Data::DateTime(moment) => {
                let has_day = moment.is_datetime() && moment.as_f64() >= 1.0;
                let shift = if self.is_1904 && has_day {
                    DAYS_TO_1904
                } else {
                    0.0
                };
                (Some(CellType::Days), number(moment.as_f64() + shift))
            }
            other => (None, other.to_string()),
        };
        if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        self.cells.push((column as usize, kind, text));
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        self.cells.sort_by_key(|cell| cell.0);
        self.cells.dedup_by_key(|cell| cell.0);
        let above = self
            .grid
            .len()
            .checked_sub(1)
            .map_or(0, |row| self.grid.row(row).line);
        let row = GridRow {
            line: self.row.saturating_add(1),
            span: self
                .cells
                .last()
                .map_or(0, |cell| cell.0.saturating_add(1) as u32),
            follows_blank: self.row > above,
            is_hidden: self.hidden.is_some_and(|hidden| hidden.contains(self.row)),
        };
        let cells = self.cells.iter().map(|(column, kind, text)| match *kind {
            Some(kind) => GridCell {
                column: *column,
                kind,
                text,
                is_set_apart: false,
            },
            None => GridCell::of(*column, text),
        });
        self.grid.push(row, cells)?;
        self.cells.clear();
        Ok(())
    }

    fn finish(mut self) -> Result<Grid> {
        self.end_row()?;
        Ok(self.grid)
    }
}

fn dense(
    name: &str,
    range: &Range<Data>,
    hidden: Option<&HiddenRows>,
    is_1904: bool,
) -> Result<Grid> {
    let mut builder = GridBuilder::new(name, hidden, is_1904);
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        builder.add((top + row as u32, left + column as u32), value.clone())?;
    }
    builder.finish()
}

/// A program that writes formulas cannot work them out. It leaves no values, or else zeros and a
/// request to calculate on opening. Such a cell keeps its formula, so that its column is refused.
fn streamed(
    book: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    hidden: &HiddenRows,
    awaits_calculation: bool,
) -> Result<Grid> {
    let is_zero = |value: &DataRef| {
        matches!(
            value,
            DataRef::Float(0.0) | DataRef::Int(0) | DataRef::Empty
        )
    };
    let mut has_placeholders = awaits_calculation;
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    while has_placeholders
        && let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)?
    {
        has_placeholders = cell.formula.is_none() || is_zero(&cell.value);
    }
    drop(reader);

    let mut builder = GridBuilder::new(name, Some(hidden), book.has_1904_epoch());
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let value = match cell.value {
            _ if cell.formula.is_some() && has_placeholders => Data::String("=formula".into()),
            DataRef::Empty if cell.formula.is_some() => Data::String("=formula".into()),
            DataRef::SharedString(text) => Data::String(text.chars().take(LONGEST_TEXT).collect()),
            value => value.into(),
        };
        builder.add(cell.pos, value)?;
    }
    builder.finish()
}
