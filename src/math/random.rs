//! Seeded random numbers, the same on every target.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{StandardNormal, UnitDisc};

use super::scalar::ln;

/// The separate uses of one seed. Drawing from one never disturbs another.
#[derive(Clone, Copy)]
pub enum Stream {
    Search = 1,
    Noise = 2,
    Shift = 3,
    Rotation = 4,
    Companions = 5,
    Move = 6,
}

/// A stream of random numbers.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: u64, stream: Stream) -> Self {
        // Scrambling first keeps (seed, stream) and (seed + 1, stream − 1) unrelated.
        let scrambled = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        Self(Xoshiro256PlusPlus::seed_from_u64(scrambled ^ stream as u64))
    }

    #[inline(always)]
    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform on [0, 1).
    #[inline(always)]
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// Uniform on [low, high]; rounding never carries it outside.
    #[inline(always)]
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        let value = low + self.uniform() * (high - low);
        if value > high { high } else { value }
    }

    /// True with the given probability.
    #[inline(always)]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform() < probability
    }

    /// Uniform on `0..count`, to within `count / 2³²`.
    #[inline(always)]
    pub fn below(&mut self, count: usize) -> usize {
        (((self.word() >> 32) * count as u64) >> 32) as usize
    }

    /// A standard normal draw.
    #[inline(always)]
    pub fn normal(&mut self) -> f64 {
        let z: f64 = self.0.sample(StandardNormal);
        if z.abs() < ZIGGURAT_EDGE {
            z
        } else {
            self.normal_tail().copysign(z)
        }
    }

    /// The library's tail uses the platform's logarithm, so we redraw it (Marsaglia 1964).
    #[cold]
    fn normal_tail(&mut self) -> f64 {
        loop {
            let excess = -ln(1.0 - self.uniform()) / ZIGGURAT_EDGE;
            if -2.0 * ln(1.0 - self.uniform()) > excess * excess {
                return ZIGGURAT_EDGE + excess;
            }
        }
    }

    /// A standard Cauchy draw: the slope of a random direction, which needs no tangent.
    pub fn cauchy(&mut self) -> f64 {
        loop {
            let [x, y]: [f64; 2] = self.0.sample(UnitDisc);
            if x != 0.0 {
                return y / x;
            }
        }
    }
}

/// Where `rand_distr`'s ziggurat hands over to its tail.
const ZIGGURAT_EDGE: f64 = 3.654_152_885_361_009;
