//! Holds the estimate by which a problem is refused to the most that its solve takes from the heap.
//!
//! The heap is the whole process's, so this is a program of its own with one test.

use peak_alloc::PeakAlloc;
use serde_json::{Value, json};
use stokeslab::request::{Method, Request};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The estimate over the peak.
fn share(problem: Value) -> f64 {
    let request = Request::from_value(problem).unwrap();
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let solution = stokeslab::solve_request(&request).unwrap();
    let peak = (HEAP.peak_usage() - before) as f64;
    let has_basis = matches!(request.numerics.solver, Method::Auto | Method::Gmres | Method::CrdGmres);
    let estimate = stokeslab::probe::bytes(&request, if has_basis { solution.iterations } else { 0 }).unwrap();
    estimate / peak
}

/// In each problem another table is the largest, or has another form.
fn problems() -> Vec<Value> {
    let field = json!({ "hanle": 1, "inclination": 30 });
    let sun = |line: &str| json!({ "kind": "atmosphere", "line": line, "field": { "gauss": 20, "inclination": 60 } });
    let calcium = |scattering: Value, numerics: Value| {
        let medium = sun("ca-i-4227");
        json!({ "medium": medium, "scattering": scattering, "numerics": numerics })
    };
    let by_angle = "angle-dependent";
    vec![
        json!({ "medium": { "field": field } }),
        json!({ "medium": { "field": field }, "numerics": { "depths": 300, "formalSolver": "delo-linear" } }),
        json!({ "medium": { "field": field }, "numerics": { "inclinations": 32, "azimuths": 24 } }),
        json!({ "medium": { "field": field }, "scattering": { "redistribution": by_angle, "magnetic": "hanle" } }),
        json!({ "medium": { "thickness": 1 }, "numerics": { "frequencies": 600 } }),
        json!({ "medium": { "thickness": 1e9 }, "numerics": { "frequencies": 400 } }),
        json!({
            "transition": { "lowerJ": 4, "upperJ": 4 },
            "scattering": { "lowerLevel": "polarized", "redistribution": by_angle },
        }),
        json!({ "medium": sun("mg-ii-k") }),
        json!({ "medium": sun("mg-ii-hk") }),
        json!({ "medium": { "fineStructure": { "splitting": 100, "spin": 2 } } }),
        json!({ "medium": { "kind": "atmosphere", "velocityGradient": 0.003 } }),
        json!({ "medium": { "kind": "atmosphere", "velocityGradient": 0.003, "field": { "gauss": 20, "inclination": 60 } } }),
        calcium(json!({ "redistribution": "complete" }), json!({})),
        calcium(json!({ "redistribution": by_angle }), json!({})),
        calcium(json!({ "redistribution": by_angle, "magnetic": "hanle", "orders": 3 }), json!({})),
        calcium(json!({ "magnetic": "hanle-domains", "typeThree": "hummer" }), json!({})),
        calcium(json!({}), json!({ "solver": "crd-gmres" })),
        calcium(json!({}), json!({ "solver": "gmres", "maxIterations": 60 })),
        calcium(json!({}), json!({ "solver": "bicgstab", "maxIterations": 3 })),
        calcium(json!({}), json!({ "solver": "frequency-by-frequency", "maxIterations": 3 })),
    ]
}

#[test]
fn the_estimate_is_near_the_peak() {
    rayon::ThreadPoolBuilder::new().num_threads(2).build_global().unwrap();
    for problem in problems() {
        let share = share(problem.clone());
        println!("the estimate is {share:.2} of the peak in {problem}");
        assert!((0.9..2.0).contains(&share));
    }
}
