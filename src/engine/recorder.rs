//! Counts evaluations and keeps the best point. It knows nothing of how the algorithm is run.

use std::ops::Range;

use super::{Batch, Fitness, Line, Population, Stop};

/// When a run ends.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limits {
    /// A hard cap, even within a batch.
    pub evaluations: u64,
    pub generations: Option<u64>,
}

impl Limits {
    pub fn evaluations(evaluations: u64) -> Self {
        Self {
            evaluations,
            generations: None,
        }
    }
}

/// A new best point. The first evaluation always counts as one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Improvement {
    /// Counted from 1.
    pub evaluation: u64,
    pub fitness: Fitness,
    pub line: Line,
}

/// The budget has run out.
pub struct Exhausted;

#[derive(Clone, Default)]
pub struct Recorder {
    limits: Limits,
    evaluations: u64,
    undefined: u64,
    /// How many have been begun.
    pub(super) generations: u64,
    best: Population,
    first_value: Option<f64>,
    has_varied: bool,
}

impl Recorder {
    pub fn new(dim: usize, limits: Limits) -> Self {
        Self {
            limits,
            best: Population::new(1, dim),
            ..Self::default()
        }
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    pub fn left(&self) -> u64 {
        self.limits.evaluations - self.evaluations
    }

    /// How many evaluations had no value.
    pub fn undefined(&self) -> u64 {
        self.undefined
    }

    /// Whether some points had a value, and all of them the same.
    pub fn is_flat(&self) -> bool {
        self.first_value.is_some() && !self.has_varied
    }

    /// The generation under way, or the last one if the run has ended; 0 before the first.
    pub fn generation(&self) -> u64 {
        self.generations
            .min(self.limits.generations.unwrap_or(u64::MAX))
    }

    /// The share of the budget that is used, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let share = |used: u64, limit: u64| used as f64 / limit as f64;
        let by_generations = |limit| share(self.generation(), limit);
        share(self.evaluations, self.limits.evaluations)
            .max(self.limits.generations.map_or(0.0, by_generations))
    }

    /// The best point, as the only member.
    pub fn best(&self) -> &Population {
        &self.best
    }

    pub fn best_fitness(&self) -> Fitness {
        self.best.fitness[0]
    }

    pub fn best_point(&self) -> &[f64] {
        self.best.row(0)
    }

    /// The limit that has been reached, if any.
    pub fn limit(&self) -> Option<Stop> {
        if self.left() == 0 {
            Some(Stop::Budget)
        } else {
            (self.generations > self.generation()).then_some(Stop::Generations)
        }
    }

    /// Counts an evaluation that yields no point, such as a Jacobian's.
    pub fn count(&mut self) -> Result<(), Exhausted> {
        self.left().checked_sub(1).ok_or(Exhausted)?;
        self.evaluations += 1;
        Ok(())
    }

    /// Takes in points that were evaluated before the run, and does not count them.
    pub(super) fn remember(&mut self, batch: &Batch) {
        let counts = (self.evaluations, self.undefined);
        self.record((batch, 0..batch.members.len()), Line::default(), |_| {});
        (self.evaluations, self.undefined) = counts;
    }

    /// Takes in rows that have been evaluated under `line`. The budget must have room for them.
    pub fn record(
        &mut self,
        (batch, rows): (&Batch, Range<usize>),
        line: Line,
        mut on_improvement: impl FnMut(Improvement),
    ) {
        let (earlier, all) = (self.evaluations, &batch.members.fitness[rows.clone()]);
        self.evaluations += all.len() as u64;
        if batch.request.is_relaxed {
            return;
        }
        if !self.has_varied {
            let mut defined = all.iter().filter(|fitness| fitness.is_defined());
            self.has_varied =
                defined.any(|one| *self.first_value.get_or_insert(one.value) != one.value);
        }
        let (mut best, mut best_row) = (self.best_fitness(), None);
        for (k, &fitness) in all.iter().enumerate() {
            if fitness.is_feasible() && best.is_feasible() && fitness.value > best.value {
                continue;
            }
            self.undefined += u64::from(!fitness.is_defined());
            if fitness < best || best.value.is_nan() {
                (best, best_row) = (fitness, Some(rows.start + k));
                on_improvement(Improvement {
                    evaluation: earlier + k as u64 + 1,
                    fitness,
                    line,
                });
            } else if batch.request.wins_ties && fitness == best {
                best_row = Some(rows.start + k);
            }
        }
        if let Some(row) = best_row {
            self.best.copy_member(0, &batch.members, row);
        }
    }
}
