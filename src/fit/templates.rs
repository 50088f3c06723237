//! Common models, written with a table's own column names.

use serde::Serialize;

use crate::formula::is_name_part;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Template {
    pub title: &'static str,
    pub formula: String,
    /// The parameters that mean nothing below 0.
    pub positive: Vec<String>,
}

/// `@` stands for the predictor, and `$` begins a parameter's name, as `$+` does a positive one's. One
/// that names the response, as `~`, has its own left side.
const MODELS: [(&str, &str); 13] = [
    (key!("Line"), "$a + $b*@"),
    (key!("Quadratic"), "$a + $b*@ + $c*@^2"),
    (key!("Power"), "$a*@^$b"),
    (key!("Decay"), "$a*exp(-@/$tau) + $c"),
    (
        key!("Two decays"),
        "$a1*exp(-@/$tau1) + $a2*exp(-@/$tau2) + $c",
    ),
    (key!("Saturation"), "$a*(1 - exp(-$k*@))"),
    (key!("Michaelis–Menten"), "$Vmax*@/($+Km + @)"),
    (
        key!("Dose–response"),
        "$E0 + ($E_max - $E0)/(1 + ($+EC50/@)^$+n)",
    ),
    (key!("Logistic"), "$c + $a/(1 + exp(-$k*(@ - $m)))"),
    (
        key!("Gaussian peak"),
        "$a*exp(-(@ - $mu)^2/(2*$sigma^2)) + $c",
    ),
    (key!("Lorentzian peak"), "$a/(1 + ((@ - $m)/$w)^2) + $c"),
    (
        key!("Damped wave"),
        "exp(-@/$tau)*($a*cos($omega*@) + $b*sin($omega*@)) + $c",
    ),
    (key!("Rate equation"), "d~/d@ = -$k*~\n~(0) = $start"),
];

/// A parameter that would share its name with one of the `columns` gets a subscript.
pub fn templates(response: &str, predictor: &str, columns: &[&str]) -> Vec<Template> {
    let template = |&(title, model): &(&'static str, &str)| {
        let mut formula = String::from(if model.contains('~') { "" } else { "~ = " });
        let (mut pieces, mut positive) = (model.split('$'), Vec::new());
        formula.extend(pieces.next());
        for marked in pieces {
            let piece = marked.trim_start_matches('+');
            let (name, rest) =
                piece.split_at(piece.find(|c| !is_name_part(c)).unwrap_or(piece.len()));
            let clashes = columns
                .iter()
                .any(|column| column.eq_ignore_ascii_case(name));
            let name = name.to_owned() + if clashes { "_fit" } else { "" };
            formula.extend([&name, rest]);
            positive.extend((marked != piece).then_some(name));
        }
        Template {
            title: translate!(title),
            formula: formula.replace('@', predictor).replace('~', response),
            positive,
        }
    };
    // A rate equation has one column for its state.
    let suits = |model: &&(&str, &str)| !(model.1.contains('~') && response.contains(','));
    MODELS.iter().filter(suits).map(template).collect()
}
