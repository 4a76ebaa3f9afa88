//! A solver that follows a slider takes fewer steps than a fresh one, and ends as near the solution.

use crate::support::*;
use serde_json::{Value, json};
use stokeslab::{Solution, Solver};

/// Between two solves, of which each may be 1e-5 of the intensity off.
const ITERATED: Tolerance = Tolerance { intensity: 2e-5, polarization: 0.0, floor: 2e-5 };

/// The solutions at each of the `changes` to `keys` in turn, each beside a fresh solver's.
fn follow(keys: Value, changes: impl IntoIterator<Item = Value>) -> Vec<[Solution; 2]> {
    let (keys, mut solver) =
        (with(&keys, json!({ "numerics": { "accuracy": "draft", "tolerance": 1e-5 } })), Solver::new());
    let both = |change: Value| {
        let keys = with(&keys, change.clone());
        let (warm, fresh) = (solver.solve_request(&request(&keys)).unwrap(), solve(&keys));
        assert!(warm.converged, "{change}");
        ITERATED.assert(&format!("{change}"), &(&warm.rays[0]).into(), &(&fresh.rays[0]).into());
        [warm, fresh]
    };
    changes.into_iter().map(both).collect()
}

#[track_caller]
fn assert_last_takes_half_the_steps(solutions: &[[Solution; 2]]) {
    let [warm, fresh] = solutions[solutions.len() - 1].each_ref().map(|solution| solution.iterations);
    assert!(2 * warm <= fresh, "{warm} steps against {fresh}");
}

fn calcium() -> Value {
    json!({ "medium": { "kind": "atmosphere", "field": { "gauss": 20, "inclination": 60, "azimuth": 30 } } })
}

fn thick_slab() -> Value {
    json!({ "medium": { "thickness": 1e9 }, "scattering": { "magnetic": "hanle" } })
}

fn gauss(gauss: f64) -> Value {
    json!({ "medium": { "field": { "gauss": gauss } } })
}

fn gradient(gradient: f64) -> Value {
    json!({ "medium": { "velocityGradient": gradient } })
}

fn epsilon(epsilon: f64) -> Value {
    json!({ "medium": { "epsilon": epsilon } })
}

#[test]
fn small_moves_are_predicted() {
    assert_last_takes_half_the_steps(&follow(calcium(), [20.0, 22.0, 24.0, 26.0].map(gauss)));
    assert_last_takes_half_the_steps(&follow(calcium(), [0.0030, 0.0031, 0.0032, 0.0033].map(gradient)));
    assert_last_takes_half_the_steps(&follow(thick_slab(), [1e-6, 1.05e-6, 1.1e-6, 1.15e-6].map(epsilon)));
}

#[test]
fn jumps_turns_and_returns_lead_nowhere_else() {
    follow(calcium(), [20.0, 21.0, 22.0, 21.0, 21.0, 21.000001, 300.0, 0.0, 1e-3, 22.0].map(gauss));
    follow(calcium(), [0.003, 0.0031, -0.0031, -0.003, 0.0, 0.01].map(gradient));
    follow(thick_slab(), [1e-6, 1.3e-6, 1.69e-6, 1e-6, 1e-2, 1.0, 1e-9, 1.2e-9].map(epsilon));
    follow(thick_slab(), [1.0, 1.1, 1e-20, 1e20, 0.0, 1.0].map(|planck| json!({ "medium": { "planck": planck } })));
}

#[test]
fn the_lower_level_follows_a_slider() {
    let keys = with(
        &transition(1.0, 1.0),
        json!({ "medium": { "thickness": 1e8 }, "scattering": { "lowerLevel": "polarized" } }),
    );
    follow(keys, [1e-4, 1.1e-4, 1.2e-4, 1.3e-4, 1e-2, 1e-4].map(epsilon));
}
