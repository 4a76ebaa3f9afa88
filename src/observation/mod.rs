//! Observed Stokes profiles, from files as their owners saved them.
//!
//! ```
//! use stokeslab::observation::{Hints, Reading, read};
//!
//! let text = "air_wavelength_angstrom,I,Q/I\n4226.6,0.2,0.011\n4226.7,0.1,0.018\n";
//! let (observation, _warnings) = read(text.as_bytes(), &Reading::default(), &Hints::default())?;
//! assert_eq!(observation.rays[0].at, [4226.6, 4226.7]);
//! # Ok::<(), stokeslab::Error>(())
//! ```

mod inspection;
mod noise;
mod own;
mod profiles;
mod reading;
mod writer;

pub use {inspection::*, noise::Noise, profiles::*, reading::*};

use crate::Error;
use crate::request::text::decode;

/// The largest file that is read.
pub const MAX_BYTES: usize = 64 << 20;
/// The most distinct wavelengths of an observation.
pub const MAX_WAVELENGTHS: usize = 10_000;
/// The most rays of an observation.
pub const MAX_RAYS: usize = 256;
/// The most masks.
pub const MAX_MASKS: usize = 1000;

const STOKES: [&str; 4] = ["I", "Q", "U", "V"];

/// Reads a file, with a guess for whatever it and `reading` leave open.
pub fn inspect(bytes: &[u8], reading: &Reading, _hints: &Hints) -> Result<Inspection, Error> {
    let observation = own::read(&decode(bytes))?;
    let (format, reading, text) = (ObservationFormat::Stokeslab, reading.clone(), observation.to_text());
    Ok(Inspection { format, parts: vec![], questions: vec![], reading, observation, text, warnings: vec![] })
}

/// Reads a file, and gives the warnings about it. Anything that it and `reading` leave open is an error.
pub fn read(bytes: &[u8], reading: &Reading, hints: &Hints) -> Result<(Observation, Vec<String>), Error> {
    inspect(bytes, reading, hints).map(|inspection| (inspection.observation, inspection.warnings))
}

/// The name of a choice, as JSON spells it.
fn spelled(choice: &impl serde::Serialize) -> String {
    serde_json::json!(choice).as_str().unwrap_or_default().to_owned()
}
