//! The `medium.atom` key: a model atom, in cgs units, with energies in cm⁻¹ and vacuum wavelengths in Å.

use serde::{Deserialize, Serialize};

/// The levels of one element, and the transitions between them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ModelAtom {
    /// Where the data come from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub credit: Option<String>,
    /// What was done to them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changes: Option<String>,
    /// The chemical symbol.
    pub element: String,
    /// The atomic mass.
    pub mass_amu: f64,
    /// 12 + log₁₀ of its atoms for each hydrogen atom, in the Sun.
    pub abundance: f64,
    /// Keeps the populations in LTE, so that the levels need not all be connected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lte: Option<bool>,
    /// Counted from 0.
    pub levels: Vec<AtomLevel>,
    /// Bound-bound transitions.
    #[serde(default)]
    pub lines: Vec<AtomLine>,
    /// Bound-free transitions.
    #[serde(default)]
    pub continua: Vec<AtomContinuum>,
    /// The grids of temperature on which the collisions are tabulated.
    #[serde(default)]
    pub temperatures: Vec<Vec<f64>>,
    /// Collisions with electrons.
    #[serde(default)]
    pub collisions: Vec<AtomCollision>,
}

/// A level, or a term whose levels are merged.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AtomLevel {
    /// The energy, from the same zero in every stage.
    #[serde(rename = "E")]
    pub energy: f64,
    /// The statistical weight.
    #[serde(rename = "g")]
    pub weight: f64,
    /// The charge: 0 is neutral.
    pub stage: u32,
    /// A name to show.
    #[serde(default)]
    pub label: String,
    /// The orbital angular momentum.
    #[serde(rename = "L", skip_serializing_if = "Option::is_none")]
    pub orbit: Option<f64>,
    /// The spin.
    #[serde(rename = "S", skip_serializing_if = "Option::is_none")]
    pub spin: Option<f64>,
    /// The total angular momentum.
    #[serde(rename = "J", skip_serializing_if = "Option::is_none")]
    pub momentum: Option<f64>,
}

/// A spectral line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AtomLine {
    /// The lower level's place in `levels`.
    pub lower: usize,
    /// The upper level's.
    pub upper: usize,
    /// A check on the levels' energies, which fix the wavelength.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelength: Option<f64>,
    /// The oscillator strength: a check on `A`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f: Option<f64>,
    /// Einstein's A.
    #[serde(rename = "A")]
    pub einstein_a: f64,
    /// The radiative damping of both levels, in s⁻¹.
    pub gamma: f64,
    /// Whether it is solved in partial redistribution.
    #[serde(default)]
    pub prd: bool,
    /// The terms of its elastic collision rate.
    #[serde(default)]
    pub elastic: Vec<ElasticTerm>,
    /// How many wavelengths it deserves, and the half-widths of its core and its wings in units of 3 km/s.
    pub grid: [f64; 3],
}

/// c · T^`T` · n(H, ground)^`nH1` · n_e^`ne`, in s⁻¹.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ElasticTerm {
    /// The theory behind it: a remark.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// The factors that are already in `c`: a remark.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<Vec<f64>>,
    /// The coefficient.
    pub c: f64,
    /// The power of the temperature.
    #[serde(rename = "T")]
    pub temperature: f64,
    /// The power of the density of hydrogen in its ground level.
    #[serde(rename = "nH1")]
    pub hydrogen: f64,
    /// The power of the electron density.
    #[serde(rename = "ne")]
    pub electrons: f64,
}

/// A photoionization cross-section: a table, or else hydrogenic.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AtomContinuum {
    /// The bound level's place in `levels`.
    pub lower: usize,
    /// That of the level in the next stage.
    pub upper: usize,
    /// A check on the levels' energies, which fix the edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edge: Option<f64>,
    /// Table: ascending wavelengths. There is no absorption before the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelength: Option<Vec<f64>>,
    /// Table: the cross-section at each.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma: Option<Vec<f64>>,
    /// Hydrogenic: the cross-section at the edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma0: Option<f64>,
    /// Hydrogenic: the wavelength at which it ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortest: Option<f64>,
    /// The wavelengths that another code gave it: a remark.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub points: Option<u32>,
}

/// A collision rate against temperature.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AtomCollision {
    /// What the values mean.
    #[serde(rename = "type")]
    pub kind: CollisionKind,
    /// The lower level's place in `levels`.
    pub lower: usize,
    /// The upper level's.
    pub upper: usize,
    /// The place of its grid in `temperatures`.
    pub grid: usize,
    /// One value v for each temperature.
    pub values: Vec<f64>,
}

/// The forms of a collision rate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub enum CollisionKind {
    /// C_ul = 8.629e-6 n_e v/(g_u √T).
    Omega,
    /// C_ul = n_e v √T g_l/g_u.
    #[serde(rename = "CE")]
    Excitation,
    /// C_lu = n_e v √T exp(−ΔE/kT).
    #[serde(rename = "CI")]
    Ionization,
}

impl ModelAtom {
    /// The wavenumber between two levels, in cm⁻¹.
    pub(crate) fn gap(&self, lower: usize, upper: usize) -> f64 {
        self.levels[upper].energy - self.levels[lower].energy
    }

    /// g_u/g_l.
    pub(crate) fn weight_ratio(&self, line: &AtomLine) -> f64 {
        self.levels[line.upper].weight / self.levels[line.lower].weight
    }

    /// The oscillator strength that a line's A implies.
    pub(crate) fn oscillator_strength(&self, line: &AtomLine) -> f64 {
        1.499_194 * self.weight_ratio(line) * line.einstein_a / self.gap(line.lower, line.upper).powi(2)
    }

    pub(crate) fn is_hydrogen(&self) -> bool {
        self.element == "H"
    }

    pub(crate) fn is_lte(&self) -> bool {
        self.lte == Some(true)
    }
}
