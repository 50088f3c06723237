//! Members in order of fitness.

use crate::engine::Fitness;

/// A fitness and its place as one integer, which sorts by fitness and then by place. No two are
/// equal, so every sorting routine gives the order of a stable sort.
pub(super) type Rank = u128;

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

/// The members' places, best first; among equals, the earlier first.
#[derive(Default)]
pub struct Ranking {
    order: Vec<usize>,
    /// Beside `order`, as they were at the last update.
    ranks: Vec<Rank>,
    changed: Vec<Rank>,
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
        for i in self.order.len()..len {
            changed[i - kept] = rank(fitness[i], i);
        }
        let changed = &mut changed[..len - kept];
        changed.sort_unstable();
        for (earlier, &next) in changed.iter().enumerate().rev() {
            while kept > 0 && ranks[kept - 1] > next {
                ranks[kept + earlier] = ranks[kept - 1];
                kept -= 1;
            }
            ranks[kept + earlier] = next;
        }
        self.order.clear();
        self.order
            .extend(ranks.iter().map(|&rank| rank as u32 as usize));
    }

    /// Keeps the best `len`, in the first `len` places. `relocate(to, from)` is to move a survivor
    /// from beyond them into a place that has fallen free; the others stay where they are.
    pub fn keep_best(&mut self, len: usize, mut relocate: impl FnMut(usize, usize)) {
        let (kept, dropped) = self.order.split_at_mut(len);
        let free = dropped.iter().filter(|&&place| place < len);
        for (&to, place) in free.zip(kept.iter_mut().filter(|place| **place >= len)) {
            relocate(to, *place);
            *place = to;
        }
        self.order.truncate(len);
    }

    #[inline]
    pub fn order(&self) -> &[usize] {
        &self.order
    }
}
