//! The convergence experiment of D'Anna, Janett & Belluzzi (2024), for any scheme and formal solver.

mod experiment;
mod smoothing;
mod types;

pub use types::*;

use crate::Error;
use crate::request::{FormalSolver, OpticalDepth};
use crate::solution::Profiles;
use crate::solution::{Listener, Progress, part_of};
use crate::solver::{Task, supervise};
use experiment::{COARSEST, Experiment, FINEST, TYPICAL};

/// The first level on which the errors follow a power law.
const FIRST_FITTED: usize = 3;

/// Below `fine`, the samples of R_II move from depth to depth, which leaves errors of about this size on any grid.
const KERNEL_NOISE: f64 = 1e-5;
/// How many times larger they are, relatively, in the polarization.
const POLARIZED_NOISE: f64 = 20.0;

impl Convergence {
    /// The fit leaves out the coarsest grids, and the errors below a `floor`, as long as three points remain.
    fn new(depths: &[usize], errors: Vec<f64>, floor: f64) -> Self {
        let end = errors.iter().take_while(|error| **error > floor).count().max(3);
        let fitted = depths.iter().zip(&errors).take(end).skip(FIRST_FITTED.min(end - 3));
        let points: Vec<(f64, f64)> = fitted.map(|(nodes, error)| ((*nodes as f64).ln(), error.ln())).collect();
        let mean = points.iter().map(|(x, _)| x).sum::<f64>() / points.len() as f64;
        let moment = |of: fn(&(f64, f64)) -> f64| points.iter().map(|point| (point.0 - mean) * of(point)).sum::<f64>();
        let order = -moment(|point| point.1) / moment(|point| point.0);
        Self { errors, order: order.is_finite().then_some(order) }
    }
}

/// The largest relative error of one Stokes parameter (Eq. 17). A polarized one passes through zero, so it has an offset.
fn error(rays: &[Profiles], reference: &[Profiles], stokes: fn(&Profiles) -> &Vec<f64>) -> f64 {
    const OFFSET: f64 = 1e-2;
    let largest = |of: fn(&Profiles) -> &Vec<f64>| reference.iter().flat_map(of).fold(0.0, |a: f64, b| a.max(b.abs()));
    let signed = reference.iter().any(|ray| stokes(ray) != &ray.i);
    if largest(stokes) < 1e-12 * largest(|ray| &ray.i) {
        return 0.0;
    }
    let offset = if signed { OFFSET * largest(stokes) } else { 1e-300 };
    let pairs = rays.iter().zip(reference).flat_map(|(own, exact)| stokes(own).iter().zip(stokes(exact)));
    pairs.map(|(own, exact)| (own - exact).abs() / (exact.abs() + offset)).fold(0.0, f64::max)
}

/// Runs a convergence study. The reference is the default solver's solution on far more cells than it needs.
///
/// # Errors
/// [`Error::Invalid`] if the request is wrong or too large, and [`Error::Cancelled`] if `progress` breaks.
pub fn study(request: &StudyRequest, progress: Listener) -> Result<Study, Error> {
    supervise(progress, |progress| run(request, progress))
}

fn run(request: &StudyRequest, progress: Listener) -> Result<Study, Error> {
    let (experiment, numerics) = (
        Experiment::new(request, &mut |step| progress(Progress { fraction: 0.0, ..step }))?,
        &request.problem.numerics,
    );
    let (mut solvers, mut schemes) = (request.formal_solvers.clone(), request.optical_depths.clone());
    solvers.extend(solvers.is_empty().then(|| numerics.formal_solver.unwrap_or(FormalSolver::DeloParabolic)));
    schemes.extend(schemes.is_empty().then(|| numerics.optical_depth.unwrap_or(OpticalDepth::Hermite)));
    let with_schemes = |solver: &FormalSolver| match solver.integrator().needs().optical_depth {
        true => schemes.iter().map(|scheme| (*solver, Some(*scheme))).collect(),
        false => vec![(*solver, None)],
    };
    let methods: Vec<(FormalSolver, Option<OpticalDepth>)> = solvers.iter().flat_map(with_schemes).collect();

    let (best, finest) = (FormalSolver::MOST_ACCURATE, COARSEST << request.levels);
    let cells = if solvers.contains(&best) { finest } else { finest / 4 }.max(160);
    let (problem, grid) = (experiment.with(best, None), experiment.grid(cells, best.integrator().needs().placement));
    let discrete = Task { depth: Some(&grid), ..Task::new(&problem, &experiment.medium) }.discretize();
    let noisy = discrete.physics.branches.coherent() && discrete.quadrature.anchor.is_none();
    let (scales, floor) = (discrete.scales, if noisy { KERNEL_NOISE } else { 0.0 });
    let parts = 1 + methods.len() * experiment.depths.len();
    let reference = experiment.solve(&problem, &grid, &scales, &mut part_of(progress, 0, parts))?;

    let (mut runs, mut converged, mut done) = (Vec::new(), reference.converged, 0);
    for (formal_solver, optical_depth) in methods {
        let (problem, mut levels) = (experiment.with(formal_solver, optical_depth), Vec::new());
        for nodes in &experiment.depths {
            let placement = formal_solver.integrator().needs().placement;
            let grid = experiment.grid(placement.cells(*nodes), placement);
            done += 1;
            let solution = experiment.solve(&problem, &grid, &scales, &mut part_of(progress, done, parts))?;
            // The coarsest grids may well give unphysical profiles, or none: that is a finding, not a failure.
            converged &= levels.len() < TYPICAL || solution.residuals.last() <= problem.numerics.tolerance.as_ref();
            levels.push(solution.rays);
        }
        let stokes: [fn(&Profiles) -> &Vec<f64>; 4] = [|ray| &ray.i, |ray| &ray.q, |ray| &ray.u, |ray| &ray.v];
        let errors = |stokes| levels.iter().map(|rays| error(rays, &reference.rays, stokes)).collect();
        let floor = |k: usize| if k == 0 { floor } else { POLARIZED_NOISE * floor };
        let [i, q, u, v] = std::array::from_fn(|k| Convergence::new(&experiment.depths, errors(stokes[k]), floor(k)));
        runs.push(SolverStudy { formal_solver, optical_depth, i, q, u, v, profiles: levels.swap_remove(TYPICAL) });
    }
    let exact = experiment.thicknesses(OpticalDepth::Spline, FINEST);
    Ok(Study {
        schemes: schemes.iter().map(|scheme| experiment.scheme(*scheme, &exact)).collect(),
        reference_scale: experiment.scale(&exact[0], FINEST / 160),
        depths: experiment.depths,
        runs,
        wavelengths: reference.wavelengths.ok_or_else(|| Error::Internal("an atmosphere has no wavelengths".into()))?,
        reference: reference.rays,
        converged,
        warnings: reference.warnings,
    })
}
