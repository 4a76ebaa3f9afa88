//! The input files of the inversion codes Hazel, Hazel2 and SIR.

use super::rows::{self, Line};
use crate::Error;
use crate::medium::text::cells;
use crate::observation::axis::are_whole;
use crate::observation::heading::Heading;
use crate::observation::interview::{Clue, Interview, guess};
use crate::observation::sheet::{Column, Sheet, at_line, is_index};
use crate::observation::{Hints, Normalization, ObservationFormat, SignalUnit};
use crate::request::text::folded;

const AIR: &str = "air wavelength [Å]";
const PROFILES: [&str; 8] = ["I", "Q", "U", "V", "sigma I", "sigma Q", "sigma U", "sigma V"];

/// The air wavelengths from which Hazel counts for He I 10830 and D3.
const HAZEL_ORIGINS: [f64; 2] = [10829.0911, 5875.9663];

/// The numbers of a line that has nothing else.
fn numbers(line: &Line) -> Option<Vec<f64>> {
    line.cells(' ').into_iter().map(cells::number).collect()
}

/// Names the columns of `sheet`: `leading`, then I, Q, U and V in one unit, and perhaps their sigmas.
fn headed(mut sheet: Sheet, format: ObservationFormat, leading: &[&str]) -> Result<Sheet, Error> {
    let (found, least) = (sheet.columns.len(), leading.len() + 4);
    if found != least && found != least + 4 {
        return Err(
            sheet.at_row(0, format!("has {found} columns, and this format has {least}, or {} with sigmas", least + 4))
        );
    }
    for (column, name) in sheet.columns.iter_mut().zip(leading.iter().chain(&PROFILES)) {
        column.heading = Heading::of(name);
    }
    sheet.clues.signals = Some(SignalUnit::Stokes);
    Ok(Sheet { format, ..sheet })
}

/// Hazel2's `.1d`, if this is one: the three angles of the line of sight, the light behind, and then the profiles.
pub fn hazel(lines: &[Line], interview: &mut Interview) -> Option<Result<Sheet, Error>> {
    let mut rows = lines.iter().enumerate().filter(|(_, line)| !line.is_comment());
    let ((first, sight), (second, boundary)) = (rows.next()?, rows.next()?);
    let angles: [f64; 3] = numbers(sight)?.try_into().ok()?;
    let is_announced = lines[..first].iter().any(|line| line.text.contains("LOS"));
    let has_sigmas = rows.next().and_then(|(_, line)| numbers(line)).is_some_and(|row| row.len() == PROFILES.len());
    (numbers(boundary)?.len() == 4 && (is_announced || has_sigmas))
        .then(|| hazel_profiles(sight, angles, &lines[second + 1..], interview))
}

fn hazel_profiles(sight: &Line, angles: [f64; 3], lines: &[Line], interview: &mut Interview) -> Result<Sheet, Error> {
    let mut sheet = headed(rows::table(lines, &mut interview.warnings)?, ObservationFormat::Hazel, &[])?;
    let [theta, phi, gamma] = angles;
    if !(0.0..=90.0).contains(&theta) || phi.abs() > 360.0 || gamma.abs() > 360.0 {
        return Err(at_line(sight.number, "the line of sight needs θ from 0° to 90°, and φ and γ within ±360°"));
    }
    if interview.reading.wavelengths.is_none() {
        let message = "Hazel2 keeps the wavelengths of a .1d file apart; give its .wavelength file too";
        return Err(Error::invalid("reading.wavelengths", message));
    }
    let doubt =
        if theta == 0.0 { "but a header at disc centre is often a placeholder" } else { "which may be a placeholder" };
    let from_header = |value, says: String| Some(guess(value, format!("The header says {says}, {doubt}.")));
    let mu = (theta.to_radians().cos() * 1e12).round() / 1e12;
    sheet.clues.mu = from_header(mu, format!("θ = {theta}°"));
    sheet.clues.azimuth = from_header(phi, format!("φ = {phi}°"));
    sheet.clues.positive_q =
        from_header((gamma - 90.0).rem_euclid(180.0), format!("γ = {gamma}°, where 90° is the limb"));
    sheet.clues.normalization = Some(if interview.reading.mu.unwrap_or(mu) == 0.0 {
        guess(Normalization::Peak, "The file does not give the unit of I, and off the limb Hazel2 expects the peak.")
    } else {
        let reason =
            "The file does not give the unit of I, and on the disc Hazel2 expects the continuum at disc centre.";
        guess(Normalization::DiscCentre, reason)
    });
    Ok(Sheet { axis: Some(Column::new(AIR, Vec::new())), ..sheet })
}

/// Hazel's `.prof`, if this is one: the number of rows and the normalization, and then offsets and profiles.
pub fn prof(lines: &[Line], hints: &Hints, interview: &mut Interview) -> Option<Result<Sheet, Error>> {
    let (header, rest) = lines.split_first().filter(|(header, _)| !header.is_comment())?;
    let cells = header.cells(' ');
    let count: usize = cells.first()?.parse().ok()?;
    let normalization = match folded(&cells[1..].concat()).as_str() {
        "peak" => Some(Clue::Stated(Normalization::Peak)),
        "cont" | "continuum" => None,
        "" if count == rest.len() && [5, 9].contains(&numbers(rest.first()?)?.len()) => None,
        _ => return None,
    };
    let is_near = |origin: &f64| hints.line.is_some_and(|line| (line - origin).abs() < 10.0);
    let origin = HAZEL_ORIGINS.into_iter().find(is_near).unwrap_or(HAZEL_ORIGINS[0]);
    Some(rows::table(rest, &mut interview.warnings).and_then(|sheet| {
        if sheet.rows() != count {
            let found = sheet.rows();
            return Err(at_line(
                header.number,
                format!("announces {count} rows, and {found} follow; is the file cut short?"),
            ));
        }
        let mut sheet = headed(sheet, ObservationFormat::Prof, &[AIR])?;
        let reason = format!("The file does not name its line, and for He I Hazel counts offsets from {origin} Å.");
        (sheet.clues.origin, sheet.clues.normalization) = (Some(guess(origin, reason)), normalization);
        Ok(sheet)
    }))
}

/// Whether `sheet` is SIR's `.per`: with no headings, the index of a line, an offset, I, Q, U and V.
pub fn is_sir(sheet: &Sheet) -> bool {
    let [index, offset, _, _, _, _] = &sheet.columns[..] else { return false };
    let lines = index.values.chunk_by(|a, b| a == b).count();
    sheet.columns.iter().all(|column| column.heading.text.is_empty())
        && index.values.iter().all(|&index| index > 0.0 && is_index(index))
        && 2 * lines <= sheet.rows()
        && !are_whole(&offset.values, None)
}

/// Each line counts its offsets from its own wavelength, which the file lacks. So one line is read.
pub fn sir(sheet: Sheet, interview: &mut Interview) -> Result<Sheet, Error> {
    let mut sheet = headed(sheet, ObservationFormat::Sir, &["index", "air wavelength [mÅ]"])?;
    sheet.keep_curve(0, "line indices", interview)?;
    Ok(sheet)
}
