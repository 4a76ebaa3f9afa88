//! The smooth atmosphere of a study, on any of its grids.

use super::{Convergence, DepthScale, SchemeStudy, StudyRequest, smoothing};
use crate::grid::{DepthGrid, LineScales, Placement};
use crate::medium::Medium;
use crate::medium::table::Table;
use crate::numeric::{Lanes, WIDTH, blocks, scalars};
use crate::optics::Optics;
use crate::populations::StepOne;
use crate::request::{
    self, Atmosphere, Effects, FormalSolver, Line, LineName, Method, Numerics, OpticalDepth, Request,
};
use crate::solution::Listener;
use crate::solver::{Engine, Task, medium};
use crate::transfer::optical_depths;
use crate::{Error, Solution};

/// The cells of the coarsest grid, and of the grid that the smooth atmosphere is tabulated on.
pub const COARSEST: usize = 10;
pub const FINEST: usize = COARSEST << 9;
/// The level whose profiles are kept.
pub const TYPICAL: usize = 2;

/// The smooth atmosphere of a study.
pub struct Experiment<'a> {
    problem: &'a Request,
    pub medium: Medium,
    top: f64,
    thickness: f64,
    pub depths: Vec<usize>,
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
    pub fn new(request: &'a StudyRequest, listener: Listener) -> Result<Self, Error> {
        let problem = &request.problem;
        problem.validate()?;
        let request::Medium::Atmosphere(atmosphere) = &problem.medium else {
            return Err(Error::invalid(
                "problem.medium.kind",
                "a study needs an atmosphere, since the optical depth of a slab or a cloud is exact",
            ));
        };
        if !(TYPICAL..=8).contains(&request.levels) {
            return Err(Error::invalid("levels", format!("must be from {TYPICAL} to 8, not {}", request.levels)));
        }
        if request.formal_solvers.len() > FormalSolver::ALL.len() || request.optical_depths.len() > 7 {
            return Err(Error::invalid("formalSolvers", "name each formal solver and each scheme at most once"));
        }
        let fineness = problem.numerics.accuracy.into();
        let (table, _) = medium::table(&mut StepOne::default(), (atmosphere, problem), fineness, listener)?;
        // Only the two-level columns are smoothed.
        let mut table = Table { multilevel: None, ..table };
        table.rows.retain(|row| row.height_km <= request.top.unwrap_or(default_top(atmosphere)));
        if table.rows.len() < smoothing::LEAST_ROWS {
            let message = format!("{} rows are left, and smoothing needs {}", table.rows.len(), smoothing::LEAST_ROWS);
            return Err(Error::invalid(if request.top.is_some() { "top" } else { "problem.medium.table" }, message));
        }
        let table = smoothing::smoothed(&table, FINEST)?;
        let (top, bottom) = (table.rows[0].height_km, table.rows[FINEST].height_km);
        let depths = (0..=request.levels).map(|level| (COARSEST << level) + 1).collect();
        Ok(Self {
            problem,
            medium: Medium::tabulated(&table, &Atmosphere { velocity_nodes: None, ..atmosphere.clone() }, problem)?,
            top,
            thickness: top - bottom,
            depths,
        })
    }

    pub fn grid(&self, cells: usize, placement: Placement) -> DepthGrid {
        DepthGrid::from_widths(vec![self.thickness / cells as f64; cells], placement)
    }

    /// Each cell's optical thickness, from the top down, at line centre and at a few frequencies in the wing.
    pub fn thicknesses(&self, scheme: OpticalDepth, cells: usize) -> Vec<Vec<f64>> {
        const X: [f64; 6] = [0.0, 1.0, 2.0, 4.0, 16.0, 256.0];
        let (grid, no_field) =
            (self.grid(cells, Placement::Edges), Effects { hanle: false, zeeman: false, magneto_optical: false });
        let (line, doppler) = (self.medium.atom.lines()[0], self.medium.layer(grid.positions[cells]).doppler);
        let mut frequencies = X.map(|x| line + x * doppler).to_vec();
        frequencies.resize(X.len().next_multiple_of(WIDTH), 0.0);
        let spectrum = |depth: &f64| {
            let optics = Optics::new(&self.medium.atom, &self.medium.layer(*depth), no_field, None);
            blocks(&frequencies).map(|block| optics.mean_opacity(block, &optics.absorption(block))).collect()
        };
        let upward: Vec<Vec<Lanes>> = grid.positions.iter().rev().map(spectrum).collect();
        let at = |frequency: usize| {
            let opacity: Vec<f64> = upward.iter().map(|spectrum| scalars(spectrum)[frequency]).collect();
            optical_depths(scheme, &grid.widths, &opacity).into_iter().rev().collect()
        };
        (0..X.len()).map(at).collect()
    }

    pub fn scale(&self, cells: &[f64], every: usize) -> DepthScale {
        let tau = std::iter::once(0.0).chain(cells.iter().scan(0.0, |sum, cell| {
            *sum += cell;
            Some(*sum)
        }));
        let heights = (0..=cells.len()).map(|k| self.top - self.thickness * k as f64 / cells.len() as f64);
        DepthScale { heights: heights.step_by(every).collect(), tau: tau.step_by(every).collect() }
    }

    pub fn scheme(&self, scheme: OpticalDepth, exact: &[Vec<f64>]) -> SchemeStudy {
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
    pub fn with(&self, solver: FormalSolver, scheme: Option<OpticalDepth>) -> Request {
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
    pub fn solve(
        &self,
        problem: &Request,
        grid: &DepthGrid,
        scales: &LineScales,
        progress: Listener,
    ) -> Result<Solution, Error> {
        Engine::default()
            .run(Task { depth: Some(grid), scales: Some(scales), ..Task::new(problem, &self.medium) }, progress)
    }
}
