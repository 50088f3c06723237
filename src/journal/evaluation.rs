//! One call of a costly objective.

use std::fmt::{self, Display};

use crate::text::number;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evaluation {
    /// Of the variables. A choice's is its option's place.
    pub values: Vec<f64>,
    /// The objective as it was given, and then each constraint. A failed evaluation has none.
    pub outputs: Vec<f64>,
    pub seconds: f64,
    /// Why it failed.
    pub failure: String,
    /// The end of a failed program's standard error.
    pub stderr: String,
}

impl Evaluation {
    pub fn has_failed(&self) -> bool {
        self.outputs.is_empty()
    }

    /// The inverse of [`Display`].
    pub(super) fn read(fields: &str) -> Option<Self> {
        let numbers = |text: &str| -> Option<Vec<f64>> {
            let finite = |word: &str| word.parse().ok().filter(|x: &f64| x.is_finite());
            text.split_whitespace().map(finite).collect()
        };
        let mut fields = fields.split('\t');
        let (values, outputs) = (numbers(fields.next()?)?, numbers(fields.next()?)?);
        let seconds = *numbers(fields.next()?)?.first()?;
        let mut text = || {
            fields
                .next()
                .map_or(Some(String::new()), |json| serde_json::from_str(json).ok())
        };
        Some(Self {
            values,
            outputs,
            seconds,
            failure: text()?,
            stderr: text()?,
        })
    }
}

impl Display for Evaluation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spaced = |all: &[f64]| all.iter().map(|&x| number(x)).collect::<Vec<_>>().join(" ");
        let (values, outputs) = (spaced(&self.values), spaced(&self.outputs));
        write!(out, "{values}\t{outputs}\t{:.3}", self.seconds)?;
        if self.has_failed() {
            let [failure, stderr] =
                [&self.failure, &self.stderr].map(|text| serde_json::Value::from(&**text));
            write!(out, "\t{failure}\t{stderr}")?;
        }
        Ok(())
    }
}
