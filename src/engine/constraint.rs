//! When a constraint holds. Every measure here grows with the constraint, so multiplying both its
//! sides by a number changes nothing.

use super::{Variable, VariableKind};
use crate::math::{Random, Stream};

/// What rounding can do to a long sum, as a share of its terms.
const ROUNDING: f64 = 128.0 * f64::EPSILON;

/// The least share of a constraint's smallest term that is told from zero.
const NEGLIGIBLE: f64 = 1e-15;

/// One comparison. Its excess is how far it is from holding: at most 0, or 0 for an equality.
#[derive(Clone)]
pub struct Constraint {
    pub is_equality: bool,
    /// Whether its excess must be below 0.
    pub is_strict: bool,
    /// Whether it depends on a real variable, so that it can be approached gradually.
    pub is_continuous: bool,
    pub scale: ConstraintScale,
}

#[derive(Clone, Copy, Default)]
pub struct ConstraintScale {
    /// The usual size of the excess, which violations are divided by so that they can be added up.
    pub usual: f64,
    /// How much the excess varies in the box.
    pub spread: f64,
    /// The smallest term, where the variables are about 1.
    pub least: f64,
}

/// By what share of its terms a constraint in real variables may miss.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub equality: f64,
    pub forgives_rounded_inequalities: bool,
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::RUN
    }
}

impl Tolerance {
    /// The 1e-4 of CEC2006 (Liang et al.), made relative. A plain run has no polish to close the gap.
    pub const RUN: Self = Self::of_equalities(1e-4);
    pub const POLISHED: Self = Self::of_equalities(1e-12);
    /// Constraints may meet at a point that no floating-point number lies on.
    pub const VERTEX: Self = Self {
        forgives_rounded_inequalities: true,
        ..Self::POLISHED
    };

    pub const fn of_equalities(equality: f64) -> Self {
        Self {
            equality,
            forgives_rounded_inequalities: false,
        }
    }
}

impl Constraint {
    /// How far an excess is from holding. It is negative where there is room to spare.
    pub fn miss(&self, excess: f64) -> f64 {
        if self.is_equality {
            excess.abs()
        } else {
            excess
        }
    }

    /// Solve's verdict on an answer.
    pub fn holds(&self, excess_and_size: [f64; 2]) -> bool {
        self.violation(excess_and_size, Tolerance::VERTEX) == 0.0
    }

    /// By what share of its usual excess it is violated, given the excess and the size of its terms.
    pub fn violation(&self, [excess, size]: [f64; 2], tolerance: Tolerance) -> f64 {
        let ConstraintScale { spread, least, .. } = self.scale;
        let miss = self.miss(excess);
        let allowed = if self.is_strict {
            0.0
        } else if !self.is_continuous {
            // Whole numbers differ by at least their smallest term, which must not pass for rounding.
            (ROUNDING * size)
                .min(1e-3 * least)
                .max(2.0 * f64::EPSILON * size)
        } else if self.is_equality {
            // A large constant on both sides must not loosen it, nor terms that all vanish close it.
            let share = tolerance.equality;
            (share * size.min(spread))
                .max(ROUNDING * size)
                .max((share * share).max(NEGLIGIBLE) * least.min(spread))
        } else if tolerance.forgives_rounded_inequalities {
            (ROUNDING * size).max(NEGLIGIBLE * least)
        } else {
            0.0
        };
        if miss > allowed || (miss == 0.0 && self.is_strict) {
            ((miss - allowed) / self.scale.usual).clamp(f64::MIN_POSITIVE, 1e300)
        } else {
            0.0
        }
    }
}

impl ConstraintScale {
    /// Of each constraint, from two fixed samples of `size` points. Given the variables' values at
    /// those, `evaluate` returns each constraint's excesses, and then each one's smallest terms.
    pub fn measure(
        variables: &[Variable],
        size: usize,
        evaluate: impl Fn(&[Vec<f64>]) -> Vec<Vec<f64>>,
    ) -> Vec<Self> {
        let mut random = Random::new(0, Stream::Search);
        let mut sample = |value: &dyn Fn(&Variable, f64) -> f64| {
            let mut points = vec![Vec::new(); size];
            for variable in variables {
                for point in &mut points {
                    point.push(value(variable, random.between(-1.0, 1.0)));
                }
            }
            evaluate(&points)
        };
        let anywhere = sample(&|variable, place| variable.value(variable.at(place)));
        let count = anywhere.len() / 2;
        // A range is often far wider than the problem, so its part nearest to zero is sampled too.
        let near_zero = sample(&|variable, place| {
            let [lower, upper] = variable.ends;
            if variable.kind == VariableKind::Log {
                return lower;
            }
            let nearest = variable.clamp(0.0);
            let room = [nearest - lower, upper - nearest].map(|room| room.min(1.0));
            let side = usize::from(room[0] == 0.0 || (place > 0.0 && room[1] > 0.0));
            nearest + [-1.0, 1.0][side] * room[side] * (1.0 + place.abs()) / 2.0
        });
        let scale = |k: usize| {
            let both = anywhere[k].iter().chain(&near_zero[k]);
            let excesses = both.filter(|excess| excess.is_finite());
            let [low, high] = excesses.fold([f64::MAX, f64::MIN], |[low, high], &excess| {
                [low.min(excess), high.max(excess)]
            });
            let usuals = [&anywhere[k], &near_zero[k]].map(|values| median_size(values));
            Self {
                usual: usuals.into_iter().flatten().reduce(f64::min).unwrap_or(1.0),
                spread: if low < high { high - low } else { f64::MAX },
                least: median_size(&near_zero[count + k]).unwrap_or(0.0),
            }
        };
        (0..count).map(scale).collect()
    }
}

/// Among those that are neither zero nor undefined.
pub fn median_size(values: &[f64]) -> Option<f64> {
    let sizes = || values.iter().map(|v| v.abs()).filter(|v| v.is_normal());
    let half = sizes().count() / 2;
    // Counting spares Watch's module a sort.
    let is_high = |&size: &f64| sizes().filter(|&other| other <= size).count() > half;
    sizes().filter(is_high).reduce(f64::min)
}
