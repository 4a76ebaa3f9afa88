//! Observations that programs wrote: our own exports, and the files of Hazel and SIR.

use super::{asked, assert_close, assert_refused, inspected, settled, values};
use crate::command::run;
use serde_json::json;
use stokeslab::observation::{Normalization, ObservationFormat, WavelengthScale};

#[test]
fn the_commands_results_are_observations() {
    let problem = |gauss: f64| {
        json!({ "medium": { "kind": "cloud", "field": { "gauss": gauss } },
                "output": { "rays": [{ "mu": 0 }, { "mu": 0.5, "azimuth": 20 }], "wavelengths": [10833, 10833.3] } })
        .to_string()
    };
    let result = run(&["solve", "-"], &problem(20.0)).1;
    let (observation, solution) = (settled(&result), serde_json::from_str::<stokeslab::Solution>(&result).unwrap());
    assert!(observation.simulated && observation.rays[1].azimuth == Some(20.0));
    assert_eq!(values(&observation.rays[1].u), solution.rays[1].u);
    assert_eq!(settled(run(&["solve", "-", "--format", "csv"], &problem(20.0)).1).rays, observation.rays);
    let lines = run(&["solve", "-", "--lines"], &format!("{}\n{}", problem(1.0), problem(20.0))).1;
    assert_eq!(inspected(lines, json!({ "curve": 2 })).observation, observation);

    let sweep = run(&["solve", "-", "--format", "csv", "--lines"], &format!("{}\n\n{}", problem(1.0), problem(20.0))).1;
    let third = inspected(&sweep, json!({ "curve": 3 }));
    assert_eq!((asked(&third), &third.observation.rays), (vec!["curve"], &observation.rays));
    assert_refused(&sweep, json!({ "curve": 2 }), "reading.curve: 2 is not among the file's lines of a sweep: 1, 3");
}

#[test]
fn the_pages_exports_are_observations() {
    let plain = "mu,azimuth_deg,x,vacuum_wavelength_angstrom,I,Q,U,V,error_I,error_P,curve,air_wavelength_angstrom\n\
                 0.1,0,,4228,1,0.5,0,0,1e-3,1e-5,1,4226.8\n0.1,0,2,,1,-0.25,0,0,1e-3,1e-5,2,\n";
    assert_eq!(
        inspected(plain, json!({})).text,
        "mu,azimuth_deg,vacuum_wavelength_angstrom,I,Q,U,V\n0.1,0.0,4228.0,1.0,0.5,0.0,0.0\n"
    );
    assert_eq!(inspected(plain, json!({ "curve": 2 })).observation.scale, WavelengthScale::X);

    // These two carry their problems, and so their conventions.
    let problem = json!({ "output": { "positiveQ": "radial", "instrument": { "unit": "peak" } } });
    let commented = format!(
        "# StokesLab\n# curve 1: {{}}\n# curve 2: {}\ncurve,mu,azimuth,vacuum_wavelength,air_wavelength,i,q,u,v\n\
         1,0.1,0,4228,4226.8,1,0.5,0,0\n2,0.1,0,4228,4226.8,1,-0.25,0,0\n",
        json!({ "label": "radial", "problem": problem })
    );
    let ray = json!({ "mu": 0.1, "azimuth": 0, "i": [1], "q": [-0.25], "u": [0], "v": [0] });
    let results = json!({ "curves": [{}, { "problem": problem, "result": { "wavelengths": [4228], "rays": [ray] } }] });
    for export in [commented, results.to_string()] {
        let found = inspected(export, json!({ "curve": 2 }));
        assert_eq!(asked(&found), ["curve"]);
        assert!(found.text.starts_with("# simulated\n# normalization: peak\n# positive Q: limb\n"));
        assert_eq!((&found.observation.rays[0].at, values(&found.observation.rays[0].q)), (&vec![4228.0], vec![0.25]));
    }
}

#[test]
fn hazel2s_header_gives_guesses_to_confirm() {
    let file =
        |angles| format!("# LOS\n{angles}\n\n# Behind\n1 0 0 0\n\n# Profiles\n1 .2 0 .1 1 1 1 1\n.5 0 .2 0 1 1 1 1\n");
    let apart = json!({ "wavelengths": "# lambda\n10830.0\n10830.5\n" });
    let found = inspected(file("90 0 90"), apart.clone());
    assert_eq!(
        (found.format, asked(&found)),
        (ObservationFormat::Hazel, vec!["mu", "azimuth", "positiveQ", "normalization"])
    );
    let start = "# normalization: peak\n# positive Q: limb\nmu,azimuth_deg,air_wavelength_angstrom,I,Q,U,V,sigma_I";
    assert!(found.text.starts_with(start) && found.text.contains("\n0.0,0.0,10830.0,1.0,0.2,0.0,0.1,1.0,"));

    let reading = inspected(file("60 15 0"), apart.clone()).reading;
    assert_eq!([reading.mu, reading.azimuth, reading.positive_q], [0.5, 15.0, 90.0].map(Some));
    assert_eq!(reading.normalization, Some(Normalization::DiscCentre));
    // γ turns from e_θ through e_χ, which is along the limb, to −e_θ. So halfway there lies our +U.
    assert_close(&values(&inspected(file("60 0 135"), apart.clone()).observation.rays[0].u), &[0.2, 0.0]);

    assert_refused(file("90 0 90"), json!({}), "reading.wavelengths: Hazel2 keeps");
    assert_refused(file("90 0 90"), json!({ "wavelengths": "10830" }), "reading.wavelengths: has 1 wavelengths for 2");
    assert_refused(file("120 0 90"), apart, "observation: line 2: the line of sight");
}

#[test]
fn hazels_and_sirs_offsets_need_an_origin() {
    let prof = "3 'peak'\n-1 0 0 0 0\n1.25 1 0.02 -0.01 1e-3\n3 0 0 0 0\n";
    let found = inspected(prof, json!({}));
    assert_eq!((found.format, asked(&found)), (ObservationFormat::Prof, vec!["origin", "mu", "positiveQ"]));
    assert!(found.text.starts_with("# normalization: peak\n") && found.reading.mu == Some(0.0));
    assert_close(&found.observation.rays[0].at, &[10828.0911, 10830.3411, 10832.0911]);
    assert_refused(prof.replace("3 0 0 0 0\n", ""), json!({}), "observation: line 1: announces 3 rows, and 2 follow");

    let per = "1 -50 0.9 0 0 0.01\n1 50 0.8 0 0 -0.01\n7 -50 0.7 0 0 0.02\n7 50 0.6 0 0 -0.02\n";
    let found = inspected(per, json!({ "curve": 7, "origin": 6302.5 }));
    assert_eq!(found.format, ObservationFormat::Sir);
    assert_eq!(asked(&found), ["curve", "origin", "mu", "positiveQ", "normalization"]);
    let ray = &found.observation.rays[0];
    assert_close(&[ray.at.clone(), values(&ray.v)].concat(), &[6302.45, 6302.55, 0.02, -0.02]);
}
