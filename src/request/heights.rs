//! What an atmosphere can be given height by height.

use serde::{Deserialize, Serialize};

/// The magnetic field at one height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FieldNode {
    /// In km.
    pub height: f64,
    /// Strength in gauss.
    #[serde(default)]
    pub gauss: f64,
    /// Angle from the vertical, in degrees.
    #[serde(default)]
    pub inclination: f64,
    /// Azimuth in degrees.
    #[serde(default)]
    pub azimuth: f64,
}

/// The vertical flow at one height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct VelocityNode {
    /// In km.
    pub height: f64,
    /// Upward, in km/s.
    #[serde(default)]
    pub velocity: f64,
}

/// What a map of responses changes at each height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "ResponseQuantity"))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Quantity {
    /// The field's strength, in gauss.
    Gauss,
    /// Its inclination, in degrees.
    Inclination,
    /// Its azimuth, in degrees.
    Azimuth,
    /// The upward velocity, in km/s.
    Velocity,
    /// In K.
    Temperature,
}

/// An `amount` added about the middle one of three `heights`. It falls to 0 at the other two, which may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bump {
    pub quantity: Quantity,
    pub heights: [f64; 3],
    pub amount: f64,
}

impl Bump {
    /// What those of `bumps` that change a `quantity` add to it at a `height`.
    pub fn sum(bumps: &[Self], quantity: Quantity, height: f64) -> f64 {
        let added = |&Self { heights: [below, middle, above], amount, .. }: &Self| {
            let reach = if height < middle { below - middle } else { above - middle };
            amount * (1.0 - (height - middle) / reach).max(0.0)
        };
        bumps.iter().filter(|bump| bump.quantity == quantity).map(added).sum()
    }
}
