//! Which parameters each group has. Groups that are joined only through shared parameters are
//! blocks, which give the Jacobian the shape of an arrow.

use std::collections::BTreeMap;

use super::equation::stem;
use super::gather::Grouped;
use super::system::System;
use crate::error::Error;
use crate::formula::plain;
use crate::statement::{Checked, Field, Range};

/// With each group's own counted.
const MAX_IN_ALL: usize = 2000;
/// Those of one block, with those that the blocks share.
const MAX_TOGETHER: usize = 200;

pub const ANYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Clone)]
pub struct Parameter {
    /// Such as `Km[WT]`.
    pub name: String,
    /// Its place among the system's parameters.
    pub symbol: usize,
    pub limits: [f64; 2],
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Pinned,
    /// A block, and its place among that block's own.
    Local(usize, usize),
    Shared(usize),
}

#[derive(Clone, Default)]
pub struct Block {
    pub groups: Vec<usize>,
    /// The free parameters that no other block has.
    pub locals: Vec<usize>,
}

#[derive(Clone)]
pub struct Layout {
    pub parameters: Vec<Parameter>,
    /// For each group, which of those stands for each of the system's, if its points need one.
    pub slots: Vec<Vec<Option<usize>>>,
    /// For each of the system's, the range that its groups have unless they have their own.
    pub limits: Vec<[f64; 2]>,
    pub blocks: Vec<Block>,
    pub shared: Vec<usize>,
}

/// Whether a range is that of a parameter as the model writes it, or of its stem.
fn is_for_all(range: &Range, name: &str, has_groups: bool) -> bool {
    range.name == name || has_groups && range.name == stem(name)
}

fn is_for(range: &Range, name: &str) -> bool {
    range.name.chars().map(plain).eq(name.chars().map(plain))
}

/// The ends of the one range that `is_meant`, if there is one.
fn ends(ranges: &[Range], is_meant: impl Fn(&Range) -> bool) -> Checked<Option<[f64; 2]>> {
    let mut found = None;
    for (place, range) in ranges
        .iter()
        .enumerate()
        .filter(|(_, range)| is_meant(range))
    {
        let refuse = |error| Field::Range(place).refuse(error);
        if found.replace(range.ends().map_err(refuse)?).is_some() {
            return Err(refuse(Error::set_twice(&range.name)));
        }
    }
    Ok(found)
}

impl Layout {
    /// One of the system's parameters may be `tied`, so that all its groups share a value.
    pub fn new(
        system: &System,
        grouped: &Grouped,
        ranges: &[Range],
        tied: Option<usize>,
    ) -> Checked<Self> {
        let mut layout = Self {
            parameters: Vec::new(),
            slots: vec![Vec::new(); grouped.groups.len()],
            limits: Vec::new(),
            blocks: Vec::new(),
            shared: Vec::new(),
        };
        let mut counts = vec![0; grouped.factors.len()];
        for (symbol, written) in system.parameters.iter().enumerate() {
            let factor = grouped.factor_of[symbol];
            let limits = ends(ranges, |range| is_for_all(range, written, factor.is_some()))?;
            layout.limits.push(limits.unwrap_or(ANYWHERE));
            let factor = factor.filter(|_| tied != Some(symbol));
            let level_of =
                |k: usize| factor.map_or(Some(0), |factor| grouped.groups[k].levels[factor]);
            let mut levels = BTreeMap::new();
            for (k, group) in grouped.groups.iter().enumerate() {
                let mut outputs = group.used.outputs.chunk_by(|a, b| a == b);
                let is_needed = factor.is_none() || outputs.any(|run| system.uses(run[0], symbol));
                levels.extend(level_of(k).filter(|_| is_needed).map(|level| (level, 0)));
            }
            if layout.parameters.len() + levels.len() > MAX_IN_ALL {
                return Err(Field::Formula.say(message!(
                    "with {count} values of {name} there are more than {limit} parameters, which is the limit",
                    count = levels.len(),
                    name = written,
                    limit = MAX_IN_ALL
                )));
            }
            for (&level, index) in &mut levels {
                let name = factor.map_or(written.clone(), |factor| {
                    counts[factor] += 1;
                    format!(
                        "{}[{}]",
                        stem(written),
                        grouped.factors[factor].levels[level]
                    )
                });
                let own = ends(ranges, |range| factor.is_some() && is_for(range, &name))?;
                *index = layout.parameters.len();
                layout.parameters.push(Parameter {
                    name,
                    symbol,
                    limits: own.unwrap_or(layout.limits[symbol]),
                    place: Place::Pinned,
                });
            }
            for (k, slots) in layout.slots.iter_mut().enumerate() {
                slots.push(level_of(k).and_then(|level| levels.get(&level).copied()));
            }
        }
        let leading = (0..counts.len()).max_by_key(|&factor| counts[factor]);
        layout.cut(grouped, leading.filter(|&factor| counts[factor] > 0));
        let widest = layout.blocks.iter().map(|block| block.locals.len()).max();
        if widest.unwrap_or(0) + layout.shared.len() > MAX_TOGETHER {
            return Err(Field::Formula.say(message!(
                "at most {limit} parameters can be shared between groups: use fewer columns in brackets",
                limit = MAX_TOGETHER
            )));
        }
        Ok(layout)
    }

    /// Makes a block of each level of the `leading` factor.
    fn cut(&mut self, grouped: &Grouped, leading: Option<usize>) {
        let mut blocks = BTreeMap::<_, Block>::new();
        for (k, group) in grouped.groups.iter().enumerate() {
            if group.used.len() > 0 {
                let level = leading.and_then(|factor| group.levels[factor]);
                blocks.entry(level).or_default().groups.push(k);
            }
        }
        self.blocks = blocks.into_values().collect();
        let mut homes = vec![Vec::new(); self.parameters.len()];
        for (k, block) in self.blocks.iter().enumerate() {
            let slots = block.groups.iter().flat_map(|&group| &self.slots[group]);
            slots.flatten().for_each(|&j| homes[j].push(k));
        }
        for (j, (parameter, mut homes)) in self.parameters.iter_mut().zip(homes).enumerate() {
            homes.dedup();
            parameter.place = match homes[..] {
                _ if parameter.limits[0] == parameter.limits[1] => Place::Pinned,
                [block] => {
                    self.blocks[block].locals.push(j);
                    Place::Local(block, self.blocks[block].locals.len() - 1)
                }
                _ => {
                    self.shared.push(j);
                    Place::Shared(self.shared.len() - 1)
                }
            };
        }
    }

    /// Whether a range belongs to any of the parameters.
    pub fn takes(&self, range: &Range, system: &System, grouped: &Grouped) -> bool {
        let mut written = system.parameters.iter().zip(&grouped.factor_of);
        written.any(|(name, factor)| is_for_all(range, name, factor.is_some()))
            || self.parameters.iter().any(|one| is_for(range, &one.name))
    }

    /// The parameters that are not pinned.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.parameters.len()).filter(|&j| self.parameters[j].place != Place::Pinned)
    }

    /// The `values` of a group's parameters, in the system's order.
    pub fn of_group(&self, group: usize, values: &[f64]) -> Vec<f64> {
        let slots = self.slots[group].iter();
        slots
            .map(|slot| slot.map_or(f64::NAN, |j| values[j]))
            .collect()
    }

    pub fn is_on_bound(&self, j: usize, values: &[f64]) -> bool {
        let parameter = &self.parameters[j];
        parameter.place != Place::Pinned && parameter.limits.contains(&values[j])
    }

    /// Sets a parameter as near to a value as its range allows.
    pub fn set(&self, values: &mut [f64], j: usize, value: f64) {
        let [low, high] = self.parameters[j].limits;
        values[j] = value.clamp(low, high);
    }
}
