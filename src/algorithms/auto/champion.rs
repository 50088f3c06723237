//! One long run of the best differential evolution that we have, for when evaluations are many.

use std::sync::Arc;

use super::oracle::Oracle;
use crate::algorithms::lshade::{self, LShade};
use crate::algorithms::rdex::{self, Rde26};
use crate::engine::{Batch, Driver, Limits, Line, Scene, Space};

pub const CHAMPION: Line = Line::evaluating(
    key!("Differential evolution"),
    key!("make one long run of RDE26, if evaluations are many"),
);

/// RDE26's authors have a member for each so many evaluations.
const EVALUATIONS_PER_MEMBER: u64 = 690;

/// Each of RDE26's trials may build on the last few, so its batches are too small for more workers.
const MOST_WORKERS: usize = 4;

/// Searches a box of real variables with so many `evaluations`.
pub async fn run(oracle: &mut Oracle, evaluations: u64) {
    let (space, search) = (Space::of_box(&oracle.space.bounds), &mut oracle.search);
    let (limits, seed) = (Limits::evaluations(evaluations), search.random.word());
    let size = (evaluations / EVALUATIONS_PER_MEMBER).clamp(20, 2000) as usize;
    let mut child = if oracle.space.workers > MOST_WORKERS {
        let settings = lshade::Settings::of_size(size.max(4 * oracle.space.workers).min(2000));
        Driver::start((Arc::new(LShade), settings), &space, limits, seed)
    } else {
        let settings = rdex::Settings::of_size(size);
        Driver::start((Arc::new(Rde26), settings), &space, limits, seed)
    };
    let (prepare, describe) = (|_: &mut Batch| Some(CHAMPION), |scene: &mut Scene, own| *scene = own);
    search.relay(&mut child, prepare, |_| {}, describe).await;
}
