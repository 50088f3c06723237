//! Adding to an experiment, and joining its shards.

use std::collections::HashSet;

use super::sweep::Entry;
use super::{Case, Plan, PlanRequest, has_own_checkpoints};
use crate::error::{Error, Result};
use crate::text;

impl Plan {
    /// This plan as the next step of an earlier one, whose runs it must not be at odds with.
    pub fn continuing(&self, earlier: &Self) -> Self {
        let mut plan = self.clone();
        plan.revisions = self.revisions.as_in(&earlier.revisions);
        // A bracket may have been written on either side of a space.
        let tight = |case: &Case| case.name.replace("( ", "(").replace(" (", "(");
        let keys: HashSet<&String> = earlier.first_cases().map(|old| &old.key).collect();
        let rewritten = Vec::from_iter(earlier.first_cases().filter(|old| old.key != old.name));
        for case in plan
            .cases
            .iter_mut()
            .filter(|case| !keys.contains(&case.key))
        {
            let is_it = |old: &&Case| tight(old) == tight(case);
            let by_name = || earlier.first_cases().find(|old| old.name == case.name);
            let was_rewritten = case.key != case.name;
            let found = rewritten.iter().copied().find(is_it);
            if let Some(old) = found.or_else(|| was_rewritten.then(by_name)?) {
                *case = Case {
                    dim: case.dim,
                    original: case.original,
                    ..old.clone()
                };
            }
        }
        plan
    }

    /// Whether this plan has every algorithm and case of the other.
    pub fn covers(&self, other: &Self) -> bool {
        let names = |plan: &Self| {
            HashSet::<_>::from_iter(plan.algorithms.iter().map(|one| one.name.clone()))
        };
        let cases = |plan: &Self| {
            let cases = plan.cases.iter();
            HashSet::<_>::from_iter(
                cases.map(|case| (case.name.clone(), case.key.clone(), case.dim)),
            )
        };
        names(other).is_subset(&names(self)) && cases(other).is_subset(&cases(self))
    }

    /// All that decides a run in this dimension, besides its algorithm and problem, their
    /// revisions, and its number.
    pub fn rules(&self, dim: usize) -> [(&'static str, String); 3] {
        [
            (key!("seed"), self.seed.to_string()),
            (key!("budget"), self.budget.in_dim(dim)),
            (
                key!("target"),
                self.target.map_or("none".into(), text::number),
            ),
        ]
    }

    /// The smallest plan that holds both, if their runs follow the same rules.
    pub fn join(&self, other: &Self) -> Result<Self> {
        let dims = [self.dims(), other.dims()].concat();
        let protocol = |plan: &Self| {
            let own = plan.protocol.filter(|one| has_own_checkpoints(one));
            (key!("protocol"), own.map_or("none", |one| one.name).into())
        };
        let mut rules = dims
            .iter()
            .flat_map(|&dim| self.rules(dim).into_iter().zip(other.rules(dim)))
            .chain([(protocol(self), protocol(other))]);
        if let Some(((rule, ours), (_, theirs))) = rules.find(|(ours, theirs)| ours != theirs) {
            return Err(Error::refusal(message!(
                "the {rule} is {ours} in one and {theirs} in the other",
                rule = translate!(rule),
                ours,
                theirs
            )));
        }
        for (name, ours) in self.revisions.iter() {
            if let Some(theirs) = other.revisions.get(name).filter(|&theirs| theirs != ours) {
                return Err(Error::refusal(message!(
                    "the revision of {name} is {ours} in one and {theirs} in the other",
                    name,
                    ours,
                    theirs
                )));
            }
        }
        if other.continuing(self).cases != other.cases {
            return Err(Error::refusal(translate!(
                "one of them was begun by release 1 with a formula written another way, so their runs have different seeds"
            )));
        }
        let grows = other.covers(self) && !self.covers(other);
        let (first, second) = if grows { (other, self) } else { (self, other) };
        let entries = Entry::join(first.entries(), second.entries());
        let cases = first.first_cases().chain(second.first_cases());
        let problems = cases.map(|case| (case.problem.clone(), case.key.clone()));
        let mut joined = Self::new(PlanRequest {
            algorithms: Entry::expand(&entries),
            problems: problems.collect(),
            dims: [first.chosen_dims(), second.chosen_dims()].concat(),
            runs: self.runs.max(other.runs),
            budget: first.budget,
            protocol: first.protocol,
            target: first.target,
            seed: first.seed,
            paper: first.paper.clone(),
        })?;
        let revisions = joined.revisions.as_in(&self.revisions);
        joined.revisions = revisions.as_in(&other.revisions);
        Ok(joined.with_entries(entries))
    }
}
