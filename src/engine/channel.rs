//! The ask/tell channel between an algorithm and its driver.

use std::cell::RefCell;
use std::future::poll_fn;
use std::task::Poll;
use std::{mem, ptr};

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

thread_local! {
    /// The state of the run that this thread is polling. A mutex costs L-SRTDE a twentieth of its time.
    static LENT: RefCell<Box<RunState>> = RefCell::default();
}

/// Lends the `state` to its algorithm for the time of a `poll`. That may poll a child's run in turn.
pub(super) fn lend<T>(state: &mut Box<RunState>, poll: impl FnOnce() -> T) -> T {
    /// It comes back after a panic too.
    struct Loan<'a>(&'a mut Box<RunState>);
    impl Drop for Loan<'_> {
        fn drop(&mut self) {
            LENT.with_borrow_mut(|lent| mem::swap(lent, self.0));
        }
    }
    LENT.with_borrow_mut(|lent| mem::swap(lent, state));
    let _loan = Loan(state);
    poll()
}

/// The algorithm's end.
pub struct Channel {
    /// The address of its run's state, which tells that from any other's.
    run: usize,
    /// The generations begun since the last phase.
    begun: u64,
}

impl Channel {
    pub(super) fn new(state: &RunState) -> Self {
        Self {
            run: ptr::from_ref(state).addr(),
            begun: 0,
        }
    }

    #[inline]
    fn with<T>(&self, work: impl FnOnce(&mut RunState) -> T) -> T {
        LENT.with_borrow_mut(|lent| {
            let is_own = ptr::from_ref(&**lent).addr() == self.run;
            assert!(
                is_own,
                "a search is for its algorithm alone, and not for another thread"
            );
            work(lent)
        })
    }

    /// Marks the start of a generation, for budgets that are counted in generations.
    pub fn begin_generation(&mut self) {
        self.begun += 1;
    }

    /// Reads the run's accounts.
    pub fn read<T>(&self, read: impl FnOnce(&Recorder) -> T) -> T {
        self.with(|state| read(&state.recorder))
    }

    pub fn progress(&self) -> f64 {
        self.read(Recorder::progress)
    }

    pub fn left(&self) -> u64 {
        self.read(Recorder::left)
    }

    /// Reads or changes what the algorithm has found out.
    pub fn conclude<T>(&self, change: impl FnOnce(&mut Conclusion) -> T) -> T {
        self.with(|state| change(&mut state.conclusion))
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
        self.with(|state| state.recorder.count())
    }

    /// Takes in points that were evaluated before the run.
    pub(super) fn remember(&self, batch: &Batch) {
        self.with(|state| state.recorder.remember(batch));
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
        poll_fn(move |_| phase.poll(self, &mut describe))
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
        channel: &Channel,
        describe: &mut dyn FnMut(&mut Scene, &Population),
    ) -> Poll<()> {
        let advance = |state: &mut RunState| state.scene.is_none().then(|| self.advance(state));
        if let Some(polled) = channel.with(advance) {
            return polled;
        }
        // To describe itself it may poll a child, so the state must not be borrowed meanwhile.
        let (mut scene, members) =
            channel.with(|state| (state.scene.take(), mem::take(&mut state.batch.members)));
        scene.iter_mut().for_each(|scene| describe(scene, &members));
        channel.with(|state| (state.scene, state.batch.members) = (scene, members));
        Poll::Pending
    }

    fn advance(&mut self, state: &mut RunState) -> Poll<()> {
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
