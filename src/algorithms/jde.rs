//! jDE (Brest et al. 2006): DE whose members carry their own F and Cr.

use super::common::{CLIP, CR, CROSSOVER, F, REPEAT, STRATEGY, de_size};
use super::parameter::Parameter;
use super::{Algorithm, Group, Settings, de};
use crate::engine::Line;
use crate::operators::{CROSS, Control, Design, MUTATE, SELECT, START, Survival, Ties};

pub const FIRST_F: Parameter = Parameter {
    help: "The F that every member starts with.",
    ..F
};
pub const FIRST_CR: Parameter = Parameter {
    help: "The Cr that every member starts with.",
    ..CR
};
pub const ADAPT: Line = Line::plain(
    "each member tries a new F, and a new Cr, with chance 0.1; a winning trial keeps them",
);

pub const JDE: Algorithm = Algorithm {
    name: "jde",
    title: "jDE",
    group: Group::Baseline,
    idea: "Each member carries its own F and Cr, and values that make winning trials spread.",
    citation: "Brest, Greiner, Bošković, Mernik and Žumer (2006), IEEE Transactions on Evolutionary Computation 10(6): 646–657",
    notes: &["A trial must be strictly better than its parent to replace it."],
    parameters: &[
        FIRST_F,
        FIRST_CR,
        de_size(|_| 100.0),
        STRATEGY,
        CROSSOVER,
        CLIP,
    ],
    pseudocode: &[
        (0, START),
        (0, REPEAT),
        (1, ADAPT),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
    ],
    start: |search, settings| Box::pin(de::run(search, settings.whole("N"), design(&settings))),
};

pub fn design(settings: &Settings) -> Design {
    let first = (settings.real("F"), settings.real("Cr"));
    Design {
        control: Control::self_adapting(first, settings.whole("N")),
        survival: Survival::OneToOne(Ties::ParentStays),
        ..settings.classic_de()
    }
}
