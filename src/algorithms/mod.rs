//! The algorithms. To add one, write its file and add its line to the `catalogue!` below.

mod common;
mod listing;
mod parameter;
mod spec;

use serde::Serialize;

pub use listing::{AlgorithmListing, ParameterListing};
use parameter::Parameter;
pub use parameter::Settings;
pub use spec::AlgorithmSpec;

use crate::engine::{Line, Search, Task};

/// The most members that a population may have.
pub const MAX_SIZE: usize = 10_000;

/// Declares each file as a module, and lists its algorithms.
macro_rules! catalogue {
    ($($file:ident: $($algorithm:ident),+;)+) => {
        $(mod $file;)+

        /// Every algorithm, in the order in which they are shown.
        pub const CATALOGUE: &[&Algorithm] = &[$($(&$file::$algorithm),+),+];
    };
}

catalogue! {
    eode: EODE;
    de_eo: DE_EO;
    rtde: RTDE, RT_JDE, RT_ODE;
    eda_md: EDA_MD;
    de: DE;
    ode: ODE;
    jde: JDE;
    eo: EO;
    pbilc: PBILC;
    umdac: UMDAC;
    ga_eda: GA_EDA;
    lshade: LSHADE;
    jso: JSO;
    lsrtde: LSRTDE;
    cmaes: CMAES;
    random: RANDOM;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Group {
    /// Proposed by one of the four papers.
    Paper,
    /// What those papers build on or compare with.
    Baseline,
    Yardstick,
}

/// All that is known of an algorithm. Sliders, links, `list` and validation read it from here.
#[derive(Debug)]
pub struct Algorithm {
    /// As typed.
    pub name: &'static str,
    /// As printed.
    pub title: &'static str,
    pub group: Group,
    /// Its idea in a sentence.
    pub idea: &'static str,
    /// Empty if it is nobody's.
    pub citation: &'static str,
    /// Where we depart from the paper, or choose where it is silent.
    pub notes: &'static [&'static str],
    /// A number's range and default may depend on the choices and on the numbers before it.
    parameters: &'static [Parameter],
    /// Each line with its indentation.
    pub pseudocode: &'static [(u8, Line)],
    start: fn(Search, Settings) -> Task,
}
