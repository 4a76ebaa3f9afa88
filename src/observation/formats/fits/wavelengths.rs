//! The wavelengths of a FITS image: from its header, or from another HDU.

use super::hdus::Part;
use super::{image, numbered};
use crate::Error;
use crate::observation::heading::Heading;
use crate::observation::interview::{Clue, Interview, guess};
use crate::observation::sheet::Column;
use crate::observation::{ColumnRole, MAX_WAVELENGTHS, WavelengthScale};

/// The heading of wavelengths whose header has a `name` and a `unit`.
pub fn heading(name: &str, unit: &str, values: &[f64]) -> Heading {
    let mut heading = Heading::of(&format!("wavelength {name} [{unit}]"));
    // Metres are the standard's default.
    if heading.angstroms.is_none() && values.iter().all(|value| (1e-9..1e-3).contains(value)) {
        heading.angstroms = Some(1e10);
    }
    heading
}

fn axis_type<'a>(part: &'a Part, axis: usize) -> &'a str {
    part.header().text(&format!("CTYPE{}", axis + 1))
}

fn is_spectral(name: &str) -> bool {
    Heading::of(name).role == Some(ColumnRole::Wavelength) && !name.eq_ignore_ascii_case("x")
}

/// The numbers of an image that is a single list.
pub fn listed_in(part: &Part) -> Option<Column> {
    let shape = part.shape()?;
    let count: usize = shape.iter().product();
    let axis = shape.iter().position(|&length| length == count && count <= MAX_WAVELENGTHS)?;
    let values = image::spectrum(part, &vec![0; shape.len()], axis).ok()?;
    let header = part.header();
    let unit = ["BUNIT", "UNIT", "CUNIT1"].map(|key| header.text(key)).join(" ");
    Some(Column { heading: heading(header.text("EXTNAME"), &unit, &values), values, flaw: None })
}

/// The other HDUs that could be wavelengths, and those.
fn lists<'a>(part: &'a Part, parts: &'a [Part]) -> impl Iterator<Item = (&'a Part<'a>, Column)> {
    let others = parts.iter().filter(|other| other.number != part.number);
    others.filter_map(|other| {
        Some((other, listed_in(other).filter(|list| list.values.len() > 1 && list.is_monotonic())?))
    })
}

/// The axis that the header types so, or that is as long as a list of wavelengths, or else the longest.
pub fn spectral_axis(
    part: &Part,
    shape: &[usize],
    parts: &[Part],
    given: Option<&Column>,
    chosen: Option<usize>,
) -> usize {
    let axes = || 0..shape.len();
    let fitting = |list: &Column| axes().find(|&axis| shape[axis] == list.values.len());
    let typed = axes().find(|&axis| is_spectral(axis_type(part, axis)));
    let answered = || fitting(given.cloned().or_else(|| listed_in(parts.get(chosen?)?)).as_ref()?);
    let listed = || lists(part, parts).find_map(|(_, list)| fitting(&list));
    typed.or_else(answered).or_else(listed).or(axes().rev().max_by_key(|&axis| shape[axis])).unwrap_or_default()
}

/// The wavelengths along `axis`, if the file has them outside the image.
pub fn of(part: &Part, axis: usize, parts: &[Part], interview: &mut Interview) -> Result<Option<Column>, Error> {
    const KEY: &str = "reading.wavelengthHdu";
    let count = part.shape().map_or(0, |shape| shape[axis]);
    let from_header = from_header(part, axis, count);
    let is_typed = from_header.is_some() && is_spectral(axis_type(part, axis));
    let fitting: Vec<&Part> =
        lists(part, parts).filter(|(_, list)| list.values.len() == count).map(|(p, _)| p).collect();
    let named: Vec<&Part> = fitting.iter().copied().filter(|part| is_spectral(part.header().text("EXTNAME"))).collect();
    let clue = match (&named[..], named.first().or(fitting.first())) {
        _ if is_typed => None,
        ([only], _) => Some(Clue::Stated(only.number)),
        (_, first) => first.map(|first| {
            let number = first.number;
            guess(
                number,
                format!("The file does not say where its wavelengths are, but HDU {number} has {count} in order."),
            )
        }),
    };
    let Some(number) = interview.settle_if("wavelengthHdu", |reading| &mut reading.wavelength_hdu, clue) else {
        return Ok(from_header);
    };
    let other = numbered(parts, number, KEY)?;
    let misfit =
        || Error::invalid(KEY, format!("HDU {number} ({}) is not a list of {count} numbers", other.description()));
    listed_in(other).filter(|list| list.values.len() == count).map(Some).ok_or_else(misfit)
}

/// Evenly spaced wavelengths, from the world coordinates of `axis`.
fn from_header(part: &Part, axis: usize, count: usize) -> Option<Column> {
    let (header, n, name) = (part.header(), axis + 1, axis_type(part, axis));
    // A suffix such as -LOG or -TAB marks an axis that is not linear.
    if !name.is_empty() && (!is_spectral(name) || name.get(4..5) == Some("-")) {
        return None;
    }
    let scaled = || Some(header.number(&format!("CDELT{n}"))? * header.number(&format!("PC{n}_{n}")).unwrap_or(1.0));
    let step = header.number(&format!("CD{n}_{n}")).or_else(scaled)?;
    let (start, place) = (header.number(&format!("CRVAL{n}"))?, header.number(&format!("CRPIX{n}")).unwrap_or(1.0));
    let values: Vec<f64> = (1..=count).map(|pixel| start + (pixel as f64 - place) * step).collect();
    let mut heading = heading(name, header.text(&format!("CUNIT{n}")), &values);
    if name == "WAVE" {
        heading.scale = Some(WavelengthScale::Vacuum);
    }
    Some(Column { heading, values, flaw: None })
}
