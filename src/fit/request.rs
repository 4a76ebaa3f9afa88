//! What a fit is asked.

use crate::Error;
use crate::observation::{Noise, Reading};
use crate::request::{Request, VERSION, json};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;
use std::collections::BTreeMap;

/// A problem, an observation, and the keys that may change to bring them together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct FitRequest {
    /// Version of the format.
    pub version: u32,
    /// The model. The values of its free keys are a first guess.
    pub problem: Request,
    /// The contents of the observation's file.
    #[cfg_attr(test, ts(type = "string | Uint8Array"))]
    pub observation: ObservationFile,
    /// What that file leaves open.
    pub reading: Reading,
    /// The noise, in place of the file's.
    pub noise: Noise,
    /// Stretches of the observation to leave out, on its own scale: in Å, or x.
    pub masks: Vec<[f64; 2]>,
    /// A factor on each Stokes parameter's part of χ².
    pub weights: Weights,
    /// The paths of the keys to fit. With none, the problem is only compared with the observation.
    pub free: Vec<String>,
    /// The least and the greatest value of some of them.
    pub bounds: BTreeMap<String, [f64; 2]>,
    /// How far to look.
    pub search: Search,
    /// Adds `map` to the answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub map: Option<MapKeys>,
    /// Adds `spread` to the answer.
    pub spread: bool,
}

impl Default for FitRequest {
    fn default() -> Self {
        Self {
            version: VERSION,
            problem: Request::default(),
            observation: ObservationFile::default(),
            reading: Reading::default(),
            noise: Noise::default(),
            masks: Vec::new(),
            weights: Weights::default(),
            free: Vec::new(),
            bounds: BTreeMap::new(),
            search: Search::Global,
            map: None,
            spread: false,
        }
    }
}

impl FitRequest {
    /// Reads a request. The fit validates it.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let mut request = Self::from_value(json::parse(text)?)?;
        request.problem.warnings = json::repeated_keys(text);
        Ok(request)
    }

    /// Reads a request that is already a JSON value.
    pub fn from_value(mut value: Value) -> Result<Self, Error> {
        if let Some(problem) = value.get_mut("problem").and_then(Value::as_object_mut) {
            problem.remove("$schema");
        }
        json::typed(value)
    }
}

/// The bytes of a file. In JSON they are text, or a list of numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ObservationFile(pub Vec<u8>);

impl<T: Into<Vec<u8>>> From<T> for ObservationFile {
    fn from(contents: T) -> Self {
        Self(contents.into())
    }
}

impl Serialize for ObservationFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match str::from_utf8(&self.0) {
            Ok(text) => text.serialize(serializer),
            Err(_) => self.0.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for ObservationFile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "expected the text of a file, or a list of its bytes")]
        enum Contents {
            Text(String),
            Bytes(Vec<u8>),
        }
        Ok(match Contents::deserialize(deserializer)? {
            Contents::Text(text) => text.into(),
            Contents::Bytes(bytes) => bytes.into(),
        })
    }
}

/// A factor on each Stokes parameter's part of χ². 0 leaves it out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Weights {
    /// Of I.
    pub i: f64,
    /// Of Q.
    pub q: f64,
    /// Of U.
    pub u: f64,
    /// Of V.
    pub v: f64,
}

impl Default for Weights {
    fn default() -> Self {
        Self { i: 1.0, q: 1.0, u: 1.0, v: 1.0 }
    }
}

/// How far a fit looks.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Search {
    /// For every minimum within the bounds.
    Global,
    /// For the one nearest to the first guess.
    Local,
    /// Not at all: the problem's values are taken as they are.
    None,
}

/// The axes of a map of χ².
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MapKeys {
    /// Two of the free keys.
    pub keys: [String; 2],
    /// How many values each takes.
    #[serde(default = "MapKeys::usual_points")]
    pub points: usize,
}

impl MapKeys {
    fn usual_points() -> usize {
        19
    }
}
