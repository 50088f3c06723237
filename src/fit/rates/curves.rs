//! What is observed of the states, and its derivatives by the parameters.

use super::lines::Lines;
use super::radau::{Effort, Equations, Radau};
use crate::error::excerpt;
use crate::fit::data::{Data, extent};
use crate::fit::equation::ColumnRef;
use crate::fit::prior::Prior;
use crate::fit::system::{Curves, Rows};
use crate::formula::{BLOCK, Binding, Compiler, Graph, Machine, Node, ParseError, Program};
use crate::math::linear::dot;

/// The relative error that a step may have.
const TOLERANCE: f64 = 1e-8;

/// The same in a draft, whose steps are over four times as long.
const DRAFT_TOLERANCE: f64 = 1e-4;

/// The programs' inputs are the parameters, the predictors but the time, the time and the states.
pub struct RateCurves {
    graph: Graph,
    outputs: Vec<Node>,
    parameters: usize,
    /// The parameters that the states depend on.
    moving: Vec<usize>,
    equations: Equations,
    start: f64,
    effort: Effort,
    /// The states at the start, then their derivatives by each moving parameter.
    initial: Program,
    observed: Program,
    /// For each output, its derivatives by the parameters and then by the states.
    slopes: Program,
    /// Whether the rates have a jump or a kink. A derivative does not see one move.
    has_kinks: bool,
}

impl RateCurves {
    /// The time is the first of the `predictors`.
    pub fn new(
        lines: &Lines,
        parameters: &[String],
        predictors: &[ColumnRef],
        rows: usize,
    ) -> Result<Self, ParseError> {
        let (n, time) = (lines.states.len(), parameters.len() + predictors.len() - 1);
        let mut compiler = Compiler::new(time + 1 + n);
        let names = (parameters.iter())
            .chain(predictors[1..].iter().map(|link| &link.0))
            .chain([&lines.time])
            .chain(lines.states.iter().map(|state| &state.name));
        for (input, name) in names.enumerate() {
            compiler.bind(name, Binding::Value(input));
        }
        compiler.define(&lines.script())?;
        let states: Vec<Node> = (time + 1..time + 1 + n).collect();
        let (mut rates, mut initial) = (Vec::new(), Vec::new());
        for state in &lines.states {
            rates.push(compiler.lower(&state.rate)?);
            let value = state.initial.as_ref().expect("the lines were completed");
            initial.push(compiler.lower(value)?);
            if compiler.graph.degrees(&states)[initial[initial.len() - 1]] > 0 {
                let name = excerpt(&state.name);
                let message = message!(
                    "the initial value of {name} cannot depend on a state: use numbers, parameters and columns",
                    name
                );
                return Err(ParseError::new(value.span, message));
            }
        }
        let outputs = lines.observed.iter().map(|line| compiler.lower(&line.1));
        let outputs = outputs.collect::<Result<Vec<_>, _>>()?;

        let needed = compiler.graph.needed(&[&rates[..], &initial].concat());
        let moving: Vec<Node> = (0..parameters.len()).filter(|&k| needed[k]).collect();
        let mut gradients = |nodes: &[Node], inputs: &[Node]| -> Vec<Vec<Node>> {
            let gradient = |&node: &Node| compiler.gradient(node, inputs);
            nodes.iter().map(gradient).collect()
        };
        let turned = |rows: Vec<Vec<Node>>| -> Vec<Node> {
            let column = |k: usize| rows.iter().map(move |row| row[k]);
            (0..moving.len()).flat_map(column).collect()
        };
        let by_states = gradients(&rates, &states).concat();
        let by_parameters = turned(gradients(&rates, &moving));
        let initial_slopes = turned(gradients(&initial, &moving));
        let all: Vec<Node> = (0..parameters.len()).chain(states).collect();
        let slopes = gradients(&outputs, &all).concat();

        let graph = compiler.graph;
        let program = |parts: &[&[Node]]| Program::new(&graph, &parts.concat());
        Ok(Self {
            parameters: parameters.len(),
            moving,
            equations: Equations {
                states: n,
                time,
                rates: program(&[&rates]),
                by_states: program(&[&rates, &by_states]),
                by_parameters: program(&[&rates, &by_states, &by_parameters]),
            },
            start: lines.start.unwrap_or(0.0),
            effort: Effort {
                tolerance: TOLERANCE,
                // A solution that needs more has detail that so many rows could not show.
                most_steps: 600 + 10 * rows.min(1000),
                // Long steps might pass over a brief input.
                longest: if graph.needed(&rates)[time] {
                    1.0 / 64.0
                } else {
                    1.0
                },
            },
            initial: program(&[&initial, &initial_slopes]),
            observed: program(&[&outputs]),
            slopes: program(&[&slopes]),
            has_kinks: !graph.is_smooth(&rates),
            graph,
            outputs,
        })
    }

    /// For each row, the states and then, if there is more than one of the `sets`, their derivatives.
    /// Rows that agree in the other predictors lie on one solution.
    fn states(&self, machine: &mut Machine, values: &[f64], rows: &Rows, sets: usize) -> Vec<f64> {
        let (width, times) = (sets * self.equations.states, rows.predictors[0]);
        let others = |row: usize| rows.predictors[1..].iter().map(move |column| column[row]);
        let key = |row: usize| others(row).map(f64::to_bits);
        let mut order: Vec<usize> = (0..times.len()).collect();
        order.retain(|&row| times[row] >= self.start && times[row].is_finite());
        order.sort_by(|&a, &b| key(a).cmp(key(b)).then(times[a].total_cmp(&times[b])));
        let mut effort = self.effort;
        if rows.is_draft {
            (effort.tolerance, effort.most_steps) = (DRAFT_TOLERANCE, effort.most_steps / 4);
        }
        let mut states = vec![f64::NAN; times.len() * width];
        for course in order.chunk_by(|&a, &b| key(a).eq(key(b))) {
            let constants = values.iter().copied().chain(others(course[0]));
            for (input, value) in constants.chain([self.start]).enumerate() {
                machine.input(input)[..8].fill(value);
            }
            machine.run(&self.initial, 1);
            let start = (0..width).map(|k| machine.output(&self.initial, k)[0]);
            let start = (self.start, start.collect());
            let times: Vec<f64> = course.iter().map(|&row| times[row]).collect();
            let mut reached = 0;
            Radau::new(&self.equations, machine, start, effort).solve(&times, |k, here| {
                states[course[k] * width..][..width].copy_from_slice(here);
                reached += 1;
            });
            // These parameters are of no use, and each further solution could take all its steps.
            if reached < times.len() {
                break;
            }
        }
        states
    }

    /// Central differences, in place of the derivatives of the `states`.
    fn with_differences(&self, machine: &mut Machine, values: &[f64], rows: &Rows) -> Vec<f64> {
        let mut sets = vec![self.states(machine, values, rows, 1)];
        for &k in &self.moving {
            let share = if rows.is_draft { 1e-2 } else { 1e-4 };
            let step = share * if values[k] == 0.0 { 1e-2 } else { values[k] };
            let [above, below] = [step, -step].map(|step| {
                let mut moved = values.to_vec();
                moved[k] += step;
                self.states(machine, &moved, rows, 1)
            });
            let slope = |(above, below): (&f64, f64)| (above - below) / (2.0 * step);
            sets.push(above.iter().zip(below).map(slope).collect());
        }
        let n = self.equations.states;
        let of_row = |row: usize| sets.iter().flat_map(move |set| &set[row * n..][..n]);
        (0..rows.outputs.len()).flat_map(of_row).copied().collect()
    }

    /// The size at which a parameter does what the data show: it makes a state `size` at the start,
    /// or changes one by as much in unit time. The other parameters are taken as 1.
    fn natural_sizes(&self, parameter: usize, size: f64, data: &Data) -> [Option<f64>; 2] {
        let (n, mut machine) = (self.equations.states, Machine::default());
        let sizes = data.predictors[1..].iter().chain(&data.predictors[..1]);
        let inputs = (vec![1.0; self.parameters].into_iter())
            .chain(sizes.map(|column| magnitudes(column)[1]))
            .chain((0..n).map(|k| size * (0.7 - 0.4 * k as f64 / n as f64)));
        for (input, value) in inputs.enumerate() {
            machine.input(input).fill(value);
        }
        let set = self.moving.iter().position(|&k| k == parameter);
        [
            (&self.initial, n),
            (&self.equations.by_parameters, n + n * n),
        ]
        .map(|(program, first)| {
            machine.run(program, 1);
            let outputs = first + set? * n..first + (set? + 1) * n;
            let slopes = outputs.map(|k| machine.output(program, k)[0].abs());
            Some(size / slopes.fold(0.0, f64::max)).filter(|size| size.is_normal())
        })
    }
}

/// The least and the greatest size among the values that are not 0.
fn magnitudes(values: &[f64]) -> [f64; 2] {
    let sizes: Vec<f64> = values.iter().map(|value| value.abs()).collect();
    let sizes: Vec<f64> = sizes.into_iter().filter(|&size| size > 0.0).collect();
    if sizes.is_empty() {
        [1.0; 2]
    } else {
        extent(&sizes)
    }
}

impl Curves for RateCurves {
    fn evaluate(&self, machine: &mut Machine, parameters: &[f64], rows: &Rows, out: &mut [f64]) {
        let (count, n, time) = (
            rows.outputs.len(),
            self.equations.states,
            self.equations.time,
        );
        let has_slopes = out.len() > count;
        let sets = 1 + if has_slopes { self.moving.len() } else { 0 };
        let states = match has_slopes && self.has_kinks {
            true => self.with_differences(machine, parameters, rows),
            false => self.states(machine, parameters, rows, sets),
        };
        let state = |row: usize, set: usize| &states[(row * sets + set) * n..][..n];
        for (input, &value) in parameters.iter().enumerate() {
            machine.input(input).fill(value);
        }
        let mut by_states = vec![0.0; n];
        for first in (0..count).step_by(BLOCK) {
            let block = first..count.min(first + BLOCK);
            let columns = rows.predictors[1..].iter().chain(&rows.predictors[..1]);
            for (input, column) in (parameters.len()..).zip(columns) {
                machine.input(input)[..block.len()].copy_from_slice(&column[block.clone()]);
            }
            for k in 0..n {
                let cells = machine.input(time + 1 + k).iter_mut().zip(block.clone());
                cells.for_each(|(cell, row)| *cell = state(row, 0)[k]);
            }
            machine.run(&self.observed, block.len());
            for row in block.clone() {
                out[row] = machine.output(&self.observed, rows.outputs[row])[row - first];
            }
            if !has_slopes {
                continue;
            }
            machine.run(&self.slopes, block.len());
            for row in block {
                let own = rows.outputs[row] * (self.parameters + n);
                let slope = |k: usize| machine.output(&self.slopes, own + k)[row - first];
                for k in 0..self.parameters {
                    out[(k + 1) * count + row] = slope(k);
                }
                for (k, cell) in by_states.iter_mut().enumerate() {
                    *cell = slope(self.parameters + k);
                }
                for (set, &k) in (1..).zip(&self.moving) {
                    out[(k + 1) * count + row] += dot(&by_states, state(row, set));
                }
            }
        }
    }

    fn work(&self, rows: usize) -> usize {
        let size = 5 * self.equations.states;
        let step = 24 * self.equations.by_states.len() + size * size * (size / 6 + 10) + 1000;
        100 * step + rows * (self.observed.len() + 20 * size)
    }

    fn prior(&self, parameter: usize, limits: [f64; 2], data: &Data) -> Prior {
        let times: Vec<f64> = data.predictors[0].iter().map(|t| t - self.start).collect();
        let ([soonest, latest], size) = (magnitudes(&times), magnitudes(&data.observed)[1]);
        let rates = |unit: f64| [0.1 * unit / latest, 3.0 * unit / soonest];
        let around = |[from, to]: [f64; 2], factor: f64| [from / factor, to * factor];
        let [as_start, as_rate] = self.natural_sizes(parameter, size, data);
        // A rate, an amount, a time, or a pure number such as an order.
        let mut spans = vec![
            (rates(1.0), 30),
            ([size / 100.0, size * 3.0], 30),
            ([soonest, latest], 15),
            ([0.1, 10.0], 15),
        ];
        spans.extend(as_start.map(|size| ([size / 10.0, size * 2.0], 150)));
        spans.extend(as_start.map(|size| (around([size; 2], 1e3), 50)));
        spans.extend(as_rate.map(|unit| (rates(unit), 100)));
        spans.extend(as_rate.map(|unit| (around(rates(unit), 1e3), 40)));
        Prior::of_spans(&spans, limits)
    }

    fn is_linear_in(&self, parameters: &[usize]) -> bool {
        let degrees = self.graph.degrees(parameters);
        parameters.iter().all(|k| !self.moving.contains(k))
            && self.outputs.iter().all(|&output| degrees[output] <= 1)
    }

    fn precision(&self) -> f64 {
        TOLERANCE
    }
}
