//! A benchmark problem as a function of many points.

use std::sync::Mutex;

use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use super::{lock, to_buffer};
use crate::engine::{Evaluator, Problem};
use crate::link::problems;
use crate::link::values::read_seed;

#[pyclass(frozen, module = "evoscope._core")]
pub struct Benchmark {
    #[pyo3(get)]
    name: String,
    problem: Problem,
    evaluator: Mutex<Evaluator>,
}

impl Benchmark {
    pub fn of(name: String, problem: &Problem, noise: Option<u64>) -> Self {
        Self {
            name,
            problem: problem.clone(),
            evaluator: Evaluator::new(problem, noise).into(),
        }
    }
}

#[pymethods]
impl Benchmark {
    /// `noise` is its seed, or `None` to turn it off.
    #[new]
    fn new(name: &str, dim: &str, noise: Option<&str>) -> PyResult<Self> {
        let spec = problems::read(name)?.strict()?;
        let problem = spec.build(problems::read_dim(&spec, dim)?)?;
        let noise = noise.map(read_seed).transpose()?;
        Ok(Self::of(spec.to_string(), &problem, noise))
    }

    fn bounds(&self) -> Vec<(f64, f64)> {
        self.problem.bounds()
    }

    fn minimum(&self) -> f64 {
        self.problem.minimum()
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        points: PyBuffer<f64>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let points = points.to_vec(py)?;
        let values = lock(&self.evaluator).values_of(self.problem.dim(), &points);
        Ok(to_buffer(py, &values))
    }

    fn constraints(&self, point: Vec<f64>) -> PyResult<Vec<f64>> {
        Ok(self.problem.constraints(&point)?)
    }

    fn variables(&self, point: Vec<f64>) -> Vec<f64> {
        self.problem.variables(&point)
    }
}
