//! The noise of an observation, and its masks.

use super::{assert_close, gaussian, settled};
use fastrand::Rng;
use serde_json::{Value, json};
use stokeslab::Error;
use stokeslab::observation::{Observation, Signal};

/// An observation at x = 0, 1, …, with I, Q and U/I from `point`.
fn observed(count: u32, mut point: impl FnMut(f64) -> [f64; 3]) -> Observation {
    let row = |x| format!("{x},{}\n", point(f64::from(x)).map(|value| value.to_string()).join(","));
    settled(format!("x,I,Q,U/I\n{}", String::from_iter((0..count).map(row))))
}

fn prepared(observation: &Observation, noise: Value, masks: &[[f64; 2]]) -> Result<Observation, Error> {
    observation.prepared(&serde_json::from_value(noise).unwrap(), masks)
}

fn sigma(signal: &Option<Signal>) -> &[f64] {
    signal.as_ref().unwrap().sigma.as_ref().unwrap()
}

#[test]
fn a_windows_variance_is_unbiased_on_a_slope() {
    const TRIALS: u32 = 1000;
    let mut rng = Rng::with_seed(0);
    for (count, curvature) in [(8, 0.0), (20, 1e-4)] {
        let mut variance = || {
            let observation = observed(count, |x| [1.0, 0.01 * x + curvature * x * x + 1e-3 * gaussian(&mut rng), 0.0]);
            let noise = json!({ "window": [0, count], "i": 1, "u": 1 });
            sigma(&prepared(&observation, noise, &[]).unwrap().rays[0].q)[0].powi(2)
        };
        let mean = (0..TRIALS).map(|_| variance()).sum::<f64>() / f64::from(TRIALS);
        assert!((mean / 1e-6 - 1.0).abs() < 0.04, "{mean} from {count} points");
    }
}

#[test]
fn noise_follows_the_photons_unless_the_sky_is_dark() {
    let ratios = |wing: f64, core: f64| {
        let mut rng = Rng::with_seed(0);
        let observation = observed(51, |x| {
            if x < 50.0 { [wing, 0.0, 0.0].map(|v| v + 1e-4 * gaussian(&mut rng)) } else { [core, 0.0, 0.0] }
        });
        let ray = prepared(&observation, json!({ "window": [49, 0] }), &[]).unwrap().rays.remove(0);
        assert!((sigma(&ray.u)[0] / 1e-4 - 1.0).abs() < 0.3);
        [ray.i, ray.q, ray.u].map(|signal| (100.0 * sigma(&signal)[50] / sigma(&signal)[0]).round() / 100.0)
    };
    assert_eq!(ratios(1.0, 0.25), [0.5, 0.5, 2.0]);
    assert_eq!(ratios(0.25, 1.0), [2.0, 2.0, 0.5]);
    assert_eq!(ratios(0.0, 1.0), [1.0; 3]);
    assert_eq!(ratios(0.05, 1.0), [1.0; 3]);
}

#[test]
fn masked_points_have_no_value_and_add_no_noise() {
    let mut rng = Rng::with_seed(0);
    let observation =
        observed(60, |x| [1.0, f64::from(x == 30.0), 0.0].map(|value| value / 2.0 + 1e-3 * gaussian(&mut rng)));
    let ray = prepared(&observation, json!({ "window": [0, 60] }), &[[31.0, 29.5]]).unwrap().rays.remove(0);
    assert!(sigma(&ray.q)[0] < 1.3e-3);
    let gaps = (0..60).filter(|&n| ray.i.as_ref().unwrap().values[n].is_none());
    assert_eq!(Vec::from_iter(gaps), [30, 31]);
    // A wing that is masked whole still gives its noise.
    let of_wing = |masks| sigma(&prepared(&observation, json!({ "window": [0, 20] }), masks).unwrap().rays[0].q)[40];
    assert_eq!(of_wing(&[[0.0, 25.0]]), of_wing(&[]));
}

#[test]
fn a_given_sigma_wins_over_the_window_and_that_over_the_file() {
    let rows = String::from_iter((0..10).map(|x| format!("{x},{0},{0},7,7\n", x % 2)));
    let observation = settled(format!("x,Q,U,sigma_Q,sigma_U\n{rows}"));
    let sigmas = |noise| {
        let ray = prepared(&observation, noise, &[]).unwrap().rays.remove(0);
        [sigma(&ray.q)[0], sigma(&ray.u)[0]]
    };
    assert_eq!(sigmas(json!({ "q": 3 })), [3.0, 7.0]);
    // The sum of squares is 2.5, of which the slope takes 2.5²/82.5.
    assert_close(&sigmas(json!({ "q": 3, "window": [0, 9] })), &[3.0, ((2.5 - 6.25 / 82.5) / 8.0_f64).sqrt()]);
}

#[test]
fn bad_noise_and_masks_are_refused_by_key() {
    let smooth = observed(30, |x| [1.0 + 0.1 * x, 0.0, 0.0]);
    let refusal = |noise, masks: &[[f64; 2]]| prepared(&smooth, noise, masks).unwrap_err().to_string();
    assert_eq!(refusal(json!({ "u": 0 }), &[]), "noise.u: must be a positive number");
    assert!(refusal(json!({ "window": [5, 9] }), &[]).starts_with("noise.window: in I, the window has 5"));
    assert!(refusal(json!({ "window": [0, 9] }), &[]).starts_with("noise.window: in I, the window shows no noise"));
    assert_eq!(refusal(json!({}), &[[0.0, 1.0], [f64::NAN, 1.0]]), "masks[1]: must be two finite numbers");
}
