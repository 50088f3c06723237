//! Extremal optimisation in its population form: DE-EO's sweep, and nothing else.

use super::common::{CLIP, REPEAT, size};
use super::{Algorithm, Group, Settings};
use crate::engine::Search;
use crate::operators::{self, KICK, MOVE, START, Sweep};

pub const EO: Algorithm = Algorithm {
    name: "eo",
    title: "EO",
    group: Group::Baseline,
    idea: "Each member tries a heavy-tailed kick along every coordinate and takes the best, even uphill.",
    citation: "The population form, as used by Wang, Wang and Xiao (2013)",
    notes: &["The Cauchy step has scale 1 whatever the size of the box; the paper gives none."],
    parameters: &[size::<1>(|settings| 10.0 * settings.dim as f64), CLIP],
    pseudocode: &[(0, START), (0, REPEAT), (1, KICK), (1, MOVE)],
    start: |search, settings| Box::pin(run(search, settings)),
};

async fn run(mut search: Search, settings: Settings) {
    let mut members = operators::start(&mut search, settings.whole("N")).await;
    let mut sweep = Sweep::new(settings.repair(), &members);
    loop {
        search.port.begin_generation();
        sweep.run(&mut search, &mut members, |_| {}).await;
    }
}
