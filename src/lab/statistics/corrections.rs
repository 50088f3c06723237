//! Adjustments of a family of p-values, as statsmodels' `multipletests` makes them.

use serde::Serialize;

use super::sorted;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Correction {
    #[default]
    Holm,
    Hochberg,
    Bonferroni,
    /// Benjamini and Hochberg's control of the false discovery rate.
    Fdr,
    None,
}

impl Correction {
    pub const ALL: [Self; 5] = [
        Self::Holm,
        Self::Hochberg,
        Self::Bonferroni,
        Self::Fdr,
        Self::None,
    ];

    /// As typed.
    pub fn name(self) -> &'static str {
        ["holm", "hochberg", "bonferroni", "fdr", "none"][self as usize]
    }

    /// Over a column of adjusted p-values.
    pub fn title(self) -> &'static str {
        match self {
            Self::Holm => translate!("Holm"),
            Self::Hochberg => translate!("Hochberg"),
            Self::Bonferroni => translate!("Bonferroni"),
            Self::Fdr => translate!("Benjamini–Hochberg"),
            Self::None => translate!("unadjusted"),
        }
    }

    /// Completes "with …".
    pub fn phrase(self) -> String {
        match self {
            Self::None => message!("no correction"),
            Self::Fdr => message!("Benjamini and Hochberg's correction"),
            _ => message!("{author}'s correction", author = self.title()),
        }
    }

    pub fn adjust(self, p_values: &[f64]) -> Vec<f64> {
        let (sorted, count) = (sorted(p_values), p_values.len() as f64);
        let factor = |below: f64| match self {
            Self::Holm | Self::Hochberg => count - below,
            Self::Bonferroni => count,
            Self::Fdr => count / (below + 1.0),
            Self::None => 1.0,
        };
        let scaled = sorted.iter().enumerate();
        let mut adjusted = Vec::from_iter(scaled.map(|(k, p)| (factor(k as f64) * p).min(1.0)));
        // Holm steps down from the lowest, and the others up from the highest.
        for k in 1..adjusted.len() {
            let from_end = adjusted.len() - 1 - k;
            match self {
                Self::Holm => adjusted[k] = adjusted[k].max(adjusted[k - 1]),
                _ => adjusted[from_end] = adjusted[from_end].min(adjusted[from_end + 1]),
            }
        }
        let of = |p: &f64| adjusted[sorted.partition_point(|other| other < p)];
        p_values.iter().map(of).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_keeps_the_order_and_treats_equal_values_alike() {
        let adjusted = Correction::ALL.map(|one| one.adjust(&[0.5, 0.125, 0.09375, 0.125]));
        let third = 0.125 * (4.0 / 3.0);
        assert_eq!(
            adjusted,
            [
                [0.5, 0.375, 0.375, 0.375],
                [0.5, 0.25, 0.25, 0.25],
                [1.0, 0.5, 0.375, 0.5],
                [0.5, third, third, third],
                [0.5, 0.125, 0.09375, 0.125]
            ]
        );
    }
}
