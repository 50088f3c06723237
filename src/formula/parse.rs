//! Reads tokens into a tree, by recursive descent from the loosest operator to the tightest.

use super::lex::{Token, tokens};
use super::operation::FUNCTIONS;
use super::tree::Definition;
use super::{Expression, Fault, Form, MAX_DEPTH, Operation, Relation, Script, Span, nearest};
use crate::error::excerpt;

type Parsed<T = Expression> = Result<T, Fault>;

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const SERIES: [(&str, Operation); 2] = [("sum", Operation::Add), ("prod", Operation::Mul)];
const RELATIONS: [(&str, Relation); 6] = [
    ("<", Relation::Less),
    ("<=", Relation::AtMost),
    ("=", Relation::Equal),
    ("!=", Relation::Unequal),
    (">=", Relation::AtLeast),
    (">", Relation::Greater),
];

impl Script {
    pub fn parse(text: &str) -> Parsed<Self> {
        let mut parser = Parser {
            tokens: tokens(text)?,
            place: 0,
            depth: 0,
            in_bars: false,
        };
        let mut definitions = Vec::new();
        while parser.take(";") {}
        loop {
            let (start, name) = (parser.span(), parser.heading());
            let value = parser.expression()?;
            if !parser.take(";") && *parser.peek() != Token::End {
                return Err(parser.unexpected());
            }
            while parser.take(";") {}
            let is_last = *parser.peek() == Token::End;
            let result = match name {
                Some(name) if !is_last => {
                    let span = start;
                    definitions.push(Definition { name, span, value });
                    continue;
                }
                Some(name) => {
                    let span = start.to(value.span);
                    let left = Box::new(node(Form::Name(name), start));
                    node(Form::Comparison(left, vec![(Relation::Equal, value)]), span)
                }
                None if is_last => value,
                None => {
                    let message = "only the last line may be without a name: write name = … here, \
                        or end the line with an operator to go on";
                    return Err(Fault::new(value.span, message));
                }
            };
            return Ok(Self {
                definitions,
                result,
            });
        }
    }
}

fn node(form: Form, span: Span) -> Expression {
    Expression { form, span }
}

fn is_function(name: &str) -> bool {
    Operation::named(name).is_some() || lookup(&SERIES, name).is_some()
}

fn lookup<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    let found = table.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
    found.map(|entry| entry.1)
}

struct Parser {
    tokens: Vec<(Token, Span)>,
    place: usize,
    depth: usize,
    /// Within `|…|`, a bar after a value closes it and does not begin a factor.
    in_bars: bool,
}

impl Parser {
    fn ahead(&self, count: usize) -> &Token {
        let token = self.tokens.get(self.place + count);
        token.map_or(&Token::End, |(token, _)| token)
    }

    fn peek(&self) -> &Token {
        self.ahead(0)
    }

    fn span(&self) -> Span {
        self.tokens[self.place].1
    }

    /// `form`, reaching from `start` to the last token taken.
    fn finish(&self, start: Span, form: Form) -> Expression {
        node(form, start.to(self.tokens[self.place - 1].1))
    }

    fn take(&mut self, symbol: &'static str) -> bool {
        self.take_one_of(&[(symbol, ())]).is_some()
    }

    fn take_one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        let Token::Symbol(symbol) = self.peek() else {
            return None;
        };
        let found = lookup(table, symbol)?;
        self.place += 1;
        Some(found)
    }

    fn unexpected(&self) -> Fault {
        let message = match self.peek() {
            Token::End if self.place == 0 => "the formula is empty".into(),
            Token::End => "the formula ends too early".into(),
            Token::Number(_) => "an operator is missing before this number".into(),
            Token::Name(name) => format!("\"{}\" cannot stand here", excerpt(name)),
            Token::Symbol(",") => "a comma cannot stand here: decimals take a point".into(),
            Token::Symbol(symbol) => format!("\"{symbol}\" cannot stand here"),
        };
        Fault::new(self.span(), message)
    }

    /// Takes `name =` or `f(x, y) =` from the start of a statement.
    fn heading(&mut self) -> Option<String> {
        let Token::Name(name) = self.peek().clone() else {
            return None;
        };
        let mut length = 1;
        if *self.ahead(1) == Token::Symbol("(") && !is_function(&name) {
            length = 2;
            while matches!(self.ahead(length), Token::Name(_) | Token::Symbol(",")) {
                length += 1;
            }
            (*self.ahead(length) == Token::Symbol(")")).then(|| length += 1)?;
        }
        (*self.ahead(length) == Token::Symbol("=")).then(|| self.place += length + 1)?;
        Some(name)
    }

    fn nested(&mut self, read: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth > MAX_DEPTH {
            let message = format!("the formula is nested too deeply: the limit is {MAX_DEPTH}");
            return Err(Fault::new(self.span(), message));
        }
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    fn expression(&mut self) -> Parsed {
        self.nested(|parser| {
            let test = parser.logic("or", Operation::Or, |parser| {
                parser.logic("and", Operation::And, Self::comparison)
            })?;
            if !parser.take("?") {
                return Ok(test);
            }
            let (start, then) = (test.span, parser.expression()?);
            if !parser.take(":") {
                return Err(parser.unexpected());
            }
            let arguments = vec![test, then, parser.expression()?];
            Ok(parser.finish(start, Form::Call(Operation::If, arguments)))
        })
    }

    fn logic(
        &mut self,
        word: &'static str,
        join: Operation,
        read: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut parts = vec![read(self)?];
        while self.take(word) {
            parts.push(read(self)?);
        }
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => self.finish(parts[0].span, Form::Call(join, parts)),
        })
    }

    fn comparison(&mut self) -> Parsed {
        let start = self.span();
        if self.take("not") {
            let denied = self.nested(Self::comparison)?;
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

    fn sum(&mut self) -> Parsed {
        let (first, mut rest) = (self.product()?, Vec::new());
        while let Some(sign) = self.take_one_of(&[("+", Operation::Add), ("-", Operation::Sub)]) {
            rest.push((sign, self.product()?));
        }
        Ok(self.run(first, rest))
    }

    /// Factors side by side are multiplied, exactly as if `*` stood between them.
    fn product(&mut self) -> Parsed {
        let (first, mut rest) = (self.signed()?, Vec::new());
        loop {
            let sign = self.take_one_of(&[("*", Operation::Mul), ("/", Operation::Div)]);
            let adjoins = match self.peek() {
                Token::Name(_) | Token::Symbol("(" | "[" | "{" | "√") => true,
                token => *token == Token::Symbol("|") && !self.in_bars,
            };
            match sign.or(adjoins.then_some(Operation::Mul)) {
                Some(sign) => rest.push((sign, self.signed()?)),
                None => return Ok(self.run(first, rest)),
            }
        }
    }

    fn signed(&mut self) -> Parsed {
        let start = self.span();
        if self.take("+") {
            return self.nested(Self::signed);
        }
        if let Some(sign) = self.take_one_of(&[("-", Operation::Neg), ("√", Operation::Sqrt)]) {
            let argument = self.nested(Self::signed)?;
            return Ok(self.finish(start, Form::Call(sign, vec![argument])));
        }
        let base = self.atom()?;
        if !self.take("^") {
            return Ok(base);
        }
        let arguments = vec![base, self.nested(Self::signed)?];
        Ok(self.finish(start, Form::Call(Operation::Pow, arguments)))
    }

    fn atom(&mut self) -> Parsed {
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
    fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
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
            Token::End | Token::Symbol(";" | ")" | "]" | "}") => Fault::new(
                opening,
                format!("this bracket has no closing \"{closing}\""),
            ),
            _ => self.unexpected(),
        })
    }

    fn named(&mut self, name: String, span: Span) -> Parsed<Form> {
        let opens = matches!(self.peek(), Token::Symbol("(" | "[" | "{"));
        if let Some(join) = lookup(&SERIES, &name).filter(|_| opens) {
            return self.enclosed(|parser| parser.series(join, span));
        }
        if let Some(function) = Operation::named(&name).filter(|_| opens) {
            let arguments = self.enclosed(Self::arguments)?;
            return match function.refuse_count(arguments.len()) {
                Some(wanted) => Err(Fault::new(span, format!("{name} takes {wanted}"))),
                None => Ok(Form::Call(function, arguments)),
            };
        }
        match self.peek() {
            _ if name.eq_ignore_ascii_case("pi") => Ok(Form::Name("pi".into())),
            Token::Symbol("[") => Ok(Form::Index(name, self.enclosed(Self::expression)?.into())),
            Token::Symbol("(") => {
                let names = FUNCTIONS.iter().chain(&SERIES).map(|entry| entry.0);
                let shown = excerpt(&name);
                let advice = match nearest(&name, names) {
                    Some(near) => format!("did you mean {near}?"),
                    None => format!("for a product write {shown}*(…)"),
                };
                let message = format!("unknown function \"{shown}\": {advice}");
                Err(Fault::new(span, message))
            }
            Token::Name(_) | Token::Number(_) | Token::Symbol("^")
                if is_function(&name) && name == name.to_lowercase() =>
            {
                let power = if self.peek() == &Token::Symbol("^") {
                    "^2"
                } else {
                    ""
                };
                Err(Fault::new(
                    span,
                    format!("{name} needs brackets: {name}(…){power}"),
                ))
            }
            _ => Ok(Form::Name(name)),
        }
    }

    fn arguments(&mut self) -> Parsed<Vec<Expression>> {
        let mut arguments = vec![self.expression()?];
        while self.take(",") {
            arguments.push(self.expression()?);
        }
        Ok(arguments)
    }

    /// `i = 1..n, term`, or the term first and the range after a comma or `for`.
    fn series(&mut self, join: Operation, span: Span) -> Parsed<Form> {
        let misshapen = || Fault::new(span, "write a sum or product as sum(i = 1..n, x[i]^2)");
        let mut term = None;
        if self.range_index().is_none() {
            term = Some(self.expression()?);
            let _ = self.take(",") || self.take("for");
        }
        let index = self.range_index().ok_or_else(misshapen)?;
        self.place += 2;
        let first = self.nested(Self::sum)?;
        (self.take("..") || self.take(":"))
            .then_some(())
            .ok_or_else(misshapen)?;
        let last = self.nested(Self::sum)?;
        let term = match term {
            Some(term) => term,
            None if self.take(",") => self.expression()?,
            None => return Err(misshapen()),
        };
        Ok(Form::Series(join, index, Box::new([first, last, term])))
    }

    fn range_index(&self) -> Option<String> {
        match (self.peek(), self.ahead(1)) {
            (Token::Name(index), Token::Symbol("=")) => Some(index.clone()),
            (Token::Name(index), Token::Name(word)) if word == "in" => Some(index.clone()),
            _ => None,
        }
    }
}
