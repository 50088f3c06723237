//! A [`Drawing`] as SVG. Each shape has a plain colour, so that the file stands alone, and a class,
//! through which the page gives it the colours of its theme.

use std::io;

use quick_xml::events::{BytesText, Event};
use quick_xml::writer::{ElementWriter, Writer};

use super::drawing::{Drawing, Geometry, Ink, Point, Shape};

type Xml = Writer<Vec<u8>>;

pub(super) const SERIES: [&str; 8] = [
    "#1d6fb0", "#d9620f", "#12906c", "#b3559b", "#a8800a", "#3fa7d6", "#6f55b8", "#68727f",
];
const DASHES: [&str; 3] = ["none", "6 3", "2 3"];

/// A picture that stands `alone` gets its title, a margin and a white background.
pub fn write(drawing: &Drawing, height: f64, title: &str, alone: bool) -> String {
    let (side, top) = if alone { (16.0, 44.0) } else { (0.0, 0.0) };
    let (width, height) = (drawing.width + 2.0 * side, height.ceil() + top + side);
    let [x, y, width, height] = [0.0 - side, 0.0 - top, width, height].map(|n| n.to_string());
    let size = [("width", &*width), ("height", &*height)];
    let content = |xml: &mut Xml| {
        if alone {
            xml.create_element("rect")
                .with_attributes([("x", &*x), ("y", &*y), ("fill", "#fff")])
                .with_attributes(size)
                .write_empty()?;
            element(xml, "text", Ink::Text, 1.0)
                .with_attributes([("y", "-18"), ("font-size", "14"), ("font-weight", "600")])
                .write_text_content(BytesText::new(title))?;
        }
        drawing
            .shapes
            .iter()
            .try_for_each(|shape| write_shape(xml, shape))
    };
    let mut xml = Writer::new(Vec::new());
    xml.create_element("svg")
        .with_attribute(("xmlns", "http://www.w3.org/2000/svg"))
        .with_attributes(size)
        .with_attributes([
            ("viewBox", &*format!("{x} {y} {width} {height}")),
            ("role", "group"),
            ("aria-label", title),
            ("font-family", "Inter, Helvetica, Arial, sans-serif"),
            ("font-size", "12"),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round"),
        ])
        .write_inner_content(content)
        .expect("writing to memory succeeds");
    String::from_utf8(xml.into_inner()).expect("only text was written") + "\n"
}

fn write_shape(xml: &mut Xml, shape: &Shape) -> io::Result<()> {
    let Shape { ink, opacity, .. } = *shape;
    match &shape.geometry {
        Geometry::Line { points, thickness } => {
            let dashes = match ink {
                Ink::Series(k) => DASHES[k / SERIES.len() % DASHES.len()],
                _ => "none",
            };
            element(xml, "polyline", ink, opacity)
                .with_attributes([
                    ("points", &*coordinates(points)),
                    ("stroke-width", &*thickness.to_string()),
                    ("stroke-dasharray", dashes),
                ])
                .write_empty()
        }
        Geometry::Area { points } => element(xml, "polygon", ink, opacity)
            .with_attribute(("points", &*coordinates(points)))
            .write_empty(),
        Geometry::Dot { at, title, link } => {
            let title = |xml: &mut Xml| {
                let title = BytesText::new(title);
                xml.create_element("title")
                    .write_text_content(title)
                    .map(drop)
            };
            let circle = |xml: &mut Xml| {
                element(xml, "circle", ink, opacity)
                    .with_attributes([("cx", &*pixels(at.0)), ("cy", &*pixels(at.1)), ("r", "3")])
                    .write_inner_content(title)
                    .map(drop)
            };
            let Some(link) = link else { return circle(xml) };
            // The keyboard reaches each run through the list beside the picture.
            xml.create_element("a")
                .with_attributes([("href", link.as_str()), ("tabindex", "-1")])
                .write_inner_content(circle)
        }
        Geometry::Text {
            at,
            anchor,
            text,
            exponent,
        } => {
            let anchor = ["start", "middle", "end"][*anchor as usize];
            element(xml, "text", ink, opacity)
                .with_attributes([("x", &*pixels(at.0)), ("y", &*pixels(at.1 + 4.0))])
                .with_attribute(("text-anchor", anchor))
                .write_inner_content(|xml| {
                    xml.write_event(Event::Text(BytesText::new(text)))?;
                    if !exponent.is_empty() {
                        xml.create_element("tspan")
                            .with_attributes([("dy", "-5"), ("font-size", "9")])
                            .write_text_content(BytesText::new(exponent))?;
                    }
                    Ok(())
                })
        }
    }
    .map(drop)
}

pub fn class_and_colour(ink: Ink) -> (String, &'static str) {
    match ink {
        Ink::Text => ("text".into(), "#1a2330"),
        Ink::Quiet => ("quiet".into(), "#5a6572"),
        Ink::Grid => ("grid".into(), "#e2e4e0"),
        Ink::Series(k) => (
            format!("series-{}", k % SERIES.len() + 1),
            SERIES[k % SERIES.len()],
        ),
    }
}

/// Opens an element in its colour. A polyline is stroked, and any other is filled.
fn element<'a>(
    xml: &'a mut Xml,
    name: &'a str,
    ink: Ink,
    opacity: f64,
) -> ElementWriter<'a, Vec<u8>> {
    let (class, colour) = class_and_colour(ink);
    let is_line = name == "polyline";
    let paint = if is_line { "stroke" } else { "fill" };
    let (key, value) = (format!("{paint}-opacity"), opacity.to_string());
    xml.create_element(name)
        .with_attributes([
            ("class", &*class),
            ("color", colour),
            (paint, "currentColor"),
        ])
        .with_attributes(is_line.then_some(("fill", "none")))
        .with_attributes((opacity < 1.0).then_some((&*key, &*value)))
}

fn pixels(length: f64) -> String {
    format!("{length:.1}")
}

fn coordinates(points: &[Point]) -> String {
    points
        .iter()
        .map(|(x, y)| format!("{x:.1},{y:.1} "))
        .collect()
}
