//! Differential evolution and estimation-of-distribution algorithms.

mod engine;
mod error;
mod math;
mod problems;
mod text;

pub use error::{Error, ErrorKind, Result};
pub use problems::Problem;
