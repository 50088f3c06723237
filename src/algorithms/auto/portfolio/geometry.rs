//! A model's slopes can be trusted only if the points near its centre span every direction (Wild,
//! Regis and Shoemaker 2008, SIAM Journal on Scientific Computing 30: 3197–3219).

use super::archive::{Archive, Axis, step_between};
use crate::algorithms::auto::oracle::Iterate;
use crate::math::linear::{add_scaled, dot, norm};

/// A point is near within so many radii, unless that is more than this share of the box.
const NEAR: [f64; 2] = [4.0, 0.4];
/// By what share of the radius a point must leave the span of the others.
const PIVOT: f64 = 0.1;

/// Points along the axes that would complete the span of the `pool`, downhill where there is `room`.
pub fn missing(
    archive: &Archive,
    axes: &[Axis],
    pool: &[Iterate],
    (centre, radius): (&[f64], f64),
    room: &[[f64; 2]],
    gradient: &[f64],
) -> Vec<Vec<f64>> {
    let free: Vec<usize> = (0..room.len()).filter(|&j| room[j][0] < room[j][1]).collect();
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let near = (NEAR[0] * radius).min(NEAR[1]).max(1.5 * radius);
    for point in pool {
        let step = step_between(axes, centre, &point.x);
        if basis.len() < free.len() && norm(&step) <= near {
            extend(&mut basis, free.iter().map(|&j| step[j]).collect(), PIVOT * radius);
        }
    }
    let mut points = Vec::new();
    for _ in basis.len()..free.len() {
        let covered = |i: usize| basis.iter().map(|known| known[i] * known[i]).sum::<f64>();
        let shares = (0..free.len()).map(|i| (i, covered(i)));
        let least = shares.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |found| found.0);
        extend(&mut basis, (0..free.len()).map(|i| f64::from(i == least)).collect(), 0.0);
        let (j, axis) = (free[least], &axes[free[least]]);
        let length = radius.max(f64::from(axis.is_integer) / axis.unit);
        let mut sides = [room[j][0].max(-length), room[j][1].min(length)];
        if sides[1] > -2.0 * sides[0] || (2.0 * sides[1] > -sides[0] && gradient[j] < 0.0) {
            sides.reverse();
        }
        let mut sides = sides.into_iter().map(|side| {
            let mut x = centre.to_vec();
            x[axis.place] += side * axis.unit;
            x
        });
        // One that is known and yet missing has failed.
        points.extend(sides.find(|x| !archive.knows(x.clone())));
    }
    points
}

/// Adds to an orthonormal `basis` what is new in `vector`, if that is longer than `least`.
fn extend(basis: &mut Vec<Vec<f64>>, mut vector: Vec<f64>, least: f64) {
    for known in basis.iter() {
        let along = dot(&vector, known);
        add_scaled(&mut vector, -along, known);
    }
    let length = norm(&vector);
    if length > least {
        basis.push(vector.iter().map(|entry| entry / length).collect());
    }
}
