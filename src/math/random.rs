//! Seeded random numbers, the same on every target.

use std::sync::LazyLock;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::StandardNormal;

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

    /// Runs `work` on a local copy, which can live in registers as long as every draw is inlined.
    #[inline(always)]
    pub(crate) fn locally<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut local = self.clone();
        let result = work(&mut local);
        *self = local;
        result
    }

    /// Uniform on [0, 1).
    #[inline(always)]
    pub fn uniform(&mut self) -> f64 {
        Self::uniform_from(self.word())
    }

    #[inline(always)]
    pub(crate) fn uniform_from(word: u64) -> f64 {
        (word >> 11) as f64 / UNIFORM_STEPS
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
        // 99 draws in 100 end with the ziggurat's first test, which is repeated here to be inlined.
        let (word, widths) = (self.clone().word(), &*ZIGGURAT_WIDTHS);
        let layer = usize::from(word as u8);
        let z = either_side(word) * widths[layer];
        if z.abs() < widths[layer + 1] {
            self.word();
            return z;
        }
        let mut copy = self.clone();
        let z = copy.library_normal();
        *self = copy;
        z
    }

    #[cold]
    #[inline(never)]
    fn library_normal(&mut self) -> f64 {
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
    #[inline(always)]
    pub fn cauchy(&mut self) -> f64 {
        loop {
            let (x, y) = (either_side(self.word()), either_side(self.word()));
            if x * x + y * y <= 1.0 && x != 0.0 {
                return y / x;
            }
        }
    }
}

const UNIFORM_STEPS: f64 = (1_u64 << 53) as f64;

/// Uniform on [−1, 1), from the high 52 bits.
#[inline(always)]
fn either_side(word: u64) -> f64 {
    f64::from_bits(word >> 12 | 2.0_f64.to_bits()) - 3.0
}

/// The width of each layer of `rand_distr`'s ziggurat, and then 0. The library keeps them private,
/// so each is read from the draw that lies 2⁻⁵¹ of the way across its layer.
static ZIGGURAT_WIDTHS: LazyLock<[f64; 257]> = LazyLock::new(|| {
    let mut widths = [0.0; 257];
    for (layer, width) in (0..256).zip(&mut widths) {
        let word: u64 = 1 << 63 | 1 << 12 | layer;
        // From this state, the generator's first word is `word`.
        let state = [0, u64::MAX / 3, 0, word.rotate_right(23)].map(u64::to_le_bytes);
        let z: f64 = Xoshiro256PlusPlus::from_seed(bytemuck::cast(state)).sample(StandardNormal);
        *width = z / either_side(word);
    }
    widths
});

/// Where `rand_distr`'s ziggurat hands over to its tail.
const ZIGGURAT_EDGE: f64 = 3.654_152_885_361_009;

#[cfg(test)]
mod tests {
    use rand_distr::UnitDisc;

    use super::*;

    #[test]
    fn the_inlined_draws_are_the_librarys() {
        let mut random = Random::new(1, Stream::Search);
        let mut library = random.clone();
        for _ in 0..20_000 {
            assert_eq!(random.normal(), library.library_normal());
            assert_eq!(random.uniform(), library.0.random::<f64>());
            let [x, y]: [f64; 2] = library.0.sample(UnitDisc);
            assert_eq!(random.cauchy(), y / x);
        }
    }
}
