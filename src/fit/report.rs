//! A fit's parameters, with how far they can be trusted.

use serde::Serialize;

use super::Fitter;
use super::answer::range_in_words;
use super::equation::stem;
use super::fitter::Search;
use super::gather::Excluded;
use super::inference::{Analysis, End, Fitted, Runs, Test};
use super::notes;
use super::predictions::Prediction;
use crate::engine::{Agreement, Stop};
use crate::math::scalar::exp;
use crate::run::Revisions;
use crate::statement::{Checked, Named};

/// If fewer restarts agree, a better fit may exist.
const ENOUGH_AGREEING: usize = 4;

/// Intervals, matrices, tests and predictions are there once the work has ended.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct FitReport {
    /// The sum of squared residuals, each divided by its uncertainty if there are any.
    pub rss: f64,
    /// How many points were fitted.
    pub rows: usize,
    /// The names that were taken as columns: the left side's, then the right side's.
    pub columns: Vec<String>,
    pub parameters: Named<ParameterReport>,
    pub derived: Named<DerivedReport>,
    /// The degrees of freedom: rows less the parameters that they determine.
    pub dof: usize,
    /// √(rss / dof)
    pub residual_sd: Option<f64>,
    pub r_squared: Option<f64>,
    pub aicc: Option<f64>,
    pub weighted: bool,
    pub absolute_sigma: bool,
    pub loss: &'static str,
    /// The noise's standard deviation, as a robust loss takes it.
    pub scale: Option<f64>,
    pub excluded: Vec<Excluded>,
    /// The rows that were left out for a bad cell.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<u32>>"))]
    pub skipped: Vec<u32>,
    /// For each parameter with a value for each group, whether those differ.
    pub differences: Named<Test>,
    /// This model and then the others, if there are any.
    pub comparisons: Vec<ModelComparison>,
    pub runs: Option<Runs>,
    pub lack_of_fit: Option<Test>,
    /// A warning, if either of those two tests finds more than noise.
    pub pattern: Option<String>,
    /// What the residuals hold besides noise, such as "a peak near x = 56.42".
    pub unexplained: Option<String>,
    pub notes: Vec<String>,
    /// Those of the pattern, the notes and the reason that must go wherever the estimates do.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<String>>"))]
    pub warnings: Vec<String>,
    pub evaluations: u64,
    pub stop: Stop,
    pub reason: String,
    #[serde(flatten)]
    pub agreement: Agreement,
    pub algorithm: String,
    pub seed: String,
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    pub revisions: Revisions,
    pub predictions: Vec<Prediction>,
    /// In the order of the parameters.
    #[cfg_attr(test, ts(type = "(number | undefined)[][]"))]
    pub covariance: Vec<Vec<Option<f64>>>,
    #[cfg_attr(test, ts(type = "(number | undefined)[][]"))]
    pub correlation: Vec<Vec<Option<f64>>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct ParameterReport {
    pub value: f64,
    pub stderr: Option<f64>,
    /// At 95%, by its profile. An end that the data leave open is `None`.
    #[cfg_attr(test, ts(type = "(number | undefined)[] | undefined"))]
    pub interval: Option<[Option<f64>; 2]>,
    /// Why there is no standard error.
    pub reason: Option<&'static str>,
    /// Where it was looked for.
    pub searched: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct DerivedReport {
    pub value: f64,
    pub stderr: Option<f64>,
    /// Why there is no standard error.
    pub reason: Option<&'static str>,
}

/// One of several models of the same points.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct ModelComparison {
    /// As it was written.
    pub model: String,
    /// How many were estimated.
    pub parameters: usize,
    /// The weighted sum of squares.
    pub rss: f64,
    /// The degrees of freedom.
    pub dof: usize,
    /// `None` if there are too few points, or they are fitted exactly.
    pub aicc: Option<f64>,
    /// Less the lowest.
    pub delta_aicc: Option<f64>,
    /// Akaike's weight, of which all have 1 together.
    pub weight: Option<f64>,
    /// Against the first model, if one is a special case of the other.
    pub test: Option<Test>,
}

fn comparisons(analysis: &Analysis) -> Vec<ModelComparison> {
    if analysis.rivals.is_empty() {
        return Vec::new();
    }
    let first = [(analysis.fitted.clone(), None)];
    let all = || first.iter().chain(&analysis.rivals);
    let least = all()
        .filter_map(|one| one.0.aicc())
        .fold(f64::INFINITY, f64::min);
    let likelihood = |aicc: f64| exp((least - aicc) / 2.0);
    let total: f64 = all().filter_map(|one| one.0.aicc()).map(likelihood).sum();
    let compare = |(fitted, test): &(std::sync::Arc<Fitted>, Option<Test>)| ModelComparison {
        model: fitted.design.formula.clone(),
        parameters: fitted.estimated(),
        rss: fitted.rss,
        dof: fitted.dof,
        aicc: fitted.aicc(),
        delta_aicc: fitted.aicc().map(|aicc| aicc - least),
        weight: fitted.aicc().map(|aicc| likelihood(aicc) / total),
        test: *test,
    };
    all().map(compare).collect()
}

impl Search {
    fn searched_for(&self, j: usize) -> String {
        match (&self.model, self.design.layout.parameters[j].limits) {
            (Some(model), _) => model.searched_for(j),
            (None, [low, high]) if low == high => message!("not searched"),
            (None, limits) => range_in_words(limits),
        }
    }

    /// How far the restarts agree, what the residuals still hold, and why the search ended.
    fn verdict(&self, stop: Stop, has_improved: bool) -> (Agreement, Option<String>, String) {
        let found = self.state.get();
        let leftover = self
            .model
            .as_ref()
            .zip(found.leftover.as_ref())
            .filter(|_| !has_improved);
        let (unexplained, mut agreement) = (
            leftover.map(|(model, what)| model.describe(what)),
            found.agreement,
        );
        if found.is_beyond_restarts || has_improved {
            agreement.agreeing = 0;
        }
        let reason = match &unexplained {
            Some(what) => message!(
                "The residuals still hold {what}: the model may lack a term, or the search may \
                have missed a better fit.",
                what
            ),
            None if has_improved => {
                message!("A parameter's profile led to this fit, which no restart had found.")
            }
            None if found.is_beyond_restarts && stop != Stop::Stopped => {
                message!(
                    "The residuals of all the rows led to this fit, which no restart had found."
                )
            }
            None if stop == Stop::Converged && agreement.agreeing < ENOUGH_AGREEING => message!(
                "This is the best of {restarts} restarts, taken group by group. Few of them agree, so a better fit may exist.",
                restarts = agreement.restarts
            ),
            None => stop.explain(agreement),
        };
        (agreement, unexplained, reason)
    }
}

impl Fitter {
    /// The fit so far. It is refused while no parameters have given every row a value.
    pub fn report(&self) -> Checked<FitReport> {
        let fitted = self.fitted()?;
        self.check_rivals()?;
        Ok(FitReport::new(self, &fitted))
    }
}

impl FitReport {
    fn new(fitter: &Fitter, fitted: &Fitted) -> Self {
        let (search, analysis, design) = (&fitter.search, fitter.analysis(), &fitted.design);
        let (system, method) = (&design.system, &search.method);
        let stop = analysis.and(search.driver.stop()).unwrap_or(Stop::Stopped);
        let (agreement, unexplained, reason) =
            search.verdict(stop, analysis.is_some_and(|done| done.has_improved));
        let estimate = |j: usize| {
            let (stderr, interval) = (
                fitted.stderr(j),
                analysis.and_then(|done| done.intervals[j]),
            );
            let end = |end| match end {
                End::At(value) | End::Bound(value) => Some(value + 0.0),
                End::Open => None,
            };
            let report = ParameterReport {
                value: fitted.values[j] + 0.0,
                stderr: stderr.ok(),
                interval: interval.map(|ends| ends.map(end)),
                reason: stderr.err(),
                searched: search.searched_for(j),
            };
            (design.layout.parameters[j].name.clone(), report)
        };
        // The covariance takes such a one as known, though the data would let it come back.
        let has_run_away = |j: usize| {
            let ends = analysis
                .and_then(|done| done.intervals[j])
                .unwrap_or([End::Open; 2]);
            fitted.stderr(j).is_err()
                && ends.contains(&End::Open)
                && ends.iter().any(|end| matches!(end, End::At(_)))
        };
        let derived = design
            .derived
            .at(&fitted.values)
            .map(|(name, value, gradient)| {
                let stderr = match value.is_finite() {
                    true if gradient.iter().any(|&(j, _)| has_run_away(j)) => Err(translate!(
                        "rests on a parameter that the data limit on one side only"
                    )),
                    true => fitted.derived_stderr(&gradient),
                    false => Err(translate!("undefined at these values")),
                };
                (
                    name.to_owned(),
                    DerivedReport {
                        value,
                        stderr: stderr.ok(),
                        reason: stderr.err(),
                    },
                )
            });
        let differences = analysis.iter().flat_map(|done| &done.differences);
        let differences =
            differences.map(|&(symbol, test)| (stem(&system.parameters[symbol]).to_owned(), test));
        let links = system
            .responses
            .iter()
            .flat_map(|one| &one.columns)
            .chain(&system.predictors);
        let factors = design
            .grouped
            .factors
            .iter()
            .filter_map(|factor| factor.column);
        let mut columns = Vec::from_iter(links.map(|link| link.0.clone()));
        for name in factors.map(|column| &design.titles[column][0]) {
            columns.extend((!columns.contains(name)).then(|| name.clone()));
        }
        let series = analysis.map_or(Vec::new(), |_| design.series());
        let (runs, lack_of_fit) = analysis.map_or((None, None), |_| fitted.pattern(&series));
        let [covariance, correlation] = analysis.map(|_| fitted.matrices()).unwrap_or_default();
        let pattern = notes::pattern(runs, lack_of_fit);
        let cautions = notes::on_estimates(fitted, analysis, &series);
        let is_doubtful = unexplained.is_some()
            || !matches!(stop, Stop::Converged | Stop::Exact)
            || agreement.restarts > 1 && agreement.agreeing < ENOUGH_AGREEING;
        let doubt = is_doubtful.then(|| reason.clone());
        Self {
            warnings: pattern
                .iter()
                .chain(&cautions)
                .cloned()
                .chain(doubt)
                .collect(),
            rss: fitted.rss,
            rows: design.rows(),
            columns,
            parameters: Named((0..fitted.values.len()).map(estimate).collect()),
            derived: Named(derived.collect()),
            dof: fitted.dof,
            residual_sd: (fitted.dof > 0).then(|| (fitted.rss / fitted.dof as f64).sqrt()),
            r_squared: Some(1.0 - fitted.rss / fitted.deviation())
                .filter(|share| share.is_finite()),
            aicc: fitted.aicc(),
            weighted: design.is_weighted,
            absolute_sigma: design.is_absolute,
            loss: design.loss.name(),
            scale: design.loss.is_robust().then_some(fitted.scale),
            excluded: design.grouped.excluded.clone(),
            skipped: design.grouped.skipped.clone(),
            differences: Named(differences.collect()),
            comparisons: analysis.map(comparisons).unwrap_or_default(),
            runs,
            lack_of_fit,
            pattern,
            unexplained,
            notes: [notes::on_rows(design), cautions].concat(),
            evaluations: search.driver.evaluations(),
            stop,
            reason,
            agreement,
            algorithm: method.name(),
            seed: method.seed.to_string(),
            revisions: Revisions::of_fit(&method.name()),
            predictions: fitted.predictions(&series, &fitter.places),
            covariance,
            correlation,
        }
    }
}
