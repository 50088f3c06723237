//! Parameters with a value for each group, such as `Km[enzyme]`, and the columns that name the groups.

use std::collections::HashMap;

use super::equation::{advice, find};
use crate::error::excerpt;
use crate::formula::{Expression, Form, ParseError, plain};
use crate::table::Dataset;
use crate::text::number;

/// In brackets, it stands for each of the columns that an equation fits side by side.
pub const SIDE_BY_SIDE: &str = "column";

/// The column that a name in brackets stands for. It may hold words.
pub fn find_grouping(name: &str, table: &Dataset) -> Option<usize> {
    let is_alike = |k: &usize| table.columns[*k].name.to_lowercase() == name.to_lowercase();
    let mut alike = (0..table.columns.len()).filter(is_alike);
    find(name, table).or_else(|| alike.next().filter(|_| alike.next().is_none()))
}

/// Replaces each entry of a list for which `name_of` has a name. It is given the list and the
/// index, unless that is one of the `counters` or a sum's own.
pub fn rename_entries(
    expression: &mut Expression,
    counters: &mut Vec<String>,
    name_of: &impl Fn(&str, &Expression) -> Result<Option<String>, ParseError>,
) -> Result<(), ParseError> {
    let depth = counters.len();
    let parts: Vec<&mut Expression> = match &mut expression.form {
        Form::Number(_) | Form::Name(_) => Vec::new(),
        Form::Index(list, index) => {
            let counts = matches!(&index.form, Form::Name(name) if counters.contains(name));
            if !counts && let Some(name) = name_of(list, index)? {
                expression.form = Form::Name(name);
            }
            return Ok(());
        }
        Form::Run(first, rest) => {
            let rest = rest.iter_mut().map(|next| &mut next.1);
            rest.chain([&mut **first]).collect()
        }
        Form::Comparison(first, rest) => {
            let rest = rest.iter_mut().map(|next| &mut next.1);
            rest.chain([&mut **first]).collect()
        }
        Form::Call(_, arguments) | Form::Derived(_, arguments) => arguments.iter_mut().collect(),
        Form::Series(_, counter, parts) => {
            counters.push(counter.clone());
            parts.iter_mut().collect()
        }
    };
    for part in parts {
        rename_entries(part, counters, name_of)?;
    }
    counters.truncate(depth);
    Ok(())
}

/// Turns each `Km[enzyme]` into one name, brackets and all. The `defined` names are no columns.
pub fn lift(
    expression: &mut Expression,
    defined: &[String],
    table: &Dataset,
) -> Result<(), ParseError> {
    rename_entries(expression, &mut defined.to_vec(), &|list, index| {
        let Form::Name(by) = &index.form else {
            return Ok(None);
        };
        let message = if table.find(list).is_some() {
            message!(
                "{name} is a column, so it cannot have a value for each group: choose another name for the parameter",
                name = excerpt(list)
            )
        } else if by == SIDE_BY_SIDE || find_grouping(by, table).is_some() {
            return Ok(Some(format!("{list}[{by}]")));
        } else {
            message!(
                "there is no column \"{name}\": {advice}",
                name = excerpt(by),
                advice = advice(by, table)
            )
        };
        Err(ParseError::new(index.span, message))
    })
}

/// A name without what is often typed in two ways: case, width, a last full stop, and accented
/// letters, which may be one character or two.
fn outline(name: &str) -> String {
    let mut outline = String::new();
    for c in name.trim_end_matches('.').to_lowercase().chars().map(plain) {
        match c {
            '\u{300}'..='\u{36f}' => _ = outline.pop(),
            '\u{c0}'..='\u{24f}' | ' ' => {}
            _ => outline.push(c),
        }
    }
    outline
}

/// What tells groups apart.
#[derive(Clone)]
pub struct Factor {
    /// `None` for columns side by side, whose levels are the responses.
    pub column: Option<usize>,
    /// The groups' names, as they first appear.
    pub levels: Vec<String>,
}

impl Factor {
    /// A column's values, and each row's place among them unless its cell is empty. `notes` gains
    /// any two spellings that might have been meant otherwise.
    pub fn of_column(
        column: usize,
        table: &Dataset,
        notes: &mut Vec<String>,
    ) -> (Self, Vec<Option<usize>>) {
        let (own, rows) = (&table.columns[column], 0..table.lines.len());
        let text = |row: usize| {
            let words: Vec<&str> = table.text(row, column).split_whitespace().collect();
            match words.is_empty() && !own.values[row].is_nan() {
                true => number(own.values[row]),
                false => words.join(" ").replace(char::is_control, ""),
            }
        };
        let is_numeric = own.doubt.is_none()
            && (rows.clone()).all(|row| !own.values[row].is_nan() || text(row).is_empty());
        let (mut levels, mut places) = (Vec::<String>::new(), HashMap::new());
        let (mut outlines, mut joined, mut apart) = (HashMap::new(), None, None);
        let level_of = |row: usize| {
            let text = Some(text(row)).filter(|text| !text.is_empty())?;
            let key = match is_numeric {
                true => number(own.values[row] + 0.0),
                false => text.clone(),
            };
            let level = *places.entry(key).or_insert(levels.len());
            if level == levels.len() {
                let like = *outlines.entry(outline(&text)).or_insert(level);
                apart = apart.or((like != level).then_some([like, level]));
                levels.push(text);
            } else if levels[level] != text {
                joined.get_or_insert((level, text));
            }
            Some(level)
        };
        let by_row = rows.map(level_of).collect();
        if let Some((level, other)) = joined {
            let [first, second] = [&levels[level], &other].map(|text| excerpt(text));
            notes.push(message!(
                "\"{first}\" and \"{second}\" are one group, since they are the same number.",
                first,
                second
            ));
        }
        if let Some(pair) = apart {
            let [first, second] = pair.map(|level| excerpt(&levels[level]));
            notes.push(message!(
                "\"{first}\" and \"{second}\" are two groups, though they are spelled almost alike.",
                first,
                second
            ));
        }
        let column = Some(column);
        (Self { column, levels }, by_row)
    }
}
