//! Plans, runs and studies, for Lab and Papers.

mod champions;
mod map;
mod plan;
mod runner;
mod studies;
