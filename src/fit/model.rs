//! A model, compiled and joined to its rows.

use super::data::{self, Data};
use super::equation::Equation;
use super::origin::Origins;
use super::prior::Prior;
use super::sample::{condense, spatial_order};
use super::spectrum::Spacing;
use super::structure::Structure;
use crate::formula::{Binding, Compiler, Node, ParseError, Program};
use crate::statement::{Checked, Field};

/// The programs' inputs are the free parameters, the linear ones first, and then the predictors.
pub struct Model {
    pub equation: Equation,
    /// For each of the equation's parameters, its range and, unless that pins it, its input.
    pub parameters: Vec<([f64; 2], Option<usize>)>,
    /// The range of each free parameter.
    pub limits: Vec<[f64; 2]>,
    /// How many enter linearly, so that they can be solved for and need no search.
    pub linear: usize,
    /// One for each of the others.
    pub priors: Vec<Prior>,
    pub value: Program,
    /// The derivatives by the linear parameters, then the value.
    pub basis: Program,
    /// The derivatives by all parameters, then the value.
    pub jacobian: Program,
    pub structure: Structure,
    /// The predictors in `data` and `sample` are measured from these.
    pub origins: Origins,
    pub data: Data,
    /// The rows' [`spatial_order`].
    pub order: Vec<u32>,
    /// Each predictor's, if the model has waves.
    pub spacings: Vec<Spacing>,
    /// Each row's number in the file.
    pub lines: Vec<u32>,
    /// What the global search sees.
    pub sample: Data,
}

impl Model {
    /// The predictors are measured from the origins that are `given`, or else from those that
    /// leave the model the same.
    pub fn new(
        equation: &Equation,
        ranges: &[[f64; 2]],
        (mut data, lines): (Data, Vec<u32>),
        given: Option<Origins>,
    ) -> Checked<Self> {
        let compile = |order: &[usize]| {
            compile(equation, ranges, order).map_err(|error| Field::Formula.say(error.message))
        };

        let mut order: Vec<usize> = (0..ranges.len())
            .filter(|&k| ranges[k][0] < ranges[k][1])
            .collect();
        let ((compiler, value), mut linear) = (compile(&order)?, Vec::new());
        for input in 0..order.len() {
            linear.push(input);
            if compiler.graph.degrees(&linear)[value] > 1 {
                linear.pop();
            }
        }
        let linear = data::pick(&order, &linear);
        order.sort_by_key(|k| !linear.contains(k));

        let (mut compiler, value) = compile(&order)?;
        let (limits, linear) = (data::pick(ranges, &order), linear.len());
        let (graph, searched) = (compiler.graph.clone(), linear..order.len());
        let predictors = data.predictors.len();
        let structure = Structure::new(&mut compiler, value, searched.clone(), predictors);
        let mut slopes = compiler.gradient(value, &Vec::from_iter(0..order.len() + predictors));
        let all_slopes = Program::new(&compiler.graph, &slopes);
        let origins = given
            .unwrap_or_else(|| Origins::choose(&all_slopes, &structure, (&limits, linear), &data));
        origins.shift(&mut data, -1.0);
        slopes.truncate(order.len());

        let rows = spatial_order(&data);
        let sample = condense(&data, &rows, structure.is_smooth);
        let prior = |input| Prior::new(&graph, &structure.products, input, &limits, &sample);
        let priors = searched.map(prior).collect();
        let waved = data
            .predictors
            .iter()
            .filter(|_| !structure.waves.is_empty());
        let spacings = waved.map(|column| Spacing::of(column)).collect();
        let program = |slopes: &[Node]| Program::new(&compiler.graph, &[slopes, &[value]].concat());
        let place = |(k, &range)| (range, order.iter().position(|&other| other == k));
        Ok(Self {
            parameters: ranges.iter().enumerate().map(place).collect(),
            equation: equation.clone(),
            limits,
            linear,
            priors,
            value: program(&[]),
            basis: program(&slopes[..linear]),
            jacobian: program(&slopes),
            structure,
            origins,
            data,
            order: rows,
            spacings,
            lines,
            sample,
        })
    }

    /// How many parameters the global search moves.
    pub fn searched(&self) -> usize {
        self.priors.len()
    }

    /// Whether the global search sees the table condensed.
    pub fn is_long(&self) -> bool {
        self.data.rows() > super::sample::SHORT
    }
}

fn compile(
    equation: &Equation,
    ranges: &[[f64; 2]],
    order: &[usize],
) -> Result<(Compiler, Node), ParseError> {
    let mut compiler = Compiler::new(order.len() + equation.predictors.len());
    for (k, name) in equation.parameters.iter().enumerate() {
        match order.iter().position(|&other| other == k) {
            Some(input) => compiler.bind(name, Binding::Value(input)),
            None => compiler.bind_number(name, ranges[k][0]),
        };
    }
    for (input, (name, _)) in (order.len()..).zip(&equation.predictors) {
        compiler.bind(name, Binding::Value(input));
    }
    let value = compiler.script(&equation.script)?;
    Ok((compiler, value))
}
