//! Holds each cheap form of the engine to the general one.

use super::emergent::Solved;
use super::model::{Model, Task};
use super::tables::{Memo, Tables};
use crate::grid::{Moments, Symmetry};
use crate::medium::Gas;
use crate::request::Request;
use serde_json::{Value, json};
use std::ops::ControlFlow;

fn stokes(model: &Model, problem: &Request) -> [Vec<f64>; 4] {
    let mut tables = Tables::default();
    let (radiation, kernels) = tables.solve(model, &problem.numerics, &mut |_| ControlFlow::Continue(())).unwrap();
    assert!(radiation.history.converged);
    let solved = Solved { model, kernels, radiation: &radiation.estimate.radiation };
    solved.spectra(&problem.output.rays, &[-4.0, -1.0, 0.0, 2.5], &mut Memo::default()).remove(0).stokes
}

/// The largest difference, relative to I, from the model with no symmetry in azimuth or frequency, and with a full K.
fn distance_from_general(field: Value, magnetic: &str) -> f64 {
    let problem = json!({
        "medium": { "thickness": 30, "damping": 0.05, "epsilon": 0.01, "elasticRatio": 0.3, "field": field,
                    "bottom": "thermal", "illumination": { "polarization": 0.3 } },
        "scattering": { "redistribution": "angle-dependent", "magnetic": magnetic },
        "numerics": { "accuracy": "draft", "tolerance": 1e-10, "azimuths": 10 },
        "output": { "rays": [{ "mu": 0.3, "azimuth": 70 }] },
    });
    let problem = Request::from_json(&problem.to_string()).unwrap();
    let cheap = Task::new(&problem, &Gas::new(&problem).unwrap()).model();
    let mut general = cheap.clone();
    let symmetry = Symmetry { stokes: 4, axial: false, ..cheap.moments.symmetry };
    general.moments = Moments::new(symmetry, cheap.theory.degree, 2);
    general.frequencies = cheap.scales.grid(cheap.frequencies.half(), false);
    general.absorption.polarized = !cheap.theory.turbulent;
    let (cheap, general) = (stokes(&cheap, &problem), stokes(&general, &problem));
    assert!(general[1].iter().zip(&general[0]).any(|(q, i)| q.abs() > 1e-3 * i));
    (0..16).map(|k| (cheap[k / 4][k % 4] - general[k / 4][k % 4]).abs() / general[0][k % 4]).fold(0.0, f64::max)
}

#[test]
fn symmetry_changes_nothing() {
    let cases = [
        (json!({ "hanle": 0 }), "hanle"),
        (json!({ "hanle": 2 }), "hanle-domains"),
        (json!({ "hanle": 2, "inclination": 50 }), "hanle-cutoff"),
        (json!({ "hanle": 2 }), "hanle-zeeman"),
        (json!({ "hanle": 2, "inclination": 50 }), "hanle-zeeman"),
        (json!({ "hanle": 2, "turbulent": true }), "hanle-zeeman"),
    ];
    for (field, magnetic) in cases {
        let distance = distance_from_general(field.clone(), magnetic);
        assert!(distance < 1e-8, "{field} {magnetic}: {distance}");
    }
}
