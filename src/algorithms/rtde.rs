//! RTDE (Zhou, Wang and Lin 2013): a way to choose parents, so DE, jDE and ODE all take it.

use super::common::{CLIP, CR, CROSSOVER, F, JR, REPEAT, STRATEGY, de_size};
use super::jde::{ADAPT, FIRST_CR, FIRST_F};
use super::ode::{JUMP, KEEP, KEEP_FIRST, OPPOSE};
use super::parameter::Parameter;
use super::{Algorithm, Group, Settings, de, jde, ode};
use crate::engine::Search;
use crate::operators::{
    CROSS, Design, MUTATE, Parents, SELECT, START, Survival, Ties, TwoStage, WEIGH,
};

const LONGEST_STAGE: usize = 1_000_000;

const N: Parameter = de_size(|_| 100.0);
const GL: Parameter = Parameter::whole(
    "Gl",
    (|_| (0, LONGEST_STAGE), None),
    |_| 30.0,
    "Generations in a local stage, when near parents are favoured.",
);
const GG: Parameter = Parameter::whole(
    "Gg",
    (
        |settings| (usize::from(settings.whole("Gl") == 0), LONGEST_STAGE),
        Some("Gl"),
    ),
    |_| 30.0,
    "Generations in a global stage, when far parents are favoured.",
);

pub const RTDE: Algorithm = Algorithm {
    name: "rtde",
    title: "RTDE",
    group: Group::Paper,
    idea: "Parents are picked by their distance from the target: near ones for a while, then far ones.",
    citation: "Zhou, Wang and Lin (2013), Framework of recurring two-stage differential evolution, Acta Electronica Sinica 41(12): 2456–2461",
    notes: &[
        "The local weights 1 − q are as printed. They are almost uniform, so any effect comes from the global stage.",
        "Read literally, the paper's stage length outlasts the run. We take 30 generations, a hundredth of its runs.",
        "The paper prints x_i as the base of rand/1 but describes three parents. We draw the base by roulette too.",
        "The local stage comes first, and parents are drawn without replacement. Both are our choices.",
    ],
    parameters: &[F, CR, GL, GG, N, STRATEGY, CROSSOVER, CLIP],
    pseudocode: &[
        (0, START),
        (0, REPEAT),
        (1, WEIGH),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
    ],
    start: |search, settings| {
        let design = Design {
            survival: Survival::OneToOne(Ties::ParentStays),
            ..in_two_stages(settings.classic_de(), &settings, &search)
        };
        Box::pin(de::run(search, settings.whole("N"), design))
    },
};

pub const RT_JDE: Algorithm = Algorithm {
    name: "rt-jde",
    title: "RT-jDE",
    idea: "jDE with RTDE's near and far parents.",
    notes: &[
        "The paper calls this RTSaDE, but the algorithm that it cites is jDE.",
        "The roulette is read as in RTDE.",
    ],
    parameters: &[FIRST_F, FIRST_CR, GL, GG, N, STRATEGY, CROSSOVER, CLIP],
    pseudocode: &[
        (0, START),
        (0, REPEAT),
        (1, WEIGH),
        (1, ADAPT),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
    ],
    start: |search, settings| {
        let design = in_two_stages(jde::design(&settings), &settings, &search);
        Box::pin(de::run(search, settings.whole("N"), design))
    },
    ..RTDE
};

pub const RT_ODE: Algorithm = Algorithm {
    name: "rt-ode",
    title: "RT-ODE",
    idea: "ODE with RTDE's near and far parents.",
    notes: &[
        "Stages count DE generations, not jumps.",
        "The roulette is read as in RTDE.",
    ],
    parameters: &[F, CR, JR, GL, GG, N, STRATEGY, CROSSOVER, CLIP],
    pseudocode: &[
        (0, START),
        (0, OPPOSE),
        (0, KEEP_FIRST),
        (0, REPEAT),
        (1, WEIGH),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
        (1, JUMP),
        (2, KEEP),
    ],
    start: |search, settings| {
        let design = in_two_stages(settings.classic_de(), &settings, &search);
        Box::pin(ode::run(search, design, settings))
    },
    ..RTDE
};

fn in_two_stages(design: Design, settings: &Settings, search: &Search) -> Design {
    let [local, global] = ["Gl", "Gg"].map(|name| settings.whole(name) as u64);
    let wheel = TwoStage::new(local, global, settings.whole("N"), &search.bounds);
    Design {
        parents: Parents::TwoStage(Box::new(wheel)),
        ..design
    }
}
