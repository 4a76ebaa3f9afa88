//! The columns that a table may have.

use super::units::*;
use crate::request::text::folded;
use std::ops::Range;

/// 1% of the speed of light: Doppler shifts are taken to first order.
pub(super) const MAX_SPEED_KM_S: f64 = 3000.0;

/// A column, and the range of its values in our unit.
pub(super) struct Column {
    pub quantity: Quantity,
    pub min: f64,
    pub max: f64,
}

const fn column(name: &'static str, stems: &'static str, units: Units, min: f64, max: f64) -> Column {
    Column { quantity: Quantity { name, stems, units }, min, max }
}

/// How many of [`COLUMNS`], from the first, every table needs.
pub(super) const REQUIRED: usize = 9;
/// Those that a non-LTE code computes from a plain model.
pub(super) const COMPUTED: Range<usize> = 3..REQUIRED;

pub(super) static COLUMNS: [Column; 15] = [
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
];

/// The standard name of one of [`COLUMNS`].
pub(super) fn name(index: usize) -> &'static str {
    COLUMNS[index].quantity.name
}

/// The one of [`COLUMNS`] that a heading names.
pub(super) fn find(heading: &str) -> Option<Named<'_>> {
    identify(heading, COLUMNS.iter().map(|column| &column.quantity)).filter(|_| !is_expected_extra(heading))
}

/// Whether this heading is one that exports often carry and that can be passed over without a warning.
pub(super) fn is_expected_extra(heading: &str) -> bool {
    let plain = folded(heading);
    let density = heading.to_ascii_lowercase().split_once("density").and_then(|(_, unit)| size(unit, DENSITY));
    matches!(&*plain, "" | "index" | "unnamed0") || plain.starts_with("lowerpopulationlte") || density.is_some()
}
