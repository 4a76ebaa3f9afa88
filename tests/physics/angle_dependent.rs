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

/// The domains create photons here, which a thick slab magnifies: how many must not depend on where their edge falls.
#[test]
fn thick_domains_do_not_depend_on_the_frequency_grid() {
    let keys = json!({
        "medium": {
            "thickness": 6.63e7, "damping": 0.0528, "epsilon": 3.54e-4, "bottom": "thermal",
            "field": { "hanle": 16, "inclination": 42, "azimuth": 270 },
        },
        "scattering": { "redistribution": "angle-dependent", "magnetic": "hanle-domains" },
        "output": { "rays": [{ "mu": 0.84, "azimuth": 119 }], "frequencies": [20] },
    });
    assert_close("I at x = 20", emergent(&keys).i[0], 0.17870, FINE.intensity);
    for (magnetic, epsilon) in [("hanle-domains", 3.54e-4), ("hanle-angular-domains", 1e-2)] {
        let keys = with(&keys, json!({ "medium": { "epsilon": epsilon }, "scattering": { "magnetic": magnetic } }));
        let on =
            |count: usize| emergent(&with(&keys, json!({ "numerics": { "frequencies": count, "legendreDegree": 2 } })));
        let finest = on(240).i[0];
        for count in [144, 152, 160] {
            assert_close(&format!("{magnetic} on {count} frequencies"), on(count).i[0], finest, FINE.intensity);
        }
    }
}

/// The cut-off conserves photons, and in the core of the line differs from the angular domains in nothing else.
#[test]
fn the_result_says_when_created_photons_move_the_intensity() {
    for (thickness, epsilon, accuracy, warns) in [
        (10.0, 1e-3, "standard", false),
        (1e4, 1e-2, "standard", false),
        (1e4, 3e-3, "fine", true),
        (1e4, 1e-3, "standard", true),
        (1e6, 3e-4, "standard", true),
    ] {
        let changes = json!({ "medium": { "epsilon": epsilon }, "numerics": { "accuracy": accuracy } });
        let [cutoff, domains] = ["hanle-cutoff", "hanle-angular-domains"].map(|form| {
            solve(&with(&with(&slab(thickness, form), changes.clone()), json!({ "output": { "frequencies": [0, 1] } })))
        });
        let gains = domains.rays[0].i.iter().zip(&cutoff.rays[0].i).map(|(with, without)| with / without - 1.0);
        let gain = peak(&gains.collect::<Vec<_>>());
        println!("T = {thickness}, ε = {epsilon}: I rises by {gain:.4}; {:?}", domains.warnings);
        assert_eq!(gain > if accuracy == "fine" { FINE } else { STANDARD }.intensity, warns);
        assert_eq!((cutoff.warnings.len(), domains.warnings.len()), (0, usize::from(warns)));
        if let [warning] = &domains.warnings[..] {
            let percent = warning.split_once("moves I by about ").unwrap().1.split('%').next().unwrap();
            assert_close("the stated gain", percent.parse::<f64>().unwrap() / 100.0, gain, 0.3);
        }
    }
}

/// Deep in this slab a photon scatters 1e9 times, so the least gain in any of them would show.
#[test]
fn the_cut_off_conserves_photons() {
    let thick = json!({ "medium": { "damping": 0.5, "epsilon": 1e-9, "field": { "hanle": 100 } }, "output": { "frequencies": [0] } });
    let [cutoff, everywhere] = ["hanle-cutoff", "hanle"].map(|form| emergent(&with(&slab(1e11, form), thick.clone())));
    assert_close("I at line centre", cutoff.i[0], everywhere.i[0], 0.03);
}
