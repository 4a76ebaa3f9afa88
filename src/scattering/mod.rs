//! Σ: from the moments of the radiation field at one depth to the moments of the source function there.

mod angle;
mod coherences;
mod coherent;
mod domains;
mod incoherent;
mod kernels;
mod sublevels;
mod weak_field;

pub use domains::Domains;
pub use kernels::{KernelForm, Kernels};

use crate::atom::Atom;
use crate::grid::{FrequencyGrid, Moments};
use crate::medium::Layer;
use crate::numeric::Lanes;

/// The theory of scattering that a problem needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Theory {
    /// The frequency kernels. If they are complex, sublevels are followed one by one.
    pub kernels: KernelForm,
    /// Whether the field is averaged over all directions.
    pub turbulent: bool,
    /// Whether the excited atom precesses.
    pub hanle: bool,
    /// Whether the Zeeman components are shifted.
    pub split: bool,
}

/// Σ at one depth, for line and continuum together.
pub trait Scatterer: Send + Sync {
    /// Writes the moments of the source function. Given the layer, it includes the `thermal` emission.
    fn scatter(&self, radiation: &[Lanes], thermal: Option<&Layer>, source: &mut [Lanes]);

    /// The part that takes intensity to intensity in harmonics of one `degree`, for several spectra laid end to end.
    /// It serves the preconditioners, on the grid's own nodes.
    fn scatter_scalar(&self, degree: usize, spectra: &[Lanes]) -> Vec<Lanes>;
}

/// Where and how light is scattered.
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
    /// Σ here, from `kernels` on the grid's nodes. The source function jumps at the edges of the Hanle domains, so it
    /// cannot be interpolated there: give `exact_rows`, the kernels at the targets.
    pub fn scatterer(&self, kernels: &'a Kernels, exact_rows: Option<&'a Kernels>) -> Box<dyn Scatterer + 'a> {
        if self.theory.kernels.complex {
            Box::new(sublevels::Sublevels::new(self, kernels))
        } else {
            Box::new(weak_field::WeakField::new(self, exact_rows.unwrap_or(kernels), exact_rows.is_some()))
        }
    }

    fn emitted(&self) -> &'a [f64] {
        self.targets.unwrap_or(self.grid.stored())
    }
}
