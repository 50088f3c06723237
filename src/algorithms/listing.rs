//! What `list` and the page's controls are told about an algorithm.

use serde::Serialize;

use super::parameter::{Choice, Domain, Parameter, Value};
use super::{Algorithm, AlgorithmSpec, Group};

#[derive(Debug, Serialize)]
pub struct AlgorithmListing {
    pub name: &'static str,
    pub title: &'static str,
    pub group: Group,
    pub idea: &'static str,
    pub citation: &'static str,
    pub notes: &'static [&'static str],
    pub parameters: Vec<ParameterListing>,
}

/// A parameter as it stands under the other settings.
#[derive(Debug, Serialize)]
pub struct ParameterListing {
    pub name: &'static str,
    pub symbol: &'static str,
    pub help: &'static str,
    pub value: Value,
    pub default: Value,
    /// Completes "it must be …".
    pub allowed: String,
    /// "linear", "logarithmic", "whole" or "choice".
    pub scale: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub options: Option<&'static [Choice]>,
}

impl Algorithm {
    /// Its listing with every parameter at its default for `dim` coordinates.
    pub fn listing(&self, dim: usize) -> AlgorithmListing {
        let spec = AlgorithmSpec::read(self.name, dim).expect("it is in the catalogue");
        spec.kept.listing()
    }
}

impl AlgorithmSpec {
    pub fn listing(&self) -> AlgorithmListing {
        let algorithm = self.algorithm;
        let parameters = algorithm.parameters.iter();
        AlgorithmListing {
            name: algorithm.name,
            title: algorithm.title,
            group: algorithm.group,
            idea: algorithm.idea,
            citation: algorithm.citation,
            notes: algorithm.notes,
            parameters: parameters
                .map(|parameter| self.describe(parameter))
                .collect(),
        }
    }

    /// As a legend prints it: "DE, F=0.7".
    pub fn label(&self) -> String {
        let settings = self
            .given()
            .map(|(name, value)| format!(", {name}={value}"));
        self.algorithm.title.to_owned() + &settings.collect::<String>()
    }

    fn describe(&self, parameter: &Parameter) -> ParameterListing {
        let (scale, range, options) = match parameter.domain {
            Domain::Real {
                most, logarithmic, ..
            } => {
                let scale = if logarithmic { "logarithmic" } else { "linear" };
                (scale, Some([0.0, most]), None)
            }
            Domain::Whole { range, .. } => {
                let (least, most) = range(&self.settings);
                ("whole", Some([least as f64, most as f64]), None)
            }
            Domain::Choice { options, .. } => ("choice", None, Some(options)),
        };
        ParameterListing {
            name: parameter.name,
            symbol: parameter.symbol,
            help: parameter.help,
            value: self.settings.get(parameter.name),
            default: parameter.default(&self.settings),
            allowed: parameter.allowed(&self.settings),
            scale,
            range,
            options,
        }
    }
}
