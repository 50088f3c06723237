//! Plans, maps and results, for Lab, the map and Papers.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::lab::bias::{RankingCheck, RankingVerdict};
use crate::lab::export::ExportFormat;
use crate::lab::map::{Axis, Map, Metric};
use crate::lab::options::ReportOptions;
use crate::lab::{Plan, Study};
use crate::link::{self, Parsed};
use crate::script::Script;
use crate::suites::Suite;
use crate::suites::protocol::Checkpoints;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Case", optional_fields))]
#[serde(rename_all = "camelCase")]
struct CaseView {
    name: String,
    label: String,
    title: String,
    /// Whether the label is a number, which says nothing of the problem.
    numbered: bool,
    dim: usize,
    data_file: Option<String>,
    has_run_lengths: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Plan", optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct PlanView {
    link: String,
    algorithms: Vec<String>,
    labels: Vec<String>,
    /// Each one's label.
    sweeps: Vec<String>,
    scripts: Vec<Script>,
    cases: Vec<CaseView>,
    runs: usize,
    total: usize,
    budget: String,
    counts_generations: bool,
    /// The title of the protocol that it takes its budget or its checkpoints from.
    protocol: Option<&'static str>,
    /// The size of its suite, if that has a second numbering with one function fewer.
    renumbered: Option<usize>,
    /// Why no run can be made, though stored ones can be shown.
    refusal: Option<String>,
    /// The key under which each cell's runs are stored, in the order of the plan's first runs.
    cells: Vec<(String, String, String, usize)>,
    warning: Option<String>,
}

impl PlanView {
    pub fn of(plan: &Plan, link: String) -> Self {
        let cases = plan.cases.iter().enumerate().map(|(place, case)| CaseView {
            label: plan.label(place),
            name: case.name.clone(),
            numbered: case
                .problem
                .unmoved()
                .suite()
                .map_or(plan.label(place) != case.name, Suite::is_numbered),
            title: case.problem.listing().title,
            dim: case.dim,
            data_file: case.problem.data_file(case.dim),
            has_run_lengths: plan.checkpoints_of(place) == Some(Checkpoints::Targets),
        });
        let cell = |index| {
            let task = plan.task(index);
            let (algorithm, case) = (&plan.algorithms[task.algorithm], &plan.cases[task.case]);
            let revisions = plan.revisions_of(task.algorithm, task.case);
            let revisions = match revisions.iter().all(|(_, revision)| revision == 1) {
                true => "1".into(),
                false => revisions.to_string(),
            };
            let rules = rules_key(plan, &revisions);
            (rules, algorithm.name.clone(), case.key.clone(), case.dim)
        };
        Self {
            link,
            algorithms: plan.algorithms.iter().map(|one| one.name.clone()).collect(),
            labels: plan.labels(),
            sweeps: plan.sweeps().map(|sweep| sweep.label()).collect(),
            scripts: link::code::scripts(plan.specs()),
            cases: cases.collect(),
            runs: plan.runs,
            total: plan.len(),
            budget: plan.budget.to_string(),
            counts_generations: plan.budget.counts_generations(),
            protocol: plan.protocol.map(|protocol| protocol.title),
            renumbered: plan
                .suites()
                .iter()
                .find_map(|suite| suite.withdrawn().and(Some(suite.size))),
            refusal: plan.check_target().err().map(|error| error.to_string()),
            cells: (0..plan.len() / plan.runs).map(cell).collect(),
            warning: plan.warning(),
        }
    }
}

/// Stored runs are found by this, so it never changes.
fn rules_key(plan: &Plan, revisions: &str) -> String {
    let rules = |dim| plan.rules(dim).map(|(_, value)| value).join(" ");
    // In one dimension the CEC budget would pass for a fixed one, but not in two.
    let key = format!("{revisions} {} {revisions} {}", rules(1), rules(2));
    match plan.protocol {
        Some(protocol) => format!("{key} {}", protocol.name),
        None => key,
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MapView {
    link: String,
    /// The same setup in Watch, with the algorithm as it is before a cell changes it.
    watch: String,
    /// Its link is the map's, less what only changes the picture.
    plan: PlanView,
    axes: [Axis; 2],
    cells: usize,
    show: Metric,
    dropped: Vec<String>,
    warnings: Vec<String>,
}

impl MapView {
    pub fn read(link: &str) -> Self {
        let Parsed {
            kept,
            dropped,
            warnings,
        } = link::map::read(link);
        let work = Map {
            show: Metric::Error,
            ..kept.clone()
        };
        Self {
            link: link::map::write(&kept),
            watch: link::watch::write(&kept.setup),
            plan: PlanView::of(&kept.plan(), link::map::write(&work)),
            axes: kept.axes,
            cells: kept.cells,
            show: kept.show,
            dropped: dropped.iter().map(ToString::to_string).collect(),
            warnings,
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Status<'a> {
    pub link: String,
    pub done: usize,
    /// Of the main tables' columns.
    pub labels: Vec<&'a str>,
    pub columns: Vec<ColumnView<'a>>,
    pub options: &'a ReportOptions,
    /// Why any of those are ignored.
    pub faults: Vec<String>,
    pub damaged: usize,
}

/// An algorithm that the report's options may name. A sweep's are left out, unless they are shown.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ReportColumn"))]
#[serde(rename_all = "camelCase")]
pub struct ColumnView<'a> {
    /// What an option calls it.
    key: String,
    /// The options' values that name it alone, or rename it.
    aliases: Vec<&'a str>,
    label: &'a str,
    title: &'a str,
    imported: bool,
    is_shown: bool,
    is_ablation: bool,
    is_reference: bool,
}

impl<'a> ColumnView<'a> {
    pub fn all(study: &'a Study) -> Vec<Self> {
        let chosen = study.selection();
        let all = [&study.usual_columns(), &chosen.main, &chosen.ablation];
        let view = |&k: &usize| Self {
            key: study.key_of(k),
            aliases: study.mentions(k),
            label: &study.columns[k].label,
            title: &study.columns[k].title,
            imported: study.columns[k].imported,
            is_shown: chosen.main.contains(&k),
            is_ablation: chosen.ablation.contains(&k),
            is_reference: chosen.reference == k,
        };
        BTreeSet::from_iter(all.into_iter().flatten())
            .into_iter()
            .map(view)
            .collect()
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ExportWork {
    /// Whether the problems' data must be supplied first.
    pub needs_data: bool,
    /// The runs that the pool must replay, by their places in the plan, and the paths of their files.
    pub batches: Vec<(Vec<usize>, Vec<String>)>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "RunResult", optional_fields))]
pub struct RunView {
    pub index: usize,
    pub run: usize,
    pub evaluations: u64,
    pub best: f64,
    /// As the tables count it.
    pub error: f64,
    pub violation: f64,
    #[serde(rename = "atCentre")]
    pub at_centre: bool,
    pub link: Option<String>,
}

/// A format that Lab exports, with its title.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FormatListing(pub ExportFormat, pub &'static str);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct BiasView {
    centre: Vec<String>,
    is_moved: bool,
    /// Why the problems cannot be moved.
    refusal: Option<String>,
    checks: Vec<RankingView>,
    left_out: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
struct RankingView {
    verdict: Option<RankingVerdict>,
    sentences: Vec<String>,
}

impl BiasView {
    pub fn of(study: &Study) -> Self {
        let checks = study.ranking_checks();
        let view = |check: &RankingCheck| RankingView {
            verdict: check.verdict(),
            sentences: check.sentences(study),
        };
        let refusal = match link::lab::read(&format!("{}&moved=1", link::lab::write(&study.plan))) {
            Err(error) => Some(error.to_string()),
            Ok(plan) if plan.algorithms.is_empty() => {
                Some(message!("imported runs cannot be repeated"))
            }
            Ok(plan) if plan.moves().next().is_none() => {
                Some(message!("the problems are moved already"))
            }
            Ok(_) => None,
        };
        Self {
            centre: study.notes_on_centre(),
            is_moved: study.plan.moves().next().is_some(),
            refusal,
            checks: checks.iter().map(view).collect(),
            left_out: study.left_out_of(&checks),
        }
    }
}
