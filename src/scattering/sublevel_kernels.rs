//! R_II between magnetic sublevels, summed into a few frequency matrices.
//!
//! A photon is absorbed from the lower sublevel l and emitted into f, by way of u and u′. With c the Clebsch-Gordan
//! amplitudes, N = 3/(2J_u + 1), q = u − l and p = u − f, the field's frame has (Bommier 1997b)
//!
//! ```text
//! X_pp′(x) = α_Q N Σ (population)_l c_uf c_u′f c_ul c_u′l ∫ ½ [R_u + R*_u′] J_qq′(x′) dx′,
//! R_u = R_II(x − x_uf, x′ − x_ul).
//! ```
//!
//! Q = u − u′ = p − p′ = q − q′ is conserved, so however large J is, at most 14 blocks join a J_qq′ to an X_pp′.
//! With populations that differ, this is Eq. 1 of Supriya et al. (2016).

use super::Site;
use super::coherent::{Coherent, rounded};
use super::kernels::{in_pieces, set_sum};
use crate::atom::{Component, profile};
use crate::grid::Projector;
use crate::numeric::{Banded, WIDTH};

/// An element (q, q′) of a Hermitian tensor, with q ≥ q′.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element(pub usize, pub usize);

impl Element {
    /// All six, in the order in which they are stored.
    pub const ALL: [Self; 6] = [Self(0, 0), Self(1, 1), Self(2, 2), Self(1, 0), Self(2, 1), Self(2, 0)];

    /// Q.
    pub fn order(self) -> usize {
        self.0 - self.1
    }

    /// Its place among a tensor's nine real spectra: one if it is real, or else two.
    pub fn spectra(self) -> std::ops::Range<usize> {
        let first = [self.0, 3 + 2 * self.1, 7][self.order()];
        first..first + 1 + self.order().min(1)
    }
}

/// What takes one element of J to one element of X/α_Q.
#[derive(Debug)]
pub struct Block {
    pub emitted: Element,
    pub absorbed: Element,
    /// The lower sublevel whose population weighs it, if the populations differ.
    pub lower: Option<usize>,
    /// For each degree: the real part, and, unless Q = 0, the imaginary part.
    pub matrices: Vec<Vec<Banded>>,
}

/// The ways from one lower sublevel to another, or to itself.
struct Route {
    /// x_ul − x_uf, the Raman shift.
    raman: f64,
    /// x_uf for each upper sublevel on the way.
    centres: Vec<f64>,
    /// For each pair of those: their indices, the block that they add to, and N c c c c/2.
    pairs: Vec<([usize; 2], usize, f64)>,
}

fn routes(site: Site, blocks: &mut Vec<Block>) -> Vec<Route> {
    let (atom, mut routes) = (site.atom, Vec::new());
    for (from, to) in (0..atom.lower_count).flat_map(|l| (0..atom.lower_count).map(move |f| (l, f))) {
        let back =
            |up: &Component| atom.components.iter().find(|down| (down.upper, down.lower) == (up.upper, to)).copied();
        let ways: Vec<(Component, Component)> =
            atom.components.iter().filter(|up| up.lower == from).filter_map(|up| Some((*up, back(up)?))).collect();
        let Some((up, down)) = ways.first() else { continue };
        let centres = ways.iter().map(|(_, down)| site.shift(down)).collect();
        let mut route = Route { raman: site.shift(up) - site.shift(down), centres, pairs: Vec::new() };
        for (i, j) in (0..ways.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let ((up, down), (other_up, other_down)) = (ways[i], ways[j]);
            let (emitted, absorbed) = (Element(down.q, other_down.q), Element(up.q, other_up.q));
            let lower = site.theory.aligned.then_some(from);
            let known = blocks.iter().position(|b| (b.emitted, b.absorbed, b.lower) == (emitted, absorbed, lower));
            let block = known.unwrap_or_else(|| {
                blocks.push(Block { emitted, absorbed, lower, matrices: Vec::new() });
                blocks.len() - 1
            });
            let amplitudes = up.amplitude * down.amplitude * other_up.amplitude * other_down.amplitude;
            route.pairs.push(([i, j], block, atom.normalization() * amplitudes / 2.0));
        }
        routes.push(route);
    }
    routes
}

/// The blocks for emission at the site's frequencies. They act on both wings.
pub fn sublevel_blocks(site: Site) -> Vec<Block> {
    let mut blocks = Vec::new();
    let (routes, quadrature) = (routes(site, &mut blocks), Coherent::new(site));
    let mut matrices = in_pieces(site, &|emitted| block_rows(site, emitted, &quadrature, &routes, &blocks)).into_iter();
    for block in &mut blocks {
        let parts = block.emitted.spectra().len();
        block.matrices = (0..=site.theory.degree).map(|_| matrices.by_ref().take(parts).collect()).collect();
    }
    blocks
}

/// Some rows of the same: by block, then by degree, then by part.
fn block_rows(site: Site, emitted: &[f64], quadrature: &Coherent, routes: &[Route], blocks: &[Block]) -> Vec<Banded> {
    let (layer, nodes, degrees) = (site.layer, site.grid.nodes.len(), site.theory.degree + 1);
    // Without precession, nothing would cancel the imaginary parts.
    let phases = [1.0, -f64::from(site.theory.hanle)];
    let mut projectors: Vec<Projector> = (1..=3).map(|ways| Projector::new(site.grid, 2 * ways * degrees)).collect();
    let (mut values, mut rows) = (vec![0.0; 6 * degrees], vec![0.0; 6 * degrees * nodes]);
    // Four rows of each block, part and degree, and each matrix's place among them.
    let mut sums = vec![vec![0.0; WIDTH * nodes]; blocks.len() * 2 * degrees];
    let mut places = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        for degree in 0..degrees {
            places.extend((0..block.emitted.spectra().len()).map(|part| (2 * index + part) * degrees + degree));
        }
    }
    let mut matrices: Vec<Banded> = places.iter().map(|_| Banded::with_room(emitted.len(), nodes)).collect();
    for frequencies in emitted.chunks_exact(WIDTH) {
        for (lane, route) in (0..WIDTH).flat_map(|lane| routes.iter().map(move |route| (lane, route))) {
            let (x, projector) = (frequencies[lane] / layer.doppler, &mut projectors[route.centres.len() - 1]);
            quadrature.visit(x, &route.centres, |sample| {
                for (centre, values) in route.centres.iter().zip(values.chunks_exact_mut(2 * degrees)) {
                    let kernel = sample.kernel(*centre);
                    sample.angle.spread(&[kernel.re, kernel.im], values);
                }
                let [near, exact] =
                    [rounded(route.raman), route.raman].map(|shift| (sample.absorbed.x + shift) * layer.doppler);
                projector.add_near(near, exact, &values);
            });
            projector.finish(&mut rows);
            let span = projector.span();
            for (centre, rows) in route.centres.iter().zip(rows.chunks_exact_mut(2 * degrees * nodes)) {
                // The rows of degree 0 sum to Φ, and the others to 0.
                let (exact, (real, others)) = (profile(x - centre, layer.damping), rows.split_at_mut(nodes));
                let real = &mut real[span.clone()];
                let scale = 1.0 / real.iter().sum::<f64>();
                real.iter_mut().for_each(|value| *value *= scale);
                for (index, row) in others.chunks_exact_mut(nodes).enumerate() {
                    set_sum(&mut row[span.clone()], if index + 1 == degrees { exact.im } else { 0.0 }, real);
                }
                real.iter_mut().for_each(|value| *value *= exact.re);
            }
            for ([i, j], block, factor) in &route.pairs {
                for kernel in 0..if i == j { degrees } else { 2 * degrees } {
                    let [own, other] = [i, j].map(|way| &rows[(way * 2 * degrees + kernel) * nodes..][span.clone()]);
                    let sum = &mut sums[block * 2 * degrees + kernel][lane * nodes..][span.clone()];
                    let sign = phases[kernel / degrees];
                    for ((sum, own), other) in sum.iter_mut().zip(own).zip(other) {
                        *sum += factor * (sign.abs() * own + sign * other);
                    }
                }
            }
        }
        for (matrix, place) in matrices.iter_mut().zip(&places) {
            matrix.push_dense(&sums[*place]);
            sums[*place].fill(0.0);
        }
    }
    matrices
}
