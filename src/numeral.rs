//! Numbers as people and spreadsheets write them.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::formula::plain;

/// The decimal mark. The other of the two may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn chosen(text: &str) -> Result<Option<Self>> {
        match text.trim().to_lowercase().as_str() {
            "" => Ok(None),
            "point" | "." => Ok(Some(Self::Point)),
            "comma" | "," => Ok(Some(Self::Comma)),
            _ => Err(Error::invalid("decimal", text, "point or comma")),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }
}

/// Whether `cell` is one of the `words`, which spaces separate, in any case.
pub fn is_among(words: &str, cell: &str) -> bool {
    words.split(' ').any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether a row or a column with this label sums up the others.
pub fn is_summary(label: &str) -> bool {
    const WORDS: &str =
        "mean average avg median std stdev stddev sd var variance best worst min max sum total";
    is_among(
        WORDS,
        label
            .split(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or_default(),
    )
}

pub fn is_number(cell: &str) -> bool {
    read(cell, Mark::Point)
        .or_else(|| read(cell, Mark::Comma))
        .is_some()
}

/// A finite number. Groups of thousands must be whole, so `1,23` is never 123.
pub fn read(cell: &str, mark: Mark) -> Option<f64> {
    let (decimal, grouping) = if mark == Mark::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    if !cell.contains(grouping)
        && let Ok(value) = cell.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    } else if cell.len() > 400 || !cell.chars().any(char::is_numeric) {
        return None;
    }
    let cell: Cow<str> = if cell.is_ascii() {
        cell.into()
    } else {
        cell.chars().map(plain).collect()
    };
    let is_dressing = |c: char| c.is_whitespace() || "$€£¥￥".contains(c);
    // Spreadsheets keep a number as text with '…, and accountants bracket negative ones.
    let text = cell.trim_start_matches('\'').trim_matches(is_dressing);
    let bracketed = text
        .strip_prefix('(')
        .and_then(|text| text.strip_suffix(')'));
    let (is_negative, text) = match bracketed
        .or(text.strip_prefix('-'))
        .or(text.strip_suffix('-'))
    {
        Some(text) => (true, text),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    let (is_percent, text) = text
        .strip_suffix('%')
        .map_or((false, text), |text| (true, text));
    let text = text.trim_matches(is_dressing);
    let (digits, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let exponent = exponent
        .parse::<i32>()
        .ok()?
        .checked_sub(if is_percent { 2 } else { 0 })?;
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole
        .split([grouping, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'])
        .collect();
    let is_grouped = match groups[..] {
        // Indian groups have two digits, but for the last.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && middle.iter().all(|group| (2..=3).contains(&group.len()))
                && last.len() == 3
        }
        _ => true,
    };
    let whole = groups.concat();
    if !is_grouped
        || !whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let sign = if is_negative { "-" } else { "" };
    format!("{sign}{whole}.{fraction}e{exponent}")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// What a column's cells say of its decimal mark.
#[derive(Default)]
pub struct Evidence<'a> {
    points: usize,
    commas: usize,
    /// The first cell, such as `1,234`, that is a different number either way, and its place.
    pub unclear: Option<(usize, &'a str)>,
    numbers: usize,
    words: usize,
}

impl<'a> Evidence<'a> {
    pub fn of(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut evidence = Self::default();
        for (row, cell) in cells.enumerate().filter(|(_, cell)| !cell.is_empty()) {
            evidence.numbers += 1;
            if cell.is_ascii() && !cell.contains(['.', ',']) {
                continue;
            }
            match (read(cell, Mark::Point), read(cell, Mark::Comma)) {
                (Some(_), None) => evidence.points += 1,
                (None, Some(_)) => evidence.commas += 1,
                (None, None) => evidence.words += 1,
                (a, b) if a != b => evidence.unclear = evidence.unclear.or(Some((row, cell))),
                _ => {}
            }
        }
        evidence
    }

    /// The mark that most of its telling cells have. A column of text tells nothing.
    pub fn mark(&self) -> Option<Mark> {
        let tells = self.points + self.commas > 0 && 2 * self.words <= self.numbers;
        tells.then_some(if self.commas > self.points {
            Mark::Comma
        } else {
            Mark::Point
        })
    }
}
