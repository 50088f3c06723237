//! Where values lie along an axis, and which of them are labelled.

use serde::Serialize;

use super::drawing::width_of;
use crate::math::scalar::{log10, pow};
use crate::text::number;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tick {
    pub share: f64,
    pub text: String,
    pub exponent: String,
}

pub struct Scale {
    /// Both as logarithms, if the scale is logarithmic.
    low: f64,
    high: f64,
    logarithmic: bool,
    /// The share of a logarithmic axis that lies between an exact 0 and `low`.
    floor: f64,
    /// Ticks lie no closer than this.
    least_step: f64,
}

impl Scale {
    pub fn linear(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            logarithmic: false,
            floor: 0.0,
            least_step: 0.0,
        }
    }

    /// A linear one with ticks at whole numbers alone.
    pub fn integer(low: f64, high: f64) -> Self {
        Self {
            least_step: 1.0,
            ..Self::linear(low, high)
        }
    }

    /// Between two powers of ten, which need not be whole.
    pub fn powers(low: f64, high: f64) -> Self {
        Self {
            logarithmic: true,
            ..Self::integer(low, high)
        }
    }

    /// Linear, from 0 or else from the lowest value, to the highest.
    pub fn spanning(values: impl Iterator<Item = f64> + Clone) -> Self {
        let values = values.map(|value| value.clamp(-1e300, 1e300));
        let low = values.clone().fold(0.0, f64::min);
        let high = values.fold(0.0, f64::max);
        Self::linear(low, if high - low > 1e-300 { high } else { low + 1.0 })
    }

    pub fn logarithmic(low: f64, high: f64) -> Self {
        Self::powers(log10(low), log10(high).max(log10(low) + 1.0))
    }

    /// Whole powers of ten, so that the axis seldom moves while a run goes on. Any value at or
    /// below zero lies `floor` under the lowest.
    pub fn decades(values: impl Iterator<Item = f64> + Clone, floor: f64) -> Self {
        let positive = values
            .clone()
            .filter(|&value| value > 0.0 && value.is_finite());
        let high = log10(positive.clone().reduce(f64::max).unwrap_or(1.0)).ceil();
        let low = log10(positive.reduce(f64::min).unwrap_or(1.0)).floor();
        let has_zero = values.into_iter().any(|value| value <= 0.0);
        Self {
            floor: if has_zero { floor } else { 0.0 },
            ..Self::powers(low.min(high - 2.0), high)
        }
    }

    /// Logarithmic, with any zeros on a floor of their own; but linear over a narrow range, or
    /// if any is negative. Infinite errors lie at its high end.
    pub fn of_errors(errors: impl Iterator<Item = f64> + Clone) -> Self {
        let errors = errors.filter(|error| error.is_finite());
        let lowest = errors.clone().fold(0.0, f64::min).max(-1e300);
        if lowest < 0.0 {
            let highest = errors.fold(lowest, f64::max).min(1e300);
            let margin = (0.05 * (highest - lowest)).max(-1e-4 * lowest);
            return Self::linear(lowest - margin, highest + margin);
        }
        let has_zero = errors.clone().any(|error| error == 0.0);
        let positive = errors
            .filter(|&error| error > 0.0)
            .map(|error| error.clamp(1e-300, 1e300));
        let (low, high) = positive.fold((f64::MAX, 0.0_f64), |(low, high), error| {
            (low.min(error), high.max(error))
        });
        if high == 0.0 {
            Self::linear(0.0, 1.0)
        } else if high > 12.0 * low {
            let margin = pow(high, 0.02) / pow(low, 0.02);
            Self {
                floor: if has_zero { 0.07 } else { 0.0 },
                ..Self::logarithmic(low / margin, high * margin)
            }
        } else if has_zero {
            Self::linear(0.0, 1.05 * high)
        } else {
            let margin = (0.05 * (high - low)).max(1e-4 * high);
            Self::linear((low - margin).max(0.0), high + margin)
        }
    }

    /// From 0 at the low end to 1 at the high.
    pub fn share(&self, value: f64) -> f64 {
        let place = if self.logarithmic {
            log10(value.max(0.0))
        } else {
            value
        };
        let share = ((place - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        if value > 0.0 {
            self.floor + (1.0 - self.floor) * share
        } else {
            share
        }
    }

    /// As many as stand side by side along so many `pixels`.
    pub fn ticks_along(&self, pixels: f64) -> Vec<Tick> {
        let mut most = (pixels / 52.0).clamp(4.0, 9.0);
        loop {
            let ticks = self.ticks(most);
            let widest = ticks.iter().map(Tick::width).fold(0.0, f64::max);
            if most <= 2.0 || ticks.len() as f64 * (widest + 8.0) <= pixels {
                return ticks;
            }
            most = (0.7 * most).max(2.0);
        }
    }

    /// At most about `most` round values, each as its digits and their power of ten.
    fn round_values(&self, most: f64) -> impl Iterator<Item = (i64, f64)> {
        let least_step = ((self.high - self.low) / most).max(self.least_step);
        let exponent = log10(least_step).floor();
        let unit = pow(10.0, exponent);
        let factors: &[i64] = match self.logarithmic {
            true => &[1, 2, 3, 4, 5],
            false => &[1, 2, 5],
        };
        let is_enough = |factor: &i64| *factor as f64 * unit >= least_step;
        let factor = factors.iter().copied().find(is_enough).unwrap_or(10);
        let step = factor as f64 * unit;
        let multiples = (self.low / step).ceil() as i64..=(self.high / step + 1e-9).floor() as i64;
        let count = if step.is_normal() { 20 } else { 0 };
        multiples.take(count).map(move |k| (k * factor, exponent))
    }

    pub fn ticks(&self, most: f64) -> Vec<Tick> {
        // Less than a decade may hold no power of ten.
        if !self.logarithmic || self.high < self.low + 1.0 {
            let narrow = Self::linear(pow(10.0, self.low), pow(10.0, self.high));
            let values = if self.logarithmic { &narrow } else { self };
            let largest = values.high.max(-values.low);
            let tick = |round| self.tick(decimal(round), short(round, largest));
            return values.round_values(most).map(tick).collect();
        }
        let tick = |round| self.power_tick(1.0, decimal(round));
        let mut ticks: Vec<_> = self.round_values(most).map(tick).collect();
        if self.high - self.low < 2.0 {
            let powers = (self.low.floor() as i32..=self.high as i32).map(f64::from);
            let inside =
                powers.filter(|power| (self.low..self.high).contains(&(power + log10(3.0))));
            ticks.extend(inside.map(|power| self.power_tick(3.0, power)));
        }
        if self.floor > 0.0 {
            // No label may run into the zero's.
            ticks.retain(|tick| tick.share > 0.6 / most);
            ticks.push(self.tick(0.0, "0".into()));
        }
        ticks
    }

    fn tick(&self, value: f64, text: String) -> Tick {
        let (share, exponent) = (self.share(value), String::new());
        Tick {
            share,
            text,
            exponent,
        }
    }

    /// At `digit` times ten to the `power`.
    fn power_tick(&self, digit: f64, power: f64) -> Tick {
        let value = decimal((digit as i64, power));
        let is_everyday = self.low > -3.5 && self.high < 4.5;
        if is_everyday || power == 0.0 || power == 1.0 {
            return self.tick(value, number(value));
        }
        let text = if digit == 1.0 {
            "10".into()
        } else {
            format!("{digit}×10")
        };
        Tick {
            exponent: number(power).replace('-', "−"),
            ..self.tick(value, text)
        }
    }
}

impl Tick {
    pub fn width(&self) -> f64 {
        width_of(&self.text) + 0.8 * width_of(&self.exponent)
    }
}

/// Going through text gives 0.3 rather than 0.30000000000000004.
fn decimal((digits, exponent): (i64, f64)) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
}

/// `largest` decides the unit, so that one axis has one.
fn short((digits, exponent): (i64, f64), largest: f64) -> String {
    let over = |power: f64| decimal((digits, exponent - power));
    let text = match largest {
        _ if digits == 0 => "0".into(),
        1e9.. | ..1e-3 => format!("{:e}", over(0.0)),
        2e6.. => number(over(6.0)) + "M",
        2e4.. => number(over(3.0)) + "k",
        _ => number(over(0.0)),
    };
    text.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: &Scale, most: f64) -> Vec<String> {
        let ticks = scale.ticks(most).into_iter();
        ticks.map(|tick| tick.text + &tick.exponent).collect()
    }

    #[test]
    fn ticks_fall_on_round_values() {
        assert_eq!(
            labels(&Scale::linear(0.05, 0.35), 4.0),
            ["0.1", "0.2", "0.3"]
        );
        assert_eq!(labels(&Scale::linear(0.0, 1e5), 2.0), ["0", "50k", "100k"]);
        assert_eq!(
            labels(&Scale::logarithmic(2.0, 150.0), 5.0),
            ["10", "100", "3", "30"]
        );
    }

    #[test]
    fn any_window_has_labels_that_differ_and_fit() {
        let along = |scale: Scale, pixels| {
            let ticks = scale.ticks_along(pixels).into_iter();
            ticks.map(|tick| tick.text).collect::<Vec<_>>().join(" ")
        };
        let deep = Scale::linear(-3.000_000_003_5, -3.000_000_000_5);
        assert_eq!(along(deep, 300.0), "−3.000000003 −3.000000002 −3.000000001");
        assert_eq!(
            along(Scale::linear(20_000.05, 20_000.25), 160.0),
            "20.0001k 20.0002k"
        );
        assert_eq!(along(Scale::integer(-0.5, 1.5), 600.0), "0 1");
        assert_eq!(along(Scale::powers(0.25, 0.75), 200.0), "2 3 4 5");
        assert_eq!(along(Scale::linear(1.0, 1.0), 600.0), "");
    }

    #[test]
    fn zero_lies_below_the_lowest_decade() {
        let scale = Scale::decades([0.0, 2e-6, 0.5, f64::INFINITY].into_iter(), 0.25);
        assert_eq!(
            [0.0, 1e-6, 1.0].map(|value| scale.share(value)),
            [0.0, 0.25, 1.0]
        );
        assert_eq!(labels(&scale, 2.5), ["10−6", "10−3", "1", "0"]);
    }
}
