//! A tabulated atmosphere, at any height between its rows.

use super::column::Column;
use super::layer::{Branching, Field, Layer, Orientation};
use super::table::{Row, Table};
use super::{Coefficients, Continuum};
use crate::atom::inner;
use crate::request::{self, LineConstants, Transition};
use std::f64::consts::PI;

/// In km/s.
const LIGHT_SPEED: f64 = 299_792.458;
/// These three in cgs units.
const PLANCK: f64 = 6.626_070_15e-27;
const BOLTZMANN: f64 = 1.380_649e-16;
const ATOMIC_MASS: f64 = 1.660_539_066_6e-24;
const LARMOR_HZ_PER_GAUSS: f64 = 1.399_624_49e6;
pub(super) const CM_PER_KM: f64 = 1e5;
const CM_PER_ANGSTROM: f64 = 1e-8;

/// A model atmosphere and its line.
#[derive(Clone, Debug)]
pub struct Atmosphere {
    /// The depth of each row below the first, in km.
    pub depths: Vec<f64>,
    /// The height of the first row, in km.
    pub top_km: f64,
    /// The line.
    pub line: LineConstants,
    /// The full Planck function at the lowest row.
    pub bottom_intensity: f64,
    /// Whether its field has a direction.
    pub orientation: Orientation,
    transition: Transition,
    depolarizing_fraction: f64,
    continuum_only: bool,
    state: [Column; 8],
    field: [Column; 3],
    velocity: [Column; 3],
}

impl Atmosphere {
    /// From a table, and the keys that it does not hold.
    pub fn new(table: &Table, keys: &request::Atmosphere, transition: Transition) -> Self {
        let rows = &table.rows;
        let widths: Vec<f64> = rows.windows(2).map(|pair| pair[0].height_km - pair[1].height_km).collect();
        let values = |value: &dyn Fn(&Row) -> f64| rows.iter().map(value).collect::<Vec<_>>();
        let state: [fn(&Row) -> f64; 8] = [
            |row| row.temperature_k,
            |row| row.microturbulence_km_s,
            |row| row.lower_population_cm3,
            |row| row.inelastic_rate_s,
            |row| row.elastic_rate_s,
            |row| row.continuum_absorption_cm,
            |row| row.continuum_scattering_cm,
            |row| row.continuum_emissivity,
        ];
        Self {
            depths: rows.iter().map(|row| rows[0].height_km - row.height_km).collect(),
            top_km: rows[0].height_km,
            line: table.line,
            bottom_intensity: planck(&table.line, rows[rows.len() - 1].temperature_k),
            transition,
            depolarizing_fraction: keys.depolarizing_fraction,
            continuum_only: keys.continuum_only,
            orientation: Orientation::of(keys.field.is_some_and(|field| field.turbulent)),
            state: state.map(|value| Column::positive(&widths, &values(&value))),
            field: [0, 1, 2].map(|axis| Column::signed(&widths, values(&|row| row.field_gauss[axis]))),
            velocity: [0, 1, 2].map(|axis| Column::signed(&widths, values(&|row| row.velocity_km_s[axis]))),
        }
    }

    /// The gas at `depth` km below the first row.
    pub fn layer(&self, depth: f64) -> Layer {
        let interval = self.depths.partition_point(|row| *row <= depth).clamp(1, self.depths.len() - 1) - 1;
        let t = (depth - self.depths[interval]) / (self.depths[interval + 1] - self.depths[interval]);
        let place = (interval, t.clamp(0.0, 1.0));
        let [temperature, microturbulence, population, inelastic, elastic, absorption, scattering, emissivity] =
            self.state.each_ref().map(|column| column.at(place));
        let LineConstants { wavelength, einstein_a, mass } = self.line;
        let wavelength_cm = wavelength * CM_PER_ANGSTROM;

        let thermal_square = 2.0 * BOLTZMANN * temperature / (mass * ATOMIC_MASS) / CM_PER_KM.powi(2);
        let doppler = (thermal_square + microturbulence.powi(2)).sqrt();
        let doppler_width_hz = doppler * CM_PER_KM / wavelength_cm;
        let weights = (2.0 * self.transition.upper_j + 1.0) / (2.0 * self.transition.lower_j + 1.0);
        let integrated_opacity = wavelength_cm.powi(2) / (8.0 * PI) * weights * einstein_a * population;
        let line_opacity = if self.continuum_only { 0.0 } else { integrated_opacity / doppler_width_hz * CM_PER_KM };
        let (scale, exponent) = planck_terms(&self.line, temperature);
        let epsilon = inelastic / (einstein_a + inelastic);
        Layer {
            doppler,
            damping: (einstein_a + inelastic + elastic) / (4.0 * PI * doppler_width_hz),
            line_opacity,
            continuum: Continuum::flat(Coefficients {
                // A vacuum would have no source function.
                absorption: (absorption * CM_PER_KM).max(1e-30),
                scattering: scattering * CM_PER_KM,
                emission: emissivity * CM_PER_KM,
            }),
            planck: scale * (-exponent).exp(),
            branching: Branching::new(epsilon, elastic / einstein_a, self.depolarizing_fraction),
            field: self.field(place, doppler_width_hz),
            velocity: self.velocity.each_ref().map(|column| column.at(place)),
        }
    }

    fn field(&self, place: (usize, f64), doppler_width_hz: f64) -> Field {
        let vector = self.field.each_ref().map(|column| column.at(place));
        let gauss = inner(vector, vector).sqrt();
        if gauss == 0.0 || self.continuum_only {
            return Field::NONE;
        }
        let larmor_hz = LARMOR_HZ_PER_GAUSS * gauss;
        Field {
            precession: 2.0 * PI * larmor_hz * self.transition.upper_lande / self.line.einstein_a,
            splitting: larmor_hz / doppler_width_hz,
            direction: match self.orientation {
                Orientation::Directed => vector.map(|along| along / gauss),
                Orientation::Turbulent => Field::NONE.direction,
            },
        }
    }

    /// (ν − ν₀) c/ν₀ in km/s, at a vacuum wavelength in Å.
    pub fn frequency(&self, wavelength: f64) -> f64 {
        LIGHT_SPEED * (self.line.wavelength - wavelength) / wavelength
    }

    /// The inverse of [`Self::frequency`].
    pub fn wavelength(&self, frequency: f64) -> f64 {
        self.line.wavelength / (1.0 + frequency / LIGHT_SPEED)
    }
}

/// The full Planck function at line centre.
pub(super) fn planck(line: &LineConstants, temperature: f64) -> f64 {
    let (scale, exponent) = planck_terms(line, temperature);
    scale / exponent.exp_m1()
}

/// 2hν³/c² and hν/kT at line centre.
fn planck_terms(line: &LineConstants, temperature: f64) -> (f64, f64) {
    let wavelength_cm = line.wavelength * CM_PER_ANGSTROM;
    let energy = PLANCK * LIGHT_SPEED * CM_PER_KM / wavelength_cm;
    (2.0 * energy / wavelength_cm.powi(2), energy / (BOLTZMANN * temperature))
}
