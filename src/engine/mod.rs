//! What every algorithm runs on.

mod bounds;

pub use bounds::Bounds;
