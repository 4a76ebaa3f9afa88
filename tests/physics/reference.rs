//! The independent calculations in `tests/cases`, at both accuracies that make a promise.

use crate::support::*;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;

#[derive(Deserialize)]
struct Case {
    problem: Value,
    expected: Expected,
    uncertainty: Uncertainty,
}

#[derive(Deserialize)]
struct Expected {
    rays: Vec<Stokes>,
}

/// What the reference's last refinement changed: relative in I, absolute in the polarization fractions.
#[derive(Deserialize)]
struct Uncertainty {
    i: f64,
    p: f64,
}

/// The worst error of a case as a share of the promise plus twice the case's own uncertainty, and where it is.
fn score(case: &Case, accuracy: &str, promise: Tolerance) -> (f64, String) {
    let Uncertainty { i, p } = case.uncertainty;
    let allowed = Tolerance { intensity: promise.intensity + 2.0 * i, floor: promise.floor + 2.0 * p, ..promise };
    match stokeslab::solve(&problem(&with(&case.problem, json!({ "numerics": { "accuracy": accuracy } })))) {
        Ok(solution) if solution.converged && solution.rays.len() == case.expected.rays.len() => {
            let rays = solution.rays.iter().zip(&case.expected.rays);
            rays.map(|(got, want)| allowed.share(&got.into(), want)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
        }
        Ok(_) => (f64::INFINITY, "not converged".into()),
        Err(error) => (f64::INFINITY, error.to_string()),
    }
}

fn check(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    let mut failures = String::new();
    for path in paths {
        let case: Case = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        for (accuracy, promise) in [("standard", STANDARD), ("fine", FINE)] {
            let (share, place) = score(&case, accuracy, promise);
            let row = format!("{share:5.2}  {accuracy:8}  {}: {place}\n", path.file_stem().unwrap().display());
            print!("{row}");
            if share > 1.0 {
                failures += &row;
            }
        }
    }
    assert!(failures.is_empty(), "errors as a share of what is allowed:\n{failures}");
}

#[test]
fn slab_cases() {
    check("slab");
}

#[test]
fn zeeman_cases() {
    check("zeeman");
}

#[test]
fn angle_dependent_cases() {
    check("angle-dependent");
}

#[test]
fn lower_level_cases() {
    check("lower-level");
}
