//! What is told of a two-term atom.

use serde::{Deserialize, Serialize};

/// The lines of a multiplet, and its upper term in a magnetic field.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SolvedMultiplet {
    /// By ascending J of the upper level.
    pub lines: Vec<MultipletLine>,
    /// The least Doppler width where the lines form: 1 in a slab, and in Å in an atmosphere.
    pub core_width: f64,
    /// The medium's strongest field, in the unit of the diagram.
    pub field: f64,
    /// The upper sublevels against the field's strength.
    pub diagram: LevelDiagram,
}

/// One line of a multiplet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct MultipletLine {
    /// J of its upper level.
    pub upper_j: f64,
    /// Where it is at rest: x in a slab, vacuum Å in an atmosphere.
    pub centre: f64,
    /// Its share of the multiplet's opacity.
    pub share: f64,
    /// W₂ of this line alone.
    pub polarizability: f64,
}

/// The upper term from no field to the complete Paschen-Back effect. Energies count from its centre of gravity: in
/// Doppler widths in a slab, and in cm⁻¹ in an atmosphere.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct LevelDiagram {
    /// ν_L/Δν_D in a slab, gauss in an atmosphere.
    pub field: Vec<f64>,
    /// By ascending M, and then J.
    pub sublevels: Vec<SublevelCurve>,
    /// Where two sublevels that can interfere have one energy, by ascending field.
    pub crossings: Vec<LevelCrossing>,
}

/// One sublevel in a level diagram.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct SublevelCurve {
    /// The J that it has with no field.
    pub j: f64,
    /// M.
    pub m: f64,
    /// At each field.
    pub energy: Vec<f64>,
}

/// The meeting of two sublevels whose M differ by 1 or 2.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct LevelCrossing {
    /// The field's strength.
    pub field: f64,
    /// Their energy.
    pub energy: f64,
    /// Their places in `sublevels`.
    pub sublevels: [usize; 2],
}
