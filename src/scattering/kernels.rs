//! Redistribution as matrices on the frequency grid: one for each Legendre moment and domain.
//!
//! Each row is divided by φ(x), and then made to sum to exactly 1 for l = 0 and to 0 for l > 0. In a thick medium
//! any error in those sums would act as a source or a sink of photons.

use super::Site;
use super::coherent::Coherent;
use super::domains::Span;
use super::incoherent::Incoherent;
use super::sublevel_kernels::{Block, sublevel_blocks};
use crate::atom::profile;
use crate::grid::Projector;
use crate::numeric::{Banded, Lanes, WIDTH, pack, parallel};
use num_complex::Complex64;
use std::f64::consts::PI;

/// One layer's kernels. Each list has a matrix for each degree, or none if that kernel does not act.
#[derive(Debug, Default)]
pub struct Kernels {
    /// R_II, and its part in domain 4.
    pub(super) coherent: Vec<Banded>,
    pub(super) coherent_core: Vec<Banded>,
    /// Hummer's R_III, and the parts of either R_III in domains 1 and 3.
    pub(super) incoherent: Vec<Banded>,
    pub(super) incoherent_core: Vec<Banded>,
    pub(super) incoherent_wing: Vec<Banded>,
    /// R_II between sublevels, in place of all of these.
    pub(super) blocks: Vec<Block>,
}

impl Kernels {
    /// For emission at the site's targets, or else at the grid's own nodes.
    pub fn new(site: Site) -> Self {
        let (theory, layer, mut kernels) = (site.theory, site.layer, Self::default());
        if theory.by_sublevels() {
            kernels.blocks = if theory.coherent { sublevel_blocks(site) } else { Vec::new() };
            return kernels;
        }
        let masks = usize::from(theory.domains.is_some());
        if theory.coherent {
            let quadrature = Coherent::new(site);
            [kernels.coherent, kernels.coherent_core, _] =
                tabulate(site, 1 + masks, theory.degree, &|emitted, projector, values| {
                    quadrature.visit(emitted.x, &[0.0], |sample| {
                        let kernel = sample.kernel(0.0).re;
                        let core = sample
                            .angle
                            .edges
                            .as_ref()
                            .map_or(0.0, |edges| edges.coherent_core(emitted, sample.absorbed));
                        sample.angle.spread(&[kernel, kernel * core], values);
                        projector.add(sample.absorbed.x * layer.doppler, values);
                    });
                });
        }
        if theory.incoherent && (theory.hummer || masks > 0) {
            // Far enough that the area left out is small beside the area beyond the grid.
            let reach = 300.0 * site.grid.nodes[0].abs() / layer.doppler;
            let (quadrature, degree) = if theory.hummer {
                (Incoherent::hummer(layer.damping, reach, theory.domains, theory.degree, theory.density), theory.degree)
            } else {
                (Incoherent::complete(layer.damping, reach, theory.domains), 0)
            };
            let [whole, core, wing] = tabulate(site, 1 + 2 * masks, degree, &|emitted, projector, values| {
                quadrature.visit(emitted.x, |angle, absorbed, kernel| {
                    let [core, wing] =
                        angle.edges.as_ref().map_or([0.0; 2], |edges| edges.incoherent(emitted, absorbed));
                    angle.spread(&[kernel, kernel * core, kernel * wing], values);
                    projector.add(absorbed.x * layer.doppler, values);
                });
            });
            kernels.incoherent = if theory.hummer { whole } else { Vec::new() };
            (kernels.incoherent_core, kernels.incoherent_wing) = (core, wing);
        }
        kernels
    }

    /// Each matrix between sublevels, with its degree and the number of spectra in a harmonic that it multiplies.
    pub fn sublevel_matrices(&self) -> impl Iterator<Item = (usize, usize, &Banded)> {
        let degrees = self.blocks.iter().flat_map(|block| block.matrices.iter().enumerate());
        degrees.flat_map(|(degree, parts)| parts.iter().map(move |matrix| (degree, parts.len(), matrix)))
    }
}

/// Adds the samples of one emitted frequency to a projector. The slice is room for their values.
type Sampler<'a> = &'a (dyn Fn(Span, &mut Projector, &mut [f64]) + Sync);

/// The matrices of each degree for up to three `parts`, of which the first is the whole kernel.
fn tabulate(site: Site, parts: usize, degree: usize, sample: Sampler) -> [Vec<Banded>; 3] {
    let mut matrices = in_pieces(site, &|emitted| tabulate_rows(site, emitted, parts, degree, sample)).into_iter();
    std::array::from_fn(|_| matrices.by_ref().take(degree + 1).collect())
}

/// Matrices with a row for each emitted frequency. Free threads share the `rows`, in pieces small enough to even out
/// the costly core.
pub fn in_pieces(site: Site, rows: &(dyn Fn(&[f64]) -> Vec<Banded> + Sync)) -> Vec<Banded> {
    let emitted = site.emitted();
    let pieces: Vec<&[f64]> = emitted.chunks(if parallel::available() > 1 { WIDTH } else { usize::MAX }).collect();
    let mut pieces = parallel::map(pieces.len(), parallel::HEAVY, |piece| rows(pieces[piece])).into_iter();
    let mut matrices = pieces.next().unwrap_or_default();
    for piece in pieces {
        matrices.iter_mut().zip(&piece).for_each(|(matrix, below)| matrix.append(below));
    }
    matrices.iter_mut().for_each(Banded::trim);
    matrices
}

/// Some rows of the same, by part and then by degree.
fn tabulate_rows(site: Site, emitted: &[f64], parts: usize, degree: usize, sample: Sampler) -> Vec<Banded> {
    let (grid, degrees) = (site.grid, degree + 1);
    let (nodes, columns) = (grid.nodes.len(), grid.stored().len());
    let mut projector = Projector::new(grid, parts * degrees);
    let (mut values, mut rows) = (vec![0.0; parts * degrees], vec![0.0; parts * degrees * nodes]);
    let (mut matrices, mut blocks) =
        (vec![Banded::new(columns); parts * degrees], vec![vec![0.0; WIDTH * columns]; parts * degrees]);
    for frequencies in emitted.chunks_exact(WIDTH) {
        for (lane, frequency) in frequencies.iter().enumerate() {
            let width = if site.targets.is_some() { 0.0 } else { grid.width_at(*frequency) };
            sample(
                Span { x: frequency / site.layer.doppler, width: width / site.layer.doppler },
                &mut projector,
                &mut values,
            );
            projector.finish(&mut rows);
            let (span, scale) = (projector.span(), 1.0 / rows[..nodes].iter().sum::<f64>());
            rows.chunks_exact_mut(nodes).for_each(|row| row[span.clone()].iter_mut().for_each(|value| *value *= scale));
            let (isotropic, rest) = rows.split_at_mut(nodes);
            rest.chunks_exact_mut(nodes)
                .take(degree)
                .for_each(|row| set_sum(&mut row[span.clone()], 0.0, &isotropic[span.clone()]));
            for (block, row) in blocks.iter_mut().zip(rows.chunks_exact_mut(nodes)) {
                block[lane * columns..][..columns].copy_from_slice(grid.fold(row, 1.0));
            }
        }
        matrices.iter_mut().zip(&blocks).for_each(|(matrix, block)| matrix.push_dense(block));
    }
    matrices
}

/// Adds to `row` the multiple of `shape`, whose sum is 1, that makes its sum `wanted`.
pub fn set_sum(row: &mut [f64], wanted: f64, shape: &[f64]) {
    let missing = wanted - row.iter().sum::<f64>();
    row.iter_mut().zip(shape).for_each(|(value, share)| *value += missing * share);
}

/// The weights of ∫ Φ(x − centre) J dx on all nodes, which sum to 1 + 0i. They are the trapezoidal rule in the grid's
/// index; the end nodes also take the wings beyond them.
pub fn profile_weights(site: Site, centre: f64) -> Vec<Complex64> {
    let (grid, doppler, damping) = (site.grid, site.layer.doppler, site.layer.damping);
    let weight = |(node, width): (&f64, &f64)| profile(node / doppler - centre, damping) * (width / doppler);
    let mut weights: Vec<Complex64> = grid.nodes.iter().zip(&grid.widths).map(weight).collect();
    let last = weights.len() - 1;
    let tail = (damping * doppler / (grid.nodes[last] + grid.widths[last] / 2.0)).atan() / PI;
    weights[0] += tail;
    weights[last] += tail;
    let sum: Complex64 = weights.iter().sum();
    weights.iter().map(|weight| Complex64::new(weight.re / sum.re, weight.im - sum.im * weight.re / sum.re)).collect()
}

/// The weights of ∫ φ J dx for an even, stored spectrum.
pub fn absorption_weights(site: Site) -> Vec<Lanes> {
    let mut weights: Vec<f64> = profile_weights(site, 0.0).iter().map(|weight| weight.re).collect();
    pack(site.grid.fold(&mut weights, 1.0), |weight| weight)
}
