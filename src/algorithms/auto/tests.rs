//! What `auto` does with few evaluations. Every problem here is a black box.

use std::collections::HashSet;
use std::f64::consts::PI;
use std::sync::Arc;

use super::champion::CHAMPION;
use crate::engine::{Line, Problem, Start, Variable};
use crate::run::Run;

/// What a run asked for: each batch's line and points.
type Batches = Vec<(Line, Vec<Vec<f64>>)>;

fn trace(problem: &Problem, evals: u64, seed: u64) -> (Run, Batches) {
    let (mut run, mut batches) = (Run::new("auto", problem, evals, seed).unwrap(), Vec::new());
    while run.stop().is_none() {
        run.enter_next_phase();
        let (points, rows) = run.driver().ask();
        let points: Vec<_> = rows.map(|row| points.row(row).to_vec()).collect();
        batches.extend((!points.is_empty()).then(|| (run.driver().line(), points)));
        run.advance_within(u64::MAX, 1);
    }
    (run, batches)
}

/// Over five seeds.
fn median_best(problem: &Problem, evals: u64) -> f64 {
    let best = |seed| Run::new("auto", problem, evals, seed).unwrap().finish().best;
    let mut all: Vec<f64> = (1..=5).map(best).collect();
    all.sort_by(f64::total_cmp);
    all[2]
}

fn in_box(dim: usize, objective: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Problem {
    Problem::from_fn(vec![Variable::real(-5.0, 5.0); dim], objective).unwrap()
}

fn with_starts(problem: &Problem, starts: Vec<Start>) -> Problem {
    let mut problem = problem.clone();
    Arc::make_mut(&mut problem.space).starts = starts;
    problem
}

/// Schwefel's problem 1.2, with its minimum of 0 away from the centre.
fn valley(x: &[f64]) -> f64 {
    let sums = x.iter().scan(0.0, |sum, x| {
        *sum += x - 1.7;
        Some(*sum * *sum)
    });
    sums.sum()
}

/// Uniform on [0, 1), and unrelated from one point to the next.
fn scatter(x: &[f64]) -> f64 {
    (crate::text::hash(&format!("{x:?}")) % 10_000) as f64 / 10_000.0
}

/// A tank of plates in whole sixteenths of an inch, in one of three materials. The last is the
/// literature's, and the cheapest, at 6059.714.
fn tank() -> Problem {
    let (plate, length) = (Variable::integer(1, 99), Variable::real(10.0, 200.0));
    let variables = [plate.clone(), plate, length.clone(), length, Variable::choice(3)];
    let cost = |x: &[f64]| {
        let (shell, head, r, l) = (x[0] / 16.0, x[1] / 16.0, x[2], x[3]);
        let metal = 0.6224 * shell * r * l + 1.7781 * head * r * r;
        [1.2, 1.9, 1.0][x[4] as usize] * (metal + shell * shell * (3.1661 * l + 19.84 * r))
    };
    (Problem::from_fn(variables, cost).unwrap())
        .subject_to(|x| 0.0193 * x[2] - x[0] / 16.0)
        .subject_to(|x| 0.00954 * x[2] - x[1] / 16.0)
        .subject_to(|x| 1_296_000.0 - PI * x[2] * x[2] * (x[3] + 4.0 / 3.0 * x[2]))
}

#[test]
fn it_reaches_more_of_bbobs_targets_than_the_best_peer() {
    for (evals, peer) in [(50, 0.38), (200, 0.49)] {
        let reached = |function: u64| {
            let problem = Problem::new(&format!("bbob:{function},instance=15"), 5).unwrap();
            let run = Run::new("auto", &problem, 5 * evals, function).unwrap();
            let digits = -crate::math::scalar::log10(run.with_target(1e-8).unwrap().finish().error);
            (5.0 * (digits + 2.0) + 1.0).floor().clamp(0.0, 51.0) / 51.0
        };
        let share = (1..=24).map(reached).sum::<f64>() / 24.0;
        assert!(share > peer, "{evals}: {share}");
    }
}

#[test]
fn a_smooth_valley_takes_tens_of_evaluations_for_each_variable() {
    for dim in [3, 12] {
        assert!(median_best(&in_box(dim, valley), 40 * dim as u64) < 1e-10);
    }
    // The minimum within the box is in a corner.
    let cornered = in_box(4, |x| valley(&[x[0] - 4.0, x[1] - 4.0, x[2] - 4.0, x[3] - 4.0]));
    assert!((median_best(&cornered, 100) - 14.7).abs() < 1e-9);
}

#[test]
fn it_bears_noise_plateaus_and_failures() {
    let noisy = in_box(4, |x| valley(x) + 0.1 * scatter(x));
    let at = |seed| Run::new("auto", &noisy, 400, seed).unwrap().finish().x;
    assert!((1..=5).all(|seed| valley(&at(seed)) < 0.1));
    let stepped = in_box(4, |x| (10.0 * valley(x)).floor());
    assert_eq!(median_best(&stepped, 200), 0.0);
    let failing = in_box(4, |x| match scatter(x) < 0.15 || x[0] + x[1] > 4.0 {
        true => f64::NAN,
        false => valley(x),
    });
    assert!(median_best(&failing, 400) < 1e-6);
}

#[test]
fn it_follows_the_edge_of_where_evaluations_fail() {
    // The lowest point that has a value is at 1 in each coordinate, with 4.
    let bowl = |x: &[f64]| x.iter().map(|x| (x - 2.0) * (x - 2.0)).sum();
    let edged = in_box(4, move |x| if x.iter().sum::<f64>() > 4.0 { f64::NAN } else { bowl(x) });
    let best = median_best(&edged, 800);
    assert!(best < 4.01, "{best}");
}

#[test]
fn constraints_integers_and_choices_take_a_few_hundred_evaluations() {
    assert!((median_best(&tank(), 300) - 6059.714).abs() < 0.01);
    assert!(median_best(&tank(), 100) < 7000.0);
}

#[test]
fn no_point_in_whole_numbers_is_asked_for_twice() {
    let problem = Problem::from_fn(vec![Variable::integer(-5, 5); 4], valley).unwrap();
    let (run, batches) = trace(&problem, 300, 1);
    let points = batches.iter().flat_map(|batch| &batch.1);
    assert_eq!(points.map(|x| format!("{x:?}")).collect::<HashSet<_>>().len(), 300);
    assert!((run.outcome().best - 0.3).abs() < 1e-9, "{run:?}");
}

#[test]
fn every_batch_keeps_all_workers_busy() {
    let rough = in_box(4, |x| valley(x) + 0.1 * scatter(x));
    for (mut problem, enough) in [(in_box(6, valley), 1e-8), (rough, 0.2), (tank(), 7000.0)] {
        Arc::make_mut(&mut problem.space).workers = 8;
        let (run, batches) = trace(&problem, 480, 1);
        assert!(batches.iter().all(|batch| batch.1.len() % 8 == 0));
        assert!(run.outcome().best < enough, "{run:?}");
    }
}

#[test]
fn it_searches_from_a_start() {
    // A narrow well, in a bowl that leads elsewhere.
    let well = in_box(6, |x| {
        let shifted: Vec<f64> = x.iter().map(|x| x + 4.7).collect();
        (100.0 * valley(&shifted) - 500.0).min(valley(x))
    });
    let (x, known) = (vec![-3.2, -2.9, -3.1, -2.8, -3.0, -3.3], None);
    assert!(median_best(&well, 150) > -1.0);
    assert!(median_best(&with_starts(&well, vec![Start { x, known }]), 150) < -499.999);
}

#[test]
fn earlier_evaluations_feed_its_models() {
    let problem = in_box(4, valley);
    let place = |k: usize, j: usize| 1.0 + 2.0 * scatter(&[k as f64, j as f64]);
    let start = |k| {
        let x: Vec<f64> = (0..4).map(|j| place(k, j)).collect();
        let known = Some((valley(&x), Vec::new()));
        Start { x, known }
    };
    let resumed = with_starts(&problem, (0..25).map(start).collect());
    assert!(median_best(&resumed, 6) < 1e-6 && median_best(&problem, 6) > 1.0);
}

#[test]
fn the_centre_of_the_box_is_no_likelier_than_the_rest() {
    let needle = in_box(2, |x| if x[0].abs().max(x[1].abs()) < 1e-3 { 0.0 } else { 1.0 });
    assert_eq!(median_best(&needle, 100), 1.0);
    // Where values are pure chance, the middle half of a range should hold half the answers.
    let chance = in_box(3, scatter);
    let answers = (0..60).flat_map(|seed| Run::new("auto", &chance, 40, seed).unwrap().finish().x);
    let inside = answers.filter(|x| x.abs() < 2.5).count();
    assert!((70..=110).contains(&inside), "{inside}");
}

#[test]
fn the_budget_decides_the_methods() {
    let problem = Problem::new("rastrigin,shift=1,rotate=1", 3).unwrap();
    let operators = |evals| {
        let batches = trace(&problem, evals, 1).1;
        let used = batches.iter().filter_map(|batch| batch.0.operator);
        used.collect::<HashSet<_>>()
    };
    let (few, many) = (operators(600), operators(12_000));
    let champion = CHAMPION.operator.unwrap();
    assert!(few.contains("BFGS") && few.contains("CMA-ES") && !few.contains(champion));
    assert!(many.contains(champion));
}
