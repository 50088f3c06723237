//! DE-EO (Wang, Wang and Xiao 2013): DE, with a sweep of extremal optimisation when it stalls.

use super::common::{CLIP, CR, CROSSOVER, F, REPEAT, STRATEGY, de_size};
use super::parameter::{Choice, Domain, Parameter};
use super::{Algorithm, Group, Settings};
use crate::engine::scene::Gauge;
use crate::engine::{Line, Scene, Search};
use crate::operators::{self, CROSS, Differential, KICK, MOVE, MUTATE, SELECT, START, Sweep};

const MEASURE: Line = Line::plain("if the variance s of the members' values is below ε");

const EPS: Parameter = Parameter {
    name: "eps",
    symbol: "ε",
    help: "EO fires when the variance of the values falls below this.",
    domain: Domain::Real {
        most: 1.0,
        default: 0.001,
        logarithmic: true,
    },
};

const READING: Parameter = Parameter::choice(
    "reading",
    &[
        Choice::new(
            "repaired",
            "Our repair: the variance is scaled by the largest deviation or by 1, whichever is more. As printed, EO would almost never fire.",
        ),
        Choice::new(
            "printed",
            "As printed: the variance is scaled by the largest deviation alone. It then stays above 1/N unless all values are equal, so EO almost never fires.",
        ),
    ],
    "repaired",
    "How the trigger, equation (7), is read.",
);

pub const DE_EO: Algorithm = Algorithm {
    name: "de-eo",
    title: "DE-EO",
    group: Group::Paper,
    idea: "When the members' values become nearly equal, Cauchy kicks knock each one out of its rut.",
    citation: "Wang, Wang and Xiao (2013), Hybrid differential evolution algorithm based on extremal optimization, Computer Science",
    notes: &[
        "Equation (7) is restored from a damaged copy, and 0/0 in it is taken as 0.",
        "The paper compares at equal generations, so EO's evaluations are free there. Here each is counted.",
        "One sweep per trigger, a Cauchy scale of 1, and no accuracy gate on EO are our choices.",
    ],
    parameters: &[
        F,
        CR,
        EPS,
        de_size(|settings| 10.0 * settings.dim as f64),
        READING,
        STRATEGY,
        CROSSOVER,
        CLIP,
    ],
    pseudocode: &[
        (0, START),
        (0, REPEAT),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
        (1, MEASURE),
        (2, KICK),
        (2, MOVE),
    ],
    start: |search, settings| Box::pin(run(search, settings)),
};

async fn run(mut search: Search, settings: Settings) {
    let eps = settings.real("eps");
    let least_scale = if settings.is_read_as_printed() {
        0.0
    } else {
        1.0
    };
    let mut members = operators::start(&mut search, settings.whole("N")).await;
    let mut de = Differential::new(settings.classic_de(), &members);
    let mut sweep = Sweep::new(settings.repair(), &members);
    let gauge = |scene: &mut Scene, value, firing| {
        scene.gauges.push(Gauge {
            label: "variance s",
            value,
            limit: eps,
            limit_label: "ε",
            logarithmic: true,
            firing,
        });
    };
    loop {
        search.port.begin_generation();
        // (1)–(4)
        let measured =
            |scene: &mut Scene| gauge(scene, variance(&scene.members.values, least_scale), false);
        de.generation(&mut search, &mut members, measured).await;

        let s = variance(&members.values, least_scale);
        let verdict = |scene: &mut Scene| gauge(scene, s, s < eps);
        let describe = |scene: &mut Scene| {
            scene.members(&members);
            verdict(scene);
        };
        search.port.show(MEASURE, describe).await;
        if s < eps {
            // (5)–(6)
            sweep.run(&mut search, &mut members, verdict).await;
        }
    }
}

/// (7): the mean of ((f_i − f_avg) / c)², where c is the largest deviation or `least_scale`.
fn variance(values: &[f64], least_scale: f64) -> f64 {
    let count = values.len() as f64;
    // Measured from the first value, equal values have deviations of exactly zero.
    let offsets = || values.iter().map(|value| value - values[0]);
    let mean = offsets().sum::<f64>() / count;
    let deviations = || offsets().map(|offset| offset - mean);
    if !mean.is_finite() {
        return f64::INFINITY;
    }
    let scale = deviations().fold(least_scale, |largest: f64, deviation| {
        largest.max(deviation.abs())
    });
    if scale == 0.0 {
        return 0.0;
    }
    let scaled = deviations().map(|deviation| deviation / scale);
    scaled.map(|share| share * share).sum::<f64>() / count
}
