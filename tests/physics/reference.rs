//! The cases in `tests/cases`, at both accuracies that make a promise. `hanlert` and `published` are other groups'.

use crate::support::*;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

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

/// Each case of a folder, with its name.
fn cases(folder: &str) -> Vec<(String, Case)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    let read = |path: &PathBuf| serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    paths.iter().map(|path| (path.file_stem().unwrap().display().to_string(), read(path))).collect()
}

fn check(folder: &str) {
    let mut failures = String::new();
    for (name, case) in cases(folder) {
        for (accuracy, promise) in [("standard", STANDARD), ("fine", FINE)] {
            let (share, place) = score(&case, accuracy, promise);
            let row = format!("{share:5.2}  {accuracy:8}  {name}: {place}\n");
            print!("{row}");
            if share > 1.0 {
                failures += &row;
            }
        }
    }
    assert!(failures.is_empty(), "errors as a share of what is allowed:\n{failures}");
}

/// The largest differences at `standard`, with no allowance for the reference's own error: relative in I, and in each
/// of Q/I, U/I and V/I as a share of its peak in the case.
fn agreement(folder: &str) -> [f64; 2] {
    let mut worst = [0.0_f64; 2];
    for (name, case) in cases(folder) {
        let solution = solve(&case.problem);
        assert!(solution.warnings.is_empty(), "{name}: {:?}", solution.warnings);
        let (got, want): (Vec<Stokes>, _) = (solution.rays.iter().map(Stokes::from).collect(), &case.expected.rays);
        let pairs = got.iter().zip(want).flat_map(|(got, want)| got.i.iter().zip(&want.i));
        let intensity = peak(&pairs.map(|(got, want)| got / want - 1.0).collect::<Vec<_>>());
        let joined =
            |rays: &[Stokes], s: usize| rays.iter().flat_map(|ray| ray.fractions()[s].clone()).collect::<Vec<_>>();
        let signals = (0..3).filter(|s| peak(&joined(want, *s)) > 1e-9);
        let polarization = signals.map(|s| distance(&joined(&got, s), &joined(want, s))).fold(0.0, f64::max);
        println!(
            "{name}: I within {:.2}%, polarization within {:.2}% of its peak",
            100.0 * intensity,
            100.0 * polarization
        );
        worst = [worst[0].max(intensity), worst[1].max(polarization)];
    }
    worst
}

#[test]
fn hanlert_tic_agrees_to_about_a_percent_of_the_polarization() {
    check("hanlert");
    let [intensity, polarization] = agreement("hanlert");
    assert!(intensity < 0.004 && polarization < 0.012);
}

#[test]
fn published_tables_agree_to_two_parts_in_a_thousand() {
    check("published");
    assert!(agreement("published").iter().all(|difference| *difference < 0.002));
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
