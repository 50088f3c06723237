//! A sum of terms in one variable each is so many problems on a line. Each is searched by STEP, with
//! parabolas for the last digits, and they take turns (Baudiš and Pošík 2015, GECCO: 257–264).

use super::archive::{Archive, Axis};
use super::line_search::vertex;
use crate::algorithms::auto::oracle::Iterate;
use crate::engine::Line;

pub const SCAN: Line = Line::evaluating(
    key!("Line searches"),
    key!("search along each variable by itself, where they do not interact"),
);

/// The most points on a line that shows one valley, and on one that shows more.
const POINTS: [usize; 2] = [50, 300];

/// Whether two points, exchanging half their coordinates, keep the sum of their values.
pub async fn is_separable(archive: &mut Archive<'_>, [lead, other]: [&Iterate; 2]) -> bool {
    let mut mixed = vec![lead.x.clone(), other.x.clone()];
    // Every other one, so that a chain of variables is cut at each link.
    for j in (1..lead.x.len()).step_by(2) {
        (mixed[0][j], mixed[1][j]) = (other.x[j], lead.x[j]);
    }
    archive.reach = 1.0;
    let mixed = archive.evaluate(SCAN, mixed).await;
    let [a, b, c, d] = [lead, other, &mixed[0], &mixed[1]].map(|point| point.fitness.value);
    ((a - c) + (b - d)).abs() < 1e-10 * (a - b).abs()
}

/// What is known along one variable.
struct Profile {
    axis: Axis,
    /// Coordinates in rising order, each with its value's rise above the best of them.
    points: Vec<(f64, f64)>,
}

/// Searches from the archive's lead.
pub async fn search(archive: &mut Archive<'_>) {
    let mut base = archive.lead.x.clone();
    let profile = |axis: Axis| Profile {
        points: vec![(base[axis.place], 0.0)],
        axis,
    };
    let mut profiles: Vec<Profile> = archive.real_axes(&base).into_iter().map(profile).collect();
    let mut value = archive.lead.fitness.value;
    for round in 0..2 * POINTS[1] {
        let is_ending = archive.left() < 6 * (profiles.len() as u64 + 1) || round > POINTS[1];
        let proposals = profiles.iter().enumerate();
        let proposals = proposals.filter_map(|(k, one)| Some((k, one.propose(value, is_ending)?)));
        let room = archive.left().saturating_sub(2) as usize;
        let proposals: Vec<(usize, f64)> = proposals.take(room).collect();
        let mut points = vec![base.clone(); 1 + proposals.len()];
        for (point, &(k, to)) in points[1..].iter_mut().zip(&proposals) {
            point[profiles[k].axis.place] = to;
        }
        let found = archive.evaluate(SCAN, points).await;
        value = found[0].fitness.value;
        if proposals.is_empty() || !value.is_finite() {
            break;
        }
        for (point, (k, to)) in found[1..].iter().zip(proposals) {
            let (Profile { axis, points }, rise) = (&mut profiles[k], point.fitness.value - value);
            points.insert(points.partition_point(|known| known.0 < to), (to, rise));
            if rise < 0.0 {
                points.iter_mut().for_each(|known| known.1 -= rise);
                base[axis.place] = to;
            }
        }
    }
}

impl Profile {
    /// The coordinate to try next, if any. `value` is the best point's.
    fn propose(&self, value: f64, is_ending: bool) -> Option<f64> {
        let (points, [low, high]) = (&self.points, self.axis.limits);
        if points[0].0 > low {
            return Some(low);
        } else if points[points.len() - 1].0 < high {
            return Some(high);
        }
        let is_peak = |three: &[(f64, f64)]| three[1].1 > three[0].1.max(three[2].1);
        let is_rugged = points.windows(3).any(is_peak);
        let is_explored = is_ending || points.len() >= POINTS[usize::from(is_rugged)];
        // The second lowest valley says what gain would matter.
        let valleys = || (1..points.len() - 1).filter(|&k| points[k].1 <= points[k - 1].1.min(points[k + 1].1));
        let rises = valleys().map(|k| points[k].1).filter(|&rise| rise > 0.0 && rise.is_finite());
        let scale = rises.reduce(f64::min).unwrap_or(0.0);
        let rounding = 1e-14 * value.abs();
        let least = if is_explored { rounding } else { rounding.max(1e-6 * scale) };
        let vertices = valleys().filter_map(|k| self.refine(k));
        let lowest = vertices.filter(|found| found.1 < -least).min_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((at, _)) = lowest.filter(|_| is_explored || points.len() % 4 != 0) {
            return Some(at);
        } else if is_explored {
            return None;
        }
        // STEP splits the interval in which the gentlest parabola would reach a new best.
        let mut rises: Vec<f64> = points.iter().map(|point| point.1).collect();
        rises.sort_by(f64::total_cmp);
        let aim = rounding.max(scale).max(0.03 * rises[rises.len() / 2].min(f64::MAX));
        let highest = points.iter().map(|point| point.1).filter(|rise| rise.is_finite()).fold(0.0, f64::max);
        let intervals = points.windows(2).map(|pair| {
            let roots = [pair[0].1, pair[1].1].map(|rise| (rise.min(highest) + aim).sqrt());
            let (from, to) = (pair[0].0, pair[1].0);
            let middle = (from + to) / 2.0;
            (from < middle && middle < to).then_some((middle, (roots[0] + roots[1]) / (to - from)))
        });
        let easiest = intervals.flatten().min_by(|a, b| a.1.total_cmp(&b.1));
        easiest.map(|found| found.0)
    }

    /// The likely bottom of the valley at point `k`, and its rise.
    fn refine(&self, k: usize) -> Option<(f64, f64)> {
        let points = &self.points;
        let [before, at, after] = [k - 1, k, k + 1].map(|k| points[k].0);
        let through = |first: usize| vertex(points.get(first..first.checked_add(3)?)?.try_into().ok()?);
        let span = |first: usize| points.get(first.wrapping_add(2)).zip(points.get(first)).map_or(f64::INFINITY, |(to, from)| to.0 - from.0);
        // One end of a bracket tends to stay far off, so the three closest points are taken.
        let closest = [k - 1, k.wrapping_sub(2), k].into_iter().min_by(|&a, &b| span(a).total_cmp(&span(b)))?;
        let is_new = |found: &(f64, f64)| {
            before < found.0 && found.0 < after && (found.0 - at).abs() > 1e-13 * self.axis.unit
        };
        through(closest).filter(is_new).or_else(|| through(k - 1).filter(is_new))
    }
}
