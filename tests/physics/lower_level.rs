//! A polarized lower level: identities, and what Supriya et al. (2016) report.

use crate::support::*;
use serde_json::{Value, json};

/// The paper's slab.
fn slab(lower_j: f64, upper_j: f64, redistribution: &str) -> Value {
    json!({
        "medium": { "thickness": 1e12, "epsilon": 1e-4 },
        "transition": { "lowerJ": lower_j, "upperJ": upper_j },
        "scattering": { "redistribution": redistribution, "lowerLevel": "polarized" },
        "output": { "frequencies": [0, 0.5, 1, 1.5, 2, 3, 6, 30] },
    })
}

fn treated(keys: &Value, lower_level: &str) -> Stokes {
    emergent(&with(keys, json!({ "scattering": { "lowerLevel": lower_level } })))
}

/// An upper level with J = 0 has no alignment and emits unpolarized light, so any Q comes from absorption.
#[test]
fn one_to_zero_is_polarized_by_dichroism_alone() {
    let keys = with(&slab(1.0, 0.0, "complete"), json!({ "output": { "depthAt": [0] } }));
    let solution = solve(&keys);
    assert_close("1 → 0", solution.rays[0].q[0] / solution.rays[0].i[0], 0.06141, STANDARD.polarization);
    assert!(peak(&solution.depth.unwrap().levels.unwrap().upper_alignment) < 1e-12);
    assert!(peak(&treated(&keys, "unpolarized").fractions()[0]) < 1e-12);
}

#[test]
fn a_lower_level_that_cannot_be_aligned_gives_the_unpolarized_answer() {
    for (lower_j, upper_j) in [(0.0, 1.0), (0.5, 1.5)] {
        for redistribution in ["complete", "angle-averaged", "angle-dependent"] {
            let keys = with(&slab(lower_j, upper_j, redistribution), json!({ "medium": { "thickness": 1e5 } }));
            FINE.assert(&format!("J = {lower_j}, {redistribution}"), &emergent(&keys), &treated(&keys, "unpolarized"));
        }
    }
}

#[test]
fn the_alignment_vanishes_at_depth() {
    for (lower_j, upper_j) in [(1.0, 1.0), (1.5, 0.5), (2.0, 3.0), (4.0, 4.0)] {
        let keys = with(&slab(lower_j, upper_j, "complete"), json!({ "output": { "depthAt": [0] } }));
        let interior = solve(&keys).depth.unwrap();
        let (levels, deep) = (interior.levels.unwrap(), interior.position.partition_point(|&tau| tau < 1e10));
        assert!(levels.lower_alignment[0].abs() > 0.01, "{lower_j} → {upper_j}: {}", levels.lower_alignment[0]);
        assert!(levels.lower_alignment[deep].abs() < 1e-6 && levels.upper_alignment[deep].abs() < 1e-6);
        assert_close("S at depth", interior.profiles[0].source[deep], 1.0, FINE.intensity);
        for populations in &levels.lower_populations {
            assert!((populations.iter().sum::<f64>() - (2.0 * lower_j + 1.0)).abs() < 1e-9);
        }
    }
}

/// At the limb I + Q and I − Q are the rates P_σ and P_π at which the σ and π transitions are pumped.
#[test]
fn the_surface_populations_balance_the_pumping_rates() {
    for (upper_j, power) in [(0.0, 1), (1.0, -1)] {
        let limb = json!({ "numerics": { "accuracy": "fine" }, "output": { "rays": [{ "mu": 0 }], "depthAt": [0] } });
        let solution = solve(&with(&slab(1.0, upper_j, "complete"), limb));
        let (i, q) = (solution.rays[0].i[0], solution.rays[0].q[0]);
        let (sigma, pi) = (i + q, i - q);
        let surface = &solution.depth.unwrap().levels.unwrap().lower_populations[0];
        assert_close(&format!("1 → {upper_j}, populations"), surface[1] / surface[0], (sigma / pi).powi(power), 3e-3);
        assert_close(&format!("1 → {upper_j}, √ε law"), ((pi * pi + 2.0 * sigma * sigma) / 3.0).sqrt(), 0.01, 3e-3);
    }
}

#[test]
fn depolarizing_collisions_bring_back_the_unpolarized_lower_level() {
    let keys = slab(1.0, 1.0, "complete");
    let colliding = |ratio: f64| emergent(&with(&keys, json!({ "medium": { "lowerDepolarizingRatio": ratio } })));
    let series = [0.0, 1e-3, 1e-2, 0.1, 1e4].map(colliding);
    let line_centre = series.each_ref().map(|stokes| stokes.fractions()[0][0]);
    assert!(line_centre.is_sorted_by(|a, b| a > b) && line_centre[0] > 5.0 * line_centre[4], "{line_centre:?}");
    FINE.assert("strong collisions", &series[4], &treated(&keys, "unpolarized"));
}

#[test]
fn the_correction_matches_the_two_stage_result_when_applied_to_the_fraction() {
    let keys = slab(1.0, 1.0, "angle-averaged");
    let [two_stage, ..] = emergent(&keys).fractions();
    let [on_fraction, on_stokes] =
        ["corrected", "corrected-stokes"].map(|method| distance(&treated(&keys, method).fractions()[0], &two_stage));
    println!("the correction misses the two-stage Q/I by {on_fraction:.3} on Q/I, and by {on_stokes:.3} on Q");
    assert!(on_fraction < 0.02 && on_stokes > 0.1);
}

#[test]
fn a_weak_vertical_field_leaves_the_core_and_adds_a_little_v() {
    let core =
        json!({ "medium": { "thickness": 1e4 }, "output": { "rays": [{ "mu": 0.5 }], "frequencies": [0, 1, 2] } });
    let keys = with(&slab(1.0, 1.0, "angle-averaged"), core);
    let mut got = emergent(&with(&keys, json!({ "medium": { "field": { "hanle": 0.05 } } })));
    let circular = peak(&got.fractions()[2]);
    assert!(1e-6 < circular && circular < 1e-3, "V/I = {circular}");
    got.v.clear();
    STANDARD.assert("weak vertical field", &got, &emergent(&keys));
}

/// A field of no strength is no field, whatever its orientation. The lower level's dichroism stays.
#[test]
fn a_turbulent_field_of_no_strength_changes_nothing() {
    let keys = with(&slab(1.0, 1.0, "angle-averaged"), json!({ "medium": { "thickness": 1e4 } }));
    let turbulent = with(&keys, json!({ "medium": { "field": { "hanle": 0, "turbulent": true } } }));
    let [with_field, without] = [&turbulent, &keys].map(|keys| emergent(keys).fractions());
    assert!(peak(&without[0]) > 0.01 && distance(&with_field[0], &without[0]) < 1e-9);
}
