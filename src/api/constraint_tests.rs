use super::*;
use crate::Stop;

/// The outcome, the best point's outputs, and every point that was paid for.
fn search<const N: usize>(
    outputs: impl Fn(&[f64]) -> [f64; N],
    variables: &[Variable],
    options: &Options,
) -> (Outcome, Vec<f64>, Vec<Vec<f64>>) {
    let (mut optimizer, mut asked) = (Optimizer::over(variables, options).unwrap(), Vec::new());
    while let Some(points) = optimizer.ask() {
        asked.extend_from_slice(points);
        let rows = Vec::from_iter(points.iter().map(|x| outputs(x)));
        optimizer.tell_outputs(&rows).unwrap();
        assert_eq!(optimizer.outcome().evaluations, asked.len() as u64);
        assert_eq!(
            optimizer.outcome().stop.is_none(),
            optimizer.ask().is_some()
        );
    }
    let outcome = optimizer.outcome();
    assert_eq!(optimizer.best_outputs(), outputs(&outcome.x));
    (outcome, optimizer.best_outputs().into(), asked)
}

fn in_disc(x: &[f64]) -> [f64; 2] {
    [x[0] + x[1], x[0] * x[0] + x[1] * x[1] - 2.0]
}

#[test]
fn a_constraint_is_met_as_closely_in_a_box_that_is_far_too_wide() {
    for (reach, equalities) in [(3.0, 0), (3.0, 1), (1e5, 0), (1e5, 1)] {
        let variables = vec![Variable::real(-reach, reach); 2];
        let options = Options::default().evals(6000).equalities(equalities);
        let (outcome, outputs, _) = search(in_disc, &variables, &options);
        assert_eq!(outcome.violation, 0.0, "{reach} {equalities}");
        assert!((outcome.best + 2.0).abs() < 1e-7, "{reach} {outcome:?}");
        assert!(outputs[1] < 1e-10, "{reach} {outputs:?}");
    }
}

#[test]
fn constraints_cost_no_call_beyond_the_budget_and_no_point_twice() {
    let variables = vec![Variable::real(-100.0, 90.0); 2];
    for (algorithm, evals) in [1, 2, 9, 20, 21, 70]
        .map(|evals| ("de,N=20", evals))
        .into_iter()
        .chain([("cmaes", 40), ("auto", 1), ("auto", 12)])
    {
        let options = Options::default().algorithm(algorithm).evals(evals);
        for options in [options.clone(), options.start(&[1.0, 50.0])] {
            let (outcome, _, asked) = search(in_disc, &variables, &options);
            assert_eq!(
                (outcome.evaluations, outcome.stop),
                (evals, Some(Stop::Budget))
            );
            let is_new = |k: usize| !asked[..k].contains(&asked[k]);
            assert!((0..asked.len()).all(is_new), "{options:?}");
        }
    }
}

#[test]
fn a_first_population_is_not_wasted_on_finding_the_constraints() {
    let variables = vec![Variable::real(-3.0, 2.0); 2];
    let options = Options::default().algorithm("de,N=10").evals(200);
    let slack = search(|x| [x[0] * x[1], -1.0], &variables, &options);
    let free = search(|x| [x[0] * x[1]], &variables, &options);
    assert_eq!((slack.0, slack.2), (free.0, free.2));
}

#[test]
fn every_kind_of_variable_is_asked_for_by_its_values() {
    let variables = [
        Variable::integer(-3, 8),
        Variable::integer(4, 4),
        Variable::log(1e-6, 10.0),
        Variable::choice(3),
    ];
    let outputs = |x: &[f64]| {
        [
            (x[2].log10() + 3.0).powi(2) + [2.0, 0.0, 1.0][x[3] as usize] - x[0],
            x[0] + x[1] - 9.5,
        ]
    };
    let options = Options::default().evals(2000).start(&[0.0, 4.0, 1.0, 2.0]);
    let (outcome, _, asked) = search(outputs, &variables, &options);
    assert_eq!(asked[0], [0.0, 4.0, 1.0, 2.0]);
    assert!(asked.iter().all(|x| x[0].fract() == 0.0 && x[1] == 4.0));
    assert_eq!([outcome.x[0], outcome.x[3]], [5.0, 1.0]);
    assert!((outcome.x[2] - 1e-3).abs() < 1e-6, "{outcome:?}");
}

#[test]
fn constraints_may_show_only_after_calls_have_failed() {
    let options = Options::default().algorithm("de,N=10").evals(1500);
    let mut optimizer = Optimizer::new(&[(-3.0, 3.0); 2], &options).unwrap();
    (0..2).for_each(|_| optimizer.tell_outputs(&[[]; 10]).unwrap());
    assert!(optimizer.outcome().x.is_empty() && optimizer.best_outputs().is_empty());
    while let Some(points) = optimizer.ask() {
        let rows = Vec::from_iter(points.iter().map(|x| in_disc(x)));
        optimizer.tell_outputs(&rows).unwrap();
    }
    let outcome = optimizer.outcome();
    assert_eq!((outcome.evaluations, optimizer.failed()), (1500, 20));
    assert!((-2.0 - 1e-9..-1.9).contains(&outcome.best), "{outcome:?}");
}

#[test]
fn earlier_evaluations_are_free_and_their_best_is_kept() {
    let known = [[-1.0, -1.0], [-2.0, -2.0], [-9.0, 0.0]].map(|x| (x.into(), in_disc(&x).into()));
    let options = Options::default()
        .algorithm("random")
        .evals(30)
        .known(known.into());
    let variables = vec![Variable::real(-3.0, 3.0); 2];
    let (outcome, _, asked) = search(in_disc, &variables, &options.start(&[-1.0, -1.0]));
    assert_eq!((&outcome.x[..], asked.len()), (&[-1.0, -1.0][..], 30));
    assert!(!asked.contains(&outcome.x));
}

#[test]
fn a_bad_start_or_row_is_named_and_changes_nothing() {
    let variables = [Variable::real(0.0, 1.0), Variable::integer(0, 5)];
    let refusal = |options| {
        Optimizer::over(&variables, &options)
            .unwrap_err()
            .to_string()
    };
    let from = |start: &[f64]| refusal(Options::default().start(start));
    assert!(from(&[0.5]).starts_with("start has 1 coordinates"));
    assert!(from(&[1.5, 2.0]).starts_with("start[0]=1.5 is not allowed"));
    assert!(from(&[0.5, 2.5]).ends_with("a whole number from 0 to 5"));
    assert!(refusal(Options::default().workers(0)).starts_with("workers=0"));

    let options = Options::default().algorithm("de,N=4").equalities(2);
    let mut optimizer = Optimizer::over(&variables, &options).unwrap();
    let (asked, (short, long)) = (
        optimizer.ask().unwrap().to_vec(),
        (&[1.0; 2][..], &[1.0; 3][..]),
    );
    for (rows, said) in [
        ([short; 4], "2 of them"),
        ([long, long, long, short], "the same number"),
    ] {
        let refusal = optimizer.tell_outputs(&rows).unwrap_err().to_string();
        assert!(refusal.contains(said), "{refusal}");
        assert_eq!(optimizer.ask(), Some(&asked[..]));
    }
    optimizer.tell_outputs(&[[1.0; 5]; 4]).unwrap();
}
