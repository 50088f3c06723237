//! How a function is to be minimised.

/// The algorithm, the budget, the seed and where to start. They are checked when they are used.
///
/// ```
/// let options = evoscope::Options::default().algorithm("eode,Jr=0.5").evals(50_000).seed(7);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Options {
    pub(super) algorithm: String,
    pub(super) evals: Option<u64>,
    pub(super) seed: u64,
    pub(super) target: Option<f64>,
    pub(super) starts: Vec<Vec<f64>>,
    pub(super) known: Vec<(Vec<f64>, Vec<f64>)>,
    pub(super) workers: usize,
    pub(super) equalities: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: "auto".into(),
            evals: None,
            seed: 1,
            target: None,
            starts: Vec::new(),
            known: Vec::new(),
            workers: 1,
            equalities: 0,
        }
    }
}

impl Options {
    /// A name with any settings, such as `de,strategy=best/1,F=0.7`. The default, `auto`, chooses its
    /// methods by the budget. With evaluations to spare, it stops once its restarts agree.
    pub fn algorithm(self, algorithm: impl Into<String>) -> Self {
        let algorithm = algorithm.into();
        Self { algorithm, ..self }
    }

    /// A blank one is `auto`.
    pub(super) fn algorithm_name(&self) -> &str {
        Some(self.algorithm.trim())
            .filter(|name| !name.is_empty())
            .unwrap_or("auto")
    }

    /// The most evaluations to use. The default is 100,000 for each coordinate under `auto`, which
    /// seldom needs them all, and 10,000 under any other algorithm.
    pub fn evals(self, evals: u64) -> Self {
        let evals = Some(evals);
        Self { evals, ..self }
    }

    /// The default is 1. The same seed and the same values give the same points on every target.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops after the batch in which the best value falls to `target`.
    pub fn target(self, target: f64) -> Self {
        let target = Some(target);
        Self { target, ..self }
    }

    /// Adds a point to start from, with a value for each variable. It is evaluated first, so the
    /// answer is never worse.
    pub fn start(mut self, values: &[f64]) -> Self {
        self.starts.push(values.into());
        self
    }

    /// How many points can be evaluated at once. `auto` then asks for enough to keep them busy.
    pub fn workers(self, workers: usize) -> Self {
        Self { workers, ..self }
    }

    /// The last `count` constraints must be 0, rather than at most 0. One may miss by 1e-4 of its
    /// usual size; under `auto`, by 1e-12.
    pub fn equalities(mut self, count: usize) -> Self {
        self.equalities = count;
        self
    }

    /// Earlier evaluations, as values and outputs. They are not counted, and those outside the
    /// bounds are left out.
    pub(crate) fn known(self, known: Vec<(Vec<f64>, Vec<f64>)>) -> Self {
        Self { known, ..self }
    }
}
