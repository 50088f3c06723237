//! What rerunning a paper showed. Every sentence is made from the runs, so none can go stale.

use serde::Serialize;

use super::protocol::{PARTS, Paper, Part};
use super::section::{Rerun, Section};
use super::verdict::{FEWEST_RUNS, Verdict};
use super::{deeo, edamd, eode, rtde};
use crate::error::{Error, Result};
#[cfg(feature = "exports")]
use crate::lab::export::{ReportFormat, csv, tables::Markup};
use crate::lab::{Analysis, Plan, Study};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Findings {
    pub summary: String,
    /// How many cells agree, are better, are worse, and cannot be compared.
    pub cells: [usize; 4],
    pub sections: Vec<Section>,
    /// For each part in which runs ended at the centre of the box, a paragraph on them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<String>>", optional))]
    pub centre: Vec<String>,
}

impl Findings {
    /// Each study must be a part of a protocol.
    pub fn of(studies: &[&Study]) -> Result<Self> {
        let mut reruns = studies
            .iter()
            .map(|study| rerun(study))
            .collect::<Result<Vec<_>>>()?;
        reruns.sort_by_key(|rerun| PARTS.iter().position(|part| part.name == rerun.part.name));
        let section = |rerun: Rerun| Section {
            part: rerun.part.name,
            ..writers_of(rerun.part).0(rerun)
        };
        let sections: Vec<Section> = reruns.iter().copied().map(section).collect();
        let verdicts = || sections.iter().flat_map(|section| &section.verdicts);
        let cells =
            Verdict::ALL.map(|verdict| verdicts().filter(|&&other| other == verdict).count());
        let summary = sum_up(cells, &reruns);
        let centre = studies
            .iter()
            .map(|study| study.notes_on_centre().join(" "));
        Ok(Self {
            summary,
            cells,
            sections,
            centre: centre.filter(|notes| !notes.is_empty()).collect(),
        })
    }

    /// What `report` prints of the studies that these were found in.
    #[cfg(feature = "exports")]
    pub fn report(self, format: ReportFormat, studies: &[&Study]) -> String {
        match format {
            ReportFormat::Runs => format.write(studies),
            ReportFormat::Csv => self.csv(studies),
            ReportFormat::Text => self.document(Markup::Text),
            ReportFormat::Markdown => self.document(Markup::Markdown),
            ReportFormat::Latex => self.document(Markup::Latex),
        }
    }

    /// The summary, the claims and the tables.
    #[cfg(feature = "exports")]
    fn document(self, markup: Markup) -> String {
        let (mut paragraphs, mut tables) = (vec![self.summary], Vec::new());
        for section in self.sections {
            paragraphs.extend(section.claims.iter().map(|claim| {
                let verdict = translate!(<&str>::from(claim.verdict));
                message!(
                    "Claim: {claim} Verdict: {verdict}. {evidence}",
                    claim = claim.claim,
                    verdict,
                    evidence = claim.evidence
                )
            }));
            tables.extend(section.tables);
        }
        paragraphs.extend(self.centre);
        markup.document(&paragraphs, &tables)
    }

    /// The studies' statistics, with a verdict on each cell that the paper prints.
    #[cfg(feature = "exports")]
    pub fn csv(&self, studies: &[&Study]) -> String {
        let analysed = Vec::from_iter(studies.iter().map(|&study| (study, Analysis::of(study))));
        let verdict = |study: &Study, source| {
            let is_its = |section: &&Section| study.plan.paper.as_deref() == Some(section.part);
            let judgements = &self.sections.iter().find(is_its)?.judgements;
            let judged = judgements.iter().find(|judged| judged.source == source)?;
            Some(
                [
                    &*judged.published,
                    judged.verdict.mark().into(),
                    &judged.why,
                ]
                .map(String::from),
            )
        };
        csv::statistics_with(
            &analysed,
            ["published", "verdict", "why"],
            |study, source| verdict(study, source).unwrap_or_default(),
        )
    }
}

fn rerun(study: &Study) -> Result<Rerun<'_>> {
    let plan = &study.plan;
    let follows = |part: &&Part| {
        let (own, revisions) = (part.plan(plan.runs, plan.seed), plan.revisions.clone());
        own.is_ok_and(|own| Plan { revisions, ..own } == *plan)
    };
    let part = PARTS.iter().find(follows);
    let part = part.ok_or_else(|| {
        Error::refusal(translate!(
            "this experiment follows none of the papers' protocols, so it must be reported alone"
        ))
    })?;
    Ok(Rerun { study, part })
}

/// One sentence: each paper's main finding, then how its cells stand.
fn sum_up([agree, better, worse, open]: [usize; 4], reruns: &[Rerun]) -> String {
    let summaries = reruns.chunk_by(|a, b| a.part.paper == b.part.paper);
    let summaries: Vec<String> = summaries
        .map(|parts| writers_of(parts[0].part).1(parts))
        .collect();
    let lead = match reruns.iter().any(Rerun::is_short) {
        true => translate!("Under our reading, and with fewer runs than the paper"),
        false => translate!("Under our reading"),
    };
    let (differ, all) = (better + worse, agree + better + worse + open);
    let lacks_runs = |rerun: &Rerun| rerun.study.run_counts().0 < FEWEST_RUNS;
    let or_waiting = match reruns.iter().any(lacks_runs) {
        true => translate!(" or have too few runs"),
        false => "",
    };
    let cells = match agree + differ {
        0 => String::new(),
        _ => message!(
            "; of {all} cells, {agree} agree, {differ} differ and {open} are not comparable{or_waiting}",
            all,
            agree,
            differ,
            open,
            or_waiting
        ),
    };
    message!(
        "{lead}, {findings}{cells}.",
        lead,
        findings = summaries.join(translate!("; ")),
        cells
    )
}

/// What writes a part's section, and what puts its paper's main finding in a clause.
type Writers = (fn(Rerun) -> Section, fn(&[Rerun]) -> String);

fn writers_of(part: &Part) -> Writers {
    match part.paper {
        Paper::EdaMd => (edamd::section, edamd::summary),
        Paper::Rtde => (rtde::section, rtde::summary),
        Paper::DeEo => (deeo::section, deeo::summary),
        Paper::Eode => (eode::section, eode::summary),
    }
}
