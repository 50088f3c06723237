//! A table's cells as the points of a fit: in their groups, and without those that are bad or excluded.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::FitRequest;
use super::cells::{Fault, evaluated, exclusions, notes_on_names, sigmas, some_of, title};
use super::equation::{ColumnRef, grouping};
use super::groups::{Factor, SIDE_BY_SIDE, find_grouping};
use super::observations::{Group, Observations};
use super::system::System;
use crate::error::excerpt;
use crate::statement::{Checked, Field, Named};
use crate::table::Dataset;
use crate::text::counted;

/// A point that was left out on request.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Excluded {
    pub row: u32,
    pub column: String,
    pub group: String,
    /// The cells of its predictors, and then of what is observed.
    pub values: Named<f64>,
}

#[derive(Clone)]
pub struct Grouped {
    pub factors: Vec<Factor>,
    /// For each of the system's parameters, the factor that it has a value for each level of.
    pub factor_of: Vec<Option<usize>>,
    pub groups: Vec<Group>,
    pub excluded: Vec<Excluded>,
    /// The rows that were left out for a bad cell.
    pub skipped: Vec<u32>,
    /// What the user should know of how the points were chosen.
    pub notes: Vec<String>,
}

impl Grouped {
    /// Finds the factors. With them comes each row's level of those that are columns.
    fn of_factors(system: &System, table: &Dataset) -> Checked<(Self, Vec<Vec<Option<usize>>>)> {
        let (mut factors, mut by_row, mut notes) = (Vec::<Factor>::new(), Vec::new(), Vec::new());
        let mut factor_of = Vec::new();
        for name in &system.parameters {
            let Some(by) = grouping(name) else {
                factor_of.push(None);
                continue;
            };
            let has_sides = system.responses.len() > 1;
            let column = find_grouping(by, table).filter(|_| by != SIDE_BY_SIDE || !has_sides);
            if column.is_none() && !has_sides {
                return Err(Field::Formula.say(message!(
                    "{name} needs several columns on the left, as in a, b = …",
                    name = excerpt(name)
                )));
            }
            let known = factors.iter().position(|factor| factor.column == column);
            factor_of.push(known.or(Some(factors.len())));
            if known.is_none() {
                let names = system
                    .responses
                    .iter()
                    .map(|one| title(one.columns[0].1, table));
                let (factor, levels) = match column {
                    Some(column) => Factor::of_column(column, table, &mut notes),
                    None => (
                        Factor {
                            column,
                            levels: names.collect(),
                        },
                        Vec::new(),
                    ),
                };
                factors.push(factor);
                by_row.push(levels);
            }
        }
        let (groups, excluded, skipped) = Default::default();
        Ok((
            Self {
                factors,
                factor_of,
                groups,
                excluded,
                skipped,
                notes,
            },
            by_row,
        ))
    }

    fn name_of(&self, levels: &[Option<usize>]) -> String {
        let pairs = self.factors.iter().zip(levels);
        let names = pairs.filter_map(|(factor, level)| Some(factor.levels[(*level)?].as_str()));
        Vec::from_iter(names).join(", ")
    }

    pub fn new(request: &FitRequest, system: &System, table: &Dataset) -> Checked<Self> {
        let (mut grouped, by_row) = Self::of_factors(system, table)?;
        let sigmas = sigmas(&request.sigma, system.responses.len(), table)?;
        let exclusions = exclusions(&request.excluded, system, table)?;
        let mut groups = BTreeMap::<Vec<Option<usize>>, [Observations; 2]>::new();
        let (mut bad, mut blanks, mut all_links) = (BTreeSet::new(), 0, Vec::new());
        let mut empty = Observations::default();
        empty.data.predictors = vec![Vec::new(); system.predictors.len()];
        let mut order = Vec::from_iter(0..system.responses.len());
        order.sort_by_key(|&k| system.responses[k].output);
        for (k, response) in order.into_iter().map(|k| (k, &system.responses[k])) {
            let sigma = &sigmas[k % sigmas.len()];
            let observed = evaluated(&response.left.clone().into(), &response.columns, table);
            let observed = observed.map_err(Field::Formula.blame(&request.formula))?;
            let predictors = system.predictors_of(response.output).into_iter();
            let predictors = predictors.map(|k| &system.predictors[k]);
            let shown: Vec<&ColumnRef> = predictors.chain(&response.columns).collect();
            let links =
                Vec::from_iter(shown.iter().copied().chain(&sigma.links).map(|link| link.1));
            if let Some(doubt) = links.iter().find_map(|&k| table.columns[k].doubt.as_ref()) {
                return Err(Field::Table.refuse(doubt.clone()));
            }
            let bears = |factor: usize| {
                let mut parameters = grouped.factor_of.iter().enumerate();
                parameters.any(|(j, own)| *own == Some(factor) && system.uses(response.output, j))
            };
            let bearing: Vec<usize> = (0..by_row.len()).filter(|&factor| bears(factor)).collect();
            let mut levels = vec![None; by_row.len()];
            for (row, &line) in table.lines.iter().enumerate() {
                // Columns side by side need not be equally long.
                let is_blank = |link: &ColumnRef| table.is_blank(row, link.1);
                if system.responses.len() > 1 && response.columns.iter().all(is_blank) {
                    blanks += 1;
                    continue;
                }
                for &factor in &bearing {
                    levels[factor] = by_row[factor].get(row).copied().unwrap_or(Some(k));
                }
                let cell = |column: usize| table.columns[column].values[row];
                let nameless = bearing.iter().filter(|&&factor| levels[factor].is_none());
                let nameless = nameless.filter_map(|&factor| grouped.factors[factor].column);
                let bad_column = links
                    .iter()
                    .copied()
                    .filter(|&k| cell(k).is_nan())
                    .chain(nameless)
                    .next();
                let weight = 1.0 / sigma.values[row];
                let fault = match bad_column {
                    Some(column) => Some(Fault::Cell(column)),
                    None if !(weight.is_finite() && weight > 0.0) => Some(Fault::Sigma(sigma.text)),
                    None => (!observed[row].is_finite()).then_some(Fault::Left),
                };
                let is_excluded = exclusions.contains(&(line, k));
                if is_excluded {
                    let values = shown.iter().map(|link| (link.0.clone(), cell(link.1)));
                    grouped.excluded.push(Excluded {
                        row: line,
                        column: title(response.columns[0].1, table),
                        group: grouped.name_of(&levels),
                        values: Named(values.collect()),
                    });
                }
                if let Some(fault) = fault {
                    bad.extend((!is_excluded).then_some((row, fault)));
                    continue;
                }
                if !groups.contains_key(&levels) {
                    groups.insert(levels.clone(), [empty.clone(), empty.clone()]);
                }
                if let Some(points) = groups.get_mut(&levels) {
                    let points = &mut points[usize::from(is_excluded)];
                    let columns = points.data.predictors.iter_mut().zip(&system.predictors);
                    columns.for_each(|(column, link)| column.push(cell(link.1)));
                    points.data.observed.push(observed[row]);
                    points.data.weights.push(weight);
                    points.outputs.push(response.output);
                    points.responses.push(k);
                    points.lines.push(line);
                }
            }
            all_links.extend(links);
        }

        let mut reasons = bad.iter().map(|(row, fault)| fault.explain(*row, table));
        if groups.is_empty()
            && let Some(reason) = reasons.next()
        {
            return Err(Field::Table.say(message!(
                "no row can be used, for instance {reason}",
                reason
            )));
        } else if !bad.is_empty() && !request.skip_bad_rows {
            return Err(Field::Cells.say(some_of(reasons)));
        } else if !bad.is_empty() {
            let list = some_of(reasons);
            grouped
                .notes
                .push(message!("Left out, as you asked: {list}.", list));
        }
        let skipped = BTreeSet::from_iter(bad.iter().map(|&(row, _)| table.lines[row]));
        grouped.skipped.extend(skipped);
        if blanks > 0 {
            let cells = counted(blanks, noun!("cell"));
            grouped
                .notes
                .push(message!("Empty, and so without a point: {cells}.", cells));
        }
        for (levels, [used, excluded]) in groups {
            let name = grouped.name_of(&levels);
            grouped.groups.push(Group {
                levels,
                name,
                used,
                excluded,
            });
        }
        grouped.excluded.sort_by_key(|point| point.row);
        grouped
            .notes
            .extend(notes_on_names(system, &all_links, table));
        Ok(grouped)
    }
}
