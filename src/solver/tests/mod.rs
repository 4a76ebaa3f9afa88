//! Holds each cheap form of the engine to the general one, and tries what no request can ask for.

mod shortcuts;

use super::discrete::{Discretization, Task};
use super::iterate::{Cache, Memo};
use super::report::Solved;
use crate::Error;
use crate::atom::profile;
use crate::grid::{FrequencyGrid, Mirror, Moments, Symmetry};
use crate::medium::{Coefficients, Continuum, Medium, Orientation};
use crate::request::Request;
use crate::transfer::Form;
use serde_json::{Value, json};
use std::ops::ControlFlow;

type Stokes = [Vec<f64>; 4];

fn request(keys: Value) -> (Request, Medium) {
    let request = Request::from_value(keys).unwrap();
    let medium = super::medium::of(&request).unwrap();
    (request, medium)
}

/// The light along the first ray, and the iterations that it took.
fn solve(discrete: &Discretization, request: &Request, frequencies: &[f64]) -> (Stokes, usize) {
    let mut cache = Cache::default();
    let (radiation, kernels) = cache.solve(discrete, &request.numerics, &mut |_| ControlFlow::Continue(())).unwrap();
    assert!(radiation.history.converged);
    let solved = Solved { discrete, kernels, radiation: &radiation.estimate.radiation, contributions: false };
    let stokes = solved.spectra(&request.output.rays, frequencies, &mut Memo::default()).remove(0).stokes;
    (stokes, radiation.history.residuals.len() - 1)
}

/// The largest difference, relative to I. The light is polarized.
fn distance(own: &Stokes, other: &Stokes) -> f64 {
    assert!(other[1].iter().zip(&other[0]).any(|(q, i)| q.abs() > 1e-3 * i));
    let at = |k: usize| (0..4).map(move |i| (own[i][k] - other[i][k]).abs() / other[0][k]);
    (0..own[0].len()).flat_map(at).fold(0.0, f64::max)
}

/// From the equation with no symmetry in azimuth or frequency, and with a full K.
fn distance_from_general(field: Value, magnetic: &str, mirror: Mirror) -> f64 {
    let (request, medium) = request(json!({
        "medium": { "thickness": 30, "damping": 0.05, "epsilon": 0.01, "elasticRatio": 0.3, "field": field,
                    "bottom": "thermal", "illumination": { "polarization": 0.3 } },
        "scattering": { "redistribution": "angle-dependent", "magnetic": magnetic },
        "numerics": { "accuracy": "draft", "tolerance": 1e-10, "azimuths": 10 },
        "output": { "rays": [{ "mu": 0.3, "azimuth": 70 }] },
    }));
    let cheap = Task::new(&request, &medium).discretize();
    assert!(cheap.frequencies.is_folded());
    let (symmetry, FrequencyGrid { nodes, widths, lines, .. }) =
        (Symmetry { stokes: 4, axial: false, ..cheap.moments.symmetry }, cheap.frequencies.clone());
    let general = Discretization {
        moments: Moments::new(symmetry, cheap.quadrature.degree, 2),
        frequencies: FrequencyGrid::new(nodes, widths, lines, mirror),
        form: if cheap.physics.orientation == Orientation::Directed { Form::Full } else { Form::Diagonal },
        ..cheap.clone()
    };
    let [cheap, general] = [cheap, general].map(|discrete| solve(&discrete, &request, &[-4.0, -1.0, 0.0, 2.5]).0);
    distance(&cheap, &general)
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
        for mirror in [Mirror::Nodes, Mirror::None] {
            let distance = distance_from_general(field.clone(), magnetic, mirror);
            assert!(distance < 1e-8, "{field} {magnetic} {mirror:?}: {distance}");
        }
    }
}

/// A slab whose continuum has the `absorption` and `scattering` of two frequencies, and emits by Kirchhoff's law.
fn with_continuum(task: Task, samples: [(f64, f64, f64); 2]) -> Discretization {
    let mut layers = task.layers();
    for layer in layers.iter_mut() {
        let sample = |(at, absorption, scattering): (f64, f64, f64)| {
            (at, Coefficients { absorption, scattering, emission: absorption * layer.planck })
        };
        layer.continuum = Continuum::through(&samples.map(sample));
    }
    task.discretize_on(layers)
}

#[test]
fn a_sloping_continuum_is_not_folded_and_has_the_closed_form_in_lte() {
    let (request, medium) = request(json!({
        "medium": { "thickness": 3, "damping": 0.1, "epsilon": 1 }, "numerics": { "depths": 120 },
        "output": { "rays": [{ "mu": 0.5 }] },
    }));
    let discrete = with_continuum(Task::new(&request, &medium), [(-5.0, 0.02, 0.0), (5.0, 0.22, 0.0)]);
    assert_eq!(discrete.frequencies.mirror, Mirror::None);
    let frequencies = [-8.0, -3.0, 0.0, 3.0, 8.0];
    for (x, intensity) in frequencies.into_iter().zip(&solve(&discrete, &request, &frequencies).0[0]) {
        let opacity = profile(x, 0.1).re + 0.12 + 0.02 * x.clamp(-5.0, 5.0);
        assert!((intensity / -(-opacity * 3.0 / 0.5).exp_m1() - 1.0).abs() < 1e-5, "{x}: {intensity}");
    }
}

/// Complete redistribution that destroys every photon leaves each frequency on its own, with the continuum's scattering.
#[test]
fn each_frequency_scatters_in_its_own_continuum() {
    let (request, medium) = request(json!({
        "medium": { "thickness": 3, "damping": 0.1, "epsilon": 1 }, "output": { "rays": [{ "mu": 0.2 }] },
    }));
    let task = Task::new(&request, &medium);
    let sloping = with_continuum(task, [(-20.0, 0.1, 0.1), (20.0, 0.02, 0.9)]);
    for (x, absorption, scattering) in [(-5.0, 0.07, 0.4), (5.0, 0.05, 0.6)] {
        let flat = with_continuum(task, [(-1.0, absorption, scattering), (1.0, absorption, scattering)]);
        assert!(flat.frequencies.is_folded());
        let distance = distance(&solve(&sloping, &request, &[x]).0, &solve(&flat, &request, &[x]).0);
        assert!(distance < 2e-4, "{x}: {distance}");
    }
}

#[test]
fn populations_that_a_folded_grid_cannot_hold_are_an_error() {
    let (request, medium) = request(json!({
        "transition": { "lowerJ": 1, "upperJ": 1 }, "scattering": { "lowerLevel": "polarized" },
    }));
    let mut discrete = Task::new(&request, &medium).discretize();
    let mut set = |populations: [f64; 3]| discrete.set_lower_populations(&vec![populations.to_vec(); discrete.nodes()]);
    assert_eq!(set([1.2, 0.6, 1.2]), Ok(()));
    assert!(matches!(set([1.2, 1.0, 0.8]), Err(Error::Internal(_))));
}
