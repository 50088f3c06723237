//! jSO (Brest, Maučec and Bošković 2017): L-SHADE with rules that change as the budget is spent.

use super::common::{REPEAT, size};
use super::lshade::{
    self, LEARN, RECALL, Rules, SELECT, SHRINKING_NOTE, Stage, archive_rate, best_share,
    memory_size,
};
use super::{Algorithm, Group, Settings};
use crate::engine::Line;
use crate::math::scalar::ln;
use crate::operators::{CROSS, History, LAST_SIZE, START};

const RESTRAIN: Line = Line::plain("early in the run, keep Cr high and F low");
const MUTATE: Line = Line::plain(
    "mutate: v_i ← x_i + wF(x_pbest − x_i) + F(x_r1 − member or archived point), w rising from 0.7 to 1.2",
);

pub const JSO: Algorithm = Algorithm {
    name: "jso",
    title: "jSO",
    group: Group::Yardstick,
    idea: "L-SHADE on a timetable: wide, mixed steps early, and a stronger pull towards the best members late.",
    citation: "Brest, Maučec and Bošković (2017), Single objective real-parameter optimization: algorithm jSO, IEEE CEC: 1311–1318",
    notes: &[
        SHRINKING_NOTE,
        "The rules are those of the authors' program. p falls to half its first value, and the last memory slot stays at 0.9.",
    ],
    parameters: &[
        size::<LAST_SIZE>(first_size),
        best_share(0.25),
        memory_size::<2>(|_| 5.0),
        archive_rate(1.0),
    ],
    pseudocode: &[
        (0, START),
        (0, REPEAT),
        (1, RECALL),
        (1, RESTRAIN),
        (1, MUTATE),
        (1, CROSS),
        (1, SELECT),
        (1, LEARN),
    ],
    start: |search, settings| {
        let memory = |first| History::new(settings.whole("H"), first, 0.5).with_last_fixed(0.9);
        let rules = Rules {
            f: memory(0.3),
            cr: memory(0.8),
            stage,
            mutating: MUTATE,
        };
        Box::pin(lshade::run(search, settings, rules))
    },
};

fn first_size(settings: &Settings) -> f64 {
    let dim = settings.dim as f64;
    25.0 * dim.sqrt() * ln(dim)
}

fn stage(progress: f64) -> Stage {
    Stage {
        least_cr: match progress {
            ..0.25 => 0.7,
            ..0.5 => 0.6,
            _ => 0.0,
        },
        most_f: if progress < 0.6 { 0.7 } else { 1.0 },
        pull: match progress {
            ..0.2 => 0.7,
            ..0.4 => 0.8,
            _ => 1.2,
        },
        narrowing: 1.0 - progress / 2.0,
        pbest_may_be_target: progress >= 0.5,
    }
}
