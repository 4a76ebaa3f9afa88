//! Redistribution as matrices on the frequency grid, and what the two theories share in making them.

use super::{Setting, Theory, sublevels, weak_field};
use crate::atom::profile;
use crate::numeric::{Banded, Lanes, WIDTH, blocks, parallel};
use num_complex::Complex64;
use std::f64::consts::PI;

/// One layer's kernels.
#[derive(Debug)]
pub enum Kernels {
    /// Hummer's functions, with their parts in the Hanle domains.
    WeakField(weak_field::Kernels),
    /// R_II between sublevels.
    Sublevels(Vec<sublevels::Coupling>),
}

impl Kernels {
    /// For emission at the setting's targets, or else at the grid's own nodes.
    pub fn new(setting: Setting) -> Self {
        match setting.physics.theory {
            Theory::WeakField { type_three, .. } => Self::WeakField(weak_field::Kernels::new(setting, type_three)),
            Theory::HanleZeeman | Theory::PolarizedLowerLevel => Self::Sublevels(sublevels::couplings(setting)),
        }
    }

    /// Each matrix between sublevels, with its degree and the number of spectra in a harmonic that it multiplies.
    pub fn sublevel_matrices(&self) -> impl Iterator<Item = (usize, usize, &Banded)> {
        let couplings = if let Self::Sublevels(couplings) = self { &couplings[..] } else { &[] };
        let degrees = couplings.iter().flat_map(|coupling| coupling.matrices.iter().enumerate());
        degrees.flat_map(|(degree, parts)| parts.iter().map(move |matrix| (degree, parts.len(), matrix)))
    }
}

/// Matrices with a row for each emitted frequency. Free threads share the `rows`, in pieces small enough to even out
/// the costly core.
pub fn in_pieces(setting: Setting, rows: &(dyn Fn(&[f64]) -> Vec<Banded> + Sync)) -> Vec<Banded> {
    let emitted = setting.emitted();
    let pieces: Vec<&[f64]> = emitted.chunks(if parallel::available() > 1 { WIDTH } else { usize::MAX }).collect();
    let mut pieces = parallel::map(pieces.len(), parallel::HEAVY, |piece| rows(pieces[piece]));
    let mut matrices = pieces.remove(0);
    for piece in pieces {
        matrices.iter_mut().zip(&piece).for_each(|(matrix, below)| matrix.append(below));
    }
    matrices.iter_mut().for_each(Banded::trim);
    matrices
}

/// The weights of ∫ Φ(x − centre) J dx on all nodes, which sum to 1 + 0i. They are the trapezoidal rule in the grid's
/// index; the end nodes also take the wings beyond them.
pub fn profile_weights(setting: Setting, centre: f64) -> Vec<Complex64> {
    let (grid, doppler, damping) = (setting.grid, setting.optics.doppler, setting.optics.damping);
    let weight = |(node, width): (&f64, &f64)| profile(node / doppler - centre, damping) * (width / doppler);
    let mut weights: Vec<Complex64> = grid.nodes.iter().zip(&grid.widths).map(weight).collect();
    let line = grid.nearest_line(centre * doppler);
    for end in [0, weights.len() - 1] {
        weights[end] += (damping * doppler / ((grid.nodes[end] - line).abs() + grid.widths[end] / 2.0)).atan() / PI;
    }
    let sum: Complex64 = weights.iter().sum();
    weights.iter().map(|weight| Complex64::new(weight.re / sum.re, weight.im - sum.im * weight.re / sum.re)).collect()
}

/// The weights of ∫ φ J dx for an unsplit line and an even, stored spectrum.
pub fn absorption_weights(setting: Setting) -> Vec<Lanes> {
    let mut weights: Vec<f64> = profile_weights(setting, 0.0).iter().map(|weight| weight.re).collect();
    blocks(setting.grid.fold(&mut weights, 1.0)).collect()
}
