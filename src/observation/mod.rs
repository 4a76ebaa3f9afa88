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

mod axis;
mod conventions;
mod formats;
mod guesses;
mod heading;
mod inspection;
mod interview;
mod noise;
mod profiles;
mod rays;
mod reading;
mod roles;
mod sheet;
mod writer;

pub use {inspection::*, noise::Noise, profiles::*, reading::*};

use crate::Error;
use interview::Interview;
use sheet::Sheet;

/// The largest file that is read.
pub const MAX_BYTES: usize = 64 << 20;
/// The most distinct wavelengths of an observation.
pub const MAX_WAVELENGTHS: usize = 10_000;
/// The most rays of an observation.
pub const MAX_RAYS: usize = 256;
/// The most rows of a file of text, with all its curves, or of a FITS table.
pub const MAX_ROWS: usize = 1_000_000;
/// The most columns of those.
pub const MAX_COLUMNS: usize = 300;
/// The most cells of those.
pub const MAX_CELLS: usize = 20_000_000;
/// The most HDUs of a FITS file.
pub const MAX_HDUS: usize = 1000;
/// The most masks.
pub const MAX_MASKS: usize = 1000;

const STOKES: [&str; 4] = ["I", "Q", "U", "V"];

/// Reads a file, with a guess for whatever it and `reading` leave open.
pub fn inspect(bytes: &[u8], reading: &Reading, hints: &Hints) -> Result<Inspection, Error> {
    let mut interview = Interview::new(reading);
    let sheet = formats::open(bytes, hints, &mut interview)?;
    let observation = interpret(&sheet, hints, &mut interview)?;
    let (Sheet { format, parts, .. }, Interview { reading, questions, warnings }) = (sheet, interview);
    Ok(Inspection { format, parts, questions, reading, text: observation.to_text(), observation, warnings })
}

/// Reads a file, and gives the warnings about it. Anything that it and `reading` leave open is an error.
pub fn read(bytes: &[u8], reading: &Reading, hints: &Hints) -> Result<(Observation, Vec<String>), Error> {
    let mut interview = Interview::new(reading);
    let observation = interpret(&formats::open(bytes, hints, &mut interview)?, hints, &mut interview)?;
    interview.insist()?;
    Ok((observation, interview.warnings))
}

fn interpret(sheet: &Sheet, hints: &Hints, interview: &mut Interview) -> Result<Observation, Error> {
    let cast = roles::cast(sheet, interview)?;
    let (scale, at) = axis::settle(sheet, &cast, hints, interview)?;
    let mut rays = rays::gather(sheet, &cast, &at, &mut interview.warnings)?;
    conventions::units(sheet, &cast, &mut rays, interview);
    conventions::directions(sheet, &cast, &mut rays, hints, interview)?;
    let limb = conventions::turn_to_limb(sheet, &mut rays, interview)?;
    let normalization = conventions::normalization(sheet, &cast, &rays[0], interview);
    Ok(Observation { scale, normalization, limb, simulated: sheet.simulated, rays })
}

/// The name of a choice, as JSON spells it.
fn spelled(choice: &impl serde::Serialize) -> String {
    serde_json::json!(choice).as_str().unwrap_or_default().to_owned()
}
