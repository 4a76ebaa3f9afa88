//! A model atmosphere as rows of numbers: the built-in ones, and users' own.

mod cells;
mod columns;
mod constants;
mod header;
mod plausibility;
mod reader;
mod units;

pub use reader::{Contents, MAX_BYTES, MAX_ROWS, read};

use crate::Error;
use crate::request::{Atmosphere, Line, LineConstants, LineName, Transition};
use columns::MAX_SPEED_KM_S;

/// What to do with a model that lacks populations and opacities.
const COMPUTE_FIRST: &str =
    "A non-LTE code must compute those first: docs/atmospheres.md shows how to export them from Lightweaver.";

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
    /// What was skipped or overridden on the way.
    pub warnings: Vec<String>,
}

impl LineName {
    /// The text of the line's built-in FAL-C table, which also serves as a template for one's own.
    pub fn template(self) -> &'static str {
        match self {
            LineName::CaI4227 => include_str!("fal-c/ca-i-4227.csv"),
            LineName::SrI4607 => include_str!("fal-c/sr-i-4607.csv"),
            LineName::MgIIK => include_str!("fal-c/mg-ii-k.csv"),
            LineName::CaIIK => include_str!("fal-c/ca-ii-k.csv"),
        }
    }
}

impl Table {
    /// The table that `atmosphere` names or holds, with its `field` and `velocityGradient` written into the rows.
    pub fn load(atmosphere: &Atmosphere) -> Result<Self, Error> {
        let contents = read(match (&atmosphere.table, atmosphere.line) {
            (Some(text), _) => text,
            (None, Some(Line::Named(name))) => name.template(),
            (None, _) => LineName::CaI4227.template(),
        })?;
        let (line, transition) = match atmosphere.line {
            Some(Line::Custom(constants)) => (Some(constants), contents.transition),
            Some(Line::Named(name)) => constants::read(name.template(), &mut Vec::new())?,
            None => (contents.line, contents.transition),
        };
        let missing = "the table does not say which line it is for; choose a `line`, or add comment rows that set \
                       vacuum_wavelength_angstrom, A_ul_s and atomic_mass_amu";
        let line = line.ok_or_else(|| Error::invalid("medium.line", missing))?;
        let mut table = Self { rows: contents.rows(), line, transition, warnings: contents.warnings };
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
        table.apply_field_and_velocity(atmosphere)?;
        Ok(table)
    }

    /// Whether there is a magnetic field at any height.
    pub fn has_field(&self) -> bool {
        self.rows.iter().any(Row::has_field)
    }

    fn apply_field_and_velocity(&mut self, atmosphere: &Atmosphere) -> Result<(), Error> {
        if let Some(field) = atmosphere.field.filter(|field| field.gauss > 0.0) {
            if self.has_field() {
                self.warnings.push("`medium.field` replaces the magnetic field of the table.".into());
            }
            let vector = cartesian(field.gauss, field.inclination, field.azimuth);
            self.rows.iter_mut().for_each(|row| row.field_gauss = vector);
        }
        for row in &mut self.rows {
            row.velocity_km_s[2] += atmosphere.velocity_gradient * row.height_km;
            let (speed, height) = (row.velocity_km_s[2].abs(), row.height_km);
            if speed > MAX_SPEED_KM_S {
                let message = format!("gives {speed:.0} km/s at {height} km; the limit is {MAX_SPEED_KM_S} km/s");
                return Err(Error::invalid("medium.velocityGradient", message));
            }
        }
        Ok(())
    }
}

/// The vector of a length and two angles in degrees. Right angles give exact zeros, which keeps symmetries exact.
fn cartesian(length: f64, inclination: f64, azimuth: f64) -> [f64; 3] {
    let sin_cos = |degrees: f64| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        if degrees % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) }
    };
    let ((sin_theta, cos_theta), (sin_chi, cos_chi)) = (sin_cos(inclination), sin_cos(azimuth));
    [length * sin_theta * cos_chi, length * sin_theta * sin_chi, length * cos_theta]
}

/// An error about line `number` of the table, counted from 1.
fn at_line(number: usize, message: impl std::fmt::Display) -> Error {
    Error::invalid("medium.table", format!("line {number}: {message}"))
}
