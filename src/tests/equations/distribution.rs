//! UMDAc, PBILc, EDA-M/D and GA-EDA.

use super::*;

/// The batch was drawn under this mean and spread of coordinate 0.
#[track_caller]
fn assert_model(batch: &Batch, (mean, spread): (f64, f64)) {
    assert_within(batch.scene.ellipses[0].centre[0], mean, 1e-9);
    assert_within(batch.scene.ellipses[0].spread[0], spread, 1e-9);
}

fn of_best(count: usize, points: &[Point]) -> (f64, f64) {
    moments(&best_of(count, &[points]), 0, count)
}

fn blend(old: (f64, f64), new: (f64, f64), rate: f64) -> (f64, f64) {
    (
        (1.0 - rate) * old.0 + rate * new.0,
        (1.0 - rate) * old.1 + rate * new.1,
    )
}

/// Follows a model that `learn` updates from each batch, and checks that the next is drawn from it.
fn follow(algorithm: &str, learn: impl Fn((f64, f64), &[Point]) -> (f64, f64)) {
    let batches = trace(&format!("{algorithm},N=300,K=100"), &open(2), 3300, bowl);
    let (mut model, mut scores) = (of_best(100, &batches[0].points), Vec::new());
    for batch in &batches[1..] {
        assert_model(batch, model);
        scores.extend(
            batch
                .points
                .iter()
                .map(|point| (point.x[0] - model.0) / model.1),
        );
        model = learn(model, &batch.points);
    }
    assert_standard_normal(&scores);
}

#[test]
fn umdac_refits_to_the_best_k_of_each_sample() {
    follow("umdac", |_, points| of_best(100, points));
}

#[test]
fn pbilc_drifts_towards_best_plus_second_minus_worst() {
    follow("pbilc,rate=0.3", |model, points| {
        let order = sorted(points);
        let goal = order[0].x[0] + order[1].x[0] - order[299].x[0];
        blend(model, (goal, of_best(100, points).1), 0.3)
    });
}

/// (9): trials belong to the worst members, in order. Returns the members, sorted again.
fn accept(members: &[Point], trials: &[Point]) -> Vec<Point> {
    let mut members = members.to_vec();
    for (member, trial) in members.iter_mut().rev().zip(trials.iter().rev()) {
        if trial.f < member.f {
            *member = trial.clone();
        }
    }
    sorted(&members)
}

#[test]
fn eda_md_accepts_counts_stays_and_learns_in_the_papers_order() {
    let mut pulls = Vec::new();
    for reading in ["persistent", "printed"] {
        // Ripples keep the elites stalling and the members apart.
        let rough = |x: &[f64]| bowl(x) + 40.0 * (1e3 * x.iter().sum::<f64>()).sin();
        let batches = trace(
            &format!("eda-md,N=8,K=4,E=2,staymax=2,Lp=1,Li=1,reading={reading}"),
            &open(3),
            900,
            rough,
        );
        let mut members = sorted(&batches[0].points);
        let (mut model, mut stay, mut pulled) = (of_best(4, &members), 0, 0);
        let mut rest = batches[1..].iter();
        for _ in 0..60 {
            let batch = rest.next().unwrap();
            assert_model(batch, model);
            assert_eq!((batch.points.len(), &sorted(&batch.members)), (8, &members));
            let noted = members[..2].to_vec();
            members = accept(&members, &batch.points);
            stay = if members[..2] == noted { stay + 1 } else { 0 };
            if stay >= 2 {
                let batch = rest.next().unwrap();
                assert_eq!(batch.points.len(), 6);
                members = accept(&members, &batch.points);
                pulled += 1;
                stay *= i32::from(reading == "persistent");
            }
            model = blend(model, of_best(4, &members), 0.6);
        }
        pulls.push(pulled);
    }
    assert!(pulls[0] > pulls[1] && pulls[1] > 10, "{pulls:?}");
}

#[test]
fn eda_md_samples_around_one_elite_a_trial() {
    const DIM: usize = 200;
    let batches = trace(
        "eda-md,N=6,K=4,E=2,staymax=1000",
        &open(DIM),
        2406,
        rising(),
    );
    let members = &batches[0].points;
    let spread: Vec<f64> = (0..DIM).map(|j| moments(&members[..4], j, 4).1).collect();
    let (mut scores, mut took_the_second) = (Vec::new(), Vec::new());
    for (i, trial) in batches[1..]
        .iter()
        .flat_map(|batch| batch.points.iter().enumerate())
    {
        let genes = new_genes(trial, &members[i]);
        let around = |m: usize| -> Vec<f64> {
            genes
                .iter()
                .map(|&j| (trial.x[j] - members[m].x[j]) / spread[j])
                .collect()
        };
        let misfit = |m| around(m).iter().map(|z| z * z).sum::<f64>();
        // With some eighty genes, the likelier elite is the right one.
        let elite = usize::from(misfit(1) < misfit(0));
        if i < 2 {
            assert_eq!(elite, i);
        } else {
            took_the_second.push(elite == 1);
        }
        scores.extend(around(elite));
    }
    assert_standard_normal(&scores);
    assert_within(scores.len() as f64 / (2400 * DIM) as f64, 0.4, 0.003);
    assert_within(average(took_the_second), 0.5, 0.05);
}

#[test]
fn eda_md_pulls_towards_the_mean_and_the_best() {
    let batches = trace(
        "eda-md,N=6,K=4,E=2,staymax=0,Li=0.7",
        &open(20),
        3006,
        rising(),
    );
    let members = &batches[0].points;
    let (mut weights, mut changed) = (Vec::new(), Vec::new());
    for (trial, parent) in batches[2..]
        .iter()
        .step_by(2)
        .flat_map(|batch| batch.points.iter().zip(&members[2..]))
    {
        // (11) is step = r1·a + r2·b in each new gene; two genes give r1 and r2 by Cramer's rule.
        let row = |j: usize| {
            [moments(&members[..4], j, 4).0, members[0].x[j], trial.x[j]].map(|to| to - parent.x[j])
        };
        let rows: Vec<[f64; 3]> = new_genes(trial, parent).into_iter().map(row).collect();
        let minor = |a: usize, b: usize| rows[0][a] * rows[1][b] - rows[0][b] * rows[1][a];
        let (r1, r2) = (minor(2, 1) / minor(0, 1), minor(0, 2) / minor(0, 1));
        assert!(
            rows.iter()
                .all(|[a, b, step]| is_near(r1 * a + r2 * b, *step))
        );
        weights.push((r1, r2));
        changed.push(rows.len() as f64 / 20.0);
    }
    assert!(
        weights
            .iter()
            .all(|(r1, r2)| (0.0..=1.0).contains(r1) && (0.0..=1.0).contains(r2))
    );
    assert_within(
        average(weights.iter().map(|&(r1, r2)| r1 < 0.5 && r2 > 0.5)),
        0.25,
        0.05,
    );
    assert_within(average(changed), 0.7, 0.012);
}

#[test]
fn ga_eda_splices_parents_samples_the_rest_and_keeps_the_best() {
    let batches = trace("ga-eda,N=10,Pm=0", &closed(4), 230, bowl);
    assert_eq!(batches[1].points.len(), 10);
    for k in (1..20).step_by(2) {
        let [children, samples, next] = [0, 1, 2].map(|ahead| &batches[k + ahead]);
        let members = &children.members;
        assert_eq!(children.points.len() + samples.points.len(), 20);
        for child in &children.points {
            let has = |part: std::ops::Range<usize>| {
                members
                    .iter()
                    .any(|member| member.x[part.clone()] == child.x[part.clone()])
            };
            assert!((1..4).any(|cut| has(0..cut) && has(cut..4)));
        }
        assert_model(samples, of_best(5, members));
        assert_eq!(
            sorted(&next.members),
            best_of(10, &[members, &children.points, &samples.points])
        );
    }
}
