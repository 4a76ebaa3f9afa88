//! Runs the engine on threads of its own, while the caller waits without the GIL and listens for Ctrl-C.

use crate::errors::{EngineError, raised};
use crate::objects::object;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde::Serialize;
use serde_json::{Value, json};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use stokeslab::Error;

/// The longest that Ctrl-C goes unheard.
const PATIENCE: Duration = Duration::from_millis(50);

/// Takes each report of progress.
pub type Callback = Option<Py<PyAny>>;

enum News<T> {
    Progress(Value),
    Done(Result<T, Error>),
}

/// The result of `work`. If a signal's handler or the `callback` raises, so does this, at once. The work then finds
/// nobody listening, and stops at its next report.
pub fn run<T: Serialize + Send + 'static, P: Serialize>(
    py: Python,
    callback: Callback,
    work: impl FnOnce(&mut dyn FnMut(P) -> ControlFlow<()>) -> Result<T, Error> + Send + 'static,
) -> PyResult<Bound<PyAny>> {
    let (pool, (sender, mut receiver)) = (pool(py)?, mpsc::channel());
    let (listening, is_watched) = (Arc::new(()), callback.is_some());
    let (caller, busy) = (Arc::downgrade(&listening), pool.clone());
    pool.spawn(move || {
        let listener = &mut |progress| {
            if is_watched {
                let _ = sender.send(News::Progress(json!(progress)));
            }
            if caller.strong_count() == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let result = catch_unwind(AssertUnwindSafe(|| work(listener)));
        drop(busy);
        let _ = sender.send(News::Done(result.unwrap_or(Err(Error::Internal("a rule of its own is broken".into())))));
    });
    loop {
        let waiting = &mut receiver;
        let news = py.detach(move || waiting.recv_timeout(PATIENCE));
        py.check_signals()?;
        match (news, &callback) {
            (Ok(News::Done(result)), _) => return object(py, &result.map_err(raised)?),
            (Ok(News::Progress(progress)), Some(callback)) => drop(callback.call1(py, (object(py, &progress)?,))?),
            (Err(RecvTimeoutError::Disconnected), _) => return Err(EngineError::new_err("the engine's thread ended")),
            _ => {}
        }
    }
}

/// The threads for one call: the process's pool if that is idle, and otherwise one more. So calls from many threads run
/// side by side, and do not each claim every core.
///
/// It is not rayon's global pool, for which a forked process would wait for ever. The GIL keeps a fork out of the lock.
fn pool(_gil: Python) -> PyResult<Arc<ThreadPool>> {
    static SHARED: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    let new = |threads| {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map(Arc::new).map_err(|error| EngineError::new_err(format!("the engine cannot start a thread: {error}")))
    };
    let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    match &*shared {
        Some((process, pool)) if *process == std::process::id() => {
            if Arc::strong_count(pool) == 1 {
                Ok(pool.clone())
            } else {
                new(1)
            }
        }
        _ => {
            let pool = new(thread_limit())?;
            // A parent's threads are not here to be ended.
            std::mem::forget(shared.replace((std::process::id(), pool.clone())));
            Ok(pool)
        }
    }
}

/// Dask and batch systems set OpenMP's variable. To rayon, 0 is every core.
fn thread_limit() -> usize {
    let limit = |name: &str| std::env::var(name).ok()?.parse().ok();
    limit("RAYON_NUM_THREADS").or(limit("OMP_NUM_THREADS")).unwrap_or(0)
}
