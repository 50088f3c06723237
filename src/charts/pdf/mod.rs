//! A [`Drawing`] as PDF, for print. Each series has its own dashes and marker besides its colour, so
//! that it reads in greyscale. The file is also valid UTF-8, as every export is.

mod font;

use std::f64::consts::TAU;

use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};

pub use font::{has as has_character, spell};

use super::drawing::{Drawing, Geometry, Ink, Point, Shape};
use super::svg::SERIES;
use crate::math::scalar::{cos, sin};

/// So many series differ from one another in both dashes and marker.
pub const STYLES: usize = SERIES.len();

/// Points to a pixel, which makes the text 7.6 points.
const SCALE: f64 = 0.635;
const MARGIN: f64 = 3.0;
const FONT: Name = Name(b"F");
/// A series' line is a curve, with dashes and markers, from this thickness on.
const CURVE: f64 = 2.0;
/// The pixels between a curve's markers.
const SPACING: f64 = 54.0;

const DASHES: [&[f32]; STYLES] = [
    &[],
    &[6.0, 3.0],
    &[1.5, 2.0],
    &[7.0, 2.0, 1.5, 2.0],
    &[11.0, 3.0],
    &[3.0, 3.0],
    &[6.0, 2.0, 1.5, 2.0, 1.5, 2.0],
    &[1.5, 4.5],
];

/// Each is a regular polygon: its corners, the turn of the first, its radius and whether it is filled.
const MARKERS: [(usize, f64, f64, bool); STYLES] = [
    (20, 0.0, 2.9, true),
    (4, 0.125, 3.9, false),
    (3, 0.75, 3.9, true),
    (4, 0.0, 4.1, false),
    (4, 0.125, 3.6, true),
    (20, 0.0, 3.2, false),
    (4, 0.0, 3.7, true),
    (3, 0.25, 4.2, false),
];

pub fn write(drawing: &Drawing, height: f64) -> String {
    let size = [drawing.width, height].map(|side| (SCALE * (side + 2.0 * MARGIN)).ceil() as f32);
    let (scale, margin) = (SCALE as f32, (SCALE * MARGIN) as f32);
    let mut pen = Content::new();
    pen.transform([scale, 0.0, 0.0, -scale, margin, size[1] - margin])
        .set_line_join(LineJoinStyle::RoundJoin)
        .set_line_cap(LineCapStyle::ButtCap);
    let has_dots = |series: usize| {
        let is_dot = |shape: &&Shape| matches!(shape.geometry, Geometry::Dot { .. });
        let mut dots = drawing.shapes.iter().filter(is_dot);
        dots.any(|dot| matches!(dot.ink, Ink::Series(k) if k == series))
    };
    for shape in &drawing.shapes {
        paint(&mut pen, shape, has_dots);
    }

    let [catalog, pages, page, content, font] = [1, 2, 3, 4, 5].map(Ref::new);
    let mut pdf = Pdf::new();
    pdf.set_version(1, 4);
    pdf.set_binary_marker(b"\xC3\xA9\xC3\xA9");
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut sheet = pdf.page(page);
    sheet
        .parent(pages)
        .media_box(Rect::new(0.0, 0.0, size[0], size[1]))
        .contents(content);
    sheet.resources().fonts().pair(FONT, font);
    sheet.finish();
    pdf.stream(content, &pen.finish());
    font::embed(&mut pdf, font);
    String::from_utf8(pdf.finish()).expect("only text was written")
}

/// A curve that has dots for its data gets no other markers, which would pass for data too.
fn paint(pen: &mut Content, shape: &Shape, has_dots: impl Fn(usize) -> bool) {
    let ink = shape.ink;
    match &shape.geometry {
        Geometry::Line { points, thickness } => match ink {
            Ink::Series(k) if *thickness >= CURVE => {
                stroke(pen, points, ink, 1.4, DASHES[k % STYLES]);
                let is_key = *thickness > CURVE;
                let places = markers_along(points, k, is_key).into_iter();
                let places = places.filter(|_| is_key || !has_dots(k));
                places.for_each(|at| marker(pen, at, ink));
            }
            Ink::Grid => stroke(pen, points, ink, 0.6, &[]),
            _ => stroke(pen, points, ink, *thickness, &[]),
        },
        // Print has no transparency, so a pale area is a tint.
        Geometry::Area { points } if !points.is_empty() => {
            let [r, g, b] = colour(ink).map(|part| 1.0 - shape.opacity as f32 * (1.0 - part));
            pen.set_fill_rgb(r, g, b);
            trace(pen, points).fill_nonzero();
        }
        Geometry::Area { .. } => {}
        Geometry::Dot { at, .. } => marker(pen, *at, ink),
        Geometry::Text {
            at,
            anchor,
            text,
            exponent,
        } => {
            // A hyphen that begins a number is its sign.
            let text = match text
                .strip_prefix('-')
                .filter(|rest| rest.parse::<f64>().is_ok())
            {
                Some(rest) => format!("−{rest}"),
                None => text.clone(),
            };
            let (text, exponent) = (font::encode(&text), font::encode(exponent));
            let width = 12.0 * text.1 + 9.5 * exponent.1;
            let x = at.0 - 0.5 * width * *anchor as usize as f64;
            pen.set_fill_gray(0.0).begin_text();
            let parts = [
                (text.0, 12.0, x, 4.0),
                (exponent.0, 9.5, x + 12.0 * text.1, -1.0),
            ];
            for (glyphs, size, x, drop) in parts.iter().filter(|part| !part.0.is_empty()) {
                pen.set_font(FONT, *size)
                    .set_text_matrix([1.0, 0.0, 0.0, -1.0, short(*x), short(at.1 + drop)])
                    .show(Str(glyphs));
            }
            pen.end_text();
        }
    }
}

fn colour(ink: Ink) -> [f32; 3] {
    match ink {
        Ink::Text => [0.0; 3],
        Ink::Quiet => [0.45; 3],
        Ink::Grid => [0.85; 3],
        // Darker than on a screen, so that none fades in greyscale.
        Ink::Series(k) => [1, 3, 5].map(|at| {
            let part = u8::from_str_radix(&SERIES[k % STYLES][at..at + 2], 16);
            short(f64::from(part.unwrap_or_default()) / 300.0)
        }),
    }
}

fn short(value: f64) -> f32 {
    ((100.0 * value).round() / 100.0) as f32
}

fn trace<'a>(pen: &'a mut Content, points: &[Point]) -> &'a mut Content {
    pen.move_to(short(points[0].0), short(points[0].1));
    let rest = points[1..].iter();
    rest.fold(pen, |pen, &(x, y)| pen.line_to(short(x), short(y)))
}

fn stroke(pen: &mut Content, points: &[Point], ink: Ink, thickness: f64, dashes: &[f32]) {
    if points.len() > 1 {
        let [r, g, b] = colour(ink);
        pen.set_stroke_rgb(r, g, b)
            .set_line_width(thickness as f32)
            .set_dash_pattern(dashes.iter().copied(), 0.0);
        trace(pen, points).stroke();
    }
}

/// Past the last style, a series takes its marker and its dashes in a new pairing.
fn marker(pen: &mut Content, (x, y): Point, ink: Ink) {
    let style = match ink {
        Ink::Series(k) => (k + k / STYLES) % STYLES,
        _ => 0,
    };
    let ((corners, turn, radius, is_filled), [r, g, b]) = (MARKERS[style], colour(ink));
    let corner = |k: usize| {
        let angle = TAU * (turn + k as f64 / corners as f64);
        (x + radius * cos(angle), y + radius * sin(angle))
    };
    pen.set_stroke_rgb(r, g, b)
        .set_line_width(1.0)
        .set_dash_pattern([], 0.0);
    match is_filled {
        true => pen.set_fill_rgb(r, g, b),
        false => pen.set_fill_gray(1.0),
    };
    trace(pen, &Vec::from_iter((0..corners).map(corner))).close_fill_nonzero_and_stroke();
}

/// Each series' markers start elsewhere, so that curves that coincide both show. A legend's key
/// has one in its middle.
fn markers_along(points: &[Point], series: usize, is_key: bool) -> Vec<Point> {
    let length = |pair: &[Point]| {
        let (across, down) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        (across * across + down * down).sqrt()
    };
    let mut next = match is_key {
        true => 0.5 * points.windows(2).map(length).sum::<f64>(),
        false => SPACING * (0.2 + 0.375 * series as f64).fract(),
    };
    let mut places = Vec::new();
    for pair in points.windows(2) {
        while next < length(pair) {
            let between = |from: f64, to: f64| from + (to - from) * next / length(pair);
            places.push((between(pair[0].0, pair[1].0), between(pair[0].1, pair[1].1)));
            next += SPACING;
        }
        next -= length(pair);
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_curves_look_alike_without_their_colours() {
        let grey = |k: usize| {
            let mut drawing = Drawing::new(100.0);
            drawing.line(&[(0.0, 0.0), (30.0, 0.0)], Ink::Series(k), 2.5);
            let file = write(&drawing, 10.0);
            let with = |ends: &[&str]| {
                let lines = file
                    .lines()
                    .filter(|line| ends.iter().any(|end| line.ends_with(end)));
                lines.collect::<String>()
            };
            [with(&[" d"]), with(&[" l", " g"])]
        };
        let looks = Vec::from_iter((0..STYLES).map(grey));
        for (k, look) in looks.iter().enumerate() {
            assert!(
                looks[..k]
                    .iter()
                    .all(|other| other[0] != look[0] && other[1] != look[1])
            );
        }
    }
}
