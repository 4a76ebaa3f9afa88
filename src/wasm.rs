//! The JavaScript interface of the wasm module. Input arrives as JSON text, and results leave as plain objects.
//!
//! Both sizes of engine have the same exports. In the small one, some only throw `NeedsFullEngine`.

use crate::error::{Error, full_engine_only};
use crate::fit::FitRequest;
use crate::medium::table;
use crate::request::{LineName, Request, json, text};
use js_sys::Reflect;
use serde::Serialize;
use std::ops::ControlFlow;
use wasm_bindgen::prelude::*;
use web_sys::{AbortSignal, Performance};

#[cfg(feature = "threads")]
#[allow(unused_imports)]
pub use wasm_bindgen_rayon::init_thread_pool;

#[wasm_bindgen(typescript_custom_section)]
const WATCHER: &str = r#"
export interface Watcher {
  /** What this throws ends the work, and is thrown on to the caller. */
  onProgress(progress: any): void;
  /** The least time between two calls of `onProgress`, in milliseconds. */
  interval: number;
  /** Read at every iteration. */
  signal?: Pick<AbortSignal, "aborted">;
}"#;

#[wasm_bindgen]
extern "C" {
    /// The global of that name, which a page, a worker and Node all have.
    #[wasm_bindgen(thread_local_v2, js_name = performance)]
    static PERFORMANCE: Performance;

    /// Follows a long piece of work, and may stop it.
    #[wasm_bindgen(typescript_type = "Watcher")]
    pub type Watcher;
    #[wasm_bindgen(method, catch, js_name = onProgress)]
    fn on_progress(this: &Watcher, progress: JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(method, getter)]
    fn interval(this: &Watcher) -> f64;
    #[wasm_bindgen(method, getter)]
    fn signal(this: &Watcher) -> Option<AbortSignal>;
}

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

    /// Solves a problem.
    pub fn solve(&mut self, problem: &str, watcher: Option<Watcher>) -> Result<JsValue, JsValue> {
        let request = read(problem)?;
        plain(&watched(watcher, |listener| self.0.solve_request_with(&request, listener))?)
    }

    /// Fits an observation. If the watcher's signal aborts, the answer has what was found so far.
    pub fn fit(&mut self, request: &str, watcher: Option<Watcher>) -> Result<JsValue, JsValue> {
        full_engine_only()?;
        let request = FitRequest::from_value(json::parse(request)?)?;
        plain(&watched(watcher, |listener| self.0.fit_with(&request, listener))?)
    }

    /// Step one alone, for the benchmark.
    #[wasm_bindgen(js_name = probeStepOne)]
    pub fn probe_step_one(&mut self, problem: &str, depths: f64) -> Result<JsValue, JsValue> {
        full_engine_only()?;
        plain(&crate::probe::step_one(&mut self.0, &read(problem)?, depths)?)
    }
}

/// Runs a convergence study.
#[wasm_bindgen]
pub fn study(request: &str, watcher: Option<Watcher>) -> Result<JsValue, JsValue> {
    full_engine_only()?;
    let request = json::typed(json::parse(request)?)?;
    plain(&watched(watcher, |listener| crate::convergence::study(&request, listener))?)
}

/// Tabulates a redistribution function, and Bommier's domains.
#[wasm_bindgen(js_name = redistributionMap)]
pub fn redistribution_map(request: &str) -> Result<JsValue, JsValue> {
    plain(&crate::redistribution_map(&json::typed(json::parse(request)?)?)?)
}

/// Validates a problem and fills in its defaults.
#[wasm_bindgen]
pub fn normalize(problem: &str) -> Result<JsValue, JsValue> {
    plain(&read(problem)?.filled_in())
}

/// Reads any JSON text: throws the cause if it is not valid, and gives a warning for each repeated key.
#[wasm_bindgen]
pub fn proofread(text: &str) -> Result<Vec<String>, JsValue> {
    full_engine_only()?;
    json::parse(text)?;
    Ok(json::repeated_keys(text))
}

/// The text of a file in UTF-8, UTF-16 or Latin-1.
#[wasm_bindgen(js_name = decodeFile)]
pub fn decode_text(bytes: &[u8]) -> Result<String, JsValue> {
    full_engine_only()?;
    Ok(text::decode(bytes))
}

/// Reads the text of an atmosphere table.
#[wasm_bindgen(js_name = readTable)]
pub fn read_table(text: &str) -> Result<JsValue, JsValue> {
    full_engine_only()?;
    plain(&table::read(text)?)
}

/// Reads an observation, with a guess for all that it leaves open. The `options` are the keys of a fit.
#[wasm_bindgen(js_name = inspectObservation)]
pub fn inspect_observation(bytes: &[u8], options: &str) -> Result<JsValue, JsValue> {
    full_engine_only()?;
    let request = FitRequest::from_value(json::parse(options)?)?;
    plain(&FitRequest { observation: bytes.into(), ..request }.inspect()?)
}

/// Where a problem's strongest line lies, without solving it: x in a slab, and vacuum Å in an atmosphere.
#[wasm_bindgen(js_name = coreOf)]
pub fn core_of(problem: &str) -> Result<f64, JsValue> {
    full_engine_only()?;
    Ok(crate::solver::medium::strongest_line(&read(problem)?)?)
}

/// The text of the built-in table for a line.
#[wasm_bindgen]
pub fn template(line: &str) -> Result<String, JsValue> {
    full_engine_only()?;
    Ok(line.parse::<LineName>()?.template().to_owned())
}

/// The speed of the inner loops, for the benchmark.
#[wasm_bindgen]
pub fn probe(problem: &str) -> Result<JsValue, JsValue> {
    full_engine_only()?;
    plain(&crate::probe::rates(&read(problem)?, &|| milliseconds() / 1000.0)?)
}

/// Repeated keys are left to [`proofread`], since JavaScript's own objects have none.
fn read(problem: &str) -> Result<Request, Error> {
    Request::from_value(json::parse(problem)?)
}

fn milliseconds() -> f64 {
    PERFORMANCE.with(Performance::now)
}

fn plain(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// Runs `work`, whose progress goes to `watcher`. It is cancelled if the watcher's signal aborts, or if the watcher
/// throws; the error is then what was thrown.
fn watched<T, P: Serialize>(
    watcher: Option<Watcher>,
    work: impl FnOnce(&mut dyn FnMut(P) -> ControlFlow<()>) -> Result<T, Error>,
) -> Result<T, JsValue> {
    let (mut due, mut reported) = (f64::NEG_INFINITY, Ok(()));
    let result = work(&mut |progress| {
        let Some(watcher) = &watcher else { return ControlFlow::Continue(()) };
        let now = milliseconds();
        if now >= due && reported.is_ok() {
            due = now + watcher.interval();
            reported = plain(&progress).and_then(|progress| watcher.on_progress(progress));
        }
        let stop = reported.is_err() || watcher.signal().is_some_and(|signal| signal.aborted());
        if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    reported?;
    Ok(result?)
}

/// A JavaScript `Error`: a refusal is a `ProblemError` with the offending `key`, and a cancelled solve an `AbortError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        match error {
            Error::Invalid { key, .. } => {
                thrown.set_name("ProblemError");
                drop(Reflect::set(&thrown, &"key".into(), &key.into()));
            }
            Error::Cancelled => thrown.set_name("AbortError"),
            Error::Internal(_) => {}
            #[cfg(small_engine)]
            Error::NeedsFullEngine => thrown.set_name("NeedsFullEngine"),
        }
        thrown.into()
    }
}
