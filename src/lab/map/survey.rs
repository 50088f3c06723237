//! A map's results so far, and the picture that they make.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{COARSEST, Cell, Map};
use crate::lab::log::{self, Entry};
use crate::lab::statistics::{quantile, sorted};
use crate::lab::{Plan, Task};
use crate::math::scalar::ln;
use crate::run::Setup;

pub struct Survey {
    map: Map,
    plan: Plan,
    /// Each legal cell's place among the plan's algorithms.
    places: BTreeMap<Cell, usize>,
    /// For each of those algorithms.
    endings: Vec<Vec<Ending>>,
}

#[derive(Clone, Copy)]
struct Ending {
    run: usize,
    /// 0 if the target was reached.
    error: f64,
    evaluations: u64,
}

/// What a cell's runs came to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Measures {
    /// The median.
    pub error: f64,
    /// The share of runs that reached the target.
    pub success: f64,
    /// The median that reaching it took; infinite unless most runs did.
    pub evaluations: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "state", content = "shade")]
pub enum Tile {
    Illegal,
    Waiting,
    /// From 0 for the best to 1 for the worst. Until its own runs end, a cell borrows a coarser one's.
    Borrowed(f64),
    Done(f64),
}

#[derive(Serialize)]
pub struct Picture {
    /// Row by row.
    pub tiles: Vec<Tile>,
    /// The values at the best and the worst end of the colours.
    pub scale: [f64; 2],
}

#[derive(Serialize)]
pub struct Detail {
    pub refusal: Option<String>,
    pub measures: Option<Measures>,
    /// Its median run in Watch, or its first until all have ended.
    pub link: Option<String>,
}

impl Survey {
    pub fn new(map: Map) -> Self {
        let cells = map.legal_cells().into_iter().map(|(cell, _)| cell);
        let places: BTreeMap<Cell, usize> = cells.zip(0..).collect();
        Self {
            plan: map.plan(),
            endings: vec![Vec::new(); places.len()],
            places,
            map,
        }
    }

    /// The indices of the missing runs, in the order in which to run them: cell by cell, coarse ones first.
    pub fn order(&self) -> Vec<usize> {
        let cells = 0..self.plan.algorithms.len();
        let tasks = cells.flat_map(|algorithm| {
            (0..self.plan.runs).map(move |run| Task {
                algorithm,
                case: 0,
                run,
            })
        });
        let is_missing = |task: &Task| {
            self.endings[task.algorithm]
                .iter()
                .all(|one| one.run != task.run)
        };
        tasks
            .filter(is_missing)
            .map(|task| self.plan.index(task))
            .collect()
    }

    /// Takes in runs of the plan, as they are stored.
    pub fn add(&mut self, lines: &str) {
        for entry in log::entries(lines) {
            let Entry::Run(stored) = entry else { continue };
            let mut names = self.plan.algorithms.iter();
            let Some(place) = names.position(|name| name == stored.algorithm) else {
                continue;
            };
            let (error, endings) = (stored.record.error, &mut self.endings[place]);
            let has_reached = self.plan.target.is_some_and(|target| error <= target);
            endings.retain(|ending| ending.run != stored.run);
            endings.push(Ending {
                run: stored.run,
                error: if has_reached { 0.0 } else { error },
                evaluations: stored.record.evaluations,
            });
        }
    }

    fn finished(&self, cell: Cell) -> Option<&[Ending]> {
        let endings = &self.endings[*self.places.get(&cell)?];
        (endings.len() == self.plan.runs).then_some(endings)
    }

    fn measures(&self, cell: Cell) -> Option<Measures> {
        let endings = self.finished(cell)?;
        let has_reached = |ending: &Ending| self.plan.target.is_some() && ending.error == 0.0;
        let median = |of: &dyn Fn(&Ending) -> f64| {
            let median = quantile(&sorted(&endings.iter().map(of).collect::<Vec<_>>()), 0.5);
            if median.is_nan() {
                f64::INFINITY
            } else {
                median
            }
        };
        Some(Measures {
            error: median(&|ending| ending.error),
            success: endings.iter().filter(|one| has_reached(one)).count() as f64
                / endings.len() as f64,
            evaluations: median(&|one| {
                if has_reached(one) {
                    one.evaluations as f64
                } else {
                    f64::INFINITY
                }
            }),
        })
    }

    /// `show` is one of the map's measures.
    pub fn picture(&self, show: &str) -> Picture {
        let value = |cell| {
            let measures = self.measures(cell)?;
            let value = match show {
                "success" => measures.success,
                "evaluations" => measures.evaluations,
                _ => measures.error,
            };
            Some((cell, value))
        };
        let values: BTreeMap<Cell, f64> = self.map.grid().filter_map(value).collect();
        let finite = || values.values().copied().filter(|value| value.is_finite());
        let ends = [finite().reduce(f64::min), finite().reduce(f64::max)];
        let scale = if show == "success" {
            [1.0, 0.0]
        } else {
            ends.map(|end| end.unwrap_or(f64::NAN))
        };
        let floor = self
            .plan
            .target
            .filter(|_| show != "success")
            .map(|target| {
                let least = finite()
                    .filter(|&value| value > 0.0)
                    .fold(f64::MAX, f64::min);
                if target > 0.0 { target } else { least / 10.0 }
            });
        let height = |value: f64| floor.map_or(value, |floor| ln(value.max(floor)));
        let shade = |value: f64| match (height(value) - height(scale[0]))
            / (height(scale[1]) - height(scale[0]))
        {
            _ if !value.is_finite() => 1.0,
            share if share.is_nan() => 0.0,
            share => share.abs(),
        };
        let tile = |cell: Cell| {
            let mut coarser = (0..=COARSEST).map(|level| cell.map(|place| place >> level << level));
            match coarser.find_map(|other| values.get_key_value(&other)) {
                _ if !self.places.contains_key(&cell) => Tile::Illegal,
                Some((&other, &value)) if other == cell => Tile::Done(shade(value)),
                Some((_, &value)) => Tile::Borrowed(shade(value)),
                None => Tile::Waiting,
            }
        };
        Picture {
            tiles: self.map.grid().map(tile).collect(),
            scale,
        }
    }

    pub fn detail(&self, cell: Cell) -> Detail {
        let mut endings = self.finished(cell).unwrap_or_default().to_vec();
        endings.sort_by(|a, b| {
            a.error
                .total_cmp(&b.error)
                .then((a.evaluations, a.run).cmp(&(b.evaluations, b.run)))
        });
        let run = endings
            .get(endings.len() / 2)
            .map_or(0, |ending| ending.run);
        let watch = |algorithm| {
            let seed = self.plan.seed_of(Task {
                algorithm: 0,
                case: 0,
                run,
            });
            Setup {
                algorithms: vec![algorithm],
                seed,
                ..self.map.setup.clone()
            }
            .to_string()
        };
        let algorithm = self.map.algorithm(cell);
        Detail {
            refusal: algorithm.as_ref().err().map(ToString::to_string),
            measures: self.measures(cell),
            link: algorithm.ok().map(watch),
        }
    }
}
