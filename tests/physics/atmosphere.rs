//! Model atmospheres: velocities, fields that come from a table, and the effects that Benedusi et al. (2022) report.

use crate::support::*;
use serde_json::{Value, json};
use stokeslab::problem::LineName;
use stokeslab::table::template;

const CALCIUM: f64 = 4227.917744;
const STRONTIUM: f64 = 4608.617322;
const LIGHT_KM_S: f64 = 299_792.458;

/// Ca I 4227 in FAL-C at μ = 0.17, at these distances in Å from line centre.
pub fn calcium(offsets: &[f64]) -> Value {
    json!({
        "medium": { "kind": "atmosphere", "line": "ca-i-4227" },
        "output": { "rays": [{ "mu": 0.17 }], "wavelengths": offsets.iter().map(|x| CALCIUM + x).collect::<Vec<_>>() },
    })
}

/// The built-in Ca I table with more columns, which have the same `values` at every height.
fn calcium_table(headings: &str, values: &str) -> String {
    let extended = template(LineName::CaI4227).lines().map(|line| match line {
        comment if comment.starts_with('#') => format!("{line}\n"),
        heading if heading.starts_with("height") => format!("{line},{headings}\n"),
        _ => format!("{line},{values}\n"),
    });
    extended.collect()
}

const CORE_AND_WINGS: [f64; 9] = [-0.6, -0.15, -0.06, -0.03, 0.0, 0.03, 0.06, 0.15, 0.6];

#[test]
fn a_uniform_velocity_only_shifts_the_line() {
    let at_rest = emergent(&calcium(&CORE_AND_WINGS));
    let (mu, sin_theta) = (0.17, (1.0 - 0.17f64.powi(2)).sqrt());
    for (velocity, along_ray) in [("0,0,8", 8.0 * mu), ("3,-2,-4", 3.0 * sin_theta - 4.0 * mu)] {
        let table = calcium_table("velocity_x_km_s,velocity_y_km_s,velocity_z_km_s", velocity);
        let shifted = calcium(&CORE_AND_WINGS.map(|x| x - CALCIUM * along_ray / LIGHT_KM_S));
        let moving = emergent(&with(&shifted, json!({ "medium": { "table": table } })));
        STANDARD.assert(&format!("velocity ({velocity}) km/s"), &moving, &at_rest);
    }
}

#[test]
fn a_field_in_the_table_equals_the_same_field_as_a_key() {
    let table = calcium_table("field_gauss,field_inclination_deg,field_azimuth_deg", "20,60,30");
    let field = json!({ "gauss": 20, "inclination": 60, "azimuth": 30 });
    let [from_table, from_key] = [json!({ "table": table }), json!({ "field": field })]
        .map(|medium| emergent(&with(&calcium(&CORE_AND_WINGS), json!({ "medium": medium }))));
    assert!(peak(&from_key.fractions()[2]) > 1e-3);
    SAME.assert("field from a table", &from_table, &from_key);
}

#[test]
fn a_field_in_the_table_is_held_to_the_same_rules_as_the_key() {
    let keys = json!({ "medium": { "table": calcium_table("field_gauss", "20") }, "scattering": { "orders": 1 } });
    let error = stokeslab::solve(&problem(&with(&calcium(&[0.0]), keys))).unwrap_err();
    assert!(error.to_string().starts_with("scattering.orders"), "{error}");
}

#[test]
fn a_field_in_the_table_is_not_called_absent() {
    let keys =
        json!({ "medium": { "table": calcium_table("field_gauss", "20") }, "scattering": { "magnetic": "hanle" } });
    let reasons = solve(&with(&calcium(&[0.0]), keys)).rays.remove(0).vanishing;
    assert!(matches!(&reasons[..], [v] if v.reason.contains("weak-field")), "{reasons:?}");
}

#[test]
fn magneto_optical_terms_make_the_wing_lobes_of_u() {
    let magnetized =
        with(&calcium(&[-0.35, 0.35]), json!({ "medium": { "field": { "gauss": 50, "inclination": 90 } } }));
    let [q, u, _] = emergent(&magnetized).fractions();
    let without = with(&magnetized, json!({ "scattering": { "effects": { "magnetoOptical": false } } }));
    let [q_without, u_without, _] = emergent(&without).fractions();
    for wing in 0..2 {
        assert_close("wing U/I at 50 G", u[wing], 0.0041, 0.04);
        assert_close("wing Q/I at 50 G", q[wing], 0.0087, STANDARD.polarization);
        assert_close("wing Q/I without magneto-optical terms", q_without[wing], 0.0104, STANDARD.polarization);
        assert!(u_without[wing].abs() < 0.05 * u[wing], "U/I = {} without the magneto-optical terms", u_without[wing]);
    }
}

#[test]
fn a_velocity_gradient_raises_the_core_and_the_blue_lobe_of_q() {
    let offsets = [-0.35, -0.08, -0.06, -0.04, -0.02, 0.0, 0.35];
    let at_rest = with(&calcium(&offsets), json!({ "scattering": { "redistribution": "angle-dependent" } }));
    let [resting, ..] = emergent(&at_rest).fractions();
    let [moving, ..] = emergent(&with(&at_rest, json!({ "medium": { "velocityGradient": 0.018 } }))).fractions();
    assert!(peak(&moving) > 4.0 * peak(&resting), "{moving:?} against {resting:?}");
    assert!(moving[0] > 1.15 * resting[0] && moving[6] < 0.9 * resting[6], "{moving:?} against {resting:?}");
}

#[test]
fn a_turbulent_field_depolarizes_strontium_alike_in_the_weak_and_the_full_theory() {
    let line_centre = |gauss: f64, magnetic: &str| {
        let keys = json!({
            "medium": { "kind": "atmosphere", "line": "sr-i-4607", "field": { "gauss": gauss, "turbulent": true } },
            "scattering": { "redistribution": "complete", "magnetic": magnetic },
            "output": { "wavelengths": [STRONTIUM] },
        });
        emergent(&keys).fractions()[0][0]
    };
    let (field_free, weak) = (line_centre(0.0, "hanle"), line_centre(30.0, "hanle"));
    assert!(0.2 * field_free < weak && weak < 0.7 * field_free, "{weak} against {field_free}");
    assert_close("Sr I in 30 G", line_centre(30.0, "hanle-zeeman"), weak, STANDARD.polarization);
}

#[test]
fn the_far_wing_of_a_weak_line_meets_the_polarized_continuum() {
    let keys = json!({
        "medium": { "kind": "atmosphere", "line": "sr-i-4607" },
        "output": { "wavelengths": [STRONTIUM + 3.0] },
    });
    let continuum = emergent(&with(&keys, json!({ "medium": { "continuumOnly": true } })));
    assert!(continuum.fractions()[0][0] > 1e-4);
    STANDARD.assert("continuum", &emergent(&keys), &continuum);
}

#[test]
fn the_core_forms_above_the_wings() {
    let heights = solve(&calcium(&[0.0, 0.15, 2.0])).rays.remove(0).formation_height.unwrap();
    assert!(
        heights[0] > 800.0 && heights[0] > heights[1] && heights[1] > heights[2] && heights[2] < 250.0,
        "{heights:?}"
    );
}
