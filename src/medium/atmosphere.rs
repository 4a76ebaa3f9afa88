//! A tabulated atmosphere, at any height between its rows.

use super::column::Column;
use super::constants::*;
use super::layer::{Branching, Field, LEAST_DAMPING, Layer, Orientation, Tilt};
use super::nodes::Nodes;
use super::table::{Row, Table};
use super::{Coefficients, Continuum};
use crate::atom::{Vector, inner};
use crate::request::{self, LineConstants, Transition};
use std::f64::consts::PI;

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
    /// None if the gas is held at rest.
    velocity: Option<[Column; 3]>,
    nodes: Nodes,
    /// The opacity, ε, source and damping of a multi-level solve.
    multilevel: Option<[Column; 4]>,
    source_ratio: Option<Column>,
    /// The absorption, scattering and emission at ascending frequencies, if they vary across the line.
    background: Vec<(f64, [Column; 3])>,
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
        let positive = |values: &[f64]| Column::positive(&widths, values);
        let multilevel = table.multilevel.as_ref();
        let sample = |(wavelength, rows): &(f64, Vec<Coefficients>)| {
            let parts: [fn(&Coefficients) -> f64; 3] = [|c| c.absorption, |c| c.scattering, |c| c.emission];
            let columns = parts.map(|part| positive(&rows.iter().map(part).collect::<Vec<_>>()));
            (frequency(&table.line, *wavelength), columns)
        };
        Self {
            multilevel: multilevel.map(|m| [&m.opacity, &m.epsilon, &m.source, &m.damping].map(|v| positive(v))),
            source_ratio: table.source_ratio().map(positive),
            background: multilevel.iter().flat_map(|m| m.background.iter().rev().map(sample)).collect(),
            depths: rows.iter().map(|row| rows[0].height_km - row.height_km).collect(),
            top_km: rows[0].height_km,
            line: table.line,
            bottom_intensity: planck(&table.line, rows[rows.len() - 1].temperature_k),
            transition,
            depolarizing_fraction: keys.depolarizing_fraction,
            continuum_only: keys.continuum_only,
            orientation: Orientation::of(keys.field.is_some_and(|field| field.turbulent)),
            state: state.map(|value| positive(&values(&value))),
            field: [0, 1, 2].map(|axis| Column::signed(&widths, values(&|row| row.field_gauss[axis]))),
            velocity: Some([0, 1, 2].map(|axis| Column::signed(&widths, values(&|row| row.velocity_km_s[axis])))),
            nodes: Nodes::new(keys, table.has_field()),
        }
    }

    /// The same at rest, with only its continuum.
    pub(super) fn without_line(&self) -> Self {
        Self { continuum_only: true, velocity: None, ..self.clone() }
    }

    /// The interval of the rows that holds `depth`, and the fraction of it that lies above.
    fn place(&self, depth: f64) -> (usize, f64) {
        let interval = self.depths.partition_point(|row| *row <= depth).clamp(1, self.depths.len() - 1) - 1;
        let t = (depth - self.depths[interval]) / (self.depths[interval + 1] - self.depths[interval]);
        (interval, t.clamp(0.0, 1.0))
    }

    /// The gas at `depth` km below the first row.
    pub fn layer(&self, depth: f64) -> Layer {
        let layer = self.flat_layer(depth);
        if self.background.is_empty() || self.continuum_only {
            return layer;
        }
        let sample = |(frequency, columns): &(f64, [Column; 3])| {
            (*frequency, per_km(columns.each_ref().map(|column| column.at(self.place(depth)))))
        };
        Layer { continuum: Continuum::through(&self.background.iter().map(sample).collect::<Vec<_>>()), ..layer }
    }

    /// The same, with the continuum of line centre at every frequency.
    pub fn flat_layer(&self, depth: f64) -> Layer {
        let place = self.place(depth);
        let [temperature, microturbulence, population, inelastic, elastic, absorption, scattering, emissivity] =
            self.state.each_ref().map(|column| column.at(place));
        let LineConstants { wavelength, einstein_a, mass } = self.line;
        let wavelength_cm = wavelength * CM_PER_ANGSTROM;
        let two_level = || {
            let weights = (2.0 * self.transition.upper_j + 1.0) / (2.0 * self.transition.lower_j + 1.0);
            let opacity = wavelength_cm.powi(2) / (8.0 * PI) * weights * einstein_a * population;
            let (scale, exponent) = planck_terms(&self.line, temperature);
            [opacity, inelastic / (einstein_a + inelastic), scale * (-exponent).exp(), einstein_a + inelastic]
        };
        let [opacity, epsilon, planck, damping] = self
            .multilevel
            .as_ref()
            .map_or_else(two_level, |columns| columns.each_ref().map(|column| column.at(place)));

        let tilt = |ratio: &Column| Tilt {
            // Wien's law, for a frequency in km/s.
            planck_slope: (3.0 - planck_terms(&self.line, temperature).1) / LIGHT_SPEED_KM_S,
            source_ratio: ratio.at(place),
        };
        let doppler = doppler_speed(temperature, mass, microturbulence);
        let doppler_width_hz = doppler * CM_PER_KM / wavelength_cm;
        let (height, vector) = (self.top_km - depth, |columns: &[Column; 3]| columns.each_ref().map(|c| c.at(place)));
        Layer {
            doppler,
            damping: ((damping + elastic) / (4.0 * PI * doppler_width_hz)).max(LEAST_DAMPING),
            line_opacity: if self.continuum_only { 0.0 } else { opacity / doppler_width_hz * CM_PER_KM },
            continuum: Continuum::flat(per_km([absorption, scattering, emissivity])),
            planck,
            tilt: self.source_ratio.as_ref().map(tilt),
            branching: Branching::new(epsilon.min(1.0), elastic / einstein_a, self.depolarizing_fraction),
            field: self.field(self.nodes.field(height, vector(&self.field)), doppler_width_hz),
            velocity: self.velocity.as_ref().map_or([0.0; 3], |columns| self.nodes.velocity(height, vector(columns))),
        }
    }

    /// The frequencies at which the background has the core of another line.
    pub fn blends(&self) -> Vec<f64> {
        let peaks = |interval: usize| {
            let absorption: Vec<f64> =
                self.background.iter().map(|(_, columns)| columns[0].at((interval, 0.0))).collect();
            let least = absorption.iter().copied().fold(f64::MAX, f64::min);
            let is_peak = |n: &usize| absorption[*n] > absorption[n - 1].max(absorption[n + 1]).max(3.0 * least);
            (1..absorption.len().max(1) - 1).filter(is_peak).map(|n| self.background[n].0).collect::<Vec<_>>()
        };
        (0..self.depths.len() - 1).map(peaks).max_by_key(Vec::len).unwrap_or_default()
    }

    fn field(&self, vector: Vector, doppler_width_hz: f64) -> Field {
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
        frequency(&self.line, wavelength)
    }

    /// The inverse of [`Self::frequency`].
    pub fn wavelength(&self, frequency: f64) -> f64 {
        self.line.wavelength / (1.0 + frequency / LIGHT_SPEED_KM_S)
    }
}

fn frequency(line: &LineConstants, wavelength: f64) -> f64 {
    LIGHT_SPEED_KM_S * (line.wavelength - wavelength) / wavelength
}

fn per_km(per_cm: [f64; 3]) -> Coefficients {
    let [absorption, scattering, emission] = per_cm.map(|value| value * CM_PER_KM);
    // A vacuum would have no source function.
    Coefficients { absorption: absorption.max(1e-30), scattering, emission }
}

/// The full Planck function at line centre.
pub(super) fn planck(line: &LineConstants, temperature: f64) -> f64 {
    let (scale, exponent) = planck_terms(line, temperature);
    scale / exponent.exp_m1()
}

/// 2hν³/c² and hν/kT at line centre.
fn planck_terms(line: &LineConstants, temperature: f64) -> (f64, f64) {
    let wavenumber = 1.0 / (line.wavelength * CM_PER_ANGSTROM);
    (planck_scale(wavenumber), SECOND_RADIATION * wavenumber / temperature)
}
