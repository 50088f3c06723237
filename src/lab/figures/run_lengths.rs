//! The empirical distribution of run lengths on BBOB, as COCO draws it.

use crate::charts::{Drawing, Ink, PlotArea, Point, Scale};
use crate::lab::conventions::runs_in_words;
use crate::lab::run_lengths::PORTFOLIOS;
use crate::lab::study::Study;
use crate::math::scalar::pow;
use crate::text::counted;

/// COCO's axis ends at 10⁷ evaluations for each coordinate.
const FARTHEST: f64 = 1e7;

/// Run lengths, each with its share of all pairs of a run and a target.
type Lengths = Vec<(f64, f64)>;

/// The percentage reached, at twenty points to a decade and at the `end`.
fn distribution(mut lengths: Lengths, dim: f64, end: f64) -> Vec<Point> {
    lengths.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut lengths, mut reached) = (lengths.into_iter().peekable(), 0.0);
    let moments = (0..).map(|k| pow(10.0, f64::from(k) / 20.0));
    let point = |moment: f64| {
        while let Some((_, share)) = lengths.next_if(|length| length.0 / dim <= moment) {
            reached += share;
        }
        (moment, 100.0 * reached)
    };
    let moments = moments.take_while(|&moment| moment < end).chain([end]);
    moments.map(point).collect()
}

/// The curves of the columns and of COCO's best, over the cases on which all the columns have runs.
pub struct Distributions {
    columns: Vec<usize>,
    cases: Vec<usize>,
    pub series: Vec<(Ink, String, Vec<Point>)>,
}

impl Distributions {
    pub fn of(study: &Study, dim: usize) -> Option<Self> {
        let cases = study.plan.cases_in(dim);
        let cases = cases.filter(|&case| study.has_run_lengths(case));
        let runs = |column, case| study.cell(column, case).count();
        let is_drawn = |&column: &usize| cases.clone().any(|case| runs(column, case) > 0);
        let columns: Vec<usize> = (0..study.columns.len()).filter(is_drawn).collect();
        let is_shared = |&case: &usize| columns.iter().all(|&column| runs(column, case) > 0);
        let cases: Vec<usize> = cases.clone().filter(is_shared).collect();
        let targets = study.target_count();
        (!columns.is_empty() && !cases.is_empty() && targets > 0).then_some(())?;
        let share = 1.0 / (targets * cases.len()) as f64;

        let mut series: Vec<(Ink, String, Vec<Point>)> = Vec::new();
        for &column in &columns {
            let (mut lengths, mut longest) = (Lengths::new(), 0);
            for &case in &cases {
                let share = share / runs(column, case) as f64;
                for (_, record) in study.cell(column, case) {
                    let hits = record.trace.hits.iter().take(targets);
                    lengths.extend(hits.map(|&hit| (hit as f64, share)));
                    longest = longest.max(record.evaluations);
                }
            }
            let curve = distribution(lengths, dim as f64, longest as f64 / dim as f64);
            let label = study.columns[column].label.clone();
            series.push((Ink::Series(column), label, curve));
        }
        for (portfolio, ink) in PORTFOLIOS.iter().zip([Ink::Quiet, Ink::Text]) {
            let times = cases.iter().map(|&k| study.best_run_times(portfolio, k));
            if let Some(times) = times.collect::<Option<Vec<_>>>() {
                let times = times.iter().flat_map(|times| times.iter().take(targets));
                let lengths = times.map(|&time| (time, share)).collect();
                let label = message!("COCO's {title}", title = translate!(portfolio.title));
                series.push((ink, label, distribution(lengths, dim as f64, FARTHEST)));
            }
        }
        Some(Self {
            columns,
            cases,
            series,
        })
    }
}

/// Returns the height used.
pub fn draw(drawing: &mut Drawing, study: &Study, dim: usize) -> Option<f64> {
    let Distributions {
        columns,
        cases,
        series,
    } = Distributions::of(study, dim)?;
    let runs = |column, case| study.cell(column, case).count();
    let points = series.iter().flat_map(|(.., curve)| curve);
    let x = Scale::logarithmic(1.0, points.fold(1.0, |end, point| point.0.max(end)));
    let y = Scale::linear(0.0, 100.0);
    let labels = series.iter().map(|(ink, label, _)| (*ink, label.clone()));
    let top = drawing.legend_in(0.0, labels, &[]) + 30.0;
    let area = PlotArea {
        left: 48.0,
        right: drawing.width - 18.0,
        top,
        bottom: top + (0.5 * drawing.width).clamp(170.0, 280.0),
    };
    let counts = |&column: &usize| cases.iter().map(move |&case| runs(column, case));
    let title = message!(
        "% of targets reached: {problems}, {all}",
        problems = counted(cases.len(), noun!("problem")),
        all = runs_in_words(columns.iter().flat_map(counts))
    );
    area.draw_y_axis(drawing, &y, Some(&title));
    let height = area.draw_x_axis(drawing, &x, Some(translate!("evaluations / D")));
    for (ink, _, curve) in series.into_iter().rev() {
        let thickness = if matches!(ink, Ink::Series(_)) {
            2.0
        } else {
            1.0
        };
        drawing.line(&area.place(&x, &y, curve.into_iter()), ink, thickness);
    }
    Some(height)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_length_counts_from_its_own_evaluation_on_and_the_curve_ends_with_the_runs() {
        let curve = distribution(vec![(21.0, 0.25), (2.0, 0.125), (20.0, 0.25)], 2.0, 10.5);
        assert_eq!(curve[0], (1.0, 12.5));
        assert_eq!(curve[19].1, 12.5);
        assert_eq!(curve[20..], [(10.0, 37.5), (10.5, 62.5)]);
    }
}
