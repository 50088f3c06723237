//! Reads a file, however it was saved.
//!
//! Bytes become grids of cells (`decode` and `split`, or `workbook`), a grid falls into tables
//! (`blocks`, `headings`, `orientation`), a model's names choose one (`select`), and its cells become
//! numbers (`build`). Where two readings fit and disagree, the refusal is a question.

mod aligned;
mod archive;
mod blocks;
mod build;
mod cell;
mod columns;
mod dates;
mod decode;
mod headings;
mod names;
mod numeral;
mod omissions;
mod orientation;
mod select;
mod shape;
mod split;
pub mod summaries;
#[cfg(test)]
mod tests;
mod times;
mod workbook;

use std::rc::Rc;

pub use archive::Archive;
pub use select::ReadRequest;

use super::{
    Choices, Column, Dataset, MAX_BYTES, MAX_CELLS, MAX_ROWS, Wanted, choices, grid, too_large,
};
use crate::error::{Error, Result, excerpt};
use crate::text::{self, all_of};
use blocks::Block;
use columns::Notation;
use grid::{Grid, GridCell};
use headings::ColumnHeading;
use shape::RowScan;

/// Every table of a file, before any of their cells are turned into numbers.
#[derive(Debug)]
pub struct TableFile {
    /// The plain readings first, in the file's order. `--table` counts them from 1.
    readings: Vec<Reading>,
    /// The sheets that were read, or the one grid of a text file.
    grids: Vec<Rc<Grid>>,
    /// The names of all the sheets.
    pub sheets: Vec<String>,
    hidden_sheets: Vec<String>,
    guess: decode::Guess,
    /// As given, with the encoding and the separator that were found.
    choices: Choices,
    notation: Notation,
}

/// A table, or another way to read the same cells.
#[derive(Debug)]
struct Reading {
    grid: Rc<Grid>,
    block: Block,
    /// Which of the file's grids it comes from, and its first and last row there.
    sheet: usize,
    lines: [u32; 2],
    /// Whether it counts only where it has more of a model's names than any plain reading has.
    is_alternative: bool,
    /// For a sideways table, the same cells upright.
    upright: Option<usize>,
}

pub fn read(bytes: &[u8], choices: &Choices) -> Result<TableFile> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large(MAX_BYTES / 1_000_000, translate!("MB")));
    }
    choices::keeps("hidden", &choices.hidden)?;
    choices::keeps("summaries", &choices.summaries)?;
    let mut file = TableFile {
        readings: Vec::new(),
        grids: Vec::new(),
        sheets: Vec::new(),
        hidden_sheets: Vec::new(),
        guess: decode::Guess::default(),
        choices: choices.clone(),
        notation: Notation::chosen(choices)?,
    };
    if let Some(workbook) = workbook::read(bytes, &choices.sheet)? {
        file.grids = workbook.grids.into_iter().map(Rc::new).collect();
        (file.sheets, file.hidden_sheets) = (workbook.sheets, workbook.hidden);
    } else {
        let decoded = decode::text(bytes, &choices.encoding)?;
        let (grid, separator) = split::read(&decoded.text, &choices.separator)?;
        file.grids.push(Rc::new(grid));
        (file.choices.encoding, file.choices.separator, file.guess) =
            (decoded.encoding, separator.into(), decoded.guess);
    }
    let header = match choices.header.trim() {
        "" => None,
        given => Some(text::whole("header", given, 0..=2 * MAX_ROWS as u64)? as u32),
    };
    for sheet in 0..file.grids.len() {
        file.find_tables(sheet, header)?;
    }
    file.readings.sort_by_key(|reading| reading.is_alternative);
    if header.is_none() {
        file.turn_tables()?;
    }
    match (&file.readings[..], header) {
        ([], Some(line @ 1..)) => Err(Error::refusal(message!(
            "row {line} does not stand above a table whose columns it names",
            line
        ))),
        ([], _) if !file.hidden_sheets.is_empty() => {
            let hidden = all_of(
                file.hidden_sheets
                    .iter()
                    .take(5)
                    .map(|name| format!("\"{}\"", excerpt(name))),
            );
            Err(Error::refusal(message!(
                "no numbers were found on a visible sheet: choose a hidden one ({hidden}) if they are there",
                hidden
            )))
        }
        ([], _) => Err(Error::refusal(message!(
            "no numbers were found: {reason}",
            reason = file.why_empty()
        ))),
        _ => Ok(file),
    }
}

impl TableFile {
    /// The table that has a model's columns. If several do, its `doubt` asks which.
    pub fn table(&self, wanted: &Wanted) -> Result<Dataset> {
        self.build(&self.select(wanted)?)
    }

    fn why_empty(&self) -> String {
        let mut cells = self
            .grids
            .iter()
            .flat_map(|grid| (0..grid.len()).flat_map(|row| grid.cells(row)));
        if cells.clone().any(|cell| cell.text.contains("</")) {
            return message!(
                "this is HTML or XML, so open it in a spreadsheet and save it as xlsx or CSV"
            );
        }
        let example = cells.find(GridCell::is_like_a_reading).map(|cell| {
            message!(
                "\"{cell}\" is not one, and units belong in the heading",
                cell = excerpt(cell.text)
            )
        });
        example.unwrap_or(message!("a table needs rows of numbers"))
    }

    fn find_tables(&mut self, sheet: usize, header: Option<u32>) -> Result<()> {
        let grid = self.grids[sheet].clone();
        let readings = |grid: Rc<Grid>| {
            let blocks = headed_blocks(&grid, header);
            blocks
                .into_iter()
                .map(move |block| Reading::new(grid.clone(), block, sheet))
        };
        let strips = orientation::strips(&grid)?;
        let parts: Vec<Reading> = strips.into_iter().map(Rc::new).flat_map(readings).collect();
        // A column may be left empty within one table, whose parts then have the same rows and different names.
        let is_one = parts.windows(2).all(|pair| {
            let [a, b] = [&pair[0], &pair[1]].map(|part| part.block.headings.first());
            pair[0].lines == pair[1].lines && a.zip(b).is_some_and(|(a, b)| !a.shares_a_name(b))
        });
        self.readings.extend(readings(grid).map(|whole| Reading {
            is_alternative: !is_one,
            ..whole
        }));
        self.readings.extend(parts.into_iter().filter(|_| !is_one));
        Ok(())
    }

    fn turn_tables(&mut self) -> Result<()> {
        for upright in 0..self.readings.len() {
            let Reading {
                ref grid,
                ref block,
                sheet,
                lines,
                is_alternative: false,
                ..
            } = self.readings[upright]
            else {
                continue;
            };
            let Some(grid) = orientation::sideways(grid, block)?.map(Rc::new) else {
                continue;
            };
            for block in blocks::find(&grid, 0, false) {
                self.readings.push(Reading {
                    grid: grid.clone(),
                    block,
                    sheet,
                    lines,
                    is_alternative: true,
                    upright: Some(upright),
                });
            }
        }
        Ok(())
    }
}

impl Reading {
    fn new(grid: Rc<Grid>, block: Block, sheet: usize) -> Self {
        let lines = [block.rows[0], block.rows[block.rows.len() - 1]].map(|row| grid.row(row).line);
        Self {
            grid,
            block,
            sheet,
            lines,
            is_alternative: false,
            upright: None,
        }
    }
}

/// A grid's tables, or the one below the row that the user has given as its `header`.
fn headed_blocks(grid: &Grid, header: Option<u32>) -> Vec<Block> {
    let Some(line) = header else {
        return blocks::find(grid, 0, false);
    };
    let below = (0..grid.len())
        .take_while(|&row| grid.row(row).line <= line)
        .count();
    let mut blocks = blocks::find(grid, below, true);
    if line == 0 {
        blocks.iter_mut().for_each(|block| block.headings.clear());
        return blocks;
    }
    let Some(row) = below
        .checked_sub(1)
        .filter(|&row| grid.row(row).line == line)
    else {
        return Vec::new();
    };
    let scan = RowScan::of(grid);
    let name = |mut block: Block| {
        block
            .headings
            .insert(0, ColumnHeading::of(&scan, row, &block.shape, &block.rows)?);
        Some(block)
    };
    blocks.into_iter().filter_map(name).take(1).collect()
}
