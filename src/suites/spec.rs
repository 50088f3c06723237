//! A problem apart from its dimension.

use std::fmt::{self, Display};

use super::formula::FormulaProblem;
use super::moved::{MOVED, moved};
use super::protocol::Protocol;
use super::suite::{Benchmark, Listing, Suite};
use crate::engine::{Minimum, Problem};
use crate::error::{Error, Result};
use crate::statement::Statement;
use crate::text;

/// [`Display`] writes the name that its runs are seeded by and stored under.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemSpec {
    Benchmark(Benchmark),
    Formula(Box<FormulaProblem>),
    /// Within its box, by this seed. It is then no suite's function and no formula.
    Moved(Box<ProblemSpec>, u64),
}

impl ProblemSpec {
    pub fn listing(&self) -> Listing {
        match self {
            Self::Benchmark(function) => function.listing(),
            Self::Formula(formula) => formula.listing(),
            Self::Moved(problem, _) => problem.listing(),
        }
    }

    /// Refuses one that it makes no sense to move.
    pub fn moved(self, seed: u64) -> Result<Self> {
        match self.own_dim() {
            None => Ok(Self::Moved(self.into(), seed)),
            Some(_) => Err(Error::refusal(message!(
                "{problem} cannot be moved, since its bounds are part of the design",
                problem = self
            ))),
        }
    }

    pub fn move_seed(&self) -> Option<u64> {
        match self {
            Self::Moved(_, seed) => Some(*seed),
            _ => None,
        }
    }

    /// Itself, or what it was before it was moved.
    pub fn unmoved(&self) -> &Self {
        match self {
            Self::Moved(problem, _) => problem,
            _ => self,
        }
    }

    pub fn benchmark(&self) -> Option<&Benchmark> {
        match self {
            Self::Benchmark(function) => Some(function),
            _ => None,
        }
    }

    pub fn formula(&self) -> Option<&FormulaProblem> {
        match self {
            Self::Formula(formula) => Some(formula),
            _ => None,
        }
    }

    pub fn suite(&self) -> Option<&'static Suite> {
        Some(self.benchmark()?.suite)
    }

    /// Its suite's own.
    pub fn protocol(&self) -> Option<&'static Protocol> {
        self.unmoved().suite()?.protocols.first()
    }

    /// As Solve would take it, unless it is a vectorised function.
    pub fn statement(&self, dim: usize) -> Option<Statement> {
        match self {
            Self::Benchmark(function) => function.suite.functions.statement(function),
            Self::Formula(formula) => Some(formula.statement(dim)),
            Self::Moved(..) => None,
        }
    }

    /// That of a named problem with variables of its own, for which none need be given.
    pub fn own_dim(&self) -> Option<usize> {
        let function = self.benchmark()?;
        Some(
            function
                .suite
                .functions
                .statement(function)?
                .variables
                .len(),
        )
    }

    /// False for a formula that does not state its minimum.
    pub fn has_minimum(&self) -> bool {
        self.unmoved()
            .formula()
            .is_none_or(FormulaProblem::has_minimum)
    }

    /// Needs no data.
    pub fn minimum(&self, dim: usize) -> Result<Minimum> {
        Ok(match self {
            Self::Benchmark(function) => function.minimum(dim),
            Self::Formula(formula) => formula.build(dim)?.minimum,
            Self::Moved(problem, _) => problem.minimum(dim)?,
        })
    }

    /// A formula that states none.
    pub fn without_minimum(&self) -> Option<Self> {
        Some(Self::Formula(self.formula()?.without_minimum().into()))
    }

    /// A formula in a wider box. Every other problem's box is fixed.
    pub fn widened(&self) -> Option<Self> {
        Some(Self::Formula(self.formula()?.widened()?.into()))
    }

    /// With a value for `setting`, if its suite has that and it has none yet.
    pub fn with(&self, setting: &str, value: u64) -> Option<Self> {
        if let Self::Moved(problem, seed) = self {
            return Some(Self::Moved(problem.with(setting, value)?.into(), *seed));
        }
        let mut function = self.benchmark()?.clone();
        let place = function
            .suite
            .settings
            .iter()
            .position(|own| *own == setting)?;
        let earlier = function.settings[place].replace(value);
        earlier.is_none().then_some(Self::Benchmark(function))
    }

    /// Refuses a dimension that the problem is not defined in. Needs no data.
    pub fn check_dim(&self, dim: usize) -> Result<()> {
        let functions = match self {
            Self::Formula(formula) => return formula.check_dim(dim),
            Self::Moved(problem, _) => return problem.check_dim(dim),
            Self::Benchmark(function) => function.suite.functions,
        };
        match self.listing().dims {
            any if any.is_empty() => {
                text::whole("dim", &dim.to_string(), functions.free_dims()).map(drop)
            }
            dims if dims.contains(&dim) => Ok(()),
            dims => Err(Error::invalid(
                "dim",
                dim,
                message!(
                    "{dims} for {problem}",
                    dims = text::one_of(dims),
                    problem = self
                ),
            )),
        }
    }

    /// The file under `cec/` that must go to [`super::supply`] before building in WebAssembly.
    pub fn data_file(&self, dim: usize) -> Option<String> {
        let function = self
            .unmoved()
            .benchmark()
            .filter(|_| self.check_dim(dim).is_ok())?;
        function.suite.functions.data_file(function, dim)
    }

    pub fn build(&self, dim: usize) -> Result<Problem> {
        self.check_dim(dim)?;
        match self {
            Self::Benchmark(function) => function.suite.functions.build(function, dim),
            Self::Formula(formula) => formula.build(dim),
            Self::Moved(..) if crate::IS_SMALL_MODULE => unreachable!(),
            Self::Moved(problem, seed) => Ok(moved(problem.build(dim)?, *seed)),
        }
    }
}

impl Display for ProblemSpec {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Benchmark(function) => function.fmt(out),
            Self::Formula(formula) => formula.fmt(out),
            Self::Moved(problem, seed) => write!(out, "{problem},{MOVED}={seed}"),
        }
    }
}
