//! The keys of a Watch link that change what is shown, and never a number.

use std::fmt::{self, Display};

use serde::Serialize;

use super::query::pair;
use crate::error::{Error, Result};
use crate::text;

/// What `hide` can take away.
const PARTS: [&str; 6] = [
    "header",
    "problem",
    "algorithm",
    "transport",
    "charts",
    "phases",
];
const FIRST_AXES: [usize; 2] = [0, 1];

#[derive(Clone, Debug, Serialize)]
pub struct View {
    /// The two coordinates on view, counted from 0.
    pub axes: [usize; 2],
    pub hide: Vec<&'static str>,
    /// A lesson's name, and its step counted from 1. Only the page knows which there are.
    pub lesson: Option<(String, u64)>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            axes: FIRST_AXES,
            hide: Vec::new(),
            lesson: None,
        }
    }
}

impl Display for View {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = self.axes.map(|axis| axis + 1);
        let pairs = [
            (self.axes != FIRST_AXES).then(|| pair("axes", format!("{x},{y}"))),
            (!self.hide.is_empty()).then(|| pair("hide", self.hide.join(","))),
            self.lesson
                .as_ref()
                .map(|(name, step)| pair("lesson", format!("{name}:{step}"))),
        ];
        pairs
            .iter()
            .flatten()
            .try_for_each(|pair| out.write_str(pair))
    }
}

pub fn read_axes(given: &str, dim: usize) -> Result<[usize; 2]> {
    let axis = |text| {
        text::whole("axes", text, 1..=dim as u64)
            .ok()
            .map(|axis| axis as usize - 1)
    };
    let axes = given
        .split_once(',')
        .and_then(|(x, y)| Some([axis(x)?, axis(y)?]));
    let allowed = || format!("two different coordinates from 1 to {dim}, such as 1,2");
    axes.filter(|[x, y]| x != y)
        .ok_or_else(|| Error::invalid("axes", given, allowed()))
}

pub fn read_hide(given: &str) -> Result<Vec<&'static str>> {
    let given = given.to_lowercase();
    let names = || {
        given
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty())
    };
    match names().find(|name| !PARTS.contains(name)) {
        Some(name) => Err(Error::unknown("part to hide", name, text::one_of(PARTS))),
        None => Ok(PARTS
            .into_iter()
            .filter(|part| names().any(|name| name == *part))
            .collect()),
    }
}

pub fn read_lesson(given: &str) -> Result<(String, u64)> {
    let (name, step) = given.split_once(':').unwrap_or((given, "1"));
    let step = text::whole("lesson", step, 1..=99);
    let refusal = |_| Error::invalid("lesson", given, "a lesson's name and step, such as trial:2");
    Ok((name.to_lowercase(), step.map_err(refusal)?))
}
