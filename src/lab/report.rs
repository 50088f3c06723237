//! A study's statistics as three tables.

use super::analysis::{Analysis, Outcome};
use super::plan::Case;
use super::statistics::{ALPHA, Summary, Test};
use super::study::Study;
use super::table::{Cell, Heading, Kind, Table, significant, tally};
use crate::problems::Typed;
use crate::text::{counted, number};

/// The comparison at a glance, every summary, and every test.
pub fn tables(study: &Study, analysis: &Analysis) -> Vec<Table> {
    let mut tables = vec![overview(study, analysis), summaries(study, analysis)];
    tables.extend((study.columns.len() > 1).then(|| tests(study, analysis)));
    tables
}

impl Study {
    /// "30 runs" or, while cells differ, "12 to 13 runs".
    pub fn runs_in_words(&self) -> String {
        match self.run_counts() {
            (fewest, most) if fewest == most => counted(most, "run"),
            (fewest, most) => format!("{fewest} to {}", counted(most, "run")),
        }
    }

    /// The fewest and the most runs in any cell of the plan.
    pub fn run_counts(&self) -> (usize, usize) {
        let cases = self.plan.cases.len();
        let counts = (0..self.plan.algorithms.len() * cases)
            .map(|k| self.cell(k / cases, k % cases).count());
        (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0))
    }

    /// What a reader must know of any table or file that comes from this study.
    pub fn conventions(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.zero() > 0.0 {
            notes.push(format!("Errors up to {} count as 0.", number(self.zero())));
        }
        if self
            .plan
            .cases
            .iter()
            .any(|case| case.name.starts_with("cec2017"))
        {
            notes.push("CEC2017 is numbered as in the organisers' code: 30 functions, with Zakharov as the third.".into());
        }
        notes.extend(self.notes_on_formulas());
        notes
    }

    fn notes_on_formulas(&self) -> Vec<String> {
        let (mut notes, problems) = (Vec::new(), self.plan.problems());
        let typed = || problems.iter().filter_map(|problem| problem.typed());
        if !typed().all(Typed::has_minimum) {
            notes.push(
                "Where a formula states no minimum, its value stands in for its error.".into(),
            );
        }
        if typed().any(Typed::has_constraints) {
            notes.push(
                "Feasible points rank before the others, and an equality may miss by 1e-4.".into(),
            );
        }
        let failed = self
            .all()
            .filter(|(_, record)| record.error == f64::INFINITY)
            .count();
        if failed > 0 {
            notes.push(format!(
                "{} found no feasible point with a value. Such a run ranks last, with an infinite error.",
                counted(failed, "run")
            ));
        }
        for (case, Case { name, .. }) in self.plan.cases[..problems.len()].iter().enumerate() {
            let label = self.plan.label(case);
            notes.extend((label != *name).then(|| {
                format!(
                    "Here {label} is {}",
                    name.replace(',', ", ").replace(",  ", ", ")
                )
            }));
        }
        notes
    }

    fn case_cells(&self, case: usize) -> Vec<Cell> {
        vec![
            Cell::new(self.plan.label(case)),
            Cell::new(self.plan.cases[case].dim),
        ]
    }
}

fn headings(rest: impl IntoIterator<Item = Heading>) -> Vec<Heading> {
    [Heading::text("Problem"), Heading::number("", "D")]
        .into_iter()
        .chain(rest)
        .collect()
}

/// Whether no other algorithm is lower in this statistic, if there is any other.
fn is_lowest(
    analysis: &Analysis,
    column: usize,
    case: usize,
    statistic: fn(&Summary) -> f64,
) -> bool {
    let of = |summaries: &Vec<Option<Summary>>| summaries[case].as_ref().map(statistic);
    let lowest = analysis.summaries.iter().filter_map(of).reduce(f64::min);
    analysis.summaries.len() > 1 && lowest.is_some() && of(&analysis.summaries[column]) == lowest
}

/// "mean ± std".
fn spread_cell(summary: Option<Summary>, source: [usize; 2]) -> Cell {
    Cell {
        detail: summary.map_or(String::new(), |summary| {
            format!("± {}", significant(summary.std, 3))
        }),
        source: Some(source),
        ..Cell::number(summary.map(|summary| summary.mean), 4)
    }
}

fn overview(study: &Study, analysis: &Analysis) -> Table {
    let columns = 0..study.columns.len();
    let mut table = Table {
        title: "Mean error".into(),
        caption: format!(
            "Mean ± standard deviation over {} of {}.",
            study.runs_in_words(),
            study.plan.budget
        ),
        notes: study.conventions(),
        headings: headings(
            study
                .columns
                .iter()
                .map(|column| Heading::number("", &column.label)),
        ),
        rows: Vec::new(),
    };
    for case in 0..study.plan.cases.len() {
        let mut cells = study.case_cells(case);
        cells.extend(columns.clone().map(|column| {
            Cell {
                mark: analysis.comparisons[column][case]
                    .as_ref()
                    .map_or("", |test| test.outcome.sign()),
                bold: is_lowest(analysis, column, case, MEAN.1),
                ..spread_cell(analysis.summaries[column][case], [column, case])
            }
        }));
        table.push(Kind::Main, cells);
    }
    for (column, imported) in study
        .columns
        .iter()
        .enumerate()
        .filter(|(_, column)| column.imported)
    {
        let runs = analysis.summaries[column]
            .iter()
            .flatten()
            .map(|summary| summary.runs)
            .max();
        table.notes.push(format!(
            "{} is imported, with {}.",
            imported.label,
            counted(runs.unwrap_or(0), "run")
        ));
    }
    if columns.len() > 1 {
        table.notes.extend(note_on_costs(study));
        add_totals(&mut table, study, analysis);
    }
    table
}

/// Equal generations can hide very unequal numbers of evaluations.
fn note_on_costs(study: &Study) -> Option<String> {
    let cost = |column: usize| {
        let records = (0..study.plan.cases.len()).flat_map(|case| study.cell(column, case));
        let (runs, sum) = records.fold((0, 0), |(runs, sum), (_, record)| {
            (runs + 1, sum + record.evaluations)
        });
        Some(format!(
            "{} for {}",
            u64::checked_div(sum, runs)?,
            study.columns[column].label
        ))
    };
    let note = || {
        let costs: Vec<String> = (0..study.columns.len()).filter_map(cost).collect();
        (!costs.is_empty()).then(|| {
            format!(
                "Equal generations are not equal work. A run's mean evaluations were {}.",
                costs.join("; ")
            )
        })
    };
    study.plan.budget.counts_generations().then(note)?
}

fn add_totals(table: &mut Table, study: &Study, analysis: &Analysis) {
    let total = |name, cells: Vec<Cell>| [vec![Cell::new(name), Cell::default()], cells].concat();
    let counts = |column| match analysis.tally(column) {
        _ if column == analysis.reference => Cell::default(),
        counts => Cell::new(tally(counts)),
    };
    table.push(
        Kind::Total,
        total(
            "Win/tie/loss",
            (0..study.columns.len()).map(counts).collect(),
        ),
    );
    let [win, tie, loss] = Outcome::ALL.map(Outcome::sign);
    table.notes.push(format!(
        "The lowest mean of each row is marked. The signs mark a win ({win}), a tie ({tie}) or a loss ({loss}) against {} by the two-sided {} test at 0.05, with Holm's correction over each column.",
        study.columns[analysis.reference].label,
        analysis.test.title(),
    ));
    let (runs, needed) = (
        study.run_counts().1,
        runs_needed(analysis.test, study.plan.cases.len()),
    );
    if (1..needed).contains(&runs) {
        table.notes.push(format!(
            "With {}, this test can show almost nothing but ties. It needs {needed} runs to show even a plain win here.",
            counted(runs, "run")
        ));
    }
    if let Some(friedman) = &analysis.friedman {
        let lowest = friedman.ranks.iter().copied().fold(f64::MAX, f64::min);
        let rank = |&rank: &f64| Cell {
            bold: rank == lowest,
            ..Cell::new(format!("{rank:.2}"))
        };
        table.push(
            Kind::Total,
            total("Friedman rank", friedman.ranks.iter().map(rank).collect()),
        );
        table.notes.push(format!(
            "Friedman's test of the means in {} gives p = {}. The critical difference of ranks is {:.2}.",
            counted(friedman.problems, "row"),
            significant(friedman.p, 3),
            friedman.critical_difference,
        ));
    }
}

/// The fewest runs with which two samples that lie far apart differ significantly, in one of so many rows.
fn runs_needed(test: Test, rows: usize) -> usize {
    let shows = |&runs: &usize| {
        let sample = |from: f64, step: f64| {
            (0..runs)
                .map(|k| from + step * k as f64)
                .collect::<Vec<_>>()
        };
        let p = test
            .apply(&sample(0.0, 1.0), &sample(1e9, 2.0), &sample(-1e9, -1.0))
            .p;
        p * (rows as f64) < ALPHA
    };
    (2..30).find(shows).unwrap_or(30)
}

pub type Statistic = (&'static str, fn(&Summary) -> f64);

pub const BEST: Statistic = ("best", |summary| summary.best);
const WORST: Statistic = ("worst", |summary| summary.worst);
pub const MEDIAN: Statistic = ("median", |summary| summary.median);
pub const MEAN: Statistic = ("mean", |summary| summary.mean);
pub const STD: Statistic = ("std", |summary| summary.std);
pub const STATISTICS: [Statistic; 5] = [BEST, WORST, MEDIAN, MEAN, STD];

/// A row for each case and each column that `numbers` has anything for.
fn by_cell(
    study: &Study,
    names: &[&str],
    numbers: impl Fn(usize, usize) -> Option<Vec<Cell>>,
) -> Table {
    let rest = names.iter().map(|name| Heading::number("", name));
    let mut table = Table {
        headings: headings([Heading::text("Algorithm")].into_iter().chain(rest)),
        ..Table::default()
    };
    for case in 0..study.plan.cases.len() {
        for (column, algorithm) in study.columns.iter().enumerate() {
            if let Some(numbers) = numbers(column, case) {
                let name = Cell {
                    source: Some([column, case]),
                    ..Cell::new(&algorithm.label)
                };
                table.push(
                    Kind::Main,
                    [study.case_cells(case), vec![name], numbers].concat(),
                );
            }
        }
    }
    table
}

fn summaries(study: &Study, analysis: &Analysis) -> Table {
    let names = [&["runs"][..], &STATISTICS.map(|(name, _)| name)].concat();
    let numbers = |column: usize, case: usize| {
        let summary = analysis.summaries[column][case]?;
        let cells = STATISTICS.map(|(name, statistic)| Cell {
            bold: name != STD.0 && is_lowest(analysis, column, case, statistic),
            ..Cell::number(Some(statistic(&summary)), 4)
        });
        Some([&[Cell::new(summary.runs)][..], &cells].concat())
    };
    Table {
        title: "Summaries".into(),
        caption: "The final errors of each algorithm. The standard deviation divides by n − 1."
            .into(),
        notes: study.conventions(),
        ..by_cell(study, &names, numbers)
    }
}

fn tests(study: &Study, analysis: &Analysis) -> Table {
    let names = [&Test::ALL.map(Test::title)[..], &["Holm", "A12"]].concat();
    let numbers = |column: usize, case: usize| {
        let comparison = analysis.comparisons[column][case].as_ref()?;
        let adjusted = Cell {
            mark: comparison.outcome.sign(),
            ..Cell::number(Some(comparison.p_holm), 3)
        };
        let cells = comparison.p_values().map(|p| Cell::number(Some(p), 3));
        Some(
            [
                &cells[..],
                &[adjusted, Cell::new(format!("{:.2}", comparison.a12))],
            ]
            .concat(),
        )
    };
    let reference = &study.columns[analysis.reference].label;
    Table {
        title: "Tests".into(),
        caption: format!("Two-sided p-values against {reference}."),
        notes: vec![format!(
            "Holm is the {} p-value, adjusted over each algorithm's rows. A12 is the chance that a run ends lower than one of {reference}, with ties as halves.",
            analysis.test.title()
        )],
        ..by_cell(study, &names, numbers)
    }
}
