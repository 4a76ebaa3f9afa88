//! The Hanle effect, against the classical oscillator and its limits.

use crate::slab::{semi_infinite, surface_source};
use crate::support::*;
use serde_json::{Value, json};

type Vector = [f64; 3];

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `v` turned right-handedly about the unit vector `axis`.
fn turned(v: Vector, axis: Vector, angle: f64) -> Vector {
    let cross = |n: usize| axis[(n + 1) % 3] * v[(n + 2) % 3] - axis[(n + 2) % 3] * v[(n + 1) % 3];
    [0, 1, 2].map(|n| v[n] * angle.cos() + cross(n) * angle.sin() + axis[n] * dot(axis, v) * (1.0 - angle.cos()))
}

fn direction(inclination: f64, azimuth: f64) -> Vector {
    let (theta, chi) = (inclination.to_radians(), azimuth.to_radians());
    [theta.sin() * chi.cos(), theta.sin() * chi.sin(), theta.cos()]
}

/// Q/I and U/I from horizontal dipoles that precess about `field` by `hanle` radians a lifetime as they decay.
fn oscillator(hanle: f64, field: Vector, ray_inclination: f64, ray_azimuth: f64) -> [f64; 2] {
    let (along_limb, across) = (direction(90.0, ray_azimuth + 90.0), direction(ray_inclination - 90.0, ray_azimuth));
    let [mut i, mut q, mut u] = [0.0; 3];
    for (t, weight) in gauss(200).into_iter().map(|(t, weight)| (25.0 * t, weight)) {
        for dipole in [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|dipole| turned(dipole, field, hanle * t)) {
            let (a, b, weight) = (dot(dipole, along_limb), dot(dipole, across), weight * (-t).exp());
            (i, q, u) = (i + weight * (a * a + b * b), q + weight * (a * a - b * b), u + weight * 2.0 * a * b);
        }
    }
    [q / i, u / i]
}

/// A slab so thin that light from straight below scatters once, seen edge-on.
fn scattered_once(field: Value, magnetic: &str) -> Value {
    json!({
        "medium": {
            "thickness": 1e-6, "damping": 1e-5, "epsilon": 0, "planck": 0, "field": field,
            "illumination": { "sides": "bottom", "mu": 1 },
        },
        "scattering": { "redistribution": "complete", "magnetic": magnetic },
        "output": { "rays": [{ "mu": 0 }], "frequencies": [0] },
    })
}

#[test]
fn a_field_toward_the_observer_depolarizes_and_makes_u_positive() {
    for magnetic in ["hanle", "hanle-zeeman"] {
        for hanle in [0.1, 0.5, 3.0] {
            let [q, u, _] =
                emergent(&scattered_once(json!({ "hanle": hanle, "inclination": 90 }), magnetic)).fractions();
            let depolarization = 1.0 / (1.0 + 4.0 * hanle * hanle);
            assert_close(&format!("{magnetic}, Γ = {hanle}, Q/I"), q[0], depolarization, 1e-3);
            assert_close(&format!("{magnetic}, Γ = {hanle}, U/I"), u[0], 2.0 * hanle * depolarization, 1e-3);
        }
    }
}

#[test]
fn the_reported_precession_gives_the_light_that_is_seen() {
    let precession = |keys: &Value| solve(keys).precession;
    let field = json!({ "hanle": 1.3, "inclination": 55, "azimuth": 20 });
    let changes = json!({ "medium": { "epsilon": 0.4 }, "transition": { "upperLande": -1 } });
    let keys = with(&scattered_once(field, "hanle"), changes);
    let turn = precession(&keys).unwrap();
    let angle = dot(turn, turn).sqrt();
    let [q, u] = oscillator(angle, turn.map(|part| part / angle), 90.0, 0.0);
    let seen = emergent(&keys).fractions();
    assert_close("Q/I", seen[0][0], q, 1e-3);
    assert_close("U/I", seen[1][0], u, 1e-3);
    assert_eq!(precession(&with(&keys, json!({ "scattering": { "effects": { "hanle": false } } }))), None);

    // Ca I 4227 has g = 1 and A = 2.18e8/s, so Γ = 1 at 24.8 G. Its core forms above 600 km, where collisions are rare.
    let nodes = json!([{ "height": 400, "gauss": 500 }, { "height": 600, "gauss": 24.8, "inclination": 90 }]);
    let sun = json!({
        "medium": { "kind": "atmosphere", "line": "ca-i-4227", "fieldNodes": nodes },
        "numerics": { "accuracy": "draft" },
    });
    assert_close("Γ in the core", precession(&sun).unwrap()[0], 1.0, 0.01);
}

#[test]
fn any_field_and_ray_match_the_classical_oscillator() {
    for (hanle, inclination, azimuth, lande) in
        [(1.0, 30.0, 0.0, 1.0), (1.3, 55.0, 20.0, -1.0), (0.4, 140.0, 250.0, 2.0)]
    {
        let [q, u] = oscillator(f64::copysign(hanle, lande), direction(inclination, azimuth), 70.0, 65.0);
        for (redistribution, magnetic) in
            [("complete", "hanle"), ("angle-averaged", "hanle-zeeman"), ("angle-dependent", "hanle-domains")]
        {
            let field = json!({ "hanle": hanle, "inclination": inclination, "azimuth": azimuth });
            let changes = json!({
                "transition": { "upperLande": lande },
                "scattering": { "redistribution": redistribution },
                "output": { "rays": [{ "mu": 70f64.to_radians().cos(), "azimuth": 65 }] },
            });
            let got = emergent(&with(&scattered_once(field, magnetic), changes)).fractions();
            assert_close(&format!("oscillator, {magnetic}, Γ = {hanle}, Q/I"), got[0][0], q, 2e-3);
            assert_close(&format!("oscillator, {magnetic}, Γ = {hanle}, U/I"), got[1][0], u, 2e-3);
        }
    }
}

/// Q/I for scattering through a right angle, by a mixture of a share `w` of Rayleigh and the rest isotropic.
fn right_angle(w: f64) -> f64 {
    3.0 * w / (4.0 - w)
}

#[test]
fn each_transition_polarizes_by_its_w2() {
    let table = [
        (0.0, 1.0, 1.0),
        (0.5, 1.5, 0.5),
        (1.0, 1.0, 0.25),
        (1.0, 2.0, 0.35),
        (2.0, 1.0, 0.01),
        (3.0, 4.0, 11.0 / 56.0),
    ];
    for (lower, upper, w2) in table {
        for magnetic in ["hanle", "hanle-zeeman"] {
            // A vertical field leaves the answer as it is, but calls on the magnetic matrix.
            let keys = with(&scattered_once(json!({ "hanle": 1 }), magnetic), transition(lower, upper));
            assert_close(&format!("W₂ of {lower} → {upper}"), emergent(&keys).fractions()[0][0], right_angle(w2), 1e-3);
        }
    }
}

#[test]
fn a_saturated_field_leaves_the_alignment_along_it() {
    let [q, u, _] = emergent(&scattered_once(json!({ "hanle": 1e6, "turbulent": true }), "hanle")).fractions();
    assert_close("saturated turbulent field", q[0], right_angle(0.2), 1e-3);
    assert_eq!(u[0], 0.0);
    let van_vleck = json!({ "hanle": 1e6, "inclination": (1.0 / 3f64.sqrt()).acos().to_degrees(), "azimuth": 40 });
    let [q, u, _] = emergent(&scattered_once(van_vleck, "hanle")).fractions();
    assert!(q[0].hypot(u[0]) < 1e-4, "at the Van Vleck angle Q/I = {}, U/I = {}", q[0], u[0]);
}

#[test]
fn a_turbulent_field_depolarizes_alike_in_every_theory() {
    for magnetic in ["hanle", "hanle-domains", "hanle-zeeman"] {
        let [q, ..] = emergent(&scattered_once(json!({ "hanle": 1, "turbulent": true }), magnetic)).fractions();
        assert_close(&format!("turbulent, {magnetic}"), q[0], right_angle((1.0 + 2.0 / 2.0 + 2.0 / 5.0) / 5.0), 1e-3);
    }
}

#[test]
fn the_far_wing_has_no_hanle_effect() {
    for magnetic in ["hanle-cutoff", "hanle-square", "hanle-domains", "hanle-zeeman"] {
        let wing = json!({
            "medium": { "damping": 1e-3 },
            "scattering": { "redistribution": "angle-averaged" },
            "output": { "rays": [{ "mu": 0.5 }], "frequencies": [40] },
        });
        let [q, u, _] =
            emergent(&with(&scattered_once(json!({ "hanle": 1, "inclination": 60 }), magnetic), wing)).fractions();
        assert_close(&format!("wing, {magnetic}"), q[0], 0.75 / 1.25, 1e-3);
        assert!(u[0].abs() < 1e-3, "{magnetic}: U/I = {}", u[0]);
    }
}

#[test]
fn a_vanishing_or_vertical_field_changes_nothing_when_angle_averaged() {
    let slab = json!({ "scattering": { "magnetic": "hanle" }, "output": { "frequencies": steps(0.5, 20) } });
    for field in [json!({ "hanle": 1e-8, "inclination": 60 }), json!({ "hanle": 5, "inclination": 0 })] {
        let got = emergent(&with(&slab, json!({ "medium": { "field": field } })));
        Tolerance { intensity: 1e-3, polarization: 3e-3, floor: 0.0 }.assert(
            &field.to_string(),
            &got,
            &emergent(&slab),
        );
    }
}

/// With a field, the √ε law pairs the source vector with that of the reversed field: S̃·(W₂ M)⁻¹ S = ε B².
#[test]
fn the_root_epsilon_law_holds_in_a_field() {
    let (epsilon, hanle) = (1e-4, 1.0);
    // The six components of S follow from I, Q and U at the limb, at three azimuths.
    let source = |azimuth: f64| {
        let changes = json!({
            "medium": { "field": { "hanle": hanle, "inclination": 90, "azimuth": azimuth } },
            "output": { "rays": [{ "mu": 0, "azimuth": 0 }, { "mu": 0, "azimuth": 45 }, { "mu": 0, "azimuth": 90 }] },
        });
        let rays = solve(&with(&semi_infinite(epsilon), changes)).rays;
        let (c, q) = (1.5f64.sqrt(), (rays[0].q[0] + rays[2].q[0]) / 2.0);
        let (s0, s1) = surface_source((rays[0].i[0] + rays[2].i[0]) / 2.0, q);
        [s0, s1, -rays[2].u[0] / c, rays[0].u[0] / c, 2.0 * (q - rays[0].q[0]) / c, 2.0 * (q - rays[1].q[0]) / c]
    };
    let (s, reversed) = (source(0.0), source(180.0));
    // M⁻¹ = 1 − g G, where G generates rotations about the x axis.
    let generated = [0.0, -3f64.sqrt() * s[3], s[5], 3f64.sqrt() * s[1] - s[4], s[3], -s[2]];
    let form: f64 = (0..6).map(|n| reversed[n] * (s[n] - hanle * (1.0 - epsilon) * generated[n])).sum();
    assert_close("√ε law in a field", form.sqrt(), epsilon.sqrt(), 5e-4);
}
