//! Recognizes a file by its contents, and lowers it to a sheet.

mod columns;
mod exports;
mod fits;
mod inversions;
mod remarks;
mod rows;

use super::interview::Interview;
use super::sheet::{Column, Sheet, refusal};
use super::{Hints, MAX_BYTES};
use crate::Error;
use crate::error::full_engine_only;
use crate::request::text::decode;

pub fn open(bytes: &[u8], hints: &Hints, interview: &mut Interview) -> Result<Sheet, Error> {
    full_engine_only()?;
    if bytes.len() > MAX_BYTES {
        return Err(refusal(format!("is larger than the limit of {} MB; cut out a part of it", MAX_BYTES >> 20)));
    }
    let axis = interview.reading.wavelengths.as_deref().map(wavelengths).transpose()?;
    let mut sheet = if bytes.starts_with(b"SIMPLE ") {
        fits::open(bytes, axis.as_ref(), interview)?
    } else {
        open_text(&text(bytes)?, hints, interview)?
    };
    if let Some(axis) = axis {
        if axis.values.len() != sheet.rows() {
            let (found, needed) = (axis.values.len(), sheet.rows());
            let message = format!("has {found} wavelengths for {needed} points; is one of the two files cut short?");
            return Err(Error::invalid("reading.wavelengths", message));
        }
        // The format may say what they are.
        let heading = sheet.axis.take().map_or(axis.heading, |stated| stated.heading);
        sheet.axis = Some(Column { heading, ..axis });
    }
    Ok(sheet)
}

fn open_text(text: &str, hints: &Hints, interview: &mut Interview) -> Result<Sheet, Error> {
    if text.trim_start().starts_with('{') {
        return exports::from_json(text, interview);
    }
    let lines = rows::lines(text)?;
    inversions::hazel(&lines, interview)
        .or_else(|| inversions::prof(&lines, hints, interview))
        .unwrap_or_else(|| columns::open(&lines, interview))
}

/// The text of a file, unless it is a binary one.
fn text(bytes: &[u8]) -> Result<String, Error> {
    let text = decode(bytes).trim_end_matches(['\0', '\u{1a}']).to_owned();
    let advice = match bytes {
        [0x1f, 0x8b, ..] => "this file is compressed; unpack it with gunzip",
        [b'P', b'K', 3, 4, ..] => "this is a spreadsheet or an archive; save the profiles as CSV",
        _ if text.chars().take(2000).filter(|c| c.is_control() && !c.is_whitespace()).count() > 20 => {
            "this is a binary file, but not FITS. From HDF5, NumPy or IDL, save the profiles as FITS or as text"
        }
        _ => return Ok(text),
    };
    Err(refusal(advice))
}

/// The first column of a file of wavelengths.
fn wavelengths(text: &str) -> Result<Column, Error> {
    let column = rows::lines(text).and_then(|lines| {
        let column = rows::table(&lines, &mut Vec::new())?.columns.swap_remove(0);
        column.flaw.clone().map_or(Ok(column), Err)
    });
    column.map_err(|error| match error {
        Error::Invalid { message, .. } => Error::invalid("reading.wavelengths", message),
        other => other,
    })
}
