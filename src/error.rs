//! The one error type. Its text is what the page, the command line and the library all show.

use std::fmt::{self, Display};

/// The result of anything that reads a user's input.
pub type Result<T> = std::result::Result<T, Error>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No algorithm, problem or parameter has that name.
    UnknownName,
    /// A value is malformed or outside its range.
    InvalidValue,
    /// A benchmark's data is missing or damaged.
    Data,
    /// An objective had no finite value at any point that was tried.
    Undefined,
}

/// A refusal that names the offending value and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    /// `what` reads like "algorithm" or "parameter of de"; `allowed` like "a, b or c".
    pub(crate) fn unknown(what: impl Display, given: &str, allowed: impl Display) -> Self {
        let message = format!("unknown {what} \"{}\": use {allowed}", excerpt(given));
        Self::new(ErrorKind::UnknownName, message)
    }

    pub(crate) fn set_twice(name: &str) -> Self {
        Self::new(
            ErrorKind::InvalidValue,
            format!("{name} is set twice: set it once"),
        )
    }

    /// `allowed` completes "`name` must be …".
    pub(crate) fn invalid(name: &str, given: impl Display, allowed: impl Display) -> Self {
        let given = excerpt(&given.to_string());
        let message = if given.is_empty() {
            format!("{name} has no value: it must be {allowed}")
        } else {
            format!("{name}={given} is not allowed: {name} must be {allowed}")
        };
        Self::new(ErrorKind::InvalidValue, message)
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A user's text made safe to quote: short, and with nothing that a terminal would obey.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible = |c: char| if c.is_control() { '\u{fffd}' } else { c };
    let mut quoted: String = text.chars().take(LONGEST).map(visible).collect();
    if text.chars().nth(LONGEST).is_some() {
        quoted.push('…');
    }
    quoted
}
