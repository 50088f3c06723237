use std::fmt::Write;

use super::*;
use crate::fit::system::Rows;
use crate::fit::{FitReport, Fitter};
use crate::formula::Machine;
use crate::math::scalar::{exp, ln, sin};
use crate::table::{self, Choices};
use crate::tests::method;

fn given(formula: &str, text: &str) -> (FitRequest, Dataset) {
    let formula = formula.into();
    let request = FitRequest {
        formula,
        ..FitRequest::default()
    };
    let file = table::read(text.as_bytes(), &Choices::default()).unwrap();
    let table = file.table(&request.wanted()).unwrap();
    (request, table)
}

fn system(formula: &str, header: &str) -> Result<Option<System>, ParseError> {
    let row = |value: &str| vec![value; header.split(',').count()].join(",");
    let (request, table) = given(
        formula,
        &[header.into(), row("0"), row("1"), row("2")].join("\n"),
    );
    read(&request, &table)
}

/// An output at the `times`, then its derivative by each parameter.
fn solve(formula: &str, header: &str, values: &[f64], output: usize, times: &[f64]) -> Vec<f64> {
    let (system, outputs) = (
        system(formula, header).unwrap().unwrap(),
        vec![output; times.len()],
    );
    let rows = Rows {
        predictors: vec![times],
        outputs: &outputs,
        is_draft: false,
    };
    let mut out = vec![0.0; times.len() * (1 + values.len())];
    system
        .curves
        .evaluate(&mut Machine::default(), values, &rows, &mut out);
    out
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close =
        |(found, expected): (&f64, &f64)| (found - expected).abs() <= tolerance * expected.abs();
    assert!(
        found.iter().zip(expected).all(is_close),
        "{found:?} is not {expected:?}"
    );
}

fn fit(formula: &str, text: &str) -> FitReport {
    let (request, table) = given(formula, text);
    let mut fitter = Fitter::new(&request, &table, &method("", "", 1)).unwrap();
    while fitter.advance() {}
    fitter.report().unwrap()
}

#[test]
fn a_decay_and_its_derivatives_are_exact_at_any_time_and_in_any_unit() {
    for (size, unit) in [(3.0, 1.0), (2e-15, 1e-9), (5e20, 1e7)] {
        let (times, k) = (
            [7.3, 0.0, 0.011, 2.0, 2.0, 11.0].map(|t| t * unit),
            0.7 / unit,
        );
        let expected = [
            times.map(|t| size * exp(-k * t)),
            times.map(|t| exp(-k * t)),
            times.map(|t| -t * size * exp(-k * t)),
        ];
        let found = solve("dA/dt = -k*A", "t,A", &[size, k], 0, &times);
        assert_close(&found[..12], &expected[..2].concat(), 2e-8);
        assert_close(&found[12..], &expected[2], 1e-5);
    }
}

#[test]
fn robertsons_equations_give_scipys_values() {
    let formula = "dA/dt = -k1*A + k3*B*C; dB/dt = k1*A - k3*B*C - k2*B^2; dC/dt = k2*B^2
        A(0) = 1, B(0) = 0, C(0) = 0";
    // At t = 40, from SciPy's Radau with rtol = 1e-12.
    let expected = [0.715_827_068_7, 9.185_534_765e-6, 0.284_163_745_7];
    for (output, expected) in expected.into_iter().enumerate() {
        let found = solve(formula, "t,A,B,C", &[0.04, 3e7, 1e4], output, &[40.0, 1e11]);
        assert_close(&found[..1], &[expected], 1e-7);
        assert!(found.iter().all(|value| value.is_finite()));
    }
}

#[test]
fn a_stiff_state_is_right_between_the_steps() {
    let times: Vec<f64> = (1..60).map(|k| f64::from(k) / 10.0).collect();
    let formula = "dy/dt = -k*(y - 2 - sin(9t)) + 9cos(9t); y(0) = 2";
    let expected: Vec<f64> = times.iter().map(|t| 2.0 + sin(9.0 * t)).collect();
    assert_close(&solve(formula, "t,y", &[1e9], 0, &times), &expected, 5e-8);
}

#[test]
fn an_input_that_starts_late_is_seen_and_so_is_its_start() {
    let formula = "dA/dt = if(t > lag and t < lag + 0.2, r, 0); A(0) = 0";
    let found = solve(formula, "t,A", &[5.0, 3.0], 0, &[5.1, 10.0]);
    assert_close(&found[..2], &[0.3, 0.6], 1e-6);
    assert_close(&[found[2], found[4], found[5]], &[-3.0, 0.1, 0.2], 1e-3);
}

#[test]
fn wild_parameters_end_without_a_value() {
    let is_undefined = |formula, k| solve(formula, "t,A", &[k], 0, &[100.0])[0].is_nan();
    assert!(is_undefined("dA/dt = k*A^2; A(0) = 1", 1.0));
    assert!(is_undefined("dA/dt = k*A; A(0) = 1", 1e12));
    assert!(is_undefined("dA/dt = sqrt(k); A(0) = 1", -1.0));
    assert!(is_undefined(
        "dA/dt = k*B; dB/dt = -k*A; A(0) = 1; B(0) = 0",
        1e9
    ));
    assert!(!is_undefined("dA/dt = -k*A; A(0) = 1", 1e12));
}

#[test]
fn a_model_is_read_as_chemists_write_it() {
    let parameters = |formula, header| {
        system(formula, header)
            .unwrap()
            .map(|system| system.parameters.join(" "))
    };
    let enzyme =
        "v = k1*S*(E0 - ES) - k2*ES\ndS/dt = -v\ndES/dt = v - k3*ES\nES(0) = 0\nKm = (k2 + k3)/k1";
    assert_eq!(parameters(enzyme, "t,S").unwrap(), "E0 S0 k1 k2 k3");
    assert_eq!(
        parameters("d[A]/dt = -k*[A], [A](0) = 2", "t,A,dA").unwrap(),
        "k"
    );
    assert_eq!(
        parameters("dA/dtime = -k[g]*A; A(-1) = dose", "time,A,g,dose").unwrap(),
        "k[g]"
    );
    assert_eq!(parameters("dy/dx = a*z", "dy,dx,z"), None);
}

#[test]
fn a_slip_is_named() {
    for (formula, cause) in [
        ("dA/dt = -k*A; dB/dt = k*A", "B needs an initial value"),
        ("dB/dt = -k*B", "nothing here is observed"),
        ("dA/dx = -k*A", "no column \"x\""),
        ("dA/dt = -k*A; dB/dz = 1", "by the same t"),
        ("dA/dt = -k*A; dA/dt = 1", "already has a meaning"),
        ("dA/dt = -k[A]", "k*[A]"),
        (
            "dA/dt = -k*A; A(1) = 2",
            "start at t = 1, but the rows at 0",
        ),
        ("dA/dt = -k*A; A(0) = 2*A", "cannot depend on a state"),
        ("dA/dt = -k*A; B(0) = 1", "no rate"),
        ("dA/dt = -k*A; A(0) = 1; A(0) = 2", "two initial values"),
        ("dA/dt = -k*A +", "ends too early"),
    ] {
        let message = system(formula, "t,A").err().expect(formula).message;
        assert!(message.contains(cause), "{formula}: {message}");
    }
}

#[test]
fn a_rate_equation_gives_the_fit_of_its_solution() {
    let mut text = String::from("t,dose,tube,y\n");
    for row in 0..16 {
        let (t, dose, tube) = (f64::from(row / 4 * 2), f64::from(1 + row % 2), row / 2 % 2);
        let y = 4.0 * dose * (1.0 - exp(-t * (0.3 + 0.2 * f64::from(tube))));
        writeln!(
            text,
            "{t},{dose},{tube},{}",
            y + 0.05 * sin(f64::from(row * row))
        )
        .unwrap();
    }
    let rates = fit(
        "dA/dt = -k[tube]*A; A(0) = dose; y = a*(dose - A); half = ln(2)/k[tube]",
        &text,
    );
    let solved = fit("y = a*dose*(1 - exp(-k[tube]*t))", &text);
    let numbers = |report: &FitReport| -> Vec<f64> {
        let estimates = report.parameters.0.iter().map(|entry| &entry.1);
        let all = estimates.flat_map(|one| {
            [Some(one.value), one.stderr]
                .into_iter()
                .chain(one.interval.unwrap())
        });
        all.map(Option::unwrap).collect()
    };
    assert_eq!(numbers(&rates).len(), 12);
    assert_close(&numbers(&rates), &numbers(&solved), 1e-4);
    assert_close(
        &[rates.derived.0[0].1.value],
        &[ln(2.0) / numbers(&solved)[4]],
        1e-5,
    );
}
