//! Where the small parts of the light bear single precision.
//!
//! The mean intensity never does: in a thick medium its rounding errors would be sources of photons. But what a ray has
//! beyond its natural light, and what the harmonics above degree 0 scatter, both vanish where photons are trapped.

use super::Discretization;
use crate::error::full_engine_only;
use crate::medium::Layer;
use crate::numeric::Precision;
use crate::optics::peak_opacity;
use crate::request::Numerics;
use crate::scattering::order_for;

/// Single precision leaves errors of about 1e-8 of the mean intensity, which must stay far below the tolerance.
const LEAST_TOLERANCE: f64 = 1e-6;
/// See [`Discretization::rounding_error`]: photons scatter at most some 1e7 times.
const MOST_ROUNDING: f64 = 2e-7;
/// In Doppler widths. Beyond it, one polarization passes where the other is absorbed, and its opacity is a small difference.
const MOST_SPLITTING: f64 = 0.3;
/// The splitting over the damping, which is about the Faraday rotation in an optical depth of the wing.
const MOST_TURNING: f64 = 100.0;
/// A weaker splitting, unless there is none, leaves too few digits of V.
const LEAST_SPLITTING: f64 = 1e-5;
/// The most by which a node's optical thickness may exceed its neighbour's, unless both are `THIN`.
const MOST_CONTRAST: f64 = 300.0;
const THIN: f64 = 0.01;

/// The largest in any layer.
fn splitting(discrete: &Discretization) -> f64 {
    discrete.optics.distinct().iter().map(|optics| optics.splitting).fold(0.0, f64::max)
}

/// The least precision that will do.
pub fn least(discrete: &Discretization, numerics: &Numerics) -> Precision {
    if full_engine_only().is_err() {
        return Precision::Double;
    }
    let (layers, splitting) = (&discrete.layers, splitting(discrete));
    let is_smooth = |(pair, width): (&[Layer], f64)| {
        let [above, below] = [&pair[0], &pair[1]].map(|layer| peak_opacity(layer) * width + THIN);
        above.max(below) < MOST_CONTRAST * above.min(below)
    };
    let bears = numerics.tolerance.is_none_or(|tolerance| tolerance >= LEAST_TOLERANCE)
        && discrete.rounding_error() < MOST_ROUNDING
        && (splitting == 0.0 || (LEAST_SPLITTING..MOST_SPLITTING).contains(&splitting))
        && discrete.optics.distinct().iter().all(|optics| optics.splitting < MOST_TURNING * optics.damping)
        && layers.windows(2).zip(layers.depth.weights()).all(is_smooth);
    if bears { Precision::Single } else { Precision::Double }
}

/// See [`Quadrature::expansion`](crate::scattering::Quadrature::expansion). A slab has too few kernels to gain by it.
pub fn expansion(discrete: &Discretization) -> Option<usize> {
    let Discretization { atom, physics, layers, .. } = discrete;
    if !physics.effects.zeeman || !physics.branches.coherent() || layers.uniform || atom.multiplet().is_some() {
        return None;
    }
    // A Raman shift spans up to two steps between lower sublevels.
    let raman = atom.transition.lower_lande.abs() * (atom.lower_count - 1).min(2) as f64;
    order_for(layers.iter().map(|layer| raman * layer.field.splitting).fold(splitting(discrete), f64::max))
}
