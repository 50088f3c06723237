//! A formula as it was understood.

use super::function::Derived;
use super::{Operation, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub form: Form,
    pub span: Span,
}

/// Runs of one precedence are lists, so a tree is only as deep as its formula is nested.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Number(f64),
    Name(String),
    Index(String, Box<Expression>),
    /// `a + b - c` or `a * b / c`, from left to right.
    Run(Box<Expression>, Vec<(Operation, Expression)>),
    /// `a <= b < c`
    Comparison(Box<Expression>, Vec<(Relation, Expression)>),
    /// A function, a power, a sign or a word of logic.
    Call(Operation, Vec<Expression>),
    /// A function that is itself a formula.
    Derived(&'static Derived, Vec<Expression>),
    /// A sum or a product over an index: its first value, its last, and the term.
    Series(Operation, String, Box<[Expression; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

/// Named values, then the result.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    pub definitions: Vec<Definition>,
    pub result: Expression,
    /// Of the function that was wrapped around it, if any.
    pub signature: Option<Signature>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub name: Option<String>,
    /// The name that its last line assigns to.
    pub result: Option<String>,
    pub arguments: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub name: String,
    pub span: Span,
    pub value: Expression,
}

/// A name that a formula uses but does not define. One that is used both with and without an index
/// has two.
#[derive(Clone, Debug)]
pub struct Usage {
    pub name: String,
    /// Where it first stands.
    pub span: Span,
    pub indexed: bool,
    /// Whether it stands only as the base of powers, as Euler's number usually does.
    pub only_raised: bool,
    /// Whether it stands in the limits of a sum, and so must be known beforehand.
    pub counts: bool,
}

impl Expression {
    /// The two sides, if it is `left = right`.
    pub fn sides(&self) -> Option<(&Self, &Self)> {
        let Form::Comparison(left, rest) = &self.form else {
            return None;
        };
        let [(Relation::Equal, right)] = &rest[..] else {
            return None;
        };
        Some((left, right))
    }

    /// `self = right`
    pub fn equals(self, right: Self) -> Self {
        let span = self.span.to(right.span);
        let form = Form::Comparison(self.into(), vec![(Relation::Equal, right)]);
        Self { form, span }
    }
}

impl Script {
    /// Splits `left = right` in the last line, leaving `right` as the result.
    pub fn take_left_side(&mut self) -> Option<Expression> {
        let (left, right) = self.result.sides()?;
        let left = left.clone();
        self.result = right.clone();
        Some(left)
    }

    /// Drops the `f =` from a last line such as `f = x^2`.
    pub fn take_heading(&mut self) {
        if matches!(&self.result.form, Form::Comparison(left, _) if matches!(left.form, Form::Name(_)))
        {
            self.take_left_side();
        }
    }

    /// The names that must come from outside, in order of appearance. `pi` is never among them.
    pub fn usages(&self) -> Vec<Usage> {
        let mut walk = Walk::default();
        for definition in &self.definitions {
            walk.visit(&definition.value, false);
            walk.defined.push(&definition.name);
        }
        walk.visit(&self.result, false);
        walk.usages
    }

    pub fn defines(&self, name: &str) -> bool {
        self.definitions.iter().any(|entry| entry.name == name)
    }
}

impl From<Expression> for Script {
    fn from(result: Expression) -> Self {
        let definitions = Vec::new();
        Self {
            definitions,
            result,
            signature: None,
        }
    }
}

#[derive(Default)]
struct Walk<'a> {
    defined: Vec<&'a str>,
    usages: Vec<Usage>,
    counting: bool,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, expression: &'a Expression, raised: bool) {
        match &expression.form {
            Form::Number(_) => {}
            Form::Name(name) => self.note(name, expression.span, false, raised),
            Form::Index(name, index) => {
                self.note(name, expression.span, true, false);
                self.visit_count(index);
            }
            Form::Run(first, rest) => {
                self.visit(first, false);
                rest.iter().for_each(|(_, next)| self.visit(next, false));
            }
            Form::Comparison(first, rest) => {
                self.visit(first, false);
                rest.iter().for_each(|(_, next)| self.visit(next, false));
            }
            Form::Call(operation, arguments) => {
                for (place, argument) in arguments.iter().enumerate() {
                    self.visit(argument, *operation == Operation::Pow && place == 0);
                }
            }
            Form::Derived(_, arguments) => {
                arguments.iter().for_each(|next| self.visit(next, false));
            }
            Form::Series(_, index, parts) => {
                parts[..2].iter().for_each(|limit| self.visit_count(limit));
                self.defined.push(index);
                self.visit(&parts[2], false);
                self.defined.pop();
            }
        }
    }

    fn visit_count(&mut self, expression: &'a Expression) {
        let outer = std::mem::replace(&mut self.counting, true);
        self.visit(expression, false);
        self.counting = outer;
    }

    fn note(&mut self, name: &str, span: Span, indexed: bool, only_raised: bool) {
        if name == "pi" || self.defined.contains(&name) {
            return;
        }
        let is_same = |usage: &&mut Usage| usage.name == name && usage.indexed == indexed;
        match self.usages.iter_mut().find(is_same) {
            Some(usage) => {
                usage.only_raised &= only_raised;
                usage.counts |= self.counting;
            }
            None => self.usages.push(Usage {
                name: name.into(),
                span,
                indexed,
                only_raised,
                counts: self.counting,
            }),
        }
    }
}
