//! Common models, written with a table's own column names.

use serde::Serialize;

use crate::formula::is_name_part;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Template {
    pub title: &'static str,
    pub formula: String,
}

/// `@` stands for the predictor, and `$` begins a parameter's name. One that names the response, as
/// `~`, has its own left side.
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
    (key!("Michaelis–Menten"), "$V*@/($K + @)"),
    (
        key!("Dose–response"),
        "$bottom + ($top - $bottom)/(1 + ($EC50/@)^$n)",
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
        for piece in model.split('$').enumerate() {
            let length = match piece {
                (0, _) => 0,
                (_, text) => text.find(|c: char| !is_name_part(c)).unwrap_or(text.len()),
            };
            let (name, rest) = piece.1.split_at(length);
            let clashes = columns
                .iter()
                .any(|column| column.eq_ignore_ascii_case(name));
            formula.extend([
                name,
                if clashes { "_fit" } else { "" },
                &rest.replace('@', predictor),
            ]);
        }
        Template {
            title: translate!(title),
            formula: formula.replace('~', response),
        }
    };
    MODELS.iter().map(template).collect()
}
