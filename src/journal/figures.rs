//! A journal's convergence, and its objective against each variable.

use super::{Evaluation, Journal, JournalVariable, Objective};
use crate::charts::{Anchor, Drawing, Ink, PlotArea, Scale, svg, truncate};
use crate::engine::VariableKind;
use crate::math::scalar::log10;
use crate::text::number;

/// Beyond this many evaluations, an even share of them is drawn.
pub const MOST_DOTS: usize = 1000;
/// Failed evaluations stand in a row of their own, this far above the others.
const FAILED_ROW: f64 = 14.0;

const FEASIBLE: Ink = Ink::Series(0);
const BEST: Ink = Ink::Series(1);
const INFEASIBLE: Ink = Ink::Series(7);
const FAILED: Ink = Ink::Series(3);

/// The convergence, or the plot of one `variable`. `None` while nothing has succeeded.
pub fn figure(
    journal: &Journal,
    variable: Option<usize>,
    width: f64,
    alone: bool,
) -> Option<String> {
    let plot = Plot::new(journal)?;
    let mut drawing = Drawing::new(width);
    let (height, title) = match variable {
        None => (plot.convergence(&mut drawing), message!("Convergence")),
        Some(j) => {
            let variable = plot.objective.variables.get(j)?;
            (
                plot.against(&mut drawing, j, variable),
                variable.name.clone(),
            )
        }
    };
    let is_keyed = alone || variable.is_none();
    let height = if is_keyed {
        plot.legend(&mut drawing, height)
    } else {
        height
    };
    Some(svg::write(&drawing, height, &title, alone))
}

struct Plot<'a> {
    journal: &'a Journal,
    objective: &'a Objective,
    best: usize,
    up: Scale,
}

impl<'a> Plot<'a> {
    fn new(journal: &'a Journal) -> Option<Self> {
        let objectives = journal
            .evaluations
            .iter()
            .filter_map(|one| one.outputs.first());
        Some(Self {
            journal,
            objective: journal.objective.as_ref()?,
            best: journal.best?,
            up: Scale::of_errors(objectives.copied()),
        })
    }

    fn ink(&self, evaluation: &Evaluation) -> Ink {
        match self.objective.fitness(&evaluation.outputs) {
            fitness if fitness.is_feasible() => FEASIBLE,
            fitness if fitness.is_defined() => INFEASIBLE,
            _ => FAILED,
        }
    }

    fn frame(&self, drawing: &mut Drawing, height: f64) -> PlotArea {
        let top = if self.journal.failed() > 0 {
            8.0 + FAILED_ROW
        } else {
            8.0
        };
        let area = PlotArea {
            left: 56.0,
            right: drawing.width - 8.0,
            top,
            bottom: top + height,
        };
        area.draw_y_axis(drawing, &self.up, None);
        if self.journal.failed() > 0 {
            let at = (area.left - 8.0, top - FAILED_ROW);
            drawing.text(at, Anchor::End, Ink::Quiet, translate!("failed"));
        }
        area
    }

    /// `across` gives the share of the width at which an evaluation stands, from its place.
    fn dots(&self, drawing: &mut Drawing, area: &PlotArea, across: impl Fn(usize) -> f64) {
        let all = &self.journal.evaluations;
        let others = (0..all.len()).step_by(all.len().div_ceil(MOST_DOTS));
        for place in others
            .filter(|&place| place != self.best)
            .chain([self.best])
        {
            let evaluation = &all[place];
            let (y, result) = match evaluation.outputs.first() {
                Some(&value) => (area.y(self.up.share(value)), number(value)),
                None => (area.top - FAILED_ROW, message!("failed")),
            };
            let title = message!("Evaluation {number}: {result}", number = place + 1, result);
            let at = (area.x(across(place)), y);
            let ink = if place == self.best {
                BEST
            } else {
                self.ink(evaluation)
            };
            drawing.dot(at, ink, &title, None);
        }
    }

    fn convergence(&self, drawing: &mut Drawing) -> f64 {
        let all = &self.journal.evaluations;
        let (area, across) = (
            self.frame(drawing, 240.0),
            Scale::integer(0.0, all.len() as f64),
        );
        self.dots(drawing, &area, |place| across.share(place as f64 + 1.0));
        let (mut steps, mut lowest): (Vec<(f64, f64)>, _) = (Vec::new(), f64::INFINITY);
        for (evaluation, count) in all.iter().zip(1..) {
            let fitness = self.objective.fitness(&evaluation.outputs);
            if fitness.is_feasible() && fitness.value < lowest {
                lowest = fitness.value;
                steps.extend(steps.last().map(|last| (f64::from(count), last.1)));
                steps.push((f64::from(count), evaluation.outputs[0]));
            }
        }
        steps.extend(steps.last().map(|last| (all.len() as f64, last.1)));
        drawing.line(&area.place(&across, &self.up, steps.into_iter()), BEST, 2.0);
        area.draw_x_axis(drawing, &across, Some(translate!("evaluations")))
    }

    fn against(&self, drawing: &mut Drawing, j: usize, variable: &JournalVariable) -> f64 {
        let (area, [lower, upper]) = (self.frame(drawing, 150.0), variable.ends);
        let across = match variable.kind {
            VariableKind::Log if lower < upper => Scale::powers(log10(lower), log10(upper)),
            VariableKind::Integer => Scale::integer(lower - 0.5, upper + 0.5),
            _ if lower < upper => Scale::linear(lower, upper),
            _ => Scale::spanning([2.0 * lower].into_iter()),
        };
        let x = area.x(across.share(self.journal.evaluations[self.best].values[j]));
        drawing.line(&[(x, area.top), (x, area.bottom)], BEST, 0.75);
        self.dots(drawing, &area, |place| {
            // The golden ratio spreads the dots of one option evenly.
            let spread = 0.5 * ((place as f64 * 0.618_034).fract() - 0.5);
            let value = self.journal.evaluations[place].values[j];
            across.share(if variable.options.is_empty() || place == self.best {
                value
            } else {
                value + spread
            })
        });
        if variable.options.is_empty() {
            return area.draw_x_axis(drawing, &across, None) - 16.0;
        }
        let y = area.bottom;
        drawing.line(&[(area.left, y), (area.right, y)], Ink::Quiet, 0.75);
        let room = (area.right - area.left) / variable.options.len() as f64;
        let every = (40.0 / room).ceil().max(1.0);
        for (place, option) in variable.options.iter().enumerate().step_by(every as usize) {
            let at = (area.x(across.share(place as f64)), y + 16.0);
            drawing.text(
                at,
                Anchor::Middle,
                Ink::Quiet,
                &truncate(option, room * every),
            );
        }
        y + 28.0
    }

    fn legend(&self, drawing: &mut Drawing, top: f64) -> f64 {
        let all = self.journal.evaluations.iter();
        let mut fitness = all.map(|one| self.objective.fitness(&one.outputs));
        let has_infeasible = fitness.any(|one| one.infeasibility().is_some());
        let keys = [
            (true, BEST, message!("best so far")),
            (!has_infeasible, FEASIBLE, message!("evaluations")),
            (has_infeasible, FEASIBLE, message!("feasible")),
            (has_infeasible, INFEASIBLE, message!("infeasible")),
            (self.journal.failed() > 0, FAILED, message!("failed")),
        ];
        let shown = keys.into_iter().filter(|key| key.0);
        let shown = shown.map(|(_, ink, name)| (ink, name));
        drawing.legend_in(top + 4.0, shown, &[FEASIBLE, INFEASIBLE, FAILED])
    }
}
