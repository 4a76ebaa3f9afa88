//! Observations in text: ours, and other people's.

pub mod fits;
mod noise;
mod programs;

use crate::problems::utf16;
use serde_json::{Value, json};
use stokeslab::Error;
use stokeslab::observation::{
    Hints, Inspection, MAX_BYTES, MAX_RAYS, MAX_WAVELENGTHS, Normalization, Observation, Signal, WavelengthScale,
    inspect, read,
};

/// Ca I 4227, in vacuum.
const LINE: f64 = 4227.918;

fn hints() -> Hints {
    serde_json::from_value(json!({ "line": LINE, "mu": 0.2 })).unwrap()
}

fn try_inspect(file: impl AsRef<[u8]>, reading: Value) -> Result<Inspection, Error> {
    inspect(file.as_ref(), &serde_json::from_value(reading).unwrap(), &hints())
}

/// Also checks that the inspection's text leaves nothing open, and reads back exactly.
fn inspected(file: impl AsRef<[u8]>, reading: Value) -> Inspection {
    let found = try_inspect(file, reading).unwrap();
    assert_eq!(read(found.text.as_bytes(), &Default::default(), &hints()).unwrap().0, found.observation);
    found
}

/// A file that must leave nothing open, and give no warning.
pub fn settled(file: impl AsRef<[u8]>) -> Observation {
    let (observation, warnings) = read(file.as_ref(), &Default::default(), &hints()).unwrap();
    assert_eq!(warnings, [""; 0]);
    observation
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, reading: Value, start: &str) {
    let message = try_inspect(file, reading).map(|found| found.text).unwrap_err().to_string();
    assert!(message.starts_with(start), "{message}");
}

fn asked(found: &Inspection) -> Vec<&str> {
    found.questions.iter().map(|question| question.key.as_str()).collect()
}

fn values(signal: &Option<Signal>) -> Vec<f64> {
    signal.as_ref().unwrap().values.iter().flatten().copied().collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-10 * b.abs() + 1e-16;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_close), "{found:?} for {expected:?}");
}

/// A normal deviate.
pub fn gaussian(rng: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

/// A dark line at `centre` with photon noise, as the wavelength, I over the continuum, Q/I, U/I and V/I.
fn scattering_line(centre: f64) -> Vec<[f64; 5]> {
    let mut rng = fastrand::Rng::with_seed(1);
    let point = |n: i32| {
        let offset = f64::from(n) * 0.01;
        let core = (-(offset / 0.6).powi(2)).exp();
        let i = 1.0 - 0.9 * core;
        let [q, u, v] = [0.008 * core, 0.001 * core, 0.0].map(|p| p + 1e-4 * gaussian(&mut rng) / i.sqrt());
        [centre + offset, i, q, u, v]
    };
    (-150..150).map(point).collect()
}

fn text_of(rows: impl IntoIterator<Item = [f64; 5]>) -> String {
    rows.into_iter().map(|row| row.map(|x| x.to_string()).join(" ") + "\n").collect()
}

const OURS: &str = "vacuum_wavelength_angstrom,I,Q,sigma_Q\n4227.5,0.5,0.01,0.001\n4228.25,0.25,-0.02,0.002\n";

#[test]
fn our_own_text_leaves_nothing_open() {
    let ray = json!({ "at": [4227.5, 4228.25], "i": { "values": [0.5, 0.25], "fractional": false },
                      "q": { "values": [0.01, -0.02], "sigma": [0.001, 0.002], "fractional": false } });
    let expected = json!({ "scale": "vacuum", "normalization": "model", "limb": false, "rays": [ray] });
    assert_eq!(json!(settled(OURS)), expected);
    assert_eq!(settled(OURS).to_text(), OURS);
    assert_eq!(settled("x,V\n-1,0.5\n1,-0.5").scale, WavelengthScale::X);

    let overridden = inspected(OURS, json!({ "scale": "air", "q": "percent", "mu": 0.3, "normalization": "peak" }));
    let start = "# normalization: peak\nmu,air_wavelength_angstrom,I,Q/I,sigma_Q/I\n0.3,4227.5,0.5,0.0001,0.00001\n";
    assert!(overridden.text.starts_with(start) && overridden.questions.is_empty(), "{}", overridden.text);
}

#[test]
fn our_own_text_has_rays_gaps_and_comments() {
    let text = "# simulated\n# normalization: disc-centre\n# positive Q: limb\nmu,azimuth_deg,air_wavelength_angstrom,I,U/I\n\
                0.1,0.0,4226.5,0.5,\n0.1,0.0,4226.75,,0.01\n0.1,90.0,4226.5,0.25,\n";
    let observation = settled(text);
    assert!(observation.simulated && observation.limb && observation.normalization == Normalization::DiscCentre);
    assert_eq!(observation.rays[0].u.as_ref().unwrap().values, [None, Some(0.01)]);
    assert_eq!((observation.rays[1].azimuth, &observation.rays[1].u), (Some(90.0), &None));
    assert_eq!(observation.to_text(), text);
    assert_refused(text, json!({ "azimuth": 5 }), "reading.azimuth: the file has several rays");
    assert_refused(text.replace("disc-centre", "disk"), json!({}), "observation: line 2: the normalization must be");
}

#[test]
fn text_is_read_as_people_save_it() {
    let (heading, rows) = OURS.split_once('\n').unwrap();
    let variants = [
        OURS.replace(',', ";").replace('.', ","),
        OURS.replace(',', "\t").replace('\n', "\r\n"),
        OURS.replace(',', "   ").replace("0.01", "1.0D-02").replace('-', "−"),
        OURS.replace('\n', ",,\n") + ",,,,,\n",
        format!("\u{feff}Quiet Sun, 31 October\n\n{}", OURS.to_uppercase()),
        format!("# {}\n{}", heading.replace(',', " "), rows.replace(',', " ").replace('\n', " # checked\n")),
        format!("{heading}\n{}", rows.lines().rev().collect::<Vec<_>>().join("\n")),
        format!("{OURS}{OURS}"),
        ",vacuum_wavelength_angstrom,I,Q,sigma_Q\n0,4227.5,0.5,0.01,0.001\n1,4228.25,0.25,-0.02,0.002".into(),
    ];
    for variant in variants.iter().map(|text| text.as_bytes().to_vec()).chain([utf16(OURS, u16::to_le_bytes)]) {
        assert_eq!(settled(&variant), settled(OURS), "{}", String::from_utf8_lossy(&variant));
    }
    for gap in ["", "NaN", "nan", "#N/A", "--"] {
        assert_eq!(settled(OURS.replace("0.01", gap)).rays[0].q.as_ref().unwrap().values, [None, Some(-0.02)]);
    }
}

#[test]
fn what_a_heading_states_is_not_asked() {
    let rows = "\n422.65 0.5 1.5 0.1\n422.67 0.2 2.5 0.2\n";
    for headings in ["lambda_air [nm]  I/Ic  Q/I (%)  sigma_Q", "λ(air) I/Ic Q/I σQ\nnm - % %"] {
        let found = inspected(format!("{headings}{rows}"), json!({}));
        assert_eq!(asked(&found), ["mu", "positiveQ"]);
        let (observation, ray) = (&found.observation, &found.observation.rays[0]);
        assert_eq!((observation.scale, observation.normalization), (WavelengthScale::Air, Normalization::Continuum));
        assert_close(&ray.at, &[4226.5, 4226.7]);
        assert_eq!(json!(ray.q), json!({ "values": [0.015, 0.025], "sigma": [0.001, 0.002], "fractional": true }));
    }
    let found = inspected(format!("# mu = 0.35\nwavelength I Q/I seeing{rows}"), json!({ "scale": "air" }));
    assert_eq!(asked(&found), ["scale", "wavelengthUnit", "q", "mu", "positiveQ", "normalization"]);
    assert_eq!(found.questions.iter().filter(|question| question.answered).count(), 1);
    let guessed = json!({ "scale": "air", "wavelengthUnit": "nm", "q": "percent", "mu": 0.35, "positiveQ": 0.0,
                          "normalization": "continuum" });
    assert_eq!((json!(found.reading), found.warnings), (guessed, vec!["The column `seeing` is not used.".into()]));
}

#[test]
fn guesses_follow_the_look_of_the_profiles() {
    let guessed = |centre, change: fn([f64; 5]) -> [f64; 5], keys: &[&str]| {
        let reading = json!(inspected(text_of(scattering_line(centre).into_iter().map(change)), json!({})).reading);
        Value::from_iter(keys.iter().map(|key| reading[key].clone()))
    };
    let keys = ["scale", "q", "u", "v", "positiveQ", "normalization"];
    let mixed = |[at, i, q, u, v]: [f64; 5]| [at, i, 100.0 * q, 100.0 * u, v];
    assert_eq!(guessed(4226.73, mixed, &keys), json!(["air", "percent", "percent", "fraction", 0.0, "continuum"]));
    let counts = |[at, i, q, u, v]: [f64; 5]| [at, 3e4 * i, -3e4 * i * q, 3e4 * i * u, 3e4 * i * v];
    assert_eq!(guessed(LINE, counts, &keys), json!(["vacuum", "stokes", "stokes", "stokes", 90.0, "arbitrary"]));
    let emission = |[at, i, ..]: [f64; 5]| [1e3 * at, (1.0 - i) / 0.9, 0.0, 0.0, 0.0];
    let keys = ["wavelengthUnit", "origin", "mu", "normalization"];
    assert_eq!(guessed(0.0, emission, &keys), json!(["milliangstrom", 4226.7276, 0.0, "peak"]));
}

#[test]
fn a_guess_is_refused_until_it_is_confirmed() {
    let text = text_of(scattering_line(4226.73));
    let reading = |keys: Value| read(text.as_bytes(), &serde_json::from_value(keys).unwrap(), &hints());
    let Err(Error::Invalid { key, message }) = reading(json!({})) else { panic!("it guessed in silence") };
    let mut guesses: Value = serde_json::from_str(&message[message.find('{').unwrap()..]).unwrap();
    assert_eq!(key, "reading.columns");
    assert_eq!(reading(guesses.clone()).unwrap().0, inspected(&text, json!({})).observation);
    guesses["v"].take();
    assert!(reading(guesses).unwrap_err().to_string().starts_with("reading.v: "));
}

#[test]
fn columns_name_what_an_atlas_does_not() {
    let atlas = "An atlas\nin 3 volumes\nwavel. intensity pol. smoothed cont.\n----\n\
                 4226.5 0.5 0.021 0.02 0.001\n4226.75 0.25 0.029 0.03 0.001\n";
    let found = inspected(atlas, json!({ "columns": ["wavelength", "i", "skip", "q", "skip"], "q": "fraction" }));
    let ray = &found.observation.rays[0];
    assert_eq!((values(&ray.i), values(&ray.q), &ray.u), (vec![0.5, 0.25], vec![0.02, 0.03], &None));
    assert_refused(atlas, json!({ "columns": ["wavelength", "i"] }), "reading.columns: has 2 entries for 5 columns");
    assert_refused(
        atlas,
        json!({ "columns": ["wavelength", "i", "q", "q", "u"] }),
        "reading.columns: names \"q\" twice",
    );
    assert_refused(atlas, json!({ "columns": ["skip", "i", "q", "u", "v"] }), "reading.columns: no column has the");
}

#[test]
fn q_and_u_are_turned_to_the_limb() {
    // Light that is polarized along the file's +Q lies 30° from the limb, towards our +U.
    let text = "x,Q,U,sigma_Q,sigma_U\n0,1,0,3,4\n1,0,1,3,4\n";
    let turned = inspected(text, json!({ "positiveQ": 30 })).observation;
    let (ray, root) = (&turned.rays[0], 0.75_f64.sqrt());
    assert!(turned.limb);
    assert_close(&[values(&ray.q), values(&ray.u)].concat(), &[0.5, -root, root, 0.5]);
    assert_close(ray.q.as_ref().unwrap().sigma.as_ref().unwrap(), &[14.25_f64.sqrt(); 2]);

    assert_eq!(values(&inspected(OURS, json!({ "positiveQ": -90 })).observation.rays[0].q), [-0.01, 0.02]);
    assert_refused(OURS, json!({ "positiveQ": 45 }), "reading.positiveQ: must be a multiple of 90");
    assert_refused(text, json!({ "positiveQ": 45, "u": "fraction" }), "reading.positiveQ: must be a multiple of 90");
}

#[test]
fn doubtful_numbers_are_pointed_out() {
    let warning = |text: String| inspected(text, json!({})).warnings.concat();
    assert_eq!(warning(OURS.replace("0.002", "0")), "Q has no positive sigma at 1 of its points, which are left out.");
    assert_eq!(warning(OURS.replace("0.01", "1.5")), "Q is larger than I. Is it in per cent?");
    assert_eq!(warning(format!("{OURS}The end")), "Line 4 is not taken for a row of the table: `The end`.");
}

#[test]
fn a_damaged_or_wrong_file_is_refused_with_its_line() {
    let refused = |file: &[u8], start: &str| assert_refused(file, json!({}), &format!("observation: {start}"));
    let changed = |from, to, start| refused(OURS.replace(from, to).as_bytes(), start);
    changed(",-0.02,0.002\n", ",-0.", "line 3: has 3 cells, and the table 4 columns");
    changed("0.25,", "0.2.5,", "line 3: `0.2.5` in column 2 is not a number");
    changed("4228.25", "4227.5", "line 3: the wavelength 4227.5 occurs twice");
    changed("4228.25", "", "line 3: the wavelength is missing");
    changed("4228.25", "#REF!", "line 3: `#REF!` in column 1 is not a number");
    changed("0.01", "０", "line 2: `０` in column 3 is not a number");
    changed("4227.5", "-1", "line 2: the wavelength is -1 Å");
    changed("0.01", "1e200", "line 2: 1e200 is too large");
    refused(b"mu,x,I\n0.5,0,1\n42,0,1", "line 3: μ must be a number from 0 to 1");
    refused(b"", "has no rows of numbers");
    refused(b"# lambda\n10830\n10831", "no column has Stokes");
    refused(b"{\"medium\": {}}", "this JSON is not a result");
    refused(b"\x1f\x8b\x08", "this file is compressed");
    refused(&[1; 100], "this is a binary file");
    assert_refused(OURS, json!({ "mu": 1.5 }), "reading.mu: must be from 0 to 1");
}

#[test]
fn the_manuals_examples_are_read() {
    let page = include_str!("../../docs/observations.md");
    let [ours, theirs] = [1, 2].map(|n| page.split("```text\n").nth(n).unwrap().split("```").next().unwrap());
    assert!(settled(ours).simulated);
    assert_eq!(asked(&inspected(theirs, json!({}))), ["mu", "positiveQ"]);
}

#[test]
fn sizes_are_limited() {
    let wavelengths =
        |count| String::from_iter(["x,I\n".into()].into_iter().chain((0..count).map(|n| format!("{n},1\n"))));
    assert_eq!(settled(wavelengths(MAX_WAVELENGTHS)).rays[0].at.len(), MAX_WAVELENGTHS);
    assert_refused(wavelengths(MAX_WAVELENGTHS + 1), json!({}), "observation: has 10001 wavelengths");
    let rays = String::from_iter((0..=MAX_RAYS).map(|n| format!("{n},0,1\n")));
    assert_refused(format!("azimuth_deg,x,I\n{rays}"), json!({}), "observation: line 258: an observation may have");
    let wide = format!("x,I{}\n{}", ",z".repeat(298), "0,1\n".repeat(70_000));
    assert_refused(wide, json!({}), "observation: has 70000 rows of 300 columns");
    assert_refused(vec![b' '; MAX_BYTES + 1], json!({}), "observation: is larger than the limit of 64 MB");
}
