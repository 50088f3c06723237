//! Runs an algorithm phase by phase: the one executor.

use std::mem;
use std::ops::Range;
use std::pin::Pin;
use std::task::{Context, Waker};

use super::channel::{RunState, lend};
use super::{
    Batch, Channel, Conclusion, Fitness, Improvement, Limits, Line, Minimum, Recorder, Scene, Stop,
};
use crate::math::Points;

/// An algorithm, suspended at a phase.
pub struct Driver {
    /// `None` once the algorithm has returned.
    coroutine: Option<Pin<Box<dyn Future<Output = ()> + Send>>>,
    state: Box<RunState>,
    /// How many of the batch's points have their fitness.
    told: usize,
    target: Option<(Minimum, f64)>,
}

impl Driver {
    /// Runs the algorithm, which searches `dim` coordinates, up to its first phase.
    pub fn new<F>(algorithm: impl FnOnce(Channel) -> F, dim: usize, limits: Limits) -> Self
    where
        F: Future<Output = ()> + Send + 'static,
    {
        let state = Box::<RunState>::default();
        let coroutine = Box::pin(algorithm(Channel::new(&state)));
        let mut driver = Self {
            coroutine: Some(coroutine),
            state,
            told: 0,
            target: None,
        };
        driver.state.recorder = Recorder::new(dim, limits);
        driver.next_phase();
        driver
    }

    /// With a `target`, the run also ends after the batch in which its error falls that far.
    pub fn with_target(self, minimum: Minimum, target: Option<f64>) -> Self {
        let target = target.map(|target| (minimum, target));
        Self { target, ..self }
    }

    pub fn line(&self) -> Line {
        self.state.line
    }

    pub fn recorder(&self) -> &Recorder {
        &self.state.recorder
    }

    pub fn conclusion(&self) -> &Conclusion {
        &self.state.conclusion
    }

    pub fn generation(&self) -> u64 {
        self.recorder().generation()
    }

    pub fn evaluations(&self) -> u64 {
        self.recorder().evaluations()
    }

    pub fn best_fitness(&self) -> Fitness {
        self.recorder().best_fitness()
    }

    pub fn best_point(&self) -> &[f64] {
        self.recorder().best_point()
    }

    pub fn stop(&self) -> Option<Stop> {
        let returned = self.coroutine.is_none().then_some(Stop::Stopped);
        let (end, best) = (self.recorder().limit().or(returned), self.best_fitness());
        // Looking only between batches keeps the count the same however the run is paused.
        let may_look = end.is_some() || !self.is_mid_batch();
        let is_met = |(minimum, target): (Minimum, f64)| {
            minimum.is_target_met(minimum.error_of(best), target)
        };
        if may_look && self.target.is_some_and(is_met) {
            return Some(Stop::Target);
        }
        end.map(|end| match best == Fitness::UNDEFINED {
            true => Stop::Undefined,
            false => self.conclusion().stop.unwrap_or(end),
        })
    }

    /// Whether every point of this phase has its fitness, so that the next phase can begin.
    pub fn is_phase_done(&self) -> bool {
        self.told == self.state.batch.members.len()
    }

    /// Whether some of this phase's points have their fitness and some do not.
    pub fn is_mid_batch(&self) -> bool {
        self.told > 0 && !self.is_phase_done()
    }

    /// This phase's points, and the rows that wait for their fitness and fit in the budget.
    pub fn ask(&self) -> (&Points, Range<usize>) {
        let members = &self.state.batch.members;
        let mut count = (members.len() - self.told) as u64;
        if count > 0 {
            count = count.min(self.stop().map_or(self.recorder().left(), |_| 0));
        }
        (&members.points, self.told..self.told + count as usize)
    }

    /// Has `evaluate` set the fitness of at most `most` of the waiting rows. How a batch is cut up
    /// never changes the run.
    pub fn tell(
        &mut self,
        most: u64,
        evaluate: impl FnOnce(&mut Batch, Range<usize>),
        on_improvement: impl FnMut(Improvement),
    ) {
        let waiting = self.ask().1;
        let rows = waiting.start..waiting.start + most.min(waiting.len() as u64) as usize;
        if !rows.is_empty() {
            let state = &mut *self.state;
            self.told = rows.end;
            evaluate(&mut state.batch, rows.clone());
            (state.recorder).record((&state.batch, rows), state.line, on_improvement);
        }
    }

    /// The same for an objective that has no constraints, one point at a time.
    pub fn tell_each(&mut self, most: u64, mut objective: impl FnMut(&[f64]) -> f64) {
        let evaluate = |batch: &mut Batch, rows: Range<usize>| {
            let members = &mut batch.members;
            rows.for_each(|row| members.fitness[row] = Fitness::of(objective(members.row(row))));
        };
        self.tell(most, evaluate, |_| {});
    }

    /// Lets the algorithm run to its next phase. The present one must be done.
    pub fn next_phase(&mut self) {
        assert!(self.is_phase_done(), "points still wait for their fitness");
        self.poll();
        self.told = 0;
    }

    /// Passes the phases that evaluate nothing. Returns false if the run has ended.
    pub fn next_batch(&mut self) -> bool {
        self.state.wants_batch = true;
        while self.is_phase_done() && self.stop().is_none() {
            self.next_phase();
        }
        self.state.wants_batch = false;
        self.stop().is_none()
    }

    /// What the algorithm is doing now, with the making of member `focus`'s trial spelled out.
    /// `axes` are the two coordinates on view. Looking never changes the run.
    pub fn scene(&mut self, focus: usize, axes: [usize; 2]) -> Scene {
        self.state.scene = Some(Scene::new(focus, axes));
        self.poll();
        let mut scene = self.state.scene.take().unwrap_or_default();
        // An algorithm that describes nothing still has its points drawn.
        if scene.members.is_empty() {
            let batch = Some(&self.state.batch.members).filter(|batch| !batch.is_empty());
            scene.members(batch.unwrap_or(self.recorder().best()));
        }
        scene
    }

    fn poll(&mut self) {
        let Some(coroutine) = &mut self.coroutine else {
            return;
        };
        let context = &mut Context::from_waker(Waker::noop());
        if lend(&mut self.state, || coroutine.as_mut().poll(context)).is_ready() {
            self.coroutine = None;
        }
    }

    /// Makes `batch` a copy of what a fresh phase asks for, so that a parent can pass it on.
    pub fn copy_waiting(&self, batch: &mut Batch) {
        let (points, rows) = self.ask();
        batch.request = self.state.batch.request;
        batch.members.resize(rows.len());
        rows.for_each(|row| batch.members.points.copy_row(row, points, row));
    }

    /// Takes the answers from such a copy, and goes on to the next phase unless the run has ended.
    pub fn resume_with(&mut self, answered: &mut Batch) {
        let take = |batch: &mut Batch, rows: Range<usize>| {
            batch.members.fitness[rows].copy_from_slice(&answered.members.fitness);
            mem::swap(&mut batch.constraints, &mut answered.constraints);
            mem::swap(&mut batch.derivatives, &mut answered.derivatives);
        };
        self.tell(u64::MAX, take, |_| {});
        if self.stop().is_none() {
            self.next_phase();
        }
    }
}
