//! Σ: from the moments of the radiation field at one depth to the moments of the source function there.
//!
//! This is the integral in Eq. 3 of Benedusi et al. (2022). Its plainest statement is the slow sum in `tests.rs`, to
//! which the code here is held.

mod angle;
mod coherent;
mod domains;
mod incoherent;
mod kernels;
pub mod map;
mod scatterer;
mod sublevels;
#[cfg(test)]
mod tests;
mod theory;
mod weak_field;

pub use domains::Domains;
pub use kernels::{Kernels, Reusable, absorption_weights};
pub use scatterer::Scatterer;
pub use sublevels::{matrix_count, order_for};
pub use theory::{Branches, Physics, Theory};

use crate::atom::Atom;
use crate::grid::{FrequencyGrid, Moments};
use crate::medium::Branching;
use crate::numeric::{Precision, Spectra, SpectraMut};
use crate::optics::Optics;

/// How finely the kernels are integrated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quadrature {
    /// The highest Legendre moment in the scattering angle.
    pub degree: usize,
    /// The samples, relative to standard.
    pub density: f64,
    /// A Doppler width that spaces the samples of R_II at every depth, in place of each layer's own. Samples that move
    /// with depth cross the seams of the interpolated spectrum, which leaves errors of 1e-5 on any depth grid.
    pub anchor: Option<f64>,
    /// Whether the Doppler width is the same throughout. If not, samples that are laid from the line's centre would move
    /// far with it, and the light would be a rough function of the temperature.
    pub is_uniform: bool,
    /// The order to which R_II between sublevels is expanded in the splitting, unless that is too large.
    pub expansion: Option<usize>,
    /// That of the degrees above 0.
    pub precision: Precision,
}

/// All that Σ must know at one depth.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    /// The theory.
    pub physics: Physics,
    /// The kernels' samples.
    pub quadrature: Quadrature,
    /// The atom.
    pub atom: &'a Atom,
    /// How the gas absorbs.
    pub optics: &'a Optics,
    /// What becomes of an excited atom.
    pub branching: Branching,
    /// The grid of the incident light.
    pub grid: &'a FrequencyGrid,
    /// The moments that come in and go out.
    pub moments: &'a Moments,
    /// The emitted frequencies, unless they are the grid's stored nodes.
    pub targets: Option<&'a [f64]>,
}

impl<'a> Setting<'a> {
    fn emitted(&self) -> &'a [f64] {
        self.targets.unwrap_or(self.grid.stored())
    }

    /// α, which is 0 in complete redistribution.
    fn alpha(&self) -> f64 {
        if self.physics.branches.coherent() { self.branching.coherent } else { 0.0 }
    }

    /// Whether R_III passes photons between lines.
    #[inline(always)]
    fn mixes_lines(&self) -> bool {
        self.physics.line_mixing && self.atom.multiplet().is_some()
    }

    fn in_one_level(&self, upper: usize, other: usize) -> bool {
        self.optics.upper[upper].j == self.optics.upper[other].j
    }

    /// Whether two upper sublevels have a coherence.
    fn interferes(&self, upper: usize, other: usize) -> bool {
        self.physics.interference || self.in_one_level(upper, other)
    }

    /// Whether the imaginary parts of their profiles count. Within a level, only the Hanle effect would cancel them.
    fn disperses(&self, upper: usize, other: usize) -> bool {
        upper != other && (self.physics.effects.hanle || !self.in_one_level(upper, other))
    }
}

/// The line's part of Σ. Radiation and source function are by `[moment, block]`.
///
/// The source function is the emissivity over the line's mean opacity. Where the opacity is polarized, the moments
/// after the first hold only the remainder that [`Scatterer`] describes.
trait Line: Send + Sync {
    /// Writes the source function, with `thermal` = ε B.
    fn scatter(&self, radiation: Spectra, thermal: f64, source: SpectraMut);

    /// Writes to `source`, which is zero, the part that takes intensity to intensity in harmonics of one `degree`, for any `spectra`.
    fn scatter_scalar(&self, degree: usize, spectra: Spectra, source: SpectraMut);
}
