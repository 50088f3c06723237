//! An algorithm's parameters: what each may be, and what each is in one run.

use std::fmt::{self, Display};

use serde::Serialize;

use crate::error::{Error, Result};
use crate::text;

/// The least and the most that a whole number may be, given the settings before it.
type RangeOf = fn(&Settings) -> (usize, usize);

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// As typed.
    pub name: &'static str,
    /// As printed.
    pub symbol: &'static str,
    pub help: &'static str,
    pub domain: Domain,
}

#[derive(Clone, Copy, Debug)]
pub enum Domain {
    /// From 0 to `most`.
    Real {
        most: f64,
        default: f64,
        logarithmic: bool,
    },
    Whole {
        range: RangeOf,
        /// The parameter that the range depends on, which a refusal then names.
        limited_by: Option<&'static str>,
        /// Rounded, and kept within the range.
        default: fn(&Settings) -> f64,
    },
    Choice {
        options: &'static [Choice],
        default: &'static str,
    },
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Choice {
    pub name: &'static str,
    pub help: &'static str,
}

impl Choice {
    pub const fn new(name: &'static str, help: &'static str) -> Self {
        Self { name, help }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    Real(f64),
    Whole(usize),
    Word(&'static str),
}

impl Value {
    /// `None` for a word.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Real(value) => Some(value),
            Self::Whole(value) => Some(value as f64),
            Self::Word(_) => None,
        }
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Real(value) => out.write_str(&text::number(value)),
            Self::Whole(value) => value.fmt(out),
            Self::Word(word) => out.write_str(word),
        }
    }
}

impl Parameter {
    const fn new(name: &'static str, domain: Domain, help: &'static str) -> Self {
        Self {
            name,
            symbol: name,
            help,
            domain,
        }
    }

    /// A number from 0 to `most`.
    pub const fn real(name: &'static str, most: f64, default: f64, help: &'static str) -> Self {
        let domain = Domain::Real {
            most,
            default,
            logarithmic: false,
        };
        Self::new(name, domain, help)
    }

    pub const fn whole(
        name: &'static str,
        (range, limited_by): (RangeOf, Option<&'static str>),
        default: fn(&Settings) -> f64,
        help: &'static str,
    ) -> Self {
        let domain = Domain::Whole {
            range,
            limited_by,
            default,
        };
        Self::new(name, domain, help)
    }

    pub const fn choice(
        name: &'static str,
        options: &'static [Choice],
        default: &'static str,
        help: &'static str,
    ) -> Self {
        Self::new(name, Domain::Choice { options, default }, help)
    }

    pub fn default(&self, earlier: &Settings) -> Value {
        match self.domain {
            Domain::Real { default, .. } => Value::Real(default),
            Domain::Choice { default, .. } => Value::Word(default),
            Domain::Whole { range, default, .. } => {
                let (least, most) = range(earlier);
                Value::Whole((default(earlier).round() as usize).clamp(least, most))
            }
        }
    }

    /// Completes "it must be …".
    pub fn allowed(&self, earlier: &Settings) -> String {
        match self.domain {
            Domain::Real { most, .. } => format!("a number from 0 to {most}"),
            Domain::Choice { options, .. } => {
                text::one_of(options.iter().map(|option| option.name))
            }
            Domain::Whole {
                range, limited_by, ..
            } => {
                let (least, most) = range(earlier);
                let reason = limited_by.map(|name| format!(" when {name}={}", earlier.get(name)));
                format!(
                    "a whole number from {least} to {most}{}",
                    reason.unwrap_or_default()
                )
            }
        }
    }

    pub fn read(&self, given: &str, earlier: &Settings) -> Result<Value> {
        let value = match self.domain {
            Domain::Real { most, .. } => {
                let number = given.parse::<f64>().ok();
                // Adding zero turns −0 into 0.
                number
                    .filter(|x| (0.0..=most).contains(x))
                    .map(|x| Value::Real(x + 0.0))
            }
            Domain::Choice { options, .. } => {
                let mut names = options.iter().map(|option| option.name);
                names
                    .find(|name| name.eq_ignore_ascii_case(given))
                    .map(Value::Word)
            }
            Domain::Whole { range, .. } => {
                let (least, most) = range(earlier);
                let number = text::whole(self.name, given, least as u64..=most as u64);
                number.ok().map(|x| Value::Whole(x as usize))
            }
        };
        value.ok_or_else(|| Error::invalid(self.name, given, self.allowed(earlier)))
    }
}

/// The checked value of each of an algorithm's parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub dim: usize,
    pub(super) values: Vec<(&'static str, Value)>,
}

impl Settings {
    /// Panics if the algorithm does not declare `name`; so do the typed forms on the wrong type.
    pub(super) fn get(&self, name: &str) -> Value {
        let found = self.values.iter().find(|(key, _)| *key == name);
        found.unwrap_or_else(|| panic!("{name} is not declared")).1
    }

    /// `None` unless the algorithm has a number of this name.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.values.iter().find(|(key, _)| *key == name)?.1.number()
    }

    pub fn real(&self, name: &str) -> f64 {
        match self.get(name) {
            Value::Real(value) => value,
            _ => panic!("{name} is not a real number"),
        }
    }

    pub fn whole(&self, name: &str) -> usize {
        match self.get(name) {
            Value::Whole(value) => value,
            _ => panic!("{name} is not a whole number"),
        }
    }

    pub fn word(&self, name: &str) -> &'static str {
        match self.get(name) {
            Value::Word(word) => word,
            _ => panic!("{name} is not a choice"),
        }
    }
}
