//! A study's statistics as tables.

mod cells;
mod costs;
mod totals;

pub use costs::{notes_on_times, run_times, success_rates};
pub use totals::{across_problems, by_class};

use super::analysis::{Analysis, Dimension, TestOutcome};
use super::bias::RankingCheck;
use super::conventions::runs_in_words;
use super::samples::{Sample, Samples};
use super::scoring::Measure;
use super::statistics::{BEST, Correction, MEAN, Statistic, Test};
use super::study::Study;
use super::table::{Cell, Heading, Mark, RowKind, Table, headings, significant, tally};
use crate::text::{counted, number};

/// The main comparison, with every summary and test, and the protocol's own measures. Then what
/// reviewers ask for besides.
pub fn tables(whole: &Study) -> Vec<Table> {
    let study = whole.main();
    let analysis = &Analysis::of(study);
    let mut tables = vec![overview(study, analysis), cells::summaries(study)];
    tables[0].notes.extend(notes_on_sweeps(whole));
    tables.extend((study.columns.len() > 1).then(|| cells::tests(study, analysis)));
    tables.extend(RankingCheck::table(study, &study.ranking_checks()));
    tables.extend(super::run_lengths::table(study));
    tables.extend(study.standings().iter().map(|one| one.table(study)));
    tables.extend(across_problems(study, analysis));
    tables.extend(by_class(study, analysis));
    tables.extend(success_rates(study));
    tables.extend(study.options().run_times.then(|| run_times(study)));
    tables.extend(whole.ablation().map(|variants| Table {
        title: message!("Ablation"),
        ..overview(&variants, &Analysis::of(&variants))
    }));
    tables.extend(whole.sweeps().map(|sweep| sweep.table()));
    tables
}

/// Says where the settings are that the main table leaves out.
fn notes_on_sweeps(whole: &Study) -> impl Iterator<Item = String> {
    whole.plan.sweeps().filter_map(|sweep| {
        let is_shown = |column: &usize| whole.selection().main.contains(column);
        (!whole.columns_of(sweep).iter().all(is_shown)).then(|| {
            message!(
                "The {count} settings of {sweep} are compared in a table of their own.",
                count = sweep.members.len(),
                sweep = sweep.label()
            )
        })
    })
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

    pub(in crate::lab) fn case_cells(&self, case: usize) -> Vec<Cell> {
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

/// The means, with their tests and totals.
pub fn overview(study: &Study, analysis: &Analysis) -> Table {
    let counts = study.cells().map(Sample::runs).filter(|&runs| runs > 0);
    let whose = match study.cells().all(Sample::is_feasible) {
        true => "",
        false => translate!("the feasible ones of "),
    };
    let mut budget = study.plan.budget.in_dims(&study.plan.dims());
    if (0..study.columns.len()).any(|column| study.note_on_short_runs(column).is_some()) {
        budget = message!("{budget}, or of fewer as noted", budget);
    }
    let labels = study.columns.iter().map(|column| &column.label);
    let mut table = Table {
        title: message!("Mean {noun}", noun = study.noun()),
        caption: message!(
            "Mean ± standard deviation over {whose}{runs} of {budget}.",
            whose,
            runs = runs_in_words(counts),
            budget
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
        table.notes.extend(study.note_on_short_runs(column));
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
        let ranks = Cell::ranks(&friedman.ranks).into_iter();
        table.push(
            RowKind::Total,
            named_row(translate!("Friedman rank"), dim(), ranks),
        );
    }
}

/// The words that name the family of a correction.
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

/// Whose wins the signs and counts are.
fn point_of_view(study: &Study, analysis: &Analysis) -> String {
    let label = &study.columns[analysis.reference].label;
    match analysis.is_proposed {
        true => message!(
            "Wins and losses are those of {label}, against each of the others.",
            label
        ),
        false => message!(
            "Wins and losses are those of each algorithm, against {label}.",
            label
        ),
    }
}

fn notes_on_totals(study: &Study, analysis: &Analysis) -> Vec<String> {
    let [win, tie, loss] = TestOutcome::ALL.map(TestOutcome::sign);
    let (label, test) = (
        &study.columns[analysis.reference].label,
        deciding_test(study, analysis),
    );
    let (alpha, scope) = (number(analysis.alpha), in_each_dimension(analysis));
    let correction = analysis.correction.phrase();
    let mut notes = vec![match analysis.is_proposed {
        true => message!(
            "The best mean of each row is marked. The signs mark a win ({win}), a tie ({tie}) or a loss ({loss}) of {label} against that column by the two-sided {test} at {alpha}, with {correction} over each column{scope}.",
            win,
            tie,
            loss,
            label,
            test,
            alpha,
            correction,
            scope
        ),
        false => message!(
            "The best mean of each row is marked. The signs mark a win ({win}), a tie ({tie}) or a loss ({loss}) against {label} by the two-sided {test} at {alpha}, with {correction} over each column{scope}.",
            win,
            tie,
            loss,
            label,
            test,
            alpha,
            correction,
            scope
        ),
    }];
    let runs = study.cells().map(Sample::runs).max().unwrap_or(0);
    let tallies = analysis.dimensions.iter().flat_map(|one| &one.tallies);
    let rows = tallies.map(|tally| tally.iter().sum()).max().unwrap_or(0);
    let needed = runs_needed(analysis, rows);
    if rows > 0 && runs < needed {
        notes.push(message!(
            "With {runs}, this test can show almost nothing but ties. It needs {needed} runs \
             to show even a plain win here.",
            runs = counted(runs, noun!("run")),
            needed
        ));
    }
    notes.extend(friedman_notes(analysis));
    notes
}

fn friedman_notes(analysis: &Analysis) -> impl Iterator<Item = String> {
    analysis.dimensions.iter().filter_map(|dimension| {
        let friedman = dimension.friedman.as_ref()?;
        Some(message!(
            "At D = {dim}, Friedman's test of the means in {rows} gives p = {p}. The \
             critical difference of ranks is {critical_difference}.",
            dim = dimension.dim,
            rows = counted(friedman.problems, noun!("row")),
            p = significant(friedman.p, 3),
            critical_difference = format_args!("{:.2}", friedman.critical_difference)
        ))
    })
}

/// The fewest runs with which two samples that lie far apart differ significantly, in one of so many rows.
pub fn runs_needed(analysis: &Analysis, rows: usize) -> usize {
    let rows = if analysis.correction == Correction::None {
        1
    } else {
        rows
    };
    let shows = |&runs: &usize| {
        let sample = |from: f64, step: f64| {
            (0..runs)
                .map(|k| from + step * k as f64)
                .collect::<Vec<_>>()
        };
        let p = analysis
            .test
            .apply(&sample(0.0, 1.0), &sample(1e9, 2.0), &sample(-1e9, -1.0))
            .p;
        p * (rows as f64) < analysis.alpha
    };
    (2..30).find(shows).unwrap_or(30)
}
