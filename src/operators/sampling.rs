//! Drawing members.

use std::sync::LazyLock;

use crate::math::Random;
use crate::math::scalar::ln;

/// Uniform over `0..size` without the `taken`.
#[inline(always)]
pub fn any_but(taken: &[usize], size: usize, random: &mut Random) -> usize {
    loop {
        let pick = random.below(size);
        if !is_among(pick, taken) {
            return pick;
        }
    }
}

/// `contains` without its branches, which cost more than the few comparisons that they save.
#[inline(always)]
pub(super) fn is_among(pick: usize, taken: &[usize]) -> bool {
    taken
        .iter()
        .fold(false, |found, &other| found | (other == pick))
}

/// A rank with the weight e^(−3·rank/size). A table spares the logarithm, unless its error could
/// change the rank.
#[inline(always)]
pub fn favoured_rank(size: usize, random: &mut Random) -> usize {
    /// [`favoured_share`] in 1,024 steps, in units of 2⁻³¹.
    static SHARES: LazyLock<[u32; 1025]> = LazyLock::new(|| {
        std::array::from_fn(|k| (favoured_share(k as f64 / 1024.0) * f64::from(1_u32 << 31)) as u32)
    });
    /// The share's second derivative is below 122, so a chord is off by less than 122/8 · 2⁻²⁰.
    const ERROR: i64 = 1 << 15;
    let word = random.word();
    let (step, rest) = ((word >> 54) as usize, (word << 10 >> 42) as i64);
    let shares = &*SHARES;
    let (left, right) = (i64::from(shares[step]), i64::from(shares[step + 1]));
    let share = left + (((right - left) * rest) >> 22);
    let [low, high] = [share - ERROR, share + ERROR].map(|share| (share * size as i64) >> 31);
    if low == high {
        return low as usize;
    }
    exact_rank(Random::uniform_from(word), size)
}

#[cold]
fn exact_rank(uniform: f64, size: usize) -> usize {
    ((favoured_share(uniform) * size as f64) as usize).min(size - 1)
}

/// The rank as a share of the size.
fn favoured_share(uniform: f64) -> f64 {
    /// 1 − e⁻³.
    const MASS: f64 = 0.950_212_931_632_136;
    -ln(1.0 - uniform * MASS) / 3.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Stream;

    #[test]
    fn ranks_have_exponential_weights() {
        // e^0, e^−0.75, e^−1.5 and e^−2.25 add up to 1.80090; their running shares follow.
        for (rank, edge) in [0.55528, 0.81757, 0.94147].into_iter().enumerate() {
            assert_eq!(exact_rank(edge - 1e-4, 4), rank);
            assert_eq!(exact_rank(edge + 1e-4, 4), rank + 1);
        }
        assert_eq!(exact_rank(1.0, 4), 3);
    }

    #[test]
    fn the_table_changes_no_rank() {
        let mut random = Random::new(1, Stream::Search);
        for size in [4, 600, 10_000] {
            for _ in 0..50_000 {
                let exact = exact_rank(random.clone().uniform(), size);
                assert_eq!(favoured_rank(size, &mut random), exact);
            }
        }
    }
}
