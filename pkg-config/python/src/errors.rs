//! The engine's errors as the exceptions of `_errors.py`.

use pyo3::PyErr;
use stokeslab::Error;

pyo3::import_exception!(stokeslab._errors, ProblemError);
pyo3::import_exception!(stokeslab._errors, EngineError);

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::Invalid { key, message } => ProblemError::new_err((key, message)),
        other => EngineError::new_err(other.to_string()),
    }
}
