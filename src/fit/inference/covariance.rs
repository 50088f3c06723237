//! (JᵀJ)⁻¹, block by block, and what the data leave undetermined.

use crate::fit::design::Design;
use crate::fit::joint::Passes;
use crate::fit::layout::{Layout, Place};
use crate::fit::loss::Loss;
use crate::math::linear::{Qr, add_scaled, dot, norm};

/// A triangle of the Jacobian, from which the unknowns that are on a bound or depend on earlier ones
/// have been taken out.
struct Triangle {
    qr: Qr,
    is_out: Vec<bool>,
    /// Changes that leave the fit the same. A block's have an entry for each of its own parameters,
    /// and the shared triangle's for every parameter.
    nulls: Vec<Vec<f64>>,
}

pub struct Covariance {
    blocks: Vec<Triangle>,
    shared: Triangle,
    /// Of each parameter's column in the Jacobian.
    pub lengths: Vec<f64>,
    /// How many parameters the data determine, of those on no bound.
    pub rank: usize,
    /// A column depends on others if they leave less than this share of it.
    dependent: f64,
}

/// R⁻ᵀ times a gradient. The product of two is their covariance, for noise of variance one.
pub struct Root {
    blocks: Vec<(usize, Vec<f64>)>,
    shared: Vec<f64>,
}

impl Root {
    pub fn length(&self) -> f64 {
        let parts = self.blocks.iter().map(|block| norm(&block.1));
        norm(&Vec::from_iter(parts.chain([norm(&self.shared)])))
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        let own = self.blocks.iter_mut().flat_map(|block| &mut block.1);
        own.chain(&mut self.shared)
            .for_each(|entry| *entry *= factor);
        self
    }

    pub fn dot(&self, other: &Self) -> f64 {
        let overlap = |(block, own): &(usize, Vec<f64>)| {
            let same = other.blocks.iter().find(|other| other.0 == *block);
            same.map_or(0.0, |other| dot(own, &other.1))
        };
        dot(&self.shared, &other.shared) + self.blocks.iter().map(overlap).sum::<f64>()
    }
}

impl Triangle {
    /// Each of the first unknowns is on a bound, or has the `least` length that must be its own.
    fn new(mut qr: Qr, least: &[Option<f64>]) -> Self {
        let (mut is_out, mut nulls) = (vec![false; least.len()], Vec::new());
        for (j, least) in least.iter().enumerate() {
            if least.is_some_and(|least| qr.column(j)[j].abs() > least) {
                continue;
            } else if least.is_some() {
                let mut null = qr.back(vec![0.0; j], &[1.0]);
                null.push(1.0);
                null.resize(is_out.len(), 0.0);
                nulls.push(null);
            }
            qr.clear(j);
            qr = qr.damped(&Vec::from_iter((0..=j).map(|k| f64::from(k == j))));
            is_out[j] = true;
        }
        Self { qr, is_out, nulls }
    }

    /// Solves Rᵀu = `gradient` in place.
    fn forward(&self, gradient: &mut [f64]) {
        for j in 0..gradient.len() {
            let column = self.qr.column(j);
            let rest = gradient[j] - dot(&gradient[..j], column);
            gradient[j] = if self.is_out[j] {
                0.0
            } else {
                rest / column[j]
            };
        }
    }
}

impl Covariance {
    pub fn new(design: &Design, values: &[f64]) -> Self {
        let (layout, mut passes) = (&design.layout, Passes::new(design, Loss::Squares.at(1.0)));
        let dependent = 100.0 * design.system.curves.precision();
        let (count, mut lengths) = (layout.shared.len(), vec![0.0; values.len()]);
        let least = |parameters: &[usize], lengths: &[f64]| {
            let of = |&j: &usize| (!layout.is_on_bound(j, values)).then(|| dependent * lengths[j]);
            Vec::from_iter(parameters.iter().map(of))
        };
        let (mut blocks, mut joined) = (Vec::new(), Qr::new(count));
        for (k, block) in layout.blocks.iter().enumerate() {
            let qr = passes.linearise(layout, k, values, count);
            for (column, &j) in block.locals.iter().chain(&layout.shared).enumerate() {
                lengths[j] = norm(&[lengths[j], norm(qr.column(column))]);
            }
            let triangle = Triangle::new(qr, &least(&block.locals, &lengths));
            joined.absorb(&mut triangle.qr.rows_from(block.locals.len()));
            blocks.push(triangle);
        }
        let mut shared = Triangle::new(joined, &least(&layout.shared, &lengths));
        // What rounding leaves in a parameter that has no part in a change is taken out of it.
        let clean = |null: &mut [f64], parameters: &[usize]| {
            let sizes = Vec::from_iter(
                null.iter()
                    .zip(parameters)
                    .map(|(x, &j)| x.abs() * lengths[j]),
            );
            let least = (10.0 * dependent).max(1e-8) * norm(&sizes);
            null.iter_mut()
                .zip(sizes)
                .filter(|pair| pair.1 < least)
                .for_each(|pair| *pair.0 = 0.0);
        };
        for null in &mut shared.nulls {
            let mut all = vec![0.0; values.len()];
            for (triangle, block) in blocks.iter().zip(&layout.blocks) {
                let own = triangle.qr.back(vec![0.0; block.locals.len()], null);
                block.locals.iter().zip(own).for_each(|(&j, x)| all[j] = x);
            }
            layout
                .shared
                .iter()
                .zip(&*null)
                .for_each(|(&j, &x)| all[j] = x);
            clean(&mut all, &Vec::from_iter(0..values.len()));
            *null = all;
        }
        for (triangle, block) in blocks.iter_mut().zip(&layout.blocks) {
            triangle
                .nulls
                .iter_mut()
                .for_each(|null| clean(null, &block.locals));
        }
        let all = blocks
            .iter()
            .chain([&shared])
            .flat_map(|triangle| &triangle.is_out);
        let rank = all.filter(|&&is_out| !is_out).count();
        Self {
            blocks,
            shared,
            lengths,
            rank,
            dependent,
        }
    }

    /// `None` if the data do not determine a value with this `gradient`. Parameters that are pinned
    /// or on a bound count as known.
    pub fn root(&self, layout: &Layout, gradient: &[(usize, f64)]) -> Option<Root> {
        let mut root = Root {
            blocks: Vec::new(),
            shared: vec![0.0; layout.shared.len()],
        };
        for &(j, slope) in gradient {
            match layout.parameters[j].place {
                Place::Pinned => {}
                Place::Shared(k) => root.shared[k] += slope,
                Place::Local(block, k) => {
                    let place = root.blocks.iter().position(|known| known.0 == block);
                    let place = place.unwrap_or_else(|| {
                        root.blocks
                            .push((block, vec![0.0; layout.blocks[block].locals.len()]));
                        root.blocks.len() - 1
                    });
                    root.blocks[place].1[k] += slope;
                }
            }
        }
        let cancels = |terms: Vec<f64>| {
            let size: f64 = terms.iter().map(|term| term.abs()).sum();
            terms.iter().sum::<f64>().abs() <= (10.0 * self.dependent).max(1e-6) * size
        };
        let ignores =
            |null: &Vec<f64>| cancels(gradient.iter().map(|&(j, slope)| slope * null[j]).collect());
        self.shared.nulls.iter().all(ignores).then_some(())?;
        for (block, own) in &mut root.blocks {
            let triangle = &self.blocks[*block];
            let ignores =
                |null: &Vec<f64>| cancels(own.iter().zip(null).map(|(a, b)| a * b).collect());
            triangle.nulls.iter().all(ignores).then_some(())?;
            triangle.forward(own);
            let coupling = (own.len()..)
                .take(root.shared.len())
                .map(|k| dot(own, triangle.qr.column(k)));
            add_scaled(&mut root.shared, -1.0, &Vec::from_iter(coupling));
        }
        self.shared.forward(&mut root.shared);
        root.length().is_finite().then_some(root)
    }

    /// The same for one parameter.
    pub fn root_of(&self, layout: &Layout, j: usize) -> Option<Root> {
        let root = self.root(layout, &[(j, 1.0)])?;
        let own = root.length().recip();
        (own.is_normal() && own > self.dependent * self.lengths[j]).then_some(root)
    }

    /// The covariance of a root's value with the shared parameters and those of some `blocks`, in the
    /// order of their arrow's unknowns.
    pub fn column(&self, root: &Root, blocks: std::ops::Range<usize>) -> Vec<f64> {
        let shared = self.shared.qr.back(root.shared.clone(), &[]);
        let mut column = Vec::new();
        for (block, triangle) in blocks.clone().zip(&self.blocks[blocks]) {
            let own = root.blocks.iter().find(|own| own.0 == block);
            let own = own.map_or(vec![0.0; triangle.is_out.len()], |own| own.1.clone());
            column.extend(triangle.qr.back(own, &shared));
        }
        [column, shared].concat()
    }
}
