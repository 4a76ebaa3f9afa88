//! Column text: other people's, our own, and our exports.

use super::rows::{self, Line};
use super::{exports, inversions, remarks};
use crate::Error;
use crate::medium::text::cells;
use crate::observation::interview::{Clue, Interview};
use crate::observation::sheet::{Sheet, at_line};
use crate::observation::writer::{ALONG_THE_LIMB, NORMALIZATION, SIMULATED, axis_heading};
use crate::observation::{ColumnRole, Normalization, ObservationFormat, WavelengthScale, spelled};
use crate::request::text::folded;

pub fn open(lines: &[Line], interview: &mut Interview) -> Result<Sheet, Error> {
    let mut sheet = rows::table(lines, &mut interview.warnings)?;
    if inversions::is_sir(&sheet) {
        return inversions::sir(sheet, interview);
    }
    let preamble = &lines[..lines.partition_point(|line| line.number < sheet.lines[0])];
    let is_export = preamble.iter().any(|line| folded(line.text) == "stokeslab");
    let scales = [WavelengthScale::Vacuum, WavelengthScale::Air, WavelengthScale::X];
    if is_export || scales.into_iter().any(|scale| place(&sheet, axis_heading(scale)).is_some()) {
        sheet.format = ObservationFormat::Stokeslab;
        ours(&mut sheet, preamble, interview)?;
    }
    sheet.clues.mu = preamble.iter().find_map(|line| remarks::mu(line.text));
    for line in preamble {
        note(&mut sheet, line)?;
    }
    Ok(sheet)
}

/// Where the column is that has one of our own headings.
fn place(sheet: &Sheet, name: &str) -> Option<usize> {
    sheet.columns.iter().position(|column| column.heading.text.replace([' ', '-'], "_").eq_ignore_ascii_case(name))
}

/// Reads what is particular to the exports of the command and the page.
fn ours(sheet: &mut Sheet, preamble: &[Line], interview: &mut Interview) -> Result<(), Error> {
    // Beside error_P, error_I is the solver's error and not noise.
    if let (Some(n), Some(_)) = (place(sheet, "error_I"), place(sheet, "error_P")) {
        sheet.columns[n].heading.role = Some(ColumnRole::Skip);
    }
    for column in sheet.columns.iter_mut().filter(|column| column.heading.role == Some(ColumnRole::Wavelength)) {
        column.heading.angstroms.get_or_insert(1.0);
    }
    let curve = match (place(sheet, "curve"), place(sheet, "line")) {
        (Some(n), _) => sheet.keep_curve(n, "curves", interview)?,
        (None, Some(n)) => sheet.keep_curve(n, "lines of a sweep", interview)?,
        (None, None) => return Ok(()),
    };
    let start = format!("curve {curve}: ");
    let described = preamble.iter().find_map(|line| cells::uncommented(line.text).trim_start().strip_prefix(&start));
    if let Some(curve) = described.and_then(|json| serde_json::from_str::<serde_json::Value>(json).ok()) {
        exports::adopt_conventions(sheet, &curve["problem"]);
    }
    Ok(())
}

/// Takes note of a comment row such as our own text has.
fn note(sheet: &mut Sheet, line: &Line) -> Result<(), Error> {
    use Normalization::{Arbitrary, Continuum, DiscCentre, Model, Peak};
    let comment = folded(line.text);
    if comment.starts_with(SIMULATED) {
        sheet.simulated = true;
    } else if comment == folded(ALONG_THE_LIMB) {
        sheet.clues.positive_q = Some(Clue::Stated(0.0));
    } else if comment == "positiveqradial" {
        sheet.clues.positive_q = Some(Clue::Stated(90.0));
    } else if let Some(name) = comment.strip_prefix(&folded(NORMALIZATION)) {
        let choices = [Model, Continuum, DiscCentre, Peak, Arbitrary];
        sheet.clues.normalization =
            choices.into_iter().find(|choice| folded(&spelled(choice)) == name).map(Clue::Stated);
        if sheet.clues.normalization.is_none() && sheet.is_ours() {
            let choices = choices.map(|choice| spelled(&choice)).join(", ");
            return Err(at_line(line.number, format!("the normalization must be one of {choices}")));
        }
    }
    Ok(())
}
