//! What the search of one formula found, in the user's terms.

use super::Model;
use super::feature::Feature;
use super::residuals::Residuals;
use crate::error::excerpt;
use crate::statement::Checked;
use crate::text::{all_of, number};

pub fn range_in_words([low, high]: [f64; 2]) -> String {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => message!(
            "from {low} to {high}",
            low = number(low),
            high = number(high)
        ),
        (true, false) => message!("from {low} up", low = number(low)),
        (false, true) => message!("up to {high}", high = number(high)),
        (false, false) => message!("over all values"),
    }
}

/// The values and their sum of squares, with those that only rounding keeps off a bound put on it.
fn snap(residuals: &mut Residuals, values: &[f64]) -> (Vec<f64>, f64) {
    let (mut values, mut rss) = (values.to_vec(), residuals.measure(values));
    for (j, &[low, high]) in residuals.model.limits.iter().enumerate() {
        for bound in [low, high] {
            if (values[j] - bound).abs() < 1e-8 * values[j].abs().max((high - low).min(1.0)) {
                let mut moved = values.clone();
                moved[j] = bound;
                let there = residuals.measure(&moved);
                if there < rss || residuals.ties(there, rss) {
                    (values, rss) = (moved, there);
                }
            }
        }
    }
    (values, rss)
}

impl Model {
    /// All the equation's parameters as it was written, and their sum of squares, from the values
    /// that a search has `found`. There are none if some row has no value.
    pub fn answer(&self, found: &[f64]) -> Checked<Option<(Vec<f64>, f64)>> {
        let mut residuals = Residuals::new(self, &self.data);
        let (values, rss) = snap(&mut residuals, found);
        if !rss.is_finite() {
            return Ok(None);
        }
        let values = self.as_written(&mut residuals, values, rss)?;
        let value = |&(range, input): &([f64; 2], Option<usize>)| {
            input.map_or(range[0], |j| values[j] + 0.0)
        };
        Ok(Some((self.parameters.iter().map(value).collect(), rss)))
    }

    /// Where one of the equation's parameters was looked for.
    pub fn searched_for(&self, parameter: usize) -> String {
        let ([low, high], input) = self.parameters[parameter];
        let range = range_in_words([low, high]);
        match input.map(|j| j.checked_sub(self.linear)) {
            None => message!("not searched"),
            Some(None) => message!("solved exactly, {range}", range),
            Some(Some(_)) if low.is_finite() && high.is_finite() => range,
            Some(Some(k)) => {
                let [from, to] = self.priors[k].extent();
                let shifts = self
                    .shifts()
                    .map_or(String::new(), |how| message!(", with {how}", how));
                message!(
                    "across magnitudes, from {from} to {to}{shifts}",
                    from = format_args!("{from:.0e}"),
                    to = format_args!("{to:.0e}"),
                    shifts
                )
            }
        }
    }

    /// The first row of the file that has no value for middling parameters.
    pub fn undefined_line(&self) -> Option<u32> {
        let mut values = vec![1.0; self.linear];
        values.extend(self.priors.iter().map(|prior| prior.value(0.3)));
        self.fitted(&values, &self.data)
            .iter()
            .position(|value| !value.is_finite())
            .map(|row| self.lines[row])
    }

    pub fn describe(&self, feature: &Feature) -> String {
        let name = |column: usize| excerpt(&self.equation.predictors[column].0);
        match feature {
            Feature::Tone(tone) => {
                let period = format!("{:.3e}", tone.frequency.recip());
                let period = period.parse().map_or(period, number);
                message!(
                    "a wave of period {period} in {names}",
                    period,
                    names = name(tone.column)
                )
            }
            Feature::Peak(peak) => {
                let place = |(k, column): (usize, &Vec<f64>)| {
                    let value = column[peak.row] + self.origins.values[k];
                    format!("{} = {}", name(k), number(value))
                };
                let places = self.data.predictors.iter().enumerate().map(place);
                let shape = if peak.is_dip {
                    translate!("dip")
                } else {
                    translate!("peak")
                };
                match self.data.predictors.len() {
                    0 => message!(
                        "a {shape} near row {row}",
                        shape,
                        row = self.lines[peak.row]
                    ),
                    _ => message!("a {shape} near {places}", shape, places = all_of(places)),
                }
            }
        }
    }
}
