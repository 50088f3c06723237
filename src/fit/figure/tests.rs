use std::fmt::Write;

use super::*;
use crate::fit::Fitter;
use crate::link::fit_files::FitFiles;
use crate::link::solve::{self, SolveRequest};
use crate::math::scalar::sin;
use crate::tests::method;

/// Each group has three replicates at each of four places, the first of them 0.
fn fitted(groups: u32, settings: &str) -> (SolveRequest, Fitter) {
    let mut text = String::from("well,x (µM),y (<b>)\n");
    for row in 0..12 * groups {
        let (group, x) = (row / 12, [0.0, 1.0, 10.0, 100.0][row as usize / 3 % 4]);
        let y = 5.0 + f64::from(group + 1) * x + sin(f64::from(row * row));
        writeln!(text, "=w_{group}&,{x},{y}").unwrap();
    }
    let link = format!("#/solve?model=y=a%2Bb[well]*x{settings}&seed=1");
    let given = solve::read(&link).strict().unwrap();
    let table = given.table(text.as_bytes()).unwrap();
    let mut fitter = Fitter::new(&given.request, &table, &method("", "", 1)).unwrap();
    while fitter.advance() {}
    (given, fitter)
}

fn drawn(groups: u32, settings: &str) -> FitFigure {
    let (given, fitter) = fitted(groups, settings);
    let (plot, rivals) = (fitter.plot(), fitter.rival_plots());
    Subject::new(&plot, (&rivals, &given.request), &given.figure).draw([600.0, 300.0])
}

#[test]
fn replicates_become_their_mean_and_its_error() {
    let mut plot = fitted(1, "").1.plot();
    plot.series[0].y[..3].copy_from_slice(&[1.0, 2.0, 6.0]);
    for (points, error) in [("sd", 7.0_f64.sqrt()), ("sem", (7.0_f64 / 3.0).sqrt())] {
        let mut options = FigureOptions::default();
        options.set("points", points.into()).unwrap();
        let means = Shown::new(&plot.series[0], 0, &options).means;
        assert_eq!((means.len(), means[0].y, means[0].error), (4, 3.0, error));
    }
}

#[test]
fn a_logarithmic_axis_spaces_decades_evenly_and_keeps_zero() {
    let figure = drawn(1, "&x-scale=log&residuals=none");
    let x: Vec<f64> = figure
        .points
        .iter()
        .step_by(3)
        .map(|point| point.at.0)
        .collect();
    assert!(x.len() == 4 && x.is_sorted() && x[0] < x[1] - 20.0);
    assert!((x[3] - 2.0 * x[2] + x[1]).abs() < 1e-9);
}

#[test]
fn many_groups_get_a_panel_each_and_every_point_can_be_picked() {
    for (groups, settings, panels) in [(3, "", 1), (20, "", 20), (20, "&panels=one", 1)] {
        let figure = drawn(groups, settings);
        assert_eq!(figure.svg.matches("<clipPath").count(), panels);
        assert_eq!(figure.points.len(), 24 * groups as usize);
        assert!((0..groups).all(|k| figure.svg.contains(&format!(">=w_{k}&amp;<"))));
        assert!(!figure.svg.contains("NaN"));
    }
}

#[test]
fn a_compared_model_has_residuals_of_its_own() {
    assert!(drawn(2, "&compare=y=c*x").svg.contains(">y=c*x<"));
}

#[test]
fn every_file_lists_what_was_excluded_and_keeps_text_as_text() {
    let (given, fitter) = fitted(2, "&exclude=6,20&points=sd&bands=both");
    let FitFiles { svg, csv, latex } = FitFiles::of(&given, &fitter).unwrap();
    for file in [&svg, &csv, &latex] {
        assert!(
            file.contains("--exclude 6,20") && file.contains("--points sd"),
            "{file}"
        );
    }
    let mut reader = quick_xml::Reader::from_str(&svg);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    for words in [
        "rows 6, 20.",
        "(n = 2–3)",
        "x (µM)",
        "y (&lt;b&gt;)",
        "prediction",
    ] {
        assert!(svg.contains(words), "{words}");
    }
    let b = &fitter.report().unwrap().parameters.0[1].1;
    let [low, high] = b.interval.unwrap().map(Option::unwrap);
    let row = format!(
        "\"b[=w_0&]\",{},{},,{low},{high}\n",
        b.value,
        b.stderr.unwrap()
    );
    assert!(
        csv.contains(&row) && csv.contains("\"excluded row\",20,,\"'=w_1&: x = 10, y = "),
        "{csv}"
    );
    let row = format!("\\textit{{b}} {{[}}=w\\_0\\&] & ${:.4}$ & ", b.value);
    assert!(
        latex.contains(&row) && latex.contains("; row 20 (=w\\_1\\&: x = 10"),
        "{latex}"
    );
}

#[test]
fn the_tables_repeat_a_warning() {
    let link = "#/fit?model=y=a%2Bb*x";
    let rows: String = (0..30).map(|x| format!("{x},{}\n", x * x)).collect();
    let files = crate::fit_files(link, format!("x,y\n{rows}").as_bytes()).unwrap();
    for file in [files.csv, files.latex] {
        assert!(file.contains("The residuals show a pattern"), "{file}");
    }
}

#[test]
fn a_control_without_a_dose_keeps_the_axis_logarithmic() {
    let table = b"x,y\n0,1\n0.001,1\n0.01,2\n0.1,5\n1,8\n10,9\n";
    let svg = crate::fit_files("#/fit?model=y=a%2Bb*x/(c%2Bx)", table)
        .unwrap()
        .svg;
    assert!(svg.contains(">0.001<") && svg.contains(">10<"), "{svg}");
}
