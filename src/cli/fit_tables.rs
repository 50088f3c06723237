//! A fit's report, as tables for a terminal.

use std::io::{self, Write};

use super::solve::print_rows;
use crate::error::excerpt;
use crate::fit::{FitReport, Test};
use crate::math::distributions::LEAST_P;
use crate::text::number;

/// The most pairs that are printed for their correlation.
const MOST_CORRELATED: usize = 8;

/// To six digits, which is more than an error or a test is good for.
fn short(value: f64) -> String {
    let text = format!("{value:.5e}");
    text.parse().map_or(text, number)
}

fn optional(value: Option<f64>, write: fn(f64) -> String) -> String {
    value.map_or("none".into(), write)
}

fn error(stderr: Option<f64>, reason: Option<&str>) -> String {
    stderr.map_or_else(|| format!("none: {}", reason.unwrap_or_default()), number)
}

fn interval(ends: Option<[Option<f64>; 2]>) -> String {
    match ends.map(|ends| ends.map(|end| end.map(short))) {
        None => "none".into(),
        Some([None, None]) => "open at both ends".into(),
        Some([Some(low), None]) => format!("above {low}"),
        Some([None, Some(high)]) => format!("below {high}"),
        Some([Some(low), Some(high)]) => format!("{low} to {high}"),
    }
}

fn test(test: &Test) -> String {
    let (df, statistic) = (test.df, short(test.statistic));
    let p = match test.p {
        ..LEAST_P => format!("< {LEAST_P:e}"),
        p => format!("= {}", short(p)),
    };
    match test.dof {
        Some(dof) => format!("F({df}, {dof}) = {statistic}, p {p}"),
        None => format!("χ²({df}) = {statistic}, p {p}"),
    }
}

/// Nothing, if there are no `rows`.
fn table<const N: usize>(
    out: &mut impl Write,
    heading: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = [heading.map(String::from)]
        .into_iter()
        .chain(rows)
        .collect();
    if rows.len() > 1 {
        print_rows(out, &rows)?;
        writeln!(out)?;
    }
    Ok(())
}

pub fn print(report: &FitReport, out: &mut impl Write) -> io::Result<()> {
    let parameters = &report.parameters.0;
    let estimates = parameters.iter().map(|(name, one)| {
        let error = error(one.stderr, one.reason);
        [
            excerpt(name),
            number(one.value),
            error,
            interval(one.interval),
            one.searched.clone(),
        ]
    });
    table(
        out,
        [
            "parameter",
            "value",
            "standard error",
            "95% interval",
            "searched",
        ],
        estimates,
    )?;
    let derived = report.derived.0.iter();
    let derived = derived.map(|(name, one)| {
        [
            excerpt(name),
            number(one.value),
            error(one.stderr, one.reason),
        ]
    });
    table(out, ["derived", "value", "standard error"], derived)?;

    let pairs = report.correlation.iter().enumerate().flat_map(|(i, row)| {
        let later = row.iter().enumerate().skip(i + 1);
        later.filter_map(move |(j, entry)| Some((i, j, (*entry)?)))
    });
    let mut pairs = Vec::from_iter(pairs.filter(|pair| pair.2.abs() >= 0.9));
    pairs.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
    let pairs = pairs.into_iter().take(MOST_CORRELATED);
    let pairs = pairs.map(|(i, j, entry)| {
        [
            excerpt(&parameters[i].0),
            excerpt(&parameters[j].0),
            short(entry),
        ]
    });
    table(out, ["most correlated", "with", "correlation"], pairs)?;

    let differences = report
        .differences
        .0
        .iter()
        .map(|(name, one)| [excerpt(name), test(one)]);
    table(
        out,
        ["differs by group", "extra sum of squares"],
        differences,
    )?;
    let models = report.comparisons.iter().enumerate().map(|(place, one)| {
        let [aicc, delta, weight] =
            [one.aicc, one.delta_aicc, one.weight].map(|value| optional(value, short));
        let untested = if place == 0 { "" } else { "not nested" };
        let test = one.test.as_ref().map_or(untested.into(), test);
        [
            excerpt(&one.model.replace('\n', "; ")),
            one.parameters.to_string(),
            short(one.rss),
            aicc,
            delta,
            weight,
            test,
        ]
    });
    table(
        out,
        [
            "model",
            "parameters",
            "rss",
            "AICc",
            "ΔAICc",
            "weight",
            "against the first",
        ],
        models,
    )?;
    let predictions = report.predictions.iter().map(|one| {
        let [confidence, prediction] =
            [one.confidence, one.prediction].map(|band| interval(band.map(|ends| ends.map(Some))));
        [
            short(one.x),
            short(one.value),
            confidence,
            prediction,
            excerpt(&one.series),
        ]
    });
    table(
        out,
        ["at", "curve", "95% confidence", "95% prediction", ""],
        predictions,
    )?;
    let excluded = report.excluded.iter().map(|point| {
        let cells = point
            .values
            .0
            .iter()
            .map(|(name, value)| format!("{} = {}", excerpt(name), number(*value)));
        [
            point.row.to_string(),
            Vec::from_iter(cells).join(", "),
            excerpt(&point.group),
        ]
    });
    table(out, ["excluded row", "cells", ""], excluded)?;

    let mut rows = vec![
        (
            if report.weighted {
                "weighted rss"
            } else {
                "rss"
            },
            number(report.rss),
        ),
        ("residual sd", optional(report.residual_sd, number)),
        ("R²", optional(report.r_squared, number)),
        ("AICc", optional(report.aicc, short)),
    ];
    rows.extend(report.scale.map(|scale| {
        (
            "loss",
            format!("{}, at a scale of {}", report.loss, short(scale)),
        )
    }));
    rows.extend(
        report
            .absolute_sigma
            .then(|| ("uncertainties", "absolute".into())),
    );
    rows.extend(report.lack_of_fit.map(|one| ("lack of fit", test(&one))));
    rows.extend([
        ("rows", report.rows.to_string()),
        (
            "columns",
            Vec::from_iter(report.columns.iter().map(|name| excerpt(name))).join(", "),
        ),
        ("stop", report.reason.clone()),
        ("evaluations", report.evaluations.to_string()),
        ("algorithm", report.algorithm.clone()),
        ("seed", report.seed.clone()),
    ]);
    print_rows(
        out,
        &Vec::from_iter(rows.into_iter().map(|(name, value)| [name.into(), value])),
    )
}
