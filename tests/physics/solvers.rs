//! The iterative methods, the stopping rule, and the solver that keeps its tables.

use crate::atmosphere::calcium;
use crate::support::*;
use serde_json::{Value, json};
use std::ops::ControlFlow;
use stokeslab::{Error, Solver};

fn hanle_slab(thickness: f64, epsilon: f64) -> Value {
    json!({
        "medium": { "thickness": thickness, "epsilon": epsilon, "field": { "hanle": 1, "inclination": 30 } },
        "scattering": { "magnetic": "hanle-domains" },
        "output": { "frequencies": [0, 1, 2, 3, 4, 6, 10] },
    })
}

fn numerics(keys: &Value, numerics: Value) -> Value {
    with(keys, json!({ "numerics": numerics }))
}

const METHODS: [&str; 7] = ["auto", "lambda", "core-wing", "frequency-by-frequency", "gmres", "bicgstab", "crd-gmres"];

#[test]
fn every_method_finds_the_same_solution() {
    for scattering in [
        json!({ "redistribution": "complete" }),
        json!({ "redistribution": "angle-averaged" }),
        json!({ "redistribution": "angle-dependent" }),
        json!({ "redistribution": "angle-dependent", "orders": 1 }),
        json!({ "magnetic": "hanle-zeeman" }),
    ] {
        let grids = json!({ "accuracy": "draft", "formalSolver": "delopar", "tolerance": 1e-7, "maxIterations": 2000 });
        let keys = with(&hanle_slab(10.0, 0.01), json!({ "scattering": scattering, "numerics": grids }));
        let results = METHODS.map(|method| emergent(&numerics(&keys, json!({ "solver": method }))));
        for (method, result) in METHODS.iter().zip(&results).skip(1) {
            SAME.assert(&format!("{method}, {scattering}"), result, &results[0]);
        }
    }
}

/// A slow iteration takes small steps while it is still far from the solution, so its last step is no guide.
#[test]
fn the_tolerance_bounds_the_true_iteration_error() {
    let tolerance = 1e-3;
    for method in METHODS {
        let (thickness, epsilon) = match method {
            "lambda" => (100.0, 1e-3),
            "gmres" | "bicgstab" => (1e3, 1e-4),
            _ => (1e6, 1e-6),
        };
        let grids = json!({ "accuracy": "draft", "formalSolver": "delopar", "maxIterations": 5000 });
        let keys = numerics(&hanle_slab(thickness, epsilon), grids);
        let exact = emergent(&numerics(&keys, json!({ "tolerance": 1e-9 })));
        let got = emergent(&numerics(&keys, json!({ "solver": method, "tolerance": tolerance })));
        Tolerance { intensity: tolerance, polarization: 0.0, floor: tolerance }.assert(method, &got, &exact);
    }
}

#[test]
fn a_stalled_iteration_is_not_called_converged() {
    let stalled = json!({ "accuracy": "draft", "solver": "lambda", "tolerance": 0.01, "maxIterations": 300 });
    let solution = stokeslab::solve(&problem(&numerics(&hanle_slab(1e8, 1e-8), stalled))).unwrap();
    assert!(!solution.converged);
    assert_eq!((solution.iterations, solution.residuals.len()), (300, 301));
}

#[test]
fn auto_needs_at_most_twenty_iterations_at_any_thickness() {
    for redistribution in ["complete", "angle-averaged"] {
        for epsilon in [1e-2, 1e-8] {
            let counts = [1e-2, 1.0, 1e2, 1e4, 1e6, 1e9, 1e12].map(|thickness| {
                let scattering = json!({ "scattering": { "redistribution": redistribution } });
                solve(&with(&hanle_slab(thickness, epsilon), scattering)).iterations
            });
            println!("auto, {redistribution}, ε = {epsilon:e}: {counts:?} iterations");
            assert!(counts.iter().all(|&count| count <= 20));
        }
    }
}

#[test]
fn preconditioned_iterations_do_not_grow_with_the_grids() {
    for method in ["auto", "crd-gmres"] {
        let [coarse, fine] = [(60, 48), (180, 96)].map(|(depths, frequencies)| {
            let grids = json!({ "solver": method, "depths": depths, "frequencies": frequencies, "tolerance": 1e-5 });
            solve(&numerics(&calcium(&[0.0]), grids)).iterations
        });
        println!("{method}: {coarse} iterations, and {fine} on finer grids");
        assert!(fine <= coarse + 2);
    }
}

/// Paletou & Faurobert-Scholl (1997) met instabilities above 7 points per decade, where P_Q changes sign.
#[test]
fn the_core_wing_iteration_is_stable_on_fine_depth_grids() {
    let case_one = json!({
        "medium": { "thickness": 2e9, "epsilon": 1e-6 },
        "output": { "frequencies": [0, 1.5, 3.5, 10, 30], "depthAt": [0] },
    });
    for depths in [240, 300] {
        let keys = numerics(&case_one, json!({ "accuracy": "draft", "formalSolver": "delopar", "depths": depths }));
        let solution = solve(&numerics(&keys, json!({ "solver": "core-wing", "tolerance": 1e-3 })));
        let exact = emergent(&numerics(&keys, json!({ "tolerance": 1e-6 })));
        FINE.assert(&format!("core-wing, {depths} depths"), &(&solution.rays[0]).into(), &exact);
        let interior = solution.depth.unwrap();
        assert!(interior.position.iter().filter(|tau| (1.0..1e4).contains(*tau)).count() >= 32);
        let aligned = &interior.profiles[0].polarized_source[..interior.position.partition_point(|&tau| tau < 1e3)];
        let sign_changes = aligned.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
        assert!((1..=2).contains(&sign_changes), "P_Q changes sign {sign_changes} times");
    }
}

#[test]
fn every_formal_solver_keeps_the_promise_on_a_fine_grid() {
    let keys = with(&hanle_slab(100.0, 0.01), json!({ "scattering": { "magnetic": "hanle-zeeman" } }));
    let converged = emergent(&numerics(&keys, json!({ "accuracy": "fine" })));
    for (solver, depths) in [("delo-linear", 600), ("delopar", 150), ("delo-parabolic", 150)] {
        let got = emergent(&numerics(&keys, json!({ "formalSolver": solver, "depths": depths })));
        STANDARD.assert(solver, &got, &converged);
    }
}

#[test]
fn delo_parabolic_stays_stable_where_the_wings_rotate_fast() {
    let keys = json!({
        "medium": { "thickness": 1e6, "field": { "splitting": 0.1, "inclination": 60 } },
        "output": { "frequencies": [0, 1, 2, 3, 4, 6, 10, 20] },
    });
    let got = emergent(&numerics(&keys, json!({ "formalSolver": "delo-parabolic", "maxIterations": 60 })));
    STANDARD.assert("delo-parabolic", &got, &emergent(&keys));
}

#[test]
fn a_reused_solver_gives_the_answers_of_a_fresh_one() {
    let mut keys = numerics(&hanle_slab(1e3, 1e-3), json!({ "accuracy": "draft", "tolerance": 1e-8 }));
    let mut solver = Solver::new();
    for change in [
        json!({}),
        json!({ "output": { "rays": [{ "mu": 0.6, "azimuth": 50 }] } }),
        json!({ "output": { "rays": [{ "mu": 0 }], "frequencies": [0.5, 2.5] } }),
        json!({ "medium": { "field": { "hanle": 3 } } }),
        json!({ "medium": { "field": { "inclination": 80, "azimuth": 10 } } }),
        json!({ "medium": { "epsilon": 0.05 } }),
        json!({ "medium": { "planck": 2, "planckSlope": 0.01 } }),
        json!({ "medium": { "damping": 0.02 } }),
        json!({ "medium": { "elasticRatio": 1 } }),
        json!({ "medium": { "depolarizingFraction": 0.1 } }),
        json!({ "medium": { "continuumRatio": 1e-3, "bottom": "thermal" } }),
        json!({ "medium": { "illumination": { "intensity": 5 } } }),
        json!({ "scattering": { "typeThree": "hummer" } }),
        json!({ "scattering": { "magnetic": "hanle-cutoff", "typeThree": "complete" } }),
        json!({ "scattering": { "cutoff": 1 } }),
        transition(1.0, 2.0),
        json!({ "scattering": { "magnetic": "hanle-zeeman" } }),
        json!({ "medium": { "field": { "hanle": 6 } } }),
        json!({ "transition": { "lowerLande": -2 } }),
        json!({ "scattering": { "effects": { "magnetoOptical": false } } }),
        json!({ "medium": { "field": null } }),
    ] {
        keys = with(&keys, change.clone());
        let reused = solver.solve(&problem(&keys)).unwrap();
        SAME.assert(&format!("after {change}"), &(&reused.rays[0]).into(), &emergent(&keys));
    }
}

#[test]
fn a_cancelled_solver_can_be_used_again() {
    let (keys, mut solver) = (hanle_slab(1e4, 1e-3), Solver::new());
    let mut stop_early = |progress: stokeslab::Progress| {
        assert!((0.0..=1.0).contains(&progress.fraction));
        if progress.iteration >= 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert_eq!(solver.solve_with(&problem(&keys), &mut stop_early), Err(Error::Cancelled));
    FINE.assert("after a cancel", &(&solver.solve(&problem(&keys)).unwrap().rays[0]).into(), &emergent(&keys));
}
