//! What to draw of a fit: the points, the curves with their bands, and the residuals.

use serde::{Deserialize, Serialize};

use super::Fitter;
use super::data::{Data, extent, pick};
use super::design::Design;
use super::inference::{Band, Fitted};
use super::joint::Passes;
use super::observations::Observations;
use super::residuals::weighted_residuals;
use super::sample::{SHORT, cells, spatial_order};
use super::series::Series;
use super::system::Response;
use crate::formula::Form;
use crate::math::scalar::pow;

/// Of all the series together, though each may have a few.
const MOST_POINTS: usize = 2000;
const CURVE_POINTS: usize = 800;

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Plot {
    /// The predictor's column. If there is no one curve, the fitted values run across.
    pub across: Option<usize>,
    /// The observed column, if there is just one and no formula of it.
    pub up: Option<usize>,
    /// The file's headings, with their units. The first is empty if no column has its axis to itself.
    pub x_title: String,
    pub y_title: String,
    /// Whether most rows would crowd at one end of an even axis.
    pub logarithmic: bool,
    pub rows: usize,
    /// The rows that were left out for a bad cell.
    #[serde(default)]
    pub skipped: Vec<u32>,
    pub series: Vec<PlotSeries>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlotSeries {
    /// Empty if it is the only one.
    pub name: String,
    /// What is observed, with its unit.
    pub title: String,
    /// Which equation it belongs to.
    pub output: usize,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// Empty if there are none.
    pub sigmas: Vec<f64>,
    /// Each is divided by its uncertainty. They and the curve are empty before a fit.
    pub residuals: Vec<f64>,
    /// Each point's row in the file, and the entry that excludes it.
    pub lines: Vec<u32>,
    pub keys: Vec<String>,
    pub excluded: Vec<bool>,
    pub curve: Vec<[f64; 2]>,
    /// The half-widths of 95% bands along the curve. They are empty unless all are known.
    pub confidence: Vec<f64>,
    pub prediction: Vec<f64>,
}

impl Fitter {
    pub fn plot(&self) -> Plot {
        let fitted = self.fitted().ok();
        self.search.design.plot(fitted.as_deref())
    }

    /// The same for each model that this one is compared with, once the work has ended.
    pub fn rival_plots(&self) -> Vec<Plot> {
        let analysis = self.analysis();
        let rivals = analysis.iter().flat_map(|analysis| &analysis.rivals);
        rivals
            .map(|(rival, _)| rival.design.plot(Some(rival)))
            .collect()
    }
}

/// About `most` rows spread through the data, and more where they change quickly.
fn drawn_rows(data: &Data, most: usize) -> Vec<usize> {
    let mut rows = data.sample_rows(most);
    if rows.len() < data.rows() {
        let order = spatial_order(data);
        let cells = cells(data, &order, most, most / 10);
        let longest = cells.iter().map(ExactSizeIterator::len).max();
        let split = cells.iter().filter(|cell| Some(cell.len()) < longest);
        rows.extend(split.map(|cell| order[cell.start] as usize));
        rows.sort_unstable();
        rows.dedup();
    }
    rows
}

/// Where the curve is lowest and highest in each stretch of rows. Even steps alone would pass over a
/// narrow peak, and draw a quick wave as a slow one.
fn extremes(x: &[f64], fitted: &[f64], stretches: usize) -> Vec<f64> {
    let mut order = Vec::from_iter(0..x.len());
    order.sort_unstable_by(|&a, &b| x[a].total_cmp(&x[b]));
    let by_height = |a: &&usize, b: &&usize| fitted[**a].total_cmp(&fitted[**b]);
    let stretches = order.chunks(x.len().div_ceil(stretches));
    let ends =
        stretches.flat_map(|rows| [rows.iter().min_by(by_height), rows.iter().max_by(by_height)]);
    ends.flatten().map(|&row| x[row]).collect()
}

fn least_positive(x: &[f64], high: f64) -> f64 {
    x.iter().copied().filter(|&x| x > 0.0).fold(high, f64::min)
}

/// Places from the least `x` to the greatest, which are close on an even axis and on a logarithmic one.
fn places(x: &[f64], count: usize) -> Vec<f64> {
    let ([low, high], shares) = (extent(x), (0..count).map(|k| k as f64 / (count - 1) as f64));
    let least = least_positive(x, high);
    let mut places = Vec::from_iter(shares.clone().map(|share| low + (high - low) * share));
    if low >= 0.0 && high > 10.0 * least {
        places.extend(shares.map(|share| (least * pow(high / least, share)).min(high)));
    }
    places.retain(|place| place.is_finite());
    places
}

impl Design {
    pub fn plot(&self, fitted: Option<&Fitted>) -> Plot {
        let all = self.series();
        let column = |series: &Series| series.across.map(|k| self.system.predictors[k].1);
        let across = all.first().and_then(column);
        let up = match &self.system.responses[..] {
            [only] if matches!(only.left.form, Form::Name(_)) => Some(only.columns[0].1),
            _ => None,
        };
        let title =
            |column: Option<usize>| column.map_or(String::new(), |k| self.titles[k][1].clone());
        let series = Vec::from_iter(
            all.iter()
                .map(|series| self.draw(series, all.len(), fitted)),
        );
        let x = Vec::from_iter(series.iter().flat_map(|series| &series.x).copied());
        let [low, high] = extent(&x);
        // A dose of 0 has a place of its own on a logarithmic axis.
        let least = least_positive(&x, high);
        let crowded = x.iter().filter(|&&x| x < high / 20.0).count();
        Plot {
            across,
            up,
            x_title: title(across.filter(|_| all.iter().all(|series| column(series) == across))),
            y_title: self.title_of(|_| true),
            logarithmic: low >= 0.0 && high >= 500.0 * least && 2 * crowded > x.len(),
            rows: self.rows(),
            skipped: self.grouped.skipped.clone(),
            series,
        }
    }

    /// The title of an axis for some of the responses: their headings if those are few, and any unit
    /// that they share.
    fn title_of(&self, is_shown: impl Fn(&&Response) -> bool) -> String {
        let title = |response: &Response| match response.left.form {
            Form::Name(_) => self.titles[response.columns[0].1][1].clone(),
            _ => response.left.span.text(&self.formula),
        };
        let titles = Vec::from_iter(self.system.responses.iter().filter(is_shown).map(title));
        let unit = titles[0].rfind(" (").map(|place| &titles[0][place..]);
        let unit = unit.filter(|unit| titles.iter().all(|title| title.ends_with(unit)));
        let unit = unit.unwrap_or_default();
        let words = titles
            .iter()
            .map(|title| &title[..title.len() - unit.len()]);
        match titles.len() {
            ..=4 => Vec::from_iter(words).join(", ") + unit,
            _ => translate!("observed").to_owned() + unit,
        }
    }

    /// One of `count` series.
    fn draw(&self, series: &Series, count: usize, fitted: Option<&Fitted>) -> PlotSeries {
        let group = &self.grouped.groups[series.group];
        let used = group.used.pick(&series.rows);
        let drawn = used.pick(&drawn_rows(&used.data, (MOST_POINTS / count).max(100)));
        let points =
            Observations::pooled([&drawn, &group.excluded.pick(&series.excluded)].into_iter());
        let heights = |points: &Observations| {
            fitted.map_or(Vec::new(), |fitted| {
                let parameters = self.layout.of_group(series.group, &fitted.values);
                Passes::new(self, fitted.loss()).fitted(&parameters, points)
            })
        };
        let (at_points, steps) = (heights(&points), (CURVE_POINTS / count).max(100));
        let x = series
            .across
            .map_or(at_points.clone(), |k| points.data.predictors[k].clone());
        let mut along = places(&x, steps);
        if let Some(k) = series
            .across
            .filter(|_| fitted.is_some() && used.len() > SHORT)
        {
            along.extend(extremes(&used.data.predictors[k], &heights(&used), steps));
        }
        along.sort_by(f64::total_cmp);
        along.dedup();
        let bands = fitted.filter(|_| series.across.is_some() && used.len() > 0);
        let bands = bands.map_or(Vec::new(), |fitted| fitted.band(series, &along));
        let widths = |of: fn(&Band) -> Option<f64>| {
            bands
                .iter()
                .map(of)
                .collect::<Option<_>>()
                .unwrap_or_default()
        };
        let key = |row: usize| match &self.system.responses[..] {
            [_] => points.lines[row].to_string(),
            all => format!(
                "{}:{}",
                points.lines[row], all[points.responses[row]].columns[0].0
            ),
        };
        let weights = points.data.weights.iter().filter(|_| self.is_weighted);
        PlotSeries {
            name: series.name.clone(),
            title: self.title_of(|response| response.output == series.output),
            output: series.output,
            sigmas: weights.map(|weight| weight.recip()).collect(),
            residuals: weighted_residuals(&points.data, at_points),
            lines: pick(&points.lines, &Vec::from_iter(0..x.len())),
            keys: (0..x.len()).map(key).collect(),
            excluded: (0..x.len()).map(|row| row >= drawn.len()).collect(),
            curve: match series.across {
                Some(_) => along
                    .iter()
                    .zip(&bands)
                    .map(|(&x, band)| [x, band.value])
                    .collect(),
                None => along.iter().map(|&x| [x, x]).collect(),
            },
            confidence: widths(|band| band.confidence),
            prediction: widths(|band| band.prediction),
            y: points.data.observed,
            x,
        }
    }
}
