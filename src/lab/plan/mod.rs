//! What an experiment runs.

mod labels;
mod merge;
pub mod sweep;

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::budget::Budget;
use crate::engine::{AlgorithmSpec, Minimum};
use crate::error::{Error, Result};
use crate::run::revision::{algorithm_name, problem_kind};
use crate::run::{self, Revisions};
use crate::suites::protocol::Checkpoints;
use crate::suites::{INSTANCE, ProblemSpec, Protocol, Suite};
use crate::text;

/// The most runs in one experiment, over all its algorithms, problems and dimensions.
pub const MAX_RUNS: u64 = 1_000_000;
pub const MAX_ALGORITHMS: usize = 1000;

/// An algorithm with its settings, apart from any dimension.
#[derive(Clone, Debug)]
pub struct NamedAlgorithm {
    spec: AlgorithmSpec,
    /// The name that its runs are stored under.
    pub name: String,
}

impl NamedAlgorithm {
    pub fn new(spec: AlgorithmSpec) -> Self {
        let name = spec.to_string();
        Self { spec, name }
    }
}

impl PartialEq for NamedAlgorithm {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// A problem in one dimension.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub problem: ProblemSpec,
    /// As typed.
    pub name: String,
    /// The name that its seeds come from, and that its runs are stored under. It is `name`, unless
    /// release 1 began the experiment with a formula that has since had to be rewritten.
    pub key: String,
    pub dim: usize,
    has_own_dim: bool,
    /// The case that this one repeats with its problem moved, if the plan has that too.
    original: Option<usize>,
}

impl Case {
    pub fn new(problem: &ProblemSpec, key: &str, dim: usize) -> Self {
        Self {
            problem: problem.clone(),
            name: problem.to_string(),
            key: key.into(),
            has_own_dim: problem.own_dim().is_some(),
            original: None,
            dim,
        }
    }

    pub fn minimum(&self) -> Minimum {
        let minimum = self.problem.minimum(self.dim);
        minimum.expect("the plan was checked")
    }
}

fn find_originals(cases: &mut [Case]) {
    let places = cases.iter().enumerate().rev();
    let places: HashMap<_, _> = places
        .map(|(place, case)| ((case.name.clone(), case.dim), place))
        .collect();
    for case in cases {
        let name = |_| (case.problem.unmoved().to_string(), case.dim);
        let original = case.problem.move_seed().map(name);
        case.original = original.and_then(|name| places.get(&name).copied());
    }
}

/// One run of a plan. All three count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    pub algorithm: usize,
    pub case: usize,
    pub run: usize,
}

/// Every algorithm on every case, `runs` times.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub algorithms: Vec<NamedAlgorithm>,
    /// Those as they were given, if any was a sweep. See [`Self::entries`].
    pub swept: Vec<sweep::Entry>,
    /// Every problem in the first dimension, then every problem in the second, and so on. One
    /// with its own dimension stands only among the first.
    pub cases: Vec<Case>,
    pub runs: usize,
    pub budget: Budget,
    /// The one that was chosen, if its budget or its checkpoints are not those of any plan.
    pub protocol: Option<&'static Protocol>,
    /// A run ends at this error, and errors up to it count as 0.
    pub target: Option<f64>,
    pub seed: u64,
    /// Those with which its runs were made, or will be.
    pub revisions: Revisions,
    /// The part of a paper's protocol that this is.
    pub paper: Option<String>,
}

/// What a [`Plan`] is made from. Repeats in its lists are dropped.
pub struct PlanRequest {
    /// Each may have been set up for any dimension.
    pub algorithms: Vec<AlgorithmSpec>,
    /// Each with its [`Case::key`].
    pub problems: Vec<(ProblemSpec, String)>,
    pub dims: Vec<usize>,
    pub runs: usize,
    pub budget: Budget,
    pub protocol: Option<&'static Protocol>,
    pub target: Option<f64>,
    pub seed: u64,
    pub paper: Option<String>,
}

impl Plan {
    /// Checks the three lists against each other and against the limits. With no algorithm, it is
    /// a plan for imported runs alone.
    pub fn new(request: PlanRequest) -> Result<Self> {
        let algorithms = request.algorithms.into_iter().map(NamedAlgorithm::new);
        let algorithms = distinct_by(algorithms, |one| one.name.clone());
        let problems = distinct_by(request.problems, |(one, key)| {
            (one.to_string(), key.clone())
        });
        let dims = distinct(request.dims);
        let own_dims = Vec::from_iter(problems.iter().filter_map(|entry| entry.0.own_dim()));
        let free = problems.len() - own_dims.len();
        let dims = if free == 0 {
            own_dims[..own_dims.len().min(1)].into()
        } else {
            dims
        };
        let counts = [
            (translate!("problem"), problems.len()),
            (translate!("dim"), dims.len()),
        ];
        if let Some((list, _)) = counts.iter().find(|(_, count)| *count == 0) {
            return Err(none_chosen(list));
        }
        let count = algorithms.len();
        if count > MAX_ALGORITHMS {
            return Err(too_many_algorithms(count));
        }
        let factors = [count, free * dims.len() + own_dims.len(), request.runs];
        let total: u64 = factors.iter().map(|&n| n as u64).product();
        if total > MAX_RUNS {
            return Err(Error::refusal(message!(
                "the plan has {total} runs and the limit is {max_runs}: choose fewer runs, algorithms, problems or dimensions",
                total,
                max_runs = MAX_RUNS
            )));
        }
        let all_dims = distinct(dims.iter().chain(&own_dims).copied());
        for algorithm in &algorithms {
            all_dims
                .iter()
                .try_for_each(|&dim| algorithm.spec.in_dim(dim).map(drop))?;
        }
        // Run k is on instance k.
        for first in problems.iter().filter_map(|one| one.0.with(INSTANCE, 1)) {
            let instances = first.suite().map(|suite| suite.functions.setting_range());
            instances
                .map(|all| text::whole("runs", &request.runs.to_string(), all))
                .transpose()?;
        }
        let mut cases = Vec::new();
        for &dim in &dims {
            for (problem, key) in &problems {
                let own = problem.own_dim();
                if own.is_none() || dim == dims[0] {
                    problem.check_dim(own.unwrap_or(dim))?;
                    cases.push(Case::new(problem, key, own.unwrap_or(dim)));
                }
            }
        }
        find_originals(&mut cases);
        let names = algorithms
            .iter()
            .filter_map(|one| algorithm_name(one.spec.name()));
        let kinds = problems.iter().map(|entry| problem_kind(&entry.0));
        Ok(Self {
            revisions: Revisions::current(names.chain(kinds)),
            algorithms,
            swept: Vec::new(),
            cases,
            runs: request.runs,
            budget: request.budget,
            protocol: request.protocol.filter(|protocol| {
                matches!(request.budget, Budget::ByDim(_)) || has_own_checkpoints(protocol)
            }),
            target: request.target,
            seed: request.seed,
            paper: request.paper,
        })
    }

    /// Those of one algorithm and of one case's problem.
    pub fn revisions_of(&self, algorithm: usize, case: usize) -> Revisions {
        let spec = std::slice::from_ref(&self.algorithms[algorithm].spec);
        Revisions::of_runs(spec, &self.cases[case].problem).as_in(&self.revisions)
    }

    /// Whether this release makes the run as the plan's revisions would.
    pub fn can_make(&self, task: Task) -> bool {
        let cell = || self.revisions_of(task.algorithm, task.case);
        self.revisions.outdated().is_none() || cell().outdated().is_none()
    }

    /// What to say if some of its runs cannot be made.
    pub fn warning(&self) -> Option<String> {
        self.revisions.outdated().map(|outdated| {
            message!(
                "the experiment was begun with {outdated}: those runs can be read, but not added \
             to or replayed",
                outdated
            )
        })
    }

    /// One for each problem.
    pub fn first_cases(&self) -> impl Iterator<Item = &Case> {
        let (mut first, cases) = (None, self.cases.iter());
        cases.take_while(move |case| case.has_own_dim || *first.get_or_insert(case.dim) == case.dim)
    }

    /// The place of each case's problem among [`Self::problems`].
    pub fn problem_places(&self) -> impl Iterator<Item = usize> {
        let count = self.first_cases().count();
        let free = (0..count).filter(|&place| !self.cases[place].has_own_dim);
        (0..count).chain(free.cycle().take(self.cases.len() - count))
    }

    /// The plan's, if that is for the case's suite, and otherwise the suite's own.
    pub fn protocol_of(&self, case: usize) -> Option<&'static Protocol> {
        let protocols = self.cases[case].problem.suite()?.protocols;
        let chosen = self.protocol.filter(|chosen| protocols.contains(chosen));
        chosen.or(protocols.first())
    }

    pub fn checkpoints_of(&self, case: usize) -> Option<Checkpoints> {
        Some(self.protocol_of(case)?.checkpoints)
    }

    /// Where a function has instances and the plan names none, run k is on instance k.
    pub fn instance_of(&self, task: Task) -> Option<ProblemSpec> {
        let problem = &self.cases[task.case].problem;
        problem.with(INSTANCE, task.run as u64 + 1)
    }

    pub fn problem_of(&self, task: Task) -> ProblemSpec {
        let instance = self.instance_of(task);
        instance.unwrap_or_else(|| self.cases[task.case].problem.clone())
    }

    /// That of the run's problem, with its instance.
    pub fn name_of(&self, task: Task) -> String {
        let instance = self.instance_of(task).map(|one| one.to_string());
        instance.unwrap_or_else(|| self.cases[task.case].name.clone())
    }

    pub fn problems(&self) -> Vec<&ProblemSpec> {
        self.first_cases().map(|case| &case.problem).collect()
    }

    /// Those that its problems come from.
    pub fn suites(&self) -> Vec<&'static Suite> {
        let suites = self.first_cases().filter_map(|case| case.problem.suite());
        distinct_by(suites, |suite| suite.name)
    }

    pub fn dims(&self) -> Vec<usize> {
        distinct(self.cases.iter().map(|case| case.dim))
    }

    /// Without those that problems bring with them.
    pub fn chosen_dims(&self) -> Vec<usize> {
        let free = self.cases.iter().filter(|case| !case.has_own_dim);
        distinct(free.map(|case| case.dim))
    }

    /// Each case that is repeated with its problem moved, and the case that repeats it.
    pub fn moves(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.cases.len()).filter_map(|case| Some([self.cases[case].original?, case]))
    }

    /// The cases in one dimension. A moved one is left out if it would count its problem twice.
    pub fn cases_in(&self, dim: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.cases.len())
            .filter(move |&case| self.cases[case].dim == dim && self.cases[case].original.is_none())
    }

    pub fn specs(&self) -> impl Iterator<Item = &AlgorithmSpec> {
        self.algorithms.iter().map(|one| &one.spec)
    }

    /// Whether all its runs can be made here, so that it is refused before the first.
    pub fn check_runnable(&self) -> Result<()> {
        self.specs().try_for_each(AlgorithmSpec::check_runnable)?;
        self.check_target()
    }

    /// Such a plan is refused before any run is made. It can still be read, since it may be stored.
    pub fn check_target(&self) -> Result<()> {
        let has_minima = self.cases.iter().all(|case| case.problem.has_minimum());
        let checked = self
            .target
            .map(|target| run::check_target(target, has_minima));
        checked.transpose().map(drop)
    }

    pub fn len(&self) -> usize {
        self.algorithms.len() * self.cases.len() * self.runs
    }

    /// Tasks go run by run, so an experiment that is cut short is even across its cells.
    pub fn task(&self, index: usize) -> Task {
        let (algorithms, cases) = (self.algorithms.len(), self.cases.len());
        Task {
            algorithm: index % algorithms,
            case: index / algorithms % cases,
            run: index / algorithms / cases,
        }
    }

    pub fn index(&self, task: Task) -> usize {
        (task.run * self.cases.len() + task.case) * self.algorithms.len() + task.algorithm
    }

    /// The same for every algorithm, and unchanged by whatever else the plan holds. It has at
    /// most 15 digits, which is what a spreadsheet keeps.
    pub fn seed_of(&self, task: Task) -> u64 {
        let key = &self.cases[task.case].key;
        text::hash(&format!("{} {key} {}", self.seed, task.run + 1)) >> 16
    }

    pub fn algorithm(&self, algorithm: usize, dim: usize) -> AlgorithmSpec {
        let spec = self.algorithms[algorithm].spec.in_dim(dim);
        spec.expect("the plan was checked")
    }
}

/// Whether runs keep other errors under it than they do with no protocol chosen.
fn has_own_checkpoints(protocol: &Protocol) -> bool {
    let mut all = crate::suites::protocols();
    all.any(|(suite, one)| one == protocol && one.checkpoints != suite.protocols[0].checkpoints)
}

pub fn too_many_algorithms(count: usize) -> Error {
    Error::refusal(message!(
        "{count} algorithms are too many: choose at most {max_algorithms}",
        count,
        max_algorithms = MAX_ALGORITHMS
    ))
}

pub fn none_chosen(list: &str) -> Error {
    Error::refusal(message!("no {list} is chosen: choose at least one", list))
}

fn distinct(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    distinct_by(numbers, |&number| number)
}

fn distinct_by<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let mut seen = HashSet::new();
    items
        .into_iter()
        .filter(|item| seen.insert(key(item)))
        .collect()
}
