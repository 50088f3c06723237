//! Problems that are moved within their boxes.

use crate::engine::{Batch, Evaluator, Problem, Request};
use crate::link::problems;
use crate::math::{Random, Stream};
use crate::suites::benchmarks;

fn at(problem: &Problem, point: &[f64]) -> f64 {
    problem.evaluate(&[point]).unwrap()[0]
}

#[test]
fn every_function_is_translated_and_keeps_its_optimum_in_the_box() {
    let mut random = Random::new(1, Stream::Search);
    for function in benchmarks().filter(|function| function.suite.name != "engineering") {
        let original = Problem::new(&function.to_string(), 10).unwrap();
        let moved = Problem::new(&format!("{function},moved=3"), 10).unwrap();
        assert_eq!(moved.bounds(), original.bounds());
        assert_eq!(moved.minimum(), original.minimum());
        let (lower, upper) = moved.bounds()[0];
        let (before, after) = (&original.minimisers[0], &moved.minimisers[0]);
        let offset = Vec::from_iter(after.iter().zip(before).map(|(a, b)| a - b));
        for (step, x) in offset.iter().zip(after) {
            let share = step.abs() / (upper - lower);
            assert!((0.0999..0.2001).contains(&share), "{function}: {share}");
            assert!((lower..upper).contains(x) || !function.listing().bounded);
        }
        assert!(at(&moved, after) - moved.minimum() < 1e-8, "{function}");
        let point = Vec::from_iter((0..10).map(|_| random.between(lower, upper)));
        let source = Vec::from_iter(point.iter().zip(&offset).map(|(x, step)| x - step));
        let (value, expected) = (at(&moved, &point), at(&original, &source));
        assert!(value > moved.minimum(), "{function}");
        assert!(
            (value - expected).abs() < 1e-4 * (1.0 + expected.abs()),
            "{function}"
        );
    }
}

#[test]
fn a_formula_keeps_exactly_the_values_of_its_box() {
    for seed in 0..20 {
        let name = format!("formula:sqrt(x),lower=0,upper=1,moved={seed}");
        let moved = Problem::new(&name, 1).unwrap();
        let values = (0..=1000).map(|k| at(&moved, &[f64::from(k) / 1000.0]));
        let mut sources = Vec::from_iter(values.map(|value| value * value));
        assert!((0.099..0.201).contains(&(sources[500] - 0.5).abs()));
        sources.sort_by(f64::total_cmp);
        assert!(sources[0] < 0.0011 && (0.998..=1.0).contains(&sources[1000]));
        assert!(sources.windows(2).all(|pair| pair[1] - pair[0] < 0.0011));

        let moved = Problem::new(&format!("formula:n,int=n=1..4,moved={seed}"), 1).unwrap();
        let mut values = [1.0, 2.0, 3.0, 4.0].map(|n| at(&moved, &[n]));
        assert_ne!(values[0], 1.0);
        values.sort_by(f64::total_cmp);
        assert_eq!(values, [1.0, 2.0, 3.0, 4.0]);
    }
}

#[test]
fn a_formulas_constraints_and_derivatives_move_with_it() {
    let name = "formula:x^2*r,var=x=-5..5,log=r=1..1000,subject-to=x<=r,moved=1";
    let moved = Problem::new(name, 2).unwrap();
    assert!(moved.space.affine.iter().all(Option::is_none));
    let mut evaluator = Evaluator::new(&moved, None);
    let mut outputs = |point: [f64; 2]| {
        let request = Request {
            constraints: true,
            derivatives: true,
            ..Request::default()
        };
        let mut batch = Batch::new(2, request);
        batch.members.resize(1);
        batch.members.row_mut(0).copy_from_slice(&point);
        evaluator.evaluate(&mut batch, 0..1);
        let values = [batch.members.fitness[0].value, batch.constraints[0][0]];
        (values, batch.derivatives)
    };
    let (values, gradients) = outputs([0.0, 1.5]);
    assert!(values[0] > 1.0);
    for (j, beside) in [[1e-7, 1.5], [0.0, 1.5 + 1e-7]].into_iter().enumerate() {
        let near = outputs(beside).0;
        for k in 0..2 {
            let slope = (near[k] - values[k]) / 1e-7;
            assert!((slope / gradients[k][j] - 1.0).abs() < 1e-4, "{k} {j}");
        }
    }
}

#[test]
fn a_move_is_named_last_and_a_design_problem_refuses_it() {
    let read = |text| problems::read_list(text).map_err(|error| error.to_string());
    let all = read("levy, Moved=2,shift=1,cec2014:1-3,moved=1,cec2014:4").unwrap();
    assert_eq!(
        problems::write_lists(&Vec::from_iter(&all)),
        ["levy,shift=1,moved=2", "cec2014:1-3,moved=1", "cec2014:4"]
    );
    assert!(read("levy,moved=x").unwrap_err().contains("whole number"));
    assert!(read("levy,moved=1,moved=2").unwrap_err().contains("twice"));
    let refusal = read("welded-beam,moved=1").unwrap_err();
    assert!(refusal.contains("cannot be moved"), "{refusal}");
}
