//! The first evaluations: a sample, and a few tests of what kind of problem this is.

use super::archive::{Archive, step_between};
use super::trust_region::FIRST_RADIUS;
use super::{coordinates, local};
use crate::engine::{Fitness, Line};
use crate::math::linear::norm;

pub const SAMPLE: Line = Line::evaluating(
    key!("Sampling"),
    key!("sample the box, and test the best point for noise"),
);

/// Descends from the best start, or else from the best of a sample.
pub async fn search(archive: &mut Archive<'_>) {
    let dim = archive.lead.x.len();
    let mut count = (archive.left() / 12).clamp(2, dim.min(50) as u64 + 2) as usize;
    while !archive.lead.fitness.is_defined() {
        let before = archive.left();
        sample(archive, SAMPLE, std::mem::replace(&mut count, 2)).await;
        if archive.left() == before || archive.left() == 0 {
            return;
        }
    }
    archive.is_smooth = is_smooth(archive).await;
    if archive.is_plain() && archive.is_smooth && archive.left() >= 30 * dim as u64 {
        let (start, x) = (archive.lead.clone(), archive.anywhere());
        let other = archive.at(SAMPLE, x).await;
        if coordinates::is_separable(archive, [&start, &other]).await {
            let floor = archive.floor;
            archive.floor += archive.left() / 20;
            coordinates::search(archive).await;
            archive.floor = floor;
        } else if !archive.space.starts.is_empty() {
            archive.lead = start;
        }
    }
    local::descend(archive, first_radius(archive), Fitness::UNDEFINED).await;
}

/// A Latin hypercube. Every other point spreads wide ranges evenly across magnitudes.
pub async fn sample(archive: &mut Archive<'_>, line: Line, count: usize) {
    let (space, count) = (archive.space.clone(), archive.filled(count));
    let (mut points, random) = (vec![Vec::new(); count], archive.random());
    let mut strata: Vec<usize> = (0..count).collect();
    for one in &space.variables {
        (1..count).for_each(|k| strata.swap(k, random.below(k + 1)));
        for (k, point) in points.iter_mut().enumerate() {
            let place = 2.0 * (strata[k] as f64 + random.uniform()) / count as f64 - 1.0;
            point.push(match one.is_wide() && k % 2 == 1 {
                true => one.at_magnitude(place),
                false => one.at(place),
            });
        }
    }
    archive.reach = 1.0;
    archive.evaluate(line, points).await;
}

/// Whether a tiny step from the lead changes the value, but only by a tiny amount. Noise makes more
/// of it, and a plateau or rounded output nothing.
async fn is_smooth(archive: &mut Archive<'_>) -> bool {
    let lead = archive.lead.clone();
    let axes = archive.real_axes(&lead.x);
    if archive.space.has_derivatives || axes.is_empty() {
        return true;
    }
    // A failure may be a matter of chance, so it is given a second one.
    let mut change = f64::INFINITY;
    for _ in 0..2 {
        let mut x = lead.x.clone();
        for axis in &axes {
            let [down, up] = axis.room(&x);
            let length = (1e-10 * axis.unit).max(4.0 * f64::EPSILON * x[axis.place].abs());
            x[axis.place] += (archive.random().between(1.0, 2.0) * length).copysign(down + up);
        }
        archive.reach = FIRST_RADIUS;
        change = (archive.at(SAMPLE, x).await.fitness.value - lead.fitness.value).abs();
        if change.is_finite() {
            break;
        }
    }
    let rises = (archive.points.iter()).map(|point| (point.fitness.value - lead.fitness.value).abs());
    let mut rises: Vec<f64> = rises.filter(|rise| rise.is_finite()).collect();
    rises.sort_by(f64::total_cmp);
    let scale = match rises.len() {
        0..4 => lead.fitness.value.abs(),
        count => rises[count * 3 / 4],
    };
    change > 0.0 && change < 1e-6 * scale
}

/// A search that goes on from earlier evaluations begins at their spacing.
fn first_radius(archive: &Archive) -> f64 {
    let (x, axes) = (&archive.lead.x, archive.axes(&archive.lead.x));
    let gaps = (archive.points.iter()).map(|point| norm(&step_between(&axes, x, &point.x)));
    let mut gaps: Vec<f64> = gaps.collect();
    gaps.sort_by(f64::total_cmp);
    let gap = gaps.get(2 * x.len() + 2).unwrap_or(&FIRST_RADIUS);
    gap.clamp(2.0 * local::COARSE, FIRST_RADIUS)
}
