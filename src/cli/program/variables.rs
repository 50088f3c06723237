//! `--choice` and `--start`.

use crate::engine::VariableKind;
use crate::error::{Error, Result, excerpt};
use crate::formula;
use crate::journal::JournalVariable;
use crate::statement::{Declaration, Range};
use crate::text::{all_of, number, one_of};

pub fn declared(declarations: &[Declaration], choices: &[String]) -> Result<Vec<JournalVariable>> {
    let mut variables = Vec::new();
    for declaration in declarations {
        variables.extend(declaration.variables()?.iter().map(JournalVariable::from));
    }
    for text in choices {
        variables.push(choice(text)?);
    }
    if variables.is_empty() {
        let advice = "declare one with --var, --int, --log or --choice";
        return Err(Error::refusal(format!(
            "the program has no variable: {advice}"
        )));
    }
    match repeated(variables.iter().map(|one| &one.name)) {
        Some(name) => Err(Error::set_twice(name)),
        None => Ok(variables),
    }
}

fn repeated<'a>(mut names: impl Iterator<Item = &'a String>) -> Option<&'a String> {
    let mut seen = std::collections::HashSet::new();
    names.find(|name| !seen.insert(*name))
}

fn choice(text: &str) -> Result<JournalVariable> {
    let (name, options) = text.split_once('=').unwrap_or((text, ""));
    let options: Vec<String> = options.split(',').map(|one| one.trim().into()).collect();
    let declaration = Declaration {
        kind: VariableKind::Integer,
        range: Range::read(name),
    };
    match declaration.shape() {
        Ok((name, None))
            if !options.contains(&String::new()) && repeated(options.iter()).is_none() =>
        {
            Ok(JournalVariable::choice(name.into(), options))
        }
        _ => Err(Error::invalid(
            "--choice",
            text,
            "a name and its different options, as in material=steel,oak",
        )),
    }
}

/// `width=4,material=steel`. A pinned variable may be left out.
pub fn start(variables: &[JournalVariable], text: &str) -> Result<Vec<f64>> {
    let mut values = vec![None; variables.len()];
    for pair in text.split(',') {
        let allowed = "names with values, as in width=4.5,material=steel";
        let pair = pair
            .split_once('=')
            .ok_or_else(|| Error::invalid("--start", text, allowed))?;
        let (name, given) = (pair.0.trim(), pair.1.trim());
        let Some(place) = variables.iter().position(|one| one.name == name) else {
            let names = one_of(variables.iter().take(8).map(|one| &one.name));
            return Err(Error::unknown("variable in --start", name, names));
        };
        if values[place]
            .replace(value(&variables[place], given)?)
            .is_some()
        {
            return Err(Error::set_twice(name).at("--start"));
        }
    }
    let pinned = |one: &JournalVariable| (one.ends[0] == one.ends[1]).then_some(one.ends[0]);
    let values: Vec<_> = variables
        .iter()
        .zip(values)
        .map(|(one, given)| given.or(pinned(one)))
        .collect();
    let missing = variables
        .iter()
        .zip(&values)
        .filter(|pair| pair.1.is_none());
    let missing = all_of(missing.map(|(one, _)| &one.name));
    let refusal = || {
        Error::refusal(format!(
            "--start lacks {}: give every variable a value",
            excerpt(&missing)
        ))
    };
    values
        .iter()
        .copied()
        .collect::<Option<_>>()
        .ok_or_else(refusal)
}

fn value(variable: &JournalVariable, given: &str) -> Result<f64> {
    let [lower, upper] = variable.ends.map(number);
    let (value, allowed) = if variable.options.is_empty() {
        let kind = if variable.kind == VariableKind::Integer {
            "a whole number"
        } else {
            "a number"
        };
        (
            formula::constant(given).ok(),
            format!("{kind} from {lower} to {upper}"),
        )
    } else {
        let place = variable.options.iter().position(|option| option == given);
        (place.map(|place| place as f64), one_of(&variable.options))
    };
    let refusal = || Error::invalid(&variable.name, given, allowed).at("--start");
    value
        .filter(|&value| variable.admits(value))
        .ok_or_else(refusal)
}
