//! Input that is legal, but may not be what was meant.

use serde_json::{Value, json};
use stokeslab::request::{LineName, Request};
use stokeslab::{Problem, Solution};

/// Sr I 4607 on four rows, with no levels.
const SMALL: &str = include_str!("files/four-rows.csv");
/// Each line, with its wavelengths in vacuum and in air.
const LINES: [(&str, f64, f64); 4] = [
    ("sr-i-4607", 4608.617, 4607.33),
    ("ca-i-4227", 4227.918, 4226.73),
    ("mg-ii-k", 2796.352, 2795.53),
    ("ca-ii-k", 3934.777, 3933.66),
];

fn solve(keys: Value) -> Solution {
    Request::from_value(keys.clone())
        .and_then(|request| stokeslab::solve_request(&request))
        .unwrap_or_else(|error| panic!("{error}\nin {keys}"))
}

fn of_line(line: &str, output: Value) -> Solution {
    solve(
        json!({ "medium": { "kind": "atmosphere", "line": line }, "numerics": { "accuracy": "draft" }, "output": output }),
    )
}

fn of_table(table: &str) -> Solution {
    solve(
        json!({ "medium": { "kind": "atmosphere", "table": table }, "output": { "wavelengths": [4608.617, 4609.5] } }),
    )
}

/// Q/I at the first point, in per cent.
fn polarization(solution: &Solution) -> f64 {
    100.0 * solution.rays[0].q[0] / solution.rays[0].i[0]
}

#[track_caller]
fn assert_warns(solution: &Solution, words: &str) {
    assert!(matches!(&solution.warnings[..], [only] if only.contains(words)), "{:?}", solution.warnings);
}

/// `table` with `change` applied to the numbers of each row. A row that it empties is left out.
fn each_row(table: &str, change: impl Fn(usize, &mut Vec<f64>)) -> String {
    let is_numbers = |line: &&str| !line.is_empty() && !line.starts_with(['#', 'h']);
    let rows = table.lines().filter(is_numbers).enumerate().map(|(n, line)| {
        let mut numbers = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        change(n, &mut numbers);
        numbers.iter().map(|number| format!("{number:e}")).collect::<Vec<_>>().join(",")
    });
    table.lines().filter(|line| !is_numbers(line)).map(String::from).chain(rows).collect::<Vec<_>>().join("\n")
}

#[test]
fn what_a_transition_leaves_out_comes_from_the_line() {
    let field = json!({ "gauss": 20, "inclination": 60 });
    let named = json!({ "kind": "atmosphere", "line": "mg-ii-k", "field": field });
    let tabulated = json!({ "kind": "atmosphere", "table": LineName::MgIIK.template(), "field": field });
    for medium in [named, tabulated] {
        let output = json!({ "rays": [{ "mu": 0.1 }], "wavelengths": [2796.352] });
        let keys = json!({ "medium": medium, "transition": { "upperLande": 1.334 }, "output": output });
        let solution = solve(keys.clone());
        assert!((polarization(&solution) - 0.449).abs() < 0.005 && solution.warnings.is_empty());
        for (given, expected) in [
            (json!({ "upperLande": 1.334 }), [0.5, 1.5, 2.0, 1.334]),
            (json!({ "upperJ": 0.5 }), [0.5, 0.5, 2.0, 1.0]),
            (json!({ "upperJ": 1 }), [0.0, 1.0, 1.0, 1.0]),
            (json!({ "lowerJ": 0, "upperJ": 1 }), [0.0, 1.0, 1.0, 1.0]),
        ] {
            let problem: Problem = serde_json::from_value(json!({ "medium": medium, "transition": given })).unwrap();
            let levels = problem.transition.unwrap();
            assert_eq!([levels.lower_j, levels.upper_j, levels.lower_lande, levels.upper_lande], expected);
        }
    }
    let forbidden = Request::from_json(r#"{"medium": {"kind": "atmosphere"}, "transition": {"upperJ": 3}}"#).unwrap();
    assert!(stokeslab::solve_request(&forbidden).unwrap_err().to_string().starts_with("transition.upperJ"));
}

#[test]
fn air_wavelengths_are_the_same_light() {
    let in_air = of_line("sr-i-4607", json!({ "airWavelengths": [4607.327, 4607.36] }));
    assert_eq!(in_air.air_wavelengths, Some(vec![4607.327, 4607.36]));
    assert!((in_air.wavelengths.as_ref().unwrap()[0] - 4608.617).abs() < 1e-3 && in_air.warnings.is_empty());
    assert!((polarization(&in_air) - 3.735).abs() < 0.05);
    assert_eq!(of_line("sr-i-4607", json!({ "wavelengths": in_air.wavelengths })).rays, in_air.rays);
    let medium = json!({ "kind": "atmosphere", "line": "sr-i-4607" });
    let estimated =
        json!({ "medium": medium, "numerics": { "estimateError": true }, "output": { "airWavelengths": [4607.33] } });
    assert!(solve(estimated).error.unwrap().i < 0.01);

    for (medium, output, advice) in [
        (&medium, json!({ "airWavelengths": [4607], "wavelengths": [4608] }), "either"),
        (&medium, json!({ "airWavelengths": [460.7] }), "it is in Å"),
        (&medium, json!({ "airWavelengths": [] }), "at least one"),
        (&json!({}), json!({ "airWavelengths": [4607] }), "a slab has none"),
    ] {
        let error = Request::from_value(json!({ "medium": medium, "output": output })).unwrap_err().to_string();
        assert!(error.starts_with("output.airWavelengths") && error.contains(advice), "{error}");
    }
}

#[test]
fn wavelengths_that_miss_the_line_get_the_likely_cause() {
    for (line, vacuum, air) in LINES {
        let about = |centre: f64, reach: f64| json!([centre - reach, centre, centre + reach]);
        for (output, cause) in [
            (json!({ "wavelengths": about(air, 0.1) }), "in air, which go in `output.airWavelengths`"),
            (json!({ "wavelengths": about(air, 2.0) }), "in air"),
            (json!({ "wavelengths": [air] }), "in air"),
            (json!({ "airWavelengths": about(vacuum, 0.1) }), "vacuum wavelengths"),
            (json!({ "wavelengths": about(vacuum / 10.0, 0.01) }), "nm"),
            (json!({ "wavelengths": about(air / 10.0, 0.01) }), "nm"),
            (json!({ "wavelengths": [6563] }), "miss the line"),
            (json!({ "depthAt": [vacuum / 10.0] }), "nm"),
            (json!({ "depthAt": [air] }), "in air"),
        ] {
            assert_warns(&of_line(line, output), cause);
        }
        for output in [
            json!({}),
            json!({ "wavelengths": [vacuum] }),
            json!({ "wavelengths": about(vacuum, 3.0) }),
            json!({ "wavelengths": [vacuum + 0.1, vacuum + 5.0] }),
            json!({ "airWavelengths": about(air, 1.0) }),
            json!({ "depthAt": [vacuum + 2.0] }),
        ] {
            assert_eq!(of_line(line, output.clone()).warnings, [""; 0], "{line}: {output}");
        }
    }
    assert_warns(&of_line("sr-i-4607", json!({ "wavelengths": [4615, 4616] })), "only continuum");
    assert_eq!(of_line("ca-i-4227", json!({ "wavelengths": [4228.5] })).warnings, [""; 0]);
}

#[test]
fn an_implausible_atmosphere_gets_the_likely_cause() {
    let right = of_table(SMALL);
    assert!((polarization(&right) - 3.92).abs() < 0.02 && right.warnings.is_empty());
    let fal_c = LineName::SrI4607.template();
    for table in [SMALL, fal_c] {
        assert_warns(&of_table(&each_row(table, |_, row| row[0] *= -1.0)), "upside down");
        assert_warns(&of_table(&each_row(table, |_, row| row[0] /= 1e3)), "heights in Mm");
        assert_warns(&of_table(&each_row(table, |_, row| row[0] *= 1e3)), "heights in m");
        assert_warns(&of_table(&each_row(table, |_, row| row[8] *= 1e3)), "times the Planck function");
        let cut = |_, row: &mut Vec<f64>| row.truncate(if row[0] < 400.0 { 0 } else { 9 });
        assert_warns(&of_table(&each_row(table, cut)), "cut off at 4");
    }
    let in_megametres = of_table(&each_row(SMALL, |_, row| row[0] /= 1e3).replace("height_km", "height_Mm"));
    assert_eq!(in_megametres, right);
}

#[test]
fn one_zero_in_a_column_acts_only_where_it_stands() {
    let coarse = each_row(LineName::SrI4607.template(), |n, row| row.truncate(if n % 3 == 0 { 9 } else { 0 }));
    let expected = of_table(&coarse);
    for (column, value) in (3..9).flat_map(|column| [(column, 0.0), (column, 1e-40)]) {
        for changed in [0, 4] {
            let got = of_table(&each_row(&coarse, |n, row| {
                if n == changed {
                    row[column] = value
                }
            }));
            let close = |a: &f64, b: &f64| (a / b - 1.0).abs() < 1e-3;
            let (got, want) = (&got.rays[0], &expected.rays[0]);
            let same = got.i.iter().zip(&want.i).chain(got.q.iter().zip(&want.q)).all(|(a, b)| close(a, b));
            assert!(same, "{value} in column {column} of row {changed}: {:?} for {:?}", got.i, want.i);
        }
    }
}

#[test]
fn a_repeated_key_is_named_and_the_last_is_used() {
    let text = "{\"medium\": {\"thickness\": 10},\n\"output\": {\"rays\": [{\"mu\": 1}, {\"mu\": 1, \"mu\": 0.5}]},\n\"medium\": {}}";
    let request = Request::from_json(text).unwrap();
    assert_eq!((&request.medium, request.output.rays[1].mu), (&Request::default().medium, 0.5));
    let warnings = stokeslab::solve_request(&request).unwrap().warnings;
    assert!(warnings.len() == 2 && warnings[0].contains("`output.rays.mu` is given twice."), "{warnings:?}");
    assert!(warnings[1].contains("`medium` is given twice, on lines 1 and 3"));
    let quoted =
        json!({ "medium": { "kind": "atmosphere", "table": "\"a\": 1, \"a\": \\" }, "output": { "rays": [{}, {}] } });
    assert_eq!(Request::from_json(&quoted.to_string()).unwrap().warnings, [""; 0]);
}
