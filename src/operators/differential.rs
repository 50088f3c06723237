//! One generation of differential evolution, shared by everything that builds on it.

use super::trials::TrialPlan;
use super::{Control, Crossover, Parents, Repair, Selection, Strategy, Ties, WEIGH};
use crate::engine::scene::Gauge;
use crate::engine::{Line, Population, Scene, Search};
use crate::math::Random;

pub const MUTATE: Line = Line::plain(key!("mutate: v_i ← base + F·(difference of two members)"));
pub const CROSS: Line = Line::evaluating(
    key!("DE trials"),
    key!("cross: trial u_i takes genes from v_i at rate Cr, the rest from x_i"),
);
pub const SELECT: Line = Line::plain(key!("select: the better of x_i and u_i stays"));
pub const POOL: Line = Line::pooling(key!("keep the best N of members and trials"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Survival {
    /// Each trial competes with its own parent.
    OneToOne(Ties),
    /// The best N of parents and trials.
    Pooled,
}

/// The choices that make one kind of DE.
#[derive(Clone)]
pub struct Variant {
    pub strategy: Strategy,
    pub crossover: Crossover,
    pub repair: Repair,
    pub control: Control,
    pub parents: Parents,
    pub survival: Survival,
}

pub struct Differential {
    variant: Variant,
    plan: TrialPlan,
    trials: Population,
    selection: Selection,
}

impl Differential {
    pub fn new(variant: Variant, members: &Population) -> Self {
        let (size, dim) = (members.len(), members.dim());
        Self {
            variant,
            plan: TrialPlan::new(size, dim),
            trials: Population::new(size, dim),
            selection: Selection::new(size, 1),
        }
    }

    /// Mutation, crossover and selection. `extra` adds the caller's own part to each scene.
    pub async fn generation(
        &mut self,
        search: &mut Search,
        members: &mut Population,
        extra: impl Fn(&mut Scene),
    ) {
        let Search {
            bounds,
            random,
            channel,
            ..
        } = search;
        let backdrop = |scene: &mut Scene, variant: &Variant| {
            scene.members(members);
            variant.describe(scene);
            extra(scene);
        };
        if let Parents::TwoStage(wheel) = &mut self.variant.parents {
            wheel.begin_generation(&members.points);
            channel
                .show(WEIGH, |scene| backdrop(scene, &self.variant))
                .await;
        }

        self.draw_plan(members, random);
        let (variant, plan) = (&self.variant, &mut self.plan);
        channel
            .show(MUTATE, |scene| {
                backdrop(scene, variant);
                plan.describe_mutants(scene, &members.points);
            })
            .await;

        let fence = (variant.repair, &*bounds);
        plan.build(&mut self.trials.points, &members.points, fence, random);
        let describe = |scene: &mut Scene, trials: &Population| {
            backdrop(scene, variant);
            plan.describe_trials(scene, &members.points, trials);
        };
        channel.evaluate(CROSS, &mut self.trials, describe).await;

        let line = match variant.survival {
            Survival::OneToOne(ties) => {
                self.selection
                    .one_to_one(members, &self.trials, |i| i, ties);
                SELECT
            }
            Survival::Pooled => {
                self.selection.best_of_all(members, &[&self.trials]);
                POOL
            }
        };
        channel
            .show(line, |scene| {
                describe(scene, &self.trials);
                self.selection.describe(scene);
            })
            .await;
        self.selection.apply(members, &[&self.trials]);
        self.variant.control.learn(self.selection.replacements());
    }

    #[inline(never)]
    fn draw_plan(&mut self, members: &Population, random: &mut Random) {
        let (variant, plan) = (&mut self.variant, &mut self.plan);
        let (strategy, crossover) = (variant.strategy, variant.crossover);
        match (&mut variant.control, &mut variant.parents) {
            // Classic DE has a copy of the loop in which every choice is already made.
            (&mut Control::Fixed(rates), Parents::Uniform) if (strategy, crossover) == CLASSIC => {
                let (control, parents) = (&mut Control::Fixed(rates), &mut Parents::Uniform);
                draw_trials(plan, (control, parents), CLASSIC, members, random);
            }
            sources => draw_trials(plan, sources, (strategy, crossover), members, random),
        }
    }
}

const CLASSIC: (Strategy, Crossover) = (Strategy::Rand1, Crossover::Binomial);

#[inline(always)]
fn draw_trials(
    plan: &mut TrialPlan,
    (control, parents): (&mut Control, &mut Parents),
    (strategy, crossover): (Strategy, Crossover),
    members: &Population,
    random: &mut Random,
) {
    let best = if strategy.uses_best() {
        members.best()
    } else {
        0
    };
    random.locally(
        #[inline(always)]
        |random| {
            for (i, donors) in plan.donors.iter_mut().enumerate() {
                let (f, cr) = control.draw(i, random);
                let parents = parents.draw(i, (strategy.parents(), members.len()), random);
                *donors = strategy.donors((i, best), parents, f, random);
                plan.genes.choose(i, crossover, cr, random);
            }
        },
    );
}

impl Variant {
    fn describe(&self, scene: &mut Scene) {
        if let Parents::TwoStage(wheel) = &self.parents {
            wheel.describe(scene);
        }
        if let Some((f, cr)) = self.control.mean() {
            scene.gauges.push(Gauge::share(key!("mean F"), f));
            scene.gauges.push(Gauge::share(key!("mean Cr"), cr));
        }
    }
}
