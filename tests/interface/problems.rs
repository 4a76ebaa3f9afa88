//! Reading and validating problems.

use serde_json::json;
use stokeslab::problem::{LIMITS, Medium};
use stokeslab::{Error, Problem};

/// A file written for the first release. Every later one must open it, so it is never edited.
pub const VERSION_1: &str = include_str!("files/version-1.json");

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[track_caller]
fn assert_refused(text: &str, expected_key: &str, advice: &str) {
    match Problem::from_json(text) {
        Err(Error::Invalid { key, message }) => {
            assert!(key == expected_key && message.contains(advice), "{text} gave {key}: {message}")
        }
        other => panic!("{text} gave {other:?}"),
    }
}

#[test]
fn every_key_has_a_default() {
    for text in ["{}", r#"{"medium": {}}"#, r#"{"$schema": "problem.schema.json", "transition": null}"#] {
        assert_eq!(Problem::from_json(text), Ok(Problem::default()));
    }
}

#[test]
fn a_version_1_file_opens_in_any_encoding() {
    let expected = Problem::from_json(VERSION_1).unwrap();
    assert!(matches!(&expected.medium, Medium::Slab(slab) if slab.thickness == 200.0));
    assert_eq!(Problem::from_json(&serde_json::to_string(&expected).unwrap()).unwrap(), expected);
    let windows = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    for text in [VERSION_1, &windows] {
        for bytes in [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
            assert_eq!(Problem::from_bytes(&bytes).unwrap(), expected);
        }
    }
}

#[test]
fn a_count_may_be_written_with_an_exponent() {
    assert_eq!(Problem::from_json(r#"{"numerics": {"depths": 1.2e2}}"#).unwrap().numerics.depths, Some(120));
}

#[test]
fn a_mistake_is_named_with_its_remedy() {
    for (text, key, advice) in [
        ("", "problem", "line 1"),
        ("{\n\"medium\": {\n\"epsilon\": 0,1 }}", "problem", "line 3"),
        ("[]", "problem", "object"),
        (r#"{"version": 2, "lasers": true}"#, "version", "update"),
        (r#"{"medium": {"field": {"hanel": 1}}}"#, "medium.field.hanel", "`hanle`?"),
        (r#"{"medium": {"continuum_ratio": 1}}"#, "medium.continuum_ratio", "`continuumRatio`?"),
        (r#"{"medium": {"kind": "atmos"}}"#, "medium.kind", "`atmosphere`?"),
        (r#"{"medium": {"model": "fal-c"}}"#, "medium.model", "\"kind\""),
        (r#"{"medium": {"kind": "atmosphere", "line": "Ca I 4227"}}"#, "medium.line", "`ca-i-4227`?"),
        (r#"{"medium": {"kind": "atmosphere", "line": {"mass": 1}}}"#, "medium.line", "missing key"),
        (r#"{"medium": {"kind": "atmosphere", "tableFile": "a.csv"}}"#, "medium.tableFile", "command line"),
        (r#"{"medium": {"thickness": "10"}}"#, "medium.thickness", "expected a number"),
        (r#"{"medium": {"field": [1, 2, 3]}}"#, "medium.field", "named keys"),
        (r#"{"numerics": {"depths": -3}}"#, "numerics.depths", "whole number"),
        (r#"{"numerics": {"solver": "zzz"}}"#, "numerics.solver", "`gmres`, `bicgstab`"),
        (r#"{"output": {"rays": [{}, {"mu": 2}]}}"#, "output.rays[1].mu", "from 0 to 1"),
        (r#"{"output": {"frequencies": [0, "NaN"]}}"#, "output.frequencies[1]", "finite"),
        (r#"{"output": {"rays": []}}"#, "output.rays", "at least one"),
    ] {
        assert_refused(text, key, advice);
    }
}

#[test]
fn invalid_json_is_refused_with_its_cause() {
    for (value, cause) in [
        ("1 // thin", "line 2 column 18: JSON has no comments"),
        ("1 # thin", "JSON has no comments"),
        (".5", "`.5` must be written 0.5"),
        ("1.e4", "`1.e4` must be written 10000"),
        ("1.5D-3", "`1.5D-3` must be written 0.0015"),
        ("3/2", "JSON has no fractions"),
        ("0,1", "a decimal point and no comma"),
        ("10 G", "a number takes no unit"),
        ("−1", "a plain minus"),
        ("\u{a0}1", "U+00A0"),
        ("True", "`True` must be written true"),
        ("None", "must be written null"),
        ("NaN", "not a finite number"),
        ("thermal", "`thermal` needs double quotes"),
        ("“open”", "curly quotes"),
        ("\"open”", "curly quotes"),
        ("'open'", "not single ones"),
        ("\"C:\\Users\"", "backslash"),
        ("1,", "no comma before a closing bracket"),
        ("1 \"damping\": 1", "a comma is missing"),
        ("1, damping: 1", "the key `damping` needs double quotes"),
        ("[1", "does not match"),
        ("{", "cut short"),
        ("1}}\n{{", "add --lines"),
    ] {
        assert_refused(&format!("{{\"medium\": {{\n  \"thickness\": {value} }}}}"), "problem", cause);
    }
}

#[test]
fn a_combination_outside_the_theory_is_refused_with_the_reason() {
    let magnetized = |field| json!({ "field": field });
    let polarized = json!({ "lowerLevel": "polarized" });
    let weak = magnetized(json!({ "hanle": 1 }));
    for (keys, key, advice) in [
        (json!({ "transition": { "upperJ": 0 } }), "transition.upperJ", "forbidden"),
        (json!({ "transition": { "upperJ": 2 } }), "transition.upperJ", "forbidden"),
        (json!({ "transition": { "upperJ": 0.5 } }), "transition.upperJ", "forbidden"),
        (json!({ "transition": { "lowerJ": 0.3 } }), "transition.lowerJ", "half-integer"),
        (json!({ "medium": { "planckSlope": -1 } }), "medium.planckSlope", "negative"),
        (json!({ "medium": { "illumination": { "mu": 0 } } }), "medium.illumination.mu", "must be"),
        (json!({ "medium": magnetized(json!({ "hanle": 1, "splitting": 1 })) }), "medium.field.splitting", "either"),
        (json!({ "medium": weak, "transition": { "upperLande": 0 } }), "medium.field.hanle", "`splitting`"),
        (json!({ "medium": weak, "scattering": { "orders": 1 } }), "scattering.orders", "weak-field"),
        (json!({ "medium": weak, "scattering": { "typeThree": "hummer" } }), "scattering.typeThree", "weak-field"),
        (json!({ "scattering": { "magnetic": "hanle-angular-domains" } }), "scattering.magnetic", "angle-dependent"),
        (json!({ "scattering": polarized, "medium": { "kind": "atmosphere" } }), "scattering.lowerLevel", "slabs"),
        (json!({ "scattering": polarized, "medium": { "elasticRatio": 1 } }), "medium.elasticRatio", "collisions"),
        (json!({ "scattering": { "lowerLevel": "corrected", "orders": 2 } }), "scattering.orders", "nonlinear"),
        (
            json!({ "scattering": polarized, "medium": magnetized(json!({ "hanle": 1, "inclination": 20 })) }),
            "medium.field.inclination",
            "coherences",
        ),
        (
            json!({ "scattering": polarized, "medium": magnetized(json!({ "hanle": 100 })) }),
            "medium.field.hanle",
            "0.1 Doppler widths",
        ),
        (json!({ "output": { "wavelengths": [5000] } }), "output.wavelengths", "`frequencies`"),
        (json!({ "medium": { "kind": "atmosphere" }, "output": { "depthAt": [0] } }), "output.depthAt[0]", "Å"),
        (json!({ "output": { "frequencies": vec![0; 10_001] } }), "output.frequencies", "limit"),
    ] {
        assert_refused(&keys.to_string(), key, advice);
    }
}

#[test]
fn a_problem_built_in_rust_is_checked_for_nan() {
    let mut problem = Problem::default();
    problem.output.rays[0].azimuth = f64::NAN;
    assert_eq!(problem.validate().unwrap_err().to_string(), "output.rays[0].azimuth: must be a finite number");
}

#[test]
fn the_manual_lists_every_numeric_key() {
    let manual = include_str!("../../docs/problem-format.md");
    for limit in LIMITS {
        let name = limit.key.rsplit('.').next().unwrap();
        assert!(manual.contains(&format!("`{name}`")), "docs/problem-format.md lacks {}", limit.key);
    }
}
