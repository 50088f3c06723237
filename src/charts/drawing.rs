//! Lines, areas, dots and text, in pixels from the top left.

use serde::Serialize;

pub type Point = (f64, f64);

/// A colour by its role, so that the page can take it from its theme.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Ink {
    Text,
    Quiet,
    Grid,
    Series(usize),
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Shape {
    pub ink: Ink,
    pub opacity: f64,
    pub geometry: Geometry,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Geometry {
    Line {
        points: Vec<Point>,
        thickness: f64,
    },
    Area {
        points: Vec<Point>,
    },
    Dot {
        at: Point,
        title: String,
        link: Option<String>,
    },
    /// `at` is half way up the line, and `exponent` is raised after the text.
    Text {
        at: Point,
        anchor: Anchor,
        text: String,
        exponent: String,
    },
}

pub struct Drawing {
    pub width: f64,
    pub shapes: Vec<Shape>,
}

/// About how wide a character is. No font can be measured here.
fn advance(c: char) -> f64 {
    match c {
        ' ' | ',' | '.' | '/' | '(' | ')' | 'I' | 'i' | 'j' | 'l' | 'r' | 't' | '1' => 4.0,
        'A'..='Z' | 'm' | 'w' => 8.5,
        _ if c.is_ascii() => 6.8,
        _ => 11.0,
    }
}

pub fn width_of(text: &str) -> f64 {
    text.chars().map(advance).sum()
}

/// `text`, cut to about `width` pixels.
pub fn truncate(text: &str, width: f64) -> String {
    if width_of(text) <= width {
        return text.to_owned();
    }
    let mut used = advance('…');
    let fits = |&c: &char| {
        used += advance(c);
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// A name with a remark in brackets, in about `width` pixels. It is the name that is cut.
pub fn with_remark(name: &str, remark: Option<String>, width: f64) -> String {
    let remark = remark.map_or(String::new(), |remark| format!(" ({remark})"));
    truncate(name, width - width_of(&remark)) + &remark
}

impl Drawing {
    pub fn new(width: f64) -> Self {
        let shapes = Vec::new();
        Self { width, shapes }
    }

    pub fn add(&mut self, ink: Ink, opacity: f64, geometry: Geometry) {
        self.shapes.push(Shape {
            ink,
            opacity,
            geometry,
        });
    }

    /// Adds another drawing, with its top left corner here.
    #[cfg(feature = "exports")]
    pub fn include(&mut self, other: Self, (left, top): Point) {
        for mut shape in other.shapes {
            let points = match &mut shape.geometry {
                Geometry::Line { points, .. } | Geometry::Area { points } => &mut points[..],
                Geometry::Dot { at, .. } | Geometry::Text { at, .. } => std::slice::from_mut(at),
            };
            (points.iter_mut()).for_each(|point| *point = (point.0 + left, point.1 + top));
            self.shapes.push(shape);
        }
    }

    pub fn line(&mut self, points: &[Point], ink: Ink, thickness: f64) {
        let points = points.into();
        self.add(ink, 1.0, Geometry::Line { points, thickness });
    }

    pub fn area(&mut self, points: &[Point], ink: Ink, opacity: f64) {
        let points = points.into();
        self.add(ink, opacity, Geometry::Area { points });
    }

    /// Shades what lies between two curves that both run from left to right.
    pub fn band(&mut self, low: &[Point], high: &[Point], ink: Ink) {
        let points = low.iter().chain(high.iter().rev()).copied().collect();
        self.add(ink, 0.16, Geometry::Area { points });
    }

    pub fn dot(&mut self, at: Point, ink: Ink, title: &str, link: Option<String>) {
        let title = title.into();
        self.add(ink, 0.7, Geometry::Dot { at, title, link });
    }

    pub fn text(&mut self, at: Point, anchor: Anchor, ink: Ink, text: &str) {
        self.power(at, anchor, ink, [text.into(), String::new()]);
    }

    pub fn power(&mut self, at: Point, anchor: Anchor, ink: Ink, [text, exponent]: [String; 2]) {
        self.add(
            ink,
            1.0,
            Geometry::Text {
                at,
                anchor,
                text,
                exponent,
            },
        );
    }

    /// Breaks `text` into lines, and returns the y below them.
    pub fn paragraph(&mut self, top: f64, text: &str) -> f64 {
        let (mut line, mut y) = (String::new(), top + 12.0);
        for word in text.split_inclusive(' ') {
            if width_of(&line) + width_of(word) > self.width {
                self.text((0.0, y), Anchor::Start, Ink::Text, &line);
                (line, y) = (String::new(), y + 17.0);
            }
            line += word;
        }
        self.text((0.0, y), Anchor::Start, Ink::Text, &line);
        y + 10.0
    }

    /// Names the series in as many lines as they need, and returns the y below them.
    pub fn legend(&mut self, top: f64, series: impl Iterator<Item = (usize, String)>) -> f64 {
        self.legend_in(top, series.map(|(k, label)| (Ink::Series(k), label)), &[])
    }

    /// The same in any inks, of which some are `dotted` and have no line.
    pub fn legend_in(
        &mut self,
        top: f64,
        series: impl Iterator<Item = (Ink, String)>,
        dotted: &[Ink],
    ) -> f64 {
        let (mut x, mut y) = (1.0, top + 8.0);
        for (ink, label) in series {
            let label = truncate(&label, self.width - 24.0);
            let width = 22.0 + width_of(&label);
            if x > 1.0 && x + width > self.width {
                (x, y) = (1.0, y + 18.0);
            }
            match dotted.contains(&ink) {
                true => self.dot((x + 12.0, y), ink, &label, None),
                false => self.line(&[(x, y), (x + 16.0, y)], ink, 2.5),
            }
            self.text((x + 22.0, y), Anchor::Start, Ink::Text, &label);
            x += width + 18.0;
        }
        y + 14.0
    }
}
