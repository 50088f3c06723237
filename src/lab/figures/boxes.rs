//! Box plots of the final errors on one case.

use super::scale::{Frame, Scale};
use super::svg::{Anchor, Ink, Svg, fit};
use crate::lab::statistics::{quantile, shown, sorted};
use crate::lab::study::Study;
use crate::lab::table::significant;

const MOST_DOTS: usize = 200;
const HALF_BOX: f64 = 12.0;

/// With `links`, each dot leads to its run in Watch.
pub fn draw(
    svg: &mut Svg,
    study: &Study,
    case: usize,
    columns: &[usize],
    links: bool,
) -> Option<f64> {
    let samples = columns
        .iter()
        .map(|&column| (column, sorted(&study.errors(column, case))));
    let samples: Vec<_> = samples.filter(|(_, errors)| !errors.is_empty()).collect();
    samples.first()?;
    let scale = Scale::of_errors(samples.iter().flat_map(|(_, errors)| errors).copied());
    let row = (300.0 / samples.len() as f64).clamp(54.0, 76.0);
    let frame = Frame {
        left: 18.0,
        right: svg.width - 18.0,
        top: 0.0,
        bottom: row * samples.len() as f64,
    };
    let x = |error| frame.x(scale.share(error));
    for (place, (column, errors)) in samples.iter().enumerate() {
        let (top, ink) = (row * place as f64, Ink::Series(*column));
        let label = &study.columns[*column].label;
        let label = match errors
            .iter()
            .filter(|&&error| shown(error).is_infinite())
            .count()
        {
            0 => label.clone(),
            count => format!("{label} ({count} at ∞, drawn at the right edge)"),
        };
        let (y, label) = (top + 34.0, fit(&label, svg.width));
        svg.text((0.0, top + 8.0), Anchor::Start, Ink::Text, &label);
        svg.line(&[(frame.left, y), (frame.right, y)], Ink::Grid, 1.0);
        let [best, low, median, high, worst] =
            [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| x(quantile(errors, share)));
        let (above, below) = (y - HALF_BOX, y + HALF_BOX);
        svg.area(
            &[(low, above), (high, above), (high, below), (low, below)],
            ink,
            0.18,
        );
        svg.line(&[(best, y), (low, y)], ink, 1.0);
        svg.line(&[(high, y), (worst, y)], ink, 1.0);
        svg.line(&[(median, above), (median, below)], ink, 2.5);
        for (task, record) in study.cell(*column, case).take(MOST_DOTS) {
            let error = study.counted(record.error);
            // The golden ratio spreads equal errors evenly across the box.
            let offset = ((0.5 + task.run as f64 * 0.618_034).fract() - 0.5) * 1.5 * HALF_BOX;
            let title = format!("Run {}: {}", task.run + 1, significant(error, 4));
            let link = study.watch_link(task).filter(|_| links);
            svg.dot((x(error), y + offset), ink, &title, link.as_deref());
        }
    }
    Some(frame.draw_x_axis(svg, &scale, "final error"))
}
