//! The answer, as the page and the command line show it.

use serde::Serialize;

use crate::engine::{Agreement, Conclusion, Evaluator, Stop};
use crate::error::excerpt;
use crate::formula::BLOCK;
use crate::math::{Random, Stream};
use crate::run::{Method, Revisions, Run};
use crate::statement::{Checked, CompiledStatement, Field, Named, outputs_at};
use crate::text::number;

/// Fewer points than this may share a value by chance.
const LEAST_FLAT_SEARCH: u64 = 100;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Solution", concrete(V = f64)))]
pub struct SolveReport<V = f64> {
    /// The formula's value. If `feasible` is false, this is only the least infeasible point's.
    pub best: f64,
    pub variables: Named<V>,
    pub feasible: bool,
    pub constraints: Vec<Slack>,
    /// The values that the formula names on the way.
    pub intermediates: Named<f64>,
    /// Other answers that are as good.
    pub alternatives: Vec<Named<f64>>,
    pub evaluations: u64,
    /// How many evaluations had no value.
    pub undefined: u64,
    pub stop: Stop,
    pub reason: String,
    #[serde(flatten)]
    pub agreement: Agreement,
    pub algorithm: String,
    pub budget: u64,
    pub seed: String,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    pub revisions: Revisions,
}

/// How a constraint stands at the answer.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Slack {
    pub constraint: String,
    /// Which of the given constraints it is, or is part of, counted from 0.
    pub index: usize,
    pub satisfied: bool,
    /// Whether it holds with next to nothing to spare.
    pub active: bool,
    pub slack: f64,
    pub violation: f64,
}

impl SolveReport {
    pub(super) fn new(compiled: &CompiledStatement, method: &Method, run: &Run) -> Checked<Self> {
        let (recorder, found) = (run.driver().recorder(), run.driver().conclusion());
        let (stop, x) = (run.stop().unwrap_or(Stop::Stopped), recorder.best_point());
        let (evaluations, undefined) = (recorder.evaluations(), recorder.undefined());
        let best = compiled.objective(recorder.best_fitness().value);
        if !recorder.best_fitness().is_defined() {
            let (field, subject) = undefined_part(compiled);
            return Err(field.say(message!(
                "{subject} is undefined at all {evaluations} points that were tried: look for a \
                root or logarithm of a negative number, a division by zero or an overflow",
                subject,
                evaluations
            )));
        }
        let constraints = slacks(
            compiled,
            &Evaluator::new(run.problem(), None).examine(x).constraints,
        );
        let feasible = constraints.iter().all(|slack| slack.satisfied);
        let is_searched = stop == Stop::Budget && evaluations >= LEAST_FLAT_SEARCH;
        if is_searched && feasible && recorder.is_flat() && !compiled.space.has_constant_objective()
        {
            return Err(Field::Formula.say(message!(
                "every one of the {count} points that had a value gave {best}, so nothing \
                 led the search: narrow the ranges to where the formula varies",
                count = evaluations - undefined,
                best = number(best + 0.0)
            )));
        }
        let mut agreement = found.agreement;
        agreement.agreeing = agreement.agreeing.max(1).min(agreement.restarts);
        let reason = reason(compiled, found, stop, agreement, feasible);
        Ok(Self {
            best,
            variables: compiled.values(x),
            feasible,
            constraints,
            intermediates: intermediates(compiled, x),
            alternatives: found
                .alternatives
                .iter()
                .map(|x| compiled.values(x))
                .collect(),
            evaluations,
            undefined,
            stop,
            reason,
            agreement,
            algorithm: method.name(),
            budget: method.budget,
            seed: method.seed.to_string(),
            revisions: Revisions::of_optimum(!compiled.sources.is_empty(), &method.name()),
        })
    }
}

fn reason(
    compiled: &CompiledStatement,
    found: &Conclusion,
    stop: Stop,
    agreement: Agreement,
    feasible: bool,
) -> String {
    let method = if compiled.space.affine.iter().all(Option::is_some) {
        translate!("The problem is linear")
    } else if agreement.restarts == 0 {
        translate!("Every point was tried")
    } else {
        translate!("The formula is constant")
    };
    match (stop, found.bound) {
        (Stop::Proved, _) if feasible => message!("{method}, and the optimum is proved.", method),
        (Stop::Proved, _) => message!(
            "{method}, and it is proved that no point is feasible.",
            method
        ),
        (Stop::Budget, Some(bound)) => message!(
            "{method}, but too hard to prove within the budget. No point is better than {bound}.",
            method,
            bound = number(compiled.objective(bound))
        ),
        (Stop::Budget, _) if !feasible => {
            message!("The budget ran out, and no feasible point was found.")
        }
        (Stop::Budget, _) if agreement.restarts == 0 => {
            message!("The budget ran out before a proof.")
        }
        _ if found.is_pole && feasible => message!(
            "{reason} It lies on a spike, so the formula may have no bound there, as 1/x has none at 0.",
            reason = stop.explain(agreement)
        ),
        _ => stop.explain(agreement),
    }
}

/// The part to blame when no point has had a value, judged by a few scattered points.
fn undefined_part(compiled: &CompiledStatement) -> (Field, String) {
    let (space, mut random) = (&compiled.space, Random::new(0, Stream::Search));
    let mut draw = || {
        let places = space
            .variables
            .iter()
            .map(|one| one.at(random.between(-1.0, 1.0)));
        space.values(&places.collect::<Vec<_>>())
    };
    let points: Vec<_> = (0..BLOCK).map(|_| draw()).collect();
    let outputs = outputs_at(&compiled.program, 1 + 2 * compiled.sources.len(), &points);
    let has_value = |output: usize| outputs[output].iter().any(|value| value.is_finite());
    if compiled.sources.is_empty() || !has_value(0) {
        return (Field::Formula, message!("the formula"));
    }
    match (0..compiled.sources.len()).find(|k| !has_value(2 * k + 1)) {
        Some(k) => {
            let (source, text) = &compiled.sources[k];
            (
                Field::Constraint(*source),
                message!("the constraint {text}", text = excerpt(text)),
            )
        }
        None => (Field::Formula, message!("the formula or a constraint")),
    }
}

fn slacks(compiled: &CompiledStatement, states: &[[f64; 2]]) -> Vec<Slack> {
    let constraints = compiled
        .space
        .constraints
        .iter()
        .zip(states)
        .zip(&compiled.sources);
    let slacks = constraints.map(|((constraint, &[excess, size]), (index, text))| {
        let satisfied = constraint.holds([excess, size]);
        let miss = constraint.miss(excess);
        Slack {
            constraint: text.clone(),
            index: *index,
            satisfied,
            active: satisfied && -miss <= 1e-8 * size.max(constraint.scale.least),
            slack: if miss < 0.0 { -miss } else { 0.0 },
            violation: if miss > 0.0 { miss } else { 0.0 },
        }
    });
    slacks.collect()
}

fn intermediates(compiled: &CompiledStatement, x: &[f64]) -> Named<f64> {
    let (names, program) = &compiled.named;
    let values = outputs_at(program, names.len(), &[compiled.space.values(x)]).concat();
    Named(names.iter().cloned().zip(values).collect())
}
