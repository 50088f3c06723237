//! All that an algorithm knows of the world.

use std::sync::Arc;

use super::{Batch, Bounds, Channel, Driver, Line, Population, Scene, Space};
use crate::math::{Random, Stream};

/// What an [`Algorithm`](super::Algorithm) works with: the box, its random numbers, and a way to
/// have points evaluated.
pub struct Search {
    /// The box to search.
    pub bounds: Bounds,
    /// The run's own stream. Drawing from nothing else makes a seed repeat the run.
    pub random: Random,
    pub(crate) channel: Channel,
    pub(crate) space: Arc<Space>,
    pub(crate) seed: u64,
    /// The points that the run was given, with their fitness and constraints. A child has none.
    pub(crate) starts: Batch,
    /// How many batches in a row have had no rows.
    empty_batches: u32,
}

impl Search {
    pub(super) fn new(channel: Channel, space: &Arc<Space>, seed: u64) -> Self {
        Self {
            bounds: space.bounds.clone(),
            random: Random::new(seed, Stream::Search),
            channel,
            space: Arc::clone(space),
            seed,
            starts: Batch::default(),
            empty_batches: 0,
        }
    }

    /// Marks the start of a generation, for budgets that are counted in generations.
    pub fn begin_generation(&mut self) {
        self.channel.begin_generation();
    }

    /// The share of the budget that is used, from 0 to 1.
    ///
    /// # Panics
    ///
    /// On a thread that the algorithm has started. Read it before that.
    pub fn progress(&self) -> f64 {
        self.channel.progress()
    }

    /// Sets the fitness of every row of `batch`, as one phase that carries out `line`. A point
    /// outside the box is first clipped in place. If the budget ends, this never returns.
    ///
    /// # Panics
    ///
    /// If the rows have another number of coordinates than the box, or after 10,000 empty batches in
    /// a row, since such a run would never reach its budget.
    pub async fn evaluate(&mut self, line: Line, batch: &mut Population) {
        assert_eq!(batch.dim(), self.bounds.dim(), "the batch's dimension");
        self.empty_batches = (self.empty_batches + 1) * u32::from(batch.is_empty());
        assert!(
            self.empty_batches < 10_000,
            "the algorithm asks only for empty batches"
        );
        (0..batch.len()).for_each(|i| self.bounds.clip(batch.row_mut(i)));
        self.channel.evaluate(line, batch, |_, _| {}).await;
    }

    /// Runs `child` to its end, and passes its phases on as this algorithm's own. `prepare` may change
    /// each batch before it is evaluated and give it another line, `amend` may change the answers,
    /// and `describe` makes this algorithm's scene from the child's.
    pub(crate) async fn relay(
        &mut self,
        child: &mut Driver,
        prepare: impl Fn(&mut Batch) -> Option<Line>,
        amend: impl Fn(&mut Batch),
        describe: impl Fn(&mut Scene, Scene),
    ) {
        let (mut batch, mut generation) = (Batch::new(self.bounds.dim(), <_>::default()), 0);
        while child.stop().is_none() {
            child.copy_waiting(&mut batch);
            let line = prepare(&mut batch).unwrap_or(child.line());
            (generation..child.generation()).for_each(|_| self.begin_generation());
            generation = child.generation();
            let look = |scene: &mut Scene, _: &_| {
                let own = child.scene(scene.focus, scene.axes);
                describe(scene, own);
            };
            self.channel.request(line, &mut batch, look).await;
            amend(&mut batch);
            child.resume_with(&mut batch);
        }
    }
}
