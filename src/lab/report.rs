//! A study's statistics as tables.

use super::analysis::{Analysis, Dimension, TestOutcome};
use super::bias::RankingCheck;
use super::conventions::runs_in_words;
use super::samples::{Sample, Samples};
use super::scoring::Measure;
use super::statistics::{ALPHA, BEST, MEAN, MEDIAN, STATISTICS, Statistic, Test, WORST};
use super::study::Study;
use super::table::{Cell, Heading, Mark, RowKind, Table, headings, significant, tally};
use crate::text::counted;

/// The comparison at a glance, every summary, every test, and the protocol's own measures.
pub fn tables(study: &Study, analysis: &Analysis) -> Vec<Table> {
    let mut tables = vec![overview(study, analysis), summaries(study)];
    tables.extend((study.columns.len() > 1).then(|| tests(study, analysis)));
    tables.extend(RankingCheck::table(study, &study.ranking_checks()));
    tables.extend(super::run_lengths::table(study));
    tables.extend(study.standings().iter().map(|one| one.table(study)));
    tables
}

impl Study {
    /// What the tables call their numbers.
    fn noun(&self) -> &'static str {
        let has_errors = |samples: &Samples| samples.scoring.measure == Measure::Error;
        match self.all_samples().any(has_errors) {
            true => Measure::Error.noun(),
            false => Measure::Value.noun(),
        }
    }

    pub(super) fn case_cells(&self, case: usize) -> Vec<Cell> {
        let noun = self.samples(case).scoring.measure.noun();
        let mut problem = Cell::new(self.plan.label(case));
        if noun != self.noun() {
            problem.detail = format!("({noun})");
        }
        vec![problem, Cell::new(self.plan.cases[case].dim)]
    }
}

/// For each column, whether it has this statistic and no other algorithm is ahead in it.
fn is_best(samples: &Samples, statistic: Statistic) -> Vec<bool> {
    let (places, values) = (samples.places(statistic), samples.statistic(statistic));
    let lowest = values.iter().flatten().copied().reduce(f64::min);
    let leads = |(place, &value): (Option<usize>, &Option<f64>)| match place.zip(value) {
        // The best run is the best however many others failed.
        Some(_) if statistic.0 == BEST.0 => value == lowest,
        Some((place, _)) => place == 0,
        None => false,
    };
    places.into_iter().zip(&values).map(leads).collect()
}

/// One run has no deviation.
fn deviation(sample: &Sample) -> Option<f64> {
    let summary = sample.summary.filter(|summary| summary.runs > 1)?;
    Some(summary.std)
}

/// A row whose first cell names it.
fn named_row(name: &str, dim: Cell, cells: impl Iterator<Item = Cell>) -> Vec<Cell> {
    [Cell::new(name), dim].into_iter().chain(cells).collect()
}

fn overview(study: &Study, analysis: &Analysis) -> Table {
    let counts = study.cells().map(Sample::runs).filter(|&runs| runs > 0);
    let whose = match study.cells().all(Sample::is_feasible) {
        true => "",
        false => translate!("the feasible ones of "),
    };
    let labels = study.columns.iter().map(|column| &column.label);
    let mut table = Table {
        title: message!("Mean {noun}", noun = study.noun()),
        caption: message!(
            "Mean ± standard deviation over {whose}{runs} of {budget}.",
            whose,
            runs = runs_in_words(counts),
            budget = study.plan.budget
        ),
        notes: study.conventions(),
        headings: headings(labels.map(|label| Heading::number("", label))),
        ..Table::default()
    };
    let is_comparison = study.columns.len() > 1;
    for dimension in &analysis.dimensions {
        for case in study.plan.cases_in(dimension.dim) {
            add_case(&mut table, study, analysis, case);
        }
        if is_comparison {
            add_totals(&mut table, analysis, dimension);
        }
    }
    for column in study.plan.algorithms.len()..study.columns.len() {
        let counts = study.all_samples().map(|case| case.columns[column].runs());
        table.notes.push(message!(
            "{label} is imported, with {runs}.",
            label = study.columns[column].label,
            runs = runs_in_words(counts.filter(|&runs| runs > 0))
        ));
    }
    if is_comparison {
        table.notes.extend(note_on_costs(study));
        table.notes.extend(notes_on_totals(study, analysis));
    }
    table
}

/// Its means, and below them whatever keeps them from being means of the plan's every run.
fn add_case(table: &mut Table, study: &Study, analysis: &Analysis, case: usize) {
    let samples = study.samples(case);
    let cells = || samples.columns.iter();
    let means = cells().zip(is_best(samples, MEAN)).enumerate();
    let means = means.map(|(column, (sample, bold))| Cell {
        detail: deviation(sample).map_or(String::new(), |std| format!("± {}", significant(std, 3))),
        mark: analysis.comparisons[column][case]
            .as_ref()
            .map_or(Mark::None, |test| test.outcome.mark()),
        bold,
        source: Some([column, case]),
        ..match sample.summary {
            None if sample.runs() > 0 => Cell::new(translate!("infeasible")),
            summary => Cell::number(summary.map(|summary| summary.mean), 4),
        }
    });
    let row = study.case_cells(case).into_iter().chain(means);
    table.push(RowKind::Main, row.collect());
    let mut add = |name, cell: fn(&Sample) -> Cell| {
        let row = named_row(name, Cell::default(), cells().map(cell));
        table.push(RowKind::Minor, row);
    };
    if !cells().all(Sample::is_feasible) {
        add(translate!("feasible runs"), |sample| {
            Cell::new(message!(
                "{feasible} of {runs}",
                feasible = sample.feasible(),
                runs = sample.runs()
            ))
        });
        add(translate!("mean violation of the rest"), |sample| {
            Cell::number(sample.violation(), 3)
        });
    } else if cells().any(|sample| ![0, study.plan.runs].contains(&sample.runs())) {
        add(translate!("runs"), |sample| Cell::new(sample.runs()));
    }
    study.add_runs_at_centre(table, case);
}

/// Equal generations can hide very unequal numbers of evaluations.
fn note_on_costs(study: &Study) -> Option<String> {
    let cost = |column: usize| {
        let records = (0..study.plan.cases.len()).flat_map(|case| study.cell(column, case));
        let (runs, sum) = records.fold((0, 0), |(runs, sum), (_, record)| {
            (runs + 1, sum + record.evaluations)
        });
        Some(message!(
            "{mean} for {label}",
            mean = u64::checked_div(sum, runs)?,
            label = study.columns[column].label
        ))
    };
    let note = || {
        let costs: Vec<String> = (0..study.columns.len()).filter_map(cost).collect();
        (!costs.is_empty()).then(|| {
            message!(
                "Equal generations are not equal work. A run's mean evaluations were {costs}.",
                costs = costs.join(translate!("; "))
            )
        })
    };
    study.plan.budget.counts_generations().then(note)?
}

fn add_totals(table: &mut Table, analysis: &Analysis, dimension: &Dimension) {
    let dim = || match analysis.dimensions.len() {
        1 => Cell::default(),
        _ => Cell::new(dimension.dim),
    };
    let counts = |(column, &counts): (usize, &[usize; 3])| match column == analysis.reference {
        true => Cell::default(),
        false => Cell::new(tally(counts)),
    };
    let counts = dimension.tallies.iter().enumerate().map(counts);
    table.push(
        RowKind::Total,
        named_row(translate!("Win/tie/loss"), dim(), counts),
    );
    if let Some(friedman) = &dimension.friedman {
        let lowest = friedman.ranks.iter().flatten().copied().reduce(f64::min);
        let ranks = friedman.ranks.iter().map(|&rank| Cell {
            bold: rank == lowest,
            ..Cell::new(rank.map_or("–".into(), |rank| format!("{rank:.2}")))
        });
        table.push(
            RowKind::Total,
            named_row(translate!("Friedman rank"), dim(), ranks),
        );
    }
}

/// The words that name the family of Holm's correction.
fn in_each_dimension(analysis: &Analysis) -> &'static str {
    match analysis.dimensions.len() {
        1 => "",
        _ => translate!(" in each dimension"),
    }
}

fn deciding_test(study: &Study, analysis: &Analysis) -> String {
    let is_of_means = matches!(analysis.test, Test::Pooled | Test::Welch);
    match is_of_means && !study.cells().all(Sample::is_feasible) {
        true => message!(
            "{test} test (or the rank-sum test, where a run is infeasible)",
            test = analysis.test.title()
        ),
        false => message!("{test} test", test = analysis.test.title()),
    }
}

fn notes_on_totals(study: &Study, analysis: &Analysis) -> Vec<String> {
    let [win, tie, loss] = TestOutcome::ALL.map(TestOutcome::sign);
    let mut notes = vec![message!(
        "The best mean of each row is marked. The signs mark a win ({win}), a tie ({tie}) or a loss ({loss}) against {label} by the two-sided {test} at 0.05, with Holm's correction over each column{scope}.",
        win,
        tie,
        loss,
        label = study.columns[analysis.reference].label,
        test = deciding_test(study, analysis),
        scope = in_each_dimension(analysis)
    )];
    let runs = study.cells().map(Sample::runs).max().unwrap_or(0);
    let tallies = analysis.dimensions.iter().flat_map(|one| &one.tallies);
    let rows = tallies.map(|tally| tally.iter().sum()).max().unwrap_or(0);
    let needed = runs_needed(analysis.test, rows);
    if rows > 0 && runs < needed {
        notes.push(message!(
            "With {runs}, this test can show almost nothing but ties. It needs {needed} runs \
             to show even a plain win here.",
            runs = counted(runs, noun!("run")),
            needed
        ));
    }
    notes.extend(analysis.dimensions.iter().filter_map(|dimension| {
        let friedman = dimension.friedman.as_ref()?;
        Some(message!(
            "At D = {dim}, Friedman's test of the means in {rows} gives p = {p}. The \
             critical difference of ranks is {critical_difference}.",
            dim = dimension.dim,
            rows = counted(friedman.problems, noun!("row")),
            p = significant(friedman.p, 3),
            critical_difference = format_args!("{:.2}", friedman.critical_difference)
        ))
    }));
    notes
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

fn summaries(study: &Study) -> Table {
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

fn tests(study: &Study, analysis: &Analysis) -> Table {
    let names = [
        &[translate!("runs")][..],
        &Test::ALL.map(Test::title),
        &[translate!("Holm"), "A12"],
    ]
    .concat();
    let row = |column: usize, case: usize| {
        let comparison = analysis.comparisons[column][case].as_ref()?;
        let runs = [column, analysis.reference].map(|k| study.samples(case).columns[k].runs());
        let mut cells = vec![Cell::new(format!("{}, {}", runs[0], runs[1]))];
        cells.extend(comparison.p_values().map(|p| Cell::number(p, 3)));
        cells.push(Cell {
            mark: comparison.outcome.mark(),
            ..Cell::number(Some(comparison.p_holm), 3)
        });
        cells.push(Cell::new(format!("{:.2}", comparison.a12)));
        Some(cells)
    };
    let numbers = |case| (0..study.columns.len()).map(|k| row(k, case)).collect();
    let reference = &study.columns[analysis.reference].label;
    let mut notes = study.conventions();
    notes.push(message!(
        "Holm is the p-value of the {test}, adjusted over each algorithm's rows{scope}. The \
         signed-rank test takes only the run numbers that both have. A12 is the chance that a \
         run ends lower than one of {reference}, with ties as halves.",
        test = deciding_test(study, analysis),
        scope = in_each_dimension(analysis),
        reference
    ));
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
