//! The orders of convergence that D'Anna, Janett & Belluzzi (2024) report, within 0.3.

use serde_json::{Value, json};
use std::ops::ControlFlow;
use stokeslab::study::{Convergence, Study};

/// The paper's lines of sight. Its error is the largest on any of them: on one alone, terms of two orders can cancel.
fn rays() -> Value {
    [0.1, 0.15, 0.2, 0.25, 0.33, 0.41, 0.5, 0.58, 0.66, 0.75, 0.9].iter().map(|mu| json!({ "mu": mu })).collect()
}

fn study(medium: Value, levels: usize, solvers: &[&str], schemes: &[&str]) -> Study {
    let problem = json!({
        "medium": crate::support::with(&medium, json!({ "kind": "atmosphere" })),
        "scattering": { "redistribution": "complete" },
        "numerics": { "accuracy": "draft" },
        "output": { "rays": rays() },
    });
    study_of(problem, levels, solvers, schemes)
}

fn study_of(problem: Value, levels: usize, solvers: &[&str], schemes: &[&str]) -> Study {
    let request = json!({ "problem": problem, "levels": levels, "formalSolvers": solvers, "opticalDepths": schemes });
    stokeslab::study(&serde_json::from_value(request).unwrap(), &mut |_| ControlFlow::Continue(())).unwrap()
}

#[track_caller]
fn assert_orders<'a>(what: &str, found: impl Iterator<Item = &'a Convergence>, published: &[f64]) {
    let orders: Vec<f64> = found.map(|convergence| convergence.order.unwrap()).collect();
    println!("{what}: orders {orders:.2?}, published {published:?}");
    assert_eq!(orders.len(), published.len());
    assert!(orders.iter().zip(published).all(|(own, theirs)| (own - theirs).abs() <= 0.3), "{what}: {orders:.2?}");
}

const SOLVERS: [&str; 3] = ["delo-linear", "delopar", "delo-parabolic"];

/// Table 1.
#[test]
fn the_optical_depth_schemes_have_their_orders() {
    let schemes = ["trapezoidal", "parabolic", "spline", "hermite"];
    for medium in [json!({ "continuumOnly": true }), json!({ "line": "sr-i-4607" }), json!({ "line": "ca-i-4227" })] {
        let found = study(medium.clone(), 5, &["delopar"], &schemes);
        assert_orders(&medium.to_string(), found.schemes.iter().map(|scheme| &scheme.tau), &[2.0, 3.0, 4.0, 4.0]);
    }
}

/// Table 2: each formal solver with the trapezoidal rule and then the spline.
#[test]
#[allow(clippy::approx_constant, reason = "3.14 is the paper's figure")]
fn the_formal_solvers_have_their_orders_in_strontium() {
    let runs = study(json!({ "line": "sr-i-4607" }), 6, &SOLVERS, &["trapezoidal", "spline"]).runs;
    assert_orders("Sr I, I", runs.iter().map(|run| &run.i), &[1.99, 1.99, 1.93, 3.00, 2.03, 2.97]);
    assert_orders("Sr I, Q", runs.iter().map(|run| &run.q), &[1.96, 2.00, 2.12, 3.14, 1.91, 2.81]);
}

/// Ca I 4227 in partial redistribution, as in the paper.
fn calcium() -> Value {
    json!({
        "medium": { "kind": "atmosphere", "line": "ca-i-4227" },
        "scattering": { "redistribution": "angle-averaged" },
        "numerics": { "accuracy": "fine" },
        "output": { "rays": rays() },
    })
}

/// Table 2 again. DELO-linear misses the diffusion limit in the thick core of this line, and falls short of 2.
#[test]
fn the_formal_solvers_have_their_orders_in_calcium() {
    let runs = study_of(calcium(), 7, &SOLVERS, &["spline"]).runs;
    assert_orders("Ca I, I", runs.iter().map(|run| &run.i), &[1.43, 2.95, 3.13]);
}

/// A fifth-order solver reaches any floor soonest.
#[test]
fn the_quadrature_of_r_ii_leaves_no_floor_at_fine() {
    let run = study_of(calcium(), 7, &["galerkin"], &[]).runs.remove(0);
    let [i, q] = [run.i, run.q].map(|convergence| convergence.errors[7]);
    println!("Ca I on 1,281 depths: errors of {i:.1e} in I and {q:.1e} in Q");
    assert!(i < 1e-8 && q < 1e-7);
}

/// Fig. 4: DELOPAR takes the dichroic terms as linear.
#[test]
fn in_a_field_delopar_falls_to_second_order_and_delo_parabolic_does_not() {
    let medium = json!({ "line": "sr-i-4607", "field": { "gauss": 100 } });
    let runs = study(medium, 7, &SOLVERS[1..], &["spline"]).runs;
    // In Q the second-order term takes over only on the finest grids.
    let last_orders = [0, 1].map(|n| (runs[n].q.errors[5] / runs[n].q.errors[7]).log2() / 2.0);
    println!("100 G, Q: orders {last_orders:.2?} from 321 depths on");
    assert!((last_orders[0] - 2.0).abs() <= 0.3 && (last_orders[1] - 3.0).abs() <= 0.3);
    assert_orders("100 G, V", runs.iter().map(|run| &run.v), &[2.0, 3.0]);
}
