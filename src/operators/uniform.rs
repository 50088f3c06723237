//! Points drawn uniformly from the box.

use crate::engine::{Line, Population, Search};
use crate::math::Points;

pub const START: Line = Line::evaluating(
    key!("First population"),
    key!("scatter N points over the box"),
);

/// x_ij = a_j + U(b_j − a_j).
pub fn scatter(points: &mut Points, search: &mut Search) {
    let Search { bounds, random, .. } = search;
    for i in 0..points.len() {
        let limits = bounds.lower().iter().zip(bounds.upper());
        for (x, (&lower, &upper)) in points.row_mut(i).iter_mut().zip(limits) {
            *x = random.between(lower, upper);
        }
    }
}

/// The evaluated first population. Every algorithm calls this before it draws anything else, so
/// with equal sizes they all start from the same points.
pub async fn start(search: &mut Search, size: usize) -> Population {
    let mut members = Population::new(size, search.bounds.dim());
    scatter(&mut members.points, search);
    let channel = &mut search.channel;
    channel
        .evaluate(START, &mut members, |scene, batch| scene.members(batch))
        .await;
    if !crate::IS_SMALL_MODULE {
        search.admit_start(&mut members);
    }
    members
}
