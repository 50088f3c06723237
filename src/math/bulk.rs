//! Random numbers by the hundred, from four generators that run side by side.
//!
//! Each function takes one word of a [`super::Random`] as its seed, so it keeps no state.

use fearless_simd::{i16x32, u64x4};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::Random;
use super::elementary::ln_of_ordinary;
use super::simd::*;
use super::trigonometry::half_wave;

/// Four copies of xoshiro256++ (Blackman and Vigna 2021), one in each lane.
struct Generators<S: Simd>([u64x4<S>; 4]);

impl<S: Simd> Generators<S> {
    #[inline(always)]
    fn new(simd: S, seed: u64) -> Self {
        let mut source = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut state = [u64x4::splat(simd, 0); 4];
        for words in &mut state {
            *words = u64x4::load_array(simd, [(); 4].map(|()| source.next_u64()));
        }
        Self(state)
    }

    #[inline(always)]
    fn words(&mut self) -> u64x4<S> {
        let [a, b, c, d] = self.0;
        let (c, e) = (c ^ a, d ^ b);
        self.0 = [a ^ e, b ^ c, c ^ (b << 17), rotate(e, 45)];
        rotate(a + d, 23) + a
    }
}

#[inline(always)]
fn rotate<S: Simd>(words: u64x4<S>, left: u32) -> u64x4<S> {
    (words << left) | (words >> (64 - left))
}

#[inline(never)]
fn fill_words(seed: u64, out: &mut [[u64; 4]]) {
    dispatch!(level(), simd => {
        let mut generators = Generators::new(simd, seed);
        for words in out {
            generators.words().store_array(words);
        }
    });
}

/// Fills `out` with draws that are uniform on [0, 1).
pub fn fill_uniform(seed: u64, out: &mut [Slot]) {
    fill_words(seed, bytemuck::cast_slice_mut(out));
    dispatch!(level(), simd => {
        for slot in out.iter_mut() {
            slot.store(from_one_to_two(slot.load(simd)) - 1.0);
        }
    });
}

/// Fills `out` with standard normal draws (Box and Muller 1958).
pub fn fill_normal(seed: u64, out: &mut [Slot]) {
    fill_words(seed, bytemuck::cast_slice_mut(out));
    let (pairs, odd) = out.as_chunks_mut();
    to_normal(pairs);
    if let [last] = odd {
        let mut pair = [Slot::default(); 2];
        fill_normal(!seed, &mut pair);
        *last = pair[0];
    }
}

/// Turns random bits into a point's distance and direction, and those into its coordinates.
fn to_normal(pairs: &mut [[Slot; 2]]) {
    // Short loops overlap their steps better than one long one.
    dispatch!(level(), simd => {
        for [x, _] in pairs.iter_mut() {
            x.store(ln_of_ordinary(2.0 - from_one_to_two(x.load(simd))));
        }
        for [x, y] in pairs.iter_mut() {
            // The angle covers half the circle, and the spare sign bit chooses which half.
            x.store((-2.0 * x.load(simd)).sqrt().copysign(y.load(simd)));
            y.store(half_wave(from_one_to_two(y.load(simd)) - 1.5));
        }
        for [x, y] in pairs {
            let (signed_radius, sine) = (x.load(simd), y.load(simd));
            x.store(signed_radius * (1.0 - sine * sine).abs().sqrt());
            y.store(signed_radius.abs() * sine);
        }
    });
}

/// Uniform on [1, 2), from the low 52 bits.
#[inline(always)]
fn from_one_to_two<S: Simd>(bits: Lanes<S>) -> Lanes<S> {
    Lanes::from_bits(bits.to_bits() & (u64::MAX >> 12) | 1.0_f64.to_bits())
}

/// Biased coins, tossed 32 at a time. Each takes 16 random bits.
pub struct Coins {
    draws: Box<[[u64; 8]; Self::HANDFULS]>,
    used: usize,
}

impl Default for Coins {
    fn default() -> Self {
        Self {
            draws: Box::new([[0; 8]; Self::HANDFULS]),
            used: Self::HANDFULS,
        }
    }
}

impl Coins {
    const HANDFULS: usize = 64;

    /// 32 bits, each set with the given probability, rounded to a multiple of 2⁻¹⁶.
    #[inline(always)]
    pub fn toss(&mut self, probability: f64, random: &mut Random) -> u32 {
        // Rates are often clamped to 1, so a branch for that would often be mispredicted.
        let winners = (probability * 65_536.0 + 0.5) as i32;
        let is_certain = winners > 0xffff;
        if self.used >= Self::HANDFULS && !is_certain {
            fill_words(random.word(), bytemuck::cast_slice_mut(&mut self.draws[..]));
            self.used = 0;
        }
        let draws: &[i16; 32] = bytemuck::cast_ref(&self.draws[self.used % Self::HANDFULS]);
        self.used += usize::from(!is_certain);
        let limit = (winners.max(0) + i32::from(i16::MIN)) as i16;
        // The instructions that every processor has can be inlined into any caller.
        let heads = dispatch!(Level::baseline(), simd => {
            i16x32::load_array_ref(simd, draws).simd_lt(limit).to_bitmask() as u32
        });
        heads | u32::from(is_certain).wrapping_neg()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Stream, same_on_each_level};

    #[test]
    fn each_lane_is_the_library_generator() {
        let mut source = Xoshiro256PlusPlus::seed_from_u64(9);
        let state = [(); 16].map(|()| source.next_u64());
        let mut ours = [[0; 4]; 50];
        fill_words(9, &mut ours);
        for lane in 0..4 {
            let seed = [0, 4, 8, 12].map(|k| state[k + lane].to_le_bytes());
            let mut library = Xoshiro256PlusPlus::from_seed(bytemuck::cast(seed));
            assert!(ours.iter().all(|words| words[lane] == library.next_u64()));
        }
    }

    #[test]
    fn normal_draws_are_independent_and_follow_the_bell_curve() {
        let z = same_on_each_level(|| {
            let (mut random, mut slots) = (
                Random::new(1, Stream::Search),
                vec![Slot::default(); 120_000],
            );
            slots
                .chunks_mut(5)
                .for_each(|odd| fill_normal(random.word(), odd));
            bytemuck::cast_slice(&slots).to_vec()
        });
        let n = z.len() as f64;
        for mark in [-4.0, -3.0, -2.0, -1.0, -0.1, 0.0, 0.5, 1.5, 2.5, 4.0] {
            let expected = 0.5 * libm::erfc(-mark / 2.0_f64.sqrt());
            let share = z.iter().filter(|&&z| z < mark).count() as f64 / n;
            assert!((share - expected).abs() < 4.0 * (expected * (1.0 - expected) / n).sqrt());
        }
        for lag in [1, 4, 8, 16, 32] {
            let mean = |of: fn(f64) -> f64| {
                z.iter()
                    .zip(&z[lag..])
                    .map(|(&a, &b)| of(a) * of(b))
                    .sum::<f64>()
                    / n
            };
            assert!(mean(|z| z).abs() < 4.0 / n.sqrt());
            assert!(mean(|z| z * z - 1.0).abs() < 8.0 / n.sqrt());
        }
    }

    #[test]
    fn every_coin_has_the_given_bias() {
        let (mut coins, mut random) = (Coins::default(), Random::new(1, Stream::Search));
        for probability in [0.0, 0.01, 0.5, 0.9, 1.0] {
            let tosses: Vec<u32> = (0..20_000)
                .map(|_| coins.toss(probability, &mut random))
                .collect();
            let slack = 4.5 * (probability * (1.0 - probability) / 20_000.0).sqrt();
            for coin in 0..32 {
                let heads = tosses.iter().filter(|&bits| bits >> coin & 1 == 1).count();
                assert!((heads as f64 / 20_000.0 - probability).abs() <= slack);
            }
        }
    }
}
