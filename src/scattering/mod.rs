//! Σ: from the moments of the radiation field at one depth to the moments of the source function there.

mod angle;
mod coherent;
mod domains;
mod incoherent;
mod kernels;
pub mod map;
mod scatterer;
mod sublevel_kernels;
mod sublevels;
#[cfg(test)]
mod tests;
mod weak_field;

pub use domains::Domains;
pub use kernels::{Kernels, absorption_weights};
pub use scatterer::Scatterer;

use crate::atom::{Atom, Component};
use crate::grid::{FrequencyGrid, Moments};
use crate::medium::Layer;
use crate::numeric::Lanes;

/// The theory of scattering that a problem needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Theory {
    /// Whether R_II acts.
    pub coherent: bool,
    /// Whether R_III acts.
    pub incoherent: bool,
    /// Whether R_III is Hummer's.
    pub hummer: bool,
    /// Whether the excited atom precesses.
    pub hanle: bool,
    /// Where it does so in a weak field, unless at every frequency.
    pub domains: Option<Domains>,
    /// Whether the Zeeman components are shifted.
    pub split: bool,
    /// Whether the lower level's populations differ.
    pub aligned: bool,
    /// Whether the field is averaged over all directions.
    pub turbulent: bool,
    /// The highest Legendre moment in the scattering angle.
    pub degree: usize,
    /// The fineness of the kernels' quadratures, relative to standard.
    pub density: f64,
}

impl Theory {
    /// Whether the sublevels must be followed one by one.
    pub fn by_sublevels(&self) -> bool {
        self.split || self.aligned
    }
}

/// Where and how light is scattered.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// The theory.
    pub theory: Theory,
    /// The atom.
    pub atom: &'a Atom,
    /// The gas.
    pub layer: &'a Layer,
    /// The lower level's populations, unless they are equal.
    pub populations: Option<&'a [f64]>,
    /// The grid of the incident light.
    pub grid: &'a FrequencyGrid,
    /// The moments that come in and go out.
    pub moments: &'a Moments,
    /// The emitted frequencies, unless they are the grid's stored nodes.
    pub targets: Option<&'a [f64]>,
}

impl<'a> Site<'a> {
    fn emitted(&self) -> &'a [f64] {
        self.targets.unwrap_or(self.grid.stored())
    }

    /// A component's shift, in Doppler widths.
    fn shift(&self, component: &Component) -> f64 {
        if self.theory.split { component.shift * self.layer.field.splitting } else { 0.0 }
    }

    fn population(&self, lower: usize) -> f64 {
        self.populations.map_or(1.0, |populations| populations[lower])
    }

    /// α, which is 0 in complete redistribution.
    fn coherent_share(&self) -> f64 {
        if self.theory.coherent { self.layer.branching.coherent } else { 0.0 }
    }

    /// The angle through which the excited atom turns in a radiative lifetime.
    fn precession(&self) -> f64 {
        if self.theory.hanle { self.layer.field.precession } else { 0.0 }
    }
}

/// The line's part of Σ.
///
/// Its source function is the emissivity over the mean opacity. Where the opacity is polarized, the moments after
/// the first hold only what is emitted beyond Kirchhoff's law for the first.
trait Line: Send + Sync {
    /// Writes the moments of the source function, with `thermal` = ε B.
    fn scatter(&self, radiation: &[Lanes], thermal: f64, source: &mut [Lanes]);

    /// The part that takes intensity to intensity in harmonics of one `degree`, for several spectra laid end to end.
    fn scatter_scalar(&self, degree: usize, spectra: &[Lanes]) -> Vec<Lanes>;
}
