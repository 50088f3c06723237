//! One side of a map: a parameter and the values that it takes.

use std::fmt::{self, Display};

use serde::Serialize;

use crate::algorithms::{AlgorithmSpec, MAX_SIZE, ParameterListing};
use crate::error::{Error, Result};
use crate::math::scalar::{exp, ln};
use crate::text::{self, number};

#[derive(Clone, Debug, Serialize)]
pub struct Axis {
    pub name: &'static str,
    symbol: &'static str,
    /// The first and the last value; `None` for a choice.
    range: Option<[f64; 2]>,
    /// As typed.
    pub values: Vec<String>,
    /// Where the paper's value, or our default, falls among them, counted from 0.
    pub mark: Option<f64>,
}

impl Axis {
    /// `given` is the value of the link's `key`: `F`, or `F=0.1..2`.
    pub fn read(key: &str, given: &str, spec: &AlgorithmSpec, cells: usize) -> Result<Self> {
        let (name, range) = given.split_once('=').unzip();
        let (name, parameters) = (name.unwrap_or(given).trim(), spec.listing().parameters);
        let is_named = |p: &&ParameterListing| {
            [p.name, p.symbol]
                .iter()
                .any(|own| own.eq_ignore_ascii_case(name))
        };
        let Some(parameter) = parameters.iter().find(is_named) else {
            let what = format!("{} parameter", spec.algorithm.name);
            return Err(Error::unknown(
                what,
                name,
                text::one_of(parameters.iter().map(|p| p.name)),
            ));
        };
        let range = match (parameter.range, range) {
            (None, None) => None,
            (None, Some(_)) => {
                return Err(Error::invalid(
                    key,
                    given,
                    format!("{name} alone, as it is a choice"),
                ));
            }
            (Some(legal), None) => Some(usual_range(parameter, legal)),
            (Some(legal), Some(range)) => {
                // A whole number's limit may follow the other axis, so each cell is checked instead.
                let most = if parameter.scale == "whole" {
                    legal[1].max(MAX_SIZE as f64)
                } else {
                    legal[1]
                };
                let allowed = format!("{name}=LOW..HIGH, rising and within 0..{}", number(most));
                Some(read_range(range, most).ok_or_else(|| Error::invalid(key, given, allowed))?)
            }
        };
        Ok(Self::spanning(parameter, range, cells))
    }

    fn spanning(parameter: &ParameterListing, range: Option<[f64; 2]>, cells: usize) -> Self {
        let (values, mark) = if let Some(range) = range {
            let steps = steps(parameter.scale, range, cells);
            let mark = parameter
                .default
                .number()
                .and_then(|default| place_of(default, &steps, parameter.scale));
            (steps.into_iter().map(number).collect(), mark)
        } else {
            let options = parameter.options.unwrap_or_default().iter();
            let names: Vec<String> = options.map(|option| option.name.into()).collect();
            let mark = names
                .iter()
                .position(|name| *name == parameter.default.to_string());
            (names, mark.map(|place| place as f64))
        };
        Self {
            name: parameter.name,
            symbol: parameter.symbol,
            range,
            values,
            mark,
        }
    }
}

impl Display for Axis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.range.map(|range| range.map(number)) {
            Some([from, to]) => write!(out, "{}={from}..{to}", self.name),
            None => out.write_str(self.name),
        }
    }
}

fn usual_range(parameter: &ParameterListing, [least, most]: [f64; 2]) -> [f64; 2] {
    let default = parameter.default.number().unwrap_or(least);
    match parameter.scale {
        "whole" => [least, most.min((4.0 * default).max(least + 19.0))],
        "logarithmic" => [1e-12, most],
        _ => [most / 20.0, most],
    }
}

fn read_range(given: &str, most: f64) -> Option<[f64; 2]> {
    let (from, to) = given.split_once("..")?;
    let [from, to]: [f64; 2] = [from.trim().parse().ok()?, to.trim().parse().ok()?];
    (0.0 <= from && from <= to && to <= most).then_some([from + 0.0, to + 0.0])
}

/// At most `cells` rising values. Whole numbers and logarithmic ones are spaced by their ratios.
fn steps(scale: &str, [from, to]: [f64; 2], cells: usize) -> Vec<f64> {
    let by_ratio = |from: f64, to: f64, share: f64| exp(ln(from) + share * (ln(to) - ln(from)));
    let mut steps: Vec<f64> = Vec::new();
    for k in 0..cells {
        let share = k as f64 / (cells - 1) as f64;
        let step = match scale {
            "whole" => {
                let least = steps.last().map_or(from.ceil(), |last| last + 1.0);
                (by_ratio(from + 1.0, to + 1.0, share) - 1.0)
                    .round()
                    .max(least)
                    .min(to.floor())
            }
            "logarithmic" if from > 0.0 => rounded(by_ratio(from, to, share), 2),
            _ => rounded(from + share * (to - from), 3),
        };
        steps.push(step);
    }
    steps.dedup();
    steps
}

fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Where `value` falls among rising `steps`, between their places.
fn place_of(value: f64, steps: &[f64], scale: &str) -> Option<f64> {
    let above = steps.iter().position(|&step| step >= value)?;
    if steps[above] == value {
        return Some(above as f64);
    }
    let below = above.checked_sub(1)?;
    let is_by_ratio = scale == "logarithmic" && steps[0] > 0.0;
    let [from, at, to] =
        [steps[below], value, steps[above]].map(|x| if is_by_ratio { ln(x) } else { x });
    Some(below as f64 + (at - from) / (to - from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_is_placed_by_ratio_on_a_logarithmic_axis() {
        let place = |scale| place_of(1e-3, &[1e-6, 1e-2], scale).unwrap();
        assert!((place("logarithmic") - 0.75).abs() < 1e-12 && place("linear") < 0.1);
    }
}
