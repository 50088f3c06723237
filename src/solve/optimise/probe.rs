//! Evaluates points for a search, within its budget, and keeps the accounts.

use std::cell::RefCell;
use std::rc::Rc;

use super::delegate::{Hatch, hand_over};
use crate::formula::{BLOCK, Machine};
use crate::math::Points;
use crate::solve::job::{Pace, Spent};
use crate::solve::strategy::Agreement;
use crate::statement::{Task, ranked};

/// Feasible points rank by cost, then come the others by violation, and undefined ones last.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Rank {
    pub violation: f64,
    pub cost: f64,
}

impl Rank {
    pub const UNDEFINED: Self = Self {
        violation: f64::INFINITY,
        cost: f64::INFINITY,
    };

    pub fn is_feasible(self) -> bool {
        self.violation == 0.0
    }
}

#[derive(Clone, Debug)]
pub struct Point {
    pub genes: Vec<f64>,
    pub rank: Rank,
    /// Each constraint's excess, and the size of its terms.
    pub constraints: Vec<[f64; 2]>,
}

impl Point {
    pub fn is_defined(&self) -> bool {
        self.rank != Rank::UNDEFINED
    }
}

/// What a report is made from.
#[derive(Default)]
pub struct Ledger {
    pub evaluations: u64,
    pub undefined: u64,
    pub best: Option<Point>,
    /// How large each constraint's excess usually is in the box.
    pub usual: Vec<f64>,
    pub agreement: Agreement,
    /// Whether the least step from the best point changes the cost about as much as a long one.
    pub is_spike: bool,
    /// Other answers that are as good as the best.
    pub rivals: Vec<Point>,
}

pub struct Probe {
    pub task: Rc<Task>,
    pub ledger: Rc<RefCell<Ledger>>,
    /// The best point since this was last cleared.
    pub leader: Option<Point>,
    pub pace: Pace,
    /// Where the costs come from, if the task has no formula.
    pub hatch: Option<Rc<RefCell<Hatch>>>,
    budget: u64,
    machine: Machine,
}

impl Probe {
    pub fn new(task: Rc<Task>, budget: u64, ledger: Rc<RefCell<Ledger>>) -> Self {
        ledger.borrow_mut().usual = vec![1.0; task.constraints.len()];
        Self {
            task,
            ledger,
            leader: None,
            pace: Pace::default(),
            hatch: None,
            budget,
            machine: Machine::default(),
        }
    }

    pub fn left(&self) -> u64 {
        self.budget - self.ledger.borrow().evaluations
    }

    pub async fn at(&mut self, genes: &[f64]) -> Result<Point, Spent> {
        if self.left() == 0 {
            return Err(Spent);
        }
        let genes = |_, k: usize| genes[k];
        self.run(1, genes).await;
        let point = self.point(0, self.rank(0, 0.0), genes);
        self.pace.spend(16 * self.case_cost()).await;
        Ok(point)
    }

    /// Evaluates at most [`BLOCK`] places in the cube, from row `first` on.
    pub async fn try_places(&mut self, places: &Points, first: usize, count: usize) {
        let task = Rc::clone(&self.task);
        let genes = |case, k: usize| task.free[k].gene(places.row(first + case)[k]);
        if count > 0 {
            self.run(count, genes).await;
        }
    }

    /// Sets one number for each of the places last tried, in the order of their ranks. An equality
    /// may miss by a share `band` of its usual excess.
    pub fn score(&self, values: &mut [f64], band: f64) {
        let task = &self.task;
        for (case, value) in values.iter_mut().enumerate() {
            let Rank { violation, cost } = self.rank(case, band);
            *value = match violation {
                _ if task.constraints.is_empty() || cost.is_infinite() => cost,
                _ => ranked(cost, violation),
            };
        }
    }

    /// The work that a point takes, with its share of the algorithm's own.
    pub fn case_cost(&self) -> usize {
        self.task.program.len() + 20 * self.task.free.len() + 100
    }

    async fn run(&mut self, cases: usize, genes: impl Fn(usize, usize) -> f64 + Copy) {
        assert!(cases <= BLOCK);
        for (k, variable) in self.task.free.iter().enumerate() {
            for (case, input) in self.machine.input(k)[..cases].iter_mut().enumerate() {
                *input = variable.value(genes(case, k));
            }
        }
        if let Some(hatch) = &self.hatch {
            let dim = self.task.free.len();
            let point = |case| (0..dim).map(|k| genes(case, k)).collect();
            let costs = hand_over(hatch, (0..cases).map(point).collect()).await;
            self.machine.input(dim)[..cases].copy_from_slice(&costs);
        }
        self.machine.run(&self.task.program, cases);
        let (mut undefined, mut leading) = (0, None);
        let mut lead = self
            .leader
            .as_ref()
            .map_or(Rank::UNDEFINED, |leader| leader.rank);
        for case in 0..cases {
            let rank = self.rank(case, 0.0);
            undefined += u64::from(rank == Rank::UNDEFINED);
            if rank < lead {
                (lead, leading) = (rank, Some(case));
            }
        }
        let mut ledger = self.ledger.borrow_mut();
        ledger.evaluations += cases as u64;
        ledger.undefined += undefined;
        if let Some(case) = leading {
            self.leader = Some(self.point(case, lead, genes));
            if ledger.best.as_ref().is_none_or(|best| lead < best.rank) {
                ledger.best.clone_from(&self.leader);
            }
        }
    }

    fn constraint(&self, k: usize, case: usize) -> [f64; 2] {
        self.task.excess_and_size(&self.machine, k, case)
    }

    fn rank(&self, case: usize, band: f64) -> Rank {
        let (cost, mut violation) = (self.machine.output(&self.task.program, 0)[case], 0.0);
        let ledger = self.ledger.borrow();
        for (k, (constraint, &usual)) in self.task.constraints.iter().zip(&ledger.usual).enumerate()
        {
            let [excess, size] = self.constraint(k, case);
            if !excess.is_finite() {
                return Rank::UNDEFINED;
            }
            let miss = constraint.violation(excess, size, usual);
            let is_relaxed = constraint.is_equality() && constraint.gradual;
            let forgiven = if is_relaxed { band } else { 0.0 };
            if miss > forgiven * usual {
                violation += (miss / usual - forgiven).clamp(f64::MIN_POSITIVE, 1e300);
            }
        }
        if cost.is_finite() {
            Rank { violation, cost }
        } else {
            Rank::UNDEFINED
        }
    }

    fn point(&self, case: usize, rank: Rank, genes: impl Fn(usize, usize) -> f64) -> Point {
        let constraints = 0..self.task.constraints.len();
        Point {
            genes: (0..self.task.free.len()).map(|k| genes(case, k)).collect(),
            rank,
            constraints: constraints.map(|k| self.constraint(k, case)).collect(),
        }
    }
}
