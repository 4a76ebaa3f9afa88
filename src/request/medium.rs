//! The `medium` key: a uniform slab, a model atmosphere, or a cloud.

use super::{Bump, Cloud, FieldNode, FineStructure, ModelAtom, VelocityNode};
use serde::{Deserialize, Serialize};

/// The gas that the light crosses.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Medium {
    /// A uniform slab, in dimensionless units.
    Slab(Slab),
    /// A stratified atmosphere, from a table.
    #[cfg_attr(small_engine, serde(skip))]
    Atmosphere(Atmosphere),
    /// A uniform cloud of helium above the Sun.
    #[cfg_attr(small_engine, serde(skip))]
    Cloud(Cloud),
}

/// A uniform slab, in dimensionless units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "SlabKeys", optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Slab {
    /// T, the frequency-integrated line optical thickness.
    pub thickness: f64,
    /// a, the Voigt damping parameter.
    pub damping: f64,
    /// ε, the chance that an absorbed photon is destroyed.
    pub epsilon: f64,
    /// r, continuum opacity over line opacity.
    pub continuum_ratio: f64,
    /// Γ_E/Γ_R, the elastic collision rate.
    pub elastic_ratio: f64,
    /// D/Γ_E, the share of elastic collisions that depolarize.
    pub depolarizing_fraction: f64,
    /// The rate of collisions that depolarize the lower level, over the rate at which light of intensity 1 excites it.
    pub lower_depolarizing_ratio: f64,
    /// The Planck function at the top.
    pub planck: f64,
    /// dB/dτ.
    pub planck_slope: f64,
    /// What enters from below.
    pub bottom: Bottom,
    /// The magnetic field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<SlabField>,
    /// A cone of light from outside.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub illumination: Option<Illumination>,
    /// Splits the line into a multiplet.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(small_engine, serde(skip))]
    pub fine_structure: Option<FineStructure>,
}

impl Default for Slab {
    fn default() -> Self {
        Self {
            thickness: 1e4,
            damping: 1e-3,
            epsilon: 1e-3,
            continuum_ratio: 0.0,
            elastic_ratio: 0.0,
            depolarizing_fraction: 0.5,
            lower_depolarizing_ratio: 0.0,
            planck: 1.0,
            planck_slope: 0.0,
            bottom: Bottom::Open,
            field: None,
            illumination: None,
            fine_structure: None,
        }
    }
}

/// What enters a slab from below.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Bottom {
    /// Nothing.
    Open,
    /// Unpolarized, isotropic Planck radiation.
    Thermal,
}

/// A slab's magnetic field, whose strength is either `hanle` or `splitting`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
pub struct SlabField {
    /// Γ = 2π ν_L |g_u|/Γ_R.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hanle: Option<f64>,
    /// ν_L/Δν_D.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub splitting: Option<f64>,
    /// Angle from the vertical, in degrees.
    pub inclination: f64,
    /// Azimuth in degrees.
    pub azimuth: f64,
    /// An isotropic microturbulent field, which has no direction.
    pub turbulent: bool,
}

impl SlabField {
    /// Whether the field has no strength.
    pub fn is_zero(&self) -> bool {
        self.hanle.or(self.splitting).unwrap_or(0.0) == 0.0
    }
}

/// A cone of light, flat in frequency: I(μ) = intensity · δ(|μ| − mu).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Illumination {
    /// The faces that are lit.
    pub sides: Sides,
    /// Cosine of the cone's angle from the normal.
    pub mu: f64,
    /// Its intensity.
    pub intensity: f64,
    /// Its Q/I, positive parallel to the limb.
    pub polarization: f64,
}

impl Default for Illumination {
    fn default() -> Self {
        Self { sides: Sides::Top, mu: 0.5, intensity: 1.0, polarization: 0.0 }
    }
}

/// The faces of a slab that are lit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Sides {
    /// The face that is observed.
    Top,
    /// The far face.
    Bottom,
    /// Both faces.
    Both,
}

/// A stratified atmosphere: a built-in `model`, or a `table`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "AtmosphereKeys", optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Atmosphere {
    /// A built-in model. Left out with no `table`: FAL-C.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<Model>,
    /// The text of a table or of a plain model atmosphere, instead of `model`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<String>,
    /// The spectral line. Left out: the one in the table's header, or Ca I 4227 for a built-in model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<Line>,
    /// A model atom, in place of the built-in one for the line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub atom: Option<Box<ModelAtom>>,
    /// Kelvins to add at some heights. They are joined smoothly, and held beyond the ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub temperature_change: Option<Vec<TemperatureChange>>,
    /// A factor on the line's rate of elastic collisions.
    pub elastic_scale: f64,
    /// Leaves the line out, so that only the continuum at its wavelength remains.
    pub continuum_only: bool,
    /// The magnetic field, the same at every height.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<AtmosphereField>,
    /// In place of `field`: the field at some heights. Straight lines join each key, and it is held beyond the ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field_nodes: Option<Vec<FieldNode>>,
    /// v_z/z, in s⁻¹.
    pub velocity_gradient: f64,
    /// Upward velocities to add at some heights, which are joined in the same way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub velocity_nodes: Option<Vec<VelocityNode>>,
    /// D/Γ_E, the share of elastic collisions that depolarize.
    pub depolarizing_fraction: f64,
    /// The small changes from which a map of responses is made.
    #[serde(skip)]
    pub(crate) bumps: Vec<Bump>,
}

impl Default for Atmosphere {
    fn default() -> Self {
        Self {
            model: None,
            table: None,
            line: None,
            atom: None,
            temperature_change: None,
            elastic_scale: 1.0,
            continuum_only: false,
            field: None,
            field_nodes: None,
            velocity_gradient: 0.0,
            velocity_nodes: None,
            depolarizing_fraction: 0.5,
            bumps: Vec::new(),
        }
    }
}

/// A change of temperature at one height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct TemperatureChange {
    /// In km.
    pub height: f64,
    /// What is added there.
    pub kelvin: f64,
}

/// A built-in model atmosphere.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
pub enum Model {
    /// Model C of Fontenla, Avrett & Loeser (1993).
    #[serde(rename = "fal-c")]
    FalC,
}

/// A spectral line, by name or by its constants.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Line {
    /// A built-in line.
    Named(LineName),
    /// Any other, for a table that has its populations.
    Custom(LineConstants),
    /// A line of `atom`.
    Between(LineLevels),
}

/// The built-in lines.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub enum LineName {
    /// Ca I 4227 Å.
    #[serde(rename = "ca-i-4227")]
    CaI4227,
    /// Sr I 4607 Å.
    #[serde(rename = "sr-i-4607")]
    SrI4607,
    /// Mg II k.
    #[serde(rename = "mg-ii-k")]
    MgIIK,
    /// Ca II K.
    #[serde(rename = "ca-ii-k")]
    CaIIK,
    /// Na I D₁.
    #[serde(rename = "na-i-d1")]
    NaID1,
    /// Na I D₂.
    #[serde(rename = "na-i-d2")]
    NaID2,
    /// Ca II 8542 Å.
    #[serde(rename = "ca-ii-8542")]
    CaII8542,
    /// Hα.
    #[serde(rename = "h-alpha")]
    HAlpha,
    /// Fe I 6302.5 Å.
    #[serde(rename = "fe-i-6302")]
    FeI6302,
    /// Mg II h and k together.
    #[serde(rename = "mg-ii-hk")]
    MgIIHK,
    /// Ca II H and K together.
    #[serde(rename = "ca-ii-hk")]
    CaIIHK,
    /// Na I D₁ and D₂ together.
    #[serde(rename = "na-i-d")]
    NaID,
}

impl LineName {
    /// Every one.
    pub const ALL: &[Self] = &[
        Self::CaI4227,
        Self::SrI4607,
        Self::MgIIK,
        Self::CaIIK,
        Self::NaID1,
        Self::NaID2,
        Self::CaII8542,
        Self::HAlpha,
        Self::FeI6302,
        Self::MgIIHK,
        Self::CaIIHK,
        Self::NaID,
    ];
}

/// A line of a model atom, by the places of its levels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct LineLevels {
    /// The lower level, counted from 0.
    pub lower: usize,
    /// The upper level.
    pub upper: usize,
}

/// The constants of a spectral line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct LineConstants {
    /// Vacuum wavelength in Å.
    pub wavelength: f64,
    /// Einstein's A in s⁻¹.
    pub einstein_a: f64,
    /// Atomic mass in u.
    pub mass: f64,
}

/// An atmosphere's magnetic field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct AtmosphereField {
    /// Strength in gauss.
    pub gauss: f64,
    /// Angle from the vertical, in degrees.
    pub inclination: f64,
    /// Azimuth in degrees.
    pub azimuth: f64,
    /// An isotropic microturbulent field, which has no direction.
    pub turbulent: bool,
}
