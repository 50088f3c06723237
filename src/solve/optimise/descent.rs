//! Polishes the real variables by sequential quadratic programming, with damped BFGS updates and an
//! ℓ₁ merit function (Nocedal and Wright 2006, Numerical Optimization, chapter 18).
//!
//! Steps are measured in widths of the box and the cost in its first slope, so neither the scale of
//! the formula nor a constant added to it matters.

use super::probe::{Point, Probe};
use super::quadratic::{self, Plane, times};
use crate::solve::job::Spent;
use crate::solve::linear::{add_scaled, dot, norm};

/// Beyond this many real variables a step costs more than it saves.
const MOST_REALS: usize = 100;

/// The gradient of the cost, then that of each constraint's excess.
type Slopes = Vec<Vec<f64>>;

struct Descent<'a> {
    probe: &'a mut Probe,
    reals: Vec<usize>,
    /// What the cost and each excess are divided by.
    units: Vec<f64>,
}

/// Moves downhill from `start`. The probe keeps the best point on the way.
pub async fn descend(probe: &mut Probe, start: &Point) -> Result<(), Spent> {
    let free = &probe.task.free;
    let reals: Vec<usize> = (0..free.len()).filter(|&k| !free[k].is_whole()).collect();
    if !start.is_defined() || !(1..=MOST_REALS).contains(&reals.len()) {
        return Ok(());
    }
    let units = vec![1.0; 1 + start.constraints.len()];
    let mut descent = Descent {
        probe,
        reals,
        units,
    };
    let mut slopes = descent.slopes(start).await?;
    for (unit, slope) in descent.units.iter_mut().zip(&mut slopes) {
        let steepest = slope
            .iter()
            .fold(0.0, |most: f64, entry| most.max(entry.abs()));
        *unit = if steepest.is_normal() { steepest } else { 1.0 };
        slope.iter_mut().for_each(|entry| *entry /= *unit);
    }
    let (end, slopes) = descent.iterate(start.clone(), slopes).await?;
    descent.restore(end, &slopes).await
}

fn identity(size: usize, scale: f64) -> Vec<Vec<f64>> {
    let row = |i| {
        (0..size)
            .map(|j| if i == j { scale } else { 0.0 })
            .collect()
    };
    (0..size).map(row).collect()
}

impl Descent<'_> {
    fn value(&self, point: &Point, k: usize) -> f64 {
        k.checked_sub(1)
            .map_or(point.rank.cost, |k| point.constraints[k][0])
    }

    /// Central differences, which become one-sided at a bound or beside an undefined point.
    async fn slopes(&mut self, point: &Point) -> Result<Slopes, Spent> {
        let mut slopes = vec![Vec::new(); self.units.len()];
        for &j in &self.reals {
            let (variable, gene) = (self.probe.task.free[j].clone(), point.genes[j]);
            let reach = (4e-6 * variable.scale(gene, 1e-3)).max(gene.abs() * 1e-14);
            let mut sides = [point.clone(), point.clone()];
            for (side, reach) in sides.iter_mut().zip([-reach, reach]) {
                let mut genes = point.genes.clone();
                genes[j] = variable.clamp(gene + reach);
                let beside = self.probe.at(&genes).await?;
                if beside.is_defined() {
                    *side = beside;
                }
            }
            let run = (sides[1].genes[j] - sides[0].genes[j]) / variable.width();
            for (k, slope) in slopes.iter_mut().enumerate() {
                let rise = (self.value(&sides[1], k) - self.value(&sides[0], k)) / self.units[k];
                slope.push(if (rise / run).is_finite() {
                    rise / run
                } else {
                    0.0
                });
            }
        }
        Ok(slopes)
    }

    /// The constraints and then the bounds. An inequality is drawn in by a share `margin` of its
    /// terms, so that rounding does not leave the point just outside.
    fn planes(&self, point: &Point, slopes: &Slopes, margin: f64) -> Vec<Plane> {
        let (task, mut planes) = (&self.probe.task, Vec::new());
        for (k, constraint) in task.constraints.iter().enumerate() {
            let ([excess, size], is_equality) = (point.constraints[k], constraint.is_equality());
            let excess = if is_equality {
                excess
            } else {
                excess + margin * size
            };
            let is_flat = norm(&slopes[k + 1]) < 1e-100;
            planes.push(Plane {
                normal: slopes[k + 1].clone(),
                excess: if is_flat {
                    0.0
                } else {
                    excess / self.units[k + 1]
                },
                is_equality: is_equality && !is_flat,
            });
        }
        for (place, &j) in self.reals.iter().enumerate() {
            let variable = &task.free[j];
            for (bound, sign) in variable.genes.into_iter().zip([-1.0, 1.0]) {
                let mut normal = vec![0.0; self.reals.len()];
                normal[place] = sign;
                let excess = sign * (point.genes[j] - bound) / variable.width();
                planes.push(Plane {
                    normal,
                    excess,
                    is_equality: false,
                });
            }
        }
        planes
    }

    fn moved(&self, point: &Point, step: &[f64], share: f64) -> Vec<f64> {
        let mut genes = point.genes.clone();
        for (&j, change) in self.reals.iter().zip(step) {
            let variable = &self.probe.task.free[j];
            genes[j] = variable.clamp(genes[j] + share * change * variable.width());
        }
        genes
    }

    /// How much the merit function rises from one point to another.
    fn rise(&self, from: &Point, to: &Point, penalties: &[f64]) -> f64 {
        let mut rise = (to.rank.cost - from.rank.cost) / self.units[0];
        for (k, constraint) in self.probe.task.constraints.iter().enumerate() {
            let miss = |point: &Point| match point.constraints[k][0] {
                excess if constraint.is_equality() => excess.abs(),
                excess => excess.max(0.0),
            };
            rise += penalties[k] * (miss(to) - miss(from)) / self.units[k + 1];
        }
        rise
    }

    async fn iterate(
        &mut self,
        mut point: Point,
        mut slopes: Slopes,
    ) -> Result<(Point, Slopes), Spent> {
        let size = self.reals.len();
        let (mut h, mut penalties) = (identity(size, 0.01), vec![0.0; point.constraints.len()]);
        for iteration in 0..100 + 10 * size {
            let planes = self.planes(&point, &slopes, 0.0);
            let (step, multipliers) = quadratic::step(&h, &slopes[0], &planes);
            self.probe.pace.spend(planes.len().pow(2) * size).await;
            for (penalty, multiplier) in penalties.iter_mut().zip(&multipliers) {
                *penalty = (1.5 * multiplier.abs()).max((*penalty + multiplier.abs()) / 2.0);
            }
            let Some((next, share)) = self.backtrack(&point, &step, &penalties).await? else {
                break;
            };
            let next_slopes = self.slopes(&next).await?;
            let lagrangian = |slopes: &Slopes| {
                let mut gradient = slopes[0].clone();
                for (slope, &multiplier) in slopes[1..].iter().zip(&multipliers) {
                    add_scaled(&mut gradient, multiplier, slope);
                }
                gradient
            };
            let mut y = lagrangian(&next_slopes);
            add_scaled(&mut y, -1.0, &lagrangian(&slopes));
            let s: Vec<f64> = step.iter().map(|change| share * change).collect();
            if iteration == 0 && dot(&s, &y) > 0.0 {
                h = identity(size, dot(&s, &s) / dot(&s, &y));
            } else {
                // The step's own conditions give H⁻¹s without inverting H.
                let mut expected: Vec<f64> = slopes[0].iter().map(|slope| -share * slope).collect();
                for (plane, multiplier) in planes.iter().zip(&multipliers) {
                    add_scaled(&mut expected, -share * multiplier, &plane.normal);
                }
                update(&mut h, &s, y, &expected);
            }
            (point, slopes) = (next, next_slopes);
        }
        Ok((point, slopes))
    }

    /// The first point along `step` that lowers the merit, and its share of the step.
    async fn backtrack(
        &mut self,
        point: &Point,
        step: &[f64],
        penalties: &[f64],
    ) -> Result<Option<(Point, f64)>, Spent> {
        let mut share = 1.0;
        while share > 1e-12 && norm(step).is_finite() {
            let genes = self.moved(point, step, share);
            if genes == point.genes {
                break;
            }
            let trial = self.probe.at(&genes).await?;
            if trial.is_defined() && self.rise(point, &trial, penalties) < 0.0 {
                return Ok(Some((trial, share)));
            }
            share *= 0.3;
        }
        Ok(None)
    }

    /// The steps approach a boundary from outside, so the last ones go the shortest way in.
    async fn restore(&mut self, mut point: Point, slopes: &Slopes) -> Result<(), Spent> {
        let size = self.reals.len();
        let (h, level, mut margin) = (identity(size, 1.0), vec![0.0; size], f64::EPSILON / 4.0);
        while point.is_defined() && !point.rank.is_feasible() && margin < 1e-8 {
            let (step, _) = quadratic::step(&h, &level, &self.planes(&point, slopes, margin));
            point = self.probe.at(&self.moved(&point, &step, 1.0)).await?;
            margin *= 4.0;
        }
        Ok(())
    }
}

/// Updates the inverse Hessian for a step `s` that changed the gradient by `y`, not as `expected`.
fn update(h: &mut [Vec<f64>], s: &[f64], mut y: Vec<f64>, expected: &[f64]) {
    let (found, foreseen) = (dot(s, &y), dot(s, expected));
    if found < 0.2 * foreseen {
        // Powell's damping keeps H positive definite.
        let weight = 0.8 * foreseen / (foreseen - found);
        y.iter_mut().for_each(|entry| *entry *= weight);
        add_scaled(&mut y, 1.0 - weight, expected);
    }
    let (curvature, hy) = (dot(s, &y), times(h, &y));
    let outer = (1.0 + dot(&y, &hy) / curvature) / curvature;
    if curvature > 0.0 && outer.is_finite() {
        for (i, row) in h.iter_mut().enumerate() {
            add_scaled(row, outer * s[i] - hy[i] / curvature, s);
            add_scaled(row, -s[i] / curvature, &hy);
        }
    }
}
