//! The scattering expansion (Sampoorna 2011, Eqs. 14-16 and Sect. 6; Frisch et al. 2009).
//!
//! The intensity is that of the scalar problem. Order 1 polarizes it by one scattering; each later order scatters the
//! polarized light of the one before once more. The intensity gets no feedback, so the sum is not the full solution.

use super::discrete::{Discretization, System};
use super::iterate::Estimate;
use crate::Error;
use crate::atom::Multipole;
use crate::grid::PerNode;
use crate::numeric::long::{max_abs, update};
use crate::numeric::{Flat, Lanes, shaped_mut};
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
    /// Up to `orders`, from the `solution` of the `scalar` version of `discrete`.
    pub fn new(
        discrete: &Discretization,
        kernels: &PerNode<Kernels>,
        scalar: &Discretization,
        solution: &Estimate,
        orders: u32,
    ) -> Result<Self, Error> {
        let transfer = discrete.transfer();
        let system = System::new(discrete, &transfer, kernels);
        let mut intensity = system.dark();
        let (scalar_field, (moments, blocks)) = (scalar.view(&solution.radiation), discrete.node_shape());
        let mut field = shaped_mut(&mut intensity, (discrete.nodes(), moments, blocks));
        for (own, moment) in scalar.moments.list.iter().enumerate() {
            let missing = || Error::Internal("a moment of the scalar problem is not among the polarized ones".into());
            let place = discrete.moments.list.iter().position(|other| other == moment).ok_or_else(missing)?;
            for (mut all, scalar) in field.outer_iter_mut().zip(scalar_field.outer_iter()) {
                all.row_mut(place).flat().copy_from_slice(scalar.row(own).flat());
            }
        }
        let mut term = system.pass(&intensity, true);
        let mut expansion = Self { radiation: term.clone(), terms: Vec::new() };
        for _ in 1..orders {
            let polarized_source = |node: usize, source: &mut [Lanes]| {
                system.source(node, &term, false, source);
                let spectra = discrete.moments.list.iter().zip(source.chunks_exact_mut(blocks));
                spectra
                    .filter(|(moment, _)| moment.multipole == Multipole::K0)
                    .for_each(|(_, spectrum)| spectrum.fill(Lanes::ZERO));
            };
            let mut next = transfer.apply(discrete.node_length(), &polarized_source, false, &|_, _| {});
            term.clone_from(&next);
            solution.scale.divide(&mut next);
            let size = max_abs(&next);
            expansion.terms.push(size);
            if !(NEGLIGIBLE..RUNAWAY).contains(&size) {
                break;
            }
            update(&mut expansion.radiation, 1.0, [(1.0, &term)]);
        }
        Ok(expansion)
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
