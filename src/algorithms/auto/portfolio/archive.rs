//! The points that have been paid for. The portfolio's methods evaluate through this, so they ask
//! for no point twice, learn from each other's, and leave no worker idle.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::algorithms::auto::oracle::{Iterate, Oracle};
use crate::engine::{Fitness, Line, Space};
use crate::math::Random;

/// About the most coordinates to keep. Beyond that, the older half of the points is forgotten.
const MOST_KEPT: usize = 1 << 18;

/// A variable that a method moves.
#[derive(Clone)]
pub struct Axis {
    pub place: usize,
    pub limits: [f64; 2],
    /// What its steps are measured in: as a rule, its range.
    pub unit: f64,
    pub is_integer: bool,
}

impl Axis {
    /// How far it may move down and up from `x`, in its unit.
    pub fn room(&self, x: &[f64]) -> [f64; 2] {
        self.limits.map(|limit| (limit - x[self.place]) / self.unit)
    }
}

/// The step from one point to another.
pub fn step_between(axes: &[Axis], from: &[f64], to: &[f64]) -> Vec<f64> {
    let change = |axis: &Axis| (to[axis.place] - from[axis.place]) / axis.unit;
    axes.iter().map(change).collect()
}

/// `x` after a `share` of a step. One that all but reaches a bound ends on it.
pub fn moved(axes: &[Axis], x: &[f64], step: &[f64], share: f64) -> Vec<f64> {
    let mut x = x.to_vec();
    for (axis, change) in axes.iter().zip(step) {
        let (change, [low, high]) = (share * change * axis.unit, axis.limits);
        let to = (x[axis.place] + change).max(low).min(high);
        let is_reached = |bound: &f64| (to - bound).abs() <= 1e-9 * change.abs();
        x[axis.place] = axis.limits.into_iter().find(is_reached).unwrap_or(to);
    }
    x
}

pub struct Archive<'a> {
    pub oracle: &'a mut Oracle,
    pub space: Arc<Space>,
    pub points: Vec<Iterate>,
    /// Each point's place, by a hash of its coordinates.
    places: HashMap<u64, usize>,
    pub best: Iterate,
    /// The best point of the search under way.
    pub lead: Iterate,
    /// That search is to end when the run has this many evaluations left.
    pub floor: u64,
    /// How far from a batch's first point, as a share of the box, idle workers are to look.
    pub reach: f64,
    /// Whether differences give slopes.
    pub is_smooth: bool,
    /// Whether an evaluation is likely to be worth more than fitting a model.
    pub is_costly: bool,
}

fn hash(x: &[f64]) -> u64 {
    let mix = |hash: u64, x: &f64| {
        let product = (hash ^ x.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        product ^ (product >> 29)
    };
    x.iter().fold(0, mix)
}

impl<'a> Archive<'a> {
    /// It begins with the run's starts.
    pub fn new(oracle: &'a mut Oracle, is_costly: bool) -> Self {
        let (space, starts) = (oracle.space.clone(), std::mem::take(&mut oracle.search.starts));
        let none = Iterate {
            x: space.variables.iter().map(|one| one.limits[0]).collect(),
            fitness: Fitness::UNDEFINED,
            constraints: Vec::new(),
        };
        let mut archive = Self {
            oracle,
            space,
            points: Vec::new(),
            places: HashMap::new(),
            best: none.clone(),
            lead: none,
            floor: 0,
            reach: 1.0,
            is_smooth: true,
            is_costly,
        };
        for row in 0..starts.members.len() {
            let count = archive.space.constraints.len();
            archive.add(Iterate {
                x: starts.members.row(row).to_vec(),
                fitness: starts.members.fitness[row],
                constraints: starts.constraints_of(row, count).to_vec(),
            });
        }
        archive
    }

    /// The evaluations that the search under way may still use.
    pub fn left(&self) -> u64 {
        self.oracle.left().saturating_sub(self.floor)
    }

    /// Whether so many of the latest points failed that the search must stand at the edge of where they do.
    pub fn is_failing(&self) -> bool {
        let window = 2 * self.lead.x.len() + 10;
        let latest = self.points.iter().rev().take(window);
        3 * latest.filter(|point| !point.fitness.is_defined()).count() > window
    }

    pub fn is_plain(&self) -> bool {
        self.space.is_plain()
    }

    pub fn random(&mut self) -> &mut Random {
        &mut self.oracle.search.random
    }

    /// The least multiple of the workers that is at least `count`.
    pub fn filled(&self, count: usize) -> usize {
        count.next_multiple_of(self.space.workers)
    }

    /// The variables that have room and an order, for a search from `x`.
    pub fn axes(&self, x: &[f64]) -> Vec<Axis> {
        let variables = self.space.variables.iter().enumerate();
        let movable = variables.filter(|(_, one)| !one.is_choice && !one.is_pinned());
        let axes = movable.map(|(place, one)| Axis {
            place,
            limits: one.limits,
            unit: match one.width() {
                // Such a range may stand for no bound at all.
                width if one.is_wide() => width.min(20.0 * x[place].abs().max(1.0)),
                // A first step, which is a fifth of this, must be able to change it.
                width if one.is_integer() => width.max(5.0),
                width => width,
            },
            is_integer: one.is_integer(),
        });
        axes.collect()
    }

    /// Those of them that are real.
    pub fn real_axes(&self, x: &[f64]) -> Vec<Axis> {
        let axes = self.axes(x).into_iter();
        axes.filter(|axis| !axis.is_integer).collect()
    }

    /// The nearest point that is in the box, and whole where it must be.
    fn settle(&self, x: &mut [f64]) {
        for (x, one) in x.iter_mut().zip(&self.space.variables) {
            *x = one.clamp(if one.is_integer() { x.round() } else { *x }) + 0.0;
        }
    }

    fn find(&self, x: &[f64]) -> Option<&Iterate> {
        let point = &self.points[*self.places.get(&hash(x))?];
        (point.x == x).then_some(point)
    }

    pub fn knows(&self, mut x: Vec<f64>) -> bool {
        self.settle(&mut x);
        self.find(&x).is_some()
    }

    fn add(&mut self, point: Iterate) {
        self.notice(&point);
        self.places.insert(hash(&point.x), self.points.len());
        self.points.push(point);
    }

    fn notice(&mut self, point: &Iterate) {
        for best in [&mut self.best, &mut self.lead] {
            if point.fitness < best.fitness {
                best.clone_from(point);
            }
        }
    }

    /// A uniform point.
    pub fn anywhere(&mut self) -> Vec<f64> {
        let random = &mut self.oracle.search.random;
        let variables = self.space.variables.iter();
        (variables.map(|one| one.at(random.between(-1.0, 1.0)))).collect()
    }

    /// A normal step from `x`, whose length is about `reach` as a share of the box.
    pub fn near(&mut self, x: &[f64], reach: f64) -> Vec<f64> {
        let (mut near, dim) = (self.anywhere(), x.len() as f64);
        let random = &mut self.oracle.search.random;
        for ((near, &x), one) in near.iter_mut().zip(x).zip(&self.space.variables) {
            let step = reach * one.width() * random.normal() / dim.sqrt();
            *near = match one.is_integer() {
                true if one.is_choice && random.chance(reach) => *near,
                true if one.is_choice => x,
                true => (x + step + random.uniform()).floor(),
                false => x + step,
            };
            // Mirrored, lest points pile up on the bounds.
            *near = one.clamp(2.0 * one.clamp(*near) - *near);
        }
        near
    }

    pub async fn at(&mut self, line: Line, x: Vec<f64>) -> Iterate {
        self.evaluate(line, vec![x]).await.swap_remove(0)
    }

    /// Returns the points in their order, and after them any that were added to fill the batch.
    pub async fn evaluate(&mut self, line: Line, mut points: Vec<Vec<f64>>) -> Vec<Iterate> {
        let dim = self.space.variables.len();
        if self.points.len() > MOST_KEPT / (dim + self.space.constraints.len() + 8) {
            self.points.drain(..self.points.len() / 2);
            self.places = (self.points.iter().map(|point| hash(&point.x)).zip(0..)).collect();
        }
        let (mut new, mut asked) = (Vec::new(), HashSet::new());
        let (mut row, mut tries) = (0, 0);
        while row < points.len() {
            self.settle(&mut points[row]);
            if self.find(&points[row]).is_none() && asked.insert(hash(&points[row])) {
                new.push(row);
            }
            row += 1;
            if row == points.len() && new.len() < self.filled(new.len()) {
                // Among whole numbers the near points may all be known, so look ever further.
                tries += 1;
                let widening = (1 + tries / self.space.workers) as f64;
                if widening < 20.0 {
                    let filler = self.near(&points[0], self.reach * widening * widening);
                    points.push(filler);
                }
            }
        }
        if !new.is_empty() {
            let fill = |k: usize, row: &mut [f64]| row.copy_from_slice(&points[new[k]]);
            let oracle = &mut *self.oracle;
            oracle.line = line;
            oracle.search.begin_generation();
            oracle.evaluate(new.len(), oracle.request, fill).await;
        }
        let mut found = Vec::with_capacity(points.len());
        let mut new = new.into_iter().enumerate().peekable();
        for (row, x) in points.iter().enumerate() {
            if let Some((k, _)) = new.next_if(|new| new.1 == row) {
                found.push(self.oracle.point(k));
            } else {
                let twin = || found.iter().find(|point: &&Iterate| hash(&point.x) == hash(x));
                found.push(self.find(x).or_else(twin).expect("it is not new").clone());
            }
        }
        for point in &found {
            match self.find(&point.x) {
                Some(_) => self.notice(point),
                None => self.add(point.clone()),
            }
        }
        found
    }
}
