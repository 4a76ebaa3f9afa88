//! The two-term atom: its exact limits, its photons, and HanleRT-TIC's solutions in `tests/cases/doublets`.

use crate::slab::{scattered_share, surface_source};
use crate::support::*;
use serde_json::{Value, json};
use std::path::Path;

const REDISTRIBUTIONS: [&str; 3] = ["complete", "angle-averaged", "angle-dependent"];

fn split(keys: &Value, splitting: f64, spin: f64) -> Value {
    with(keys, json!({ "medium": { "fineStructure": { "splitting": splitting, "spin": spin } } }))
}

/// W₂ at each of `frequencies`: the alignment that a vertical beam gives a thin slab, over that of a classical dipole.
fn polarizabilities(keys: &Value, frequencies: &[f64]) -> Vec<f64> {
    let lit = json!({
        "medium": { "thickness": 1e-6, "epsilon": 0, "planck": 0, "illumination": { "sides": "both", "mu": 1 } },
        "output": { "rays": [{ "mu": 0 }], "frequencies": frequencies },
    });
    let limb = emergent(&with(&lit, keys.clone()));
    let sources = limb.i.iter().zip(&limb.q).map(|(i, q)| surface_source(*i, *q));
    sources.map(|(mean, aligned)| aligned / mean * 2f64.sqrt()).collect()
}

/// Stenflo (1980, A&A 84, 68), with d the distance from each line: W₂ = (d₃⁻² + 2/(d₁d₃))/(d₁⁻² + 2d₃⁻²).
#[test]
fn the_polarizability_of_a_doublet_has_its_closed_form() {
    let (upper, lower) = (300.0, -600.0);
    let frequencies =
        [-1e6, -2000.0, -800.0, lower + 1e-9, -450.0, -300.0, 0.0, 150.0, upper + 1e-9, 500.0, 2000.0, 1e6];
    for (redistribution, interference) in [("complete", true), ("angle-averaged", true), ("angle-dependent", false)] {
        let keys = json!({ "scattering": { "redistribution": redistribution, "interference": interference } });
        let found = polarizabilities(&split(&keys, upper - lower, 0.5), &frequencies);
        for (x, found) in frequencies.iter().zip(&found) {
            let (d1, d3) = (x - lower, x - upper);
            let expected =
                (d3.powi(-2) + f64::from(interference) * 2.0 / (d1 * d3)) / (d1.powi(-2) + 2.0 * d3.powi(-2));
            assert!((found - expected).abs() < 1e-3, "{redistribution}, x = {x}: {found}, expected {expected}");
        }
        if interference {
            let (at_lines, between, outside) =
                ([found[3], found[8]], [found[5], found[6], found[7]], [found[0], found[11]]);
            assert!(at_lines[0].abs() < 1e-3 && (at_lines[1] - 0.5).abs() < 1e-3);
            assert!(between[0] < -0.25 && between[1].abs() < 1e-3 && between[2] > 0.25);
            assert!(outside.iter().all(|w| (w - 1.0).abs() < 2e-3));
        }
    }
}

/// A slab with every kind of collision, whose field both splits the line and turns its wings.
fn magnetic_slab(field: Value, redistribution: &str) -> Value {
    json!({
        "medium": {
            "thickness": 100, "damping": 0.02, "epsilon": 0.01, "elasticRatio": 0.4,
            "field": with(&json!({ "inclination": 55, "azimuth": 20 }), field),
        },
        "scattering": { "redistribution": redistribution },
        "numerics": { "azimuths": 6, "inclinations": 6, "depths": 30, "legendreDegree": 2 },
        "output": { "rays": [{ "mu": 0.3 }], "frequencies": [-7, -3, -1.5, -0.5, 0, 1, 2, 4, 6] },
    })
}

/// Landi Degl'Innocenti & Landolfi (2004, Sect. 3.4): a spin that splits nothing changes nothing.
#[test]
fn with_no_splitting_the_spin_drops_out() {
    for (redistribution, spin) in REDISTRIBUTIONS.into_iter().zip([1.5, 1.0, 0.5]) {
        let spinless = magnetic_slab(json!({ "hanle": 1.5 }), redistribution);
        let want = emergent(&spinless);
        for splitting in [0.0, 1e-5] {
            let what = format!("{redistribution}, S = {spin}, splitting {splitting}");
            FINE.assert(&what, &emergent(&split(&spinless, splitting, spin)), &want);
        }
        let apart = with(&split(&spinless, 1e-5, spin), json!({ "scattering": { "interference": false } }));
        assert!(STANDARD.share(&emergent(&apart), &want).0 > 3.0);
    }
}

#[test]
fn the_spin_drops_out_of_a_flowing_atmosphere() {
    let table = stokeslab::request::LineName::SrI4607.template();
    let rows: Vec<&str> =
        table.lines().filter(|row| !["# J_", "# g_", "# vacuum"].iter().any(|s| row.starts_with(s))).collect();
    let spinless = json!({
        "medium": {
            "kind": "atmosphere", "line": "sr-i-4607", "velocityGradient": 0.004,
            "field": { "gauss": 40, "inclination": 55, "azimuth": 20 },
        },
        "scattering": { "redistribution": "angle-dependent" },
        "numerics": { "azimuths": 6, "inclinations": 6, "depths": 24, "legendreDegree": 2, "frequencies": 72 },
        "output": { "rays": [{ "mu": 0.3 }], "wavelengths": [4608.5, 4608.58, 4608.6, 4608.617, 4608.64, 4608.7] },
    });
    let solution = solve(&spinless);
    let energy = 1e8 / solution.line_centre.unwrap();
    let terms = "# S = 0.5\n# L_l = 0\n# L_u = 1\n# lower_energy_cm = 0";
    let text =
        format!("{terms}\n# upper_energy_J0.5_cm = {energy}\n# upper_energy_J1.5_cm = {energy}\n{}", rows.join("\n"));
    let doublet = solve(&with(&spinless, json!({ "medium": { "line": null, "table": text } })));
    assert_eq!(doublet.multiplet.map(|multiplet| multiplet.lines.len()), Some(2));
    FINE.assert("Sr I with a spin", &(&doublet.rays[0]).into(), &(&solution.rays[0]).into());
}

#[test]
fn far_apart_the_lines_are_two_level_lines() {
    const SPLITTING: f64 = 1000.0;
    // Lines stay apart if nothing passes photons between them: no collisions, or none that mix.
    for (redistribution, elastic, mixing, magnetic) in [
        ("complete", 0.4, false, "hanle-zeeman"),
        ("complete", 0.4, false, "hanle"),
        ("angle-averaged", 0.0, true, "hanle-zeeman"),
        ("angle-dependent", 0.4, false, "hanle-zeeman"),
    ] {
        let changes = json!({ "medium": { "elasticRatio": elastic }, "scattering": { "magnetic": magnetic } });
        let slab = with(&magnetic_slab(json!({ "splitting": 0.05 }), redistribution), changes);
        let offsets = [-3.0, -1.5, -0.5, 0.0, 1.0, 2.0];
        let lines = [(0.5, 2.0 / 3.0, -2.0 * SPLITTING / 3.0), (1.5, 4.0 / 3.0, SPLITTING / 3.0)];
        let mut want = Stokes::default();
        for (upper_j, lande, _) in lines {
            let own = emergent(&with(
                &slab,
                json!({
                    "medium": { "thickness": 100.0 * (2.0 * upper_j + 1.0) / 6.0 },
                    "transition": { "lowerJ": 0.5, "upperJ": upper_j, "lowerLande": 2, "upperLande": lande },
                    "output": { "frequencies": offsets },
                }),
            ));
            [(&mut want.i, own.i), (&mut want.q, own.q), (&mut want.u, own.u), (&mut want.v, own.v)]
                .into_iter()
                .for_each(|(all, own)| all.extend(own));
        }
        // The interference that is left goes as one over the splitting, so the inverted term cancels it.
        let mut limit = Stokes::default();
        for sign in [1.0, -1.0] {
            let frequencies: Vec<f64> = lines.iter().flat_map(|(_, _, at)| offsets.map(|x| sign * at + x)).collect();
            let both = json!({ "scattering": { "lineMixing": mixing }, "output": { "frequencies": frequencies } });
            limit.add(0.5, &emergent(&split(&with(&slab, both), sign * SPLITTING, 0.5)));
        }
        FINE.assert(&format!("{redistribution}, {magnetic}"), &limit, &want);
    }
}

/// The levels are 10 natural widths apart, so with no field the spin does matter. In the field all that is left of it are
/// satellites in which it flips, as strong as the square of the splitting over ν_L.
#[test]
fn a_field_that_dwarfs_the_splitting_makes_a_normal_triplet() {
    for (redistribution, spin) in REDISTRIBUTIONS.into_iter().zip([1.0, 0.5, 0.5]) {
        let distance = |larmor: f64| {
            let keys = with(
                &magnetic_slab(json!({ "splitting": larmor }), redistribution),
                json!({ "medium": { "damping": 5e-5 } }),
            );
            FINE.share(&emergent(&split(&keys, 1e-3, spin)), &emergent(&keys)).0
        };
        let (free, strong) = (distance(0.0), distance(3.0));
        println!("{redistribution}: {free:.1} of the tolerance with no field, and {strong:.2} in a strong one");
        assert!(free > 10.0 && strong < 1.0);
    }
}

#[test]
fn a_doublet_conserves_photons() {
    for (redistribution, splitting, scattering) in [
        ("complete", 6.0, json!({})),
        ("angle-averaged", 6.0, json!({ "lineMixing": false })),
        ("angle-averaged", 0.04, json!({ "interference": false })),
        ("angle-dependent", 0.04, json!({})),
    ] {
        let keys = json!({
            "medium": { "field": { "hanle": 1, "inclination": 50, "azimuth": 30 }, "elasticRatio": 0.5 },
            "scattering": with(&scattering, json!({ "redistribution": redistribution })),
            "numerics": { "legendreDegree": 2 },
        });
        let share = scattered_share(split(&keys, splitting, 0.5));
        assert_close(&format!("photons, {redistribution}, {scattering}"), share, 1.0, FINE.intensity);
    }
    let thick = json!({ "medium": { "thickness": 1e6, "damping": 1e-3, "elasticRatio": 0.01 } });
    assert_close("photons, T = 1e6", scattered_share(split(&thick, 8.0, 0.5)), 1.0, FINE.intensity);
}

/// Photons pass between lines by R_II where they overlap, and by R_III however far apart they are.
#[test]
fn photons_that_pass_between_lines_cost_no_iterations() {
    for (splitting, elastic) in [(0.1, 0.0), (2.0, 0.0), (25.0, 0.0), (300.0, 0.5)] {
        let keys = json!({ "medium": { "thickness": 1e7, "epsilon": 1e-6, "elasticRatio": elastic } });
        assert!(solve(&split(&keys, splitting, 0.5)).iterations <= solve(&keys).iterations + 2, "{splitting}");
    }
}

/// The Breit-Rabi formula for a ²P term, whose ζ is ⅔ of its splitting. 1 cm⁻¹ is the Larmor frequency of 21 419.5 G.
#[test]
fn the_level_diagram_of_magnesium_has_its_closed_form() {
    let keys = json!({
        "medium": { "kind": "atmosphere", "line": "mg-ii-hk", "field": { "gauss": 30 } },
        "scattering": { "redistribution": "complete" }, "numerics": { "accuracy": "draft" },
    });
    let multiplet = solve(&keys).multiplet.unwrap();
    for (line, [centre, share, w]) in
        multiplet.lines.iter().zip([[2803.5305, 1.0 / 3.0, 0.0], [2796.3518, 2.0 / 3.0, 0.5]])
    {
        assert!(
            (line.centre - centre).abs() < 1e-4 && (line.share - share).abs() + (line.polarizability - w).abs() < 1e-12
        );
    }
    assert_close("the field", multiplet.field, 30.0, 1e-9);
    let (zeta, gauss, diagram) = (91.57 * 2.0 / 3.0, 21_419.5, multiplet.diagram);
    for curve in &diagram.sublevels {
        for (field, energy) in diagram.field.iter().zip(&curve.energy) {
            let (b, m) = (field / gauss / zeta, curve.m);
            let root = (b * b + 2.0 * m * b + 2.25).sqrt() / 2.0;
            let expected =
                if m.abs() > 1.0 { 0.5 + 4.0 / 3.0 * m * b } else { m * b - 0.25 + root * 2.0 * (curve.j - 1.0) };
            assert!((energy / zeta - expected).abs() < 2e-5, "J = {}, M = {m}, {field} G", curve.j);
        }
    }
    assert_eq!((diagram.sublevels.len(), diagram.crossings.len()), (6, 2));
    for (crossing, (b, m)) in diagram.crossings.iter().zip([(2.0 / 3.0, 0.5), (1.0, -0.5)]) {
        assert_close("a crossing", crossing.field, b * zeta * gauss, 1e-5);
        assert_eq!(
            crossing.sublevels.map(|n| [diagram.sublevels[n].j, diagram.sublevels[n].m]),
            [[1.5, -1.5], [0.5, m]]
        );
    }
}

/// Step one solves both lines either way, so only line mixing and the common ε and damping part the two.
#[test]
fn through_step_one_a_doublet_has_the_intensity_of_its_lines() {
    for (doublet, lines) in
        [("mg-ii-hk", &["mg-ii-k"][..]), ("ca-ii-hk", &["ca-ii-k"]), ("na-i-d", &["na-i-d1", "na-i-d2"])]
    {
        let keys = |line: &str| json!({ "medium": { "kind": "atmosphere", "line": line, "temperatureChange": [] } });
        for line in lines {
            let centre = solve(&with(&keys(line), json!({ "numerics": { "accuracy": "draft" } }))).line_centre.unwrap();
            let wavelengths = [-1.0, -0.3, -0.15, -0.05, 0.0, 0.1, 0.2, 0.5].map(|offset| centre + offset);
            let output = json!({ "output": { "rays": [{ "mu": 0.5 }], "wavelengths": wavelengths } });
            let [both, alone] = [doublet, line].map(|name| solve(&with(&keys(name), output.clone())));
            assert_eq!(both.warnings, [""; 0]);
            let ratios: Vec<f64> = both.rays[0].i.iter().zip(&alone.rays[0].i).map(|(a, b)| a / b - 1.0).collect();
            println!("{doublet} against {line}: {ratios:.3?}");
            assert!(peak(&ratios) < 0.015);
        }
    }
}

#[test]
fn a_saved_doublet_gives_the_same_light() {
    let keys = json!({ "medium": { "kind": "atmosphere", "line": "na-i-d" }, "output": { "table": true } });
    let computed = solve(&keys);
    assert!(computed.model.unwrap().notes.iter().any(|note| note.contains("Hyperfine")));
    let saved = solve(&json!({
        "medium": { "kind": "atmosphere", "table": computed.table }, "output": { "wavelengths": computed.wavelengths },
    }));
    assert_eq!(saved.warnings, [""; 0]);
    SAME.assert("a saved doublet", &(&saved.rays[0]).into(), &(&computed.rays[0]).into());
}

/// The worst error on each ray of a case, as a share of the promise plus twice the case's uncertainty at that point.
fn shares(name: &str) -> Vec<[f64; 4]> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/doublets");
    let read = |file: &str| std::fs::read_to_string(folder.join(file)).unwrap();
    let case: Value = serde_json::from_str(&read(&format!("{name}.json"))).unwrap();
    let mut problem = case["problem"].clone();
    let file = problem["medium"].as_object_mut().unwrap().remove("tableFile").unwrap();
    problem["medium"]["table"] = read(file.as_str().unwrap()).into();
    let solution = solve(&problem);
    assert_eq!(solution.warnings, [""; 0]);
    let of_ray = |(n, ray)| {
        let (got, want): (Stokes, Stokes) =
            (Stokes::from(ray), serde_json::from_value(case["expected"]["rays"][n].clone()).unwrap());
        let uncertainty = |key: &str, k: usize| 2.0 * case["uncertainty"]["rays"][n][key][k].as_f64().unwrap();
        let worst = |error: &dyn Fn(usize) -> f64| peak(&(0..want.i.len()).map(error).collect::<Vec<_>>());
        let (ours, theirs) = (got.fractions(), want.fractions());
        let peaks = theirs.each_ref().map(|fraction| peak(fraction));
        let promised = peaks.map(|own| STANDARD.polarization * (own + 0.1 * peak(&peaks)) + STANDARD.floor);
        let [q, u, v] =
            [0, 1, 2].map(|s| worst(&|k| (ours[s][k] - theirs[s][k]) / (promised[s] + uncertainty("p", k))));
        [worst(&|k| (got.i[k] / want.i[k] - 1.0) / (STANDARD.intensity + uncertainty("i", k))), q, u, v]
    };
    let shares: Vec<[f64; 4]> = solution.rays.iter().enumerate().map(of_ray).collect();
    println!("{name}, I, Q, U and V on each ray: {shares:.2?}");
    shares
}

#[test]
fn hanlert_tic_agrees_with_no_field() {
    for name in ["mg-ii-hk-collisionless-0g", "na-i-d-0g"] {
        assert!(peak(shares(name).as_flattened()) < 1.0, "{name}");
    }
}

/// The case's uncertainty was measured with no field, so at μ = 1 it is 0 for Q and U. Those two are 0.07% at most, and
/// there the case is 6% from us, for the reasons in `docs/validation.md`.
#[test]
fn hanlert_tic_agrees_in_a_field() {
    let [limb, middle, [i, q, u, v]] = shares("mg-ii-hk-30g")[..] else { panic!("three rays") };
    assert!(peak(&[limb, middle, [i, 0.0, 0.0, v]].concat()) < 1.0);
    assert!(q.max(u) < 1.5);
}
