//! Turns recipes and gene choices into trial points, and explains them.

use std::fmt::Write;

use super::mutation::Recipe;
use super::{Genes, Repair};
use crate::engine::scene::{Kind, Role, Story};
use crate::engine::{Bounds, Population, Scene};
use crate::math::simd::*;
use crate::math::{Points, Random};
use crate::text::brief;

/// Every random choice behind a generation of DE trials. Trial `i` belongs to member `i`.
pub struct Plan {
    pub recipes: Vec<Recipe>,
    pub genes: Genes,
}

impl Plan {
    pub fn new(size: usize, dim: usize) -> Self {
        Self {
            recipes: vec![Recipe::default(); size],
            genes: Genes::new(size, dim),
        }
    }

    /// Mutation, crossover and repair, in one pass over each trial.
    pub fn build(
        &self,
        trials: &mut Points,
        members: &Points,
        (repair, bounds): (Repair, &Bounds),
        random: &mut Random,
    ) {
        dispatch!(level(), simd => {
            for (i, recipe) in self.recipes.iter().enumerate() {
                let (trial, target) = (trials.slots_mut(i), members.slots(i));
                for (s, slot) in trial.iter_mut().enumerate() {
                    let new = Mask::from_bitmask(simd, self.genes.of_slot(i, s));
                    slot.store(new.select(mutant(simd, recipe, members, s), target[s].load(simd)));
                }
                repair.mend_row(simd, trial, target, bounds, random);
            }
        });
    }

    /// Shows the mutants, which a run that nobody watches never writes down.
    pub fn describe_mutants(&self, scene: &mut Scene, members: &Points) {
        let mut mutants = Population::new(self.recipes.len(), members.dim());
        for (i, recipe) in self.recipes.iter().enumerate() {
            for (s, slot) in mutants.points.slots_mut(i).iter_mut().enumerate() {
                dispatch!(level(), simd => slot.store(mutant(simd, recipe, members, s)));
            }
        }
        let story = self.story(scene.focus, members, false);
        scene.brood(Kind::Mutant, &mutants, 0..mutants.len(), Some(story));
    }

    pub fn describe_trials(&self, scene: &mut Scene, members: &Points, trials: &Population) {
        let mut story = self.story(scene.focus, members, true);
        story.genes = self.genes.flags(scene.focus);
        scene.brood(Kind::Trial, trials, 0..trials.len(), Some(story));
    }

    fn story(&self, i: usize, members: &Points, with_mutant: bool) -> Story {
        let recipe = &self.recipes[i];
        let name = |row: usize| format!("x_{}", row + 1);
        let mut story = Story::new(i, format!("v = {}", name(recipe.base)));
        let mut tip = members.row(recipe.base).to_vec();
        story.term(Role::Base, name(recipe.base), &tip);
        for difference in recipe.differences() {
            let (plus, minus) = (members.row(difference.plus), members.row(difference.minus));
            let (plus_name, minus_name) = (name(difference.plus), name(difference.minus));
            let weight = brief(difference.weight);
            let _ = write!(story.formula, " + {weight}·({plus_name} − {minus_name})");
            story.term(Role::Donor, plus_name, plus);
            story.term(Role::Donor, minus_name, minus);
            story.arrow(minus, plus, false);
            let tail = tip.clone();
            for (j, x) in tip.iter_mut().enumerate() {
                *x += (plus[j] - minus[j]) * difference.weight;
            }
            story.arrow(&tail, &tip, true);
        }
        if with_mutant {
            story.term(Role::Mutant, "v", &tip);
        }
        story
    }
}

/// Slot `s` of the mutant.
#[inline(always)]
fn mutant<S: Simd>(simd: S, recipe: &Recipe, members: &Points, s: usize) -> Lanes<S> {
    let Recipe { base, first, .. } = *recipe;
    let span = members.slots(first.plus)[s].load(simd) - members.slots(first.minus)[s].load(simd);
    let mutant = members.slots(base)[s].load(simd) + span * first.weight;
    let Some(second) = recipe.second else {
        return mutant;
    };
    let span = members.slots(second.plus)[s].load(simd) - members.slots(second.minus)[s].load(simd);
    mutant + span * second.weight
}
