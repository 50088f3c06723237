//! What the npm package in `www/package/` is made of. Objectives are called from JavaScript alone,
//! so one that throws never unwinds through here.

use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use super::script::{Host, registry_with};
use super::{Thrown, from_js};
use crate::api::{self, Options, Row};
use crate::engine::{Evaluator, Problem};
use crate::error::Error;
use crate::fit::Fitter;
use crate::lab::Runner;
use crate::link;
use crate::link::values::{read_evals, read_seed};
use crate::run::{Run, RunReport, Setup};
use crate::solve::Solver;
use crate::suites::ProblemSpec;

/// As `--json` would print it, with `null` for what is absent.
fn to_json(value: &impl Serialize) -> Thrown<JsValue> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

/// The caller's options as text, so that they are checked as the command line's are.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Given {
    link: Option<String>,
    algorithm: Option<String>,
    problem: String,
    dim: String,
    evals: Option<String>,
    seed: String,
    target: Option<String>,
}

/// What is said of the caller's own objective.
#[derive(Deserialize)]
struct Own {
    /// Each variable's limits, and whether it is an integer.
    variables: Vec<(f64, f64, bool)>,
    start: Option<Vec<f64>>,
    equalities: usize,
    workers: usize,
}

#[derive(Serialize)]
struct Constrained<'a> {
    feasible: bool,
    constraints: &'a [f64],
}

impl Given {
    fn problem(&self) -> Thrown<(ProblemSpec, usize)> {
        let spec = link::problems::read(&self.problem)?.strict()?;
        let dim = link::problems::read_dim(&spec, &self.dim)?;
        Ok((spec, dim))
    }

    fn setup(&self, hosts: Vec<Host>) -> Thrown<Setup> {
        if let Some(link) = &self.link {
            return super::setup_of(link, hosts);
        }
        let algorithm = self.algorithm.as_deref().unwrap_or_default();
        let known = registry_with(hosts)?;
        let mut setup = link::watch::from_flags(&known, algorithm, &self.problem, &self.dim)?;
        link::watch::apply_flags(
            &mut setup,
            self.evals.as_deref(),
            Some(&self.seed),
            self.target.as_deref(),
        )?;
        Ok(setup)
    }

    fn options(&self) -> Thrown<Options> {
        let mut options = Options::default().seed(read_seed(&self.seed)?);
        if let Some(algorithm) = &self.algorithm {
            options = options.algorithm(algorithm);
        }
        if let Some(evals) = &self.evals {
            options = options.evals(read_evals(evals)?);
        }
        if let Some(target) = &self.target {
            let refusal = |_| Error::invalid("target", target, translate!("a finite number"));
            options = options.target(target.parse().map_err(refusal)?);
        }
        Ok(options)
    }
}

/// The file under `cec/` that the options' problem, or their Watch link's, needs.
#[wasm_bindgen(js_name = dataFileOf)]
pub fn data_file_of(given: JsValue) -> Thrown<Option<String>> {
    let given: Given = from_js(given)?;
    let (problem, dim) = match given.link {
        Some(_) => given
            .setup(Vec::new())
            .map(|setup| (setup.problem, setup.dim))?,
        None => given.problem()?,
    };
    Ok(problem.data_file(dim))
}

#[wasm_bindgen(js_name = linkWarnings)]
pub fn link_warnings(link: &str) -> Vec<String> {
    api::link_warnings(link)
}

/// A setup's runs, made a slice at a time.
#[wasm_bindgen]
pub struct SetupRuns(Setup, Vec<Run>);

#[wasm_bindgen]
impl SetupRuns {
    #[wasm_bindgen(constructor)]
    pub fn new(given: JsValue, hosts: Vec<Host>) -> Thrown<Self> {
        let setup = from_js::<Given>(given)?.setup(hosts)?;
        let runs = setup.runs(&setup.build_problem()?, setup.seed);
        Ok(Self(setup, runs))
    }

    /// Spends at most `most` evaluations on each. Returns whether all have ended.
    pub fn work(&mut self, most: u32) -> bool {
        let mut have_ended = true;
        for run in &mut self.1 {
            have_ended &= !run.advance(most.into());
        }
        have_ended
    }

    pub fn report(&self) -> Thrown<JsValue> {
        to_json(&RunReport::new(&self.0, &self.1)?)
    }
}

/// The runs of a Lab or Map link, one after another.
#[wasm_bindgen]
pub struct PlanRuns {
    runner: Runner,
    index: usize,
    run: Option<Run>,
}

#[wasm_bindgen]
impl PlanRuns {
    #[wasm_bindgen(constructor)]
    pub fn new(link: &str, hosts: Vec<Host>) -> Thrown<Self> {
        let runner = Runner::new(link::plan_among(&registry_with(hosts)?, link)?);
        runner.plan.check_runnable()?;
        Ok(Self {
            runner,
            index: 0,
            run: None,
        })
    }

    pub fn total(&self) -> usize {
        self.runner.plan.len()
    }

    #[wasm_bindgen(js_name = dataFiles)]
    pub fn data_files(&self) -> Vec<String> {
        let cases = self.runner.plan.cases.iter();
        cases
            .filter_map(|case| case.problem.data_file(case.dim))
            .collect()
    }

    /// Spends at most `most` evaluations. Returns the row of a run that has ended, or else `null`.
    pub fn work(&mut self, most: u32) -> Thrown<JsValue> {
        let plan = &self.runner.plan;
        let mut run = self
            .run
            .take()
            .map_or_else(|| self.runner.start(plan.task(self.index)), Ok)?;
        if run.advance(most.into()) {
            self.run = Some(run);
            return Ok(JsValue::NULL);
        }
        self.index += 1;
        to_json(&Row::new(plan, self.index - 1, run.outcome()))
    }
}

/// A Solve link at work.
#[wasm_bindgen]
pub struct SolveRun(Work);

enum Work {
    Solving(Solver),
    Fitting(Fitter),
}

#[wasm_bindgen]
impl SolveRun {
    /// It is a fit if it is given a table, though that may be empty.
    #[wasm_bindgen(constructor)]
    pub fn new(link: &str, table: Option<Vec<u8>>) -> Thrown<Self> {
        let request = link::solve::read_for(table.is_some(), link)?;
        Ok(Self(match table {
            None => Work::Solving(
                Solver::new(
                    &request.statement,
                    &request.options.read().map_err(Error::from)?,
                )
                .map_err(Error::from)?,
            ),
            Some(bytes) => Work::Fitting(
                Fitter::new(
                    &request.request,
                    &request.table(&bytes)?,
                    &request.options.read().map_err(Error::from)?,
                )
                .map_err(Error::from)?,
            ),
        }))
    }

    /// Works for a few milliseconds. Returns whether more is to be done.
    pub fn advance(&mut self) -> bool {
        match &mut self.0 {
            Work::Solving(solver) => solver.advance(),
            Work::Fitting(fitter) => fitter.advance(),
        }
    }

    /// The evaluations so far, and the best value or sum of squares.
    pub fn progress(&self) -> Vec<f64> {
        let (evaluations, best) = match &self.0 {
            Work::Solving(solver) => solver.progress(),
            Work::Fitting(fitter) => fitter.progress(),
        };
        vec![evaluations as f64, best.unwrap_or(f64::NAN)]
    }

    /// A fit's figure and table. `link` is the one that it was made from.
    pub fn files(&self, link: &str) -> Thrown<JsValue> {
        let Work::Fitting(fitter) = &self.0 else {
            return Ok(JsValue::UNDEFINED);
        };
        let given = link::solve::read_for(true, link)?;
        to_json(&link::fit_files::FitFiles::of(&given, fitter)?)
    }

    pub fn report(&self) -> Thrown<JsValue> {
        match &self.0 {
            Work::Solving(solver) => to_json(&solver.report().map_err(Error::from)?),
            Work::Fitting(fitter) => to_json(&fitter.report().map_err(Error::from)?),
        }
    }
}

/// See [`api::Optimizer`]. Points and outputs are laid end to end.
#[wasm_bindgen]
pub struct AskTell(api::Optimizer);

#[wasm_bindgen]
impl AskTell {
    /// On the caller's `own` objective, or else on the options' problem.
    #[wasm_bindgen(constructor)]
    pub fn new(given: JsValue, own: JsValue) -> Thrown<Self> {
        let given: Given = from_js(given)?;
        Ok(Self(match from_js::<Option<Own>>(own)? {
            Some(own) => {
                let options = given.options()?.workers(own.workers);
                let options = (own.start.iter()).fold(options, |options, x| options.start(x));
                let variables = api::variables_within(&own.variables)?;
                api::Optimizer::over(&variables, &options.equalities(own.equalities))?
            }
            None => {
                let (spec, dim) = given.problem()?;
                api::Optimizer::on(&spec.build(dim)?, &given.options()?)?
            }
        }))
    }

    pub fn ask(&self) -> Vec<f64> {
        self.0.ask().unwrap_or_default().concat()
    }

    /// `lengths` says how many of the `outputs` each point has.
    pub fn tell(&mut self, mut outputs: &[f64], lengths: &[u32]) -> Thrown<()> {
        let row = |&length: &u32| outputs.split_off(..length as usize).unwrap_or_default();
        Ok((self.0).tell_outputs(&Vec::from_iter(lengths.iter().map(row)))?)
    }

    /// Its `best` is the objective's own value, even where that is not feasible.
    pub fn outcome(&self) -> Thrown<JsValue> {
        let mut outcome = self.0.outcome();
        let mut constrained = None;
        if let [value, constraints @ ..] = self.0.best_outputs()
            && !constraints.is_empty()
        {
            let feasible = outcome.violation == 0.0;
            outcome.best = *value;
            constrained = Some(Constrained {
                feasible,
                constraints,
            });
        }
        to_json(&(outcome, constrained))
    }
}

/// A problem as a function of many points.
#[wasm_bindgen]
pub struct BatchEvaluator(Problem, Evaluator);

#[wasm_bindgen]
impl BatchEvaluator {
    /// Its noise comes from the options' seed.
    #[wasm_bindgen(constructor)]
    pub fn new(given: JsValue, has_noise: bool) -> Thrown<Self> {
        let given: Given = from_js(given)?;
        let ((spec, dim), seed) = (given.problem()?, read_seed(&given.seed)?);
        let problem = spec.build(dim)?;
        let evaluator = Evaluator::new(&problem, has_noise.then_some(seed));
        Ok(Self(problem, evaluator))
    }

    /// Its bounds and its minimum.
    pub fn facts(&self) -> Thrown<JsValue> {
        to_json(&(self.0.bounds(), self.0.minimum()))
    }

    /// The points are laid end to end.
    pub fn evaluate(&mut self, flat: &[f64]) -> Vec<f64> {
        self.1.values_of(self.0.dim(), flat)
    }
}
