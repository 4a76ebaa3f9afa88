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
}

impl Error {
    pub(crate) fn invalid(key: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Invalid { key: key.into(), message: message.into() }
    }
}
