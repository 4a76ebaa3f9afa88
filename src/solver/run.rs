//! One solve at one resolution, from the gas to the emergent profiles.

use super::emergent::{OutputKernels, Solved};
use super::lower_level::{Equilibrium, equilibrium};
use super::memory;
use super::model::{Model, Task};
use super::monitor::{History, Listener, part_of};
use super::orders::Expansion;
use super::report;
use super::tables::{Memo, Tables};
use crate::Error;
use crate::medium::{Gas, Structure};
use crate::request::{FormalSolver, LowerLevel, Medium, Numerics, Redistribution, Request, Slab};
use crate::solution::{Interior, Solution};

/// The warning for an optical depth scheme that fails.
const NEGATIVE_DEPTH: &str = "numerics.opticalDepth gave a negative Δτ in some cells, where the trapezoidal rule \
                                  stood in. Use more depths, or a monotone scheme: hermite or bezier.";

/// Everything that is kept between solves.
#[derive(Default)]
pub struct Engine {
    tables: Tables,
    output_kernels: OutputKernels,
    stage_one: Memo<(Model, f64, Numerics), Equilibrium>,
}

impl Engine {
    /// Solves a task.
    pub fn run(&mut self, task: Task, listener: Listener) -> Result<Solution, Error> {
        let mut solution = match task.problem.scattering.lower_level {
            LowerLevel::Unpolarized | LowerLevel::Polarized => self.direct(task, listener),
            LowerLevel::Corrected | LowerLevel::CorrectedStokes => self.corrected(task, listener),
        }?;
        report::finish(task.problem, &mut solution);
        Ok(solution)
    }

    fn direct(&mut self, task: Task, listener: Listener) -> Result<Solution, Error> {
        let Task { problem, gas, .. } = task;
        let mut model = task.model();
        memory::check(&model, problem.numerics.solver)?;
        let stage_one = match &gas.structure {
            Structure::Slab(slab) if problem.scattering.lower_level == LowerLevel::Polarized => {
                Some(self.stage_one(task, slab, &mut part_of(listener, 0, 2))?)
            }
            _ => None,
        };
        model.strata.populations = stage_one.as_ref().map(|stage| stage.levels.lower_populations.clone());
        let done = usize::from(stage_one.is_some());

        let scalar = problem.scattering.orders.map(|_| model.scalar());
        let iterated = scalar.as_ref().unwrap_or(&model);
        let (radiation, kernels) =
            self.tables.solve(iterated, &problem.numerics, &mut part_of(listener, done, done + 1))?;
        let abscissae = report::abscissae(problem, gas, &model);
        let frequencies = report::frequencies(gas, &abscissae);
        let mut solved = Solved { model: iterated, kernels, radiation: &radiation.estimate.radiation };
        let mut spectra = solved.spectra(&problem.output.rays, &frequencies, &mut self.output_kernels);
        let expansion =
            problem.scattering.orders.map(|n| Expansion::new(&model, kernels, iterated, &radiation.estimate, n));
        if let Some(expansion) = &expansion {
            solved = Solved { model: &model, kernels, radiation: &expansion.radiation };
            let polarized = solved.spectra(&problem.output.rays, &frequencies, &mut self.output_kernels);
            spectra
                .iter_mut()
                .zip(polarized)
                .for_each(|(own, other)| own.stokes[1..].clone_from_slice(&other.stokes[1..]));
        }

        let mut solution = report::solution(problem, gas, abscissae, spectra);
        solution.grid = model.sizes();
        let histories = stage_one.iter().map(|stage| &stage.history).chain([&radiation.history]);
        record(&mut solution, histories);
        if expansion.as_ref().is_some_and(Expansion::diverges) {
            solution.converged = false;
            solution
                .warnings
                .push("The scattering expansion diverges: its last orders grow. Leave out scattering.orders.".into());
        }
        solution.warnings.extend(depth_warning(problem, &model, radiation.negative_depth).map(String::from));
        solution.depth = problem.output.depth_at.as_ref().map(|wanted| {
            let mut profiles = solved.interior(&report::frequencies(gas, wanted));
            profiles.iter_mut().zip(wanted).for_each(|(profile, at)| profile.at = *at);
            let position = model.strata.depth.positions.iter().map(|depth| report::position(gas, *depth)).collect();
            Interior { position, profiles, levels: stage_one.map(|stage| stage.levels) }
        });
        Ok(solution)
    }

    /// The lower level's populations, which come from complete redistribution with no field.
    fn stage_one(&mut self, task: Task, slab: &Slab, listener: Listener) -> Result<Equilibrium, Error> {
        let mut problem =
            Request { medium: Medium::Slab(Slab { field: None, ..slab.clone() }), ..task.problem.clone() };
        problem.scattering.redistribution = Redistribution::Complete;
        let model = Task { problem: &problem, gas: &Gas::new(&problem)?, ..task }.model();
        let (collisions, numerics) = (slab.lower_depolarizing_ratio, &problem.numerics);
        let solve = || equilibrium(model.clone(), collisions, numerics, &mut self.tables, listener);
        self.stage_one.try_get((model.clone(), collisions, numerics.clone()), solve).cloned()
    }

    /// The correction method (Supriya et al. 2016, Eqs. 24-25): to the solution with an unpolarized lower level, add
    /// what lower-level polarization changes in complete redistribution.
    fn corrected(&mut self, task: Task, listener: Listener) -> Result<Solution, Error> {
        let mut problem = task.problem.clone();
        problem.scattering.lower_level = LowerLevel::Unpolarized;
        let mut solution = self.direct(Task { problem: &problem, ..task }, &mut part_of(listener, 0, 3))?;
        problem.output.frequencies.clone_from(&solution.frequencies);
        problem.scattering.redistribution = Redistribution::Complete;
        let without = self.direct(Task { problem: &problem, ..task }, &mut part_of(listener, 1, 3))?;
        problem.scattering.lower_level = LowerLevel::Polarized;
        let with = self.direct(Task { problem: &problem, ..task }, &mut part_of(listener, 2, 3))?;

        let fractional = task.problem.scattering.lower_level == LowerLevel::Corrected;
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

/// Writes how the stages of the iteration went.
fn record<'a>(solution: &mut Solution, histories: impl Iterator<Item = &'a History>) {
    solution.converged = true;
    for History { residuals, converged, tolerance } in histories {
        solution.residuals.extend(residuals);
        solution.converged &= converged;
        if let (false, Some(last)) = (converged, residuals.last()) {
            solution.warnings.push(format!(
                "Not converged: after {} iterations the stopping rule reads {last:.1e}, and the tolerance is {tolerance:.1e}.", residuals.len() - 1
            ));
        }
    }
    solution.iterations = solution.residuals.len() - 1;
}

/// What the user should know about `numerics.opticalDepth`.
fn depth_warning(problem: &Request, model: &Model, negative_depth: bool) -> Option<&'static str> {
    if negative_depth {
        return Some(NEGATIVE_DEPTH);
    }
    (problem.numerics.optical_depth.is_some() && model.formal_solver == FormalSolver::Galerkin).then_some(
        "numerics.opticalDepth has no effect, because the galerkin formal solver needs no optical depth scale.",
    )
}
