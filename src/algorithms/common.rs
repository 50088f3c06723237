//! The parameters that several algorithms share, and the operators that they stand for.

use super::parameter::{Choice, Parameter};
use super::{MAX_SIZE, Settings};
use crate::engine::Line;
use crate::operators::{Control, Crossover, Design, Parents, Repair, Strategy, Survival, Ties};

pub const REPEAT: Line = Line::plain("repeat");

pub const F: Parameter = Parameter::real(
    "F",
    2.0,
    0.5,
    "Scales the difference that is added to the base.",
);
pub const CR: Parameter = Parameter::real(
    "Cr",
    1.0,
    0.9,
    "The chance that a gene comes from the mutant.",
);
pub const JR: Parameter = Parameter::real(
    "Jr",
    1.0,
    0.3,
    "The chance of a jump to the opposite points.",
);

/// K, by default the best `1 / SHARE` of the members.
pub const fn best_count<const SHARE: usize>() -> Parameter {
    Parameter::whole(
        "K",
        (|settings| (2, settings.whole("N")), Some("N")),
        |settings| settings.whole("N") as f64 / SHARE as f64,
        "How many of the best members the model learns from.",
    )
}

pub const STRATEGY: Parameter = Parameter::choice(
    "strategy",
    &[
        Choice::new("rand/1", "v = x_r1 + F(x_r2 − x_r3)"),
        Choice::new("rand/2", "v = x_r1 + F(x_r2 − x_r3) + F(x_r4 − x_r5)"),
        Choice::new("best/1", "v = x_best + F(x_r1 − x_r2)"),
        Choice::new("best/2", "v = x_best + F(x_r1 − x_r2) + F(x_r3 − x_r4)"),
        Choice::new(
            "current-to-best/1",
            "v = x_i + F(x_best − x_i) + F(x_r1 − x_r2)",
        ),
        Choice::new(
            "current-to-rand/1",
            "v = x_i + U(x_r1 − x_i) + F(x_r2 − x_r3)",
        ),
    ],
    "rand/1",
    "How the mutant is made.",
);

pub const CROSSOVER: Parameter = Parameter::choice(
    "crossover",
    &[
        Choice::new(
            "bin",
            "Each gene is taken with chance Cr, and one for certain.",
        ),
        Choice::new(
            "exp",
            "A run of neighbouring genes is taken, going on with chance Cr.",
        ),
    ],
    "bin",
    "Which genes the trial takes from the mutant.",
);

pub const CLIP: Parameter = repair_by("clip");

pub const fn repair_by(default: &'static str) -> Parameter {
    const REPAIRS: &[Choice] = &[
        Choice::new("clip", "A stray coordinate moves to the bound."),
        Choice::new(
            "redraw",
            "A stray coordinate is drawn again within its range.",
        ),
        Choice::new(
            "midpoint",
            "A stray coordinate goes halfway from its parent to the bound.",
        ),
    ];
    Parameter::choice(
        "repair",
        REPAIRS,
        default,
        "What becomes of a point outside the box.",
    )
}

pub const fn learning_rate(default: f64) -> Parameter {
    Parameter::real(
        "rate",
        1.0,
        default,
        "How far the model moves towards the latest generation.",
    )
}

const SIZE_HELP: &str = "How many members the population has.";

/// N, from `LEAST` up.
pub const fn size<const LEAST: usize>(default: fn(&Settings) -> f64) -> Parameter {
    Parameter::whole("N", (|_| (LEAST, MAX_SIZE), None), default, SIZE_HELP)
}

/// N for a kind of DE: enough for a target and its distinct parents.
pub const fn de_size(default: fn(&Settings) -> f64) -> Parameter {
    let range = |settings: &Settings| (settings.strategy().parents() + 1, MAX_SIZE);
    Parameter::whole("N", (range, Some("strategy")), default, SIZE_HELP)
}

impl Settings {
    fn strategy(&self) -> Strategy {
        match self.word("strategy") {
            "rand/1" => Strategy::Rand1,
            "rand/2" => Strategy::Rand2,
            "best/1" => Strategy::Best1,
            "best/2" => Strategy::Best2,
            "current-to-best/1" => Strategy::CurrentToBest1,
            _ => Strategy::CurrentToRand1,
        }
    }

    pub(super) fn repair(&self) -> Repair {
        match self.word("repair") {
            "clip" => Repair::Clip,
            "redraw" => Repair::Redraw,
            _ => Repair::Midpoint,
        }
    }

    pub(super) fn is_read_as_printed(&self) -> bool {
        self.word("reading") == "printed"
    }

    /// Classic DE under these settings. Its relatives each change a field or two.
    pub(super) fn classic_de(&self) -> Design {
        Design {
            strategy: self.strategy(),
            crossover: match self.word("crossover") {
                "bin" => Crossover::Binomial,
                _ => Crossover::Exponential,
            },
            repair: self.repair(),
            control: Control::Fixed((self.real("F"), self.real("Cr"))),
            parents: Parents::Uniform,
            survival: Survival::OneToOne(Ties::TrialWins),
        }
    }
}
