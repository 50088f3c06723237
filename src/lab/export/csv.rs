//! Comma-separated tables, with every number exact.

use crate::lab::analysis::Analysis;
use crate::lab::options::ReportOptions;
use crate::lab::statistics::{Correction, STATISTICS};
use crate::lab::study::Study;
use crate::text::number;

/// A leading apostrophe keeps a spreadsheet from taking a label for a formula.
pub fn text(label: &str) -> String {
    match label.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{label}"),
        false => label.into(),
    }
}

pub(super) fn document(header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    // Where `;` separates columns, an unquoted one could begin a formula. The writer quotes every
    // field that holds the comment character.
    let mut writer = csv::WriterBuilder::new()
        .comment(Some(b';'))
        .from_writer(Vec::new());
    let header = header.split(',').map(String::from).collect();
    for row in [header].into_iter().chain(rows) {
        writer
            .write_record(row)
            .expect("a row is as long as the header");
    }
    let bytes = writer.into_inner().expect("writing to memory succeeds");
    String::from_utf8(bytes).expect("every field is text")
}

fn name_of(study: &Study, column: usize) -> String {
    text(&study.columns[column].exported)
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
    study.plan.budget.in_dim(study.plan.cases[case].dim)
}

fn measure(study: &Study, case: usize) -> String {
    <&str>::from(study.samples(case).scoring.measure).into()
}

/// Empty if there is none.
fn optional(value: Option<f64>) -> String {
    value.map(number).unwrap_or_default()
}

const RUNS_HEADER: &str = "algorithm,problem,dim,run,seed,evaluations,best,error,budget,measure,counted,rounding,violation,at_centre";

/// A row for each run: its own result, then what the statistics count it as. An imported one has
/// no seed, and may have no value with the bias.
pub fn runs<'a>(studies: impl Iterator<Item = &'a Study>) -> String {
    let mut studies = studies.peekable();
    let has_times = studies
        .peek()
        .is_some_and(|study| study.options().run_times);
    let header = [RUNS_HEADER, if has_times { ",seconds,machine" } else { "" }].concat();
    document(&header, studies.flat_map(rows_of_runs))
}

fn rows_of_runs(study: &Study) -> impl Iterator<Item = Vec<String>> {
    let cases = study.plan.cases.len();
    (0..study.columns.len() * cases).flat_map(move |k| {
        let (column, case) = (k / cases, k % cases);
        let (samples, is_ours) = (study.samples(case), !study.columns[column].imported);
        let runs = study
            .cell(column, case)
            .zip(&samples.columns[column].scores)
            .zip(study.at_centre(column, case));
        runs.map(move |(((task, record), score), at_centre)| {
            let seed = is_ours.then(|| study.plan.seed_of(task).to_string());
            let results = [
                (task.run + 1).to_string(),
                seed.unwrap_or_default(),
                record.evaluations.to_string(),
                optional(Some(record.best).filter(|best| !best.is_nan())),
                number(samples.scoring.error(record)),
                budget(study, case),
                measure(study, case),
                optional(score.is_feasible().then_some(score.value)),
                optional(score.is_feasible().then_some(score.rounding)),
                number(score.violation),
                at_centre
                    .map(|is_there| is_there.to_string())
                    .unwrap_or_default(),
            ];
            let mut fields = cell_fields(study, column, case);
            if is_ours {
                fields[1] = text(&study.plan.name_of(task));
            }
            let time = study.options().run_times.then(|| {
                let time = study.time_of(task);
                time.map_or(Default::default(), |(seconds, machine)| {
                    [number(seconds), text(machine)]
                })
            });
            fields
                .into_iter()
                .chain(results)
                .chain(time.into_iter().flatten())
                .collect()
        })
    })
}

const STATISTICS_HEADER: &str = "algorithm,problem,dim,runs,best,worst,median,mean,std,budget,against,p_pooled,p_welch,p_rank_sum,p_signed_rank,p_holm,a12,outcome,measure,feasible,violation,at_centre";

/// A row for each cell that has runs. The reference's own rows have no tests.
pub fn statistics(analysed: &[(&Study, Analysis)]) -> String {
    statistics_with(analysed, [], |_, _| [])
}

/// The same with further `headings`, and `more` to fill them for a study's column and case.
pub fn statistics_with<const N: usize>(
    analysed: &[(&Study, Analysis)],
    headings: [&str; N],
    more: impl Fn(&Study, [usize; 2]) -> [String; N],
) -> String {
    let (mut rows, extras) = (Vec::new(), extras(analysed[0].0.options()));
    for (study, analysis) in analysed {
        for case in 0..study.plan.cases.len() {
            for (column, sample) in study.samples(case).columns.iter().enumerate() {
                if sample.runs() == 0 {
                    continue;
                }
                let mut fields = cell_fields(study, column, case).to_vec();
                fields.push(sample.runs().to_string());
                fields.extend(STATISTICS.map(|(_, of)| optional(sample.summary.as_ref().map(of))));
                fields.push(budget(study, case));
                fields.extend(tests(study, analysis, column, case));
                fields.push(measure(study, case));
                fields.extend([sample.feasible().to_string(), optional(sample.violation())]);
                fields.push(study.runs_at_centre(column, case).to_string());
                fields.extend(
                    extras
                        .iter()
                        .map(|(_, of)| of(study, analysis, [column, case])),
                );
                fields.extend(more(study, [column, case]).map(|field| text(&field)));
                rows.push(fields);
            }
        }
    }
    let header: Vec<_> = [STATISTICS_HEADER]
        .into_iter()
        .chain(extras.iter().map(|one| one.0))
        .chain(headings)
        .collect();
    document(&header.join(","), rows)
}

type Extra = (&'static str, fn(&Study, &Analysis, [usize; 2]) -> String);

/// The columns that only these options call for.
fn extras(options: &ReportOptions) -> Vec<Extra> {
    let all: [(bool, Extra); 4] = [
        (
            options.correction != Correction::Holm,
            ("p_adjusted", |_, analysis, [column, case]| {
                optional(
                    analysis.comparisons[column][case]
                        .as_ref()
                        .map(|one| one.p_adjusted),
                )
            }),
        ),
        (
            options.proposed.is_some(),
            ("outcome_of", |study, analysis, [column, case]| {
                let comparison = analysis.comparisons[column][case].as_ref();
                comparison.map_or(String::new(), |_| name_of(study, analysis.reference))
            }),
        ),
        (
            options.success.is_some(),
            ("success_rate", |study, _, [column, case]| {
                optional(study.success_rate(column, case))
            }),
        ),
        (
            options.run_times,
            ("seconds", |study, _, [column, case]| {
                optional(study.mean_seconds(column, case))
            }),
        ),
    ];
    all.into_iter()
        .filter_map(|(is_wanted, extra)| is_wanted.then_some(extra))
        .collect()
}

fn tests(study: &Study, analysis: &Analysis, column: usize, case: usize) -> [String; 8] {
    let Some(comparison) = &analysis.comparisons[column][case] else {
        return Default::default();
    };
    let [pooled, welch, rank_sum, signed_rank] = comparison.p_values().map(optional);
    [
        name_of(study, analysis.reference),
        pooled,
        welch,
        rank_sum,
        signed_rank,
        number(comparison.p_holm),
        number(comparison.a12),
        comparison.outcome.word().into(),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_stays_one_cell_of_text_in_any_spreadsheet() {
        let labels = ["de", "=1+1", "a;=1+1", "a\n=1+1", "de,F=\"1\""];
        assert_eq!(
            document("label", labels.map(|label| vec![text(label)])),
            "label\nde\n'=1+1\n\"a;=1+1\"\n\"a\n=1+1\"\n\"de,F=\"\"1\"\"\"\n"
        );
    }
}
