//! What was run and how it was tested, and how to do it again.

use super::Paper;
use super::floats::float;
use super::typeset::{mention, prose, verbatim};
use crate::engine::{AlgorithmSpec, Value};
use crate::lab::conventions::runs_in_words;
use crate::lab::export::Origin;
use crate::lab::export::latex::escape;
use crate::lab::statistics::Test;
use crate::lab::study::AlgorithmRuns;
use crate::lab::table::significant;
use crate::suites::ProblemSpec;
use crate::text::{all_of, counted, number, ranges};

const SETTINGS_IN_A_TABLE: usize = 24;

/// A default such as 1/D is rounded.
fn setting_text(value: &Value) -> String {
    match (value, value.to_string()) {
        (Value::Number(number), text) if text.len() > 12 => prose(&significant(*number, 6)),
        (_, text) => prose(&text),
    }
}

impl Paper<'_> {
    pub(super) fn protocol(&mut self) -> String {
        let paragraphs = [
            self.algorithms(),
            self.problems() + " " + &self.runs(),
            self.tests(),
        ];
        let settings = self.settings();
        format!(
            "\\subsection{{Protocol}}\\label{{sec:protocol}}\n\n{}\n\n{settings}",
            paragraphs.join("\n\n")
        )
    }

    /// The columns of the whole study that were run here and have a table.
    fn own_columns(&self) -> Vec<usize> {
        let selection = self.whole.selection();
        let shown = selection.main.iter().chain(&selection.ablation).copied();
        shown.filter(|&k| !self.whole.columns[k].imported).collect()
    }

    fn spec(&self, column: usize) -> AlgorithmSpec {
        let plan = &self.whole.plan;
        plan.algorithm(column, plan.cases[0].dim)
    }

    fn algorithms(&mut self) -> String {
        let main = self.whole.main();
        let mut specs = main.plan.specs();
        let names = all_of(main.columns.iter().map(|column| {
            let source = specs.next().map(|spec| self.references.cite(spec.name()));
            mention(&column.label) + &source.unwrap_or_default()
        }));
        let verb = if main.columns.len() > 1 {
            "compare"
        } else {
            "study"
        };
        let mut text = format!("We {verb} {names}.");
        if !self.own_columns().is_empty() {
            text += &format!(
                " The runs were made with Evoscope {}{}, whose implementations are its own and not the authors' programs, with the settings in Table~\\ref{{tab:settings}}.",
                env!("CARGO_PKG_VERSION"),
                self.references.cite("evoscope")
            );
        }
        let selection = self.whole.selection();
        for &k in selection.main.iter().chain(&selection.ablation) {
            let counts = self.whole.all_samples().map(|case| case.columns[k].runs());
            if self.whole.columns[k].imported {
                text += &format!(
                    " The results of {} were imported, with {} on each problem that they cover, and without their settings. A run that does not state its evaluations is taken to have had the budget given below.",
                    escape(&self.whole.columns[k].label),
                    runs_in_words(counts.filter(|&runs| runs > 0))
                );
                let short = self.whole.note_on_short_runs(k);
                text.extend(short.map(|note| format!(" {}", prose(&note))));
            }
        }
        let recorded = self.whole.columns.iter().filter(|column| column.recorded);
        let recorded = all_of(recorded.map(|column| mention(&column.label)));
        if !recorded.is_empty() {
            text += &format!(
                " The runs of {recorded} are from Evoscope's record, which keeps their final results exactly, and their convergence curves to within 10\\%."
            );
        }
        let is_used = |k: usize| {
            let mut sweeps = self.whole.plan.sweeps();
            let name = &self.whole.columns[k].name;
            selection.main.contains(&k)
                || selection.ablation.contains(&k)
                || sweeps.any(|sweep| sweep.members.iter().any(|one| one.name == *name))
        };
        let hidden = (0..self.whole.columns.len())
            .filter(|&k| !is_used(k))
            .count();
        if hidden > 0 {
            text += &format!(
                " The experiment holds {} more, which this section leaves out.",
                counted(hidden, "algorithm")
            );
        }
        text
    }

    fn problems(&mut self) -> String {
        let plan = &self.whole.plan;
        let repeats = Vec::from_iter(plan.moves().map(|cases| cases[1]));
        let listed = plan.problems().into_iter().enumerate();
        let listed = Vec::from_iter(listed.filter(|(case, _)| !repeats.contains(case)));
        let is_numbered = |problem: &ProblemSpec| {
            let function = problem.benchmark();
            function.is_some_and(|one| {
                one.suite.is_numbered() && one.settings.iter().all(Option::is_none)
            })
        };
        let mut names = Vec::new();
        for suite in plan.suites() {
            let own = listed
                .iter()
                .filter(|one| is_numbered(one.1) && one.1.suite() == Some(suite));
            let mut numbers = Vec::from_iter(own.filter_map(|one| Some(one.1.benchmark()?.number)));
            numbers.sort_unstable();
            if !numbers.is_empty() {
                let list = ranges(&numbers).replace('-', "--F").replace(',', ", F");
                names.push(format!(
                    "F{list} of {}{}",
                    suite.title,
                    self.references.cite(suite.name)
                ));
            }
        }
        for &(case, problem) in listed.iter().filter(|one| !is_numbered(one.1)) {
            let (label, suite) = (plan.label(case), problem.unmoved().suite());
            names.push(match suite {
                Some(suite) => prose(&label) + &self.references.cite(suite.name),
                None if label == plan.cases[case].name => verbatim(&label),
                None => escape(&label),
            });
        }
        let dims = plan.chosen_dims();
        let has_own = listed.iter().any(|one| one.1.own_dim().is_some());
        let dims = match (dims.is_empty(), has_own) {
            (true, _) => ", with the variables and constraints of the usual statement".into(),
            (false, false) => format!(", in dimension $D={{}}${}", all_of(dims)),
            (false, true) => format!(
                ", in dimension $D={{}}${} unless a problem has its own",
                all_of(dims)
            ),
        };
        let subject = match listed.len() {
            1 => "The problem is".into(),
            count => format!("The {count} problems are"),
        };
        format!("{subject} {}{dims}.", all_of(names))
    }

    fn runs(&self) -> String {
        let (plan, missing) = (&self.whole.plan, self.whole.missing().count());
        let budget = plan.budget.in_dims(&plan.dims());
        if plan.algorithms.is_empty() {
            return prose(&format!("The budget is taken to be {budget}."));
        }
        let verb = if missing > 0 { "was to make" } else { "made" };
        let mut text = format!(
            "Each algorithm that we ran {verb} {} on each problem, with a budget of {budget} a run.",
            counted(plan.runs, "run")
        );
        if let Some(target) = plan.target {
            text += &format!(
                " A run ended early if its error reached {}.",
                number(target)
            );
        }
        text += " Runs with the same number share their random seed across algorithms.";
        let text = prose(&text);
        match missing {
            0 => text,
            _ => format!(
                "{text} \\textbf{{The experiment is incomplete: it lacks {missing} of its {}.}} Every figure below is of the runs that are done.",
                counted(plan.len(), "run")
            ),
        }
    }

    fn tests(&mut self) -> String {
        let (whole, mut sentences) = (self.whole, Vec::new());
        let options = whole.options();
        if whole.main().columns.len() > 1 || !whole.selection().ablation.is_empty() {
            let test = match options.test {
                Test::Pooled => "$t$-test with pooled variance",
                Test::Welch => "Welch $t$-test",
                Test::RankSum => "Wilcoxon rank-sum test",
                Test::SignedRank => "Wilcoxon signed-rank test, pairing runs by number",
            };
            let correction = escape(&options.correction.phrase());
            sentences.push(format!(
                "All tests are two-sided, at the level {}. On each problem, the final results of each algorithm are tested against those of {} by the {test}, with {correction} over the problems of one dimension.",
                prose(&number(options.alpha)),
                mention(&whole.columns[whole.selection().reference].label)
            ));
            if whole
                .plan
                .dims()
                .iter()
                .any(|&dim| whole.plan.cases_in(dim).nth(1).is_some())
            {
                let source = self.references.cite("ranks");
                sentences.push(match whole.main().columns.len().max(1 + whole.selection().ablation.len()) {
                    ..=2 => format!("Across problems, the means are compared by Wilcoxon's signed-rank test{source}."),
                    _ => format!(
                        "Across problems, the means are compared by Wilcoxon's signed-rank test and by Friedman's test{source}, with {correction} over the algorithms."
                    ),
                });
            }
        }
        sentences.extend(self.conventions.iter().map(
            |note| match note.split_once(" is formula:") {
                Some((start, formula)) => format!("{} is {}.", prose(start), verbatim(formula)),
                None => prose(note),
            },
        ));
        sentences.join(" ")
    }

    fn settings(&mut self) -> String {
        let (plan, columns) = (&self.whole.plan, self.own_columns());
        let dims = plan.dims();
        let row = |&column: &usize| {
            let specs = Vec::from_iter(dims.iter().map(|&dim| plan.algorithm(column, dim)));
            let setting = |k: usize| {
                let values = specs
                    .iter()
                    .map(|spec| setting_text(&spec.parameters[k].value));
                let values = Vec::from_iter(values);
                let count = if values.iter().all(|value| *value == values[0]) {
                    1
                } else {
                    values.len()
                };
                format!(
                    "{}~=~{}",
                    escape(&specs[0].parameters[k].name),
                    values[..count].join(", ")
                )
            };
            let settings = Vec::from_iter((0..specs[0].parameters.len()).map(setting));
            let settings = if settings.is_empty() {
                "none".into()
            } else {
                settings.join("; ")
            };
            let label = escape(&self.whole.columns[column].label);
            format!("\\raggedright{{}}{label} & \\raggedright{{}}{settings} \\tabularnewline\n")
        };
        let several = match dims.len() {
            1 => String::new(),
            _ => format!(" Several values are for $D={{}}${} in turn.", all_of(&dims)),
        };
        let table = |(place, columns): (usize, &[usize])| {
            let caption = match place {
                0 => format!(
                    "\\caption{{The algorithms' settings.{several}}}\\label{{tab:settings}}"
                ),
                _ => "\\addtocounter{table}{-1}\\caption[]{The algorithms' settings, continued.}"
                    .into(),
            };
            let rows: String = columns.iter().map(row).collect();
            float(
                "table",
                &format!(
                    "{caption}\n\\footnotesize\n\\begin{{tabular}}{{p{{0.22\\linewidth}}p{{0.72\\linewidth}}}}\n\\toprule\nAlgorithm & Settings \\\\\n\\midrule\n{rows}\\bottomrule\n\\end{{tabular}}\n"
                ),
            )
        };
        let text: String = columns
            .chunks(SETTINGS_IN_A_TABLE)
            .enumerate()
            .map(table)
            .collect();
        if text.is_empty() {
            text
        } else {
            self.place("settings", text)
        }
    }

    /// Where each implementation departs from its paper, or chooses where that is silent.
    pub(super) fn departures(&self) -> String {
        let mut specs = Vec::from_iter(self.own_columns().into_iter().map(|k| self.spec(k)));
        let swept = self
            .whole
            .sweeps()
            .map(|swept| swept.study.plan.algorithm(0, swept.study.plan.cases[0].dim));
        specs.extend(swept);
        let mut paragraphs = Vec::new();
        for description in specs.iter().map(AlgorithmSpec::description) {
            let notes = prose(&description.notes.join(" "));
            let paragraph = format!("\\paragraph{{{}.}} {notes}\n\n", escape(&description.title));
            if !notes.is_empty() && !paragraphs.contains(&paragraph) {
                paragraphs.push(paragraph);
            }
        }
        match paragraphs.is_empty() {
            true => String::new(),
            false => format!(
                "\\subsection{{The implementations}}\n\nThese are Evoscope's notes on where it departs from a paper, or chooses where a paper is silent.\n\n{}",
                paragraphs.concat()
            ),
        }
    }

    pub(super) fn repetition(&mut self, origin: &Origin) -> String {
        let (whole, plan) = (self.whole, &self.whole.plan);
        let is_own = |column: &AlgorithmRuns| !column.imported && !column.recorded;
        let can_run = whole.columns.iter().any(is_own)
            && plan.check_runnable().is_ok()
            && plan.warning().is_none();
        let has_imports = whole.columns.iter().any(|column| column.imported);
        let stored = "data/experiment.runs.txt";
        let sources = match (can_run, has_imports) {
            (true, false) => "results".into(),
            (true, true) => format!("results {stored}"),
            (false, _) => stored.into(),
        };
        let run =
            can_run.then(|| format!("evoscope experiment{} --out results", origin.plan_flags));
        let export = format!(
            "evoscope export {sources}{} --format paper --out repeated",
            origin.report_flags
        );
        let commands = Vec::from_iter(run.into_iter().chain([export]));
        self.add(
            "repeat.sh".into(),
            format!("#!/bin/sh\nset -e\n{}\n", commands.join("\n")),
        );
        self.add(stored.into(), (origin.stored)(whole));
        let mut text = match can_run {
            true => format!(
                "These commands repeat our runs bit for bit, with any release that has the revisions {}, and make these tables and figures again.",
                verbatim(&plan.revisions.to_string())
            ),
            false => {
                "This command makes the tables and figures again, from the stored results.".into()
            }
        };
        if can_run && has_imports {
            text += " Imported runs are read from the stored experiment.";
        }
        if whole.options().run_times {
            text += " Run times will differ.";
        }
        let lines = commands
            .iter()
            .map(|command| format!("\\hangindent=2em {}\\par\n", verbatim(command)));
        format!(
            "\\subsection{{Repeating the experiment}}\n\n\\noindent\\begin{{minipage}}{{\\linewidth}}\n{text}\n\n\\begin{{flushleft}}\\footnotesize\n{}\\end{{flushleft}}\n\\end{{minipage}}\n",
            lines.collect::<String>()
        )
    }
}
