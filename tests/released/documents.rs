//! Never edited: see `main.rs`. What the release wrote as JSON, cut down to one entry a list, and what brings it out.

use serde_json::Value;

/// Between them, these two problems bring out every key of a result.
pub const SLAB: &str = r#"{"medium": {"thickness": 10}, "transition": {"lowerJ": 1, "upperJ": 1},
    "scattering": {"redistribution": "complete", "lowerLevel": "polarized"},
    "numerics": {"accuracy": "draft", "estimateError": true}, "output": {"frequencies": [0, 2.5], "depthAt": [0]}}"#;

pub const ATMOSPHERE: &str = r#"{"medium": {"kind": "atmosphere", "model": "fal-c", "line": "sr-i-4607"},
    "scattering": {"redistribution": "complete"}, "numerics": {"accuracy": "draft"},
    "output": {"wavelengths": [4608.6]}}"#;

pub const SLAB_RESULT: &str = r#"{"version": 1, "converged": true, "iterations": 1, "residuals": [0.5], "warnings": [],
    "frequencies": [0.5],
    "rays": [{"mu": 0.5, "azimuth": 0.5, "i": [0.5], "q": [0.5], "u": [0.5], "v": [0.5],
        "vanishing": [{"stokes": "u", "reason": "Symmetry."}], "error": {"i": [0.5], "p": [0.5]}}],
    "grid": {"depths": 1, "frequencies": 1, "inclinations": 1, "azimuths": 1, "legendreDegree": 1},
    "depth": {"position": [0.5],
        "profiles": [{"at": 0.5, "source": [0.5], "polarizedSource": [0.5], "meanIntensity": [0.5],
            "anisotropy": [0.5]}],
        "levels": {"lowerAlignment": [0.5], "upperAlignment": [0.5], "lowerPopulations": [[0.5]],
            "upperPopulations": [[0.5]]}},
    "error": {"i": 0.5, "p": 0.5, "grid": "depths"}}"#;

pub const ATMOSPHERE_RESULT: &str = r#"{"version": 1, "converged": true, "iterations": 1, "residuals": [0.5],
    "warnings": [], "wavelengths": [0.5], "airWavelengths": [0.5], "lineCentre": 0.5,
    "rays": [{"mu": 0.5, "azimuth": 0.5, "i": [0.5], "q": [0.5], "u": [0.5], "v": [0.5], "formationHeight": [0.5]}],
    "grid": {"depths": 1, "frequencies": 1, "inclinations": 1, "azimuths": 1, "legendreDegree": 1}}"#;

pub const STUDY: &str = r#"{"problem": {"medium": {"kind": "atmosphere", "continuumOnly": true}}, "levels": 2,
    "formalSolvers": ["delo-linear"], "opticalDepths": ["trapezoidal"], "top": 2000}"#;

pub const STUDY_RESULT: &str = r#"{"depths": [11],
    "schemes": [{"opticalDepth": "trapezoidal", "tau": {"errors": [0.5], "order": 0.5}, "negative": [false],
        "scales": [{"heights": [0.5], "tau": [0.5]}]}],
    "runs": [{"formalSolver": "delo-linear", "opticalDepth": "trapezoidal", "i": {"errors": [0.5], "order": 0.5},
        "q": {"errors": [0.5], "order": 0.5}, "u": {"errors": [0.5]}, "v": {"errors": [0.5]},
        "profiles": [{"mu": 0.5, "azimuth": 0.5, "i": [0.5], "q": [0.5], "u": [0.5], "v": [0.5]}]}],
    "wavelengths": [0.5], "reference": [{"mu": 0.5, "azimuth": 0.5, "i": [0.5], "q": [0.5], "u": [0.5], "v": [0.5]}],
    "referenceScale": {"heights": [0.5], "tau": [0.5]}, "converged": true}"#;

/// `json` has every key of `released`, in the same place and order, with the same kind of value. It may have more.
#[track_caller]
pub fn keeps(json: &str, released: &str) {
    keeps_keys(json, released);
    let mut found = keys(json);
    for key in keys(released) {
        assert!(found.any(|other| other == key), "`{key}` has moved");
    }
}

/// The same, in any order.
#[track_caller]
pub fn keeps_keys(json: &str, released: &str) {
    let [json, released] = [json, released].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!(lost(&json, &released, ""), Vec::<String>::new());
}

fn keys(json: &str) -> impl Iterator<Item = &str> {
    json.match_indices("\":").filter_map(|(end, _)| json[..end].rsplit('"').next())
}

/// The paths in `released` at which `value` has nothing of the same kind.
fn lost(value: &Value, released: &Value, path: &str) -> Vec<String> {
    match (value, released) {
        (Value::Object(_), Value::Object(keys)) => {
            keys.iter().flat_map(|(key, inner)| lost(&value[key], inner, &format!("{path}/{key}"))).collect()
        }
        (Value::Array(_), Value::Array(items)) => {
            items.iter().flat_map(|item| lost(&value[0], item, &format!("{path}/0"))).collect()
        }
        (Value::Number(number), Value::Number(old)) if number.is_u64() || !old.is_u64() => vec![],
        (Value::Bool(_), Value::Bool(_)) | (Value::String(_), Value::String(_)) => vec![],
        _ => vec![path.into()],
    }
}
