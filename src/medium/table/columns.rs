//! The columns that a table may have.

use crate::request::text::folded;
use std::sync::LazyLock;

/// 1% of the speed of light: Doppler shifts are taken to first order.
pub(super) const MAX_SPEED_KM_S: f64 = 3000.0;

/// A column's name, which carries its unit, and the range of its values.
pub(super) struct Column {
    pub name: &'static str,
    pub min: f64,
    pub max: f64,
}

const fn column(name: &'static str, min: f64, max: f64) -> Column {
    Column { name, min, max }
}

/// How many of [`COLUMNS`], from the first, every table needs.
pub(super) const REQUIRED: usize = 9;

pub(super) static COLUMNS: [Column; 15] = [
    column("height_km", -1e7, 1e7),
    column("temperature_K", 100.0, 1e8),
    column("microturbulence_km_s", 0.0, 500.0),
    column("lower_population_cm3", 0.0, 1e24),
    column("inelastic_rate_s", 0.0, 1e15),
    column("elastic_rate_s", 0.0, 1e15),
    column("continuum_absorption_cm", 0.0, 1e3),
    column("continuum_scattering_cm", 0.0, 1e3),
    column("continuum_emissivity", 0.0, 1e6),
    column("field_gauss", 0.0, 5e3),
    column("field_inclination_deg", 0.0, 180.0),
    column("field_azimuth_deg", -360.0, 360.0),
    column("velocity_x_km_s", -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
    column("velocity_y_km_s", -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
    column("velocity_z_km_s", -MAX_SPEED_KM_S, MAX_SPEED_KM_S),
];

/// The index in [`COLUMNS`] of the column with this heading, whatever its case and punctuation.
pub(super) fn find(heading: &str) -> Option<usize> {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| COLUMNS.iter().map(|column| folded(column.name)).collect());
    let heading = folded(heading);
    NAMES.iter().position(|name| *name == heading)
}

/// Whether this heading is one that exports often carry and that can be passed over without a warning.
pub(super) fn is_expected_extra(heading: &str) -> bool {
    let heading = folded(heading);
    matches!(&*heading, "" | "index" | "unnamed0" | "lowerpopulationltecm3") || heading.ends_with("densitycm3")
}
