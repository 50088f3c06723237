//! Values such as `half_life = ln(2)/k`, which follow from the parameters.

use super::equation::{grouping, stem};
use super::gather::Grouped;
use super::groups::rename_entries;
use super::layout::Layout;
use super::system::System;
use crate::error::excerpt;
use crate::formula::{Binding, Compiler, Form, Machine, ParseError, Program, Script};
use crate::text::number;

#[derive(Clone, Default)]
pub struct Derived {
    /// For each formula, the value and then its derivatives by the inputs that it uses.
    formulas: Vec<(Program, Vec<usize>)>,
    /// Each value's name, its formula, and the parameter at each of that formula's inputs.
    values: Vec<(String, usize, Vec<usize>)>,
}

/// Derivatives by some of the parameters. One may stand twice.
pub type Gradient = Vec<(usize, f64)>;

impl Derived {
    /// A formula of `Km[enzyme]`, or just `Km`, gives a value for each group. One of `Km[WT]` does not.
    pub fn new(
        (system, formula): (&System, &str),
        grouped: &Grouped,
        layout: &Layout,
    ) -> Result<Self, ParseError> {
        let is_grouped = |list: &str| {
            let mut names = system.parameters.iter();
            names.any(|name| stem(name) == list && grouping(name).is_some())
        };
        let mut lines = system.definitions.clone();
        for (line, _) in &mut lines {
            rename_entries(&mut line.value, &mut Vec::new(), &|list, index| {
                let group = match &index.form {
                    Form::Name(name) => name.clone(),
                    Form::Number(value) => number(*value),
                    // A name such as 5-FU was read as a formula.
                    _ => index.span.text(formula),
                };
                Ok(is_grouped(list).then(|| format!("{list}[{group}]")))
            })?;
        }
        // The inputs are the system's parameters, and then those of single groups that are named.
        let usages = lines
            .iter()
            .flat_map(|line| Script::from(line.0.value.clone()).usages());
        let usages = usages.filter(|usage| !system.parameters.contains(&usage.name));
        let singles = usages.filter_map(|usage| {
            layout
                .parameters
                .iter()
                .position(|one| one.name == usage.name)
        });
        let (singles, symbols) = (Vec::from_iter(singles), system.parameters.len());
        let mut compiler = Compiler::new(symbols + singles.len());
        for (input, name) in system.parameters.iter().enumerate() {
            compiler.bind(name, Binding::Value(input));
            if grouping(name).is_some() && lines.iter().all(|line| line.0.name != stem(name)) {
                compiler.bind(stem(name), Binding::Value(input));
            }
        }
        for (input, &j) in (symbols..).zip(&singles) {
            compiler.bind(&layout.parameters[j].name, Binding::Value(input));
        }

        let mut results = Vec::new();
        for (line, is_used) in &lines {
            let name = excerpt(&line.name);
            let message = match compiler.lower(&line.value) {
                _ if system.parameters.contains(&line.name) => {
                    message!(
                        "{name} is used before this line gives it a value: move the line up",
                        name
                    )
                }
                Ok(node) if compiler.bind(&line.name, Binding::Value(node)).is_some() => {
                    message!("{name} already has a meaning: choose another name", name)
                }
                Ok(node) => {
                    results.push((&line.name, node));
                    continue;
                }
                Err(_) if *is_used => continue,
                Err(error) => {
                    let message = message!(
                        "no equation uses {name} and no column has that name, so it must be a formula of the parameters, and this is none of them",
                        name
                    );
                    return Err(ParseError::new(error.span, message));
                }
            };
            return Err(ParseError::new(line.span, message));
        }

        let mut derived = Self::default();
        for (name, node) in results {
            let needed = compiler.graph.needed(&[node]);
            let inputs =
                Vec::from_iter((0..symbols + singles.len()).filter(|&input| needed[input]));
            if inputs.is_empty() {
                continue;
            }
            let (formula, first) = (derived.formulas.len(), derived.values.len());
            for (group, slots) in grouped.groups.iter().zip(&layout.slots) {
                let slot = |&input: &usize| {
                    slots
                        .get(input)
                        .copied()
                        .unwrap_or_else(|| Some(singles[input - symbols]))
                };
                let Some(parameters) = inputs.iter().map(slot).collect::<Option<Vec<_>>>() else {
                    continue;
                };
                let level = |factor: usize| {
                    let bears = inputs
                        .iter()
                        .any(|&input| grouped.factor_of.get(input) == Some(&Some(factor)));
                    let level = group.levels[factor].filter(|_| bears)?;
                    Some(grouped.factors[factor].levels[level].as_str())
                };
                let name = match Vec::from_iter((0..grouped.factors.len()).filter_map(level)) {
                    levels if levels.is_empty() => name.clone(),
                    levels => format!("{name}[{}]", levels.join(", ")),
                };
                if derived.values[first..].iter().all(|value| value.0 != name) {
                    derived.values.push((name, formula, parameters));
                }
            }
            let mut outputs = compiler.gradient(node, &inputs);
            outputs.insert(0, node);
            derived
                .formulas
                .push((Program::new(&compiler.graph, &outputs), inputs));
        }
        Ok(derived)
    }

    /// Each one's name, value and gradient at the parameters' `values`.
    pub fn at(&self, values: &[f64]) -> impl Iterator<Item = (&str, f64, Gradient)> {
        let mut machine = Machine::default();
        self.values.iter().map(move |(name, formula, parameters)| {
            let (program, inputs) = &self.formulas[*formula];
            for (&input, &j) in inputs.iter().zip(parameters) {
                machine.input(input).fill(values[j]);
            }
            machine.run(program, 1);
            let output = |k: usize| machine.output(program, k)[0];
            let slopes = parameters.iter().copied().zip((1..).map(output));
            (name.as_str(), output(0), slopes.collect())
        })
    }
}
