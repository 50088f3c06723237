//! What a report shows, and how it tests. None of it changes a run.

use serde::Serialize;

use super::statistics::{ALPHA, Correction, Test};
use crate::error::Error;

/// Algorithms are named as their user typed them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct ReportOptions {
    /// Those of the main tables, in their order. With none, all are, and a sweep by one value.
    pub show: Vec<String>,
    pub hide: Vec<String>,
    /// Those that leave the main tables for one of their own.
    pub ablation: Vec<String>,
    /// Each is `ALGORITHM=NAME`. Both sides may hold `=`, so only a study can split it.
    pub rename: Vec<String>,
    /// The algorithm that the others are tested against.
    pub against: Option<String>,
    /// The same, with wins and losses counted from its side.
    pub proposed: Option<String>,
    pub test: Test,
    pub alpha: f64,
    pub correction: Correction,
    /// The error up to which a run is a success, if that is not the plan's target.
    pub success: Option<f64>,
    /// Times differ from one day to the next, so a report has them only on request.
    pub run_times: bool,
}

impl Default for ReportOptions {
    fn default() -> Self {
        Self {
            show: Vec::new(),
            hide: Vec::new(),
            ablation: Vec::new(),
            rename: Vec::new(),
            against: None,
            proposed: None,
            test: Test::default(),
            alpha: ALPHA,
            correction: Correction::default(),
            success: None,
            run_times: false,
        }
    }
}

/// What a study's options come to. Its numbers are columns.
#[derive(Clone, Default)]
pub struct Selection {
    pub main: Vec<usize>,
    pub ablation: Vec<usize>,
    /// It is among the main ones.
    pub reference: usize,
    /// Why each option that had to be ignored was.
    pub faults: Vec<Error>,
}
