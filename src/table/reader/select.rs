//! Chooses a file's table by the names in a model. Tables are never pooled unless the user says so.

use super::headings::by_likelihood;
use super::{Column, Reading, TableFile, Wanted, names};
use crate::error::{Error, Result, excerpt};
use crate::table::place_named;
use crate::text::{self, counted};

/// How many tables a question lists. Any other can be chosen by its number.
const LISTED: usize = 20;

/// What is to be read. Equal selections give equal tables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadRequest {
    /// Several only if the user has joined them.
    pub(super) readings: Vec<usize>,
    /// Which of the first one's headings holds the names.
    pub(super) heading: Option<usize>,
    pub(super) doubt: Option<Error>,
}

/// How well a reading suits a model.
struct Match {
    reading: usize,
    heading: Option<usize>,
    /// Whether it has every name that must be a column.
    is_possible: bool,
    /// Whether the file itself gives those names, which beats x, y and col2.
    is_named: bool,
    /// For each of the other names, whether it has that.
    others: Vec<bool>,
}

impl Match {
    fn beats(&self, other: &Self) -> bool {
        let has_all = self
            .others
            .iter()
            .zip(&other.others)
            .all(|(own, other)| own >= other);
        self.is_named && !other.is_named
            || self.is_named == other.is_named && has_all && self.others != other.others
    }
}

impl TableFile {
    pub fn select(&self, wanted: &Wanted) -> Result<ReadRequest> {
        let given = self.choices.table.trim();
        let is_joined = given.eq_ignore_ascii_case("all");
        let count = self.readings.len() as u64;
        let chosen =
            (!given.is_empty() && !is_joined).then(|| text::whole("table", given, 1..=count));
        let matches = self.best_matches(
            wanted,
            chosen.transpose()?.map(|number| number as usize - 1),
        );
        let readings: Vec<usize> = matches.iter().map(|found| found.reading).collect();
        if is_joined && !self.can_join(&readings) {
            return Err(Error::refusal(translate!(
                "only tables on one sheet, with the same columns, can be joined: choose one by its number"
            )));
        }
        let largest = matches
            .iter()
            .rev()
            .max_by_key(|found| self.readings[found.reading].block.rows.len());
        let shown = largest.filter(|_| !is_joined).unwrap_or(&matches[0]);
        let columns = names::columns(&self.readings[shown.reading].block, shown.heading, []);
        let all_wanted = || wanted.columns.iter().chain(&wanted.others);
        let is_absent = |name: &&String| !columns.iter().any(|column| column.name == **name);
        let doubt = all_wanted()
            .filter(is_absent)
            .find_map(|name| self.guess.doubt(name, &self.choices.encoding));
        let agree = readings
            .iter()
            .all(|&other| self.readings[other].has_same_cells(&self.readings[shown.reading]));
        let doubt = doubt.or_else(|| {
            (!is_joined && !agree)
                .then(|| self.ask_which(&readings, shown.is_possible && !wanted.is_empty()))
        });
        Ok(ReadRequest {
            readings: if is_joined {
                readings
            } else {
                vec![shown.reading]
            },
            heading: shown.heading,
            doubt: doubt.or_else(|| all_wanted().find_map(|name| names::clash(&columns, name))),
        })
    }

    /// The readings that no other suits better, among those of a `chosen` table if there is one.
    /// There is at least one.
    fn best_matches(&self, wanted: &Wanted, chosen: Option<usize>) -> Vec<Match> {
        let is_open = |&k: &usize| {
            chosen.is_none_or(|chosen| k == chosen || self.readings[k].upright == Some(chosen))
        };
        let open = (0..self.readings.len()).filter(is_open);
        let mut matches: Vec<Match> = open.map(|reading| self.suit(reading, wanted)).collect();
        let is_plain = |found: &Match| {
            !self.readings[found.reading].is_alternative || Some(found.reading) == chosen
        };
        if wanted.is_empty() || !matches.iter().any(|found| found.is_possible) {
            matches.retain(is_plain);
            return matches;
        }
        matches.retain(|found| found.is_possible);
        // A table that serves as it lies is not turned because its rows' labels spell parameters.
        let is_by_place = wanted
            .columns
            .iter()
            .any(|name| place_named(name).is_some());
        let serves = |found: &Match| {
            is_plain(found) && (found.is_named || is_by_place) && found.others.contains(&true)
        };
        if matches.iter().any(serves) {
            matches
                .retain(|found| is_plain(found) || !self.readings[found.reading].grid.is_sideways);
        }
        // Few readings differ in how they match, however many there are.
        let mut kinds: Vec<&Match> = matches.iter().collect();
        kinds.sort_by_key(|found| (found.is_named, &found.others));
        kinds.dedup_by_key(|found| (found.is_named, &found.others));
        let is_best: Vec<bool> = matches
            .iter()
            .map(|found| !kinds.iter().any(|other| other.beats(found)))
            .collect();
        let mut best: Vec<Match> = matches
            .into_iter()
            .zip(is_best)
            .filter_map(|(found, is_best)| is_best.then_some(found))
            .collect();
        if best.iter().any(is_plain) {
            best.retain(is_plain);
        }
        best
    }

    /// Under the likeliest of its headings that has the model's columns.
    fn suit(&self, reading: usize, wanted: &Wanted) -> Match {
        let block = &self.readings[reading].block;
        let mut options: Vec<Option<usize>> = match self.choices.header.trim().is_empty() {
            true => by_likelihood(&block.headings)
                .into_iter()
                .map(Some)
                .collect(),
            false => Vec::from_iter(block.headings.first().map(|_| Some(0))),
        };
        // A setting such as "Points, 20", or one of several titles, may have passed for names.
        let is_doubtful = block.headings.last().is_none_or(|last| last.has_numbers)
            || self.count() > 1 && block.headings.iter().all(|heading| heading.is_comment);
        options.extend(is_doubtful.then_some(None));
        let under = |heading: Option<usize>| {
            let columns = names::columns(block, heading, []);
            let has = |name: &String| columns.iter().any(|column| column.name == *name);
            let is_alike =
                |column: &Column, name: &str| column.name.to_lowercase() == name.to_lowercase();
            let has_place = |name: &String| {
                place_named(name)
                    .is_some_and(|place| columns.iter().any(|column| column.place == place))
            };
            let has_alike = |name: &String| {
                columns.iter().any(|column| is_alike(column, name)) || has_place(name)
            };
            // Where the model spells its left side as the file does, a letter in another case is a parameter.
            let is_exact = wanted.columns.iter().all(has);
            let has_other = |name: &String| {
                if is_exact && name.chars().count() == 1 {
                    has(name)
                } else {
                    has_alike(name)
                }
            };
            Match {
                reading,
                heading,
                is_possible: wanted.columns.iter().all(has_alike),
                is_named: heading.is_some() && !wanted.columns.iter().any(has_place),
                others: wanted.others.iter().map(has_other).collect(),
            }
        };
        let rank = |found: &Match| (!found.is_possible, !found.others.contains(&true));
        let best = options.into_iter().map(under).min_by_key(rank);
        best.unwrap_or_else(|| under(None))
    }

    /// How many tables there are, each counted once.
    pub fn count(&self) -> usize {
        self.readings
            .partition_point(|reading| !reading.is_alternative)
    }

    /// The first table or, where that has no names but along its side, the same turned. It is for a
    /// look at the file before there is a model.
    pub fn first_look(&self) -> Result<ReadRequest> {
        let plain = self.select(&Wanted::default())?;
        let upright = &self.readings[plain.readings[0]].block;
        let is_unnamed = upright.headings.iter().all(|heading| heading.has_numbers);
        let is_turned = |other: &Reading| {
            other.upright == Some(plain.readings[0]) && other.block.rows.len() > upright.rows.len()
        };
        Ok(
            match self
                .readings
                .iter()
                .position(is_turned)
                .filter(|_| is_unnamed)
            {
                Some(turned) => ReadRequest {
                    readings: vec![turned],
                    heading: self.suit(turned, &Wanted::default()).heading,
                    doubt: plain.doubt,
                },
                None => plain,
            },
        )
    }

    fn can_join(&self, readings: &[usize]) -> bool {
        let names = |reading: &Reading| {
            let columns = names::columns(
                &reading.block,
                by_likelihood(&reading.block.headings)
                    .first()
                    .copied()
                    .filter(|&k| !reading.block.headings[k].is_comment),
                [],
            );
            columns
                .into_iter()
                .map(|column| (column.place, column.name, column.heading, column.unit))
                .collect::<Vec<_>>()
        };
        let first = &self.readings[readings[0]];
        let own = names(first);
        readings
            .iter()
            .map(|&k| &self.readings[k])
            .all(|other| std::rc::Rc::ptr_eq(&other.grid, &first.grid) && names(other) == own)
    }

    fn ask_which(&self, readings: &[usize], have_the_columns: bool) -> Error {
        let count = readings.len();
        let cause = if have_the_columns {
            message!("{count} tables in the file could hold the data", count)
        } else {
            message!("the file has {count} tables", count)
        };
        // A table keeps its number on its side, unless it falls into several there.
        let is_shared = |upright: &usize| {
            readings
                .iter()
                .filter(|&&k| self.readings[k].upright == Some(*upright))
                .nth(1)
                .is_some()
        };
        let number = |k: usize| {
            1 + self.readings[k]
                .upright
                .filter(|upright| !is_shared(upright))
                .unwrap_or(k)
        };
        let listed = readings
            .iter()
            .take(LISTED)
            .map(|&k| (number(k).to_string(), self.describe(k)));
        let rows = readings
            .iter()
            .map(|&k| self.readings[k].block.rows.len())
            .sum();
        let joined = self.can_join(readings).then(|| {
            (
                "all".into(),
                message!(
                    "All as one table of {rows}",
                    rows = counted(rows, noun!("row"))
                ),
            )
        });
        Error::ask(cause, "table", listed.chain(joined))
    }

    /// Each way to read the file, up to a number that a menu can hold.
    pub fn descriptions(&self) -> Vec<String> {
        (0..self.readings.len().min(10 * LISTED))
            .map(|k| self.describe(k))
            .collect()
    }

    /// Such as `Rows 3–14 of "Sheet1", under "dark": x, y`.
    pub(super) fn describe(&self, k: usize) -> String {
        let Reading {
            ref grid,
            ref block,
            sheet,
            lines: [first, last],
            ..
        } = self.readings[k];
        let mut text = message!("Rows {first}–{last}", first, last);
        if self.sheets.len() > 1 {
            text += &message!(" of \"{sheet}\"", sheet = excerpt(&self.grids[sheet].sheet));
        }
        let is_heading = |row: usize| {
            block
                .headings
                .iter()
                .any(|heading| heading.row == row && !heading.is_comment)
        };
        let titles = block
            .preamble
            .clone()
            .rev()
            .filter(|&row| !is_heading(row))
            .take(2);
        let titles: Vec<String> = titles
            .map(|row| {
                grid.cells(row)
                    .take(8)
                    .map(|cell| cell.text)
                    .collect::<Vec<_>>()
                    .join(" ")
            })
            .collect();
        if grid.is_sideways {
            text += translate!(", sideways");
        } else if !titles.is_empty() {
            text += &message!(
                ", under \"{titles}\"",
                titles = excerpt(&titles.into_iter().rev().collect::<Vec<_>>().join(" "))
            );
        }
        let columns = names::columns(block, by_likelihood(&block.headings).first().copied(), []);
        let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        format!("{text}: {}", excerpt(&names.join(", ")))
    }
}

impl Reading {
    fn has_same_cells(&self, other: &Self) -> bool {
        fn texts(reading: &Reading) -> impl Iterator<Item = &str> {
            let rows = reading
                .block
                .headings
                .iter()
                .map(|heading| heading.row)
                .chain(reading.block.rows.iter().copied());
            rows.flat_map(|row| reading.grid.cells(row))
                .map(|cell| cell.text)
        }
        std::ptr::eq(self, other) || texts(self).eq(texts(other))
    }
}
