//! A problem's name, as links and the command line write it.

use std::fmt::{self, Display};

use serde::Serialize;

use super::{MAX_DIM, Problem, classic};
use crate::error::{Error, Result};
use crate::text::{self, Salvaged};

/// A problem apart from its dimension.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProblemSpec {
    /// The seed that moves a classic function's optimum.
    pub shift: Option<u64>,
    /// The seed that turns a classic function about its optimum.
    pub rotate: Option<u64>,
}

/// What `list` and the gallery say of a problem.
#[derive(Clone, Debug, Serialize)]
pub struct Listing {
    /// As typed: `rastrigin`, `cec2014:9`.
    pub name: String,
    /// As read: "Rastrigin", "Shifted and rotated Rastrigin".
    pub title: String,
    /// "classic", "cec2005", "cec2014" or "cec2017".
    pub suite: &'static str,
    /// The heading that it stands under within its suite, such as "Unimodal" or "Hybrid".
    pub kind: &'static str,
    /// One sentence on what it teaches, or on its quirk.
    pub about: String,
    pub lower: f64,
    pub upper: f64,
    /// False where the box is only the start range.
    pub bounded: bool,
    /// The dimensions that it is defined in; empty if any will do.
    pub dims: Vec<usize>,
}

/// Every problem, in the order in which they are shown.
pub fn listings() -> Vec<Listing> {
    vec![Listing {
        name: "sphere".into(),
        title: "Sphere".into(),
        suite: "classic",
        kind: "Bowls and valleys",
        about: "One smooth bowl.".into(),
        lower: -100.0,
        upper: 100.0,
        bounded: true,
        dims: Vec::new(),
    }]
}

impl ProblemSpec {
    /// Fails on an unknown name; a bad setting is only dropped.
    pub fn read(text: &str) -> Result<Salvaged<Self>> {
        let (name, _) = text::name_and_settings(text);
        if !name.eq_ignore_ascii_case("sphere") {
            return Err(Error::unknown("problem", name, "sphere"));
        }
        let (shift, rotate) = (None, None);
        let (kept, dropped) = (Self { shift, rotate }, Vec::new());
        Ok(Salvaged { kept, dropped })
    }

    pub fn listing(&self) -> Listing {
        listings().swap_remove(0)
    }

    /// Refuses a dimension that the problem is not defined in. Needs no data.
    pub fn check_dim(&self, dim: usize) -> Result<()> {
        text::whole("dim", &dim.to_string(), 1..=MAX_DIM as u64).map(drop)
    }

    pub fn build(&self, dim: usize) -> Result<Problem> {
        self.check_dim(dim)?;
        Ok(classic::build(dim))
    }
}

impl Display for ProblemSpec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("sphere")
    }
}
