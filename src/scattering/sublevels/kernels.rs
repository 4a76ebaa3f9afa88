//! R_II between sublevels as frequency matrices: the sum of `routes.rs`, row by row.

use super::hermitian::{IMAGINARY, REAL, parts};
use super::lattice::{Lattice, rounded};
use super::routes::{Coupling, Route, Routes};
use crate::atom::Atom;
use crate::numeric::{Banded, Lanes, WIDTH, blocks, splat};
use crate::scattering::coherent::Coherent;
use crate::scattering::kernels::in_pieces;
use crate::scattering::{Setting, Theory};
use ndarray::Array2;
use std::ops::Range;

/// The couplings for emission at the setting's frequencies. They act on both wings.
pub fn couplings(setting: Setting) -> Vec<Coupling> {
    if !setting.physics.branches.coherent() {
        return Vec::new();
    }
    let (mut routes, quadrature) = (Routes::new(setting), Coherent::new(setting));
    let mut matrices = in_pieces(setting, &|emitted| rows(setting, emitted, &quadrature, &routes));
    let degrees = setting.quadrature.degree + 1;
    for coupling in &mut routes.couplings {
        let of_degree = |degree: usize| {
            let of_part = |part| std::mem::take(&mut matrices[(coupling.place + part) * degrees + degree]);
            (0..parts(coupling.emitted)).map(of_part).collect()
        };
        coupling.matrices = (0..degrees).map(of_degree).collect();
    }
    routes.couplings
}

/// How many real matrices the couplings have in each degree, at most: one for each ordered pair of ways. Unless the
/// populations differ, the 14 couplings share 19.
pub fn matrix_count(atom: &Atom, theory: Theory) -> usize {
    let mut ways = Array2::<usize>::zeros((atom.lower_count, atom.lower_count));
    for up in &atom.components {
        atom.components.iter().filter(|down| down.upper == up.upper).for_each(|down| ways[[up.lower, down.lower]] += 1);
    }
    let pairs: usize = ways.iter().map(|ways| ways * ways).sum();
    if theory == Theory::PolarizedLowerLevel { pairs } else { pairs.min(19) }
}

/// Rows of weights on the grid's nodes, which are zero outside a `span`.
struct Rows {
    values: Vec<f64>,
    /// That of a row, which has room for whole blocks beyond the last node.
    length: usize,
    span: Range<usize>,
}

const NO_SPAN: Range<usize> = Range { start: usize::MAX, end: 0 };

impl Rows {
    fn new(count: usize, nodes: usize) -> Self {
        Self { values: vec![0.0; count * (nodes + 3 * WIDTH)], length: nodes + 3 * WIDTH, span: NO_SPAN }
    }

    #[inline]
    fn cover(&mut self, span: Range<usize>) {
        self.span = self.span.start.min(span.start)..self.span.end.max(span.end);
    }

    #[inline]
    fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.length..][self.span.clone()]
    }

    /// Adds `factor` · `blocks` to a row, from a `node` on.
    #[inline(always)]
    fn add(&mut self, [row, node]: [usize; 2], factor: f64, blocks: impl Iterator<Item = Lanes>) {
        for (sums, block) in self.values[row * self.length + node..].as_chunks_mut::<WIDTH>().0.iter_mut().zip(blocks) {
            *sums = block.mul_add(splat(factor), Lanes::from(*sums)).to_array();
        }
    }

    fn clear(&mut self) {
        let span = std::mem::replace(&mut self.span, NO_SPAN);
        self.values.chunks_exact_mut(self.length).for_each(|row| row[span.clone()].fill(0.0));
    }
}

/// Some rows of the couplings' matrices, by [`Coupling::place`] and then by degree.
fn rows(setting: Setting, emitted: &[f64], quadrature: &Coherent, routes: &Routes) -> Vec<Banded> {
    let (grid, doppler, degrees) = (setting.grid, setting.optics.doppler, setting.quadrature.degree + 1);
    let (nodes, count) = (grid.nodes.len(), routes.matrices() * degrees);
    let mut lattice = Lattice::new(setting, quadrature, &routes.centres);
    // For each route: its kernels' rows, their places in a sample, its shift, and the node of its last sample.
    let with_rows = |route: &Route| {
        let kernels = route.centres.iter().flat_map(|centre| [(*centre, REAL), (*centre, IMAGINARY)]);
        let lattice = &lattice;
        let places: Vec<usize> =
            kernels.flat_map(|(centre, part)| (0..degrees).map(move |l| lattice.place(centre, part, l))).collect();
        (Rows::new(places.len(), nodes), places, [route.raman, rounded(route.raman)], nodes / 2)
    };
    let mut kernels: Vec<_> = routes.routes.iter().map(with_rows).collect();
    let mut sums: [Rows; WIDTH] = std::array::from_fn(|_| Rows::new(count, nodes));
    let mut matrices: Vec<Banded> = (0..count).map(|_| Banded::with_room(emitted.len(), nodes)).collect();
    for block in emitted.chunks_exact(WIDTH) {
        for (frequency, sums) in block.iter().zip(&mut sums) {
            for (absorbed, values) in lattice.row(frequency / doppler) {
                for (rows, places, shifts, last) in &mut kernels {
                    let (node, weights) = grid.weights(shifts.map(|shift| (absorbed + shift) * doppler), last);
                    rows.cover(node..node + 2 * WIDTH);
                    for (row, place) in places.iter().enumerate() {
                        rows.add([row, node], values[*place], weights.into_iter());
                    }
                }
            }
            for (route, (rows, ..)) in routes.routes.iter().zip(&mut kernels) {
                rows.span.end = rows.span.start + (rows.span.len() - 1).next_multiple_of(WIDTH);
                sums.cover(rows.span.clone());
                for (share, degree) in route.shares.iter().flat_map(|share| (0..degrees).map(move |l| (share, l))) {
                    let kernel = blocks(rows.row(share.kernel * degrees + degree));
                    sums.add([share.matrix * degrees + degree, rows.span.start], share.weight, kernel);
                }
                rows.clear();
            }
        }
        for (index, matrix) in matrices.iter_mut().enumerate() {
            matrix.push(sums.each_ref().map(|rows| {
                let row = rows.row(index);
                (rows.span.start, &row[..row.iter().rposition(|value| *value != 0.0).map_or(0, |last| last + 1)])
            }));
        }
        sums.iter_mut().for_each(Rows::clear);
    }
    matrices
}
