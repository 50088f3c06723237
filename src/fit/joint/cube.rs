//! A global search of one set of parameters, which needs to know nothing of the model's terms.

use super::Joint;
use crate::engine::Exhausted;
use crate::fit::data::pick;
use crate::fit::levenberg::{self, GLANCE, LeastSquares, Trial};
use crate::fit::observations::Observations;
use crate::fit::prior::Prior;
use crate::fit::search::{DRAWS, STARTS, global_search};
use crate::math::linear::{Qr, dot};
use crate::math::{Random, Stream};
use crate::run::Method;

/// It sees no more points than about this.
const MOST_POINTS: usize = 500;

pub struct Cube<'j, 'a> {
    joint: &'j mut Joint<'a>,
    points: Observations,
    /// All the system's parameters, of which the `free` ones change.
    parameters: Vec<f64>,
    /// The linear ones come first.
    free: Vec<usize>,
    limits: Vec<[f64; 2]>,
    /// For each that is not linear.
    priors: Vec<Prior>,
    best: Option<Trial>,
}

impl<'j, 'a> Cube<'j, 'a> {
    /// `limits` are those of all the system's parameters.
    pub fn new(
        joint: &'j mut Joint<'a>,
        points: &Observations,
        limits: &[[f64; 2]],
        free: &[usize],
    ) -> Self {
        let system = &joint.passes.design.system;
        let points = points.pick(&points.data.sample_rows(MOST_POINTS));
        let is_exact = !joint.passes.loss.loss.is_robust();
        let linear = system.linear_among(free.iter().copied().filter(|_| is_exact));
        let searched = Vec::from_iter(free.iter().copied().filter(|j| !linear.contains(j)));
        let prior = |&j: &usize| system.curves.prior(j, limits[j], &points.data);
        let priors = searched.iter().map(prior).collect();
        let free = [linear, searched].concat();
        Self {
            joint,
            points,
            parameters: limits.iter().map(|limits| limits[0]).collect(),
            limits: pick(limits, &free),
            free,
            priors,
            best: None,
        }
    }

    fn take(&mut self, values: &[f64]) {
        self.free
            .iter()
            .zip(values)
            .for_each(|(&j, &value)| self.parameters[j] = value);
    }

    async fn pass(&mut self, values: &[f64], unknowns: usize) -> Result<Qr, Exhausted> {
        self.joint.charge(self.points.len(), unknowns).await?;
        self.take(values);
        let column = |j: usize| self.free[..unknowns].iter().position(|&other| other == j);
        let (columns, mut qr) = (
            Vec::from_iter((0..self.parameters.len()).map(column)),
            Qr::new(unknowns),
        );
        self.joint
            .passes
            .absorb((&self.parameters, &columns), &self.points, &mut qr);
        Ok(qr)
    }

    /// All the system's parameters at the best point found, if any has a value. A `guess` at them is
    /// followed up too.
    pub async fn search(
        mut self,
        (method, number): (&Method, usize),
        guess: Option<Vec<f64>>,
    ) -> Option<Vec<f64>> {
        self.joint.passes.is_draft = true;
        // The end of the budget leaves the best so far.
        _ = self.explore((method, number), guess).await;
        self.joint.passes.is_draft = false;
        let best = self.best.take()?;
        self.take(&best.values);
        Some(self.parameters)
    }

    async fn explore(
        &mut self,
        (method, number): (&Method, usize),
        guess: Option<Vec<f64>>,
    ) -> Result<(), Exhausted> {
        let (dim, mut random) = (self.priors.len(), Random::new(method.seed, Stream::Search));
        if dim == 0 {
            return self.project(self.values_at(&[])).await.map(drop);
        }
        if let Some(guess) = guess {
            let start = self.project(pick(&guess, &self.free)).await?;
            levenberg::descend(self, start, GLANCE).await?;
        }
        let left = self.joint.last.saturating_sub(self.joint.spent());
        let child =
            global_search(method, number).start(dim, left.min(method.budget), random.word());
        levenberg::evolve(self, child).await?;
        let starts = (STARTS + number.min(12) / 2) * dim;
        for _ in 0..if method.chosen.is_none() { starts } else { 0 } {
            let mut start: Option<Trial> = None;
            for _ in 0..=random.below(DRAWS) {
                let place = Vec::from_iter((0..dim).map(|_| random.between(-1.0, 1.0)));
                let trial = self.project(self.values_at(&place)).await?;
                start = start.filter(|start| start.rss <= trial.rss).or(Some(trial));
            }
            if let Some(start) = start {
                levenberg::descend(self, start, GLANCE).await?;
            }
        }
        Ok(())
    }
}

impl LeastSquares for Cube<'_, '_> {
    fn limits(&self) -> &[[f64; 2]] {
        &self.limits
    }

    fn linear(&self) -> usize {
        self.free.len() - self.priors.len()
    }

    fn rows(&self) -> usize {
        self.points.len()
    }

    fn values_at(&self, place: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.linear()];
        values.extend(
            self.priors
                .iter()
                .zip(place)
                .map(|(prior, &place)| prior.value(place)),
        );
        values
    }

    async fn project(&mut self, mut values: Vec<f64>) -> Result<Trial, Exhausted> {
        let (linear, mut rss) = (self.linear(), f64::INFINITY);
        if linear == 0 {
            self.joint.charge(self.points.len(), 0).await?;
            self.take(&values);
            rss = self.joint.passes.cost(&self.parameters, &self.points);
        } else {
            values[..linear].fill(0.0);
            let qr = self.pass(&values, linear).await?;
            if qr.is_finite() {
                let best = qr.solve_within(&self.limits[..linear]);
                let residual = qr.residual(&best);
                rss = dot(&residual, &residual).min(rss);
                values[..linear].copy_from_slice(&best);
            }
        }
        let trial = Trial { values, rss };
        // The guess, which is in its plainest form, is kept against an equal.
        if rss
            < self
                .best
                .as_ref()
                .map_or(f64::INFINITY, |best| best.rss * (1.0 - 1e-5))
        {
            self.best = Some(trial.clone());
        }
        Ok(trial)
    }

    async fn linearise(&mut self, values: &[f64]) -> Result<Qr, Exhausted> {
        self.pass(values, values.len()).await
    }
}
