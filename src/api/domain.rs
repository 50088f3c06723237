//! The caller's variables, and the coordinates that are searched for them.

use std::sync::Arc;

use super::outputs::Evaluated;
use crate::engine::{Bounds, Space, Variable};
use crate::error::{Error, Result};
use crate::text::number;

/// Of each one's limits, and whether it is an integer. An integer's limits are drawn in to whole numbers.
#[cfg(any(feature = "python", feature = "web-full"))]
pub fn variables_within(bounds: &[(f64, f64, bool)]) -> Result<Vec<Variable>> {
    use crate::engine::{VariableKind, check_variables};
    let mut variables = Vec::from_iter(bounds.iter().map(|b| Variable::real(b.0, b.1)));
    check_variables("bounds", &variables)?;
    for (j, &(lower, upper, is_integer)) in bounds.iter().enumerate() {
        let (kind, ends) = match is_integer {
            true => (VariableKind::Integer, [lower.ceil() + 0.0, upper.floor()]),
            false => (VariableKind::Real, [lower, upper]),
        };
        if ends[0] > ends[1] {
            let message = message!(
                "bounds[{j}] holds no whole number, though its variable is an integer",
                j
            );
            return Err(Error::refusal(message));
        }
        variables[j] = Variable::new(format!("x{j}"), kind, ends);
    }
    check_variables("bounds", &variables).map(|()| variables)
}

pub struct Domain {
    variables: Vec<Variable>,
    /// Of the variables that are not pinned.
    pub space: Space,
}

impl Domain {
    pub fn new(variables: &[Variable]) -> Self {
        let free = variables.iter().filter(|variable| !variable.is_pinned());
        Self {
            variables: variables.into(),
            space: Space::new(free.cloned().collect()),
        }
    }

    pub fn of_box(bounds: &Bounds) -> Self {
        let space = Arc::unwrap_or_clone(Space::of_box(bounds));
        let variables = space.variables.clone();
        Self { variables, space }
    }

    /// Every variable's value at a point.
    pub fn values(&self, point: &[f64]) -> impl Iterator<Item = f64> {
        let (mut point, has_pins) = (point.iter(), point.len() < self.variables.len());
        self.variables.iter().map(move |variable| {
            let free = (!has_pins || !variable.is_pinned()).then(|| point.next());
            (free.flatten()).map_or(variable.ends[0], |&x| variable.value(x))
        })
    }

    /// Refuses values that the variables cannot take.
    pub fn coordinates_of_start(&self, values: &[f64]) -> Result<Vec<f64>> {
        if values.len() != self.variables.len() {
            return Err(Error::refusal(message!(
                "{name} has {given} coordinates: give it {dim}",
                name = "start",
                given = values.len(),
                dim = self.variables.len()
            )));
        }
        let mut free = Vec::new();
        for (j, (variable, &value)) in self.variables.iter().zip(values).enumerate() {
            let [lower, upper] = variable.ends;
            if !(lower..=upper).contains(&value) || variable.is_integer() && value.fract() != 0.0 {
                let [least, most] = variable.ends.map(number);
                let allowed = match variable.is_integer() {
                    true => message!("a whole number from {least} to {most}", least, most),
                    false => message!("a number from {least} to {most}", least, most),
                };
                return Err(Error::invalid(
                    &format!("start[{j}]"),
                    number(value),
                    allowed,
                ));
            }
            free.extend((!variable.is_pinned()).then_some(value));
        }
        Ok(self.space.coordinates(&free))
    }

    /// Those of the earlier evaluations, as values and outputs, that lie within it.
    pub fn admit(&self, earlier: Vec<(Vec<f64>, Vec<f64>)>) -> Vec<Evaluated> {
        let admit = |(values, outputs): (Vec<f64>, _)| {
            let x = self.coordinates_of_start(&values).ok()?;
            Some(Evaluated { x, values, outputs })
        };
        earlier.into_iter().filter_map(admit).collect()
    }
}
