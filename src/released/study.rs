//! The convergence study as it was first released. [`convergence`] takes every key.

use super::problem::{Atmosphere, FormalSolver, Medium, OpticalDepth, Problem};
use crate::convergence::{self, StudyRequest};
pub use crate::convergence::{Convergence, DepthScale, SchemeStudy};
use crate::solution::Profiles;
use crate::{Error, Progress};
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

released_struct! {
    /// A convergence study: every formal solver with every scheme, on 10 · 2^j cells.
    #[non_exhaustive]
    Request => StudyRequest {
        problem: Problem [Into::into] = Problem { medium: Medium::Atmosphere(Atmosphere::default()), ..Problem::default() },
        levels: usize = 5,
        formal_solvers: Vec<FormalSolver> [each] = Vec::new(),
        optical_depths: Vec<OpticalDepth> = Vec::new(),
        #[serde(skip_serializing_if = "Option::is_none")] top: Option<f64> = None,
    }
}

fn each<Released, Grown: From<Released>>(list: Vec<Released>) -> Vec<Grown> {
    list.into_iter().map(Grown::from).collect()
}

/// The fields of [`convergence::Study`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Study {
    pub depths: Vec<usize>,
    pub schemes: Vec<SchemeStudy>,
    pub runs: Vec<SolverStudy>,
    pub wavelengths: Vec<f64>,
    pub reference: Vec<Profiles>,
    pub reference_scale: DepthScale,
    pub converged: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

/// The fields of [`convergence::SolverStudy`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct SolverStudy {
    pub formal_solver: FormalSolver,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optical_depth: Option<OpticalDepth>,
    pub i: Convergence,
    pub q: Convergence,
    pub u: Convergence,
    pub v: Convergence,
    pub profiles: Vec<Profiles>,
}

/// As [`convergence::study`], for a [`Request`].
pub fn study(request: &Request, progress: &mut dyn FnMut(Progress) -> ControlFlow<()>) -> Result<Study, Error> {
    let convergence::Study {
        depths, schemes, runs, wavelengths, reference, reference_scale, converged, warnings, ..
    } = convergence::study(&request.clone().into(), progress)?;
    let run = |convergence::SolverStudy { formal_solver, optical_depth, i, q, u, v, profiles, .. }| {
        let formal_solver = FormalSolver::deserialize(serde_json::json!(formal_solver))
            .map_err(|error| Error::Internal(format!("the study used a solver that was not asked for: {error}")))?;
        Ok(SolverStudy { formal_solver, optical_depth, i, q, u, v, profiles })
    };
    let runs = runs.into_iter().map(run).collect::<Result<_, Error>>()?;
    Ok(Study { depths, schemes, runs, wavelengths, reference, reference_scale, converged, warnings })
}
