//! A table's numbers as labelled rows or columns, of which some may be no runs.

use std::collections::HashMap;

use crate::error::{Error, Result, excerpt};
use crate::table::summaries::{Rows, pattern};
use crate::table::{Dataset, keep_or_omit};
use crate::text::all_of;

/// One row or column.
#[derive(Clone, Debug, PartialEq)]
pub struct RowOrColumn {
    /// Such as "column 3".
    pub place: String,
    pub label: Option<String>,
    pub values: Vec<f64>,
}

/// The same numbers both ways round.
pub struct RunMatrix {
    pub columns: Vec<RowOrColumn>,
    pub rows: Vec<RowOrColumn>,
}

impl RunMatrix {
    /// A cell with no number is refused, unless its whole column is words.
    pub fn of(table: &Dataset) -> Result<Self> {
        // In a lone row, words that hold a decimal number are a run's error in a wrapper.
        let is_wrapped = |k| {
            let has_decimals = |three: &[u8]| matches!(three, [b'0'..=b'9', b'.', b'0'..=b'9']);
            table.lines.len() == 1 && table.text(0, k).as_bytes().windows(3).any(has_decimals)
        };
        let numeric: Vec<usize> = (0..table.columns.len())
            .filter(|&k| !table.is_text(k) || is_wrapped(k))
            .collect();
        let doubts = numeric.iter().map(|&k| &table.columns[k].doubt);
        if let Some(doubt) = [&table.doubt].into_iter().chain(doubts).flatten().next() {
            return Err(doubt.clone());
        }
        let row = |row: usize| {
            let value = |&k: &usize| match table.columns[k].values[row] {
                value if value.is_nan() => Err(Error::refusal(table.explain_cell(row, k))),
                value => Ok(value),
            };
            let values = numeric.iter().map(value).collect::<Result<_>>()?;
            Ok(RowOrColumn {
                place: table.name_row(row),
                label: table.label(row).map(String::from),
                values,
            })
        };
        let column = |&k: &usize| {
            let column = &table.columns[k];
            let label = Some(column.heading.clone()).filter(|heading| !heading.is_empty());
            RowOrColumn {
                place: message!("column {number}", number = column.place + 1),
                label,
                values: column.values.clone(),
            }
        };
        Ok(Self {
            rows: (0..table.lines.len()).map(row).collect::<Result<_>>()?,
            columns: numeric.iter().map(column).collect(),
        })
    }

    pub fn remove_row(&mut self, row: usize) -> RowOrColumn {
        self.columns
            .iter_mut()
            .for_each(|column| _ = column.values.remove(row));
        self.rows.remove(row)
    }

    pub fn remove_column(&mut self, column: usize) -> RowOrColumn {
        self.rows
            .iter_mut()
            .for_each(|row| _ = row.values.remove(column));
        self.columns.remove(column)
    }
}

fn name(series: &[RowOrColumn], places: &[usize]) -> String {
    let name = |&k: &usize| match &series[k].label {
        Some(label) => format!("{} (\"{}\")", series[k].place, excerpt(label)),
        None => series[k].place.clone(),
    };
    all_of(places.iter().take(8).map(name))
}

/// The runs among some `series`, and a note on the others. `keeps` says whether to keep summaries.
pub fn runs_among(
    series: &[RowOrColumn],
    keeps: Option<bool>,
) -> Result<(Vec<&RowOrColumn>, Option<String>)> {
    let across: Vec<Vec<f64>> = (0..series[0].values.len())
        .map(|k| series.iter().map(|one| one.values[k]).collect())
        .collect();
    let labels: Vec<Option<&str>> = series.iter().map(|one| one.label.as_deref()).collect();
    let rows = Rows {
        columns: across.iter().map(Vec::as_slice).collect(),
        labels: &labels,
        follows_blank: &|_| false,
    };
    let (mut sure, mut unsure) = (Vec::new(), Vec::new());
    if let Some(numbered) = numbered(&labels) {
        // Beside r1, r2 and r3, a series with another label is a run only if it can be nothing else.
        let group = rows.group((0..series.len()).filter(|&k| numbered[k]));
        let cannot_be_run = |values: &[f64]| {
            values.len() > 1
                && (values.iter().all(|&value| value == values[0])
                    || !values.is_sorted_by(|a, b| a >= b))
        };
        let others = (0..series.len()).filter(|&k| !numbered[k]);
        (sure, unsure) =
            others.partition(|&k| rows.is_statistic(k, &group) || cannot_be_run(&series[k].values));
    } else {
        let found = rows.summaries();
        *(if found.is_sure {
            &mut sure
        } else {
            &mut unsure
        }) = found.rows;
    }
    match keeps {
        Some(true) => sure.clear(),
        Some(false) => sure.extend(unsure),
        None if unsure.is_empty() => {}
        None => {
            return Err(keep_or_omit(
                message!(
                    "{names} may be a run, or may sum up the runs",
                    names = name(series, &unsure)
                ),
                "summaries",
            ));
        }
    }
    sure.sort_unstable();
    let runs = (0..series.len())
        .filter(|k| sure.binary_search(k).is_err())
        .map(|k| &series[k]);
    Ok((
        runs.collect(),
        (!sure.is_empty()).then(|| {
            message!(
                "Set aside as no runs: {names}.",
                names = name(series, &sure)
            )
        }),
    ))
}

/// Which labels belong to the longest numbered series, such as r1, r2, r3, if there is one.
fn numbered(labels: &[Option<&str>]) -> Option<Vec<bool>> {
    let patterns: Vec<String> = labels
        .iter()
        .map(|label| pattern(label.unwrap_or_default()).collect())
        .collect();
    let mut counts: HashMap<&String, usize> = HashMap::new();
    patterns
        .iter()
        .filter(|pattern| pattern.contains('9'))
        .for_each(|pattern| *counts.entry(pattern).or_default() += 1);
    let (longest, count) = counts
        .into_iter()
        .max_by_key(|&(pattern, count)| (count, pattern))?;
    (count > 1).then(|| patterns.iter().map(|pattern| pattern == longest).collect())
}
