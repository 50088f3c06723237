//! The DE-EO paper. Its numbers and its functions were not available to us, so its claims are
//! judged on five stand-ins.

use super::findings::{Claim, Rerun, Section, Standing};
use super::verdict::Verdict;
use crate::lab::analysis::Outcome;
use crate::lab::report::{MEAN, STD, Statistic};
use crate::lab::statistics::{Summary, Test};
use crate::lab::table::{Cell, Heading, Kind, Table};
use crate::text::all_of;

/// The protocol lists the three algorithms under each strategy in turn.
const STRATEGIES: [&str; 2] = ["rand/1", "best/1"];
const ALGORITHMS: [&str; 3] = ["DE", "DE-EO", "as printed"];

/// The stand-ins for the paper's multimodal f2 to f5.
const MULTIMODAL: std::ops::Range<usize> = 1..5;

/// With fewer, a rank-sum test cannot reach 0.05.
const FEWEST_RUNS: usize = 4;

pub fn section(rerun: Rerun) -> Section {
    let plan = &rerun.study.plan;
    let setting = format!("D = {}, equal {}", plan.cases[0].dim, plan.budget.unit());
    Section {
        claims: (0..STRATEGIES.len())
            .map(|strategy| claim(rerun, &setting, strategy))
            .collect(),
        tables: vec![errors(rerun, &setting)],
        verdicts: vec![Verdict::NotComparable; plan.algorithms.len() * plan.cases.len()],
        ..Section::default()
    }
}

pub fn gist(reruns: &[Rerun]) -> String {
    let [random, greedy] = [0, 1].map(|strategy| {
        let column = strategy * ALGORITHMS.len() + 1;
        Outcome::count(
            reruns
                .iter()
                .flat_map(|&rerun| MULTIMODAL.map(move |case| sign(rerun, column, case))),
        )
    });
    format!(
        "EO's kicks help DE/best/1 in {} of {} multimodal comparisons and harm it in {}, while they help DE/rand/1 in {} and harm it in {}",
        greedy[0],
        reruns.len() * MULTIMODAL.len(),
        greedy[2],
        random[0],
        random[2]
    )
}

/// Against DE under the same strategy. The errors span many decades, so ranks are compared.
fn sign(rerun: Rerun, column: usize, case: usize) -> Outcome {
    let de = column - column % ALGORITHMS.len();
    Outcome::of(rerun.study.difference(Test::RankSum, [column, de], case))
}

fn title(rerun: Rerun, case: usize) -> String {
    rerun.study.plan.cases[case].problem.listing().title
}

fn errors(rerun: Rerun, setting: &str) -> Table {
    let study = rerun.study;
    let columns = STRATEGIES
        .iter()
        .flat_map(|strategy| ALGORITHMS.map(|name| Heading::number(strategy, name)));
    let mut table = Table {
        title: setting.into(),
        caption: format!("Mean errors after {}. {}.", study.plan.budget, rerun.runs_in_words()),
        notes: vec!["The published numbers were not available to us and the functions are stand-ins, so no cell is comparable. A sign marks a win (+), tie (=) or loss (−) against DE by a rank-sum test at 0.05, which takes four runs to show anything.".into()],
        headings: [Heading::text("Function")].into_iter().chain(columns).collect(),
        rows: Vec::new(),
    };
    let is_tested = study.run_counts().0 >= FEWEST_RUNS;
    for case in 0..study.plan.cases.len() {
        let mut row = |kind, name: &str, cell: &dyn Fn(usize) -> Cell| {
            let cells = (0..study.plan.algorithms.len()).map(cell);
            table.push(kind, [Cell::new(name)].into_iter().chain(cells).collect());
        };
        let statistic = |column, (_, of): Statistic| {
            Cell::number(study.summary(column, case).as_ref().map(of), 3)
        };
        row(Kind::Main, &title(rerun, case), &|column| {
            let has_sign = is_tested && !column.is_multiple_of(ALGORITHMS.len());
            let mark = if has_sign {
                sign(rerun, column, case).sign()
            } else {
                ""
            };
            Cell {
                mark,
                source: Some([column, case]),
                ..statistic(column, MEAN)
            }
        });
        row(Kind::Minor, STD.0, &|column| statistic(column, STD));
        if study.plan.budget.counts_generations() {
            row(Kind::Minor, "million evaluations", &|column| {
                let used: Vec<f64> = study
                    .cell(column, case)
                    .map(|(_, record)| record.evaluations as f64 / 1e6)
                    .collect();
                Cell::number(Summary::of(&used).map(|used| used.mean), 3)
            });
        }
    }
    table
}

fn claim(rerun: Rerun, setting: &str, strategy: usize) -> Claim {
    let column = strategy * ALGORITHMS.len() + 1;
    let found = |outcome| MULTIMODAL.filter(move |&case| sign(rerun, column, case) == outcome);
    let phrases = Outcome::ALL
        .into_iter()
        .zip(["wins", "ties", "loses"])
        .filter_map(|(outcome, verb)| {
            let names = all_of(found(outcome).map(|case| title(rerun, case)));
            (!names.is_empty()).then(|| format!("{verb} on {names}"))
        });
    let counts = Outcome::ALL.map(|outcome| found(outcome).count());
    let (verdict, evidence) = if rerun.study.run_counts().0 < FEWEST_RUNS {
        (Standing::Open, "We have too few runs for a test.".into())
    } else {
        let evidence = format!("It {}.", phrases.collect::<Vec<_>>().join("; "));
        (
            rerun.standing(counts, MULTIMODAL.len(), MULTIMODAL.len()),
            evidence,
        )
    };
    let claim = format!(
        "With {}, DE-EO beats DE on all four multimodal functions ({setting}).",
        STRATEGIES[strategy]
    );
    Claim {
        claim,
        verdict,
        evidence,
    }
}
