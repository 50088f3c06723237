//! The report's words and numbers, as a journal sets them.

use crate::lab::export::latex::escape;
use crate::lab::table::significant;
use crate::math::distributions::LEAST_P;
use crate::suites::SUITES;

/// A number that is written like `2.5e-7`, for mathematical mode.
fn scientific(number: &str) -> String {
    match number.split_once('e') {
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((digits, exponent)) => format!("{digits}\\times10^{{{exponent}}}"),
        None => number.into(),
    }
}

/// "$p = 0.0123$"
pub fn p_value(p: f64) -> String {
    match p {
        ..LEAST_P => format!("$p < {}$", scientific(&format!("{LEAST_P:e}"))),
        _ => format!("$p = {}$", scientific(&significant(p, 3))),
    }
}

/// "CEC2014 F25" for `cec2014:25`. Any other name stays as it is.
pub fn function_name(name: &str) -> String {
    let numbered = name.split_once(':').and_then(|(suite, rest)| {
        let suite = SUITES.iter().find(|one| one.name == suite)?;
        let is_number = rest.starts_with(|c: char| c.is_ascii_digit());
        is_number.then(|| format!("{} F{}", suite.title, rest.replace(',', ", ")))
    });
    numbered.unwrap_or(name.into())
}

/// An algorithm's label within a sentence, where "DE, F=0.5" would read as two.
pub fn mention(label: &str) -> String {
    escape(&match label.split_once(", ") {
        Some((title, settings)) if settings.contains('=') => format!("{title} ({settings})"),
        _ => label.into(),
    })
}

/// Any text, escaped, with its powers of ten, its D and its numbered functions set properly.
pub fn prose(text: &str) -> String {
    let word = |whole: &str| {
        let (word, mark) = whole.split_at(whole.trim_end_matches([',', '.', ';']).len());
        let is_number =
            word.starts_with(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok();
        let set = match word {
            "D" => "$D$".into(),
            _ if is_number && word.contains('e') => format!("${}$", scientific(word)),
            _ if is_number && word.len() > 4 && word.ends_with("000") && !word.contains('.') => {
                let groups = word
                    .as_bytes()
                    .rchunks(3)
                    .rev()
                    .map(String::from_utf8_lossy);
                Vec::from_iter(groups).join("\\,")
            }
            _ => escape(&function_name(word)),
        };
        set + mark
    };
    let words = Vec::from_iter(text.split(' ').map(word));
    words.join(" ").replace("$D$ = ", "$D={}$")
}

/// A command or a formula, character for character. It may break after a space or a comma.
pub fn verbatim(text: &str) -> String {
    let character = |(place, c): (usize, char)| match c {
        // Their places in the typewriter font, which has no ligature to break but these.
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        '<' | '>' | '|' | '-' | '!' | '?' => format!("{c}{{}}"),
        // The usual upright quotes come as bitmaps, which publishers refuse.
        '\'' => "{\\usefont{OT1}{cmtt}{m}{n}\\char13}".into(),
        '`' => "{\\usefont{OT1}{cmtt}{m}{n}\\char18}".into(),
        ',' | '+' | '*' | '/' | ')' => format!("{c}\\penalty500{{}}"),
        _ if place % 40 == 39 => escape(&c.to_string()) + "\\penalty9000{}",
        _ => escape(&c.to_string()),
    };
    let word = |word: &str| word.chars().enumerate().map(character).collect::<String>();
    format!(
        "\\texttt{{{}}}",
        Vec::from_iter(text.split(' ').map(word)).join(" ")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_set_and_all_else_is_text() {
        assert_eq!(
            prose("On cec2014:25 at D = 30, 30000 of \\x{%} reach 1e-8."),
            "On CEC2014 F25 at $D={}$30, 30\\,000 of \\textbackslash{}x\\{\\%\\} reach $10^{-8}$."
        );
        assert_eq!(prose("Δ12 ΑΩ"), "$\\Delta$12 A$\\Omega$");
        assert_eq!(p_value(2.5e-7), "$p = 2.50\\times10^{-7}$");
    }
}
