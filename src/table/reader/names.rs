//! Turns headings into names that a formula can use: `Flow rate (L/min)` is `Flow_rate`.

use std::collections::{BTreeSet, HashSet};

use super::Column;
use super::blocks::Block;
use crate::error::{Error, excerpt};
use crate::formula::{is_name_part, is_name_start, plain};

/// The columns of a `block`, still without values, under the names in one of its headings or in none.
/// Beside its columns of numbers and those that are named, it has the `others`.
pub fn columns(
    block: &Block,
    heading: Option<usize>,
    others: impl IntoIterator<Item = usize>,
) -> Vec<Column> {
    let names = heading.map(|k| &block.headings[k]);
    let below = heading.map_or(&[][..], |k| &block.headings[k + 1..]);
    let named = names
        .iter()
        .flat_map(|names| &names.cells)
        .map(|cell| cell.0);
    let places: BTreeSet<usize> = named
        .chain(block.shape.numeric.iter().copied())
        .chain(others)
        .collect();
    let column = |place: usize| {
        let heading = names
            .map_or("", |names| names.cell(place))
            .replace('\n', " ");
        let name = match block.shape.numeric[..] {
            [x, y] if names.is_none() && [x, y].contains(&place) => {
                Some(if place == x { "x" } else { "y" }.into())
            }
            _ => name(&heading),
        };
        let unit = below.first().map_or("", |units| units.cell(place));
        Column {
            name: name.unwrap_or(format!("col{}", place + 1)),
            heading: excerpt(&heading),
            unit: excerpt(unit.trim_matches(['(', ')', '[', ']', '-'])),
            place,
            ..Column::default()
        }
    };
    let mut columns: Vec<Column> = places.into_iter().map(column).collect();
    // Of `y/x` and `y`, the second keeps the name.
    let mut order: Vec<&mut Column> = columns.iter_mut().collect();
    order.sort_by_key(|column| column.name != column.heading);
    let mut taken = HashSet::new();
    for column in order {
        while !taken.insert(column.name.clone()) {
            column.name = format!("{}_{}", column.name, column.place + 1);
        }
    }
    columns
}

/// A refusal, if a model's name would do for two of the columns.
pub fn clash(columns: &[Column], wanted: &str) -> Option<Error> {
    let own = columns
        .iter()
        .find(|column| column.name == wanted)
        .or_else(|| {
            columns
                .iter()
                .find(|column| wanted.len() > 1 && column.name.eq_ignore_ascii_case(wanted))
        })?;
    let is_twin = |other: &&Column| {
        other.place != own.place
            && name(&other.heading).as_ref() == Some(&own.name)
            && (own.name != own.heading || other.heading == own.heading)
    };
    let (twin, place) = (columns.iter().find(is_twin)?, own.place + 1);
    Some(Error::refusal(message!(
        "{wanted} could be column {place} (\"{heading}\") or column {number} (\"{other_heading}\"): write col{place} or {name}",
        wanted = excerpt(wanted),
        place,
        heading = own.heading,
        number = twin.place + 1,
        other_heading = twin.heading,
        name = excerpt(&twin.name)
    )))
}

fn name(heading: &str) -> Option<String> {
    let heading: String = heading.chars().take(200).map(plain).collect();
    // A concentration is written [S].
    let before_unit = heading
        .trim_start_matches(['(', '['])
        .split(['(', '[', '{', '/', ','])
        .next()
        .unwrap_or_default();
    let words: Vec<&str> = before_unit
        .split(|c| !is_name_part(c))
        .filter(|word| !word.is_empty())
        .collect();
    let name = words.join("_");
    let is_reserved = ["pi", "and", "or", "not", "for"].contains(&name.to_lowercase().as_str());
    let prefix = if name.starts_with(is_name_start) && !is_reserved {
        ""
    } else {
        "_"
    };
    (!name.is_empty()).then(|| format!("{prefix}{name}"))
}
