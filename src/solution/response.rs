//! How the profiles answer a change.

use serde::{Deserialize, Serialize};

/// The derivatives of one ray's profiles with respect to a key, in the unit of `i` over the key's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "KeyResponse"))]
#[non_exhaustive]
pub struct Response {
    /// Of Stokes I.
    pub i: Vec<f64>,
    /// Of Stokes Q.
    pub q: Vec<f64>,
    /// Of Stokes U.
    pub u: Vec<f64>,
    /// Of Stokes V.
    pub v: Vec<f64>,
}

/// The same for a change about each of some heights, by `[height][wavelength]`. The change falls in a straight line to
/// 0 at the neighbouring heights, and is held beyond the ends, so the rows add up to the response to a uniform one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct ResponseMap {
    /// Ascending, in km.
    pub height: Vec<f64>,
    /// Of Stokes I.
    pub i: Vec<Vec<f64>>,
    /// Of Stokes Q.
    pub q: Vec<Vec<f64>>,
    /// Of Stokes U.
    pub u: Vec<Vec<f64>>,
    /// Of Stokes V.
    pub v: Vec<Vec<f64>>,
}
