//! A model of any kind, joined to its points and ready to be fitted.

use super::FitRequest;
use super::cells::title;
use super::data::Data;
use super::derived::Derived;
use super::gather::Grouped;
use super::layout::{Block, Layout};
use super::loss::Loss;
use super::model::Model;
use super::observations::Observations;
use super::origin::{Origins, check_magnitude};
use super::system::System;
use crate::error::Error;
use crate::math::linear::norm;
use crate::statement::{Checked, Field, FieldError, Range};
use crate::table::Dataset;
use crate::text::one_of;

const MAX_COMPARED: usize = 12;

#[derive(Clone)]
pub struct Design {
    pub formula: String,
    pub system: System,
    pub grouped: Grouped,
    pub ranges: Vec<Range>,
    pub layout: Layout,
    pub derived: Derived,
    pub loss: Loss,
    pub is_weighted: bool,
    /// Whether the uncertainties are the noise's standard deviations, and not just weights.
    pub is_absolute: bool,
    /// For each of the table's columns, its name and then its heading with its unit.
    pub titles: Vec<[String; 2]>,
}

impl System {
    /// The request's model, without a look at the table's rows.
    pub fn new(request: &FitRequest, table: &Dataset) -> Checked<Self> {
        if let Some(doubt) = &table.doubt {
            return Err(Field::Table.refuse(doubt.clone()));
        }
        Self::read(request, table).map_err(Field::Formula.blame(&request.formula))
    }
}

/// An error in the formula of a compared model belongs to that model's field.
pub fn blame_rival(place: usize) -> impl Fn(FieldError) -> FieldError {
    move |mut error| {
        if error.field == Field::Formula {
            error.field = Field::Compare(place);
        }
        error
    }
}

impl Design {
    /// The request's own model, and those that it is compared with.
    pub fn all(request: &FitRequest, table: &Dataset) -> Checked<(Self, Vec<Self>)> {
        let (own, mut rivals) = (Self::new(request, table)?, Vec::new());
        let formulas = request.compare.iter().enumerate();
        for (place, formula) in formulas.filter(|(_, formula)| !formula.trim().is_empty()) {
            let refuse = |why: String| Err(Field::Compare(place).say(why));
            if own.loss.is_robust() {
                return refuse(message!(
                    "models are compared by their sums of squares: exclude the outliers, in place of a robust loss"
                ));
            } else if rivals.len() == MAX_COMPARED {
                return refuse(message!(
                    "at most {limit} models can be compared with the first",
                    limit = MAX_COMPARED
                ));
            }
            let formula = formula.clone();
            let rival = Self::new(
                &FitRequest {
                    formula,
                    ..request.clone()
                },
                table,
            );
            let rival = rival.map_err(blame_rival(place))?;
            if rival.fingerprint() != own.fingerprint() {
                return refuse(message!(
                    "models can be compared only on the same points: give them the same left side, and exclude any row that one of them cannot use"
                ));
            }
            rivals.push(rival);
        }
        for (place, range) in request.ranges.iter().enumerate() {
            if !rivals
                .iter()
                .chain([&own])
                .any(|design| design.takes(range))
            {
                let names = one_of(&own.system.parameters);
                let error = Error::unknown(translate!("parameter"), &range.name, names);
                return Err(Field::Range(place).refuse(error));
            }
        }
        Ok((own, rivals))
    }

    /// Ranges of other names are passed over.
    pub fn new(request: &FitRequest, table: &Dataset) -> Checked<Self> {
        let system = System::new(request, table)?;
        let loss = Loss::read(&request.loss).map_err(|error| Field::Loss.refuse(error))?;
        let is_weighted = !request.sigma.trim().is_empty();
        if request.absolute_sigma && !is_weighted {
            let message =
                translate!("absolute uncertainties need a column or a value: give sigma too");
            return Err(Field::Sigma.say(message));
        }
        let grouped = Grouped::new(request, &system, table)?;
        let layout = Layout::new(&system, &grouped, &request.ranges, None)?;
        let derived = Derived::new((&system, &request.formula), &grouped, &layout);
        let titles = table.columns.iter().enumerate().map(|(k, column)| {
            let words = if column.heading.is_empty() {
                &column.name
            } else {
                &column.heading
            };
            let unit = column.unit.strip_prefix(['(', '[']);
            let unit = unit
                .and_then(|rest| rest.strip_suffix([')', ']']))
                .unwrap_or(&column.unit);
            match unit.is_empty() || words.ends_with(&format!("({unit})")) {
                true => [title(k, table), words.clone()],
                false => [title(k, table), format!("{words} ({unit})")],
            }
        });
        let design = Self {
            derived: derived.map_err(Field::Formula.blame(&request.formula))?,
            formula: request.formula.clone(),
            system,
            grouped,
            ranges: request.ranges.clone(),
            layout,
            loss,
            is_weighted,
            is_absolute: request.absolute_sigma,
            titles: titles.collect(),
        };
        design
            .used()
            .try_for_each(|points| check_magnitude(&points.data))?;
        let (rows, count) = (design.rows(), design.layout.free().count());
        if rows < count.max(1) {
            let message = message!(
                "{count} parameters cannot be fitted to {rows} rows",
                count,
                rows
            );
            return Err(Field::Table.say(message));
        }
        Ok(design)
    }

    pub fn takes(&self, range: &Range) -> bool {
        self.layout.takes(range, &self.system, &self.grouped)
    }

    /// The points that are fitted, group by group.
    pub fn used(&self) -> impl Iterator<Item = &Observations> + Clone {
        self.grouped.groups.iter().map(|group| &group.used)
    }

    pub fn rows(&self) -> usize {
        self.used().map(Observations::len).sum()
    }

    /// Whether a block has fewer points than parameters of its own.
    pub fn is_scant(&self, block: &Block) -> bool {
        let rows = block
            .groups
            .iter()
            .map(|&k| self.grouped.groups[k].used.len());
        rows.sum::<usize>() < block.locals.len()
    }

    /// Differences in the length of the residuals below this are the model's own error.
    pub fn noise(&self) -> f64 {
        let weighted = self.used().flat_map(|points| {
            let pairs = points.data.observed.iter().zip(&points.data.weights);
            pairs.map(|(y, weight)| y * weight)
        });
        10.0 * self.system.curves.precision() * norm(&weighted.collect::<Vec<_>>())
    }

    /// A point's row in the file and its column.
    pub fn cell(&self, points: &Observations, row: usize) -> (u32, usize) {
        let response = &self.system.responses[points.responses[row]];
        (points.lines[row], response.columns[0].1)
    }

    fn fingerprint(&self) -> Vec<((u32, usize), [u64; 2])> {
        let mut all = Vec::new();
        for points in self.used() {
            let bits = |row: usize| {
                [points.data.observed[row], points.data.weights[row]].map(f64::to_bits)
            };
            all.extend((0..points.len()).map(|row| (self.cell(points, row), bits(row))));
        }
        all.sort_unstable();
        all
    }

    /// Whether it is one formula with one set of parameters, fitted by least squares.
    pub fn is_single(&self) -> bool {
        self.system.equations.len() == 1
            && self.grouped.factors.is_empty()
            && !self.loss.is_robust()
    }

    /// The system's parameters that one of its equations has.
    pub fn symbols_of(&self, output: usize) -> Vec<usize> {
        let symbols = 0..self.system.parameters.len();
        symbols
            .filter(|&symbol| self.system.uses(output, symbol))
            .collect()
    }

    /// One of the equations on its own `points`, with `limits` for all the system's parameters.
    pub fn model(
        &self,
        output: usize,
        points: Observations,
        limits: &[[f64; 2]],
        origins: Option<Origins>,
    ) -> Checked<Model> {
        let Observations {
            mut data, lines, ..
        } = points;
        let own = self.system.predictors_of(output).into_iter();
        let predictors = own
            .map(|k| std::mem::take(&mut data.predictors[k]))
            .collect();
        let ranges = super::data::pick(limits, &self.symbols_of(output));
        let data = Data { predictors, ..data };
        Model::new(
            &self.system.equations[output],
            &ranges,
            (data, lines),
            origins,
        )
    }
}
