//! What the paper says of results that are made up to have a known outcome.

use super::*;
use crate::lab::record::Record;
use crate::lab::{Task, log};
use crate::link;

/// `error` takes a run's algorithm, case and number, and may leave the run out.
fn paper(
    settings: &str,
    error: impl Fn(usize, usize, usize) -> Option<f64>,
) -> Result<Vec<TextFile>> {
    let link = format!("#/lab?{settings}");
    let plan = link::lab::read(&link).unwrap();
    let line = |task: Task| {
        let error = error(task.algorithm, task.case, task.run)?;
        let best = plan.cases[task.case].minimum().value + error;
        let record = Record {
            best,
            ..Record::imported(&[error], 100)
        };
        Some(log::run_line(&plan, task, &record))
    };
    let lines: String = (0..plan.len())
        .map(|index| plan.task(index))
        .filter_map(line)
        .collect();
    let mut study = Study::with_lines(plan.clone(), &lines).unwrap();
    study.set_options(link::report::read(&link).strict().unwrap());
    files(&study, &link::stored::origin(&study))
}

fn said(settings: &str, error: impl Fn(usize, usize, usize) -> Option<f64>) -> String {
    let files = paper(settings, error).unwrap();
    files
        .into_iter()
        .find(|file| file.path == "results.tex")
        .unwrap()
        .text
}

#[track_caller]
fn check(text: &str, has: &[&str], lacks: &[&str]) {
    for part in has {
        assert!(text.contains(part), "no \"{part}\" in {text}");
    }
    for part in lacks {
        assert!(!text.contains(part), "\"{part}\" in {text}");
    }
}

const THREE: &str = "algorithm=de&algorithm=jde&algorithm=jso&problem=cec2014:1-10&dim=10";
const CLAIMS: [&str; 3] = [
    "significantly better",
    "significantly worse",
    "lowest mean rank",
];

/// Each algorithm is plainly worse than the one before it.
fn ordered(algorithm: usize, case: usize, run: usize) -> Option<f64> {
    Some((1 + 100 * algorithm * (case + 1) + run) as f64)
}

#[test]
fn plain_differences_are_stated_alike_from_either_side() {
    for side in ["against", "proposed"] {
        let has = [
            "Against DE, jDE is significantly better on none of 10 problems and worse on 10.",
            "Against jSO, jDE is significantly better on 10 of 10 problems and worse on none.",
            "finds jDE significantly better than jSO (adjusted $p = 3.91\\times10^{-3}$), and significantly worse than DE",
            "The lowest mean rank, 1.00, is that of DE.",
            "fig:ranks-D10",
        ];
        let lacks = [
            "Ablation",
            "Parameter study",
            "Bias",
            "incomplete",
            "little power",
        ];
        check(
            &said(&format!("{THREE}&runs=10&{side}=jde"), ordered),
            &has,
            &lacks,
        );
    }
}

#[test]
fn nothing_is_claimed_without_a_significant_test() {
    let mixed = |algorithm, case, run| Some((1 + 3 * run + (algorithm + case) % 3) as f64);
    let text = said(&format!("{THREE}&runs=10"), mixed);
    check(
        &text,
        &[
            "does not show that they are equally good",
            "may be due to chance",
        ],
        &CLAIMS,
    );
    check(&text, &[], &["fig:ranks"]);

    let text = said(
        "algorithm=de&algorithm=jde&algorithm=jso&problem=cec2014:1-4&dim=10&runs=3",
        ordered,
    );
    check(
        &text,
        &["With as few as 3 runs", "are too few for Wilcoxon's test"],
        &CLAIMS,
    );

    let text = said("algorithm=de&problem=cec2014:1-10&dim=10&runs=10", ordered);
    check(
        &text,
        &["We study DE~\\cite{storn1997}", "nothing to test"],
        &["significant", "Wilcoxon"],
    );
}

#[test]
fn each_dimension_is_judged_by_itself_on_the_runs_that_it_has() {
    let patchy = |algorithm, case, run| match (algorithm, case) {
        (1, 0..3) | (2, 10..) => None,
        (_, ..10) => ordered(algorithm, case, run),
        _ => ordered(2 - algorithm, case, run),
    };
    let has = [
        "it lacks 130 of its 600 runs",
        "$D=10$. Against jDE, DE is significantly better on 7 of 7 problems",
        "$D=30$. Against jDE, DE is significantly better on none of 10 problems and worse on 10. There are no results on which to test DE against jSO.",
        "Friedman's test on 7 problems",
    ];
    check(&said(&format!("{THREE},30&runs=10"), patchy), &has, &[]);
    assert!(paper(THREE, |_, _, _| None).is_err());
}

#[test]
fn a_win_at_the_centre_comes_with_its_caveat() {
    let settings = "algorithm=eode&algorithm=lshade&problem=cec2014:25&dim=30&runs=8";
    let error = |algorithm: usize, case: usize, run: usize| {
        Some(
            [[200.0, 220.0], [203.0, 203.0]][algorithm][case]
                + (run * (algorithm + case)) as f64 / 10.0,
        )
    };
    let has = [
        "EODE is significantly better than L-SHADE. These results need care, since runs of EODE ended at the centre",
        "was not repeated with the problems moved",
    ];
    check(&said(settings, error), &has, &[]);
    let has = [
        "The problem is F25 of",
        "the ranking does not hold when the problems are moved",
    ];
    check(
        &said(&format!("{settings}&moved=1"), error),
        &has,
        &["was not repeated"],
    );
}

#[test]
fn variants_and_sweeps_have_sections_of_their_own() {
    let settings = "algorithm=eode&algorithm=eode,Jr=0&algorithm=de,F=0.3..0.9&ablation=eode,Jr=0&dim=10&runs=10";
    let has = [
        "We compare EODE~\\cite{fang2021} and DE (F=0.5)~\\cite{storn1997}.",
        "We compare EODE with 1 variant: EODE (Jr=0).",
        "Against EODE (Jr=0), EODE is significantly better on 6 of 6",
        "The lowest mean rank, 1.00, is that of F~=~0.3",
    ];
    check(
        &said(&format!("{settings}&problem=cec2014:1-6"), ordered),
        &has,
        &[],
    );
    let text = said(&format!("{settings}&problem=cec2014:1"), ordered);
    check(&text, &["rest on 1 problem, too few"], &["is that of F"]);
}

#[test]
fn no_sentence_contradicts_another() {
    let two = "algorithm=de&algorithm=jde&problem=cec2014:1-10&dim=10&runs=30";
    let uneven =
        |algorithm, case, run| ordered(algorithm, case, run).filter(|_| algorithm == 0 || run < 5);
    let lacks = ["little power", "Friedman's test~"];
    check(&said(two, uneven), &["significantly better on 10"], &lacks);

    // Six problems would do for one rival, but not under Holm's correction over two.
    let six = "algorithm=de&algorithm=jde&algorithm=jso&problem=cec2014:1-6&dim=10&runs=10";
    check(
        &said(six, ordered),
        &["to tell DE from jDE or jSO"],
        &["no significant difference"],
    );

    // One run of DE in thirty goes far astray.
    let astray = |algorithm, case, run| match (algorithm, run) {
        (0, 0) => Some(1e9 + case as f64),
        _ => ordered(algorithm, case, run),
    };
    let has = [
        "finds DE significantly worse than jDE",
        "For jDE this points the other way",
    ];
    check(&said(two, astray), &has, &[]);
}

#[test]
fn a_renamed_algorithm_keeps_its_name_in_the_parameter_study() {
    let settings =
        "algorithm=de&algorithm=de,F=0.3..0.4&rename=de=Ours&problem=cec2014:1&dim=10&runs=3";
    let has = ["For Ours~\\cite", "Sensitivity of Ours, F=0.3..0.4"];
    check(&said(settings, ordered), &has, &[]);
}
