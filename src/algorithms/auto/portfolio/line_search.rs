//! The lowest point along a step. A gradient costs an evaluation for each variable, so it pays to
//! spend a few on making the most of it.

use super::archive::{Archive, Axis, moved};
use crate::algorithms::auto::oracle::Iterate;
use crate::engine::Line;
use crate::math::linear::largest;

/// The place and the value of the lowest point of a parabola through three, if it has one.
pub fn vertex([(a, fa), (b, fb), (c, fc)]: [(f64, f64); 3]) -> Option<(f64, f64)> {
    let slope = (fb - fa) / (b - a);
    let bend = ((fc - fb) / (c - b) - slope) / (c - a);
    let at = (a + b - slope / bend) / 2.0;
    let value = fa + (at - a) * (slope + bend * (at - b));
    (bend > 0.0 && value.is_finite()).then_some((at, value))
}

/// `slope` is the value's at `from`, for a whole `step`. It returns `from` if nothing is lower.
pub async fn search_along(
    archive: &mut Archive<'_>,
    line: Line,
    axes: &[Axis],
    from: &Iterate,
    step: &[f64],
    slope: f64,
) -> Iterate {
    let workers = archive.space.workers;
    // Shares of the step in rising order, each with the rise of the value.
    let mut tried = vec![(0.0, 0.0)];
    let (mut best, mut share) = (from.clone(), (0.25 / largest(step)).min(1.0));
    // The share of the gain that another round must promise.
    let worth = 0.5 / axes.len().div_ceil(workers) as f64;
    archive.reach = 0.3;
    for round in 0..12 {
        const SPREAD: [f64; 8] = [1.0, 0.4, 2.0, 0.1, 5.0, 0.7, 0.02, 1.4];
        let shares: Vec<f64> = SPREAD.iter().take(workers).map(|factor| factor * share).collect();
        let points = shares.iter().map(|&share| moved(axes, &from.x, step, share));
        let found = archive.evaluate(line, points.collect()).await;
        for (share, point) in shares.into_iter().zip(found) {
            let place = tried.partition_point(|known| known.0 < share);
            if tried.get(place).is_none_or(|known| known.0 != share) {
                tried.insert(place, (share, point.fitness.value - from.fitness.value));
            }
            if point.fitness < best.fitness {
                best = point;
            }
        }
        let gain = from.fitness.value - best.fitness.value;
        let (next, promised) = propose(&tried, slope);
        let is_spent = match gain > 0.0 {
            true => promised <= worth * gain || round >= 6,
            false => -slope * next <= f64::EPSILON * from.fitness.value.abs(),
        };
        if is_spent || archive.left() == 0 {
            break;
        }
        share = next;
    }
    best
}

/// The share to try next, and what it may gain over the best so far.
fn propose(tried: &[(f64, f64)], slope: f64) -> (f64, f64) {
    let lower = |a: usize, b: usize| if tried[b].1 < tried[a].1 { b } else { a };
    let k = (0..tried.len()).fold(0, lower);
    let (share, rise) = tried[k.max(1).min(tried.len() - 1)];
    let bend = (rise - slope * share) / (share * share);
    let by_slope = (bend > 0.0).then(|| (-slope / (2.0 * bend), -slope * slope / (4.0 * bend)));
    if k == 0 {
        let at = by_slope.filter(|_| rise.is_finite()).map_or(0.4 * share, |found| found.0);
        return (at.max(0.03 * share).min(0.5 * share), f64::INFINITY);
    }
    let Some(&(beyond, _)) = tried.get(k + 1) else {
        let found = if k == 1 { by_slope } else { vertex([tried[k - 2], tried[k - 1], tried[k]]) };
        let (at, value) = found.unwrap_or((f64::INFINITY, f64::NEG_INFINITY));
        return (at.max(0.3 * share).min(5.0 * share), rise - value);
    };
    // A far point says little of the curve near the best.
    let found = match k {
        1 if beyond > 3.0 * share => by_slope.filter(|found| found.0 < beyond),
        _ if k > 1 && beyond - share > 2.0 * (share - tried[k - 2].0) => {
            vertex([tried[k - 2], tried[k - 1], tried[k]]).filter(|found| (tried[k - 1].0..beyond).contains(&found.0))
        }
        _ => vertex([tried[k - 1], tried[k], tried[k + 1]]),
    };
    match found {
        Some((at, value)) => (at, rise - value),
        None => ((share * beyond).sqrt(), -rise),
    }
}
