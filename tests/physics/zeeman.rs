//! The Hanle-Zeeman matrix in slabs: closed forms, limits and symmetries.

use crate::support::*;
use serde_json::{Value, json};

/// A Milne-Eddington atmosphere: no scattering, and a Planck function linear in τ.
fn milne_eddington(splitting: f64, frequencies: &[f64]) -> Value {
    json!({
        "medium": {
            "thickness": 1e4, "damping": 0.05, "epsilon": 1, "continuumRatio": 0.1, "planckSlope": 0.4,
            "field": { "splitting": splitting, "inclination": 55, "azimuth": 20 },
        },
        "output": { "rays": [{ "mu": 0.6, "azimuth": 70 }], "frequencies": frequencies },
    })
}

/// I = B₀ e + B₁ μ K⁻¹ e, with e = (1, 0, 0, 0). Every formal solver is exact for a linear source.
#[test]
fn a_milne_eddington_atmosphere_gives_unno_rachkovsky() {
    let want = Stokes {
        i: vec![2.577155, 1.792251],
        q: vec![0.141969, 0.015821],
        u: vec![-0.025595, 0.053564],
        v: vec![-0.668507, 0.351829],
    };
    for solver in ["galerkin", "delo-linear", "delopar", "delo-parabolic"] {
        let got =
            emergent(&with(&milne_eddington(1.0, &[-2.0, 0.7]), json!({ "numerics": { "formalSolver": solver } })));
        SAME.assert(&format!("Unno-Rachkovsky, {solver}"), &got, &want);
    }
}

/// V = g_eff x_L cos γ ∂I/∂x, where γ is the angle between field and ray.
#[test]
fn in_a_weak_field_v_is_the_derivative_of_i() {
    let (splitting, step) = (1e-3, 1e-3);
    let cos_gamma = 0.6 * 55f64.to_radians().cos() + 0.8 * 55f64.to_radians().sin() * 50f64.to_radians().cos();
    for (lower_j, upper_j, lower_g, upper_g) in
        [(0., 1., 0., 1.), (1., 0., 2.5, 0.), (0.5, 1.5, 2., 1.3), (4., 3., 1.2, -0.4)]
    {
        let effective = (upper_g + lower_g) / 2.0
            + (upper_g - lower_g) * (upper_j * (upper_j + 1.0) - lower_j * (lower_j + 1.0)) / 4.0;
        let levels = json!({ "lowerJ": lower_j, "upperJ": upper_j, "lowerLande": lower_g, "upperLande": upper_g });
        let got = emergent(&with(
            &milne_eddington(splitting, &[1.2 - step, 1.2, 1.2 + step]),
            json!({ "transition": levels }),
        ));
        let slope = (got.i[2] - got.i[0]) / (2.0 * step);
        assert_close(
            &format!("weak-field V, {lower_j} → {upper_j}"),
            got.v[1],
            effective * splitting * cos_gamma * slope,
            1e-3,
        );
    }
}

#[test]
fn without_splitting_the_full_matrix_is_the_weak_field_one() {
    for redistribution in ["complete", "angle-averaged", "angle-dependent"] {
        let full = json!({
            "medium": {
                "thickness": 100, "damping": 1e-8, "epsilon": 0.01, "elasticRatio": 0.4,
                "field": { "hanle": 1.5, "inclination": 60, "azimuth": 20 },
            },
            "transition": { "lowerJ": 0.5, "upperJ": 1.5, "lowerLande": 2, "upperLande": 4.0 / 3.0 },
            "scattering": { "redistribution": redistribution },
            "output": { "rays": [{ "mu": 0.3, "azimuth": 70 }], "frequencies": steps(0.4, 7) },
        });
        let weak = emergent(&with(&full, json!({ "scattering": { "magnetic": "hanle" } })));
        FINE.assert(&format!("weak-field limit, {redistribution}"), &emergent(&full), &weak);
    }
}

fn split_slab() -> Value {
    json!({
        "medium": { "thickness": 300, "damping": 0.05, "epsilon": 0.01, "field": { "hanle": 4, "inclination": 50 } },
        "output": { "rays": [{ "mu": 0.3, "azimuth": 40 }], "frequencies": [-6, -2, -0.5, 0.5, 2, 6] },
    })
}

#[test]
fn a_static_line_is_even_in_i_q_and_u_and_odd_in_v() {
    let got = emergent(&split_slab());
    let mirrored = |values: &[f64], sign: f64| values.iter().rev().map(|value| sign * value).collect();
    let want = Stokes {
        i: mirrored(&got.i, 1.0),
        q: mirrored(&got.q, 1.0),
        u: mirrored(&got.u, 1.0),
        v: mirrored(&got.v, -1.0),
    };
    assert!(got.fractions().iter().all(|fraction| peak(fraction) > 1e-3));
    SAME.assert("parity", &got, &want);
}

#[test]
fn field_and_ray_may_be_turned_together() {
    let turned =
        json!({ "medium": { "field": { "azimuth": 113 } }, "output": { "rays": [{ "mu": 0.3, "azimuth": 153 }] } });
    FINE.assert("rotation", &emergent(&with(&split_slab(), turned)), &emergent(&split_slab()));
}

#[test]
fn with_every_effect_switched_off_the_field_is_gone() {
    let off = json!({ "scattering": { "effects": { "hanle": false, "zeeman": false, "magnetoOptical": false } } });
    let field_free = emergent(&with(&split_slab(), json!({ "medium": { "field": null } })));
    FINE.assert("effects off", &emergent(&with(&split_slab(), off)), &field_free);
}

#[test]
fn a_signal_that_symmetry_forbids_is_explained() {
    let explained = |changes: Value| -> String {
        let rays = solve(&with(&split_slab(), changes)).rays;
        rays[0].vanishing.iter().map(|vanishing| vanishing.stokes.as_str()).collect()
    };
    assert_eq!(explained(json!({})), "");
    assert_eq!(explained(json!({ "medium": { "field": null } })), "uv");
    assert_eq!(explained(json!({ "medium": { "field": null }, "output": { "rays": [{ "mu": 1 }] } })), "quv");
    assert_eq!(explained(json!({ "medium": { "field": { "turbulent": true } } })), "uv");
    assert_eq!(explained(json!({ "scattering": { "magnetic": "hanle" } })), "v");
    let across = json!({ "field": { "inclination": 90, "azimuth": 90 } });
    assert_eq!(explained(json!({ "medium": across, "output": { "rays": [{ "mu": 0.3 }] } })), "uv");
}

/// Each of these wings needs more of one grid than a weak field or a view of the limb does.
#[test]
fn rotating_wings_keep_the_promise() {
    let wing = [-14.0, -9.0, -6.0, -3.0, 0.0, 4.0, 7.0, 9.0, 11.0, 14.0, 18.0];
    for (thickness, field, mu, redistribution, finer) in [
        (1e5, json!({ "hanle": 15 }), 0.7, "angle-averaged", json!({ "depths": 420 })),
        (1e5, json!({ "hanle": 2, "inclination": 90 }), 0.9, "angle-averaged", json!({ "azimuths": 40 })),
        (
            300.0,
            json!({ "hanle": 0.14, "inclination": 31, "azimuth": 125 }),
            0.8,
            "angle-dependent",
            json!({ "legendreDegree": 9 }),
        ),
    ] {
        let keys = json!({
            "medium": { "thickness": thickness, "epsilon": 0.01, "field": field },
            "scattering": { "redistribution": redistribution },
            "output": { "rays": [{ "mu": mu }], "frequencies": wing },
        });
        STANDARD.assert(
            &format!("against {finer}"),
            &emergent(&keys),
            &emergent(&with(&keys, json!({ "numerics": finer }))),
        );
    }
}

#[test]
fn more_depths_than_the_automatic_grid_has_are_no_worse() {
    let keys = json!({
        "medium": { "thickness": 2e6, "field": { "hanle": 30 } },
        "output": { "rays": [{ "mu": 0.3 }], "frequencies": steps(8.0, 9) },
    });
    let on = |depths: usize| solve(&with(&keys, json!({ "numerics": { "depths": depths } })));
    let (automatic, exact) = (solve(&keys), Stokes::from(&on(1200).rays[0]));
    let counted = on(automatic.grid.depths + 30);
    assert_eq!(counted.grid.depths, automatic.grid.depths + 30);
    let [automatic, counted] = [automatic, counted].map(|solution| distance(&solution.rays[0].u, &exact.u));
    assert!(counted < 1.5 * automatic, "{counted:e} against {automatic:e}");
}
