//! The figure's marks as SVG. They have the chart kit's colours and classes, and also the symbols,
//! dashes and upright titles that a journal's figure needs.

use std::fmt::Write;

use crate::charts::svg::class_and_colour;
use crate::charts::{Anchor, Ink, PlotArea, Point};

/// Outlines about as heavy as a circle of radius 1: a square, a triangle, a diamond, a triangle
/// that points down.
const OUTLINES: [&[Point]; 4] = [
    &[(-0.88, -0.88), (0.88, -0.88), (0.88, 0.88), (-0.88, 0.88)],
    &[(0.0, -1.25), (1.13, 0.72), (-1.13, 0.72)],
    &[(0.0, -1.22), (1.22, 0.0), (0.0, 1.22), (-1.22, 0.0)],
    &[(0.0, 1.25), (1.13, -0.72), (-1.13, -0.72)],
];

const DASHES: [&str; 4] = ["none", "6 3", "1.5 3", "8 3 1.5 3"];

/// How a series is told from the others. Forty differ even without their colours.
#[derive(Clone, Copy)]
pub struct Style(pub usize);

impl Style {
    /// Open grey circles, for points that belong to no one series.
    pub const NEUTRAL: Self = Self(15);

    pub fn ink(self) -> Ink {
        Ink::Series(self.0)
    }

    pub fn dashes(self) -> &'static str {
        DASHES[self.0 / 10 % DASHES.len()]
    }
}

#[derive(Default)]
pub struct Pen {
    body: String,
    clips: usize,
}

/// As XML, which has no way to write a control character.
fn escape(text: &str) -> String {
    let is_barred = |c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_barred, " ")).into()
}

/// Points that are not finite break the line.
fn path(points: impl IntoIterator<Item = Point>) -> String {
    let (mut path, mut last) = (String::new(), None::<Point>);
    let mut points = points.into_iter().peekable();
    while let Some((x, y)) = points.next() {
        if !(x + y).is_finite() {
            last = None;
        } else if points.peek().is_none()
            || last.is_none_or(|(a, b)| (x - a).abs() + (y - b).abs() > 0.7)
        {
            let _ = write!(
                path,
                "{}{x:.2} {y:.2}",
                if last.is_some() { 'L' } else { 'M' }
            );
            last = Some((x, y));
        }
    }
    path
}

impl Pen {
    fn open(&mut self, name: &str, ink: Ink, rest: std::fmt::Arguments) {
        let (class, colour) = class_and_colour(ink);
        let _ = writeln!(
            self.body,
            r#"<{name} class="{class}" color="{colour}" {rest}"#
        );
    }

    pub fn dashed(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        ink: Ink,
        (width, dashes): (f64, &str),
    ) {
        let d = path(points);
        self.open("path", ink, format_args!(
            r#"fill="none" stroke="currentColor" stroke-width="{width}" stroke-dasharray="{dashes}" d="{d}"/>"#
        ));
    }

    /// Separate strokes, as one element.
    pub fn strokes(&mut self, strokes: &[[Point; 2]], ink: Ink, width: f64) {
        let broken = strokes.iter().flat_map(|&[a, b]| [a, b, (f64::NAN, 0.0)]);
        if !strokes.is_empty() {
            self.dashed(broken, ink, (width, "none"));
        }
    }

    pub fn area(&mut self, points: impl IntoIterator<Item = Point>, ink: Ink, opacity: f64) {
        let d = path(points);
        self.open(
            "path",
            ink,
            format_args!(r#"fill="currentColor" fill-opacity="{opacity}" d="{d}Z"/>"#),
        );
    }

    /// Five shapes, by turns filled and open.
    pub fn symbols(&mut self, places: &[Point], style: Style, radius: f64) {
        let mut d = String::new();
        for &(x, y) in places {
            if let Some(outline) = (style.0 % 5).checked_sub(1).map(|k| OUTLINES[k]) {
                let corners = outline
                    .iter()
                    .map(|(a, b)| (x + radius * a, y + radius * b));
                d += &(path(corners) + "Z");
            } else {
                let (left, across) = (x - radius, 2.0 * radius);
                let half = format!("a{radius} {radius} 0 1 0");
                let _ = write!(d, "M{left:.2} {y:.2}{half} {across} 0{half} -{across} 0Z");
            }
        }
        let fill = match style.0 % 2 {
            0 => r#"fill="currentColor" fill-opacity="0.85" stroke-width="0.6""#,
            _ => r##"data-open="" fill="#fff" stroke-width="1.1""##,
        };
        self.open(
            "path",
            style.ink(),
            format_args!(r#"{fill} stroke="currentColor" d="{d}"/>"#),
        );
    }

    /// The mark of an excluded point.
    pub fn crosses(&mut self, places: &[Point], ink: Ink) {
        let arms = |&(x, y): &Point| [-3.5, 3.5].map(|up| [(x - 3.5, y - up), (x + 3.5, y + up)]);
        self.strokes(&places.iter().flat_map(arms).collect::<Vec<_>>(), ink, 1.3);
    }

    /// What `draw` makes is cut off at the edges of the area.
    pub fn within(&mut self, area: &PlotArea, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        let (id, x, y) = (self.clips, area.left, area.top);
        let (width, height) = (area.right - x, area.bottom - y);
        let _ = writeln!(
            self.body,
            r#"<clipPath id="panel-{id}"><rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}"/></clipPath><g clip-path="url(#panel-{id})">"#
        );
        draw(self);
        self.body += "</g>\n";
    }

    fn write(&mut self, (ink, more): (Ink, &str), at: Point, anchor: Anchor, words: [&str; 2]) {
        let anchor = ["start", "middle", "end"][anchor as usize];
        let (x, y, text) = (at.0, at.1 + 4.0, escape(words[0]));
        let raised = match words[1] {
            "" => String::new(),
            power => format!(
                r#"<tspan dy="-4.5" font-size="8.5">{}</tspan>"#,
                escape(power)
            ),
        };
        self.open("text", ink, format_args!(
            r#"fill="currentColor" x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{more}>{text}{raised}</text>"#
        ));
    }

    /// `at` is half way up the line. The second of the `words` is raised after the first.
    pub fn label(&mut self, at: Point, anchor: Anchor, words: [&str; 2]) {
        self.write((Ink::Text, ""), at, anchor, words);
    }

    pub fn note(&mut self, at: Point, text: &str) {
        self.write((Ink::Quiet, ""), at, Anchor::Start, [text, ""]);
    }

    pub fn heading(&mut self, at: Point, anchor: Anchor, text: &str) {
        self.write((Ink::Text, r#" font-weight="600""#), at, anchor, [text, ""]);
    }

    /// An axis's title. One that `rises` reads upwards.
    pub fn title(&mut self, at: Point, rises: bool, text: &str) {
        let angle = if rises { -90 } else { 0 };
        let more = format!(
            r#" font-size="13" transform="rotate({angle} {:.1} {:.1})""#,
            at.0, at.1
        );
        self.write((Ink::Text, &more), at, Anchor::Middle, [text, ""]);
    }

    /// A file has a margin and white paper, and its `description` goes with it unseen.
    pub fn finish(
        self,
        [width, height]: [f64; 2],
        title: &str,
        description: Option<&str>,
    ) -> String {
        let margin = if description.is_some() { 10.0 } else { 0.0 };
        let (corner, title) = (0.0 - margin, escape(title));
        let [width, height] = [width, height].map(|length| length.ceil() + 2.0 * margin);
        let size = format!(r#"width="{width}" height="{height}""#);
        let paper = description.map_or(String::new(), |text| {
            let text = escape(text);
            format!(
                "<desc>{text}</desc>\n<rect x=\"{corner}\" y=\"{corner}\" {size} fill=\"#fff\"/>\n"
            )
        });
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{corner} {corner} {width} {height}\" \
            role=\"img\" aria-label=\"{title}\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"11.5\" \
            stroke-linejoin=\"round\">\n{paper}{}</svg>\n",
            self.body
        )
    }
}
