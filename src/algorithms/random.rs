//! Uniform random search: the floor that any algorithm should beat.

use super::common::{REPEAT, size};
use super::{Algorithm, Group};
use crate::engine::{Line, Search};
use crate::operators::{self, START};

const SCATTER: Line = Line::evaluating("Random points", "scatter N new points over the box");
const FORGET: Line = Line::plain("remember only the best point so far");

pub const RANDOM: Algorithm = Algorithm {
    name: "random",
    title: "Random search",
    group: Group::Yardstick,
    idea: "Every point is drawn uniformly from the box. It learns nothing, so it shows what luck alone achieves.",
    citation: "",
    notes: &[],
    parameters: &[size::<1>(|_| 50.0)],
    pseudocode: &[(0, START), (0, REPEAT), (1, SCATTER), (1, FORGET)],
    start: |search, settings| Box::pin(run(search, settings.whole("N"))),
};

async fn run(mut search: Search, size: usize) {
    let mut members = operators::start(&mut search, size).await;
    loop {
        search.port.begin_generation();
        operators::scatter(&mut members.points, &mut search);
        let port = &mut search.port;
        port.evaluate(SCATTER, &mut members, |scene, batch| scene.members(batch))
            .await;
        port.show(FORGET, |scene| scene.members(&members)).await;
    }
}
