//! FITS files: the choice of an HDU, and what its header tells.

mod hdus;
mod image;
mod table;
mod wavelengths;

use super::remarks;
use crate::Error;
use crate::observation::interview::{Clue, Interview, guess};
use crate::observation::sheet::{Column, Sheet, refusal};
use crate::observation::{FitsPart, ObservationFormat};
use fitsio_pure::header::Card;
use fitsio_pure::value::Value;
use hdus::Part;

/// `axis` has the wavelengths, if the reading gives them.
pub fn open(file: &[u8], axis: Option<&Column>, interview: &mut Interview) -> Result<Sheet, Error> {
    let parts = hdus::parts(file)?;
    let number = interview.settle("hdu", |reading| &mut reading.hdu, likeliest(&parts)?);
    let part = numbered(&parts, number, "reading.hdu")?;
    let mut sheet = match part.shape() {
        Some(shape) => image::open(part, shape, &parts, axis, interview)?,
        None if part.is_table() => table::open(part)?,
        None => {
            return Err(Error::invalid("reading.hdu", format!("HDU {number} cannot be read: {}", part.description())));
        }
    };
    sheet.clues.mu = part.hdu.cards.iter().chain(&parts[0].hdu.cards).find_map(mu);
    let parts = parts.iter().map(|part| FitsPart { hdu: part.number, description: part.description() }).collect();
    Ok(Sheet { format: ObservationFormat::Fits, parts, hdu: Some(number), ..sheet })
}

fn numbered<'a>(parts: &'a [Part<'a>], number: usize, key: &str) -> Result<&'a Part<'a>, Error> {
    parts.get(number).ok_or_else(|| Error::invalid(key, format!("the file's HDUs are 0 to {}", parts.len() - 1)))
}

/// The first HDU that looks most like Stokes profiles.
fn likeliest(parts: &[Part]) -> Result<Clue<usize>, Error> {
    let rank = |part: &Part| match part.shape() {
        Some(_) if wavelengths::listed_in(part).is_some_and(|list| list.is_monotonic()) => None,
        Some(shape) => {
            Some(usize::from(shape.contains(&4)) + usize::from(shape.iter().filter(|&&n| n > 1).count() > 1))
        }
        None => part.is_table().then(|| if table::names_stokes(part) { 3 } else { 0 }),
    };
    let ranked: Vec<(usize, &Part)> = parts.iter().filter_map(|part| Some((rank(part)?, part))).collect();
    match ranked.iter().rev().max_by_key(|(rank, _)| *rank) {
        Some((_, only)) if ranked.len() == 1 => Ok(Clue::Stated(only.number)),
        Some((_, best)) => {
            Ok(guess(best.number, "Several HDUs have data, and we take the first that is shaped like Stokes profiles."))
        }
        None => {
            let found: Vec<_> =
                parts.iter().take(5).map(|part| format!("HDU {} ({})", part.number, part.description())).collect();
            Err(refusal(format!("no HDU has profiles in an image or a binary table; there is {}", found.join(", "))))
        }
    }
}

fn mu(card: &Card) -> Option<Clue<f64>> {
    let key = card.keyword_str();
    match &card.value {
        Some(Value::Float(number)) => remarks::mu(&format!("{key} = {number}")),
        Some(Value::Integer(number)) => remarks::mu(&format!("{key} = {number}")),
        Some(Value::String(text)) => remarks::mu(text).or_else(|| remarks::mu(&format!("{key} = {text}"))),
        _ => remarks::mu(card.comment.as_deref()?),
    }
}
