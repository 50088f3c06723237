//! A problem moved within its box, as in `cec2014:25,moved=1`. An algorithm that is drawn to the
//! centre, to the origin or to a bound then loses whatever that gained it.

use std::sync::Arc;

use crate::engine::{CHUNK, Function, Problem, Space, VariableKind};
use crate::math::{Points, Random, Stream};

/// The setting that holds the seed of the move.
pub const MOVED: &str = "moved";

/// The least and the most that a coordinate moves, as shares of its range.
const REACH: [f64; 2] = [0.1, 0.2];
/// A known optimum stays this share of the range from each bound.
const MARGIN: f64 = 0.05;

const BEFORE: usize = 0;
const AFTER: usize = 1;

struct Translation {
    /// A point before the move and after it. It is the optimum if that is known, so that rounding
    /// cannot put that out of reach.
    anchors: [Vec<f64>; 2],
    /// The box, if what leaves it on one side comes in on the other.
    cycle: Option<Vec<(f64, f64)>>,
}

impl Translation {
    fn of(problem: &Problem, seed: u64) -> Self {
        let (mut random, sides) = (Random::new(seed, Stream::Move), problem.bounds());
        let optimum = problem.minimisers.first();
        let step = |(j, &(lower, upper)): (usize, &(f64, f64))| {
            let mut step = (upper - lower) * random.between(REACH[0], REACH[1]);
            if problem.space.variables[j].is_integer() {
                step = step.round().max(1.0);
            }
            let fits = |step: f64| {
                let share = |optimum: &Vec<f64>| (optimum[j] + step - lower) / (upper - lower);
                optimum.is_none_or(|at| (MARGIN..=1.0 - MARGIN).contains(&share(at)))
            };
            let step = if random.chance(0.5) { step } else { -step };
            if fits(step) || !fits(-step) {
                step
            } else {
                -step
            }
        };
        let before = optimum.cloned().unwrap_or(vec![0.0; sides.len()]);
        let steps = sides.iter().enumerate().map(step);
        let after = steps.zip(&before).map(|(step, x)| x + step).collect();
        Self {
            anchors: [before, after],
            // A formula's optimum may be anywhere, and it may be lower or undefined outside its box.
            cycle: optimum.is_none().then_some(sides),
        }
    }

    /// Coordinate `j` on the other side of the move, which is [`BEFORE`] or [`AFTER`].
    fn carry(&self, j: usize, x: f64, to: usize) -> f64 {
        let x = (x - self.anchors[1 - to][j]) + self.anchors[to][j];
        match self.cycle.as_ref().map(|sides| sides[j]) {
            Some((lower, upper)) if x < lower => (x + (upper - lower)).min(upper),
            Some((lower, upper)) if x > upper => (x - (upper - lower)).max(lower),
            _ => x,
        }
    }

    fn carry_all(&self, point: &[f64], to: usize) -> impl Iterator<Item = f64> {
        let coordinates = point.iter().enumerate();
        coordinates.map(move |(j, &x)| self.carry(j, x, to))
    }

    /// What algorithms are told of linear parts and of jumps must hold after the move.
    fn space(&self, space: &Space) -> Space {
        let mut moved = space.clone();
        moved.affine.fill(None);
        for (j, variable) in space.variables.iter().enumerate() {
            let seam = self.cycle.as_ref().filter(|_| !variable.is_integer());
            let jumps = space.jumps[j].iter().map(|&at| variable.coordinate(at));
            let jumps = jumps.chain(seam.map(|sides| sides[j].0));
            let jumps = jumps.map(|at| variable.value(self.carry(j, at, AFTER)));
            moved.jumps[j] = jumps.collect();
            moved.jumps[j].sort_by(f64::total_cmp);
        }
        moved
    }
}

/// f(x − offset), with the same box and the same minimum.
pub fn moved(problem: Problem, seed: u64) -> Problem {
    let translation = Arc::new(Translation::of(&problem, seed));
    let (original, shared) = (problem.clone(), Arc::clone(&translation));
    let mut moved = Problem::of(Arc::new(translation.space(&problem.space)), move |noise| {
        Box::new(Moved {
            function: (original.function)(noise),
            translation: Arc::clone(&shared),
            points: Points::new(CHUNK, original.dim()),
        })
    });
    moved.minimum = problem.minimum;
    let sides = problem.bounds();
    let is_allowed = |point: &Vec<f64>| {
        let is_inside = |(x, side): (&f64, &(f64, f64))| (side.0..=side.1).contains(x);
        !problem.domain().is_enforced() || point.iter().zip(&sides).all(is_inside)
    };
    let minimisers = problem.minimisers.iter();
    let minimisers = minimisers.map(|point| translation.carry_all(point, AFTER).collect());
    moved.minimisers = minimisers.filter(is_allowed).collect();
    if let Some(derivatives) = problem.derivatives.clone() {
        let space = problem.space;
        moved.derivatives = Some(Arc::new(move |values, gradients| {
            let variables = || space.variables.iter().zip(values).enumerate();
            let is_log = |j: usize| space.variables[j].kind == VariableKind::Log;
            let before = variables().map(|(j, (variable, &value))| match is_log(j) {
                true => variable.value(translation.carry(j, variable.coordinate(value), BEFORE)),
                false => translation.carry(j, value, BEFORE),
            });
            let before: Vec<f64> = before.collect();
            derivatives(&before, gradients);
            // On a log scale the move is a factor.
            for j in (0..values.len()).filter(|&j| is_log(j)) {
                (gradients.iter_mut()).for_each(|gradient| gradient[j] *= before[j] / values[j]);
            }
        }));
    }
    moved
}

struct Moved {
    function: Box<dyn Function>,
    translation: Arc<Translation>,
    /// The chunk, as the function sees it.
    points: Points,
}

impl Function for Moved {
    fn evaluate(
        &mut self,
        (points, first): (&Points, usize),
        is_relaxed: bool,
        values: &mut [f64],
        constraints: &mut [[f64; 2]],
    ) {
        for i in 0..values.len() {
            let before = self.translation.carry_all(points.row(first + i), BEFORE);
            let row = self.points.row_mut(i).iter_mut();
            row.zip(before).for_each(|(x, before)| *x = before);
        }
        (self.function).evaluate((&self.points, 0), is_relaxed, values, constraints);
    }
}
