//! What tables and pictures call a plan's problems and algorithms.

use super::{Case, Plan};
use crate::engine::AlgorithmSpec;
use crate::script;
use crate::suites::MOVED;

const LONGEST_LABEL: usize = 40;

impl Plan {
    /// What tables and pictures call a case's problem: its name, or a number for a long formula.
    pub fn label(&self, case: usize) -> String {
        let is_long = |case: &&Case| {
            let problem = case.problem.unmoved();
            problem.formula().is_some() && problem.to_string().chars().count() > LONGEST_LABEL
        };
        let own = &self.cases[case];
        if !is_long(&own) {
            return own.name.clone();
        }
        let earlier = self.cases.iter();
        let earlier = earlier.take_while(|other| other.problem.unmoved() != own.problem.unmoved());
        let name = message!(
            "formula {number}",
            number = earlier.filter(is_long).count() + 1
        );
        match own.problem.move_seed() {
            Some(seed) => format!("{name},{MOVED}={seed}"),
            None => name,
        }
    }

    /// As legends print its algorithms. Two versions of one script also get the start of their hashes.
    pub fn labels(&self) -> Vec<String> {
        let label = |spec: &AlgorithmSpec| {
            let is_namesake = |other: &AlgorithmSpec| {
                other.description().title == spec.description().title && other.name() != spec.name()
            };
            let hash = spec.name().strip_prefix(script::PREFIX);
            match hash.filter(|_| self.specs().any(is_namesake)) {
                Some(hash) => format!("{} ({hash:.6})", spec.label()),
                None => spec.label(),
            }
        };
        self.specs().map(label).collect()
    }
}
