//! Response functions, against differences of whole solves and against closed forms.

use crate::support::*;
use serde_json::{Value, json};
use stokeslab::request::Quantity;

fn parts(stokes: &Stokes) -> [&[f64]; 4] {
    [&stokes.i, &stokes.q, &stokes.u, &stokes.v]
}

/// Each Stokes parameter within 1% of its own peak. One that all but vanishes counts against a thousandth of the largest.
#[track_caller]
fn assert_within_a_per_cent(what: &str, got: &Stokes, want: &Stokes) {
    let floor = 1e-3 * peak(&parts(want).map(peak));
    assert!(floor > 0.0, "{what} does nothing");
    let errors = [0, 1, 2, 3].map(|s| {
        let (got, want) = (parts(got)[s], parts(want)[s]);
        peak(&Vec::from_iter(got.iter().zip(want).map(|(a, b)| a - b))) / peak(want).max(floor)
    });
    println!("{what}: off by {:.2?}%", errors.map(|error| 100.0 * error));
    assert!(peak(&errors) < 0.01, "{what}: off by {errors:.4?}");
}

/// Σ weight · light, of problems that are solved to many digits.
fn sum(terms: impl IntoIterator<Item = (f64, Value)>) -> Stokes {
    let mut sum = Stokes::default();
    for (weight, problem) in terms {
        let tight = json!({ "numerics": { "tolerance": 1e-10 } });
        sum.add(weight, &emergent(&if problem["medium"]["kind"] == "cloud" { problem } else { with(&problem, tight) }));
    }
    sum
}

fn slope(step: f64, problem: impl Fn(f64) -> Value) -> Stokes {
    sum([(0.5 / step, problem(step)), (-0.5 / step, problem(-step))])
}

/// `problem` with a `step` added to the number at `path`.
fn moved(problem: &Value, path: &str, step: f64) -> Value {
    let mut problem = problem.clone();
    let number = problem.pointer_mut(&format!("/{}", path.replace('.', "/"))).unwrap();
    *number = (number.as_f64().unwrap() + step).into();
    problem
}

fn responses<const N: usize>(problem: &Value, paths: [&str; N]) -> [Stokes; N] {
    let mut ray = solve(&with(problem, json!({ "output": { "responses": paths[..] } }))).rays.remove(0);
    paths.map(|path| serde_json::from_value(json!(ray.responses.as_mut().unwrap().remove(path))).unwrap())
}

#[track_caller]
fn assert_slopes<const N: usize>(problem: &Value, keys: [(&str, f64); N]) {
    for ((path, step), response) in keys.into_iter().zip(responses(problem, keys.map(|(path, _)| path))) {
        assert_within_a_per_cent(path, &response, &slope(step, |step| moved(problem, path, step)));
    }
}

/// Automatic grids move with some keys, and the change in their error then shows in a difference. On these it is small.
fn resolved(problem: &Value) -> Value {
    with(problem, json!({ "numerics": { "depths": 180, "frequencies": 160 } }))
}

fn about(centre: f64, step: f64) -> Vec<f64> {
    steps(step, 25).iter().map(|offset| centre + offset - 12.0 * step).collect()
}

fn calcium() -> Value {
    json!({ "medium": { "kind": "atmosphere", "field": { "gauss": 20, "inclination": 60, "azimuth": 30 }, "elasticScale": 1 },
            "output": { "rays": [{ "mu": 0.3, "azimuth": 0 }], "wavelengths": about(4227.918, 0.02) } })
}

#[test]
fn in_a_slab_they_are_the_slopes() {
    let medium = json!({ "thickness": 1e3, "damping": 1e-3, "epsilon": 1e-3, "elasticRatio": 0.3, "continuumRatio": 1e-5,
                         "field": { "hanle": 1, "inclination": 30, "azimuth": 20 } });
    let output = json!({ "frequencies": about(0.0, 0.4), "positiveQ": "radial" });
    let slab = json!({ "medium": medium, "scattering": { "magnetic": "hanle" }, "output": output });
    let of_gas =
        [("medium.thickness", 10.0), ("medium.damping", 1e-5), ("medium.epsilon", 1e-5), ("medium.elasticRatio", 3e-3)];
    assert_slopes(&resolved(&slab), of_gas);
    assert_slopes(
        &slab,
        [("medium.continuumRatio", 1e-7), ("medium.field.inclination", 0.5), ("medium.field.azimuth", 0.5)],
    );
    let theories = [
        json!({ "magnetic": "hanle-zeeman" }),
        json!({ "magnetic": "hanle-domains" }),
        json!({ "redistribution": "angle-dependent", "magnetic": "hanle-cutoff", "orders": 2 }),
    ];
    for scattering in theories {
        assert_slopes(&with(&slab, json!({ "scattering": scattering })), [("medium.field.hanle", 0.01)]);
    }
    let aligned = json!({ "medium": { "thickness": 10, "epsilon": 0.01 }, "scattering": { "lowerLevel": "polarized" }, "output": output });
    assert_slopes(&with(&aligned, transition(1.0, 1.0)), [("medium.epsilon", 1e-4)]);
}

#[test]
fn in_an_atmosphere_they_are_the_slopes() {
    let keys = [("medium.field.gauss", 0.2), ("medium.field.inclination", 0.5), ("output.rays.0.mu", 0.003)];
    assert_slopes(&calcium(), keys);
    assert_slopes(
        &resolved(&with(&calcium(), json!({ "medium": { "field": { "gauss": 0 } } }))),
        [("medium.elasticScale", 0.02)],
    );
}

#[test]
fn in_a_cloud_and_through_an_instrument_they_are_the_slopes() {
    let medium = json!({ "kind": "cloud", "height": 2e4, "opticalDepth": 1, "dopplerWidth": 7, "velocity": 1, "damping": 0.1,
                         "field": { "gauss": 3, "inclination": 25, "azimuth": 160 },
                         "front": { "velocity": -9, "field": { "gauss": 600, "inclination": 70, "azimuth": 10 } } });
    let instrument =
        json!({ "resolvingPower": 4e4, "macroturbulence": 3, "shift": 0, "strayLight": 0.05, "unit": "continuum" });
    let cloud = json!({ "medium": medium, "output": { "rays": [{ "mu": 0.4 }], "wavelengths": about(10833.0, 0.1), "instrument": instrument } });
    let own =
        [("height", 100.0), ("opticalDepth", 0.01), ("dopplerWidth", 0.02), ("velocity", 0.02), ("damping", 1e-3)];
    let of_fields = [
        ("field.gauss", 0.02),
        ("field.inclination", 0.2),
        ("field.azimuth", 0.2),
        ("front.field.gauss", 1.0),
        ("front.field.azimuth", 0.2),
    ];
    let of_instrument = [("resolvingPower", 200.0), ("macroturbulence", 0.02), ("shift", 1e-3), ("strayLight", 1e-3)];
    for (part, keys) in [("medium", &own[..]), ("medium", &of_fields), ("output.instrument", &of_instrument)] {
        keys.iter().for_each(|(key, step)| assert_slopes(&cloud, [(&format!("{part}.{key}"), *step)]));
    }
}

/// With no field, the solution has neither V nor any azimuth. In LTE, V = −g ν_L cos Θ dI/dν for a weak one, and the
/// light is proportional to the Planck function.
#[test]
fn at_no_field_they_are_the_weak_field_formula() {
    let medium = json!({ "thickness": 10, "damping": 0.1, "epsilon": 1, "planck": 2,
                         "field": { "splitting": 0, "inclination": 60, "azimuth": 0 } });
    let at =
        |shift: f64| json!({ "medium": medium, "output": { "rays": [{ "mu": 1 }], "frequencies": about(shift, 0.3) } });
    let [field, planck] = responses(&at(0.0), ["medium.field.splitting", "medium.planck"]);
    let circular = Vec::from_iter(slope(1e-3, at).i.iter().map(|slope| 0.5 * slope));
    assert!(distance(&field.v, &circular) < 1e-3, "{}", distance(&field.v, &circular));
    assert!(distance(&planck.i, &Vec::from_iter(emergent(&at(0.0)).i.iter().map(|i| i / 2.0))) < 1e-3);

    let hanle = json!({ "medium": { "field": { "hanle": 0, "inclination": 30 } }, "scattering": { "magnetic": "hanle" },
                        "output": { "frequencies": about(0.0, 0.3) } });
    let from_above = sum([(1.0, -5.0), (2.0, 8.0), (3.0, -3.0)]
        .map(|(n, weight)| (weight / 2e-4, moved(&hanle, "medium.field.hanle", n * 1e-4))));
    // The field turns the polarization at once, and weakens it only in second order.
    let [turning] = responses(&hanle, ["medium.field.hanle"]);
    assert!(distance(&turning.u, &from_above.u) < 0.01, "{}", distance(&turning.u, &from_above.u));
    assert!(peak(&turning.q).max(peak(&turning.i)) < 1e-4 * peak(&turning.u));
}

const HEIGHTS: [f64; 3] = [500.0, 900.0, 1300.0];

fn rows(problem: &Value, quantity: Quantity) -> Vec<Stokes> {
    let mut ray = solve(&with(problem, json!({ "output": { "responseMaps": [quantity] } }))).rays.remove(0);
    let map = ray.response_maps.as_mut().unwrap().remove(&quantity).unwrap();
    let row = |k: usize| Stokes { i: map.i[k].clone(), q: map.q[k].clone(), u: map.u[k].clone(), v: map.v[k].clone() };
    (0..map.height.len()).map(row).collect()
}

#[test]
fn a_map_of_the_field_or_the_flow_is_the_slope_at_each_height() {
    let base = with(&calcium(), json!({ "output": { "responseHeights": HEIGHTS } }));
    let field = HEIGHTS.map(|height| json!({ "height": height, "gauss": 20, "inclination": 60, "azimuth": 30 }));
    let nodes = with(&base, json!({ "medium": { "field": { "gauss": 0 }, "fieldNodes": field } }));
    SAME.assert("equal nodes, against one field", &emergent(&nodes), &emergent(&base));
    for (quantity, key, step) in [
        (Quantity::Gauss, "gauss", 0.2),
        (Quantity::Inclination, "inclination", 0.5),
        (Quantity::Azimuth, "azimuth", 0.5),
    ] {
        let slope = slope(step, |step| moved(&nodes, &format!("medium.fieldNodes.1.{key}"), step));
        assert_within_a_per_cent(key, &rows(&base, quantity)[1], &slope);
    }
    let flow = HEIGHTS.map(|height| json!({ "height": height, "velocity": 0 }));
    let flowing =
        json!({ "medium": { "velocityNodes": flow, "field": { "gauss": 0 } }, "numerics": { "accuracy": "fine" } });
    let flowing = with(&base, flowing);
    let slope = slope(0.02, |step| moved(&flowing, "medium.velocityNodes.1.velocity", step));
    assert_within_a_per_cent("velocity", &rows(&flowing, Quantity::Velocity)[1], &slope);
}

/// A uniform flow only shifts the line.
#[test]
fn the_dozen_rows_of_the_flow_add_up_to_a_shift() {
    let at = |shift: f64| {
        let output = json!({ "rays": [{ "mu": 0.3 }], "wavelengths": about(4227.918 + shift, 0.01) });
        json!({ "medium": { "kind": "atmosphere" }, "numerics": { "accuracy": "fine" }, "output": output })
    };
    let (rows, mut whole) = (rows(&at(0.0), Quantity::Velocity), Stokes::default());
    assert_eq!(rows.len(), 12);
    rows.iter().for_each(|row| whole.add(1.0, row));
    assert_within_a_per_cent(
        "a uniform flow",
        &whole,
        &slope(0.02, |velocity| at(velocity * 0.3 * 4227.918 / 299_792.458)),
    );
}

#[test]
fn the_response_to_the_temperature_follows_the_populations() {
    // With any response to the temperature, step one is solved far enough for a difference.
    let heated = |changes: Value| {
        let output =
            json!({ "rays": [{ "mu": 0.3 }], "wavelengths": about(4227.918, 0.02), "responseHeights": HEIGHTS });
        let medium = json!({ "kind": "atmosphere", "temperatureChange": changes });
        resolved(&json!({ "medium": medium, "numerics": { "accuracy": "draft" }, "output": output }))
    };
    let tight = |problem: &Value| with(problem, json!({ "output": { "responses": ["medium.elasticScale"] } }));
    let triangle = |kelvin: f64| {
        let node =
            |step: &f64| json!({ "height": 500.0 + step, "kelvin": kelvin * (1.0 - (step - 400.0).abs() / 400.0) });
        tight(&heated(steps(5.0, 161).iter().map(node).collect()))
    };
    assert_within_a_per_cent(
        "a map's row",
        &rows(&heated(json!([])), Quantity::Temperature)[1],
        &slope(10.0, triangle),
    );
    let (path, warm) = (
        "medium.temperatureChange.1.kelvin",
        heated(json!([{ "height": 400, "kelvin": 0 }, { "height": 900, "kelvin": 100 }])),
    );
    let warm = with(&warm, json!({ "numerics": { "accuracy": "standard" } }));
    assert_within_a_per_cent(path, &responses(&warm, [path])[0], &slope(10.0, |step| tight(&moved(&warm, path, step))));
}
