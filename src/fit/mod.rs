//! Fitting a model to a table, with no starting values.

mod answer;
mod as_written;
mod canonical;
mod cells;
mod continuation;
mod data;
mod derived;
mod design;
mod differences;
mod equation;
#[cfg(feature = "exports")]
mod export;
mod feature;
#[cfg(feature = "exports")]
mod figure;
mod figure_options;
mod fitter;
mod formulas;
mod function;
mod gather;
mod groups;
mod guide;
mod inference;
mod joint;
mod layout;
mod levenberg;
mod loss;
mod model;
mod notes;
mod observations;
mod offset;
mod origin;
mod passes;
mod peaks;
#[cfg(feature = "exports")]
mod plot;
mod predictions;
mod prior;
mod rates;
mod reading;
mod report;
mod residuals;
mod sample;
mod search;
mod series;
mod spectrum;
mod structure;
mod symmetry;
mod system;
mod templates;
#[cfg(all(test, feature = "tables"))]
mod tests;

use serde::{Deserialize, Serialize};

#[cfg(feature = "web")]
pub use design::Design;
#[cfg(all(test, feature = "cli"))]
pub use figure::FitFigure;
pub use figure_options::FigureOptions;
pub use fitter::Fitter;
pub use function::fit_function;
pub use inference::Test;
use model::Model;
pub use predictions::Prediction;
pub use report::{FitReport, ModelComparison};
#[cfg(feature = "web")]
pub use system::System;
#[cfg(test)]
pub use templates::Template;
pub use templates::templates;
#[cfg(feature = "exports")]
pub use {export::FitTable, figure::Subject, plot::Plot};

use crate::statement::Range;

/// A fit as it was typed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase", default)]
pub struct FitRequest {
    pub formula: String,
    /// For any of the parameters. Either end may be left out.
    pub ranges: Vec<Range>,
    /// The column of uncertainties, or a formula of columns. Empty for none.
    pub sigma: String,
    /// Whether those are standard deviations, and not just weights.
    pub absolute_sigma: bool,
    /// Empty for squares.
    pub loss: String,
    pub skip_bad_rows: bool,
    /// Points that are left out: each a row of the file, rows such as `7-9`, or `row:column`.
    pub excluded: Vec<String>,
    /// Other models of the same points.
    pub compare: Vec<String>,
    /// Where bands are wanted as numbers: `1, 2.5` or `0..10`.
    pub at: String,
}

impl FitRequest {
    /// Adds the points of a list such as `7,12:mutant` to those that are left out.
    pub fn exclude(&mut self, list: &str) {
        let entries = list
            .split(',')
            .map(str::trim)
            .filter(|entry| !entry.is_empty());
        self.excluded.extend(entries.map(String::from));
    }
}

/// The answer of [`fit_residuals`](crate::fit_residuals) and of `fit`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The sum of squared residuals, each divided by its uncertainty if there are any.
    pub rss: f64,
    /// How many rows were used.
    pub rows: usize,
    /// The names in the model that were taken as columns.
    pub columns: Vec<String>,
    /// A model's in alphabetical order, and a function's in its own.
    pub parameters: Vec<Estimate>,
    /// A model's values that follow from its parameters, such as `half_life = ln(2)/k`.
    pub derived: Vec<Estimate>,
    /// Of a model's parameters, in their order. One without a standard error has `None`.
    pub covariance: Vec<Vec<Option<f64>>>,
    /// Likewise.
    pub correlation: Vec<Vec<Option<f64>>>,
    /// Akaike's corrected criterion, for a model that is fitted by least squares.
    pub aicc: Option<f64>,
    /// For each parameter that has a value for each group, whether those differ.
    pub differences: Vec<(String, Test)>,
    /// The model and then those that the link compares it with, if there are any.
    pub comparisons: Vec<ModelComparison>,
    /// The curves and their bands, at the places that the link asks for.
    pub predictions: Vec<Prediction>,
    /// A warning, if the residuals are more than noise.
    pub pattern: Option<String>,
    /// How many sets of parameters were evaluated.
    pub evaluations: u64,
    /// Why the search ended, in a sentence.
    pub reason: String,
    /// What was assumed in reading the table, and any rows that were left out or excluded.
    pub notes: Vec<String>,
}

/// One parameter of a [`Fit`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// As the model writes it; for a function, `p[0]`, `p[1]` and so on.
    pub name: String,
    /// The best value found.
    pub value: f64,
    /// `None` if the parameter lies on a bound, or the data does not determine it.
    pub stderr: Option<f64>,
    /// The 95% profile interval of a model's parameter. An end that the data leave open is infinite.
    pub interval: Option<[f64; 2]>,
}
