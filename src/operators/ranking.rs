//! Members in order of fitness.

use super::sorting::{Rank, Sorter};
use crate::engine::Fitness;

#[inline(always)]
pub(super) fn rank(fitness: Fitness, place: usize) -> Rank {
    // Adding zero turns −0 into 0.
    let bits = (fitness.value + 0.0).to_bits();
    let value = Rank::from(if bits >> 63 == 1 {
        !bits
    } else {
        bits | 1 << 63
    });
    if fitness.is_feasible() {
        return value << 32 | place as Rank;
    }
    // Beside a violation there is room for the value's first six digits, to break ties.
    1 << 127 | Rank::from(fitness.violation.to_bits()) << 64 | value >> 32 << 32 | place as Rank
}

/// A filter with no branch to mispredict.
#[inline(always)]
fn keep_if(kept: &mut Vec<usize>, all: impl ExactSizeIterator<Item = (usize, bool)>) {
    kept.resize(all.len(), 0);
    let mut count = 0;
    for (entry, is_kept) in all {
        kept[count] = entry;
        count += usize::from(is_kept);
    }
    kept.truncate(count);
}

/// The members' places, best first; among equals, the earlier first.
#[derive(Default)]
pub struct Ranking {
    order: Vec<usize>,
    /// Beside `order`, as they were at the last update.
    ranks: Vec<Rank>,
    changed: Vec<Rank>,
    /// Whether one of `ranks` still has the place that its member has left.
    is_stale: bool,
    sorter: Sorter,
    /// Room for the places that fall free, and the ranks of those that move there.
    moves: [Vec<usize>; 2],
}

impl Ranking {
    pub fn of(fitness: &[Fitness]) -> Self {
        let mut ranking = Self::default();
        ranking.update(fitness);
        ranking
    }

    /// Sorts only the members that are new or have changed, and merges them with the others.
    pub fn update(&mut self, fitness: &[Fitness]) {
        let len = fitness.len();
        if self.order.len() > len {
            self.order.clear();
        }
        self.ranks.resize(len, 0);
        self.changed.resize(len, 0);
        let (ranks, changed) = (&mut self.ranks[..], &mut self.changed[..]);
        let mut kept = 0;
        for (k, &i) in self.order.iter().enumerate() {
            // Written to both lists, to spare a branch that would be mispredicted.
            let now = rank(fitness[i], i);
            let is_same = now == ranks[k];
            (ranks[kept], changed[k - kept]) = (now, now);
            kept += usize::from(is_same);
        }
        self.merge(fitness, kept);
    }

    /// The same if no member has changed, and there are only new ones after them.
    pub fn extend(&mut self, fitness: &[Fitness]) {
        if self.is_stale || self.order.len() > fitness.len() {
            return self.update(fitness);
        }
        self.ranks.resize(fitness.len(), 0);
        self.changed.resize(fitness.len(), 0);
        self.merge(fitness, self.order.len());
    }

    /// Merges the first `kept` of `ranks` with those that have changed and those that are new.
    fn merge(&mut self, fitness: &[Fitness], mut kept: usize) {
        // The first ranking is the longest, so no later one allocates.
        if self.order.capacity() < fitness.len() {
            self.sorter = Sorter::with_room(fitness.len());
            self.moves = [(); 2].map(|()| Vec::with_capacity(fitness.len()));
        }
        let (len, ranks, changed) = (fitness.len(), &mut self.ranks[..], &mut self.changed[..]);
        for i in self.order.len()..len {
            changed[i - kept] = rank(fitness[i], i);
        }
        let changed = &mut changed[..len - kept];
        self.sorter.sort(changed);
        for (earlier, &next) in changed.iter().enumerate().rev() {
            while kept > 0 && ranks[kept - 1] > next {
                ranks[kept + earlier] = ranks[kept - 1];
                kept -= 1;
            }
            ranks[kept + earlier] = next;
        }
        self.is_stale = false;
        self.order.clear();
        self.order
            .extend(ranks.iter().map(|&rank| rank as u32 as usize));
    }

    /// Keeps the best `len`, in the first `len` places. `relocate(to, from)` is to move a survivor
    /// from beyond them into a place that has fallen free; the others stay where they are.
    pub fn keep_best(&mut self, len: usize, mut relocate: impl FnMut(usize, usize)) {
        let (kept, dropped) = self.order.split_at_mut(len);
        let [free, beyond] = &mut self.moves;
        keep_if(free, dropped.iter().map(|&place| (place, place < len)));
        if !free.is_empty() {
            keep_if(
                beyond,
                kept.iter().enumerate().map(|(k, &place)| (k, place >= len)),
            );
        }
        for (&to, &k) in free.iter().zip(&*beyond) {
            relocate(to, kept[k]);
            kept[k] = to;
            // Unless its new place reorders a tie, the next update need not sort it again.
            let moved = self.ranks[k] >> 32 << 32 | to as Rank;
            let follows = k == 0 || self.ranks[k - 1] < moved;
            if follows && self.ranks.get(k + 1).is_none_or(|&next| moved < next) {
                self.ranks[k] = moved;
            } else {
                self.is_stale = true;
            }
        }
        self.order.truncate(len);
    }

    #[inline]
    pub fn order(&self) -> &[usize] {
        &self.order
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};

    #[test]
    fn merging_gives_the_order_of_a_stable_sort() {
        let mut random = Random::new(1, Stream::Search);
        // So few values make many ties.
        let draw = |random: &mut Random| {
            Fitness::new(
                random.below(9) as f64 - 4.0,
                random.below(6).saturating_sub(3) as f64,
            )
        };
        let (mut fitness, mut ranking) = (Vec::new(), Ranking::default());
        for round in 0..400 {
            fitness.extend((0..1 + random.below(8)).map(|_| draw(&mut random)));
            if round % 2 == 0 {
                let i = random.below(fitness.len());
                fitness[i] = draw(&mut random);
                ranking.update(&fitness);
            } else {
                ranking.extend(&fitness);
            }
            let mut sorted = Vec::from_iter(0..fitness.len());
            sorted.sort_by(|&a, &b| fitness[a].partial_cmp(&fitness[b]).unwrap());
            assert_eq!(ranking.order(), sorted);
            let len = 1 + random.below(fitness.len());
            ranking.keep_best(len, |to, from| fitness[to] = fitness[from]);
            fitness.truncate(len);
        }
    }
}
