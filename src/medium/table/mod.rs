//! A model atmosphere as rows of numbers: the built-in ones, and users' own.

mod columns;
mod constants;
mod plausibility;
mod reader;
mod writer;

pub use super::text::{MAX_BYTES, MAX_ROWS};
pub use reader::{Contents, read};

use super::Coefficients;
use super::text::MAX_SPEED_KM_S;
use crate::Error;
use crate::atom::cartesian;
use crate::request::{Atmosphere, Line, LineConstants, LineName, Transition};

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
    /// constants and levels of a built-in line.
    pub fn new(
        contents: Contents,
        atmosphere: &Atmosphere,
        named: impl FnOnce(LineName) -> (LineConstants, Transition),
    ) -> Result<Self, Error> {
        let (line, transition) = match atmosphere.line {
            Some(Line::Custom(constants)) => (Some(constants), contents.transition),
            Some(Line::Named(name)) => match name.table() {
                Some(table) => constants::read(table, &mut Vec::new())?,
                None => Some(named(name)).unzip(),
            },
            Some(Line::Between(_)) | None => (contents.line, contents.transition),
        };
        let missing = "the table does not say which line it is for; choose a `line`, or add comment rows that set \
                       vacuum_wavelength_angstrom, A_ul_s and atomic_mass_amu";
        let line = line.ok_or_else(|| Error::invalid("medium.line", missing))?;
        let (rows, multilevel) = (contents.rows(), contents.multilevel());
        let mut table = Self { rows, line, transition, multilevel, warnings: contents.warnings };
        if let Some(own) = contents.line.filter(|own| (own.wavelength / line.wavelength - 1.0).abs() > 1e-3) {
            let (own, used) = (own.wavelength, line.wavelength);
            table.warnings.push(format!("The table was made for a line at {own:.1} Å, but is used at {used:.1} Å."));
        } else if matches!(atmosphere.line, Some(Line::Named(_))) {
            let differ = |own: f64, used: f64| (own - used).abs() > 0.01 * used.abs();
            let constants =
                contents.line.is_some_and(|own| differ(own.einstein_a, line.einstein_a) || differ(own.mass, line.mass));
            let levels = contents.transition.zip(transition).is_some_and(|(own, used)| {
                let lower_lande = own.lower_j > 0.0 && differ(own.lower_lande, used.lower_lande);
                (own.lower_j, own.upper_j) != (used.lower_j, used.upper_j)
                    || lower_lande
                    || differ(own.upper_lande, used.upper_lande)
            });
            if constants || levels {
                let what = if levels { "levels" } else { "A_ul_s or atomic_mass_amu" };
                table
                    .warnings
                    .push(format!("`medium.line` replaces the table's own {what}. Leave it out to use the table's."));
            }
        }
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

    /// Writes `medium.field` into the rows, if it has a strength.
    pub fn apply_field(&mut self, atmosphere: &Atmosphere) {
        if let Some(field) = atmosphere.field.filter(|field| field.gauss > 0.0) {
            if self.has_field() {
                self.warnings.push("`medium.field` replaces the magnetic field of the table.".into());
            }
            let vector = cartesian(field.gauss, field.inclination, field.azimuth);
            self.rows.iter_mut().for_each(|row| row.field_gauss = vector);
        }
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
