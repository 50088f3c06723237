//! What `report --json` prints.

use serde::Serialize;

use crate::lab::analysis::{Analysis, Comparison, Dimension};
use crate::lab::bias::{RankingCheck, RankingVerdict};
use crate::lab::run_lengths::ExpectedRunTime;
use crate::lab::scoring::Measure;
use crate::lab::statistics::{Friedman, STATISTICS, Test};
use crate::lab::study::Study;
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
    test: Test,
    /// The sums of the dimensions' counts.
    algorithms: Vec<Tally<'a>>,
    cells: Vec<CaseResult<'a>>,
    /// Only if there is one dimension.
    friedman: Option<&'a Friedman>,
    dimensions: Vec<Totals<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scores: Vec<CompetitionScore<'a>>,
    bias: Bias<'a>,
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
}

#[derive(Serialize)]
struct Tally<'a> {
    name: &'a str,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    ert: Option<Vec<ExpectedRunTime>>,
    #[serde(flatten)]
    comparison: &'a Option<Comparison>,
}

impl<'a> Experiment<'a> {
    fn new(study: &'a Study, analysis: &'a Analysis) -> Self {
        let totals = |dimension: &'a Dimension| Totals {
            dim: dimension.dim,
            algorithms: algorithms(study, std::slice::from_ref(dimension)),
            friedman: dimension.friedman.as_ref(),
        };
        let cases = study.plan.cases.len();
        let cells = (0..study.columns.len() * cases)
            .filter_map(|k| CaseResult::new(study, analysis, k / cases, k % cases));
        let warnings = study.warnings();
        Self {
            link: link::lab::write(&study.plan),
            missing: study.name_missing(),
            notes: study.conventions().split_off(warnings.len()),
            warnings,
            against: &study.columns[analysis.reference].name,
            test: analysis.test,
            algorithms: algorithms(study, &analysis.dimensions),
            cells: cells.collect(),
            friedman: match &analysis.dimensions[..] {
                [only] => only.friedman.as_ref(),
                _ => None,
            },
            dimensions: analysis.dimensions.iter().map(totals).collect(),
            scores: scores(study),
            bias: Bias::new(study),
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

fn algorithms<'a>(study: &'a Study, dimensions: &[Dimension]) -> Vec<Tally<'a>> {
    let algorithm = |column: usize| {
        let sum = |k: usize| dimensions.iter().map(|one| one.tallies[column][k]).sum();
        Tally {
            name: &study.columns[column].name,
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
            ert: study.expected_run_times(column, case),
            comparison: &analysis.comparisons[column][case],
        })
    }
}
