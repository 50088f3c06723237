//! Finds the runs in a matrix of errors, whichever way round it was saved.

use super::matrix::{RowOrColumn, RunMatrix, runs_among};
use super::names::ParsedName;
use crate::error::{Error, Result, excerpt};
use crate::lab::Study;
use crate::lab::budget::Budget;
use crate::lab::record::{CEC_PLACES, CEC_ZERO, Record, cec_shares, checkpoints};
use crate::suites::protocol::Checkpoints;
use crate::table::summaries::pattern;
use crate::text::{counted, number};

/// CEC2024 asks for the error at this many checkpoints, evenly spaced. Some entries put the first population's before them.
const EVEN_CHECKPOINTS: usize = 1000;

/// Final errors do not fall more often than this, and never rise, by chance.
const LONGEST_CHANCE_FALL: usize = 8;

/// What the file's name says of it.
#[derive(Clone, Copy)]
pub struct Expected {
    pub number: usize,
    pub dim: usize,
    pub budget: u64,
    pub checkpoints: Option<Checkpoints>,
}

impl Expected {
    pub fn of(study: &Study, file: &ParsedName, case: usize) -> Self {
        Self {
            number: file.number,
            dim: file.dim,
            budget: study.plan.budget.amount(file.dim),
            checkpoints: study.plan.checkpoints_of(case),
        }
    }

    /// Each error at one of the protocol's checkpoints stands at the curve's next.
    fn curve(self, asked: Checkpoints, errors: &[f64]) -> Box<[f64]> {
        let places = checkpoints(Budget::Evaluations(self.budget), self.dim);
        let mut curve = places.map(|_| f64::NAN);
        for (moment, &error) in asked.within(self.budget, self.dim).into_iter().zip(errors) {
            curve[places.partition_point(|&place| place < moment)] = error;
        }
        curve.into()
    }

    /// Of the checkpoints that are not the even ones.
    fn count(self) -> usize {
        match self.checkpoints {
            Some(Checkpoints::Geometric(count)) => count,
            _ => CEC_PLACES.len(),
        }
    }

    fn shares(self) -> Vec<f64> {
        let Some(geometric @ Checkpoints::Geometric(_)) = self.checkpoints else {
            return cec_shares().into();
        };
        let moments = geometric.within(self.budget, self.dim).into_iter();
        moments.map(|at| at as f64 / self.budget as f64).collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImportedRun {
    /// At the file's checkpoints, or the final one alone.
    pub errors: Vec<f64>,
    pub evaluations: u64,
}

impl ImportedRun {
    pub fn record(&self, about: Expected) -> Record {
        let (errors, length) = (&self.errors[..], self.errors.len());
        let from_even = |share: f64| {
            errors
                [length - EVEN_CHECKPOINTS + (share * EVEN_CHECKPOINTS as f64).round() as usize - 1]
        };
        let for_curve = match length {
            EVEN_CHECKPOINTS.. => &cec_shares().map(from_even),
            _ if length == CEC_PLACES.len() => errors,
            _ => &errors[length - 1..],
        };
        let mut record = Record::imported(for_curve, self.evaluations);
        match about.checkpoints {
            Some(asked @ Checkpoints::Geometric(count)) if length == count => {
                (record.curve, record.rounded) = (about.curve(asked, errors), true);
            }
            Some(Checkpoints::Even(count)) if length >= count => {}
            _ => return record,
        }
        record.trace.errors = errors.into();
        record
    }
}

#[derive(Default)]
pub struct ImportedRuns {
    pub runs: Vec<ImportedRun>,
    /// Where the file is one series of numbers, those as final errors, which they may also be.
    pub as_finals: Option<Vec<ImportedRun>>,
    pub notes: Vec<String>,
}

/// `keeps` is the user's choice for rows and columns that may be summaries.
pub fn arrange(
    mut matrix: RunMatrix,
    about: Expected,
    keeps: Option<bool>,
) -> Result<ImportedRuns> {
    let mut notes = remove_axes(&mut matrix, about)?;
    let RunMatrix { columns, rows } = &matrix;
    if let Some(error) = rows
        .iter()
        .flat_map(|row| &row.values)
        .find(|&&error| error <= -CEC_ZERO)
    {
        return Err(Error::refusal(message!(
            "{error} is negative, so it is no error: subtract the function's minimum from each value",
            error = number(*error)
        )));
    }
    let (mut readings, mut faults, mut finals) = (Vec::new(), Vec::new(), None);
    for series in [columns, rows] {
        let read = || -> Result<(Vec<ImportedRun>, Option<String>)> {
            let (runs, note) = runs_among(series, keeps)?;
            Ok((
                runs.into_iter()
                    .map(|series| run(series, about))
                    .collect::<Result<_>>()?,
                note,
            ))
        };
        match series[0].values.len() {
            1 => {
                finals =
                    Some(read().and_then(|reading| {
                        check_finals(series, &reading.0, about).map(|()| reading)
                    }))
            }
            length
                if [about.count(), about.count() + 1].contains(&length)
                    || (EVEN_CHECKPOINTS..=EVEN_CHECKPOINTS + 2).contains(&length) =>
            {
                match read() {
                    Ok(reading) => readings.push(reading),
                    Err(fault) => faults.push(fault),
                }
            }
            _ => {}
        }
    }
    readings.dedup();
    if readings.len() > 1 {
        return Err(Error::refusal(message!(
            "it is {rows} by {columns} and its errors fall both ways, so the runs could be its rows or its columns: add a row or a column with the checkpoints, and one run more or fewer",
            rows = rows.len(),
            columns = columns.len()
        )));
    }
    let as_finals = finals.clone().and_then(Result::ok).map(|finals| finals.0);
    let (runs, note) = readings
        .pop()
        .map(Ok)
        .or(finals)
        .or_else(|| faults.into_iter().next().map(Err))
        .unwrap_or_else(|| Err(misshapen(&matrix, about)))?;
    notes.extend(note);
    let is_untimed = |run: &ImportedRun| {
        run.errors.len() == about.count()
            && run.errors[run.errors.len() - 2] == 0.0
            && run.evaluations == about.budget
    };
    if matches!(about.checkpoints, Some(Checkpoints::Geometric(_))) && runs.iter().any(is_untimed) {
        notes.push(message!(
            "A solved run does not say when it ended, so the score charges it the whole budget."
        ));
    }
    Ok(ImportedRuns {
        runs,
        as_finals,
        notes,
    })
}

/// A lone series of numbers may also be one run's curve, or a line of statistics.
fn check_finals(series: &[RowOrColumn], runs: &[ImportedRun], about: Expected) -> Result<()> {
    let labels: Option<Vec<&str>> = series.iter().map(|one| one.label.as_deref()).collect();
    let is_series = |labels: &[&str]| {
        labels
            .windows(2)
            .any(|pair| pattern(pair[0]).eq(pattern(pair[1])))
    };
    let falls = runs
        .windows(2)
        .filter(|pair| pair[1].errors < pair[0].errors)
        .count();
    if let Some(labels) = labels.filter(|labels| labels.len() > 1 && !is_series(labels)) {
        let (first, second) = (excerpt(labels[0]), excerpt(labels[1]));
        return Err(Error::refusal(message!(
            "its numbers are labelled \"{first}\", \"{second}\" and so on, as runs are not: give each run's own error",
            first,
            second
        )));
    } else if falls > LONGEST_CHANCE_FALL && runs.is_sorted_by(|a, b| a.errors >= b.errors) {
        return Err(Error::refusal(message!(
            "its {count} numbers only fall, as one run's do, and a run has {checkpoints} or {even_checkpoints}: if they are final errors, put them in another order",
            count = runs.len(),
            checkpoints = about.count(),
            even_checkpoints = EVEN_CHECKPOINTS
        )));
    }
    Ok(())
}

fn misshapen(matrix: &RunMatrix, about: Expected) -> Error {
    Error::refusal(message!(
        "it has {rows} of {numbers}: one side must be the {checkpoints} checkpoints or CEC2024's {even_checkpoints}, unless it is just one row or column of final errors",
        rows = counted(matrix.rows.len(), noun!("row")),
        numbers = counted(matrix.columns.len(), noun!("number")),
        checkpoints = about.count(),
        even_checkpoints = EVEN_CHECKPOINTS
    ))
}

/// Takes out what counts the runs, names the checkpoints, or repeats the function or the dimension.
fn remove_axes(matrix: &mut RunMatrix, about: Expected) -> Result<Vec<String>> {
    let mut removed = Vec::new();
    let first = &matrix.rows[0].values;
    if matrix.rows.len() > 1 && (is_axis(first, about) || is_axis(&first[1..], about)) {
        check_budget(first, about)?;
        removed.push(matrix.remove_row(0).place);
    }
    let is_lettered = |series: &RowOrColumn| {
        series
            .label
            .as_ref()
            .is_some_and(|label| !label.contains(char::is_numeric))
    };
    let is_setting = |series: &RowOrColumn| {
        let is_always = |setting: usize| series.values.iter().all(|&value| value == setting as f64);
        is_lettered(series)
            && [about.number, about.dim, about.budget as usize]
                .into_iter()
                .any(is_always)
    };
    // Few columns are no runs, and taking one out costs a pass over all.
    for column in (0..matrix.columns.len()).rev() {
        let series = &matrix.columns[column];
        let is_counter = is_axis(&series.values, about) && (column == 0 || is_lettered(series));
        if matrix.columns.len() > 1
            && removed.len() < 10
            && (is_counter || names_checkpoints(&series.values, about) || is_setting(series))
        {
            check_budget(&series.values, about)?;
            removed.push(matrix.remove_column(column).place);
        }
    }
    let note = (!removed.is_empty()).then(|| {
        message!(
            "Read as checkpoints, run numbers or settings: {removed}.",
            removed = removed.join(", ")
        )
    });
    Ok(Vec::from_iter(note))
}

/// Whether these count the runs or name the checkpoints, in any unit. Errors do neither.
fn is_axis(values: &[f64], about: Expected) -> bool {
    let counts_from = |first: f64| {
        values.len() > 1
            && values
                .iter()
                .zip(0..)
                .all(|(&value, k)| value == first + f64::from(k))
    };
    counts_from(0.0) || counts_from(1.0) || names_checkpoints(values, about)
}

fn names_checkpoints(values: &[f64], about: Expected) -> bool {
    let is_near =
        |(value, share): (&f64, f64)| (value / values[values.len() - 1] - share).abs() < 1e-3;
    let even_shares = (1..=EVEN_CHECKPOINTS)
        .rev()
        .map(|k| k as f64 / EVEN_CHECKPOINTS as f64);
    match values.len() {
        length if length == about.count() => values.iter().zip(about.shares()).all(is_near),
        length => {
            (EVEN_CHECKPOINTS..=EVEN_CHECKPOINTS + 1).contains(&length)
                && values.iter().rev().zip(even_shares).all(is_near)
        }
    }
}

fn other_budget(evaluations: f64, budget: u64) -> Error {
    Error::refusal(message!(
        "its runs end at {evaluations} evaluations, and the budget in its dimension is {budget}",
        evaluations = number(evaluations),
        budget
    ))
}

/// Checkpoints that are counted in evaluations must end at the budget.
fn check_budget(axis: &[f64], about: Expected) -> Result<()> {
    let budget = about.budget;
    match axis.last() {
        Some(&last)
            if last >= 10_000.0
                && names_checkpoints(axis, about)
                && (last / budget as f64 - 1.0).abs() > 0.01 =>
        {
            Err(other_budget(last, budget))
        }
        _ => Ok(()),
    }
}

fn run(series: &RowOrColumn, about: Expected) -> Result<ImportedRun> {
    let budget = about.budget;
    let mut errors: Vec<f64> = series
        .values
        .iter()
        .map(|&error| if error <= CEC_ZERO { 0.0 } else { error })
        .collect();
    let mut evaluations = budget;
    // After its checkpoints, a run may state how many evaluations it took.
    if let [.., before, last] = errors[..]
        && ![about.count(), EVEN_CHECKPOINTS].contains(&errors.len())
        && last.fract() == 0.0
        && (last > before || last == budget as f64)
    {
        if last > 1.01 * budget as f64 || before > 0.0 && last < 0.99 * budget as f64 {
            return Err(other_budget(last, budget));
        }
        evaluations = budget.min(last as u64);
        errors.pop();
    }
    if let Some(k) = errors
        .windows(2)
        .position(|pair| pair[1] > pair[0] * (1.0 + 1e-9))
    {
        let [before, after] = [errors[k], errors[k + 1]].map(number);
        return Err(Error::refusal(message!(
            "in {place} the error rises from {before} to {after} at checkpoint {number}, and the best so far cannot rise",
            place = series.place,
            before,
            after,
            number = k + 2
        )));
    }
    let length = errors.len();
    if ![1, about.count(), EVEN_CHECKPOINTS, EVEN_CHECKPOINTS + 1].contains(&length) {
        return Err(Error::refusal(message!(
            "{place} has {length} errors, and a run has {checkpoints} or {even_checkpoints}",
            place = series.place,
            length,
            checkpoints = about.count(),
            even_checkpoints = EVEN_CHECKPOINTS
        )));
    }
    Ok(ImportedRun {
        errors,
        evaluations,
    })
}
