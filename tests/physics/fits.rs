//! Fits to seeded, noisy profiles.

use crate::random::scaled;
use crate::support::*;
use fastrand::Rng;
use serde_json::{Value, json};
use std::f64::consts::TAU;
use std::ops::ControlFlow;
use stokeslab::Solver;
use stokeslab::fit::{AmbiguityName, Fit, FitRequest, FitSolution, Stage};

const FIELD: [&str; 3] = ["medium.field.gauss", "medium.field.inclination", "medium.field.azimuth"];
const CLOUD: [&str; 4] = ["medium.opticalDepth", "medium.dopplerWidth", "medium.velocity", "medium.damping"];

/// The profiles of a problem with noise, which is a share of the brightest light, and ten times that in I.
fn observation(truth: &Value, noise: f64, rng: &mut Rng) -> String {
    let solution = solve(truth);
    let axis = if solution.frequencies.is_some() { "x" } else { "vacuum_wavelength_angstrom" };
    let mut text = format!("{axis},mu,azimuth_deg,I,Q,U,V,sigma_I,sigma_Q,sigma_U,sigma_V\n");
    for ray in &solution.rays {
        let sigmas = [10.0, 1.0, 1.0, 1.0].map(|factor| factor * noise * peak(&ray.i));
        for (k, at) in solution.frequencies.iter().chain(&solution.wavelengths).flatten().enumerate() {
            let mut gaussian = || (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos();
            let values = [&ray.i, &ray.q, &ray.u, &ray.v]
                .into_iter()
                .zip(sigmas)
                .map(|(own, sigma)| own[k] + sigma * gaussian());
            let cells = [*at, ray.mu, ray.azimuth].into_iter().chain(values).chain(sigmas);
            text += &(Vec::from_iter(cells.map(|cell| format!("{cell:e}"))).join(",") + "\n");
        }
    }
    text
}

fn fit(request: Value) -> Fit {
    let fit = stokeslab::fit::fit(&FitRequest::from_value(request).unwrap()).unwrap();
    assert!(
        fit.converged && fit.solutions.is_sorted_by(|a, b| a.chi_square <= b.chi_square),
        "{:?}",
        fit.solutions[0].warnings
    );
    fit
}

fn number(problem: &Value, path: &str) -> f64 {
    problem.pointer(&format!("/{}", path.replace('.', "/"))).unwrap().as_f64().unwrap()
}

/// How many of its errors each value is from the truth.
fn deviations(solution: &FitSolution, truth: &Value) -> Vec<f64> {
    let deviation = |(path, value): (&String, &f64)| {
        let difference = value - number(truth, path);
        let turns = if path.ends_with("azimuth") { (difference / 360.0).round() } else { 0.0 };
        (difference - 360.0 * turns) / solution.errors[path]
    };
    solution.values.iter().map(deviation).collect()
}

/// The solution nearest to the truth, which the data must allow.
#[track_caller]
fn recovered<'a>(fit: &'a Fit, truth: &Value) -> &'a FitSolution {
    let distance = |solution: &FitSolution| peak(&deviations(solution, truth));
    let nearest = fit.solutions.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
    assert!(
        nearest.explains && distance(nearest) < 4.0,
        "{:?} ± {:?}\nfor {}",
        nearest.values,
        nearest.errors,
        truth["medium"]
    );
    assert!((nearest.chi_square - 1.0).abs() < 4.0 * (2.0 / fit.points as f64).sqrt(), "χ² = {}", nearest.chi_square);
    nearest
}

fn across(from: f64, to: f64, count: usize) -> Vec<f64> {
    steps((to - from) / (count - 1) as f64, count).iter().map(|step| from + step).collect()
}

fn cloud(mu: f64, [gauss, inclination, azimuth]: [f64; 3]) -> Value {
    let field = json!({ "gauss": gauss, "inclination": inclination, "azimuth": azimuth });
    json!({ "medium": { "kind": "cloud", "opticalDepth": 0.6, "dopplerWidth": 5, "velocity": -14, "damping": 0.25, "field": field },
            "output": { "rays": [{ "mu": mu }], "wavelengths": across(10831.0, 10835.5, 80) } })
}

/// From the default cloud, which has no field.
fn request_for(truth: &Value, noise: f64, rng: &mut Rng) -> Value {
    let free = [&FIELD[..], &CLOUD].concat();
    json!({ "problem": { "medium": { "kind": "cloud" } }, "observation": observation(truth, noise, rng), "free": free })
}

/// No minimum near the truth may be lower than the one that the search finds.
#[test]
fn the_search_finds_any_cloud_from_a_poor_guess() {
    for seed in 0..scaled(8) {
        let rng = &mut Rng::with_seed(seed);
        let field =
            [10f64.powf(3.0 * rng.f64()), (2.0 * rng.f64() - 1.0).acos().to_degrees(), 360.0 * rng.f64() - 180.0];
        let truth = with(
            &cloud([0.0, 0.5, 0.0, 1.0][seed as usize % 4], field),
            json!({ "medium": { "velocity": 30.0 * rng.f64() - 15.0 } }),
        );
        let request = request_for(&truth, 5e-5, rng);
        let near = fit(with(&request, json!({ "problem": truth, "search": "local" })));
        let excess = (fit(request).solutions[0].chi_square - near.solutions[0].chi_square) * near.points as f64;
        assert!(excess < 1.0, "seed {seed}: χ² is {excess} too high for {}", truth["medium"]);
    }
}

#[test]
fn the_truth_is_within_two_errors_nineteen_times_in_twenty() {
    let mut all = Vec::new();
    for seed in 0..scaled(120) {
        let rng = &mut Rng::with_seed(seed);
        let field = [20.0 + 400.0 * rng.f64(), 20.0 + 20.0 * rng.f64(), 100.0 + 60.0 * rng.f64()];
        let truth = cloud([0.0, 0.5][seed as usize % 2], field);
        let guess = with(
            &truth,
            json!({ "medium": { "dopplerWidth": 7, "opticalDepth": 1, "field": { "gauss": 1.2 * field[0] } } }),
        );
        let request = with(&request_for(&truth, 3e-5, rng), json!({ "problem": guess, "search": "local" }));
        all.extend(deviations(&fit(request).solutions[0], &truth));
    }
    let share = |limit: f64| all.iter().filter(|deviation| deviation.abs() < limit).count() as f64 / all.len() as f64;
    println!(
        "of {} values, {:.1}% are within one error, and {:.1}% within two",
        all.len(),
        100.0 * share(1.0),
        100.0 * share(2.0)
    );
    assert!((0.63..0.73).contains(&share(1.0)) && (0.93..0.975).contains(&share(2.0)));
}

#[test]
fn a_saturated_prominence_has_its_mirror_image_and_van_vlecks_fields() {
    let truth = cloud(0.0, [20.0, 75.0, 70.0]);
    let map = json!({ "map": { "keys": [FIELD[2], FIELD[1]], "points": 37 }, "spread": true });
    let fit = fit(with(&request_for(&truth, 3e-4, &mut Rng::with_seed(1)), map));
    let [own, mirrored] = [truth, cloud(0.0, [20.0, 105.0, -70.0])].map(|truth| recovered(&fit, &truth));
    assert!((own.excess - mirrored.excess).abs() < 0.1 && own.saturated && own.warnings.concat().contains("saturated"));
    for name in [AmbiguityName::HalfTurn, AmbiguityName::VanVleck] {
        assert!(fit.solutions.iter().any(|solution| solution.ambiguity == Some(name)), "no {name:?}");
    }

    // Each solution's problem gives its profiles, and each cell of the map is the χ² of a plain solve.
    let best = &fit.solutions[0];
    let chi_square = |problem: &Value| {
        let (light, signals) = (emergent(problem), fit.observation.rays[0].signals());
        let terms = [light.i, light.q, light.u, light.v].into_iter().zip(signals.map(Option::unwrap)).flat_map(
            |(model, signal)| {
                (0..model.len())
                    .map(move |k| ((model[k] - signal.values[k].unwrap()) / signal.sigma.as_ref().unwrap()[k]).powi(2))
            },
        );
        terms.sum::<f64>() / fit.points as f64
    };
    assert_close("χ² of the best problem", best.chi_square, chi_square(&json!(best.problem)), 1e-4);
    let map = fit.map.as_ref().unwrap();
    for (x, y) in [(3, 5), (20, 30), (33, 18)] {
        let cell = with(
            &json!(best.problem),
            json!({ "medium": { "field": { "azimuth": map.x[x], "inclination": map.y[y] } } }),
        );
        assert_close("a cell of the map", map.chi_square[y][x].unwrap(), chi_square(&cell), 1e-4);
    }
    // Smoothing that is not there can only be made up for by a narrower line.
    let variants = &fit.spread.as_ref().unwrap().variants;
    let smoothed = variants.iter().find(|variant| variant.label.contains("macroturbulence")).unwrap();
    let narrowing = best.values[CLOUD[1]].powi(2) - smoothed.values[CLOUD[1]].powi(2);
    assert!((0.5..1.0).contains(&narrowing), "{narrowing} km²/s², where a thin line would need 1");
}

#[test]
fn calcium_gives_its_field_through_a_spectrograph() {
    let instrument = json!({ "macroturbulence": 2, "shift": 0.03, "unit": "continuum" });
    let truth = json!({ "medium": { "kind": "atmosphere", "field": { "gauss": 40, "inclination": 120, "azimuth": -50 } },
                        "numerics": { "accuracy": "draft" },
                        "output": { "rays": [{ "mu": 0.25 }], "wavelengths": across(4227.5, 4228.3, 100), "instrument": instrument } });
    let free = [&FIELD[..], &["output.instrument.macroturbulence", "output.instrument.shift"]].concat();
    let text = "# normalization: continuum\n".to_owned() + &observation(&truth, 3e-5, &mut Rng::with_seed(2));
    let problem = json!({ "medium": { "kind": "atmosphere" }, "numerics": { "accuracy": "draft" } });
    let fit = fit(json!({ "problem": problem, "observation": text, "free": free }));
    assert!(recovered(&fit, &truth).errors[FIELD[0]] < 4.0 && !fit.solutions[0].saturated);
}

#[test]
fn several_rays_give_a_turbulent_field_and_a_flow_at_two_heights() {
    let medium = |gauss: [f64; 2], velocity: [f64; 2]| {
        let field = [0, 1].map(|n| json!({ "height": 150 + 250 * n, "gauss": gauss[n] }));
        let flow = [0, 1].map(|n| json!({ "height": 150 + 250 * n, "velocity": velocity[n] }));
        json!({ "medium": { "kind": "atmosphere", "line": "sr-i-4607", "field": { "turbulent": true }, "fieldNodes": field, "velocityNodes": flow },
                "scattering": { "redistribution": "complete", "magnetic": "hanle" } })
    };
    let rays = [0.1, 0.3, 0.6].map(|mu| json!({ "mu": mu }));
    let truth = with(
        &medium([70.0, 25.0], [1.0, -0.5]),
        json!({ "output": { "rays": rays, "wavelengths": across(4608.5, 4608.75, 30) } }),
    );
    let free = ["fieldNodes.0.gauss", "fieldNodes.1.gauss", "velocityNodes.0.velocity", "velocityNodes.1.velocity"]
        .map(|key| format!("medium.{key}"));
    let observation = observation(&truth, 5e-5, &mut Rng::with_seed(3));
    let fit = fit(json!({ "problem": medium([0.0; 2], [0.0; 2]), "observation": observation, "free": free }));
    assert!(recovered(&fit, &truth).undetermined.is_empty());
}

#[test]
fn a_slab_gives_its_thickness_and_its_field() {
    let truth = json!({ "medium": { "thickness": 30, "epsilon": 0.02, "field": { "hanle": 0.7, "inclination": 30 } },
                        "scattering": { "magnetic": "hanle" }, "output": { "frequencies": across(-4.0, 4.0, 41) } });
    let guess = with(&truth, json!({ "medium": { "thickness": 1e4, "epsilon": 1e-4, "field": { "hanle": 0 } } }));
    let (free, observation) = (
        ["medium.thickness", "medium.epsilon", "medium.field.hanle"],
        observation(&truth, 3e-4, &mut Rng::with_seed(4)),
    );
    let request = json!({ "problem": guess, "observation": observation, "free": free, "bounds": { "medium.thickness": [1, 1e5] } });
    recovered(&fit(request), &truth);
}

/// The light of a thin cloud is τ β times a shape, so the two trade off exactly, and β alone is a linear fit.
#[test]
fn errors_bounds_and_correlations_are_those_of_linear_least_squares() {
    let truth = with(&cloud(0.0, [20.0, 25.0, 160.0]), json!({ "medium": { "opticalDepth": 0.01, "beta": 2 } }));
    let request = json!({ "problem": truth, "observation": observation(&truth, 1e-3, &mut Rng::with_seed(5)), "search": "local" });
    let with_keys = |keys: Value| fit(with(&request, keys)).solutions.remove(0);
    let (light, alone) = (
        emergent(&truth),
        with_keys(json!({ "free": ["medium.beta"], "weights": { "i": 4, "q": 0, "u": 0, "v": 0 } })),
    );
    let information = light.i.iter().map(|i| 4.0 * (i / 2.0 / (1e-2 * peak(&light.i))).powi(2)).sum::<f64>();
    assert_close("the error of β", alone.errors["medium.beta"], information.sqrt().recip(), 0.01);
    assert!(with_keys(json!({ "free": ["medium.beta", "medium.opticalDepth"] })).correlations[0][1] < -0.999);

    let held = with_keys(json!({ "free": ["medium.beta", "medium.velocity"], "bounds": { "medium.beta": [0, 1.5] } }));
    assert_eq!((held.values["medium.beta"], &held.at_bound[..]), (1.5, &["medium.beta".to_owned()][..]));
    assert!((held.values["medium.velocity"] + 14.0).abs() < 0.1);
    assert!(
        ["at its bound, 1.5", "formal errors mean little"].iter().all(|text| held.warnings.concat().contains(text))
    );
    let unseen = with_keys(json!({ "free": [FIELD[2]], "weights": { "q": 0, "u": 0, "v": 0 } }));
    assert_eq!(unseen.undetermined, [FIELD[2]]);
}

#[test]
fn a_cancelled_fit_keeps_the_best_so_far() {
    let request =
        FitRequest::from_value(request_for(&cloud(0.0, [20.0, 25.0, 160.0]), 3e-4, &mut Rng::with_seed(6))).unwrap();
    let mut heard = Vec::new();
    let listener = &mut |progress: stokeslab::fit::FitProgress| {
        heard.push(progress.clone());
        if progress.stage == Stage::Descent { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let fit = Solver::new().fit_with(&request, listener).unwrap();
    let bests = Vec::from_iter(heard.iter().flat_map(|progress| &progress.best).map(|best| best.chi_square));
    assert!(heard.is_sorted_by_key(|progress| progress.fraction) && bests.is_sorted_by(|a, b| a >= b));
    assert!(fit.cancelled && !fit.converged && bests[bests.len() - 1] < bests[0] / 100.0);
    assert!(fit.solutions[0].chi_square <= bests[bests.len() - 1] + 0.01);
}
