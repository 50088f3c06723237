//! A study's pictures, as SVG. The page shows the same drawings that are exported.

mod boxes;
mod curves;
pub mod panels;
mod ranks;
mod run_lengths;
mod sensitivity;

use serde::Deserialize;

use super::study::Study;
use crate::charts::{Drawing, svg};
use crate::run::Setup;

const FILE_WIDTH: f64 = 640.0;

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "FigureSpec", optional_fields))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Figure {
    /// The median error and its quartiles as the budget is spent, for these columns or for all.
    Convergence {
        case: usize,
        columns: Option<Vec<usize>>,
    },
    /// The final errors, with a dot for each run.
    Boxes {
        case: usize,
        columns: Option<Vec<usize>>,
    },
    /// The share of targets reached, over all the problems in one dimension.
    Targets { dim: usize },
    /// The same on BBOB from each run's own lengths, beside COCO's best.
    Lengths { dim: usize },
    /// The critical-difference diagram, over the same.
    Ranks { dim: usize },
    /// One of the plan's sweeps: its mean ranks in a dimension, or its results on one case.
    Sensitivity {
        sweep: usize,
        dim: usize,
        case: Option<usize>,
    },
}

/// Where a picture is shown.
#[derive(Clone, Copy)]
pub struct Page {
    /// In pixels.
    pub width: f64,
    /// Where a click on a run leads.
    pub address_of: fn(&Setup) -> String,
}

/// For the `page` or, without one, as a file that stands alone. It is `None`
/// while there are no runs to draw.
pub fn draw(whole: &Study, figure: &Figure, page: Option<Page>) -> Option<String> {
    let study = whole.main();
    let mut drawing = Drawing::new(page.map_or(FILE_WIDTH, |page| page.width).max(240.0));
    let named = |case: usize| {
        let dim = study.plan.cases.get(case)?.dim;
        Some(format!("{}, D = {dim}", study.plan.label(case)))
    };
    let chosen = |columns: &Option<Vec<usize>>| -> Vec<usize> {
        let is_chosen = |column: &usize| {
            columns
                .as_ref()
                .is_none_or(|columns| columns.contains(column))
        };
        (0..study.columns.len()).filter(is_chosen).collect()
    };
    let (title, height) = match *figure {
        Figure::Convergence { case, ref columns } => (
            message!("Convergence on {name}", name = named(case)?),
            curves::convergence(&mut drawing, study, case, &chosen(columns))?,
        ),
        Figure::Boxes { case, ref columns } => {
            let name = named(case)?;
            let noun = study.samples(case).scoring.measure.noun();
            (
                message!("Final {noun}s on {name}", noun, name),
                boxes::draw(&mut drawing, study, case, &chosen(columns), page)?,
            )
        }
        Figure::Targets { dim } => (
            message!("Targets reached at D = {dim}", dim),
            curves::targets(&mut drawing, study, dim)?,
        ),
        Figure::Lengths { dim } => (
            message!("Run lengths on BBOB at D = {dim}", dim),
            run_lengths::draw(&mut drawing, study, dim)?,
        ),
        Figure::Ranks { dim } => (
            message!("Mean ranks and the critical difference at D = {dim}", dim),
            ranks::draw(&mut drawing, study, dim)?,
        ),
        Figure::Sensitivity { sweep, dim, case } => {
            let swept = whole.sensitivity(whole.plan.sweeps().nth(sweep)?);
            let sweep = swept.sweep.label();
            let title = match case {
                Some(case) => message!("{sweep} on {name}", sweep, name = named(case)?),
                None => message!("Sensitivity of {sweep} at D = {dim}", sweep, dim),
            };
            (title, sensitivity::draw(&mut drawing, &swept, dim, case)?)
        }
    };
    // The page has this above all its pictures.
    let warning = match *figure {
        Figure::Convergence { case, .. } | Figure::Boxes { case, .. } if page.is_none() => {
            study.samples(case).scoring.warning()
        }
        _ => None,
    };
    let height = warning.map_or(height, |warning| {
        drawing.paragraph(height, &message!("Here {warning}", warning))
    });
    Some(svg::write(&drawing, height, &title, page.is_none()))
}
