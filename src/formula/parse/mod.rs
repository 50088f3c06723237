//! Reads tokens into a tree, by recursive descent from the loosest operator to the tightest.

mod ambiguity;
mod call;
mod statement;

pub use ambiguity::upgrade;

use super::function::lookup;
use super::lex::{Token, characters, tokens};
use super::{Expression, Form, MAX_DEPTH, Operation, ParseError, Relation, Span};
use crate::error::excerpt;
use ambiguity::{Dialect, Edit};

type ParseResult<T = Expression> = Result<T, ParseError>;

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const RELATIONS: [(&str, Relation); 6] = [
    ("<", Relation::Less),
    ("<=", Relation::AtMost),
    ("=", Relation::Equal),
    ("!=", Relation::Unequal),
    (">=", Relation::AtLeast),
    (">", Relation::Greater),
];

fn node(form: Form, span: Span) -> Expression {
    Expression { form, span }
}

struct Parser {
    text: Vec<char>,
    tokens: Vec<(Token, Span)>,
    place: usize,
    depth: usize,
    /// Within `|…|`, a bar after a value closes it and does not begin a factor.
    in_bars: bool,
    /// Whether it is a model to be fitted, whose last line is an equation.
    is_model: bool,
    dialect: Dialect,
    /// While a formula of release 1 is read: what would make its meaning plain.
    edits: Option<Vec<Edit>>,
}

impl Parser {
    fn new(text: &str, is_model: bool) -> ParseResult<Self> {
        let (tokens, text) = (tokens(text)?, characters(text));
        Ok(Self {
            dialect: Dialect::of(&tokens, &text),
            text,
            tokens,
            place: 0,
            depth: 0,
            in_bars: false,
            is_model,
            edits: None,
        })
    }

    fn ahead(&self, count: usize) -> &Token {
        let token = self.tokens.get(self.place + count);
        token.map_or(&Token::End, |(token, _)| token)
    }

    fn peek(&self) -> &Token {
        self.ahead(0)
    }

    /// The tokens from `count` ahead to the end of their brackets or statement, each with how far
    /// ahead it is. Of a pair of brackets among them, only the opening one is given.
    fn level(&self, count: usize) -> impl Iterator<Item = (usize, &Token)> {
        let mut depth = 0;
        let rest = self.tokens[self.place..].iter().enumerate().skip(count);
        let outer = rest.map_while(move |(ahead, (token, _))| {
            let is_outer = depth == 0;
            match token {
                Token::End => return None,
                Token::Symbol(")" | "]" | "}" | ";") if is_outer => return None,
                Token::Symbol("(" | "[" | "{") => depth += 1,
                Token::Symbol(")" | "]" | "}") => depth -= 1,
                _ => {}
            }
            Some(is_outer.then_some((ahead, token)))
        });
        outer.flatten()
    }

    fn span(&self) -> Span {
        self.tokens[self.place].1
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.place - 1].1)
    }

    fn finish(&self, start: Span, form: Form) -> Expression {
        node(form, self.since(start))
    }

    fn take(&mut self, symbol: &'static str) -> bool {
        self.take_one_of(&[(symbol, ())]).is_some()
    }

    fn expect(&mut self, symbol: &'static str) -> ParseResult<()> {
        self.take(symbol)
            .then_some(())
            .ok_or_else(|| self.unexpected())
    }

    fn take_one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        let Token::Symbol(symbol) = self.peek() else {
            return None;
        };
        let found = lookup(table, symbol)?;
        self.place += 1;
        Some(found)
    }

    fn unexpected(&self) -> ParseError {
        let message = match self.peek() {
            Token::End if self.place == 0 => message!("the formula is empty"),
            Token::End => message!("the formula ends too early"),
            Token::Number(_) => message!("an operator is missing before this number"),
            Token::Name(name) => message!("\"{name}\" cannot stand here", name = excerpt(name)),
            Token::Symbol(",") => message!("a comma cannot stand here: decimals take a point"),
            Token::Symbol("=")
                if self.place > 0
                    && matches!(
                        self.tokens[self.place - 1].0,
                        Token::Symbol("+" | "-" | "*" | "/")
                    ) =>
            {
                message!(
                    "a named value cannot change: give the new one its own name, as in b = a + 1"
                )
            }
            Token::Symbol("!") => {
                message!("\"!\" cannot stand here: write factorial(n), or not(…)")
            }
            Token::Symbol(symbol) => message!("\"{symbol}\" cannot stand here", symbol),
        };
        ParseError::new(self.span(), message)
    }

    fn nested(&mut self, read: fn(&mut Self) -> ParseResult) -> ParseResult {
        if self.depth > MAX_DEPTH {
            let message = message!(
                "the formula is nested too deeply: the limit is {max_depth}",
                max_depth = MAX_DEPTH
            );
            return Err(ParseError::new(self.span(), message));
        }
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    /// Whether an `if` comes next that has an `else`, and so is not the function.
    fn is_at_if_else(&self) -> bool {
        let mut argument = self
            .level(1)
            .take_while(|next| *next.1 != Token::Symbol(","));
        self.peek().is("if") && argument.any(|next| *next.1 == Token::Symbol("else"))
    }

    /// With any of `test ? a : b`, Python's `a if test else b` and R's `if (test) a else b`.
    fn expression(&mut self) -> ParseResult {
        self.nested(|parser| {
            let start = parser.span();
            let (test, then, word) = if parser.is_at_if_else() {
                parser.place += 1;
                (parser.atom()?, parser.expression()?, "else")
            } else {
                let first = parser.test()?;
                if parser.take("?") {
                    (first, parser.expression()?, ":")
                } else if parser.is_at_if_else() {
                    parser.place += 1;
                    (parser.test()?, first, "else")
                } else {
                    return Ok(first);
                }
            };
            parser.expect(word)?;
            let arguments = vec![test, then, parser.expression()?];
            Ok(parser.finish(start, Form::Call(Operation::If, arguments)))
        })
    }

    fn test(&mut self) -> ParseResult {
        self.logic("or", Operation::Or, |parser| {
            parser.logic("and", Operation::And, Self::comparison)
        })
    }

    fn logic(
        &mut self,
        word: &'static str,
        join: Operation,
        read: fn(&mut Self) -> ParseResult,
    ) -> ParseResult {
        let mut parts = vec![read(self)?];
        while let Some(length) = self.connective(word) {
            self.place += length;
            parts.push(read(self)?);
        }
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => self.finish(parts[0].span, Form::Call(join, parts)),
        })
    }

    /// The number of tokens that spell `word`, if they come next. `|`, `||`, `OR` and `AND` may
    /// also begin a factor, so they count only before a test.
    fn connective(&self, word: &str) -> Option<usize> {
        let length = match self.peek() {
            Token::Symbol(symbol) if *symbol == word => return Some(1),
            Token::Name(name) if name.eq_ignore_ascii_case(word) => 1,
            Token::Symbol("|") if word == "or" && !self.in_bars => {
                1 + usize::from(*self.ahead(1) == Token::Symbol("|"))
            }
            _ => return None,
        };
        let operand = |count| {
            let ends = |token: &Token| matches!(token, Token::Symbol("|" | "," | "?" | ":"));
            self.level(count).take_while(move |next| !ends(next.1))
        };
        let is_test = |count| operand(count).any(|next| next.1.is_logical());
        let is_bracketed = *self.ahead(length) == Token::Symbol("(")
            && operand(length)
                .nth(1)
                .is_none_or(|next| next.1.is("OR") || next.1.is("AND"))
            && is_test(length + 1);
        let begins =
            self.ahead(length).begins_factor() || *self.ahead(length) == Token::Symbol("not");
        (is_bracketed || begins && is_test(length)).then_some(length)
    }

    fn comparison(&mut self) -> ParseResult {
        let start = self.span();
        if self.take("not") {
            let denied = self.nested(Self::comparison)?;
            return Ok(self.finish(start, Form::Call(Operation::Not, vec![denied])));
        }
        // Languages disagree on how far these signs reach, so they take brackets and no more.
        if matches!(self.peek(), Token::Symbol("!" | "~")) && *self.ahead(1) == Token::Symbol("(") {
            self.place += 1;
            let denied = self.atom()?;
            return Ok(self.finish(start, Form::Call(Operation::Not, vec![denied])));
        }
        let (first, mut rest) = (self.sum()?, Vec::new());
        while let Some(relation) = self.take_one_of(&RELATIONS) {
            rest.push((relation, self.sum()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.finish(start, Form::Comparison(first.into(), rest)))
    }

    fn run(&self, first: Expression, rest: Vec<(Operation, Expression)>) -> Expression {
        if rest.is_empty() {
            return first;
        }
        self.finish(first.span, Form::Run(first.into(), rest))
    }

    fn sum(&mut self) -> ParseResult {
        let (first, mut rest) = (self.product()?, Vec::new());
        while let Some(sign) = self.take_one_of(&[("+", Operation::Add), ("-", Operation::Sub)]) {
            rest.push((sign, self.product()?));
        }
        Ok(self.run(first, rest))
    }

    /// Whether a factor comes next, with no sign before it.
    fn adjoins(&self) -> bool {
        let begins = match self.peek() {
            Token::Number(_) => false,
            Token::Symbol("|") => !self.in_bars,
            token => token.begins_factor(),
        };
        let joins = |word| self.connective(word).is_some();
        begins && !self.is_at_if_else() && !joins("or") && !joins("and")
    }

    /// Factors side by side are multiplied, unless they follow a division.
    fn product(&mut self) -> ParseResult {
        let start = self.span();
        let (first, mut rest) = (self.signed()?, Vec::new());
        loop {
            let sign = self.take_one_of(&[("*", Operation::Mul), ("/", Operation::Div)]);
            let Some(sign) = sign.or_else(|| self.adjoins().then_some(Operation::Mul)) else {
                return Ok(self.run(first, rest));
            };
            let factor = self.span();
            rest.push((sign, self.signed()?));
            if sign == Operation::Div && self.adjoins() {
                let divisor = self.since(factor);
                while self.adjoins() {
                    rest.push((Operation::Mul, self.signed()?));
                }
                self.product_after_division(self.since(start), divisor)?;
            }
        }
    }

    fn signed(&mut self) -> ParseResult {
        let start = self.span();
        if self.take("+") {
            return self.nested(Self::signed);
        }
        if let Some(sign) = self.take_one_of(&[("-", Operation::Neg), ("√", Operation::Sqrt)]) {
            let argument = self.nested(Self::signed)?;
            if sign == Operation::Neg {
                self.minus_before_power(start, &argument)?;
            }
            return Ok(self.finish(start, Form::Call(sign, vec![argument])));
        }
        let base = self.atom()?;
        if !self.take("^") {
            return Ok(base);
        }
        let arguments = vec![base, self.nested(Self::signed)?];
        let power = self.finish(start, Form::Call(Operation::Pow, arguments));
        self.power_of_power(&power)?;
        Ok(power)
    }

    fn atom(&mut self) -> ParseResult {
        let start = self.span();
        let form = match self.peek().clone() {
            Token::Number(value) => {
                self.place += 1;
                Form::Number(value)
            }
            Token::Name(name) => {
                self.place += 1;
                self.named(name, start)?
            }
            Token::Symbol("|") => {
                Form::Call(Operation::Abs, vec![self.enclosed(Self::expression)?])
            }
            Token::Symbol("(" | "[" | "{") => self.enclosed(Self::expression)?.form,
            _ => return Err(self.unexpected()),
        };
        Ok(self.finish(start, form))
    }

    /// Reads from the opening bracket or bar that comes next to its partner.
    fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> ParseResult<T>) -> ParseResult<T> {
        let opening = self.span();
        let closing = self.take_one_of(&BRACKETS).unwrap_or("|");
        let outer = self.in_bars;
        self.in_bars = closing == "|" && self.take("|");
        let inside = read(self)?;
        self.in_bars = outer;
        if self.take(closing) {
            return Ok(inside);
        }
        Err(match self.peek() {
            Token::End | Token::Symbol(";" | ")" | "]" | "}") => ParseError::new(
                opening,
                message!("this bracket has no closing \"{closing}\"", closing),
            ),
            _ => self.unexpected(),
        })
    }
}
