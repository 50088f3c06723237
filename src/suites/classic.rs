//! The classic test functions: any dimension, and shifted or rotated by a seed.
//!
//! No formula here falls below its minimum anywhere, inside its box or out. So however it is
//! shifted and rotated, the minimum over the box stays the same.

use super::base::{Base, Formula};
use super::evaluator::{self, Kernel, Workspace};
use super::rotation::Rotation;
use super::suite::{Benchmark, Functions, Listing, Suite};
use crate::engine::{Bounds, Minimum, Problem};
use crate::error::Result;
use crate::math::simd::*;
use crate::math::{Random, Stream};

#[derive(Debug, PartialEq)]
pub struct Classic {
    pub name: &'static str,
    title: &'static str,
    kind: &'static str,
    about: &'static str,
    formula: Formula,
    range: (f64, f64),
    /// Every coordinate of the minimiser; for Himmelblau, the first.
    optimum: f64,
}

const BOWLS: &str = key!("Bowls and valleys");
const RIPPLES: &str = key!("Many local minima");
const BASINS: &str = key!("Rival basins");

pub static CLASSICS: [Classic; 16] = [
    Classic {
        name: "sphere",
        title: key!("Sphere"),
        kind: BOWLS,
        about: key!("One round bowl, which shows how fast a method closes in."),
        formula: Formula::Sphere,
        range: (-100.0, 100.0),
        optimum: 0.0,
    },
    Classic {
        name: "elliptic",
        title: key!("Elliptic"),
        kind: BOWLS,
        about: key!("A bowl a thousand times narrower in its last coordinate than in its first."),
        formula: Formula::Elliptic,
        range: (-100.0, 100.0),
        optimum: 0.0,
    },
    Classic {
        name: "zakharov",
        title: key!("Zakharov"),
        kind: BOWLS,
        about: key!("A steep trough that lies askew, so the coordinates must move together."),
        formula: Formula::Zakharov,
        range: (-5.0, 10.0),
        optimum: 0.0,
    },
    Classic {
        name: "rosenbrock",
        title: key!("Rosenbrock"),
        kind: BOWLS,
        about: key!("A narrow, curved valley that is easy to find and slow to follow."),
        formula: Formula::Rosenbrock,
        range: (-30.0, 30.0),
        optimum: 1.0,
    },
    Classic {
        name: "happycat",
        title: key!("HappyCat"),
        kind: BOWLS,
        about: key!("A sharp circular groove whose floor slopes gently to the optimum."),
        formula: Formula::HappyCat,
        range: (-2.0, 2.0),
        optimum: -1.0,
    },
    Classic {
        name: "step",
        title: key!("Step"),
        kind: BOWLS,
        about: key!("A bowl made of plateaus, where small moves change nothing."),
        formula: Formula::Step,
        range: (-100.0, 100.0),
        optimum: 0.0,
    },
    Classic {
        name: "rastrigin",
        title: key!("Rastrigin"),
        kind: RIPPLES,
        about: key!("A bowl covered with a regular grid of deep local minima."),
        formula: Formula::Rastrigin,
        range: (-5.12, 5.12),
        optimum: 0.0,
    },
    Classic {
        name: "griewank",
        title: key!("Griewank"),
        kind: RIPPLES,
        about: key!("A plain bowl from afar, with ripples that matter only near the bottom."),
        formula: Formula::Griewank,
        range: (-600.0, 600.0),
        optimum: 0.0,
    },
    Classic {
        name: "ackley",
        title: key!("Ackley"),
        kind: RIPPLES,
        about: key!("A nearly flat, dimpled plain around one deep funnel."),
        formula: Formula::Ackley,
        range: (-32.768, 32.768),
        optimum: 0.0,
    },
    Classic {
        name: "levy",
        title: key!("Levy"),
        kind: RIPPLES,
        about: key!("Ridges that grow taller with distance from the optimum."),
        formula: Formula::Levy,
        range: (-10.0, 10.0),
        optimum: 1.0,
    },
    Classic {
        name: "salomon",
        title: key!("Salomon"),
        kind: RIPPLES,
        about: key!("Concentric rings, each a trap that must be left by a jump inwards."),
        formula: Formula::Salomon,
        range: (-100.0, 100.0),
        optimum: 0.0,
    },
    Classic {
        name: "schaffer",
        title: key!("Schaffer F6"),
        kind: RIPPLES,
        about: key!(
            "Rings that deepen towards the centre, with the highest ridge beside the optimum."
        ),
        formula: Formula::Schaffer6,
        range: (-100.0, 100.0),
        optimum: 0.0,
    },
    Classic {
        name: "weierstrass",
        title: key!("Weierstrass"),
        kind: RIPPLES,
        about: key!("Ripples upon ripples, as rough at a millionfold zoom as from afar."),
        formula: Formula::Weierstrass,
        range: (-0.5, 0.5),
        optimum: 0.0,
    },
    Classic {
        name: "schwefel",
        title: key!("Schwefel"),
        kind: BASINS,
        about: key!("Deceptive: the second-best basins lie far from the best one."),
        formula: Formula::Schwefel,
        range: (-500.0, 500.0),
        optimum: 420.968_746_359_982,
    },
    Classic {
        name: "styblinski-tang",
        title: key!("Styblinski–Tang"),
        kind: BASINS,
        about: key!("Two basins in every coordinate, one a little deeper than the other."),
        formula: Formula::StyblinskiTang,
        range: (-5.0, 5.0),
        optimum: -2.903_534_027_771_177,
    },
    Classic {
        name: "himmelblau",
        title: key!("Himmelblau"),
        kind: BASINS,
        about: key!(
            "Four equal optima in each pair of coordinates, so the population must choose."
        ),
        formula: Formula::Himmelblau,
        range: (-5.0, 5.0),
        optimum: 3.0,
    },
];

const STYBLINSKI_TANG_PER_COORDINATE: f64 = -39.166_165_703_771_41;

const HIMMELBLAU_OPTIMA: [[f64; 2]; 4] = [
    [3.0, 2.0],
    [-2.805_118_086_952_745, 3.131_312_518_250_573],
    [-3.779_310_253_377_747, -3.283_185_991_286_169_6],
    [3.584_428_340_330_491_7, -1.848_126_526_964_403_6],
];

/// The seed that moves a function's optimum.
pub const SHIFT: &str = "shift";

pub static CLASSIC: Suite = Suite {
    name: "classic",
    title: key!("Classics"),
    revision: 1,
    size: CLASSICS.len(),
    // The second is the seed that turns a function about its optimum.
    settings: &[SHIFT, "rotate"],
    functions: &CLASSICS,
    withdrawn: None,
    protocols: &[],
};

impl<const N: usize> Functions for [Classic; N] {
    fn name(&self, number: usize) -> Option<&'static str> {
        Some(self[number - 1].name)
    }

    fn listing(&self, function: &Benchmark) -> Listing {
        let classic = &self[function.number - 1];
        Listing {
            name: function.name(),
            title: translate!(classic.title).into(),
            suite: function.suite.name,
            kind: translate!(classic.kind),
            about: translate!(classic.about).into(),
            lower: classic.range.0,
            upper: classic.range.1,
            bounded: true,
            dims: Vec::new(),
        }
    }

    fn minimum(&self, function: &Benchmark, dim: usize) -> Minimum {
        self[function.number - 1].minimum(dim)
    }

    fn build(
        &self,
        Benchmark {
            number, settings, ..
        }: &Benchmark,
        dim: usize,
    ) -> Result<Problem> {
        Ok(self[number - 1].build(dim, settings[0], settings[1]))
    }

    /// Each function has a thousand ids, for its first seeds.
    fn ioh_id(
        &self,
        Benchmark {
            number, settings, ..
        }: &Benchmark,
    ) -> Option<usize> {
        let slot = |seed: Option<u64>| match seed {
            None => Some(0),
            Some(seed) => (1..=30).contains(&seed).then_some(seed as usize),
        };
        Some(2000 + 1000 * number + 31 * slot(settings[1])? + slot(settings[0])?)
    }
}

impl Classic {
    fn build(&self, dim: usize, shift: Option<u64>, rotate: Option<u64>) -> Problem {
        let (lower, upper) = self.range;
        let base = Base::new(self.formula, dim);
        let mut minimisers = self.minimisers(dim);
        let (bounds, minimum) = (Bounds::cube(dim, lower, upper), self.minimum(dim));
        if shift.is_none() && rotate.is_none() {
            return evaluator::problem(base, &bounds, (minimum, minimisers));
        }
        let home = minimisers[0].clone();
        let moved = Moved {
            base,
            optimum: shift.map_or(home.clone(), |seed| self.shifted_optimum(dim, seed)),
            rotation: rotate.map_or_else(Rotation::default, |seed| Rotation::random(dim, seed)),
            home,
        };
        minimisers.iter_mut().for_each(|point| moved.place(point));
        minimisers.retain(|point| point.iter().all(|x| (lower..=upper).contains(x)));
        evaluator::problem(moved, &bounds, (minimum, minimisers))
    }

    fn minimum(&self, dim: usize) -> Minimum {
        let n = dim as f64;
        // The other formulas have no terms that cancel.
        let (value, constant) = match self.formula {
            Formula::StyblinskiTang => (STYBLINSKI_TANG_PER_COORDINATE * n, 0.0),
            Formula::Ackley => (0.0, 23.0),
            Formula::Griewank => (0.0, 1.0),
            Formula::Schaffer6 => (0.0, 0.5 * n),
            Formula::Schwefel => (0.0, 419.0 * n),
            _ => (0.0, 0.0),
        };
        Minimum::proved(value, constant)
    }

    /// Of Himmelblau's many, those with the same optimum in every pair of coordinates.
    fn minimisers(&self, dim: usize) -> Vec<Vec<f64>> {
        if self.formula != Formula::Himmelblau {
            return vec![vec![self.optimum; dim]];
        }
        let point = |pair: &[f64; 2]| {
            let mut point = pair.repeat(dim / 2);
            point.resize(dim, self.optimum.copysign(pair[0]));
            point
        };
        let distinct = if dim == 1 { 2 } else { 4 };
        HIMMELBLAU_OPTIMA[..distinct].iter().map(point).collect()
    }

    /// Uniform in the central 80% of the box.
    fn shifted_optimum(&self, dim: usize, seed: u64) -> Vec<f64> {
        let (lower, upper) = self.range;
        let margin = 0.1 * (upper - lower);
        let mut random = Random::new(seed, Stream::Shift);
        let coordinate = |_| random.between(lower + margin, upper - margin);
        (0..dim).map(coordinate).collect()
    }
}

impl Kernel for Base {
    #[inline(always)]
    fn values<S: Simd>(&self, x: Vector<S>, _: &mut Workspace) -> Lanes<S> {
        self.value(x)
    }
}

/// base(R (x − optimum) + home), where `home` is the formula's own minimiser.
struct Moved {
    base: Base,
    optimum: Vec<f64>,
    rotation: Rotation,
    home: Vec<f64>,
}

impl Moved {
    /// Replaces an argument of the formula by the point that leads to it.
    fn place(&self, point: &mut [f64]) {
        point.iter_mut().zip(&self.home).for_each(|(z, h)| *z -= h);
        self.rotation.undo(point);
        point
            .iter_mut()
            .zip(&self.optimum)
            .for_each(|(z, o)| *z += o);
    }
}

impl Kernel for Moved {
    #[inline(always)]
    fn values<S: Simd>(&self, x: Vector<S>, work: &mut Workspace) -> Lanes<S> {
        let z = &mut work.z[..x.len()];
        for ((z, t), &optimum) in z.iter_mut().zip(x.iter()).zip(&self.optimum) {
            z.store(t - optimum);
        }
        self.rotation.apply(x.simd, z);
        for (z, &home) in z.iter_mut().zip(&self.home) {
            z.store(z.load(x.simd) + home);
        }
        self.base.value(x.with(z))
    }
}
