//! The emission of R_II: the kernels' couplings, each times its α ρ_ll.

use super::hermitian::{Hermitian, IMAGINARY, REAL};
use super::routes::Coupling;
use crate::numeric::{Banded, Flat, Scratch, add_scaled, scalars};
use crate::scattering::Setting;

/// R_II at one depth.
pub struct TypeTwo<'a>(Vec<(&'a Coupling, f64)>);

impl<'a> TypeTwo<'a> {
    /// With the setting's couplings.
    pub fn new(setting: Setting, couplings: &'a [Coupling]) -> Self {
        let population = |coupling: &Coupling| coupling.lower.map_or(1.0, |lower| setting.optics.population(lower));
        Self(couplings.iter().map(|coupling| (coupling, setting.alpha() * population(coupling))).collect())
    }

    /// The matrix that takes natural light to the mean of X^II, in harmonics of one `degree`, unless there is no R_II.
    pub fn scalar(&self, degree: usize) -> Option<Banded> {
        let diagonal = self.0.iter().filter(|(coupling, _)| coupling.emitted.projection() == 0);
        let terms: Vec<_> =
            diagonal.map(|(coupling, weight)| (weight / 3.0, &coupling.matrices[degree][REAL])).collect();
        (!terms.is_empty()).then(|| Banded::sum(&terms))
    }

    /// Adds X^II to `emission`, for `light` in harmonics of one `degree`.
    pub fn emit(&self, degree: usize, light: &Hermitian, emission: &mut Hermitian) {
        let (tensors, blocks) = emission.dim();
        // One part of the kernel, on the real and the imaginary part of the light.
        let (plane, mut product) = (tensors * blocks, Scratch::zeros(2 * tensors * blocks));
        for (coupling, weight) in &self.0 {
            let (absorbed, kernel) = (scalars(light.element(coupling.absorbed).flat()), &coupling.matrices[degree]);
            let emitted = emission.element_mut(coupling.emitted).flat();
            kernel[REAL].apply(absorbed, &mut product);
            add_scaled(emitted, *weight, &product);
            if let Some(imaginary) = kernel.get(IMAGINARY) {
                imaginary.apply(absorbed, &mut product);
                add_scaled(&mut emitted[..plane], -weight, &product[plane..]);
                add_scaled(&mut emitted[plane..], *weight, &product[..plane]);
            }
        }
    }
}
