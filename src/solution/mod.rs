//! The result of a solve.

mod air;
mod cloud;
mod model;
mod multiplet;
mod progress;
mod response;
mod symmetry;

pub(crate) use progress::{Listener, part_of};
pub(crate) use {air::*, symmetry::vanishing};
pub use {cloud::*, model::*, multiplet::*, progress::Progress, response::*};

use crate::request::Quantity;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Emergent Stokes profiles, and how they were reached.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Solution {
    /// Version of the format.
    pub version: u32,
    /// Whether the stopping rule was met.
    pub converged: bool,
    /// Steps taken.
    pub iterations: usize,
    /// The stopping rule's measure, at the start and after each step.
    pub residuals: Vec<f64>,
    /// What the reader should know before trusting the numbers.
    pub warnings: Vec<String>,
    /// Slab: the x of each profile point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequencies: Option<Vec<f64>>,
    /// Atmosphere or cloud: the vacuum wavelength of each profile point, in Å.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelengths: Option<Vec<f64>>,
    /// Atmosphere or cloud: the same in standard air. Left out below 2000 Å.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_wavelengths: Option<Vec<f64>>,
    /// The line's vacuum wavelength at rest, in Å: a multiplet's centre of gravity, or a cloud's strongest component.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line_centre: Option<f64>,
    /// The lines and the sublevels of a two-term atom.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub multiplet: Option<SolvedMultiplet>,
    /// The pumping and the atoms of a cloud.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub cloud: Option<SolvedCloud>,
    /// A single line with a Hanle effect: the radians through which an excited atom turns before it emits or is
    /// depolarized, as a vector along the field. It is for the height where the core forms on the first ray.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precession: Option<[f64; 3]>,
    /// One set of profiles for each line of sight.
    pub rays: Vec<Profiles>,
    /// The sizes of the grids that were used. A cloud has none, and they are 0.
    pub grid: GridSizes,
    /// The interior, if `output.depthAt` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depth: Option<Interior>,
    /// The discretization error, if `numerics.estimateError` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ErrorEstimate>,
    /// The gas and its populations, if they were computed from a plain model.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub model: Option<SolvedModel>,
    /// The atmosphere's table as text, if `output.table` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<String>,
}

/// The light that leaves along one line of sight. `q`, `u` and `v` are in the unit of `i`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Profiles {
    /// Cosine of the angle from the vertical.
    pub mu: f64,
    /// Azimuth in degrees.
    pub azimuth: f64,
    /// Stokes I.
    pub i: Vec<f64>,
    /// Stokes Q.
    pub q: Vec<f64>,
    /// Stokes U.
    pub u: Vec<f64>,
    /// Stokes V.
    pub v: Vec<f64>,
    /// Atmosphere: the height, in km, where the optical depth along the ray reaches 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formation_height: Option<Vec<f64>>,
    /// Where the intensity comes from, if `output.contributions` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub contributions: Option<Contributions>,
    /// The Stokes parameters that symmetry makes zero on this ray.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Vanishing>>", optional))]
    pub vanishing: Vec<Vanishing>,
    /// The other fields that give these profiles, best first, if `output.ambiguities` asks for them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub ambiguities: Option<Vec<Ambiguity>>,
    /// The estimated error at each point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<PointErrors>,
    /// The derivatives with respect to each key in `output.responses`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub responses: Option<BTreeMap<String, Response>>,
    /// The same height by height, for each quantity in `output.responseMaps`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub response_maps: Option<BTreeMap<Quantity, ResponseMap>>,
}

/// The contribution function of I: the light that each km of height adds to what leaves along the ray.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Contributions {
    /// In km, from the top down.
    pub height: Vec<f64>,
    /// For each wavelength, dI/dz at each height, in the unit of `i` per km.
    pub i: Vec<Vec<f64>>,
}

/// A Stokes parameter that is zero by symmetry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Vanishing {
    /// `"q"`, `"u"` or `"v"`.
    pub stokes: String,
    /// Why, in a sentence.
    pub reason: String,
}

/// The sizes of the grids that were used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct GridSizes {
    /// Depth points.
    pub depths: usize,
    /// Frequency points across both wings.
    pub frequencies: usize,
    /// Inclinations in both hemispheres.
    pub inclinations: usize,
    /// Azimuths; 1 where the azimuth is integrated exactly.
    pub azimuths: usize,
    /// Highest degree of the Legendre series in the scattering angle.
    pub legendre_degree: usize,
}

/// The interior of the medium, from the top down.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Interior {
    /// τ in a slab, height in km in an atmosphere.
    pub position: Vec<f64>,
    /// One profile for each entry of `output.depthAt`.
    pub profiles: Vec<DepthProfile>,
    /// With a polarized lower level: the sublevel populations of stage 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub levels: Option<Levels>,
}

/// The radiation field against depth at one frequency of the comoving frame.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DepthProfile {
    /// x in a slab, vacuum Å in an atmosphere.
    pub at: f64,
    /// S⁰₀, the mean source function of line and continuum.
    pub source: Vec<f64>,
    /// S²₀, which is −P_Q of Paletou & Faurobert-Scholl (1997) when W₂ = 1.
    pub polarized_source: Vec<f64>,
    /// J⁰₀, the mean intensity.
    pub mean_intensity: Vec<f64>,
    /// J²₀/J⁰₀: positive where vertical rays are the brighter.
    pub anisotropy: Vec<f64>,
}

/// Both levels' polarization against depth.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Levels {
    /// ρ²₀/ρ⁰₀ of the lower level.
    pub lower_alignment: Vec<f64>,
    /// ρ²₀/ρ⁰₀ of the upper level.
    pub upper_alignment: Vec<f64>,
    /// At each depth, the lower populations from M = −J to J, scaled to a mean of 1.
    pub lower_populations: Vec<Vec<f64>>,
    /// The same for the upper level.
    pub upper_populations: Vec<Vec<f64>>,
}

/// The largest discretization error over all rays and points.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct ErrorEstimate {
    /// Relative, in I.
    pub i: f64,
    /// Absolute, in Q/I, U/I and V/I.
    pub p: f64,
    /// The key of `numerics` whose grid contributes most.
    pub grid: String,
}

/// The discretization error at each point of one ray.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct PointErrors {
    /// Relative, in I.
    pub i: Vec<f64>,
    /// Absolute, in Q/I, U/I and V/I.
    pub p: Vec<f64>,
}
