//! The best step that a model knows of within a radius. Where the constraints cannot be met there,
//! it keeps as near to them as most of the radius can bring it (Byrd and Omojokun's relaxation).

use super::model::{Model, Quadratic};
use crate::algorithms::auto::qp::{self, Plane};
use crate::engine::Constraint;
use crate::math::linear::{Factor, add_scaled, dot, identity, largest, norm};

pub struct Subproblem<'a> {
    pub model: &'a Model,
    pub constraints: &'a [Constraint],
    /// The last step's, which weigh the constraints' curvature.
    pub multipliers: &'a [f64],
    /// How far inside an inequality to aim, given its place and the step's length.
    pub margin: &'a (dyn Fn(usize, f64) -> f64 + Sync),
    pub radius: f64,
    /// Whether only the constraints count.
    pub is_restoring: bool,
}

pub struct Step {
    pub change: Vec<f64>,
    /// One for each constraint.
    pub multipliers: Vec<f64>,
}

impl Subproblem<'_> {
    /// `room` holds the limits of each variable's step. Equal ones fix it.
    pub fn solve(&self, room: &[[f64; 2]]) -> Step {
        let free: Vec<usize> = (0..room.len()).filter(|&j| room[j][0] < room[j][1]).collect();
        let fixed: Vec<f64> = (room.iter().map(|&[low, high]| if low < high { 0.0 } else { low })).collect();
        let restrict = |whole: &Quadratic| {
            let pick = |row: &[f64]| free.iter().map(|&j| row[j]).collect::<Vec<f64>>();
            Quadratic {
                value: whole.value + whole.rise(&fixed),
                gradient: pick(&whole.gradient_after(&fixed)),
                hessian: free.iter().map(|&j| pick(&whole.hessian[j])).collect(),
            }
        };
        let outputs: Vec<Quadratic> = self.model.outputs.iter().map(restrict).collect();
        let room: Vec<[f64; 2]> = free.iter().map(|&j| room[j]).collect();
        let found = self.solve_free(&outputs[0], &outputs[1..], &room);
        let mut change = fixed;
        let shrink = (1.5 * self.radius / norm(&found.change)).min(1.0);
        for ((&j, entry), [low, high]) in free.iter().zip(found.change).zip(room) {
            change[j] = if entry.is_finite() { (shrink * entry).max(low).min(high) } else { 0.0 };
        }
        let finite = |&multiplier: &f64| if multiplier.is_finite() { multiplier } else { 0.0 };
        let multipliers = found.multipliers[..self.constraints.len()].iter().map(finite).collect();
        Step { change, multipliers }
    }

    fn solve_free(&self, objective: &Quadratic, excesses: &[Quadratic], room: &[[f64; 2]]) -> qp::Step {
        let size = room.len();
        let mut planes = self.planes(excesses, room);
        let (mut gradient, mut hessian) = (vec![0.0; size], identity(size, 0.0));
        if !self.is_restoring {
            (gradient, hessian) = (objective.gradient.clone(), objective.hessian.clone());
            for (excess, &multiplier) in excesses.iter().zip(self.multipliers) {
                (hessian.iter_mut().zip(&excess.hessian)).for_each(|(sum, row)| add_scaled(sum, multiplier, row));
            }
        }
        let pull = norm(&gradient) / self.radius;
        let bend = hessian.iter().map(|row| largest(row)).fold(0.0, f64::max);
        let mut shift = Some(1e-6 * pull + 1e-10 * bend).filter(|shift| shift.is_normal()).unwrap_or(1.0);
        if inverse(&hessian, shift).is_none() {
            // Curvature across an active constraint does not move the answer, and spares a large shift.
            for (k, excess) in excesses.iter().enumerate().filter(|(k, _)| self.multipliers[*k] != 0.0) {
                let normal = &excess.gradient;
                let weight = 5.0 * bend / dot(normal, normal);
                if weight.is_finite() {
                    add_scaled(&mut gradient, weight * planes[k].excess, normal);
                    (hessian.iter_mut().zip(normal)).for_each(|(row, entry)| add_scaled(row, weight * entry, normal));
                }
            }
        }
        let mut h = identity(size, 1.0);
        let mut step = qp::step(&h, &vec![0.0; size], &planes);
        // The shifts that gave too long a step and too short a one, each with radius / length.
        let (mut long, mut short) = (None::<(f64, f64)>, None::<(f64, f64)>);
        let mut solved = 0;
        for _ in 0..30 {
            let Some(inverse) = inverse(&hessian, shift) else {
                shift = (3.0 * shift).max(1e-3 * bend);
                continue;
            };
            (step, solved) = (qp::step(&inverse, &gradient, &planes), solved + 1);
            h = inverse;
            let fit = self.radius / norm(&step.change);
            if (fit > 0.9 && (long.is_none() || fit < 1.2)) || solved == 6 {
                break;
            }
            *(if fit < 1.0 { &mut long } else { &mut short }) = Some((shift, fit));
            shift = match (long, short) {
                (Some((a, fa)), Some((b, fb))) if solved % 2 == 0 => a + (b - a) * (1.0 - fa) / (fb - fa),
                (Some((a, _)), Some((b, _))) => (a * b).sqrt(),
                _ => 2.0 * shift + pull,
            };
        }
        // Second-order corrections, for the curvature of the constraints.
        let flat: Vec<f64> = planes.iter().map(|plane| plane.excess).collect();
        for _ in 0..if excesses.is_empty() { 0 } else { 3 } {
            let length = norm(&step.change);
            for (k, excess) in excesses.iter().enumerate() {
                let margin = if self.constraints[k].is_equality { 0.0 } else { (self.margin)(k, length) };
                planes[k].excess = flat[k] + excess.bend(&step.change) + margin;
            }
            let corrected = qp::step(&h, &gradient, &planes);
            if norm(&corrected.change) < 1.5 * self.radius {
                step = corrected;
            }
        }
        step
    }

    /// The constraints, relaxed as far as they must be, and then the bounds.
    fn planes(&self, excesses: &[Quadratic], room: &[[f64; 2]]) -> Vec<Plane> {
        let mut planes = Vec::new();
        for (excess, constraint) in excesses.iter().zip(self.constraints) {
            // What the radius can hardly change is left alone.
            let is_moved = norm(&excess.gradient) * self.radius > 1e-7 * excess.value.abs();
            let normal = excess.gradient.iter().copied().enumerate();
            planes.push(Plane {
                normal: normal.filter(|entry| is_moved && entry.1 != 0.0).collect(),
                excess: excess.value,
                is_equality: constraint.is_equality,
            });
        }
        for (j, [low, high]) in room.iter().enumerate() {
            for (sign, excess) in [(-1.0, *low), (1.0, -high)] {
                let (normal, is_equality) = (vec![(j, sign)], false);
                planes.push(Plane { normal, excess, is_equality });
            }
        }
        let level = vec![0.0; room.len()];
        if planes.iter().any(|plane| plane.miss_after(&level) > 0.0) {
            let mut way_in = qp::step(&identity(room.len(), 1.0), &level, &planes).change;
            (way_in.iter_mut().zip(room)).for_each(|(entry, [low, high])| *entry = entry.max(*low).min(*high));
            let share = (0.8 * self.radius / norm(&way_in)).min(1.0);
            for (plane, excess) in planes.iter_mut().zip(excesses) {
                let left = plane.excess + share * dot(&excess.gradient, &way_in);
                plane.excess -= if plane.is_equality { left } else { left.max(0.0) };
            }
        }
        planes
    }
}

/// Of the matrix with `shift` added to its diagonal, if that is positive definite.
fn inverse(matrix: &[Vec<f64>], shift: f64) -> Option<Vec<Vec<f64>>> {
    let factor = Factor::new(matrix.len(), |i, j| matrix[i][j] + if i == j { shift } else { 0.0 })?;
    Some(identity(matrix.len(), 1.0).iter().map(|unit| factor.solve(unit)).collect())
}
