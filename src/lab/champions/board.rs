//! What the record is kept for: one protocol in one dimension.

use crate::algorithms::BUILT_IN;
use crate::engine::AlgorithmSpec;
use crate::error::{Error, Result};
use crate::lab::Plan;
use crate::lab::budget::Budget;
use crate::lab::plan::PlanRequest;
use crate::run::Revisions;
use crate::suites::{self, ProblemSpec, Protocol, Suite};
use crate::text::{all_of, number};

/// The master seed of every recorded run.
pub const SEED: u64 = 1;

/// The path of each file in its folder. A new file changes it, and so is built in.
const INDEX: &str = include_str!("../../../data/champions/index.txt");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Board {
    protocol: &'static str,
    pub dim: usize,
}

pub const BOARDS: [Board; 6] = [
    Board::new("cec2017", 10),
    Board::new("cec2026", 30),
    Board::new("cec2022", 10),
    Board::new("cec2022", 20),
    Board::new("bbob", 5),
    Board::new("bbob", 20),
];

impl Board {
    const fn new(protocol: &'static str, dim: usize) -> Self {
        Self { protocol, dim }
    }

    /// Those of the protocol's suite, in its dimensions. So `cec2017` also finds that of 2026.
    pub fn under(name: &str) -> Vec<Self> {
        let named = suites::protocols().filter(|(_, one)| one.name.eq_ignore_ascii_case(name));
        let of = |(suite, protocol): (&'static Suite, &'static Protocol)| {
            let has = |board: &Self| protocol.budgets.iter().any(|one| one.0 == board.dim);
            let boards = BOARDS.into_iter().filter(move |one| one.suite() == suite);
            boards.filter(has)
        };
        named.flat_map(of).collect()
    }

    /// Those that the plan has a problem of, whatever its budget.
    pub fn touched_by(plan: &Plan) -> Vec<Self> {
        let is_touched = |board: &Self| board.shared_with(plan) > 0;
        BOARDS.into_iter().filter(is_touched).collect()
    }

    /// What to say of a request for runs that no board has.
    pub fn none() -> Error {
        Error::refusal(message!(
            "no runs are on record for these problems and dimensions, only for {boards}",
            boards = all_of(BOARDS.iter().map(Self::title))
        ))
    }

    fn rules(&self) -> (&'static Suite, &'static Protocol) {
        let found = suites::protocols().find(|(_, one)| one.name == self.protocol);
        found.expect("each board has a protocol")
    }

    pub fn suite(&self) -> &'static Suite {
        self.rules().0
    }

    pub fn protocol(&self) -> &'static Protocol {
        self.rules().1
    }

    /// That of its folder.
    pub fn name(&self) -> String {
        format!("{}-d{}", self.protocol, self.dim)
    }

    pub fn title(&self) -> String {
        let (protocol, dim) = (self.protocol().title, self.dim);
        message!("{protocol} at D = {dim}", protocol, dim)
    }

    pub fn evaluations(&self) -> u64 {
        Budget::of(self.protocol()).amount(self.dim)
    }

    /// Where an algorithm's runs are kept, within `data/champions`.
    pub fn file(&self, algorithm: &str) -> String {
        format!("{}/{algorithm}.bin", self.name())
    }

    pub fn files(&self) -> Vec<&'static str> {
        let folder = self.name() + "/";
        INDEX
            .lines()
            .filter(|path| path.starts_with(&folder))
            .collect()
    }

    pub fn problems(&self) -> Vec<ProblemSpec> {
        let withdrawn = self.suite().withdrawn().map(|one| one.number);
        let kept = self
            .suite()
            .all()
            .filter(|one| Some(one.number) != withdrawn);
        kept.map(ProblemSpec::Benchmark).collect()
    }

    /// A built-in algorithm, with its defaults.
    pub fn algorithm(&self, name: &str) -> Result<AlgorithmSpec> {
        BUILT_IN.configure(name, [], self.dim)?.strict()
    }

    /// The protocol, for some or all of its problems.
    pub fn plan(&self, algorithms: Vec<AlgorithmSpec>, problems: &[ProblemSpec]) -> Result<Plan> {
        let protocol = self.protocol();
        let with_key = |problem: &ProblemSpec| (problem.clone(), problem.to_string());
        Plan::new(PlanRequest {
            algorithms,
            problems: problems.iter().map(with_key).collect(),
            dims: vec![self.dim],
            runs: protocol.runs,
            budget: Budget::of(protocol),
            protocol: Some(protocol),
            target: Some(protocol.target),
            seed: SEED,
            paper: None,
        })
    }

    /// All the runs that are recorded of a built-in algorithm.
    pub fn plan_of(&self, algorithm: &str) -> Result<Plan> {
        self.plan(vec![self.algorithm(algorithm)?], &self.problems())
    }

    /// How many of its problems the plan has too.
    pub fn shared_with(&self, plan: &Plan) -> usize {
        let problems = self.problems();
        let cases = plan.cases_in(self.dim);
        let shared = cases.filter(|&case| problems.contains(&plan.cases[case].problem));
        shared.count()
    }

    /// Refuses a plan whose results cannot be set beside the record's. A run that went on past
    /// the protocol's target counts just as one that stopped there.
    pub fn check_comparable(&self, plan: &Plan) -> Result<()> {
        let (board, target) = (self.title(), self.protocol().target);
        let outdated = Revisions::current([self.suite().name]).as_in(&plan.revisions);
        let amount = plan.budget.amount(self.dim);
        let reason = if plan.budget.counts_generations() || amount != self.evaluations() {
            message!(
                "the runs on record for {board} have {evaluations} evaluations, and these have {budget}",
                board,
                evaluations = self.evaluations(),
                budget = plan.budget
            )
        } else if let Some(own) = plan.target.filter(|&own| own > target) {
            message!(
                "the runs on record for {board} go on to an error of {target}, and these stop at {own}",
                board,
                target = number(target),
                own = number(own)
            )
        } else if let Some(outdated) = outdated.outdated() {
            message!(
                "these runs were made with {outdated}, unlike those on record for {board}",
                outdated,
                board
            )
        } else {
            return Ok(());
        };
        Err(Error::refusal(reason))
    }
}
