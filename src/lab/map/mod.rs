//! A parameter map: one algorithm over a grid of two of its parameters. It is an experiment with
//! an algorithm for each cell.

mod axis;
mod results;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

pub use axis::Axis;
pub use results::MapResults;
#[cfg(test)]
pub use results::{Detail, MapPicture};

use super::budget::Budget;
use super::plan::{Case, NamedAlgorithm, Plan};
use crate::engine::AlgorithmSpec;
use crate::error::Result;
use crate::run::Setup;

/// The first picture has one cell for each square of 2³ × 2³.
const COARSEST: u32 = 3;

#[derive(Clone, Debug)]
pub struct Map {
    /// It has one algorithm, and a target unless the problem's minimum is unknown.
    pub setup: Setup,
    pub axes: [Axis; 2],
    /// The most values on an axis.
    pub cells: usize,
    pub runs: usize,
    pub show: Metric,
    /// See [`Case::key`].
    pub key: String,
}

/// What the colours stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Metric {
    Error,
    Success,
    Evaluations,
}

/// A column and a row, counted from 0.
pub type GridPoint = [usize; 2];

impl Map {
    /// Row by row.
    pub fn grid(&self) -> impl Iterator<Item = GridPoint> + use<> {
        let [columns, rows] = self.axes.each_ref().map(|axis| axis.values.len());
        (0..rows).flat_map(move |row| (0..columns).map(move |column| [column, row]))
    }

    /// The cell's algorithm, or why its two values cannot go together.
    pub fn algorithm(&self, cell: GridPoint) -> Result<AlgorithmSpec> {
        let setting = |k: usize| (&*self.axes[k].name, self.axes[k].settings[cell[k]].clone());
        self.setup.algorithms[0].with(&[setting(0), setting(1)])
    }

    /// The cells that can run, coarse ones first.
    fn legal_cells(&self) -> Vec<(GridPoint, AlgorithmSpec)> {
        let legal = self
            .grid()
            .filter_map(|cell| Some((cell, self.algorithm(cell).ok()?)));
        let mut legal: Vec<_> = legal.collect();
        legal.sort_by_key(|([column, row], _)| {
            Reverse((column | row).trailing_zeros().min(COARSEST))
        });
        legal
    }

    /// Its algorithms are those of the legal cells, in their order.
    pub fn plan(&self) -> Plan {
        let (setup, cells) = (&self.setup, self.legal_cells().into_iter());
        Plan {
            algorithms: cells.map(|(_, spec)| NamedAlgorithm::new(spec)).collect(),
            swept: Vec::new(),
            cases: vec![Case::new(&setup.problem, &self.key, setup.dim)],
            runs: self.runs,
            budget: Budget::Evaluations(setup.evals),
            protocol: None,
            target: setup.target,
            seed: setup.seed,
            revisions: setup.revisions(),
            paper: None,
        }
    }
}
