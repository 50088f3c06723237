//! How long each run of an experiment lasts.

use std::fmt::{self, Display};

use crate::engine::Limits;
use crate::run::{self, MAX_EVALS};
use crate::suites::protocol::{Protocol, budget_in};
use crate::text::all_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// 10000 evaluations for each coordinate.
    Cec,
    /// A protocol's dimensions, each with its evaluations.
    ByDim(&'static [(usize, u64)]),
    Evaluations(u64),
    Generations(u64),
}

impl Budget {
    pub fn of(protocol: &Protocol) -> Self {
        let is_usual = |&(dim, amount): &(usize, u64)| amount == Self::Cec.amount(dim);
        match protocol.budgets.iter().all(is_usual) {
            true => Self::Cec,
            false => Self::ByDim(protocol.budgets),
        }
    }

    /// In evaluations or in generations, as [`Self::unit`] says.
    pub fn amount(self, dim: usize) -> u64 {
        match self {
            Self::Cec => run::default_evals(dim),
            Self::ByDim(budgets) => budget_in(budgets, dim),
            Self::Evaluations(amount) | Self::Generations(amount) => amount,
        }
    }

    pub fn unit(self) -> &'static str {
        if self.counts_generations() {
            key!("generations")
        } else {
            key!("evaluations")
        }
    }

    /// As it is stored and exported: "2000 evaluations".
    pub fn in_dim(self, dim: usize) -> String {
        format!("{} {}", self.amount(dim), self.unit())
    }

    /// In words, without the dimensions of a protocol that are not among the `dims`.
    pub fn in_dims(self, dims: &[usize]) -> String {
        match (self, dims) {
            (Self::ByDim(_), &[dim]) => Self::Evaluations(self.amount(dim)).to_string(),
            _ => self.to_string(),
        }
    }

    pub fn counts_generations(self) -> bool {
        matches!(self, Self::Generations(_))
    }

    pub fn limits(self, dim: usize) -> Limits {
        match self {
            Self::Generations(amount) => Limits {
                evaluations: MAX_EVALS,
                generations: Some(amount),
            },
            _ => Limits::evaluations(self.amount(dim)),
        }
    }
}

impl Display for Budget {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cec => out.write_str(translate!("10000 × D evaluations")),
            Self::ByDim(budgets) => {
                let one = |(dim, amount): &(usize, u64)| {
                    message!("{amount} evaluations at D = {dim}", amount, dim)
                };
                out.write_str(&all_of(budgets.iter().map(one)))
            }
            Self::Generations(count) => out.write_str(&message!("{count} generations", count)),
            Self::Evaluations(count) => out.write_str(&message!("{count} evaluations", count)),
        }
    }
}
