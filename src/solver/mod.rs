//! Solves (1 − ΛΣ) J = b for the moments J of the radiation field, and reports the light that leaves.

mod emergent;
mod error_bar;
mod iterate;
mod krylov;
mod local;
mod lower_level;
mod memory;
mod model;
mod monitor;
mod orders;
pub(crate) mod pool;
pub mod probe;
mod report;
mod run;
mod system;
mod tables;
#[cfg(test)]
mod tests;
mod two_stream;

pub(crate) use model::Task;
pub(crate) use monitor::part_of;
pub(crate) use run::Engine;

use crate::medium::Gas;
use crate::{Error, Problem, Progress, Solution};
use std::ops::ControlFlow;

/// A solver that keeps its tables and its last solution between calls.
///
/// A new line of sight then costs one formal solution, and a new weak field a few iterations. The results agree with
/// those of a fresh solver within the tolerance.
#[derive(Default)]
pub struct Solver {
    engine: Engine,
}

impl Solver {
    /// A solver with no tables yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves `problem`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the problem is wrong, or too large for the memory limit.
    pub fn solve(&mut self, problem: &Problem) -> Result<Solution, Error> {
        self.solve_with(problem, &mut |_| ControlFlow::Continue(()))
    }

    /// Solves `problem`, and reports each iteration to `progress`. With threads, the solve runs on meanwhile, so it
    /// stops an iteration after `progress` breaks.
    ///
    /// # Errors
    /// As [`Self::solve`], and [`Error::Cancelled`] if `progress` breaks.
    pub fn solve_with(
        &mut self,
        problem: &Problem,
        progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        problem.validate()?;
        pool::inside(progress, |progress| self.solve_valid(problem, progress))
    }

    fn solve_valid(&mut self, problem: &Problem, progress: monitor::Listener) -> Result<Solution, Error> {
        let gas = Gas::new(problem)?;
        let task = Task::new(problem, &gas);
        if !problem.numerics.estimate_error {
            return self.engine.run(task, progress);
        }
        let mut solution = self.engine.run(task, &mut part_of(progress, 0, 4))?;
        // The finer solves may need all the memory that there is.
        if !memory::is_small(&task.model()) {
            self.engine = Engine::default();
        }
        error_bar::estimate(task, &mut solution, progress)?;
        Ok(solution)
    }
}
