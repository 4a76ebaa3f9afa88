//! An observation with nothing left open.

use super::{Normalization, WavelengthScale};
use serde::{Deserialize, Serialize};

/// Observed Stokes profiles, on one or several rays.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Observation {
    /// What each ray's `at` measures.
    pub scale: WavelengthScale,
    /// The unit of I.
    pub normalization: Normalization,
    /// Whether +Q is along the limb. If not, Q and U follow the problem's `positiveQ`.
    pub limb: bool,
    /// Whether the file says that it is a simulation.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub simulated: bool,
    /// The lines of sight, in the order of the file.
    pub rays: Vec<ObservedRay>,
}

/// The profiles seen along one line of sight.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct ObservedRay {
    /// Cosine of the angle from the vertical. Left out, it is the problem's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mu: Option<f64>,
    /// Azimuth in degrees. Left out, it is the problem's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub azimuth: Option<f64>,
    /// The wavelengths in Å, or a slab's x, ascending.
    pub at: Vec<f64>,
    /// Stokes I.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub i: Option<Signal>,
    /// Stokes Q.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub q: Option<Signal>,
    /// Stokes U.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub u: Option<Signal>,
    /// Stokes V.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub v: Option<Signal>,
}

/// One Stokes parameter at each wavelength of a ray.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Signal {
    /// Never in per cent. A point that is missing or masked has no value.
    pub values: Vec<Option<f64>>,
    /// The noise of each point, which is positive.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma: Option<Vec<f64>>,
    /// Whether the values are divided by I.
    pub fractional: bool,
}

impl ObservedRay {
    /// I, Q, U and V, where they were observed.
    pub fn signals(&self) -> [Option<&Signal>; 4] {
        [&self.i, &self.q, &self.u, &self.v].map(Option::as_ref)
    }

    pub(super) fn signals_mut(&mut self) -> [Option<&mut Signal>; 4] {
        [&mut self.i, &mut self.q, &mut self.u, &mut self.v].map(Option::as_mut)
    }
}
