//! The typed input: what to solve, how accurately, and what to report.
//!
//! A type that is `#[non_exhaustive]` may gain keys or values in any release. Start from its default, or from JSON:
//!
//! ```
//! use stokeslab::request::{Accuracy, Request};
//!
//! let mut request = Request::from_json(r#"{ "medium": { "thickness": 10 } }"#)?;
//! request.numerics.accuracy = Accuracy::Draft;
//! assert!(stokeslab::solve_request(&request)?.converged);
//! # Ok::<(), stokeslab::Error>(())
//! ```
//!
//! The other types are closed, and are shared with [`problem`](crate::problem).

mod atom;
mod cloud;
mod formal_solvers;
mod heights;
mod instrument;
pub mod json;
mod limits;
mod medium;
mod multiplet;
mod options;
pub(crate) mod path;
mod syntax;
pub mod text;
mod transition;
mod validate;
mod validate_atom;
mod validate_cloud;
mod validate_observing;

pub use atom::*;
pub use cloud::*;
pub use formal_solvers::FormalSolver;
pub(crate) use formal_solvers::formal_solvers;
pub(crate) use heights::Bump;
pub use heights::{FieldNode, Quantity, VelocityNode};
pub use instrument::*;
#[cfg(test)]
pub(crate) use limits::LONGEST_LISTS;
pub(crate) use limits::within;
pub use limits::{LIMITS, Limit};
pub use medium::*;
pub(crate) use multiplet::momenta;
pub use multiplet::{FineStructure, Multiplet};
pub use options::*;
use serde::{Deserialize, Serialize};
pub use transition::*;

/// The version of the problem and result formats.
pub const VERSION: u32 = 1;

/// Everything that defines a solve. Every key has a default, so `{}` is a valid problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(
    test,
    derive(schemars::JsonSchema, ts_rs::TS),
    schemars(rename = "Problem"),
    ts(rename = "Problem", optional_fields)
)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Request {
    /// Version of the format.
    pub version: u32,
    /// The gas that the light crosses.
    pub medium: Medium,
    /// The two levels. What is left out comes from the medium's line, or else from 0 → 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<Transition>", optional))]
    pub transition: Option<TransitionKeys>,
    /// The theory of scattering.
    pub scattering: Scattering,
    /// Grids, solvers and tolerances.
    pub numerics: Numerics,
    /// What to report.
    pub output: Output,
    /// What was amiss in the text that it was read from. The result repeats these.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            version: VERSION,
            medium: Medium::Slab(Slab::default()),
            transition: None,
            scattering: Scattering::default(),
            numerics: Numerics::default(),
            output: Output::default(),
            warnings: Vec::new(),
        }
    }
}

impl Request {
    /// The treatment of the lower level, which depends on the medium if `scattering.lowerLevel` is left out.
    pub fn lower_level(&self) -> LowerLevel {
        let is_cloud = matches!(self.medium, Medium::Cloud(_));
        self.scattering.lower_level.unwrap_or(if is_cloud { LowerLevel::Polarized } else { LowerLevel::Unpolarized })
    }

    /// The same problem, with that treatment written out.
    pub fn filled_in(mut self) -> Self {
        self.scattering.lower_level = Some(self.lower_level());
        self
    }
}

/// What to report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Output {
    /// The lines of sight.
    pub rays: Vec<Ray>,
    /// The direction of positive Q.
    pub positive_q: PositiveQ,
    /// Slab: the x at which the profiles are wanted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequencies: Option<Vec<f64>>,
    /// Atmosphere or cloud: the vacuum wavelengths, in Å, at which the profiles are wanted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelengths: Option<Vec<f64>>,
    /// Atmosphere or cloud: the same in standard air, in place of `wavelengths`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_wavelengths: Option<Vec<f64>>,
    /// Adds `depth` to the result, with a profile at each of these x (slab) or vacuum Å (atmosphere).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depth_at: Option<Vec<f64>>,
    /// Atmosphere: adds `contributions` to each ray.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub contributions: bool,
    /// Atmosphere: adds `table` to the result.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub table: bool,
    /// Cloud: adds `ambiguities` to each ray.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(small_engine, serde(skip))]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub ambiguities: bool,
    /// The spectrograph through which the profiles are seen.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub instrument: Option<Instrument>,
    /// Adds `responses` to each ray: the derivatives with respect to the keys at these paths.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub responses: Option<Vec<String>>,
    /// Atmosphere: adds `responseMaps` to each ray, with these quantities changed at each of `responseHeights`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub response_maps: Option<Vec<Quantity>>,
    /// In km. Left out: a dozen, across the heights where the line forms.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub response_heights: Option<Vec<f64>>,
}

impl Default for Output {
    fn default() -> Self {
        let rays = vec![Ray::default()];
        Self {
            rays,
            positive_q: PositiveQ::Limb,
            frequencies: None,
            wavelengths: None,
            air_wavelengths: None,
            depth_at: None,
            contributions: false,
            table: false,
            ambiguities: false,
            instrument: None,
            responses: None,
            response_maps: None,
            response_heights: None,
        }
    }
}

/// A line of sight.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Ray {
    /// Cosine of the angle from the vertical; 0 is the limb.
    pub mu: f64,
    /// Azimuth in degrees.
    pub azimuth: f64,
}

impl Default for Ray {
    fn default() -> Self {
        Self { mu: 0.11, azimuth: 0.0 }
    }
}

/// The direction of positive Q.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum PositiveQ {
    /// Parallel to the limb.
    Limb,
    /// Perpendicular to the limb, which flips Q and U.
    Radial,
}

impl PositiveQ {
    /// The factor on Q and U.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Radial { -1.0 } else { 1.0 }
    }
}
