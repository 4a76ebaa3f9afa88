//! Why a problem could not be solved.

/// A refusal. A solve that merely fails to converge is a [`Solution`](crate::Solution) that says so.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem is wrong, or asks for something that the theory or the memory limit rules out.
    #[error("{key}: {message}")]
    Invalid {
        /// Path of the offending key, such as `medium.field.hanle`.
        key: String,
        /// What is wrong, and what to do about it.
        message: String,
    },
    /// The progress callback asked to stop.
    #[error("the solve was cancelled")]
    Cancelled,
    /// The engine met a singular matrix, or broke a rule of its own. The problem may be sound.
    #[error("the engine failed: {0}. Please report this, with the problem")]
    Internal(String),
    /// The small engine, which only an embed has, leaves this problem to the full one.
    #[cfg(small_engine)]
    #[error("this needs the full engine")]
    NeedsFullEngine,
}

impl Error {
    pub(crate) fn invalid(key: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Invalid { key: key.into(), message: message.into() }
    }
}

/// Stops the small engine here, so that the compiler can leave out all that follows.
#[inline(always)]
pub(crate) fn full_engine_only() -> Result<(), Error> {
    #[cfg(small_engine)]
    return Err(Error::NeedsFullEngine);
    #[cfg(not(small_engine))]
    Ok(())
}
