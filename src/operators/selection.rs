//! Which candidates enter the population. Deciding and applying are separate steps, so that a
//! scene can show the losers beside the winners.

use super::ranking::rank;
use super::sorting::Rank;
use crate::engine::{Population, Replacement, Scene};

/// Who stays when a trial and its parent have the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    TrialWins,
    ParentStays,
}

pub struct Selection {
    /// Room for one a member; the first `count` are decided.
    replacements: Vec<Replacement>,
    count: usize,
    contenders: Vec<Rank>,
}

impl Selection {
    /// For `size` members and up to `offspring` times as many candidates.
    pub fn new(size: usize, offspring: usize) -> Self {
        Self {
            replacements: vec![Replacement::default(); size],
            count: 0,
            contenders: Vec::with_capacity(size * (offspring + 1)),
        }
    }

    /// Each member gives way to the candidate in its own place.
    pub fn everyone(size: usize) -> Self {
        let mut selection = Self::new(size, 0);
        selection.impose((0..size).map(Replacement::in_place));
        selection
    }

    pub fn replacements(&self) -> &[Replacement] {
        &self.replacements[..self.count]
    }

    /// Takes the decision from the caller.
    pub fn impose(&mut self, replacements: impl Iterator<Item = Replacement>) {
        self.count = 0;
        for replacement in replacements {
            self.replacements[self.count] = replacement;
            self.count += 1;
        }
    }

    /// Trial `k` competes with member `parent_of(k)`.
    pub fn one_to_one(
        &mut self,
        members: &Population,
        trials: &Population,
        parent_of: impl Fn(usize) -> usize,
        ties: Ties,
    ) {
        let mut count = 0;
        for (candidate, &fitness) in trials.fitness.iter().enumerate() {
            let member = parent_of(candidate);
            let held = members.fitness[member];
            // Written without a branch, which would be mispredicted half the time.
            self.replacements[count] = Replacement { member, candidate };
            count +=
                usize::from((fitness < held) | ((fitness <= held) & (ties == Ties::TrialWins)));
        }
        self.count = count;
    }

    /// The candidates that win replace one of the `size` members after another, from `first` round.
    #[inline]
    pub fn in_turn(&mut self, wins: impl Iterator<Item = bool>, first: usize, size: usize) {
        let mut count = 0;
        for (candidate, has_won) in wins.enumerate() {
            let member = (first + count).min((first + count).wrapping_sub(size));
            self.replacements[count] = Replacement { member, candidate };
            count += usize::from(has_won);
        }
        self.count = count;
    }

    /// The best N of the members and the offspring. Ties go to members, then to earlier candidates.
    pub fn best_of_all(&mut self, members: &Population, offspring: &[&Population]) {
        let size = members.len();
        let held = || {
            members
                .fitness
                .iter()
                .enumerate()
                .map(|(i, &fitness)| rank(fitness, i))
        };
        let offered = || {
            let all = offspring.iter().flat_map(|group| &group.fitness);
            all.enumerate().map(|(k, &fitness)| rank(fitness, size + k))
        };
        let worst = held().max().unwrap_or_default();
        self.contenders.clear();
        self.contenders
            .extend(offered().filter(|&rank| rank < worst));
        if self.contenders.is_empty() {
            self.count = 0;
            return;
        }
        self.contenders.extend(held());
        // Only the cut-off is used: the order that this leaves may differ between compilers.
        let last = *self.contenders.select_nth_unstable(size - 1).1;
        let leaving = held().enumerate().filter(|&(_, rank)| rank > last);
        let entering = offered().enumerate().filter(|&(_, rank)| rank <= last);
        self.impose(
            leaving
                .zip(entering)
                .map(|((member, _), (candidate, _))| Replacement { member, candidate }),
        );
    }

    pub fn apply(&self, members: &mut Population, offspring: &[&Population]) {
        members.replace(self.replacements(), offspring);
    }

    pub fn describe(&self, scene: &mut Scene) {
        scene.replacements = Some(self.replacements().to_vec());
    }

    /// Adds to another selection, which had so many `earlier` candidates.
    pub fn describe_after(&self, scene: &mut Scene, earlier: usize) {
        let later = self.replacements().iter().map(|own| Replacement {
            candidate: earlier + own.candidate,
            ..*own
        });
        scene.replacements.get_or_insert_default().extend(later);
    }
}
