//! Opposition-based DE (Rahnamayan et al. 2008). Equation numbers are those of the EODE paper.

use super::common::{CLIP, CR, CROSSOVER, F, JR, REPEAT, STRATEGY, de_size};
use super::{Algorithm, Group, Settings};
use crate::engine::{Line, Search};
use crate::operators::{self, CROSS, Design, Differential, Jump, MUTATE, Mirror, SELECT, START};

pub const OPPOSE: Line = Line::evaluating(
    "Opposites in the box",
    "mirror every member in the search box",
);
pub const KEEP_FIRST: Line = Line::plain("keep the best N of members and opposites");
pub const JUMP: Line = Line::evaluating(
    "Opposite jumps",
    "with chance Jr, mirror every member in the population's own box",
);
pub const KEEP: Line = Line::plain("keep the best N of old and new points");

pub const ODE: Algorithm = Algorithm {
    name: "ode",
    title: "ODE",
    group: Group::Baseline,
    idea: "Now and then every member's mirror image is tried too, and the better half is kept.",
    citation: "Rahnamayan, Tizhoosh and Salama (2008), IEEE Transactions on Evolutionary Computation 12(1): 64–79",
    notes: &["Opposite points are counted as evaluations."],
    parameters: &[F, CR, JR, de_size(|_| 50.0), STRATEGY, CROSSOVER, CLIP],
    pseudocode: &[
        (0, START),
        (0, OPPOSE),
        (0, KEEP_FIRST),
        (0, REPEAT),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
        (1, JUMP),
        (2, KEEP),
    ],
    start: |search, settings| Box::pin(run(search, settings.classic_de(), settings)),
};

pub async fn run(mut search: Search, design: Design, settings: Settings) {
    let mut members = operators::start(&mut search, settings.whole("N")).await;
    let mut de = Differential::new(design, &members);
    let mut jump = Jump::new(&members);
    let jump_rate = settings.real("Jr");

    // (5)
    let mut mirror = Mirror::of(&search.bounds);
    jump.try_opposites(&mirror, [OPPOSE, KEEP_FIRST], &mut search, &mut members)
        .await;
    loop {
        search.port.begin_generation();
        // (2)–(4)
        de.generation(&mut search, &mut members, |_| {}).await;
        if search.random.chance(jump_rate) {
            // (6)
            mirror.fit(&members.points);
            jump.try_opposites(&mirror, [JUMP, KEEP], &mut search, &mut members)
                .await;
        }
    }
}
