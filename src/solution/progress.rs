//! Following a solve while it runs.

use serde::Serialize;
use std::ops::ControlFlow;

/// How far a solve has come.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Progress {
    /// Steps taken so far.
    pub iteration: usize,
    /// The stopping rule's measure now.
    pub residual: f64,
    /// A guess at the share of the work that is done, from 0 to 1.
    pub fraction: f64,
}

/// Is told how far a solve has come, and may cancel it.
pub(crate) type Listener<'a, P = Progress> = &'a mut dyn FnMut(P) -> ControlFlow<()>;

/// Reports one of `parts` solves as its share of the whole.
pub(crate) fn part_of(listener: Listener, part: usize, parts: usize) -> impl FnMut(Progress) -> ControlFlow<()> {
    move |progress| listener(Progress { fraction: (part as f64 + progress.fraction) / parts as f64, ..progress })
}
