//! The comparison, the ablation, the parameter study and the bias checks.

use super::Paper;
use super::claims::{self, Claims, is_telling};
use super::floats::{in_dimension, short_name, with_deviations};
use super::typeset::{mention, prose};
use crate::charts::pdf::STYLES;
use crate::lab::analysis::Dimension;
use crate::lab::bias::{RankingCheck, RankingVerdict};
use crate::lab::export::ReportFormat;
use crate::lab::export::latex::escape;
use crate::lab::figures::panels::Panel;
use crate::lab::scoring::Measure;
use crate::lab::table::Table;
use crate::lab::{Analysis, Study, report, run_lengths};
use crate::text::{all_of, counted, number};

/// So many panels fill a page.
const MOST_PANELS: usize = 12;
/// Of more problems than that, the section shows so many, and the supplement all.
const SAMPLE_PANELS: usize = 6;
/// The diagram of more ranks than this would not fit a page.
const MOST_RANKS: usize = 30;

/// The means in one dimension. The text gives Friedman's test, if it can be trusted.
fn means_in(overview: &Table, dim: usize) -> Table {
    let mut table = with_deviations(in_dimension(overview, dim));
    table.notes.retain(|note| !note.starts_with("At D = "));
    table
}

/// The algorithms that figures can tell apart: all, or the reference and those with the best ranks.
fn drawn(study: &Study, dimension: &Dimension) -> (Study, String) {
    let rank = |k: usize| dimension.friedman.as_ref().and_then(|test| test.ranks[k]);
    let key = |k: usize| match k == study.selection().reference {
        true => 0.0,
        false => rank(k).unwrap_or(f64::MAX),
    };
    let mut columns = Vec::from_iter(0..study.columns.len());
    columns.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    columns.truncate(STYLES);
    columns.sort_unstable();
    let remark = match study.columns.len() > STYLES {
        true => format!(
            " Only {} and the {} other algorithms with the best mean ranks are shown.",
            mention(&study.columns[study.selection().reference].label),
            STYLES - 1
        ),
        false => String::new(),
    };
    (study.select(&columns), remark)
}

/// Those that have something to draw.
fn panels(
    study: &Study,
    cases: &[usize],
    draw: fn(&Study, usize, &str) -> Option<Panel>,
) -> Vec<Panel> {
    let panel = |&case: &usize| draw(study, case, &short_name(study, &study.plan.label(case)));
    cases.iter().filter_map(panel).collect()
}

impl Paper<'_> {
    pub(super) fn comparison(&mut self) -> String {
        let study = self.whole.main();
        let analysis = &Analysis::of(study);
        let overview = report::overview(study, analysis);
        let title = if study.columns.len() > 1 {
            "Comparison"
        } else {
            "Performance"
        };
        let mut text = format!("\\subsection{{{title}}}\\label{{sec:comparison}}\n\n");
        self.supplement += "\\subsection{Further tables and figures}\n\nThe tables and figures below complete those of Section~\\ref{sec:results}.\n\n";
        for dimension in &analysis.dimensions {
            let dim = dimension.dim;
            let name = format!("means-D{dim}");
            let table = self.table(&name, means_in(&overview, dim));
            let claims = Claims {
                study,
                analysis,
                dimension,
            }
            .sentences();
            let (mentions, figures) = self.figures(study, dimension);
            let caveat = self.caveat(study, dim);
            text += &format!(
                "Table~\\ref{{tab:{name}}} gives the results at $D={dim}$. {claims}{caveat}{mentions}\n\n{table}{figures}\n"
            );
        }
        let mut classes = analysis.dimensions.iter().flat_map(|one| &one.classes);
        let has_classes = classes.any(|class| class.problems > 1);
        let totals = [
            (
                "across",
                report::across_problems(study, analysis),
                "the tests across problems",
            ),
            (
                "classes",
                report::by_class(study, analysis).filter(|_| has_classes),
                "the counts for each class of function",
            ),
            (
                "times",
                study.options().run_times.then(|| report::run_times(study)),
                "the run times",
            ),
        ];
        let (mut mentions, mut tables) = (Vec::new(), String::new());
        for (name, table, what) in totals {
            let Some(table) = table else { continue };
            mentions.push(format!("Table~\\ref{{tab:{name}}} gives {what}."));
            tables += &self.table(name, table);
        }
        let scores = study.standings().into_iter().map(|one| one.table(study));
        let further = [report::success_rates(study), run_lengths::table(study)];
        for (k, table) in further.into_iter().flatten().chain(scores).enumerate() {
            let placed = self.table(&format!("further-{}", k + 1), table);
            self.supplement += &placed;
        }
        format!("{text}{}\n\n{tables}", mentions.join(" "))
    }

    /// What the bias checks take away from the claims in a dimension.
    fn caveat(&self, study: &Study, dim: usize) -> String {
        let is_flagged = |&k: &usize| {
            study
                .plan
                .cases_in(dim)
                .any(|case| study.runs_at_centre(k, case) > 0)
        };
        let flagged = (0..study.columns.len()).filter(is_flagged);
        let flagged = all_of(flagged.map(|k| mention(&study.columns[k].label)));
        let checks = study.ranking_checks();
        let verdict = checks
            .iter()
            .find(|check| check.dim == dim)
            .and_then(RankingCheck::verdict);
        let reasons = [
            (!flagged.is_empty())
                .then(|| format!("runs of {flagged} ended at the centre of the box")),
            (verdict == Some(RankingVerdict::Changes))
                .then(|| "the ranking does not hold when the problems are moved".into()),
        ];
        match Vec::from_iter(reasons.into_iter().flatten()).join(", and ") {
            none if none.is_empty() => none,
            reasons => {
                format!(" These results need care, since {reasons} (Section~\\ref{{sec:bias}}).")
            }
        }
    }

    /// The sentences that mention a dimension's figures, and what places them.
    fn figures(&mut self, study: &Study, dimension: &Dimension) -> (String, String) {
        let (dim, (shown, remark)) = (dimension.dim, drawn(study, dimension));
        let series = Vec::from_iter(shown.columns.iter().map(|column| column.label.as_str()));
        let cases = Vec::from_iter(study.plan.cases_in(dim));
        let (mut mentions, mut figures) = (String::new(), String::new());
        let mut add = |paper: &mut Self,
                       name: &str,
                       what: &str,
                       panels: Vec<Panel>,
                       series: &[&str],
                       caption: String| {
            if !panels.is_empty() {
                let name = format!("{name}-D{dim}");
                mentions += &format!(" Figure~\\ref{{fig:{name}}} shows {what}.");
                figures += &paper.figure(&name, panels, series, &caption);
            }
        };

        let convergence = format!(
            "Convergence at $D={dim}$: the median over the runs of the best result so far.{remark}"
        );
        let is_sampled = cases.len() > MOST_PANELS;
        let spread = (0..SAMPLE_PANELS).map(|k| cases[k * (cases.len() - 1) / (SAMPLE_PANELS - 1)]);
        let (sample, choice) = match is_sampled {
            true => (
                spread.collect(),
                " The problems are evenly spaced through the list, and the supplement has them all.",
            ),
            false => (cases.clone(), ""),
        };
        let curves = panels(&shown, &sample, Panel::convergence);
        add(
            self,
            "convergence",
            "the convergence",
            curves,
            &series,
            format!("{convergence}{choice}"),
        );

        let has_lengths = cases.iter().any(|&case| study.has_run_lengths(case));
        let floor = match cases
            .iter()
            .all(|&case| study.samples(case).scoring.measure == Measure::Error)
        {
            true => "",
            false => " Where no minimum is known, they lie above the lowest value found.",
        };
        let caption = match has_lengths {
            true => format!(
                "The distribution of run lengths on BBOB at $D={dim}$, over COCO's targets. Thin lines are its best entries{}.{remark}",
                self.references.cite("coco")
            ),
            false => format!(
                "The share of 51 target errors, from 100 down to $10^{{-8}}$, that the runs reach at $D={dim}$.{floor}{remark}"
            ),
        };
        let targets = Panel::targets(&shown, dim, "").filter(|_| has_lengths || cases.len() > 1);
        add(
            self,
            "targets",
            "how many targets are reached",
            Vec::from_iter(targets),
            &[],
            caption,
        );

        // The diagram is a test after Friedman's, so it stands only where that finds a difference.
        let alpha = study.options().alpha;
        let test = dimension
            .friedman
            .as_ref()
            .filter(|test| is_telling(test) && test.p < alpha);
        let ranks = test
            .filter(|test| test.ranks.len() <= MOST_RANKS)
            .and_then(|_| Panel::ranks(study, dim, ""));
        let caption = format!(
            "Mean ranks at $D={dim}$; 1 is best. A bar joins algorithms that Nemenyi's test cannot tell apart at the level {}.",
            prose(&number(alpha))
        );
        add(
            self,
            "ranks",
            "the mean ranks",
            Vec::from_iter(ranks),
            &[],
            caption,
        );

        let boxes = format!(
            "Final results of the feasible runs at $D={dim}$. A box shows the quartiles and the median, its whiskers the extremes, and the marker below it the algorithm.{remark}"
        );
        for (page, cases) in cases.chunks(MOST_PANELS).enumerate() {
            let curves = panels(
                &shown,
                if is_sampled { cases } else { &[] },
                Panel::convergence,
            );
            let both = [
                ("convergence", curves, &convergence),
                ("boxes", panels(&shown, cases, Panel::boxes), &boxes),
            ];
            for (name, panels, caption) in both.into_iter().filter(|one| !one.1.is_empty()) {
                let placed = self.figure(
                    &format!("{name}-D{dim}-{}", page + 1),
                    panels,
                    &series,
                    caption,
                );
                self.supplement += &placed;
            }
        }
        (mentions, figures)
    }

    pub(super) fn ablation(&mut self) -> String {
        let Some(study) = &self.whole.ablation() else {
            return String::new();
        };
        let analysis = &Analysis::of(study);
        let overview = Table {
            title: "Ablation".into(),
            ..report::overview(study, analysis)
        };
        let label = |k: usize| mention(&study.columns[k].label);
        let variants = all_of(
            (0..study.columns.len())
                .filter(|&k| k != analysis.reference)
                .map(label),
        );
        let mut text = format!(
            "\\subsection{{Ablation}}\\label{{sec:ablation}}\n\nWe compare {} with {}: {variants}.\n",
            label(analysis.reference),
            counted(study.columns.len() - 1, "variant")
        );
        for dimension in &analysis.dimensions {
            let dim = dimension.dim;
            let name = format!("ablation-D{dim}");
            let table = self.table(&name, means_in(&overview, dim));
            let claims = Claims {
                study,
                analysis,
                dimension,
            }
            .sentences();
            text += &format!(
                "Table~\\ref{{tab:{name}}} gives the results at $D={dim}$. {claims}\n\n{table}\n"
            );
        }
        self.add(
            "data/ablation.csv".into(),
            ReportFormat::Csv.write(&[study]),
        );
        text
    }

    pub(super) fn parameters(&mut self) -> String {
        let (mut text, dims) = (String::new(), self.whole.plan.dims());
        for (k, swept) in self.whole.sweeps().enumerate() {
            let (name, base) = (
                format!("sensitivity-{}", k + 1),
                swept.study.plan.algorithm(0, dims[0]),
            );
            let axes = all_of(swept.sweep.axes.iter().map(|axis| {
                let [first, last] =
                    [0, axis.values.len() - 1].map(|k| prose(&number(axis.values[k])));
                format!(
                    "{} over {} from {first} to {last}",
                    escape(&axis.parameter),
                    counted(axis.values.len(), "value")
                )
            }));
            let panel = |&dim: &usize| Panel::sensitivity(&swept, dim, &format!("D = {dim}"));
            let (mut panels, mut figures) =
                (Vec::from_iter(dims.iter().filter_map(panel)), String::new());
            let caption = format!(
                "Sensitivity of {}: each setting's mean rank among them; 1 is best.",
                escape(&swept.sweep.label())
            );
            let figure = match panels.is_empty() {
                true => String::new(),
                false => format!(" and Figure~\\ref{{fig:{name}-1}}"),
            };
            for page in 1..=panels.len().div_ceil(4) {
                let own = panels.drain(..panels.len().min(4)).collect();
                figures += &self.figure(&format!("{name}-{page}"), own, &[], &caption);
            }
            let claims =
                Vec::from_iter(dims.iter().map(|&dim| claims::of_sweep(&swept, dim))).join(" ");
            let table = self.table(
                &name,
                Table {
                    notes: Vec::new(),
                    ..swept.table()
                },
            );
            text += &format!(
                "For {}{}, we vary {axes} (Table~\\ref{{tab:{name}}}{figure}). {claims}\n\n{table}{figures}\n",
                escape(&base.description().title),
                self.references.cite(base.name())
            );
        }
        match text.is_empty() {
            true => text,
            false => format!(
                "\\subsection{{Parameter study}}\\label{{sec:parameters}}\n\n{text}The settings were tried on the problems of the comparison, so one that is chosen from them would have an advantage there.\n"
            ),
        }
    }

    pub(super) fn bias(&mut self) -> String {
        let (selection, study) = (self.whole.selection(), self.whole.main());
        let tabulated = self
            .whole
            .select(&[&selection.main[..], &selection.ablation].concat());
        let (centre, moves) = (tabulated.notes_on_centre(), study.notes_on_moves());
        if centre.is_empty() && moves.is_empty() {
            return String::new();
        }
        let mut text = String::from("\\subsection{Bias checks}\\label{sec:bias}\n\n")
            + &prose(&centre.join(" "));
        if moves.is_empty() {
            return text + " The comparison was not repeated with the problems moved.\n";
        }
        text += "\n\nWe repeated the comparison with each problem moved within its box, by 10\\% to 20\\% of each coordinate's range.";
        let (checks, mut tables) = (study.ranking_checks(), String::new());
        let all = RankingCheck::table(study, &checks);
        for (check, all) in checks.iter().zip(all.iter().cycle()) {
            let name = format!("moved-D{}", check.dim);
            tables += &self.table(&name, in_dimension(all, check.dim));
            let sentences = prose(&check.sentences(study).join(" "));
            text += &format!(" {sentences} Table~\\ref{{tab:{name}}} has the means.\n\n");
        }
        format!(
            "{text} {}\n\n{tables}",
            prose(&study.left_out_of(&checks).join(" "))
        )
    }
}
