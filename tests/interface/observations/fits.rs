//! Observations in FITS files, which the tests write for themselves.

use super::{asked, assert_close, assert_refused, inspected, scattering_line, try_inspect, values};
use crate::fuzz_checks;
use serde_json::json;
use stokeslab::observation::WavelengthScale;

const BLOCK: usize = 2880;

/// An HDU with the `cards`, which semicolons part, after those of its `kind` and `shape`.
fn hdu(kind: &str, bits: i32, shape: &[usize], cards: &str, mut data: Vec<u8>) -> Vec<u8> {
    let first = if kind.is_empty() { "SIMPLE=T".into() } else { format!("XTENSION='{kind}'") };
    let axes = String::from_iter((1..).zip(shape).map(|(n, length)| format!("NAXIS{n}={length};")));
    let cards = format!("{first};BITPIX={bits};NAXIS={};{axes}{cards}", shape.len());
    let card = |(key, value)| format!("{:80}", format!("{key:8}= {value}"));
    let mut header =
        (String::from_iter(cards.split(';').filter_map(|text| text.split_once('=')).map(card)) + "END").into_bytes();
    header.resize(header.len().next_multiple_of(BLOCK), b' ');
    data.resize(data.len().next_multiple_of(BLOCK), 0);
    [header, data].concat()
}

/// An image of doubles, which is the primary HDU if it has no `kind`.
pub fn image(kind: &str, shape: &[usize], cards: &str, values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    hdu(kind, -64, shape, cards, values.into_iter().flat_map(f64::to_be_bytes).collect())
}

/// Three wavelengths, four Stokes parameters, and 2 × 2 pixels. Each value is its own place, in hundredths.
fn cube() -> Vec<u8> {
    let cards =
        "BSCALE=0.01;BZERO=1;BLANK=47;CTYPE1='AWAV';CUNIT1='nm';CRVAL1=422.67;CDELT1=-0.01;CRPIX1=2;CTYPE2='STOKES'";
    hdu("", 16, &[3, 4, 2, 2], cards, (0..48_i16).flat_map(i16::to_be_bytes).collect())
}

/// Two rows of a wavelength, a label, I and Q/I.
fn table() -> Vec<u8> {
    let cards = "TFIELDS=4;TTYPE1='VAC_WAVELENGTH';TFORM1='D';TUNIT1='um';TTYPE2='NOTE';TFORM2='2A';TTYPE3='STOKES_I';TFORM3='E';\
                 TTYPE4='Q/I';TFORM4='I';TUNIT4='%';TSCAL4=0.5;TNULL4=-1;MU=0.25";
    let row = |at: f64, i: f32, q: i16| [&at.to_be_bytes()[..], b"ok", &i.to_be_bytes(), &q.to_be_bytes()].concat();
    let rows = [row(0.4227, 0.75, 3), row(0.4228, 0.25, -1)].concat();
    [hdu("", 8, &[], "", Vec::new()), hdu("BINTABLE", 8, &[16, 2], cards, rows)].concat()
}

#[test]
fn a_polarimeters_file_is_read_with_guesses() {
    let line = scattering_line(4226.73);
    let region = |gain: f64| {
        let factors = [1.0, 100.0 * gain, 100.0 * gain, 1.0];
        image("IMAGE", &[line.len(), 4], "", (0..4).flat_map(|k| line.iter().map(move |row| factors[k] * row[k + 1])))
    };
    let wavelengths = image("", &[line.len()], "WHERE='cos(heliocentric angle)=0.3'", line.iter().map(|row| row[0]));
    let file = [wavelengths, region(1.0), region(2.0)].concat();

    let found = inspected(&file, json!({}));
    let guesses = json!({ "hdu": 1, "wavelengthHdu": 0, "columns": ["i", "q", "u", "v"], "scale": "air", "mu": 0.3,
        "wavelengthUnit": "angstrom", "q": "percent", "u": "percent", "v": "fraction", "positiveQ": 0.0,
        "normalization": "continuum" });
    assert_eq!(json!(found.reading), guesses);
    assert_eq!(found.questions.len(), guesses.as_object().unwrap().len());
    assert_eq!(json!(found.parts[2]), json!({ "hdu": 2, "description": "image, 300 × 4" }));

    let second = inspected(&file, json!({ "hdu": 2 })).observation.rays.remove(0);
    assert_close(&values(&second.q), &Vec::from_iter(line.iter().map(|row| 2.0 * row[2])));
    assert_refused(&file, json!({ "hdu": 3 }), "reading.hdu: the file's HDUs are 0 to 2");
    assert_refused(&file, json!({ "wavelengthHdu": 2 }), "reading.wavelengthHdu: HDU 2 (image, 300 × 4) is not a list");
}

#[test]
fn a_cube_gives_one_pixel_in_physical_values() {
    let found = inspected(cube(), json!({ "pixel": [1, 0], "q": "stokes" }));
    assert_eq!(asked(&found), ["pixel", "q", "u", "v", "mu", "positiveQ", "normalization"]);
    let ray = &found.observation.rays[0];
    assert_eq!(found.observation.scale, WavelengthScale::Air);
    assert_close(&[ray.at.clone(), values(&ray.q)].concat(), &[4226.6, 4226.7, 4226.8, 1.17, 1.16, 1.15]);
    assert_eq!(inspected(cube(), json!({ "pixel": [1, 1] })).observation.rays[0].v.as_ref().unwrap().values[0], None);
    for pixel in [json!([2, 0]), json!([0]), json!([0, 0, 0])] {
        assert_refused(cube(), json!({ "pixel": pixel }), "reading.pixel: must index the HDU's 2 × 2 pixels");
    }
}

#[test]
fn wavelengths_are_found_wherever_they_lie() {
    // Stokes runs fastest here.
    let profiles = [0.9, 0.0, 0.0, 0.1, 0.2, 0.0, 0.0, 0.0, 0.8, 0.0, 0.0, -0.1];
    let with = |cards| image("", &[4, 3], cards, profiles);
    let at = [4226.5, 4226.75, 4227.0];
    let files = [
        (with("CTYPE2='WAVE';CRVAL2=4.2265E-7;CD2_2=2.5E-11"), json!({})),
        ([with(""), image("IMAGE", &[3], "EXTNAME='WAVELENGTH';BUNIT='Angstrom'", at)].concat(), json!({})),
        (with(""), json!({ "wavelengths": "4226.5\n4226.75\n4227" })),
    ];
    for (file, reading) in files {
        let ray = inspected(file, reading).observation.rays.remove(0);
        assert_close(
            &[ray.at, values(&ray.i), values(&ray.v)].concat(),
            &[at, [0.9, 0.2, 0.8], [0.1, 0.0, -0.1]].concat(),
        );
    }
    let line = scattering_line(4226.73);
    let in_a_row = image("", &[line.len(), 5], "", (0..5).flat_map(|k| line.iter().map(move |row| row[k])));
    assert_eq!(inspected(in_a_row, json!({})).observation.rays[0].at, Vec::from_iter(line.iter().map(|row| row[0])));

    let logarithmic = image("", &[3], "CTYPE1='WAVE-LOG';CRVAL1=4226;CDELT1=0.1", [0.9, 0.2, 0.8]);
    assert_refused(logarithmic, json!({}), "reading.wavelengths: HDU 0 has no linear CRVAL1");
}

#[test]
fn a_binary_table_is_read_by_its_names_and_units() {
    let found = inspected(table(), json!({}));
    assert_eq!((asked(&found), found.reading.mu), (vec!["mu", "positiveQ", "normalization"], Some(0.25)));
    let ray = &found.observation.rays[0];
    assert_close(&[ray.at.clone(), values(&ray.i)].concat(), &[4227.0, 4228.0, 0.75, 0.25]);
    assert_eq!(json!(ray.q), json!({ "values": [0.015, null], "fractional": true }));
    assert_refused(table(), json!({ "hdu": 0 }), "reading.hdu: HDU 0 cannot be read: no data");

    let cards = "TFIELDS=3;TTYPE1='MU';TFORM1='D';TTYPE2='WAVE';TFORM2='2D';TTYPE3='I';TFORM3='2D'";
    let rows = [0.1, 4227.0, 4228.0, 0.5, 0.4, 0.9, 4227.0, 4228.0, 0.7, 0.6].map(f64::to_be_bytes).concat();
    let arrays = [hdu("", 8, &[], "", Vec::new()), hdu("BINTABLE", 8, &[40, 2], cards, rows)].concat();
    let second = inspected(arrays, json!({})).observation.rays.remove(1);
    assert_eq!((second.mu, values(&second.i)), (Some(0.9), vec![0.7, 0.6]));
}

#[test]
fn a_file_that_is_cut_short_names_its_hdu() {
    let file = table();
    assert_refused(&file[..100], json!({}), "observation: HDU 0: the header has no END");
    assert_refused(&file[..BLOCK + 900], json!({}), "observation: HDU 1: the header has no END");
    assert_refused(&file[..2 * BLOCK + 31], json!({}), "observation: HDU 1: the header announces 32 bytes, and 31");
    // Only the padding may be missing.
    for length in (0..file.len()).step_by(7) {
        assert_eq!(try_inspect(&file[..length], json!({})).is_ok(), length >= 2 * BLOCK + 32, "{length}");
    }
}

#[test]
fn no_header_is_trusted() {
    const VALUES: [&str; 12] = [
        "-1",
        "0",
        "1",
        "7",
        "999",
        "1073741824",
        "4294967297",
        "9223372036854775807",
        "1E308",
        "T",
        "'9999999999E'",
        "''",
    ];
    let mut rng = fastrand::Rng::with_seed(0);
    for file in [cube(), table()] {
        let cards = Vec::from_iter((0..file.len()).step_by(80).filter(|&start| file[start + 8] == b'='));
        for (&start, value) in cards.iter().flat_map(|start| VALUES.map(|value| (start, value))) {
            let mut damaged = file.clone();
            damaged[start + 10..start + 40].copy_from_slice(format!("{value:30}").as_bytes());
            fuzz_checks::observation(&damaged);
            damaged[rng.choice(&cards).unwrap() + rng.usize(..16)] = rng.u8(..);
            fuzz_checks::observation(&damaged);
        }
    }
}
