//! Groups, outliers and compared models. Their statistics are checked against other libraries in `tests/outside`.

use super::*;

const MODEL: &str = "v = V*S/(K[enzyme] + S)";
const DOSES: [f64; 6] = [0.5, 1.0, 2.0, 4.0, 8.0, 16.0];

/// For each dose, the rates with V = 10 and with K = 2 and 6.
fn rates() -> [[f64; 2]; 6] {
    let mut random = Random::new(3, Stream::Noise);
    DOSES.map(|s| [2.0, 6.0].map(|k| 10.0 * s / (k + s) + 0.1 * random.normal()))
}

/// The first group has the rows 2, 4, … of the file.
fn long([first, second]: [&str; 2]) -> String {
    let rows = DOSES.iter().zip(rates());
    let rows = rows.map(|(s, [a, b])| format!("{first},{s},{a}\n{second},{s},{b}\n"));
    format!("enzyme,S,v\n{}", rows.collect::<String>())
}

fn wide() -> String {
    let rows = DOSES.iter().zip(rates());
    let rows = rows.map(|(s, [a, b])| format!("{s},{a},{b}\n"));
    format!("S,WT,mut\n{}", rows.collect::<String>())
}

fn linked(settings: &str, text: &str) -> Checked<FitReport> {
    let link = crate::link::solve::read(&format!("#/solve?{settings}"));
    fit_with(&link.strict().unwrap().request, text, &method("", "", 1))
}

fn names(report: &FitReport) -> Vec<&str> {
    report
        .parameters
        .0
        .iter()
        .map(|one| one.0.as_str())
        .collect()
}

fn values(report: &FitReport) -> Vec<f64> {
    report.parameters.0.iter().map(|one| one.1.value).collect()
}

#[test]
fn groups_fit_alike_by_a_column_side_by_side_and_as_equations() {
    let report = fit(MODEL, &[], &long(["WT", "mut"])).unwrap();
    assert_eq!(names(&report), ["K[WT]", "K[mut]", "V"]);
    assert_values(&report, &[2.0, 6.0, 10.0], 0.08);
    assert!(report.differences.0[0].1.p < 1e-6 && report.stop == Stop::Converged);
    for model in [
        "WT, mut = V*S/(K[column] + S)",
        "WT..mut = V*S/(K[column] + S)",
        "WT = V*S/(K1 + S)\nmut = V*S/(K2 + S)",
    ] {
        let other = fit(model, &[], &wide()).unwrap();
        assert_values(&other, &values(&report), 1e-6);
        assert_eq!((other.rows, other.dof), (12, 9));
    }
    let replicates = fit("WT, mut = V*S/(K + S)", &[], &wide()).unwrap();
    let pooled = fit("v = V*S/(K + S)", &[], &long(["a", "b"])).unwrap();
    assert_values(&replicates, &values(&pooled), 1e-6);
}

#[test]
fn a_group_may_have_any_name() {
    let plain = values(&fit(MODEL, &[], &long(["a", "b"])).unwrap());
    for (cells, expected) in [
        (["1", "2.5"], ["K[1]", "K[2.5]"]),
        (
            [" wild  type ", "\"K12A [\"\"x\"\"], pH=7\""],
            ["K[wild type]", "K[K12A [\"x\"], pH=7]"],
        ),
        (["none", "NA"], ["K[none]", "K[NA]"]),
    ] {
        let report = fit(MODEL, &[], &long(cells)).unwrap();
        assert_eq!(names(&report)[..2], expected);
        assert_values(&report, &plain, 1e-9);
        let pinned = fit(
            MODEL,
            &["K=0..", &format!("{}=5", expected[1])],
            &long(cells),
        )
        .unwrap();
        assert_eq!(estimate(&pinned, expected[1]).reason, Some("pinned"));
    }
    for cells in [["WT", "wt."], ["WT", "ＷＴ"], ["caf\u{e9}", "cafe\u{301}"]] {
        assert!(fit(MODEL, &[], &long(cells)).unwrap().notes[0].contains("almost alike"));
    }
    let respelled = fit(MODEL, &[], &long(["1", "2"]).replacen("\n2,", "\n2.0,", 1)).unwrap();
    assert!(names(&respelled).len() == 3 && respelled.notes[0].contains("one group"));
}

#[test]
fn blank_cells_and_scant_groups_are_named() {
    let text = long(["a", "b"]);
    let nameless = fit(MODEL, &[], &text.replacen("\nb,", "\n,", 1)).unwrap_err();
    assert!(
        nameless
            .message
            .contains("row 3, column enzyme: the cell is empty")
    );
    let shorter = fit(
        "WT, mut = V*S/(K[column] + S)",
        &[],
        &(wide() + "32,9.4,\n"),
    )
    .unwrap();
    assert!(shorter.rows == 13 && shorter.notes[0].contains("1 cell"));

    let both = "v = V[enzyme]*S/(K[enzyme] + S)";
    let report = fit(both, &[], &(text.clone() + "lone,2,5\n")).unwrap();
    assert!(report.notes[0].contains("fewer points") && report.notes[0].contains("lone"));
    assert_eq!(
        estimate(&report, "K[lone]").reason,
        Some("not determined by the data")
    );
    let [with, without] =
        [report, fit(both, &[], &text).unwrap()].map(|report| estimate(&report, "K[a]"));
    assert!((with.stderr.unwrap() / without.stderr.unwrap() - 1.0).abs() < 1e-6);
}

#[test]
fn an_excluded_point_is_listed_and_drawn_but_not_fitted() {
    let (text, model) = (long(["a", "b"]), format!("model={MODEL}"));
    let report = linked(&format!("{model}&exclude=14"), &(text.clone() + "b,3,99\n")).unwrap();
    assert_values(&report, &values(&fit(MODEL, &[], &text).unwrap()), 1e-9);
    let point = &report.excluded[0];
    assert_eq!(
        (point.row, &*point.group, point.values.0[1].1),
        (14, "b", 99.0)
    );
    assert!(report.notes[0].ends_with("14."));
    assert_eq!(
        linked(&format!("{model}&exclude=99"), &text)
            .unwrap_err()
            .field,
        Field::Excluded
    );

    let mut asked = request("WT, mut = V*S/(K[column] + S)", &[]);
    asked.exclude("3:mut");
    let table = read(wide().as_bytes(), &Choices::default()).unwrap();
    let mut fitter = Fitter::new(
        &asked,
        &table.table(&asked.wanted()).unwrap(),
        &<_>::default(),
    )
    .unwrap();
    while fitter.advance() {}
    let [first, second] = &fitter.plot().series[..] else {
        panic!("two series")
    };
    assert!(!first.excluded.contains(&true) && second.excluded[5] && second.keys[5] == "3:mut");
    assert!(second.name == "mut" && second.prediction.len() == second.curve.len());
}

#[test]
fn a_robust_loss_finds_a_peak_that_an_outlier_would_hide() {
    let peak = sampled(40, 10.0, 0.02, |x| 2.0 * exp(-(x - 3.0) * (x - 3.0))) + "8.1,9\n";
    let model = "model=y=a*exp(-((x-m)/w)^2)";
    assert!(estimate(&linked(model, &peak).unwrap(), "m").value > 7.0);
    let report = linked(&format!("{model}&loss=cauchy"), &peak).unwrap();
    assert_values(&report, &[2.0, 3.0, 1.0], 0.03);
    assert!(report.aicc.is_none() && report.notes[0].ends_with("42."));
}

#[test]
fn an_interval_is_open_or_cut_where_the_data_say_no_more() {
    // Far below saturation, any large K will do.
    let text = sampled(12, 1.0, 0.02, |x| 10.0 * x / (10.0 + x));
    let open = estimate(&fit("y = V*x/(K + x)", &["K=0.."], &text).unwrap(), "K");
    assert!(matches!(open.interval, Some([Some(low), None]) if (1.0..open.value).contains(&low)));
    let cut = fit("y = V*x/(K + x)", &["K=0..500"], &text).unwrap();
    assert!(
        estimate(&cut, "K").interval.unwrap()[1] == Some(500.0) && cut.notes[0].ends_with("K.")
    );

    let product = fit("y = a*b*x; slope = a*b; twice = 2*a", &[], &text).unwrap();
    assert_eq!(estimate(&product, "a").interval.unwrap()[1], None);
    let line = estimate(&fit("y = a*x", &[], &text).unwrap(), "a")
        .stderr
        .unwrap();
    let [slope, twice] = [0, 1].map(|k| product.derived.0[k].1.stderr);
    assert!((slope.unwrap() / line - 1.0).abs() < 1e-9 && twice.is_none());
}

#[test]
fn a_group_with_no_response_gets_no_upper_limit_for_its_midpoint() {
    let mut text = String::from("g,x,y\n");
    for x in [0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 100.0] {
        // The best fit takes this bump for the foot of a falling curve, which ends before the doses begin.
        let bump = if x == 0.01 { 2.0 } else { 0.0 };
        for y in [3.0, 7.0] {
            writeln!(text, "active,{x},{}", y + 95.0 * x / (1.0 + x)).unwrap();
            writeln!(text, "inert,{x},{}", y + bump).unwrap();
        }
    }
    let report = fit("y = b + (t - b)/(1 + (E[g]/x)^h[g])", &[], &text).unwrap();
    let upper = |name| estimate(&report, name).interval.unwrap()[1];
    assert!(upper("E[inert]").is_none() && upper("E[active]").is_some_and(|end| end < 1.5));
}

#[test]
fn groups_in_unix_time_are_refused_as_one_curve_is() {
    let row = |k: u32| {
        let (group, x) = (f64::from(k % 2), f64::from(k) * 100.0);
        format!(
            "{group},{},{}\n",
            x + 1.7e9,
            3.0 * exp(-x / 900.0) + group / 9.0
        )
    };
    let text = format!("g,x,y\n{}", (0..30).map(row).collect::<String>());
    let refusal = fit("y = a*exp(-x/k) + c[g]", &[], &text).unwrap_err();
    assert!(refusal.message.contains("(x - 1700000000)"), "{refusal:?}");
}

#[test]
fn derived_values_may_stand_anywhere_and_follow_the_groups() {
    let model = format!("ease = V/K\n{MODEL}\nratio = K[mut]/K[WT]");
    let report = fit(&model, &[], &long(["WT", "mut"])).unwrap();
    let [k, other, v] = values(&report)[..] else {
        panic!("three parameters")
    };
    let found = report
        .derived
        .0
        .iter()
        .map(|(name, one)| (name.as_str(), one.value));
    assert!(found.eq([
        ("ease[WT]", v / k),
        ("ease[mut]", v / other),
        ("ratio", other / k)
    ]));
}

#[test]
fn only_nested_models_get_an_f_test() {
    let text = sampled(25, 5.0, 0.02, |x| 3.0 * exp(-0.7 * x) + 0.5);
    let report = linked(
        "model=y=a*exp(-k*x)&compare=y=c+b*exp(-x/t)&compare=y=a+b*x+c*x^2",
        &text,
    )
    .unwrap();
    let [_, nested, other] = &report.comparisons[..] else {
        panic!("three models")
    };
    assert!(nested.test.unwrap().p < 1e-9 && nested.weight > Some(0.99) && other.test.is_none());
    assert!(report.pattern.is_some());
    assert_eq!(
        fit("y = a*exp(-k*x) + c", &[], &text).unwrap().pattern,
        None
    );
    for settings in [
        "compare=ln(y)=a+b*x",
        "compare=y=a*x&loss=huber",
        "compare=y=a*(x",
    ] {
        let refusal = linked(&format!("model=y=a*exp(-k*x)&{settings}"), &text).unwrap_err();
        assert_eq!(refusal.field, Field::Compare(0));
    }
}

#[test]
fn slips_in_grouping_are_named() {
    for (model, cause) in [
        ("v = V*S/(K[enzyem] + S)", "did you mean enzyme?"),
        ("v = V*S/(K[enzyme] + S) + K", "also stands as K"),
        ("v = V*S/(K[column] + S)", "needs several columns"),
        ("v = V*S[enzyme]", "S is a column"),
        (
            "v = V*S/(K[enzyme] + S); r = K[c]/K[a]",
            "no equation uses r",
        ),
    ] {
        let message = fit(model, &[], &long(["a", "b"])).unwrap_err().message;
        assert!(message.contains(cause), "{model}: {message}");
    }
}

#[test]
fn one_outlier_is_not_taken_for_its_groups_scatter() {
    let advises = |loss: &str, error: fn(usize, f64) -> f64| {
        let mut random = Random::new(5, Stream::Noise);
        let row = |k: usize| {
            let noise = error(k, 0.1 * random.normal());
            format!("{},{},{}\n", ["WT", "mut"][k % 2], k / 2, k as f64 + noise)
        };
        let text = format!("g,x,y\n{}", (0..48).map(row).collect::<String>());
        let report = linked(&format!("model=y=a[g]*x%2Bb[g]&loss={loss}"), &text).unwrap();
        report
            .notes
            .iter()
            .any(|note| note.starts_with("mut scatters"))
    };
    for loss in ["huber", "cauchy"] {
        assert!(!advises(loss, |k, noise| if k == 21 {
            30.0
        } else {
            noise
        }));
    }
    for loss in ["squares", "huber"] {
        assert!(advises(loss, |k, noise| noise * [1.0, 8.0][k % 2]));
    }
}

#[test]
fn a_derived_value_picks_groups_whose_names_are_no_words() {
    let model = format!("{MODEL}\nshift = K[5-FU]/K[Cpd A]");
    let report = fit(&model, &[], &long(["Cpd A", "5-FU"])).unwrap();
    let values = values(&report);
    assert_eq!(report.derived.0[0].1.value, values[1] / values[0]);
}

#[test]
fn data_that_never_level_off_give_no_false_certainty() {
    let model = "v = V*S/(K + S)\nslope = V/K";
    let is_said = |report: &FitReport| report.warnings.iter().any(|one| one.contains("other sign"));
    for (unit, has_error) in [("", true), ("e-6", false)] {
        let rows = (1..).zip([2.11, 3.94, 5.89, 8.36, 10.35, 12.26]);
        let rows: String = rows
            .map(|(s, v)| format!("{s}{unit},{v}{unit}\n"))
            .collect();
        let text = format!("S,v\n{rows}");
        let [ranged, free] = [&["K=0.."][..], &[]].map(|ranges| fit(model, ranges, &text).unwrap());
        // A line, which takes the curvature as known, would have an error of about 0.02.
        let error = ranged.derived.0[0].1.stderr;
        assert!(error.is_none_or(|error| error > 0.05) && error.is_some() == has_error);
        assert!(is_said(&free) && !is_said(&ranged));
    }
}
