//! What a figure's marks mean: the legend and the caption.

use super::panel::Shown;
use super::pen::Pen;
use crate::charts::{Anchor, truncate, width_of};
use crate::fit::FigureOptions;
use crate::fit::cells::some_of;
use crate::fit::plot::Plot;

/// Beyond so many, symbols and dashes repeat.
const MOST_NAMED: usize = 40;

/// Names the series in columns, from `left` to `right`. Returns the y below them.
pub fn legend(pen: &mut Pen, all: &[Shown], [left, right]: [f64; 2]) -> f64 {
    let all = &all[..all.len().min(MOST_NAMED)];
    let name = |shown: &Shown| truncate(&shown.series.name, (right - left - 30.0).min(220.0));
    let widths: Vec<f64> = all
        .iter()
        .map(|one| 46.0 + 1.08 * width_of(&name(one)))
        .collect();
    let is_one_line = widths.iter().sum::<f64>() <= right - left;
    let widest = widths.iter().copied().fold(0.0, f64::max);
    let (mut x, mut y) = (left, 8.0);
    for (shown, &own) in all.iter().zip(&widths) {
        let width = if is_one_line { own } else { widest };
        if x > left && x + width - 14.0 > right {
            (x, y) = (left, y + 17.0);
        }
        let style = shown.style;
        pen.dashed([(x, y), (x + 26.0, y)], style.ink(), (1.4, style.dashes()));
        pen.symbols(&[(x + 13.0, y)], style, 3.1);
        pen.label((x + 31.0, y), Anchor::Start, [&name(shown), ""]);
        x += width;
    }
    y + 12.0
}

/// The sentences under the figure. So many points are `unplaced`, since an axis is logarithmic.
pub fn caption(
    plot: &Plot,
    all: &[Shown],
    options: &FigureOptions,
    unplaced: usize,
) -> Vec<String> {
    let means = || all.iter().flat_map(|shown| &shown.means);
    let counts = || means().map(|mean| mean.members.len());
    let n = match [counts().min(), counts().max()].map(Option::unwrap_or_default) {
        [least, most] if least < most => format!("{least}–{most}"),
        [_, most] => most.to_string(),
    };
    let has_bars = means().any(|mean| mean.error > 0.0);
    let mut sentences = Vec::from_iter(has_bars.then(|| match options.get("points") {
        Some("sd") => message!("Points are means ± SD (n = {n}).", n),
        Some("sem") => message!("Points are means ± SEM (n = {n}).", n),
        _ => message!("Error bars are the given uncertainties."),
    }));
    if all.iter().any(|shown| !shown.confidence.is_empty()) {
        sentences.push(message!("Shaded: 95% confidence band."));
    }
    if all.iter().any(|shown| !shown.prediction.is_empty()) {
        sentences.push(message!("Thin dashes: 95% prediction band."));
    }
    let excluded = all.iter().flat_map(|shown| {
        let series = shown.series;
        shown
            .excluded()
            .map(move |k| (series.lines[k], &series.keys[k]))
    });
    let mut excluded: Vec<_> = excluded.collect();
    excluded.sort();
    excluded.dedup();
    let named = |(_, key): &(u32, &String)| match key.split_once(':') {
        Some((row, column)) => format!("{row} ({column})"),
        None => (*key).clone(),
    };
    let rows = excluded
        .iter()
        .map(named)
        .collect::<Vec<_>>()
        .join(translate!(", "));
    sentences.extend(match excluded.len() {
        0 => None,
        1 => Some(message!("Excluded from the fit (×): row {rows}.", rows)),
        _ => Some(message!("Excluded from the fit (×): rows {rows}.", rows)),
    });
    if !plot.skipped.is_empty() {
        let rows = some_of(plot.skipped.iter().map(u32::to_string));
        sentences.push(message!("Rows left out for a bad cell: {rows}.", rows));
    }
    if unplaced > 0 {
        sentences.push(message!(
            "Points that a logarithmic axis cannot show: {count}.",
            count = unplaced
        ));
    }
    let drawn: usize = counts().sum();
    if drawn < plot.rows {
        sentences.push(message!(
            "{drawn} of {count} rows are drawn, most closely where the data change.",
            drawn,
            count = plot.rows
        ));
    }
    sentences
}

/// Sets the sentences in lines, and returns the y below them.
pub fn paragraph(pen: &mut Pen, sentences: &[String], top: f64, width: f64) -> f64 {
    let (mut line, mut y) = (String::new(), top);
    let fits = |used: f64| 1.05 * used <= width;
    // A sentence is broken only if it is longer than a line.
    let pieces = sentences.iter().flat_map(|sentence| {
        let (sentence, is_long) = (format!("{sentence} "), !fits(width_of(sentence)));
        let pieces = sentence.split_inclusive(|c| is_long && [' ', '，', '、'].contains(&c));
        Vec::from_iter(pieces.map(String::from))
    });
    for word in pieces {
        if !line.is_empty() && !fits(width_of(&line) + width_of(&word)) {
            pen.note((0.0, y + 8.0), &line);
            (line, y) = (String::new(), y + 16.0);
        }
        line += &word;
    }
    if !line.is_empty() {
        pen.note((0.0, y + 8.0), &line);
        y += 16.0;
    }
    y
}
