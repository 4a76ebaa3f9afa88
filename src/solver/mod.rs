//! Solves (1 − ΛΣ) J = b for the moments J of the radiation field, and reports the light that leaves.
//!
//! `discrete/` makes a request into that equation, `iterate/` solves it, and `report/` turns J into a result. `run.rs`
//! leads one solve through the three, and the files beside it are the methods that take several solves. A cloud
//! has no such equation, and `cloud/` takes it from the request to the result. `forward/` adds the instrument and the
//! responses to either.

mod cloud;
mod discrete;
mod error_bar;
pub(crate) mod forward;
mod guard;
mod iterate;
mod lower_level;
pub(crate) mod medium;
mod orders;
mod pool;
pub mod probe;
mod report;
mod run;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub(crate) use cloud::tests::helium_crossings;
pub(crate) use discrete::Task;
pub(crate) use guard::supervise;
pub(crate) use report::wanted;
pub(crate) use run::Engine;

use crate::error::full_engine_only;
use crate::full_only::FullOnly;
use crate::populations::{Fineness, StepOne};
use crate::request::{Medium, Request};
use crate::solution::{Listener, part_of};
use crate::{Error, Progress, Solution};
use forward::{Sunlight, Wishes};
use medium::Prepared;
use std::ops::ControlFlow;

/// A solver that keeps its tables and its last solution between calls.
///
/// A new line of sight then costs one formal solution, and a new weak field a few iterations. The results agree with
/// those of a fresh solver within the tolerance.
#[derive(Default)]
pub struct Solver {
    step_one: FullOnly<StepOne>,
    engine: Engine,
    /// For the same atmosphere without its line.
    continuum: FullOnly<Engine>,
    clouds: FullOnly<cloud::Clouds>,
}

impl Solver {
    /// A solver with no tables yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves `request`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the problem is wrong, or too large for the memory limit, and
    /// [`Error::Internal`] if the engine fails.
    pub fn solve_request(&mut self, request: &Request) -> Result<Solution, Error> {
        self.solve_request_with(request, &mut |_| ControlFlow::Continue(()))
    }

    /// Solves `request`, and reports each iteration to `progress`. With threads, the solve runs on meanwhile, so it
    /// stops an iteration after `progress` breaks.
    ///
    /// # Errors
    /// As [`Self::solve_request`], and [`Error::Cancelled`] if `progress` breaks.
    pub fn solve_request_with(
        &mut self,
        request: &Request,
        progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        request.validate()?;
        supervise(progress, |progress| self.solve_valid(request, progress))
    }

    fn solve_valid(&mut self, request: &Request, progress: Listener) -> Result<Solution, Error> {
        if !request.output.is_observed() {
            return Ok(self.emergent(request, request.numerics.accuracy.into(), &mut |_| {}, progress)?.0);
        }
        let (wishes, mut sunlight) = (Wishes::new(request)?, None);
        let (fineness, keep) =
            (forward::fineness(request, wishes.reach()), &mut |raw: &_| sunlight = Some(Sunlight::of(raw)));
        let (mut solution, medium) = self.emergent(request, fineness, keep, &mut part_of(progress, 0, 2))?;
        wishes.grant((self, medium.as_ref()), (request, sunlight), &mut solution, &mut part_of(progress, 1, 2))?;
        Ok(solution)
    }

    /// The light that leaves, and the medium unless it is a cloud. `unfinished` sees the numbers as they come out.
    fn emergent(
        &mut self,
        request: &Request,
        fineness: Fineness,
        unfinished: &mut dyn FnMut(&Solution),
        progress: Listener,
    ) -> Result<(Solution, Option<crate::medium::Medium>), Error> {
        let mut finish = |mut solution: Solution| {
            unfinished(&solution);
            report::finish(request, &mut solution);
            solution
        };
        if let Medium::Cloud(keys) = &request.medium {
            full_engine_only()?;
            return Ok((finish(cloud::unfinished(&mut self.clouds, request, keys, progress)?), None));
        }
        // Step one, where it has work to do, counts as the first half.
        let mut done = 0.0;
        let prepared = Prepared::new(&mut self.step_one, request, fineness, &mut |step| {
            done = step.fraction / 2.0;
            progress(Progress { fraction: done, ..step })
        })?;
        let progress =
            &mut |step: Progress| progress(Progress { fraction: done + (1.0 - done) * step.fraction, ..step });
        let task = Task::new(request, &prepared.medium);
        let parts = if request.numerics.estimate_error { 4 + usize::from(prepared.model.is_some()) } else { 1 };
        let mut solution = finish(self.engine.unfinished(task, &mut part_of(progress, 0, parts))?);
        if request.numerics.estimate_error {
            let waiting = &mut |step| progress(Progress { fraction: 1.0 / parts as f64, ..step });
            let other = prepared.on_other_grids(request, error_bar::REFINEMENT, waiting)?;
            error_bar::estimate(&mut self.engine, (task, other.as_ref()), &mut solution, progress)?;
        }
        let medium = prepared.describe(&mut solution);
        Ok((solution, Some(medium)))
    }
}

/// Solves one request. To solve several that are alike, keep a [`Solver`].
///
/// # Errors
/// As [`Solver::solve_request`].
pub fn solve_request(request: &Request) -> Result<Solution, Error> {
    Solver::new().solve_request(request)
}
