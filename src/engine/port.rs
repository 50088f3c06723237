//! The algorithm's side of the hand-over to the driver.

use std::future::poll_fn;
use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use super::{Bounds, Population, Scene};
use crate::math::Random;

/// A line of pseudocode. Each phase of a run names the line that it carries out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// Unique within an algorithm. `x_i` is shown with a subscript.
    pub text: &'static str,
    /// The operator that is credited when this line's batch improves the best point.
    pub operator: Option<&'static str>,
}

impl Line {
    pub const fn plain(text: &'static str) -> Self {
        let operator = None;
        Self { text, operator }
    }

    pub const fn evaluating(operator: &'static str, text: &'static str) -> Self {
        let operator = Some(operator);
        Self { text, operator }
    }
}

/// All that an algorithm knows of the world.
pub struct Search {
    pub bounds: Bounds,
    pub random: Random,
    pub port: Port,
}

/// Where the algorithm and the driver leave things for each other. Only one runs at a time; the
/// lock is there so that a run can move between threads.
#[derive(Default)]
pub(super) struct Desk {
    pub line: Line,
    pub generation: u64,
    pub progress: f64,
    pub batch: Population,
    /// A blank scene here asks the algorithm to fill it in and stay where it is.
    pub scene: Option<Scene>,
}

#[derive(Clone, Default)]
pub(super) struct SharedDesk(Arc<Mutex<Desk>>);

impl SharedDesk {
    pub fn lock(&self) -> MutexGuard<'_, Desk> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Hands phases to the driver.
pub struct Port {
    desk: SharedDesk,
    generation: u64,
    progress: f64,
}

impl Port {
    pub(super) fn new(desk: SharedDesk) -> Self {
        Self {
            desk,
            generation: 0,
            progress: 0.0,
        }
    }

    /// Marks the start of a generation, for budgets that are counted in generations.
    pub fn begin_generation(&mut self) {
        self.generation += 1;
    }

    /// The share of the budget that is used, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.progress
    }

    /// A phase that sets the values of `batch`. If the budget ends first, it never returns.
    /// `describe` is called, with the batch, only when someone is watching.
    pub async fn evaluate(
        &mut self,
        line: Line,
        batch: &mut Population,
        describe: impl Fn(&mut Scene, &Population),
    ) {
        batch.values.fill(f64::NAN);
        let mut handed_over = false;
        poll_fn(move |_| {
            let desk = &mut *self.desk.lock();
            if let Some(scene) = &mut desk.scene {
                describe(scene, &desk.batch);
                return Poll::Pending;
            }
            mem::swap(&mut desk.batch, batch);
            if mem::replace(&mut handed_over, true) {
                self.progress = desk.progress;
                return Poll::Ready(());
            }
            (desk.line, desk.generation) = (line, self.generation);
            Poll::Pending
        })
        .await;
    }

    /// A phase that evaluates nothing.
    pub async fn show(&mut self, line: Line, describe: impl Fn(&mut Scene)) {
        let nothing = &mut Population::default();
        self.evaluate(line, nothing, move |scene, _| describe(scene))
            .await;
    }
}
