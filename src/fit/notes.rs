//! What the reader of a fit must know before trusting its numbers.

use super::cells::some_of;
use super::design::Design;
use super::inference::{Analysis, End, Fitted, Runs, Test};
use super::series::Series;
use crate::error::excerpt;
use crate::math::distributions::LEAST_P;
use crate::text::number;

/// To two digits.
fn rounded(value: f64) -> String {
    let text = format!("{value:.1e}");
    text.parse().map_or(text, number)
}

fn chance(p: f64) -> String {
    match p {
        ..LEAST_P => format!("p < {LEAST_P:e}"),
        _ => format!("p = {}", rounded(p)),
    }
}

/// Fitted residuals alternate more than noise does, so the test of runs seldom errs even at 5%.
pub fn pattern(runs: Option<Runs>, lack_of_fit: Option<Test>) -> Option<String> {
    if let Some(runs) = runs.filter(|runs| runs.p < 0.025) {
        return Some(message!(
            "The residuals show a pattern: their signs come in {runs} runs, where chance would give {expected} ({p}). The model may not suit the data, and its intervals may then be too narrow.",
            runs = runs.runs,
            expected = number(runs.expected.round()),
            p = chance(runs.p)
        ));
    }
    let test = lack_of_fit.filter(|test| test.p < 0.01)?;
    let p = chance(test.p);
    Some(match test.dof {
        Some(_) => message!(
            "The residuals show a pattern: the curve misses the replicates' means by more than their scatter explains ({p}). The model may not suit the data, and its intervals may then be too narrow.",
            p
        ),
        None => message!(
            "The residuals are larger than the uncertainties allow ({p}). Either those are too small or the model does not suit the data, and the intervals are too narrow.",
            p
        ),
    })
}

/// How the rows were taken.
pub fn on_rows(design: &Design) -> Vec<String> {
    let mut notes = design.grouped.notes.clone();
    if !design.grouped.excluded.is_empty() {
        let points =
            design
                .grouped
                .excluded
                .iter()
                .map(|point| match design.system.responses.len() {
                    1 => point.row.to_string(),
                    _ => format!("{} ({})", point.row, point.column),
                });
        let rows = Vec::from_iter(points).join(", ");
        notes.push(message!(
            "Excluded, as you asked, by their rows in the file: {rows}.",
            rows
        ));
    }
    if design.is_weighted && !design.is_absolute {
        notes.push(message!(
            "The uncertainties are relative weights: standard errors are scaled to the residuals. If they are true standard deviations, make them absolute."
        ));
    }
    notes
}

/// What qualifies the estimates.
pub fn on_estimates(
    fitted: &Fitted,
    analysis: Option<&Analysis>,
    series: &[Series],
) -> Vec<String> {
    let (design, layout, mut notes) = (&fitted.design, &fitted.design.layout, Vec::new());
    let scant = layout.blocks.iter().filter(|block| design.is_scant(block));
    let scant = scant.map(|block| excerpt(&design.grouped.groups[block.groups[0]].name));
    let list = some_of(Vec::from_iter(scant).into_iter());
    if !list.is_empty() {
        notes.push(message!(
            "These groups have fewer points than parameters of their own, so they cannot determine them all: {list}.",
            list
        ));
    }
    if design.loss.is_robust() {
        let mut far = Vec::new();
        for (points, residuals) in design.used().zip(&fitted.residuals) {
            let rows = points.lines.iter().zip(residuals);
            far.extend(
                rows.filter(|(_, residual)| residual.abs() > 3.5 * fitted.scale)
                    .map(|row| *row.0),
            );
        }
        far.sort_unstable();
        far.dedup();
        if !far.is_empty() {
            let list = some_of(far.iter().map(u32::to_string));
            notes.push(message!("These rows lie over 3.5 standard deviations from the curve, and count for less: {list}.", list));
        }
    }
    if let Some(([least, most], ratio)) = fitted.uneven(series) {
        notes.push(message!(
            "{most} scatters {ratio} times as much as {least}, but the errors take all points to scatter alike: give uncertainties, or fit them apart.",
            most = excerpt(&most.name),
            ratio = rounded(ratio),
            least = excerpt(&least.name)
        ));
    }
    let Some(analysis) = analysis else {
        return notes;
    };
    let is_cut = |&j: &usize| {
        analysis.intervals[j]
            .iter()
            .flatten()
            .any(|end| matches!(end, End::Bound(_)))
    };
    let cut = Vec::from_iter(
        layout
            .free()
            .filter(is_cut)
            .map(|j| excerpt(&layout.parameters[j].name)),
    );
    if !cut.is_empty() {
        notes.push(message!(
            "These intervals end where a range or the model does, and the data would allow more: {list}.",
            list = some_of(cut.into_iter())
        ));
    }
    // As Km grows without end the curve becomes a line, and comes back from below zero.
    let may_wrap = |&j: &usize| match (analysis.intervals[j], layout.parameters[j].limits) {
        (Some([End::At(low), End::Open]), [least, _]) => low > 0.0 && least < 0.0,
        (Some([End::Open, End::At(high)]), [_, most]) => high < 0.0 && most > 0.0,
        _ => false,
    };
    let open = layout
        .free()
        .filter(may_wrap)
        .filter(|&j| {
            !design
                .system
                .curves
                .is_linear_in(&[layout.parameters[j].symbol])
        })
        .map(|j| excerpt(&layout.parameters[j].name));
    let list = some_of(Vec::from_iter(open).into_iter());
    if !list.is_empty() {
        notes.push(message!(
            "These intervals are open, and leave out any values of the other sign that fit as well: {list}. If there can be none, say so with a range.",
            list
        ));
    }
    if fitted.noise.is_some() && layout.free().any(|j| analysis.intervals[j].is_none()) {
        notes.push(message!("There are no intervals, since a better fit lies near this one: allow more evaluations, or give ranges."));
    }
    notes
}
