//! What an instrument, a response or a fit refuses, and the words that it finds for that.

use serde_json::{Value, json};
use stokeslab::fit::{FitRequest, fit};
use stokeslab::request::Request;

#[track_caller]
fn assert_starts(error: stokeslab::Error, start: &str) {
    assert!(error.to_string().starts_with(start), "{error}");
}

#[test]
fn an_instrument_or_a_response_that_makes_no_sense_is_refused_by_key() {
    let (slab, cloud, sun) = (json!({}), json!({ "kind": "cloud" }), json!({ "kind": "atmosphere" }));
    let entry = |offset: f64, weight: f64| json!({ "offset": offset, "weight": weight });
    let nodes = |list: Value| json!({ "kind": "atmosphere", "field": { "gauss": 5 }, "fieldNodes": list });
    let (instrument, response) = (|keys| json!({ "instrument": keys }), |path: &str| json!({ "responses": [path] }));
    let cases = [
        (
            &slab,
            instrument(json!({ "resolvingPower": 1e5 })),
            "output.instrument.resolvingPower: a slab has no wavelengths",
        ),
        (
            &slab,
            instrument(json!({ "unit": "continuum" })),
            "output.instrument.unit: cannot be used, since there is no continuum",
        ),
        (&slab, instrument(json!({ "strayLight": 0.1 })), "output.instrument.strayLight: is a share of the continuum"),
        (
            &slab,
            instrument(json!({ "profile": [entry(1.0, 1.0), entry(0.0, 1.0)] })),
            "output.instrument.profile[1].offset: must be greater",
        ),
        (
            &slab,
            instrument(json!({ "profile": [entry(0.0, 1.0), entry(1.0, -1.0)] })),
            "output.instrument.profile: must have a positive area",
        ),
        (
            &slab,
            response("epsilon"),
            "output.responses[0]: `epsilon` is not the path of a number; did you mean `medium.epsilon`?",
        ),
        (&slab, response("medium.field.gauss"), "output.responses[0]: `medium.field.gauss` does not fit this problem"),
        (&slab, response("numerics.depths"), "output.responses[0]: `numerics.depths` is a count"),
        (&slab, response("output.rays.3.mu"), "output.responses[0]: `output.rays.3.mu` has no value"),
        (&slab, response("scattering.cutoff"), "output.responses[0]: `scattering.cutoff` is the place of a jump"),
        (
            &cloud,
            json!({ "rays": [{ "mu": 0 }], "responses": ["output.rays.0.mu"] }),
            "output.responses[0]: `output.rays.0.mu` cannot vary from 0",
        ),
        (&cloud, json!({ "responseMaps": ["gauss"] }), "output.responseMaps: these are against height"),
        (
            &sun,
            json!({ "responseMaps": ["temperature"] }),
            "output.responseMaps: the temperature moves the populations",
        ),
        (&sun, json!({ "responseHeights": [5, 5] }), "output.responseHeights[1]: repeats an earlier height"),
        (&nodes(json!([{ "height": 0, "gauss": 1 }])), json!({}), "medium.fieldNodes: give either these or a strength"),
    ];
    for (medium, output, start) in cases {
        let request = Request::from_value(json!({ "medium": medium, "output": output }));
        assert_starts(request.and_then(|request| stokeslab::solve_request(&request)).unwrap_err(), start);
    }
}

const OBSERVATION: &str = "air_wavelength_angstrom,I,sigma_I\n10830.1,0.88,0.01\n10830.3,0.8,0.01\n10830.5,0.87,0.01\n";

fn request(changes: Value) -> Result<FitRequest, stokeslab::Error> {
    let problem = json!({ "medium": { "kind": "cloud" }, "output": { "rays": [{ "mu": 1 }] } });
    let mut request = json!({ "problem": problem, "observation": OBSERVATION, "free": ["medium.opticalDepth"] });
    request.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    FitRequest::from_value(request)
}

#[test]
fn a_fit_that_makes_no_sense_is_refused_by_key() {
    let bounds = |path: &str, ends: [f64; 2]| json!({ "bounds": { path: ends } });
    let cases = [
        (json!({ "observation": "" }), "observation: is missing or empty"),
        (
            json!({ "observation": "air_wavelength_angstrom,I\n10830,1\n10831,1\n" }),
            "noise: the observation has no noise for I",
        ),
        (json!({ "masks": [[10830.0, 10830.4]] }), "observation: has 1 values that count"),
        (json!({ "observationFile": "a.txt" }), "observationFile: only the command line reads files"),
        (json!({ "problem": {} }), "problem.medium: is a slab, which has no wavelengths"),
        (
            json!({ "problem": { "medium": { "kind": "cloud", "height": -1 } } }),
            "problem.medium.height: must be from 0",
        ),
        (
            json!({ "problem": { "medium": { "kind": "cloud" }, "output": { "rays": [{}, {}] } } }),
            "problem.output.rays: has 2 rays",
        ),
        (json!({ "free": ["medium.beta", "medium.beta"] }), "free[1]: `medium.beta` is named twice"),
        (
            json!({ "free": ["medium.opticaldepth"] }),
            "free[0]: `medium.opticaldepth` is not the path of a number; did you mean `medium.opticalDepth`?",
        ),
        (bounds("medium.beta", [0.0, 1.0]), "bounds.medium.beta: is not among the `free` keys"),
        (bounds("medium.opticalDepth", [2.0, 1.0]), "bounds.medium.opticalDepth: must ascend"),
        (bounds("medium.opticalDepth", [-1.0, 1.0]), "bounds.medium.opticalDepth: must be from 0 to 100"),
        (json!({ "weights": { "i": -1 } }), "weights.i: must be from 0"),
        (json!({ "map": { "keys": ["medium.opticalDepth", "medium.beta"] } }), "map.keys: `medium.beta` is not among"),
    ];
    for (changes, start) in cases {
        assert_starts(request(changes).and_then(|request| fit(&request)).unwrap_err(), start);
    }
}

#[test]
fn counts_get_a_scale_and_a_slip_of_the_wavelengths_a_warning() {
    let counts =
        "# normalization: arbitrary\nair_wavelength_angstrom,I,sigma_I\n10820,5000,1\n10821,5000,1\n10830.3,4000,1\n";
    let scaled = fit(&request(json!({ "observation": counts })).unwrap()).unwrap();
    assert!((scaled.solutions[0].values["output.instrument.scale"] - 5000.0).abs() < 2.0);
    let slipped = fit(&request(json!({ "observation": OBSERVATION.replace("air", "vacuum") })).unwrap()).unwrap();
    assert!(slipped.warnings.concat().contains("They fit it as wavelengths in air"), "{:?}", slipped.warnings);
}
