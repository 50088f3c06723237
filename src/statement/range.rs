//! A name with its range, as it is typed: `x=-5..5`, `t=0..2pi`, or `g=9.81` to pin it.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::engine::LARGEST_BOUND;
use crate::error::{Error, Result, excerpt};
use crate::formula;
use crate::text::number;

/// Kept as text, so that a form or a link gives back just what was typed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Range {
    pub name: String,
    pub lower: String,
    pub upper: String,
}

impl Range {
    pub fn read(text: &str) -> Self {
        let text: String = text.chars().map(formula::plain).collect();
        // A group's name may hold the sign, as in Km[pH=7]=0..
        let (name, ends) = text.rsplit_once('=').unwrap_or((&text, ""));
        let (lower, upper) = ends.split_once("..").unwrap_or((ends, ends));
        let [name, lower, upper] = [name, lower, upper].map(|part| part.trim().to_owned());
        Self { name, lower, upper }
    }

    pub fn refuse(&self, why: impl Display) -> Error {
        let message = message!(
            "{range} is not allowed: {why}",
            range = excerpt(&self.to_string()),
            why
        );
        Error::refusal(message)
    }

    /// The bounds, in order. One that was left out is infinite.
    pub fn ends(&self) -> Result<[f64; 2]> {
        let name = excerpt(&self.name);
        let read = |text: &str, open: f64| {
            let word = text.trim().trim_start_matches(['+', '-']).to_lowercase();
            match formula::constant(text) {
                _ if text.trim().is_empty() => Ok(open),
                Ok(value) if value.abs() <= LARGEST_BOUND => Ok(value),
                Err(error) if !["inf", "infinity", "∞", "nan"].contains(&word.as_str()) => {
                    let (text, why) = (excerpt(text), error.message);
                    Err(self.refuse(message!(
                        "the bound \"{text}\" of {name} is no number ({why})",
                        text,
                        name,
                        why
                    )))
                }
                _ => Err(self.refuse(message!(
                    "the bounds of {name} must be finite, within ±1e150",
                    name
                ))),
            }
        };
        let lower = read(&self.lower, f64::NEG_INFINITY)?;
        let upper = read(&self.upper, f64::INFINITY)?;
        if lower > upper {
            let (lower, upper) = (number(lower), number(upper));
            let why = message!(
                "the bounds of {name} are reversed; write {upper}..{lower}",
                name,
                upper,
                lower
            );
            return Err(self.refuse(why));
        }
        Ok([lower, upper])
    }
}

impl Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A point at the end of the lower bound would run into the dots.
        let lower = self
            .lower
            .trim_end_matches(|c: char| c == '.' || c.is_whitespace());
        write!(out, "{}={lower}..{}", self.name, self.upper)
    }
}
