//! The tables with a row for each algorithm on each problem.

use super::{deciding_test, deviation, in_each_dimension, is_best};
use crate::lab::analysis::Analysis;
use crate::lab::samples::Sample;
use crate::lab::statistics::{BEST, Correction, MEAN, MEDIAN, STATISTICS, Test, WORST};
use crate::lab::study::Study;
use crate::lab::table::{Cell, Heading, RowKind, Table, headings};

/// A row for each case and each column that `numbers` has anything for.
fn by_cell(
    study: &Study,
    names: &[&str],
    numbers: impl Fn(usize) -> Vec<Option<Vec<Cell>>>,
) -> Table {
    let rest = names.iter().map(|name| Heading::number("", name));
    let mut table = Table {
        headings: headings(
            [Heading::text(translate!("Algorithm"))]
                .into_iter()
                .chain(rest),
        ),
        ..Table::default()
    };
    for case in 0..study.plan.cases.len() {
        let problem = study.case_cells(case);
        for (column, numbers) in numbers(case).into_iter().enumerate() {
            if let Some(numbers) = numbers {
                let name = Cell {
                    source: Some([column, case]),
                    ..Cell::new(&study.columns[column].label)
                };
                table.push(
                    RowKind::Main,
                    [problem.clone(), vec![name], numbers].concat(),
                );
            }
        }
    }
    table
}

pub fn summaries(study: &Study) -> Table {
    let is_feasible = study.cells().all(Sample::is_feasible);
    let counts = &[
        translate!("runs"),
        translate!("feasible"),
        translate!("violation"),
    ][..if is_feasible { 1 } else { 3 }];
    let names = [counts, &STATISTICS.map(|(name, _)| translate!(name))].concat();
    let numbers = |case: usize| {
        let samples = study.samples(case);
        let marked = [BEST, WORST, MEDIAN, MEAN].map(|one| (one.1, is_best(samples, one)));
        let row = |(column, sample): (usize, &Sample)| {
            let mut cells = vec![
                Cell::new(sample.runs()),
                Cell::new(sample.feasible()),
                Cell::number(sample.violation(), 3),
            ];
            cells.truncate(counts.len());
            cells.extend(marked.iter().map(|(statistic, is_best)| Cell {
                bold: is_best[column],
                ..Cell::number(sample.summary.as_ref().map(statistic), 4)
            }));
            cells.push(Cell::number(deviation(sample), 4));
            (sample.runs() > 0).then_some(cells)
        };
        samples.columns.iter().enumerate().map(row).collect()
    };
    let whose = match is_feasible {
        true => "",
        false => translate!("'s feasible runs, and the mean violation of the rest"),
    };
    Table {
        title: message!("Summaries"),
        caption: message!(
            "The final {noun}s of each algorithm{whose}. The standard deviation divides by n − 1.",
            noun = study.noun(),
            whose
        ),
        notes: study.conventions(),
        ..by_cell(study, &names, numbers)
    }
}

pub fn tests(study: &Study, analysis: &Analysis) -> Table {
    let names = [
        &[translate!("runs")][..],
        &Test::ALL.map(Test::title),
        &[analysis.correction.title(), "A12"],
    ]
    .concat();
    let row = |column: usize, case: usize| {
        let comparison = analysis.comparisons[column][case].as_ref()?;
        let runs = [column, analysis.reference].map(|k| study.samples(case).columns[k].runs());
        let mut cells = vec![Cell::new(format!("{}, {}", runs[0], runs[1]))];
        cells.extend(comparison.p_values().map(|p| Cell::number(p, 3)));
        cells.push(Cell {
            mark: comparison.outcome.mark(),
            ..Cell::number(Some(comparison.p_adjusted), 3)
        });
        cells.push(Cell::new(format!("{:.2}", comparison.a12)));
        Some(cells)
    };
    let numbers = |case| (0..study.columns.len()).map(|k| row(k, case)).collect();
    let reference = &study.columns[analysis.reference].label;
    let mut notes = study.conventions();
    let test = deciding_test(study, analysis);
    notes.push(match analysis.correction {
        Correction::None => message!("The marks follow the {test}, with no correction.", test),
        correction => message!(
            "{correction} is the p-value of the {test}, adjusted over each algorithm's rows{scope}.",
            correction = correction.title(),
            test,
            scope = in_each_dimension(analysis)
        ),
    });
    notes.push(message!(
        "The signed-rank test takes only the run numbers that both have."
    ));
    notes.push(match analysis.is_proposed {
        true => message!(
            "The marks are {reference}'s wins, ties and losses. A12 is the chance that a run of {reference} ends lower than one of the row's algorithm, with ties as halves.",
            reference
        ),
        false => message!(
            "A12 is the chance that a run ends lower than one of {reference}, with ties as halves.",
            reference
        ),
    });
    Table {
        title: message!("Tests"),
        caption: message!(
            "Two-sided p-values against {reference}, whose runs are counted second.",
            reference
        ),
        notes,
        ..by_cell(study, &names, numbers)
    }
}
