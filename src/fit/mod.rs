//! From an observed profile to the keys that explain it.
//!
//! ```
//! use stokeslab::fit::{FitRequest, fit};
//!
//! let request = FitRequest::from_json(r#"{
//!     "problem": { "medium": { "kind": "cloud" }, "output": { "rays": [{ "mu": 1 }] } },
//!     "observation": "air_wavelength_angstrom,I,sigma_I\n10830.1,0.88,0.01\n10830.3,0.8,0.01\n10830.5,0.87,0.01\n",
//!     "free": ["medium.opticalDepth"] }"#)?;
//! let best = &fit(&request)?.solutions[0];
//! assert!(best.errors["medium.opticalDepth"] < 0.1 * best.values["medium.opticalDepth"]);
//! # Ok::<(), stokeslab::Error>(())
//! ```

mod answer;
mod data;
mod descent;
mod judgement;
mod minima;
mod model;
mod request;
mod search;
mod setup;
mod space;
mod surroundings;

pub use answer::*;
pub use request::*;

use crate::error::{Error, full_engine_only};
use crate::request::{Accuracy, Medium, Request, VERSION};
use crate::solution::Listener;
use crate::solver::forward::{Forward, bare};
use crate::solver::{Solver, supervise, wanted};
use data::Part;
use descent::{Care, Descent};
use minima::Minima;
use model::{Model, Tally};
use setup::{Setup, of_problem};
use std::ops::ControlFlow;

/// Fits an observation.
///
/// # Errors
/// As [`Solver::fit_with`].
pub fn fit(request: &FitRequest) -> Result<Fit, Error> {
    Solver::new().fit_with(request, &mut |_| ControlFlow::Continue(()))
}

impl Solver {
    /// Fits an observation, and reports to `progress`. If that breaks, the fit is `cancelled`, and has the best so far.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the request or the observation is wrong, or the first guess cannot be solved, and
    /// [`Error::Internal`] if the engine fails.
    pub fn fit_with(
        &mut self,
        request: &FitRequest,
        progress: &mut dyn FnMut(FitProgress) -> ControlFlow<()>,
    ) -> Result<Fit, Error> {
        full_engine_only()?;
        let setup = Setup::new(request)?;
        let mut fit = Fit {
            version: VERSION,
            warnings: [&request.problem.warnings[..], &setup.warnings].concat(),
            free: setup.space.keys.iter().map(|key| key.path.clone()).collect(),
            points: setup.data.count(Part::All),
            observation: setup.observation.clone(),
            ..Fit::default()
        };
        match supervise(progress, |listener| run(self, (request, &setup), &mut fit, listener)) {
            Err(Error::Cancelled) => Ok(Fit { cancelled: true, converged: false, ..fit }),
            result => result.map(|()| fit).map_err(of_problem),
        }
    }
}

/// Fills in `fit`, as far as it comes.
fn run(
    solver: &mut Solver,
    (request, setup): (&FitRequest, &Setup),
    fit: &mut Fit,
    listener: Listener<FitProgress>,
) -> Result<(), Error> {
    let forward = Forward::new(solver, wanted(&setup.problem.output).unwrap_or_default(), setup.space.reach());
    let model = &mut Model::new(&setup.space, &setup.data, forward, Tally::new(listener));
    let (problem, mut minima) = (bare(&setup.problem), Minima::default());
    let found = find(model, &problem, request.search, &mut minima);
    fit.solves = model.tally.progress.solves;

    // A fit that was cancelled may have been on its way to a better minimum than any that it has.
    let is_unfinished = |best: &&model::Trial| {
        found.is_err() && minima.0.first().is_none_or(|first| best.chi_square < first.trial.chi_square - first.level)
    };
    let unfinished = model.tally.best.as_ref().filter(is_unfinished).cloned();
    let Some(best) = unfinished.as_ref().or(minima.0.first().map(|first| &first.trial)) else { return found };
    fit.solutions.extend(unfinished.as_ref().map(|trial| setup.bare_solution(trial)).transpose()?);
    let mut saturates = |point: &[f64]| {
        let (problem, unheard) = (model.problem(point)?, &mut |_| ControlFlow::Continue(()));
        Ok::<_, Error>(!setup.space.fields.is_empty() && model.forward.saturates(&problem, unheard)?)
    };
    let of_best = !minima.0.is_empty() && saturates(&best.point)?;
    for minimum in &minima.0 {
        fit.solutions.push(setup.solution(minimum, best, [saturates(&minimum.trial.point)?, of_best])?);
    }
    found?;
    fit.converged = fit.solutions[0].converged;
    fit.warnings.extend(model.forward.warnings(&fit.solutions[0].problem, &mut |_| model.tally.report())?);

    if let Some((places, map)) = setup.map.zip(request.map.as_ref()) {
        fit.map = Some(surroundings::map(model, &best.point, places, map.points)?);
    }
    if request.spread {
        fit.spread = Some(surroundings::spread(model, &problem, &best.point, &mut fit.warnings)?);
    }
    fit.solves = model.tally.progress.solves;
    Ok(())
}

/// Adds the `minima` of `problem` on its own grids: at least one, unless it fails.
fn find(model: &mut Model, problem: &Request, search: Search, minima: &mut Minima) -> Result<(), Error> {
    let space = model.space;
    let search = if space.keys.is_empty() { Search::None } else { search };
    let mut starts = vec![space.start.clone()];
    if search == Search::Global {
        let mut coarse = problem.clone();
        coarse.numerics.accuracy = Accuracy::Draft;
        model.take(coarse, Some(1e-4));
        // If the first guess is refused, the user hears why.
        model.approach(&space.start, 0.0)?;
        model.trial(&space.start)?;
        let most = if matches!(problem.medium, Medium::Cloud(_)) { 8 } else { 5 };
        let found = search::search(model, problem)?.0.into_iter().take(most).map(|minimum| minimum.trial.point);
        starts = Some(Vec::from_iter(found)).filter(|found| !found.is_empty()).unwrap_or(starts);
    }
    // What the iteration leaves must be far below the noise.
    let tolerance = (0.1 * model.data.least_noise()).clamp(1e-8, 1e-5);
    model.take(problem.clone(), (!space.keys.is_empty()).then_some(tolerance));
    model.tally.reach(Stage::Refinement, 0.0);
    let places = space.all();
    let descent = Descent::new(&places, Part::All, Care::FINE);
    if search == Search::None {
        minima.0.push(descent.at(model, &space.start)?);
        return Ok(());
    }
    minima.0.extend(descent.from(model, &starts[0])?);
    starts.iter().enumerate().skip(1).try_for_each(|(n, start)| {
        model.tally.reach(Stage::Refinement, n as f64 / starts.len() as f64);
        minima.descend(model, start, Care::FINE)
    })
}
