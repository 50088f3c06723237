//! A fit's figure: all its groups, their curves and bands, and the residuals.

mod axis;
mod key;
mod panel;
mod pen;
#[cfg(all(test, feature = "tables"))]
mod tests;

use serde::Serialize;

use super::plot::{Plot, PlotSeries};
use super::{FigureOptions, FitRequest};
use crate::charts::{Anchor, PlotArea, truncate};
use axis::Axis;
pub use panel::DrawnPoint;
use panel::{Panel, Shown};
use pen::{Pen, Style};

/// More series than this get a panel each, unless the options say otherwise.
const MOST_TOGETHER: usize = 8;

/// The width of a file, and the height of its main panel. At a journal's full width of 170 mm,
/// the text has 9 points.
const FILE_SIZE: [f64; 2] = [600.0, 340.0];

/// What an upright title takes, and an axis's labels and title below it.
const TITLE: f64 = 22.0;
const BELOW: f64 = 46.0;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FitFigure {
    pub svg: String,
    pub points: Vec<DrawnPoint>,
    /// The value of each option with a choice, as it was drawn.
    pub options: FigureOptions,
}

/// What a figure is drawn from.
pub struct Subject<'a> {
    plot: &'a Plot,
    /// The models that were compared with it, each with its formula.
    rivals: Vec<(&'a String, &'a Plot)>,
    options: &'a FigureOptions,
}

struct Layout<'a> {
    subject: &'a Subject<'a>,
    all: Vec<Shown<'a>>,
    is_together: bool,
    /// For each series, the first whose axis up it shares.
    leaders: Vec<usize>,
    across: Axis,
    is_log_up: bool,
    width: f64,
    pen: Pen,
    points: Vec<DrawnPoint>,
}

impl<'a> Subject<'a> {
    /// `rivals` are the plots of the models that the request compares its own with, or none.
    pub fn new(
        plot: &'a Plot,
        (rivals, request): (&'a [Plot], &'a FitRequest),
        options: &'a FigureOptions,
    ) -> Self {
        let formulas = request
            .compare
            .iter()
            .filter(|formula| !formula.trim().is_empty());
        let rivals = formulas.zip(rivals).collect();
        Self {
            plot,
            rivals,
            options,
        }
    }

    /// For the page, in a `width` and with a main panel of about a `height`.
    #[cfg(any(test, feature = "web-full"))]
    pub fn draw(&self, size: [f64; 2]) -> FitFigure {
        self.lay_out(size, None)
    }

    /// A picture that stands alone, and carries the `command` that makes it.
    pub fn file(&self, command: &str) -> String {
        self.lay_out(FILE_SIZE, Some(command)).svg
    }

    fn is_against_fitted(&self) -> bool {
        self.options.get("residuals") == Some("fitted")
    }

    fn lay_out(&self, [width, height]: [f64; 2], command: Option<&str>) -> FitFigure {
        let mut layout = Layout::new(self, width);
        let (left, mut y) = layout.draw_panels(height);
        if layout.has_residuals() {
            y = layout.draw_residuals(left, y);
        }
        let is_unplaced =
            |x: f64, y: f64| layout.across.share(x).is_nan() || layout.is_log_up && y <= 0.0;
        let means = layout.all.iter().flat_map(|shown| &shown.means);
        let unplaced = means.filter(|mean| is_unplaced(mean.x, mean.y)).count();
        let caption = key::caption(self.plot, &layout.all, self.options, unplaced);
        let height = key::paragraph(&mut layout.pen, &caption, y + 4.0, width);
        let scale = |is_log| if is_log { "log" } else { "linear" };
        let mut options = self.options.clone();
        for (key, value) in [
            ("x-scale", scale(layout.across.is_log)),
            ("y-scale", scale(layout.is_log_up)),
            ("panels", if layout.is_together { "one" } else { "each" }),
        ] {
            options
                .set(key, value.into())
                .expect("these are its values");
        }
        let title = translate!("The data, the fitted curve and the residuals");
        FitFigure {
            svg: layout.pen.finish([width, height], title, command),
            points: layout.points,
            options,
        }
    }
}

/// For each series, the first that can share an axis with it. Groups of one quantity always can,
/// and other quantities if they have the same unit and about the same size.
fn leaders(all: &[PlotSeries]) -> Vec<usize> {
    let unit = |k: usize| all[k].title.rsplit_once(" (").map(|parts| parts.1);
    let mut sizes = vec![0.0_f64; all.iter().map(|one| one.output + 1).max().unwrap_or(0)];
    for series in all {
        let reach = series.y.iter().fold(0.0, |most: f64, y| most.max(y.abs()));
        sizes[series.output] = sizes[series.output].max(reach);
    }
    let mut leaders: Vec<usize> = Vec::new();
    for (k, series) in all.iter().enumerate() {
        let suits = |&&first: &&usize| {
            let ratio = sizes[series.output] / sizes[all[first].output];
            all[first].output == series.output
                || unit(first) == unit(k) && (0.05..20.0).contains(&ratio)
        };
        leaders.push(leaders.iter().find(suits).copied().unwrap_or(k));
    }
    leaders
}

impl<'a> Layout<'a> {
    fn new(subject: &'a Subject<'a>, width: f64) -> Self {
        let Subject { plot, options, .. } = subject;
        let mut leaders = leaders(&plot.series);
        let is_together = match options.get("panels") {
            Some(panels) => panels == "one" || leaders.len() == 1,
            None => leaders.len() <= MOST_TOGETHER && leaders.iter().all(|&first| first == 0),
        };
        let mut all = Vec::new();
        for (place, series) in plot.series.iter().enumerate() {
            all.push(Shown::new(series, place, options));
            if is_together {
                leaders[place] = 0;
            }
            // Where the residuals of few series meet, they must still be told apart.
            if is_together || leaders.len() <= MOST_TOGETHER {
                all[place].style = Style(place);
            }
        }
        let x: Vec<f64> = plot.series.iter().flat_map(|one| &one.x).copied().collect();
        let is_log = options
            .get("x-scale")
            .map_or(plot.logarithmic, |scale| scale == "log");
        Self {
            subject,
            all,
            is_together,
            leaders,
            across: Axis::spanning(&x, is_log, true),
            is_log_up: options.get("y-scale") == Some("log"),
            width,
            pen: Pen::default(),
            points: Vec::new(),
        }
    }

    fn has_residuals(&self) -> bool {
        let is_fitted = |shown: &Shown| shown.series.residuals.len() == shown.series.x.len();
        self.all.iter().all(is_fitted) && self.subject.options.get("residuals") != Some("none")
    }

    fn x_title(&self) -> String {
        let Subject { plot, options, .. } = self.subject;
        let own = if plot.across.is_some() {
            &plot.x_title
        } else {
            translate!("fitted")
        };
        self.across.titled(options.get("x-title").unwrap_or(own))
    }

    fn y_title(&self) -> &'a str {
        let Subject { plot, options, .. } = self.subject;
        let own = if plot.y_title.is_empty() {
            translate!("observed")
        } else {
            &plot.y_title
        };
        options.get("y-title").unwrap_or(own)
    }

    /// For each series that leads, its axis up.
    fn axes_up(&self) -> Vec<Axis> {
        let mut heights = vec![Vec::new(); self.all.len()];
        for (shown, &first) in self.all.iter().zip(&self.leaders) {
            heights[first].extend(shown.heights(self.is_log_up));
        }
        let axis = |heights: &Vec<f64>| Axis::spanning(heights, self.is_log_up, false);
        heights.iter().map(axis).collect()
    }

    /// It is the same for every model, so that they can be compared by eye.
    fn residual_axis(&self) -> Axis {
        let plots = self.subject.rivals.iter().map(|rival| rival.1);
        let series = plots
            .chain([self.subject.plot])
            .flat_map(|plot| &plot.series);
        let pairs = series.flat_map(|series| series.residuals.iter().zip(&series.excluded));
        let used: Vec<f64> = pairs.filter(|pair| !pair.1).map(|pair| *pair.0).collect();
        Axis::about_zero(&used)
    }

    /// Returns where the first panel begins across, and the y below the last.
    fn draw_panels(&mut self, height: f64) -> (f64, f64) {
        let (axes, is_shared) = (self.axes_up(), self.leaders.iter().all(|&first| first == 0));
        let count = if self.is_together { 1 } else { self.all.len() };
        let narrowest = match (is_shared, count) {
            (false, _) => 240.0,
            (_, ..=40) => 125.0,
            _ => 88.0,
        };
        let fitting = ((self.width - 50.0) / narrowest).max(1.0) as usize;
        let rows = count
            .div_ceil(fitting.min(if count == 4 { 2 } else { count }))
            .max(1);
        let columns = count.div_ceil(rows).max(1);
        let high = match count {
            1 => height,
            _ => (0.66 * self.width / columns as f64).min(0.7 * height),
        };
        let rooms = self
            .leaders
            .iter()
            .map(|&first| axes[first].label_room(high));
        let under = self
            .has_residuals()
            .then(|| self.residual_axis().label_room(STRIP));
        let left = TITLE + rooms.chain(under).fold(0.0, f64::max);
        let right = self.width - 12.0;
        let gap = if is_shared { 14.0 } else { left + 14.0 };
        let wide = (right - left - gap * (columns - 1) as f64) / columns as f64;
        let top = match (self.is_together, self.all.len()) {
            (true, 2..) => key::legend(&mut self.pen, &self.all, [left, right]) + 6.0,
            (true, _) => 8.0,
            _ => 20.0,
        };
        // Residuals right below one panel lend it their axis's labels.
        let is_stacked = count == 1 && self.has_residuals() && !self.subject.is_against_fitted();
        let pitch = high + 30.0;
        for place in 0..count {
            let x = left + (place % columns) as f64 * (wide + gap);
            let y = top + (place / columns) as f64 * pitch;
            let area = PlotArea {
                left: x,
                right: x + wide,
                top: y,
                bottom: y + high,
            };
            let (across, up) = (
                self.across,
                axes[self.leaders.get(place).copied().unwrap_or(0)],
            );
            let pen = &mut self.pen;
            across.draw_across(pen, &area, place + columns >= count && !is_stacked);
            up.draw_up(pen, &area, place % columns == 0 || !is_shared);
            let own: Vec<&Shown> = match self.is_together {
                true => self.all.iter().collect(),
                false => vec![&self.all[place]],
            };
            if !self.is_together {
                let name = truncate(&own[0].series.name, wide - 4.0);
                pen.heading((x + 4.0, y - 10.0), Anchor::Start, &name);
            }
            if !is_shared {
                let title = truncate(&up.titled(&own[0].series.title), high);
                pen.title((x - left + 7.0, y + high / 2.0), true, &title);
            }
            Panel { area, across, up }.draw(pen, &own, &mut self.points);
        }
        let bottom = top + (rows - 1) as f64 * pitch + high;
        if let Some(up) = axes.first().filter(|_| is_shared) {
            let title = truncate(&up.titled(self.y_title()), bottom - top);
            self.pen.title((7.0, (top + bottom) / 2.0), true, &title);
        }
        if is_stacked {
            return (left, bottom + 6.0);
        }
        self.draw_x_title(&self.x_title(), left, bottom);
        (left, bottom + BELOW)
    }

    fn draw_x_title(&mut self, title: &str, left: f64, bottom: f64) {
        let middle = (left + self.width - 12.0) / 2.0;
        let title = truncate(title, self.width - left);
        self.pen.title((middle, bottom + 35.0), false, &title);
    }

    /// A strip for the model, and one for each that it is compared with. Returns the y below them.
    fn draw_residuals(&mut self, left: f64, top: f64) -> f64 {
        let Subject {
            plot,
            rivals,
            options,
        } = self.subject;
        let by_fitted = self.subject.is_against_fitted();
        let places_of = |plot: &Plot| -> Vec<Vec<f64>> {
            let of = |one: &PlotSeries| {
                if by_fitted {
                    one.fitted()
                } else {
                    one.x.clone()
                }
            };
            plot.series.iter().map(of).collect()
        };
        let (across, title) = if by_fitted {
            let axis = Axis::spanning(&places_of(plot).concat(), self.is_log_up, false);
            (axis, axis.titled(translate!("fitted")))
        } else {
            (self.across, self.x_title())
        };
        let (up, mut y) = (self.residual_axis(), top);
        for place in 0..=rivals.len() {
            let rival = place.checked_sub(1).map(|k| &rivals[k]);
            y += if rival.is_some() { 32.0 } else { 10.0 };
            let area = PlotArea {
                left,
                right: self.width - 12.0,
                top: y,
                bottom: y + STRIP,
            };
            across.draw_across(&mut self.pen, &area, place == rivals.len());
            up.draw_up(&mut self.pen, &area, true);
            let panel = Panel { area, across, up };
            y += STRIP;
            let Some((formula, plot)) = rival else {
                let all = (&self.all[..], &places_of(plot)[..]);
                panel.draw_residuals(&mut self.pen, all, &mut self.points);
                continue;
            };
            let name = truncate(&formula.replace('\n', "; "), self.width - left - 16.0);
            self.pen.note((left + 4.0, y - STRIP - 10.0), &name);
            let shown = |(place, series): (usize, &'a PlotSeries)| {
                let is_alike = plot.series.len() == self.all.len();
                let style = if is_alike {
                    self.all[place].style
                } else {
                    Style::NEUTRAL
                };
                Shown {
                    style,
                    ..Shown::new(series, place, options)
                }
            };
            let all: Vec<Shown> = plot.series.iter().enumerate().map(shown).collect();
            panel.draw_residuals(&mut self.pen, (&all, &places_of(plot)), &mut Vec::new());
        }
        let name = match plot.series.iter().any(|series| !series.sigmas.is_empty()) {
            true => translate!("residual ÷ σ"),
            false => translate!("residual"),
        };
        self.pen
            .title((7.0, (top + 10.0 + y) / 2.0), true, &up.titled(name));
        self.draw_x_title(&title, left, y);
        y + BELOW
    }
}

/// The height of a plot of residuals.
const STRIP: f64 = 84.0;

impl PlotSeries {
    /// The model's value at each point, once it is fitted.
    fn fitted(&self) -> Vec<f64> {
        let sigma = |k: usize| self.sigmas.get(k).copied().unwrap_or(1.0);
        let residuals = self.residuals.iter().enumerate();
        residuals
            .map(|(k, residual)| self.y[k] - residual * sigma(k))
            .collect()
    }
}
