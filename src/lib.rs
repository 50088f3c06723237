//! Differential evolution and estimation-of-distribution algorithms: fast, exact, and with the
//! same bits on every target. Start at [`Run`].

// The two shells use different parts of the core, so only a build with both can tell what is dead.
#![cfg_attr(
    not(all(feature = "cli", feature = "web-full")),
    allow(dead_code, unused_imports)
)]

mod algorithms;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod engine;
mod error;
mod formula;
#[cfg(fuzzing)]
pub mod fuzz;
mod lab;
mod math;
mod numeral;
mod operators;
mod problems;
mod run;
mod solve;
#[cfg(test)]
mod tests;
mod text;
#[cfg(any(test, feature = "web"))]
mod watch;
#[cfg(feature = "web")]
mod web;

pub use engine::Stop;
pub use error::{Error, ErrorKind, Result};
pub use problems::Problem;
pub use run::{Outcome, Run};
