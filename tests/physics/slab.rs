//! Exact results for a slab with no directed field, and the conservation laws.

use crate::support::*;
use serde_json::{Value, json};
use std::f64::consts::{PI, SQRT_2};

/// An effectively semi-infinite, isothermal medium in complete redistribution, seen at the limb.
pub fn semi_infinite(epsilon: f64) -> Value {
    json!({
        "medium": { "thickness": 1e14, "damping": 0, "epsilon": epsilon },
        "scattering": { "redistribution": "complete", "magnetic": "hanle" },
        "numerics": { "accuracy": "fine" },
        "output": { "rays": [{ "mu": 0 }], "frequencies": [0] },
    })
}

/// S⁰₀ and S²₀ at the surface, from the light at the limb: I = S⁰₀ − S²₀/√8 and Q = 3 S²₀/√8.
pub fn surface_source(i: f64, q: f64) -> (f64, f64) {
    (i + q / 3.0, q * 2.0 * SQRT_2 / 3.0)
}

#[test]
fn the_surface_source_function_is_root_epsilon() {
    for (epsilon, damping) in [(1e-2, 0.0), (1e-4, 1e-3), (1e-8, 0.0)] {
        let scalar = with(&semi_infinite(epsilon), transition(0.5, 0.5));
        let limb = emergent(&with(&scalar, json!({ "medium": { "damping": damping } })));
        assert_close(&format!("√ε law, ε = {epsilon:e}"), limb.i[0], epsilon.sqrt(), FINE.intensity);
    }
}

/// (S⁰₀)² + (S²₀)²/W = ε B², where W is W₂ reduced by depolarizing collisions or a turbulent field.
#[test]
fn the_root_epsilon_law_holds_with_polarization() {
    let epsilon = 1e-4;
    let g_squared = (1.0_f64 - epsilon).powi(2);
    let turbulent = (1.0 + 2.0 / (1.0 + g_squared) + 2.0 / (1.0 + 4.0 * g_squared)) / 5.0;
    for (changes, polarizability) in [
        (json!({}), 1.0),
        (transition(0.5, 1.5), 0.5),
        (json!({ "medium": { "elasticRatio": 2, "depolarizingFraction": 0.5 } }), 1.0 / (2.0 - epsilon)),
        (json!({ "medium": { "field": { "hanle": 1, "turbulent": true } } }), turbulent),
    ] {
        let limb = emergent(&with(&semi_infinite(epsilon), changes));
        let (mean, aligned) = surface_source(limb.i[0], limb.q[0]);
        let norm = (mean * mean + aligned * aligned / polarizability).sqrt();
        assert_close(&format!("polarized √ε law, W = {polarizability:.2}"), norm, epsilon.sqrt(), 1e-3);
    }
}

/// Ivanov et al.: Q/I = (9.443 − 38.05 √ε)% at the limb of a Doppler line.
#[test]
fn the_conservative_doppler_limb_has_ivanovs_polarization() {
    for epsilon in [1e-4, 1e-6, 1e-10] {
        let limb = emergent(&semi_infinite(epsilon));
        let expected = 0.09443 - 0.3805 * epsilon.sqrt();
        assert_close(&format!("Ivanov, ε = {epsilon:e}"), limb.q[0] / limb.i[0], expected, 3e-3);
    }
}

/// A far wing scatters coherently, so light that diffuses up through it solves the Milne problem for Rayleigh scattering.
fn coherent_wing() -> Value {
    json!({
        "medium": { "thickness": 15.0 / voigt(1.0, 500.0), "damping": 1, "epsilon": 0, "bottom": "thermal" },
        "numerics": { "accuracy": "fine" },
        "output": { "rays": [{ "mu": 0 }, { "mu": 0.1 }, { "mu": 0.5 }, { "mu": 1 }], "frequencies": [500] },
    })
}

#[test]
fn a_coherent_wing_has_chandrasekhars_polarization_and_limb_darkening() {
    let rays = solve(&coherent_wing()).rays;
    for (ray, expected) in rays.iter().zip([0.11713, 0.07449, 0.02252]) {
        assert_close(&format!("Chandrasekhar, μ = {}", ray.mu), ray.q[0] / ray.i[0], expected, FINE.polarization);
    }
    assert_close("Chandrasekhar, I(0)/I(1)", rays[0].i[0] / rays[3].i[0], 0.32646, FINE.intensity);
}

/// In the scalar Milne problem K/J at the surface is q(∞)/√3, with Hopf's q(∞) = 0.71045.
#[test]
fn single_scattering_in_a_coherent_wing_follows_from_hopfs_constant() {
    let limb = emergent(&with(&coherent_wing(), json!({ "scattering": { "orders": 1 } })));
    let expected = 0.375 * (3f64.sqrt() * 0.71045 - 1.0);
    assert_close("single scattering, Milne problem", limb.q[0] / limb.i[0], expected, FINE.polarization);
}

/// Harrington's mean number of scatterings, 0.6647 · T/2 as aT → ∞, tests the diffusion in frequency.
/// At aT = 2e7 an independent calculation lies 0.7% above the limit.
#[test]
fn photons_escape_a_very_thick_slab_after_harringtons_number_of_scatterings() {
    let (thickness, epsilon, frequencies) = (2e9, 1e-14, steps(0.5, 7));
    let slab = json!({
        "medium": { "thickness": thickness, "damping": 0.01, "epsilon": epsilon },
        "numerics": { "accuracy": "fine", "depths": 300 },
        "output": { "frequencies": [0], "depthAt": frequencies },
    });
    let interior = solve(&with(&slab, transition(0.5, 0.5))).depth.unwrap();
    let weighted = interior.profiles.iter().map(|at| voigt(0.0, at.at) * trapezoid(&interior.position, &at.source));
    let mean_source = 2.0 * trapezoid(&frequencies, &weighted.collect::<Vec<_>>()) / thickness;
    assert_close("Harrington", mean_source / epsilon / (thickness / 2.0), 0.6691, 0.01);
}

#[test]
fn without_scattering_a_linear_planck_function_gives_eddington_barbier() {
    let (damping, continuum, mu, frequencies) = (0.05, 0.01, 0.4, steps(0.7, 8));
    let got = emergent(&json!({
        "medium": { "thickness": 1e5, "damping": damping, "epsilon": 1, "continuumRatio": continuum, "planckSlope": 0.3 },
        "output": { "rays": [{ "mu": mu }], "frequencies": frequencies },
    }));
    let i = frequencies.iter().map(|&x| 1.0 + 0.3 * mu / (voigt(damping, x) + continuum)).collect();
    let want = Stokes { i, q: vec![0.0; frequencies.len()], ..Stokes::default() };
    Tolerance { intensity: 1e-4, ..SAME }.assert("Eddington-Barbier", &got, &want);
}

/// Case II of Paletou & Faurobert-Scholl (1997) starts from S²₀ = 0.0707 wherever the slab is thin.
#[test]
fn a_polarized_cone_aligns_a_thin_slab() {
    let cone = json!({ "sides": "both", "mu": 0.5, "polarization": 0.2 });
    let thin = json!({ "medium": { "thickness": 1e-6, "planck": 0, "illumination": cone } });
    let limb = emergent(&with(&semi_infinite(0.0), thin));
    let (mean, aligned) = surface_source(limb.i[0], limb.q[0]);
    assert_close("cone, S⁰₀", mean, 1.0, 1e-4);
    assert_close("cone, S²₀", aligned, (3.0 * 0.25 - 1.0 + 3.0 * 0.2 * 0.75) / 8f64.sqrt(), 1e-3);
}

/// The flux that leaves the top of a slab lit from both sides with ε = 0, over the flux that one cone loses.
pub fn scattered_share(changes: Value) -> f64 {
    let (cone, azimuths) = (0.6, [10.0, 100.0, 190.0, 280.0]);
    let mut frequencies: Vec<f64> = steps(0.05, 120).iter().map(|s| 2.0 * s.sinh()).collect();
    // Each line's place and share of the opacity. A doublet has no symmetry, so it needs both wings.
    let lines = changes["medium"]["fineStructure"]["splitting"].as_f64().map_or(vec![(0.0, 1.0)], |splitting| {
        frequencies = steps(0.025, 440).iter().map(|s| 4.0 * (s - 5.5).sinh()).collect();
        vec![(splitting / 3.0, 2.0 / 3.0), (-2.0 * splitting / 3.0, 1.0 / 3.0)]
    });
    let directions: Vec<_> = cosines(6).into_iter().flat_map(|mu| azimuths.map(|azimuth| (mu, azimuth))).collect();
    let rays: Vec<_> = directions.iter().map(|((mu, _), azimuth)| json!({ "mu": mu, "azimuth": azimuth })).collect();
    let illumination = json!({ "sides": "both", "mu": cone, "polarization": 0.3 });
    let lit = json!({
        "medium": { "thickness": 30, "damping": 0.01, "epsilon": 0, "planck": 0, "illumination": illumination },
        "output": { "rays": rays, "frequencies": frequencies },
    });
    let keys = with(&lit, changes);
    let [thickness, damping] = ["thickness", "damping"].map(|key| keys["medium"][key].as_f64().unwrap());
    let profile = |x: f64| lines.iter().map(|(line, share)| share * voigt(damping, x - line)).sum::<f64>();
    let lost = |&x: &f64| -cone * (-thickness * profile(x) / cone).exp_m1();
    let taken = trapezoid(&frequencies, &frequencies.iter().map(lost).collect::<Vec<_>>());
    let rays = solve(&keys).rays;
    let fluxes = rays.iter().zip(&directions).map(|(ray, ((mu, w), _))| mu * w * trapezoid(&frequencies, &ray.i));
    fluxes.sum::<f64>() / azimuths.len() as f64 / taken
}

#[test]
fn scattering_conserves_photons() {
    let field = json!({ "hanle": 1, "inclination": 50, "azimuth": 30 });
    for (redistribution, magnetic) in [
        ("complete", "hanle"),
        ("angle-averaged", "hanle-domains"),
        ("angle-averaged", "hanle-zeeman"),
        ("angle-dependent", "hanle-square"),
        ("angle-dependent", "hanle-zeeman"),
    ] {
        let share = scattered_share(json!({
            "medium": { "field": field, "elasticRatio": 0.5 },
            "scattering": { "redistribution": redistribution, "magnetic": magnetic },
        }));
        assert_close(&format!("photons, {redistribution}, {magnetic}"), share, 1.0, FINE.intensity);
    }
    let thick = scattered_share(json!({ "medium": { "thickness": 1e6, "damping": 1e-3 } }));
    assert_close("photons, T = 1e6", thick, 1.0, FINE.intensity);
}

/// A slab in a bath at its own temperature shines like the bath. The bath above it is a sum of cones.
#[test]
fn kirchhoffs_law_holds_in_any_field() {
    let strong = json!({ "splitting": 0.8, "inclination": 55, "azimuth": 20 });
    let weak = json!({ "hanle": 1, "inclination": 55, "azimuth": 20 });
    let doublet = json!({ "lowerJ": 0.5, "upperJ": 1.5, "lowerLande": 2, "upperLande": 4.0 / 3.0 });
    for (what, changes) in [
        ("Hanle", json!({ "medium": { "field": weak }, "scattering": { "magnetic": "hanle" } })),
        ("Zeeman triplet", json!({ "medium": { "field": strong } })),
        ("Zeeman doublet", json!({ "medium": { "field": strong }, "transition": doublet })),
        ("Paschen-Back", json!({ "medium": { "field": strong, "fineStructure": { "splitting": 1.5 } } })),
    ] {
        let slab = json!({
            "medium": { "thickness": 5, "damping": 0.1, "epsilon": 0.02, "elasticRatio": 0.3, "bottom": "thermal" },
            "output": { "rays": [{ "mu": 0.4, "azimuth": 70 }], "frequencies": [-2, -0.7, 0, 1, 5] },
        });
        let slab = with(&slab, changes);
        let mut total = emergent(&slab);
        for (mu, weight) in cosines(6) {
            let cone = json!({ "medium": { "planck": 0, "illumination": { "sides": "top", "mu": mu } } });
            total.add(weight, &emergent(&with(&slab, cone)));
        }
        let bath = Stokes { i: vec![1.0; 5], q: vec![0.0; 5], ..Stokes::default() };
        Tolerance { intensity: 2e-3, polarization: 0.0, floor: 5e-4 }.assert(
            &format!("Kirchhoff, {what}"),
            &total,
            &bath,
        );
    }
}

#[test]
fn a_thin_slab_emits_its_thermal_source() {
    let (thickness, epsilon, mu) = (1e-6, 0.25, 0.5);
    let got = emergent(&json!({
        "medium": { "thickness": thickness, "damping": 0, "epsilon": epsilon, "planck": 3 },
        "output": { "rays": [{ "mu": mu }], "frequencies": [1] },
    }));
    assert_close("thin slab", got.i[0], 3.0 * epsilon * thickness * (-1f64).exp() / PI.sqrt() / mu, 1e-4);
}

#[test]
fn radial_q_flips_q_and_u_alone() {
    let limb = json!({ "medium": { "thickness": 10, "field": { "hanle": 1, "inclination": 40 } } });
    let mut expected = emergent(&limb);
    assert!(peak(&expected.fractions()[1]) > 1e-3);
    expected.q.iter_mut().chain(&mut expected.u).for_each(|value| *value = -*value);
    assert_eq!(emergent(&with(&limb, json!({ "output": { "positiveQ": "radial" } }))), expected);
}
