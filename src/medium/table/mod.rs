//! A model atmosphere as rows of numbers: the built-in ones, and users' own.

mod columns;
mod constants;
mod plausibility;
mod reader;
mod species;
mod terms;
mod writer;

pub use super::text::{MAX_BYTES, MAX_ROWS};
pub use reader::{Contents, read};
pub use species::Species;

use super::Coefficients;
use super::nodes::Nodes;
use super::text::MAX_SPEED_KM_S;
use crate::Error;
use crate::atom::cartesian;
use crate::request::{Atmosphere, Line, LineConstants, LineName, Multiplet, Transition};

/// The least [`Multilevel::source_ratio`], and one over the greatest.
pub const LEAST_RATIO: f64 = 1e-6;

/// One height of a model atmosphere. The type is closed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Row {
    /// Geometric height, rising outward.
    pub height_km: f64,
    /// Kinetic temperature.
    pub temperature_k: f64,
    /// Microturbulent velocity, added in quadrature to the thermal one.
    pub microturbulence_km_s: f64,
    /// Number density of atoms in the lower level.
    pub lower_population_cm3: f64,
    /// Γ_I, the rate of collisional de-excitation.
    pub inelastic_rate_s: f64,
    /// Γ_E, the rate of elastic collisions.
    pub elastic_rate_s: f64,
    /// The continuum's true absorption, per cm.
    pub continuum_absorption_cm: f64,
    /// The continuum's Thomson and Rayleigh scattering, per cm.
    pub continuum_scattering_cm: f64,
    /// The continuum's thermal emissivity, in erg s⁻¹ cm⁻³ Hz⁻¹ sr⁻¹.
    pub continuum_emissivity: f64,
    /// Cartesian; a turbulent field's strength is the length.
    pub field_gauss: [f64; 3],
    /// Cartesian bulk velocity.
    pub velocity_km_s: [f64; 3],
}

impl Row {
    pub(crate) fn has_field(&self) -> bool {
        self.field_gauss != [0.0; 3]
    }
}

/// A model atmosphere with its line. The rows run from the top down, at distinct heights.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// At least two heights.
    pub rows: Vec<Row>,
    /// The spectral line.
    pub line: LineConstants,
    /// The levels of a built-in line, or those in the table's header.
    pub transition: Option<Transition>,
    /// In place of those, the terms of a multiplet.
    pub multiplet: Option<Multiplet>,
    /// What a multi-level solve adds, if the table comes from one.
    pub multilevel: Option<Multilevel>,
    /// What was skipped or overridden on the way.
    pub warnings: Vec<String>,
}

/// What makes the two-level line that of a multi-level atom. Each list has a value for each row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Multilevel {
    /// The line's opacity over all frequencies, less stimulated emission, in Hz/cm.
    pub opacity: Vec<f64>,
    /// The chance that an excited atom leaves by any way but this line. At 1 the line does not scatter.
    pub epsilon: Vec<f64>,
    /// What stands for B: ε times this is the emission of atoms that reach the upper level by any other way.
    pub source: Vec<f64>,
    /// In a multiplet: that of each line, over that of the line whose J is one less.
    pub source_ratio: Option<Vec<f64>>,
    /// The damping without elastic collisions, in s⁻¹.
    pub damping: Vec<f64>,
    /// At ascending vacuum wavelengths in Å, the continuum with the atom's other lines, per cm.
    pub background: Vec<(f64, Vec<Coefficients>)>,
}

impl LineName {
    /// The line's built-in table for FAL-C, if it has one.
    pub(crate) fn table(self) -> Option<&'static str> {
        match self {
            LineName::CaI4227 => Some(include_str!("fal-c/ca-i-4227.csv")),
            LineName::SrI4607 => Some(include_str!("fal-c/sr-i-4607.csv")),
            LineName::MgIIK => Some(include_str!("fal-c/mg-ii-k.csv")),
            LineName::CaIIK => Some(include_str!("fal-c/ca-ii-k.csv")),
            _ => None,
        }
    }

    /// A template for one's own atmosphere: the line's built-in table, or else FAL-C as a plain model.
    pub fn template(self) -> &'static str {
        self.table().unwrap_or(super::model::FAL_C)
    }
}

impl Table {
    /// The table that is read as `contents`, with the keys of `atmosphere` written into its rows. `named` has the
    /// species of a built-in line.
    pub fn new(
        contents: Contents,
        atmosphere: &Atmosphere,
        named: impl FnOnce(LineName) -> Species,
    ) -> Result<Self, Error> {
        let (rows, multilevel) = (contents.rows(), contents.multilevel());
        let Contents { line, transition, multiplet, mut warnings, .. } = contents;
        let own = Species { line, transition, multiplet };
        let used = match atmosphere.line {
            Some(Line::Custom(constants)) => Species { line: Some(constants), transition, multiplet: None },
            Some(Line::Named(name)) => match name.table() {
                Some(table) => constants::read(table, &mut Vec::new())?,
                None => named(name),
            },
            Some(Line::Between(_)) | None => Species { line, transition, multiplet: own.multiplet.clone() },
        };
        warnings.extend(own.mismatch(&used, matches!(atmosphere.line, Some(Line::Named(_)))));
        if multilevel.is_some() && own.multiplet.is_some() != used.multiplet.is_some() {
            let held = if own.multiplet.is_some() { "a whole multiplet" } else { "one line" };
            let message = format!("the table's `multilevel` columns are those of {held}; leave `line` out to use them");
            return Err(Error::invalid("medium.line", message));
        }
        let missing = "the table does not say which line it is for; choose a `line`, or add comment rows that set \
                       vacuum_wavelength_angstrom, A_ul_s and atomic_mass_amu";
        let Species { line, transition, multiplet } = used;
        let line = line.ok_or_else(|| Error::invalid("medium.line", missing))?;
        let mut table = Self { rows, line, transition, multiplet, multilevel, warnings };
        for row in &mut table.rows {
            row.elastic_rate_s *= atmosphere.elastic_scale;
            row.velocity_km_s[2] = with_gradient(row.velocity_km_s[2], atmosphere.velocity_gradient, row.height_km)?;
        }
        table.apply_field(atmosphere);
        Ok(table)
    }

    /// Whether there is a magnetic field at any height.
    pub fn has_field(&self) -> bool {
        self.rows.iter().any(Row::has_field)
    }

    /// See [`Multilevel::source_ratio`].
    pub fn source_ratio(&self) -> Option<&[f64]> {
        self.multilevel.as_ref()?.source_ratio.as_deref()
    }

    /// Writes `medium.field` into the rows, if it has a strength.
    pub fn apply_field(&mut self, atmosphere: &Atmosphere) {
        if let Some(field) = atmosphere.field.filter(|field| field.gauss > 0.0) {
            if self.has_field() {
                self.warnings.push("`medium.field` replaces the magnetic field of the table.".into());
            }
            let vector = cartesian(field.gauss, field.inclination, field.azimuth);
            self.rows.iter_mut().for_each(|row| row.field_gauss = vector);
        } else if self.has_field() && atmosphere.field_nodes.as_ref().is_some_and(|nodes| !nodes.is_empty()) {
            self.warnings.push("`medium.fieldNodes` replace the magnetic field of the table.".into());
        }
    }

    /// The same with `medium.fieldNodes` and `medium.velocityNodes` written into the rows.
    pub fn with_nodes(&self, atmosphere: &Atmosphere) -> Self {
        let (nodes, mut table) = (Nodes::new(atmosphere, self.has_field()), self.clone());
        for Row { height_km, field_gauss, velocity_km_s, .. } in &mut table.rows {
            *field_gauss = nodes.field(*height_km, *field_gauss);
            *velocity_km_s = nodes.velocity(*height_km, *velocity_km_s);
        }
        table
    }
}

/// A vertical `velocity` with what `medium.velocityGradient` adds to it at a `height`.
pub fn with_gradient(velocity: f64, gradient: f64, height: f64) -> Result<f64, Error> {
    let velocity = velocity + gradient * height;
    if velocity.abs() > MAX_SPEED_KM_S {
        let message = format!("gives {:.0} km/s at {height} km; the limit is {MAX_SPEED_KM_S} km/s", velocity.abs());
        return Err(Error::invalid("medium.velocityGradient", message));
    }
    Ok(velocity)
}
