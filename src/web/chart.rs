//! Curves against evaluations on a logarithmic axis, drawn with plotters on a canvas.

use std::error::Error;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;
use serde::Deserialize;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::{Thrown, from_js};
use crate::math::scalar::{log10, pow};

type Rgb = [u8; 3];

#[derive(Deserialize)]
struct Chart {
    /// Canvas pixels to a CSS pixel. The backend does not know of it.
    ratio: f64,
    font: String,
    text: Rgb,
    grid: Rgb,
    budget: f64,
    series: Vec<Series>,
}

#[derive(Deserialize)]
struct Series {
    colour: Rgb,
    /// Evaluations and a value.
    points: Vec<[f64; 2]>,
    /// Whether each value holds until the next, as a best-so-far does.
    stepped: bool,
    /// The last value holds until here.
    until: f64,
    /// Evaluations, then a lower quartile, a median and an upper quartile.
    band: Vec<[f64; 4]>,
}

/// Whole powers of ten, with a floor for zeros one step below the lowest.
struct Decades {
    low: f64,
    high: f64,
    step: f64,
    has_zero: bool,
}

impl Decades {
    fn fit(chart: &Chart, most_steps: f64) -> Self {
        let values = || {
            chart.series.iter().flat_map(|series| {
                let band = series.band.iter().flat_map(|row| [row[1], row[3]]);
                series.points.iter().map(|point| point[1]).chain(band)
            })
        };
        let positive = || values().filter(|&value| value > 0.0 && value.is_finite());
        let low = log10(positive().reduce(f64::min).unwrap_or(0.1)).floor();
        let high = log10(positive().reduce(f64::max).unwrap_or(1.0))
            .ceil()
            .max(low + 1.0);
        let steps = [1.0, 2.0, 3.0, 4.0, 5.0, 10.0, 20.0, 50.0, 100.0];
        let step = steps
            .into_iter()
            .find(|step| (high - low) / step <= most_steps)
            .unwrap_or(200.0);
        let has_zero = values().any(|value| value <= 0.0);
        Self {
            low,
            high,
            step,
            has_zero,
        }
    }

    fn bottom(&self) -> f64 {
        self.low - if self.has_zero { 0.8 * self.step } else { 0.0 }
    }

    fn height(&self, value: f64) -> f64 {
        if value > 0.0 {
            log10(value).min(self.high)
        } else {
            self.bottom()
        }
    }

    /// Each tick's height, its label, and the exponent to raise after that.
    fn ticks(&self) -> Vec<(f64, &'static str, String)> {
        let multiples =
            (self.low / self.step).ceil() as i32..=(self.high / self.step).floor() as i32;
        let powers = multiples.map(|k| match k * self.step as i32 {
            0 => (0.0, "1", String::new()),
            1 => (1.0, "10", String::new()),
            power => (f64::from(power), "10", power.to_string().replace('-', "−")),
        });
        let floor = self.has_zero.then(|| (self.bottom(), "0", String::new()));
        powers.chain(floor).collect()
    }
}

fn evaluation_ticks(budget: f64) -> impl Iterator<Item = (f64, String)> {
    let unit = pow(10.0, log10(budget / 5.0).floor().max(0.0));
    let step = [1.0, 2.0, 5.0]
        .map(|k| k * unit)
        .into_iter()
        .find(|step| budget / step <= 5.0)
        .unwrap_or(10.0 * unit);
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (size, suffix) = units
        .into_iter()
        .find(|(size, _)| step >= size / 2.0)
        .unwrap_or((1.0, ""));
    (0..=(budget / step) as u32).map(move |k| {
        let count = f64::from(k) * step;
        (
            count,
            if k == 0 {
                "0".into()
            } else {
                format!("{}{suffix}", count / size)
            },
        )
    })
}

/// Draws over whatever the canvas holds.
#[wasm_bindgen(js_name = drawChart)]
pub fn draw_chart(canvas: HtmlCanvasElement, chart: JsValue) -> Thrown<()> {
    let backend = CanvasBackend::with_canvas_object(canvas);
    let backend = backend.ok_or_else(|| JsError::new("the canvas has no 2D context"))?;
    draw(backend, &from_js(chart)?, 1.0).map_err(|error| JsError::new(&error.to_string()))
}

/// The same picture as an SVG document of this many pixels.
#[cfg(feature = "web-full")]
#[wasm_bindgen(js_name = chartSvg)]
pub fn chart_svg(width: u32, height: u32, chart: JsValue) -> Thrown<String> {
    let mut svg = String::new();
    let backend = SVGBackend::with_string(&mut svg, (width, height));
    // This backend divides every font size by 1.24.
    draw(backend, &from_js(chart)?, 1.24).map_err(|error| JsError::new(&error.to_string()))?;
    Ok(svg)
}

fn draw(
    backend: impl DrawingBackend<ErrorType: 'static>,
    chart: &Chart,
    font_scale: f64,
) -> Result<(), Box<dyn Error>> {
    let px = |css: f64| (css * chart.ratio).round() as i32;
    let ink = |[r, g, b]: Rgb| RGBColor(r, g, b);
    let decades = Decades::fit(
        chart,
        (f64::from(backend.get_size().1) / chart.ratio / 36.0).max(2.0),
    );
    let root = backend.into_drawing_area();
    let mut plot = ChartBuilder::on(&root)
        .margin_left(px(38.0))
        .margin_right(px(14.0))
        .margin_top(px(8.0))
        .margin_bottom(px(22.0))
        .build_cartesian_2d(0.0..chart.budget, decades.bottom()..decades.high)?;

    let sized = |size: f64| {
        (chart.font.as_str(), size * chart.ratio * font_scale)
            .into_font()
            .color(&ink(chart.text))
    };
    let (font, small) = (sized(11.0), sized(8.5));
    let ending = Pos::new(HPos::Right, VPos::Center);
    for (height, label, exponent) in decades.ticks() {
        let rule = ink(chart.grid).stroke_width(px(1.0) as u32);
        plot.draw_series(LineSeries::new(
            [(0.0, height), (chart.budget, height)],
            rule,
        ))?;
        let (x, y) = plot.backend_coord(&(0.0, height));
        // Measuring text would touch the document, so a digit's width is assumed.
        let raised = 5.4 * exponent.chars().count() as f64;
        root.draw_text(label, &font.pos(ending), (x - px(6.0 + raised), y))?;
        root.draw_text(&exponent, &small.pos(ending), (x - px(6.0), y - px(4.0)))?;
    }
    for (count, label) in evaluation_ticks(chart.budget) {
        let (x, y) = plot.backend_coord(&(count, decades.bottom()));
        root.draw_text(
            &label,
            &font.pos(Pos::new(HPos::Center, VPos::Top)),
            (x, y + px(8.0)),
        )?;
    }

    for series in chart.series.iter().filter(|series| !series.band.is_empty()) {
        let (colour, decades) = (ink(series.colour), &decades);
        let edge = |k: usize| {
            series
                .band
                .iter()
                .map(move |row| (row[0], decades.height(row[k])))
        };
        let outline: Vec<_> = edge(1).chain(edge(3).rev()).collect();
        plot.draw_series([Polygon::new(outline, colour.mix(0.16))])?;
        plot.draw_series(LineSeries::new(
            edge(2),
            colour.mix(0.55).stroke_width(px(1.0) as u32),
        ))?;
    }
    for series in &chart.series {
        let mut path: Vec<(f64, f64)> = Vec::new();
        for &[count, value] in &series.points {
            let held = path
                .last()
                .filter(|_| series.stepped)
                .map(|last| (count, last.1));
            path.extend(held.into_iter().chain([(count, decades.height(value))]));
        }
        let Some(&(_, height)) = path.last() else {
            continue;
        };
        let (colour, head) = (ink(series.colour), (series.until, height));
        path.push(head);
        plot.draw_series(LineSeries::new(path, colour.stroke_width(px(2.0) as u32)))?;
        plot.draw_series([Circle::new(head, px(3.5), colour.filled())])?;
    }
    Ok(())
}
