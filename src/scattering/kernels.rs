//! Redistribution as matrices on the frequency grid, and what the two theories share in making them.

use super::sublevels::Directional;
use super::{Setting, Theory, sublevels, weak_field};
use crate::atom::profiles;
use crate::numeric::{
    Banded, Block, Lanes, WIDTH, add_scaled, blocks, multiply, numbers, parallel, room, scalars, scalars_mut, splat,
};
use num_complex::Complex;
use std::f64::consts::PI;
use std::sync::Arc;

/// One layer's kernels. Copies share them.
#[derive(Clone, Debug)]
pub enum Kernels {
    /// Hummer's functions, with their parts in the Hanle domains.
    WeakField(Arc<weak_field::Kernels>),
    /// R_II between sublevels.
    Sublevels(Arc<sublevels::Kernels>),
}

/// What of one layer's kernels serves any other weak field, on the same grid and with the same quadrature.
#[derive(Default)]
pub struct Reusable(Option<Arc<sublevels::Expansion>>);

impl Kernels {
    /// For emission at the setting's targets, or else at the grid's own nodes.
    pub fn new(setting: Setting) -> Self {
        Self::reusing(setting, &Reusable::default())
    }

    /// The same, from `earlier` ones if those are of this layer.
    pub fn reusing(setting: Setting, earlier: &Reusable) -> Self {
        match setting.physics.theory {
            Theory::WeakField { type_three, .. } => {
                Self::WeakField(weak_field::Kernels::new(setting, type_three).into())
            }
            Theory::HanleZeeman | Theory::PolarizedLowerLevel => {
                Self::Sublevels(sublevels::Kernels::new(setting, earlier.0.clone()).into())
            }
        }
    }

    /// See [`Reusable`].
    pub fn reusable(&self) -> Reusable {
        Reusable(if let Self::Sublevels(kernels) = self { kernels.expansion.clone() } else { None })
    }

    /// Runs each product of R_II between sublevels on `tensors(degree)` harmonics, and counts the multiplications.
    pub fn multiply(&self, tensors: impl Fn(usize) -> usize, [input, output]: &mut [Vec<Lanes>; 2]) -> usize {
        fn products<T: Block>(
            own: &sublevels::Kernels,
            matrices: &[Banded<T>],
            tensors: usize,
            [input, output]: [&mut Vec<Lanes>; 2],
        ) -> usize {
            let mut count = 0;
            for coupling in &own.couplings {
                let parts = if coupling.emitted.projection() == 0 { 1 } else { 2 };
                for matrix in &matrices[coupling.place..][..parts] {
                    let blocks = parts * tensors * matrix.columns() / WIDTH;
                    matrix.apply(numbers::<T>(room(input, blocks)), room::<T>(output, blocks));
                    count += parts * tensors * matrix.elements();
                }
            }
            count
        }
        let Self::Sublevels(own) = self else { return 0 };
        let higher = (1..).zip(0..).map(|(degree, index)| (tensors(degree), index));
        products(own, &own.matrices.averaged, tensors(0), [input, output])
            + match &own.matrices.directional {
                Directional::Single(all) => {
                    higher.take(all.len()).map(|(n, k)| products(own, &all[k], n, [input, output])).sum::<usize>()
                }
                Directional::Double(all) => {
                    higher.take(all.len()).map(|(n, k)| products(own, &all[k], n, [input, output])).sum()
                }
            }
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

/// Φ(x − centre) at some `frequencies`.
pub fn profile_spectrum(setting: Setting, frequencies: &[f64], centre: f64) -> Complex<Vec<Lanes>> {
    let at = |block: Lanes| profiles(block / splat(setting.optics.doppler) - splat(centre), setting.optics.damping);
    let (re, im) = blocks(frequencies).map(at).map(|value| (value.re, value.im)).unzip();
    Complex::new(re, im)
}

/// The weights of ∫ Φ(x − centre) J dx, from that `profile` on all nodes. They sum to 1 + 0i, and are the trapezoidal rule in the grid's
/// index; the end nodes also take the wings beyond them.
pub fn profile_weights(setting: Setting, profile: Complex<Vec<Lanes>>, centre: f64) -> Complex<Vec<Lanes>> {
    let (grid, doppler, damping) = (setting.grid, setting.optics.doppler, setting.optics.damping);
    let Complex { mut re, mut im } = profile;
    let widths: Vec<Lanes> = blocks(&grid.widths).map(|width| width / splat(doppler)).collect();
    multiply(&mut re, &widths);
    multiply(&mut im, &widths);
    let line = grid.nearest_line(centre * doppler);
    for end in [0, grid.nodes.len() - 1] {
        let beyond = (grid.nodes[end] - line).abs() + grid.widths[end] / 2.0;
        scalars_mut(&mut re)[end] += (damping * doppler / beyond).atan() / PI;
    }
    let [area, dispersion] = [&re, &im].map(|part| scalars(part).iter().sum::<f64>());
    re.iter_mut().for_each(|weight| *weight /= splat(area));
    add_scaled(&mut im, -dispersion, &re);
    Complex::new(re, im)
}

/// The weights of ∫ φ J dx for an unsplit line and an even, stored spectrum.
pub fn absorption_weights(setting: Setting) -> Vec<Lanes> {
    let mut weights = profile_weights(setting, profile_spectrum(setting, &setting.grid.nodes, 0.0), 0.0).re;
    blocks(setting.grid.fold(scalars_mut(&mut weights), 1.0)).collect()
}
