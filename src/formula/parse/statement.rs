//! The lines of a formula, and the function of Python, R or MATLAB that may be wrapped around them.

use super::call::is_reserved;
use super::{ParseResult, Parser, node};
use crate::formula::function::takes;
use crate::formula::lex::Token;
use crate::formula::tree::{Definition, Signature};
use crate::formula::{Expression, Form, ParseError, Script};

impl Script {
    pub fn parse(text: &str) -> ParseResult<Self> {
        Parser::new(text, false)?.script()
    }

    /// A model's lines may also be `y ~ …` or `y <- …`. Equations before the last line stand among the
    /// definitions, without a name if their left side is a formula. A left side such as `a, b..d` is
    /// one name, without its spaces.
    pub fn parse_model(text: &str) -> ParseResult<Self> {
        Parser::new(text, true)?.script()
    }

    /// Lines such as `dA/dt = -k*A`, which commas may part too: the left sides that could be read,
    /// and all the right sides.
    pub fn parse_sides(text: &str) -> (Vec<Expression>, ParseResult<Vec<Expression>>) {
        let mut lefts = Vec::new();
        let rights = Parser::new(text, true).and_then(|mut parser| {
            let mut rights = Vec::new();
            while parser.take(";") {}
            loop {
                let left = parser.left_side()?;
                parser.expect("=")?;
                lefts.push(left);
                rights.push(parser.expression()?);
                if !parser.take(",") && parser.end_of_statement(None)? {
                    return Ok(rights);
                }
            }
        });
        (lefts, rights)
    }
}

impl Parser {
    pub(super) fn script(&mut self) -> ParseResult<Script> {
        let (mut definitions, mut signature, mut closing) = (Vec::new(), None, None);
        self.take("=");
        loop {
            while self.take(";") {}
            if signature.is_none()
                && let Some(header) = self.header()?
            {
                (signature, closing) = (Some(header.0), header.1);
                continue;
            }
            if let Some(entries) = self.unpacking() {
                definitions.extend(entries);
                continue;
            }
            let returns = self.take_return(signature.is_some())?;
            let (span, name) = (self.span(), self.listing().or_else(|| self.heading()));
            if self.is_model && self.peek().is("return") && self.ahead(1).begins_factor() {
                self.place += 1;
            }
            let mut value = self.expression()?;
            if self.is_model && name.is_none() && self.take("~") {
                value = value.equals(self.expression()?);
            }
            let is_last = self.end_of_statement(closing.as_ref())?;
            let result = match (name, &mut signature) {
                // As in x = np.asarray(x), or a = params['a'].
                (Some(name), _) if !is_last && value.form == Form::Name(name.clone()) => continue,
                (Some(name), _) if !is_last => {
                    definitions.push(Definition { name, span, value });
                    continue;
                }
                (None, None) if !is_last && self.is_model && value.sides().is_some() => {
                    let name = String::new();
                    definitions.push(Definition { name, span, value });
                    continue;
                }
                (None, _) if !is_last && returns => {
                    return Err(ParseError::new(
                        value.span,
                        translate!("nothing may follow what is returned"),
                    ));
                }
                (None, _) if !is_last => {
                    let message = translate!(
                        "only the last line may be without a name: write name = … here, \
                        or end the line with an operator to go on"
                    );
                    return Err(ParseError::new(value.span, message));
                }
                (Some(name), Some(signature)) => {
                    signature.result = Some(name);
                    value
                }
                (Some(name), None) => node(Form::Name(name), span).equals(value),
                (None, _) => value,
            };
            return Ok(Script {
                definitions,
                result,
                signature,
            });
        }
    }

    /// Any name may stand before the brackets of an initial value, as in `ES(0) = 0`.
    fn left_side(&mut self) -> ParseResult {
        let start = self.span();
        match [0, 1, 2].map(|count| self.ahead(count).clone()) {
            [
                Token::Name(name),
                Token::Symbol("("),
                Token::Number(_) | Token::Symbol("-"),
            ] if !is_reserved(&name) => {
                self.place += 1;
                let time = self.enclosed(Self::expression)?;
                Ok(self.finish(start, Form::Index(name, time.into())))
            }
            _ => self.sum(),
        }
    }

    /// Whether that was the last statement. `closing` is the token that ends a function's body.
    fn end_of_statement(&mut self, closing: Option<&Token>) -> ParseResult<bool> {
        let mut has_ended = false;
        while self.take(";") {
            has_ended = true;
        }
        if Some(self.peek()) == closing {
            self.place += 1;
            while self.take(";") {}
            has_ended = false;
        }
        match self.peek() {
            Token::End => Ok(true),
            _ if has_ended => Ok(false),
            _ => Err(self.unexpected()),
        }
    }

    /// Passes over `return`, unless it is a name, as in `return - 2 risk`.
    fn take_return(&mut self, in_function: bool) -> ParseResult<bool> {
        let is_signed = matches!(self.ahead(1), Token::Symbol("+" | "-"));
        if !self.peek().is("return") || !(is_signed || self.ahead(1).begins_factor()) {
            return Ok(false);
        }
        let [word, next] = [0, 1].map(|count| self.tokens[self.place + count].1);
        let is_certain = in_function || self.is_model;
        if !is_certain && self.edits.is_some() {
            // Before a factor, it is bracketed as any other name would be.
            if is_signed {
                self.upgrades(self.brackets(word));
            }
            return Ok(false);
        }
        if !is_certain && is_signed && word.end == next.start {
            return Ok(false);
        }
        if !is_certain && is_signed && self.text.get(next.end) == Some(&' ') {
            let message = translate!(
                "return may be a keyword or a name here: leave it out, or write (return)"
            );
            return Err(ParseError::new(word, message));
        }
        self.place += 1;
        Ok(true)
    }

    /// The number of tokens in an `=` or `<-` that is `count` ahead.
    fn assignment(&self, count: usize) -> Option<usize> {
        match (self.ahead(count), self.ahead(count + 1)) {
            (Token::Symbol("="), _) => Some(1),
            (Token::Symbol("<"), Token::Symbol("-")) => {
                let [less, minus] = [0, 1].map(|k| self.tokens[self.place + count + k].1);
                (less.end == minus.start).then_some(2)
            }
            _ => None,
        }
    }

    /// Takes `a, b..d =` from the start of a statement.
    fn listing(&mut self) -> Option<String> {
        let mut list = String::new();
        for count in (0..self.tokens.len() * usize::from(self.is_model)).step_by(2) {
            match (self.ahead(count), self.ahead(count + 1)) {
                (Token::Name(name), Token::Symbol(join @ ("," | ".."))) => {
                    list.extend([name.as_str(), join]);
                }
                (Token::Name(name), Token::Symbol("=" | "~")) if count > 0 => {
                    list += name;
                    self.place += count + 2;
                    return Some(list);
                }
                _ => break,
            }
        }
        None
    }

    /// Takes `name =` or `f(x, y) =` from the start of a statement.
    fn heading(&mut self) -> Option<String> {
        let Token::Name(name) = self.peek().clone() else {
            return None;
        };
        let mut length = 1;
        if *self.ahead(1) == Token::Symbol("(") && !is_reserved(&name) {
            let is_listed = |token: &Token| matches!(token, Token::Name(_) | Token::Symbol(","));
            let listed = (2..).take_while(|&k| is_listed(self.ahead(k))).count();
            length = listed + 3;
            (*self.ahead(length - 1) == Token::Symbol(")")).then_some(())?;
            self.assignment(length)?;
            // log1p(y) = … is a function of y, but gamma(T) = … says what gamma depends on.
            let [open, close] = [1, length - 1].map(|k| self.tokens[self.place + k].1);
            let is_call = name != "gamma" && takes(&name, listed.div_ceil(2));
            if is_call && !self.upgrades([(open.to(close), String::new())]) {
                return None;
            }
        }
        let sign = self.assignment(length)?;
        // The last line of a constraint may be x<-1.
        let mut rest = self.tokens[self.place..].iter().map(|(token, _)| token);
        let goes_on = || {
            rest.any(|token| *token == Token::Symbol(";"))
                && rest.any(|token| !matches!(token, Token::Symbol(";") | Token::End))
        };
        (sign == 1 || self.is_model || { goes_on }()).then(|| self.place += length + sign)?;
        Some(name)
    }

    /// Takes Python's `a, b, c = p`.
    fn unpacking(&mut self) -> Option<Vec<Definition>> {
        let commas = (0..).take_while(|k| *self.ahead(2 * k + 1) == Token::Symbol(","));
        let count = commas.count() + 1;
        let after = [0, 1, 2].map(|k| self.ahead(2 * count - 1 + k));
        let [Token::Symbol("="), Token::Name(list), Token::Symbol(";")] = after else {
            return None;
        };
        let entry = |k: usize| {
            let (Token::Name(name), span) = self.tokens[self.place + 2 * k].clone() else {
                return None;
            };
            let index = node(Form::Number(k as f64), span);
            let value = node(Form::Index(list.clone(), index.into()), span);
            Some(Definition { name, span, value })
        };
        let entries = (0..count)
            .map(entry)
            .collect::<Option<_>>()
            .filter(|_| count > 1)?;
        self.place += 2 * count + 1;
        Some(entries)
    }

    /// Takes `def f(x, a):`, `lambda x, a:`, `@(p, x)`, `function(x, a) {` or `function y = f(p, x)`.
    /// With it comes the token that ends the function, if it has one.
    fn header(&mut self) -> ParseResult<Option<(Signature, Option<Token>)>> {
        let name = |count| match self.ahead(count) {
            Token::Name(name) => Some(name.clone()),
            _ => None,
        };
        let opens = |count| *self.ahead(count) == Token::Symbol("(");
        let sign = name(0).and(self.assignment(1));
        let start = sign.map_or(0, |length| 1 + length);
        let (word, mut title) = (self.ahead(start).clone(), sign.and(name(0)));
        let is_lambda = || {
            let is_listed =
                |token: &Token| matches!(token, Token::Name(_) | Token::Symbol("," | "*"));
            let mut rest = self.level(start + 1).map(|next| next.1);
            rest.find(|token| !is_listed(token)) == Some(&Token::Symbol(":"))
        };
        let is_heading = || {
            self.level(1)
                .nth(1)
                .is_some_and(|next| *next.1 == Token::Symbol("="))
        };
        let (length, mut closing) = match word {
            _ if word.is("def") && start == 0 && name(1).is_some() && opens(2) => {
                title = name(1);
                (2, None)
            }
            _ if word.is("function")
                && start == 0
                && name(3).is_some()
                && opens(4)
                && is_heading()
                && !opens(1) =>
            {
                title = name(3);
                (4, Some(Token::Name("end".into())))
            }
            _ if word.is("function") && opens(start + 1) && (start > 0 || !is_heading()) => {
                (start + 1, None)
            }
            Token::Symbol("@") if opens(start + 1) => (start + 1, None),
            _ if word.is("lambda") && is_lambda() => (start + 1, None),
            _ => return Ok(None),
        };
        self.place += length;
        let arguments = match word.is("lambda") {
            true => self.formal_arguments(":")?,
            false => self.enclosed(|parser| parser.formal_arguments(")"))?,
        };
        if word.is("def") || word.is("lambda") {
            // What stands before the colon is the type of the result.
            let colon = self.level(0).find(|next| *next.1 == Token::Symbol(":"));
            self.place += colon.map_or(0, |colon| colon.0);
            self.expect(":")?;
        } else if word.is("function") {
            while self.take(";") {}
            closing = closing.or(self.take("{").then_some(Token::Symbol("}")));
        }
        let signature = Signature {
            name: title,
            result: None,
            arguments,
        };
        Ok(Some((signature, closing)))
    }

    /// The names up to `end`, without their types.
    fn formal_arguments(&mut self, end: &'static str) -> ParseResult<Vec<String>> {
        let mut names = Vec::new();
        while *self.peek() != Token::Symbol(end) {
            self.take("*");
            let Token::Name(name) = self.peek().clone() else {
                return Err(self.unexpected());
            };
            names.push(name);
            self.place += 1;
            if end == ")" && self.take(":") {
                while matches!(self.peek(), Token::Name(_)) {
                    self.place += 1;
                }
            }
            if *self.peek() == Token::Symbol("=") {
                let message = translate!(
                    "an argument takes no default here: leave that out, or give the value on a line of its own"
                );
                return Err(ParseError::new(self.span(), message));
            }
            if !self.take(",") {
                break;
            }
        }
        Ok(names)
    }
}
