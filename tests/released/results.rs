//! Never edited: see `main.rs`. Solves, studies and maps, and their results as JSON.

use crate::documents::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::Debug;
use std::ops::ControlFlow;
use stokeslab::problem::{FormalSolver, Magnetic, OpticalDepth, json};
use stokeslab::{Error, Problem, Solver, map, solve, study};

/// `value` is written with the release's keys and read back, and what the release wrote can still be read.
#[track_caller]
fn round_trips<T: Debug + PartialEq + Serialize + DeserializeOwned>(value: &T, released: &str) {
    let written = serde_json::to_string(value).unwrap();
    keeps(&written, released);
    assert_eq!(&serde_json::from_str::<T>(&written).unwrap(), value);
    keeps(&serde_json::to_string(&serde_json::from_str::<T>(released).unwrap()).unwrap(), released);
}

#[test]
fn a_slabs_result_has_its_keys() {
    let solution = solve(&Problem::from_json(SLAB).unwrap()).unwrap();
    round_trips(&solution, SLAB_RESULT);
    assert_eq!((solution.version, solution.converged, solution.frequencies), (1, true, Some(vec![0.0, 2.5])));
    assert_eq!(Vec::from_iter(solution.rays[0].vanishing.iter().map(|zero| zero.stokes.as_str())), ["u", "v"]);
    assert_eq!(solution.wavelengths, None);
}

#[test]
fn an_atmospheres_result_has_its_keys_and_units() {
    let solution = solve(&Problem::from_json(ATMOSPHERE).unwrap()).unwrap();
    round_trips(&solution, ATMOSPHERE_RESULT);
    assert!((solution.air_wavelengths.unwrap()[0] - 4607.31).abs() < 0.01);
    assert!((solution.line_centre.unwrap() - 4608.617).abs() < 0.01);
    assert_eq!((solution.frequencies, solution.depth, solution.error), (None, None, None));
    let ray = &solution.rays[0];
    let height = ray.formation_height.as_ref().unwrap()[0];
    for (found, released) in [(ray.i[0], 6.06e-6), (ray.q[0], 1.36e-7), (height, 278.0)] {
        assert!((found / released - 1.0).abs() < 0.2, "{found} was {released}");
    }
}

#[test]
fn a_listener_hears_the_iterations_and_can_cancel() {
    let (problem, mut solver, mut heard) = (Problem::from_json(ATMOSPHERE).unwrap(), Solver::new(), Vec::new());
    assert_eq!(Solver::new().solve_with(&problem, &mut |_| ControlFlow::Break(())), Err(Error::Cancelled));
    let listener = &mut |progress| ControlFlow::Continue(heard.push(progress));
    let solution = solver.solve_with(&problem, listener).unwrap();
    let last = heard.last().unwrap();
    assert_eq!((last.iteration, Some(&last.residual)), (solution.iterations, solution.residuals.last()));
    keeps(&serde_json::to_string(last).unwrap(), r#"{"iteration": 1, "residual": 0.5, "fraction": 0.5}"#);
}

#[test]
fn a_solve_that_does_not_converge_is_no_error() {
    let problem = r#"{"numerics": {"accuracy": "draft", "solver": "lambda", "maxIterations": 2}}"#;
    let solution = solve(&Problem::from_json(problem).unwrap()).unwrap();
    assert_eq!((solution.converged, solution.iterations, solution.residuals.len()), (false, 2, 3));
}

#[test]
fn a_study_has_its_keys_and_can_be_cancelled() {
    let request: study::Request = json::typed(json::parse(STUDY).unwrap()).unwrap();
    round_trips(&request, &STUDY.replace("2000", "0.5"));
    assert_eq!(study(&request, &mut |_| ControlFlow::Break(())), Err(Error::Cancelled));
    let found = study(&request, &mut |_| ControlFlow::Continue(())).unwrap();
    round_trips(&found, STUDY_RESULT);
    let run = &found.runs[0];
    assert_eq!((run.formal_solver, run.optical_depth), (FormalSolver::DeloLinear, Some(OpticalDepth::Trapezoidal)));
    assert_eq!((found.depths, found.converged), (vec![11, 21, 41], true));
}

#[test]
fn a_map_has_its_keys_and_its_numbers_for_the_domains() {
    let mut request = map::Request::default();
    (request.angle, request.magnetic, request.extent, request.points) = (Some(90.0), Magnetic::HanleSquare, 4.0, 3);
    let released = r#"{"function": "r-ii", "damping": 0.5, "angle": 0.5, "magnetic": "hanle", "cutoff": 0.5,
        "extent": 0.5, "points": 3}"#;
    round_trips(&request, released);
    let found = map::redistribution_map(&request).unwrap();
    round_trips(&found, r#"{"frequencies": [0.5], "values": [[0.5]], "domains": [[4]]}"#);
    assert_eq!(found.frequencies, [-4.0, 0.0, 4.0]);
    assert_eq!(found.domains, [[5, 5, 5], [5, 4, 5], [5, 5, 5]]);
    assert!((found.values[1][1] * std::f64::consts::PI - 1.0).abs() < 0.01);

    (request.function, request.magnetic, request.extent) = (map::Function::TypeThree, Magnetic::HanleDomains, 50.0);
    assert_eq!(map::redistribution_map(&request).unwrap().domains, [[3, 2, 3], [2, 1, 2], [3, 2, 3]]);
}
