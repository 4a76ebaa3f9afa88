//! What is computed from a plain model atmosphere.

use serde::{Deserialize, Serialize};

/// The gas and the line's atom at each height, from the top down. Densities are per cm³.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SolvedModel {
    /// What was read, and what was assumed.
    pub notes: Vec<String>,
    /// Whether every multi-level solve met its tolerance.
    pub converged: bool,
    /// Their steps, all together.
    pub iterations: usize,
    /// In km.
    pub height: Vec<f64>,
    /// In g cm⁻².
    pub column_mass: Vec<f64>,
    /// The continuum's optical depth at 500 nm.
    pub tau500: Vec<f64>,
    /// In K, with `temperatureChange`.
    pub temperature: Vec<f64>,
    /// The same without it.
    pub original_temperature: Vec<f64>,
    /// Free electrons.
    pub electron_density: Vec<f64>,
    /// Hydrogen in every state.
    pub hydrogen_density: Vec<f64>,
    /// Ionized hydrogen.
    pub proton_density: Vec<f64>,
    /// The levels of the line's atom.
    pub levels: Vec<LevelPopulation>,
    /// The place of the line's lower level in `levels`.
    pub lower: usize,
    /// That of its upper level.
    pub upper: usize,
}

/// One level of a model atom, at each height.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct LevelPopulation {
    /// The model atom's name for it.
    pub label: String,
    /// Its atoms.
    pub population: Vec<f64>,
    /// The departure coefficient: that over the population in LTE, at the same electron density.
    pub departure: Vec<f64>,
}
