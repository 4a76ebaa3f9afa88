//! Where the small parts of the light bear single precision.
//!
//! The mean intensity never does: in a thick medium its rounding errors would be sources of photons. But what a ray has
//! beyond its natural light, and what the harmonics above degree 0 scatter, both vanish where photons are trapped.

use super::Discretization;
use crate::error::full_engine_only;
use crate::numeric::Precision;
use crate::optics::{Optics, peak_opacity};
use crate::request::Numerics;

/// Single precision leaves errors of about 1e-8 of the mean intensity, which must stay far below the tolerance.
const LEAST_TOLERANCE: f64 = 1e-6;
/// See [`Discretization::rounding_error`]: photons scatter at most some 1e7 times.
const MOST_ROUNDING: f64 = 2e-7;
/// In Doppler widths. Beyond it, one polarization passes where the other is absorbed, and its opacity is a small difference.
const MOST_SPLITTING: f64 = 0.3;
/// The splitting over the damping, which is about the Faraday rotation in an optical depth of the wing.
const MOST_TURNING: f64 = 100.0;
/// The most by which the opacity may change from one node to the next.
const MOST_CONTRAST: f64 = 100.0;

/// The least precision that will do.
pub fn least(discrete: &Discretization, numerics: &Numerics) -> Precision {
    let is_mild = |optics: &Optics| optics.splitting < MOST_SPLITTING.min(MOST_TURNING * optics.damping);
    let is_smooth = |[above, below]: [f64; 2]| above.max(below) < MOST_CONTRAST * above.min(below);
    let bears = full_engine_only().is_ok()
        && numerics.tolerance.is_none_or(|tolerance| tolerance >= LEAST_TOLERANCE)
        && discrete.rounding_error() < MOST_ROUNDING
        && discrete.optics.distinct().iter().all(is_mild)
        && discrete.layers.windows(2).all(|pair| is_smooth([peak_opacity(&pair[0]), peak_opacity(&pair[1])]));
    if bears { Precision::Single } else { Precision::Double }
}
