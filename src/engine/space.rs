//! The search space: what an algorithm may know of a problem. Its name and optimum are not here.

use std::sync::Arc;

use super::{Bounds, Constraint, Fitness, Tolerance, Variable};

/// `constant + Σ coefficient · variable`
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    /// Each variable that counts, with its coefficient.
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

/// A point that a run is given. It takes these in before all else, and never does worse.
#[derive(Clone, Debug, PartialEq)]
pub struct Start {
    /// Its coordinates.
    pub x: Vec<f64>,
    /// Its value, and each constraint's excess and size of terms, if it was evaluated before this
    /// run. Then it is neither evaluated nor counted.
    pub known: Option<(f64, Vec<[f64; 2]>)>,
}

#[derive(Clone)]
pub struct Space {
    pub bounds: Bounds,
    /// One for each coordinate.
    pub variables: Vec<Variable>,
    pub constraints: Vec<Constraint>,
    /// The objective and then each constraint's excess, where they are known to be linear.
    pub affine: Vec<Option<Affine>>,
    /// For each real variable, the values in its range at which the problem is known to jump.
    pub jumps: Vec<Vec<f64>>,
    /// Whether it has a value where integer variables take fractions.
    pub can_relax: bool,
    pub has_derivatives: bool,
    /// The instructions that a point takes, as far as that is known.
    pub instructions: usize,
    pub starts: Vec<Start>,
    /// How many points can be evaluated at once.
    pub workers: usize,
}

impl Space {
    /// With no constraints, and nothing known of the objective.
    pub fn new(variables: Vec<Variable>) -> Self {
        let sides: Vec<_> = variables.iter().map(|one| one.bounds().into()).collect();
        Self {
            bounds: Bounds::new(&sides),
            constraints: Vec::new(),
            affine: vec![None],
            jumps: vec![Vec::new(); variables.len()],
            can_relax: false,
            has_derivatives: false,
            instructions: 0,
            starts: Vec::new(),
            workers: 1,
            variables,
        }
    }

    /// The same in real variables.
    pub fn of_box(bounds: &Bounds) -> Arc<Self> {
        let real = |(lower, upper)| Variable::real(lower, upper);
        Arc::new(Self {
            bounds: bounds.clone(),
            ..Self::new(bounds.pairs().into_iter().map(real).collect())
        })
    }

    /// The variables' values at a point.
    pub fn values(&self, point: &[f64]) -> Vec<f64> {
        let pairs = self.variables.iter().zip(point);
        pairs.map(|(variable, &x)| variable.value(x)).collect()
    }

    /// The point that is nearest to having these values.
    pub fn coordinates(&self, values: &[f64]) -> Vec<f64> {
        let pairs = self.variables.iter().zip(values);
        pairs.map(|(one, &value)| one.coordinate(value)).collect()
    }

    /// Of a point with this value, and this excess and size of terms for each constraint.
    pub fn fitness(&self, value: f64, constraints: &[[f64; 2]], tolerance: Tolerance) -> Fitness {
        let violation = |(constraint, &state): (&Constraint, &[f64; 2])| match state[0].is_finite()
        {
            true => constraint.violation(state, tolerance),
            false => f64::NAN,
        };
        let violations = self.constraints.iter().zip(constraints).map(violation);
        Fitness::new(value, violations.fold(0.0, |sum, one| sum + one))
    }

    /// Whether all variables are real, and there are no constraints.
    pub fn is_plain(&self) -> bool {
        self.constraints.is_empty() && !self.variables.iter().any(Variable::is_integer)
    }

    /// Whether all that is asked for is a feasible point.
    pub fn has_constant_objective(&self) -> bool {
        matches!(&self.affine[0], Some(objective) if objective.terms.is_empty())
    }

    /// The work that a point takes, with its share of an algorithm's own.
    pub fn work(&self) -> usize {
        self.instructions + 20 * self.variables.len() + 100
    }
}
