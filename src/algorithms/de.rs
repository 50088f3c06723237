//! Differential evolution (Storn and Price 1997), with synchronous generations.

use super::common::{CLIP, CR, CROSSOVER, F, REPEAT, STRATEGY, de_size};
use super::{Algorithm, Group};
use crate::engine::Search;
use crate::operators::{self, CROSS, Design, Differential, MUTATE, SELECT, START};

pub const DE: Algorithm = Algorithm {
    name: "de",
    title: "DE",
    group: Group::Baseline,
    idea: "Steps are differences between members, so they shrink and turn as the population does.",
    citation: "Storn and Price (1997), Journal of Global Optimization 11: 341–359",
    notes: &["A trial that ties with its parent replaces it."],
    parameters: &[F, CR, de_size(|_| 50.0), STRATEGY, CROSSOVER, CLIP],
    pseudocode: &[
        (0, START),
        (0, REPEAT),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
    ],
    start: |search, settings| Box::pin(run(search, settings.whole("N"), settings.classic_de())),
};

pub async fn run(mut search: Search, size: usize, design: Design) {
    let mut members = operators::start(&mut search, size).await;
    let mut de = Differential::new(design, &members);
    loop {
        search.port.begin_generation();
        de.generation(&mut search, &mut members, |_| {}).await;
    }
}
