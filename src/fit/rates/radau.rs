//! The Radau IIA method with five stages, which has order 9 and suits stiff equations (Hairer and
//! Wanner 1996, IV.5 and IV.8).
//!
//! It is written as collocation: over each step the states are polynomials that obey the equations
//! at the nodes. The step's size keeps the polynomials' error in bounds between the nodes too, so
//! they give the states at any time. The derivatives by the parameters are those of the
//! polynomials themselves.
//!
//! The crates ivp, diffsol and differential-equations size their steps with the platform's `powf`,
//! which breaks equal bits, and ode_solvers has no stiff method.

use std::sync::LazyLock;

use super::lu::Lu;
use crate::formula::{Machine, Program};
use crate::math::linear::add_scaled;
use crate::math::scalar::cbrt;

const STAGES: usize = 5;

/// The start of a step, then the nodes.
const NODES: [f64; STAGES + 1] = [
    0.0,
    0.057_104_196_114_517_68,
    0.276_843_013_638_123_8,
    0.583_590_432_368_916_8,
    0.860_240_135_656_219_5,
    1.0,
];

/// Where the equations are evaluated, all in one run: at the nodes, and at two places where the
/// error is judged. A jump just after the start shows only in the first of those.
const PLACES: [f64; 7] = [NODES[1], NODES[2], NODES[3], NODES[4], 1.0, 0.0, 0.43];

/// About the error that a defect at each of those two places stands for, as a share of it.
const ERROR_PER_DEFECT: [f64; 2] = [0.03, 0.1];

/// A state that has fallen below this share of its peak is no longer held to a relative error.
const FADED: f64 = 1e-4;

/// States that grow to this many times their start, or than 1, have run away.
const RUNAWAY: f64 = 1e30;

/// The weights of the stages in a polynomial's rise since the start, at a share of the step.
fn rise(share: f64) -> [f64; STAGES] {
    std::array::from_fn(|stage| {
        let others = (0..=STAGES).filter(|&k| k != stage + 1);
        let [above, below] = others.fold([1.0; 2], |[above, below], k| {
            [
                above * (share - NODES[k]),
                below * (NODES[stage + 1] - NODES[k]),
            ]
        });
        above / below
    })
}

/// For each of the [`PLACES`], the weights of the stages in the rise and in the slope.
static WEIGHTS: LazyLock<[[[f64; STAGES]; 2]; 7]> = LazyLock::new(|| {
    let slope = |share: f64, stage: usize| {
        let others = || (0..=STAGES).filter(move |&k| k != stage + 1);
        let without = |left_out| {
            let factors = others().filter(|&k| k != left_out);
            factors.map(|k| share - NODES[k]).product::<f64>()
        };
        let below: f64 = others().map(|k| NODES[stage + 1] - NODES[k]).product();
        others().map(without).sum::<f64>() / below
    };
    PLACES.map(|share| [rise(share), std::array::from_fn(|k| slope(share, k))])
});

/// The programs' inputs are some constants, then the time, then the states. Each has the outputs of
/// the one before, and more.
pub struct Equations {
    pub states: usize,
    /// The input that holds the time.
    pub time: usize,
    pub rates: Program,
    /// For each rate, its derivative by each state.
    pub by_states: Program,
    /// For each parameter, the derivative of each rate.
    pub by_parameters: Program,
}

#[derive(Clone, Copy)]
pub struct Effort {
    /// The relative error that is allowed in a step.
    pub tolerance: f64,
    /// Rejected ones count too.
    pub most_steps: usize,
    /// The longest step, as a share of the whole time.
    pub longest: f64,
}

/// One solution under way.
pub struct Radau<'a> {
    equations: &'a Equations,
    machine: &'a mut Machine,
    effort: Effort,
    time: f64,
    step: f64,
    /// The states at the start of the step, then their derivatives by each parameter.
    start: Vec<f64>,
    /// For each such set, how far it has risen at each stage.
    rises: Vec<f64>,
    /// The size of each state that its error is never judged against less than.
    floors: Vec<f64>,
    /// One over the error that is allowed in each state.
    weights: Vec<f64>,
    newton: Lu,
    filter: Lu,
    change: Vec<f64>,
    /// The steps that were tried.
    pub steps: usize,
}

impl<'a> Radau<'a> {
    /// The `machine` holds the constants. `start` has the states at `time`, and then their
    /// derivatives by as many parameters as are wanted.
    pub fn new(
        equations: &'a Equations,
        machine: &'a mut Machine,
        (time, start): (f64, Vec<f64>),
        effort: Effort,
    ) -> Self {
        let n = equations.states;
        Self {
            equations,
            machine,
            effort,
            time,
            step: 0.0,
            rises: vec![0.0; STAGES * start.len()],
            floors: start[..n].iter().map(|y| FADED * y.abs()).collect(),
            start,
            weights: vec![0.0; n],
            newton: Lu::new(STAGES * n),
            filter: Lu::new(n),
            change: vec![0.0; STAGES * n],
            steps: 0,
        }
    }

    /// Gives `take` the place of each of the rising `times`, and what `start` has become by then.
    /// It ends early if the states run away or are undefined, or the steps run out.
    pub fn solve(&mut self, times: &[f64], mut take: impl FnMut(usize, &[f64])) {
        let n = self.equations.states;
        let mut done = times.partition_point(|&time| time <= self.time);
        (0..done).for_each(|place| take(place, &self.start));
        let (Some(&first), Some(&end)) = (times.get(done), times.last()) else {
            return;
        };
        let largest = |states: &[f64]| states.iter().fold(0.0, |most: f64, y| most.max(y.abs()));
        let limit = RUNAWAY * largest(&self.start[..n]).max(1.0);
        let (lead, longest) = (first - self.time, self.effort.longest * (end - self.time));
        self.step = self.first_step(lead).min(longest);
        let (mut here, mut guess) = (self.start.clone(), vec![0.0; STAGES * n]);
        let mut may_grow = true;
        while done < times.len() && self.steps < self.effort.most_steps {
            self.steps += 1;
            // A jump from exactly zero has the same relative error however short the step.
            let is_shortest = self.step <= 1e-14 * self.time.abs().max(1e-9 * lead);
            let error = self.collocate();
            if error.is_none() && is_shortest {
                return;
            }
            let factor = error.map_or(0.25, |error| (0.8 / cbrt(error.sqrt())).clamp(0.05, 5.0));
            if !error.is_some_and(|error| error <= 1.0 || is_shortest) {
                (self.step, may_grow) = (self.step * factor, false);
                self.rises[..STAGES * n].fill(0.0);
                continue;
            }
            self.differentiate();
            let reached = self.time + self.step;
            while let Some(&time) = times.get(done).filter(|&&time| time <= reached) {
                self.at((time - self.time) / self.step, &mut here);
                take(done, &here);
                done += 1;
            }
            self.at(1.0, &mut here);
            if largest(&here[..n]) > limit {
                return;
            }
            let factor = if may_grow { factor } else { factor.min(1.0) };
            let factor = if is_shortest { factor.max(1.0) } else { factor };
            // The last step may overshoot by a hair, so that rounding leaves no sliver.
            let left = (end - reached) * (1.0 + 1e-12) + f64::EPSILON * end.abs();
            let next = (self.step * factor).min(longest).min(left);
            for (guess, node) in guess.chunks_mut(n).zip(&NODES[1..]) {
                self.at(1.0 + node * next / self.step, guess);
                add_scaled(guess, -1.0, &here[..n]);
            }
            self.rises[..STAGES * n].copy_from_slice(&guess);
            self.start.copy_from_slice(&here);
            for (floor, y) in self.floors.iter_mut().zip(&here) {
                *floor = floor.max(FADED * y.abs());
            }
            (self.time, self.step, may_grow) = (reached, next, true);
        }
    }

    /// A small share of the quickest time scale at the start.
    fn first_step(&mut self, lead: f64) -> f64 {
        let (n, program) = (self.equations.states, &self.equations.by_states);
        self.evaluate(program);
        let slopes = (n..n + n * n).map(|k| self.machine.output(program, k)[0].abs());
        let quickest = slopes.filter(|slope| slope.is_finite()).fold(0.0, f64::max);
        (0.1 / quickest).min(lead)
    }

    /// Fills `values` with as much of `start` as it has room for, at a share of the step.
    fn at(&self, share: f64, values: &mut [f64]) {
        let (n, weights) = (self.equations.states, rise(share));
        values.copy_from_slice(&self.start[..values.len()]);
        for (set, rises) in values.chunks_mut(n).zip(self.rises.chunks(STAGES * n)) {
            for (&weight, rises) in weights.iter().zip(rises.chunks(n)) {
                add_scaled(set, weight, rises);
            }
        }
    }

    /// One state's rises at the stages, with these weights.
    fn blend(&self, weights: &[f64; STAGES], state: usize) -> f64 {
        let n = self.equations.states;
        (0..STAGES).fold(0.0, |sum, k| sum + weights[k] * self.rises[k * n + state])
    }

    /// Runs a program at the [`PLACES`].
    fn evaluate(&mut self, program: &Program) {
        let (n, first, weights) = (self.equations.states, self.equations.time, &*WEIGHTS);
        // The spare lane repeats a place, since odd values may take a slow path.
        let places = [0, 1, 2, 3, 4, 5, 6, 6];
        let times = places.map(|place| self.time + PLACES[place] * self.step);
        self.machine.input(first)[..8].copy_from_slice(&times);
        for k in 0..n {
            let rises: [f64; STAGES] = std::array::from_fn(|stage| self.rises[stage * n + k]);
            let values = places.map(|place| match rises.get(place) {
                Some(rise) => self.start[k] + rise,
                None => self.start[k] + self.blend(&weights[place][0], k),
            });
            self.machine.input(first + 1 + k)[..8].copy_from_slice(&values);
        }
        self.machine.run(program, PLACES.len());
    }

    /// How much steeper a state's equation is than its polynomial at a place, over a whole step.
    fn defect(&self, program: &Program, place: usize, state: usize) -> f64 {
        self.step * self.machine.output(program, state)[place]
            - self.blend(&WEIGHTS[place][1], state)
    }

    /// A derivative among a program's outputs, times the step. A cusp, as of a root at 0, counts as level.
    fn slope(&self, program: &Program, output: usize, place: usize) -> f64 {
        let slope = self.step * self.machine.output(program, output)[place];
        if slope.is_finite() { slope } else { 0.0 }
    }

    /// Factors the derivative of the defects at the nodes by the rises.
    fn factor_newton(&mut self, program: &Program) {
        let n = self.equations.states;
        let mut matrix = std::mem::take(&mut self.newton.entries);
        matrix.fill(0.0);
        for (stage, rows) in matrix.chunks_mut(STAGES * n * n).enumerate() {
            for (i, row) in rows.chunks_mut(STAGES * n).enumerate() {
                for (other, &weight) in WEIGHTS[stage][1].iter().enumerate() {
                    row[other * n + i] = weight;
                }
                for j in 0..n {
                    row[stage * n + j] -= self.slope(program, n + i * n + j, stage);
                }
            }
        }
        self.newton.factor(matrix);
    }

    /// The largest of `changes` to the states, as a share of what is allowed. NaN counts as infinite.
    fn size(&self, changes: &[f64]) -> f64 {
        let shares = changes.iter().zip(self.weights.iter().cycle());
        let shares = shares.map(|(change, weight)| (change * weight).abs().min(f64::INFINITY));
        shares.fold(0.0, f64::max)
    }

    fn weigh(&mut self) {
        let n = self.equations.states;
        let size = |k: usize| {
            let end = self.start[k] + self.rises[(STAGES - 1) * n + k];
            end.abs().max(self.start[k].abs()).max(self.floors[k])
        };
        let largest = (0..n).map(size).fold(1e-280, f64::max);
        for k in 0..n {
            // One that starts from zero has only the others to be measured by.
            let least = if self.floors[k] > 0.0 { 1e-12 } else { 1e-6 };
            self.weights[k] = 1.0 / (self.effort.tolerance * size(k).max(least * largest));
        }
    }

    /// Finds the rises by Newton's method. Returns the step's error, as a share of what is allowed.
    fn collocate(&mut self) -> Option<f64> {
        let (n, equations) = (self.equations.states, self.equations);
        let mut last = f64::INFINITY;
        for round in 0..9 {
            let is_fresh = round % 3 == 0;
            let program = [&equations.rates, &equations.by_states][usize::from(is_fresh)];
            self.evaluate(program);
            if is_fresh {
                self.factor_newton(program);
                let mut matrix = std::mem::take(&mut self.filter.entries);
                for (k, entry) in matrix.iter_mut().enumerate() {
                    let slope = self.slope(program, n + k, PLACES.len() - 1);
                    *entry = f64::from(k % (n + 1) == 0) - ERROR_PER_DEFECT[1] * slope;
                }
                self.filter.factor(matrix);
            }
            for stage in 0..STAGES {
                for state in 0..n {
                    self.change[stage * n + state] = self.defect(program, stage, state);
                }
            }
            self.newton.solve(&mut self.change);
            add_scaled(&mut self.rises[..STAGES * n], 1.0, &self.change);
            self.weigh();
            let size = self.size(&self.change);
            if size <= 0.03 {
                return Some(self.error(program)).filter(|error| error.is_finite());
            } else if size == f64::INFINITY || round > 1 && size > last {
                return None;
            }
            last = size;
        }
        None
    }

    /// The defects between the nodes, less what a stiff state damps away.
    fn error(&mut self, program: &Program) -> f64 {
        let (n, mut error) = (self.equations.states, 0.0_f64);
        for (place, share) in (STAGES..).zip(ERROR_PER_DEFECT) {
            for state in 0..n {
                self.change[state] = share * self.defect(program, place, state);
            }
            self.filter.solve(&mut self.change[..n]);
            error = error.max(self.size(&self.change[..n]));
        }
        error
    }

    /// Finds the rises of the derivatives by the parameters, which obey linear equations.
    fn differentiate(&mut self) {
        let (n, program) = (self.equations.states, &self.equations.by_parameters);
        if self.start.len() == n {
            return;
        }
        self.evaluate(program);
        self.factor_newton(program);
        for set in 1..self.start.len() / n {
            for stage in 0..STAGES {
                for i in 0..n {
                    let carried =
                        |j| self.slope(program, n + i * n + j, stage) * self.start[set * n + j];
                    let direct = self.slope(program, n * n + set * n + i, stage);
                    self.rises[(set * STAGES + stage) * n + i] =
                        direct + (0..n).map(carried).sum::<f64>();
                }
            }
            let rises = &mut self.rises[set * STAGES * n..][..STAGES * n];
            self.newton.solve(rises);
        }
    }
}
