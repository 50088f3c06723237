//! Two-sided tests of one sample against another, with the defaults of SciPy.

use serde::Serialize;

use super::distributions::{normal_tail, t_tails};
use super::{Ranks, Summary};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Test {
    Pooled,
    Welch,
    #[default]
    RankSum,
    SignedRank,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    pub p: f64,
    /// Whether the first sample is the lower, by the test's own statistic.
    pub lower: bool,
}

const NO_EVIDENCE: Difference = Difference {
    p: 1.0,
    lower: false,
};

impl Test {
    pub const ALL: [Self; 4] = [Self::Pooled, Self::Welch, Self::RankSum, Self::SignedRank];

    /// As typed.
    pub fn name(self) -> &'static str {
        ["pooled", "welch", "rank-sum", "signed-rank"][self as usize]
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Pooled => translate!("pooled t"),
            Self::Welch => translate!("Welch t"),
            Self::RankSum => translate!("rank-sum"),
            Self::SignedRank => translate!("signed-rank"),
        }
    }

    /// `paired` holds a − b for each run that both samples have.
    pub fn apply(self, a: &[f64], b: &[f64], paired: &[f64]) -> Difference {
        match (self, Summary::of(a).zip(Summary::of(b))) {
            (_, None) => NO_EVIDENCE,
            (Self::Pooled, Some((a, b))) => pooled(&a, &b),
            (Self::Welch, Some((a, b))) => {
                welch(a.mean - b.mean, [(a.std, a.runs), (b.std, b.runs)])
            }
            (Self::RankSum, _) => rank_sum(a, b),
            (Self::SignedRank, _) => signed_rank(paired),
        }
    }
}

/// Equal constant samples tie, and unequal ones differ for certain.
fn t_test(gap: f64, standard_error: f64, freedom: f64) -> Difference {
    let p = match (gap == 0.0, standard_error == 0.0) {
        (true, _) => 1.0,
        (false, true) => 0.0,
        (false, false) => t_tails(gap / standard_error, freedom),
    };
    Difference {
        p,
        lower: gap < 0.0,
    }
}

fn pooled(a: &Summary, b: &Summary) -> Difference {
    let (m, n) = (a.runs as f64, b.runs as f64);
    if m + n < 3.0 {
        return NO_EVIDENCE;
    }
    t_test(
        a.mean - b.mean,
        a.pooled_std(b) * (1.0 / m + 1.0 / n).sqrt(),
        m + n - 2.0,
    )
}

impl Summary {
    /// The two samples must have three runs between them.
    pub fn pooled_std(&self, other: &Self) -> f64 {
        let freedom = (self.runs + other.runs - 2) as f64;
        let [a, b] =
            [self, other].map(|sample| sample.std * ((sample.runs - 1) as f64 / freedom).sqrt());
        libm::hypot(a, b)
    }
}

/// `samples` holds each one's standard deviation and size.
pub fn welch(gap: f64, samples: [(f64, usize); 2]) -> Difference {
    if samples.iter().any(|&(_, runs)| runs < 2) {
        return NO_EVIDENCE;
    }
    let errors = samples.map(|(std, runs)| std / (runs as f64).sqrt());
    let standard_error = libm::hypot(errors[0], errors[1]);
    let term = |k: usize| {
        let share = (errors[k] / standard_error) * (errors[k] / standard_error);
        share * share / (samples[k].1 - 1) as f64
    };
    t_test(gap, standard_error, 1.0 / (term(0) + term(1)))
}

/// How many pairs have a above b, with ties as halves; and the ties' correction.
fn pairs_above(a: &[f64], b: &[f64]) -> (f64, f64) {
    let Ranks { ranks, ties } = Ranks::of(&[a, b].concat());
    let m = a.len() as f64;
    (
        ranks[..a.len()].iter().sum::<f64>() - m * (m + 1.0) / 2.0,
        ties,
    )
}

/// Vargha and Delaney's effect size: the chance that a run of `a` ends below one of `b`, with
/// ties as halves. Neither may be empty.
pub fn a12(a: &[f64], b: &[f64]) -> f64 {
    pairs_above(b, a).0 / (a.len() as f64 * b.len() as f64)
}

fn rank_sum(a: &[f64], b: &[f64]) -> Difference {
    let (above, ties) = pairs_above(a, b);
    let (pairs, total) = (a.len() as f64 * b.len() as f64, (a.len() + b.len()) as f64);
    let fewer = above.min(pairs - above);
    let (small, large) = (a.len().min(b.len()), a.len().max(b.len()));
    let variance = pairs / 12.0 * (total + 1.0 - ties / (total * (total - 1.0)));
    let tail = if small <= 8 && ties == 0.0 {
        exact_rank_sum_tail(small, large, fewer as usize)
    } else if pairs / 2.0 - fewer > 0.5 {
        normal_tail((pairs / 2.0 - fewer - 0.5) / variance.sqrt())
    } else {
        0.5
    };
    Difference {
        p: (2.0 * tail).min(1.0),
        lower: above < pairs / 2.0,
    }
}

/// P(U ≤ most), from the coefficients of Π (1 − q^(large + i)) / (1 − q^i).
fn exact_rank_sum_tail(small: usize, large: usize, most: usize) -> f64 {
    let mut ways = vec![0.0; most + 1];
    ways[0] = 1.0;
    let mut arrangements = 1.0;
    for i in 1..=small {
        for u in (large + i..=most).rev() {
            ways[u] -= ways[u - large - i];
        }
        for u in i..=most {
            ways[u] += ways[u - i];
        }
        arrangements = arrangements * (large + i) as f64 / i as f64;
    }
    ways.iter().sum::<f64>() / arrangements
}

/// The ranks of the differences' sizes, and the sum of those above 0. Pairs that tie are dropped,
/// as Wilcoxon did.
fn signed_ranks(paired: &[f64]) -> (Ranks, f64) {
    let gaps: Vec<f64> = paired.iter().copied().filter(|&gap| gap != 0.0).collect();
    let ranks = Ranks::of(&gaps.iter().map(|gap| gap.abs()).collect::<Vec<_>>());
    let above = ranks.ranks.iter().zip(&gaps).filter(|(_, gap)| **gap > 0.0);
    let above = above.fold(0.0, |sum, (rank, _)| sum + rank);
    (ranks, above)
}

/// The sums of the ranks of the differences below 0, and of those above.
pub fn signed_rank_sums(paired: &[f64]) -> [f64; 2] {
    let (Ranks { ranks, .. }, above) = signed_ranks(paired);
    let n = ranks.len() as f64;
    [n * (n + 1.0) / 2.0 - above, above]
}

fn signed_rank(paired: &[f64]) -> Difference {
    let (Ranks { ranks, ties }, above) = signed_ranks(paired);
    let n = ranks.len() as f64;
    let all = n * (n + 1.0) / 2.0;
    let fewer = above.min(all - above);
    let is_clean = ties == 0.0 && ranks.len() == paired.len();
    let tail = if ranks.is_empty() || paired.len() <= if is_clean { 50 } else { 13 } {
        exact_signed_rank_tail(&ranks, fewer)
    } else {
        let variance = (n * (n + 1.0) * (2.0 * n + 1.0) - ties / 2.0) / 24.0;
        normal_tail((all / 2.0 - fewer) / variance.sqrt())
    };
    Difference {
        p: (2.0 * tail).min(1.0),
        lower: above < all / 2.0,
    }
}

/// The chance that a random subset of `ranks` sums to `most` or less. Doubling makes them whole.
fn exact_signed_rank_tail(ranks: &[f64], most: f64) -> f64 {
    let mut chances = vec![0.0; (2.0 * most) as usize + 1];
    chances[0] = 1.0;
    for rank in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        for sum in (0..chances.len()).rev() {
            let with_it = sum.checked_sub(rank).map_or(0.0, |rest| chances[rest]);
            chances[sum] = (chances[sum] + with_it) / 2.0;
        }
    }
    chances.iter().sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_that_are_all_zero_tie_under_every_test() {
        for runs in [1, 2, 9, 51] {
            let zeros = vec![0.0; runs];
            for test in Test::ALL {
                assert_eq!(
                    test.apply(&zeros, &zeros, &zeros).p,
                    1.0,
                    "{test:?}, {runs} runs"
                );
            }
            assert_eq!(a12(&zeros, &zeros), 0.5);
        }
    }

    #[test]
    fn small_samples_are_counted_exactly() {
        let (a, b) = ([1.0, 2.0, 3.0], [4.0, 6.0, 8.0]);
        let apply = |test: Test| test.apply(&a, &b, &[-3.0, -4.0, -5.0]);
        // Two of the 20 orders, and two of the 8 choices of signs, are as extreme.
        assert_eq!(
            apply(Test::RankSum),
            Difference {
                p: 0.1,
                lower: true
            }
        );
        assert_eq!(
            apply(Test::SignedRank),
            Difference {
                p: 0.25,
                lower: true
            }
        );
        assert_eq!(a12(&a, &b), 1.0);
    }
}
