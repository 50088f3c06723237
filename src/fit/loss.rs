//! What a residual costs. The robust losses are SciPy's, tuned to lose 5% on normal noise.

use crate::error::{Error, Result};
use crate::math::scalar::log1p;
use crate::text::one_of;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Loss {
    #[default]
    Squares,
    Huber,
    SoftL1,
    Cauchy,
}

/// Each with its name, and where it leaves the parabola, in standard deviations.
const LOSSES: [(Loss, &str, f64); 4] = [
    (Loss::Squares, "squares", f64::INFINITY),
    (Loss::Huber, "huber", 1.345),
    (Loss::SoftL1, "soft-l1", 1.287),
    (Loss::Cauchy, "cauchy", 2.385),
];

/// The median size of a standard normal draw.
const NORMAL_MEDIAN: f64 = 0.674_489_750_196_081_7;

impl Loss {
    pub fn read(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase().replace('_', "-");
        let found = LOSSES
            .iter()
            .find(|entry| entry.1 == name || name.is_empty());
        let names = || one_of(LOSSES.map(|entry| entry.1));
        let unknown = || Error::unknown(translate!("loss function"), text, names());
        found.map(|entry| entry.0).ok_or_else(unknown)
    }

    pub fn name(self) -> &'static str {
        LOSSES[self as usize].1
    }

    pub fn is_robust(self) -> bool {
        self != Self::Squares
    }

    /// For noise whose standard deviation is `scale`.
    pub fn at(self, scale: f64) -> ScaledLoss {
        let corner = LOSSES[self as usize].2 * scale;
        ScaledLoss { loss: self, corner }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ScaledLoss {
    pub loss: Loss,
    corner: f64,
}

impl ScaledLoss {
    fn square(self, residual: f64) -> f64 {
        (residual / self.corner).powi(2)
    }

    /// It is the residual's square, while that is small.
    pub fn cost(self, residual: f64) -> f64 {
        let (z, unit) = (self.square(residual), self.corner * self.corner);
        match self.loss {
            Loss::Huber if z > 1.0 => unit * (2.0 * z.sqrt() - 1.0),
            Loss::Squares | Loss::Huber => residual * residual,
            Loss::SoftL1 => unit * 2.0 * z / ((1.0 + z).sqrt() + 1.0),
            Loss::Cauchy => unit * log1p(z),
        }
    }

    /// The cost's slope, as a share of the square's.
    pub fn weight(self, residual: f64) -> f64 {
        let z = self.square(residual);
        match self.loss {
            Loss::Squares => 1.0,
            Loss::Huber => z.max(1.0).sqrt().recip(),
            Loss::SoftL1 => (1.0 + z).sqrt().recip(),
            Loss::Cauchy => (1.0 + z).recip(),
        }
    }

    /// The cost's curvature, as a share of the square's.
    pub fn curvature(self, residual: f64) -> f64 {
        let (z, weight) = (self.square(residual), self.weight(residual));
        match self.loss {
            Loss::Squares => 1.0,
            Loss::Huber => f64::from(z <= 1.0),
            Loss::SoftL1 => weight * weight * weight,
            Loss::Cauchy => (1.0 - z) * weight * weight,
        }
    }
}

/// The noise's standard deviation, from the residuals' median size. A fit can bring one residual
/// to zero for each of its `parameters`, so that many are left out (Hill and Holland 1977).
pub fn robust_scale(residuals: &[f64], parameters: usize) -> f64 {
    let mut sizes: Vec<f64> = residuals.iter().map(|residual| residual.abs()).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let kept = &sizes[parameters.min(sizes.len() - 1)..];
    (kept[(kept.len() - 1) / 2] + kept[kept.len() / 2]) / 2.0 / NORMAL_MEDIAN
}
