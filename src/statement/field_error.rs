//! A refusal together with the part of the problem that it is about, so a form can show it there.

use serde::Serialize;

use crate::error::{Error, Question};
use crate::formula::{ParseError, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase", tag = "name", content = "index")]
pub enum Field {
    Formula,
    Constraint(usize),
    Range(usize),
    Sigma,
    Loss,
    Excluded,
    /// A model that the first is compared with.
    Compare(usize),
    /// Where bands are wanted.
    At,
    Table,
    /// Bad cells, whose rows could be left out.
    Cells,
    Options,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct FieldError {
    pub field: Field,
    pub message: String,
    pub span: Option<Span>,
    question: Option<Box<Question>>,
    /// The same for a terminal, with the place quoted.
    #[serde(skip)]
    error: Error,
}

pub type Checked<T> = Result<T, FieldError>;

impl Field {
    pub fn refuse(self, error: Error) -> FieldError {
        FieldError {
            field: self,
            message: error.to_string(),
            span: None,
            question: error.question().cloned().map(Box::new),
            error,
        }
    }

    pub fn say(self, message: impl Into<String>) -> FieldError {
        self.refuse(Error::refusal(message))
    }

    /// Turns a parse error in `text` into an error of this field.
    pub fn blame(self, text: &str) -> impl Fn(ParseError) -> FieldError + Copy {
        move |error| FieldError {
            field: self,
            error: error.quote(text),
            span: Some(error.span),
            question: None,
            message: error.message,
        }
    }
}

impl From<FieldError> for Error {
    fn from(error: FieldError) -> Self {
        error.error
    }
}
