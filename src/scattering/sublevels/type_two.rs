//! The emission of R_II: the kernels' couplings, each times its α ρ_ll.

use super::hermitian::{Hermitian, IMAGINARY, REAL, parts};
use super::routes::Coupling;
use crate::numeric::{Banded, Block, Flat, Scratch, add_scaled, numbers, room};
use crate::scattering::Setting;

/// R_II at one depth.
pub struct TypeTwo<'a>(Vec<(&'a Coupling, f64)>);

impl<'a> TypeTwo<'a> {
    /// With the setting's couplings. Light that `is_axial` about the field needs only those with Q = 0.
    pub fn new(setting: Setting, couplings: &'a [Coupling], is_axial: bool) -> Self {
        let population = |coupling: &Coupling| coupling.lower.map_or(1.0, |lower| setting.optics.population(lower));
        let needed = couplings.iter().filter(|coupling| !is_axial || coupling.emitted.projection() == 0);
        Self(needed.map(|coupling| (coupling, setting.alpha() * population(coupling))).collect())
    }

    /// The sum of one degree's `matrices` that takes natural light to the mean of X^II, unless there is no R_II.
    pub fn scalar<T: Block>(&self, matrices: &[Banded<T>]) -> Option<Banded<T>> {
        let diagonal = self.0.iter().filter(|(coupling, _)| coupling.emitted.projection() == 0);
        let terms: Vec<_> = diagonal.map(|(coupling, weight)| (weight / 3.0, &matrices[coupling.place])).collect();
        Some(Banded::sum(&terms, matrices.first()?))
    }

    /// Adds X^II to `emission`, for `light` in harmonics of the degree that has these `matrices`.
    pub fn emit<T: Block>(&self, matrices: &[Banded<T>], light: &Hermitian<T>, emission: &mut Hermitian<T>) {
        let (tensors, blocks) = emission.dim();
        // One part of the kernel, on the real and the imaginary part of the light.
        let (plane, mut scratch) = (tensors * blocks, Scratch::default());
        let product = room::<T>(&mut scratch, 2 * plane);
        for (coupling, weight) in &self.0 {
            let (absorbed, kernel) = (numbers(light.element(coupling.absorbed).flat()), &matrices[coupling.place..]);
            let emitted = emission.element_mut(coupling.emitted).flat();
            kernel[REAL].apply(absorbed, product);
            add_scaled(emitted, *weight, product);
            if parts(coupling.emitted) > 1 {
                kernel[IMAGINARY].apply(absorbed, product);
                add_scaled(&mut emitted[..plane], -weight, &product[plane..]);
                add_scaled(&mut emitted[plane..], *weight, &product[..plane]);
            }
        }
    }
}
