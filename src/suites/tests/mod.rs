mod bbob;
mod cec;
mod classic;
mod engineering;
mod every;
mod moved;

use super::*;
use crate::engine::{Batch, Evaluator, Problem};
use crate::math::{Points, Random, Stream};

/// All but the engineering problems, which are formulas.
fn vectorised() -> impl Iterator<Item = Listing> {
    let all = listings().into_iter();
    all.filter(|listing| listing.suite != ENGINEERING.name)
}

fn values(problem: &Problem, points: &Points, noise: Option<u64>) -> Vec<f64> {
    let mut values = vec![0.0; points.len()];
    Evaluator::new(problem, noise).numbers(points, &mut values);
    values
}

fn value(problem: &Problem, x: &[f64]) -> f64 {
    values(problem, &Points::from_flat(x.len(), x), None)[0]
}

/// Points spread over the box, then ever closer to the minimiser, the last being on it.
fn sample(problem: &Problem, count: usize) -> Points {
    let mut random = Random::new(count as u64, Stream::Search);
    let (lower, upper) = (problem.domain().lower()[0], problem.domain().upper()[0]);
    let mut points = Points::new(count, problem.dim());
    for i in 0..count {
        let spread = [0.0, 1e-12, 1e-6, 1e-3, 0.1].get(count - 1 - i);
        for (x, &best) in points.row_mut(i).iter_mut().zip(&problem.minimisers[0]) {
            let anywhere = random.between(lower, upper);
            *x = spread.map_or(anywhere, |spread| best + spread * anywhere);
        }
    }
    points
}
