//! What a journal's evaluations are evaluations of.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use crate::engine::{Fitness, Variable, VariableKind, check_variables};
use crate::error::{Error, Result, excerpt};
use crate::statement::Named;
use crate::text::number;

/// By how much an equality may miss where only its value is known.
const EQUALITY_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Objective {
    /// A program's words. A function has none.
    pub command: Vec<String>,
    pub variables: Vec<JournalVariable>,
    pub maximize: bool,
    /// So many of the last constraints must be 0. The others must be at most 0.
    pub equalities: usize,
    /// A digest of a function's other arguments, and of its constraints' limits.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub arguments: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JournalVariable {
    pub name: String,
    pub kind: VariableKind,
    pub ends: [f64; 2],
    /// A choice is an integer that counts these from 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<String>,
}

/// A variable's value as its user writes it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum VariableValue {
    Real(f64),
    Integer(#[cfg_attr(test, ts(type = "number"))] i64),
    Choice(String),
}

impl Display for VariableValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(value) => out.write_str(&number(*value)),
            Self::Integer(value) => write!(out, "{value}"),
            Self::Choice(option) => out.write_str(option),
        }
    }
}

impl From<&Variable> for JournalVariable {
    fn from(variable: &Variable) -> Self {
        Self {
            name: variable.name.clone(),
            kind: variable.kind,
            ends: variable.ends,
            options: Vec::new(),
        }
    }
}

impl JournalVariable {
    pub fn choice(name: String, options: Vec<String>) -> Self {
        Self {
            name,
            kind: VariableKind::Integer,
            ends: [0.0, options.len() as f64 - 1.0],
            options,
        }
    }

    pub fn variable(&self) -> Variable {
        Variable {
            is_choice: !self.options.is_empty(),
            ..Variable::new(self.name.clone(), self.kind, self.ends)
        }
    }

    pub fn admits(&self, value: f64) -> bool {
        let is_whole = self.kind != VariableKind::Integer || value.fract() == 0.0;
        is_whole && (self.ends[0]..=self.ends[1]).contains(&value)
    }

    pub fn value(&self, value: f64) -> VariableValue {
        match self.options.get(value as usize) {
            Some(option) => VariableValue::Choice(option.clone()),
            None if self.kind == VariableKind::Integer => VariableValue::Integer(value as i64),
            None => VariableValue::Real(value),
        }
    }
}

impl Display for JournalVariable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lower, upper] = self.ends.map(number);
        match &self.options[..] {
            [] => write!(out, "{} {}={lower}..{upper}", self.kind.key(), self.name),
            options => write!(out, "choice {}={}", self.name, options.join(",")),
        }
    }
}

impl Objective {
    pub fn search_variables(&self) -> Vec<Variable> {
        self.variables
            .iter()
            .map(JournalVariable::variable)
            .collect()
    }

    /// For people to read, so only a word with a space in it is quoted.
    pub fn command_line(&self) -> String {
        let quoted = |word: &String| match word.contains(char::is_whitespace) {
            true => format!("'{word}'"),
            false => word.clone(),
        };
        Vec::from_iter(self.command.iter().map(quoted)).join(" ")
    }

    pub(super) fn check(&self) -> Result<()> {
        check_variables("variables", &self.search_variables())
    }

    pub(super) fn admits(&self, values: &[f64]) -> bool {
        let mut pairs = self.variables.iter().zip(values);
        values.len() == self.variables.len() && pairs.all(|(one, &value)| one.admits(value))
    }

    /// Refuses `wanted` unless this one's evaluations are its own.
    pub(super) fn check_same(&self, wanted: &Self) -> Result<()> {
        let mut pairs = self.variables.iter().zip(&wanted.variables);
        let difference = if self.command != wanted.command {
            match self.command_line() {
                command if command.is_empty() => "a Python function".into(),
                command => format!("the command \"{}\"", excerpt(&command)),
            }
        } else if let Some((ours, _)) = pairs.find(|(ours, theirs)| ours != theirs) {
            format!("a problem with {}", excerpt(&ours.to_string()))
        } else if self.variables.len() != wanted.variables.len() {
            format!("a problem with {} variables", self.variables.len())
        } else if self.maximize != wanted.maximize {
            format!(
                "a search for a {}",
                ["minimum", "maximum"][usize::from(self.maximize)]
            )
        } else if self.equalities != wanted.equalities {
            "a problem with other constraints".into()
        } else if self.arguments != wanted.arguments {
            "a function with other args or constraints".into()
        } else {
            return Ok(());
        };
        let advice = "ask for the same again, or keep this search in another place";
        Err(Error::refusal(format!(
            "it is the journal of {difference}: {advice}"
        )))
    }

    pub fn named(&self, values: &[f64]) -> Named<VariableValue> {
        let name = |(one, &value): (&JournalVariable, _)| (one.name.clone(), one.value(value));
        Named(self.variables.iter().zip(values).map(name).collect())
    }

    /// `width=4 material=steel`
    pub fn describe(&self, values: &[f64]) -> String {
        let pairs = self.named(values).0.into_iter();
        let pairs: Vec<_> = pairs
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        pairs.join(" ")
    }

    /// The outputs with an objective that is to be minimised.
    pub fn minimised(&self, outputs: &[f64]) -> Vec<f64> {
        let mut outputs = outputs.to_vec();
        if let Some(objective) = outputs.first_mut().filter(|_| self.maximize) {
            *objective = -*objective;
        }
        outputs
    }

    /// Violations are added as they were given, so that it means the same in every search.
    pub fn fitness(&self, outputs: &[f64]) -> Fitness {
        let Some((&value, constraints)) = outputs.split_first() else {
            return Fitness::UNDEFINED;
        };
        let miss = |(k, &excess): (usize, &f64)| match constraints.len() - k <= self.equalities {
            true => (excess.abs() - EQUALITY_TOLERANCE).max(0.0),
            false => excess.max(0.0),
        };
        let violation: f64 = constraints.iter().enumerate().map(miss).sum();
        Fitness::new(
            if self.maximize { -value } else { value },
            violation.min(f64::MAX),
        )
    }
}
