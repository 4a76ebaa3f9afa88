//! The error bar and the promise of `standard`, against much finer solves of seeded random problems.
//!
//! `PROPERTY_CASES=40` makes the sample 200 problems.

use crate::properties::{attempt, ordinary_slab, scaled};
use crate::support::*;
use fastrand::Rng;
use serde_json::{Value, json};

fn much_finer(keys: &Value) -> Stokes {
    let fine = with(keys, json!({ "numerics": { "accuracy": "fine", "tolerance": 1e-8 } }));
    let grid = solve(&fine).grid;
    let finer = json!({
        "depths": grid.depths * 3 / 2,
        "frequencies": grid.frequencies * 3 / 2,
        "inclinations": grid.inclinations + 6,
        "azimuths": grid.azimuths + 2,
        "legendreDegree": grid.legendre_degree + 2,
    });
    emergent(&with(&fine, json!({ "numerics": finer })))
}

/// The largest error: relative in I, where that is above 0.1% of its peak, and absolute in the three fractions.
fn true_errors(got: &Stokes, exact: &Stokes) -> [f64; 2] {
    let intensity = Tolerance { intensity: 1.0, polarization: 0.0, floor: f64::INFINITY };
    let polarization = Tolerance { intensity: f64::INFINITY, polarization: 0.0, floor: 1.0 };
    [intensity, polarization].map(|unit| unit.share(got, exact).0)
}

#[test]
fn the_estimate_is_near_the_true_error_and_standard_keeps_its_promise() {
    let problems = (0..).map(|seed| {
        let keys = with(&ordinary_slab(&mut Rng::with_seed(seed)), json!({ "numerics": { "accuracy": "standard" } }));
        // The much finer solve of a thick slab under the full matrix would take minutes.
        let thickest = if keys["scattering"]["magnetic"] == "hanle-zeeman" { 300.0 } else { f64::INFINITY };
        with(&keys, json!({ "medium": { "thickness": keys["medium"]["thickness"].as_f64().unwrap().min(thickest) } }))
    });
    let estimated = problems
        .filter_map(|keys| Some((attempt(&with(&keys, json!({ "numerics": { "estimateError": true } })))?, keys)));
    let count = scaled(5) as usize;
    let (mut covered, mut ratios, mut broken_promises) = (0, Vec::new(), String::new());
    for (solution, keys) in estimated.take(count) {
        let (got, exact) = (Stokes::from(&solution.rays[0]), much_finer(&keys));
        let estimate = solution.error.unwrap();
        let pairs: Vec<_> = [estimate.i, estimate.p].into_iter().zip(true_errors(&got, &exact)).collect();
        covered += usize::from(pairs.iter().all(|(estimate, error)| *error <= 2.0 * estimate + STANDARD.floor));
        ratios.extend(
            pairs.iter().filter(|(_, error)| *error > STANDARD.floor).map(|(estimate, error)| estimate / error),
        );
        let (share, place) = STANDARD.share(&got, &exact);
        println!("{share:.2} of the promise; (estimate, error) in I and P {pairs:?}; {keys}");
        if share > 1.0 {
            broken_promises += &format!("{share:.2}: {place} in {keys}\n");
        }
    }
    ratios.sort_by(f64::total_cmp);
    let median = ratios[ratios.len() / 2];
    println!("{covered} of {count} errors are within twice the estimate; median estimate/error {median:.2}");
    assert!(covered >= count * 95 / 100 && (0.2..=5.0).contains(&median));
    assert!(broken_promises.is_empty(), "{broken_promises}");
}
