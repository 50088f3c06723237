//! The sentences that state results. Each follows from a test's outcome, and none calls an algorithm
//! better, or two of them equal, without one.

use super::typeset::{mention, p_value};
use crate::lab::analysis::{Analysis, Dimension, TestOutcome};
use crate::lab::export::latex::escape;
use crate::lab::report::runs_needed;
use crate::lab::statistics::{Correction, Friedman};
use crate::lab::study::Study;
use crate::lab::sweep::Sensitivity;
use crate::text::{all_of, counted, number, one_of};

/// With fewer problems, the chi-squared distribution makes Friedman's p too small.
const FEWEST_PROBLEMS: usize = 5;
/// Beyond this many rivals, the counts are left to the table.
const MOST_RIVALS: usize = 8;

/// Whether Friedman's test says more than Wilcoxon's, and can be trusted.
pub fn is_telling(test: &Friedman) -> bool {
    test.problems >= FEWEST_PROBLEMS && test.ranks.iter().flatten().count() > 2
}

/// What a study's tests show in one dimension. All is said from the reference's side.
pub struct Claims<'a> {
    pub study: &'a Study,
    pub analysis: &'a Analysis,
    pub dimension: &'a Dimension,
}

impl Claims<'_> {
    pub fn sentences(&self) -> String {
        if self.study.columns.len() == 1 {
            return "With one algorithm there is nothing to test.".into();
        }
        [self.by_problem(), self.across_problems(), self.ranks()]
            .concat()
            .join(" ")
    }

    fn label(&self, column: usize) -> String {
        mention(&self.study.columns[column].label)
    }

    /// A p-value that is one of several, with the correction that it has had.
    fn adjusted(&self, p: f64, among: usize) -> String {
        match self.study.options().correction {
            Correction::None => p_value(p),
            _ if among == 1 => p_value(p),
            _ => format!("adjusted {}", p_value(p)),
        }
    }

    fn rivals(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.study.columns.len()).filter(|&k| k != self.analysis.reference)
    }

    fn own(&self, outcome: TestOutcome) -> TestOutcome {
        match self.analysis.is_proposed {
            true => outcome,
            false => TestOutcome::ALL[2 - outcome as usize],
        }
    }

    fn tally(&self, column: usize) -> [usize; 3] {
        TestOutcome::ALL.map(|outcome| self.dimension.tallies[column][self.own(outcome) as usize])
    }

    fn by_problem(&self) -> Vec<String> {
        let cases = Vec::from_iter(self.study.plan.cases_in(self.dimension.dim));
        let tested = |k: usize| self.tally(k).iter().sum::<usize>();
        let (compared, absent): (Vec<usize>, Vec<usize>) =
            self.rivals().partition(|&k| tested(k) > 0);
        let (subject, mut sentences) = (self.label(self.analysis.reference), Vec::new());
        let (differing, alike): (Vec<usize>, Vec<usize>) = compared
            .iter()
            .partition(|&&k| self.tally(k)[1] < tested(k));
        if differing.len() > MOST_RIVALS {
            sentences.push(format!(
                "{subject} differs significantly from {} of the other algorithms on at least one problem, and the table counts the wins and losses.",
                differing.len()
            ));
        }
        for &k in differing.iter().filter(|_| differing.len() <= MOST_RIVALS) {
            let ([wins, _, losses], rival) = (self.tally(k), self.label(k));
            let count = |count: usize| {
                if count == 0 {
                    "none".into()
                } else {
                    count.to_string()
                }
            };
            sentences.push(match (cases.len(), wins) {
                (1, 0) => format!("{subject} is significantly worse than {rival}."),
                (1, _) => format!("{subject} is significantly better than {rival}."),
                _ => format!(
                    "Against {rival}, {subject} is significantly better on {} of {} and worse on {}.",
                    count(wins),
                    counted(tested(k), "problem"),
                    count(losses)
                ),
            });
        }
        let names = |columns: &[usize]| one_of(columns.iter().map(|&k| self.label(k)));
        if !alike.is_empty() {
            let scope = if cases.len() > 1 {
                " on any problem"
            } else {
                ""
            };
            sentences.push(format!(
                "{subject} does not differ significantly from {}{scope}, which does not show that they are equally good.",
                names(&alike)
            ));
        }
        if !absent.is_empty() {
            sentences.push(format!(
                "There are no results on which to test {subject} against {}.",
                names(&absent)
            ));
        }
        if compared.iter().any(|&k| tested(k) < cases.len()) {
            sentences
                .push("A problem counts only where both have results that can be compared.".into());
        }
        // Where a test did find a difference, its runs were enough.
        let lack = |&k: &usize| {
            let pair = |&case: &usize| {
                [k, self.analysis.reference].map(|k| self.study.samples(case).columns[k].runs())
            };
            let fewest = cases.iter().flat_map(pair).filter(|&runs| runs > 0).min()?;
            let needed = runs_needed(self.analysis, tested(k));
            (fewest < needed).then_some((fewest, needed))
        };
        if let Some((fewest, needed)) = alike.iter().filter_map(lack).min() {
            sentences.push(format!(
                "With as few as {}, the test has little power: it takes {needed} of each algorithm to show even a plain difference.",
                counted(fewest, "run")
            ));
        }
        sentences
    }

    /// "is significantly better than A and B, and worse than C", with `evidence` after each name.
    fn differences(
        &self,
        outcome: impl Fn(usize) -> Option<(TestOutcome, String)>,
    ) -> Option<String> {
        let with = |wanted| {
            let found = self.rivals().filter_map(|k| Some((k, outcome(k)?)));
            let found = found.filter(|(_, found)| self.own(found.0) == wanted);
            all_of(found.map(|(k, (_, evidence))| format!("{} ({evidence})", self.label(k))))
        };
        let sides = [
            ("better", with(TestOutcome::Win)),
            ("worse", with(TestOutcome::Loss)),
        ];
        let sides = sides.iter().filter(|side| !side.1.is_empty());
        let sides =
            Vec::from_iter(sides.map(|(word, names)| format!("significantly {word} than {names}")));
        (!sides.is_empty()).then(|| sides.join(", and "))
    }

    fn across_problems(&self) -> Vec<String> {
        let test = |k: usize| {
            self.dimension.across[k]
                .as_ref()
                .filter(|test| test.problems > 1)
        };
        let tested = Vec::from_iter(self.rivals().filter_map(|k| Some((k, test(k)?))));
        if tested.is_empty() {
            return Vec::new();
        }
        let subject = self.label(self.analysis.reference);
        let evidence = |k| Some(self.adjusted(test(k)?.p_adjusted, tested.len()));
        let found = self.differences(|k| Some((test(k)?.outcome, evidence(k)?)));
        // R+ and R− sum the ranks of the n untied problems, and winning them all has p = 2 / 2ⁿ.
        let least = tested.iter().map(|(_, test)| {
            let untied = ((8.0 * (test.r_plus + test.r_minus) + 1.0).sqrt() - 1.0) / 2.0;
            (2.0 * 0.5_f64.powi(untied.round() as i32)).min(1.0)
        });
        let least = self
            .study
            .options()
            .correction
            .adjust(&Vec::from_iter(least));
        let ties = tested
            .iter()
            .zip(least)
            .filter(|(one, _)| one.1.outcome == TestOutcome::Tie);
        let (hopeless, alike): (Vec<_>, Vec<_>) =
            ties.partition(|&(_, p)| p >= self.analysis.alpha);
        let [hopeless, alike] =
            [hopeless, alike].map(|all| one_of(all.iter().map(|(one, _)| self.label(one.0))));
        let caveat = (!hopeless.is_empty()).then(|| {
            format!(
                "The problems on which the means differ are too few for Wilcoxon's test to tell {subject} from {hopeless} across problems."
            )
        });
        let is_at_odds = |&k: &usize| {
            let [wins, _, losses] = self.tally(k);
            match test(k).map_or(TestOutcome::Tie, |test| self.own(test.outcome)) {
                TestOutcome::Win => losses > wins,
                TestOutcome::Tie => false,
                TestOutcome::Loss => wins > losses,
            }
        };
        let at_odds = all_of(self.rivals().filter(is_at_odds).map(|k| self.label(k)));
        let explanation = (!at_odds.is_empty()).then(|| {
            format!(
                "For {at_odds} this points the other way from the counts, since it weighs each problem by the difference of its means, significant or not."
            )
        });
        let finding = match (found, alike.is_empty()) {
            (None, true) => None,
            (None, false) => Some(format!(
                "Across problems, Wilcoxon's test finds no significant difference between {subject} and {alike}."
            )),
            (Some(found), true) => Some(format!(
                "Across problems, Wilcoxon's test finds {subject} {found}."
            )),
            (Some(found), false) => Some(format!(
                "Across problems, Wilcoxon's test finds {subject} {found}. It finds no significant difference from {alike}."
            )),
        };
        [finding, explanation, caveat]
            .into_iter()
            .flatten()
            .collect()
    }

    fn ranks(&self) -> Vec<String> {
        let Some(test) = self
            .dimension
            .friedman
            .as_ref()
            .filter(|test| is_telling(test))
        else {
            return Vec::new();
        };
        let (problems, p) = (counted(test.problems, "problem"), p_value(test.p));
        if test.p >= self.analysis.alpha {
            return vec![format!(
                "Friedman's test on {problems} does not show that the algorithms differ ({p}), so the order of their mean ranks may be due to chance."
            )];
        }
        let (leaders, lowest) = leaders(test);
        let mut sentences = vec![format!(
            "Friedman's test on {problems} shows that the algorithms differ ({p}). The lowest mean rank, {lowest:.2}, is that of {}.",
            all_of(leaders.into_iter().map(|k| self.label(k)))
        )];
        let control = |k: usize| self.dimension.control[k].as_ref();
        let subject = self.label(self.analysis.reference);
        let tested = self.rivals().filter_map(control).count();
        if tested > 0 {
            let evidence = |k| Some(self.adjusted(control(k)?.p_adjusted, tested));
            let found = self.differences(|k| Some((control(k)?.outcome, evidence(k)?)));
            sentences.push(match found {
                Some(found) => format!("As the control, {subject} ranks {found}."),
                None => format!("No mean rank differs significantly from that of {subject}."),
            });
        }
        sentences
    }
}

/// The columns with the lowest mean rank, and that rank.
fn leaders(test: &Friedman) -> (Vec<usize>, f64) {
    let lowest = test
        .ranks
        .iter()
        .flatten()
        .copied()
        .fold(f64::MAX, f64::min);
    let columns = (0..test.ranks.len()).filter(|&k| test.ranks[k] == Some(lowest));
    (columns.collect(), lowest)
}

/// What a sweep shows in one dimension.
pub fn of_sweep(swept: &Sensitivity, dim: usize) -> String {
    let Some(test) = swept.ranks(dim) else {
        return format!("At $D={dim}$, no problem has results for all the settings.");
    };
    let (problems, p) = (counted(test.problems, "problem"), p_value(test.p));
    let (leaders, lowest) = leaders(&test);
    let setting = |member: usize| {
        let values = swept.sweep.axes.iter().zip(swept.sweep.values_of(member));
        let values =
            values.map(|(axis, value)| format!("{}~=~{}", escape(&axis.parameter), number(value)));
        Vec::from_iter(values).join(" with ")
    };
    // With two settings the test is the sign test, for which chi-squared needs more problems still.
    let fewest = if is_telling(&test) {
        FEWEST_PROBLEMS
    } else {
        2 * FEWEST_PROBLEMS
    };
    if test.problems < fewest {
        return format!(
            "At $D={dim}$, the ranks rest on {problems}, too few for Friedman's test to show that a setting is better in general."
        );
    }
    if test.p >= swept.study.options().alpha {
        return format!(
            "At $D={dim}$, Friedman's test on {problems} does not show that the setting matters ({p})."
        );
    }
    let ranks = test.ranks.iter().flatten();
    let worse = ranks
        .filter(|&&rank| rank - lowest >= test.critical_difference)
        .count();
    format!(
        "At $D={dim}$, the setting matters by Friedman's test on {problems} ({p}). The lowest mean rank, {lowest:.2}, is that of {}, and Nemenyi's test tells it apart from {} of the other {}.",
        all_of(leaders.iter().map(|&member| setting(member))),
        if worse == 0 {
            "none".into()
        } else {
            worse.to_string()
        },
        test.ranks.iter().flatten().count() - leaders.len()
    )
}
