//! Tells a model's columns from its parameters.

use std::collections::BTreeSet;

use super::FitRequest;
use crate::error::excerpt;
use crate::formula::{
    Expression, Form, Operation, ParseError, Script, Span, Usage, is_name_start, nearest,
};
use crate::table::Dataset;
use crate::text::one_of;

/// In one equation, where a parameter with a value for each group counts once.
pub const MAX_PARAMETERS: usize = 50;

/// A name in a formula, and the column that it stands for.
pub type ColumnRef = (String, usize);

/// `Km` of `Km[enzyme]`.
pub fn stem(name: &str) -> &str {
    name.split('[').next().unwrap_or(name)
}

/// `enzyme` of `Km[enzyme]`. An entry of a list, such as `p[0]`, has none.
pub fn grouping(name: &str) -> Option<&str> {
    let inside = name.strip_suffix(']')?.split_once('[')?.1;
    inside.starts_with(is_name_start).then_some(inside)
}

#[derive(Clone)]
pub struct Equation {
    /// The right side, with the definitions before it.
    pub script: Script,
    /// What is observed: a column, or a formula of columns.
    pub left: Expression,
    pub responses: Vec<ColumnRef>,
    pub predictors: Vec<ColumnRef>,
    pub parameters: Vec<String>,
}

impl Equation {
    /// The `script` has one equation, and the definitions that it uses.
    pub fn read(
        mut script: Script,
        request: &FitRequest,
        table: &Dataset,
    ) -> Result<Self, ParseError> {
        let left = script.take_left_side();
        let left = left.filter(|left| !is_title(left, &script, &request.formula, table));
        let left = left.unwrap_or_else(|| implied_left_side(&script, table));
        let responses = columns_only(&left.clone().into(), table)?;
        if responses.is_empty() {
            let message = translate!("the left side must name a column, as in y = a + b*x");
            return Err(ParseError::new(left.span, message));
        }
        let usages = script.usages();
        let is_column = |name: &str| find(name, table).is_some();
        let is_used = |name: &str| usages.iter().any(|usage| usage.name == name);
        let is_response = |column: usize| responses.iter().any(|link| link.1 == column);
        let spells_a_column = usages.iter().any(|usage| is_column(&usage.name))
            && responses.iter().all(|link| is_column(&link.0));
        let has_lists = usages.iter().any(|usage| usage.indexed);
        let all_entries = has_lists
            .then(|| script.entries())
            .transpose()?
            .unwrap_or_default();
        let (mut predictors, mut parameters) = (Vec::new(), Vec::new());
        let arguments = script
            .signature
            .iter()
            .flat_map(|signature| &signature.arguments);
        let arguments: Vec<&String> = arguments.collect();
        // An argument that is never named is a table that others were picked from, as in p['k'].
        let lists_all = !arguments.is_empty() && arguments.iter().all(|name| is_used(name));
        for Usage {
            name,
            span,
            indexed,
            only_raised,
            ..
        } in &usages
        {
            let has_range = request.ranges.iter().any(|range| range.name == *name);
            // Beside a column T that is used as such, t is a parameter.
            let is_taken = |k: usize| is_used(&table.columns[k].name) || is_response(k);
            // If the model spells both its sides as the file does, a letter in another case is no typo.
            let is_meant = name.chars().count() == 1 && spells_a_column;
            let alike = || {
                table
                    .find_alike(name)
                    .filter(|&column| !has_range && !is_meant && !is_taken(column))
            };
            let refuse =
                |why: String| Err(ParseError::new(*span, format!("{} {why}", excerpt(name))));
            let field = name.rsplit_once('.').map(|(_, field)| field);
            match find(name, table).filter(|_| !has_range).or_else(alike) {
                Some(_) if *indexed && table.find(name).is_some() => {
                    return refuse(message!(
                        "is a column, which has no entries: for a product write *, and for parameters choose another name"
                    ));
                }
                _ if *indexed => {
                    parameters.extend(entries(&all_entries, name, *span, &request.formula)?)
                }
                Some(column) if is_response(column) => {
                    let message = message!(
                        "{name} is what is fitted, so it cannot be on both sides",
                        name = excerpt(name)
                    );
                    return Err(ParseError::new(*span, message));
                }
                Some(column) => predictors.push((name.clone(), column)),
                None if name == "e" && *only_raised && !has_range && !arguments.contains(&name) => {
                }
                None if lists_all && !has_range && !arguments.iter().any(|a| *a == stem(name)) => {
                    let name = excerpt(name);
                    return refuse(message!(
                        "is neither a column nor an argument of the function: make it one, or give its value on a line before, as {name} = 1",
                        name
                    ));
                }
                None if field.is_some_and(|field| table.find(field).is_some()) => {
                    return refuse(message!("is no column: write the column's name alone"));
                }
                None => parameters.push(name.clone()),
            }
        }
        let span = script.result.span;
        check_single_equation(&script, &responses, &predictors, table)?;
        let has_groups = parameters.iter().any(|name| grouping(name).is_some());
        if predictors.is_empty() && !has_groups && usages.len().max(parameters.len()) > 1 {
            let is_fitted = |near| {
                responses
                    .iter()
                    .any(|one| table.columns[one.1].name == near)
            };
            let others = |name: &str| near(name, table).filter(|&near| !is_fitted(near));
            let typo = usages
                .iter()
                .find(|usage| usage.name == "x" || others(&usage.name).is_some());
            let advice = advice(typo.map_or("", |usage| &usage.name), table);
            let message = message!("the right side names no column: {advice}", advice);
            return Err(ParseError::new(
                typo.map_or(span, |usage| usage.span),
                message,
            ));
        } else if parameters.is_empty() && request.formula.contains('~') {
            let message = translate!(
                "a formula for R's lm leaves out its coefficients: write them in, as in y ~ a + b*x + c*x^2"
            );
            return Err(ParseError::new(span, message));
        } else if !(1..=MAX_PARAMETERS).contains(&parameters.len()) {
            let message = message!(
                "an equation needs 1 to {max_parameters} parameters, which are its names that are not columns",
                max_parameters = MAX_PARAMETERS
            );
            return Err(ParseError::new(span, message));
        }
        parameters.sort_by_key(|name| crate::formula::natural_order(name));
        Ok(Self {
            script,
            left,
            responses,
            predictors,
            parameters,
        })
    }
}

/// R's names may hold points, where ours have `_`.
pub fn find(name: &str, table: &Dataset) -> Option<usize> {
    table.find(&name.replace('.', "_"))
}

/// The columns that a pasted function may be fitted to, the likeliest first.
pub fn result_names(script: &Script) -> impl Iterator<Item = &str> {
    let names = script.signature.iter().flat_map(|signature| {
        let returned = match &script.result.form {
            Form::Name(name) => Some(name.as_str()),
            _ => signature.result.as_deref(),
        };
        [returned, Some("y"), signature.name.as_deref()]
    });
    names.flatten()
}

/// Whether the left side only names the function, as in `f(x) = …`. It does if it is no column,
/// and `y` is the one column left to fit.
fn is_title(left: &Expression, script: &Script, text: &str, table: &Dataset) -> bool {
    let Form::Name(name) = &left.form else {
        return false;
    };
    let usages = script.usages();
    let used = usages.iter().filter_map(|usage| find(&usage.name, table));
    let used: BTreeSet<usize> = used.collect();
    let spare = (0..table.columns.len()).filter(|column| !used.contains(column));
    text.chars().nth(left.span.end) == Some('(')
        && find(name, table).or(table.find_alike(name)).is_none()
        && table.find("y").is_some_and(|y| spare.eq([y]))
}

fn implied_left_side(script: &Script, table: &Dataset) -> Expression {
    let name = result_names(script).find(|name| table.find(name).is_some());
    Expression {
        form: Form::Name(name.unwrap_or("y").into()),
        span: Span::default(),
    }
}

/// The entries that the model uses of a list, each in the brackets that it was first written with.
fn entries(
    all: &BTreeSet<(String, i64)>,
    list: &str,
    first: Span,
    text: &str,
) -> Result<Vec<String>, ParseError> {
    let is_round = text.chars().nth(first.end - 1) == Some(')');
    let name = |&(_, index): &(String, i64)| match index {
        ..0 => Err(ParseError::new(
            first,
            translate!("an index counts from the start, so it cannot be negative"),
        )),
        _ if is_round => Ok(format!("{list}({index})")),
        _ => Ok(format!("{list}[{index}]")),
    };
    all.iter()
        .filter(|entry| entry.0 == list)
        .map(name)
        .collect()
}

/// Refuses a model of which a part would not be fitted.
fn check_single_equation(
    script: &Script,
    responses: &[ColumnRef],
    predictors: &[ColumnRef],
    table: &Dataset,
) -> Result<(), ParseError> {
    if let Form::Comparison(..) | Form::Call(Operation::And | Operation::Or, _) = script.result.form
    {
        let message =
            message!("this is another equation or a test: give each equation its own line");
        return Err(ParseError::new(script.result.span, message));
    }
    let names_in = |value: &Expression| {
        let usages = Script::from(value.clone()).usages();
        usages.into_iter().map(|usage| usage.name)
    };
    // Numbers, and formulas of them and of columns, are no equations.
    let mut known: Vec<&str> = predictors.iter().map(|link| link.0.as_str()).collect();
    for line in &script.definitions {
        if names_in(&line.value).all(|name| name == "e" || known.contains(&name.as_str())) {
            known.push(&line.name);
            continue;
        }
        let name = excerpt(&line.name);
        let is_response = |column: &usize| responses.iter().any(|link| link.1 == *column);
        if table.find(&line.name).is_some_and(|k| !is_response(&k)) {
            let message = message!(
                "{name} is a column too, so a later line cannot use it: give this value another name, and add the line {name} = that name if it is to be fitted",
                name
            );
            return Err(ParseError::new(line.span, message));
        }
    }
    Ok(())
}

/// The columns of a formula that may have no parameters.
pub fn columns_only(script: &Script, table: &Dataset) -> Result<Vec<ColumnRef>, ParseError> {
    let link = |Usage { name, span, .. }: Usage| match find(&name, table)
        .or_else(|| table.find_alike(&name))
    {
        Some(column) => Ok((name, column)),
        None => {
            let message = message!(
                "there is no column \"{name}\": {advice}",
                name = excerpt(&name),
                advice = advice(&name, table)
            );
            Err(ParseError::new(span, message))
        }
    };
    script.usages().into_iter().map(link).collect()
}

pub fn near<'a>(name: &str, table: &'a Dataset) -> Option<&'a str> {
    nearest(
        name,
        table.columns.iter().map(|column| column.name.as_str()),
    )
}

pub fn advice(name: &str, table: &Dataset) -> String {
    let names = table
        .columns
        .iter()
        .take(20)
        .map(|column| excerpt(&column.name));
    match near(name, table) {
        Some(near) => message!("did you mean {near}?", near = excerpt(near)),
        None => message!("use {names}", names = one_of(names)),
    }
}

#[cfg(all(test, feature = "tables"))]
mod tests;
