//! A user's own problem: a formula to optimise, or a model to fit to a table.

mod complaint;
pub mod fit;
mod job;
mod linear;
pub mod link;
pub mod optimise;
mod range;
mod strategy;
pub mod table;

pub use complaint::{Complaint, Field};
pub use range::Range;
pub use strategy::{Options, Stop, read_algorithm};

/// Values by name, in the user's order. It is serialised as a map.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T>(pub Vec<(String, T)>);

impl<T: serde::Serialize> serde::Serialize for Named<T> {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
