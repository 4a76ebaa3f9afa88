//! The scattering expansion (Sampoorna 2011, Sects. 3 and 6; Frisch et al. 2009).
//!
//! The intensity is that of the scalar problem. Order 1 polarizes it by one scattering; each later order scatters the
//! polarized light of the one before once more. The intensity gets no feedback, so the sum is not the full solution.

use super::iterate::Estimate;
use super::model::Model;
use super::system::System;
use crate::grid::PerDepth;
use crate::numeric::Lanes;
use crate::numeric::long::{max_abs, update};
use crate::scattering::Kernels;

/// The series ends early at an order smaller or larger than these, relative to the mean intensity.
const NEGLIGIBLE: f64 = 1e-14;
const RUNAWAY: f64 = 1e6;

/// The radiation field whose next scattering gives the polarization up to some order.
pub struct Expansion {
    pub radiation: Vec<Lanes>,
    /// The size of each order after the first, relative to the mean intensity.
    pub terms: Vec<f64>,
}

impl Expansion {
    /// Up to `orders`, from the `solution` of the `scalar` version of `model`.
    pub fn new(model: &Model, kernels: &PerDepth<Kernels>, scalar: &Model, solution: &Estimate, orders: u32) -> Self {
        let (transfer, blocks) = (model.transfer(), model.frequencies.blocks());
        let system = System::new(model, &transfer, kernels);
        let mut intensity = system.dark();
        let places: Vec<_> =
            scalar.moments.list.iter().map(|own| model.moments.list.iter().position(|m| m == own)).collect();
        for (all, own) in
            intensity.chunks_exact_mut(model.node_length()).zip(solution.radiation.chunks_exact(scalar.node_length()))
        {
            for (place, spectrum) in places.iter().flatten().zip(own.chunks_exact(blocks)) {
                all[place * blocks..][..blocks].copy_from_slice(spectrum);
            }
        }
        let mut term = system.pass(&intensity, true);
        let mut expansion = Self { radiation: term.clone(), terms: Vec::new() };
        for _ in 1..orders {
            let polarized_source = |node: usize, source: &mut [Lanes]| {
                system.source(node, &term, false, source);
                let spectra = model.moments.list.iter().zip(source.chunks_exact_mut(blocks));
                spectra
                    .filter(|(moment, _)| moment.component == 0)
                    .for_each(|(_, spectrum)| spectrum.fill(Lanes::ZERO));
            };
            let mut next = transfer.apply(model.node_length(), &polarized_source, false, &|_, _| {});
            term.clone_from(&next);
            solution.scale.divide(&mut next);
            let size = max_abs(&next);
            expansion.terms.push(size);
            if !(NEGLIGIBLE..RUNAWAY).contains(&size) {
                break;
            }
            update(&mut expansion.radiation, 1.0, [(1.0, &term)]);
        }
        expansion
    }

    /// Whether the last orders grow rather than shrink.
    pub fn diverges(&self) -> bool {
        matches!(self.terms[..], [.., earlier, _, last] if last > earlier)
            || self.terms.iter().any(|size| *size >= RUNAWAY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_series_diverges_when_its_last_terms_grow() {
        let diverges = |terms: &[f64]| Expansion { radiation: vec![], terms: terms.to_vec() }.diverges();
        assert!(diverges(&[0.1, 0.05, 0.06, 0.08]) && diverges(&[f64::INFINITY]));
        assert!(!diverges(&[0.05, 0.06, 0.04, 0.03]) && !diverges(&[]));
    }
}
