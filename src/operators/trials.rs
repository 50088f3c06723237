//! Turns donor indices and gene choices into trial points, and explains them.

use std::fmt::Write;

use super::mutation::{DifferenceVector, Donors};
use super::repair::redraw;
use super::{Genes, Repair};
use crate::engine::scene::{CandidateKind, Derivation, Role};
use crate::engine::{Bounds, Population, Scene};
use crate::math::simd::*;
use crate::math::{Points, Random};
use crate::text::brief;

/// Every random choice behind a generation of DE trials.
pub struct TrialPlan {
    pub donors: Vec<Donors>,
    pub genes: Genes,
    /// The row at which points that are not members begin, and the letter that names them.
    archive: (usize, &'static str),
    /// A bit for each coordinate of the trials that is to be drawn again.
    strays: Vec<u64>,
}

impl TrialPlan {
    pub fn new(size: usize, dim: usize) -> Self {
        Self {
            donors: vec![Donors::default(); size],
            genes: Genes::new(size, dim),
            archive: (size, ""),
            strays: vec![0; (size * dim.div_ceil(LANES)).div_ceil(8)],
        }
    }

    pub(super) fn with_archive(self, symbol: &'static str) -> Self {
        let archive = (self.archive.0, symbol);
        Self { archive, ..self }
    }

    /// Mutation, crossover and repair, in one pass over each trial.
    pub fn build(
        &mut self,
        trials: &mut Points,
        members: &Points,
        (repair, bounds): (Repair, &Bounds),
        random: &mut Random,
    ) {
        let words = (self.donors.len() * members.stride()).div_ceil(8);
        if let Some(last) = self.strays[..words].last_mut() {
            *last = 0;
        }
        let repair = bounds.is_enforced().then_some(repair);
        let (out, rows) = (trials.all_slots_mut(), members.all_slots());
        // With rows of a known length, the loops unroll and most checks of indices fall away.
        let any_strays = dispatch!(level(), simd => match members.stride() {
            2 => self.write(simd, out, (rows, 2), (repair, bounds)),
            4 => self.write(simd, out, (rows, 4), (repair, bounds)),
            stride => self.write(simd, out, (rows, stride), (repair, bounds)),
        });
        if any_strays {
            redraw(trials, &self.strays[..words], bounds, random);
        }
    }

    /// Returns whether any coordinate is to be drawn again.
    #[inline(always)]
    fn write<S: Simd>(
        &mut self,
        simd: S,
        out: &mut [Slot],
        (rows, stride): (&[Slot], usize),
        (repair, bounds): (Option<Repair>, &Bounds),
    ) -> bool {
        let mut any_strays = false;
        let (lowers, uppers) = (&bounds.slots().0[..stride], &bounds.slots().1[..stride]);
        let strays = bytemuck::cast_slice_mut(&mut self.strays).chunks_exact_mut(stride);
        let choices = self.donors.iter().zip(self.genes.of_rows(stride));
        for ((donors, genes), (trial, strays)) in
            choices.zip(out.chunks_exact_mut(stride).zip(strays))
        {
            let target = row(rows, stride, donors.target);
            Mutant::new(donors, rows, stride).cross(simd, (genes, target), trial);
            if let Some(repair) = repair {
                any_strays |= repair.apply_to_row(simd, trial, target, [lowers, uppers], strays);
            }
        }
        any_strays
    }

    /// Shows the mutants, which a run that nobody watches never writes down.
    pub fn describe_mutants(&self, scene: &mut Scene, members: &Points) {
        let mut mutants = Population::new(self.donors.len(), members.dim());
        let every_gene = vec![u8::MAX; members.stride()];
        for (i, donors) in self.donors.iter().enumerate() {
            let mutant = Mutant::new(donors, members.all_slots(), members.stride());
            let (out, whole) = (
                mutants.points.slots_mut(i),
                (&every_gene[..], members.slots(i)),
            );
            dispatch!(Level::baseline(), simd => mutant.cross(simd, whole, out));
        }
        let derivation = self
            .trial_of(scene.focus)
            .map(|i| self.derivation(i, members, false));
        scene.offspring(CandidateKind::Mutant, &mutants, self.targets(), derivation);
    }

    pub fn describe_trials(&self, scene: &mut Scene, members: &Points, trials: &Population) {
        let derivation = self.trial_of(scene.focus).map(|i| Derivation {
            genes: self.genes.flags(i),
            ..self.derivation(i, members, true)
        });
        scene.offspring(CandidateKind::Trial, trials, self.targets(), derivation);
    }

    fn targets(&self) -> impl Iterator<Item = usize> {
        self.donors.iter().map(|donors| donors.target)
    }

    fn trial_of(&self, member: usize) -> Option<usize> {
        self.targets().position(|target| target == member)
    }

    fn derivation(&self, i: usize, members: &Points, with_mutant: bool) -> Derivation {
        let donors = &self.donors[i];
        let name = |row: usize| match row.checked_sub(self.archive.0) {
            Some(k) => format!("{}_{}", self.archive.1, k + 1),
            None => format!("x_{}", row + 1),
        };
        let mut derivation = Derivation::new(i, format!("v = {}", name(donors.base)));
        let mut tip = members.row(donors.base).to_vec();
        derivation.term(Role::Base, name(donors.base), &tip);
        for difference in donors.differences() {
            let (plus, minus) = (members.row(difference.plus), members.row(difference.minus));
            let (plus_name, minus_name) = (name(difference.plus), name(difference.minus));
            let weight = brief(difference.weight);
            let _ = write!(
                derivation.formula,
                " + {weight}·({plus_name} − {minus_name})"
            );
            derivation.term(Role::Donor, plus_name, plus);
            derivation.term(Role::Donor, minus_name, minus);
            derivation.arrow(minus, plus, false);
            let tail = tip.clone();
            for (j, x) in tip.iter_mut().enumerate() {
                *x += (plus[j] - minus[j]) * difference.weight;
            }
            derivation.arrow(&tail, &tip, true);
        }
        if with_mutant {
            derivation.term(Role::Mutant, "v", &tip);
            derivation.unrepaired = tip;
        }
        derivation
    }
}

#[inline(always)]
fn row(rows: &[Slot], stride: usize, i: usize) -> &[Slot] {
    // Row numbers and strides are small. Saying so spares a check for overflow.
    let first = i as u32 as usize * (stride as u16 as usize);
    &rows[first..first + stride]
}

/// [`Donors`] with their rows looked up.
struct Mutant<'a> {
    base: &'a [Slot],
    first: DifferenceRows<'a>,
    second: Option<DifferenceRows<'a>>,
}

impl<'a> Mutant<'a> {
    #[inline(always)]
    fn new(donors: &Donors, rows: &'a [Slot], stride: usize) -> Self {
        Self {
            base: row(rows, stride, donors.base),
            first: DifferenceRows::new(donors.first, rows, stride),
            second: donors
                .second
                .map(|second| DifferenceRows::new(second, rows, stride)),
        }
    }

    /// Writes its coordinates where `genes` says, and the target's elsewhere.
    #[inline(always)]
    fn cross<S: Simd>(&self, simd: S, (genes, target): (&[u8], &[Slot]), out: &mut [Slot]) {
        let Some(second) = &self.second else {
            for (s, out) in out.iter_mut().enumerate() {
                let mutant = self.base[s].load(simd) + self.first.at(simd, s);
                out.store(Genes::mix(genes[s], mutant, target[s].load(simd)));
            }
            return;
        };
        for (s, out) in out.iter_mut().enumerate() {
            let mutant = self.base[s].load(simd) + self.first.at(simd, s) + second.at(simd, s);
            out.store(Genes::mix(genes[s], mutant, target[s].load(simd)));
        }
    }
}

/// A [`DifferenceVector`] with its rows looked up.
struct DifferenceRows<'a> {
    weight: f64,
    plus: &'a [Slot],
    minus: &'a [Slot],
}

impl<'a> DifferenceRows<'a> {
    #[inline(always)]
    fn new(difference: DifferenceVector, rows: &'a [Slot], stride: usize) -> Self {
        Self {
            weight: difference.weight,
            plus: row(rows, stride, difference.plus),
            minus: row(rows, stride, difference.minus),
        }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, s: usize) -> Lanes<S> {
        (self.plus[s].load(simd) - self.minus[s].load(simd)) * self.weight
    }
}
