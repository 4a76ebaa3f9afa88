//! A uniform cloud above the Sun, as in Hazel2 (Asensio Ramos, Trujillo Bueno & Landi Degl'Innocenti 2008).
//!
//! The disc's flat spectrum pumps a multi-term atom, with no collisions. The cloud's own light does not, so the density
//! matrix comes first and the transfer after it, and there is no Σ. Frequencies are wavenumbers, in cm⁻¹.

mod atom;
mod disc;
mod levels;
mod light;
mod rates;

#[cfg(test)]
pub use atom::MultiTermAtom;
pub use atom::ObservedLine;
pub use levels::{describe, fine_lines};
pub use light::CloudOptics;
pub use rates::Rates;

use crate::medium::constants::{LARMOR_HZ_PER_GAUSS, LIGHT_SPEED, LIGHT_SPEED_KM_S};
use crate::request::{Effects, SingleCloud};

/// What is switched on.
#[derive(Clone, Copy)]
pub struct Theory {
    pub effects: Effects,
    pub paschen_back: bool,
    /// A term that is kept unpolarized, as strong elastic collisions would keep it.
    pub unpolarized: Option<usize>,
}

/// ν_L.
pub fn larmor(cloud: &SingleCloud) -> f64 {
    cloud.field.gauss * LARMOR_HZ_PER_GAUSS / LIGHT_SPEED
}

/// Γ of the upper term's level of greatest J, whose Landé factor is 1 + S/J.
pub fn hanle(line: ObservedLine, cloud: &SingleCloud) -> f64 {
    let lande = 1.0 + line.atom.spin / (line.atom.spin + line.atom.terms[line.transition.upper].orbit);
    std::f64::consts::TAU * LARMOR_HZ_PER_GAUSS * cloud.field.gauss * lande / line.transition.rate
}

/// Δν_D, which all the components share.
pub fn doppler_width(line: ObservedLine, cloud: &SingleCloud) -> f64 {
    line.origin() * cloud.doppler_width / LIGHT_SPEED_KM_S
}

/// The Doppler shift.
pub fn flow(line: ObservedLine, cloud: &SingleCloud) -> f64 {
    line.origin() * cloud.velocity / LIGHT_SPEED_KM_S
}
