//! A trust-region search on quadratic models (Conn, Scheinberg and Vicente 2009, Introduction to
//! Derivative-Free Optimization, chapter 10). Its points lie far apart until it closes in, so it bears
//! noise and rounding, and it takes constraints and whole numbers.

use super::archive::{Archive, Axis, moved, step_between};
use super::geometry;
use super::model::{Model, output};
use super::subproblem::{Step, Subproblem};
use crate::algorithms::auto::oracle::Iterate;
use crate::engine::{Fitness, Line};
use crate::math::linear::norm;

pub const MODEL: Line = Line::evaluating(
    key!("Trust region"),
    key!("step to the lowest point of a quadratic model, within a radius"),
);

/// As a share of the box.
pub const FIRST_RADIUS: f64 = 0.2;

/// A fit's work grows with the cube of its points.
const MOST_POINTS: usize = 120;

/// When a search is to end.
#[derive(Clone, Copy)]
pub struct Goal {
    pub least_radius: f64,
    /// It gives up once it has no hope of this, but makes `patience` steps first.
    pub to_beat: Fitness,
    pub patience: usize,
    /// An integer that is to stay as it is.
    pub held: Option<usize>,
}

#[derive(Clone)]
pub struct TrustRegion {
    axes: Vec<Axis>,
    choices: Vec<usize>,
    pub centre: Iterate,
    pub radius: f64,
    model: Model,
    has_slopes: bool,
    multipliers: Vec<f64>,
    /// What each constraint's miss weighs in the merit.
    penalties: Vec<f64>,
    /// How wrong the model was about each constraint after the last step, and how long that was.
    errors: (Vec<f64>, f64),
    /// The points that may be of use to the model, nearest first.
    pool: Vec<Iterate>,
}

impl TrustRegion {
    pub fn new(archive: &Archive, radius: f64) -> Self {
        let (axes, centre) = (archive.axes(&archive.lead.x), archive.lead.clone());
        let zeros = vec![0.0; centre.constraints.len()];
        Self {
            model: Model::new(&axes, &centre),
            choices: (0..centre.x.len()).filter(|&j| archive.space.variables[j].is_choice).collect(),
            has_slopes: false,
            multipliers: zeros.clone(),
            penalties: zeros.clone(),
            errors: (zeros, 1.0),
            pool: Vec::new(),
            axes,
            centre,
            radius,
        }
    }

    pub async fn search(&mut self, archive: &mut Archive<'_>, goal: Goal) {
        let (space, workers) = (archive.space.clone(), archive.space.workers);
        self.pool = self.nearest(&archive.points);
        let (mut steps, mut repairs) = (0, if self.has_slopes { 0 } else { usize::MAX });
        self.has_slopes = true;
        // Enough is kept back to make the answer feasible.
        let kept_back = |centre: &Iterate| 3 * u64::from(!centre.fitness.is_feasible());
        while self.radius >= goal.least_radius && archive.left() > kept_back(&self.centre) {
            let room = self.room(goal.held);
            if room.iter().all(|[low, high]| low == high) {
                break;
            }
            self.fit();
            archive.reach = self.radius;
            let mut missing = geometry::missing(archive, &self.axes, &self.pool, (&self.centre.x, self.radius), &room, &self.model.outputs[0].gradient);
            if repairs > 0 && !missing.is_empty() {
                missing.truncate(std::mem::take(&mut repairs));
                let found = archive.evaluate(MODEL, missing).await;
                self.gather(&found);
                self.fit();
                self.weigh(&self.multipliers.clone());
                if !self.penalties.contains(&0.0) {
                    self.move_to_best(archive, found);
                }
                continue;
            }
            let step = self.step(archive, &room, self.radius);
            self.weigh(&step.multipliers);
            let rise = |k: usize| self.model.outputs[k].rise(&step.change);
            let foreseen: Vec<f64> = (0..=space.constraints.len()).map(|k| output(&self.centre, k) + rise(k)).collect();
            let merit = self.merit(archive, |k| output(&self.centre, k));
            let (promised, length) = (merit - self.merit(archive, |k| foreseen[k]), norm(&step.change));
            // Three times the gain that the model foresees is the most to hope for.
            let hope = foreseen[0] - 2.0 * rise(0).abs();
            if steps >= goal.patience && goal.to_beat.is_feasible() && hope >= goal.to_beat.value {
                return;
            }
            let mut ratio = -1.0;
            if promised > 4.0 * f64::EPSILON * merit.abs() {
                // Other workers try other radii, and then improve the model.
                let others = [0.4, 2.0, 0.15].into_iter().take(workers / 2);
                let others = others.map(|factor| self.step(archive, &room, factor * self.radius.min(length)).change);
                let changes = [step.change.clone()].into_iter().chain(others.collect::<Vec<_>>());
                let mut points: Vec<_> = changes.map(|change| moved(&self.axes, &self.centre.x, &change, 1.0)).collect();
                points.extend(missing.iter().take(workers - points.len()).cloned());
                archive.reach = self.radius.min(2.0 * length);
                let is_new = !archive.knows(points[0].clone());
                let found = archive.evaluate(MODEL, points).await;
                if is_new && found[0].fitness.is_defined() {
                    ratio = (merit - self.merit(archive, |k| output(&found[0], k))) / promised;
                    let errors = (1..foreseen.len()).map(|k| (output(&found[0], k) - foreseen[k]).abs());
                    self.errors = (errors.collect(), length);
                }
                self.gather(&found);
                self.move_to_best(archive, found);
                steps += 1;
            }
            // A step that failed may be the fault of the points, and not of the radius.
            repairs = if ratio > 0.1 || missing.is_empty() { 0 } else { archive.filled(1) };
            let radius = self.radius;
            self.radius = match ratio {
                _ if ratio > 0.7 => (2.0 * length).max(0.5 * radius).min(1.0),
                _ if ratio > 0.1 => length.max(0.5 * radius).min(radius),
                _ if repairs > 0 => 0.7 * radius,
                _ => (0.5 * length.min(radius)).max(0.15 * radius),
            };
        }
        self.restore(archive).await;
    }

    /// Steps approach a boundary from either side, so the last ones go the shortest way in.
    async fn restore(&mut self, archive: &mut Archive<'_>) {
        let space = archive.space.clone();
        let mut caution = 1.0;
        for _ in 0..8 {
            let (own, lead) = (self.centre.fitness, archive.lead.fitness);
            if own.is_feasible() || (lead.is_feasible() && lead.value <= own.value) {
                break;
            }
            self.fit();
            let margin = |k: usize, _| {
                let [excess, size] = self.centre.constraints[k];
                caution * (0.05 * excess.abs()).max(f64::EPSILON * size)
            };
            let subproblem = Subproblem {
                model: &self.model,
                constraints: &space.constraints,
                multipliers: &self.multipliers,
                margin: &margin,
                radius: FIRST_RADIUS,
                is_restoring: true,
            };
            let room = |axis: &Axis| if axis.is_integer { [0.0; 2] } else { axis.room(&self.centre.x) };
            let step = subproblem.solve(&self.axes.iter().map(room).collect::<Vec<_>>());
            let found = archive.evaluate(MODEL, vec![moved(&self.axes, &self.centre.x, &step.change, 1.0)]).await;
            self.gather(&found);
            if found[0].fitness < own {
                self.centre.clone_from(&found[0]);
            }
            caution *= 3.0;
        }
    }

    /// How far each variable may move. An integer stays once the radius is less than its step.
    fn room(&self, held: Option<usize>) -> Vec<[f64; 2]> {
        let room = |axis: &Axis| match axis.is_integer && self.radius * axis.unit < 0.7 || held == Some(axis.place) {
            true => [0.0; 2],
            false => axis.room(&self.centre.x),
        };
        self.axes.iter().map(room).collect()
    }

    /// Whether a point has a value, and the centre's choices.
    fn is_alike(&self, point: &Iterate) -> bool {
        let is_same = |&j: &usize| point.x[j] == self.centre.x[j];
        point.fitness.is_defined() && self.choices.iter().all(is_same)
    }

    /// Those that are nearest to the centre, as many as a model can use.
    fn nearest(&self, points: &[Iterate]) -> Vec<Iterate> {
        let distance = |point: &Iterate| {
            let gaps = self.axes.iter().map(|axis| (point.x[axis.place] - self.centre.x[axis.place]) / axis.unit);
            gaps.map(|gap| gap * gap).sum::<f64>()
        };
        let alike = points.iter().filter(|point| self.is_alike(point));
        let mut all: Vec<(f64, &Iterate)> = alike.map(|point| (distance(point), point)).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let size = self.axes.len();
        let most = ((size + 1) * (size + 4) / 2).min(5 * size + 10).min(MOST_POINTS);
        all.into_iter().take(most).map(|pair| pair.1.clone()).collect()
    }

    /// New points join the pool however far they lie, so that a step that failed is not made again.
    fn gather(&mut self, points: &[Iterate]) {
        self.pool = self.nearest(&self.pool);
        for point in points {
            if self.is_alike(point) && self.pool.iter().all(|known| known.x != point.x) {
                self.pool.push(point.clone());
            }
        }
    }

    fn fit(&mut self) {
        let steps = self.pool.iter().map(|point| (step_between(&self.axes, &self.centre.x, &point.x), point));
        // A point that was made for a difference would only add its noise.
        let points: Vec<_> = steps.filter(|point| norm(&point.0) > 1e-3 * self.radius).collect();
        self.model.fit(&self.axes, &self.centre, &points, self.radius);
    }

    /// The model's best step. Its integers are rounded in a few ways, and the reals then solved again.
    fn step(&self, archive: &mut Archive, room: &[[f64; 2]], radius: f64) -> Step {
        let (space, (errors, last)) = (archive.space.clone(), &self.errors);
        let margin = |k: usize, length: f64| {
            let share = (length / last).min(1.0);
            0.3 * errors[k] * share * share
        };
        let subproblem = Subproblem {
            model: &self.model,
            constraints: &space.constraints,
            multipliers: &self.multipliers,
            margin: &margin,
            radius,
            is_restoring: false,
        };
        let relaxed = subproblem.solve(room);
        let is_whole = |&j: &usize| self.axes[j].is_integer && room[j][0] < room[j][1];
        let integers: Vec<usize> = (0..room.len()).filter(is_whole).collect();
        let (mut tried, mut best) = (Vec::new(), None::<(f64, Step)>);
        for turn in 0..(3 * integers.len()).min(8) {
            let mut room = room.to_vec();
            for &j in &integers {
                let (unit, offset) = (self.axes[j].unit, if turn == 0 { 0.5 } else { archive.random().uniform() });
                room[j] = [((relaxed.change[j] * unit + offset).floor() / unit).max(room[j][0]).min(room[j][1]); 2];
            }
            if tried.contains(&room) {
                continue;
            }
            let step = subproblem.solve(&room);
            tried.push(room);
            let outputs = &self.model.outputs;
            let weights = self.weights(&relaxed.multipliers);
            let merit = merit(archive, &weights, |k| outputs[k].value + outputs[k].rise(&step.change));
            let is_new = !archive.knows(moved(&self.axes, &self.centre.x, &step.change, 1.0));
            if is_new && best.as_ref().is_none_or(|best| merit < best.0) {
                best = Some((merit, step));
            }
        }
        match best {
            Some((_, step)) => step,
            None if integers.is_empty() => relaxed,
            None => Step { change: vec![0.0; room.len()], ..relaxed },
        }
    }

    /// The penalties that go with new multipliers. Even a constraint that is not active weighs something.
    fn weights(&self, multipliers: &[f64]) -> Vec<f64> {
        let slope = |k: usize| norm(&self.model.outputs[k].gradient);
        let weight = |(k, multiplier): (usize, &f64)| {
            let usual = Some(slope(0) / slope(k + 1)).filter(|usual| usual.is_finite()).unwrap_or(0.0);
            let wanted = (1.5 * multiplier.abs()).max(0.3 * usual);
            // A penalty that fell while its constraint is missed would lure the search further out.
            let is_missed = self.centre.constraints[k][0] > 0.0;
            wanted.max(if is_missed { self.penalties[k] } else { (wanted + self.penalties[k]) / 2.0 })
        };
        multipliers.iter().enumerate().map(weight).collect()
    }

    fn weigh(&mut self, multipliers: &[f64]) {
        self.penalties = self.weights(multipliers);
        self.multipliers = multipliers.to_vec();
    }

    fn merit(&self, archive: &Archive, output: impl Fn(usize) -> f64) -> f64 {
        merit(archive, &self.penalties, output)
    }

    fn move_to_best(&mut self, archive: &Archive, found: Vec<Iterate>) {
        for point in found {
            let merit = |point: &Iterate| self.merit(archive, |k| output(point, k));
            if self.is_alike(&point) && merit(&point) < merit(&self.centre) {
                self.centre = point;
            }
        }
    }
}

/// The value, with each constraint's miss added at its penalty.
fn merit(archive: &Archive, penalties: &[f64], output: impl Fn(usize) -> f64) -> f64 {
    let constraints = archive.space.constraints.iter().zip(penalties).enumerate();
    let misses = constraints.map(|(k, (constraint, penalty))| penalty * constraint.miss(output(k + 1)).max(0.0));
    output(0) + misses.sum::<f64>()
}
