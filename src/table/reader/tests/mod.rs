mod cells;
mod summaries;
mod tables;
mod text;
mod workbooks;

use super::*;
use crate::error::Error;

const X: [f64; 3] = [1.5, 2.0, 3000.25];
const Y: [f64; 3] = [-0.5, 1e-7, 4.0];

/// The table for a model of the column `y` against `x`, with `flags` such as "table=2,decimal=comma".
fn table_for(bytes: impl AsRef<[u8]>, [x, y]: [&str; 2], flags: &str) -> Result<Dataset> {
    let mut choices = Choices::default();
    for (key, value) in flags.split(',').filter_map(|flag| flag.split_once('=')) {
        *choices.by_key().find(|choice| choice.0 == key).unwrap().1 = value.into();
    }
    let wanted = Wanted {
        columns: vec![y.into()],
        others: vec![x.into(), "a".into()],
    };
    read(bytes.as_ref(), &choices)?.table(&wanted)
}

fn table(bytes: impl AsRef<[u8]>) -> Dataset {
    table_for(bytes, ["x", "y"], "").unwrap()
}

/// The two columns as a fit would take them, or why it would not.
fn pair(bytes: impl AsRef<[u8]>, names: [&str; 2], flags: &str) -> Result<[Vec<f64>; 2]> {
    let table = table_for(bytes, names, flags)?;
    table.doubt.clone().map_or(Ok(()), Err)?;
    let [x, y] = names.map(|name| -> Result<Vec<f64>> {
        let found = table.find(name).or(table.find_alike(name));
        let k = found
            .ok_or_else(|| Error::refusal(format!("no column {name} in {:?}", table.columns)))?;
        let column = &table.columns[k];
        let bad = column.values.iter().position(|value| value.is_nan());
        let doubt = column
            .doubt
            .clone()
            .or(bad.map(|row| Error::refusal(table.explain_cell(row, k))));
        doubt.map_or(Ok(column.values.clone()), Err)
    });
    Ok([x?, y?])
}

#[track_caller]
fn assert_gives(bytes: impl AsRef<[u8]>, names: [&str; 2], flags: &str, expected: [&[f64]; 2]) {
    let shown = String::from_utf8_lossy(bytes.as_ref());
    let found = pair(&bytes, names, flags).map_err(|error| error.to_string());
    assert_eq!(found, Ok(expected.map(Vec::from)), "{shown}");
}

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>, names: [&str; 2]) {
    assert_gives(bytes, names, "", [&X, &Y]);
}

#[track_caller]
fn refusal_of(bytes: impl AsRef<[u8]>) -> Error {
    let shown = String::from_utf8_lossy(&bytes.as_ref()[..bytes.as_ref().len().min(500)]);
    pair(&bytes, ["x", "y"], "").expect_err(&shown)
}

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>) -> String {
    refusal_of(bytes).to_string()
}

/// The refusal is a question about `choice`, with just these answers.
#[track_caller]
fn assert_asks(bytes: impl AsRef<[u8]>, choice: &str, answers: &[&str]) {
    let error = refusal_of(bytes);
    let question = error.question().unwrap_or_else(|| panic!("{error}"));
    let offered: Vec<&str> = question
        .answers
        .iter()
        .map(|answer| answer.0.as_str())
        .collect();
    assert_eq!(
        (question.choice, &offered[..]),
        (choice, answers),
        "{error}"
    );
}
