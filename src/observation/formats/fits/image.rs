//! FITS images: a spectrum, Stokes parameters along an axis, or a cube of those.

use super::hdus::Part;
use super::wavelengths;
use crate::Error;
use crate::observation::interview::{Clue, Interview, guess};
use crate::observation::sheet::{Column, Sheet};
use crate::observation::{MAX_WAVELENGTHS, STOKES};
use fitsio_pure::image::{apply_bscale_bzero, blank_mask, extract_blank, extract_bscale_bzero, read_image_region};

/// The wavelengths, four Stokes parameters and their sigmas.
const MOST_ROWS: usize = 9;

/// `given` has the wavelengths, if the reading gives them.
pub fn open(
    part: &Part,
    shape: &[usize],
    parts: &[Part],
    given: Option<&Column>,
    interview: &mut Interview,
) -> Result<Sheet, Error> {
    let spectral = wavelengths::spectral_axis(part, shape, parts, given, interview.reading.wavelength_hdu);
    if shape[spectral] > MAX_WAVELENGTHS {
        let count = shape[spectral];
        return Err(
            part.refusal(format!("has {count} wavelengths, and the limit is {MAX_WAVELENGTHS}; cut out the line"))
        );
    }
    let stokes = stokes_axis(part, shape, spectral, interview.reading.columns.as_ref().map(Vec::len));
    let others: Vec<usize> = (0..shape.len()).filter(|&axis| axis != spectral && Some(axis) != stokes).collect();
    let mut corner = vec![0; shape.len()];
    for (&axis, index) in others.iter().zip(pixel(shape, &others, interview)?) {
        corner[axis] = index;
    }
    let row = |n: usize| {
        let mut corner = corner.clone();
        stokes.inspect(|&axis| corner[axis] = n);
        Ok(Column::new(row_name(part, stokes, n), spectrum(part, &corner, spectral)?))
    };
    let columns: Vec<Column> = (0..stokes.map_or(1, |axis| shape[axis])).map(row).collect::<Result<_, Error>>()?;

    let axis = if given.is_some() { None } else { wavelengths::of(part, spectral, parts, interview)? };
    let in_a_row = columns.len() > 1 && columns.iter().any(Column::is_monotonic);
    if given.is_none() && axis.is_none() && !in_a_row {
        let message = format!(
            "HDU {} has no linear CRVAL{n} and CDELT{n}, and no other HDU lists {} wavelengths; give them here",
            part.number,
            shape[spectral],
            n = spectral + 1
        );
        return Err(Error::invalid("reading.wavelengths", message));
    }
    Ok(Sheet { columns, axis, stokes_axis: stokes.map(|axis| axis + 1), ..Sheet::default() })
}

/// The physical values along `axis` from `corner`, with NaN for a blank.
pub fn spectrum(part: &Part, corner: &[usize], axis: usize) -> Result<Vec<f64>, Error> {
    let mut ranges: Vec<_> = corner.iter().map(|&index| (index, index + 1)).collect();
    ranges[axis] = (0, part.shape().map_or(0, |shape| shape[axis]));
    let stored = read_image_region(part.file, &part.hdu, &ranges).map_err(|error| part.refusal(error))?;
    let (scale, zero) = extract_bscale_bzero(&part.hdu.cards);
    let blank = blank_mask(&stored, extract_blank(&part.hdu.cards)).unwrap_or_default();
    let values = apply_bscale_bzero(&stored, scale, zero).into_iter().enumerate();
    Ok(values
        .map(|(n, value)| if value.is_finite() && blank.get(n) != Some(&true) { value } else { f64::NAN })
        .collect())
}

fn is_typed_stokes(part: &Part, axis: usize) -> bool {
    part.header().text(&format!("CTYPE{}", axis + 1)).eq_ignore_ascii_case("STOKES")
}

/// The axis that the header types so; or one with as many rows as the reading has `named`, or with four; or a short
/// one that is alone beside the spectral axis.
fn stokes_axis(part: &Part, shape: &[usize], spectral: usize, named: Option<usize>) -> Option<usize> {
    let short = || (0..shape.len()).filter(|&axis| axis != spectral && shape[axis] <= MOST_ROWS);
    let is_alone = |axis: usize| shape[axis] > 1 && shape.iter().filter(|&&length| length > 1).count() == 2;
    let typed = short().find(|&axis| is_typed_stokes(part, axis));
    if typed.is_some() || named == Some(1) {
        return typed;
    }
    let of_length = |length: usize| short().find(|&axis| shape[axis] == length);
    named.and_then(of_length).or(of_length(4)).or(short().find(|&axis| is_alone(axis)))
}

/// The name of row `n`, if the header codes it as the standard does: 1 to 4 for I, Q, U and V.
fn row_name(part: &Part, stokes: Option<usize>, n: usize) -> &'static str {
    let Some(axis) = stokes.filter(|&axis| is_typed_stokes(part, axis)) else { return "" };
    let card = |key: &str| part.header().number(&format!("{key}{}", axis + 1)).unwrap_or(1.0);
    let code = card("CRVAL") + (n as f64 + 1.0 - card("CRPIX")) * card("CDELT");
    (1..).zip(STOKES).find(|&(own, _)| f64::from(own) == code).map_or("", |(_, name)| name)
}

/// The index along each of the `others` axes. Those of length 1 may be left off the end.
fn pixel(shape: &[usize], others: &[usize], interview: &mut Interview) -> Result<Vec<usize>, Error> {
    let lengths: Vec<usize> = others.iter().map(|&axis| shape[axis]).collect();
    if lengths.iter().all(|&length| length == 1) {
        return Ok(Vec::new());
    }
    let size = lengths.iter().map(usize::to_string).collect::<Vec<_>>().join(" × ");
    let clue: Clue<_> = guess(vec![0; lengths.len()], format!("The HDU has {size} pixels, and we take the first."));
    let pixel = interview.settle("pixel", |reading| &mut reading.pixel, clue);
    let fits = |(n, &length): (usize, &usize)| pixel.get(n).map_or(length == 1, |&index| index < length);
    if pixel.len() > lengths.len() || !lengths.iter().enumerate().all(fits) {
        return Err(Error::invalid("reading.pixel", format!("must index the HDU's {size} pixels, counting from 0")));
    }
    Ok(pixel)
}
