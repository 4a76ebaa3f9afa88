//! Holds the absorption tensor to closed forms.

use super::*;
use crate::atom::{Direction, FieldFrame, RayTensors, inner, profile, unit_vector};
use crate::medium::{Coefficients, Medium};
use crate::request::{Request, Transition};
use ndarray::Array2;
use num_complex::Complex64;

fn layer(medium: &str) -> Layer {
    Medium::slab(&serde_json::from_str(medium).unwrap(), &Request::default()).layer(0.0)
}

fn atom(lower_j: f64, upper_j: f64) -> Atom {
    Atom::new(Transition { lower_j, upper_j, lower_lande: 1.5, upper_lande: 1.1 })
}

fn mean_opacity(optics: &Optics, frequency: f64) -> f64 {
    optics.mean_opacity(splat(frequency), &optics.absorption(splat(frequency))).to_array()[0]
}

/// In J = 1 → 0, a lower level in the state |n⟩ of a real vector n absorbs as a wire along n does.
#[test]
fn a_lower_level_with_coherences_absorbs_as_a_polarizer() {
    let wire = unit_vector(55.0, 20.0);
    let (sigma, pi) = (Complex64::new(wire[1], wire[0]) / 2f64.sqrt(), Complex64::from(wire[2]));
    // e_M† · n for M = −1, 0 and 1, where a vertical field has e_±1 = ∓(y ∓ i x)/√2.
    let state = [sigma.conj(), pi, -sigma];
    let rho = DensityMatrix(Array2::from_shape_fn((3, 3), |(m, n)| 3.0 * state[m] * state[n].conj()));
    let optics = Optics::new(&atom(1.0, 0.0), &layer("{}"), Effects::default(), Some(rho));
    assert!(!optics.tensor.is_axial() && !optics.is_mirrored());

    let (tensor, frame, ray) =
        (optics.tensor.at(splat(0.7), optics.damping), FieldFrame::new(optics.axis), Direction::new(0.4, 1.9));
    let (a, b) = (inner(wire, ray.a), inner(wire, ray.b));
    for (i, expected) in [a * a + b * b, a * a - b * b, 2.0 * a * b, 0.0].into_iter().enumerate() {
        let opacity =
            RayTensors::new(&frame, &ray).stokes(&tensor)[i].re.to_array()[0] / profile(0.7, optics.damping).re;
        assert!((opacity - 1.5 * expected).abs() < 1e-14, "Stokes {i}: {opacity}");
    }
}

#[test]
fn the_grids_use_the_limits_of_the_opacity() {
    for damping in [1e-4, 0.1, 1.0] {
        let layer = layer(&format!(r#"{{ "damping": {damping} }}"#));
        let optics = Optics::new(&atom(1.0, 2.0), &layer, Effects::default(), None);
        assert!((peak_opacity(&layer) / mean_opacity(&optics, 0.0) - 1.0).abs() < 0.2);
        assert!((wing_opacity(&layer) / 1e8 / mean_opacity(&optics, 1e4) - 1.0).abs() < 1e-6);
    }
}

#[test]
fn only_a_flat_continuum_and_an_unoriented_level_are_mirrored() {
    let mut layer = layer(r#"{ "field": { "splitting": 0.7, "inclination": 40 } }"#);
    let mirrored = |layer: &Layer, populations: [f64; 3]| {
        let lower = DensityMatrix::diagonal(&populations);
        Optics::new(&atom(1.0, 2.0), layer, Effects::default(), Some(lower)).is_mirrored()
    };
    assert!(mirrored(&layer, [1.2, 0.6, 1.2]) && !mirrored(&layer, [1.2, 1.0, 0.8]));
    let sample = |absorption| Coefficients { absorption, scattering: 0.0, emission: 0.0 };
    layer.continuum = Continuum::through(&[(-1.0, sample(1.0)), (1.0, sample(2.0))]);
    assert!(!mirrored(&layer, [1.0; 3]));
}
