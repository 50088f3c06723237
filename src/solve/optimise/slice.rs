//! A problem seen along one or two of its variables, with the others held.

use serde::Deserialize;

use super::Task;
use crate::formula::{BLOCK, Machine};

/// How many instructions a picture may take.
const EFFORT: usize = 60_000_000;

#[derive(Deserialize)]
pub struct Cut {
    /// Places among the free variables. They are the same if there is only one.
    pub axes: [usize; 2],
    /// The value of each free variable; the middle of the box if absent.
    pub through: Option<Vec<f64>>,
}

pub struct Slice {
    pub cells: usize,
    /// At the grid's nodes, row by row from the top.
    pub costs: Vec<f64>,
    /// For each node, how much of it is ruled out, and how much a constraint's boundary covers.
    pub shade: Vec<[f32; 2]>,
}

impl Task {
    pub fn slice(&self, cut: &Cut) -> Slice {
        let cells = (EFFORT / (self.program.len() + 10 * self.constraints.len() + 1))
            .isqrt()
            .clamp(32, 500);
        let rows = if cut.axes[0] == cut.axes[1] {
            1
        } else {
            cells + 1
        };
        let (mut machine, mut slice) = (
            Machine::default(),
            Slice {
                cells,
                costs: Vec::new(),
                shade: Vec::new(),
            },
        );
        for (k, variable) in self.free.iter().enumerate() {
            let held = cut
                .through
                .as_ref()
                .and_then(|values| values.get(k).copied());
            machine
                .input(k)
                .fill(held.unwrap_or(variable.value(variable.gene(0.0))));
        }
        let mut row = |number: usize| self.slice_row(&mut machine, cut.axes, cells, number);
        let mut beside = row(1);
        for number in 0..rows {
            let here = row(number);
            let shade = |node: usize| {
                if here[0][node].is_finite() {
                    self.shade(&here, &beside, node)
                } else {
                    [1.0, 0.0]
                }
            };
            slice.shade.extend((0..=cells).map(shade));
            slice.costs.extend(&here[0]);
            beside = here;
        }
        slice
    }

    /// The cost, then each constraint's excess, along one row of nodes.
    fn slice_row(
        &self,
        machine: &mut Machine,
        [across, up]: [usize; 2],
        cells: usize,
        row: usize,
    ) -> Vec<Vec<f64>> {
        let value = |axis: usize, node: usize| {
            let variable = &self.free[axis];
            variable.value(variable.gene(2.0 * node as f64 / cells as f64 - 1.0))
        };
        let mut outputs = vec![Vec::new(); 1 + self.constraints.len()];
        machine.input(up).fill(value(up, cells - row));
        for first in (0..=cells).step_by(BLOCK) {
            let count = BLOCK.min(cells + 1 - first);
            for (input, node) in machine.input(across).iter_mut().zip(first..) {
                *input = value(across, node);
            }
            machine.run(&self.program, count);
            for (k, output) in outputs.iter_mut().enumerate() {
                output.extend(&machine.output(&self.program, (2 * k).saturating_sub(1))[..count]);
            }
        }
        outputs
    }

    /// An excess over its slope is the distance to the boundary, in cells, which smooths the edge.
    fn shade(&self, here: &[Vec<f64>], beside: &[Vec<f64>], node: usize) -> [f32; 2] {
        let (mut outside, mut on_equality) = (f64::NEG_INFINITY, 0.0_f64);
        let line = |distance: f64| (1.1 - distance.abs()).clamp(0.0, 1.0);
        for (constraint, (here, beside)) in self
            .constraints
            .iter()
            .zip(here[1..].iter().zip(&beside[1..]))
        {
            let (east, north) = (
                here[node] - here[node.abs_diff(1)],
                here[node] - beside[node],
            );
            let slope = (east * east + north * north).sqrt().max(f64::MIN_POSITIVE);
            let distance = if here[node].is_finite() {
                here[node] / slope
            } else {
                f64::INFINITY
            };
            match constraint.is_equality() {
                true if slope > f64::MIN_POSITIVE => on_equality = on_equality.max(line(distance)),
                true => {}
                // A constraint that does not vary here rules out all or nothing.
                false if slope == f64::MIN_POSITIVE && distance <= 0.0 => {}
                false => outside = outside.max(distance),
            }
        }
        [
            (outside + 0.5).clamp(0.0, 1.0) as f32,
            line(outside).max(on_equality) as f32,
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::link::Sheet;

    #[test]
    fn the_infeasible_side_is_shaded_and_up_is_at_the_top() {
        let link = "#/solve?minimize=x+10y+z&var=x=0..1&var=y=0..1&var=z=0..4&subject-to=y<=0.5";
        let task = Task::new(&Sheet::read(link).0.kept.statement).unwrap();
        let Slice {
            cells,
            costs,
            shade,
        } = task.slice(&Cut {
            axes: [0, 1],
            through: None,
        });
        assert_eq!(
            (costs[0], costs[cells], costs.last()),
            (12.0, 13.0, Some(&3.0))
        );
        assert_eq!((shade[0], shade.last()), ([1.0, 0.0], Some(&[0.0, 0.0])));
        assert_eq!(shade[cells / 2 * (cells + 1)], [0.5, 1.0]);
    }
}
