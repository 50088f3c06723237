//! What programs call: minimising their own functions, and carrying out the page's links.

#[cfg(test)]
mod constraint_tests;
mod domain;
#[cfg(all(test, feature = "tables", not(target_arch = "wasm32")))]
mod extension_tests;
mod fitting;
mod journalled;
mod links;
mod optimizer;
mod options;
mod outputs;
mod runs;
mod scales;
#[cfg(test)]
mod tests;

#[cfg(any(feature = "python", feature = "web-full"))]
pub(crate) use domain::variables_within;
#[cfg(feature = "tables")]
pub use fitting::fit;
#[cfg(all(feature = "tables", feature = "exports"))]
pub use fitting::fit_files;
pub use fitting::fit_residuals;
pub(crate) use journalled::Journalled;
pub use links::{Row, Solution, experiment, link_warnings, solve};
pub use optimizer::Optimizer;
pub use options::Options;

use crate::engine::Variable;
use crate::error::Result;
use crate::run::Outcome;

/// Minimises `objective` within `bounds`, a lower and an upper limit for each coordinate.
///
/// ```
/// let rosenbrock = |x: &[f64]| (1.0 - x[0]).powi(2) + 100.0 * (x[1] - x[0] * x[0]).powi(2);
/// let outcome = evoscope::minimize(rosenbrock, &[(-5.0, 5.0); 2], &Default::default())?;
/// assert_eq!(outcome.x, [1.0, 1.0]);
/// # Ok::<(), evoscope::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Optimizer::new`] and [`Optimizer::tell`].
pub fn minimize(
    mut objective: impl FnMut(&[f64]) -> f64,
    bounds: &[(f64, f64)],
    options: &Options,
) -> Result<Outcome> {
    let each = |points: &[Vec<f64>]| points.iter().map(|x| objective(x)).collect();
    minimize_batch(each, bounds, options)
}

/// The same over `variables` of any kind, and under constraints. `outputs` returns the objective and
/// then each constraint, which is met when it is at most 0.
///
/// ```
/// use evoscope::{Options, Variable, minimize_constrained};
///
/// let variables = [Variable::real(0.0, 9.0), Variable::integer(1, 9)];
/// let outputs = |x: &[f64]| [-x[0] * x[1], x[0] + x[1] - 7.5];
/// let outcome = minimize_constrained(outputs, &variables, &Options::default().start(&[1.0, 1.0]))?;
/// assert!((outcome.best + 14.0).abs() < 1e-9 && outcome.x[1] == 4.0);
/// # Ok::<(), evoscope::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Optimizer::over`] and [`Optimizer::tell_outputs`].
pub fn minimize_constrained<Outputs: AsRef<[f64]>>(
    mut outputs: impl FnMut(&[f64]) -> Outputs,
    variables: &[Variable],
    options: &Options,
) -> Result<Outcome> {
    let mut optimizer = Optimizer::over(variables, options)?;
    while let Some(points) = optimizer.ask() {
        let rows = Vec::from_iter(points.iter().map(|x| outputs(x)));
        optimizer.tell_outputs(&rows)?;
    }
    Ok(optimizer.outcome())
}

/// As [`minimize`], for an objective that takes many points at once and returns a value for each,
/// so that it can share them among threads or machines.
///
/// ```
/// use evoscope::{Options, minimize_batch};
///
/// let squares = |points: &[Vec<f64>]| points.iter().map(|x| x[0] * x[0] + x[1] * x[1]).collect();
/// let options = Options::default().algorithm("de,N=20").evals(4000);
/// let outcome = minimize_batch(squares, &[(-1.0, 3.0), (-2.0, 1.0)], &options)?;
/// assert!(outcome.best < 1e-12);
/// # Ok::<(), evoscope::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Optimizer::new`] and [`Optimizer::tell`].
pub fn minimize_batch(
    mut objective: impl FnMut(&[Vec<f64>]) -> Vec<f64>,
    bounds: &[(f64, f64)],
    options: &Options,
) -> Result<Outcome> {
    let mut optimizer = Optimizer::new(bounds, options)?;
    while let Some(points) = optimizer.ask() {
        let values = objective(points);
        optimizer.tell(&values)?;
    }
    Ok(optimizer.outcome())
}
