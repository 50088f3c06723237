//! The points, curves and bands within one pair of axes.

use serde::Serialize;

use super::axis::Axis;
use super::pen::{Pen, Style};
use crate::charts::{Ink, PlotArea, Point};
use crate::fit::FigureOptions;
use crate::fit::data::extent;
use crate::fit::plot::PlotSeries;

/// A point of the table as it is drawn, for the page to pick.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DrawnPoint {
    pub at: Point,
    /// Its series in the plot, and its place in that.
    pub of: (usize, usize),
}

/// A point, or the mean of some replicates.
pub struct Mean {
    pub x: f64,
    pub y: f64,
    /// Half the length of its error bar, or 0.
    pub error: f64,
    /// Their places in the series.
    pub members: Vec<usize>,
}

/// A series, with what the options make of it.
pub struct Shown<'a> {
    pub series: &'a PlotSeries,
    pub place: usize,
    pub style: Style,
    pub means: Vec<Mean>,
    /// Half their widths along the curve. Empty if they are not drawn.
    pub confidence: &'a [f64],
    pub prediction: &'a [f64],
}

impl<'a> Shown<'a> {
    pub fn new(series: &'a PlotSeries, place: usize, options: &FigureOptions) -> Self {
        let (x, points) = (&series.x, options.get("points").unwrap_or("all"));
        let mut used: Vec<usize> = (0..x.len()).filter(|&k| !series.excluded[k]).collect();
        used.sort_by(|&a, &b| x[a].total_cmp(&x[b]));
        let mean = |members: &[usize]| {
            let (n, values) = (members.len() as f64, members.iter().map(|&k| series.y[k]));
            let y = values.clone().sum::<f64>() / n;
            let variance = values.map(|value| (value - y) * (value - y)).sum::<f64>() / (n - 1.0);
            let error = match points {
                "all" => series.sigmas.get(members[0]).copied().unwrap_or(0.0),
                _ if members.len() == 1 => 0.0,
                "sd" => variance.sqrt(),
                _ => (variance / n).sqrt(),
            };
            let (x, members) = (x[members[0]], members.into());
            Mean {
                x,
                y,
                error,
                members,
            }
        };
        let replicates = used.chunk_by(|&a, &b| points != "all" && x[a] == x[b]);
        let bands = options.get("bands").unwrap_or("confidence");
        let band = |name, widths: &'a [f64]| match [name, "both"].contains(&bands) {
            true => widths,
            false => &[],
        };
        Self {
            series,
            place,
            style: Style(0),
            means: replicates.map(mean).collect(),
            confidence: band("confidence", &series.confidence),
            prediction: band("prediction", &series.prediction),
        }
    }

    pub fn excluded(&self) -> impl Iterator<Item = usize> {
        (0..self.series.x.len()).filter(|&k| self.series.excluded[k])
    }

    /// What the axis up must reach: every point and error bar, and the curve and its bands unless
    /// they stray far from those.
    pub fn heights(&self, is_log: bool) -> Vec<f64> {
        let bars = self.means.iter().flat_map(|mean| {
            let foot = Some(mean.y - mean.error).filter(|&foot| !is_log || foot > mean.y / 10.0);
            foot.into_iter().chain([mean.y, mean.y + mean.error])
        });
        let mut heights: Vec<f64> = bars
            .chain(self.excluded().map(|k| self.series.y[k]))
            .collect();
        let [low, high] = extent(&heights);
        let near = match is_log {
            true => low.max(0.0) / 1.5..=high * 1.5,
            false => low - 0.15 * (high - low)..=high + 0.15 * (high - low),
        };
        let mut around = Vec::new();
        for (k, &[_, y]) in self.series.curve.iter().enumerate() {
            let half = self
                .prediction
                .get(k)
                .or(self.confidence.get(k))
                .unwrap_or(&0.0);
            around.extend(
                [y - half, y, y + half]
                    .into_iter()
                    .filter(|y| near.contains(y)),
            );
        }
        if !is_log || low > 0.0 {
            heights.extend(around);
        }
        heights
    }
}

pub struct Panel {
    pub area: PlotArea,
    pub across: Axis,
    pub up: Axis,
}

impl Panel {
    fn place(&self, x: f64, y: f64) -> Point {
        (
            self.area.x(self.across.share(x)),
            self.area.y(self.up.share(y)),
        )
    }

    /// What goes below a logarithmic axis ends at its foot.
    fn place_edge(&self, x: f64, y: f64) -> Point {
        self.place(
            x,
            if self.up.is_log && y <= 0.0 {
                f64::MIN_POSITIVE
            } else {
                y
            },
        )
    }

    fn radius(&self, count: usize) -> f64 {
        let room = (self.area.right - self.area.left) * (self.area.bottom - self.area.top);
        match room / count.max(1) as f64 {
            ..150.0 => 1.2,
            ..600.0 => 1.9,
            _ if room < 40_000.0 => 2.3,
            _ => 3.1,
        }
    }

    /// Bands lie under all the curves, and curves under all the points.
    pub fn draw(&self, pen: &mut Pen, all: &[&Shown], drawn: &mut Vec<DrawnPoint>) {
        pen.within(&self.area, |pen| {
            all.iter().for_each(|shown| self.draw_bands(pen, shown));
            for Shown { series, style, .. } in all {
                let curve = series
                    .curve
                    .iter()
                    .filter(|at| self.across.is_continuous_at(at[0]));
                let curve = curve.map(|&[x, y]| self.place(x, y));
                pen.dashed(curve, style.ink(), (1.4, style.dashes()));
            }
            all.iter().for_each(|shown| self.draw_bars(pen, shown));
        });
        let count = all.iter().map(|shown| shown.means.len()).sum();
        for shown in all {
            let means = shown.means.iter();
            let means = means.map(|mean| (self.place(mean.x, mean.y), &mean.members[..]));
            let at = |k: usize| self.place(shown.series.x[k], shown.series.y[k]);
            self.draw_points(pen, shown, (means, at), count, drawn);
        }
    }

    /// A symbol that stands for several rows cannot be picked.
    fn draw_points<'a>(
        &self,
        pen: &mut Pen,
        shown: &Shown,
        (used, at): (
            impl Iterator<Item = (Point, &'a [usize])>,
            impl Fn(usize) -> Point,
        ),
        count: usize,
        drawn: &mut Vec<DrawnPoint>,
    ) {
        let is_inside =
            |(x, y): Point| x.is_finite() && (self.area.top..=self.area.bottom).contains(&y);
        let mut note = |at, k| {
            drawn.push(DrawnPoint {
                at,
                of: (shown.place, k),
            })
        };
        let (mut symbols, mut crosses) = (Vec::new(), Vec::new());
        for (at, members) in used.filter(|used| is_inside(used.0)) {
            symbols.push(at);
            if let [k] = members {
                note(at, *k);
            }
        }
        for k in shown.excluded().filter(|&k| is_inside(at(k))) {
            crosses.push(at(k));
            note(at(k), k);
        }
        pen.symbols(&symbols, shown.style, self.radius(count));
        pen.crosses(&crosses, shown.style.ink());
    }

    fn draw_bands(&self, pen: &mut Pen, shown: &Shown) {
        let (curve, ink) = (&shown.series.curve, shown.style.ink());
        let edge = |widths: &[f64], sign: f64| -> Vec<Point> {
            let places = curve.iter().zip(widths);
            let places = places.filter(|(at, _)| self.across.is_continuous_at(at[0]));
            places
                .map(|(&[x, y], half)| self.place_edge(x, y + sign * half))
                .collect()
        };
        let (low, high) = (edge(shown.confidence, -1.0), edge(shown.confidence, 1.0));
        let pairs: Vec<(Point, Point)> = low.into_iter().zip(high).collect();
        let stretches = pairs.split(|(low, high)| !(low.1 + high.1).is_finite());
        for stretch in stretches.filter(|stretch| stretch.len() > 1) {
            let back = stretch.iter().rev().map(|pair| pair.1);
            pen.area(stretch.iter().map(|pair| pair.0).chain(back), ink, 0.18);
        }
        for sign in [-1.0, 1.0]
            .into_iter()
            .filter(|_| !shown.prediction.is_empty())
        {
            pen.dashed(edge(shown.prediction, sign), ink, (0.7, "3 2.5"));
        }
    }

    fn draw_bars(&self, pen: &mut Pen, shown: &Shown) {
        let (mut strokes, has_caps) = (Vec::new(), shown.means.len() <= 100);
        for mean in shown.means.iter().filter(|mean| mean.error > 0.0) {
            let ends = [-mean.error, mean.error].map(|by| self.place_edge(mean.x, mean.y + by));
            strokes.push(ends);
            let caps = ends.map(|(x, y)| [(x - 2.5, y), (x + 2.5, y)]);
            strokes.extend(caps.into_iter().filter(|_| has_caps));
        }
        pen.strokes(
            &strokes,
            shown.style.ink(),
            if has_caps { 0.9 } else { 0.4 },
        );
    }

    /// `places` holds, for each series, where its points lie across.
    pub fn draw_residuals(
        &self,
        pen: &mut Pen,
        (all, places): (&[Shown], &[Vec<f64>]),
        drawn: &mut Vec<DrawnPoint>,
    ) {
        let y = self.area.y(self.up.share(0.0));
        let level = [(self.area.left, y), (self.area.right, y)];
        pen.dashed(level, Ink::Quiet, (0.7, "none"));
        let count = all.iter().map(|shown| shown.series.x.len()).sum();
        for (shown, x) in all.iter().zip(places) {
            let at = |k: usize| self.place(x[k], shown.series.residuals[k]);
            let used = shown.means.iter().flat_map(|mean| mean.members.chunks(1));
            let used = used.map(|one| (at(one[0]), one));
            self.draw_points(pen, shown, (used, at), count, drawn);
        }
    }
}
