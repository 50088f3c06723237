//! Turns a table's cells into numbers, once their decimal mark and their order of dates are settled.

use super::cell::is_formula;
use super::choices::{Choices, chosen};
use super::dates::{self, ORDERS, Order};
use super::grid::{CellType, GridCell, Origin};
use super::numeral::{self, DecimalMark, Evidence};
use super::{Column, Dataset};
use crate::error::{Error, Result, excerpt};
use crate::text::{brief, number};

const DAYS: &str = key!("days");

/// What the user has settled.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    mark: Option<DecimalMark>,
    order: Option<Order>,
    are_minutes: Option<bool>,
    passes_midnight: Option<bool>,
}

impl Notation {
    pub fn chosen(choices: &Choices) -> Result<Self> {
        Ok(Self {
            mark: DecimalMark::chosen(&choices.decimal)?,
            order: chosen("dates", &choices.dates, &ORDERS)?,
            are_minutes: chosen(
                "times",
                &choices.times,
                &[("hours", false), ("minutes", true)],
            )?,
            passes_midnight: chosen(
                "midnight",
                &choices.midnight,
                &[("next-day", true), ("same-day", false)],
            )?,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    None,
    Percent,
    Days,
}

/// One column's cells.
pub struct Cells<'a> {
    pub table: &'a Dataset,
    pub column: &'a Column,
}

/// Fills in the values of the table's columns.
pub fn fill(table: &mut Dataset, notation: Notation) {
    let of = |column| Cells { table, column };
    let evidence: Vec<Evidence> = table
        .columns
        .iter()
        .map(|column| Evidence::of(of(column).of_kind(CellType::Numeral)))
        .collect();
    let shown = [DecimalMark::Point, DecimalMark::Comma]
        .map(|mark| evidence.iter().any(|column| column.mark() == Some(mark)));
    let may_be_grouped = evidence
        .iter()
        .any(|column| column.unclear.is_some() && column.has_hundreds);
    let mut notes = Vec::new();
    let read = |(column, evidence)| {
        let cells = of(column);
        let mark = notation
            .mark
            .map_or_else(|| cells.mark(evidence, shown, may_be_grouped), Ok);
        let column = cells.read(mark, notation);
        notes.extend(cells.example(&column));
        column
    };
    let columns = table.columns.iter().zip(&evidence).map(read).collect();
    table.columns = columns;
    table.notes.extend(notes.into_iter().take(10));
    table.choices.decimal = notation
        .mark
        .unwrap_or(if shown[1] {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        })
        .name()
        .into();
}

impl<'a> Cells<'a> {
    fn all(&self) -> impl Iterator<Item = GridCell<'a>> + use<'a> {
        let (table, place) = (self.table, self.column.place);
        let cell = move |row: &u32| match table.ragged.binary_search(row) {
            Ok(_) => GridCell::default(),
            Err(_) => table.grid.cell(*row as usize, place),
        };
        table.rows.iter().map(cell)
    }

    /// Each with its row.
    pub fn of_kind(&self, kind: CellType) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.all()
            .enumerate()
            .filter(move |(_, cell)| cell.kind == kind)
            .map(|(row, cell)| (row, cell.text))
    }

    fn text(&self, row: usize) -> &'a str {
        self.table
            .grid
            .cell(self.table.rows[row] as usize, self.column.place)
            .text
    }

    pub fn quote(&self, row: usize) -> String {
        format!(
            "{}: \"{}\"",
            self.table.name_cell(row, self.column),
            excerpt(self.text(row))
        )
    }

    fn read(&self, mark: Result<DecimalMark>, notation: Notation) -> Column {
        let order = notation.order.map_or_else(|| self.order(), Ok);
        let used_mark = *mark.as_ref().unwrap_or(&DecimalMark::Point);
        let used_order = *order.as_ref().unwrap_or(&Order::Dmy);
        let mut values: Vec<f64> = self
            .all()
            .map(|cell| match cell.kind {
                CellType::Numeral => numeral::read(cell.text, used_mark),
                CellType::Number | CellType::Days => cell.text.parse().ok(),
                CellType::Date => dates::days(cell.text, used_order),
                _ => None,
            })
            .map(|value| value.unwrap_or(f64::NAN))
            .collect();
        // A spreadsheet makes a date of a mistyped 1.5, and a lone number among dates or percentages has no known unit.
        let unit = |cell: GridCell| match cell.kind {
            CellType::Date | CellType::Days => Some(Unit::Days),
            CellType::Numeral if cell.text.ends_with('%') => Some(Unit::Percent),
            CellType::Numeral | CellType::Number => Some(Unit::None),
            _ => None,
        };
        let mut counts = [0; 3];
        self.all()
            .filter_map(unit)
            .for_each(|unit| counts[unit as usize] += 1);
        let usual = [Unit::Days, Unit::Percent, Unit::None]
            .into_iter()
            .max_by_key(|&unit| counts[unit as usize]);
        for (value, cell) in values.iter_mut().zip(self.all()) {
            if unit(cell) != usual && cell.kind != CellType::Number && cell.text != "0" {
                *value = f64::NAN;
            }
        }
        let has_days = usual == Some(Unit::Days);
        let times = has_days.then(|| {
            let short = self.settle_short_times(&mut values, notation.are_minutes);
            short.or_else(|| self.settle_midnight(&mut values, notation.passes_midnight))
        });
        Column {
            values,
            unit: if has_days {
                translate!(DAYS).into()
            } else {
                self.column.unit.clone()
            },
            doubt: self
                .uncalculated()
                .or(mark.err())
                .or(order.err())
                .or(times.flatten()),
            ..self.column.clone()
        }
    }

    /// How the first date, time or percentage was `read`.
    fn example(&self, read: &Column) -> Option<String> {
        let is_converted = |cell: &GridCell| {
            matches!(cell.kind, CellType::Date | CellType::Days) || cell.text.ends_with('%')
        };
        let (row, cell) = self
            .all()
            .enumerate()
            .find(|(row, cell)| is_converted(cell) && !read.values[*row].is_nan())?;
        let (name, text) = (excerpt(&read.name), excerpt(cell.text));
        read.doubt.is_none().then(|| match cell.kind {
            CellType::Numeral => message!(
                "In column {name}, {text} is read as {value}.",
                name,
                text,
                value = number(read.values[row])
            ),
            CellType::Date if cell.text.len() <= 5 => message!(
                "Column {name} is counted in days, and {text} is {minutes} minutes.",
                name,
                text,
                minutes = brief(read.values[row] * 1440.0)
            ),
            _ => message!(
                "Column {name} holds dates or times, which are counted in days.",
                name
            ),
        })
    }

    fn uncalculated(&self) -> Option<Error> {
        let (row, _) = self
            .of_kind(CellType::Missing)
            .find(|(_, text)| is_formula(text))?;
        let place = self.table.name_cell(row, self.column);
        Some(Error::refusal(message!(
            "{place}: the formula has no calculated value, so open the file in a spreadsheet and save it",
            place
        )))
    }

    /// A column's own cells decide its decimal mark, or else the marks `shown` by the other columns do.
    fn mark(
        &self,
        evidence: &Evidence,
        shown: [bool; 2],
        may_be_grouped: bool,
    ) -> Result<DecimalMark> {
        let (None, Some(row)) = (evidence.mark(), evidence.unclear) else {
            return Ok(evidence.mark().unwrap_or(DecimalMark::Point));
        };
        let (text, origin) = (self.text(row), self.table.grid.origin);
        let mark = match (text.contains(','), shown, origin) {
            (_, [true, false], _) => Some(DecimalMark::Point),
            (true, [false, true], _) => Some(DecimalMark::Comma),
            (true, [false, false], Origin::Separated(b',')) if may_be_grouped => {
                Some(DecimalMark::Point)
            }
            (true, [false, false], Origin::Separated(b';')) if !may_be_grouped => {
                Some(DecimalMark::Comma)
            }
            (false, [false, false], _) if !may_be_grouped || origin == Origin::Separated(b',') => {
                Some(DecimalMark::Point)
            }
            _ => None,
        };
        mark.ok_or_else(|| {
            let written = if text.contains(',') {
                DecimalMark::Comma
            } else {
                DecimalMark::Point
            };
            let answer = |mark: DecimalMark| {
                let value = numeral::read(text, mark).map(number).unwrap_or_default();
                let role = if mark == written {
                    translate!("marks decimals")
                } else {
                    translate!("groups thousands")
                };
                (
                    mark.name(),
                    message!(
                        "{value}: the {mark} {role}",
                        value,
                        mark = translate!(written.name()),
                        role
                    ),
                )
            };
            Error::ask(
                message!(
                    "{cell} has a mark for decimals or thousands",
                    cell = self.quote(row)
                ),
                "decimal",
                [DecimalMark::Point, DecimalMark::Comma].map(answer),
            )
        })
    }

    /// The order under which all the dates exist, unless several do and differ.
    fn order(&self) -> Result<Order> {
        let (mut faults, mut first_open) = ([0_usize; 3], Vec::new());
        for (row, text) in self
            .of_kind(CellType::Date)
            .filter(|(_, text)| dates::leaves_order_open(text))
        {
            let days = ORDERS.map(|(_, order)| dates::days(text, order));
            (0..3).for_each(|k| faults[k] += usize::from(days[k].is_none()));
            first_open.push((row, days));
        }
        let fitting: Vec<usize> = (0..3)
            .filter(|&k| Some(&faults[k]) == faults.iter().min())
            .collect();
        let Some(&(row, _)) = first_open
            .iter()
            .find(|(_, days)| fitting.iter().any(|&k| days[k] != days[fitting[0]]))
        else {
            return Ok(ORDERS[fitting[0]].1);
        };
        let answer = |&k: &usize| {
            (
                ORDERS[k].0,
                dates::spelled(self.text(row), ORDERS[k].1).unwrap_or(message!("no date")),
            )
        };
        Err(Error::ask(
            message!("{cell} can be more than one date", cell = self.quote(row)),
            "dates",
            fitting.iter().map(answer),
        ))
    }
}
