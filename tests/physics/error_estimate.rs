//! The error band as the page draws it, and the promise of `standard`, against much finer solves of seeded problems.
//!
//! `make thorough` runs the whole sample of 300.

use crate::random::*;
use crate::support::*;
use fastrand::Rng;
use serde_json::{Value, json};
use stokeslab::solution::PointErrors;
use stokeslab::{Error, Solution};

/// The band's constants were chosen on earlier seeds.
const FIRST_SEED: u64 = 1000;

/// The converged solution, unless it needs too much memory.
fn if_it_fits(keys: &Value) -> Option<Solution> {
    match stokeslab::solve(&problem(keys)) {
        Ok(solution) if solution.converged => Some(solution),
        Err(Error::Invalid { message, .. }) if message.contains("memory") => None,
        other => panic!("{:?} in {keys}", other.map(|solution| solution.warnings)),
    }
}

/// The profiles at the points of `solution`, on grids half as fine again as those of `fine`.
fn much_finer(keys: &Value, solution: &Solution) -> Stokes {
    let output = json!({ "frequencies": solution.frequencies, "wavelengths": solution.wavelengths });
    let at =
        |accuracy| with(keys, json!({ "numerics": { "accuracy": accuracy, "tolerance": 1e-8 }, "output": output }));
    // Where `fine` itself does not fit, its counts are taken as half as many again as those of `standard`.
    let (base, Solution { grid, rays, .. }, halves) = match if_it_fits(&at("fine")) {
        Some(fine) => (at("fine"), fine, 2),
        None => (at("standard"), solve(&at("standard")), 3),
    };
    let refinements = [
        json!({ "depths": grid.depths * halves * 3 / 4 }),
        json!({ "frequencies": grid.frequencies * halves * 3 / 4 }),
        json!({ "inclinations": grid.inclinations * halves / 2 + 6, "azimuths": grid.azimuths * halves / 2 + 2 }),
        json!({ "legendreDegree": grid.legendre_degree * halves / 2 + 2 }),
    ];
    let refined = |numerics: Value| {
        if_it_fits(&with(&base, json!({ "numerics": numerics }))).map(|finer| Stokes::from(&finer.rays[0]))
    };
    // Where they do not fit in memory together, their changes are added.
    refined(refinements.iter().cloned().fold(json!({}), |all, one| with(&all, one))).unwrap_or_else(|| {
        let mut sum = Stokes::from(&rays[0]);
        for finer in refinements.into_iter().filter_map(refined) {
            sum.add(1.0, &finer);
            sum.add(-1.0, &Stokes::from(&rays[0]));
        }
        sum
    })
}

/// The half-width of the band and the true error at each point: in I, and in the worst of Q/I, U/I and V/I.
fn bands_and_errors(band: &PointErrors, got: &Stokes, exact: &Stokes) -> [(Vec<f64>, Vec<f64>); 2] {
    let (own, right) = (got.fractions(), exact.fractions());
    let points = 0..got.i.len();
    let in_i = points.clone().map(|n| if got.i[n] == exact.i[n] { 0.0 } else { (exact.i[n] / got.i[n] - 1.0).abs() });
    let in_p = points.map(|n| peak(&[0, 1, 2].map(|s| own[s][n] - right[s][n])));
    [(band.i.clone(), in_i.collect()), (band.p.clone(), in_p.collect())]
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
fn the_band_holds_the_true_error_and_standard_keeps_its_promise() {
    let count = scaled(12) as usize;
    let (mut missed, mut broken, mut shares) = (Vec::new(), Vec::new(), Vec::new());
    let (mut at_peak, mut at_points, mut kinds) = (Vec::new(), Vec::new(), [0; 3]);
    for seed in FIRST_SEED..FIRST_SEED + count as u64 {
        let keys = valid(&mut Rng::with_seed(seed), ordinary_problem);
        let solution = solve(&with(&keys, json!({ "numerics": { "estimateError": true } })));
        let (got, exact) = (Stokes::from(&solution.rays[0]), much_finer(&keys, &solution));
        let mut excess = 0.0_f64;
        for (band, error) in bands_and_errors(solution.rays[0].error.as_ref().unwrap(), &got, &exact) {
            excess =
                band.iter().zip(&error).map(|(band, error)| error / (band + STANDARD.floor)).fold(excess, f64::max);
            if peak(&error) > STANDARD.floor {
                at_peak.push(peak(&band) / peak(&error));
                at_points.push(median(band.iter().zip(&error).map(|(band, error)| band / (error + 1e-300)).collect()));
            }
        }
        let (share, place) = STANDARD.share(&got, &exact);
        println!("seed {seed}: the error is at most {excess:.2} of the band and {share:.2} of the promise; {keys}");
        missed.extend((excess > 1.0).then_some(seed));
        broken.extend((share > 1.0).then(|| format!("{share:.2}: {place} in {keys}")));
        shares.push(share);
        let moves = keys["medium"]["velocityGradient"].as_f64().is_some_and(|gradient| gradient != 0.0);
        let is = [solution.wavelengths.is_some(), moves, keys["scattering"]["lowerLevel"].is_string()];
        kinds.iter_mut().zip(is).for_each(|(count, is)| *count += usize::from(is));
    }
    let (at_peak, at_points) = (median(at_peak), median(at_points));
    println!("atmospheres, flows and lower levels among {count} problems: {kinds:?}; the band misses in {missed:?}");
    println!("band over error: {at_peak:.1} at their peaks, {at_points:.1} point by point");
    println!("share of the promise: median {:.2}, at most {:.2}", median(shares.clone()), peak(&shares));
    assert!(kinds.iter().all(|count| *count > 0));
    assert!(missed.len() <= count / 100 && at_peak.max(at_points) <= 5.0);
    assert!(broken.is_empty(), "{broken:#?}");
}
