//! DE, jDE and RTDE.

use super::*;

#[test]
fn the_first_population_is_uniform_in_the_box() {
    let points = &trace("de,N=4000", &closed(2), 4000, bowl)[0].points;
    for quarter in 1..=3 {
        let edge = LOW + 2.0 * f64::from(quarter);
        assert_within(
            average(points.iter().map(|point| point.x[1] < edge)),
            f64::from(quarter) / 4.0,
            0.03,
        );
    }
}

#[test]
fn each_strategy_follows_its_formula_with_distinct_parents() {
    /// One coordinate of the mutant, from that of the target, the best and the parents.
    type Formula = fn(f64, f64, &[f64]) -> f64;
    const F: f64 = 0.7;
    let strategies: [(&str, usize, Formula); 5] = [
        ("rand/1", 3, |_, _, r| r[0] + F * (r[1] - r[2])),
        ("rand/2", 5, |_, _, r| {
            r[0] + F * (r[1] - r[2]) + F * (r[3] - r[4])
        }),
        ("best/1", 2, |_, best, r| best + F * (r[0] - r[1])),
        ("best/2", 4, |_, best, r| {
            best + F * (r[0] - r[1]) + F * (r[2] - r[3])
        }),
        ("current-to-best/1", 2, |x, best, r| {
            x + F * (best - x) + F * (r[0] - r[1])
        }),
    ];
    for (strategy, count, formula) in strategies {
        for batch in &trace(
            &format!("de,N=6,F={F},Cr=1,strategy={strategy}"),
            &open(3),
            60,
            bowl,
        )[1..]
        {
            let (members, best) = (&batch.members, &sorted(&batch.members)[0]);
            for (i, trial) in batch.points.iter().enumerate() {
                let explains = |parents: &Vec<usize>| {
                    let r = |j: usize| parents.iter().map(|&k| members[k].x[j]).collect::<Vec<_>>();
                    (0..3).all(|j| is_near(trial.x[j], formula(members[i].x[j], best.x[j], &r(j))))
                };
                assert!(choices(count, 6, i).iter().any(explains), "{strategy}");
            }
        }
    }
}

#[test]
fn current_to_rand_draws_one_uniform_weight_a_trial() {
    let mut weights = Vec::new();
    for batch in &trace(
        "de,N=5,Cr=1,strategy=current-to-rand/1",
        &open(3),
        2000,
        rising(),
    )[1..]
    {
        for (i, trial) in batch.points.iter().enumerate() {
            let weight = choices(3, 5, i).into_iter().find_map(|r| {
                let x = |k: usize, j: usize| batch.members[k].x[j];
                let u = |j| {
                    (trial.x[j] - x(i, j) - 0.5 * (x(r[1], j) - x(r[2], j)))
                        / (x(r[0], j) - x(i, j))
                };
                (is_near(u(1), u(0)) && is_near(u(2), u(0))).then(|| u(0))
            });
            weights.push(weight.unwrap());
        }
    }
    assert!(weights.iter().all(|u| (0.0..=1.0).contains(u)));
    assert_within(average(weights.iter().map(|&u| u < 0.3)), 0.3, 0.04);
}

/// The new genes of each trial of a population that never changes.
fn crossings(algorithm: &str, dim: usize) -> Vec<Vec<usize>> {
    let batches = trace(algorithm, &open(dim), 8000, rising());
    let pairs = batches[1..]
        .iter()
        .flat_map(|batch| batch.points.iter().zip(&batch.members));
    pairs
        .map(|(trial, parent)| new_genes(trial, parent))
        .collect()
}

#[test]
fn binomial_crossover_takes_genes_at_rate_cr_and_one_for_certain() {
    assert!(
        crossings("de,Cr=0", 70)
            .iter()
            .all(|genes| genes.len() == 1)
    );
    assert!(
        crossings("de,Cr=1", 70)
            .iter()
            .all(|genes| genes.len() == 70)
    );
    for dim in [4, 70] {
        let all = crossings("de,Cr=0.3", dim);
        let chance = 0.3 + 0.7 / dim as f64;
        for gene in 0..dim {
            assert_within(
                average(all.iter().map(|genes| genes.contains(&gene))),
                chance,
                0.025,
            );
        }
        // Independent genes give the count a binomial variance.
        let variance = average(
            all.iter()
                .map(|genes| (genes.len() as f64 - chance * dim as f64).powi(2)),
        );
        assert_within(variance / ((dim - 1) as f64 * 0.21), 1.0, 0.07);
    }
}

#[test]
fn exponential_crossover_takes_one_run_that_wraps_round() {
    let all = crossings("de,Cr=0.6,crossover=exp", 4);
    assert!(all.iter().all(|genes| genes != &[0, 2] && genes != &[1, 3]));
    assert_within(
        average(all.iter().map(|genes| genes == &[0, 3])),
        0.06,
        0.012,
    );
    for (len, chance) in [(1, 0.4), (2, 0.24), (3, 0.144), (4, 0.216)] {
        assert_within(
            average(all.iter().map(|genes| genes.len() == len)),
            chance,
            0.025,
        );
    }
}

#[test]
fn each_repair_mends_only_the_strays() {
    let first_trials = |repair: &str, bounds| {
        trace(
            &format!("de,N=900,F=2,repair={repair}"),
            &bounds,
            1800,
            bowl,
        )
        .remove(1)
    };
    let raw = first_trials("clip", open(9));
    let [clip, midpoint, redraw] =
        ["clip", "midpoint", "redraw"].map(|repair| first_trials(repair, closed(9)).points);
    let mut redrawn = Vec::new();
    for (i, j) in (0..8100).map(|cell| (cell / 9, cell % 9)) {
        let (x, parent) = (raw.points[i].x[j], raw.members[i].x[j]);
        let bound = x.clamp(LOW, HIGH);
        assert_eq!(clip[i].x[j], bound);
        if x == bound {
            assert_eq!((midpoint[i].x[j], redraw[i].x[j]), (x, x));
        } else {
            assert_eq!(midpoint[i].x[j], (bound + parent) / 2.0);
            redrawn.push(redraw[i].x[j]);
        }
    }
    assert_within(average(redrawn.iter().map(|&x| x < -1.0)), 0.25, 0.03);
}

#[test]
fn a_trial_competes_with_its_parent_and_ties_go_as_each_paper_says() {
    for (algorithm, ties_win) in [
        ("de", true),
        ("lshade", true),
        ("jde", false),
        ("rtde", false),
        ("rt-jde", false),
    ] {
        let batches = trace(&format!("{algorithm},N=4"), &closed(3), 200, terraces);
        assert_eq!(batches[1].members, batches[0].points);
        let mut ties = 0;
        for pair in batches[1..].windows(2) {
            for (i, (trial, parent)) in pair[0].points.iter().zip(&pair[0].members).enumerate() {
                ties += usize::from(trial.f == parent.f && trial.x != parent.x);
                let wins = trial.f < parent.f || (ties_win && trial.f == parent.f);
                assert_eq!(
                    &pair[1].members[i],
                    if wins { trial } else { parent },
                    "{algorithm}"
                );
            }
        }
        assert!(ties > 0, "{algorithm}");
    }
}

/// The F behind member 0's trial under best/1 with three members in one dimension.
fn scale_factor(batch: &Batch) -> f64 {
    let x = |i: usize| batch.members[i].x[0];
    ((batch.points[0].x[0] - sorted(&batch.members)[0].x[0]) / (x(1) - x(2))).abs()
}

#[test]
fn jde_redraws_a_tenth_of_its_rates_and_forgets_those_of_losers() {
    let batches = trace("jde,N=3,F=1.5,strategy=best/1", &open(1), 18_000, rising());
    let redrawn: Vec<f64> = batches[1..]
        .iter()
        .map(scale_factor)
        .filter(|&f| !is_near(f, 1.5))
        .collect();
    assert_within(redrawn.len() as f64 / 6000.0, 0.1, 0.016);
    assert!(redrawn.iter().all(|f| (0.1..=1.0).contains(f)));
    assert_within(average(redrawn), 0.55, 0.045);

    let counts = crossings("jde,Cr=0", 200)
        .into_iter()
        .map(|genes| genes.len() as f64);
    let redrawn: Vec<f64> = counts.filter(|&count| count > 1.0).collect();
    assert_within(redrawn.len() as f64 / 7900.0, 0.1, 0.014);
    assert_within(average(redrawn), 100.0, 9.0);
}

#[test]
fn jde_keeps_the_rates_of_winners() {
    let last_is_first = (0..600).map(|seed| {
        let mut count = rising();
        let batches = trace_seed(seed, "jde,N=3,F=1.5,strategy=best/1", &open(1), 21, |x| {
            -count(x)
        });
        is_near(scale_factor(&batches[6]), 1.5)
    });
    // F survives six generations with the chance 0.9⁶.
    assert_within(average(last_is_first), 0.531, 0.08);
}

/// (3)–(8): each member's weight as a parent of member 0.
fn roulette(members: &[Point], is_local: bool) -> Vec<f64> {
    let gaps = |other: &Point| {
        other
            .x
            .iter()
            .zip(&members[0].x)
            .map(|(a, b)| (a - b).powi(2))
            .sum::<f64>()
    };
    let distances: Vec<f64> = members
        .iter()
        .map(|other| 2.0 * gaps(other) / (HIGH - LOW))
        .collect();
    let shares = distances
        .iter()
        .map(|distance| distance / distances.iter().sum::<f64>());
    let mut weights: Vec<f64> = shares.map(|q| if is_local { 1.0 - q } else { q }).collect();
    weights[0] = 0.0;
    weights
}

#[test]
fn rtde_draws_three_parents_from_its_wheel_without_replacement() {
    let batches = trace("rtde,N=5,Cr=1,Gl=2,Gg=3", &open(2), 100_000, rising());
    let members = &batches[1].members;
    for is_local in [true, false] {
        let in_stage = |batch: &&Batch| ((batch.generation - 1) % 5 < 2) == is_local;
        let trials: Vec<&Point> = batches[1..]
            .iter()
            .filter(in_stage)
            .map(|batch| &batch.points[0])
            .collect();
        let weights = roulette(members, is_local);
        for r in choices(3, 5, 0) {
            let (total, [a, b, c]) = (
                weights.iter().sum::<f64>(),
                [0, 1, 2].map(|k| weights[r[k]]),
            );
            let chance = a / total * b / (total - a) * c / (total - a - b);
            let mutant = members[r[0]].x[0] + 0.5 * (members[r[1]].x[0] - members[r[2]].x[0]);
            let share = average(trials.iter().map(|trial| is_near(trial.x[0], mutant)));
            assert_within(share, chance, 4.0 * (chance / trials.len() as f64).sqrt());
        }
    }
}

#[test]
fn the_two_stages_alternate_by_de_generations_in_all_three_algorithms() {
    for algorithm in ["rtde", "rt-jde", "rt-ode,Jr=1"] {
        let batches = trace(&format!("{algorithm},N=6,Gl=2,Gg=3"), &closed(3), 160, bowl);
        let weighed: Vec<&Batch> = batches
            .iter()
            .filter(|batch| !batch.scene.odds.is_empty())
            .collect();
        assert!(weighed.len() > 10);
        for (count, batch) in weighed.into_iter().enumerate() {
            let weights = roulette(&batch.members, count % 5 < 2);
            for (&odds, weight) in batch.scene.odds.iter().zip(&weights) {
                assert_within(odds, weight / weights.iter().sum::<f64>(), 1e-9);
            }
        }
    }
}
