//! The engine's results and errors as Python objects.

use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde_json::Value;
use stokeslab::Error;

pyo3::import_exception!(stokeslab._errors, ProblemError);
pyo3::import_exception!(stokeslab._errors, EngineError);

/// As `json.loads` would give it, but a list of floats is an array, with NaN for a missing one.
pub fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => py.None().into_bound_py_any(py),
        Value::Bool(switch) => switch.into_bound_py_any(py),
        Value::Number(number) if number.is_f64() => number.as_f64().into_bound_py_any(py),
        Value::Number(number) => number.as_i128().into_bound_py_any(py),
        Value::String(text) => text.into_bound_py_any(py),
        Value::Array(items)
            if items.iter().any(Value::is_f64) && items.iter().all(|x| x.is_number() || x.is_null()) =>
        {
            Ok(PyArray1::from_iter(py, items.iter().map(|item| item.as_f64().unwrap_or(f64::NAN))).into_any())
        }
        Value::Array(items) => {
            let list = PyList::empty(py);
            items.iter().try_for_each(|item| list.append(object(py, item)?))?;
            Ok(list.into_any())
        }
        Value::Object(keys) => {
            let dict = PyDict::new(py);
            keys.iter().try_for_each(|(key, inner)| dict.set_item(key, object(py, inner)?))?;
            Ok(dict.into_any())
        }
    }
}

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::Invalid { key, message } => ProblemError::new_err((key, message)),
        other => EngineError::new_err(other.to_string()),
    }
}
