//! What a call of the user's objective gives: its value, and then each constraint.

use crate::engine::Space;
use crate::error::{Error, Result};

#[derive(Clone, Default)]
pub struct Evaluated {
    /// The coordinates that are searched.
    pub x: Vec<f64>,
    /// Of every variable, pinned or not.
    pub values: Vec<f64>,
    pub outputs: Vec<f64>,
}

pub fn has_succeeded(outputs: &[f64]) -> bool {
    !outputs.is_empty() && outputs.iter().all(|output| output.is_finite())
}

/// The length that the rows of all calls that succeeded share with those of `earlier` calls.
pub fn count_outputs(
    mut earlier: Option<usize>,
    rows: impl IntoIterator<Item = impl AsRef<[f64]>>,
    equalities: usize,
) -> Result<Option<usize>> {
    for row in rows.into_iter().filter(|row| has_succeeded(row.as_ref())) {
        let count = row.as_ref().len();
        let (given, usual) = (count - 1, *earlier.get_or_insert(count) - 1);
        if given != usual {
            return Err(Error::refusal(message!(
                "one call gave {usual} constraints and another {given}: give the same number each time",
                usual,
                given
            )));
        } else if given < equalities {
            return Err(Error::refusal(message!(
                "a call gave {given} constraints, so {equalities} of them cannot be equalities",
                given,
                equalities
            )));
        }
    }
    Ok(earlier)
}

/// The value, and each constraint's excess and size of terms. All are NaN for a failed call.
pub fn states(space: &Space, outputs: &[f64]) -> (f64, Vec<[f64; 2]>) {
    if !has_succeeded(outputs) {
        return (f64::NAN, vec![[f64::NAN; 2]; space.constraints.len()]);
    }
    // The terms cannot be seen, so the usual excess stands in for their size.
    let pairs = space.constraints.iter().zip(&outputs[1..]);
    let states = pairs.map(|(constraint, &excess)| [excess, constraint.scale.usual]);
    (outputs[0], states.collect())
}
