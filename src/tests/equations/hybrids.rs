//! ODE, EODE, EO and DE-EO.

use super::*;

/// Whether the batch mirrors the members in the search box (5), or else in their own (6).
fn is_opposite(batch: &Batch, in_search_box: bool) -> bool {
    (0..batch.points[0].x.len()).all(|j| {
        let column = || batch.members.iter().map(|member| member.x[j]);
        let own = column().fold(f64::MAX, f64::min) + column().fold(f64::MIN, f64::max);
        let sum = if in_search_box { LOW + HIGH } else { own };
        column()
            .zip(&batch.points)
            .all(|(x, opposite)| is_near(opposite.x[j], sum - x))
    })
}

/// `next` begins with the best N of the members and the points of `batches`.
#[track_caller]
fn assert_pooled(batches: &[Batch], next: &Batch) {
    let mut groups = vec![&batches[0].members[..]];
    groups.extend(batches.iter().map(|batch| &batch.points[..]));
    assert_eq!(sorted(&next.members), best_of(next.members.len(), &groups));
}

#[test]
fn ode_mirrors_once_in_the_search_box_and_then_in_its_own() {
    let batches = trace("ode,N=7,Jr=1", &closed(3), 154, bowl);
    assert!(is_opposite(&batches[1], true));
    assert_pooled(&batches[1..2], &batches[2]);
    for k in (3..21).step_by(2) {
        assert!(is_opposite(&batches[k], false) && !is_opposite(&batches[k - 1], false));
        assert_pooled(&batches[k..=k], &batches[k + 1]);
    }
}

#[test]
fn ode_jumps_after_a_share_jr_of_its_generations() {
    let batches = trace("ode,N=5", &closed(2), 20_000, rising());
    let jumps = batches[2..]
        .iter()
        .filter(|batch| is_opposite(batch, false))
        .count();
    assert_within(
        jumps as f64 / (batches.len() - 2 - jumps) as f64,
        0.3,
        0.033,
    );
}

#[test]
fn each_round_of_eode_keeps_the_best_three_times_over_four_batches() {
    let batches = trace("eode,N=7", &closed(3), 7 * 34, bowl);
    for k in (1..33).step_by(4) {
        assert!(is_opposite(&batches[k], true));
        assert_eq!(batches[k].members, batches[k + 1].members);
        assert_pooled(&batches[k..k + 2], &batches[k + 2]);
        assert_pooled(&batches[k + 2..k + 3], &batches[k + 3]);
        assert_pooled(&batches[k + 3..k + 4], &batches[k + 4]);
    }
}

#[test]
fn eode_samples_the_whole_populations_gaussian_unless_it_jumps() {
    let batches = trace("eode,N=4", &open(2), 32_004, rising());
    let rounds = || batches[1..].chunks(4);
    assert_within(
        average(rounds().map(|round| is_opposite(&round[3], false))),
        0.3,
        0.04,
    );
    // (7), whose divisor N − 1 shows clearly with four members.
    let (mean, spread) = moments(&batches[0].points, 1, 3);
    for step in [1, 3] {
        let clouds = rounds()
            .map(|round| &round[step])
            .filter(|batch| !is_opposite(batch, false));
        let scores = clouds
            .flat_map(|batch| &batch.points)
            .map(|point| (point.x[1] - mean) / spread);
        assert_standard_normal(&scores.collect::<Vec<_>>());
    }
}

#[test]
fn eo_moves_each_member_to_its_best_cauchy_copy_even_uphill() {
    let batches = trace("eo,N=5", &open(3), 6005, bowl);
    let (mut steps, mut uphill) = (Vec::new(), 0);
    for pair in batches[1..].windows(2) {
        for (i, copies) in pair[0].points.chunks(3).enumerate() {
            let member = &pair[0].members[i];
            for (j, copy) in copies.iter().enumerate() {
                assert_eq!(new_genes(copy, member), [j]);
                steps.push(copy.x[j] - member.x[j]);
            }
            assert_eq!(pair[1].members[i], sorted(copies)[0]);
            uphill += usize::from(pair[1].members[i].f > member.f);
        }
    }
    assert!(uphill > 100);
    for edge in [-10.0, -1.0, 0.0, 1.0, 3.0_f64] {
        let cauchy = 0.5 + edge.atan() / std::f64::consts::PI;
        assert_within(
            average(steps.iter().map(|&step| step < edge)),
            cauchy,
            0.025,
        );
    }
}

/// Whether DE-EO sweeps after a first generation that leaves its four members with these values.
fn sweeps(settings: &str, values: [f64; 4]) -> bool {
    let mut values = values.into_iter();
    let objective = |_: &[f64]| values.next().unwrap_or(1e9);
    trace(&format!("de-eo,N=4,{settings}"), &closed(3), 20, objective)[2]
        .points
        .len()
        == 12
}

#[test]
fn de_eo_sweeps_when_the_scaled_variance_is_below_eps() {
    // The deviations are −1, −1, −1 and 3, so c = 3 and s = (3/9 + 1)/4 = 1/3 in both readings.
    for reading in ["reading=repaired", "reading=printed"] {
        assert!(sweeps(
            &format!("{reading},eps=0.334"),
            [5.0, 5.0, 5.0, 9.0]
        ));
        assert!(!sweeps(
            &format!("{reading},eps=0.333"),
            [5.0, 5.0, 5.0, 9.0]
        ));
        assert!(sweeps(reading, [0.1; 4]));
        assert!(!sweeps(&format!("{reading},eps=0"), [0.1; 4]));
    }
    // A tenth of those: as printed s is still 1/3, but with c floored at 1 it is 0.12/4.
    let close = [5.0, 5.0, 5.0, 5.4];
    assert!(sweeps("eps=0.0301", close) && !sweeps("eps=0.0299", close));
    assert!(
        sweeps("reading=printed,eps=0.334", close) && !sweeps("reading=printed,eps=0.333", close)
    );
}
