//! The sentences that go with a study's tables and files: what was counted, and how.

use super::plan::Case;
use super::samples::{Sample, Samples};
use super::scoring::Measure;
use super::study::Study;
use super::table::significant;
use crate::engine::ROUNDING;
use crate::suites::INSTANCE;
use crate::text::{all_of, counted, number};

/// "30 runs" or, where they differ, "12 to 13 runs".
pub fn runs_in_words(counts: impl Iterator<Item = usize> + Clone) -> String {
    match (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0)) {
        (fewest, most) if fewest == most => counted(most, noun!("run")),
        (fewest, most) => message!(
            "{fewest} to {runs}",
            fewest,
            runs = counted(most, noun!("run"))
        ),
    }
}

impl Study {
    pub(super) fn all_samples(&self) -> impl Iterator<Item = &Samples> + Clone {
        (0..self.plan.cases.len()).map(|case| self.samples(case))
    }

    /// Every cell of every column, whether it has runs or not.
    pub(super) fn cells(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.all_samples().flat_map(|samples| &samples.columns)
    }

    /// The fewest and the most runs in any cell of the plan.
    pub fn run_counts(&self) -> (usize, usize) {
        let own = self.plan.algorithms.len();
        let cells = self.all_samples().flat_map(|case| &case.columns[..own]);
        let counts = cells.map(Sample::runs);
        (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0))
    }

    /// What is wrong with a problem's minimum, or with the plan's target.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |(case, samples): (usize, &Samples)| {
            let (label, dim) = (self.plan.label(case), self.plan.cases[case].dim);
            let warning = samples.scoring.warning()?;
            Some(message!(
                "On {label} at D = {dim}, {warning}",
                label,
                dim,
                warning
            ))
        };
        self.all_samples().enumerate().filter_map(warning).collect()
    }

    /// What a reader must know of any table or file that comes from this study.
    pub fn conventions(&self) -> Vec<String> {
        let mut notes = self.warnings();
        notes.extend(self.notes_on_counting());
        let suites = self.plan.suites().into_iter();
        notes.extend(suites.filter_map(|suite| Some(translate!(suite.withdrawn()?.note).into())));
        let problems = self.plan.problems();
        if problems.iter().any(|one| one.with(INSTANCE, 1).is_some()) {
            notes.push(message!(
                "On BBOB, run k is on instance k, unless the problem names its instance."
            ));
        }
        if problems.iter().any(|problem| !problem.has_minimum()) {
            notes.push(message!(
                "Where a formula states no minimum, its values are given."
            ));
        }
        for (case, Case { name, .. }) in self.plan.cases[..problems.len()].iter().enumerate() {
            let label = self.plan.label(case);
            let is_repeat = || self.plan.moves().any(|cases| cases[1] == case);
            notes.extend((label != *name && !is_repeat()).then(|| {
                message!(
                    "Here {label} is {formula}",
                    label,
                    formula = name.replace(',', ", ").replace(",  ", ", ")
                )
            }));
        }
        notes
    }

    /// The evaluations of a cell's imported runs that ended unsolved before the budget. Another
    /// program may have been given less to spend.
    pub fn short_runs(&self, column: usize, case: usize) -> impl Iterator<Item = u64> {
        let (budget, solved) = (self.plan.budget, self.success_error());
        let least = 0.99 * budget.amount(self.plan.cases[case].dim) as f64;
        let can_be_short = self.columns[column].imported && !budget.counts_generations();
        let runs = self.cell(column, case).map(|run| run.1);
        let short = runs.filter(move |run| {
            can_be_short && run.error > solved && (run.evaluations as f64) < least
        });
        short.map(|run| run.evaluations)
    }

    pub fn note_on_short_runs(&self, column: usize) -> Option<String> {
        let spent = (0..self.plan.cases.len()).flat_map(|case| self.short_runs(column, case));
        let spent = Vec::from_iter(spent);
        let amount = match (spent.iter().min()?, spent.iter().max()?) {
            (least, most) if least == most => most.to_string(),
            (least, most) => format!("{least}–{most}"),
        };
        Some(message!(
            "{runs} of {label} ended unsolved after only {amount} evaluations.",
            runs = counted(spent.len(), noun!("run")),
            label = self.columns[column].label,
            amount
        ))
    }

    /// What counts as 0, what ties, and what becomes of infeasible runs.
    pub fn notes_on_counting(&self) -> Vec<String> {
        let ties = Some(self.note_on_ties());
        let notes = [self.note_on_zero(), ties, self.note_on_feasibility()];
        notes.into_iter().flatten().collect()
    }

    fn note_on_zero(&self) -> Option<String> {
        let has_errors = |samples: &Samples| samples.scoring.measure == Measure::Error;
        let target = self.plan.target.filter(|&target| target > 0.0);
        let target = target.filter(|_| self.all_samples().any(has_errors));
        let by_target = target
            .map(|target| message!("Errors up to {target} count as 0.", target = number(target)));
        let suites = self.plan.suites().into_iter();
        let protocols = suites.filter_map(|suite| suite.protocols.first());
        let by_suite = protocols
            .filter(|rules| target < Some(rules.target))
            .map(|rules| {
                let (organiser, zero) = (rules.organiser, number(rules.target));
                message!(
                    "On the {organiser} suites, errors up to {zero} count as 0, as their \
                     rules say.",
                    organiser,
                    zero
                )
            });
        let mut sentences: Vec<String> = by_target.into_iter().chain(by_suite).collect();
        sentences.dedup();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    fn note_on_ties(&self) -> String {
        let mut note = message!(
            "Results that differ by at most {rounding} of the function's value differ only by rounding, and tie in every test, rank and mark.",
            rounding = number(ROUNDING)
        );
        let cancellation = |(case, samples): (usize, &Samples)| {
            let floor = samples.scoring.minimum.cancellation;
            let mut scores = samples.columns.iter().flat_map(|sample| &sample.scores);
            let (label, dim) = (self.plan.label(case), self.plan.cases[case].dim);
            (floor > 0.0 && scores.any(|score| 2.0 * score.rounding == floor)).then(|| {
                message!(
                    "{floor} on {label} at D = {dim}",
                    floor = significant(floor, 2),
                    label,
                    dim
                )
            })
        };
        let floors = all_of(self.all_samples().enumerate().filter_map(cancellation));
        if !floors.is_empty() {
            note += &message!(
                " Where terms cancel, the tolerance is at least {floors}.",
                floors
            );
        }
        if self.columns.iter().any(|column| column.imported) {
            note += translate!(
                " An imported error also ties with any that rounds to its printed digits."
            );
        }
        note
    }

    fn note_on_feasibility(&self) -> Option<String> {
        let scores = self.cells().flat_map(|sample| &sample.scores);
        let violations = scores.map(|score| score.violation);
        let failed = violations.clone().filter(|&by| by > 0.0).count();
        let undefined = match violations.filter(|by| by.is_infinite()).count() {
            0 => String::new(),
            count => message!(", {count} of them no finite value at all", count),
        };
        (failed > 0).then(|| {
            message!(
                "{runs} found no feasible point{undefined}. Statistics are of the feasible runs. \
             Tests rank the others after those, by violation, and no t-test is made where \
             there are any. Algorithms rank by their share feasible, then by mean violation, \
             then by mean.",
                runs = counted(failed, noun!("run")),
                undefined
            )
        })
    }
}
