mod linear;
mod nonlinear;

use super::*;
use crate::engine::{Stop, VariableKind};
use crate::statement::{Declaration, Range};
use crate::tests::method;

/// A variable is real, unless it begins with `int ` or `log `.
fn statement(formula: &str, variables: &[&str], constraints: &[&str]) -> Statement {
    let declare = |text: &&str| {
        let (kind, text) = match text.split_once(' ') {
            Some(("int", text)) => (VariableKind::Integer, text),
            Some(("log", text)) => (VariableKind::Log, text),
            _ => (VariableKind::Real, *text),
        };
        Declaration {
            kind,
            range: Range::read(text),
        }
    };
    Statement {
        formula: formula.into(),
        maximize: false,
        variables: variables.iter().map(declare).collect(),
        constraints: constraints.iter().map(|&text| text.into()).collect(),
    }
}

fn solve_with(
    statement: &Statement,
    algorithm: &str,
    evals: &str,
    seed: u64,
) -> Checked<SolveReport> {
    let mut solver = Solver::new(statement, &method(algorithm, evals, seed))?;
    while solver.advance() {}
    solver.report()
}

fn solve(formula: &str, variables: &[&str], constraints: &[&str]) -> SolveReport {
    solve_with(&statement(formula, variables, constraints), "", "", 1).unwrap()
}

fn assert_at(report: &SolveReport, expected: &[f64], tolerance: f64) {
    let mut pairs = report.variables.0.iter().zip(expected);
    assert!(
        pairs.all(|((_, a), b)| (a - b).abs() <= tolerance),
        "{report:?}"
    );
    assert!(
        report.feasible && matches!(report.stop, Stop::Converged | Stop::Proved),
        "{report:?}"
    );
}

#[test]
fn auto_reaches_each_examples_best_known_value_on_19_of_20_seeds() {
    for example in &EXAMPLES {
        let reaches = |&seed: &u64| {
            let report = solve_with(&example.statement(), "auto", "", seed).unwrap();
            report.feasible && (report.best / example.best_known - 1.0).abs() < 1e-4
        };
        let hits = (1..=20).filter(reaches).count();
        assert!(hits >= 19, "{}: {hits}", example.name);
    }
}

#[test]
fn variables_are_real_whole_logarithmic_or_pinned() {
    let formula = "(x - 1)^2 + (n - 2.6)^2 + (log10(k) + 7)^2 + g";
    let report = solve(
        formula,
        &["x=-5..5", "int n=0.5..9.5", "log k=1e-12..1e3", "g=2..2"],
        &[],
    );
    assert_at(&report, &[1.0, 3.0, 1e-7, 2.0], 1e-7);
    assert!((report.variables.0[2].1 / 1e-7 - 1.0).abs() < 1e-6);
    let pinned = solve("2g", &["g=pi"], &[]);
    assert_eq!(
        (pinned.best, pinned.stop),
        (std::f64::consts::TAU, Stop::Exact)
    );
}

#[test]
fn bad_ranges_are_refused_by_name() {
    for (variable, why) in [
        ("w=5..-5", "bounds of w are reversed"),
        ("w=0..inf", "bounds of w must be finite"),
        ("w=0..", "w needs two finite bounds"),
        ("int w=0.2..0.8", "range of w holds no whole number"),
        ("log w=0..1", "w must stay above 0"),
        ("w[1..5000]=0..1", "at most 1000 entries"),
    ] {
        let message = CompiledStatement::new(&statement("w", &[variable], &[]))
            .err()
            .unwrap()
            .message;
        assert!(message.contains(why), "{message}");
    }
}

#[test]
fn constraints_hold_at_the_answer() {
    let root = 0.5_f64.sqrt();
    for range in ["-2..2", "-1e6..1e6"] {
        let (x, y) = (format!("x={range}"), format!("y={range}"));
        for (circle, tolerance) in [("x^2 + y^2 = 1", 1e-4), ("x^2 + y^2 <= 1", 1e-6)] {
            let report = solve("x + y", &[&x, &y], &[circle]);
            assert_at(&report, &[-root, -root], tolerance);
        }
    }
    // Hock and Schittkowski's problem 71.
    let constraints = ["prod(i=1..n, x[i]) >= 25", "sum(i=1..n, x[i]^2) == 40"];
    let report = solve(
        "x[1] x[4] (x[1] + x[2] + x[3]) + x[3]",
        &["x[1..4]=1..5"],
        &constraints,
    );
    assert_at(&report, &[1.0, 4.743, 3.82115, 1.37941], 1e-4);
    assert!(report.constraints.iter().all(|one| one.active));
    let report = solve(
        "a + b",
        &["int a=0..500", "int b=0..500"],
        &["7a + 11b = 1000", "b < 89"],
    );
    assert_at(&report, &[14.0, 82.0], 0.0);
    assert_eq!(report.constraints[1].slack, 7.0);
}

#[test]
fn maximising_reports_the_formulas_own_value() {
    let mut area = statement("x y", &["x=0..10", "y=0..10"], &["0 <= x + y <= 6"]);
    area.maximize = true;
    let report = solve_with(&area, "", "", 1).unwrap();
    assert_at(&report, &[3.0, 3.0], 1e-6);
    assert!((report.best - 9.0).abs() < 1e-12 && report.constraints.len() == 2);
}

#[test]
fn an_infeasible_point_is_not_called_a_solution() {
    let report = solve("x", &["x=0..1"], &["x >= 3", "x <= 5"]);
    assert!(!report.feasible && report.stop == Stop::Proved);
    let slacks: Vec<_> = report
        .constraints
        .iter()
        .map(|c| (c.satisfied, c.violation, c.slack))
        .collect();
    assert_eq!(slacks, [(false, 2.0, 0.0), (true, 0.0, 4.0)]);
}

#[test]
fn undefined_values_are_counted_and_never_win() {
    let report = solve("sqrt(x) + 1/floor(x + 1)^0", &["x=-9..1"], &[]);
    assert!(report.undefined > 0 && (report.best - 1.0).abs() < 1e-6);
    let nowhere = solve_with(&statement("ln(-1 - x^2)", &["x=-1..1"], &[]), "", "", 1);
    assert!(nowhere.err().unwrap().message.contains("undefined at all"));
    let spoilt = statement("sqrt(x)", &["x=-1..1"], &["x <= 1", "ln(x - 2) <= 1"]);
    let error = solve_with(&spoilt, "", "500", 1).err().unwrap();
    assert_eq!(error.field, crate::statement::Field::Constraint(1));
    assert!(error.message.contains("ln(x - 2) <= 1 is undefined"));
}

#[test]
fn neither_a_constant_nor_a_scale_stops_the_search_early() {
    let rastrigin = "sum(i=1..n, (x[i] - 1)^2 - 10cos(2pi x[i]))";
    for shape in ["1e9 + #", "1e-30 #", "1e30 #"] {
        let report = solve(&shape.replace('#', rastrigin), &["x[5]=-5..5"], &[]);
        assert_at(&report, &[1.0; 5], 1e-3);
    }
}

#[test]
fn a_pole_is_pointed_out_and_a_kink_is_not() {
    for (formula, is_pole) in [
        ("1/(x - 0.3)", true),
        ("ln(abs(x))", true),
        ("sqrt(abs(x - 0.3))", false),
        ("floor(x)", false),
        ("ln(abs(x - 0.3))", true),
        ("if(x > -1, 5, 0) + x", false),
    ] {
        assert_eq!(
            solve(formula, &["x=-1..1"], &[]).reason.contains("spike"),
            is_pole,
            "{formula}"
        );
    }
}

#[test]
fn a_narrow_well_far_from_zero_is_no_pole() {
    let reason = |formula| solve(formula, &["x=1.6e9..1.8e9"], &[]).reason;
    assert!(!reason("-1/(1 + (x - 1.7e9)^2)").contains("spike"));
    assert!(reason("-1/(x - 1.7e9)^2").contains("spike"));
}

#[test]
fn a_constraint_beside_a_bound_is_no_pole() {
    let report = solve("x", &["x=0..1"], &["x >= 1e-12"]);
    assert!(
        report.feasible && !report.reason.contains("spike"),
        "{report:?}"
    );
}

#[test]
fn a_steep_kink_does_not_make_unequal_answers_equal() {
    let penalised = statement(
        "(x-1)^2 + (y-2)^2 + 1e9 abs(x y - 5)",
        &["x=0..10", "y=0..10"],
        &[],
    );
    for seed in 1..=3 {
        let report = solve_with(&penalised, "", "200000", seed).unwrap();
        // On x y = 5 the least value is 1.20873.
        assert!(
            report.stop == Stop::Budget || report.best < 1.21,
            "{report:?}"
        );
        for other in &report.alternatives {
            let (x, y) = (other.0[0].1, other.0[1].1);
            assert!(
                (x - 1.0).powi(2) + (y - 2.0).powi(2) < report.best + 0.01,
                "{report:?}"
            );
        }
    }
    let twins = solve("abs(x^2 - 2) + abs(y - x/3)", &["x=-5..5", "y=-5..5"], &[]);
    assert!(
        twins.stop == Stop::Converged && twins.alternatives.len() == 1,
        "{twins:?}"
    );
}

#[test]
fn equally_good_answers_are_shown() {
    let formula = "(x^2 + y - 11)^2 + (x + y^2 - 7)^2";
    let himmelblau = statement(formula, &["x=-5..5", "y=-5..5"], &[]);
    let reports =
        Vec::from_iter((1..=10).map(|seed| solve_with(&himmelblau, "", "", seed).unwrap()));
    let has_all = |report: &&SolveReport| report.alternatives.len() == 3;
    assert!(reports.iter().filter(has_all).count() >= 8);
    let first = &reports[0];
    assert!((1..=3).contains(&first.alternatives.len()), "{first:?}");
    assert_eq!(first.agreement.agreeing, first.agreement.restarts);
    let lone = solve("(x - 1)^4 + 7", &["x=-5..5"], &[]);
    assert!(lone.alternatives.is_empty());
}

#[test]
fn every_algorithm_keeps_to_any_budget() {
    let statement = EXAMPLES[0].statement();
    let names = crate::algorithms::population_based().into_iter();
    for name in names.chain(["auto"]) {
        for evals in [1, 2, 19, 21, 300, 5000] {
            let report = solve_with(&statement, name, &evals.to_string(), 3).unwrap();
            assert!(
                report.evaluations <= evals && report.stop == Stop::Budget,
                "{name} {evals}"
            );
        }
    }
}

#[test]
fn a_search_that_is_stopped_keeps_its_best() {
    let mut solver = Solver::new(&EXAMPLES[1].statement(), &MethodRequest::default()).unwrap();
    assert!((0..40).all(|_| solver.advance()));
    let report = solver.report().unwrap();
    assert!(report.stop == Stop::Stopped && report.feasible && report.best < 3.0);
}

#[test]
fn large_terms_do_not_loosen_an_equality() {
    assert!(
        !solve(
            "x + y",
            &["x=0..1", "y=0..1"],
            &["x + y + 1e12 = 1e12 + 30"]
        )
        .feasible
    );
    let report = solve("f", &["f=2.4e9..2.5e9"], &["f = 2400000000.4"]);
    assert!(report.feasible && (report.best - 2_400_000_000.4).abs() < 1e-3);
}

#[test]
fn a_small_budget_gives_a_good_answer_and_says_what_it_is_doing() {
    let beam = &EXAMPLES[1];
    let mut solver = Solver::new(&beam.statement(), &method("", "300", 1)).unwrap();
    assert!(solver.activity().starts_with("sample the box"));
    while solver.advance() {}
    let report = solver.report().unwrap();
    assert!(report.feasible && (report.best / beam.best_known - 1.0).abs() < 1e-4);
    assert!(report.stop == Stop::Budget && report.agreement.restarts > 0);
}
