//! The revision of each algorithm, kind of problem and search: it rises when a release changes the
//! numbers that this one gives for a seed. Links and results record those that they depend on.

use std::fmt::{self, Display};

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::algorithms::{Auto, BUILT_IN};
use crate::engine::AlgorithmSpec;
use crate::statement::{Named, Statement};
use crate::suites::{ProblemSpec, SUITES};
use crate::text;

/// A suite states its own, and whatever else is not listed here is at revision 1.
/// An algorithm is listed by its name.
const CURRENT: &[(&str, u32)] = &[
    // A formula without constraints, and one with them.
    ("formula", 1),
    ("constrained", 2),
    // All that Solve and Fit do besides a chosen algorithm: `auto`, restarts and local search.
    ("solve", 2),
    ("fit", 2),
    // The random numbers and the helpers that an algorithm in JavaScript is given.
    ("script", 1),
];

/// A revision for each of some algorithms, kinds of problem and searches. [`Display`] writes the
/// value of a link's `revisions`: `de:1,classic:1`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Revisions(Vec<(&'static str, u32)>);

/// All but the algorithms that are at revision 1.
fn listed() -> impl Iterator<Item = (&'static str, u32)> {
    let suites = SUITES.iter().map(|suite| (suite.name, suite.revision));
    suites.chain(CURRENT.iter().copied())
}

fn current(name: &str) -> u32 {
    listed()
        .find(|entry| entry.0 == name)
        .map_or(1, |entry| entry.1)
}

/// The name under which an algorithm has its revision, whatever its settings.
pub fn algorithm_name(spec: &str) -> Option<&'static str> {
    let (given, _) = text::name_and_settings(spec);
    match given.eq_ignore_ascii_case(Auto::NAME) {
        true => Some("solve"),
        false if given.starts_with(crate::script::PREFIX) => Some("script"),
        false => all_names().find(|name| name.eq_ignore_ascii_case(given)),
    }
}

/// The built-in algorithms that have a revision of their own.
fn all_names() -> impl Iterator<Item = &'static str> {
    let names = BUILT_IN.descriptions().map(|known| known.name.as_str());
    names.filter(|&name| name != Auto::NAME)
}

/// The name under which a problem has its revision.
pub fn problem_kind(problem: &ProblemSpec) -> &'static str {
    match problem {
        ProblemSpec::Formula(formula) => formula_kind(formula.has_constraints()),
        ProblemSpec::Benchmark(function) => function.suite.name,
        ProblemSpec::Moved(problem, _) => problem_kind(problem),
    }
}

fn formula_kind(has_constraints: bool) -> &'static str {
    if has_constraints {
        "constrained"
    } else {
        "formula"
    }
}

impl Revisions {
    /// Those of this release.
    pub fn current(names: impl IntoIterator<Item = &'static str>) -> Self {
        let mut revisions = Self::default();
        for name in names {
            if revisions.get(name).is_none() {
                revisions.0.push((name, current(name)));
            }
        }
        revisions
    }

    pub fn all() -> Self {
        Self::current(all_names().chain(listed().map(|entry| entry.0)))
    }

    pub fn of_runs(algorithms: &[AlgorithmSpec], problem: &ProblemSpec) -> Self {
        let names = algorithms
            .iter()
            .filter_map(|spec| algorithm_name(spec.name()));
        Self::current(names.chain([problem_kind(problem)]))
    }

    /// `algorithm` is as typed, and may be `auto` or empty.
    pub fn of_solve(statement: &Statement, algorithm: &str) -> Self {
        let mut constraints = statement.constraints.iter();
        Self::of_optimum(constraints.any(|text| !text.trim().is_empty()), algorithm)
    }

    pub fn of_optimum(has_constraints: bool, algorithm: &str) -> Self {
        let names = ["solve", formula_kind(has_constraints)];
        Self::current(names.into_iter().chain(algorithm_name(algorithm)))
    }

    pub fn of_fit(algorithm: &str) -> Self {
        Self::current(
            ["fit"]
                .into_iter()
                .chain(algorithm_name(algorithm).filter(|&name| name != "solve")),
        )
    }

    pub fn get(&self, name: &str) -> Option<u32> {
        self.iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, u32)> {
        self.0.iter().copied()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&'static str, &mut u32)> {
        self.0.iter_mut().map(|(name, revision)| (*name, revision))
    }

    /// The same names, each at its revision in `other` if it has one there.
    pub fn as_in(&self, other: &Self) -> Self {
        let adopt = |(name, revision)| (name, other.get(name).unwrap_or(revision));
        Self(self.iter().map(adopt).collect())
    }

    /// Those that this release does not have: "revision 1 of de (this release has 2)".
    pub fn outdated(&self) -> Option<String> {
        let describe = |(name, revision): (&str, u32)| {
            let is_adjective = SUITES
                .iter()
                .any(|suite| suite.name == name && !suite.is_numbered());
            let subject = match name {
                _ if is_adjective => &message!("the {name} functions", name),
                "formula" => translate!("formulas without constraints"),
                "constrained" => translate!("formulas with constraints"),
                "solve" => translate!("Solve's search"),
                "script" => translate!("algorithms in JavaScript"),
                "fit" => translate!("Fit's search"),
                _ => name,
            };
            let ours = current(name);
            (revision != ours).then(|| {
                message!(
                    "revision {revision} of {subject} (this release has {ours})",
                    revision,
                    subject,
                    ours
                )
            })
        };
        let outdated: Vec<String> = self.iter().filter_map(describe).collect();
        (!outdated.is_empty()).then(|| text::all_of(outdated))
    }

    /// What to say of a link that records these.
    pub fn warning(&self) -> Option<String> {
        self.outdated().map(|outdated| {
            message!(
                "the link was made with {outdated}, so its seed may give other numbers here",
                outdated
            )
        })
    }

    /// One number that is 1 while all of them are, and rises whenever any does.
    pub fn engine(&self) -> u64 {
        let raised = self
            .iter()
            .map(|entry| u64::from(entry.1.saturating_sub(1)));
        1 + raised.sum::<u64>()
    }
}

impl Display for Revisions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.iter().map(|(name, number)| format!("{name}:{number}"));
        out.write_str(&entries.collect::<Vec<_>>().join(","))
    }
}

/// As two keys, to be flattened into a report.
impl Serialize for Revisions {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let named = self.iter().map(|(name, number)| (name.to_owned(), number));
        let mut keys = serializer.serialize_struct("Revisions", 2)?;
        keys.serialize_field("engine", &self.engine())?;
        keys.serialize_field("revisions", &Named(named.collect()))?;
        keys.end()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link_warnings;

    #[test]
    fn no_algorithm_shares_a_suites_name() {
        for suite in SUITES {
            assert_eq!(algorithm_name(suite.name), None);
        }
    }

    #[test]
    fn a_link_is_warned_of_only_for_what_it_uses() {
        let run = "dim=2&evals=9&seed=1";
        let links = [
            (
                format!("watch?algorithm=de&problem=sphere&{run}"),
                "de classic",
            ),
            (
                format!("watch?algorithm=jde,N=9&algorithm=de&problem=cec2014:9&{run}"),
                "de jde cec2014",
            ),
            (
                format!("map?algorithm=jde&problem=formula:x*y&{run}"),
                "jde formula",
            ),
            (
                format!("lab?algorithm=de&problem=formula:x*y,subject-to=x>y&{run}"),
                "de constrained",
            ),
            ("solve?minimize=x&var=x=0..1&seed=1".into(), "formula solve"),
            (
                "solve?minimize=x&subject-to=x>0&algorithm=DE,F=1&seed=1".into(),
                "de constrained solve",
            ),
            ("solve?model=y=a*x&seed=1".into(), "fit"),
        ];
        for (link, expected) in links {
            let is_warned = |name: &&str| {
                let warnings = link_warnings(&format!("#/{link}&revisions={name}:0"));
                warnings.iter().any(|text| text.contains("revision 0 of"))
            };
            let all = Revisions::all();
            let warned: Vec<&str> = all.iter().map(|entry| entry.0).filter(is_warned).collect();
            assert_eq!(warned.join(" "), expected, "{link}");
            assert_eq!(link_warnings(&format!("#/{link}")), [""; 0]);
        }
    }

    #[test]
    fn release_1_links_to_built_in_problems_open_with_no_warning() {
        let links = include_str!("../../tests/samples/v1.links.txt").lines();
        let built_in = |link: &&str| link.contains("problem=") && !link.contains("formula:");
        let warnings: Vec<_> = links.filter(built_in).map(link_warnings).collect();
        assert_eq!(warnings, [[""; 0]; 3]);
    }
}
