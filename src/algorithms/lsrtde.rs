//! L-SRTDE (Stanovov and Semenkin 2024): DE steered by its success rate, on two populations. The
//! members are the newest winners, X; the pool's archive holds the best so far, T. RDEx and
//! RDE26 share the loop.
//!
//! A winner enters X at once, so trials depend on those before them. We evaluate together each run
//! of trials that reads no place that an earlier one could fill, which changes no outcome.
//!
//! It follows the authors' program, and carries no equation numbers, since we could not obtain the paper.

use super::common::REPEAT;
use super::lshade::{SHRINKING_NOTE, memory_size};
use super::on_demand::Synopsis;
use crate::engine::scene::Gauge;
use crate::engine::{
    Algorithm, Bounds, Description, Fitness, Group, Line, Parameters, Population, Replacement,
    Scene, Search,
};
use crate::math::scalar::{exp, tanh};
use crate::math::{Points, Random};
use crate::operators::{
    self, Crossover, Donors, LAST_SIZE, Pool, Ranking, Repair, START, Selection, SuccessMemory,
    TrialPlan, any_but, favoured_rank,
};

pub const COPY: Line = Line::plain(key!("keep a copy of them as the top points t"));
pub const TRIALS: Line = Line::plain(key!("N times, a few at once"));
pub const CROSS: Line = Line::evaluating(
    key!("DE trials"),
    key!("cross a random x_k with x_k + F(t_pbest − x_k) + F(x_r1 − t_r2)"),
);
pub const ENTER: Line = Line::plain(key!(
    "a trial no worse than x_k joins the top points, and replaces the next member in turn"
));
pub const LEARN: Line = Line::plain(key!(
    "the success rate sets F and the choice of t_pbest; drop the worst of both populations"
));

pub const SHOWN_NOTE: &str = key!(
    "The members shown are the newest winners. The second population, of the best points so far, appears in each trial's formula."
);
pub const GAP_NOTE: &str = key!(
    "When a member is dropped, the last one takes its place in the order of replacement. The authors' program closes up the gap."
);

pub struct LSrtde;

impl LSrtde {
    pub const SYNOPSIS: Synopsis = Synopsis {
        name: "lsrtde",
        title: "L-SRTDE",
        group: Group::Champion,
        idea: key!(
            "The share of trials that win sets the step: bold and greedy when many do, short and varied when few do."
        ),
    };
}

impl Algorithm for LSrtde {
    type Settings = [usize; 2];

    fn description(&self) -> Description {
        Self::SYNOPSIS
            .description()
            .citation("Stanovov and Semenkin (2024), Success rate-based adaptive differential evolution L-SRTDE for CEC 2024 competition, IEEE CEC")
            .notes(&[
                SHRINKING_NOTE,
                SHOWN_NOTE,
                GAP_NOTE,
            ])
            .paced_by_budget()
            .pseudocode(&[
                (0, START),
                (0, COPY),
                (0, REPEAT),
                (1, TRIALS),
                (2, CROSS),
                (2, ENTER),
                (1, LEARN),
            ])
    }

    fn settings(&self, parameters: &mut Parameters) -> Self::Settings {
        [
            parameters.size(LAST_SIZE, 20 * parameters.dim()),
            memory_size(parameters, 1, 5),
        ]
    }

    async fn run(&self, search: Search, settings: Self::Settings) {
        run(search, settings, ()).await;
    }
}

/// What a descendant adds to the loop, in the order of the calls. L-SRTDE itself adds nothing.
pub trait Additions {
    /// A generation begins, with this share of the budget used.
    fn begin(&mut self, _: &LSrtdeState, _progress: f64) {}

    /// The next trial's donors, unless they are to be the usual ones.
    fn draw(&mut self, _: &LSrtdeState, _: &mut Random) -> Option<Donors> {
        None
    }

    /// The trial that was drawn last joins the batch as number `k`, and its donors can no longer be
    /// replaced. Returns its Cr, unless that is to be the usual one.
    fn settle(&mut self, _k: usize, _: &mut Donors, _: &LSrtdeState) -> Option<f64> {
        None
    }

    fn perturb(&mut self, _trials: &mut Points, _: &TrialPlan, _: &Bounds, _: &mut Random) {}

    /// The batch has its values.
    fn record(&mut self, _: &TrialPlan, _trials: &Population) {}

    /// A trial is no worse than its target.
    fn record_win(&mut self, _: &Donors, _target: Fitness, _trial: Fitness) {}

    /// A generation ends.
    fn learn(&mut self) {}

    fn describe(&self, _: &mut Scene) {}
}

impl Additions for () {}

/// The settings are N and H.
pub async fn run(
    mut search: Search,
    [first_size, memory]: [usize; 2],
    mut additions: impl Additions,
) {
    let members = operators::start(&mut search, first_size).await;
    let mut trials = members.clone();
    let mut selection = Selection::new(members.len(), 0);
    let mut state = LSrtdeState::new(members, memory);
    let mut plan = state.pool.plan("t");
    let Search {
        bounds,
        random,
        channel,
        ..
    } = &mut search;
    loop {
        channel.begin_generation();
        additions.begin(&state, channel.progress());
        let size = state.pool.size();
        let (mut left, mut waiting) = (size, None);
        while left > 0 {
            waiting = state.plan_batch(&mut plan, (waiting, left), &mut additions, random);
            left -= plan.donors.len();
            trials.reuse(plan.donors.len());
            let rows = &state.pool.rows;
            plan.build(
                &mut trials.points,
                &rows.points,
                (Repair::Redraw, bounds),
                random,
            );
            additions.perturb(&mut trials.points, &plan, bounds, random);
            let describe = |scene: &mut Scene, trials: &Population| {
                state.describe(scene);
                plan.describe_trials(scene, &rows.points, trials);
                additions.describe(scene);
            };
            channel.evaluate(CROSS, &mut trials, describe).await;

            let duels = trials.fitness.iter().zip(&plan.donors);
            let wins = duels.map(|(&trial, donors)| trial <= rows.fitness[donors.target]);
            selection.in_turn(wins, state.turn, size);
            channel
                .show(ENTER, |scene| {
                    describe(scene, &trials);
                    selection.describe(scene);
                })
                .await;
            additions.record(&plan, &trials);
            state.admit(&selection, &plan, &trials, &mut additions);
        }
        state.learn(channel.progress());
        additions.learn();
        let learnt = |scene: &mut Scene| {
            state.describe(scene);
            additions.describe(scene);
        };
        channel.show(LEARN, learnt).await;
    }
}

pub struct LSrtdeState {
    pub pool: Pool,
    /// The order of T, without this generation's winners.
    top: Ranking,
    pub cr: SuccessMemory,
    steering: Steering,
    /// The member that the next winner replaces.
    turn: usize,
}

/// What the last generation's success rate decides.
struct Steering {
    success_rate: f64,
    mean_f: f64,
    best_count: usize,
}

impl Steering {
    fn new(success_rate: f64, size: usize) -> Self {
        Self {
            success_rate,
            mean_f: 0.4 + 0.25 * tanh(5.0 * success_rate),
            best_count: ((0.7 * size as f64 * exp(-7.0 * success_rate)) as usize).max(2),
        }
    }
}

impl LSrtdeState {
    fn new(members: Population, memory_size: usize) -> Self {
        let size = members.len();
        let mut pool = Pool::new(members, 2 * size);
        (0..size).for_each(|i| pool.rows.copy_within(size + i, i));
        // Ranking the whole archive once makes room for a generation in which every trial wins.
        let mut top = Ranking::of(&pool.rows.fitness[size..]);
        pool.archive_len = size;
        pool.trim_archive(size, &mut top);
        Self {
            pool,
            top,
            cr: SuccessMemory::new(memory_size, 1.0, 0.5),
            steering: Steering::new(0.5, size),
            turn: 0,
        }
    }

    /// Plans at most `most` trials that cannot affect each other, starting with the one `waiting`.
    /// Returns the trial that has to wait for their outcome.
    #[inline(never)]
    fn plan_batch(
        &self,
        plan: &mut TrialPlan,
        (mut waiting, most): (Option<Donors>, usize),
        additions: &mut impl Additions,
        random: &mut Random,
    ) -> Option<Donors> {
        let size = self.pool.size();
        plan.donors.clear();
        random.locally(|random| {
            for k in 0..most {
                let mut donors = match waiting.take() {
                    Some(donors) => donors,
                    None => match additions.draw(self, random) {
                        Some(donors) => donors,
                        None => self.draw_donors(random),
                    },
                };
                // The `k` trials before this one can fill at most the next `k` places.
                let may_change = |member: usize| {
                    let ahead = member.wrapping_sub(self.turn);
                    ahead.min(ahead.wrapping_add(size)) < k
                };
                // Its other donors are top points.
                if may_change(donors.target)
                    | donors.second.is_some_and(|pair| may_change(pair.plus))
                {
                    return Some(donors);
                }
                let cr = match additions.settle(k, &mut donors, self) {
                    Some(cr) => cr,
                    None => {
                        let remembered = self.cr.slots()[random.below(self.cr.slots().len())];
                        (remembered + 0.05 * random.normal()).clamp(0.0, 1.0)
                    }
                };
                plan.donors.push(donors);
                plan.genes.choose(k, Crossover::Binomial, cr, random);
            }
            None
        })
    }

    /// As in the authors' program, where T is sorted, ranks in T must differ from places in X.
    #[inline(always)]
    fn draw_donors(&self, random: &mut Random) -> Donors {
        let size = self.pool.size();
        let k = random.below(size);
        let p = any_but(&[k], self.steering.best_count, random);
        let r1 = loop {
            let pick = self.pool.order()[favoured_rank(size, random)];
            if pick != p {
                break pick;
            }
        };
        let r2 = any_but(&[p, r1], size, random);
        let f = loop {
            let f = self.steering.mean_f + 0.02 * random.normal();
            if (0.0..=1.0).contains(&f) {
                break f;
            }
        };
        Donors::towards(k, (f, self.top_row(p)), (f, r1, self.top_row(r2)))
    }

    /// The row of the top point that has this rank.
    #[inline]
    pub fn top_row(&self, rank: usize) -> usize {
        self.pool.archive_row(self.top.order()[rank])
    }

    fn admit(
        &mut self,
        selection: &Selection,
        plan: &TrialPlan,
        trials: &Population,
        additions: &mut impl Additions,
    ) {
        let pool = &mut self.pool;
        // No trial's target lies in a place that an earlier winner of its batch fills.
        for &Replacement { member, candidate } in selection.replacements() {
            let crossed = f64::from(plan.genes.count(candidate)) / trials.dim() as f64;
            let donors = &plan.donors[candidate];
            let (before, after) = (pool.rows.fitness[donors.target], trials.fitness[candidate]);
            self.cr.record(crossed, before, after);
            additions.record_win(donors, before, after);
            for row in [member, pool.archive_row(pool.archive_len)] {
                pool.rows.copy_member(row, trials, candidate);
            }
            pool.archive_len += 1;
        }
        self.turn = (self.turn + selection.replacements().len()) % pool.size();
    }

    fn learn(&mut self, progress: f64) {
        let pool = &mut self.pool;
        let success_rate = (pool.archive_len - pool.size()) as f64 / pool.size() as f64;
        let size = pool.planned_size(progress) as usize;
        pool.shrink(size);
        pool.trim_archive(size, &mut self.top);
        self.turn %= size;
        self.steering = Steering::new(success_rate, size);
        self.cr.learn(1.0);
    }

    fn describe(&self, scene: &mut Scene) {
        self.pool.describe(scene);
        scene.gauges.push(Gauge::share(
            key!("success rate"),
            self.steering.success_rate,
        ));
        scene
            .gauges
            .push(Gauge::share(key!("mean F"), self.steering.mean_f));
        scene
            .gauges
            .push(Gauge::share(key!("remembered Cr"), self.cr.mean()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_success_rate_steers_f_and_greed() {
        let steering = Steering::new(0.2, 100);
        // tanh 1 = 0.761594, and 70·e^−1.4 = 17.26.
        assert!((steering.mean_f - 0.590_398_5).abs() < 1e-6);
        assert_eq!(steering.best_count, 17);
        assert_eq!(Steering::new(1.0, 100).best_count, 2);
    }
}
