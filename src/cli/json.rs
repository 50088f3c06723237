//! What `report --json` prints.

use serde::Serialize;

use crate::lab::analysis::{
    AcrossProblems, AgainstControl, Analysis, ClassTotals, Comparison, Dimension,
};
use crate::lab::bias::{RankingCheck, RankingVerdict};
use crate::lab::run_lengths::ExpectedRunTime;
use crate::lab::scoring::Measure;
use crate::lab::statistics::{Correction, Friedman, STATISTICS, Test};
use crate::lab::study::Study;
use crate::lab::{report, sweep};
use crate::link;
use crate::papers::Findings;
use crate::suites::protocol::ScoreRule;

#[derive(Serialize)]
pub struct Experiments<'a> {
    experiments: Vec<Experiment<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    paper: Option<Findings>,
}

impl<'a> Experiments<'a> {
    /// Each analysis is of its study's main columns.
    pub fn new(analysed: &'a [(&Study, Analysis)], paper: Option<Findings>) -> Self {
        let experiments = analysed.iter();
        let experiments = experiments.map(|(study, analysis)| Experiment::new(study, analysis));
        Self {
            experiments: experiments.collect(),
            paper,
        }
    }
}

#[derive(Serialize)]
struct Experiment<'a> {
    link: String,
    missing: Vec<String>,
    warnings: Vec<String>,
    notes: Vec<String>,
    against: &'a str,
    /// Whether wins are counted from the side of that algorithm.
    proposed: bool,
    test: Test,
    alpha: f64,
    correction: Correction,
    /// The error up to which a run is a success.
    success: f64,
    /// The sums of the dimensions' counts.
    algorithms: Vec<Tally<'a>>,
    cells: Vec<CaseResult<'a>>,
    /// Only if there is one dimension.
    friedman: Option<&'a Friedman>,
    dimensions: Vec<Totals<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scores: Vec<CompetitionScore<'a>>,
    bias: Bias<'a>,
    /// An experiment in the same form.
    #[serde(skip_serializing_if = "Option::is_none")]
    ablation: Option<serde_json::Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sweeps: Vec<Sweep>,
}

#[derive(Serialize)]
struct Sweep {
    name: String,
    parameters: Vec<String>,
    settings: Vec<Setting>,
    /// The ranks are in the order of the settings.
    dimensions: Vec<SweepRanks>,
}

#[derive(Serialize)]
struct Setting {
    algorithm: String,
    values: Vec<f64>,
}

#[derive(Serialize)]
struct SweepRanks {
    dim: usize,
    friedman: Option<Friedman>,
}

impl Sweep {
    fn new(found: sweep::Sensitivity) -> Self {
        let sweep = found.sweep;
        let setting = |k: usize| Setting {
            algorithm: sweep.members[k].name.clone(),
            values: sweep.values_of(k),
        };
        let ranks = |dim| SweepRanks {
            dim,
            friedman: found.ranks(dim),
        };
        Self {
            name: sweep.name.clone(),
            parameters: sweep
                .axes
                .iter()
                .map(|axis| axis.parameter.clone())
                .collect(),
            settings: (0..sweep.members.len()).map(setting).collect(),
            dimensions: found.study.plan.dims().into_iter().map(ranks).collect(),
        }
    }
}

/// One algorithm's test.
#[derive(Serialize)]
struct Named<'a, T> {
    name: &'a str,
    #[serde(flatten)]
    test: &'a T,
}

fn named<'a, T>(study: &'a Study, tests: &'a [Option<T>]) -> Vec<Named<'a, T>> {
    let names = study.columns.iter().map(|column| &*column.name);
    let named = names.zip(tests).filter_map(|(name, test)| {
        Some(Named {
            name,
            test: test.as_ref()?,
        })
    });
    named.collect()
}

#[derive(Serialize)]
struct Class<'a> {
    class: &'a str,
    problems: usize,
    algorithms: Vec<Tally<'a>>,
    ranks: &'a [Option<f64>],
}

#[derive(Serialize)]
struct Bias<'a> {
    notes: Vec<String>,
    moved: Vec<Moved<'a>>,
}

#[derive(Serialize)]
struct Moved<'a> {
    dim: usize,
    problems: usize,
    verdict: Option<RankingVerdict>,
    algorithms: Vec<MovedAlgorithm<'a>>,
}

#[derive(Serialize)]
struct MovedAlgorithm<'a> {
    name: &'a str,
    rank: Option<f64>,
    moved_rank: Option<f64>,
    better: usize,
    worse: usize,
}

impl<'a> Bias<'a> {
    fn new(study: &'a Study) -> Self {
        let algorithm = |check: &RankingCheck, k: usize| {
            let rank = |side: usize| Some(check.ranks.as_ref()?[side][k]);
            let [better, _, worse] = check.effects(k);
            MovedAlgorithm {
                name: &study.columns[check.columns[k]].name,
                rank: rank(0),
                moved_rank: rank(1),
                better,
                worse,
            }
        };
        let moved = |check: &RankingCheck| Moved {
            dim: check.dim,
            problems: check.problems(),
            verdict: check.verdict(),
            algorithms: Vec::from_iter((0..check.columns.len()).map(|k| algorithm(check, k))),
        };
        Self {
            notes: study.notes_on_bias(),
            moved: study.ranking_checks().iter().map(moved).collect(),
        }
    }
}

#[derive(Serialize)]
struct CompetitionScore<'a> {
    rule: ScoreRule,
    algorithm: &'a str,
    score: f64,
    rank_sum: f64,
    place: usize,
}

#[derive(Serialize)]
struct Totals<'a> {
    dim: usize,
    algorithms: Vec<Tally<'a>>,
    friedman: Option<&'a Friedman>,
    wilcoxon: Vec<Named<'a, AcrossProblems>>,
    control: Vec<Named<'a, AgainstControl>>,
    classes: Vec<Class<'a>>,
}

#[derive(Serialize)]
struct Tally<'a> {
    name: &'a str,
    label: &'a str,
    wins: usize,
    ties: usize,
    losses: usize,
}

#[derive(Serialize)]
struct CaseResult<'a> {
    algorithm: &'a str,
    problem: &'a str,
    dim: usize,
    measure: Measure,
    runs: usize,
    feasible: usize,
    violation: Option<f64>,
    at_centre: usize,
    best: Option<f64>,
    worst: Option<f64>,
    median: Option<f64>,
    mean: Option<f64>,
    std: Option<f64>,
    success_rate: Option<f64>,
    /// Only on request.
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<Option<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ert: Option<Vec<ExpectedRunTime>>,
    #[serde(flatten)]
    comparison: &'a Option<Comparison>,
}

impl<'a> Experiment<'a> {
    fn new(whole: &'a Study, analysis: &'a Analysis) -> Self {
        let study = whole.main();
        let class = |totals: &'a ClassTotals| Class {
            class: &totals.class,
            problems: totals.problems,
            algorithms: algorithms(study, &[&totals.tallies]),
            ranks: &totals.ranks,
        };
        let totals = |dimension: &'a Dimension| Totals {
            dim: dimension.dim,
            algorithms: algorithms(study, &[&dimension.tallies]),
            friedman: dimension.friedman.as_ref(),
            wilcoxon: named(study, &dimension.across),
            control: named(study, &dimension.control),
            classes: dimension.classes.iter().map(class).collect(),
        };
        let cases = study.plan.cases.len();
        let cells = (0..study.columns.len() * cases)
            .filter_map(|k| CaseResult::new(study, analysis, k / cases, k % cases));
        let warnings = study.warnings();
        let mut notes = study.conventions().split_off(warnings.len());
        if study.options().run_times {
            notes.extend(report::notes_on_times(study));
        }
        let tallies = Vec::from_iter(analysis.dimensions.iter().map(|one| &one.tallies));
        Self {
            link: link::lab::write(&whole.plan),
            missing: whole.name_missing(),
            notes,
            warnings,
            against: &study.columns[analysis.reference].name,
            proposed: analysis.is_proposed,
            test: analysis.test,
            alpha: analysis.alpha,
            correction: analysis.correction,
            success: study.success_error(),
            algorithms: algorithms(study, &tallies),
            cells: cells.collect(),
            friedman: match &analysis.dimensions[..] {
                [only] => only.friedman.as_ref(),
                _ => None,
            },
            dimensions: analysis.dimensions.iter().map(totals).collect(),
            scores: scores(study),
            bias: Bias::new(study),
            ablation: whole.ablation().map(|variants| {
                serde_json::json!(Experiment::new(&variants, &Analysis::of(&variants)))
            }),
            sweeps: whole.sweeps().map(Sweep::new).collect(),
        }
    }
}

fn scores(study: &Study) -> Vec<CompetitionScore<'_>> {
    let mut scores = Vec::new();
    for standings in study.standings() {
        for (&column, total) in standings.columns.iter().zip(&standings.totals) {
            scores.push(CompetitionScore {
                rule: standings.rule,
                algorithm: &study.columns[column].name,
                score: total.score,
                rank_sum: total.rank_sum,
                place: total.place,
            });
        }
    }
    scores
}

/// The sums of several `tallies`, each of which is by column.
fn algorithms<'a>(study: &'a Study, tallies: &[&Vec<[usize; 3]>]) -> Vec<Tally<'a>> {
    let algorithm = |column: usize| {
        let sum = |k: usize| tallies.iter().map(|one| one[column][k]).sum();
        Tally {
            name: &study.columns[column].name,
            label: &study.columns[column].label,
            wins: sum(0),
            ties: sum(1),
            losses: sum(2),
        }
    };
    (0..study.columns.len()).map(algorithm).collect()
}

impl<'a> CaseResult<'a> {
    fn new(study: &'a Study, analysis: &'a Analysis, column: usize, case: usize) -> Option<Self> {
        let samples = study.samples(case);
        let sample = &samples.columns[column];
        let [best, worst, median, mean, std] =
            STATISTICS.map(|(_, statistic)| sample.summary.as_ref().map(statistic));
        (sample.runs() > 0).then(|| Self {
            algorithm: &study.columns[column].name,
            problem: &study.plan.cases[case].name,
            dim: study.plan.cases[case].dim,
            measure: samples.scoring.measure,
            runs: sample.runs(),
            feasible: sample.feasible(),
            violation: sample.violation(),
            at_centre: study.runs_at_centre(column, case),
            best,
            worst,
            median,
            mean,
            std,
            success_rate: study.success_rate(column, case),
            seconds: study
                .options()
                .run_times
                .then(|| study.mean_seconds(column, case)),
            ert: study.expected_run_times(column, case),
            comparison: &analysis.comparisons[column][case],
        })
    }
}
