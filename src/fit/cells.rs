//! Reads what a fit needs from a table's cells, and says what is wrong with them.

use std::collections::BTreeSet;

use super::data;
use super::equation::{ColumnRef, columns_only, grouping, near};
use super::groups::find_grouping;
use super::system::System;
use crate::error::excerpt;
use crate::formula::{Binding, Compiler, ParseError, Program, Script, split_at_commas};
use crate::statement::{Checked, Field};
use crate::table::Dataset;

/// A formula of columns, on every row.
pub fn evaluated(
    script: &Script,
    links: &[ColumnRef],
    table: &Dataset,
) -> Result<Vec<f64>, ParseError> {
    let mut compiler = Compiler::new(links.len());
    for (input, (name, _)) in links.iter().enumerate() {
        compiler.bind(name, Binding::Value(input));
    }
    let value = compiler.script(script)?;
    let program = Program::new(&compiler.graph, &[value]);
    let columns = links
        .iter()
        .map(|link| table.columns[link.1].values.clone());
    let columns: Vec<Vec<f64>> = columns.collect();
    Ok(data::column(&program, (&[], &columns), table.lines.len()))
}

pub struct Sigma<'a> {
    pub text: &'a str,
    pub links: Vec<ColumnRef>,
    pub values: Vec<f64>,
}

/// One for all of the `responses`, or one for each.
pub fn sigmas<'a>(given: &'a str, responses: usize, table: &'a Dataset) -> Checked<Vec<Sigma<'a>>> {
    let texts: Vec<&str> = match table.name_of_heading(given) {
        _ if given.trim().is_empty() => vec!["1"],
        Some(name) => vec![name],
        None if responses == 1 => vec![given],
        None => split_at_commas(given)
            .map(|text| table.name_of_heading(text).unwrap_or(text))
            .collect(),
    };
    if ![1, responses].contains(&texts.len()) {
        return Err(Field::Sigma.say(message!(
            "{count} columns are fitted: give one uncertainty for all, or one for each",
            count = responses
        )));
    }
    let read = |text: &'a str| {
        let blame = Field::Sigma.blame(text);
        let script = Script::parse(text).map_err(blame)?;
        let links = columns_only(&script, table).map_err(blame)?;
        let values = evaluated(&script, &links, table).map_err(blame)?;
        Ok(Sigma {
            text,
            links,
            values,
        })
    };
    texts.into_iter().map(read).collect()
}

/// The excluded rows of the file, each with its response.
pub fn exclusions(
    entries: &[String],
    system: &System,
    table: &Dataset,
) -> Checked<BTreeSet<(u32, usize)>> {
    let (mut points, lines) = (
        BTreeSet::new(),
        BTreeSet::from_iter(table.lines.iter().copied()),
    );
    for entry in entries {
        let (rows, name) = entry.split_once(':').unwrap_or((entry, ""));
        let (from, to) = rows.split_once('-').unwrap_or((rows, rows));
        let line = |text: &str| {
            text.trim()
                .parse::<u32>()
                .ok()
                .filter(|line| lines.contains(line))
        };
        let Some((from, to)) = line(from).zip(line(to)).filter(|(from, to)| from <= to) else {
            return Err(Field::Excluded.say(message!(
                "\"{entry}\" cannot be excluded: the table's rows are numbered as in the file, from {first} to {last}",
                entry = excerpt(entry),
                first = lines.first().map_or(0, |line| *line),
                last = lines.last().map_or(0, |line| *line)
            )));
        };
        let column = find_grouping(table.name_of_heading(name).unwrap_or(name.trim()), table);
        let is_meant =
            |&k: &usize| name.is_empty() || Some(system.responses[k].columns[0].1) == column;
        let responses: Vec<usize> = (0..system.responses.len()).filter(is_meant).collect();
        if responses.is_empty() {
            return Err(Field::Excluded.say(message!(
                "\"{entry}\" cannot be excluded: no column {name} is fitted",
                entry = excerpt(entry),
                name = excerpt(name)
            )));
        }
        for &line in lines.range(from..=to) {
            points.extend(responses.iter().map(|&response| (line, response)));
        }
    }
    Ok(points)
}

/// The first few of the `items`, and how many more there are.
pub fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let count = items.len().saturating_sub(5);
    let more = (count > 0).then(|| message!("and {count} more", count));
    Vec::from_iter(items.take(5).chain(more)).join(translate!("; "))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault<'a> {
    Cell(usize),
    Sigma(&'a str),
    Left,
}

impl Fault<'_> {
    pub fn explain(&self, row: usize, table: &Dataset) -> String {
        let line = table.lines[row];
        match *self {
            Self::Cell(column) => table.explain_cell(row, column),
            Self::Left => message!("row {line}: the left side is undefined there", line),
            Self::Sigma(text) => message!(
                "row {line}: the uncertainty {sigma_text} must be above 0",
                line,
                sigma_text = excerpt(text)
            ),
        }
    }
}

/// A column's name or, if its heading could not become one, that heading.
pub fn title(column: usize, table: &Dataset) -> String {
    let column = &table.columns[column];
    match column.heading.starts_with(|c: char| !c.is_alphabetic()) {
        true => column.heading.clone(),
        false => column.name.clone(),
    }
}

/// Names that may not have been read as they were meant. The `used` columns raise no doubt.
pub fn notes_on_names(system: &System, used: &[usize], table: &Dataset) -> Vec<String> {
    let mut notes = Vec::new();
    let responses = system.responses.iter().flat_map(|one| &one.columns);
    for (name, column) in system.predictors.iter().chain(responses) {
        let own = &table.columns[*column].name;
        if own != name {
            let [name, own] = [name, own].map(|name| excerpt(name));
            notes.push(message!("{name} is read as the column {own}.", name, own));
        }
    }
    for name in system
        .parameters
        .iter()
        .filter(|name| grouping(name).is_none())
    {
        // Short names, such as b1 and x1, are all near each other.
        let is_long = name.chars().count() > 3;
        let typo = || table.find(near(name, table).filter(|_| is_long)?);
        let alike = table.find_alike(name).or_else(typo);
        if let Some(column) = alike.filter(|column| !used.contains(column)) {
            let [name, own] = [name, &table.columns[column].name].map(|name| excerpt(name));
            notes.push(message!(
                "{name} is a parameter, and not the column {own}.",
                name,
                own
            ));
        }
    }
    notes
}
