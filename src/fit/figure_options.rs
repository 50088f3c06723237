//! How a fit's figure is drawn. None of it changes the fit.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::text::one_of;

/// By their keys in a link, which are also flags. What is left out is chosen to suit the data.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FigureOptions(
    #[cfg_attr(test, ts(type = "Record<string, string>"))] BTreeMap<String, String>,
);

impl FigureOptions {
    /// Each key with its values, or with none if it takes any text, and what it does.
    pub const ALL: [(&str, &[&str], &str); 8] = [
        ("x-scale", &["linear", "log"], "The figure's axis across"),
        ("y-scale", &["linear", "log"], "Its axis up"),
        ("x-title", &[], "In place of the column's heading and unit"),
        ("y-title", &[], "In place of the column's heading and unit"),
        (
            "points",
            &["all", "sd", "sem"],
            "Every point, or replicates as their mean with error bars",
        ),
        (
            "bands",
            &["none", "confidence", "prediction", "both"],
            "The 95% bands around each curve",
        ),
        (
            "residuals",
            &["x", "fitted", "none"],
            "What the residuals are drawn against",
        ),
        (
            "panels",
            &["one", "each"],
            "All groups in one panel, or each in its own",
        ),
    ];

    pub fn has_key(key: &str) -> bool {
        Self::ALL.iter().any(|option| option.0 == key)
    }

    pub fn set(&mut self, key: &str, value: String) -> Result<(), Error> {
        let option = Self::ALL.iter().find(|option| option.0 == key);
        let allowed = option.map_or(&[][..], |option| option.1);
        if !allowed.is_empty() && !allowed.contains(&value.as_str()) {
            return Err(Error::unknown(key, &value, one_of(allowed)));
        }
        self.0.insert(key.into(), value);
        Ok(())
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let value = self.0.get(key).map(|value| value.trim());
        value.filter(|value| !value.is_empty())
    }

    /// Those that are set.
    pub fn pairs(&self) -> impl Iterator<Item = (&'static str, String)> {
        let keys = Self::ALL.into_iter().map(|option| option.0);
        keys.filter_map(|key| Some((key, self.get(key)?.into())))
    }
}
