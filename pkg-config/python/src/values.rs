//! A request as a JSON value. `_values.py` has already refused whatever JSON has no form for.

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList, PyString};
use serde_json::Value;

pub fn value(object: &Bound<PyAny>) -> PyResult<Value> {
    if let Ok(number) = object.cast::<PyFloat>() {
        Ok(number.value().into())
    } else if let Ok(switch) = object.cast::<PyBool>() {
        Ok(switch.is_true().into())
    } else if let Ok(text) = object.cast::<PyString>() {
        Ok(text.to_str()?.into())
    } else if let Ok(list) = object.cast::<PyList>() {
        list.iter().map(|item| value(&item)).collect()
    } else if let Ok(dict) = object.cast::<PyDict>() {
        dict.iter().map(|(key, inner)| Ok((key.extract::<String>()?, value(&inner)?))).collect()
    } else if object.is_none() {
        Ok(Value::Null)
    } else {
        object.extract::<i64>().map(Value::from).or_else(|_| object.extract::<f64>().map(Value::from))
    }
}
