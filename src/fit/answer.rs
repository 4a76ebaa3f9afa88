//! What a fit finds.

use crate::observation::Observation;
use crate::request::Request;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The minima of χ², and how far to trust them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Fit {
    /// Version of the format.
    pub version: u32,
    /// Whether the fit ran to its end, and the best solution is a minimum.
    pub converged: bool,
    /// Whether it was stopped. It then has what was found so far.
    pub cancelled: bool,
    /// What the reader should know before trusting the numbers.
    pub warnings: Vec<String>,
    /// The keys that were fitted.
    pub free: Vec<String>,
    /// The values of I, Q, U and V that count in χ².
    pub points: usize,
    /// The models that were compared with them.
    pub solves: usize,
    /// The observation as it was fitted, with its noise and without what is masked.
    pub observation: Observation,
    /// The distinct minima, best first.
    pub solutions: Vec<FitSolution>,
    /// χ² over two keys, if `map` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map: Option<ChiSquareMap>,
    /// The best solution under other assumptions, if `spread` asks for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spread: Option<Spread>,
}

/// One minimum of χ².
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FitSolution {
    /// By key path.
    pub values: BTreeMap<String, f64>,
    /// One standard deviation, from the noise alone. Empty if the fit was cancelled before it came to them.
    pub errors: BTreeMap<String, f64>,
    /// Between the errors, in the order of `free`.
    pub correlations: Vec<Vec<f64>>,
    /// χ² per point.
    pub chi_square: f64,
    /// The same for each Stokes parameter, without its weight.
    pub chi_squares: ByStokes<f64>,
    /// The whole χ², less that of the best solution.
    pub excess: f64,
    /// Whether that is within three standard deviations, so that the data allow this solution too.
    pub explains: bool,
    /// Whether the descent came to rest here.
    pub converged: bool,
    /// The angle between its field and the best solution's, as they are seen on the sky.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<f64>,
    /// The ambiguity that leads here from the best solution, if it is one of the known ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ambiguity: Option<AmbiguityName>,
    /// The keys that ended on a bound.
    pub at_bound: Vec<String>,
    /// Those of which the data say next to nothing.
    pub undetermined: Vec<String>,
    /// Whether the Hanle effect is saturated, and so tells only the field's direction.
    pub saturated: bool,
    /// The same in sentences, and whatever else is amiss.
    pub warnings: Vec<String>,
    /// The problem with these values, on the observed rays and wavelengths.
    pub problem: Request,
    /// For each observed ray.
    pub rays: Vec<ByStokes<FittedSignal>>,
}

/// Something for each Stokes parameter that was observed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(bound = "T: ts_rs::TS"))]
#[cfg_attr(test, schemars(rename = "{T}ByStokes"))]
pub struct ByStokes<T> {
    /// For I.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub i: Option<T>,
    /// For Q.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub q: Option<T>,
    /// For U.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub u: Option<T>,
    /// For V.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub v: Option<T>,
}

impl<T> ByStokes<T> {
    pub(super) fn from_fn(value: impl FnMut(usize) -> Option<T>) -> Self {
        let [i, q, u, v] = std::array::from_fn(value);
        Self { i, q, u, v }
    }
}

/// One Stokes parameter on the observed grid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct FittedSignal {
    /// In the form of the observed values: over I if they are.
    pub model: Vec<f64>,
    /// (observed − model)/σ, where there is a value and a σ.
    pub residuals: Vec<Option<f64>>,
}

/// The known ambiguities.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub enum AmbiguityName {
    /// The field is turned by 180° about the line of sight.
    #[serde(rename = "180")]
    HalfTurn,
    /// The Hanle effect is saturated, and the field is turned by a multiple of 90° at another inclination.
    #[serde(rename = "van-vleck")]
    VanVleck,
}

/// χ² per point over two keys, with the others at their best values.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ChiSquareMap {
    /// Of `x` and of `y`.
    pub keys: [String; 2],
    /// The first key's values.
    pub x: Vec<f64>,
    /// The second's.
    pub y: Vec<f64>,
    /// By `[y][x]`; null where the problem cannot be solved.
    pub chi_square: Vec<Vec<Option<f64>>>,
}

/// How far the best solution moves when the model's assumptions do.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Spread {
    /// A fit under each other assumption.
    pub variants: Vec<Variant>,
    /// The least and the greatest value of each key, among those and the best solution.
    pub ranges: BTreeMap<String, [f64; 2]>,
}

/// A fit under another assumption.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "FitVariant"))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Variant {
    /// What was changed.
    pub label: String,
    /// By key path.
    pub values: BTreeMap<String, f64>,
    /// χ² per point.
    pub chi_square: f64,
}

/// How far a fit has come.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct FitProgress {
    /// What it is doing.
    pub stage: Stage,
    /// A guess at the share of the work that is done, from 0 to 1.
    pub fraction: f64,
    /// The models compared so far.
    pub solves: usize,
    /// The best of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best: Option<BestSoFar>,
}

/// The stages of a fit, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(rename = "FitStage"))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// Scanning the bounds, on coarse grids.
    Search,
    /// Descending from the best places, on the same.
    Descent,
    /// Descending on the problem's own grids.
    Refinement,
    /// Mapping χ².
    Map,
    /// Fitting under other assumptions.
    Spread,
}

/// The best model so far.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct BestSoFar {
    /// By key path.
    pub values: BTreeMap<String, f64>,
    /// χ² per point.
    pub chi_square: f64,
}
