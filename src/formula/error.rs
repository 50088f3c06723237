//! What is wrong with a formula, and where.

use serde::Serialize;

use crate::error::{Error, excerpt};

/// A stretch of a formula, counted in characters from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// What it marks in the `formula`.
    pub fn text(self, formula: &str) -> String {
        formula.chars().take(self.end).skip(self.start).collect()
    }

    pub fn to(self, last: Self) -> Self {
        let (start, end) = (self.start, last.end);
        Self { start, end }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ParseError {
    pub message: String,
    pub span: Span,
}

impl ParseError {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { message, span }
    }

    /// The message, then the part of `text` around the error with carets under it.
    pub fn quote(&self, text: &str) -> Error {
        const CONTEXT: usize = 28;
        let chars: Vec<char> = text.chars().collect();
        let start = self.span.start.min(chars.len());
        let is_break = |c: &char| matches!(c, '\n' | '\r');
        let line_start = chars[..start].iter().rposition(is_break);
        let line_start = line_start.map_or(0, |place| place + 1);
        let first = line_start.max(start.saturating_sub(CONTEXT));
        let shown: String = chars[first..].iter().take_while(|c| !is_break(c)).collect();
        let line = match chars[..start].iter().filter(|&&c| c == '\n').count() {
            0 => String::new(),
            breaks => message!("line {number}, ", number = breaks + 1),
        };
        let message = format!(
            "{}\n  {}\n  {}{}",
            message!(
                "{reason} (at {line}character {character})",
                reason = self.message,
                line,
                character = start - line_start + 1
            ),
            excerpt(&shown.replace('\t', " ")),
            " ".repeat(start - first),
            "^".repeat(self.span.end.saturating_sub(start).clamp(1, CONTEXT)),
        );
        Error::refusal(message)
    }
}

/// The name that `given` is most likely a misspelling of, if any is close.
pub fn nearest<'a>(given: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 40;
    let letters = |name: &str| -> String { name.to_lowercase().chars().take(LONGEST).collect() };
    let given = letters(given);
    let length = given.chars().count();
    let close = names.into_iter().filter_map(|name| {
        let other = letters(name);
        let edits = strsim::osa_distance(&given, &other);
        let shares_a_letter = edits < length.max(other.chars().count());
        (shares_a_letter && edits <= 1 + length / 4).then_some((edits, name))
    });
    close.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}
