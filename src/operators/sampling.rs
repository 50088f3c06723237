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

/// Turns a uniform number into a rank with the weight e^(−3·rank/size). A table spares the
/// logarithm, unless its error could change the rank.
#[inline(always)]
pub fn favoured_rank(uniform: f64, size: usize) -> usize {
    /// [`favoured_share`] in 1,024 steps, in units of 2⁻³¹.
    static SHARES: LazyLock<[i64; 1025]> = LazyLock::new(|| {
        std::array::from_fn(|k| (favoured_share(k as f64 / 1024.0) * f64::from(1_u32 << 31)) as i64)
    });
    /// The share's second derivative is below 122, so a chord is off by less than 122/8 · 2⁻²⁰.
    const ERROR: i64 = 1 << 15;
    let fixed = (uniform * 4_294_967_296.0) as u32;
    let (step, rest, shares) = (
        (fixed >> 22) as usize,
        i64::from(fixed % (1 << 22)),
        &*SHARES,
    );
    let share = shares[step] + (((shares[step + 1] - shares[step]) * rest) >> 22);
    let [low, high] = [share - ERROR, share + ERROR].map(|share| (share * size as i64) >> 31);
    if low == high {
        return low as usize;
    }
    exact_rank(uniform, size)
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

    #[test]
    fn ranks_have_exponential_weights() {
        // e^0, e^−0.75, e^−1.5 and e^−2.25 add up to 1.80090; their running shares follow.
        for (rank, edge) in [0.55528, 0.81757, 0.94147].into_iter().enumerate() {
            assert_eq!(favoured_rank(edge - 1e-4, 4), rank);
            assert_eq!(favoured_rank(edge + 1e-4, 4), rank + 1);
        }
        assert_eq!(favoured_rank(1.0, 4), 3);
    }

    #[test]
    fn the_table_changes_no_rank() {
        for size in [4, 600, 10_000] {
            // The square puts most of them near 1, where the chords are worst.
            for uniform in (0..=50_000).map(|k| 1.0 - (f64::from(k) / 50_000.0).powi(2)) {
                assert_eq!(favoured_rank(uniform, size), exact_rank(uniform, size));
            }
        }
    }
}
