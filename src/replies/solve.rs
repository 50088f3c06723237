//! Answers, for Solve and Fit.

use serde::{Serialize, Serializer};

use crate::engine::Variable;
use crate::fit::{FitReport, Plot};
use crate::formula::MathMl;
use crate::link::solve::SolveRequest;
use crate::solve::Example;
use crate::statement::{Checked, FieldError, Statement};
use crate::table::Preview;

/// A field's error is an answer, not an exception, since a form shows it in its place.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Answer<T> {
    #[cfg_attr(test, ts(optional))]
    value: Option<T>,
    #[cfg_attr(test, ts(optional))]
    error: Option<FieldError>,
}

impl<T> From<Checked<T>> for Answer<T> {
    fn from(checked: Checked<T>) -> Self {
        let (error, value) = (checked.as_ref().err().cloned(), checked.ok());
        Self { value, error }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ExampleListing(pub &'static Example, pub Statement);

/// What a Solve link holds.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ParsedRequest {
    /// Its table's file name and bytes, which may both be empty.
    pub file: String,
    #[serde(serialize_with = "as_bytes")]
    #[cfg_attr(test, ts(type = "Uint8Array<ArrayBuffer>"))]
    pub bytes: Vec<u8>,
    pub solve_request: SolveRequest,
    /// Why parts of it were dropped.
    pub dropped: Vec<String>,
    pub warnings: Vec<String>,
}

fn as_bytes<S: Serializer>(bytes: &[u8], out: S) -> Result<S::Ok, S::Error> {
    out.serialize_bytes(bytes)
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct CheckedStatement {
    pub free: Vec<Variable>,
    /// Its name in Watch and Lab, unless nothing is free.
    pub problem: Option<String>,
}

/// A statement along one variable.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CutCurve {
    pub costs: Vec<f64>,
    pub ruled_out: Vec<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CheckedFit<'a> {
    pub model: Answer<TypesetModel>,
    pub plot: Answer<Plot>,
    /// Of the file's table that the model is about.
    #[cfg_attr(test, ts(optional))]
    pub preview: Option<Preview<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TypesetModel {
    pub lines: Vec<MathMl>,
    pub parameters: Vec<String>,
    /// Those of the models that it is compared with.
    pub compared: Vec<String>,
}

/// Documents store it as this list. The last are the plots of the compared models.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlottedFit(pub FitReport, pub Plot, pub Vec<Plot>);
