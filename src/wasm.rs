//! The JavaScript interface of the wasm module. Input arrives as JSON text, and results leave as plain objects.

use crate::medium::table;
use crate::request::Request;
use crate::request::{json, text};
use crate::{Error, Progress};
use js_sys::{Function, Reflect};
use serde::Serialize;
use std::ops::ControlFlow;
use wasm_bindgen::prelude::*;

#[cfg(feature = "threads")]
#[allow(unused_imports)]
pub use wasm_bindgen_rayon::init_thread_pool;

/// A solver that keeps its tables and its last solution between calls.
#[wasm_bindgen]
#[derive(Default)]
pub struct Solver(crate::Solver);

#[wasm_bindgen]
impl Solver {
    /// A solver with no tables yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves a problem. `onProgress` cancels by returning `false`.
    pub fn solve(&mut self, problem: &str, on_progress: Option<Function>) -> Result<JsValue, JsValue> {
        plain(&self.0.solve_request_with(&Request::from_json(problem)?, &mut reporter(on_progress))?)
    }
}

/// Runs a convergence study. `onProgress` cancels by returning `false`.
#[wasm_bindgen]
pub fn study(request: &str, on_progress: Option<Function>) -> Result<JsValue, JsValue> {
    plain(&crate::convergence::study(&json::typed(json::parse(request)?)?, &mut reporter(on_progress))?)
}

/// Tabulates a redistribution function, and Bommier's domains.
#[wasm_bindgen(js_name = redistributionMap)]
pub fn redistribution_map(request: &str) -> Result<JsValue, JsValue> {
    plain(&crate::redistribution_map(&json::typed(json::parse(request)?)?)?)
}

/// Validates a problem and fills in its defaults.
#[wasm_bindgen]
pub fn normalize(problem: &str) -> Result<JsValue, JsValue> {
    plain(&Request::from_json(problem)?)
}

/// The text of a file in UTF-8, UTF-16 or Latin-1.
#[wasm_bindgen(js_name = decodeFile)]
pub fn decode_text(bytes: &[u8]) -> String {
    text::decode(bytes)
}

/// Reads the text of an atmosphere table.
#[wasm_bindgen(js_name = readTable)]
pub fn read_table(text: &str) -> Result<JsValue, JsValue> {
    plain(&table::read(text)?)
}

/// The text of the built-in table for a line.
#[wasm_bindgen]
pub fn template(line: &str) -> Result<String, JsValue> {
    Ok(line.parse::<crate::request::LineName>()?.template().to_owned())
}

/// The speed of the inner loops, for the benchmark, by a `clock` in seconds.
#[wasm_bindgen]
pub fn probe(problem: &str, clock: &Function) -> Result<JsValue, JsValue> {
    let now = || clock.call0(&JsValue::UNDEFINED).ok().and_then(|time| time.as_f64()).unwrap_or(f64::NAN);
    plain(&crate::probe::rates(&Request::from_json(problem)?, &now)?)
}

fn plain(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// Passes progress to `callback`, and cancels when that returns `false` or throws.
fn reporter(callback: Option<Function>) -> impl FnMut(Progress) -> ControlFlow<()> {
    move |progress| {
        let Some(callback) = &callback else { return ControlFlow::Continue(()) };
        match plain(&progress).and_then(|progress| callback.call1(&JsValue::UNDEFINED, &progress)) {
            Ok(answer) if answer.as_bool() != Some(false) => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    }
}

/// A JavaScript `Error`: a refusal has the offending `key`, and a cancelled solve is named `AbortError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        match error {
            Error::Invalid { key, .. } => drop(Reflect::set(&thrown, &"key".into(), &key.into())),
            Error::Cancelled => thrown.set_name("AbortError"),
            Error::Internal(_) => {}
            #[cfg(small_engine)]
            Error::NeedsFullEngine => thrown.set_name("NeedsFullEngine"),
        }
        thrown.into()
    }
}
