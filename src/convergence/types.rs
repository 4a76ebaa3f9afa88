//! What a convergence study asks, and what it finds.

use crate::request::{Atmosphere, FormalSolver, Medium, OpticalDepth, Request};
use crate::solution::Profiles;
use serde::{Deserialize, Serialize};

/// A convergence study: every formal solver with every scheme, on 10 · 2^j cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct StudyRequest {
    /// An atmosphere, its theory and its rays. Velocities are left out.
    pub problem: Request,
    /// The largest j, from 2 to 8.
    pub levels: usize,
    /// Left empty: `problem.numerics.formalSolver`, or else `delo-parabolic`.
    pub formal_solvers: Vec<FormalSolver>,
    /// Left empty: `problem.numerics.opticalDepth`, or else `hermite`.
    pub optical_depths: Vec<OpticalDepth>,
    /// The height in km above which the rows are left out. If this is left out: the paper's cut for a built-in
    /// model, which drops the transition region, and no cut for a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub top: Option<f64>,
}

impl Default for StudyRequest {
    fn default() -> Self {
        let problem = Request { medium: Medium::Atmosphere(Atmosphere::default()), ..Request::default() };
        Self { problem, levels: 5, formal_solvers: Vec::new(), optical_depths: Vec::new(), top: None }
    }
}

/// Errors against the number of depth points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Study {
    /// N_z of each level. Every list of errors follows it.
    pub depths: Vec<usize>,
    /// Each scheme on its own.
    pub schemes: Vec<SchemeStudy>,
    /// Each formal solver with each scheme. `galerkin` needs none, and comes once, on as many nodes.
    pub runs: Vec<SolverStudy>,
    /// The vacuum wavelengths of the profiles, in Å.
    pub wavelengths: Vec<f64>,
    /// The converged profiles, along each ray.
    pub reference: Vec<Profiles>,
    /// The converged optical depth scale.
    pub reference_scale: DepthScale,
    /// Whether every solve from N_z = 41 on converged.
    pub converged: bool,
    /// What was amiss in the input.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<String>>", optional))]
    pub warnings: Vec<String>,
}

/// Errors, and the order with which they fall.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Convergence {
    /// The largest relative error at each level.
    pub errors: Vec<f64>,
    /// The slope of a least-squares line on logarithmic axes, from N_z = 81 on or through the last three. With partial
    /// redistribution it stops where the errors fall below 1e-5 in I, or 2e-4 in Q, U and V. Left out if they are 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<f64>,
}

/// The vertical optical depth at line centre.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct DepthScale {
    /// In km, from the top down.
    pub heights: Vec<f64>,
    /// τ at each.
    pub tau: Vec<f64>,
}

/// One optical depth scheme.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SchemeStudy {
    /// The scheme.
    pub optical_depth: OpticalDepth,
    /// Of the optical thickness of the eight inner tenths of the atmosphere (the paper's Eq. 15).
    pub tau: Convergence,
    /// Whether it gave a negative Δτ at each level. The formal solvers then use the trapezoidal rule in that cell.
    pub negative: Vec<bool>,
    /// Its scale on the four coarsest grids.
    pub scales: Vec<DepthScale>,
}

/// One formal solver with one scheme. Its errors are those of the paper's Eq. 17.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SolverStudy {
    /// The formal solver.
    pub formal_solver: FormalSolver,
    /// The scheme.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optical_depth: Option<OpticalDepth>,
    /// Of Stokes I.
    pub i: Convergence,
    /// Of Stokes Q.
    pub q: Convergence,
    /// Of Stokes U.
    pub u: Convergence,
    /// Of Stokes V.
    pub v: Convergence,
    /// The profiles along each ray with N_z = 41, a typical size for a model atmosphere.
    pub profiles: Vec<Profiles>,
}
