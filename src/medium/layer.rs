//! The gas at one depth, in the terms that slab and atmosphere share.

use super::Continuum;
use crate::atom::Vector;
use num_complex::Complex64;

/// A damping of 0 is taken as this, so that no opacity is exactly zero. It has no effect below T = 1e20.
pub const LEAST_DAMPING: f64 = 1e-30;

/// The gas at one depth.
///
/// Frequencies are distances from line centre, blue positive: x in a slab, and Doppler velocity in km/s in an
/// atmosphere. Lengths are τ in a slab and km in an atmosphere.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// The Doppler width.
    pub doppler: f64,
    /// a.
    pub damping: f64,
    /// k: the line's opacity is this times φ(x).
    pub line_opacity: f64,
    /// The continuum.
    pub continuum: Continuum,
    /// B in the line's thermal term.
    pub planck: f64,
    /// How that differs between the lines of a multiplet, if it does.
    pub tilt: Option<Tilt>,
    /// What becomes of an excited atom.
    pub branching: Branching,
    /// The magnetic field.
    pub field: Field,
    /// The bulk velocity, in units of frequency.
    pub velocity: Vector,
}

/// The thermal light of one line of a multiplet against another's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tilt {
    /// d ln B/dν, by which collisions between the levels balance.
    pub planck_slope: f64,
    /// The thermal term of each line, over that of the line whose J is one less.
    pub source_ratio: f64,
}

/// The branching ratios of Bommier (1997b), without a field (Benedusi et al. 2022, below Eq. 5).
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

    /// α_Q or β_Q from its field-free `ratio`, for two sublevels whose phases part by `gap` in a radiative lifetime.
    pub fn precessing(ratio: f64, gap: f64) -> Complex64 {
        ratio / Complex64::new(1.0, gap * ratio)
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

/// Whether a medium's field has a direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Orientation {
    /// Along [`Field::direction`].
    Directed,
    /// Averaged over all directions. Each [`Field::direction`] is then vertical.
    Turbulent,
}

impl Orientation {
    pub(super) fn of(turbulent: bool) -> Self {
        if turbulent { Self::Turbulent } else { Self::Directed }
    }
}
