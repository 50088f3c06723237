//! Which coordinates ("genes") of a trial are new.

use std::slice::ChunksExact;

use fearless_simd::i64x4;

use crate::math::simd::*;
use crate::math::{Coins, Random};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossover {
    /// Each gene with probability Cr, and one chosen at random for certain.
    Binomial,
    /// A run of genes from a random start, wrapping round, for as long as U < Cr.
    Exponential,
    /// Each gene with probability Cr, and perhaps none.
    Independent,
}

/// One bit for each gene of each trial.
pub struct Genes {
    dim: usize,
    words_per_trial: usize,
    words: Vec<u32>,
    coins: Coins,
}

impl Genes {
    pub fn new(trials: usize, dim: usize) -> Self {
        let words_per_trial = dim.div_ceil(32);
        Self {
            dim,
            words_per_trial,
            words: vec![0; trials * words_per_trial],
            coins: Coins::default(),
        }
    }

    #[inline(always)]
    pub fn choose(&mut self, trial: usize, how: Crossover, rate: f64, random: &mut Random) {
        let dim = self.dim;
        if how == Crossover::Binomial && dim <= 32 {
            // One word, which is put together in a register.
            let tossed = self.coins.toss(rate, random) & u32::MAX >> (32 - dim);
            self.words[trial] = tossed | 1 << random.below(dim);
            return;
        }
        let words = &mut self.words[trial * self.words_per_trial..][..self.words_per_trial];
        if how == Crossover::Exponential {
            words.fill(0);
            let start = random.below(dim);
            for gene in (start..dim).chain(0..start) {
                words[gene / 32] |= 1 << (gene % 32);
                if !random.chance(rate) {
                    break;
                }
            }
            return;
        }
        for word in words.iter_mut() {
            *word = self.coins.toss(rate, random);
        }
        words[words.len() - 1] &= u32::MAX >> (dim.wrapping_neg() % 32);
        if how == Crossover::Binomial {
            let forced = random.below(dim);
            words[forced / 32] |= 1 << (forced % 32);
        }
    }

    /// One byte for each slot of the trial, with a bit for each of its genes.
    #[inline(always)]
    pub fn of_slots(&self, trial: usize) -> &[u8] {
        const { assert!(cfg!(target_endian = "little")) };
        bytemuck::cast_slice(&self.words[trial * self.words_per_trial..][..self.words_per_trial])
    }

    /// The same for each trial in turn, given how many slots it has.
    #[inline(always)]
    pub fn of_rows(&self, stride: usize) -> ChunksExact<'_, u8> {
        bytemuck::cast_slice(&self.words).chunks_exact(stride.next_multiple_of(4))
    }

    /// `new` where `genes` has a bit set, and `old` elsewhere.
    #[inline(always)]
    pub fn mix<S: Simd>(genes: u8, new: Lanes<S>, old: Lanes<S>) -> Lanes<S> {
        /// For each four bits, a mask of four lanes.
        static MASKS: [[i64; 4]; 16] = {
            let (mut masks, mut k) = ([[0; 4]; 16], 0);
            while k < 64 {
                masks[k / 4][k % 4] = -(((k / 4) >> (k % 4) & 1) as i64);
                k += 1;
            }
            masks
        };
        let simd = new.simd;
        if !cfg!(target_arch = "wasm32") {
            return Mask::from_bitmask(simd, genes.into()).select(new, old);
        }
        // simd128 cannot shift each lane by its own count, so there a table is quicker.
        let low = i64x4::load_array_ref(simd, &MASKS[usize::from(genes & 15)]);
        let high = i64x4::load_array_ref(simd, &MASKS[usize::from(genes >> 4)]);
        simd.from_vector_mask64x8(low.combine(high))
            .select(new, old)
    }

    #[inline(always)]
    pub fn is_new(&self, trial: usize, gene: usize) -> bool {
        self.of_slots(trial)[gene / LANES] >> (gene % LANES) & 1 == 1
    }

    /// The trial's genes that are new, or those that are not, in order.
    #[inline(always)]
    pub fn those(&self, trial: usize, are_new: bool) -> impl Iterator<Item = usize> {
        let words = &self.words[trial * self.words_per_trial..][..self.words_per_trial];
        let (flip, dim) = (if are_new { 0 } else { u32::MAX }, self.dim);
        let (mut at, mut left) = (0, words[0] ^ flip);
        std::iter::from_fn(move || {
            while left == 0 {
                at += 1;
                left = words.get(at)? ^ flip;
            }
            let gene = 32 * at + left.trailing_zeros() as usize;
            left &= left - 1;
            (gene < dim).then_some(gene)
        })
    }

    #[inline]
    pub fn count(&self, trial: usize) -> u32 {
        let words = &self.words[trial * self.words_per_trial..][..self.words_per_trial];
        words.iter().map(|word| word.count_ones()).sum()
    }

    pub fn flags(&self, trial: usize) -> Vec<bool> {
        (0..self.dim).map(|gene| self.is_new(trial, gene)).collect()
    }
}
