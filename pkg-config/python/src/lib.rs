//! The module `stokeslab._engine`. Requests arrive as dicts and lists, and results leave as those and arrays.

mod errors;
mod objects;
mod threads;
mod values;

use pyo3::prelude::*;

#[pymodule]
mod _engine {
    use super::errors::raised;
    use super::objects::object;
    use super::threads::{Callback, run};
    use super::values::value;
    use pyo3::prelude::*;
    use serde::Serialize;
    use serde_json::Value;
    use std::time::Instant;
    use stokeslab::fit::FitRequest;
    use stokeslab::request::{LineName, Request, json, text};
    use stokeslab::{Error, Solution, Solver, convergence, observation, table};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    /// No file that the engine reads is longer.
    #[pymodule_export]
    const MAX_BYTES: usize = observation::MAX_BYTES;

    type Answer<'py> = PyResult<Bound<'py, PyAny>>;

    /// The benchmark takes these `seconds` from the time of the whole call.
    #[derive(Serialize)]
    struct Timed {
        #[serde(flatten)]
        solution: Solution,
        seconds: f64,
    }

    #[pyfunction]
    fn solve(py: Python, #[pyo3(from_py_with = value)] problem: Value, callback: Callback) -> Answer {
        run(py, callback, move |listener| {
            let start = Instant::now();
            let solution = Solver::new().solve_request_with(&Request::from_value(problem)?, listener)?;
            Ok(Timed { solution, seconds: start.elapsed().as_secs_f64() })
        })
    }

    #[pyfunction]
    fn fit<'py>(
        py: Python<'py>,
        #[pyo3(from_py_with = value)] request: Value,
        observation: &[u8],
        callback: Callback,
    ) -> Answer<'py> {
        let request = read_fit(request, observation).map_err(raised)?;
        run(py, callback, move |listener| Solver::new().fit_with(&request, listener))
    }

    #[pyfunction]
    fn study(py: Python, #[pyo3(from_py_with = value)] request: Value, callback: Callback) -> Answer {
        run(py, callback, move |listener| convergence::study(&json::typed(request)?, listener))
    }

    #[pyfunction]
    fn read_observation<'py>(
        py: Python<'py>,
        #[pyo3(from_py_with = value)] options: Value,
        observation: &[u8],
    ) -> Answer<'py> {
        let request = read_fit(options, observation).map_err(raised)?;
        run::<_, ()>(py, None, move |_| request.inspect())
    }

    #[pyfunction]
    fn read_table(py: Python, text: String) -> Answer {
        run::<_, ()>(py, None, move |_| table::read(&text))
    }

    /// Validates a problem, and fills in its defaults.
    #[pyfunction]
    fn normalize(py: Python, #[pyo3(from_py_with = value)] problem: Value) -> Answer {
        object(py, &Request::from_value(problem).map_err(raised)?.filled_in())
    }

    /// Any JSON text, or the line where it goes wrong.
    #[pyfunction]
    fn parse<'py>(py: Python<'py>, text: &str) -> Answer<'py> {
        object(py, &json::parse(text).map_err(raised)?)
    }

    #[pyfunction]
    fn decode(file: &[u8]) -> String {
        text::decode(file)
    }

    #[pyfunction]
    fn template(line: &str) -> PyResult<&'static str> {
        Ok(line.parse::<LineName>().map_err(raised)?.template())
    }

    fn read_fit(request: Value, observation: &[u8]) -> Result<FitRequest, Error> {
        let mut request = FitRequest::from_value(request)?;
        request.observation = observation.into();
        Ok(request)
    }
}
