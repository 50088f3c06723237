//! The comparison, the ablation, the parameter study and the bias checks.

use super::Paper;
use super::claims::{self, Claims};
use super::floats::{in_dimension, with_deviations};
use super::typeset::{mention, prose};
use crate::lab::analysis::Dimension;
use crate::lab::bias::{RankingCheck, RankingVerdict};
use crate::lab::export::ReportFormat;
use crate::lab::export::latex::escape;
use crate::lab::figures::panels::Panel;
use crate::lab::table::Table;
use crate::lab::{Analysis, Study, report, run_lengths};
use crate::text::{all_of, counted, number};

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
            let (said, table) = self.means("means", &overview, (study, analysis, dimension));
            let (mentions, figures) = self.figures(study, dimension);
            text += &format!("{said}{mentions}\n\n{table}{figures}\n");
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

    /// What is claimed in one dimension, and what places its table.
    fn means(
        &mut self,
        name: &str,
        overview: &Table,
        (study, analysis, dimension): (&Study, &Analysis, &Dimension),
    ) -> (String, String) {
        let dim = dimension.dim;
        let (name, mut table) = (
            format!("{name}-D{dim}"),
            with_deviations(in_dimension(overview, dim)),
        );
        // The text gives Friedman's test, if it can be trusted.
        table.notes.retain(|note| !note.starts_with("At D = "));
        let claims = Claims {
            study,
            analysis,
            dimension,
        };
        let (claims, caveat) = (claims.sentences(), self.caveat(study, dim));
        (
            format!("Table~\\ref{{tab:{name}}} gives the results at $D={dim}$. {claims}{caveat}"),
            self.table(&name, table),
        )
    }

    /// What smaller budgets and the bias checks take away from the claims in a dimension.
    fn caveat(&self, study: &Study, dim: usize) -> String {
        let those_with = |has: &dyn Fn(usize, usize) -> bool| {
            let has_any = |&k: &usize| study.plan.cases_in(dim).any(|case| has(k, case));
            let columns = (0..study.columns.len()).filter(has_any);
            all_of(columns.map(|k| mention(&study.columns[k].label)))
        };
        let flagged = those_with(&|k, case| study.runs_at_centre(k, case) > 0);
        let short = those_with(&|k, case| study.short_runs(k, case).next().is_some());
        let unequal = (!short.is_empty() && study.columns.len() > 1).then(|| {
            format!(" The comparison is unequal, since runs of {short} had fewer evaluations than the budget.")
        });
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
        let reasons = Vec::from_iter(reasons.into_iter().flatten()).join(", and ");
        let biased = (!reasons.is_empty()).then(|| {
            format!(" These results need care, since {reasons} (Section~\\ref{{sec:bias}}).")
        });
        unequal.into_iter().chain(biased).collect()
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
            let (said, table) = self.means("ablation", &overview, (study, analysis, dimension));
            text += &format!("{said}\n\n{table}\n");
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
                escape(&swept.label())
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
                escape(swept.name.as_ref().unwrap_or(&base.description().title)),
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
