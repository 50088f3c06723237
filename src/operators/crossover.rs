//! Which coordinates ("genes") of a trial are new.

use crate::math::{LANES, Random};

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
    words: Vec<u64>,
}

impl Genes {
    pub fn new(trials: usize, dim: usize) -> Self {
        let words_per_trial = dim.div_ceil(64);
        Self {
            dim,
            words_per_trial,
            words: vec![0; trials * words_per_trial],
        }
    }

    #[inline(always)]
    pub fn choose(&mut self, trial: usize, how: Crossover, rate: f64, random: &mut Random) {
        let dim = self.dim;
        let words = &mut self.words[trial * self.words_per_trial..][..self.words_per_trial];
        if how == Crossover::Exponential {
            words.fill(0);
            let start = random.below(dim);
            for gene in (start..dim).chain(0..start) {
                words[gene / 64] |= 1 << (gene % 64);
                if !random.chance(rate) {
                    break;
                }
            }
            return;
        }
        for (k, word) in words.iter_mut().enumerate() {
            *word = random.chances(rate, (dim - 64 * k).min(64));
        }
        if how == Crossover::Binomial {
            let forced = random.below(dim);
            words[forced / 64] |= 1 << (forced % 64);
        }
    }

    /// The bits of the eight genes in one slot, in the lowest byte.
    #[inline(always)]
    pub fn of_slot(&self, trial: usize, slot: usize) -> u64 {
        let gene = slot * LANES;
        (self.words[trial * self.words_per_trial + gene / 64] >> (gene % 64)) & 0xff
    }

    /// Calls `visit` with each chosen gene in turn.
    #[inline(always)]
    pub fn for_each(&self, trial: usize, mut visit: impl FnMut(usize)) {
        for k in 0..self.words_per_trial {
            let mut word = self.words[trial * self.words_per_trial + k];
            while word != 0 {
                visit(64 * k + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    pub fn flags(&self, trial: usize) -> Vec<bool> {
        let mut flags = vec![false; self.dim];
        self.for_each(trial, |gene| flags[gene] = true);
        flags
    }
}
