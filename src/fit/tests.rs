mod groups;
mod long;
mod scales;

use std::fmt::Write;

use super::*;
use crate::engine::Stop;
use crate::math::scalar::{exp, sin};
use crate::math::{Random, Stream};
use crate::run::MethodRequest;
use crate::statement::{Checked, Field};
use crate::table::{Choices, read};
use crate::tests::method;

fn request(formula: &str, ranges: &[&str]) -> FitRequest {
    FitRequest {
        formula: formula.into(),
        ranges: ranges.iter().map(|text| Range::read(text)).collect(),
        ..FitRequest::default()
    }
}

fn fit_with(request: &FitRequest, text: &str, method: &MethodRequest) -> Checked<FitReport> {
    let table = read(text.as_bytes(), &Choices::default()).unwrap();
    let table = table.table(&request.wanted()).unwrap();
    let mut fitter = Fitter::new(request, &table, method)?;
    while fitter.advance() {}
    fitter.report()
}

fn fit(formula: &str, ranges: &[&str], text: &str) -> Checked<FitReport> {
    fit_seeded(formula, ranges, text, 1)
}

fn fit_seeded(formula: &str, ranges: &[&str], text: &str, seed: u64) -> Checked<FitReport> {
    fit_with(&request(formula, ranges), text, &method("", "", seed))
}

#[track_caller]
fn assert_fits(formula: &str, text: &str, expected: &[f64], tolerance: f64) {
    assert_values(&fit(formula, &[], text).unwrap(), expected, tolerance);
}

fn estimate(report: &FitReport, name: &str) -> report::ParameterReport {
    let found = report.parameters.0.iter().find(|entry| entry.0 == name);
    found.unwrap().1.clone()
}

fn assert_values(report: &FitReport, expected: &[f64], tolerance: f64) {
    assert_eq!(report.parameters.0.len(), expected.len());
    for ((name, estimate), expected) in report.parameters.0.iter().zip(expected) {
        assert!(
            (estimate.value / expected - 1.0).abs() <= tolerance,
            "{name}: {report:?}"
        );
    }
}

fn sampled(rows: u32, span: f64, noise: f64, curve: impl Fn(f64) -> f64) -> String {
    let (mut text, mut random) = (String::from("x,y\n"), Random::new(5, Stream::Noise));
    for x in (0..rows).map(|row| span * f64::from(row) / f64::from(rows)) {
        writeln!(text, "{x},{}", curve(x) + noise * random.normal()).unwrap();
    }
    text
}

const LINE: &str = "x,y,s\n0,1,1\n1,3,1\n2,4,0.5\n";

#[test]
fn a_column_headed_1_is_not_taken_for_uncertainties() {
    let wells = "x,y,1\n0,1,9\n1,3,5\n2,4,0.1\n";
    assert_fits("y = a + b*x", wells, &[7.0 / 6.0, 1.5], 1e-12);
}

#[test]
fn a_named_function_is_fitted_to_y_if_no_other_column_is_left() {
    let text = "x,y\n0,1\n1,3\n2,4\n";
    assert_fits("f(x) = a + b*x", text, &[7.0 / 6.0, 1.5], 1e-12);
    assert!(fit("f = a + b*x", &[], text).is_err());
}

#[test]
fn a_line_has_the_errors_worked_by_hand() {
    let report = fit("y = a + b x", &[], LINE).unwrap();
    assert_values(&report, &[7.0 / 6.0, 1.5], 1e-14);
    let errors = report.parameters.0.iter().map(|p| p.1.stderr.unwrap());
    assert!(
        errors
            .zip([5.0_f64 / 36.0, 1.0 / 12.0])
            .all(|(a, b)| (a * a - b).abs() < 1e-14)
    );
    assert_eq!(
        (report.stop, report.dof, report.evaluations),
        (Stop::Exact, 1, 1)
    );
}

#[test]
fn an_uncertainty_of_a_half_counts_as_four_rows() {
    let weighted = FitRequest {
        sigma: "s".into(),
        ..request("y = a + b x", &[])
    };
    let weighted = fit_with(&weighted, LINE, &MethodRequest::default()).unwrap();
    let repeated = fit(
        "y = a + b x",
        &[],
        &(LINE.to_owned() + &"2,4,1\n".repeat(3)),
    )
    .unwrap();
    let expected: Vec<f64> = repeated.parameters.0.iter().map(|p| p.1.value).collect();
    assert_values(&weighted, &expected, 1e-14);
    assert!((weighted.rss - repeated.rss).abs() < 1e-14);
}

#[test]
fn a_missing_standard_error_has_its_reason() {
    let reasons = |formula, ranges: &[&str]| -> Vec<_> {
        let report = fit(formula, ranges, LINE).unwrap();
        report
            .parameters
            .0
            .iter()
            .map(|p| p.1.reason.unwrap_or(""))
            .collect()
    };
    let undetermined = "not determined by the data";
    assert_eq!(
        reasons("y = a + b c x", &[]),
        ["", undetermined, undetermined]
    );
    assert_eq!(reasons("y = a + b x", &["b=0..1"]), ["", "on a bound"]);
    assert_eq!(reasons("y = a exp(b x)", &["b=2.."]), ["", "on a bound"]);
    assert_eq!(reasons("y = a + b x", &["a=1"]), ["pinned", ""]);
    assert_eq!(reasons("y = a + b x + e x^2", &[]), ["no rows to spare"; 3]);
}

#[test]
fn far_scales_and_signs_need_no_ranges() {
    let tiny = sampled(40, 1e-8, 0.0, |x| -3e14 * exp(-x / 2e-9) + 5e13);
    assert_fits("y = a e^(-x/tau) + c", &tiny, &[-3e14, 5e13, 2e-9], 1e-9);
    let peak = sampled(300, 1e6, 0.01, |x| 2.0 * exp(-(x - 7e5) * (x - 7e5) / 1e8));
    assert_fits("y = a exp(-((x - m)/w)^2)", &peak, &[2.0, 7e5, 1e4], 0.02);
    let wave = sampled(100, 10.0, 0.01, |x| 2.0 * sin(7.0 * x));
    assert_fits("y = a sin(w x)", &wave, &[2.0, 7.0], 0.01);
}

#[test]
fn a_large_table_is_fitted_on_all_its_rows() {
    let text = sampled(100_000, 5.0, 0.1, |x| 3.0 * exp(-0.7 * x));
    let report = fit("y = a exp(-k x)", &[], &text).unwrap();
    assert_values(&report, &[3.0, 0.7], 2e-3);
    assert!(report.rows == 100_000 && (report.residual_sd.unwrap() - 0.1).abs() < 1e-3);
}

#[test]
fn there_may_be_several_predictors_and_a_formula_on_the_left() {
    let text = "U,v,Rate\n1,0,100\n2,1,10\n3,5,1e-9\n0,2,1e-6\n";
    assert_fits("log10(rate) = a u + b v", text, &[2.0, -3.0], 1e-13);
}

#[test]
fn what_cannot_be_fitted_is_named() {
    let refusal = |formula, text, field| {
        let error = fit(formula, &[], text).unwrap_err();
        assert_eq!(error.field, field, "{error:?}");
        error.message
    };
    let typo = refusal("y = a tim + b", "time,y\n1,2\n2,3", Field::Formula);
    assert!(typo.contains("did you mean time?"));
    let unknown = refusal("z = a x", LINE, Field::Formula);
    assert!(unknown.contains("no column \"z\": use x, y or s"));
    let word = refusal("y = a x", "x,y\n1,2\n2,oops\n3,4", Field::Cells);
    assert!(word.contains("row 3, column y: \"oops\" is not a number"));
    let negative = refusal("ln(y) = a x", "x,y\n1,2\n2,-1", Field::Cells);
    assert!(negative.contains("row 3: the left side is undefined"));
    let short = refusal("y = a + b x + c x^2 + d x^3", LINE, Field::Table);
    assert!(short.contains("4 parameters cannot be fitted to 3 rows"));
    let nowhere = refusal("y = sqrt(-1 - (a x)^2)", LINE, Field::Formula);
    assert!(nowhere.contains("look at row 2"));
}

#[test]
fn bad_rows_are_left_out_only_on_request_and_then_listed() {
    let skipping = FitRequest {
        skip_bad_rows: true,
        ..request("y = a x", &[])
    };
    let report = fit_with(&skipping, "x,y\n1,2\n2,\n3,6", &MethodRequest::default()).unwrap();
    assert!(report.rows == 2 && report.notes[0].contains("row 3, column y"));
}

#[test]
fn any_budget_is_kept() {
    let text = sampled(20, 5.0, 0.1, |x| 3.0 * exp(-0.7 * x));
    for (algorithm, evals) in ["auto", "de", "cmaes"]
        .into_iter()
        .flat_map(|a| [(a, 9), (a, 100), (a, 700)])
    {
        let options = method(algorithm, &evals.to_string(), 1);
        let report = fit_with(&request("y = a exp(-k x)", &["k=0..3"]), &text, &options).unwrap();
        assert!(
            report.evaluations <= evals && report.stop == Stop::Budget,
            "{report:?}"
        );
    }
}

#[test]
fn every_common_model_reads_with_clashing_column_names() {
    let table = read(b"k,a\n1,2\n2,3", &Choices::default()).unwrap();
    let table = table.table(&Default::default()).unwrap();
    for template in templates("a", "k", &["k", "a"]) {
        let equation = system::System::new(&request(&template.formula, &[]), &table).unwrap();
        assert!(equation.predictors.len() == 1 && equation.parameters.len() >= 2);
    }
}

#[test]
fn equal_fits_are_given_in_their_plainest_form() {
    let wave = sampled(100, 10.0, 0.2, |x| 2.0 * sin(3.0 * x + 1.0) + 0.5);
    let peak = |x: f64, centre: f64| exp(-(x - centre) * (x - centre));
    let peaks = sampled(100, 10.0, 1e-3, |x| 3.0 * peak(x, 7.0) + peak(x / 2.0, 1.0));
    let two_peaks = "y = a1*exp(-((x-m1)/s1)^2) + a2*exp(-((x-m2)/s2)^2)";
    for seed in 1..=6 {
        let report = fit_seeded("y = a*sin(w*x + p) + c", &[], &wave, seed).unwrap();
        assert_values(&report, &[2.0, 0.5, 1.0, 3.0], 0.15);
        assert_eq!(report.stop, Stop::Converged);
        let report = fit_seeded(two_peaks, &[], &peaks, seed).unwrap();
        assert_values(&report, &[1.0, 3.0, 2.0, 7.0, 2.0, 1.0], 0.01);
    }
}

#[test]
fn a_fit_says_which_names_were_columns() {
    let report = fit("y = a*x + b", &[], "x,y,b,c\n1,3,1,0\n2,4,0,0\n").unwrap();
    assert_eq!(report.columns, ["y", "x", "b"]);
    assert_values(&report, &[2.0], 1e-12);
}

#[test]
fn an_unused_column_does_not_take_over_a_parameter_in_another_case() {
    let report = fit("y = a*x + b", &[], "x,y,A\n1,3,9\n2,5,4\n3,7,1\n").unwrap();
    assert_values(&report, &[2.0, 1.0], 1e-12);
    assert_fits("y = a*x + b", "X,Y\n1,3\n2,5\n3,7\n", &[2.0, 1.0], 1e-12);
}

#[test]
fn a_wavelength_is_not_given_as_one_of_its_aliases() {
    let wave = sampled(120, 120.0, 0.5, |x| 2.0 * sin(x / 7.0));
    for seed in 1..=6 {
        let report = fit_seeded("y = a*sin(x/t)", &[], &wave, seed).unwrap();
        assert_values(&report, &[2.0, 7.0], 0.1);
    }
}

#[test]
fn slips_in_a_table_or_a_model_are_pointed_out() {
    let remarked = fit("y = a*x", &[], "x,y,note\n1,2,\n2,4,\n,,checked\n").unwrap();
    let indented = fit("y = a*x", &[], ",x,y\n,1,2\n,2,4\n,Total,6\n").unwrap();
    assert_eq!([remarked.rows, indented.rows], [2, 2]);
    let refusal = |model, text| fit(model, &[], text).err().unwrap().message;
    assert!(refusal("y = a*x", "x,y\n1,2\nblank,ND\n2,4\n").starts_with("row 3, column x"));
    let words = refusal("y = a*day", "day,y\nfirst,2\nsecond,4\n");
    assert!(words.starts_with("no row can be used"), "{words}");
    let typo = fit("y = a*x + tmep", &[], "x,temp,y\n1,3,2\n2,1,4\n3,2,7\n").unwrap();
    assert_eq!(
        typo.notes,
        ["tmep is a parameter, and not the column temp."]
    );
}
