//! Turns a broken invariant into an error.
//!
//! The inner loops cannot afford a `Result`, so a shape that does not fit panics there. No such panic leaves a solve.
//! In wasm it is a trap, which the JavaScript side reports as an `EngineError`.

use super::pool;
use crate::Error;
use crate::solution::Listener;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Runs `work` on the thread pool. A panic in it is an [`Error::Internal`]; one in the caller's `listener` stays theirs.
pub fn supervise<T: Send, P: Send>(
    listener: Listener<P>,
    work: impl FnOnce(Listener<P>) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let mut listening = false;
    let watched = &mut |progress| {
        listening = true;
        let flow = listener(progress);
        listening = false;
        flow
    };
    // A solver's caches hold only finished values, so it may be used again.
    catch_unwind(AssertUnwindSafe(|| pool::inside(watched, work))).unwrap_or_else(|panic| {
        if listening {
            resume_unwind(panic);
        }
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::Internal(text.unwrap_or("a rule of its own is broken").into()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::numeric::shaped;
    use std::ops::ControlFlow;

    #[test]
    fn a_broken_invariant_is_an_error_and_a_listeners_panic_is_not() {
        let result = supervise(&mut |()| ControlFlow::Continue(()), |_| Ok(shaped(&[1.0; 3], (2, 2)).sum()));
        assert!(matches!(result, Err(Error::Internal(text)) if text.contains("shape")));
        let report = |listener: Listener| Ok(listener(Progress { iteration: 0, residual: 1.0, fraction: 0.0 }));
        assert!(catch_unwind(|| supervise(&mut |_| panic!("in the listener"), report)).is_err());
    }
}
