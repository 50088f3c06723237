//! The rows of numbers in a text file, however it was saved.

use crate::error::excerpt;
use crate::numeral::{self, Evidence, Mark, is_among, is_number, is_summary};
use crate::text::decode;

/// A column under such a label holds no errors. Nor does one under D, unless the runs are lettered.
const ASIDES: &str = "dim dimension func function";

pub fn read(bytes: &[u8]) -> Result<Vec<Vec<f64>>, String> {
    let text = decode(bytes).replace("\r\n", "\n");
    let lines = text
        .split(['\n', '\r'])
        .zip(1..)
        .filter(|(line, _)| !is_comment(line));
    let rows: Vec<(Vec<&str>, usize)> =
        lines.map(|(line, number)| (fields(line), number)).collect();
    let is_data = |fields: &[&str]| {
        2 * fields.iter().filter(|field| is_number(field)).count() > fields.len()
            && !is_summary(fields[0])
    };
    let Some(first) = rows.iter().position(|(fields, _)| is_data(fields)) else {
        return Err("it has no row of numbers".into());
    };
    let header = rows[..first]
        .iter()
        .rev()
        .find(|(fields, _)| !fields.is_empty());
    let names = header.map_or(&[][..], |(fields, _)| fields);
    // Counted from the right, since a header may leave out the name of the first column.
    let is_run = |from_end: usize| {
        let name = names.iter().rev().nth(from_end);
        name.is_none_or(|name| {
            !is_summary(name) && !is_among(ASIDES, name) && (*name != "D" || names.contains(&"C"))
        })
    };
    let last = rows
        .iter()
        .rposition(|(fields, _)| is_data(fields))
        .unwrap_or(first);
    let mut rows: Vec<(&[&str], usize)> = rows[first..=last]
        .iter()
        .map(|(fields, line)| (&fields[..], *line))
        .collect();
    // A header may be repeated, as on each page of a printout.
    rows.retain(|(fields, _)| {
        !fields.is_empty()
            && !is_summary(fields[0])
            && header.is_none_or(|(header, _)| header != fields)
    });
    let mark = decimal_mark(&rows)?;
    let row = |&(fields, line): &(&[&str], usize)| {
        let labels = fields.iter().take_while(|field| is_label(field)).count();
        // A title over fewer columns than there are names none of them.
        let is_named = names.len() + 1 >= fields.len() - labels && names.len() <= fields.len();
        let remarks = fields
            .iter()
            .rev()
            .take_while(|field| is_label(field))
            .count();
        let places =
            (labels..fields.len() - remarks).filter(|k| !is_named || is_run(fields.len() - 1 - k));
        let mut numbers: Vec<&str> = places.map(|k| fields[k]).collect();
        if numbers.is_empty() {
            numbers = fields.to_vec();
        }
        let refuse = |field: &str| {
            format!(
                "line {line} has \"{}\" where a number should be",
                excerpt(field)
            )
        };
        numbers
            .iter()
            .map(|field| numeral::read(field, mark).ok_or_else(|| refuse(field)))
            .collect()
    };
    rows.iter().map(row).collect()
}

/// A spreadsheet's #DIV/0! is no comment.
fn is_comment(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix(['#', '%']);
    rest.is_some_and(|rest| !rest.starts_with(char::is_uppercase))
}

/// What stands for a missing number, as #DIV/0! does, is no label.
fn is_label(field: &str) -> bool {
    !is_number(field)
        && !is_among("nan inf na n/a null -", field)
        && !field.ends_with(['!', '?'])
        && field != "#N/A"
}

/// Without the empty ones at either end.
fn fields(line: &str) -> Vec<&str> {
    let mut quoted = false;
    let bare: String = line
        .chars()
        .filter(|&c| {
            quoted ^= c == '"';
            !quoted
        })
        .collect();
    let words: Vec<&str> = bare.split_whitespace().collect();
    // In "1,5 2,5" the commas are within the numbers; in "1, 5" and "1,5,2" they are between.
    let has_decimal_commas = words.len() > 1
        && words
            .iter()
            .all(|word| !word.contains(',') || is_number(word) && !word.contains('.'));
    let separator = [';', '\t', '|']
        .into_iter()
        .find(|&c| bare.trim().contains(c));
    let separator = separator.or((bare.contains(',') && !has_decimal_commas).then_some(','));
    let mut quoted = false;
    let separates = |c: char| {
        quoted ^= c == '"';
        !quoted && separator.map_or(c.is_whitespace(), |separator| c == separator)
    };
    let mut fields: Vec<&str> = line
        .split(separates)
        .map(|field| field.trim().trim_matches('"').trim())
        .collect();
    if matches!(separator, None | Some('\t')) && !bare.contains('\t') {
        fields.retain(|field| !field.is_empty());
    }
    let start = fields.iter().take_while(|field| field.is_empty()).count();
    let end = fields
        .iter()
        .rposition(|field| !field.is_empty())
        .map_or(start, |last| last + 1);
    fields[start..end].to_vec()
}

/// One mark must serve the whole file.
fn decimal_mark(rows: &[(&[&str], usize)]) -> Result<Mark, String> {
    let fields = rows.iter().flat_map(|(fields, _)| fields.iter().copied());
    let evidence = Evidence::of(fields.filter(|field| is_number(field)));
    match (evidence.mark(), evidence.unclear) {
        (None, Some((_, field))) if field.contains(',') => Err(format!(
            "the comma in \"{field}\" could mark decimals or thousands: save the numbers with a decimal point"
        )),
        (mark, _) => Ok(mark.unwrap_or(Mark::Point)),
    }
}
