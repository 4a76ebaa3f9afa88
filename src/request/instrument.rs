//! `output.instrument`: what happens to the light between the Sun and the numbers.

use serde::{Deserialize, Serialize};

/// A spectrograph. It smooths I, Q, U and V, shifts them, adds stray light, and divides them by a unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Instrument {
    /// λ over the full width at half maximum of a Gaussian.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resolving_power: Option<f64>,
    /// What it makes of one wavelength, as a table. Straight lines join the entries, and their area does not matter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<Vec<ProfilePoint>>,
    /// ξ in a spread of velocities exp(−v²/ξ²): in km/s, or in a slab's Doppler widths.
    pub macroturbulence: f64,
    /// The share of the light that is unpolarized continuum from elsewhere.
    pub stray_light: f64,
    /// Added to the model's wavelengths, in Å, or to a slab's x.
    pub shift: f64,
    /// The intensity that counts as 1.
    pub unit: Unit,
    /// A last factor on I, Q, U and V.
    pub scale: f64,
}

impl Default for Instrument {
    fn default() -> Self {
        Self {
            resolving_power: None,
            profile: None,
            macroturbulence: 0.0,
            stray_light: 0.0,
            shift: 0.0,
            unit: Unit::Model,
            scale: 1.0,
        }
    }
}

/// One entry of an instrument's profile.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct ProfilePoint {
    /// Where the light is recorded, less where it belongs: in Å, or a slab's x.
    pub offset: f64,
    /// How much of it is.
    pub weight: f64,
}

/// The intensity that counts as 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "IntensityUnit"))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    /// That of a result with no instrument.
    Model,
    /// The continuum on the same ray.
    Continuum,
    /// The continuum at μ = 1.
    DiscCentre,
    /// The largest I among the ray's points.
    Peak,
}
