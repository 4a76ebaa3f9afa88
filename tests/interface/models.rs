//! Plain models in each dialect, and model atoms. The files are made up, and are also the fuzzer's seeds.

use crate::command::{run, scratch_folder};
use serde_json::{Value, json};
use stokeslab::request::{LineName, Request, text};
use stokeslab::{Error, Solution, table};

const MULTI: &str = include_str!("../../fuzz/seeds/models/multi.atmos");
const SIR: &str = include_str!("../../fuzz/seeds/models/sir.mod");
const HAZEL: &str = include_str!("../../fuzz/seeds/models/hazel.1d");
const MARCS: &str = include_str!("../../fuzz/seeds/models/marcs.mod");
const ATLAS: &str = include_str!("../../fuzz/seeds/models/atlas.mod");
const COLUMNS: &str = include_str!("../../fuzz/seeds/models/columns.dat");
const CALCIUM: &str = include_str!("../../src/populations/atoms/ca-ii.json");

const BOLTZMANN: f64 = 1.380649e-16;

fn solve(mut medium: Value) -> Result<Solution, Error> {
    medium["kind"] = "atmosphere".into();
    stokeslab::solve_request(&Request::from_value(json!({ "medium": medium, "numerics": { "accuracy": "draft" } }))?)
}

fn refusal(medium: Value) -> String {
    solve(medium).expect_err("it should be refused").to_string()
}

/// Asserts what is read in the top row.
#[track_caller]
fn assert_top(text: &str, expected: &[(&str, f64)]) {
    let columns = table::read(text).unwrap().columns;
    assert_eq!(columns.len(), expected.len(), "{:?}", columns.keys());
    for (name, value) in expected {
        assert!((columns[name][0] / value - 1.0).abs() < 1e-6, "{name} is {}, not {value}", columns[name][0]);
    }
}

#[test]
fn each_dialect_is_read_in_its_own_units_and_signs() {
    let (t, xi, ne, v) = ("temperature_K", "microturbulence_km_s", "electron_density_cm3", "velocity_z_km_s");
    let (mass, nh, pressure) = ("column_mass_g_cm2", "hydrogen_density_cm3", "gas_pressure_dyn_cm2");
    assert_top(MULTI, &[(mass, 1e-5), (t, 9000.0), (ne, 3e10), (v, 2.0), (xi, 8.0), (nh, 1e11)]);
    assert_top(COLUMNS, &[("height_km", 2000.0), (t, 9000.0), (ne, 3e10), (xi, 8.0), (nh, 1e11)]);
    // The inversion codes count a downflow as positive, and start at the bottom.
    let inversion = [("tau500", 1e-4), (t, 4400.0), (ne, 0.07 / (BOLTZMANN * 4400.0)), (xi, 1.0), (v, 1.0)];
    let (b, theta, chi) = ("field_gauss", "field_inclination_deg", "field_azimuth_deg");
    assert_top(SIR, &[&inversion[..], &[(b, 300.0), (theta, 30.0), (chi, 10.0)]].concat());
    assert_top(HAZEL, &[&inversion[..], &[(b, 500.0), (theta, 0.8_f64.acos().to_degrees())]].concat());
    let star = [(t, 4400.0), (xi, 2.0), (pressure, 1e3)];
    assert_top(MARCS, &[&star[..], &[("height_km", 550.0), (ne, 0.04 / (BOLTZMANN * 4400.0))]].concat());
    assert_top(ATLAS, &[&star[..], &[(mass, 0.04), (ne, 3e10)]].concat());
}

#[test]
fn each_dialect_is_solved_and_says_what_was_read_and_assumed() {
    let bare = MULTI.split("* HYDROGEN").next().unwrap();
    for (text, said) in [
        (MULTI, ["a MULTI/RH model with 6 depths on a column-mass scale", "positive upward"]),
        (bare, ["electron density, microturbulence, velocity.", "hydrostatic equilibrium at log g of 4.40"]),
        (SIR, ["a SIR model with 5 depths on a τ₅₀₀ scale", "a positive velocity as a downflow"]),
        (HAZEL, ["a Hazel photosphere", "the Sun's log g"]),
        (MARCS, ["a MARCS model with 5 depths on a height scale", "[M/H] of -0.50 and [α/Fe] of +0.20"]),
        (ATLAS, ["an ATLAS model", "[M/H] of -1.00"]),
        (&ATLAS.replace("SCALE", ""), ["an ATLAS model", "no metallicity"]),
        (COLUMNS, ["a table of columns", "not used: `ratio`"]),
        ("log_tau500,T (K)\n-4,4400\n-1,5200\n0,6400\n1,8600", ["no microturbulence", "conserves charge"]),
    ] {
        let solution = solve(json!({ "table": text, "line": "na-i-d2" })).unwrap();
        assert!(solution.converged && solution.warnings.is_empty(), "{:?}\n{text}", solution.warnings);
        let notes = solution.model.unwrap().notes.join(" ");
        assert!(said.iter().all(|words| notes.contains(words)), "{notes}");
        let has_field = [SIR, HAZEL].contains(&text);
        assert_eq!(solution.rays[0].v.iter().any(|v| *v != 0.0), has_field, "{text}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for text in [MULTI, SIR, HAZEL, MARCS, ATLAS, COLUMNS] {
        let contents = table::read(text).unwrap();
        for saved in [
            text.replace('\n', "\r\n"),
            text.replace("  ", "\t"),
            text.replace(' ', "\u{a0}"),
            text.replace("E+", "D+").replace("e+", "D+"),
            format!("\u{feff}{}", text.trim_end()),
        ] {
            assert_eq!(table::read(&saved).unwrap(), contents, "{saved}");
        }
    }
}

#[test]
fn the_other_scales_of_multi_are_known() {
    let scale = |name: &str| table::read(&MULTI.replace("Mass scale", name)).unwrap().columns;
    assert_eq!(scale("HEIGHT SCALE")["height_km"][0], 0.8);
    assert!((scale("Tau(5000) scale")["tau500"][0] / 1e-5 - 1.0).abs() < 1e-12);
}

#[test]
fn what_is_wrong_with_a_model_is_named() {
    let binary = |bytes: fn(u32) -> [u8; 4]| {
        let numbers = [82].into_iter().chain((0..82).map(|n| (4000.1 + 37.3 * n as f32).to_bits()));
        text::decode(&numbers.flat_map(bytes).collect::<Vec<_>>())
    };
    for (text, message) in [
        (
            MULTI.replace("4.40", "4.40 6.96E5").replace("\n  6\n", "\n  6 8 0\n"),
            "line 5: this is a spherical MULTI/RH",
        ),
        (MARCS.replace("1.0000E+00 1 cm", "7.0000E+11"), "line 6: this is a spherical MARCS"),
        (binary(u32::to_le_bytes), "this is a binary file"),
        (binary(u32::to_be_bytes), "this is a binary file"),
        ("Bx By Bz tau v deltav beta a ff\n0 0 9 1 0 8 1 0 1".into(), "line 1: this is a Hazel slab"),
        (MULTI.replace("\n  6\n", "\n  7\n"), "line 16: expected 5 numbers"),
        (MULTI.replace("\n  6\n", "\n  5\n"), "line 14: there are more rows than the 5"),
        (MULTI.replace("\n  6\n", "\n  9000\n"), "line 7: the number of depths must be from 2 to 5000"),
        (MULTI.replace("4600.", "460."), "line 11: temperature_K must be from 1500"),
        (MULTI.replace("-1.5", "-4.5"), "line 11: log_column_mass"),
        (MULTI.replace("1.0E+07", "-1.0E+07"), "line 19: one of hydrogen's populations is negative"),
        (ATLAS.replace("DECK6  5", "DECK6  9"), "line 4: 9 depths are announced"),
        (SIR.replace("5200.0", "NaN"), "line 4: expected 8 numbers"),
        (COLUMNS.replace("Mm", "ft"), "no column gives a depth (`height` is in `ft`"),
    ] {
        let error = table::read(&text).expect_err(&text).to_string();
        assert!(error.starts_with("medium.table: ") && error.contains(message), "{error}\n{text}");
    }
}

#[test]
fn keys_that_do_not_fit_the_medium_are_refused() {
    let table = LineName::CaIIK.template();
    let change = |kelvin: f64| json!([{ "height": 500, "kelvin": kelvin }]);
    for (medium, message) in [
        (json!({ "table": MULTI }), "medium.line: this is a plain model"),
        (json!({ "table": table, "temperatureChange": change(9.0) }), "medium.temperatureChange: needs a plain model"),
        (json!({ "temperatureChange": change(-4000.0) }), "medium.temperatureChange: leaves"),
        (json!({ "temperatureChange": [change(1.0)[0], change(2.0)[0]] }), "medium.temperatureChange"),
        (json!({ "line": { "lower": 0, "upper": 1 } }), "medium.line"),
        (json!({ "line": "ca-ii-8542", "velocityGradient": 1 }), "Fast flows need many wavelengths"),
    ] {
        let error = refusal(medium);
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn what_is_wrong_with_an_atom_is_named() {
    for (place, value, message) in [
        ("/lines/0/upper", json!(40), "medium.atom.lines[0].upper: must be a place in `levels`"),
        ("/lines/0/A", json!(1e3), "medium.atom.lines[0].f: disagrees"),
        ("/lines/0/A", json!(-1), "medium.atom.lines[0].A"),
        ("/levels/3/E", json!(25000), "medium.atom.lines[0].wavelength: disagrees"),
        ("/collisions/0/values", json!([1]), "medium.atom.collisions[0].values"),
        ("/continua/0/upper", json!(1), "medium.atom.continua[0].upper: must be in the next stage"),
        ("/lines", json!([]), "medium.line: the `atom` has no lines"),
    ] {
        let mut atom: Value = serde_json::from_str(CALCIUM).unwrap();
        *atom.pointer_mut(place).unwrap() = value;
        let error = refusal(json!({ "atom": atom, "line": "ca-ii-k" }));
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn the_command_takes_a_model_and_an_atom_and_saves_a_table_that_solves_alike() {
    let folder = scratch_folder("models");
    let file = |name: &str, text: &str| {
        std::fs::write(folder.join(name), text).unwrap();
        folder.join(name)
    };
    let line = json!({ "lower": 0, "upper": 4 });
    let medium = json!({ "tableFile": file("six.atmos", MULTI), "atomFile": file("ca.json", CALCIUM), "line": line });
    let problem = json!({ "medium": medium, "numerics": { "accuracy": "draft" } });
    let (status, table, notes) = run(&["table", "-"], &problem.to_string());
    assert!(status == 0 && notes.starts_with("note: Read a MULTI/RH model"), "{notes}");

    let (saved, built_in) = (solve(json!({ "table": table })), solve(json!({ "table": MULTI, "line": "ca-ii-k" })));
    let (saved, built_in) = (saved.unwrap(), built_in.unwrap());
    assert!(saved.warnings.is_empty() && saved.model.is_none(), "{:?}", saved.warnings);
    assert_eq!(saved.rays[0].i.len(), built_in.rays[0].i.len());
    assert!(saved.rays[0].i.iter().zip(&built_in.rays[0].i).all(|(a, b)| (a / b - 1.0).abs() < 1e-4));
}
