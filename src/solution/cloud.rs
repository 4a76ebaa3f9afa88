//! What is told of a cloud.

use crate::request::CloudField;
use serde::{Deserialize, Serialize};

/// The light that falls on a cloud, and the state in which it leaves the atoms.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct SolvedCloud {
    /// The fine structure of the line, from blue to red.
    pub lines: Vec<FineLine>,
    /// The Sun's angular radius, seen from the cloud, in degrees.
    pub cone: f64,
    /// n̄, the mean number of photons in a mode, at the line.
    pub occupation: f64,
    /// w = √2 J²₀/J⁰₀ of that light.
    pub anisotropy: f64,
    /// By ascending energy.
    pub terms: Vec<SolvedTerm>,
    /// The same for the cloud in front.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub front: Option<Box<SolvedCloud>>,
}

/// The line between two levels of a cloud's terms.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FineLine {
    /// J of its lower level.
    pub lower_j: f64,
    /// J of its upper level.
    pub upper_j: f64,
    /// Its vacuum wavelength at rest, in Å.
    pub centre: f64,
    /// Its share of the opacity, with no field and no polarization.
    pub share: f64,
}

/// One term of a cloud's atom.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct SolvedTerm {
    /// Such as `"2p ³P"`.
    pub name: String,
    /// Which end of the line it is, if either.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<TermRole>,
    /// By ascending J.
    pub levels: Vec<SolvedLevel>,
}

/// An end of a line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum TermRole {
    /// The term that absorbs.
    Lower,
    /// The term that emits.
    Upper,
}

/// The population and the polarization of one level. In a strong field, J is that of the states with no field.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SolvedLevel {
    /// J.
    pub j: f64,
    /// Its share of the atoms in all the terms.
    pub population: f64,
    /// ρ²₀/ρ⁰₀ about the vertical.
    pub alignment: f64,
    /// ρ²₀/ρ⁰₀ about the field.
    pub field_alignment: f64,
    /// ρ¹₀/ρ⁰₀ along the field.
    pub orientation: f64,
}

/// Another field that gives all but the same profiles on one ray.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Ambiguity {
    /// The key that it would replace.
    #[cfg_attr(test, ts(type = "\"medium.field\" | \"medium.front.field\""))]
    pub key: String,
    /// The other field.
    pub field: CloudField,
    /// The angle between the two fields as they are seen on the sky, from 0° to 180°.
    pub turn: f64,
    /// The largest change in Q, U or V, as a share of its peak.
    pub mismatch: f64,
}
