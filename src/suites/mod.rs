//! Benchmark problems: their names, their boxes and their evaluation. To add a suite, write its
//! file and add its line to `suites!` below.

mod base;
mod cec;
mod evaluator;
mod formula;
mod functions;
mod matrix;
mod moved;
pub mod protocol;
mod rotation;
mod spec;
mod suite;
#[cfg(test)]
mod tests;

pub use cec::data::supply;
pub use cec2017::LATER_DIM;
pub use classic::SHIFT;
pub use engineering::{EXAMPLES, Example, example};
pub use formula::{CONSTRAINT, FormulaProblem, PREFIX};
pub use moved::MOVED;
pub use protocol::Protocol;
pub use spec::ProblemSpec;
pub use suite::{Benchmark, INSTANCE, Listing, Suite, Withdrawn};

/// Declares each file as a module, and lists its suite.
macro_rules! suites {
    ($($file:ident: $suite:ident;)+) => {
        $(mod $file; pub use $file::$suite;)+

        /// Every suite, in the order in which they are shown.
        pub static SUITES: &[&Suite] = &[$(&$suite),+];
    };
}

suites! {
    classic: CLASSIC;
    cec2005: CEC2005;
    cec2014: CEC2014;
    cec2017: CEC2017;
    cec2022: CEC2022;
    bbob: BBOB;
    engineering: ENGINEERING;
}

/// Every protocol, with its suite.
pub fn protocols() -> impl Iterator<Item = (&'static Suite, &'static Protocol)> {
    let of = |&suite: &&'static Suite| suite.protocols.iter().map(move |one| (suite, one));
    SUITES.iter().flat_map(of)
}

/// Every function of every suite.
pub fn benchmarks() -> impl Iterator<Item = Benchmark> {
    SUITES.iter().flat_map(|suite| suite.all())
}

pub fn listings() -> Vec<Listing> {
    benchmarks().map(|function| function.listing()).collect()
}
