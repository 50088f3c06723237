//! A problem or a fit as a shell command.

use std::mem;

use super::shell::{flags, word};
use super::solve::{self, SolveRequest};

/// The file that the code of a fit reads, unless the link names one.
const TABLE: &str = "data.csv";

/// The command, and the file that it reads. The request is left without its table.
pub fn fit_command(given: &mut SolveRequest) -> (String, String) {
    let file = Some(mem::take(&mut given.file)).filter(|name| is_portable(name));
    let file = file.unwrap_or(TABLE.into());
    given.data.clear();
    let request = &given.request;
    let mut pairs = vec![("model", request.formula.clone())];
    pairs.extend(
        request
            .ranges
            .iter()
            .map(|range| ("param", range.to_string())),
    );
    pairs.push(("sigma", request.sigma.clone()));
    pairs.push(("loss", request.loss.clone()));
    pairs.push(("exclude", request.excluded.join(",")));
    pairs.extend(
        request
            .compare
            .iter()
            .map(|model| ("compare", model.clone())),
    );
    pairs.push(("at", request.at.clone()));
    pairs.extend(given.figure.pairs());
    let mut choices = given.choices.clone();
    pairs.extend(choices.by_key().map(|(key, text)| (key, text.clone())));
    let switches = [
        request.absolute_sigma.then_some(" --absolute-sigma"),
        request.skip_bad_rows.then_some(" --skip-bad-rows"),
    ];
    let switches: String = switches.into_iter().flatten().collect();
    let verb = format!("fit {}", word(&file));
    let command = format!("evoscope {verb}{}{switches}", flags(&pairs));
    (with_options(Some(command), &verb, given), file)
}

/// Whether a browser saves a file under this very name, and a command takes it for no flag or path.
fn is_portable(name: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || " ._-()".contains(c);
    name.starts_with(char::is_alphanumeric)
        && name.ends_with(char::is_alphanumeric)
        && name.contains('.')
        && name.chars().all(is_plain)
}

/// Completes a command with the request's options. Where flags will not do, or a terminal might obey
/// their text, `verb` is given the link instead.
pub fn with_options(command: Option<String>, verb: &str, given: &SolveRequest) -> String {
    let options = &given.options;
    let seed = if options.seed.is_empty() {
        "1"
    } else {
        &options.seed
    };
    let pairs = [
        ("algorithm", &*options.algorithm),
        ("evals", &options.evals),
        ("seed", seed),
    ];
    let command = command.map(|command| command + &flags(&pairs));
    let command =
        command.filter(|command| !command.contains(|c: char| c.is_control() && c != '\n'));
    command.unwrap_or_else(|| {
        format!(
            "evoscope {verb}{}",
            flags(&[("link", &*solve::write(given)), ("seed", seed)])
        )
    })
}
