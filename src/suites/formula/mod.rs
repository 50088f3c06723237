//! A problem that the user typed: `formula:sum(i=1..n, x[i]^2),lower=-5,upper=5,minimum=0`, or
//! with Solve's variables and constraints, `formula:x*n,var=x=0..1,int=n=1..9,subject-to=x+n>=2`.

#[cfg(test)]
mod tests;

use std::fmt::{self, Display};
use std::sync::Arc;

use super::suite::Listing;
use crate::engine::{LARGEST_BOUND, MAX_DIM, Problem, VariableKind};
use crate::error::{Error, Result, excerpt};
use crate::formula::{self, ParseError, Script};
use crate::statement::{CompiledStatement, Declaration, Range, Statement};
use crate::text::{self, number};

pub const PREFIX: &str = "formula:";
pub const CONSTRAINT: &str = "subject-to";
const DEFAULT_RANGE: [f64; 2] = [-5.0, 5.0];

#[derive(Clone, Debug, PartialEq)]
pub struct FormulaProblem {
    /// Its variables are empty unless they were declared.
    statement: Statement,
    coordinates: Coordinates,
    /// Of every coordinate; if they were declared, from the lowest bound to the highest.
    range: [f64; 2],
    minimum: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Coordinates {
    /// The entries of the list with this name, in any dimension.
    List(String),
    /// The formula's names, in alphabetical order.
    Names(Vec<String>),
    /// The declared variables that are not pinned.
    Declared(Vec<String>),
}

// None of its numbers is ever NaN.
impl Eq for FormulaProblem {}

impl FormulaProblem {
    /// Unless the statement declares its variables, each lies from `lower` to `upper`.
    pub fn new(
        statement: &Statement,
        [lower, upper]: [Option<f64>; 2],
        minimum: Option<f64>,
    ) -> Result<Self> {
        let problem = if statement.variables.is_empty() {
            Self::in_a_cube(statement, [lower, upper])?
        } else if lower.or(upper).is_none() {
            Self::declared(statement)?
        } else {
            let message = translate!(
                "give either lower and upper, or each variable's own range, but not both"
            );
            return Err(Error::refusal(message));
        };
        Ok(Self { minimum, ..problem })
    }

    fn in_a_cube(statement: &Statement, ends: [Option<f64>; 2]) -> Result<Self> {
        let [lower, upper] = [0, 1].map(|side| ends[side].unwrap_or(DEFAULT_RANGE[side]));
        if lower >= upper {
            let allowed = message!("below upper={upper}", upper = number(upper));
            return Err(Error::invalid("lower", number(lower), allowed));
        }
        let statement = tidied(statement)?;
        let text = &statement.formula;
        Ok(Self {
            coordinates: coordinates_in(text).map_err(|error| error.quote(text))?,
            statement,
            range: [lower, upper],
            minimum: None,
        })
    }

    /// One to be maximised becomes its negative.
    pub fn declared(statement: &Statement) -> Result<Self> {
        let statement = tidied(statement)?;
        let free = CompiledStatement::new(&statement)?.space.variables.clone();
        let ends = || free.iter().flat_map(|variable| variable.ends);
        let (lower, upper) = (ends().reduce(f64::min), ends().reduce(f64::max));
        let message = translate!("the problem needs a variable that is not pinned");
        let range = lower.zip(upper).ok_or_else(|| Error::refusal(message))?;
        Ok(Self {
            statement,
            coordinates: Coordinates::Declared(
                free.into_iter().map(|variable| variable.name).collect(),
            ),
            range: range.into(),
            minimum: None,
        })
    }

    /// Of the coordinates, unless they are a list's entries.
    fn names(&self) -> Option<&[String]> {
        match &self.coordinates {
            Coordinates::List(_) => None,
            Coordinates::Names(names) | Coordinates::Declared(names) => Some(names),
        }
    }

    fn is_declared(&self) -> bool {
        matches!(self.coordinates, Coordinates::Declared(_))
    }

    pub fn listing(&self) -> Listing {
        let about = match self.minimum {
            Some(_) => translate!("Its error is measured from the minimum that you gave."),
            None => translate!("Its minimum is unknown, so its value stands in for its error."),
        };
        Listing {
            name: format!("{PREFIX}{}", self.statement.formula),
            title: excerpt(
                self.statement
                    .formula
                    .rsplit(';')
                    .next()
                    .unwrap_or_default()
                    .trim(),
            ),
            suite: "formula",
            kind: translate!("Typed"),
            about: about.into(),
            lower: self.range[0],
            upper: self.range[1],
            bounded: true,
            dims: self.names().map(<[_]>::len).into_iter().collect(),
        }
    }

    /// The whole of it in this dimension, as Solve takes it.
    pub fn statement(&self, dim: usize) -> Statement {
        let [lower, upper] = self.range.map(number);
        let real = |name: &String| Declaration {
            kind: VariableKind::Real,
            range: Range {
                name: name.clone(),
                lower: lower.clone(),
                upper: upper.clone(),
            },
        };
        let mut statement = self.statement.clone();
        match &self.coordinates {
            Coordinates::List(name) => {
                // Python counts from 0, and so does a formula that works no other way.
                let [from_1, from_0] = [1, 0].map(|first| Statement {
                    variables: vec![real(&format!("{name}[{first}..{}]", first + dim - 1))],
                    ..statement.clone()
                });
                let is_from_0 = CompiledStatement::new(&from_1).is_err()
                    && CompiledStatement::new(&from_0).is_ok();
                return if is_from_0 { from_0 } else { from_1 };
            }
            Coordinates::Names(names) => statement.variables = names.iter().map(real).collect(),
            Coordinates::Declared(_) => {}
        }
        statement
    }

    fn compile(&self, dim: usize) -> Result<CompiledStatement> {
        text::whole("dim", &dim.to_string(), 1..=MAX_DIM as u64)?;
        if let Some(names) = self.names().filter(|names| names.len() != dim) {
            let (count, names) = (names.len(), excerpt(&names.join(", ")));
            let message = message!(
                "dim={dim} is not allowed: dim must be {count}, for {names}",
                dim,
                count,
                names
            );
            return Err(Error::refusal(message));
        }
        Ok(CompiledStatement::new(&self.statement(dim))?)
    }

    pub fn has_minimum(&self) -> bool {
        self.minimum.is_some()
    }

    pub fn has_constraints(&self) -> bool {
        !self.statement.constraints.is_empty()
    }

    pub fn without_minimum(&self) -> Self {
        Self {
            minimum: None,
            ..self.clone()
        }
    }

    /// The same in a cube three times as wide, if it has a cube and its limits allow that.
    pub fn widened(&self) -> Option<Self> {
        let [lower, upper] = self.range;
        let range = [2.0 * lower - upper, 2.0 * upper - lower];
        let is_allowed = range.iter().all(|end| end.abs() <= LARGEST_BOUND);
        (is_allowed && !self.is_declared()).then(|| Self {
            range,
            ..self.clone()
        })
    }

    pub fn check_dim(&self, dim: usize) -> Result<()> {
        self.compile(dim).map(drop)
    }

    pub fn build(&self, dim: usize) -> Result<Problem> {
        Ok(Arc::new(self.compile(dim)?).problem(self.minimum))
    }
}

/// Each part on one line and in one spelling, as tables and records need it, and to be minimised.
fn tidied(statement: &Statement) -> Result<Statement> {
    let one_line = |text: &String| formula::one_line(text).map_err(|error| error.quote(text));
    let mut formula = one_line(&statement.formula)?;
    if statement.maximize {
        formula = negated(&formula).map_err(|error| error.quote(&formula))?;
    }
    let constraints = statement
        .constraints
        .iter()
        .filter(|text| !text.trim().is_empty());
    Ok(Statement {
        formula,
        maximize: false,
        variables: statement
            .variables
            .iter()
            .map(Declaration::tidied)
            .collect::<Result<_>>()?,
        constraints: constraints.map(one_line).collect::<Result<_>>()?,
    })
}

fn negated(text: &str) -> std::result::Result<String, ParseError> {
    let mut script = Script::parse(text)?;
    script.take_heading();
    let (chars, span): (Vec<char>, _) = (text.chars().collect(), script.result.span);
    let [before, result, after] = [
        &chars[..span.start],
        &chars[span.start..span.end],
        &chars[span.end..],
    ]
    .map(String::from_iter);
    Ok(format!("{before}-({result}){after}"))
}

fn coordinates_in(text: &str) -> std::result::Result<Coordinates, ParseError> {
    let mut script = Script::parse(text)?;
    script.take_heading();
    let usages = script.usages();
    if let Some(list) = usages.iter().find(|usage| usage.indexed) {
        return Ok(Coordinates::List(list.name.clone()));
    }
    let names = usages.into_iter().map(|usage| usage.name);
    let mut names: Vec<String> = names.filter(|name| name != "e").collect();
    names.sort_by_key(|name| formula::natural_order(name));
    if !(1..=MAX_DIM).contains(&names.len()) {
        let message = message!(
            "the formula needs 1 to {max_dim} variables, such as x and y",
            max_dim = MAX_DIM
        );
        return Err(ParseError::new(script.result.span, message));
    }
    Ok(Coordinates::Names(names))
}

impl Display for FormulaProblem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{PREFIX}{}", self.statement.formula)?;
        if !self.is_declared() {
            let [lower, upper] = self.range.map(number);
            write!(out, ",lower={lower},upper={upper}")?;
        }
        for Declaration { kind, range } in &self.statement.variables {
            write!(out, ",{}={range}", kind.key())?;
        }
        for constraint in &self.statement.constraints {
            write!(out, ",{CONSTRAINT}={constraint}")?;
        }
        let minimum = self.minimum.map(number);
        minimum.map_or(Ok(()), |minimum| write!(out, ",minimum={minimum}"))
    }
}
