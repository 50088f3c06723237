//! Box plots of the feasible runs' results on one case.

use super::Page;
use crate::charts::{Anchor, Drawing, Ink, PlotArea, Scale, with_remark};
use crate::lab::Task;
use crate::lab::samples::Sample;
use crate::lab::statistics::{quantile, sorted};
use crate::lab::study::Study;
use crate::lab::table::significant;
use crate::text::counted;

const MOST_DOTS: usize = 200;
const HALF_BOX: f64 = 12.0;

/// On a `page`, each dot leads to its run in Watch.
pub fn draw(
    drawing: &mut Drawing,
    study: &Study,
    case: usize,
    columns: &[usize],
    page: Option<Page>,
) -> Option<f64> {
    let all = study.samples(case);
    let samples = columns.iter().map(|&column| (column, &all.columns[column]));
    let samples: Vec<_> = samples.filter(|(_, sample)| sample.runs() > 0).collect();
    samples.first()?;
    let scores = samples.iter().flat_map(|(_, sample)| &sample.scores);
    let scale = Scale::of_errors(scores.map(|score| score.value));
    let row = (300.0 / samples.len() as f64).clamp(54.0, 76.0);
    let area = PlotArea {
        left: 18.0,
        right: drawing.width - 18.0,
        top: 0.0,
        bottom: row * samples.len() as f64,
    };
    let x = |error| area.x(scale.share(error));
    for (place, &(column, sample)) in samples.iter().enumerate() {
        let (top, ink) = (row * place as f64, Ink::Series(column));
        let label = &study.columns[column].label;
        let (y, label) = (
            top + 34.0,
            with_remark(
                label,
                Some(count(sample, study.runs_at_centre(column, case))),
                drawing.width,
            ),
        );
        drawing.text((0.0, top + 8.0), Anchor::Start, Ink::Text, &label);
        drawing.line(&[(area.left, y), (area.right, y)], Ink::Grid, 1.0);
        let feasible = || sample.scores.iter().filter(|score| score.is_feasible());
        let errors = &sorted(&feasible().map(|score| score.value).collect::<Vec<_>>());
        if errors.is_empty() {
            continue;
        }
        let [best, low, median, high, worst] =
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| x(quantile(errors, share)));
        let (above, below) = (y - HALF_BOX, y + HALF_BOX);
        drawing.area(
            &[(low, above), (high, above), (high, below), (low, below)],
            ink,
            0.18,
        );
        drawing.line(&[(best, y), (low, y)], ink, 1.0);
        drawing.line(&[(high, y), (worst, y)], ink, 1.0);
        drawing.line(&[(median, above), (median, below)], ink, 2.5);
        for score in feasible().take(MOST_DOTS) {
            let (run, error) = (score.run, score.value);
            // The golden ratio spreads equal errors evenly across the box.
            let offset = ((0.5 + run as f64 * 0.618_034).fract() - 0.5) * 1.5 * HALF_BOX;
            let title = message!(
                "Run {number}: {error}",
                number = run + 1,
                error = significant(error, 4)
            );
            let task = Task {
                algorithm: column,
                case,
                run,
            };
            let link = page.and_then(|page| study.setup_of(task).as_ref().map(page.address_of));
            drawing.dot((x(error), y + offset), ink, &title, link);
        }
    }
    let title = message!("final {noun}", noun = all.scoring.measure.noun());
    Some(area.draw_x_axis(drawing, &scale, Some(&title)))
}

fn count(sample: &Sample, at_centre: usize) -> String {
    let runs = counted(sample.runs(), noun!("run"));
    let runs = match sample.is_feasible() {
        true => runs,
        false => message!(
            "{feasible} of {runs} feasible",
            feasible = sample.feasible(),
            runs
        ),
    };
    let runs = match at_centre {
        0 => runs,
        _ => message!("{runs}, {at_centre} at the centre", runs, at_centre),
    };
    match sample.feasible() > MOST_DOTS {
        true => message!("{runs}, {most_dots} as dots", runs, most_dots = MOST_DOTS),
        false => runs,
    }
}
