//! The emission of R_II: the kernels' couplings, each times its α_uu′ ρ_ll.

use super::hermitian::{Hermitian, IMAGINARY, REAL};
use super::kernels::Coupling;
use crate::medium::Branching;
use crate::numeric::{Flat, Lanes, Scratch, add_scaled, scalars, splat};
use crate::scattering::Setting;
use ndarray::Axis;
use num_complex::Complex64;

/// R_II at one depth.
pub struct TypeTwo<'a>(Vec<(&'a Coupling, Complex64)>);

impl<'a> TypeTwo<'a> {
    /// With the setting's couplings.
    pub fn new(setting: Setting, couplings: &'a [Coupling]) -> Self {
        let optics = setting.optics;
        let weighed = |coupling: &'a Coupling| {
            let [u, u_prime] = coupling.upper.map(|upper| optics.upper_energies[upper]);
            let population = coupling.lower.map_or(1.0, |lower| optics.population(lower));
            (coupling, population * Branching::precessing(setting.alpha(), u - u_prime))
        };
        Self(couplings.iter().map(weighed).collect())
    }

    /// Adds X^II to `emission`, for `light` in harmonics of one `degree`.
    pub fn emit(&self, degree: usize, light: &Hermitian, emission: &mut Hermitian) {
        let (tensors, blocks) = emission.dim();
        let plane = tensors * blocks;
        // The real and the imaginary kernel, each on the real and the imaginary part of the light.
        let [mut by_real, mut by_imaginary] = [2 * plane; 2].map(Scratch::zeros);
        for (coupling, weight) in self.0.iter().filter(|(coupling, _)| light.has(coupling.absorbed)) {
            let (absorbed, kernel) = (scalars(light.element(coupling.absorbed).flat()), &coupling.matrices[degree]);
            let emitted = emission.element_mut(coupling.emitted);
            kernel[REAL].apply(absorbed, &mut by_real);
            if coupling.emitted.projection() == 0 {
                add_scaled(emitted.flat(), weight.re, &by_real);
                continue;
            }
            kernel[IMAGINARY].apply(absorbed, &mut by_imaginary);
            let ((re_re, re_im), (im_re, im_im)) = (by_real.split_at(plane), by_imaginary.split_at(plane));
            let (real, imaginary) = emitted.split_at(Axis(0), IMAGINARY);
            let (a, b): (Lanes, Lanes) = (splat(weight.re), splat(weight.im));
            for (k, (real, imaginary)) in real.flat().iter_mut().zip(imaginary.flat()).enumerate() {
                let (x, y) = (re_re[k] - im_im[k], re_im[k] + im_re[k]);
                (*real, *imaginary) = (*real + a * x - b * y, *imaginary + a * y + b * x);
            }
        }
    }
}
