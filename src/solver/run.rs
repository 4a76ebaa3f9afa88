//! One solve at one resolution, from the medium to the emergent profiles.

use super::discrete::{Discretization, Task, memory};
use super::iterate::{Cache, Memo};
use super::lower_level::{Equilibrium, equilibrium};
use super::orders::Expansion;
use super::report::{self, OutputKernels, Solved};
use crate::error::{Error, full_engine_only};
use crate::medium::{Kind, Medium};
use crate::request::{self, FormalSolver, LowerLevel, Numerics, Redistribution, Request, Slab};
use crate::solution::{Interior, Listener, Solution, part_of};

/// The warning for an optical depth scheme that fails.
const NEGATIVE_DEPTH: &str = "numerics.opticalDepth gave a negative Δτ in some cells, where the trapezoidal rule \
                              stood in. Use more depths, or a monotone scheme: hermite or bezier.";

/// Everything that is kept between solves.
#[derive(Default)]
pub struct Engine {
    cache: Cache,
    output_kernels: OutputKernels,
    /// Stage 1 of a polarized lower level has an equation of its own.
    stage_one_cache: Cache,
    stage_one: Memo<(Discretization, f64, Numerics), Equilibrium>,
}

impl Engine {
    /// Solves a task.
    pub fn run(&mut self, task: Task, listener: Listener) -> Result<Solution, Error> {
        let mut solution = self.unfinished(task, listener)?;
        report::finish(task.request, &mut solution);
        Ok(solution)
    }

    /// The numbers as they come out, before [`report::finish`] makes them physical.
    pub(super) fn unfinished(&mut self, task: Task, listener: Listener) -> Result<Solution, Error> {
        match task.request.lower_level() {
            LowerLevel::Unpolarized | LowerLevel::Polarized => self.direct(task, listener),
            LowerLevel::Corrected | LowerLevel::CorrectedStokes => self.corrected(task, listener),
        }
    }

    fn direct(&mut self, task: Task, listener: Listener) -> Result<Solution, Error> {
        let Task { request, medium, .. } = task;
        if task.formal_solver() != FormalSolver::MOST_ACCURATE {
            full_engine_only()?;
        }
        let mut discrete = task.discretize();
        memory::check(&discrete, request.numerics.solver)?;
        let stage_one = match &medium.kind {
            Kind::Slab(slab) if request.lower_level() == LowerLevel::Polarized => {
                let task = Task { depth: Some(&discrete.layers.depth), ..task };
                Some(self.stage_one(task, slab, &mut part_of(listener, 0, 2))?)
            }
            _ => None,
        };
        if let Some(stage) = &stage_one {
            discrete.set_lower_populations(&stage.levels.lower_populations)?;
        }
        let done = usize::from(stage_one.is_some());

        let scalar = request.scattering.orders.map(|_| discrete.scalar());
        let iterated = scalar.as_ref().unwrap_or(&discrete);
        let (radiation, kernels) = match task.nearby.filter(|_| full_engine_only().is_ok()) {
            Some(tolerance) => self.cache.nearby(iterated, tolerance, listener)?,
            None => self.cache.solve(iterated, &request.numerics, &mut part_of(listener, done, done + 1))?,
        };
        let abscissae = report::abscissae(request, medium, &discrete);
        let frequencies = report::frequencies(medium, &abscissae);
        let contributions = report::wants_contributions(request, abscissae.len() * discrete.nodes())?;
        let mut solved =
            Solved { discrete: iterated, kernels, radiation: &radiation.estimate.radiation, contributions };
        let mut spectra = solved.spectra(&request.output.rays, &frequencies, &mut self.output_kernels);
        let photon_warning = radiation.conserving.as_ref().and_then(|radiation| {
            let without = Solved { radiation, ..solved };
            let without = without.spectra(&request.output.rays, &frequencies, &mut self.output_kernels);
            report::photon_warning(request, &spectra, &without)
        });
        let expansion = request
            .scattering
            .orders
            .map(|n| Expansion::new(&discrete, kernels, iterated, &radiation.estimate, n))
            .transpose()?;
        if let Some(expansion) = &expansion {
            solved = Solved { discrete: &discrete, radiation: &expansion.radiation, ..solved };
            let polarized = solved.spectra(&request.output.rays, &frequencies, &mut self.output_kernels);
            spectra
                .iter_mut()
                .zip(polarized)
                .for_each(|(own, other)| own.stokes[1..].clone_from_slice(&other.stokes[1..]));
        }

        let mut solution = report::solution(request, medium, &discrete, abscissae, spectra);
        let histories = stage_one.iter().map(|stage| &stage.history).chain([&radiation.history]);
        report::record(&mut solution, histories);
        if expansion.as_ref().is_some_and(Expansion::diverges) {
            solution.converged = false;
            solution
                .warnings
                .push("The scattering expansion diverges: its last orders grow. Leave out scattering.orders.".into());
        }
        solution.warnings.extend(photon_warning);
        solution.warnings.extend(depth_warning(request, &discrete, radiation.negative_depth));
        solution.depth = request.output.depth_at.as_ref().map(|wanted| {
            let mut profiles = solved.interior(&report::frequencies(medium, wanted));
            profiles.iter_mut().zip(wanted).for_each(|(profile, at)| profile.at = *at);
            let position =
                discrete.layers.depth.positions.iter().map(|depth| report::position(medium, *depth)).collect();
            Interior { position, profiles, levels: stage_one.map(|stage| stage.levels) }
        });
        Ok(solution)
    }

    /// The lower level's populations, which come from complete redistribution with no field.
    fn stage_one(&mut self, task: Task, slab: &Slab, listener: Listener) -> Result<Equilibrium, Error> {
        let slab = Slab { field: None, ..slab.clone() };
        let mut request = Request { medium: request::Medium::Slab(slab.clone()), ..task.request.clone() };
        request.scattering.redistribution = Redistribution::Complete;
        let discrete = Task { request: &request, medium: &Medium::slab(&slab, &request), ..task }.discretize();
        let (collisions, numerics) = (slab.lower_depolarizing_ratio, &request.numerics);
        let solve = || equilibrium(discrete.clone(), collisions, numerics, &mut self.stage_one_cache, listener);
        self.stage_one.try_get((discrete.clone(), collisions, numerics.clone()), solve).cloned()
    }

    /// The correction method (Supriya et al. 2016, Eqs. 24-25): to the solution with an unpolarized lower level, add
    /// what lower-level polarization changes in complete redistribution.
    fn corrected(&mut self, task: Task, listener: Listener) -> Result<Solution, Error> {
        // The three solves share their depths, at which the levels are reported.
        let depth = task.layers().depth;
        let (task, mut request) = (Task { depth: Some(&depth), ..task }, task.request.clone());
        request.scattering.lower_level = Some(LowerLevel::Unpolarized);
        let mut solution = self.direct(Task { request: &request, ..task }, &mut part_of(listener, 0, 3))?;
        request.output.frequencies.clone_from(&solution.frequencies);
        request.scattering.redistribution = Redistribution::Complete;
        let without = self.direct(Task { request: &request, ..task }, &mut part_of(listener, 1, 3))?;
        request.scattering.lower_level = Some(LowerLevel::Polarized);
        let with = self.direct(Task { request: &request, ..task }, &mut part_of(listener, 2, 3))?;

        let fractional = task.request.lower_level() == LowerLevel::Corrected;
        for (ray, (with, without)) in solution.rays.iter_mut().zip(with.rays.iter().zip(&without.rays)) {
            for (k, (q, i)) in ray.q.iter_mut().zip(&ray.i).enumerate() {
                let [with, without] = [with, without].map(|other| match fractional {
                    true if other.i[k] > 0.0 => other.q[k] / other.i[k] * i,
                    _ => other.q[k],
                });
                *q += with - without;
            }
        }
        for other in [without, with] {
            solution.converged &= other.converged;
            solution.warnings.extend(other.warnings);
            if let (Some(own), Some(other)) = (&mut solution.depth, other.depth) {
                own.levels = other.levels;
            }
        }
        solution.warnings.dedup();
        Ok(solution)
    }
}

/// What the user should know about `numerics.opticalDepth`.
fn depth_warning(request: &Request, discrete: &Discretization, negative_depth: bool) -> Option<String> {
    if negative_depth {
        return Some(NEGATIVE_DEPTH.into());
    }
    let unused = request.numerics.optical_depth.is_some() && !discrete.formal_solver.integrator().needs().optical_depth;
    unused.then(|| {
        let name = serde_json::json!(discrete.formal_solver);
        let name = name.as_str().unwrap_or("chosen");
        format!("numerics.opticalDepth has no effect, because the {name} formal solver needs no optical depth scale.")
    })
}
