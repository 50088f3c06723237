//! What is wrong with a formula, and where.

use serde::Serialize;

use crate::error::{Error, ErrorKind, excerpt};

/// A stretch of a formula, counted in characters from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        let (start, end) = (self.start, last.end);
        Self { start, end }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Fault {
    pub message: String,
    pub span: Span,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { message, span }
    }

    /// The message, then the part of `text` around the fault with carets under it.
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
            breaks => format!("line {}, ", breaks + 1),
        };
        let message = format!(
            "{} (at {line}character {})\n  {}\n  {}{}",
            self.message,
            start - line_start + 1,
            excerpt(&shown.replace('\t', " ")),
            " ".repeat(start - first),
            "^".repeat(self.span.end.saturating_sub(start).clamp(1, CONTEXT)),
        );
        Error::new(ErrorKind::InvalidValue, message)
    }
}

/// The name that `given` is most likely a slip for, if any is close.
pub fn nearest<'a>(given: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 40;
    let letters = |name: &str| -> Vec<char> { name.to_lowercase().chars().take(LONGEST).collect() };
    let given = letters(given);
    let scored = names.into_iter().map(|name| {
        let other = letters(name);
        let slips = slips(&given, &other);
        (slips, slips < given.len().max(other.len()), name)
    });
    let close = scored.filter(|&(slips, alike, _)| alike && slips <= 1 + given.len() / 4);
    close.min_by_key(|entry| entry.0).map(|entry| entry.2)
}

/// How many letters must be added, dropped, changed or swapped to turn `a` into `b`.
fn slips(a: &[char], b: &[char]) -> usize {
    let mut cost = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            cost[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let changed = cost[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                let least = changed.min(cost[i - 1][j].min(cost[i][j - 1]) + 1);
                if swapped {
                    least.min(cost[i - 2][j - 2] + 1)
                } else {
                    least
                }
            };
        }
    }
    cost[a.len()][b.len()]
}
