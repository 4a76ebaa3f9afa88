//! What a file holds, and what it leaves open.

use super::{Observation, Reading};
use serde::{Deserialize, Serialize};

/// What is known of the problem. It serves only for guesses.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Hints {
    /// The vacuum wavelength of its strongest line, in Å. A slab has none.
    pub line: Option<f64>,
    /// The μ of its first ray.
    pub mu: Option<f64>,
}

/// A file, read with a guess wherever there was no answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Inspection {
    /// The kind of file.
    pub format: ObservationFormat,
    /// FITS: the HDUs to choose from.
    pub parts: Vec<FitsPart>,
    /// All that the file leaves open, answered or not.
    pub questions: Vec<Question>,
    /// The answers, with our guess for each question that had none.
    pub reading: Reading,
    /// The file, read with those.
    pub observation: Observation,
    /// The same in our own column text, which leaves nothing open.
    pub text: String,
    /// What the reader should know before trusting the numbers.
    pub warnings: Vec<String>,
}

/// The kinds of file that are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ObservationFormat {
    /// Columns of text, with or without headings.
    #[default]
    Columns,
    /// Our own column text, or one of our exports.
    Stokeslab,
    /// Hazel2's `.1d`.
    Hazel,
    /// Hazel's `.prof`.
    Prof,
    /// SIR's `.per`.
    Sir,
    /// FITS images and binary tables.
    Fits,
}

/// One HDU of a FITS file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct FitsPart {
    /// Its place in the file, from 0.
    pub hdu: usize,
    /// Its name and its shape.
    pub description: String,
}

/// Something that a file leaves open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
#[non_exhaustive]
pub struct Question {
    /// The key of the reading that answers it.
    pub key: String,
    /// What is open, and why we guess as we do, in a sentence.
    pub reason: String,
    /// Whether the reading that was given answers it.
    pub answered: bool,
}
