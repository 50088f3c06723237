//! Tells a model's rates from its initial values, named values and observations.

use super::{MAX_STATES, usages};
use crate::error::excerpt;
use crate::fit::data::extent;
use crate::formula::{
    Definition, Expression, Form, MathMl, Operation, ParseError, Script, Span, is_name_start,
};
use crate::table::Dataset;
use crate::text::number;

pub struct State {
    pub name: String,
    pub rate: Expression,
    pub initial: Option<Expression>,
}

#[derive(Default)]
pub struct Lines {
    pub time: String,
    /// Of the first rate's left side.
    pub span: Span,
    /// The time of the initial values, if a line gives one.
    pub start: Option<f64>,
    pub states: Vec<State>,
    pub definitions: Vec<Definition>,
    /// A formula of columns, and one of states that it is compared with.
    pub observed: Vec<(Expression, Expression)>,
    /// So many of those, at the front, are just a name on both sides.
    pub as_they_are: usize,
}

pub fn named(name: &str, span: Span) -> Expression {
    let form = Form::Name(name.into());
    Expression { form, span }
}

fn name_of(expression: &Expression) -> Option<&str> {
    match &expression.form {
        Form::Name(name) => Some(name),
        _ => None,
    }
}

/// The state and the time in `dA/dt` or `d[A]/dt`, unless those are a quotient of columns.
fn derivative<'a>(left: &'a Expression, table: Option<&Dataset>) -> Option<[&'a str; 2]> {
    let Form::Run(above, rest) = &left.form else {
        return None;
    };
    let [(Operation::Div, below)] = &rest[..] else {
        return None;
    };
    let after_d = |part: &'a Expression| match &part.form {
        Form::Index(d, inside) if d == "d" => name_of(inside),
        _ => (name_of(part)?.strip_prefix('d')).filter(|name| name.starts_with(is_name_start)),
    };
    let [state, time] = [after_d(above)?, after_d(below)?];
    let is_column = |name: Option<&str>| name.and_then(|name| table?.find(name)).is_some();
    // A column dA may also be the uncertainty of A.
    let is_quotient = match [name_of(above), name_of(below)].map(is_column) {
        [true, true] => true,
        [false, false] => false,
        _ => !is_column(Some(time)),
    };
    (!is_quotient).then_some([state, time])
}

/// The state and the time in `A(0)` or `[A](0)`.
fn initial(left: &Expression) -> Option<(&str, f64)> {
    let (name, time) = match &left.form {
        Form::Index(name, time) => (name.as_str(), &**time),
        Form::Run(name, rest) if rest.len() == 1 && rest[0].0 == Operation::Mul => {
            (name_of(name)?, &rest[0].1)
        }
        _ => return None,
    };
    match &time.form {
        Form::Number(time) => Some((name, *time)),
        Form::Call(Operation::Neg, inside) => match inside[0].form {
            Form::Number(time) => Some((name, -time)),
            _ => None,
        },
        _ => None,
    }
}

impl Lines {
    /// `None` if no line is a rate.
    pub fn read(text: &str, table: Option<&Dataset>) -> Result<Option<Self>, ParseError> {
        let (lefts, rights) = Script::parse_sides(text);
        let first = |left| Some((derivative(left, table)?[1].into(), left.span));
        let Some((time, span)) = lefts.iter().find_map(first) else {
            return Ok(None);
        };
        let mut lines = Self {
            time,
            span,
            ..Self::default()
        };
        let mut sides: Vec<_> = lefts.iter().zip(rights?).collect();
        sides.sort_by_key(|(left, _)| derivative(left, table).is_none());
        for (left, right) in sides {
            let added = match derivative(left, table) {
                Some(names) => lines.add_rate(names, right),
                None => lines.add(left, right),
            };
            added.map_err(|message| ParseError::new(left.span, message))?;
        }
        Ok(Some(lines))
    }

    fn add_rate(&mut self, [name, time]: [&str; 2], rate: Expression) -> Result<(), String> {
        if time != self.time {
            let time = excerpt(&self.time);
            return Err(message!("all rates must be by the same {time}", time));
        } else if self.states.len() == MAX_STATES {
            return Err(message!(
                "a model may have {count} rate equations at most",
                count = MAX_STATES
            ));
        }
        self.check_new(name)?;
        self.states.push(State {
            name: name.into(),
            rate,
            initial: None,
        });
        Ok(())
    }

    fn check_new(&self, name: &str) -> Result<(), String> {
        match name == self.time || self.states.iter().any(|state| state.name == name) {
            true => Err(message!(
                "{name} already has a meaning: choose another name",
                name = excerpt(name)
            )),
            false => Ok(()),
        }
    }

    fn add(&mut self, left: &Expression, value: Expression) -> Result<(), String> {
        if let Some(name) = name_of(left) {
            self.check_new(name)?;
            let (name, span) = (name.into(), left.span);
            self.definitions.push(Definition { name, span, value });
            return Ok(());
        }
        let state = initial(left).and_then(|(name, time)| {
            let state = self.states.iter_mut().find(|state| state.name == name)?;
            Some((state, time))
        });
        match (state, initial(left)) {
            (Some((_, time)), _) if *self.start.get_or_insert(time) != time => {
                Err(message!("all initial values must be at the same time"))
            }
            (Some((state, _)), _) => match state.initial.replace(value) {
                Some(_) => Err(message!(
                    "{name} has two initial values",
                    name = excerpt(&state.name)
                )),
                None => Ok(()),
            },
            (None, Some((name, _))) if matches!(left.form, Form::Index(..)) => Err(message!(
                "{name} has an initial value but no rate: add a line d{name}/d{time} = …",
                name = excerpt(name),
                time = excerpt(&self.time)
            )),
            _ => {
                self.observed.push((left.clone(), value));
                Ok(())
            }
        }
    }

    /// Starts A from A0 where no line says otherwise, and checks the start against the rows' `times`.
    pub fn complete(&mut self, table: &Dataset, times: &[f64]) -> Result<(), ParseError> {
        let ([first, last], start) = (extent(times), self.start.unwrap_or(0.0));
        let is_far = self.start.is_none() && first > 10.0 * (last - first) && last > first;
        if first < start || is_far {
            let message = message!(
                "the equations start at {time} = {start}, but the rows at {first}: give the initial values there, as in {name}({first}) = {name}0",
                time = excerpt(&self.time),
                start = number(start),
                first = number(first),
                name = excerpt(&self.states[0].name)
            );
            return Err(ParseError::new(self.span, message));
        }
        let is_alone = self.states.len() == 1;
        for state in self.states.iter_mut().filter(|one| one.initial.is_none()) {
            let (name, span) = (format!("{}0", state.name), state.rate.span);
            let is_defined = self.definitions.iter().any(|line| line.name == name);
            // The rows say little of where a hidden species began, and its author may take 0 for granted.
            if !is_alone && !is_defined && table.find(&state.name).is_none() {
                let message = message!(
                    "{name} needs an initial value: add a line {name}({start}) = 0, or {name}({start}) = {name}0 to have it fitted",
                    name = excerpt(&state.name),
                    start = number(start)
                );
                return Err(ParseError::new(span, message));
            }
            state.initial = Some(named(&name, span));
        }
        Ok(())
    }

    /// Every right side.
    pub fn expressions(&mut self) -> impl Iterator<Item = &mut Expression> {
        let states = self.states.iter_mut();
        let states = states.flat_map(|state| state.initial.iter_mut().chain([&mut state.rate]));
        states
            .chain(self.definitions.iter_mut().map(|line| &mut line.value))
            .chain(self.observed.iter_mut().map(|line| &mut line.1))
    }

    /// The named values, and as the result a list of every other right side.
    pub fn script(&self) -> Script {
        let states = self.states.iter();
        let parts = states.flat_map(|state| state.initial.iter().chain([&state.rate]));
        let parts = parts.chain(self.observed.iter().map(|line| &line.1));
        let (form, span) = (
            Form::Call(Operation::Max, parts.cloned().collect()),
            self.span,
        );
        Script {
            definitions: self.definitions.clone(),
            ..Expression { form, span }.into()
        }
    }

    /// Keeps the named values that the model uses, and returns them all, each with whether it does.
    pub fn sort_definitions(&mut self) -> Vec<(Definition, bool)> {
        let mut used = usages(&self.script().result);
        let mut all = Vec::new();
        for line in self.definitions.drain(..).rev() {
            let is_used = used.iter().any(|usage| usage.name == line.name);
            if is_used {
                used.extend(usages(&line.value));
            }
            all.push((line, is_used));
        }
        all.reverse();
        let kept = all.iter().filter(|line| line.1);
        self.definitions = kept.map(|line| line.0.clone()).collect();
        all
    }

    pub fn typeset(&self) -> Vec<MathMl> {
        let start = self.start.unwrap_or(0.0);
        let rates = self
            .states
            .iter()
            .map(|state| MathMl::derivative(&state.name, &self.time).equals(state.rate.typeset()));
        let initials = self.states.iter().filter_map(|state| {
            Some(MathMl::value_at(&state.name, start).equals(state.initial.as_ref()?.typeset()))
        });
        let definitions = self.definitions.iter();
        let definitions =
            definitions.map(|line| MathMl::name(&line.name).equals(line.value.typeset()));
        let observed = self.observed[self.as_they_are..].iter();
        let observed = observed.map(|(left, right)| left.typeset().equals(right.typeset()));
        (rates.chain(initials).chain(definitions).chain(observed)).collect()
    }
}
