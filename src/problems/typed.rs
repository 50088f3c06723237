//! A problem that the user typed: `formula:sum(i=1..n, x[i]^2),lower=-5,upper=5,minimum=0`.

use std::fmt::{self, Display};
use std::sync::Arc;

use super::evaluator::{Function, Memory};
use super::{Listing, MAX_DIM, Problem};
use crate::engine::{Bounds, LARGEST_BOUND};
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::formula::{self, Binding, Compiler, Fault, Program, Script, Usage};
use crate::math::Points;
use crate::text::{self, number};

const PREFIX: &str = "formula:";
const SETTINGS: [&str; 3] = ["lower", "upper", "minimum"];
const DEFAULT_RANGE: [f64; 2] = [-5.0, 5.0];

/// Its coordinates are the entries of one list, or else its names in alphabetical order.
#[derive(Clone, Debug, PartialEq)]
pub struct Typed {
    text: String,
    script: Script,
    /// The name of the list, if it has one.
    list: Option<String>,
    names: Vec<String>,
    range: [f64; 2],
    minimum: Option<f64>,
}

// None of its numbers is ever NaN.
impl Eq for Typed {}

impl Typed {
    /// `None` if `spec` is not a formula.
    pub fn read(spec: &str) -> Option<Result<Self>> {
        let (prefix, rest) = spec.trim_start().split_at_checked(PREFIX.len())?;
        prefix
            .eq_ignore_ascii_case(PREFIX)
            .then(|| Self::with_settings(rest))
    }

    fn with_settings(mut text: &str) -> Result<Self> {
        let mut values = [None; SETTINGS.len()];
        while let Some((before, setting)) = text.rsplit_once(',') {
            let (key, value) = setting.split_once('=').unwrap_or_default();
            let is_key = |name: &&str| name.eq_ignore_ascii_case(key.trim());
            let Some(place) = SETTINGS.iter().position(is_key) else {
                break;
            };
            let read = formula::constant(value)
                .ok()
                .filter(|v| v.abs() <= LARGEST_BOUND);
            let refusal = || Error::invalid(SETTINGS[place], value, "a number within ±1e150");
            if values[place].replace(read.ok_or_else(refusal)?).is_some() {
                return Err(Error::set_twice(SETTINGS[place]));
            }
            text = before;
        }
        let [lower, upper] = [0, 1].map(|side| values[side].unwrap_or(DEFAULT_RANGE[side]));
        if lower >= upper {
            let allowed = format!("below upper={}", number(upper));
            return Err(Error::invalid("lower", number(lower), allowed));
        }
        let text = &formula::one_line(text).map_err(|fault| fault.quote(text))?;
        let typed = Self::parse(text, [lower, upper], values[2]);
        typed.map_err(|fault| fault.quote(text))
    }

    fn parse(
        text: &str,
        range: [f64; 2],
        minimum: Option<f64>,
    ) -> std::result::Result<Self, Fault> {
        let mut script = Script::parse(text)?;
        script.take_heading();
        let usages = script.usages();
        let list = usages.iter().find(|usage| usage.indexed);
        let is_variable = |usage: &&Usage| list.is_none() && usage.name != "e";
        let names = usages.iter().filter(is_variable);
        let mut names: Vec<String> = names.map(|usage| usage.name.clone()).collect();
        names.sort_by_key(|name| formula::natural_order(name));
        if list.is_none() && !(1..=MAX_DIM).contains(&names.len()) {
            let message = format!("the formula needs 1 to {MAX_DIM} variables, such as x and y");
            return Err(Fault::new(script.result.span, message));
        }
        Ok(Self {
            text: text.into(),
            list: list.map(|usage| usage.name.clone()),
            script,
            names,
            range,
            minimum,
        })
    }

    pub fn listing(&self) -> Listing {
        let about = match self.minimum {
            Some(_) => "Its error is measured from the minimum that you gave.",
            None => "Its minimum is unknown, so its value stands in for its error.",
        };
        Listing {
            name: format!("{PREFIX}{}", self.text),
            title: excerpt(&self.text),
            suite: "formula",
            kind: "Typed",
            about: about.into(),
            lower: self.range[0],
            upper: self.range[1],
            bounded: true,
            dims: self
                .list
                .is_none()
                .then_some(self.names.len())
                .into_iter()
                .collect(),
        }
    }

    fn compile(&self, dim: usize) -> Result<Program> {
        text::whole("dim", &dim.to_string(), 1..=MAX_DIM as u64)?;
        let mut compiler = Compiler::new(dim);
        if let Some(list) = &self.list {
            for count in ["n", "D"]
                .into_iter()
                .filter(|name| !self.script.defines(name))
            {
                compiler.bind_number(count, dim as f64);
            }
            compiler.bind(list, Binding::List((0..dim).collect(), 1));
        } else if dim != self.names.len() {
            let (count, names) = (self.names.len(), excerpt(&self.names.join(", ")));
            let message = format!("dim={dim} is not allowed: dim must be {count}, for {names}");
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        for (input, name) in self.names.iter().enumerate() {
            compiler.bind(name, Binding::Value(input));
        }
        let value = compiler.script(&self.script);
        let value = value.map_err(|fault| fault.quote(&self.text))?;
        Ok(Program::new(&compiler.graph, &[value]))
    }

    pub fn has_minimum(&self) -> bool {
        self.minimum.is_some()
    }

    /// The same in a box three times as wide, if its limits allow one.
    pub fn widened(&self) -> Option<Self> {
        let [lower, upper] = self.range;
        let range = [2.0 * lower - upper, 2.0 * upper - lower];
        let is_allowed = range.iter().all(|end| end.abs() <= LARGEST_BOUND);
        is_allowed.then(|| Self {
            range,
            ..self.clone()
        })
    }

    pub fn check_dim(&self, dim: usize) -> Result<()> {
        self.compile(dim).map(drop)
    }

    pub fn build(&self, dim: usize) -> Result<Problem> {
        Ok(Problem {
            function: Arc::new(self.compile(dim)?),
            bounds: Bounds::cube(dim, self.range[0], self.range[1]),
            minimum: self.minimum.unwrap_or(f64::NAN),
            minimisers: Vec::new(),
        })
    }
}

impl Display for Typed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lower, upper] = self.range.map(number);
        write!(out, "{PREFIX}{},lower={lower},upper={upper}", self.text)?;
        let minimum = self.minimum.map(number);
        minimum.map_or(Ok(()), |minimum| write!(out, ",minimum={minimum}"))
    }
}

impl Function for Program {
    fn evaluate(&self, points: &Points, first: usize, values: &mut [f64], memory: &mut Memory) {
        memory.machine.evaluate(self, points, first, values);
        // The logarithm of zero is undefined, not a record low.
        for value in values.iter_mut().filter(|value| value.is_infinite()) {
            *value = f64::NAN;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::problems::{Evaluator, ProblemSpec};
    use crate::run::Setup;
    use crate::{Problem, Run};

    const RASTRIGIN: &str = "formula:10n + sum(i=1..n, x[i]^2 - 10cos(2pi x[i]))";

    fn values(name: &str, dim: usize, coordinates: &[f64]) -> Vec<f64> {
        Evaluator::new(&Problem::new(name, dim).unwrap(), None).values_of(dim, coordinates)
    }

    #[test]
    fn a_typed_rastrigin_is_the_built_in_one() {
        let points: Vec<f64> = (0..1100)
            .map(|k| f64::from(k * 37 % 101) / 10.1 - 5.0)
            .collect();
        let built_in = values("rastrigin", 11, &points);
        for (typed, built_in) in values(RASTRIGIN, 11, &points).iter().zip(built_in) {
            assert!((typed - built_in).abs() < 1e-12);
        }
    }

    #[test]
    fn names_are_coordinates_in_alphabetical_order() {
        assert_eq!(
            values("formula:f = x10 - 2x2 + 10a", 3, &[1.0, 2.0, 3.0]),
            [9.0]
        );
        let refusal = Problem::new("formula:x+y", 3).err().unwrap().to_string();
        assert!(refusal.ends_with("dim must be 2, for x, y"));
    }

    #[test]
    fn its_name_is_one_line() {
        let spec = ProblemSpec::read("formula:a = x² +\n\t1 # a, b\n\n-a")
            .unwrap()
            .kept;
        assert_eq!(spec.to_string(), "formula:a = x² + 1; -a,lower=-5,upper=5");
    }

    #[test]
    fn the_error_is_the_value_unless_a_minimum_is_given() {
        let error = |name| {
            let problem = Problem::new(name, 1).unwrap();
            Run::new("de", &problem, 3000, 1).unwrap().finish().error
        };
        assert_eq!(error("formula:x^2 - 3"), -3.0);
        assert_eq!(error("formula:x^2 - 3,minimum=-3"), 0.0);
    }

    #[test]
    fn a_version_1_link_with_a_formula_reads_back_unchanged() {
        let link = "#/watch?v=1&engine=1&algorithm=de\
            &problem=formula:max(x,%20y)+1%3C2,lower=-1,upper=2,minimum=0&dim=2&evals=9&seed=1";
        assert_eq!(Setup::read(link).setup.strict().unwrap().to_string(), link);
        assert!(ProblemSpec::read("formula:x,lower=7").is_err());
    }

    #[test]
    fn a_link_whose_formula_cannot_be_built_still_runs() {
        for problem in ["formula:x[5]", "formula:x[1]+y"] {
            let setup = Setup::read(&format!("#/watch?algorithm=de&problem={problem}")).setup;
            assert!(!setup.dropped.is_empty() && setup.kept.build_problem().is_ok());
        }
    }
}
