//! Polarized spectral line transfer: scattering, the Hanle effect and the Zeeman effect.

#[cfg(test)]
mod bindings;
mod error;
pub mod medium;
pub mod problem;
pub mod solution;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::Error;
pub use problem::Problem;
pub use solution::{Progress, Solution};
use std::ops::ControlFlow;

/// Solves one problem.
pub fn solve(problem: &Problem) -> Result<Solution, Error> {
    Solver::new().solve(problem)
}

/// A solver that keeps its tables between calls.
#[derive(Default)]
pub struct Solver {}

impl Solver {
    /// A solver with no tables yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves `problem`.
    pub fn solve(&mut self, problem: &Problem) -> Result<Solution, Error> {
        self.solve_with(problem, &mut |_| ControlFlow::Continue(()))
    }

    /// Solves `problem`, and reports to `progress`, which may cancel.
    pub fn solve_with(
        &mut self,
        problem: &Problem,
        _progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        problem.validate()?;
        Err(Error::invalid("problem", "this build has no numerical engine"))
    }
}
