//! BFGS within bounds, on differences. They are taken along directions that are conjugate under the
//! Hessian's estimate (Coope 1987, IMA Journal of Applied Mathematics 39: 93–101), where a narrow
//! valley looks round, so that one evaluation for each variable gives an accurate gradient.

use super::archive::{Archive, Axis, moved, step_between};
use super::line_search::search_along;
use crate::algorithms::auto::oracle::Iterate;
use crate::engine::{Fitness, Line};
use crate::math::linear::{BoxQp, Factor, add_scaled, dot, identity, largest, times};

pub const DESCEND: Line = Line::evaluating(
    "BFGS",
    key!("measure the slopes, and take quasi-Newton steps"),
);

/// The least and the most that a difference moves a variable, in its unit.
const REACH: [f64; 2] = [1e-13, 1e-4];

pub struct Descent {
    /// Whether it ended because nothing was left to gain.
    pub has_converged: bool,
    /// The Hessian's estimate.
    pub factor: Option<Factor>,
}

struct QuasiNewton {
    axes: Vec<Axis>,
    point: Iterate,
    gradient: Vec<f64>,
    hessian: Vec<Vec<f64>>,
    /// What the last step gained.
    gain: f64,
}

/// Moves the real variables from the archive's lead. It gives up once it has no hope of `to_beat`.
pub async fn descend(archive: &mut Archive<'_>, to_beat: Fitness) -> Descent {
    let axes = archive.real_axes(&archive.lead.x);
    let mut search = QuasiNewton {
        point: archive.lead.clone(),
        gradient: vec![0.0; axes.len()],
        hessian: identity(axes.len(), 1.0),
        gain: f64::INFINITY,
        axes,
    };
    let has_converged = search.run(archive, to_beat).await;
    Descent {
        has_converged,
        factor: search.factor(&Vec::from_iter(0..search.axes.len())),
    }
}

impl QuasiNewton {
    async fn run(&mut self, archive: &mut Archive<'_>, to_beat: Fitness) -> bool {
        let size = self.axes.len();
        self.begin(archive).await;
        let (mut failures, mut gains) = (0, [f64::INFINITY; 2]);
        for iteration in 0.. {
            let room: Vec<_> = (self.axes.iter().map(|axis| axis.room(&self.point.x))).collect();
            let step = self.lowest_within(&room, self.free());
            let (slope, value) = (dot(&step, &self.gradient), self.point.fitness.value);
            if !slope.is_finite() || largest(&self.gradient) == 0.0 {
                return false;
            }
            let is_settled = -slope <= 1e-13 * value.abs() || largest(&step) < 1e-14;
            if is_settled && (failures > 0 || gains[0] > -1e4 * slope) {
                return true;
            }
            let next = search_along(archive, DESCEND, &self.axes, &self.point, &step, slope).await;
            let gain = value - next.fitness.value;
            let (s, before) = (step_between(&self.axes, &self.point.x, &next.x), self.gradient.clone());
            self.point = next;
            gains = [gain, gains[0]];
            let hope = 8.0 * (gains[0] + gains[1]);
            let is_blocked = iteration > 0 && archive.is_failing();
            if self.point.fitness.value - hope > to_beat.value || archive.left() <= size as u64 || is_blocked {
                return false;
            }
            let has_moved = gain > 1e-14 * value.abs() && largest(&s) > 1e-14;
            // Central differences follow a failure, and two in close succession end the search.
            failures = if has_moved { failures.max(1) - 1 } else { failures + 2 };
            if failures > 3 {
                return false;
            }
            if !has_moved {
                self.measure(archive, true).await;
                continue;
            }
            self.gain = gain;
            self.measure(archive, failures > 0).await;
            if iteration == 0 {
                // BFGS mends a curvature that is too low far sooner than one that is too high.
                let entries = self.hessian.iter_mut().flatten();
                entries.for_each(|entry| *entry *= 1e-5);
            }
            let mut y = self.gradient.clone();
            add_scaled(&mut y, -1.0, &before);
            self.update(&s, y);
        }
        false
    }

    /// Differences along the axes give the first gradient. The first step crosses much of the box.
    async fn begin(&mut self, archive: &mut Archive<'_>) {
        let size = self.axes.len();
        let lengths = vec![1e-7; size];
        let found = self.differences(archive, &identity(size, 1.0), &lengths, false).await;
        self.gradient = found.into_iter().map(|(slope, _)| slope).collect();
        self.hessian = identity(size, largest(&self.gradient) / 0.3);
    }

    /// The variables that are clear of their bounds.
    fn free(&self) -> Vec<usize> {
        let is_clear = |&j: &usize| {
            let [down, up] = self.axes[j].room(&self.point.x);
            up.min(-down) > REACH[1]
        };
        (0..self.axes.len()).filter(is_clear).collect()
    }

    fn factor(&self, free: &[usize]) -> Option<Factor> {
        let entry = |i: usize, j: usize| self.hessian[free[i]][free[j]];
        [1.0, 1.0 + 1e-12, 1.0 + 1e-6].into_iter().find_map(|lift| {
            Factor::new(free.len(), |i, j| entry(i, j) * if i == j { lift } else { 1.0 })
        })
    }

    /// Finds the gradient. Central differences also correct the Hessian along each direction.
    async fn measure(&mut self, archive: &mut Archive<'_>, is_central: bool) {
        let (size, free) = (self.axes.len(), self.free());
        let Some(factor) = self.factor(&free) else {
            return self.begin(archive).await;
        };
        // Along each of these the estimated curvature is 1.
        let mut directions = identity(size, 1.0);
        (0..size).for_each(|j| directions[j][j] /= self.hessian[j][j].sqrt());
        for (unit, &j) in identity(free.len(), 1.0).into_iter().zip(&free) {
            (free.iter().zip(factor.backward(unit))).for_each(|(&k, entry)| directions[j][k] = entry);
        }
        let terms = self.axes.iter().zip(&self.gradient);
        let terms = terms.map(|(axis, slope)| (slope * self.point.x[axis.place] / axis.unit).abs());
        let rounding = f64::EPSILON * (self.point.fitness.value.abs() + terms.sum::<f64>());
        // Long enough to rise above rounding, and short beside the steps that are being taken.
        let wanted = match is_central {
            true => (100.0 * rounding.sqrt()).max(1e-2 * self.gain.sqrt()),
            false => (3.0 * rounding.sqrt()).max(1e-5 * self.gain.sqrt()),
        };
        let length = |direction: &Vec<f64>| {
            let [least, most] = REACH.map(|reach| reach / largest(direction));
            wanted.max(least).min(most)
        };
        let lengths: Vec<f64> = directions.iter().map(length).collect();
        let found = self.differences(archive, &directions, &lengths, is_central).await;
        (0..size).for_each(|j| self.gradient[j] = found[j].0 / directions[j][j]);
        let slopes: Vec<f64> = free.iter().map(|&j| found[j].0).collect();
        (free.iter().zip(factor.times(&slopes))).for_each(|(&j, slope)| self.gradient[j] = slope);
        for &j in free.iter().filter(|&&j| is_central && found[j].1 > 0.0) {
            let bent = times(&self.hessian, &directions[j]);
            self.add_outer(found[j].1.clamp(1e-3, 1e3) - 1.0, &bent);
        }
    }

    /// The slope and the curvature along each direction, of which number `j` moves variable `j`.
    /// A second point is taken if the differences are central, a worker is idle, or the first failed.
    async fn differences(
        &self,
        archive: &mut Archive<'_>,
        directions: &[Vec<f64>],
        lengths: &[f64],
        is_central: bool,
    ) -> Vec<(f64, f64)> {
        let (size, x) = (self.axes.len(), &self.point.x);
        let offsets = |j: usize| match self.axes[j].room(x) {
            [_, up] if up <= REACH[1] => [-lengths[j], -2.0 * lengths[j]],
            [down, _] if -down <= REACH[1] => [lengths[j], 2.0 * lengths[j]],
            _ => [lengths[j], -lengths[j]],
        };
        let point = |k: usize| moved(&self.axes, x, &directions[k % size], offsets(k % size)[k / size]);
        let count = if is_central { 2 * size } else { archive.filled(size).min(2 * size) };
        let mut rises = vec![f64::INFINITY; 2 * size];
        let mut wanted: Vec<usize> = (0..count).collect();
        archive.reach = 0.3;
        while !wanted.is_empty() {
            let found = archive.evaluate(DESCEND, wanted.iter().map(|&k| point(k)).collect()).await;
            for (&k, found) in wanted.iter().zip(found) {
                rises[k] = found.fitness.value - self.point.fitness.value;
            }
            wanted.retain(|&k| !rises[k].is_finite() && (count..2 * size).contains(&(k + size)));
            wanted.iter_mut().for_each(|k| *k += size);
        }
        let estimate = |j: usize| {
            let [a, b] = offsets(j);
            let [first, second] = [rises[j] / a, rises[j + size] / b];
            let curvature = 2.0 * (first - second) / (a - b);
            match (first.is_finite(), second.is_finite()) {
                _ if curvature.is_finite() => (first - curvature * a / 2.0, curvature),
                (true, _) => (first, 0.0),
                (_, true) => (second, 0.0),
                _ => (0.0, 0.0),
            }
        };
        (0..size).map(estimate).collect()
    }

    /// For a step `s` that changed the gradient by `y`, with Powell's damping.
    fn update(&mut self, s: &[f64], mut y: Vec<f64>) {
        let expected = times(&self.hessian, s);
        let (found, foreseen) = (dot(s, &y), dot(s, &expected));
        if found <= 1e-4 * foreseen {
            let weight = 0.8 * foreseen / (foreseen - found);
            y.iter_mut().for_each(|entry| *entry *= weight);
            add_scaled(&mut y, 1.0 - weight, &expected);
        }
        let found = dot(s, &y);
        if foreseen.is_normal() && found.is_normal() && found > 0.0 {
            self.add_outer(-1.0 / foreseen, &expected);
            self.add_outer(1.0 / found, &y);
        }
    }

    fn add_outer(&mut self, weight: f64, vector: &[f64]) {
        for (row, entry) in self.hessian.iter_mut().zip(vector) {
            add_scaled(row, weight * entry, vector);
        }
    }
}

impl BoxQp for QuasiNewton {
    fn newton(&self, free: &[usize], x: &[f64]) -> Vec<f64> {
        let slope = |&j: &usize| -(self.gradient[j] + dot(&self.hessian[j], x));
        let downhill: Vec<f64> = free.iter().map(slope).collect();
        (self.factor(free)).map_or(vec![0.0; free.len()], |factor| factor.solve(&downhill))
    }

    fn slope(&self, j: usize, x: &[f64]) -> f64 {
        (self.gradient[j] + dot(&self.hessian[j], x)) / self.hessian[j][j].sqrt()
    }
}
