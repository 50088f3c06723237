//! A statement, checked and compiled.

use std::sync::{Arc, OnceLock};

use super::Statement;
use super::{Checked, Field, Named};
use crate::engine::{Constraint, ConstraintScale, MAX_DIM, Space, Variable, VariableKind};
use crate::error::excerpt;
use crate::formula::{
    BLOCK, Binding, Compiler, Form, Graph, Machine, Node, Operation, ParseError, Program, Relation,
    Script,
};

pub const MAX_CONSTRAINTS: usize = 200;

/// Each gradient takes a walk over the whole graph. Beyond this many nodes in all, they would take
/// seconds to compile, so differences serve instead.
const MOST_DERIVED_NODES: usize = 100_000;

pub struct CompiledStatement {
    pub variables: Vec<Variable>,
    /// Its variables are those that are not pinned, which are the programs' inputs.
    pub space: Arc<Space>,
    /// For each of the space's constraints: which of the statement's it is part of, and its text.
    pub sources: Vec<(usize, String)>,
    pub maximize: bool,
    /// Gives the cost, which is minimised, then each constraint's excess and the size of its terms.
    pub program: Program,
    /// The size of the constants that the cost's other terms can cancel.
    pub constant_terms: f64,
    /// The names that the formula defines, and a program for their values.
    pub named: (Vec<String>, Program),
    /// With the nodes of the cost and of each excess.
    graph: (Graph, Vec<Node>),
    /// Compiled when first asked for, since a statement is checked at every keystroke.
    gradients: OnceLock<Program>,
}

impl CompiledStatement {
    pub fn new(statement: &Statement) -> Checked<Self> {
        let blame = Field::Formula.blame(&statement.formula);
        let mut script = Script::parse(&statement.formula).map_err(blame)?;
        script.take_heading();
        if let Form::Comparison(..) = script.result.form {
            let message = translate!(
                "this is a comparison: give a quantity to optimise, and this as a constraint"
            );
            return Err(blame(ParseError::new(script.result.span, message)));
        }
        let (mut compiler, variables) = declare(statement, &script)?;
        let mut cost = compiler.script(&script).map_err(blame)?;
        if statement.maximize {
            cost = compiler.graph.step(Operation::Neg, &[cost]);
        }
        let free: Vec<Variable> = variables
            .iter()
            .filter(|v| !v.is_pinned())
            .cloned()
            .collect();
        let (mut excesses, mut relations, mut sources) = (Vec::new(), Vec::new(), Vec::new());
        let given = statement.constraints.iter().enumerate();
        for (source, text) in given.filter(|(_, text)| !text.trim().is_empty()) {
            let field = Field::Constraint(source);
            let parts = comparisons(&mut compiler, text).map_err(field.blame(text))?;
            for (text, relation, excess) in parts {
                excesses.push(excess);
                relations.push(relation);
                sources.push((source, text));
            }
            if sources.len() > MAX_CONSTRAINTS {
                return Err(field.say(message!(
                    "too many constraints: the limit is {max_constraints}",
                    max_constraints = MAX_CONSTRAINTS
                )));
            }
        }
        let reals: Vec<Node> = (0..free.len()).filter(|&k| !free[k].is_integer()).collect();
        let graph = &mut compiler.graph;
        let degrees = graph.degrees(&reals);
        let forms = [&[cost], &excesses[..]].concat();
        let affine = forms.iter().map(|&node| graph.affine(node)).collect();
        let sizes = graph.term_sizes(&excesses, Operation::Add);
        let smallest = graph.term_sizes(&excesses, Operation::Min);
        let sampled = Program::new(graph, &[&excesses[..], &smallest].concat());
        let scales = ConstraintScale::measure(&free, BLOCK, |points| {
            outputs_at(&sampled, 2 * sources.len(), points)
        });
        let mut jumps = graph.jumps(&forms);
        for (jumps, variable) in jumps.iter_mut().zip(&free) {
            jumps.retain(|&jump| {
                variable.kind == VariableKind::Real && variable.clamp(jump) == jump
            });
        }
        let (mut outputs, mut constraints) = (vec![cost], Vec::new());
        for (k, relation) in relations.into_iter().enumerate() {
            outputs.extend([excesses[k], sizes[k]]);
            constraints.push(Constraint {
                is_equality: relation == Relation::Equal,
                is_strict: matches!(relation, Relation::Less | Relation::Greater),
                is_continuous: degrees[excesses[k]] > 0,
                scale: scales[k],
            });
        }
        let program = Program::new(graph, &outputs);
        let is_small = degrees.len() * forms.len() <= MOST_DERIVED_NODES;
        let space = Space {
            starts: Vec::new(),
            workers: 1,
            constraints,
            affine,
            jumps,
            can_relax: true,
            has_derivatives: is_small && graph.is_smooth(&forms),
            instructions: program.len(),
            ..Space::new(free)
        };
        let named =
            script
                .definitions
                .iter()
                .filter_map(|entry| match compiler.binding(&entry.name) {
                    Some(Binding::Value(node)) if compiler.graph.value(*node).is_none() => {
                        Some((entry.name.clone(), *node))
                    }
                    _ => None,
                });
        let (names, nodes): (Vec<String>, Vec<Node>) = named.unzip();
        Ok(Self {
            variables,
            space: Arc::new(space),
            sources,
            maximize: statement.maximize,
            program,
            constant_terms: compiler.graph.constant_terms(cost),
            named: (names, Program::new(&compiler.graph, &nodes)),
            graph: (compiler.graph, forms),
            gradients: OnceLock::new(),
        })
    }

    /// Writes the exact gradient of the cost and of each excess, unless an entry is not finite, as
    /// at `sqrt(0)`. Differences can still tell which way is down there.
    pub fn derivatives(&self, values: &[f64], gradients: &mut [Vec<f64>]) {
        let (graph, forms) = &self.graph;
        let program = self.gradients.get_or_init(|| {
            let (mut compiler, inputs) = (Compiler::new(0), Vec::from_iter(0..values.len()));
            compiler.graph = graph.clone();
            let gradient = |&form: &Node| compiler.gradient(form, &inputs);
            let nodes: Vec<Node> = forms.iter().flat_map(gradient).collect();
            Program::new(&compiler.graph, &nodes)
        });
        let entries = outputs_at(program, forms.len() * values.len(), &[values.into()]).concat();
        if entries.iter().all(|entry| entry.is_finite()) {
            for (gradient, entries) in gradients.iter_mut().zip(entries.chunks(values.len())) {
                gradient.copy_from_slice(entries);
            }
        }
    }

    /// Every variable's value at a point, pinned or not.
    pub fn values(&self, point: &[f64]) -> Named<f64> {
        let mut free = self.space.values(point).into_iter();
        let named = |variable: &Variable| {
            let value = (!variable.is_pinned()).then(|| free.next()).flatten();
            (variable.name.clone(), value.unwrap_or(variable.ends[0]))
        };
        Named(self.variables.iter().map(named).collect())
    }

    /// The value of the user's formula at a point with this cost.
    pub fn objective(&self, cost: f64) -> f64 {
        if self.maximize { 0.0 - cost } else { cost }
    }
}

/// Each of a program's first `count` outputs, at up to [`BLOCK`] points.
pub fn outputs_at(program: &Program, count: usize, points: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut machine = Machine::default();
    for (case, point) in points.iter().enumerate() {
        (point.iter().enumerate()).for_each(|(k, &value)| machine.input(k)[case] = value);
    }
    machine.run(program, points.len());
    let output = |k| machine.output(program, k)[..points.len()].to_vec();
    (0..count).map(output).collect()
}

/// A compiler that knows the variables. With just one list among them, `n` and `D` are its length.
fn declare(statement: &Statement, script: &Script) -> Checked<(Compiler, Vec<Variable>)> {
    let (mut groups, mut count) = (Vec::new(), 0);
    for (place, declaration) in statement.variables.iter().enumerate() {
        let field = Field::Range(place);
        let shape = declaration.shape().map_err(|error| field.refuse(error))?;
        let variables = declaration
            .variables()
            .map_err(|error| field.refuse(error))?;
        count += variables.len();
        if count > MAX_DIM {
            return Err(field.say(message!(
                "too many variables: the limit is {max_dim}",
                max_dim = MAX_DIM
            )));
        }
        groups.push((shape, variables));
    }
    let all: Vec<Variable> = groups.iter().flat_map(|group| group.1.clone()).collect();
    let mut compiler = Compiler::new(all.iter().filter(|v| !v.is_pinned()).count());
    let mut inputs = 0..;
    for (place, ((name, indices), variables)) in groups.iter().enumerate() {
        let node = |variable: &Variable| match variable.is_pinned() {
            true => compiler.graph.constant(variable.ends[0]),
            false => inputs.next().unwrap_or_default(),
        };
        let nodes: Vec<Node> = variables.iter().map(node).collect();
        let binding = match indices {
            Some([first, _]) => Binding::List(nodes, *first),
            None => Binding::Value(nodes[0]),
        };
        if compiler.bind(name, binding).is_some() {
            let message = message!("{name} has two ranges: give it one", name = excerpt(name));
            return Err(Field::Range(place).say(message));
        }
    }
    let lists: Vec<_> = groups.iter().filter(|group| group.0.1.is_some()).collect();
    for length in ["n", "D"] {
        if let ([list], None, false) =
            (&lists[..], compiler.binding(length), script.defines(length))
        {
            compiler.bind_number(length, list.1.len() as f64);
        }
    }
    Ok((compiler, all))
}

/// The text, relation and excess of each comparison in a constraint such as `0 <= x + y <= 1`.
fn comparisons(
    compiler: &mut Compiler,
    text: &str,
) -> Result<Vec<(String, Relation, Node)>, ParseError> {
    let script = Script::parse(text)?;
    compiler.define(&script)?;
    let misshapen = || {
        ParseError::new(
            script.result.span,
            translate!("a constraint compares two sides with <=, >= or ="),
        )
    };
    let Form::Comparison(first, rest) = &script.result.form else {
        return Err(misshapen());
    };
    let (mut left, mut parts) = (&**first, Vec::new());
    for (relation, right) in rest {
        let mut sides = [compiler.lower(left)?, compiler.lower(right)?];
        match relation {
            Relation::Unequal => return Err(misshapen()),
            Relation::AtLeast | Relation::Greater => sides.reverse(),
            _ => {}
        }
        parts.push((
            left.span.to(right.span).text(text),
            *relation,
            compiler.graph.step(Operation::Sub, &sides),
        ));
        left = right;
    }
    Ok(parts)
}
