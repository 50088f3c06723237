//! A fit's curves and bands as numbers, at places that were asked for.

use serde::Serialize;

use super::design::Design;
use super::inference::Fitted;
use super::series::Series;
use crate::error::excerpt;
use crate::formula::{constant, split_at_commas};
use crate::statement::{Checked, Field};

/// A stretch such as `0..10` has this many steps.
const STEPS: u32 = 100;
const MAX_PREDICTIONS: usize = 100_000;

/// A curve at one place, with its 95% bands.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Prediction {
    /// The group or column that the curve belongs to. Empty if there is only one.
    pub series: String,
    /// The predictor.
    pub x: f64,
    /// The curve's height.
    pub value: f64,
    /// `None`, as the bands are, if the data do not determine it.
    pub stderr: Option<f64>,
    /// Where the true curve lies.
    pub confidence: Option<[f64; 2]>,
    /// Where a new observation would lie.
    pub prediction: Option<[f64; 2]>,
}

/// Reads `1, 2.5, 10..20`.
pub fn read_places(text: &str, design: &Design) -> Checked<Vec<f64>> {
    let mut places = Vec::new();
    if text.trim().is_empty() {
        return Ok(places);
    }
    let series = design.series();
    if series.iter().any(|series| series.across.is_none()) {
        return Err(Field::At.say(translate!(
            "bands need a curve along one predictor, and this model has none"
        )));
    }
    let read = |text: &str| {
        let refusal = || {
            Field::At.say(message!(
                "\"{text}\" is not a number",
                text = excerpt(text.trim())
            ))
        };
        constant(text)
            .ok()
            .filter(|value| value.is_finite())
            .ok_or_else(refusal)
    };
    for part in split_at_commas(text) {
        match part.split_once("..") {
            Some((from, to)) => {
                let (from, to) = (read(from)?, read(to)?);
                places.extend(
                    (0..STEPS).map(|k| from + (to - from) * f64::from(k) / f64::from(STEPS)),
                );
                places.push(to);
            }
            None => places.push(read(part)?),
        }
        if places.len() * series.len() > MAX_PREDICTIONS {
            let message = message!(
                "bands can be given at {limit} places at most, over all the curves",
                limit = MAX_PREDICTIONS
            );
            return Err(Field::At.say(message));
        }
    }
    Ok(places)
}

impl Fitted {
    pub fn predictions(&self, all: &[Series], places: &[f64]) -> Vec<Prediction> {
        let mut predictions = Vec::new();
        for series in all
            .iter()
            .filter(|series| !series.rows.is_empty() && !places.is_empty())
        {
            for (&x, band) in places.iter().zip(self.band(series, places)) {
                let about = |width: f64| [band.value - width, band.value + width];
                predictions.push(Prediction {
                    series: series.name.clone(),
                    x,
                    value: band.value,
                    stderr: band.stderr,
                    confidence: band.confidence.map(about),
                    prediction: band.prediction.map(about),
                });
            }
        }
        predictions
    }
}
