//! One algorithm over a range of one or two of its parameters: `de,F=0.3..0.9`.

use std::collections::HashSet;

use super::{MAX_ALGORITHMS, NamedAlgorithm, Plan, distinct_by};
use crate::engine::{AlgorithmSpec, Parameter, Slider, Value};
use crate::error::{Error, Result};
use crate::math::scalar::{log10, pow};
use crate::text::number;

/// A picture has one parameter along its axis, and a curve for each value of another.
const MAX_AXES: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Add(f64),
    Multiply(f64),
}

/// As typed: `0.3..0.9`, `0.3..0.9:0.05` or `10..160:x2`.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub from: f64,
    pub to: f64,
    pub step: Option<Step>,
}

impl std::fmt::Display for Range {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}..{}", number(self.from), number(self.to))?;
        match self.step {
            None => Ok(()),
            Some(Step::Add(step)) => write!(out, ":{}", number(step)),
            Some(Step::Multiply(ratio)) => write!(out, ":x{}", number(ratio)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct SweepAxis {
    pub parameter: String,
    /// They rise.
    pub values: Vec<f64>,
    /// Whether they are spaced by their ratios.
    pub is_logarithmic: bool,
    /// What the parameter is when it is not set.
    pub default: f64,
}

impl SweepAxis {
    /// Stored plans hold ranges, so the values that one gives can never change.
    fn new(parameter: &Parameter, Range { from, to, step }: Range) -> Self {
        let is_whole = parameter.scale == Slider::Integer;
        let is_wide = parameter.scale == Slider::Logarithmic && from > 0.0 && to >= 99.0 * from;
        // Twelve digits undo the rounding in 0.3 + 3 × 0.1.
        let tidy = |value: f64| format!("{value:.11e}").parse().unwrap_or(value);
        let counts = (0..=MAX_ALGORITHMS).map(|k| k as f64);
        let up_to_end = |value: &dyn Fn(f64) -> f64| {
            let values = counts.clone().map(|k| tidy(value(k)));
            Vec::from_iter(values.take_while(|&value| value <= to))
        };
        // A sum that should be 0 keeps the rounding of its terms.
        let sum = |a: f64, b: f64| {
            if (a + b).abs() < 1e-12 * a.abs() {
                0.0
            } else {
                a + b
            }
        };
        let with_ends = |inner: Vec<f64>| {
            let inner = inner
                .into_iter()
                .filter(|&value| value > from && value < to);
            [from].into_iter().chain(inner).chain([to]).collect()
        };
        let mut values: Vec<f64> = match step {
            Some(Step::Add(step)) => up_to_end(&|k| sum(from, k * step)),
            Some(Step::Multiply(ratio)) if is_whole => {
                up_to_end(&|k| (from * pow(ratio, k)).round())
            }
            Some(Step::Multiply(ratio)) => up_to_end(&|k| from * pow(ratio, k)),
            None if is_wide => with_ends(up_to_end(&|k| pow(10.0, log10(from).floor() + k))),
            None => {
                let tenth = tidy((to - from) / 10.0);
                let power = pow(10.0, log10(tenth).floor());
                let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| tidy(digit * power));
                let step = steps.find(|&step| step >= tenth).unwrap_or(10.0 * power);
                let step = if is_whole { step.max(1.0) } else { step };
                with_ends(up_to_end(&|k| ((from / step).floor() + k) * step))
            }
        };
        values.dedup();
        Self {
            parameter: parameter.name.clone(),
            values,
            is_logarithmic: step.map_or(is_wide, |step| matches!(step, Step::Multiply(_))),
            default: parameter.default.number().unwrap_or(from),
        }
    }

    /// The place of the value that lies nearest to the default.
    fn nearest_to_default(&self) -> usize {
        let distance = |&k: &usize| (self.values[k] - self.default).abs();
        let nearest = (0..self.values.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub struct Sweep {
    /// As typed, with its ranges last.
    pub name: String,
    /// The algorithm's name without them.
    pub base: String,
    pub axes: Vec<SweepAxis>,
    /// One for each combination of values. The first axis changes fastest.
    pub members: Vec<NamedAlgorithm>,
}

impl Sweep {
    /// Each range is for the parameter that has its name or its symbol.
    pub fn new(spec: &AlgorithmSpec, ranges: &[(&str, Range)]) -> Result<Self> {
        if ranges.len() > MAX_AXES {
            return Err(Error::refusal(translate!(
                "an algorithm can be swept over one or two parameters at a time"
            )));
        }
        let axis = |&(key, range): &(&str, Range)| {
            let is_meant = |one: &&Parameter| {
                one.name.eq_ignore_ascii_case(key) || one.symbol.eq_ignore_ascii_case(key)
            };
            let parameter = spec.parameters.iter().find(is_meant);
            let axis = SweepAxis::new(parameter.expect("it was set to the range's start"), range);
            let allowed = translate!("a range with at least two values");
            match axis.values.len() {
                ..2 => Err(Error::invalid(key, range, allowed)),
                _ => Ok(axis),
            }
        };
        let axes = ranges.iter().map(axis).collect::<Result<Vec<_>>>()?;
        let base = spec.without(&Vec::from_iter(axes.iter().map(|one| &*one.parameter)));
        let settings = axes.iter().zip(ranges);
        let settings = settings.map(|(axis, (_, range))| format!(",{}={range}", axis.parameter));
        let mut sweep = Self {
            name: base.clone() + &settings.collect::<String>(),
            base,
            axes,
            members: Vec::new(),
        };
        let count: usize = sweep.axes.iter().map(|axis| axis.values.len()).product();
        if count > MAX_ALGORITHMS {
            return Err(Error::refusal(message!(
                "{sweep} makes more than {max_algorithms} algorithms: take longer steps",
                sweep = sweep.name,
                max_algorithms = MAX_ALGORITHMS
            )));
        }
        let member = |place| {
            let values = sweep.axes.iter().zip(sweep.values_of(place));
            let changes =
                values.map(|(axis, value)| (&*axis.parameter, Value::Word(number(value))));
            spec.with(&Vec::from_iter(changes)).map(NamedAlgorithm::new)
        };
        sweep.members = (0..count).map(member).collect::<Result<_>>()?;
        Ok(sweep)
    }

    /// As a legend prints it: "DE, F=0.3..0.9".
    pub fn label(&self) -> String {
        let spec = &self.members[0].spec;
        let settings = self.name[spec.name().len()..].replace(',', ", ");
        translate!(&spec.description().title).to_owned() + &settings
    }

    /// One for each axis.
    pub fn values_of(&self, member: usize) -> Vec<f64> {
        let mut rest = member;
        let value = |axis: &SweepAxis| {
            let place = rest % axis.values.len();
            rest /= axis.values.len();
            axis.values[place]
        };
        self.axes.iter().map(value).collect()
    }

    /// The member that is nearest to the defaults. It is chosen before any run, so its tests hold.
    pub fn most_usual(&self) -> &NamedAlgorithm {
        let place = |rest, axis: &SweepAxis| rest * axis.values.len() + axis.nearest_to_default();
        &self.members[self.axes.iter().rev().fold(0, place)]
    }

    fn holds(&self, other: &Self) -> bool {
        other.members.iter().all(|one| self.members.contains(one))
    }
}

/// One of the algorithms that a plan was given.
#[derive(Clone, Debug)]
pub enum Entry {
    One(NamedAlgorithm),
    Sweep(Sweep),
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Entry {
    pub fn name(&self) -> &str {
        match self {
            Self::One(one) => &one.name,
            Self::Sweep(sweep) => &sweep.name,
        }
    }

    pub fn sweep(&self) -> Option<&Sweep> {
        match self {
            Self::One(_) => None,
            Self::Sweep(sweep) => Some(sweep),
        }
    }

    /// Every algorithm. One that is also named by itself stands where it is named.
    pub fn expand(entries: &[Self]) -> Vec<AlgorithmSpec> {
        let named: HashSet<&str> = entries.iter().map(Self::name).collect();
        let specs = |entry: &Self| match entry {
            Self::One(one) => vec![one.spec.clone()],
            Self::Sweep(sweep) => {
                let members = sweep
                    .members
                    .iter()
                    .filter(|one| !named.contains(&*one.name));
                members.map(|one| one.spec.clone()).collect()
            }
        };
        entries.iter().flat_map(specs).collect()
    }

    /// Both lists, without the sweeps that one of the first has widened or refined.
    pub(super) fn join(mut first: Vec<Self>, mut second: Vec<Self>) -> Vec<Self> {
        second.retain(|entry| {
            let mut sweeps = first.iter().filter_map(Self::sweep);
            !entry
                .sweep()
                .is_some_and(|own| sweeps.any(|one| one.holds(own)))
        });
        first.append(&mut second);
        first
    }
}

impl Plan {
    /// Notes the entries that its algorithms were expanded from.
    pub fn with_entries(mut self, entries: Vec<Entry>) -> Self {
        if entries.iter().any(|entry| entry.sweep().is_some()) {
            self.swept = distinct_by(entries, |entry| entry.name().to_owned());
        }
        self
    }

    /// Its algorithms as they were given.
    pub fn entries(&self) -> Vec<Entry> {
        match self.swept.is_empty() {
            true => self.algorithms.iter().cloned().map(Entry::One).collect(),
            false => self.swept.clone(),
        }
    }

    pub fn sweeps(&self) -> impl Iterator<Item = &Sweep> {
        self.swept.iter().filter_map(Entry::sweep)
    }
}
