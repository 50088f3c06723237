//! The extension module of the Python package in `python/`, whose `_core.pyi` gives its types.
//! Users' functions are called from Python alone, so none of their exceptions unwinds through here.

mod experiment;
mod fit;
mod journalled;
mod problem;
mod results;
mod search;
mod trial;

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::cli::failure::Failure;
use crate::error::{Error, ErrorKind};

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Data => PyOSError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let worded = |message: String| message.replace(" another --out", " another place");
        match failure {
            Failure::BadInput(message) => PyValueError::new_err(worded(message)),
            Failure::Other(message) => PyOSError::new_err(worded(message)),
            Failure::ClosedPipe => PyOSError::new_err("the pipe is closed"),
        }
    }
}

/// Python wants what it holds to be `Sync`.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For `numpy.frombuffer`.
fn to_buffer<'py>(py: Python<'py>, numbers: &[f64]) -> Bound<'py, PyByteArray> {
    PyByteArray::new(py, bytemuck::cast_slice(numbers))
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<experiment::Experiment>()?;
    module.add_class::<results::Results>()?;
    module.add_class::<trial::Plan>()?;
    module.add_class::<trial::Trial>()?;
    module.add_function(wrap_pyfunction!(fit::fit, module)?)?;
    module.add_function(wrap_pyfunction!(fit::png, module)?)?;
    module.add_class::<problem::Benchmark>()?;
    module.add_class::<search::Search>()
}
