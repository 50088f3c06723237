//! Sorts a short list of ranks by counting, for each, those that are lower. That takes no branch.

use fearless_simd::i64x8;

use crate::math::simd::*;

/// A fitness and its place as one integer, which sorts by fitness and then by place. No two are
/// equal, so every sorting routine gives the order of a stable sort.
pub(super) type Rank = u128;

/// So many are counted for at once.
const BLOCK: usize = 2 * LANES;
const LONGEST: usize = 320;

#[derive(Default)]
pub(super) struct Sorter {
    values: Vec<i64>,
    counts: Vec<i64>,
    unsorted: Vec<Rank>,
}

/// The longest list for which counting is the quicker way. With narrow vectors it never is.
#[inline(always)]
fn longest<S: Simd>(_: S) -> usize {
    match size_of::<S::f64s>() {
        64.. => LONGEST,
        32.. => 96,
        _ => 0,
    }
}

impl Sorter {
    pub fn with_room(len: usize) -> Self {
        let room = len.min(LONGEST).next_multiple_of(BLOCK);
        Self {
            values: Vec::with_capacity(room),
            counts: Vec::with_capacity(room),
            unsorted: Vec::with_capacity(room),
        }
    }

    pub fn sort(&mut self, ranks: &mut [Rank]) {
        let is_short = (4..=dispatch!(level(), simd => longest(simd))).contains(&ranks.len());
        // Only a feasible point's rank has its order in 64 bits.
        if !(is_short && ranks.iter().all(|rank| rank >> 96 == 0) && self.count(ranks)) {
            return ranks.sort_unstable();
        }
        ranks.clone_into(&mut self.unsorted);
        for (&rank, &count) in self.unsorted.iter().zip(&self.counts) {
            ranks[count as usize] = rank;
        }
    }

    /// Returns whether the counts all differ.
    fn count(&mut self, ranks: &[Rank]) -> bool {
        let (Self { values, counts, .. }, len) = (self, ranks.len());
        values.clear();
        values.extend(ranks.iter().map(|&rank| (rank >> 32) as i64 ^ i64::MIN));
        values.resize(len.next_multiple_of(BLOCK), 0);
        counts.resize(values.len(), 0);
        dispatch!(level(), simd => {
            for (own, counts) in values.chunks_exact(BLOCK).zip(counts.chunks_exact_mut(BLOCK)) {
                let own = [i64x8::from_slice(simd, &own[..LANES]), i64x8::from_slice(simd, &own[LANES..])];
                let mut sums = [i64x8::splat(simd, 0); 2];
                for &other in &values[..len] {
                    for k in 0..2 {
                        sums[k] = own[k].simd_gt(other).select(sums[k] + 1, sums[k]);
                    }
                }
                sums[0].store_slice(&mut counts[..LANES]);
                sums[1].store_slice(&mut counts[LANES..]);
            }
        });
        // Equal values have the same count, so the sum then falls short.
        counts[..len].iter().sum::<i64>() as usize == len * (len - 1) / 2
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Fitness;
    use crate::math::{Random, Stream};
    use crate::operators::ranking::rank;

    #[test]
    fn it_gives_the_librarys_order_with_ties_and_violations_too() {
        let (mut random, mut sorter) = (Random::new(1, Stream::Search), Sorter::default());
        for len in (0..40).chain([96, 97, 320, 321]) {
            for (grain, violation) in [(1e9, 0.0), (3.0, 0.0), (1e9, 1.0)] {
                let draw = |place| {
                    let value = (grain * random.normal()).round();
                    rank(
                        Fitness::new(value, violation * random.below(2) as f64),
                        place,
                    )
                };
                let mut ranks = Vec::from_iter((0..len).map(draw));
                let mut expected = ranks.clone();
                expected.sort_unstable();
                sorter.sort(&mut ranks);
                assert_eq!(ranks, expected);
            }
        }
    }
}
