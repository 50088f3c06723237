//! RDEx, the winner of CEC 2025, and RDE26, of CEC 2026: L-SRTDE with a greedier second mutation
//! late in the run, and a Cauchy perturbation of the genes that crossover leaves alone.

use std::hint::select_unpredictable;

use super::common::REPEAT;
use super::lshade::{SHRINKING_NOTE, memory_size};
use super::lsrtde::{
    self, Additions, COPY, CROSS, ENTER, GAP_NOTE, LEARN, LSrtdeState, SHOWN_NOTE, TRIALS,
};
use super::on_demand::Synopsis;
use crate::engine::scene::Gauge;
use crate::engine::{
    Algorithm, Bounds, Description, Fitness, Group, Line, Parameters, Population, Scene, Search,
};
use crate::math::{Points, Random};
use crate::operators::{Donors, LAST_SIZE, Repair, START, SuccessMemory, TrialPlan};

const ORDER: Line = Line::plain(key!(
    "late in the run, it may use three good points in order: x_k + F(best − x_k) + F(middle − worst)"
));
const PERTURB: Line = Line::plain(key!(
    "with chance Pp, each gene that was not crossed takes a small Cauchy step"
));

/// ρ at first, and whenever one of the two mutations has gained nothing.
const USUAL_SHARE: f64 = 0.7;
/// F and Cr in the memory's extra slot.
const FIXED_RATE: f64 = 0.9;
/// The programs' 0.1, as a share of their box's width.
const CAUCHY_SCALE: f64 = 0.0005;

const SCALE_NOTE: &str = key!(
    "The Cauchy step's scale is 0.1 in the program, whose box is 200 wide. Ours is that share of any box."
);

#[derive(Clone)]
pub struct Settings {
    sizes: [usize; 2],
    perturbation: f64,
}

impl Settings {
    /// RDE26's, with so many members at first.
    pub fn of_size(size: usize) -> Self {
        Self {
            sizes: [size, 5],
            perturbation: 0.02,
        }
    }
}

fn declare(parameters: &mut Parameters, members_per_dim: f64, perturbation: f64) -> Settings {
    let size = (members_per_dim * parameters.dim() as f64).round() as usize;
    let help = key!("The chance that a trial's uncrossed genes are perturbed.");
    Settings {
        sizes: [
            parameters.size(LAST_SIZE, size),
            memory_size(parameters, 1, 5),
        ],
        perturbation: parameters.share("Pp", perturbation, help),
    }
}

fn describe(synopsis: &Synopsis, citation: &str, note: &str) -> Description {
    synopsis
        .description()
        .citation(citation)
        .notes(&[note, SCALE_NOTE, SHRINKING_NOTE, SHOWN_NOTE, GAP_NOTE])
        .paced_by_budget()
        .pseudocode(&[
            (0, START),
            (0, COPY),
            (0, REPEAT),
            (1, TRIALS),
            (2, CROSS),
            (3, ORDER),
            (3, PERTURB),
            (2, ENTER),
            (1, LEARN),
        ])
}

pub struct Rdex;

impl Rdex {
    pub const SYNOPSIS: Synopsis = Synopsis {
        name: "rdex",
        title: "RDEx",
        group: Group::Champion,
        idea: key!(
            "The winner of CEC 2025: L-SRTDE that jiggles the genes it does not cross, and late in the run steps from worse points to better ones."
        ),
    };
}

impl Algorithm for Rdex {
    type Settings = Settings;

    fn description(&self) -> Description {
        let note = key!(
            "It follows the authors' program, but for one thing: that lets perturbed genes leave the box, and we draw them again. Its published results on some functions come from points outside the box, and ours are worse there."
        );
        let citation = "RDEx, the program entered in the IEEE CEC 2025 competition on bound-constrained single-objective optimisation (P-N-Suganthan/2025-CEC)";
        describe(&Self::SYNOPSIS, citation, note)
    }

    fn settings(&self, parameters: &mut Parameters) -> Settings {
        declare(parameters, 18.0, 0.4)
    }

    async fn run(&self, search: Search, settings: Settings) {
        let chance = |progress, share| if progress < 0.7 { 0.0 } else { share };
        run(search, settings, chance).await;
    }
}

pub struct Rde26;

impl Rde26 {
    pub const SYNOPSIS: Synopsis = Synopsis {
        name: "rde26",
        title: "RDE26",
        group: Group::Champion,
        idea: key!(
            "The winner of CEC 2026: RDEx with fewer members, rarer jiggles, and an earlier and firmer turn to its greedy step."
        ),
    };
}

impl Algorithm for Rde26 {
    type Settings = Settings;

    fn description(&self) -> Description {
        let note = key!(
            "It follows the authors' program, which has 435 members and was made for 30 dimensions. Reading that as 14.5 for each dimension is ours."
        );
        let citation = "RDE26, the program entered in the IEEE CEC 2026 competition on bound-constrained single-objective optimisation (SichenTao/RDE26-SOP)";
        describe(&Self::SYNOPSIS, citation, note)
    }

    fn settings(&self, parameters: &mut Parameters) -> Settings {
        declare(parameters, 14.5, 0.02)
    }

    async fn run(&self, search: Search, settings: Settings) {
        // The program's test is U(1 − t) < ρ.
        let chance = |t: f64, share: f64| {
            if t < 0.6 {
                0.0
            } else {
                (share / (1.0 - t)).min(1.0)
            }
        };
        run(search, settings, chance).await;
    }
}

async fn run(search: Search, settings: Settings, chance_at: fn(f64, f64) -> f64) {
    let [size, memory_size] = settings.sizes;
    let additions = RdexAdditions {
        chance_at,
        chance: 0.0,
        best_count: 2,
        f: SuccessMemory::new(memory_size, 1.0, 0.0),
        drawn_cr: None,
        is_ordered: vec![false; size],
        first: vec![Fitness::UNDEFINED; size],
        last_trials: vec![(false, Fitness::UNDEFINED); size],
        share: USUAL_SHARE,
        perturbation: settings.perturbation,
        is_perturbed: vec![false; size],
        perturbed: Points::new(size, search.bounds.dim()),
    };
    lsrtde::run(search, settings.sizes, additions).await;
}

/// The ordered mutation, and the perturbation.
struct RdexAdditions {
    /// The chance of the ordered mutation, by the share of the budget that is used and ρ.
    chance_at: fn(f64, f64) -> f64,
    chance: f64,
    best_count: usize,
    f: SuccessMemory,
    /// Of the trial that was drawn last, if its mutation is the ordered one.
    drawn_cr: Option<f64>,
    /// For each trial of the batch.
    is_ordered: Vec<bool>,
    /// For each place: its fitness as the generation began, and the last trial that was aimed at it,
    /// which may be from an earlier generation.
    first: Vec<Fitness>,
    last_trials: Vec<(bool, Fitness)>,
    /// ρ
    share: f64,
    perturbation: f64,
    /// For each trial of the batch, with its perturbed genes before their repair.
    is_perturbed: Vec<bool>,
    perturbed: Points,
}

/// The `place` of a rank below `count`, which has the weight `size` − rank, unless that is `taken`.
#[inline(always)]
fn weighted_pick(
    (count, size): (usize, usize),
    place: impl Fn(usize) -> usize,
    taken: [usize; 2],
    random: &mut Random,
) -> usize {
    loop {
        let rank = random.below(count);
        if random.below(size) >= rank && !taken.contains(&place(rank)) {
            return place(rank);
        }
    }
}

impl Additions for RdexAdditions {
    fn begin(&mut self, state: &LSrtdeState, progress: f64) {
        let size = state.pool.size();
        self.chance = (self.chance_at)(progress, self.share);
        self.best_count = ((0.17 * size as f64 * (1.0 - progress / 2.0)) as usize).max(2);
        self.first.clear();
        self.first.extend(&state.pool.rows.fitness[..size]);
    }

    #[inline(always)]
    fn draw(&mut self, state: &LSrtdeState, random: &mut Random) -> Option<Donors> {
        if self.chance == 0.0 || !random.chance(self.chance) {
            return None;
        }
        let size = state.pool.size();
        let k = random.below(size);
        let a = weighted_pick((self.best_count, size), |rank| rank, [k, k], random);
        let b = weighted_pick(
            (size, size),
            |rank| state.pool.order()[rank],
            [a, a],
            random,
        );
        let c = weighted_pick((size, size), |rank| rank, [a, b], random);

        let slot = random.below(self.f.slots().len() + 1);
        let recall = |memory: &SuccessMemory| *memory.slots().get(slot).unwrap_or(&FIXED_RATE);
        let f = loop {
            let f = recall(&self.f) + 0.1 * random.cauchy();
            if f >= 0.0 {
                break f.min(1.0);
            }
        };
        self.drawn_cr = Some((recall(&state.cr) + 0.1 * random.normal()).clamp(0.0, 1.0));
        Some(Donors::towards(
            k,
            (f, state.top_row(a)),
            (f, b, state.top_row(c)),
        ))
    }

    #[inline(always)]
    fn settle(&mut self, k: usize, donors: &mut Donors, state: &LSrtdeState) -> Option<f64> {
        self.is_ordered[k] = self.drawn_cr.is_some();
        let (cr, second) = (self.drawn_cr.take()?, donors.second.as_mut()?);
        let fitness = &state.pool.rows.fitness;
        let mut rows = [donors.first.plus, second.plus, second.minus];
        for (left, right) in [(0, 1), (1, 2), (0, 1)] {
            let (a, b) = (rows[left], rows[right]);
            rows[left] = select_unpredictable(fitness[b] < fitness[a], b, a);
            rows[right] = a + b - rows[left];
        }
        [donors.first.plus, second.plus, second.minus] = rows;
        Some(cr)
    }

    #[inline(never)]
    fn perturb(
        &mut self,
        trials: &mut Points,
        plan: &TrialPlan,
        bounds: &Bounds,
        random: &mut Random,
    ) {
        random.locally(|random| {
            for k in 0..trials.len() {
                self.is_perturbed[k] = random.chance(self.perturbation);
                if self.is_perturbed[k] {
                    let (trial, perturbed) = (trials.row_mut(k), self.perturbed.row_mut(k));
                    for j in plan.genes.those(k, false) {
                        perturbed[j] = trial[j] + CAUCHY_SCALE * bounds.width(j) * random.cauchy();
                        trial[j] = Repair::Redraw.apply_to_one(
                            perturbed[j],
                            trial[j],
                            (bounds, j),
                            random,
                        );
                    }
                }
            }
        });
    }

    fn record(&mut self, plan: &TrialPlan, trials: &Population) {
        for (k, (donors, &after)) in plan.donors.iter().zip(&trials.fitness).enumerate() {
            self.last_trials[donors.target] = (self.is_ordered[k], after);
        }
    }

    #[inline]
    fn record_win(&mut self, donors: &Donors, target: Fitness, trial: Fitness) {
        self.f.record(donors.first.weight, target, trial);
    }

    fn learn(&mut self) {
        self.f.learn(1.0);
        if self.chance == 0.0 {
            return;
        }
        let mut gains = [0.0; 2];
        for (&before, &(is_ordered, after)) in self.first.iter().zip(&self.last_trials) {
            if after < before {
                gains[usize::from(is_ordered)] += after.gain_over(before);
            }
        }
        let share = gains[1] / (gains[0] + gains[1]);
        let have_both_gained = gains.iter().all(|&gain| gain > 0.0) && share > 0.0;
        self.share = if have_both_gained { share } else { USUAL_SHARE };
    }

    fn describe(&self, scene: &mut Scene) {
        scene.gauges.push(Gauge {
            firing: self.chance > 0.0,
            ..Gauge::share(key!("ordered steps"), self.chance)
        });
        let derivation = scene
            .offspring
            .first_mut()
            .and_then(|trials| trials.derivation.as_mut());
        let Some(derivation) = derivation.filter(|one| self.is_perturbed[one.candidate]) else {
            return;
        };
        if derivation.genes.contains(&false) {
            let perturbed = self.perturbed.row(derivation.candidate);
            derivation.fill_in(translate!("v or a Cauchy step"), perturbed);
        }
    }
}
