//! The convergence experiment of D'Anna, Janett & Belluzzi (2024), for any scheme and formal solver.

mod smoothing;
mod types;

pub use types::*;

use crate::atom::profile;
use crate::grid::{DepthGrid, LineScales};
use crate::medium::Gas;
use crate::medium::table::Table;
use crate::request::{Atmosphere, FormalSolver, Line, LineName, Medium, Method, Numerics, OpticalDepth, Request};
use crate::solution::Profiles;
use crate::solver::{Engine, Task, part_of, pool};
use crate::transfer::optical_depths;
use crate::{Error, Progress, Solution};
use std::ops::ControlFlow;

/// The cells of the coarsest grid, and of the grid that the smooth atmosphere is tabulated on.
const COARSEST: usize = 10;
const FINEST: usize = COARSEST << 9;
/// The level whose profiles are kept.
const TYPICAL: usize = 2;
/// The first level on which the errors follow a power law.
const FIRST_FITTED: usize = 3;

/// The quadrature of R_II changes from depth to depth, which leaves errors of about this size on any grid.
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

/// The smooth atmosphere of a study.
struct Experiment<'a> {
    problem: &'a Request,
    gas: Gas,
    top: f64,
    thickness: f64,
    depths: Vec<usize>,
}

/// The paper's upper limits (Sect. 3.2). The last serves for the lines that it does not treat.
fn default_top(atmosphere: &Atmosphere) -> f64 {
    match atmosphere.line {
        _ if atmosphere.table.is_some() => f64::MAX,
        _ if atmosphere.continuum_only => 1378.0,
        Some(Line::Named(LineName::SrI4607)) => 2062.0,
        _ => 2168.0,
    }
}

impl<'a> Experiment<'a> {
    fn new(request: &'a StudyRequest) -> Result<Self, Error> {
        let problem = &request.problem;
        problem.validate()?;
        let Medium::Atmosphere(atmosphere) = &problem.medium else {
            return Err(Error::invalid(
                "problem.medium.kind",
                "a study needs an atmosphere, since a slab's optical depth is exact",
            ));
        };
        if !(TYPICAL..=8).contains(&request.levels) {
            return Err(Error::invalid("levels", format!("must be from {TYPICAL} to 8, not {}", request.levels)));
        }
        if request.formal_solvers.len() > 4 || request.optical_depths.len() > 7 {
            return Err(Error::invalid("formalSolvers", "name each formal solver and each scheme at most once"));
        }
        let mut table = Table::load(atmosphere)?;
        problem.scattering.validate(table.has_field())?;
        table.rows.retain(|row| row.height_km <= request.top.unwrap_or(default_top(atmosphere)));
        if table.rows.len() < smoothing::LEAST_ROWS {
            let message = format!("{} rows are left, and smoothing needs {}", table.rows.len(), smoothing::LEAST_ROWS);
            return Err(Error::invalid(if request.top.is_some() { "top" } else { "problem.medium.table" }, message));
        }
        let table = smoothing::smoothed(&table, FINEST);
        let (top, bottom) = (table.rows[0].height_km, table.rows[FINEST].height_km);
        let depths = (0..=request.levels).map(|level| (COARSEST << level) + 1).collect();
        Ok(Self { problem, gas: Gas::tabulated(&table, atmosphere, problem), top, thickness: top - bottom, depths })
    }

    fn grid(&self, cells: usize, cellwise: bool) -> DepthGrid {
        DepthGrid::from_widths(vec![self.thickness / cells as f64; cells], cellwise)
    }

    /// Each cell's optical thickness, from the top down, at line centre and at a few frequencies in the wing.
    fn thicknesses(&self, scheme: OpticalDepth, cells: usize) -> Vec<Vec<f64>> {
        let grid = self.grid(cells, false);
        let layers: Vec<_> = grid.positions.iter().rev().map(|depth| self.gas.layer(*depth)).collect();
        let unit = layers[0].doppler;
        let at = |x: f64| {
            let line =
                layers.iter().map(|layer| layer.line_opacity * profile(x * unit / layer.doppler, layer.damping).re);
            let opacity: Vec<f64> = line.zip(&layers).map(|(line, layer)| line + layer.continuum()).collect();
            optical_depths(scheme, &grid.widths, &opacity).into_iter().rev().collect()
        };
        [0.0, 1.0, 2.0, 4.0, 16.0, 256.0].map(at).into()
    }

    fn scale(&self, cells: &[f64], every: usize) -> DepthScale {
        let tau = std::iter::once(0.0).chain(cells.iter().scan(0.0, |sum, cell| {
            *sum += cell;
            Some(*sum)
        }));
        let heights = (0..=cells.len()).map(|k| self.top - self.thickness * k as f64 / cells.len() as f64);
        DepthScale { heights: heights.step_by(every).collect(), tau: tau.step_by(every).collect() }
    }

    fn scheme(&self, scheme: OpticalDepth, exact: &[Vec<f64>]) -> SchemeStudy {
        let levels: Vec<Vec<Vec<f64>>> = self.depths.iter().map(|nodes| self.thicknesses(scheme, nodes - 1)).collect();
        // The outer tenths are left out, since most schemes fall back to a lower order there.
        let inner = |cells: &[f64]| {
            cells
                .chunks(cells.len() / COARSEST)
                .map(|c| c.iter().sum())
                .skip(1)
                .take(COARSEST - 2)
                .collect::<Vec<f64>>()
        };
        let error = |level: &Vec<Vec<f64>>| {
            let pairs = level.iter().zip(exact).flat_map(|(own, exact)| inner(own).into_iter().zip(inner(exact)));
            pairs.map(|(own, exact)| (own / exact - 1.0).abs()).fold(0.0, f64::max)
        };
        SchemeStudy {
            optical_depth: scheme,
            tau: Convergence::new(&self.depths, levels.iter().map(error).collect(), 0.0),
            negative: levels.iter().map(|level| level.iter().flatten().any(|cell| *cell <= 0.0)).collect(),
            scales: levels.iter().take(4).map(|level| self.scale(&level[0], 1)).collect(),
        }
    }

    /// The problem with the paper's 12 inclinations, and a tolerance below any error that is measured.
    fn with(&self, solver: FormalSolver, scheme: Option<OpticalDepth>) -> Request {
        let own = &self.problem.numerics;
        let numerics = Numerics {
            formal_solver: Some(solver),
            optical_depth: scheme,
            solver: Method::Auto,
            tolerance: Some(own.tolerance.unwrap_or(1e-9)),
            inclinations: Some(own.inclinations.unwrap_or(12)),
            ..own.clone()
        };
        let mut problem = Request { numerics, ..self.problem.clone() };
        problem.output.depth_at = None;
        problem
    }

    /// One solve. All share their frequency `scales`, so that only the depth grid changes.
    fn solve(
        &self,
        problem: &Request,
        grid: &DepthGrid,
        scales: &LineScales,
        progress: Listener,
    ) -> Result<Solution, Error> {
        Engine::default()
            .run(Task { depth: Some(grid), scales: Some(scales), ..Task::new(problem, &self.gas) }, progress)
    }
}

type Listener<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// The largest relative error of one Stokes parameter. A polarized one passes through zero, so it has an offset.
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

/// Runs a convergence study. The reference is the Galerkin solution on far more cells than it needs.
///
/// # Errors
/// [`Error::Invalid`] if the request is wrong or too large, and [`Error::Cancelled`] if `progress` breaks.
pub fn study(request: &StudyRequest, progress: Listener) -> Result<Study, Error> {
    pool::inside(progress, |progress| run(request, progress))
}

fn run(request: &StudyRequest, progress: Listener) -> Result<Study, Error> {
    let (experiment, numerics) = (Experiment::new(request)?, &request.problem.numerics);
    let (mut solvers, mut schemes) = (request.formal_solvers.clone(), request.optical_depths.clone());
    solvers.extend(solvers.is_empty().then(|| numerics.formal_solver.unwrap_or(FormalSolver::DeloParabolic)));
    schemes.extend(schemes.is_empty().then(|| numerics.optical_depth.unwrap_or(OpticalDepth::Hermite)));
    let with_schemes = |solver: &FormalSolver| match solver {
        FormalSolver::Galerkin => vec![(*solver, None)],
        _ => schemes.iter().map(|scheme| (*solver, Some(*scheme))).collect(),
    };
    let methods: Vec<(FormalSolver, Option<OpticalDepth>)> = solvers.iter().flat_map(with_schemes).collect();

    let problem = experiment.with(FormalSolver::Galerkin, None);
    let finest = COARSEST << request.levels;
    let grid =
        experiment.grid(if solvers.contains(&FormalSolver::Galerkin) { finest } else { finest / 4 }.max(160), true);
    let model = Task { depth: Some(&grid), ..Task::new(&problem, &experiment.gas) }.model();
    let (scales, floor) = (model.scales, if model.theory.coherent { KERNEL_NOISE } else { 0.0 });
    let parts = 1 + methods.len() * experiment.depths.len();
    let reference = experiment.solve(&problem, &grid, &scales, &mut part_of(progress, 0, parts))?;

    let (mut runs, mut converged, mut done) = (Vec::new(), reference.converged, 0);
    for (formal_solver, optical_depth) in methods {
        let (problem, mut levels) = (experiment.with(formal_solver, optical_depth), Vec::new());
        for nodes in &experiment.depths {
            let grid = if optical_depth.is_none() {
                experiment.grid(nodes.div_ceil(3), true)
            } else {
                experiment.grid(nodes - 1, false)
            };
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
        wavelengths: reference.wavelengths.unwrap_or_default(),
        reference: reference.rays,
        converged,
    })
}
