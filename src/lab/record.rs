//! What is kept of a run: its result, and its error at fixed checkpoints.

use super::budget::Budget;
use super::trace::{Step, Trace};
use crate::engine::Improvement;
use crate::run::Run;
use crate::suites::protocol::{CEC_PERCENTAGES, Checkpoints};

/// In ten-thousandths of the budget. They serve a linear and a logarithmic axis alike.
const CHECKPOINTS: [u64; 35] = [
    0, 1, 2, 5, 10, 20, 30, 50, 70, 100, 150, 200, 300, 400, 500, 700, 1000, 1500, 2000, 2500,
    3000, 3500, 4000, 4500, 5000, 5500, 6000, 6500, 7000, 7500, 8000, 8500, 9000, 9500, 10000,
];
pub const CURVE_LENGTH: usize = CHECKPOINTS.len();

/// Where in a curve the 14 checkpoints of the CEC competitions stand.
pub const CEC_PLACES: [usize; 14] = {
    let (mut places, mut found, mut place) = ([0; 14], 0, 0);
    while found < places.len() {
        if CHECKPOINTS[place] == 100 * CEC_PERCENTAGES[found] {
            places[found] = place;
            found += 1;
        }
        place += 1;
    }
    places
};

/// Those checkpoints as shares of the budget.
pub fn cec_shares() -> [f64; 14] {
    CEC_PLACES.map(|place| CHECKPOINTS[place] as f64 / 10_000.0)
}

/// The competitions count a smaller error as 0.
pub const CEC_ZERO: f64 = 1e-8;

/// The evaluation, or the generation, at which each point of a curve is taken.
pub fn checkpoints(budget: Budget, dim: usize) -> [u64; CURVE_LENGTH] {
    let first = u64::from(!budget.counts_generations());
    CHECKPOINTS.map(|share| (budget.amount(dim) * share).div_ceil(10_000).max(first))
}

fn trace(
    steps: &[Step],
    asked: Option<Checkpoints>,
    first_population: Option<u64>,
    (budget, dim): (Budget, usize),
) -> Trace {
    let Some(asked) = asked else {
        return Trace::default();
    };
    // A budget of generations has no checkpoints in evaluations.
    let moments = first_population.map(|first| {
        let moments = asked.within(budget.amount(dim), dim);
        // The first population may outlast the first checkpoint, and the errors must not rise.
        let start = matches!(asked, Checkpoints::Even(_)).then(|| first.min(moments[0]));
        Vec::from_iter(start.into_iter().chain(moments))
    });
    Trace::of(steps, asked, &moments.unwrap_or_default())
}

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub evaluations: u64,
    /// With the problem's bias. NaN for an imported run.
    pub best: f64,
    pub error: f64,
    /// The lowest error so far at each checkpoint. It is empty if it was not kept, and an
    /// imported run has NaN between the CEC checkpoints.
    pub curve: Box<[f64]>,
    /// Whether the curve was rounded, and so is only good for drawing.
    pub rounded: bool,
    pub trace: Trace,
}

impl Record {
    /// Runs `run` to its end. `asked` are the checkpoints of its problem's protocol.
    pub fn take(mut run: Run, budget: Budget, asked: Option<Checkpoints>) -> Self {
        let asked = asked.filter(|&asked| Trace::is_needed(asked));
        let (dim, minimum) = (run.problem().dim(), run.problem().minimum);
        let (mut steps, mut first_population) = (Vec::new(), None);
        let mut note = |one: Improvement| {
            steps.extend(asked.map(|_| (one.evaluation, minimum.error_of(one.fitness))));
        };
        let mut curve = Vec::with_capacity(CURVE_LENGTH);
        let mut before_step = f64::NAN;
        for checkpoint in checkpoints(budget, dim) {
            if !budget.counts_generations() {
                run.run_to(checkpoint, &mut note);
                first_population.get_or_insert(run.driver().ask().0.len() as u64);
                curve.push(run.error());
                continue;
            }
            // A generation is known to be over only once a step has entered the next.
            while run.driver().generation() <= checkpoint {
                before_step = run.error();
                if !run.step_with(&mut note) {
                    break;
                }
            }
            curve.push(before_step);
        }
        run.run_to(u64::MAX, note);
        let outcome = run.outcome();
        Self {
            evaluations: outcome.evaluations,
            best: outcome.best,
            error: outcome.error,
            curve: curve.into(),
            rounded: false,
            trace: trace(&steps, asked, first_population, (budget, dim)),
        }
    }

    /// A run that counted its own evaluations, from the `steps` by which its error fell and the size
    /// of its first batch.
    #[cfg(feature = "python")]
    pub fn of_steps(
        (recorder, steps, first_batch): (&crate::engine::Recorder, &[Step], u64),
        budget: Budget,
        asked: Option<Checkpoints>,
    ) -> Self {
        let (dim, error_at) = (recorder.best_point().len(), super::trace::error_at);
        let asked = asked.filter(|&asked| Trace::is_needed(asked));
        Self {
            evaluations: recorder.evaluations(),
            best: recorder.best_fitness().to_number(),
            error: error_at(steps, u64::MAX),
            curve: checkpoints(budget, dim)
                .map(|at| error_at(steps, at))
                .into(),
            rounded: false,
            trace: trace(steps, asked, Some(first_batch), (budget, dim)),
        }
    }

    /// A run of which only the errors at the CEC checkpoints are known, or only the final one.
    pub fn imported(errors: &[f64], evaluations: u64) -> Self {
        let mut curve = Vec::new();
        if errors.len() > 1 {
            curve = vec![f64::NAN; CURVE_LENGTH];
            (CEC_PLACES.iter().zip(errors)).for_each(|(&place, &error)| curve[place] = error);
        }
        Self {
            evaluations,
            best: f64::NAN,
            error: errors[errors.len() - 1],
            curve: curve.into(),
            rounded: false,
            trace: Trace::default(),
        }
    }

    /// The same result, with the curve rounded to four digits or left out.
    pub fn compact(self, keep_curve: bool) -> Self {
        let round = |error: &f64| format!("{error:.3e}").parse().unwrap_or(*error);
        let curve = self
            .curve
            .iter()
            .filter(|_| keep_curve)
            .map(round)
            .collect();
        Self {
            curve,
            rounded: keep_curve,
            ..self
        }
    }

    pub fn has_exact_curve(&self) -> bool {
        !self.rounded && !self.curve.is_empty()
    }

    pub fn has_same_result(&self, other: &Self) -> bool {
        // Release 1 stored an error of 0 for any value below the minimum.
        let bits = |record: &Self| {
            (
                record.evaluations,
                record.best.to_bits(),
                record.error.max(0.0).to_bits(),
            )
        };
        bits(self) == bits(other)
    }
}
