//! L-SHADE (Tanabe and Fukunaga 2014), and the loop that it shares with JADE, SHADE and jSO.
//! Equation numbers are those of L-SHADE's paper.

use std::hint::select_unpredictable;

use super::common::REPEAT;
use crate::engine::scene::Gauge;
use crate::engine::{
    Algorithm, Description, Group, Line, Parameters, Population, Replacement, Scene, Search,
};
use crate::math::Random;
use crate::operators::{
    self, CROSS, Crossover, Donors, LAST_SIZE, Pool, Repair, START, Selection, SuccessMemory, Ties,
    TrialPlan, any_but,
};

pub const RECALL: Line = Line::plain(key!("draw each trial's F and Cr around a remembered pair"));
pub const MUTATE: Line = Line::plain(key!(
    "mutate: v_i ← x_i + F(x_pbest − x_i) + F(x_r1 − member or archived point)"
));
pub const SELECT: Line = Line::plain(key!(
    "select: the better of x_i and u_i stays; a beaten x_i is archived"
));
pub const LEARN: Line = Line::plain(key!(
    "remember the winners' F and Cr; drop the worst members as the budget is spent"
));

/// What a slot for Cr holds after a generation in which every winner had Cr = 0.
const TERMINAL: f64 = -1.0;
/// The standard deviation of Cr around its slot, and the Cauchy scale of F.
const SCATTER: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct Settings {
    pub size: usize,
    /// p
    pub best_share: f64,
    /// H
    pub memory_size: usize,
    pub archive_rate: f64,
}

impl Settings {
    /// The paper's, but for the first size.
    pub fn of_size(size: usize) -> Self {
        Self {
            size,
            best_share: 0.11,
            memory_size: 6,
            archive_rate: 2.6,
        }
    }

    /// Declares them, with these as the defaults.
    pub fn declare(self, parameters: &mut Parameters, least_memory: usize) -> Self {
        Self {
            size: parameters.size(LAST_SIZE, self.size),
            best_share: best_share(parameters, self.best_share),
            memory_size: memory_size(parameters, least_memory, self.memory_size),
            archive_rate: archive_rate(parameters, self.archive_rate),
        }
    }
}

pub fn best_share(parameters: &mut Parameters, default: f64) -> f64 {
    let help = key!("The share of the best members that a trial may be drawn towards.");
    parameters.share("p", default, help)
}

pub fn archive_rate(parameters: &mut Parameters, default: f64) -> f64 {
    let help = key!("How many beaten parents are kept, as a multiple of the population.");
    parameters.real("archive", 0.0..=3.0, default, help)
}

/// H, from `least` up.
pub fn memory_size(parameters: &mut Parameters, least: usize, default: usize) -> usize {
    let help = key!("How many generations' winning settings are remembered.");
    parameters.integer("H", least..=100, default, help)
}

pub const SHRINKING_NOTE: &str = key!(
    "N is the first size. The population shrinks to 4 as the budget is spent, so a different budget gives a different run."
);

pub struct LShade;

impl Algorithm for LShade {
    type Settings = Settings;

    fn description(&self) -> Description {
        let idea = key!(
            "DE that learns F and Cr from its winning trials, and shrinks its population as the budget runs out."
        );
        Description::new("lshade", "L-SHADE", idea)
            .group(Group::Champion)
            .citation("Tanabe and Fukunaga (2014), Improving the search performance of SHADE using linear population size reduction, IEEE CEC: 1658–1665")
            .notes(&[
                SHRINKING_NOTE,
                key!("The archive takes the beaten parent, as the paper says. The program behind its table took the trial by mistake."),
                key!("A memory slot that has fallen to Cr = 0 can be overwritten, as in the authors' program. In the paper it stays there."),
            ])
            .paced_by_budget()
            .pseudocode(&[
                (0, START),
                (0, REPEAT),
                (1, RECALL),
                (1, MUTATE),
                (1, CROSS),
                (1, SELECT),
                (1, LEARN),
            ])
    }

    fn settings(&self, parameters: &mut Parameters) -> Self::Settings {
        Settings::of_size(18 * parameters.dim()).declare(parameters, 1)
    }

    async fn run(&self, search: Search, settings: Settings) {
        let memory = || SuccessMemory::new(settings.memory_size, 0.5, 0.0);
        let rules = Rules {
            f: memory(),
            cr: memory(),
            stage: |_| Stage::UNCHANGING,
            lineage: Lineage::SHRINKING,
            mutating: MUTATE,
        };
        run(search, settings, rules).await;
    }
}

/// What sets one member of the family apart.
pub struct Rules {
    pub f: SuccessMemory,
    pub cr: SuccessMemory,
    /// By the share of the budget that is used.
    pub stage: fn(f64) -> Stage,
    pub lineage: Lineage,
    pub mutating: Line,
}

/// What changed on the way from JADE to L-SHADE.
#[derive(Clone, Copy)]
pub struct Lineage {
    pub shrinks: bool,
    pub ties: Ties,
    /// Whether each trial draws its own p, from 2/N up to the setting.
    pub draws_best_share: bool,
    /// Whether a full archive is cut down at random only after a generation, so that a newcomer
    /// may be dropped too.
    pub evicts_newcomers: bool,
    pub learning: Line,
}

impl Lineage {
    pub const FIXED_SIZE: Self = Self {
        shrinks: false,
        ties: Ties::TrialWins,
        draws_best_share: false,
        evicts_newcomers: true,
        learning: Line::plain(key!("remember the winners' F and Cr")),
    };

    pub const SHRINKING: Self = Self {
        shrinks: true,
        evicts_newcomers: false,
        learning: LEARN,
        ..Self::FIXED_SIZE
    };
}

/// The rules that may change in the course of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    pub least_cr: f64,
    pub most_f: f64,
    /// Multiplies F in the step towards pbest.
    pub pull: f64,
    /// Multiplies p.
    pub narrowing: f64,
    pub pbest_may_be_target: bool,
}

impl Stage {
    pub const UNCHANGING: Self = Self {
        least_cr: 0.0,
        most_f: 1.0,
        pull: 1.0,
        narrowing: 1.0,
        pbest_may_be_target: true,
    };
}

pub async fn run(mut search: Search, settings: Settings, mut rules: Rules) {
    let (best_share, archive_rate) = (settings.best_share, settings.archive_rate);
    let lineage = rules.lineage;
    let capacity = |size: usize| (archive_rate * size as f64).round() as usize;
    let members = operators::start(&mut search, settings.size).await;
    let mut trials = members.clone();
    let mut pool = Pool::new(members, capacity(trials.len()));
    let mut plan = pool.plan("a");
    let mut tried = vec![(0.0, 0.0); pool.size()];
    let mut selection = Selection::new(pool.size(), 0);
    let Search {
        bounds,
        random,
        channel,
        ..
    } = &mut search;
    loop {
        channel.begin_generation();
        let (size, stage) = (pool.size(), (rules.stage)(channel.progress()));
        let best_count = (best_share * stage.narrowing * size as f64).max(2.0);
        let best = &pool.order()[..best_count.round() as usize];
        plan.donors.truncate(size);
        let choice = (&pool, best, best_count);
        rules.plan(&mut plan, &mut tried[..size], choice, &stage, random);
        let backdrop = |scene: &mut Scene| {
            rules.describe(scene, &pool);
            scene.elites = best.to_vec();
        };
        channel
            .show(rules.mutating, |scene| {
                backdrop(scene);
                plan.describe_mutants(scene, &pool.rows.points);
            })
            .await;

        trials.resize(size);
        // With the repair (4).
        plan.build(
            &mut trials.points,
            &pool.rows.points,
            (Repair::Midpoint, bounds),
            random,
        );
        let describe = |scene: &mut Scene, trials: &Population| {
            backdrop(scene);
            plan.describe_trials(scene, &pool.rows.points, trials);
        };
        channel.evaluate(CROSS, &mut trials, describe).await;
        // (6)
        selection.one_to_one(&pool.rows, &trials, |i| i, lineage.ties);
        channel
            .show(SELECT, |scene| {
                describe(scene, &trials);
                selection.describe(scene);
            })
            .await;

        let mut surplus = 0;
        for &Replacement { member, .. } in selection.replacements() {
            let (before, after) = (pool.rows.fitness[member], trials.fitness[member]);
            if after < before {
                rules.f.record(tried[member].0, before, after);
                rules.cr.record(tried[member].1, before, after);
                surplus +=
                    usize::from(lineage.evicts_newcomers && pool.archive_len == capacity(size));
                archive(&mut pool, member, (capacity(size), surplus), random);
            }
        }
        selection.apply(&mut pool.rows, &[&trials]);
        // (7)–(9). F is never 0, so its mean is undefined only if the gains underflow.
        rules.f.learn(0.5);
        rules.cr.learn(TERMINAL);
        // (10)
        let progress = if lineage.shrinks {
            channel.progress()
        } else {
            0.0
        };
        pool.shrink(pool.planned_size(progress).round() as usize);
        pool.archive_len = pool.archive_len.min(capacity(pool.size()));
        channel
            .show(lineage.learning, |scene| rules.describe(scene, &pool))
            .await;
    }
}

/// (3): current-to-pbest/1, with the last parent drawn from the members and the archive.
#[inline(always)]
fn plan_trial(
    plan: &mut TrialPlan,
    i: usize,
    (f, cr): (f64, f64),
    (pool, best): (&Pool, &[usize]),
    stage: &Stage,
    random: &mut Random,
) {
    let pbest = loop {
        let pick = best[random.below(best.len())];
        if pick != i || stage.pbest_may_be_target {
            break pick;
        }
    };
    let size = pool.size();
    let r1 = any_but(&[i], size, random);
    let r2 = any_but(&[i, r1], size + pool.archive_len, random);
    let r2 = select_unpredictable(r2 < size, r2, r2 + (pool.archive_row(0) - size));
    plan.donors[i] = Donors::towards(i, (stage.pull * f, pbest), (f, r1, r2));
    // (5)
    plan.genes.choose(i, Crossover::Binomial, cr, random);
}

/// Keeps a copy of `member`, in the place of a random point if the archive is full. Counting the
/// `surplus` that has been offered since then leaves each point the same chance (reservoir sampling).
fn archive(
    pool: &mut Pool,
    member: usize,
    (capacity, surplus): (usize, usize),
    random: &mut Random,
) {
    let place = if pool.archive_len < capacity {
        pool.archive_len += 1;
        pool.archive_len - 1
    } else if capacity > 0 {
        random.below(capacity + surplus)
    } else {
        return;
    };
    if place < capacity {
        pool.rows.copy_within(pool.archive_row(place), member);
    }
}

impl Rules {
    /// Draws a generation's trials, and notes the F and Cr that each has `tried`.
    #[inline(never)]
    fn plan(
        &self,
        plan: &mut TrialPlan,
        tried: &mut [(f64, f64)],
        (pool, best, best_count): (&Pool, &[usize], f64),
        stage: &Stage,
        random: &mut Random,
    ) {
        random.locally(|random| {
            for (i, tried) in tried.iter_mut().enumerate() {
                *tried = self.draw(stage, random);
                let best = match self.lineage.draws_best_share {
                    true => &best[..(random.between(2.0, best_count) + 0.5) as usize],
                    false => best,
                };
                plan_trial(plan, i, *tried, (pool, best), stage, random);
            }
        });
    }

    /// One trial's F (2) and Cr (1).
    #[inline(always)]
    fn draw(&self, stage: &Stage, random: &mut Random) -> (f64, f64) {
        let slot = random.below(self.f.slots().len());
        let (f, cr) = (self.f.slots()[slot], self.cr.slots()[slot]);
        let cr = if cr < 0.0 {
            0.0
        } else {
            cr + SCATTER * random.normal()
        };
        let f = loop {
            let f = f + SCATTER * random.cauchy();
            if f > 0.0 {
                break f;
            }
        };
        (f.min(stage.most_f), cr.clamp(stage.least_cr, 1.0))
    }

    fn describe(&self, scene: &mut Scene, pool: &Pool) {
        pool.describe(scene);
        pool.describe_archive(scene);
        // Its gauge of the members would never move.
        scene.gauges.retain(|_| self.lineage.shrinks);
        scene
            .gauges
            .push(Gauge::share(key!("remembered F"), self.f.mean()));
        scene
            .gauges
            .push(Gauge::share(key!("remembered Cr"), self.cr.mean()));
    }
}
