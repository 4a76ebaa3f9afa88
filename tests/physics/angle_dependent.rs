//! Angle-dependent redistribution and orders of scattering: what Sampoorna (2011) reports.

use crate::support::*;
use serde_json::{Value, json};

/// The paper's slab.
fn slab(thickness: f64, magnetic: &str) -> Value {
    json!({
        "medium": { "thickness": thickness, "field": { "hanle": 1, "inclination": 30 } },
        "scattering": { "redistribution": "angle-dependent", "magnetic": magnetic },
        "output": { "frequencies": steps(0.25, 41) },
    })
}

fn to_order(keys: &Value, orders: u32) -> Stokes {
    emergent(&with(keys, json!({ "scattering": { "orders": orders } })))
}

#[test]
fn single_scattering_gives_too_little_polarization_at_line_centre() {
    for (thickness, all_orders, one_order) in [(1.0, -0.0432, -0.0337), (100.0, 0.0226, 0.0195), (1e4, 0.0310, 0.0243)]
    {
        let keys = slab(thickness, "hanle-cutoff");
        let (full, single) = (emergent(&keys).fractions()[0][0], to_order(&keys, 1).fractions()[0][0]);
        assert_close(&format!("all orders, T = {thickness}"), full, all_orders, STANDARD.polarization);
        assert_close(&format!("one order, T = {thickness}"), single, one_order, STANDARD.polarization);
    }
}

#[test]
fn elastic_collisions_bring_single_scattering_closer() {
    let [collisionless, collisional] = [0, 1].map(|ratio| {
        let keys = with(&slab(1e4, "hanle-domains"), json!({ "medium": { "elasticRatio": ratio } }));
        distance(&to_order(&keys, 1).fractions()[0], &emergent(&keys).fractions()[0])
    });
    println!("single scattering misses Q/I by {collisionless:.2} of its peak, and by {collisional:.2} with collisions");
    assert!(collisional < 0.8 * collisionless);
}

#[test]
fn u_is_sensitive_to_the_domains_and_q_is_not() {
    let [cutoff, domains] =
        ["hanle-cutoff", "hanle-angular-domains"].map(|form| emergent(&slab(1e4, form)).fractions());
    let [in_q, in_u] = [0, 1].map(|s| distance(&cutoff[s], &domains[s]));
    println!("the domains change Q/I by {in_q:.2} and U/I by {in_u:.2} of its peak");
    assert!(in_u > 0.2 && in_u > 3.0 * in_q);
}

#[test]
fn the_scattering_expansion_converges_and_keeps_the_scalar_intensity() {
    let keys = slab(100.0, "hanle-cutoff");
    let series = [1, 2, 4, 16, 40].map(|orders| to_order(&keys, orders));
    let errors = series.each_ref().map(|partial| distance(&partial.q, &series[4].q));
    assert!(errors.is_sorted_by(|a, b| a > b) && errors[3] < 0.1 * errors[0], "{errors:?}");
    let scalar = emergent(&with(&keys, transition(0.5, 0.5)));
    assert!(series.iter().all(|partial| distance(&partial.i, &scalar.i) < 1e-3));
}

#[test]
fn a_vertical_field_makes_u_only_when_redistribution_depends_on_the_angle() {
    let dependent = with(&slab(10.0, "hanle"), json!({ "medium": { "field": { "inclination": 0 } } }));
    let averaged = with(&dependent, json!({ "scattering": { "redistribution": "angle-averaged" } }));
    assert!(peak(&emergent(&dependent).fractions()[1]) > 3e-3);
    assert!(peak(&emergent(&averaged).fractions()[1]) < 1e-10);
}

#[test]
fn the_legendre_series_starts_with_the_angle_average_and_converges() {
    let keys = slab(100.0, "hanle");
    let to_degree = |degree: usize| emergent(&with(&keys, json!({ "numerics": { "legendreDegree": degree } })));
    let averaged = emergent(&with(&keys, json!({ "scattering": { "redistribution": "angle-averaged" } })));
    FINE.assert("degree 0", &to_degree(0), &averaged);
    FINE.assert("degree 4", &to_degree(4), &to_degree(8));
}
