//! Moves one integer by a step, or takes another option of one choice, and lets the rest follow.

use super::archive::Archive;
use super::trust_region::{FIRST_RADIUS, Goal, TrustRegion};
use crate::engine::Line;

pub const SWITCH: Line = Line::evaluating(
    key!("Neighbours"),
    key!("try the next whole numbers and the other choices, and let the rest follow"),
);

/// Of a choice with more options than this, so many are tried in a round.
const MOST_OPTIONS: usize = 64;

/// Goes round all moves from the archive's lead, until none helps. The search after each move
/// starts with the model of `region`, which ends as that of the lead.
pub async fn search(archive: &mut Archive<'_>, region: &mut TrustRegion, goal: Goal) {
    let space = archive.space.clone();
    // Each is a variable's place, and what is added to it. A choice wraps around.
    let mut moves: Vec<(usize, f64)> = Vec::new();
    for (j, one) in space.variables.iter().enumerate().filter(|one| one.1.is_integer()) {
        if one.is_choice {
            let first = (archive.random().uniform() * one.width()).floor();
            let turns = 0..(one.width() as usize).min(MOST_OPTIONS);
            moves.extend(turns.map(|turn| (j, 1.0 + (first + turn as f64) % one.width())));
        } else {
            moves.extend([(j, -1.0), (j, 1.0)]);
        }
    }
    (1..moves.len()).for_each(|k| moves.swap(k, archive.random().below(k + 1)));
    // A choice tends to matter more than a step.
    moves.sort_by_key(|one| !space.variables[one.0].is_choice);
    let mut fruitless = 0;
    for group in moves.chunks(archive.filled(4)).cycle() {
        if fruitless >= moves.len() || archive.left() == 0 {
            break;
        }
        let from = archive.lead.clone();
        let neighbour = |&(j, change): &(usize, f64)| {
            let (mut x, one) = (from.x.clone(), &space.variables[j]);
            x[j] = if one.is_choice { (x[j] + change) % (one.width() + 1.0) } else { x[j] + change };
            x
        };
        archive.reach = FIRST_RADIUS;
        let found = archive.evaluate(SWITCH, group.iter().map(neighbour).collect()).await;
        let mut found: Vec<_> = found.into_iter().zip(group).filter(|(point, _)| point.fitness.is_defined() && point.x != from.x).collect();
        found.sort_by(|a, b| a.0.fitness.value.total_cmp(&b.0.fitness.value));
        let model = region.clone();
        for (point, &(j, _)) in found {
            let (mut trial, one, before) = (model.clone(), &space.variables[j], archive.lead.fitness);
            let is_lead = point.x == archive.lead.x;
            trial.radius = if one.is_choice { FIRST_RADIUS } else { (2.0 / one.width()).clamp(0.02, FIRST_RADIUS) };
            trial.centre = point;
            let (to_beat, held) = (before, Some(j));
            trial.search(archive, Goal { to_beat, held, ..goal }).await;
            if is_lead || archive.lead.fitness < before {
                *region = trial;
            }
        }
        let mut variables = space.variables.iter().zip(from.x.iter().zip(&archive.lead.x));
        let has_moved = variables.any(|(one, (a, b))| one.is_integer() && a != b);
        fruitless = if has_moved { 0 } else { fruitless + group.len() };
    }
}
