//! Seeded random problems over all the options: each is solved or refused with a reason, and keeps its symmetries.
//!
//! `PROPERTY_CASES=20` runs twenty times as many.

use crate::slab::scattered_share;
use crate::support::*;
use fastrand::Rng;
use serde_json::{Value, json};
use std::panic::{AssertUnwindSafe, catch_unwind};
use stokeslab::{Error, Problem, Solution};

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn logarithmic(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

/// One of `edges` a third of the time, and otherwise a number between `low` and `high`.
fn edgy(rng: &mut Rng, edges: &[f64], low: f64, high: f64) -> f64 {
    if rng.u8(..3) == 0 { pick(rng, edges) } else { logarithmic(rng, low, high) }
}

/// `value` once in `times`, and otherwise `usual`.
fn rarely(rng: &mut Rng, times: u8, value: Value, usual: Value) -> Value {
    if rng.u8(..times) == 0 { value } else { usual }
}

fn any_scattering(rng: &mut Rng) -> Value {
    let forms = ["hanle-zeeman", "hanle-zeeman", "hanle", "hanle-cutoff", "hanle-square", "hanle-domains"];
    json!({
        "redistribution": pick(rng, &["complete", "angle-averaged", "angle-dependent"]),
        "magnetic": pick(rng, &forms),
    })
}

fn any_transition(rng: &mut Rng, highest: u8) -> Value {
    let lower = f64::from(rng.u8(..=2 * highest)) / 2.0;
    let upper = (lower + pick(rng, &[-1.0, 0.0, 1.0, 1.0])).abs();
    json!({ "lowerJ": lower, "upperJ": upper, "lowerLande": pick(rng, &[1.0, 0.0, 2.0]), "upperLande": pick(rng, &[1.0, 1.5, -0.5]) })
}

/// A slab of the kind that users ask for, with a directed field. Some are forbidden transitions.
pub fn ordinary_slab(rng: &mut Rng) -> Value {
    json!({
        "medium": {
            "thickness": logarithmic(rng, 0.1, 1e8),
            "damping": logarithmic(rng, 1e-4, 0.03),
            "epsilon": logarithmic(rng, 1e-6, 0.3),
            "continuumRatio": edgy(rng, &[0.0], 1e-9, 1e-3),
            "elasticRatio": edgy(rng, &[0.0], 0.01, 10.0),
            "bottom": pick(rng, &["open", "thermal"]),
            "field": { "hanle": logarithmic(rng, 0.1, 5.0), "inclination": 180.0 * rng.f64(), "azimuth": 180.0 * rng.f64() },
        },
        "transition": any_transition(rng, 1),
        "scattering": any_scattering(rng),
        "numerics": { "accuracy": "draft" },
        "output": { "rays": [{ "mu": logarithmic(rng, 0.05, 1.0) }], "frequencies": [-3, 0, 0.7, 1.5, 2.5, 4, 10] },
    })
}

fn extreme_medium(rng: &mut Rng) -> Value {
    let direction =
        json!({ "inclination": edgy(rng, &[0.0, 90.0, 180.0], 10.0, 180.0), "turbulent": rng.u8(..6) == 0 });
    if rng.u8(..5) == 0 {
        let field = with(&direction, json!({ "gauss": edgy(rng, &[0.0, 5e3], 0.1, 5e3) }));
        return json!({
            "kind": "atmosphere", "field": field, "continuumOnly": rng.u8(..8) == 0,
            "line": pick(rng, &["ca-i-4227", "sr-i-4607", "mg-ii-k", "ca-ii-k"]),
            "velocityGradient": pick(rng, &[0.0, 0.0, 0.0, 0.01, -0.02]),
        });
    }
    let strength = match rng.u8(..4) {
        0 => json!({}),
        1 => json!({ "splitting": logarithmic(rng, 1e-3, 5.0) }),
        _ => json!({ "hanle": edgy(rng, &[0.0, 1e6], 1e-3, 1e3) }),
    };
    let cone = json!({
        "sides": pick(rng, &["top", "bottom", "both"]),
        "mu": edgy(rng, &[1e-3, 1.0], 0.01, 1.0),
        "polarization": pick(rng, &[0.0, 1.0, -1.0]),
    });
    json!({
        "thickness": edgy(rng, &[1e-6, 1e14], 1e-6, 1e14),
        "damping": edgy(rng, &[0.0, 1.0], 1e-6, 1.0),
        "epsilon": edgy(rng, &[0.0, 1.0], 1e-12, 1.0),
        "continuumRatio": pick(rng, &[0.0, 0.0, 0.0, 1e-10, 1e-4, 1e6]),
        "elasticRatio": pick(rng, &[0.0, 0.0, 0.0, 0.1, 10.0, 1e6]),
        "depolarizingFraction": pick(rng, &[0.0, 0.5, 1.0]),
        "planck": pick(rng, &[1.0, 1.0, 0.0, 1e30]),
        "planckSlope": pick(rng, &[0.0, 0.0, 1.0]),
        "bottom": pick(rng, &["open", "thermal"]),
        "field": with(&direction, strength),
        "illumination": rarely(rng, 3, cone, Value::Null),
    })
}

/// A problem from anywhere within the limits, with every option in play.
fn extreme_problem(rng: &mut Rng) -> Value {
    let mut keys = json!({
        "medium": extreme_medium(rng),
        "scattering": any_scattering(rng),
        "numerics": { "accuracy": "draft", "maxIterations": 40 },
        "output": { "rays": [{ "mu": 0 }, { "mu": 1 }, { "mu": rng.f64(), "azimuth": 360.0 * rng.f64() }] },
    });
    let methods = ["lambda", "core-wing", "frequency-by-frequency", "gmres", "bicgstab", "crd-gmres"];
    let schemes = ["trapezoidal", "parabolic", "forward-parabolic", "cubic", "spline", "hermite", "bezier"];
    let effects = json!({ "hanle": rng.bool(), "zeeman": rng.bool(), "magnetoOptical": rng.bool() });
    for (times, option) in [
        (2, json!({ "transition": any_transition(rng, 4) })),
        (8, json!({ "scattering": { "typeThree": "hummer" } })),
        (8, json!({ "scattering": { "orders": pick(rng, &[1, 3]) } })),
        (12, json!({ "scattering": { "magnetic": "hanle-angular-domains", "redistribution": "angle-dependent" } })),
        (4, json!({ "scattering": { "lowerLevel": pick(rng, &["polarized", "corrected", "corrected-stokes"]) } })),
        (8, json!({ "scattering": { "effects": effects } })),
        (4, json!({ "numerics": { "solver": pick(rng, &methods) } })),
        (5, json!({ "numerics": { "formalSolver": pick(rng, &["delo-linear", "delopar", "delo-parabolic"]) } })),
        (8, json!({ "numerics": { "opticalDepth": pick(rng, &schemes) } })),
        (12, json!({ "numerics": { "depths": 6, "frequencies": 8, "inclinations": 2, "azimuths": 1 } })),
    ] {
        keys = with(&keys, rarely(rng, times, option, json!({})));
    }
    keys
}

/// The result, or `None` for a refusal, which must name a key and give a reason.
pub fn attempt(keys: &Value) -> Option<Solution> {
    match Problem::from_value(keys.clone()).and_then(|problem| stokeslab::solve(&problem)) {
        Ok(solution) => Some(solution),
        Err(Error::Invalid { key, message }) if !key.is_empty() && !message.is_empty() => None,
        Err(error) => panic!("{error}\nin {keys}"),
    }
}

/// Numbers must be finite, and physical unless the result says that they cannot be trusted.
pub fn unphysical(solution: &Solution) -> Option<String> {
    let trusted = solution.converged && solution.warnings.is_empty();
    solution.rays.iter().find_map(|ray| {
        (0..ray.i.len()).find_map(|n| {
            let (i, polarized) = (ray.i[n], ray.q[n].hypot(ray.u[n]).hypot(ray.v[n]));
            let wrong = !(i + polarized).is_finite() || (trusted && polarized > i * (1.0 + 1e-9));
            wrong.then(|| format!("μ = {}, point {n}: I = {i:e}, polarized part {polarized:e}", ray.mu))
        })
    })
}

/// `count` times the factor in `PROPERTY_CASES`.
pub fn scaled(count: u64) -> u64 {
    count * std::env::var("PROPERTY_CASES").map_or(1, |factor| factor.parse().unwrap())
}

/// Runs `property` on `count` seeds. It returns whether its problem was solved, which most must be.
fn for_seeds(count: u64, property: impl Fn(&mut Rng) -> bool) {
    let count = scaled(count);
    let (mut solved, mut failed) = (0, Vec::new());
    for seed in 0..count {
        match catch_unwind(AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)))) {
            Ok(was_solved) => solved += u64::from(was_solved),
            Err(_) => failed.push(seed),
        }
    }
    println!("{solved} of {count} solved");
    assert!(failed.is_empty() && 2 * solved > count, "seeds {failed:?} failed");
}

#[test]
fn any_problem_is_solved_or_refused() {
    for_seeds(80, |rng| {
        let keys = extreme_problem(rng);
        let outcome = catch_unwind(|| attempt(&keys)).unwrap_or_else(|_| panic!("panicked on {keys}"));
        outcome.inspect(|solution| assert_eq!(unphysical(solution), None, "{keys}")).is_some_and(|s| s.converged)
    });
}

#[test]
fn the_edges_of_the_ranges_converge() {
    let along_the_ray = json!({ "hanle": 100, "inclination": 60 });
    let lit = json!({ "sides": "bottom", "mu": 1, "polarization": 1 });
    for medium in [
        json!({ "epsilon": 0, "bottom": "thermal" }),
        json!({ "epsilon": 0, "bottom": "thermal", "thickness": 1e9 }),
        json!({ "epsilon": 1 }),
        json!({ "damping": 0, "thickness": 1e14 }),
        json!({ "damping": 1, "thickness": 1e14, "epsilon": 1e-8 }),
        json!({ "thickness": 1e-6, "planck": 0, "illumination": lit }),
        json!({ "field": along_the_ray }),
        json!({ "damping": 0, "field": { "splitting": 2, "inclination": 60 } }),
        json!({ "damping": 0, "field": { "hanle": 1e6, "inclination": 60 } }),
        json!({ "kind": "atmosphere", "line": "sr-i-4607", "field": { "gauss": 5000, "inclination": 60 } }),
    ] {
        let rays = json!([{ "mu": 0 }, { "mu": 0.5 }, { "mu": 1 }]);
        let solution =
            solve(&json!({ "medium": medium, "numerics": { "accuracy": "draft" }, "output": { "rays": rays } }));
        assert_eq!(unphysical(&solution), None, "{medium}");
        assert!(solution.rays.iter().all(|ray| peak(&ray.i) > 0.0), "{medium}");
    }
}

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
        let keys = with(&ordinary_slab(rng), json!({ "numerics": { "tolerance": 1e-8 } }));
        let lit = |planck: f64, intensity: f64| {
            let medium = json!({ "planck": planck, "illumination": { "intensity": intensity, "polarization": 0.4 } });
            Some(Stokes::from(&attempt(&with(&keys, json!({ "medium": medium })))?.rays[0]))
        };
        let (Some(mut sum), Some(other), Some(both)) = (lit(1.0, 0.01), lit(0.1, 1.0), lit(1.3, 3.01)) else {
            return false;
        };
        sum.add(3.0, &other);
        SAME.assert(&format!("linearity of {keys}"), &both, &sum);
        true
    });
}

/// The mirror image in the ray's vertical plane reverses U, V and the field's components in that plane.
#[test]
fn rotation_and_field_reversal_are_symmetries() {
    for_seeds(8, |rng| {
        let keys = with(&ordinary_slab(rng), json!({ "numerics": { "tolerance": 1e-8 } }));
        let Some(original) = attempt(&keys) else { return false };
        let original = Stokes::from(&original.rays[0]);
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
        true
    });
}

#[test]
fn photons_are_conserved() {
    for_seeds(6, |rng| {
        let ordinary = ordinary_slab(rng);
        let medium =
            json!({ "thickness": logarithmic(rng, 0.1, 1e5), "damping": 1e-3, "epsilon": 0, "continuumRatio": 0 });
        let keys = json!({
            "medium": with(&ordinary["medium"], medium),
            "transition": ordinary["transition"],
            "scattering": ordinary["scattering"],
        });
        let allowed = Problem::from_value(keys.clone()).is_ok();
        if allowed {
            assert_close(&format!("photons in {keys}"), scattered_share(keys), 1.0, STANDARD.intensity);
        }
        allowed
    });
}

#[test]
fn one_thread_and_two_give_the_same_bits() {
    let pools = [1, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for_seeds(16, |rng| {
        let keys = if rng.bool() { ordinary_slab(rng) } else { extreme_problem(rng) };
        let [one, two] = pools.each_ref().map(|pool| pool.install(|| attempt(&keys)));
        assert!(one == two, "{keys}");
        one.is_some()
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
