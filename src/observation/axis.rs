//! The spectral axis: air, vacuum or x, its unit, and the origin of offsets.

use super::guesses::{extremes, quantile};
use super::interview::{Clue, Interview, guess};
use super::roles::Cast;
use super::sheet::Sheet;
use super::{ColumnRole, Hints, WavelengthScale, WavelengthUnit};
use crate::Error;
use crate::request::text::short;
use crate::solution::{VACUUM_ULTRAVIOLET, air_wavelength};

/// Whole wavelengths lie in this range, in Å.
const WHOLE: [f64; 2] = [50.0, 2e6];
/// The origin of offsets when nothing suggests one, in Å.
const STAND_IN_ORIGIN: f64 = 5000.0;

/// The scale, and each row's wavelength on it in Å, or its x.
pub fn settle(
    sheet: &Sheet,
    cast: &Cast,
    hints: &Hints,
    interview: &mut Interview,
) -> Result<(WavelengthScale, Vec<f64>), Error> {
    let no_column = || Error::invalid("reading.columns", "no column has the wavelengths");
    let column = cast.get(ColumnRole::Wavelength).ok_or_else(no_column)?;
    let (heading, values) = (&column.heading, &column.values);
    if let Some(row) = values.iter().position(|value| !value.is_finite()) {
        return Err(sheet.at_row(row, "the wavelength is missing"));
    }
    let whole = sheet.is_ours() || are_whole(values, heading.angstroms);
    let (unit, unit_reason) = guess_unit(values, whole, hints);
    let in_angstroms = |size: f64| values.iter().map(|value| value * size).collect::<Vec<_>>();
    let size = interview.reading.wavelength_unit.map(angstroms).or(heading.angstroms).unwrap_or(angstroms(unit));

    let clue = match heading.scale {
        Some(scale) => Clue::Stated(scale),
        None if whole => guess_scale(&in_angstroms(size), cast.get(ColumnRole::I).map(|i| &i.values[..]), hints),
        None => guess_scale_of_offsets(heading.angstroms.is_some(), hints),
    };
    let scale = interview.settle("scale", |reading| &mut reading.scale, clue);
    if scale == WavelengthScale::X {
        return Ok((scale, values.clone()));
    }
    if heading.angstroms.is_none() {
        interview.settle("wavelengthUnit", |reading| &mut reading.wavelength_unit, guess(unit, unit_reason));
    }
    let clue = match &sheet.clues.origin {
        _ if whole => Clue::Stated(0.0),
        Some(clue) => clue.clone(),
        None => guess_origin(scale, hints),
    };
    let origin = interview.settle("origin", |reading| &mut reading.origin, clue);

    let wavelengths: Vec<f64> = in_angstroms(size).into_iter().map(|offset| origin + offset).collect();
    let least = if scale == WavelengthScale::Air { VACUUM_ULTRAVIOLET } else { WHOLE[0] };
    if let Some(row) = wavelengths.iter().position(|wavelength| !(least..=WHOLE[1]).contains(wavelength)) {
        let [found, least, most] = [wavelengths[row], least, WHOLE[1]].map(short);
        let advice = "check `scale`, `wavelengthUnit` and `origin` of the reading";
        return Err(sheet.at_row(row, format!("the wavelength is {found} Å, outside {least} to {most} Å; {advice}")));
    }
    Ok((scale, wavelengths))
}

fn angstroms(unit: WavelengthUnit) -> f64 {
    match unit {
        WavelengthUnit::Angstrom => 1.0,
        WavelengthUnit::Milliangstrom => 1e-3,
        WavelengthUnit::Nm => 10.0,
    }
}

/// Whether `values` are whole wavelengths, and not offsets. Their unit in Å may be known.
pub fn are_whole(values: &[f64], unit: Option<f64>) -> bool {
    let [least, most] = extremes(values);
    least * unit.unwrap_or(1.0) >= WHOLE[0] && most < 3.0 * least
}

fn guess_unit(values: &[f64], whole: bool, hints: &Hints) -> (WavelengthUnit, String) {
    let [least, most] = extremes(values);
    // Without a line to go by, the border lies between He I 1083 nm and Lyman α.
    let border = hints.line.filter(|line| (line / most - 10.0).abs() < 1.0 || (line / most - 1.0).abs() < 0.1);
    let (unit, name) = match whole {
        true if most < border.map_or(1200.0, |line| line / 3.0) => (WavelengthUnit::Nm, "nm"),
        false if most - least > 40.0 => (WavelengthUnit::Milliangstrom, "offsets in mÅ"),
        true => (WavelengthUnit::Angstrom, "Å"),
        false => (WavelengthUnit::Angstrom, "offsets in Å"),
    };
    (unit, format!("The wavelengths have no unit, and numbers from {least:.1} to {most:.1} look like {name}."))
}

fn guess_scale(wavelengths: &[f64], light: Option<&[f64]>, hints: &Hints) -> Clue<WavelengthScale> {
    const OPEN: &str = "The file does not say air or vacuum";
    if extremes(wavelengths)[0] < VACUUM_ULTRAVIOLET {
        return guess(WavelengthScale::Vacuum, format!("{OPEN}, but below 2000 Å there is only vacuum."));
    }
    let strongest = light.and_then(|light| {
        let level = quantile(light.iter().copied(), 0.5)?;
        let contrasts = light.iter().map(|i| (i - level).abs()).zip(wavelengths);
        contrasts.filter(|(contrast, _)| !contrast.is_nan()).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| *at)
    });
    if let (Some(at), Some(line)) = (strongest, hints.line) {
        let air = air_wavelength(line);
        for (scale, centre, name) in [(WavelengthScale::Vacuum, line, "vacuum"), (WavelengthScale::Air, air, "air")] {
            if (at - centre).abs() < (line - air) / 2.0 {
                return guess(scale, format!("{OPEN}, but the line lies at {at:.2} Å, near its {name} wavelength."));
            }
        }
    }
    guess(WavelengthScale::Air, format!("{OPEN}, and observers on the ground use air."))
}

fn guess_scale_of_offsets(have_unit: bool, hints: &Hints) -> Clue<WavelengthScale> {
    match hints.line {
        None if !have_unit => guess(WavelengthScale::X, "The axis has offsets with no unit, which in a slab are x."),
        Some(line) if line < VACUUM_ULTRAVIOLET + 100.0 => guess(
            WavelengthScale::Vacuum,
            "The file does not say air or vacuum, and the line is in the far ultraviolet.",
        ),
        _ => guess(WavelengthScale::Air, "The file does not say air or vacuum, and observers on the ground use air."),
    }
}

fn guess_origin(scale: WavelengthScale, hints: &Hints) -> Clue<f64> {
    const OPEN: &str = "The file does not say what its offsets count from";
    match hints.line.filter(|&line| scale == WavelengthScale::Vacuum || line > VACUUM_ULTRAVIOLET) {
        Some(line) => {
            let origin = if scale == WavelengthScale::Air { air_wavelength(line) } else { line };
            guess((origin * 1e4).round() / 1e4, format!("{OPEN}, and we take the problem's line."))
        }
        None => guess(STAND_IN_ORIGIN, format!("{OPEN}, and with no line in the problem our number only stands in.")),
    }
}
