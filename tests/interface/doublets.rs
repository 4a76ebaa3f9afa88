//! A multiplet's keys and comment rows, and what is refused.

use serde_json::{Value, json};
use stokeslab::request::{LineName, Request};
use stokeslab::{Error, Solution, table};

/// Na I D on four rows.
const TABLE: &str = include_str!("../../fuzz/seeds/tables/doublet.csv");

fn solve(mut keys: Value) -> Result<Solution, Error> {
    keys["numerics"] = json!({ "accuracy": "draft" });
    stokeslab::solve_request(&Request::from_value(keys)?)
}

fn of_table(text: &str, line: Value) -> Result<Solution, Error> {
    solve(json!({ "medium": { "kind": "atmosphere", "table": text, "line": line } }))
}

/// The J and the place of each line.
fn lines(solution: Solution) -> Vec<(f64, f64)> {
    let lines = solution.multiplet.map_or(Vec::new(), |multiplet| multiplet.lines);
    lines.iter().map(|line| (line.upper_j, (line.centre * 100.0).round() / 100.0)).collect()
}

#[test]
fn the_comment_rows_place_the_lines() {
    let sodium = [(0.5, 5897.56), (1.5, 5891.58)];
    let respelled = TABLE.replace("J0.5_cm", "J1/2 (cm-1)").replace("# S = 0.5", "S,1/2").replace("L_u =", "l_u:");
    let raised = TABLE.replace("cm = 0", "cm = 1000").replace("= 169", "= 179");
    for text in [TABLE, &respelled, &raised] {
        let solution = of_table(text, Value::Null).unwrap();
        assert_eq!(solution.warnings, [""; 0]);
        assert_eq!(lines(solution), sodium);
    }
    let triplet =
        TABLE.replace("S = 0.5", "S = 1").replace("J0.5", "J2").replace("J1.5", "J1_cm = 16960\n# upper_energy_J0");
    assert_eq!(lines(of_table(&triplet, Value::Null).unwrap()), [(0.0, 5891.58), (1.0, 5896.23), (2.0, 5897.56)]);
}

/// With no spin, the terms are two levels whose Landé factors are 1.
#[test]
fn a_singlet_of_any_orbit_is_a_two_level_atom() {
    let rest = &TABLE[TABLE.find("# A_ul").unwrap()..];
    let terms = "# S = 0\n# L_l = 2\n# L_u = 3\n# lower_energy_cm = 0\n# upper_energy_J3_cm = 20000\n";
    let [terms, levels] = [terms, "# vacuum_wavelength_angstrom = 5000\n# J_l = 2\n# J_u = 3\n"].map(|rows| {
        let medium = json!({ "kind": "atmosphere", "table": format!("{rows}{rest}"), "field": { "gauss": 5, "inclination": 50 } });
        let keys = json!({
            "medium": medium, "scattering": { "lineMixing": false }, "output": { "wavelengths": [5000, 5000.03, 5000.2] },
            "numerics": { "frequencies": 160, "inclinations": 8, "depths": 24 },
        });
        stokeslab::solve_request(&Request::from_value(keys).unwrap()).unwrap().rays.remove(0)
    });
    for (own, other) in [(terms.i, levels.i), (terms.q, levels.q), (terms.u, levels.u)] {
        assert!(own.iter().zip(&other).all(|(own, other)| (own / other - 1.0).abs() < 3e-3), "{own:?} {other:?}");
    }
}

#[test]
fn a_faulty_multiplet_is_refused_by_its_row() {
    for (from, to, words) in [
        ("S = 0.5", "S = 0.7", "line 1: S must be a multiple of 0.5"),
        ("S = 0.5", "S = half", "line 1: S is `half`, which is not a number"),
        ("S = 0.5", "S = 4", "line 1: S must be from 0 to 3"),
        ("L_u = 1", "L_u = 1\n# L_u = 2", "line 4: L_u was already given another value"),
        ("L_u = 1", "L_u = 2", "a dipole transition"),
        ("L_l = 0", "L_l = 1", "the lower term must have one level"),
        ("# L_l = 0\n", "", "the multiplet lacks L_l"),
        ("J1.5", "J2.5", "line 6: upper_energy_J2.5_cm is no level"),
        ("upper_energy_J1.5", "remark", "the multiplet lacks upper_energy_J1.5_cm"),
        ("16973.37", "19973.37", "more than 5%"),
        ("= 169", "= ", "their wavelength in Å must be"),
        ("cm = 0", "cm = 20000", "their wavelength in Å must be"),
    ] {
        let error = table::read(&TABLE.replace(from, to)).expect_err(to).to_string();
        assert!(error.starts_with("medium.table: ") && error.contains(words), "{to}: {error}");
    }
}

#[test]
fn a_named_line_replaces_the_tables_multiplet_unless_that_was_computed() {
    let alone = of_table(TABLE, json!("na-i-d2")).unwrap();
    assert!(matches!(&alone.warnings[..], [only] if only.contains("replaces the table's own multiplet")));
    assert_eq!(lines(alone), []);
    let together = of_table(LineName::MgIIK.template(), json!("mg-ii-hk")).unwrap();
    assert_eq!((together.warnings.len(), lines(together).len()), (0, 2));

    for (computed, used) in [("na-i-d", "na-i-d2"), ("na-i-d2", "na-i-d")] {
        let keys = json!({ "medium": { "kind": "atmosphere", "line": computed }, "output": { "table": true } });
        let error = of_table(&solve(keys).unwrap().table.unwrap(), json!(used)).unwrap_err().to_string();
        assert!(error.starts_with("medium.line: the table's `multilevel` columns"), "{error}");
    }
}

#[test]
fn a_users_atom_gives_a_named_doublet_if_its_levels_make_one() {
    let mut atom: Value = serde_json::from_str(include_str!("../../src/populations/atoms/mg-ii.json")).unwrap();
    let with = |atom: &Value| solve(json!({ "medium": { "kind": "atmosphere", "line": "mg-ii-hk", "atom": atom } }));
    atom["levels"][1]["E"] = 35670.into();
    assert_eq!(lines(with(&atom).unwrap()), [(0.5, 2803.48), (1.5, 2796.35)]);
    atom["levels"][1]["L"] = 0.into();
    assert!(with(&atom).unwrap_err().to_string().starts_with("medium.line: in the `atom`, these lines must"));
}

#[test]
fn what_the_theory_lacks_is_refused_by_its_key() {
    let slab = json!({ "fineStructure": {}, "field": { "hanle": 1 } });
    let sun = |source: &str, value: &str| json!({ "kind": "atmosphere", source: value, "field": { "gauss": 5 } });
    for medium in [slab, sun("line", "ca-ii-hk"), sun("table", TABLE)] {
        for (part, keys, key) in [
            ("transition", json!({ "upperLande": 1.5 }), "transition"),
            ("scattering", json!({ "magnetic": "hanle-domains" }), "scattering.magnetic"),
            ("scattering", json!({ "lowerLevel": "polarized" }), "scattering.lowerLevel"),
            ("scattering", json!({ "typeThree": "hummer" }), "scattering.typeThree"),
        ] {
            let error = solve(json!({ "medium": medium, part: keys })).unwrap_err().to_string();
            assert!(error.starts_with(&format!("{key}: ")), "{error}");
        }
    }
    for (medium, words) in [
        (json!({ "fineStructure": { "spin": 0.8 } }), "medium.fineStructure.spin: must be a whole or half-integer"),
        (json!({ "fineStructure": [10] }), "medium.fineStructure: expected an object"),
        (json!({ "kind": "atmosphere", "fineStructure": {} }), "medium.fineStructure: only a slab"),
    ] {
        let error = solve(json!({ "medium": medium })).unwrap_err().to_string();
        assert!(error.starts_with(words), "{error}");
    }
}

#[test]
fn wavelengths_are_held_to_the_nearest_line() {
    let warnings = |wavelengths: [f64; 3]| {
        let keys =
            json!({ "medium": { "kind": "atmosphere", "table": TABLE }, "output": { "wavelengths": wavelengths } });
        solve(keys).unwrap().warnings
    };
    assert_eq!(warnings([5897.4, 5897.56, 5897.7]), [""; 0]);
    assert!(
        warnings([5895.8, 5895.92, 5896.04])[0].contains("at 5897.56 Å in vacuum. They fit it as wavelengths in air")
    );
}
