//! The columns that a table may have, and what is said of those that are missing or unused.

use super::LEAST_RATIO;
use crate::Error;
use crate::medium::text::units::*;
use crate::medium::text::{Column, Header, Layout, MAX_SPEED_KM_S, at_line, column};
use crate::request::text::{excerpt, folded, nearest};
use std::ops::Range;

/// How many of [`COLUMNS`], from the first, every table needs.
pub(super) const REQUIRED: usize = 9;
/// Those that a plain model lacks, and the continuum's among them.
const COMPUTED: Range<usize> = 3..REQUIRED;
const CONTINUUM: Range<usize> = 6..REQUIRED;
/// Those that a multi-level solve adds, which come all together or not at all.
pub(super) const MULTILEVEL: Range<usize> = 15..19;
/// The one more that it adds for a multiplet.
pub(super) const SOURCE_RATIO: usize = 19;

pub(super) static COLUMNS: [Column; 20] = [
    column("height_km", "height z", HEIGHT, -1e7, 1e7),
    column("temperature_K", "temperature temp t", TEMPERATURE, 100.0, 1e8),
    column("microturbulence_km_s", "microturbulence vmic vturb", SPEED, 0.0, 500.0),
    column("lower_population_cm3", "lowerpopulation nl", DENSITY, 0.0, 1e24),
    column("inelastic_rate_s", "inelasticrate cul", RATE, 0.0, 1e15),
    column("elastic_rate_s", "elasticrate qel", RATE, 0.0, 1e15),
    column("continuum_absorption_cm", "continuumabsorption", OPACITY, 0.0, 1e3),
    column("continuum_scattering_cm", "continuumscattering", OPACITY, 0.0, 1e3),
    column("continuum_emissivity", "continuumemissivity", EMISSIVITY, 0.0, 1e6),
    column("field_gauss", "field", FIELD, 0.0, 5e3),
    column("field_inclination_deg", "fieldinclination", ANGLE, 0.0, 180.0),
    column("field_azimuth_deg", "fieldazimuth", ANGLE, -360.0, 360.0),
    column("velocity_x_km_s", "velocityx", SPEED, -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
    column("velocity_y_km_s", "velocityy", SPEED, -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
    column("velocity_z_km_s", "velocityz", SPEED, -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
    column("multilevel_opacity_hz_cm", "multilevelopacity", &[], 0.0, 1e30),
    column("multilevel_epsilon", "multilevelepsilon", &[], 0.0, 1.0),
    column("multilevel_source", "multilevelsource", &[], 0.0, 1e30),
    column("multilevel_damping_s", "multileveldamping", &[], 0.0, 1e15),
    column("multilevel_source_ratio", "multilevelsourceratio", &[], LEAST_RATIO, 1.0 / LEAST_RATIO),
];

/// The background at one wavelength has a column for each of these, followed by that wavelength in Å.
pub(super) const BACKGROUND: [&str; 3] =
    ["background_absorption_cm_at_", "background_scattering_cm_at_", "background_emissivity_at_"];

static LAYOUT: Layout = Layout { columns: &COLUMNS, telling: REQUIRED, fewest: REQUIRED, is_expected_extra };

fn is_expected_extra(heading: &str) -> bool {
    let plain = folded(heading);
    let density = heading.to_ascii_lowercase().split_once("density").and_then(|(_, unit)| size(unit, DENSITY));
    matches!(&*plain, "" | "index" | "unnamed0") || plain.starts_with("lowerpopulationlte") || density.is_some()
}

/// The header of `text`, if that is a line's table and not a plain model.
pub(super) fn find_header(text: &str) -> Option<Header<'_>> {
    Header::find(text, &LAYOUT).filter(|header| header.likeness(CONTINUUM) > 0)
}

/// The columns for a line that `text` names, though it has no continuum to go with them.
pub(super) fn stray_names(text: &str) -> Vec<&str> {
    let headings = Header::find(text, &LAYOUT).map_or(Vec::new(), |header| header.headings);
    headings.iter().filter(|h| h.like.is_some_and(|like| COMPUTED.contains(&like.index))).map(|h| h.text).collect()
}

/// Gives the background's headings places past the end of [`COLUMNS`], three for each of the wavelengths returned.
pub(super) fn take_background(header: &mut Header) -> Result<Vec<f64>, Error> {
    let place = |heading: &str| {
        let (kind, rest) = (0..3).find_map(|kind| Some((kind, heading.strip_prefix(BACKGROUND[kind])?)))?;
        Some((kind, rest.parse().ok().filter(|wavelength: &f64| (50.0..2e6).contains(wavelength))?))
    };
    let mut wavelengths: Vec<f64> = header.headings.iter().filter_map(|h| Some(place(h.text)?.1)).collect();
    wavelengths.sort_by(f64::total_cmp);
    wavelengths.dedup_by(|a, b| *a - *b < 1e-9 * *b);
    for (sample, wavelength) in wavelengths.iter().enumerate() {
        for (kind, stem) in BACKGROUND.iter().enumerate() {
            let mut own = header.headings.iter_mut().filter(|h| place(h.text) == Some((kind, *wavelength)));
            let (Some(heading), None) = (own.next(), own.next()) else {
                return Err(at_line(header.number, format!("exactly one column must be named {stem}{wavelength}")));
            };
            heading.column = Some((COLUMNS.len() + 3 * sample + kind, 1.0));
        }
    }
    Ok(wavelengths)
}

/// No column may be missing, and each that will not be used gets a warning.
pub(super) fn check(header: &Header, warnings: &mut Vec<String>) -> Result<(), Error> {
    let multilevel = MULTILEVEL.chain([SOURCE_RATIO, COLUMNS.len()]).any(|index| header.has(index));
    let absent: Vec<usize> = (0..COLUMNS.len()).filter(|index| !header.has(*index)).collect();
    let needed = |index: &&usize| **index < REQUIRED || (multilevel && MULTILEVEL.contains(index));
    let missing = absent.iter().filter(needed).map(|&index| {
        let name = LAYOUT.name(index);
        let near = || nearest(name, header.unused().filter(|h| h.like.is_none()).map(|h| h.text));
        let hint = header.fault_for(index).or_else(|| near().map(|near| format!("is it `{}`?", excerpt(near))));
        hint.map_or(name.into(), |hint| format!("{name} ({hint})"))
    });
    let missing: Vec<String> = missing.collect();
    if !missing.is_empty() {
        let plain = header.likeness(COMPUTED) < COMPUTED.len() - 1;
        let advice = if plain { ". To have them computed, leave out the continuum's columns as well" } else { "" };
        return Err(at_line(header.number, format!("no column is named {}{advice}", missing.join(", "))));
    }
    warnings.extend(header.unused().map(|heading| {
        let fault = heading.unit_fault().filter(|_| heading.like.is_some_and(|like| absent.contains(&like.index)));
        let names = absent.iter().filter(|index| **index < MULTILEVEL.start).map(|index| LAYOUT.name(*index));
        let hint = nearest(heading.text, names).map_or(".".into(), |name| format!("; did you mean {name}?"));
        match fault {
            Some(fault) => format!("The table's column {fault}, and is not used{hint}"),
            None => format!("The table's column `{}` is not used{hint}", excerpt(heading.text)),
        }
    }));
    Ok(())
}
