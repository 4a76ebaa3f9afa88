//! Step one's atoms: exact limits, conservation laws, and Lightweaver's solutions in `tests/cases/any-atmosphere`.

use crate::support::*;
use serde_json::{Value, json};
use std::path::Path;
use stokeslab::request::Request;
use stokeslab::solution::SolvedModel;

/// Each atom, by one of its lines.
const ATOMS: [(&str, &str); 6] = [
    ("ca-i-4227", include_str!("../../src/populations/atoms/ca-i.json")),
    ("ca-ii-k", include_str!("../../src/populations/atoms/ca-ii.json")),
    ("mg-ii-k", include_str!("../../src/populations/atoms/mg-ii.json")),
    ("na-i-d2", include_str!("../../src/populations/atoms/na-i.json")),
    ("sr-i-4607", include_str!("../../src/populations/atoms/sr-i.json")),
    ("h-alpha", include_str!("../../src/populations/atoms/h.json")),
];

/// The largest distance of any level from LTE, over the nodes that are `picked`.
fn departure(model: &SolvedModel, picked: impl Fn(usize) -> bool) -> f64 {
    let nodes: Vec<usize> = (0..model.height.len()).filter(|node| picked(*node)).collect();
    assert!(!nodes.is_empty());
    peak(&model.levels.iter().flat_map(|level| nodes.iter().map(|n| level.departure[*n] - 1.0)).collect::<Vec<_>>())
}

#[test]
fn every_atom_passes_the_checks_of_a_users_own() {
    for (line, atom) in ATOMS {
        let medium =
            json!({ "kind": "atmosphere", "line": line, "atom": serde_json::from_str::<Value>(atom).unwrap() });
        assert_eq!(Request::from_value(json!({ "medium": medium })).err(), None, "{line}");
    }
}

#[test]
fn every_atom_is_in_lte_at_depth_and_keeps_its_number() {
    for (line, atom) in ATOMS {
        let model = step_one(json!({ "line": line, "temperatureChange": [] }));
        let (deep, high) =
            (departure(&model, |n| model.tau500[n] > 10.0), departure(&model, |n| model.tau500[n] < 1e-5));
        println!("{line}: {deep:.1e} from LTE at depth, and {high:.1e} in the chromosphere");
        assert!(deep < 0.01 && high > 1.0);
        let share = 10f64.powf(serde_json::from_str::<Value>(atom).unwrap()["abundance"].as_f64().unwrap() - 12.0);
        for (node, hydrogen) in model.hydrogen_density.iter().enumerate() {
            let atoms: f64 = model.levels.iter().map(|level| level.population[node]).sum();
            assert!((atoms / (share * hydrogen) - 1.0).abs() < 1e-12);
        }
    }
}

/// Inside an isothermal gas the light is Planck's, and each transition balances its inverse. In the thin gas radiation
/// makes nearly all of them, and in the dense one collisions do.
#[test]
fn detailed_balance_holds_inside_an_isothermal_gas() {
    for (density, electrons, km) in [(1e15, 1e12, 9e6), (1e18, 1e18, 1.0)] {
        let rows = [1.0, 0.0, -1.0].map(|z| format!("\n{},6000,{density},{electrons}", z * km)).concat();
        let table = format!("height_km,temperature_K,hydrogen_density_cm3,electron_density_cm3{rows}");
        for (line, _) in ATOMS {
            let model = step_one(json!({ "line": line, "table": table }));
            let inside = departure(&model, |n| model.tau500[n] > 30.0);
            println!("{line}: {inside:.1e} from LTE at {electrons:e} electrons per cm³");
            // An edge of Ca II lies in the wide Lyman α, whose source function is throughout that of its centre.
            assert!(inside < if line.starts_with("ca") { 5e-3 } else { 1e-4 });
        }
    }
}

/// At the surface of a uniform, thick gas of two-level atoms, S = √ε B (Avrett & Hummer 1965).
#[test]
fn a_users_two_level_atom_obeys_the_square_root_law() {
    let (temperature, electrons, einstein_a, omega) = (5000.0_f64, 1e10, 1e8, 250.0);
    let atom = json!({
        "element": "X", "mass_amu": 40, "abundance": 6,
        "levels": [{ "E": 0, "g": 1, "stage": 0, "label": "s" }, { "E": 25000, "g": 3, "stage": 0, "label": "p" }],
        "lines": [{ "lower": 0, "upper": 1, "A": einstein_a, "gamma": 1, "prd": false, "elastic": [], "grid": [60, 2, 5] }],
        "continua": [],
        "temperatures": [[temperature]],
        "collisions": [{ "type": "Omega", "lower": 0, "upper": 1, "grid": 0, "values": [omega] }],
    });
    let rows = [100_000, 0].map(|z| format!("\n{z},{temperature},1e12,{electrons}")).concat();
    let table = format!("height_km,temperature_K,hydrogen_density_cm3,electron_density_cm3{rows}");
    let model = step_one(json!({ "atom": atom, "table": table }));
    let collisions = 8.629e-6 * electrons * omega / (3.0 * temperature.sqrt());
    let [lower, upper] = [0, 1].map(|level| model.levels[level].departure[0]);
    assert_close("S/B", upper / lower, (collisions / (einstein_a + collisions)).sqrt(), 0.03);
}

/// The worst errors of a case: in I as a share of what is allowed, and in the lower population where the line forms.
fn errors(path: &Path) -> (f64, f64) {
    let mut case: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let medium = case["problem"]["medium"].as_object_mut().unwrap();
    let text = std::fs::read_to_string(path.with_file_name(medium.remove("tableFile").unwrap().as_str().unwrap()));
    let rows = stokeslab::table::read(text.as_ref().unwrap()).unwrap().columns;
    medium.insert("table".into(), text.unwrap().into());
    let solution = solve(&case["problem"]);

    let allowed = Tolerance { intensity: 0.01 + 2.0 * case["uncertainty"]["i"].as_f64().unwrap(), ..STANDARD };
    let expected: Vec<Stokes> = serde_json::from_value(case["expected"]["rays"].take()).unwrap();
    let shares = solution.rays.iter().zip(&expected).map(|(got, want)| allowed.share(&got.into(), want).0);

    let model = solution.model.as_ref().unwrap();
    let heights: Vec<f64> = solution.rays.iter().flat_map(|ray| ray.formation_height.clone().unwrap()).collect();
    let forms = |height: f64| heights.iter().any(|h| *h <= height + 50.0) && heights.iter().any(|h| *h >= height);
    // On a mass scale each code has its own heights, so the mass below the top stands for the depth.
    let depths = |heights: &[f64], masses: Option<&Vec<f64>>| match masses {
        Some(masses) => masses.iter().map(|mass| (mass - masses[0] + 1e-12).ln()).collect::<Vec<_>>(),
        None => heights.iter().map(|height| -height).collect(),
    };
    let masses = rows.get("column_mass_g_cm2");
    let own = depths(&model.height, masses.and(Some(&model.column_mass)));
    let theirs = depths(rows.get("height_km").map_or(&[], |heights| heights), masses);
    // Our nodes lie between the rows, where Hα's lower level follows every kink of T by its Boltzmann factor.
    let excitation = if case["problem"]["medium"]["line"] == "h-alpha" { 118_352.0 } else { 0.0 };
    let smooth = |populations: &[f64], temperatures: &[f64]| -> Vec<f64> {
        populations.iter().zip(temperatures).map(|(n, temperature)| n.ln() + excitation / temperature).collect()
    };
    let expected: Vec<f64> = serde_json::from_value(case["expected"]["lowerPopulation"].take()).unwrap();
    let lower = smooth(&model.levels[model.lower].population, &model.temperature);
    let compared = theirs.into_iter().zip(smooth(&expected, &rows["temperature_K"]));
    let compared = compared.filter(|(depth, _)| forms(interpolate(&own, &model.height, *depth)));
    let misses: Vec<f64> = compared.map(|(depth, want)| (interpolate(&own, &lower, depth) - want).exp_m1()).collect();
    assert!(misses.len() >= 5);
    (shares.fold(0.0, f64::max), peak(&misses))
}

#[test]
fn lightweaver_agrees_in_intensity_and_populations() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/any-atmosphere");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let (mut count, mut failures) = (0, String::new());
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "json")) {
        let (intensity, population) = errors(&path);
        let row = format!("I: {intensity:.2} of the tolerance; populations: {population:.3}; {:?}\n", path.file_stem());
        print!("{row}");
        count += 1;
        if intensity > 1.0 || population > 0.05 {
            failures += &row;
        }
    }
    assert!(count == 16 && failures.is_empty(), "{failures}");
}
