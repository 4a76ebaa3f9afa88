//! Seeded random problems keep their symmetries and their photons.

use crate::random::*;
use crate::slab::scattered_share;
use crate::support::*;
use serde_json::json;

#[test]
fn with_no_light_at_all_the_result_is_dark() {
    for medium in [json!({ "planck": 0 }), json!({ "epsilon": 0 })] {
        for lower_level in ["unpolarized", "polarized", "corrected"] {
            let keys = json!({ "medium": medium, "scattering": { "lowerLevel": lower_level } });
            let dark = emergent(&with(&keys, transition(1.0, 1.0)));
            assert_eq!([&dark.i, &dark.q, &dark.u, &dark.v].map(|values| peak(values)), [0.0; 4], "{keys}");
        }
    }
}

#[test]
fn the_result_is_linear_in_the_sources() {
    for_seeds(8, |rng| {
        let keys = with(&valid(rng, ordinary_slab), json!({ "numerics": { "tolerance": 1e-8 } }));
        let lit = |planck: f64, intensity: f64| {
            let medium = json!({ "planck": planck, "illumination": { "intensity": intensity, "polarization": 0.4 } });
            emergent(&with(&keys, json!({ "medium": medium })))
        };
        let (mut sum, other, both) = (lit(1.0, 0.01), lit(0.1, 1.0), lit(1.3, 3.01));
        sum.add(3.0, &other);
        SAME.assert(&format!("linearity of {keys}"), &both, &sum);
    });
}

/// The mirror image in the ray's vertical plane reverses U, V and the field's components in that plane.
#[test]
fn rotation_and_field_reversal_are_symmetries() {
    for_seeds(8, |rng| {
        let keys = with(&valid(rng, ordinary_slab), json!({ "numerics": { "tolerance": 1e-8 } }));
        let original = emergent(&keys);
        let [inclination, azimuth] =
            ["inclination", "azimuth"].map(|key| keys["medium"]["field"][key].as_f64().unwrap());
        let turn = 180.0 * rng.f64();
        let ray = with(&keys["output"]["rays"][0], json!({ "azimuth": turn }));
        let turned = json!({ "medium": { "field": { "azimuth": azimuth + turn } }, "output": { "rays": [ray] } });
        STANDARD.assert(&format!("rotation of {keys}"), &emergent(&with(&keys, turned)), &original);
        let reversed = json!({ "field": { "inclination": 180.0 - inclination, "azimuth": 180.0 - azimuth } });
        let mut mirrored = emergent(&with(&keys, json!({ "medium": reversed })));
        mirrored.u.iter_mut().chain(&mut mirrored.v).for_each(|value| *value = -*value);
        SAME.assert(&format!("reversal of {keys}"), &mirrored, &original);
    });
}

#[test]
fn photons_are_conserved() {
    for_seeds(6, |rng| {
        let ordinary = valid(rng, ordinary_slab);
        let medium =
            json!({ "thickness": logarithmic(rng, 0.1, 1e5), "damping": 1e-3, "epsilon": 0, "continuumRatio": 0 });
        let keys = json!({
            "medium": with(&ordinary["medium"], medium),
            "transition": ordinary["transition"],
            "scattering": ordinary["scattering"],
        });
        assert_close(&format!("photons in {keys}"), scattered_share(keys), 1.0, STANDARD.intensity);
    });
}

#[test]
fn one_thread_and_two_give_the_same_bits() {
    let pools = [1, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for_seeds(16, |rng| {
        let keys = if rng.bool() { valid(rng, ordinary_slab) } else { valid(rng, extreme_problem) };
        let [one, two] = pools.each_ref().map(|pool| pool.install(|| stokeslab::solve(&problem(&keys)).unwrap()));
        assert!(one == two, "{keys}");
    });
}

#[test]
fn a_problem_too_large_for_memory_is_refused_with_what_to_reduce() {
    let huge = json!({
        "medium": { "field": { "hanle": 1, "inclination": 30 } },
        "scattering": { "redistribution": "angle-dependent" },
        "numerics": { "depths": 20000, "frequencies": 4000, "inclinations": 128, "azimuths": 64, "legendreDegree": 12 },
    });
    let error = stokeslab::solve(&problem(&huge)).unwrap_err();
    assert!(error.to_string().starts_with("numerics"), "{error}");
}
