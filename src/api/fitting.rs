//! Fitting by least squares: a link's model to a table, or any function that returns residuals.

use super::Options;
use crate::algorithms::BUILT_IN;
use crate::engine::{Variable, check_variables};
use crate::error::{Error, Result};
use crate::fit::{Estimate, Fit, fit_function};
use crate::link::values::read_algorithm;
use crate::run::{MethodRequest, check_evals};

/// Makes the [`fit`] of a link, and returns its figure and its table as `evoscope fit --out` writes
/// them. It needs the features `tables` and `exports`.
///
/// ```
/// let link = "#/fit?model=y=a*x&exclude=4";
/// let files = evoscope::fit_files(link, b"x,y\n1,3\n2,6.1\n3,27\n4,12\n")?;
/// assert!([files.svg, files.latex].iter().all(|file| file.contains("row 4")));
/// # Ok::<(), evoscope::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`fit`].
#[cfg(all(feature = "tables", feature = "exports"))]
pub fn fit_files(link: &str, table: &[u8]) -> Result<crate::link::fit_files::FitFiles> {
    let (given, fitter, _) = finished(link, table)?;
    crate::link::fit_files::FitFiles::of(&given, &fitter)
}

/// With the fit come the notes on how its table was read.
#[cfg(feature = "tables")]
fn finished(
    link: &str,
    table: &[u8],
) -> Result<(
    crate::link::solve::SolveRequest,
    crate::fit::Fitter,
    Vec<String>,
)> {
    let given = crate::link::solve::read_for(true, link)?;
    let table = given.table(table)?;
    let mut fitter = crate::fit::Fitter::new(&given.request, &table, &given.options.read()?)?;
    while fitter.advance() {}
    Ok((given, fitter, table.notes))
}

/// Fits the model of a Solve link to the bytes of a CSV, text or xlsx file. If `table` is empty,
/// the link's own data is used. It needs the feature `tables`.
///
/// ```
/// let fit = evoscope::fit("#/solve?model=y=a*x^b", b"x,y\n1,3\n2,12\n3,27\n4,48\n")?;
/// assert!((fit.parameters[1].value - 2.0).abs() < 1e-9);
/// # Ok::<(), evoscope::Error>(())
/// ```
///
/// # Errors
///
/// Any bad setting in the link, a table that is ambiguous, or a bad cell in a used column.
#[cfg(feature = "tables")]
pub fn fit(link: &str, table: &[u8]) -> Result<Fit> {
    let (_, fitter, notes) = finished(link, table)?;
    let report = fitter.report()?;
    let estimates = report
        .parameters
        .0
        .into_iter()
        .map(|(name, estimate)| Estimate {
            name,
            value: estimate.value,
            stderr: estimate.stderr,
            interval: estimate.interval.map(|[low, high]| {
                [
                    low.unwrap_or(f64::NEG_INFINITY),
                    high.unwrap_or(f64::INFINITY),
                ]
            }),
        });
    let derived = report
        .derived
        .0
        .into_iter()
        .map(|(name, estimate)| Estimate {
            name,
            value: estimate.value,
            stderr: estimate.stderr,
            interval: None,
        });
    Ok(Fit {
        rss: report.rss,
        rows: report.rows,
        columns: report.columns,
        parameters: estimates.collect(),
        derived: derived.collect(),
        covariance: report.covariance,
        correlation: report.correlation,
        aicc: report.aicc,
        differences: report.differences.0,
        comparisons: report.comparisons,
        predictions: report.predictions,
        pattern: report.pattern,
        evaluations: report.evaluations,
        reason: report.reason,
        notes: [notes, report.notes].concat(),
    })
}

/// Finds the `parameters` that make the sum of the squares of `residuals` least, with no starting
/// values. The function must always return equally many; where one is NaN or infinite, those
/// parameters rank last. Any target in `options` is ignored.
///
/// ```
/// use evoscope::{Options, Variable, fit_residuals};
///
/// let data = [(1.0_f64, 3.0), (2.0, 12.0), (3.0, 27.0), (4.0, 48.0)];
/// let residuals = move |p: &[f64]| data.iter().map(|(x, y)| y - p[0] * x.powf(p[1])).collect();
/// let parameters = [Variable::log(1e-3, 1e3), Variable::real(-5.0, 5.0)];
/// let fit = fit_residuals(residuals, &parameters, &Options::default())?;
/// assert!((fit.parameters[1].value - 2.0).abs() < 1e-9);
/// # Ok::<(), evoscope::Error>(())
/// ```
///
/// # Errors
///
/// A bad option or range, a parameter that is an integer or a choice, or residuals that vary in
/// number or never had a value.
pub fn fit_residuals(
    residuals: impl Fn(&[f64]) -> Vec<f64> + Send + Sync + 'static,
    parameters: &[Variable],
    options: &Options,
) -> Result<Fit> {
    check_variables("parameters", parameters)?;
    if let Some(j) = parameters.iter().position(Variable::is_integer) {
        let message = message!(
            "parameters[{j}] is an integer or a choice: a fit takes real ones",
            j
        );
        return Err(Error::refusal(message));
    }
    let dim = parameters.len();
    let request = MethodRequest {
        algorithm: Some(read_algorithm(&BUILT_IN, options.algorithm_name(), dim)?.strict()?),
        evals: options.evals.map(check_evals).transpose()?,
        seed: Some(options.seed),
    };
    let method = request.in_dim(dim, 100_000 * (dim as u64 + 1))?;
    fit_function(Box::new(residuals), parameters, &method)
}
