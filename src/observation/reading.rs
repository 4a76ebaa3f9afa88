//! The answers to what a file leaves open.

use serde::{Deserialize, Serialize};

/// How to read a file. A key that is given overrides what the file states.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Reading {
    /// FITS: the HDU with the profiles, counted from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hdu: Option<usize>,
    /// FITS: the HDU with the wavelengths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelength_hdu: Option<usize>,
    /// FITS cube: the indices along its other axes, from 0 and in the order of the header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pixel: Option<Vec<usize>>,
    /// What each column holds, or each row of a FITS image.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<Vec<ColumnRole>>,
    /// Which curve of an export, or which line of a sweep, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve: Option<usize>,
    /// The text of a file of wavelengths, such as Hazel's `.wavelength`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelengths: Option<String>,
    /// Whether the wavelengths are in air or in vacuum, or are a slab's x.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<WavelengthScale>,
    /// The unit of the file's wavelengths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelength_unit: Option<WavelengthUnit>,
    /// The wavelength from which the file counts, in Å; 0 for whole wavelengths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<f64>,
    /// The unit of the file's Q.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub q: Option<SignalUnit>,
    /// The unit of the file's U.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub u: Option<SignalUnit>,
    /// The unit of the file's V.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub v: Option<SignalUnit>,
    /// The cosine of the heliocentric angle; 0 off the limb.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mu: Option<f64>,
    /// The azimuth of the line of sight, in degrees.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub azimuth: Option<f64>,
    /// Degrees from the limb's direction to the file's +Q, anticlockwise as the observer sees it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub positive_q: Option<f64>,
    /// The unit of the file's I.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normalization: Option<Normalization>,
}

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ColumnRole {
    /// Wavelengths, offsets from one, or a slab's x.
    Wavelength,
    /// Stokes I.
    I,
    /// Stokes Q, in any unit.
    Q,
    /// Stokes U, in any unit.
    U,
    /// Stokes V, in any unit.
    V,
    /// The noise of I.
    SigmaI,
    /// The noise of Q.
    SigmaQ,
    /// The noise of U.
    SigmaU,
    /// The noise of V.
    SigmaV,
    /// The μ of each row's ray.
    Mu,
    /// The azimuth of each row's ray, in degrees.
    Azimuth,
    /// Nothing that is needed.
    Skip,
}

/// What the spectral axis measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WavelengthScale {
    /// Wavelengths in standard air.
    Air,
    /// Wavelengths in vacuum.
    #[default]
    Vacuum,
    /// A slab's frequencies, in Doppler widths.
    X,
}

/// The unit of a file's wavelengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WavelengthUnit {
    /// Å.
    Angstrom,
    /// mÅ.
    Milliangstrom,
    /// Nanometres.
    Nm,
}

/// The unit of a file's Q, U or V.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SignalUnit {
    /// Q in the unit of I.
    Stokes,
    /// 100 Q.
    StokesPercent,
    /// Q/I.
    Fraction,
    /// 100 Q/I.
    Percent,
}

/// The unit of an observation's I.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Normalization {
    /// The unit of a result.
    #[default]
    Model,
    /// The continuum on the same ray.
    Continuum,
    /// The continuum at disc centre.
    DiscCentre,
    /// The largest I of the profile.
    Peak,
    /// Counts, or any other unit that is not known.
    Arbitrary,
}
