//! Plain formulas as [`Curves`].

use super::data::sweep;
use super::equation::{ColumnRef, Equation};
use super::system::{Curves, Rows};
use crate::formula::{Binding, Compiler, Graph, Machine, Node, ParseError, Program};
use crate::statement::Range;

/// One for each equation. Their inputs are all the parameters, and then all the predictors.
pub struct Formulas(Vec<Formula>);

struct Formula {
    graph: Graph,
    result: Node,
    value: Program,
    /// The value, then the derivatives.
    jacobian: Program,
}

impl Formulas {
    pub fn new(
        equations: &[Equation],
        parameters: &[String],
        predictors: &[ColumnRef],
        ranges: &[Range],
    ) -> Result<Self, ParseError> {
        let compile = |equation: &Equation| {
            let mut compiler = Compiler::new(parameters.len() + predictors.len());
            let names = parameters
                .iter()
                .chain(predictors.iter().map(|link| &link.0));
            for (input, name) in names.enumerate() {
                let is_own = equation.parameters.contains(name)
                    || equation.predictors.iter().any(|link| link.0 == *name);
                // A pinned one may count the terms of a sum.
                let range = ranges
                    .iter()
                    .find(|range| range.name == *name && !name.contains('['));
                match range.and_then(|range| range.ends().ok()) {
                    _ if !is_own => None,
                    Some([low, high]) if low == high => compiler.bind_number(name, low),
                    _ => compiler.bind(name, Binding::Value(input)),
                };
            }
            let result = compiler.script(&equation.script)?;
            let graph = compiler.graph.clone();
            let mut outputs = compiler.gradient(result, &Vec::from_iter(0..parameters.len()));
            outputs.insert(0, result);
            Ok(Formula {
                value: Program::new(&graph, &[result]),
                jacobian: Program::new(&compiler.graph, &outputs),
                graph,
                result,
            })
        };
        equations
            .iter()
            .map(compile)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl Curves for Formulas {
    fn evaluate(&self, machine: &mut Machine, parameters: &[f64], rows: &Rows, out: &mut [f64]) {
        let (count, mut first) = (rows.outputs.len(), 0);
        let has_slopes = out.len() > count;
        for run in rows.outputs.chunk_by(|a, b| a == b) {
            let formula = &self.0[run[0]];
            let program = if has_slopes {
                &formula.jacobian
            } else {
                &formula.value
            };
            let columns: Vec<&[f64]> = rows.predictors.iter().map(|x| &x[first..]).collect();
            sweep(
                machine,
                program,
                (parameters, &columns),
                run.len(),
                |machine, block| {
                    for (k, column) in out.chunks_exact_mut(count).enumerate() {
                        let values = &machine.output(program, k)[..block.len()];
                        column[first..][block.clone()].copy_from_slice(values);
                    }
                },
            );
            first += run.len();
        }
    }

    fn work(&self, rows: usize) -> usize {
        let longest = self.0.iter().map(|formula| formula.value.len()).max();
        (rows + 30).saturating_mul(longest.unwrap_or(0))
    }

    fn is_linear_in(&self, parameters: &[usize]) -> bool {
        let mut formulas = self.0.iter();
        formulas.all(|formula| formula.graph.degrees(parameters)[formula.result] <= 1)
    }
}
