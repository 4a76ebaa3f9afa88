//! `output.instrument`, against closed forms and against sums over a dense spectrum.

use crate::support::*;
use serde_json::{Value, json};

const LIGHT_SPEED: f64 = 299_792.458;

fn seen(problem: &Value, instrument: Value) -> Stokes {
    emergent(&with(problem, json!({ "output": { "instrument": instrument } })))
}

#[track_caller]
fn assert_alike(what: &str, got: &Stokes, want: &Stokes, tolerance: f64) {
    for (name, got, want) in
        [("I", &got.i, &want.i), ("Q", &got.q, &want.q), ("U", &got.u, &want.u), ("V", &got.v, &want.v)]
    {
        println!("{what}, {name}: off by {:.1e} of the peak", distance(got, want));
        assert!(distance(got, want) < tolerance, "{what}, {name}: off by {:.1e}", distance(got, want));
    }
}

/// A Voigt profile that is smoothed by a Gaussian is one with a greater Doppler width, and the same Lorentz width.
#[test]
fn smoothing_widens_a_thin_line_as_heat_does() {
    let cloud = |width: f64, velocity: f64| {
        let field = json!({ "gauss": 300, "inclination": 50, "azimuth": 30 });
        let medium = json!({ "kind": "cloud", "opticalDepth": 1e-7, "dopplerWidth": width, "damping": 1.0 / width,
                             "velocity": velocity, "field": field });
        let wavelengths = Vec::from_iter(steps(0.13, 40).iter().map(|step| 10830.5 + step));
        json!({ "medium": medium, "output": { "rays": [{ "mu": 0 }], "wavelengths": wavelengths } })
    };
    let (power, macroturbulence, shift) = (25_000.0, 5.0, 0.2);
    let optical = LIGHT_SPEED / power / (2.0 * 2f64.ln().sqrt());
    let instrument =
        json!({ "resolvingPower": power, "macroturbulence": macroturbulence, "shift": shift, "unit": "peak" });
    let hot = cloud(6f64.hypot(macroturbulence).hypot(optical), -shift / 10833.0 * LIGHT_SPEED);
    assert_alike("a thin cloud", &seen(&cloud(6.0, 0.0), instrument), &seen(&hot, json!({ "unit": "peak" })), 3e-4);
}

#[test]
fn a_tabulated_profile_is_a_sum_over_the_dense_spectrum() {
    const STEP: f64 = 0.002;
    let medium = json!({ "kind": "atmosphere", "field": { "gauss": 20, "inclination": 60, "azimuth": 30 } });
    let problem = |wavelengths: &[f64]| json!({ "medium": medium, "numerics": { "accuracy": "draft" }, "output": { "wavelengths": wavelengths } });
    let fine = Vec::from_iter(steps(STEP, 601).iter().map(|step| 4227.3 + step));
    let (dense, places) = (emergent(&problem(&fine)), Vec::from_iter((100..500).step_by(7)));
    // It leans to the red, so a sign would show.
    let (offsets, weights) = ([-0.02, 0.0, 0.08], [0.0, 3.0, 0.0]);
    let smoothed = |spectrum: &[f64]| {
        let weight = |k: usize| interpolate(&offsets, &weights, (k as f64 - 10.0) * STEP);
        let at = |place: &usize| {
            (0..=50).map(|k| weight(k) * spectrum[place + 10 - k]).sum::<f64>() / (0..=50).map(weight).sum::<f64>()
        };
        places.iter().map(at).collect()
    };
    let want = Stokes { i: smoothed(&dense.i), q: smoothed(&dense.q), u: smoothed(&dense.u), v: smoothed(&dense.v) };
    let profile = Vec::from_iter(
        offsets.iter().zip(weights).map(|(offset, weight)| json!({ "offset": offset, "weight": weight })),
    );
    let sparse = problem(&Vec::from_iter(places.iter().map(|place| fine[*place])));
    assert_alike("Ca I 4227", &seen(&sparse, json!({ "profile": profile })), &want, 1e-3);
}

/// The continuum is what a solve gives with the line left out, or far from it.
#[test]
fn stray_light_and_the_units_come_from_the_continuum() {
    let field = json!({ "gauss": 20, "inclination": 60, "azimuth": 30 });
    let slab = json!({ "thickness": 100, "continuumRatio": 0.004, "planckSlope": 0.02, "bottom": "thermal",
                       "field": { "hanle": 1, "inclination": 30 } });
    let media = [
        (
            json!({ "kind": "atmosphere", "line": "sr-i-4607", "field": field }),
            json!({ "medium": { "continuumOnly": true } }),
            2e-3,
        ),
        (json!({ "kind": "cloud", "field": field }), json!({ "medium": { "opticalDepth": 0 } }), 1e-12),
        (slab, json!({ "output": { "frequencies": [1e6] } }), 1e-4),
    ];
    for (medium, without_line, tolerance) in media {
        let at = |mu: f64| json!({ "medium": medium, "output": { "rays": [{ "mu": mu }], "positiveQ": "radial" } });
        let [own, centre] = [0.3, 1.0].map(|mu| emergent(&with(&at(mu), without_line.clone())).i[0]);
        for (unit, size) in [("continuum", own), ("disc-centre", centre)] {
            let mut want = Stokes::default();
            want.add(0.8 * 5.0 / size, &emergent(&at(0.3)));
            want.i.iter_mut().for_each(|i| *i += 0.2 * own * 5.0 / size);
            assert_alike(
                unit,
                &seen(&at(0.3), json!({ "strayLight": 0.2, "unit": unit, "scale": 5 })),
                &want,
                tolerance,
            );
        }
    }
}
