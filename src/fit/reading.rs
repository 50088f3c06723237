//! Tells a model's equations from its named values.

use std::sync::Arc;

use super::FitRequest;
use super::equation::{ColumnRef, Equation, columns_only, find, grouping, result_names, stem};
use super::formulas::Formulas;
use super::groups::lift;
use super::rates;
use super::system::{Response, System};
use crate::error::excerpt;
use crate::formula::{
    Definition, Expression, Form, MathMl, ParseError, Script, Span, natural_order, split_at_commas,
};
use crate::table::{Dataset, Wanted};

fn names_in(expression: &Expression) -> Vec<String> {
    let usages = Script::from(expression.clone()).usages();
    usages.into_iter().map(|usage| usage.name).collect()
}

fn named(name: &str, span: Span) -> Expression {
    let form = Form::Name(name.into());
    Expression { form, span }
}

fn is_list(name: &str) -> bool {
    name.contains(',') || name.contains("..")
}

/// A model's lines. One has no name if it is an equation with a formula on its left, or the last
/// with no left side.
struct Lines {
    all: Vec<Definition>,
    /// The names on each one's right.
    names: Vec<Vec<String>>,
}

impl Lines {
    fn new(script: &Script) -> Self {
        let result = &script.result;
        let (name, span, value) = match result
            .sides()
            .map(|(left, right)| (&left.form, left.span, right))
        {
            Some((Form::Name(name), span, right)) => (name.clone(), span, right.clone()),
            _ => (String::new(), result.span, result.clone()),
        };
        let mut all = script.definitions.clone();
        all.push(Definition { name, span, value });
        let names = all.iter().map(|line| names_in(&line.value)).collect();
        Self { all, names }
    }

    /// Which lines this one needs, itself included.
    fn needed_by(&self, last: usize) -> Vec<bool> {
        let mut needed = vec![false; self.all.len()];
        needed[last] = true;
        for k in (0..last).rev() {
            let uses =
                |later: usize| needed[later] && self.names[later].contains(&self.all[k].name);
            needed[k] = (k + 1..=last).any(uses);
        }
        needed
    }

    /// Whether a line rests on a name of some kind that no line defines.
    fn rests_on(&self, last: usize, is_wanted: impl Fn(&str) -> bool) -> bool {
        let needed = self.needed_by(last);
        (0..=last).filter(|&k| needed[k]).any(|k| {
            let is_outer = |name: &&String| self.all[..k].iter().all(|line| line.name != **name);
            self.names[k]
                .iter()
                .filter(is_outer)
                .any(|name| is_wanted(name))
        })
    }

    fn is_used(&self, k: usize) -> bool {
        let mut later = self.names[k + 1..].iter();
        later.any(|names| names.contains(&self.all[k].name))
    }

    /// The lines that are fitted. There is at least one.
    fn equations(&self, script: &Script, table: &Dataset) -> Vec<usize> {
        let last = self.all.len() - 1;
        let is_column = |name: &str| find(name, table).or(table.find_alike(name)).is_some();
        let has_left =
            |k: usize| !self.all[k].name.is_empty() || self.all[k].value.sides().is_some();
        if script.signature.is_some() || !has_left(last) {
            return vec![last];
        }
        let is_equation = |&k: &usize| {
            let name = self.all[k].name.as_str();
            let is_observed = match find(name, table) {
                Some(_) => k == last || self.rests_on(k, |name| find(name, table).is_none()),
                None => is_column(name) && self.rests_on(k, is_column),
            };
            name.is_empty() || is_list(name) || is_observed && !self.is_used(k)
        };
        let mut equations: Vec<usize> = (0..=last).filter(is_equation).collect();
        if equations.is_empty() {
            equations.push(
                (0..=last)
                    .rfind(|&k| self.rests_on(k, is_column))
                    .unwrap_or(last),
            );
        }
        equations
    }
}

/// The columns of a left side such as `a,b..d`.
fn listed(line: &Definition, table: &Dataset) -> Result<Vec<ColumnRef>, ParseError> {
    let mut links = Vec::new();
    for part in line.name.split(',') {
        let mut ends = Vec::new();
        for name in part.split("..") {
            ends.extend(columns_only(&named(name, line.span).into(), table)?);
        }
        let places = || ends.iter().map(|link| link.1);
        match places().min().zip(places().max()) {
            Some((from, to)) if from < to => {
                links.extend((from..=to).map(|k| (table.columns[k].name.clone(), k)));
            }
            _ => links.extend(ends.pop()),
        }
    }
    Ok(links)
}

impl System {
    pub fn read(request: &FitRequest, table: &Dataset) -> Result<Self, ParseError> {
        if let Some(system) = rates::read(request, table)? {
            check_stems(&system.parameters, system.responses[0].left.span)?;
            return Ok(system);
        }
        let script = Script::parse_model(&request.formula)?;
        let lines = Lines::new(&script);
        let fitted = lines.equations(&script, table);
        let pinned = request
            .ranges
            .iter()
            .filter(|range| range.lower == range.upper);
        let names = lines.all.iter().map(|line| &line.name);
        let names = names.chain(pinned.map(|range| &range.name));
        let defined: Vec<String> = names
            .filter(|name| table.find(name).is_none())
            .cloned()
            .collect();

        let (mut equations, mut responses) = (Vec::new(), Vec::<Response>::new());
        let mut is_used = vec![false; lines.all.len()];
        let mut shown: Vec<_> = lines.all.iter().map(typeset).collect();
        for (output, &k) in fitted.iter().enumerate() {
            let (line, needed) = (&lines.all[k], lines.needed_by(k));
            let columns = is_list(&line.name)
                .then(|| listed(line, table))
                .transpose()?;
            let first = columns
                .iter()
                .flatten()
                .next()
                .map_or(&line.name, |link| &link.0);
            let mut own = Script {
                definitions: (0..k)
                    .filter(|&k| needed[k])
                    .map(|k| lines.all[k].clone())
                    .collect(),
                result: match first.is_empty() {
                    true => line.value.clone(),
                    false => named(first, line.span).equals(line.value.clone()),
                },
                signature: script.signature.clone(),
            };
            let values = own.definitions.iter_mut().map(|line| &mut line.value);
            for value in values.chain([&mut own.result]) {
                lift(value, &defined, table)?;
            }
            (0..k).for_each(|k| is_used[k] |= needed[k]);
            check_minus(&lines, k, &request.formula)?;
            let equation = Equation::read(own, request, table)?;
            let sides = match columns {
                Some(links) => {
                    let side = |link: ColumnRef| (named(&link.0, line.span), vec![link]);
                    links.into_iter().map(side).collect()
                }
                None => {
                    shown[k] = (equation.left.typeset()).equals(equation.script.result.typeset());
                    vec![(equation.left.clone(), equation.responses.clone())]
                }
            };
            for (left, columns) in sides {
                let response = Response {
                    left,
                    columns,
                    output,
                };
                check_response(&response, &responses, &equation, line.span)?;
                responses.push(response);
            }
            equations.push(equation);
        }

        let (mut parameters, mut predictors) = (Vec::<String>::new(), Vec::new());
        for equation in &equations {
            parameters.extend(equation.parameters.iter().cloned());
            for link in &equation.predictors {
                if !predictors.contains(link) {
                    predictors.push(link.clone());
                }
            }
        }
        parameters.sort_by_key(|name| natural_order(name));
        parameters.dedup();
        check_stems(&parameters, script.result.span)?;
        let definitions = lines.all.into_iter().zip(is_used).enumerate();
        let definitions = definitions.filter(|(k, _)| !fitted.contains(k));
        Ok(Self {
            lines: shown,
            curves: Arc::new(Formulas::new(
                &equations,
                &parameters,
                &predictors,
                &request.ranges,
            )?),
            responses,
            predictors,
            across: None,
            parameters,
            definitions: definitions.map(|(_, line)| line).collect(),
            equations,
        })
    }
}

fn typeset(line: &Definition) -> MathMl {
    let list = line.name.replace(',', ", ").replace("..", " … ");
    let left = match is_list(&line.name) {
        true => MathMl {
            tag: "mi",
            text: list,
            children: Vec::new(),
        },
        false => MathMl::name(&line.name),
    };
    left.equals(line.value.typeset())
}

/// Refuses a last line that was probably meant to go on from the one before.
fn check_minus(lines: &Lines, k: usize, text: &str) -> Result<(), ParseError> {
    let is_signed = text.chars().nth(lines.all[k].span.start) == Some('-');
    if k == 0 || !is_signed || lines.all[k].value.sides().is_some() || lines.is_used(k - 1) {
        return Ok(());
    }
    let before = &lines.all[k - 1];
    let message = message!(
        "a line that begins with a minus stands by itself, so {name} is not used: to go on, end the line before with the minus",
        name = excerpt(&before.name)
    );
    Err(ParseError::new(before.span, message))
}

fn check_response(
    response: &Response,
    earlier: &[Response],
    equation: &Equation,
    span: Span,
) -> Result<(), ParseError> {
    let (name, column) = (excerpt(&response.columns[0].0), response.columns[0].1);
    let is_same = |other: &Response| {
        let columns = other.columns.iter().map(|link| link.1);
        columns.eq(response.columns.iter().map(|link| link.1))
    };
    let message = if earlier.iter().any(is_same) {
        message!(
            "{name} is fitted twice: to weigh two models, compare them",
            name
        )
    } else if equation.predictors.iter().any(|link| link.1 == column) {
        message!(
            "{name} is what is fitted, so it cannot be on both sides",
            name
        )
    } else {
        return Ok(());
    };
    Err(ParseError::new(span, message))
}

/// Refuses `Km[enzyme]` beside `Km` or `Km[day]`.
pub fn check_stems(parameters: &[String], span: Span) -> Result<(), ParseError> {
    for name in parameters.iter().filter(|name| grouping(name).is_some()) {
        let mut others = parameters.iter().filter(|other| *other != name);
        if let Some(other) = others.find(|other| stem(other) == stem(name)) {
            let message = message!(
                "{name} also stands as {other}: write it the same way each time, or use two names",
                name = excerpt(name),
                other = excerpt(other)
            );
            return Err(ParseError::new(span, message));
        }
    }
    Ok(())
}

impl FitRequest {
    /// The names by which its table is known. There are none while the formula cannot be read.
    pub fn wanted(&self) -> Wanted {
        if let Some(wanted) = rates::wanted(&self.formula) {
            return wanted;
        }
        let Ok(mut script) = Script::parse_model(&self.formula) else {
            return Wanted::default();
        };
        let spelled = |name: &str| -> Vec<String> {
            let names = name.split(',').flat_map(|part| part.split(".."));
            let names = names.filter(|name| !name.is_empty());
            names.map(|name| name.replace('.', "_")).collect()
        };
        let names = |script: &Script| -> Vec<String> {
            let usages = script.usages();
            usages
                .iter()
                .flat_map(|usage| spelled(&usage.name))
                .collect()
        };
        let lines = Lines::new(&script);
        let left = script.take_left_side();
        let mut others = names(&script);
        let mut columns = match (left, &script.signature) {
            (Some(left), _) => names(&left.into()),
            (None, None) => vec!["y".into()],
            (None, Some(_)) => {
                others.extend(result_names(&script).map(String::from));
                Vec::new()
            }
        };
        // Only the table can tell whether such a line, or the last, is an equation.
        for k in (0..script.definitions.len()).filter(|&k| !lines.is_used(k)) {
            others.extend(spelled(&lines.all[k].name));
            others.append(&mut columns);
        }
        others.retain(|name| self.ranges.iter().all(|range| range.name != *name));
        for sigma in split_at_commas(&self.sigma) {
            others.extend(Script::parse(sigma).iter().flat_map(names));
        }
        Wanted { columns, others }
    }
}
