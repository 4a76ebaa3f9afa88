//! The gas at one depth, in the terms that slab and atmosphere share.

use crate::atom::Vector;

/// A damping of 0 is taken as this, so that no opacity is exactly zero. It has no effect below T = 1e20.
pub const LEAST_DAMPING: f64 = 1e-30;

/// The gas at one depth.
///
/// Frequencies are distances from line centre, blue positive: x in a slab, and Doppler velocity in km/s in an
/// atmosphere. Lengths are τ in a slab and km in an atmosphere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    /// The Doppler width.
    pub doppler: f64,
    /// a.
    pub damping: f64,
    /// The line's opacity is this times φ(x).
    pub line_opacity: f64,
    /// The continuum's true absorption.
    pub absorption: f64,
    /// The continuum's coherent Rayleigh scattering.
    pub scattering: f64,
    /// The continuum's thermal emissivity.
    pub emission: f64,
    /// B in the line's thermal term.
    pub planck: f64,
    /// What becomes of an excited atom.
    pub branching: Branching,
    /// The magnetic field.
    pub field: Field,
    /// The bulk velocity, in units of frequency.
    pub velocity: Vector,
}

impl Layer {
    /// The continuum's total opacity.
    pub fn continuum(&self) -> f64 {
        self.absorption + self.scattering
    }
}

/// The branching ratios of Bommier (1997b), without a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Branching {
    /// ε, the chance of an inelastic collision before emission.
    pub epsilon: f64,
    /// α, the chance of emission before any collision.
    pub coherent: f64,
    /// β, the chance of emission before an inelastic or depolarizing collision.
    pub polarized: f64,
}

impl Branching {
    /// From ε, Γ_E/Γ_R and D/Γ_E.
    pub fn new(epsilon: f64, elastic_ratio: f64, depolarizing_fraction: f64) -> Self {
        let before = |rate: f64| (1.0 - epsilon) / (1.0 + (1.0 - epsilon) * rate);
        Self { epsilon, coherent: before(elastic_ratio), polarized: before(depolarizing_fraction * elastic_ratio) }
    }
}

/// The magnetic field as the atom feels it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Field {
    /// 2π ν_L g_u/Γ_R: Γ with the sign of g_u.
    pub precession: f64,
    /// ν_L/Δν_D.
    pub splitting: f64,
    /// The unit vector along it.
    pub direction: Vector,
}

impl Field {
    /// No field.
    pub const NONE: Self = Self { precession: 0.0, splitting: 0.0, direction: [0.0, 0.0, 1.0] };
}
