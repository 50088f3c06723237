//! The scale of constraints that cost an evaluation each time they are called.

use super::Options;
use super::outputs::{Evaluated, has_succeeded};
use crate::engine::{Constraint, ConstraintScale, Space, Variable, VariableKind, median_size};
use crate::math::{Random, Stream};

/// How many points of the whole box a scale is measured at.
const ANYWHERE: usize = 4;
/// A range is often far wider than the problem, so its part nearest to zero is sampled too,
const NEAR_ZERO: usize = 2;
/// if some range reaches this far from there. Otherwise rounding could pass for a met constraint.
const WIDE: f64 = 30.0;

fn nearest_to_zero(variable: &Variable) -> f64 {
    match variable.kind {
        VariableKind::Log => variable.limits[0],
        _ => variable.clamp(0.0),
    }
}

fn is_near_zero(space: &Space, x: &[f64]) -> bool {
    let mut pairs = space.variables.iter().zip(x);
    pairs.all(|(variable, x)| (x - nearest_to_zero(variable)).abs() <= 1.0)
}

fn is_wide(space: &Space) -> bool {
    space.variables.iter().any(|variable| {
        let nearest = variable.value(nearest_to_zero(variable));
        variable.ends.iter().any(|end| (end - nearest).abs() > WIDE)
    })
}

/// The points to evaluate besides those that were. They take at most a quarter of what is `left`.
pub fn sample(
    space: &Space,
    evaluated: &[Evaluated],
    options: &Options,
    left: u64,
) -> Vec<Vec<f64>> {
    let successes = || evaluated.iter().filter(|one| has_succeeded(&one.outputs));
    let near = successes().filter(|one| is_near_zero(space, &one.x));
    let near = NEAR_ZERO.saturating_sub(near.count()) * usize::from(is_wide(space));
    let count = near + ANYWHERE.saturating_sub(successes().count());
    let count = count.next_multiple_of(options.workers) as u64;
    let mut random = Random::new(options.seed, Stream::Companions);
    let mut points: Vec<Vec<f64>> = Vec::new();
    for k in 0..count.min(left / 4) as usize {
        let coordinate = |variable: &Variable| {
            if k >= near {
                return variable.at(random.between(-1.0, 1.0));
            }
            let ends = [-1.0, 1.0].map(|side| variable.clamp(nearest_to_zero(variable) + side));
            let x = random.between(ends[0], ends[1]);
            if variable.is_integer() { x.round() } else { x }
        };
        let x = Vec::from_iter(space.variables.iter().map(coordinate));
        if !points.contains(&x) && evaluated.iter().all(|one| one.x != x) {
            points.push(x);
        }
    }
    points
}

/// Some call must have succeeded.
pub fn constraints(space: &Space, evaluated: &[Evaluated], equalities: usize) -> Vec<Constraint> {
    let successes = || evaluated.iter().filter(|one| has_succeeded(&one.outputs));
    let is_near = |one: &&Evaluated| is_wide(space) && is_near_zero(space, &one.x);
    // Later points have been drawn to where the constraints vanish.
    let anywhere = Vec::from_iter(successes().filter(|one| !is_near(one)).take(ANYWHERE));
    let near = Vec::from_iter(successes().filter(is_near).take(NEAR_ZERO));
    let count = successes().next().map_or(0, |one| one.outputs.len() - 1);
    let constraint = |k: usize| {
        let excesses =
            |part: &[&Evaluated]| Vec::from_iter(part.iter().map(|one| one.outputs[k + 1]));
        let medians = [&anywhere, &near].map(|part| median_size(&excesses(part)));
        let usual = medians
            .into_iter()
            .flatten()
            .reduce(f64::min)
            .unwrap_or(1.0);
        let all = [excesses(&anywhere), excesses(&near)].concat().into_iter();
        let spread = all.clone().fold(f64::MIN, f64::max) - all.fold(f64::MAX, f64::min);
        Constraint {
            is_equality: k + equalities >= count,
            is_strict: false,
            is_continuous: !space.variables.iter().all(Variable::is_integer),
            scale: ConstraintScale {
                usual,
                spread: if spread > 0.0 { spread } else { f64::MAX },
                least: usual,
            },
        }
    };
    (0..count).map(constraint).collect()
}
