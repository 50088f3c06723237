//! Comma-separated tables, with every number exact.

use crate::lab::analysis::Analysis;
use crate::lab::report::STATISTICS;
use crate::lab::statistics::shown;
use crate::lab::study::Study;
use crate::text::number;

/// Quoted where it must be. An apostrophe keeps a spreadsheet from taking it for a formula.
pub fn text(label: &str) -> String {
    let guard = if label.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    if label.contains([',', ';', '"']) {
        format!("\"{guard}{}\"", label.replace('"', "\"\""))
    } else {
        format!("{guard}{label}")
    }
}

fn row(fields: impl IntoIterator<Item = String>) -> String {
    fields.into_iter().collect::<Vec<_>>().join(",") + "\n"
}

/// An import may be named as one of our algorithms is, and must then be told apart.
fn name_of(study: &Study, column: usize) -> String {
    let column = &study.columns[column];
    let has_twin = study
        .columns
        .iter()
        .any(|other| !other.imported && other.name == column.name);
    match column.imported && has_twin {
        true => text(&format!("{} (imported)", column.name)),
        false => text(&column.name),
    }
}

fn cell_fields(study: &Study, column: usize, case: usize) -> [String; 3] {
    let case = &study.plan.cases[case];
    [
        name_of(study, column),
        text(&case.name),
        case.dim.to_string(),
    ]
}

fn budget(study: &Study, case: usize) -> String {
    let budget = study.plan.budget;
    format!(
        "{} {}",
        budget.amount(study.plan.cases[case].dim),
        budget.unit()
    )
}

pub const RUNS_HEADER: &str = "algorithm,problem,dim,run,seed,evaluations,best,error,budget\n";

/// A row for each run. An imported one has no seed and no value with the bias.
pub fn runs(study: &Study) -> impl Iterator<Item = String> {
    study.all().map(|(task, record)| {
        let ours = |field: String| {
            if study.columns[task.algorithm].imported {
                String::new()
            } else {
                field
            }
        };
        let results = [
            (task.run + 1).to_string(),
            ours(study.plan.seed_of(task).to_string()),
            record.evaluations.to_string(),
            ours(number(record.best)),
            number(record.error),
            budget(study, task.case),
        ];
        row(cell_fields(study, task.algorithm, task.case)
            .into_iter()
            .chain(results))
    })
}

pub const SUMMARY_HEADER: &str = "algorithm,problem,dim,runs,best,worst,median,mean,std,budget,against,p_pooled,p_welch,p_rank_sum,p_signed_rank,p_holm,a12,outcome\n";

/// A row for each cell that has runs. The reference's own rows have no tests.
pub fn summary(study: &Study, analysis: &Analysis) -> String {
    let mut rows = String::new();
    for case in 0..study.plan.cases.len() {
        for column in 0..study.columns.len() {
            let Some(summary) = analysis.summaries[column][case] else {
                continue;
            };
            let mut fields = cell_fields(study, column, case).to_vec();
            fields.push(summary.runs.to_string());
            fields.extend(STATISTICS.map(|(_, statistic)| number(shown(statistic(&summary)))));
            fields.push(budget(study, case));
            if let Some(comparison) = &analysis.comparisons[column][case] {
                fields.push(name_of(study, analysis.reference));
                fields.extend(comparison.p_values().map(number));
                fields.extend([comparison.p_holm, comparison.a12].map(number));
                fields.push(comparison.outcome.word().into());
            }
            fields.resize(SUMMARY_HEADER.split(',').count(), String::new());
            rows += &row(fields);
        }
    }
    rows
}
