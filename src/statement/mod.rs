//! A problem as its user stated it: a formula, variables and constraints. It compiles
//! to a problem like any other.

mod compiled;
mod field_error;
mod problem;
mod range;
#[cfg(any(test, feature = "web"))]
mod slice;
mod variable;

use serde::{Deserialize, Serialize};

pub use compiled::{CompiledStatement, outputs_at};
pub use field_error::{Checked, Field, FieldError};
pub use range::Range;
#[cfg(any(test, feature = "web"))]
pub use slice::Slice;
pub use variable::Declaration;

/// Everything in it is text, so that even a half-typed problem can be kept.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Statement {
    pub formula: String,
    pub maximize: bool,
    pub variables: Vec<Declaration>,
    pub constraints: Vec<String>,
}

/// Values by name, in the user's order. It is serialised as a map.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    test,
    derive(ts_rs::TS),
    ts(type = "Record<string, T>", bound = "T: ts_rs::TS")
)]
pub struct Named<T>(pub Vec<(String, T)>);

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'a, T: Deserialize<'a>> Deserialize<'a> for Named<T> {
    fn deserialize<D: serde::Deserializer<'a>>(given: D) -> Result<Self, D::Error> {
        given.deserialize_map(Self::default())
    }
}

impl<'a, T: Deserialize<'a>> serde::de::Visitor<'a> for Named<T> {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<M: serde::de::MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
