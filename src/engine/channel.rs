//! The ask/tell channel between an algorithm and its driver.

use std::future::poll_fn;
use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use super::{Batch, Conclusion, Exhausted, Fitness, Line, Population, Recorder, Scene};

/// The driver holds this, and lends it to the algorithm while that runs.
#[derive(Default)]
pub(super) struct RunState {
    pub recorder: Recorder,
    pub conclusion: Conclusion,
    pub line: Line,
    pub batch: Batch,
    /// A blank scene here asks the algorithm to fill it in and stay where it is.
    pub scene: Option<Scene>,
    /// Whether the driver would only pass a phase that has no points, so that none need reach it.
    pub wants_batch: bool,
}

/// Only one side runs at a time; the lock is there so that a run can move between threads.
#[derive(Clone, Default)]
pub(super) struct Shared(Arc<Mutex<Box<RunState>>>);

impl Shared {
    pub fn lock(&self) -> MutexGuard<'_, Box<RunState>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The algorithm's end.
pub struct Channel {
    shared: Shared,
    /// The generations begun since the last phase.
    begun: u64,
}

impl Channel {
    pub(super) fn new(shared: Shared) -> Self {
        Self { shared, begun: 0 }
    }

    /// Marks the start of a generation, for budgets that are counted in generations.
    pub fn begin_generation(&mut self) {
        self.begun += 1;
    }

    /// Reads the run's accounts.
    pub fn read<T>(&self, read: impl FnOnce(&Recorder) -> T) -> T {
        read(&self.shared.lock().recorder)
    }

    pub fn progress(&self) -> f64 {
        self.read(Recorder::progress)
    }

    pub fn left(&self) -> u64 {
        self.read(Recorder::left)
    }

    /// Reads or changes what the algorithm has found out.
    pub fn conclude<T>(&self, change: impl FnOnce(&mut Conclusion) -> T) -> T {
        change(&mut self.shared.lock().conclusion)
    }

    /// A phase that sets the fitness of `members`. If the budget ends first, it never returns.
    /// `describe` is called, with them, only when someone is watching.
    pub async fn evaluate(
        &mut self,
        line: Line,
        members: &mut Population,
        describe: impl FnMut(&mut Scene, &Population),
    ) {
        members.fitness.fill(Fitness::UNKNOWN);
        let begun = mem::take(&mut self.begun);
        self.phase(line, begun, Offer::Members(members), describe)
            .await;
    }

    /// The same for a batch that may ask for more than the fitness.
    pub async fn request(
        &mut self,
        line: Line,
        batch: &mut Batch,
        describe: impl FnMut(&mut Scene, &Population),
    ) {
        batch.members.fitness.fill(Fitness::UNKNOWN);
        let begun = mem::take(&mut self.begun);
        self.phase(line, begun, Offer::Batch(batch), describe).await;
    }

    /// A phase that evaluates nothing.
    pub async fn show(&mut self, line: Line, mut describe: impl FnMut(&mut Scene)) {
        let begun = mem::take(&mut self.begun);
        self.phase(line, begun, Offer::Nothing, move |scene, _| describe(scene))
            .await;
    }

    /// Lets whoever runs the driver show progress, or stop, in the midst of long work.
    pub async fn pause(&self, line: Line) {
        self.phase(line, 0, Offer::Nothing, |_, _| {}).await;
    }

    /// Counts an evaluation that the algorithm makes itself.
    pub fn count(&self) -> Result<(), Exhausted> {
        self.shared.lock().recorder.count()
    }

    /// Takes in points that were evaluated before the run.
    pub(super) fn remember(&self, batch: &Batch) {
        self.shared.lock().recorder.remember(batch);
    }

    fn phase(
        &self,
        line: Line,
        begun: u64,
        offer: Offer<'_>,
        mut describe: impl FnMut(&mut Scene, &Population),
    ) -> impl Future<Output = ()> {
        let mut phase = Phase {
            line,
            begun,
            offer,
            is_handed_over: false,
        };
        poll_fn(move |_| phase.poll(&self.shared, &mut describe))
    }
}

/// What a phase has to be evaluated.
enum Offer<'a> {
    Nothing,
    Members(&'a mut Population),
    Batch(&'a mut Batch),
}

impl Offer<'_> {
    /// Called to hand it over, and again to take it back.
    fn exchange(&mut self, shared: &mut Batch) {
        match self {
            Self::Nothing => {}
            Self::Members(members) => mem::swap(&mut shared.members, *members),
            Self::Batch(batch) => mem::swap(shared, *batch),
        }
    }
}

struct Phase<'a> {
    line: Line,
    begun: u64,
    offer: Offer<'a>,
    is_handed_over: bool,
}

impl Phase<'_> {
    /// Never inlined, so that the program holds it once and not at every `await`.
    #[inline(never)]
    fn poll(
        &mut self,
        shared: &Shared,
        describe: &mut dyn FnMut(&mut Scene, &Population),
    ) -> Poll<()> {
        let state = &mut **shared.lock();
        if let Some(scene) = &mut state.scene {
            describe(scene, &state.batch.members);
            return Poll::Pending;
        }
        self.offer.exchange(&mut state.batch);
        if mem::replace(&mut self.is_handed_over, true) {
            return Poll::Ready(());
        }
        state.line = self.line;
        state.recorder.generations += self.begun;
        let is_empty = state.batch.members.is_empty();
        if state.wants_batch && is_empty && state.recorder.limit().is_none() {
            self.offer.exchange(&mut state.batch);
            return Poll::Ready(());
        }
        Poll::Pending
    }
}
