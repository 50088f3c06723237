//! DE's mutation strategies: each is a base point plus one or two weighted differences.

use crate::math::Random;

/// The most random parents that any strategy needs.
pub const MOST_PARENTS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Rand1,
    Rand2,
    Best1,
    Best2,
    CurrentToBest1,
    CurrentToRand1,
}

/// `weight × (x_plus − x_minus)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DifferenceVector {
    pub weight: f64,
    pub plus: usize,
    pub minus: usize,
}

/// How to make one mutant, by the rows that go into it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Donors {
    /// The member that the mutant is crossed with.
    pub target: usize,
    pub base: usize,
    pub first: DifferenceVector,
    pub second: Option<DifferenceVector>,
}

#[inline(always)]
fn by(weight: f64, plus: usize, minus: usize) -> DifferenceVector {
    DifferenceVector {
        weight,
        plus,
        minus,
    }
}

impl Strategy {
    /// How many distinct random parents it needs besides the target.
    #[inline]
    pub fn parents(self) -> usize {
        match self {
            Self::Best1 | Self::CurrentToBest1 => 2,
            Self::Rand1 | Self::CurrentToRand1 => 3,
            Self::Best2 => 4,
            Self::Rand2 => 5,
        }
    }

    #[inline]
    pub fn uses_best(self) -> bool {
        matches!(self, Self::Best1 | Self::Best2 | Self::CurrentToBest1)
    }

    /// The donors for target `i`, from its random parents `r`.
    #[inline(always)]
    pub fn donors(
        self,
        (i, best): (usize, usize),
        r: [usize; MOST_PARENTS],
        f: f64,
        random: &mut Random,
    ) -> Donors {
        let (base, first, second) = match self {
            Self::Rand1 => (r[0], by(f, r[1], r[2]), None),
            Self::Rand2 => (r[0], by(f, r[1], r[2]), Some(by(f, r[3], r[4]))),
            Self::Best1 => (best, by(f, r[0], r[1]), None),
            Self::Best2 => (best, by(f, r[0], r[1]), Some(by(f, r[2], r[3]))),
            Self::CurrentToBest1 => (i, by(f, best, i), Some(by(f, r[0], r[1]))),
            Self::CurrentToRand1 => (i, by(random.uniform(), r[0], i), Some(by(f, r[1], r[2]))),
        };
        Donors {
            target: i,
            base,
            first,
            second,
        }
    }
}

impl Donors {
    /// x_i + pull·(x_goal − x_i) + F(x_plus − x_minus).
    #[inline(always)]
    pub fn towards(
        i: usize,
        (pull, goal): (f64, usize),
        (f, plus, minus): (f64, usize, usize),
    ) -> Self {
        Self {
            target: i,
            base: i,
            first: by(pull, goal, i),
            second: Some(by(f, plus, minus)),
        }
    }

    pub fn differences(&self) -> impl Iterator<Item = DifferenceVector> {
        [Some(self.first), self.second].into_iter().flatten()
    }
}
