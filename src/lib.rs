//! Differential evolution and estimation-of-distribution algorithms: fast, exact, and with the
//! same bits on every target.
//!
//! ```
//! let himmelblau = |x: &[f64]| (x[0] * x[0] + x[1] - 11.0).powi(2) + (x[0] + x[1] * x[1] - 7.0).powi(2);
//! let outcome = evoscope::minimize(himmelblau, &[(-5.0, 5.0); 2], &evoscope::Options::default())?;
//! assert!(outcome.best < 1e-20);
//! # Ok::<(), evoscope::Error>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | minimise your own function | [`minimize`], [`minimize_batch`], [`minimize_constrained`], or ask and tell with [`Optimizer`] |
//! | run an algorithm on a benchmark | [`Run`] and [`Problem`] |
//! | repeat a link from the page | [`Run::from_link`], [`experiment`], [`solve()`] and `fit()`, with [`link_warnings`] |
//!
//! With `default-features = false` the command line is left out. The feature `tables` adds `fit`,
//! `exports` then adds `fit_files`, and `png` draws its figure. Every other feature belongs to our own programs, and may change.

// The shells use different parts of the core, so only a build with all can tell what is dead.
#![cfg_attr(
    not(all(feature = "python", feature = "web-full")),
    allow(dead_code, unused_imports)
)]
// Tests hold our own functions to the platform's.
#![cfg_attr(test, allow(clippy::disallowed_methods))]

#[macro_use]
mod message;

mod algorithms;
mod api;
mod charts;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod engine;
mod error;
mod fit;
mod formula;
#[cfg(fuzzing)]
pub mod fuzz;
mod journal;
mod lab;
mod link;
mod math;
mod operators;
mod papers;
#[cfg(feature = "python")]
mod python;
#[cfg(any(test, feature = "web"))]
mod replies;
mod run;
mod script;
mod solve;
mod statement;
mod suites;
mod table;
#[cfg(test)]
mod tests;
mod text;
#[cfg(any(test, feature = "web"))]
mod watch;
#[cfg(feature = "web")]
mod web;

#[cfg(feature = "tables")]
pub use api::fit;
pub use api::{
    Optimizer, Options, Row, Solution, experiment, fit_residuals, link_warnings, minimize,
    minimize_batch, minimize_constrained, solve,
};
pub use engine::{
    Algorithm, Bounds, Description, Fitness, Line, Parameters, Population, Problem, Registry,
    Search, Stop, Variable,
};
pub use error::{Error, ErrorKind, Result};
pub use fit::{Estimate, Fit, ModelComparison, Prediction, Test};
pub use math::Random;
pub use run::{Outcome, Run};
#[cfg(all(feature = "tables", feature = "exports"))]
pub use {api::fit_files, link::fit_files::FitFiles};

/// Whether this is Watch's module, which leaves out what would slow the first picture.
const IS_SMALL_MODULE: bool = cfg!(all(feature = "web", not(feature = "web-full"), not(test)));
