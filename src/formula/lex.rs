//! Cuts a formula into tokens, and reads what people paste as what they would have typed.

use super::{Fault, MAX_LENGTH, Span};
use crate::error::excerpt;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    Name(String),
    Symbol(&'static str),
    End,
}

/// Each spelling with its meaning. Longer ones stand before those that they begin with.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("**", "^"), ("..", ".."), (".*", "*"), ("./", "/"), (".^", "^"), ("<=", "<="), (">=", ">="),
    ("==", "="), ("!=", "!="), ("<>", "!="), ("&&", "and"), ("≤", "<="), ("⩽", "<="),
    ("≦", "<="), ("≥", ">="), ("⩾", ">="), ("≧", ">="), ("≠", "!="), ("…", ".."), ("√", "√"),
    ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("^", "^"), ("<", "<"), (">", ">"), ("=", "="),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), ("{", "{"), ("}", "}"), ("|", "|"), (",", ","),
    (";", ";"), ("?", "?"), (":", ":"),
];

/// What Python and JavaScript put before a function's name.
const PREFIXES: [&str; 4] = ["np.", "numpy.", "math.", "Math."];

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// The ASCII character that a typographic or full-width one stands for.
pub fn plain(c: char) -> char {
    let shifted = |from: char, to: char| char::from_u32(c as u32 - from as u32 + to as u32);
    match c {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' | '•' | '✕' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '【' => '[',
        '】' => ']',
        '、' => ',',
        '\u{200b}' | '\u{feff}' | '\u{2061}' | '\u{2062}' => ' ',
        '！'..='～' => shifted('！', '!').unwrap_or(c),
        '₀'..='₉' => shifted('₀', '0').unwrap_or(c),
        '𝐴'..='𝑍' => shifted('𝐴', 'A').unwrap_or(c),
        '𝑎'..='𝑧' => shifted('𝑎', 'a').unwrap_or(c),
        '𝜋' => 'π',
        _ => c,
    }
}

/// 1 for an opening bracket, −1 for a closing one, and otherwise 0.
pub fn bracket_step(c: char) -> i32 {
    i32::from("([{".contains(plain(c))) - i32::from(")]}".contains(plain(c)))
}

/// Sorts names alphabetically, but b2 before b10.
pub fn natural_order(name: &str) -> (String, usize, String) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.into(), name.len(), name.into())
}

pub fn is_name_start(c: char) -> bool {
    (c.is_alphabetic() || c == '_') && c != 'π'
}

pub fn is_name_part(c: char) -> bool {
    is_name_start(c) || c.is_ascii_digit()
}

/// The tokens of `text`, ending with [`Token::End`]. A line break that ends a statement is a `;`.
pub fn tokens(text: &str) -> Result<Vec<(Token, Span)>, Fault> {
    let chars: Vec<char> = text.chars().take(MAX_LENGTH + 1).map(plain).collect();
    if chars.len() > MAX_LENGTH {
        let (start, end) = (MAX_LENGTH, MAX_LENGTH + 1);
        let message = format!("the formula is too long: the limit is {MAX_LENGTH} characters");
        return Err(Fault::new(Span { start, end }, message));
    }
    let (mut tokens, mut start, mut open) = (Vec::new(), 0, 0_usize);
    while start < chars.len() {
        let rest = &chars[start..];
        let span = |length: usize| Span {
            start,
            end: start + length,
        };
        let (length, found) = match rest[0] {
            '\n' | '\r' if open == 0 && ends_statement(tokens.last(), rest) => {
                (1, vec![Token::Symbol(";")])
            }
            _ => next(rest).map_err(|(length, message)| Fault::new(span(length), message))?,
        };
        match found[..] {
            [Token::Symbol("(" | "[" | "{")] => open += 1,
            [Token::Symbol(")" | "]" | "}")] => open = open.saturating_sub(1),
            _ => {}
        }
        tokens.extend(found.into_iter().map(|token| (token, span(length))));
        start += length;
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, Span { start: end, end }));
    Ok(tokens)
}

/// The same formula on one line, without comments, as tables and records need it.
pub fn one_line(text: &str) -> Result<String, Fault> {
    let chars: Vec<char> = text.chars().collect();
    let (mut line, mut end) = (String::new(), 0);
    for (token, span) in tokens(text)? {
        if span.start < end {
            continue;
        } else if token == Token::Symbol(";") {
            line.push(';');
        } else {
            let is_apart = span.start > end || line.ends_with(';');
            line.extend(is_apart.then_some(' '));
            line.extend(&chars[span.start..span.end]);
        }
        end = span.end;
    }
    Ok(line.trim().into())
}

/// A line goes on if it ends with an operator, or the next begins with one other than minus.
fn ends_statement(last: Option<&(Token, Span)>, rest: &[char]) -> bool {
    let complete = match last {
        Some((Token::Symbol(symbol), _)) => [")", "]", "}", "|"].contains(symbol),
        other => other.is_some(),
    };
    let next = || rest.iter().find(|c| !c.is_whitespace());
    complete && !matches!(next(), Some('+' | '*' | '/' | '^'))
}

/// How many characters come next and what they mean, or how many are at fault and why.
fn next(rest: &[char]) -> Result<(usize, Vec<Token>), (usize, String)> {
    let run = |test: &dyn Fn(char) -> bool| rest.iter().take_while(|&&c| test(c)).count();
    let begins = |text: &str| {
        text.chars()
            .eq(rest.iter().copied().take(text.chars().count()))
    };
    let text = |length: usize| rest[..length].iter().collect::<String>();
    let name = |name: &str| vec![Token::Name(name.into())];
    if let Some(prefix) = PREFIXES.iter().find(|prefix| begins(prefix)) {
        return Ok((prefix.len(), vec![]));
    }
    Ok(match rest {
        [c, ..] if c.is_whitespace() => (1, vec![]),
        ['#', ..] => (run(&|c| c != '\n' && c != '\r'), vec![]),
        ['π', ..] => (1, name("pi")),
        ['∑' | 'Σ', '(', ..] => (1, name("sum")),
        ['∏' | 'Π', '(', ..] => (1, name("prod")),
        ['0'..='9', ..] | ['.', '0'..='9', ..] => {
            let length = number_length(rest);
            let value = text(length).parse().ok().filter(|v: &f64| v.is_finite());
            let refusal = || (length, "this number is too large".into());
            (length, vec![Token::Number(value.ok_or_else(refusal)?)])
        }
        [c, ..] if RAISED.contains(*c) => {
            let length = run(&|c| RAISED.contains(c));
            let lowered = |c: &char| {
                let mut pairs = RAISED.chars().zip("0123456789-".chars());
                pairs.find(|pair| pair.0 == *c).map(|pair| pair.1)
            };
            let digits: String = rest[..length].iter().filter_map(lowered).collect();
            let refusal = |_| (length, "write this power with ^".into());
            let power = Token::Number(digits.parse::<i32>().map_err(refusal)?.into());
            (length, vec![Token::Symbol("^"), power])
        }
        [c, ..] if is_name_start(*c) => {
            let length = run(&is_name_part);
            let word = text(length);
            match ["and", "or", "not", "for"].into_iter().find(|w| *w == word) {
                Some(word) => (length, vec![Token::Symbol(word)]),
                None => (length, name(&word)),
            }
        }
        _ => match SYMBOLS.iter().find(|(spelling, _)| begins(spelling)) {
            Some((spelling, symbol)) => (spelling.chars().count(), vec![Token::Symbol(symbol)]),
            None => {
                let advice = match rest[0] {
                    '%' => ": for a remainder write mod(a, b)",
                    '\\' => ": write it plainly, not as LaTeX",
                    _ => "",
                };
                let found = excerpt(&text(1));
                return Err((1, format!("\"{found}\" has no meaning here{advice}")));
            }
        },
    })
}

fn number_length(rest: &[char]) -> usize {
    let digits = |from: usize| {
        from + rest[from..]
            .iter()
            .take_while(|c| c.is_ascii_digit())
            .count()
    };
    let mut end = digits(0);
    if matches!(rest[end..], ['.', ..]) && !matches!(rest[end..], ['.', '.', ..]) {
        end = digits(end + 1);
    }
    match rest[end..] {
        ['e' | 'E', '0'..='9', ..] => digits(end + 1),
        ['e' | 'E', '+' | '-', '0'..='9', ..] => digits(end + 2),
        _ => end,
    }
}
