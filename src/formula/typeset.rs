//! A formula as MathML. It is a tree of data, so a user's names can only ever become text.

use std::f64::consts::E;

use serde::Serialize;

use super::Operation::{self, *};
use super::{Expression, Form, Relation, Script};
use crate::text::number;

/// A MathML element with either text or children.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MathMl {
    pub tag: &'static str,
    pub text: String,
    pub children: Vec<MathMl>,
}

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ \
    mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Delta Δ Omega Ω";

/// How tightly a form holds together, from the loosest up.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Logic,
    Comparison,
    Sum,
    Sign,
    Series,
    Product,
    Power,
    Atom,
}

fn leaf(tag: &'static str, text: &str) -> MathMl {
    let (text, children) = (text.into(), Vec::new());
    MathMl {
        tag,
        text,
        children,
    }
}

fn branch(tag: &'static str, children: impl Into<Vec<MathMl>>) -> MathMl {
    let (text, children) = (String::new(), children.into());
    MathMl {
        tag,
        text,
        children,
    }
}

fn sign(text: &str) -> MathMl {
    leaf("mo", text)
}

fn row(children: impl Into<Vec<MathMl>>) -> MathMl {
    branch("mrow", children)
}

fn fenced(open: &str, inside: MathMl, close: &str) -> MathMl {
    row([sign(open), inside, sign(close)])
}

impl Script {
    /// One row for each line.
    pub fn typeset(&self) -> Vec<MathMl> {
        let definitions = self.definitions.iter();
        let lines =
            definitions.map(|entry| MathMl::name(&entry.name).equals(entry.value.typeset()));
        lines.chain([self.result.typeset()]).collect()
    }
}

impl MathMl {
    /// `b1` and `k_on` get subscripts, and `tau` is τ.
    pub fn name(name: &str) -> Self {
        let entry = name.strip_suffix([']', ')']);
        if let Some((list, index)) = entry.and_then(|entry| entry.split_once(['[', '('])) {
            let (list, index) = (Self::name(list), leaf("mn", index));
            // A second subscript follows the first, and does not hang below it.
            return match &list.children[..] {
                [letter, own] => branch(
                    "msub",
                    [letter.clone(), row([own.clone(), sign(","), index])],
                ),
                _ => branch("msub", [list, index]),
            };
        }
        let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let (stem, lowered) = match name.split_once('_') {
            Some((stem, rest)) if !stem.is_empty() && !rest.is_empty() => (stem, rest),
            _ => name.split_at(digits),
        };
        let words: Vec<&str> = GREEK.split_whitespace().collect();
        let greek = words.chunks(2).find(|pair| pair[0] == stem);
        let letter = greek.map_or(stem, |pair| pair[1]);
        if lowered.is_empty() {
            return leaf("mi", letter);
        }
        if letter.chars().count() > 2 {
            return leaf("mi", name);
        }
        let is_number = lowered.bytes().all(|byte| byte.is_ascii_digit());
        let lowered = leaf(if is_number { "mn" } else { "mi" }, lowered);
        branch("msub", [leaf("mi", letter), lowered])
    }

    /// dA/dt, as a fraction.
    pub fn derivative(name: &str, by: &str) -> Self {
        let differential = |name| row([leaf("mtext", "d"), Self::name(name)]);
        branch("mfrac", [name, by].map(differential))
    }

    /// A(0)
    pub fn value_at(name: &str, time: f64) -> Self {
        row([Self::name(name), fenced("(", numeral(time), ")")])
    }

    /// `self = right`, as one flat row so that it can be broken at its signs.
    pub fn equals(self, right: Self) -> Self {
        let is_sum = right.tag == "mrow" && right.children.first().is_some_and(|c| c.tag != "mo");
        let right = if is_sum { right.children } else { vec![right] };
        row([vec![self, sign("=")], right].concat())
    }
}

impl Expression {
    fn precedence(&self) -> Precedence {
        match &self.form {
            Form::Number(value) if *value < 0.0 => Precedence::Sign,
            Form::Number(value) if number(*value).contains('e') => Precedence::Product,
            Form::Run(_, rest) if matches!(rest[0].0, Add | Sub) => Precedence::Sum,
            Form::Run(..) => Precedence::Product,
            Form::Comparison(..) => Precedence::Comparison,
            Form::Call(And | Or | Not | If, _) => Precedence::Logic,
            Form::Call(Neg, _) => Precedence::Sign,
            Form::Call(Pow, _) => Precedence::Power,
            Form::Series(..) => Precedence::Series,
            _ => Precedence::Atom,
        }
    }

    /// In brackets, unless it holds together at least as tightly as `precedence`.
    fn bracketed(&self, precedence: Precedence) -> MathMl {
        if self.precedence() >= precedence {
            return self.typeset();
        }
        fenced("(", self.typeset(), ")")
    }

    pub fn typeset(&self) -> MathMl {
        match &self.form {
            Form::Number(E) => leaf("mi", "e"),
            Form::Number(value) => numeral(*value),
            Form::Name(name) => MathMl::name(name),
            Form::Index(name, index) => branch("msub", [MathMl::name(name), index.typeset()]),
            Form::Run(first, rest) if self.precedence() == Precedence::Sum => {
                let mut terms = vec![first.bracketed(Precedence::Sum)];
                for (operation, term) in rest {
                    let symbol = if *operation == Add { "+" } else { "−" };
                    terms.extend([sign(symbol), term.bracketed(Precedence::Series)]);
                }
                row(terms)
            }
            Form::Run(first, rest) => product(first, rest),
            Form::Comparison(first, rest) => {
                let mut sides = vec![first.bracketed(Precedence::Sum)];
                for (relation, side) in rest {
                    sides.extend([sign(relation.symbol()), side.bracketed(Precedence::Sum)]);
                }
                row(sides)
            }
            Form::Call(operation, arguments) => call(*operation, arguments),
            Form::Derived(function, arguments) => applied(
                function.names.split(' ').next().unwrap_or_default(),
                arguments,
            ),
            Form::Series(join, index, parts) => {
                let [first, last, term] = &**parts;
                let from = row([MathMl::name(index), sign("="), first.typeset()]);
                let symbol = sign(if *join == Add { "∑" } else { "∏" });
                let limits = branch("munderover", [symbol, from, last.typeset()]);
                row([limits, term.bracketed(Precedence::Series)])
            }
        }
    }

    fn begins_with_digit(&self) -> bool {
        match &self.form {
            Form::Number(_) => true,
            Form::Call(Pow, arguments) => arguments[0].begins_with_digit(),
            Form::Run(first, _) => {
                self.precedence() == Precedence::Product && first.begins_with_digit()
            }
            _ => false,
        }
    }
}

impl Relation {
    fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "≤",
            Self::Equal => "=",
            Self::Unequal => "≠",
            Self::AtLeast => "≥",
            Self::Greater => ">",
        }
    }
}

fn numeral(value: f64) -> MathMl {
    let text = number(value).replace('-', "−");
    let Some((digits, exponent)) = text.split_once('e') else {
        return leaf("mn", &text);
    };
    let power = branch("msup", [leaf("mn", "10"), leaf("mn", exponent)]);
    row([leaf("mn", digits), sign("×"), power])
}

/// Each divisor goes under the factors since the last fraction. Further divisors in a row join it.
fn product(first: &Expression, rest: &[(Operation, Expression)]) -> MathMl {
    let mut fractions = vec![(vec![first], vec![])];
    for (operation, factor) in rest {
        match (operation, fractions.last_mut()) {
            (Div, Some((_, below))) => below.push(factor),
            (_, Some((above, below))) if below.is_empty() => above.push(factor),
            _ => fractions.push((vec![factor], vec![])),
        }
    }
    let side = |list: &[&Expression]| match list {
        [only] => only.typeset(),
        _ => factors(list, true),
    };
    let mut parts = Vec::new();
    for (place, (above, below)) in fractions.iter().enumerate() {
        if place > 0 {
            parts.push(gap(above[0].begins_with_digit() || !below.is_empty()));
        }
        parts.push(if below.is_empty() {
            factors(above, place == 0)
        } else {
            branch("mfrac", [side(above), side(below)])
        });
    }
    row(parts)
}

fn factors(list: &[&Expression], leading: bool) -> MathMl {
    let mut parts = Vec::new();
    for (place, factor) in list.iter().enumerate() {
        if place > 0 {
            parts.push(gap(factor.begins_with_digit()));
        }
        let bare = match factor.precedence() {
            Precedence::Sign => leading && place == 0,
            Precedence::Series => leading && place + 1 == list.len() && place > 0,
            _ => false,
        };
        parts.push(factor.bracketed(if bare {
            Precedence::Sign
        } else {
            Precedence::Product
        }));
    }
    row(parts)
}

fn gap(dotted: bool) -> MathMl {
    if dotted {
        sign("⋅")
    } else {
        leaf("mspace", "")
    }
}

fn joined(arguments: &[Expression], separator: &MathMl, precedence: Precedence) -> MathMl {
    let pairs = arguments
        .iter()
        .map(|part| [separator.clone(), part.bracketed(precedence)]);
    row(pairs.flatten().skip(1).collect::<Vec<_>>())
}

fn call(operation: Operation, arguments: &[Expression]) -> MathMl {
    let first = &arguments[0];
    let word = |word: &str| leaf("mtext", &word.replace(' ', "\u{a0}"));
    match operation {
        Neg => row([sign("−"), first.bracketed(Precedence::Series)]),
        Pow => match (first.bracketed(Precedence::Atom), arguments[1].typeset()) {
            (base, power) if base.tag == "msub" => {
                branch("msubsup", [base.children, vec![power]].concat())
            }
            (base, power) => branch("msup", [base, power]),
        },
        Sqrt => branch("msqrt", [first.typeset()]),
        Abs => fenced("|", first.typeset(), "|"),
        Floor => fenced("⌊", first.typeset(), "⌋"),
        Ceil => fenced("⌈", first.typeset(), "⌉"),
        And => joined(arguments, &word(" and "), Precedence::Comparison),
        Or => joined(arguments, &word(" or "), Precedence::Comparison),
        Not => row([word("not "), first.bracketed(Precedence::Sum)]),
        If => {
            let case = |value: &Expression, when| {
                branch(
                    "mtr",
                    [branch("mtd", [value.typeset()]), branch("mtd", [when])],
                )
            };
            let then = case(&arguments[1], row([word("if "), first.typeset()]));
            let otherwise = case(&arguments[2], word("otherwise"));
            row([sign("{"), branch("mtable", [then, otherwise])])
        }
        Gamma => applied("Γ", arguments),
        _ => applied(operation.name(), arguments),
    }
}

fn applied(name: &str, arguments: &[Expression]) -> MathMl {
    let inside = joined(arguments, &sign(","), Precedence::Logic);
    let name = leaf("mi", name.trim_start_matches("np."));
    row([name, fenced("(", inside, ")")])
}
