//! Experiments: many runs, their statistics and their pictures.

pub mod analysis;
pub mod bias;
pub mod budget;
pub mod champions;
pub mod check;
pub mod competition;
pub mod conventions;
#[cfg(feature = "exports")]
pub mod export;
#[cfg(feature = "exports")]
pub mod figures;
#[cfg(feature = "tables")]
pub mod import;
pub mod log;
pub mod map;
#[cfg(any(feature = "exports", feature = "tables"))]
mod mat;
mod missing;
pub mod options;
pub mod plan;
pub mod record;
pub mod report;
pub mod run_lengths;
mod runner;
pub mod samples;
pub mod scoring;
mod selection;
pub mod statistics;
pub mod study;
mod success;
pub mod sweep;
pub mod table;
pub mod times;
mod timing;
pub mod trace;

pub use analysis::Analysis;
pub use plan::{Plan, Task};
pub use runner::Runner;
pub use study::Study;
