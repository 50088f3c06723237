//! An axis that spans some values, with its ticks.

use super::pen::Pen;
use crate::charts::{Anchor, Ink, PlotArea, Scale, Tick};
use crate::fit::data::extent;
use crate::math::scalar::{log10, pow};

/// Where 0 stands on a logarithmic axis, where the axis is broken, and where its powers begin.
const BREAK: [f64; 3] = [0.03, 0.075, 0.09];

#[derive(Clone, Copy)]
pub struct Axis {
    /// Both as logarithms, if it is logarithmic.
    low: f64,
    high: f64,
    pub is_log: bool,
    /// Whether a logarithmic one has a place for 0, as the control of a dose series needs.
    has_zero: bool,
}

impl Axis {
    /// A logarithmic one without a positive value is linear. It `keeps_zero` if there is one.
    pub fn spanning(values: &[f64], is_log: bool, keeps_zero: bool) -> Self {
        let positive = values.iter().filter(|&&value| value > 0.0 && is_log);
        let powers: Vec<f64> = positive.map(|&value| log10(value)).collect();
        let is_log = !powers.is_empty();
        let [low, high] = match extent(if is_log { &powers } else { values }) {
            [low, high] if low > high => [0.0, 1.0],
            ends => ends.map(|end| end.clamp(-1e300, 1e300)),
        };
        let size = if is_log || low == 0.0 { 1.0 } else { low.abs() };
        let margin = if high - low > 1e-13 * size || low == 0.0 && high > 1e-290 {
            0.04 * (high - low)
        } else {
            0.1 * size
        };
        // An axis that nearly reaches 0 reads better from there.
        let is_near_zero = !is_log && low > margin && low < 5.0 * margin;
        Self {
            low: if is_near_zero { 0.0 } else { low - margin },
            high: high + margin,
            is_log,
            has_zero: is_log && keeps_zero && values.contains(&0.0),
        }
    }

    /// As far below 0 as above.
    pub fn about_zero(values: &[f64]) -> Self {
        let reach = extent(values).map(f64::abs).into_iter().fold(0.0, f64::max);
        let reach = if reach.is_normal() { 1.08 * reach } else { 1.0 };
        Self::spanning(&[-reach, reach], false, false)
    }

    fn after_break(&self, share: f64) -> f64 {
        let first = if self.has_zero { BREAK[2] } else { 0.0 };
        first + (1.0 - first) * share
    }

    /// From 0 at the low end to 1 at the high, and a little beyond. NaN if the value has no place.
    pub fn share(&self, value: f64) -> f64 {
        let place = match self.is_log {
            true if value == 0.0 && self.has_zero => return BREAK[0],
            true if value <= 0.0 => return f64::NAN,
            true => log10(value),
            false => value,
        };
        self.after_break(((place - self.low) / (self.high - self.low)).clamp(-1.0, 2.0))
    }

    /// Whether a curve may pass here. It does not cross the break.
    pub fn is_continuous_at(&self, value: f64) -> bool {
        !self.is_log || value > 0.0 && log10(value) >= self.low
    }

    fn has_powers(&self) -> bool {
        self.is_log && self.high >= self.low + 1.0
    }

    /// The power of ten that the labels leave out.
    fn power(&self) -> i32 {
        let largest = match self.is_log {
            true => pow(10.0, self.high),
            false => self.high.max(-self.low),
        };
        match self.has_powers() || (2e-3..2e4).contains(&largest) {
            true => 0,
            false => 3 * (log10(largest) / 3.0).floor() as i32,
        }
    }

    /// At most about `most`.
    fn ticks(&self, most: f64) -> Vec<Tick> {
        let power = f64::from(self.power());
        let scale = match self.is_log {
            true => Scale::powers(self.low - power, self.high - power),
            false => Scale::linear(self.low / pow(10.0, power), self.high / pow(10.0, power)),
        };
        let mut ticks = scale.ticks(most);
        let decimals = |text: &str| text.split_once('.').map_or(0, |parts| parts.1.len());
        let most_decimals = ticks.iter().map(|tick| decimals(&tick.text)).max();
        for tick in &mut ticks {
            tick.share = self.after_break(tick.share);
            // 1.0 stands between 0.5 and 1.5, but 1 between 0.1 and 10.
            let missing = most_decimals.unwrap_or(0) - decimals(&tick.text);
            if missing > 0 && tick.text != "0" && !self.has_powers() {
                let point = if tick.text.contains('.') { "" } else { "." };
                tick.text += &(point.to_owned() + &"0".repeat(missing));
            }
        }
        if self.has_zero {
            ticks.retain(|tick| tick.share > BREAK[0] + 0.45 / most);
            let (share, text, exponent) = (BREAK[0], "0".into(), String::new());
            ticks.push(Tick {
                share,
                text,
                exponent,
            });
        }
        ticks
    }

    /// The unlabelled ticks of a logarithmic axis, as many as so many `pixels` show apart.
    fn minor_ticks(&self, pixels: f64) -> Vec<f64> {
        let decade = pixels / (self.high - self.low);
        if !self.is_log || decade < 6.0 {
            return Vec::new();
        }
        let digits = 1..if decade < 40.0 { 2 } else { 10 };
        let powers = self.low.floor() as i32..=self.high.floor() as i32;
        let place = |power| {
            digits
                .clone()
                .map(move |k| f64::from(power) + log10(k.into()))
        };
        let inside = powers
            .flat_map(place)
            .filter(|place| (self.low..self.high).contains(place));
        let share = |place| self.after_break((place - self.low) / (self.high - self.low));
        inside.map(share).collect()
    }

    fn ticks_up(&self, pixels: f64) -> Vec<Tick> {
        self.ticks((pixels / 30.0).clamp(5.0, 8.0))
    }

    /// What the labels need to the left of an axis that is so many `pixels` high.
    pub fn label_room(&self, pixels: f64) -> f64 {
        9.0 + self
            .ticks_up(pixels)
            .iter()
            .map(Tick::width)
            .fold(8.0, f64::max)
    }

    /// A title, with the power of ten that the labels leave out.
    pub fn titled(&self, title: &str) -> String {
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let raised = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
        let factor: String = match self.power() {
            0 => return title.into(),
            power => "10"
                .chars()
                .chain(power.to_string().chars().map(raised))
                .collect(),
        };
        match title.rsplit_once(" (").filter(|_| title.ends_with(')')) {
            Some((words, unit)) => format!("{words} ({factor} {unit}"),
            None => format!("{title} (×{factor})"),
        }
    }

    pub fn draw_across(&self, pen: &mut Pen, area: &PlotArea, is_labelled: bool) {
        let (y, pixels) = (area.bottom, area.right - area.left);
        let mut strokes = vec![[(area.left, y), (area.right, y)]];
        if self.has_zero {
            let [before, after] = [-2.0, 2.0].map(|side| area.x(BREAK[1]) + side);
            strokes = vec![[(area.left, y), (before, y)], [(after, y), (area.right, y)]];
            strokes.extend([before, after].map(|x| [(x - 1.5, y + 3.5), (x + 1.5, y - 3.5)]));
        }
        let mut most = (pixels / 55.0).clamp(4.4, 9.0);
        let is_crowded = |ticks: &[Tick]| {
            let widest = ticks.iter().map(Tick::width).fold(0.0, f64::max);
            ticks.len() as f64 * (widest + 8.0) > pixels
        };
        while most > 2.0 && is_crowded(&self.ticks(most)) {
            most *= 0.75;
        }
        let tick_at = |share, length: f64| [(area.x(share), y), (area.x(share), y + length)];
        strokes.extend(
            self.minor_ticks(pixels)
                .into_iter()
                .map(|share| tick_at(share, 2.5)),
        );
        for tick in self.ticks(most) {
            strokes.push(tick_at(tick.share, 4.5));
            if is_labelled {
                let at = (area.x(tick.share), y + 15.0);
                pen.label(at, Anchor::Middle, [&tick.text, &tick.exponent]);
            }
        }
        pen.strokes(&strokes, Ink::Text, 0.9);
    }

    pub fn draw_up(&self, pen: &mut Pen, area: &PlotArea, is_labelled: bool) {
        let (x, pixels) = (area.left, area.bottom - area.top);
        let tick_at = |share, length: f64| [(x, area.y(share)), (x - length, area.y(share))];
        let mut strokes = vec![[(x, area.top), (x, area.bottom + 0.45)]];
        strokes.extend(
            self.minor_ticks(pixels)
                .into_iter()
                .map(|share| tick_at(share, 2.5)),
        );
        for tick in self.ticks_up(pixels) {
            strokes.push(tick_at(tick.share, 4.5));
            if is_labelled {
                let at = (x - 7.5, area.y(tick.share));
                pen.label(at, Anchor::End, [&tick.text, &tick.exponent]);
            }
        }
        pen.strokes(&strokes, Ink::Text, 0.9);
    }
}
