//! Values that differ only by rounding.

/// Each pair is a value and its rounding, and stands for the interval of that radius. Values whose
/// intervals overlap, directly or through others, all become the lowest of them. Rounding to a
/// grid would instead part two neighbours whenever a step fell between them.
pub fn tied(values: &[(f64, f64)]) -> Vec<f64> {
    let ends = |k: usize| match values[k] {
        (value, rounding) if value.is_finite() => [value - rounding, value + rounding],
        (value, _) => [value; 2],
    };
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| ends(a)[0].total_cmp(&ends(b)[0]));
    let (mut tied, mut rest) = (vec![0.0; values.len()], &order[..]);
    while let Some(&first) = rest.first() {
        let (mut lowest, mut reach, mut count) = (values[first].0, ends(first)[1], 1);
        while let Some(&next) = rest.get(count).filter(|&&next| ends(next)[0] <= reach) {
            lowest = lowest.min(values[next].0);
            reach = reach.max(ends(next)[1]);
            count += 1;
        }
        rest[..count].iter().for_each(|&k| tied[k] = lowest);
        rest = &rest[count..];
    }
    tied
}

/// Differences, each with its rounding. Their sizes are to be ranked, so those tie too.
pub fn tied_gaps(gaps: Vec<(f64, f64)>) -> Vec<f64> {
    let (zeros, gaps): (Vec<_>, Vec<_>) = gaps.into_iter().partition(|gap| gap.0 == 0.0);
    let sizes: Vec<_> = gaps.iter().map(|gap| (gap.0.abs(), gap.1)).collect();
    let signed = tied(&sizes).into_iter().zip(&gaps);
    let signed = signed.map(|(size, gap)| size.copysign(gap.0));
    signed.chain(zeros.iter().map(|_| 0.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_intervals_tie_in_any_order() {
        let mut values = [(3.0, 0.6), (9.0, 0.6), (1.0, 0.6), (2.0, 0.6)];
        assert_eq!(tied(&values), [1.0, 9.0, 1.0, 1.0]);
        values.reverse();
        assert_eq!(tied(&values), [1.0, 1.0, 9.0, 1.0]);
    }

    #[test]
    fn a_wide_interval_takes_in_all_that_it_holds_and_infinity_takes_in_nothing() {
        let values = [(1.1, 0.0), (1.2, 0.0), (1.3, 0.5), (2.0, 0.0)];
        assert_eq!(tied(&values), [1.1, 1.1, 1.1, 2.0]);
        let infinite = (f64::INFINITY, f64::INFINITY);
        assert_eq!(tied(&[infinite, (1.0, 0.0)]), [f64::INFINITY, 1.0]);
    }
}
