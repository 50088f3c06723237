//! How a sweep's results change with its parameter. A second parameter has a curve for each value.

use crate::charts::{Anchor, Drawing, Ink, PlotArea, Scale};
use crate::lab::conventions::runs_in_words;
use crate::lab::statistics::{quantile, sorted};
use crate::lab::sweep::Sensitivity;
use crate::text::{counted, number};

/// With more curves than this, their bands would hide one another.
const MOST_BANDS: usize = 3;

/// Of the mean ranks in a dimension, or of the final results on one `case`.
pub fn draw(
    drawing: &mut Drawing,
    sensitivity: &Sensitivity,
    dim: usize,
    case: Option<usize>,
) -> Option<f64> {
    let Sensitivity { sweep, study, .. } = sensitivity;
    // Each member's lower quartile, middle and upper quartile.
    let (heights, y, title): (Vec<Option<[f64; 3]>>, _, _) = if let Some(case) = case {
        let samples = study.samples(case);
        let heights = Vec::from_iter(samples.columns.iter().map(|sample| {
            let values = sorted(&Vec::from_iter(sample.scores.iter().map(|one| one.value)));
            // A setting has a point only if most of its runs are feasible.
            let is_drawn = !values.is_empty() && quantile(&values, 0.5).is_finite();
            is_drawn.then(|| [0.25, 0.5, 0.75].map(|share| quantile(&values, share)))
        }));
        heights.iter().flatten().next()?;
        let y = Scale::of_errors(heights.iter().flatten().flatten().copied());
        let runs = samples.columns.iter().map(|sample| sample.runs());
        let title = message!(
            "{noun}: median and quartiles of {runs}",
            noun = samples.scoring.measure.noun(),
            runs = runs_in_words(runs.filter(|&runs| runs > 0))
        );
        (heights, y, title)
    } else {
        let test = sensitivity.ranks(dim)?;
        let heights = test.ranks.iter().map(|rank| rank.map(|rank| [rank; 3]));
        let y = Scale::integer(1.0, test.ranks.iter().flatten().count() as f64);
        let problems = counted(test.problems, noun!("problem"));
        (
            heights.collect(),
            y,
            message!("mean rank on {problems}; 1 is best", problems),
        )
    };
    let along = &sweep.axes[0];
    let (low, high) = (along.values[0], along.values[along.values.len() - 1]);
    let x = match along.is_logarithmic && high >= 10.0 * low {
        true => Scale::logarithmic(low, high),
        false => Scale::linear(low, high),
    };
    let legend = sweep.axes.get(1).map(|axis| {
        let name = |&value: &f64| format!("{} = {}", axis.parameter, number(value));
        drawing.legend(0.0, axis.values.iter().map(name).enumerate())
    });
    let top = legend.unwrap_or(0.0) + 30.0;
    let area = PlotArea {
        left: 48.0,
        right: drawing.width - 18.0,
        top,
        bottom: top + (0.5 * drawing.width).clamp(170.0, 280.0),
    };
    area.draw_y_axis(drawing, &y, Some(&title));
    let height = area.draw_x_axis(drawing, &x, Some(&along.parameter));
    if (low..=high).contains(&along.default) {
        let share = x.share(along.default);
        let (at, is_late) = (area.x(share), share > 0.7);
        let (anchor, gap) = if is_late {
            (Anchor::End, -5.0)
        } else {
            (Anchor::Start, 5.0)
        };
        drawing.line(&[(at, area.top), (at, area.bottom)], Ink::Quiet, 0.75);
        drawing.text(
            (at + gap, top + 10.0),
            anchor,
            Ink::Quiet,
            translate!("default"),
        );
    }
    let curves = heights.chunks(along.values.len());
    let has_bands = case.is_some() && curves.len() <= MOST_BANDS;
    for (series, curve) in curves.enumerate() {
        let drawn = || (0..curve.len()).filter(|&k| curve[k].is_some());
        let trace = |place: usize| {
            let points = drawn().filter_map(|k| Some((along.values[k], curve[k]?[place])));
            area.place(&x, &y, points)
        };
        let ink = if legend.is_some() {
            Ink::Series(series)
        } else {
            Ink::Text
        };
        if has_bands {
            drawing.band(&trace(0), &trace(2), ink);
        }
        drawing.line(&trace(1), ink, 2.0);
        for (k, point) in drawn().zip(trace(1)) {
            let column = &study.columns[series * curve.len() + k];
            drawing.dot(point, ink, &column.label, None);
        }
    }
    Some(height)
}
