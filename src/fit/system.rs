//! A model of any kind, as the joint search and the statistics see it.

use std::sync::Arc;

use super::data::Data;
use super::equation::{ColumnRef, Equation};
use super::prior::Prior;
use crate::formula::{Definition, Expression, Machine, MathMl};

/// Some rows of one group, at which a model is wanted.
pub struct Rows<'a> {
    /// A column for each of the system's predictors.
    pub predictors: Vec<&'a [f64]>,
    /// Which of the model's outputs each row observes. Equal ones stand together.
    pub outputs: &'a [usize],
    /// Whether four digits will do, as they do for a global search.
    pub is_draft: bool,
}

/// A model's values and their derivatives, for one group at a time. It knows nothing of groups,
/// ranges or weights.
pub trait Curves: Send + Sync {
    /// Fills `out` column by column: each row's value and then, if it has room for more, its
    /// derivative by each of the `parameters`. A value that cannot be had is NaN.
    fn evaluate(&self, machine: &mut Machine, parameters: &[f64], rows: &Rows, out: &mut [f64]);

    /// About how many instructions on single numbers the values of so many rows take.
    fn work(&self, rows: usize) -> usize;

    /// Where to look for a parameter within its `limits`, given the rows that are searched.
    fn prior(&self, _parameter: usize, limits: [f64; 2], data: &Data) -> Prior {
        Prior::of_data(limits, data)
    }

    /// Whether every output is affine in these parameters together.
    fn is_linear_in(&self, _parameters: &[usize]) -> bool {
        false
    }

    /// The relative error of the values and derivatives.
    fn precision(&self) -> f64 {
        1e-15
    }
}

/// Something that is observed.
#[derive(Clone)]
pub struct Response {
    /// A column, or a formula of columns.
    pub left: Expression,
    pub columns: Vec<ColumnRef>,
    /// The model's output that it is compared with. Side-by-side columns share one.
    pub output: usize,
}

#[derive(Clone)]
pub struct System {
    /// The model as it was understood.
    pub lines: Vec<MathMl>,
    pub responses: Vec<Response>,
    pub predictors: Vec<ColumnRef>,
    /// The predictor that runs across the figure, if the model says which.
    pub across: Option<usize>,
    /// As the model writes them, in natural order. `Km[enzyme]` has a value for each group.
    pub parameters: Vec<String>,
    /// The named values in order, each with whether the model uses it. Those that depend on
    /// parameters alone are reported, and any other must be used.
    pub definitions: Vec<(Definition, bool)>,
    pub curves: Arc<dyn Curves>,
    /// For each output, if they are plain formulas, whose terms can guide a search.
    pub equations: Vec<Equation>,
}

impl System {
    /// Whether an output may depend on a parameter.
    pub fn uses(&self, output: usize, parameter: usize) -> bool {
        let equation = self.equations.get(output);
        equation.is_none_or(|equation| equation.parameters.contains(&self.parameters[parameter]))
    }

    /// The predictors that an output depends on, in its equation's order.
    pub fn predictors_of(&self, output: usize) -> Vec<usize> {
        let equation = self.equations.get(output);
        let links = equation.map_or(&self.predictors, |equation| &equation.predictors);
        let place = |link| self.predictors.iter().position(|other| other == link);
        links.iter().filter_map(place).collect()
    }

    /// As many of the `candidates` as enter linearly together.
    pub fn linear_among(&self, candidates: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut linear = Vec::new();
        for parameter in candidates {
            linear.push(parameter);
            if !self.curves.is_linear_in(&linear) {
                linear.pop();
            }
        }
        linear
    }
}
