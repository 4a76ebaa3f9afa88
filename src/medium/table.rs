//! A model atmosphere as rows of numbers.

use crate::Error;
use crate::problem::{Atmosphere, LineConstants, Transition};

/// One height of a model atmosphere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Row {
    pub height_km: f64,
    pub temperature_k: f64,
    pub microturbulence_km_s: f64,
    pub lower_population_cm3: f64,
    pub inelastic_rate_s: f64,
    pub elastic_rate_s: f64,
    pub continuum_absorption_cm: f64,
    pub continuum_scattering_cm: f64,
    pub continuum_emissivity: f64,
    /// Cartesian; a turbulent field's strength is the length.
    pub field_gauss: [f64; 3],
    pub velocity_km_s: [f64; 3],
}

/// A model atmosphere with its line. The rows run from the top down, at distinct heights.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub rows: Vec<Row>,
    pub line: LineConstants,
    /// The levels of a built-in line, or those in the table's header.
    pub transition: Option<Transition>,
    pub warnings: Vec<String>,
}

impl Table {
    /// The table that `atmosphere` names or holds, with its `field` and `velocityGradient` written into the rows.
    pub fn load(_atmosphere: &Atmosphere) -> Result<Self, Error> {
        Err(Error::invalid("medium.kind", "atmospheres are not available yet"))
    }
}
