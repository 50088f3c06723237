//! A Lab link: an experiment's plan. Its keys are also the flags of `experiment`.

use super::query::{Pairs, Query, Route, check_format, read_revisions};
use super::sweep::read_entry;
use super::upgrade::former_problem;
use super::values::{read_seed, read_target};
use super::{code, problems, report};
use crate::algorithms::BUILT_IN;
use crate::engine::{MAX_DIM, Registry};
use crate::error::{Error, Result};
use crate::lab::Plan;
use crate::lab::budget::Budget;
use crate::lab::plan::sweep::Entry;
use crate::lab::plan::{MAX_ALGORITHMS, MAX_RUNS, PlanRequest, none_chosen, too_many_algorithms};
use crate::run::MAX_EVALS;
use crate::suites::{self, MOVED, ProblemSpec, Protocol, Suite};
use crate::text;

const MAX_GENERATIONS: u64 = 100_000_000;

/// With it a plan needs no algorithm, since it is there for imported runs.
pub const IMPORTED: &str = "imported";

const LISTS: [&str; 6] = ["algorithm", code::KEY, "problem", "dim", "was", MOVED];
const SINGLES: [&str; 10] = [
    IMPORTED,
    "v",
    "revisions",
    "paper",
    "protocol",
    "runs",
    "evals",
    "generations",
    "target",
    "seed",
];

/// Any bad setting of the plan is refused. The report's options are left to [`report`].
pub fn read(link: &str) -> Result<Plan> {
    read_query(&Query::read(link), &BUILT_IN)
}

pub fn from_flags(flags: Pairs) -> Result<Plan> {
    read_query(&Query::of_flags(Route::Lab, flags), &BUILT_IN)
}

pub fn read_runs(given: &str) -> Result<usize> {
    text::whole("runs", given, 1..=MAX_RUNS).map(|runs| runs as usize)
}

pub(super) fn read_query(query: &Query, registry: &Registry) -> Result<Plan> {
    query.check_route(Route::Lab)?;
    let lists = [&LISTS[..], &report::LISTS].concat();
    let keys = [&LISTS[..], &SINGLES, &report::LISTS, &report::SINGLES].concat();
    if let Some(error) = query.bad_keys(&keys, &lists).next() {
        return Err(error);
    }
    query.first("v").map(check_format).transpose()?;
    if query.first("algorithm").is_none() && query.first(IMPORTED) != Some("1") {
        return Err(none_chosen(translate!("algorithm")));
    }
    read_plan(query, registry)
}

fn read_plan(query: &Query, registry: &Registry) -> Result<Plan> {
    let protocol = query.first("protocol").map(read_protocol).transpose()?;
    let query = &with_defaults(query, protocol);
    let protocol = protocol.map(|(_, protocol)| protocol);
    let budget = read_budget(query, protocol)?;
    let problems = query.all("problem").map(problems::read_list);
    let problems = problems.collect::<Result<Vec<_>>>()?.concat();
    let moves = query.all(MOVED).flat_map(|list| list.split(','));
    let moves = moves.map(problems::read_move).collect::<Result<Vec<_>>>()?;
    let problems = with_moved(problems, &moves)?;
    let dims = query.all("dim").flat_map(|list| list.split(','));
    let dims = dims.map(|dim| text::whole("dim", dim, 1..=MAX_DIM as u64).map(|dim| dim as usize));
    let dims = dims.collect::<Result<Vec<_>>>()?;
    // The plan checks them in the other dimensions, and refuses to have none.
    let own = || problems.iter().find_map(ProblemSpec::own_dim);
    let dim = dims.first().copied().or_else(own).unwrap_or(MAX_DIM);
    let registry = code::registry(query, registry)?;
    let (mut entries, mut swept) = (Vec::new(), 0);
    for text in query.all("algorithm") {
        let entry = read_entry(&registry, text, dim)?;
        swept += entry.sweep().map_or(0, |sweep| sweep.members.len());
        // Sweeps may overlap, but this far past the limit the rest are not worth expanding.
        if swept > 10 * MAX_ALGORITHMS {
            return Err(too_many_algorithms(swept));
        }
        entries.push(entry);
    }
    let mut plan = Plan::new(PlanRequest {
        runs: query.first("runs").map_or(Ok(30), read_runs)?,
        target: query.first("target").map(read_target).transpose()?,
        seed: query.first("seed").map_or(Ok(1), read_seed)?,
        problems: with_keys(problems, query)?,
        algorithms: Entry::expand(&entries),
        dims,
        budget,
        protocol,
        paper: query.first("paper").map(str::to_owned),
    })?;
    if let Some(given) = query.first("revisions") {
        plan.revisions = read_revisions(given, plan.revisions)?;
    }
    Ok(plan.with_entries(entries))
}

/// The problems, and after them each that can be moved, once for each seed.
fn with_moved(mut problems: Vec<ProblemSpec>, seeds: &[u64]) -> Result<Vec<ProblemSpec>> {
    let given = problems.iter().filter(|one| one.move_seed().is_none());
    let moved =
        (seeds.iter()).flat_map(|&seed| given.clone().map(move |one| one.clone().moved(seed)));
    let (moved, refused): (Vec<_>, Vec<_>) = moved.partition(Result::is_ok);
    for problem in if moved.is_empty() { refused } else { moved } {
        problems.push(problem?);
    }
    Ok(problems)
}

/// The keys that list these problems. Those that `moved` would add are left to it.
fn problem_flags(problems: &[&ProblemSpec]) -> Pairs {
    let mut seeds = Vec::from_iter(problems.iter().filter_map(|one| one.move_seed()));
    seeds.dedup();
    let given = problems.iter().filter(|one| one.move_seed().is_none());
    let all = with_moved(given.clone().map(|&one| one.clone()).collect(), &seeds);
    let (listed, seeds) = match all.is_ok_and(|all| all.iter().eq(problems.iter().copied())) {
        true => (given.copied().collect(), seeds),
        false => (problems.to_vec(), Vec::new()),
    };
    let lists = problems::write_lists(&listed).into_iter();
    let moves = seeds.iter().map(|seed| (MOVED, seed.to_string()));
    lists.map(|list| ("problem", list)).chain(moves).collect()
}

fn read_protocol(given: &str) -> Result<(&'static Suite, &'static Protocol)> {
    let found = suites::protocols().find(|(_, one)| one.name.eq_ignore_ascii_case(given.trim()));
    let names = || text::one_of(suites::protocols().map(|(_, one)| one.name));
    found.ok_or_else(|| Error::unknown(translate!("protocol"), given, names()))
}

/// A protocol gives the settings that the link leaves out.
fn with_defaults(query: &Query, protocol: Option<(&Suite, &Protocol)>) -> Query {
    let mut filled = query.clone();
    let defaults = protocol
        .into_iter()
        .flat_map(|(suite, one)| protocol_flags(suite, one));
    let lacking = defaults.filter(|(key, _)| query.first(key).is_none());
    filled
        .pairs
        .extend(lacking.map(|(key, value)| (key.into(), value)));
    filled
}

fn read_budget(query: &Query, protocol: Option<&Protocol>) -> Result<Budget> {
    let whole = |key, most| {
        let given = query.first(key);
        given
            .map(|given| text::whole(key, given, 1..=most))
            .transpose()
    };
    match (
        whole("evals", MAX_EVALS)?,
        whole("generations", MAX_GENERATIONS)?,
    ) {
        (None, None) => Ok(protocol.map_or(Budget::Cec, Budget::of)),
        (Some(amount), None) => Ok(Budget::Evaluations(amount)),
        (None, Some(amount)) => Ok(Budget::Generations(amount)),
        _ => Err(Error::refusal(translate!(
            "evals and generations are both set: choose one budget"
        ))),
    }
}

/// Each problem with the name that its seeds come from: its own, unless `was` lists the one that
/// release 1 gave it.
pub(super) fn with_keys(
    problems: Vec<ProblemSpec>,
    query: &Query,
) -> Result<Vec<(ProblemSpec, String)>> {
    let mut former = Vec::new();
    for list in query.all("was") {
        former.extend(
            problems::names(list)?
                .iter()
                .filter_map(|name| former_problem(name)),
        );
    }
    let with_key = |problem: ProblemSpec| match former.iter().position(|old| old.0 == problem) {
        Some(place) => former.remove(place),
        None => (problem.clone(), problem.to_string()),
    };
    Ok(problems.into_iter().map(with_key).collect())
}

pub fn write(plan: &Plan) -> String {
    let paper = plan.paper.iter().map(|name| ("paper", name.clone()));
    Route::Lab.link(&plan.revisions, &Vec::from_iter(paper.chain(flags(plan))))
}

pub fn flags(plan: &Plan) -> Pairs {
    let entries = plan.entries().into_iter();
    let mut pairs: Pairs = entries
        .map(|one| ("algorithm", one.name().into()))
        .collect();
    pairs.extend(plan.algorithms.is_empty().then(|| (IMPORTED, "1".into())));
    pairs.extend(code::pairs(plan.specs()));
    pairs.extend(problem_flags(&plan.problems()));
    let rewritten = plan.first_cases().filter(|case| case.key != case.name);
    pairs.extend(rewritten.map(|case| ("was", case.key.clone())));
    let dims: Vec<String> = plan.chosen_dims().iter().map(usize::to_string).collect();
    pairs.extend((!dims.is_empty()).then(|| ("dim", dims.join(","))));
    pairs.push(("runs", plan.runs.to_string()));
    pairs.extend(plan.protocol.map(|one| ("protocol", one.name.into())));
    pairs.extend(match plan.budget {
        Budget::Cec | Budget::ByDim(_) => None,
        Budget::Evaluations(amount) => Some(("evals", amount.to_string())),
        Budget::Generations(amount) => Some(("generations", amount.to_string())),
    });
    pairs.extend(plan.target.map(|target| ("target", text::number(target))));
    pairs.push(("seed", plan.seed.to_string()));
    pairs
}

/// The flags of an experiment that follows one of the suite's protocols.
pub fn protocol_flags(suite: &Suite, protocol: &Protocol) -> Pairs {
    let problems = suite.withdrawn().map_or(suite.name.into(), |withdrawn| {
        let kept = Vec::from_iter((1..=suite.size).filter(|&number| number != withdrawn.number));
        format!("{}:{}", suite.name, text::ranges(&kept))
    });
    let dims = Vec::from_iter(protocol.budgets.iter().map(|(dim, _)| dim.to_string()));
    vec![
        ("protocol", protocol.name.into()),
        ("problem", problems),
        ("dim", dims.join(",")),
        ("runs", protocol.runs.to_string()),
        ("target", text::number(protocol.target)),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(settings: &str) -> Plan {
        let plan = read(&format!("#/lab?algorithm=de&{settings}")).unwrap();
        assert_eq!(read(&write(&plan)).unwrap(), plan);
        plan
    }

    #[test]
    fn every_protocol_is_a_plan() {
        let size = |(_, protocol): (_, &Protocol)| {
            let plan = plan(&format!("protocol={}", protocol.name));
            let budgets = plan.cases.iter().map(|case| plan.budget.amount(case.dim));
            (protocol.name, plan.len(), budgets.max().unwrap())
        };
        assert_eq!(
            Vec::from_iter(suites::protocols().map(size)),
            [
                ("cec2005", 25 * 3 * 25, 500_000),
                ("cec2014", 30 * 4 * 51, 1_000_000),
                ("cec2017", 29 * 4 * 51, 1_000_000),
                ("cec2024", 29 * 25, 300_000),
                ("cec2025", 29 * 25, 300_000),
                ("cec2026", 29 * 25, 300_000),
                ("cec2022", 12 * 2 * 30, 1_000_000),
                ("bbob", 24 * 6 * 15, 400_000),
            ]
        );
    }

    #[test]
    fn a_links_own_settings_come_before_its_protocols() {
        let part = plan("protocol=CEC2022&problem=cec2022:1&dim=10&runs=2");
        assert_eq!((part.len(), part.budget.amount(10)), (2, 200_000));
        assert_eq!(plan("protocol=cec2022&evals=50").budget.amount(20), 50);
        let refusal = read("#/lab?algorithm=de&protocol=cec2013").unwrap_err();
        assert!(refusal.to_string().contains("cec2022"));
    }

    #[test]
    fn a_problem_with_its_own_dimension_is_run_once_in_that() {
        let cases = |settings| {
            let plan = plan(settings);
            let cases = plan.cases.iter();
            let cases = Vec::from_iter(cases.map(|case| format!("{} {}", case.name, case.dim)));
            (cases.join(", "), plan.problems().len())
        };
        assert_eq!(
            cases("problem=gear-train,tension-spring"),
            ("gear-train 4, tension-spring 3".into(), 2)
        );
        assert_eq!(
            cases("problem=gear-train,sphere&dim=2,4"),
            ("gear-train 4, sphere 2, sphere 4".into(), 2)
        );
        assert!(read("#/lab?algorithm=de&problem=gear-train,sphere").is_err());
    }

    #[test]
    fn runs_go_over_the_instances_unless_one_is_named() {
        let plan = plan("problem=bbob:3,bbob:4,instance=9,sphere&dim=2&runs=2");
        let problems = (0..plan.len()).map(|index| plan.name_of(plan.task(index)));
        assert_eq!(
            Vec::from_iter(problems).join(" "),
            "bbob:3,instance=1 bbob:4,instance=9 sphere bbob:3,instance=2 bbob:4,instance=9 sphere"
        );
    }
}
