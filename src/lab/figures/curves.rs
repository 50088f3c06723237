//! The pictures that have the budget along their x axis.

use crate::charts::{Drawing, Ink, PlotArea, Point, Scale, with_remark};
use crate::lab::conventions::runs_in_words;
use crate::lab::record::{CURVE_LENGTH, checkpoints};
use crate::lab::scoring::Measure;
use crate::lab::statistics::{quantile, sorted};
use crate::lab::study::Study;
use crate::math::scalar::log10;
use crate::text::counted;

const TARGETS: f64 = crate::lab::trace::TARGET_COUNT as f64;

/// `series` holds each column, with what its entry in the legend must add.
fn area(
    drawing: &mut Drawing,
    study: &Study,
    series: impl Iterator<Item = (usize, Option<String>)>,
) -> PlotArea {
    let width = drawing.width - 24.0;
    let series = series.map(|(k, remark)| (k, with_remark(&study.columns[k].label, remark, width)));
    let top = drawing.legend(0.0, series) + 30.0;
    let bottom = top + (0.5 * drawing.width).clamp(170.0, 280.0);
    PlotArea {
        left: 48.0,
        right: drawing.width - 18.0,
        top,
        bottom,
    }
}

/// The errors at one checkpoint, of the runs that kept it.
fn errors_at(study: &Study, column: usize, case: usize, place: usize) -> Vec<f64> {
    let (scoring, records) = (&study.samples(case).scoring, study.cell(column, case));
    records
        .filter_map(|(_, record)| scoring.at_checkpoint(record, place))
        .collect()
}

/// How many runs kept their curve.
fn curves_in(study: &Study, column: usize, case: usize) -> usize {
    errors_at(study, column, case, CURVE_LENGTH - 1).len()
}

/// Each checkpoint, with the quartiles of the errors there.
pub fn quartiles(study: &Study, column: usize, case: usize) -> Vec<(f64, [f64; 3])> {
    let moments = checkpoints(study.plan.budget, study.plan.cases[case].dim);
    let at = |place: usize| {
        let errors = sorted(&errors_at(study, column, case, place));
        let quartiles = || [0.25, 0.5, 0.75].map(|share| quantile(&errors, share));
        // A curve begins once most runs have a feasible point.
        let is_drawn = !errors.is_empty() && quantile(&errors, 0.5).is_finite();
        is_drawn.then(|| (moments[place] as f64, quartiles()))
    };
    // The error of a single random point would only stretch the axis.
    (3..CURVE_LENGTH).filter_map(at).collect()
}

/// Returns the height used, as the others do.
pub fn convergence(
    drawing: &mut Drawing,
    study: &Study,
    case: usize,
    columns: &[usize],
) -> Option<f64> {
    let (budget, dim) = (study.plan.budget, study.plan.cases[case].dim);
    let band = |column| (column, quartiles(study, column, case));
    let bands: Vec<_> = columns
        .iter()
        .copied()
        .map(band)
        .filter(|(_, band)| !band.is_empty())
        .collect();
    let samples = study.samples(case);
    let counts = || bands.iter().map(|(k, _)| curves_in(study, *k, case));
    let remark = |&column: &usize| {
        let (sample, curves) = (&samples.columns[column], curves_in(study, column, case));
        let remark = if curves == 0 {
            Some(message!("no curves"))
        } else if !sample.is_feasible() {
            let runs = counted(sample.runs(), noun!("run"));
            Some(message!(
                "{feasible} of {runs} feasible",
                feasible = sample.feasible(),
                runs
            ))
        } else {
            counts()
                .any(|other| other != curves)
                .then(|| counted(curves, noun!("run")))
        };
        (sample.runs() > 0).then_some((column, remark))
    };
    let series: Vec<_> = columns.iter().filter_map(remark).collect();
    if bands.is_empty() {
        let has_curves = columns.iter().any(|&k| curves_in(study, k, case) > 0);
        let reason = translate!(
            "No algorithm found a feasible point in most of its runs, so there is no median to draw."
        );
        return has_curves.then(|| drawing.paragraph(0.0, reason));
    }
    let x = Scale::linear(0.0, budget.amount(dim) as f64);
    let y = Scale::of_errors(
        bands
            .iter()
            .flat_map(|(_, band)| band)
            .flat_map(|(_, quartiles)| *quartiles),
    );
    let area = area(drawing, study, series.into_iter());
    let (noun, runs) = (samples.scoring.measure.noun(), runs_in_words(counts()));
    area.draw_y_axis(
        drawing,
        &y,
        Some(&message!(
            "{noun}: median and quartiles of {runs}",
            noun,
            runs
        )),
    );
    let height = area.draw_x_axis(drawing, &x, Some(translate!(budget.unit())));
    let trace = |band: &[(f64, [f64; 3])], k: usize| {
        area.place(
            &x,
            &y,
            band.iter()
                .map(|(moment, quartiles)| (*moment, quartiles[k])),
        )
    };
    for (column, band) in &bands {
        drawing.band(&trace(band, 0), &trace(band, 2), Ink::Series(*column));
    }
    for (column, band) in &bands {
        let ink = Ink::Series(*column);
        match trace(band, 1)[..] {
            [point] => drawing.dot(point, ink, &study.columns[*column].label, None),
            ref points => drawing.line(points, ink, 2.0),
        }
    }
    Some(height)
}

fn share_of_targets(error: f64) -> f64 {
    let reached = ((2.0 - log10(error)) * 5.0).floor() + 1.0;
    reached.clamp(0.0, TARGETS) / TARGETS
}

/// Where a problem's minimum is unknown or wrong, its targets lie above the lowest value that any run found.
fn floor(study: &Study, case: usize) -> f64 {
    let samples = study.samples(case);
    let scores = samples.columns.iter().flat_map(|sample| &sample.scores);
    match samples.scoring.measure {
        Measure::Error => 0.0,
        _ => scores.map(|score| score.value).fold(f64::MAX, f64::min),
    }
}

/// The percentage of targets that each column has reached, over the cases on which all have curves.
pub struct Reached {
    pub columns: Vec<usize>,
    cases: Vec<usize>,
    pub curves: Vec<Vec<Point>>,
}

impl Reached {
    pub fn of(study: &Study, dim: usize) -> Option<Self> {
        let (budget, cases) = (study.plan.budget, study.plan.cases_in(dim));
        let cases = cases.filter(|&case| study.samples(case).scoring.measure != Measure::CutShort);
        let has_curves = |column, case| curves_in(study, column, case) > 0;
        let is_drawn = |&column: &usize| cases.clone().any(|case| has_curves(column, case));
        let columns: Vec<usize> = (0..study.columns.len()).filter(is_drawn).collect();
        columns.first()?;
        let is_shared = |&case: &usize| columns.iter().all(|&column| has_curves(column, case));
        let cases: Vec<usize> = cases.clone().filter(is_shared).collect();
        cases.first()?;
        let moments = checkpoints(budget, dim).map(|moment| moment as f64);
        let mean = |values: Vec<f64>| {
            (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
        };
        let floors: Vec<f64> = cases.iter().map(|&case| floor(study, case)).collect();
        let percent = |column, place| {
            let on_case = |(&case, floor): (&usize, &f64)| {
                mean(
                    errors_at(study, column, case, place)
                        .into_iter()
                        .map(|error| share_of_targets(error - floor))
                        .collect(),
                )
            };
            Some(
                100.0
                    * mean(
                        cases
                            .iter()
                            .zip(&floors)
                            .map(on_case)
                            .collect::<Option<_>>()?,
                    )?,
            )
        };
        let curve = |column| {
            (1..CURVE_LENGTH)
                .filter_map(|place| Some((moments[place], percent(column, place)?)))
                .collect()
        };
        let curves: Vec<Vec<Point>> = columns.iter().copied().map(curve).collect();
        Some(Self {
            columns,
            cases,
            curves,
        })
    }
}

pub fn targets(drawing: &mut Drawing, study: &Study, dim: usize) -> Option<f64> {
    let Reached {
        columns,
        cases,
        curves,
    } = Reached::of(study, dim)?;
    let budget = study.plan.budget;
    let moments = checkpoints(budget, dim).map(|moment| moment as f64);
    let highest = curves
        .iter()
        .flatten()
        .fold(1.0, |highest, (_, percent)| percent.max(highest));
    let x = Scale::logarithmic(moments[1], moments[CURVE_LENGTH - 1]);
    let y = Scale::linear(0.0, (highest / 10.0).ceil() * 10.0);
    let counts = |column| {
        cases
            .iter()
            .map(move |&case| curves_in(study, column, case))
    };
    let all = runs_in_words(columns.iter().copied().flat_map(counts));
    let remark = |column| match runs_in_words(counts(column)) {
        _ if !columns.contains(&column) => (column, Some(message!("no curves"))),
        own => (column, (own != all).then_some(own)),
    };
    let area = area(drawing, study, (0..study.columns.len()).map(remark));
    let problems = counted(cases.len(), noun!("problem"));
    area.draw_y_axis(
        drawing,
        &y,
        Some(&message!(
            "% of targets reached: {problems}, {all}",
            problems,
            all
        )),
    );
    let height = area.draw_x_axis(drawing, &x, Some(translate!(budget.unit())));
    for (column, curve) in columns.iter().zip(curves) {
        drawing.line(
            &area.place(&x, &y, curve.into_iter()),
            Ink::Series(*column),
            2.0,
        );
    }
    Some(height)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn targets_run_from_a_hundred_down() {
        let reached = [1e300, 101.0, 99.0, 0.99, 0.9e-8, 0.0]
            .map(|error| (share_of_targets(error) * TARGETS).round());
        assert_eq!(reached, [0.0, 0.0, 1.0, 11.0, 51.0, 51.0]);
    }
}
