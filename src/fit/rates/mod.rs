//! Rate equations, such as `dA/dt = -k*A`, as a model.

mod curves;
mod lines;
mod lu;
mod radau;
#[cfg(all(test, feature = "tables"))]
mod tests;

use std::sync::Arc;

use super::FitRequest;
use super::equation::{ColumnRef, MAX_PARAMETERS, columns_only};
use super::groups::lift;
use super::system::{Response, System};
use crate::error::excerpt;
use crate::formula::{Definition, Expression, ParseError, Script, Usage, natural_order};
use crate::table::{Dataset, Wanted};
use curves::RateCurves;
use lines::{Lines, named};

/// The cost of a step rises with the cube of their number.
const MAX_STATES: usize = 20;

/// The names by which a table is known, if the formula has rate equations.
pub fn wanted(formula: &str) -> Option<Wanted> {
    let lines = Lines::read(formula, None).ok()??;
    let lefts = lines.observed.iter().flat_map(|(left, _)| usages(left));
    let mut others: Vec<String> = lefts.map(|usage| usage.name).collect();
    others.extend(lines.states.iter().map(|state| state.name.clone()));
    others.extend(lines.definitions.iter().map(|line| line.name.clone()));
    // In a table that has such columns, dy/dx is their quotient.
    others.extend([&lines.time, &lines.states[0].name].map(|name| format!("d{name}")));
    others.push(lines.time);
    let columns = Vec::new();
    Some(Wanted { columns, others })
}

/// The model, if the formula has rate equations.
pub fn read(request: &FitRequest, table: &Dataset) -> Result<Option<System>, ParseError> {
    let Some(mut lines) = Lines::read(&request.formula, Some(table))? else {
        return Ok(None);
    };
    let mut predictors = columns_only(&named(&lines.time, lines.span).into(), table)?;
    observe(&mut lines, table);
    let response = |(output, (left, _)): (usize, &(Expression, Expression))| {
        Ok(Response {
            columns: columns_only(&left.clone().into(), table)?,
            left: left.clone(),
            output,
        })
    };
    let responses = lines.observed.iter().enumerate().map(response);
    let responses = responses.collect::<Result<Vec<_>, ParseError>>()?;
    if let Some(constant) = responses.iter().find(|one| one.columns.is_empty()) {
        let message = translate!("the left side must name a column, as in y = a + b*x");
        return Err(ParseError::new(constant.left.span, message));
    } else if responses.is_empty() {
        let message = message!(
            "nothing here is observed: name a state after its column, or add a line such as y = {state}",
            state = excerpt(&lines.states[0].name)
        );
        return Err(ParseError::new(lines.span, message));
    }
    lines.complete(table, &table.columns[predictors[0].1].values)?;
    let typeset = lines.typeset();
    let states: Vec<String> = lines.states.iter().map(|one| one.name.clone()).collect();
    for expression in lines.expressions() {
        // Chemists write k[A] for a product, which must not pass for a k in each group.
        let is_index = |usage: &Usage| usage.counts && states.contains(&usage.name);
        if let Some(Usage { name, span, .. }) = usages(expression).into_iter().find(is_index) {
            let name = excerpt(&name);
            let message = message!("for a product write *, as in k*[{name}]", name);
            return Err(ParseError::new(span, message));
        }
        lift(expression, &[], table)?;
    }
    let definitions = lines.sort_definitions();
    let parameters = classify(&lines, request, table, (&responses, &mut predictors))?;
    let curves = RateCurves::new(&lines, &parameters, &predictors, table.lines.len())?;
    Ok(Some(System {
        lines: typeset,
        responses,
        predictors,
        across: Some(0),
        parameters,
        definitions,
        curves: Arc::new(curves),
        equations: Vec::new(),
    }))
}

fn usages(expression: &Expression) -> Vec<Usage> {
    Script::from(expression.clone()).usages()
}

/// Compares each state, and each named formula of states, with the column of its name, unless a
/// line already says how that column is observed.
fn observe(lines: &mut Lines, table: &Dataset) {
    let states = lines.states.iter();
    let mut changing: Vec<_> = states.map(|one| (&one.name, one.rate.span)).collect();
    for Definition { name, span, value } in &lines.definitions {
        let changes = |usage: &Usage| changing.iter().any(|one| *one.0 == usage.name);
        if usages(value).iter().any(changes) {
            changing.push((name, *span));
        }
    }
    let lefts = lines.observed.iter().flat_map(|(left, _)| usages(left));
    let taken: Vec<String> = lefts.map(|usage| usage.name).collect();
    changing.retain(|(name, _)| table.find(name).is_some() && !taken.contains(name));
    let itself = |(name, span): (&String, _)| (named(name, span), named(name, span));
    lines.as_they_are = changing.len();
    lines.observed.splice(..0, changing.into_iter().map(itself));
}

/// Returns the parameters, and adds the other columns that are used to the predictors.
fn classify(
    lines: &Lines,
    request: &FitRequest,
    table: &Dataset,
    (responses, predictors): (&[Response], &mut Vec<ColumnRef>),
) -> Result<Vec<String>, ParseError> {
    let mut parameters = Vec::new();
    for usage in lines.script().usages() {
        let (name, span) = (usage.name, usage.span);
        let has_range = request.ranges.iter().any(|range| range.name == name);
        let is_observed = |column: &usize| {
            let mut links = responses.iter().flat_map(|response| &response.columns);
            links.any(|link| link.1 == *column)
        };
        match table.find(&name).filter(|_| !has_range) {
            _ if name == lines.time || lines.states.iter().any(|state| state.name == name) => {}
            _ if usage.indexed => {
                let message = message!(
                    "a rate equation has no lists: for a product write {name}*(…), and give each parameter a name of its own",
                    name = excerpt(&name)
                );
                return Err(ParseError::new(span, message));
            }
            Some(column) if is_observed(&column) => {
                let message = message!(
                    "{name} is what is fitted, so it cannot be on both sides",
                    name = excerpt(&name)
                );
                return Err(ParseError::new(span, message));
            }
            Some(column) => predictors.push((name, column)),
            None if name == "e" && usage.only_raised && !has_range => {}
            None => parameters.push(name),
        }
    }
    if !(1..=MAX_PARAMETERS).contains(&parameters.len()) {
        let message = message!(
            "an equation needs 1 to {max_parameters} parameters, which are its names that are not columns",
            max_parameters = MAX_PARAMETERS
        );
        return Err(ParseError::new(lines.span, message));
    }
    parameters.sort_by_key(|name| natural_order(name));
    Ok(parameters)
}
