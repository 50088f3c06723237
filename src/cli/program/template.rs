//! A command with `{name}` where a variable's value goes. It is split into words before any value
//! is put in, so no value can become two words, or anything else that a shell would make of it.

use crate::error::{Error, Result, excerpt};
use crate::journal::Objective;

pub fn words_of(command: &str) -> Result<Vec<String>> {
    let words = shell_words::split(command)
        .ok()
        .filter(|words| !words.is_empty());
    let allowed = "a program and its arguments, with every quote closed";
    words.ok_or_else(|| Error::invalid("--command", command, allowed))
}

/// The words of the call at these `values`. Braces around anything but a variable's name stay.
pub fn filled(objective: &Objective, values: &[f64]) -> Vec<String> {
    let named = objective.named(values).0;
    let fill = |word: &String| {
        let mut parts = word.split('{');
        let mut filled = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (name, rest) = part.split_once('}').unwrap_or_default();
            filled += &match named.iter().find(|pair| pair.0 == name) {
                Some((_, value)) => format!("{value}{rest}"),
                None => format!("{{{part}"),
            };
        }
        filled
    };
    objective.command.iter().map(fill).collect()
}

/// Refuses braces that were surely meant for a variable. Others may be the program's own, as in awk.
pub fn check(objective: &Objective) -> Result<()> {
    let names = || objective.variables.iter().map(|one| one.name.as_str());
    let is_used = |name: &str| {
        let mut words = objective.command.iter();
        words.any(|word| word.contains(&format!("{{{name}}}")))
    };
    for word in &objective.command {
        let braced = word
            .split('{')
            .skip(1)
            .filter_map(|part| part.split_once('}'));
        for (given, _) in braced.filter(|&(given, _)| names().all(|name| name != given)) {
            let is_near = |name: &str| {
                let edits =
                    strsim::osa_distance(&given.trim().to_lowercase(), &name.to_lowercase());
                edits <= name.len() / 4 && !is_used(name)
            };
            let is_name = !given.is_empty() && given.chars().all(crate::formula::is_name_part);
            let is_whole_word = is_name && word.len() == given.len() + 2;
            if is_whole_word || names().any(is_near) {
                let known: Vec<_> = names().take(8).map(|name| format!("{{{name}}}")).collect();
                return Err(Error::refusal(format!(
                    "{{{}}} in --command is no variable: declare it, or use {}",
                    excerpt(given),
                    crate::text::one_of(known)
                )));
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Variable;
    use crate::journal::JournalVariable;

    fn objective(command: &str) -> Objective {
        let named = |name: &str, variable| JournalVariable {
            name: name.into(),
            ..JournalVariable::from(&variable)
        };
        let options = vec!["oak".into(), "a b; $(c) {width}".into()];
        Objective {
            command: words_of(command).unwrap(),
            variables: vec![
                named("width", Variable::real(-1.0, 1.0)),
                named("n", Variable::integer(0, 9_000_000_000_000_000)),
                JournalVariable::choice("wood".into(), options),
            ],
            ..Objective::default()
        }
    }

    #[test]
    fn a_value_stays_within_its_word_and_is_not_read_again() {
        let objective = objective("sim --w={width} 'n is {n}' {wood} '{print $1}' {{n}}");
        check(&objective).unwrap();
        let expected = [
            "sim",
            "--w=-1e-7",
            "n is 3000000000000000",
            "a b; $(c) {width}",
            "{print $1}",
            "{3000000000000000}",
        ];
        assert_eq!(filled(&objective, &[-1e-7, 3e15, 1.0]), expected);
    }

    #[test]
    fn a_misspelt_variable_is_refused() {
        for command in [
            "sim --w={widht}",
            "sim -n{N}",
            "sim {height}",
            "sim '{ width }'",
        ] {
            let message = check(&objective(command)).unwrap_err().to_string();
            assert!(message.contains("is no variable"), "{message}");
        }
        assert!(words_of("sim 'open").is_err() && words_of(" ").is_err());
    }
}
