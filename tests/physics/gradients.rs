//! Atmospheres that change quickly with height: shear flows, a turning field, and a jump in opacity.

use crate::support::*;
use serde_json::{Value, json};

const COLUMNS: &str = "height_km,temperature_K,microturbulence_km_s,lower_population_cm3,inelastic_rate_s,\
                       elastic_rate_s,continuum_absorption_cm,continuum_scattering_cm,continuum_emissivity";

/// An isothermal layer 400 km thick. `rest` gives the lower population, the inelastic rate and any further columns.
fn layer(heights: &[f64], headings: &str, rest: impl Fn(f64) -> (f64, f64, String)) -> Value {
    let row = |z: &f64| {
        let (population, inelastic, more) = rest(*z);
        format!("{z},5000,1.5,{population},{inelastic},1e7,1e-12,0,1e-17{more}\n")
    };
    let table = format!("{COLUMNS}{headings}\n{}", heights.iter().map(row).collect::<String>());
    let wavelengths = [-0.12, -0.06, -0.03, 0.0, 0.02, 0.05, 0.1].map(|offset| 4227.917744 + offset);
    json!({
        "medium": { "kind": "atmosphere", "line": "ca-i-4227", "table": table },
        "output": { "rays": [{ "mu": 0.6, "azimuth": 20 }], "wavelengths": wavelengths },
    })
}

const HEIGHTS: [f64; 5] = [400.0, 300.0, 200.0, 100.0, 0.0];

/// A flow that grows from 0 at the bottom to `top` km/s.
fn flow(top: [f64; 3], inelastic: f64) -> Value {
    let velocity = |z: f64| top.map(|v| format!(",{}", v * z / 400.0)).concat();
    layer(&HEIGHTS, ",velocity_x_km_s,velocity_y_km_s,velocity_z_km_s", |z| (2e4, inelastic, velocity(z)))
}

#[test]
fn without_scattering_only_the_velocity_along_the_ray_counts() {
    let (x, y, z) = (3.0, -2.0, 1.0);
    let along = 0.8 * (x * 20f64.to_radians().cos() + y * 20f64.to_radians().sin()) + 0.6 * z;
    let absorbing = |flow: Value| {
        let line = json!({ "wavelength": 4227.917744, "einsteinA": 1e5, "mass": 40 });
        let table = flow["medium"]["table"].as_str().unwrap().replace(",20000,", ",4e7,").replace(",5000,", ",4000,");
        // The bottom row alone is hot, so the line is seen in absorption.
        let table = table.replace("\n0,4000,", "\n0,6000,");
        emergent(&with(&flow, json!({ "medium": { "line": line, "table": table } })))
    };
    let (sheared, vertical) = (absorbing(flow([x, y, z], 1e10)), absorbing(flow([0.0, 0.0, along / 0.6], 1e10)));
    let worst = |a: &Stokes, b: &Stokes| a.i.iter().zip(&b.i).map(|(a, b)| (a / b - 1.0).abs()).fold(0.0, f64::max);
    assert!(worst(&sheared, &vertical) < 3e-3, "{sheared:?} {vertical:?}");
    assert!(worst(&sheared, &absorbing(flow([0.0, 0.0, z], 1e10))) > 0.1);
}

#[test]
fn a_vanishing_shear_gives_the_axially_symmetric_answer() {
    for redistribution in ["angle-averaged", "angle-dependent"] {
        let theory = json!({ "scattering": { "redistribution": redistribution }, "numerics": { "tolerance": 1e-8 } });
        let [sheared, axial] = [1e-7, 0.0].map(|x| emergent(&with(&flow([x, 0.0, 3.0], 1e6), theory.clone())));
        SAME.assert(redistribution, &sheared, &axial);
    }
}

#[test]
fn a_shear_flow_makes_u_and_may_be_turned_with_the_ray() {
    let along_x = emergent(&flow([4.0, 0.0, 0.0], 1e6));
    let turned = json!({ "output": { "rays": [{ "mu": 0.6, "azimuth": 110 }] } });
    assert!(peak(&along_x.fractions()[1]) > 1e-3);
    SAME.assert("a quarter turn", &emergent(&with(&flow([0.0, 4.0, 0.0], 1e6), turned)), &along_x);
}

#[test]
fn a_field_that_turns_with_height_keeps_the_promise() {
    let field = |z: f64| format!(",{},{},{}", 10.0 + z / 10.0, 30.0 + z / 5.0, z / 3.0);
    let keys = layer(&HEIGHTS, ",field_gauss,field_inclination_deg,field_azimuth_deg", |z| (2e4, 1e6, field(z)));
    let finer = json!({ "numerics": { "accuracy": "fine", "depths": 150 } });
    STANDARD.assert("a turning field", &emergent(&keys), &emergent(&with(&keys, finer)));
}

/// The population changes from `above` to `below` within 10 m.
fn jump(above: f64, below: f64) -> Value {
    let heights = [400.0, 300.0, 200.005, 199.995, 100.0, 0.0];
    layer(&heights, "", |z| (if z > 200.0 { above } else { below }, 1e6, String::new()))
}

#[test]
fn the_default_solver_is_accurate_across_a_jump_in_opacity() {
    let independent = json!({ "numerics": { "accuracy": "fine", "formalSolver": "delopar", "depths": 1200 } });
    for keys in [jump(300.0, 3e8), jump(3e4, 0.03), jump(3e7, 30.0)] {
        let solution = solve(&keys);
        assert!(!solution.warnings.iter().any(|warning| warning.contains("negative Δτ")));
        STANDARD.assert("a jump", &Stokes::from(&solution.rays[0]), &emergent(&with(&keys, independent.clone())));
    }
}

#[test]
fn a_scheme_that_gives_a_negative_optical_depth_says_so() {
    let warns = |scheme: &str| {
        let keys = with(&jump(300.0, 3e8), json!({ "numerics": { "opticalDepth": scheme, "depths": 8 } }));
        stokeslab::solve(&problem(&keys)).unwrap().warnings.iter().any(|warning| warning.contains("negative Δτ"))
    };
    assert!(warns("spline") && warns("cubic"));
    assert!(!["trapezoidal", "hermite", "bezier"].into_iter().any(warns));
}
