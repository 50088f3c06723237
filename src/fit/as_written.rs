//! A fit that was found with shifted predictors, in the model as the user wrote it. One that doubles
//! cannot hold in that form is refused, with the substitution that would help.

use super::Model;
use super::origin::{FarPredictor, VERY_FAR};
use super::residuals::Residuals;
use crate::error::excerpt;
use crate::math::linear::{Qr, norm};
use crate::statement::{Checked, Field, FieldError};
use crate::text::{all_of, number};

/// A standard error keeps about four digits if this share of its Jacobian column is independent of the others.
const DISTINCT: f64 = 1e-12;

impl Model {
    /// "x measured from 1990", if any predictor is shifted.
    pub fn shifts(&self) -> Option<String> {
        let pairs = self.equation.predictors.iter().zip(&self.origins.values);
        let shifts = pairs.filter(|pair| *pair.1 != 0.0).map(|(link, &origin)| {
            message!(
                "{name} measured from {origin}",
                name = excerpt(&link.0),
                origin = number(origin)
            )
        });
        (!self.origins.are_zero()).then(|| all_of(shifts))
    }

    /// A fit's free parameters in the model as it was written.
    pub fn as_written(
        &self,
        residuals: &mut Residuals,
        values: Vec<f64>,
        rss: f64,
    ) -> Checked<Vec<f64>> {
        if self.origins.far.is_empty() {
            return Ok(values);
        }
        let (origins, found) = (&self.origins, residuals.linearise(&values));
        // Rounding may move the curve by a thousandth of the noise or a millionth of the signal.
        let slack = (1e-3 * rss.sqrt()).max(1e-6 * norm(&self.deviations())) + residuals.noise;
        let inside = super::levenberg::inside(&self.limits, &values);
        let rank = |qr: &Qr, share| qr.rank(inside.iter().copied(), share);
        let (values, qr, due) = if origins.are_zero() {
            let is_due = origins.farthest() >= VERY_FAR && inside.len() == values.len();
            (values, found, if is_due { origins.rank } else { 0 })
        } else {
            let values = self
                .carry_back(&values, slack)
                .ok_or_else(|| self.refusal())?;
            let qr = Residuals::new(self, &origins.restore(&self.data, 1.0)).linearise(&values);
            (values, qr, rank(&found, 1e-7))
        };
        let length = |j: usize| norm(qr.column(j));
        // Beyond these a search has run into overflow, not into a minimum.
        let is_in_range = |size: f64| size < 1e285 && !(f64::MIN_POSITIVE..1e-285).contains(&size);
        let sensitivity: f64 = inside.iter().map(|&j| values[j].abs() * length(j)).sum();
        let is_held = values.iter().all(|value| is_in_range(value.abs()))
            && (0..self.linear).all(|j| is_in_range(length(j)))
            && (length(values.len()) - rss.sqrt()).abs() <= slack
            && sensitivity * f64::EPSILON / 8.0 <= slack
            && rank(&qr, DISTINCT) >= due.min(self.distinct_rows(due));
        is_held.then_some(values).ok_or_else(|| self.refusal())
    }

    /// How many rows differ in their predictors, counted up to `most`.
    fn distinct_rows(&self, most: usize) -> usize {
        let differ = |pair: &&[u32]| {
            let mut columns = self.data.predictors.iter();
            columns.any(|x| x[pair[0] as usize] != x[pair[1] as usize])
        };
        1 + self.order.windows(2).filter(differ).take(most).count()
    }

    fn refusal(&self) -> FieldError {
        let advice = |far: &FarPredictor| {
            let (name, shift) = (self.name_of(far), self.shift_of(far));
            if far.only_stretches {
                let stretch = format!("({name}/{})", number(far.low.abs()));
                message!(
                    "{stretch} for {name}, or {shift} if the curve starts there",
                    stretch,
                    name,
                    shift
                )
            } else {
                self.substitution(far)
            }
        };
        let far = &self.origins.far;
        Field::Formula.say(message!(
            "with {name} so far from zero, doubles cannot hold the best parameters: write {advice}",
            name = all_of(far.iter().map(|far| self.name_of(far))),
            advice = all_of(far.iter().map(advice))
        ))
    }

    /// Refuses a fit that is far worse than the one from the origins that may have been `meant`.
    pub fn check_meant(&self, rss: f64, meant: f64) -> Checked<()> {
        let very_far = self.origins.far.iter().filter(|far| far.spans >= VERY_FAR);
        let advice = |far| self.substitution(far);
        if meant.is_nan() || meant >= rss / 4.0 || rss.sqrt() <= 1e-6 * norm(&self.deviations()) {
            return Ok(());
        }
        Err(Field::Formula.say(message!(
            "the model starts from zero, and fits far better from where the data start: \
             write {advice}",
            advice = all_of(very_far.map(advice))
        )))
    }

    fn name_of(&self, far: &FarPredictor) -> String {
        excerpt(&self.equation.predictors[far.column].0)
    }

    /// "(x - 1990) for x"
    fn substitution(&self, far: &FarPredictor) -> String {
        let has_own = self.structure.offsets[far.column].exist();
        let rider = if has_own {
            translate!(", with no other shift")
        } else {
            ""
        };
        message!(
            "{shift} for {name}{rider}",
            shift = self.shift_of(far),
            name = self.name_of(far),
            rider
        )
    }

    /// "(x - 1990)"
    fn shift_of(&self, far: &FarPredictor) -> String {
        let sign = if far.low < 0.0 { '+' } else { '-' };
        format!("({} {sign} {})", self.name_of(far), number(far.low.abs()))
    }
}
