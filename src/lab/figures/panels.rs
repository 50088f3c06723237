//! Figures for print: panels in a grid as wide as a page, with the numbers that they show.

use super::{curves, ranks, run_lengths, sensitivity};
use crate::charts::{Anchor, Drawing, Ink, PlotArea, Scale, truncate, width_of};
use crate::lab::statistics::{quantile, sorted};
use crate::lab::study::Study;
use crate::lab::sweep::Sensitivity;

const WIDTH: f64 = 752.0;
const GAP: f64 = 16.0;
const QUARTILES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// One plot.
pub struct Panel {
    title: String,
    drawing: Drawing,
    height: f64,
    /// The names of its numbers, between commas.
    pub header: String,
    /// Each is a series' label and those numbers.
    pub rows: Vec<(String, Vec<f64>)>,
}

fn blank(across: usize) -> Drawing {
    Drawing::new((WIDTH + GAP) / across as f64 - GAP)
}

fn area_in(drawing: &Drawing) -> PlotArea {
    PlotArea {
        left: 52.0,
        right: drawing.width - 8.0,
        top: 28.0,
        bottom: 170.0,
    }
}

impl Panel {
    fn new(title: &str, drawing: Drawing, height: f64, header: &str) -> Self {
        Self {
            title: title.into(),
            drawing,
            height,
            header: header.into(),
            rows: Vec::new(),
        }
    }

    /// The medians alone, since bands would merge in greyscale.
    pub fn convergence(study: &Study, case: usize, title: &str) -> Option<Self> {
        let bands = (0..study.columns.len()).map(|column| curves::quartiles(study, column, case));
        let bands: Vec<_> = bands.collect();
        let medians = bands.iter().flatten().map(|point| point.1[1]);
        medians.clone().next()?;
        let (budget, mut drawing) = (study.plan.budget, blank(3));
        let x = Scale::linear(0.0, budget.amount(study.plan.cases[case].dim) as f64);
        let (y, area) = (Scale::of_errors(medians), area_in(&drawing));
        let noun = study.samples(case).scoring.measure.noun();
        area.draw_y_axis(&mut drawing, &y, Some(noun));
        let height = area.draw_x_axis(&mut drawing, &x, Some(budget.unit()));
        let header = format!("{},lower_quartile,median,upper_quartile", budget.unit());
        let mut panel = Self::new(title, drawing, height, &header);
        for (column, band) in bands.iter().enumerate() {
            let (ink, label) = (Ink::Series(column), &study.columns[column].label);
            match area.place(&x, &y, band.iter().map(|point| (point.0, point.1[1])))[..] {
                [point] => panel.drawing.dot(point, ink, label, None),
                ref points => panel.drawing.line(points, ink, 2.0),
            }
            let numbers = band
                .iter()
                .map(|&(at, [low, median, high])| vec![at, low, median, high]);
            panel
                .rows
                .extend(numbers.map(|numbers| (label.clone(), numbers)));
        }
        Some(panel)
    }

    /// Upright boxes of the feasible runs, each above its series' marker.
    pub fn boxes(study: &Study, case: usize, title: &str) -> Option<Self> {
        let samples = study.samples(case);
        let boxes = Vec::from_iter(samples.columns.iter().map(|sample| {
            let feasible = sample.scores.iter().filter(|score| score.is_feasible());
            let values = sorted(&Vec::from_iter(feasible.map(|score| score.value)));
            values
                .first()
                .map(|_| QUARTILES.map(|share| quantile(&values, share)))
        }));
        boxes.iter().flatten().next()?;
        let mut drawing = blank(3);
        let scale = Scale::of_errors(boxes.iter().flatten().flatten().copied());
        let area = area_in(&drawing);
        area.draw_y_axis(&mut drawing, &scale, Some(samples.scoring.measure.noun()));
        let header = "best,lower_quartile,median,upper_quartile,worst";
        let mut panel = Self::new(title, drawing, area.bottom + 24.0, header);
        let half = (0.3 * (area.right - area.left) / boxes.len() as f64).min(14.0);
        for (column, values) in boxes.iter().enumerate() {
            let x = area.x((column as f64 + 0.5) / boxes.len() as f64);
            let (ink, label) = (Ink::Series(column), &study.columns[column].label);
            let drawing = &mut panel.drawing;
            drawing.dot((x, area.bottom + 14.0), ink, label, None);
            let Some(values) = values else { continue };
            let [best, low, median, high, worst] = values.map(|value| area.y(scale.share(value)));
            let (left, right) = (x - half, x + half);
            let outline = [
                (left, low),
                (right, low),
                (right, high),
                (left, high),
                (left, low),
            ];
            drawing.line(&[(x, best), (x, worst)], ink, 1.0);
            drawing.area(&outline, ink, 0.18);
            drawing.line(&outline, ink, 1.0);
            drawing.line(&[(left, median), (right, median)], Ink::Text, 1.8);
            panel.rows.push((label.clone(), values.to_vec()));
        }
        Some(panel)
    }

    /// The critical-difference diagram.
    pub fn ranks(study: &Study, dim: usize, title: &str) -> Option<Self> {
        let (mut drawing, test) = (blank(2), study.friedman(dim)?);
        let height = ranks::draw(&mut drawing, study, dim)?;
        let mut panel = Self::new(title, drawing, height, "mean_rank,critical_difference");
        let ranks = study.columns.iter().zip(test.ranks);
        panel.rows.extend(ranks.filter_map(|(column, rank)| {
            Some((column.label.clone(), vec![rank?, test.critical_difference]))
        }));
        Some(panel)
    }

    /// BBOB's run lengths if the study has any, and otherwise the share of targets reached.
    pub fn targets(study: &Study, dim: usize, title: &str) -> Option<Self> {
        let mut drawing = blank(2);
        let (height, header, series) = match run_lengths::Distributions::of(study, dim) {
            Some(lengths) => (
                run_lengths::draw(&mut drawing, study, dim)?,
                "evaluations_per_dimension",
                Vec::from_iter(lengths.series.into_iter().map(|one| (one.1, one.2))),
            ),
            None => {
                let reached = curves::Reached::of(study, dim)?;
                let labels = reached
                    .columns
                    .iter()
                    .map(|&k| study.columns[k].label.clone());
                let height = curves::targets(&mut drawing, study, dim)?;
                (
                    height,
                    study.plan.budget.unit(),
                    labels.zip(reached.curves).collect(),
                )
            }
        };
        let mut panel = Self::new(
            title,
            drawing,
            height,
            &format!("{header},percent_of_targets"),
        );
        for (label, curve) in series {
            panel
                .rows
                .extend(curve.iter().map(|&(x, y)| (label.clone(), vec![x, y])));
        }
        Some(panel)
    }

    /// A sweep's mean ranks.
    pub fn sensitivity(swept: &Sensitivity, dim: usize, title: &str) -> Option<Self> {
        let (mut drawing, test) = (blank(2), swept.ranks(dim)?);
        let height = sensitivity::draw(&mut drawing, swept, dim, None)?;
        let names = swept
            .sweep
            .axes
            .iter()
            .map(|axis| format!("{},", axis.parameter));
        let mut panel = Self::new(
            title,
            drawing,
            height,
            &(names.collect::<String>() + "mean_rank"),
        );
        for (member, (column, rank)) in swept.study.columns.iter().zip(test.ranks).enumerate() {
            let numbers = |rank| [swept.sweep.values_of(member), vec![rank]].concat();
            panel
                .rows
                .extend(rank.map(|rank| (column.label.clone(), numbers(rank))));
        }
        Some(panel)
    }

    pub fn title(&self) -> &str {
        &self.title
    }
}

/// The panels from left to right, lettered if there are several, under a legend of the `series`.
/// Returns the height too.
pub fn grid(panels: Vec<Panel>, series: &[&str]) -> (Drawing, f64) {
    let (each, count) = (panels[0].drawing.width, panels.len());
    let across = count.min(((WIDTH + GAP) / (each + GAP)).round() as usize);
    let mut all = Drawing::new(across as f64 * (each + GAP) - GAP);
    let (mut x, mut y) = (0.0, 8.0);
    for (k, label) in series.iter().enumerate() {
        let label = truncate(label, all.width - 60.0);
        let width = 46.0 + 1.1 * width_of(&label);
        if x > 0.0 && x + width > all.width {
            (x, y) = (0.0, y + 18.0);
        }
        all.line(&[(x, y), (x + 40.0, y)], Ink::Series(k), 2.5);
        all.text((x + 46.0, y), Anchor::Start, Ink::Text, &label);
        x += width + 16.0;
    }
    let mut top = if series.is_empty() { 0.0 } else { y + 10.0 };
    let mut bottom = top;
    for (k, panel) in panels.into_iter().enumerate() {
        if k % across == 0 {
            top = bottom + 6.0;
        }
        let left = (k % across) as f64 * (each + GAP);
        let title = match count {
            1 => panel.title,
            _ => format!("({}) {}", char::from(b'a' + k as u8), panel.title),
        };
        let title = truncate(&title, 0.92 * each);
        all.text((left, top + 8.0), Anchor::Start, Ink::Text, &title);
        all.include(panel.drawing, (left, top + 16.0));
        bottom = bottom.max(top + 16.0 + panel.height);
    }
    (all, bottom)
}
