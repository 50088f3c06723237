//! Makes a table of the selected cells. Each of the file's rows is data, a heading or a listed omission.

use std::collections::BTreeSet;

use super::blocks::Block;
use super::choices::{keep_or_omit, keeps};
use super::grid::{Grid, Origin};
use super::headings::ColumnHeading;
use super::summaries::Rows;
use super::{
    Dataset, MAX_CELLS, MAX_ROWS, ReadRequest, Reading, TableFile, columns, names, omissions,
    too_large,
};
use crate::error::{Error, Result, excerpt};

impl TableFile {
    pub fn build(&self, selection: &ReadRequest) -> Result<Dataset> {
        let Reading { grid, block, .. } = &self.readings[selection.readings[0]];
        let heading = selection.heading.map(|k| &block.headings[k]);
        let blocks = || selection.readings.iter().map(|&k| &self.readings[k].block);
        let rows = || blocks().flat_map(|block| &block.rows).copied();
        let width = width(grid, block, heading);
        let ragged: Vec<u32> = rows()
            .filter(|&row| is_ragged(grid, block, width, row))
            .map(|row| row as u32)
            .collect();
        let mut is_used = vec![false; super::super::MAX_COLUMNS];
        rows()
            .flat_map(|row| grid.cells(row))
            .for_each(|cell| is_used[cell.column] = true);
        let mut columns = names::columns(
            block,
            selection.heading,
            (0..is_used.len()).filter(|&place| is_used[place]),
        );
        columns.retain(|column| column.place < width);
        if rows().count() > MAX_ROWS {
            return Err(too_large(MAX_ROWS, translate!("rows")));
        } else if rows().count() > MAX_CELLS / columns.len().max(1) {
            return Err(too_large(MAX_CELLS, translate!("cells")));
        }
        let mut table = Dataset {
            columns,
            lines: rows().map(|row| grid.row(row).line).collect(),
            choices: self.choices.clone(),
            notes: Vec::new(),
            doubt: selection.doubt.clone(),
            grid: grid.clone(),
            rows: rows().map(|row| row as u32).collect(),
            ragged,
            width,
        };
        table.choices.sheet.clone_from(&grid.sheet);
        table.choices.header = heading
            .map_or(0, |heading| grid.row(heading.row).line)
            .to_string();
        if let [only] = selection.readings[..] {
            table.choices.table = (only + 1).to_string();
        }
        self.list_omissions(selection, &mut table.notes);
        if let Some(heading) =
            heading.filter(|heading| heading.has_numbers && self.choices.header.trim().is_empty())
        {
            table.notes.push(message!(
                "Read as names, though it holds numbers: {rows}.",
                rows = omissions::rows(grid, &[heading.row])
            ));
        }
        columns::fill(&mut table, self.notation);

        if heading.is_none() && self.choices.header.trim().is_empty() && table.opens_with_counting()
        {
            let cause = message!(
                "{rows} may be data, or may number the columns",
                rows = table.name_rows(&[0])
            );
            let answers = [
                (table.lines[0].to_string(), translate!("It is a heading")),
                ("0".into(), translate!("It is data")),
            ];
            table
                .doubt
                .get_or_insert(Error::ask(cause, "header", answers));
        }
        let starts: Vec<usize> = blocks().map(|block| block.rows[0]).collect();
        table.settle_summaries(&starts)?;
        // A total may count the hidden rows or not.
        if table.settle_hidden_rows()? {
            table.settle_summaries(&starts)?;
        }
        Ok(table)
    }

    fn list_omissions(&self, selection: &ReadRequest, notes: &mut Vec<String>) {
        let read = &self.readings[selection.readings[0]];
        let is_read = |k: usize| {
            let other = &self.readings[k];
            let is_within = read.is_alternative
                && other.sheet == read.sheet
                && read.lines[0] <= other.lines[0]
                && other.lines[1] <= read.lines[1];
            is_within || selection.readings.binary_search(&k).is_ok()
        };
        let others: Vec<usize> = (0..self.count()).filter(|&k| !is_read(k)).collect();

        let mut lines = BTreeSet::new();
        let on_sheet = self.readings[..self.count()]
            .iter()
            .filter(|other| other.sheet == read.sheet);
        let sheet = &self.grids[read.sheet];
        let mut is_placed = vec![false; sheet.len()];
        for other in on_sheet {
            let own = selection
                .heading
                .filter(|_| std::ptr::eq(other, read))
                .unwrap_or(0);
            // The names, and their units.
            lines.extend(
                other
                    .block
                    .headings
                    .iter()
                    .skip(own)
                    .take(2)
                    .map(|heading| other.grid.row(heading.row).line),
            );
            other
                .block
                .rows
                .iter()
                .for_each(|&row| is_placed[sheet.place_of(other.grid.row(row).line)] = true);
        }
        let aside: Vec<usize> = (0..sheet.len())
            .filter(|&row| !is_placed[row] && !lines.contains(&sheet.row(row).line))
            .collect();
        notes.extend((!aside.is_empty()).then(|| {
            message!(
                "Set aside as titles or remarks: {rows}.",
                rows = omissions::rows(sheet, &aside)
            )
        }));
        if read.grid.is_sideways {
            let is_placed = |row: &usize| {
                read.block.rows.binary_search(row).is_ok()
                    || read
                        .block
                        .headings
                        .iter()
                        .any(|heading| heading.row == *row)
            };
            let aside: Vec<usize> = (0..read.grid.len()).filter(|row| !is_placed(row)).collect();
            notes.push(message!(
                "The table is read sideways: each of its rows is a series."
            ));
            notes.extend((!aside.is_empty()).then(|| {
                message!(
                    "Set aside: {rows}.",
                    rows = omissions::rows(&read.grid, &aside)
                )
            }));
        }

        let describe = |&k: &usize| {
            let mut rows = self.describe(k);
            if let Some(initial) = rows.get_mut(..1) {
                initial.make_ascii_lowercase();
            }
            message!("table {number} ({rows})", number = k + 1, rows)
        };
        notes.extend((!others.is_empty() && selection.doubt.is_none()).then(|| {
            message!(
                "Not read: {list}.",
                list = omissions::some(others.iter().map(describe), others.len())
            )
        }));
        let with_tables: BTreeSet<usize> =
            self.readings.iter().map(|reading| reading.sheet).collect();
        let bare =
            (0..self.grids.len()).filter(|&k| !with_tables.contains(&k) && self.grids[k].len() > 0);
        let bare = bare.map(|k| {
            message!(
                "the sheet \"{sheet}\", which has no numbers",
                sheet = excerpt(&self.grids[k].sheet)
            )
        });
        let sheets: Vec<String> = self
            .hidden_sheets
            .iter()
            .map(|name| message!("the hidden sheet \"{name}\"", name = excerpt(name)))
            .chain(bare)
            .collect();
        notes.extend((!sheets.is_empty()).then(|| {
            message!(
                "Not read: {list}.",
                list = omissions::some(sheets.iter().cloned(), sheets.len())
            )
        }));
    }
}

/// How many cells a row may have.
fn width(grid: &Grid, block: &Block, heading: Option<&ColumnHeading>) -> usize {
    let typical = block.rows[block.rows.len() / 2];
    let is_padding = |span: usize| {
        grid.cells(typical)
            .all(|cell| cell.column < span || !cell.kind.is_value())
    };
    match heading {
        _ if grid.origin == Origin::Sheet => usize::MAX,
        Some(heading)
            if !is_padding(heading.span)
                && block
                    .shape
                    .numeric
                    .iter()
                    .any(|&column| column >= heading.span) =>
        {
            heading.span
        }
        Some(heading) => heading.span.max(block.shape.span),
        None => block.shape.span,
    }
}

/// Whether a row's cells may have slipped out of their columns.
fn is_ragged(grid: &Grid, block: &Block, width: usize, row: usize) -> bool {
    let last_numeric = block.shape.numeric[block.shape.numeric.len() - 1];
    let is_astray = |column: usize| column >= width || !block.shape.is_numeric(column);
    let overflows = || {
        grid.span(row) > width
            && grid
                .cells(row)
                .any(|cell| cell.kind.is_value() && is_astray(cell.column))
    };
    match grid.origin {
        // A remark at the end of a row may have any number of words.
        Origin::Aligned => {
            grid.span(row) <= last_numeric || last_numeric + 1 >= width && overflows()
        }
        _ => overflows(),
    }
}

impl Dataset {
    /// Takes out some rows, given in order by their places in the table, and lists them.
    fn omit(&mut self, rows: &[usize], reason: &str) {
        fn without<T>(items: &mut Vec<T>, rows: &[usize]) {
            let mut places = 0..;
            items.retain(|_| {
                places
                    .next()
                    .is_some_and(|place| rows.binary_search(&place).is_err())
            });
        }
        self.notes.push(message!(
            "{reason}: {rows}.",
            reason,
            rows = self.name_rows(rows)
        ));
        self.columns
            .iter_mut()
            .for_each(|column| without(&mut column.values, rows));
        without(&mut self.lines, rows);
        without(&mut self.rows, rows);
    }

    /// pandas heads unnamed columns 0, 1, …. That shows where the cells below have decimals, and
    /// do not carry on from there.
    fn opens_with_counting(&self) -> bool {
        let top = || self.grid.cells(self.rows[0] as usize);
        let stands_out = |k: usize| {
            let values = &self.columns[k].values[..self.rows.len().min(100)];
            let has_decimals =
                (1..values.len()).all(|row| self.text(row, k).contains(['.', ',', 'e']));
            has_decimals && !values.is_sorted() && !values.iter().rev().is_sorted()
        };
        let counts = top().zip(0..).all(|(cell, k)| cell.text.parse() == Ok(k));
        let filled: Vec<usize> = (0..self.columns.len())
            .filter(|&k| !self.text(0, k).is_empty())
            .collect();
        counts && self.rows.len() > 2 && filled.into_iter().all(stands_out)
    }

    fn name_rows(&self, rows: &[usize]) -> String {
        omissions::rows(
            &self.grid,
            &rows
                .iter()
                .map(|&row| self.rows[row] as usize)
                .collect::<Vec<_>>(),
        )
    }

    /// Returns whether any were left out.
    fn settle_hidden_rows(&mut self) -> Result<bool> {
        let hidden: Vec<usize> = (0..self.rows.len())
            .filter(|&row| self.grid.row(self.rows[row] as usize).is_hidden)
            .collect();
        match keeps("hidden", &self.choices.hidden)? {
            _ if hidden.is_empty() => {}
            Some(true) => {}
            Some(false) if hidden.len() == self.rows.len() => {
                return Err(Error::refusal(translate!(
                    "every row of the table is hidden"
                )));
            }
            Some(false) => {
                self.omit(&hidden, translate!("Left out as hidden"));
                return Ok(true);
            }
            None => {
                let cause = message!(
                    "the sheet hides or filters out {rows}",
                    rows = self.name_rows(&hidden)
                );
                self.doubt.get_or_insert(keep_or_omit(cause, "hidden"));
            }
        }
        Ok(false)
    }

    /// Tables that were joined each have their own, and begin at the `starts` in the grid.
    fn settle_summaries(&mut self, starts: &[usize]) -> Result<()> {
        let (mut sure, mut unsure) = (Vec::new(), Vec::new());
        let labels: Vec<Option<&str>> = (0..self.rows.len()).map(|row| self.label(row)).collect();
        let mut edges: Vec<usize> = starts
            .iter()
            .map(|&start| self.rows.partition_point(|&row| (row as usize) < start))
            .collect();
        edges.push(self.rows.len());
        for edges in edges.windows(2) {
            let part = edges[0]..edges[1];
            let usable = self.columns.iter().filter(|column| column.doubt.is_none());
            let found = Rows {
                columns: usable.map(|column| &column.values[part.clone()]).collect(),
                labels: &labels[part.clone()],
                follows_blank: &|row| {
                    self.grid
                        .row(self.rows[part.start + row] as usize)
                        .follows_blank
                },
            }
            .summaries();
            let rows = found.rows.iter().map(|row| part.start + row);
            if found.is_sure {
                sure.extend(rows)
            } else {
                unsure.extend(rows)
            }
        }
        match keeps("summaries", &self.choices.summaries)? {
            Some(true) => return Ok(()),
            Some(false) => sure.extend(unsure),
            None if unsure.is_empty() => {}
            None => {
                let cause = message!(
                    "{rows} may be data, or may sum up the rest",
                    rows = self.name_rows(&unsure)
                );
                self.doubt.get_or_insert(keep_or_omit(cause, "summaries"));
            }
        }
        sure.sort_unstable();
        if !sure.is_empty() {
            self.omit(
                &sure,
                translate!("Set aside as totals or other statistics of the rest"),
            );
        }
        Ok(())
    }
}
