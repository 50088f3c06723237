//! Finds the runs in a grid of numbers, whichever way round it was saved.

use crate::lab::record::{CEC_PLACES, CEC_ZERO, cec_shares};
use crate::text::number;

const CHECKPOINTS: usize = CEC_PLACES.len();

type Grid = Vec<Vec<f64>>;

/// Each run's errors at the 14 checkpoints of a `budget` of evaluations.
pub fn arrange(mut rows: Grid, budget: u64) -> Result<Grid, String> {
    if rows.len() > 1 && (is_axis(&rows[0]) || is_axis(&rows[0][1..])) {
        check_budget(&rows[0], budget)?;
        rows.remove(0);
    }
    let width = rows[0].len();
    if let Some(odd) = rows.iter().position(|row| row.len() != width) {
        return Err(format!(
            "row {} of the numbers has {} of them, and the first has {width}",
            odd + 1,
            rows[odd].len()
        ));
    }
    let mut columns = transpose(&rows);
    let axis = match width {
        1 => None,
        _ if is_axis(&columns[0]) => Some(0),
        _ => columns.iter().position(|column| names_checkpoints(column)),
    };
    if let Some(axis) = axis {
        check_budget(&columns.remove(axis), budget)?;
    }
    for error in columns.iter_mut().flatten() {
        if *error <= -CEC_ZERO {
            return Err(format!(
                "{} is negative, so it is no error: subtract the function's minimum from each value",
                number(*error)
            ));
        }
        *error = if *error < CEC_ZERO { 0.0 } else { *error };
    }
    let rows = transpose(&columns);
    let (height, width) = (rows.len(), columns.len());
    let mut layouts: Vec<Grid> = [columns, rows]
        .into_iter()
        .filter(|runs| runs[0].len() == CHECKPOINTS)
        .collect();
    layouts.dedup();
    let Some(first) = layouts.first() else {
        return Err(format!(
            "it has {height} rows of {width} numbers, and one side must be the {CHECKPOINTS} checkpoints"
        ));
    };
    let fault = first_rise(first);
    layouts.retain(|runs| first_rise(runs).is_none());
    if layouts.len() > 1 {
        return Err("it is 14 by 14 and its errors fall both ways, so the runs could be its rows or its columns: add a row or a column with the checkpoints, and one run more or fewer".into());
    }
    layouts.pop().ok_or_else(|| fault.unwrap_or_default())
}

fn transpose(rows: &Grid) -> Grid {
    (0..rows[0].len())
        .map(|k| rows.iter().map(|row| row[k]).collect())
        .collect()
}

/// Whether these count the runs or name the checkpoints, in any unit. Errors do neither.
fn is_axis(values: &[f64]) -> bool {
    let counts_from = |first: f64| {
        values.len() > 1
            && values
                .iter()
                .zip(0..)
                .all(|(&value, k)| value == first + f64::from(k))
    };
    counts_from(0.0) || counts_from(1.0) || names_checkpoints(values)
}

fn names_checkpoints(values: &[f64]) -> bool {
    let is_near =
        |(value, share): (&f64, f64)| (value / values[CHECKPOINTS - 1] - share).abs() < 1e-3;
    values.len() == CHECKPOINTS && values.iter().zip(cec_shares()).all(is_near)
}

/// Checkpoints that are counted in evaluations must end at the budget.
fn check_budget(axis: &[f64], budget: u64) -> Result<(), String> {
    match axis.last() {
        Some(&last) if last >= 10_000.0 && (last / budget as f64 - 1.0).abs() > 0.01 => {
            Err(format!(
                "its checkpoints end at {} evaluations, and the budget in its dimension is {budget}",
                number(last)
            ))
        }
        _ => Ok(()),
    }
}

/// Removes a run that is the mean of the others at every checkpoint, whatever it was called.
pub fn drop_mean(runs: &mut Grid) -> bool {
    let is_mean = |run: &Vec<f64>| {
        let matches = |(k, error): (usize, &f64)| {
            let mean = runs.iter().map(|run| run[k]).sum::<f64>() / runs.len() as f64;
            (error - mean).abs() * runs.len() as f64 <= 1e-3 * mean * (runs.len() - 1) as f64
        };
        run.iter().enumerate().all(matches)
    };
    let means: Vec<usize> = (0..runs.len()).filter(|&k| is_mean(&runs[k])).collect();
    // Where runs hardly differ, several are as near to the mean, and none is taken for it.
    let is_found = means.len() == 1 && runs.len() > 3;
    is_found.then(|| runs.remove(means[0])).is_some()
}

fn first_rise(runs: &Grid) -> Option<String> {
    runs.iter().enumerate().find_map(|(run, errors)| {
        let place = errors.windows(2).position(|pair| pair[1] > pair[0] * (1.0 + 1e-9))?;
        Some(format!(
            "in run {} the error rises from {} to {} at checkpoint {}, and the best so far cannot rise",
            run + 1,
            number(errors[place]),
            number(errors[place + 1]),
            place + 2
        ))
    })
}
