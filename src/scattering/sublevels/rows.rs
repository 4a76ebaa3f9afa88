//! Projects the samples of R_II on the frequency grid, and sums them into matrices, row by row.

use super::hermitian::{IMAGINARY, REAL};
use super::lattice::{Lattice, rounded};
use super::routes::Route;
use crate::atom::profile;
use crate::numeric::{Banded, Lanes, WIDTH, add_scaled, scalars, scalars_mut, splat, zeros};
use crate::scattering::Setting;
use crate::scattering::coherent::Coherent;
use crate::scattering::kernels::in_pieces;
use std::ops::Range;

/// The `count` matrices in which the `routes` have shares, by matrix and then by degree.
pub fn tabulate(setting: Setting, centres: &[f64], routes: &[Route], count: usize) -> Vec<Banded> {
    let quadrature = Coherent::new(setting);
    in_pieces(setting, &|emitted| rows(setting, emitted, Lattice::new(setting, &quadrature, centres), routes, count))
}

/// Rows of weights on the grid's nodes, which are zero outside a `span` of blocks.
struct Rows {
    values: Vec<Lanes>,
    /// The blocks in a row, which has room beyond the last node.
    length: usize,
    span: Range<usize>,
}

const NO_SPAN: Range<usize> = Range { start: usize::MAX, end: 0 };

impl Rows {
    fn new(count: usize, nodes: usize) -> Self {
        let length = nodes / WIDTH + 2;
        Self { values: zeros(count * length), length, span: NO_SPAN }
    }

    #[inline]
    fn cover(&mut self, span: Range<usize>) {
        self.span = self.span.start.min(span.start)..self.span.end.max(span.end);
    }

    #[inline]
    fn row(&self, row: usize) -> &[Lanes] {
        &self.values[row * self.length..][self.span.clone()]
    }

    /// Adds to each row its value times the `weights` of a `node` and the next seven.
    #[inline(always)]
    fn add_sample(&mut self, values: impl Iterator<Item = f64>, node: usize, weights: [Lanes; 2]) {
        self.cover(node / WIDTH..(node + 2 * WIDTH - 1).div_ceil(WIDTH));
        for (row, value) in scalars_mut(&mut self.values).chunks_exact_mut(WIDTH * self.length).zip(values) {
            for (sums, weights) in row[node..][..2 * WIDTH].as_chunks_mut::<WIDTH>().0.iter_mut().zip(weights) {
                *sums = weights.mul_add(splat(value), Lanes::from(*sums)).to_array();
            }
        }
    }

    /// Adds to each of some `rows` the multiple of the first that gives it the `wanted` sum.
    fn normalize(&mut self, rows: Range<usize>, wanted: impl Fn(usize) -> f64) {
        let total = |row: &[Lanes]| row.iter().fold(Lanes::ZERO, |sum, block| sum + *block).reduce_add();
        let (first, others) = self.values[rows.start * self.length..rows.end * self.length].split_at_mut(self.length);
        let first = &mut first[self.span.clone()];
        let scale = 1.0 / total(first);
        for (index, row) in (1..).zip(others.chunks_exact_mut(self.length)) {
            let row = &mut row[self.span.clone()];
            add_scaled(row, (wanted(index) - total(row)) * scale, first);
        }
        first.iter_mut().for_each(|block| *block *= splat(wanted(0) * scale));
    }

    fn clear(&mut self) {
        let span = std::mem::replace(&mut self.span, NO_SPAN);
        self.values.chunks_exact_mut(self.length).for_each(|row| row[span.clone()].fill(Lanes::ZERO));
    }
}

/// Some rows of [`tabulate`]'s matrices. The kernel of a centre sums to exactly Φ(x − centre) in degree 0, and to 0 in the others.
fn rows(setting: Setting, emitted: &[f64], mut lattice: Lattice, routes: &[Route], count: usize) -> Vec<Banded> {
    let (grid, doppler, degrees) = (setting.grid, setting.optics.doppler, setting.quadrature.degree + 1);
    let (nodes, count) = (grid.nodes.len(), count * degrees);
    // For each route: its kernels' rows, their places in a sample, its shift, and the node of its last sample.
    let with_rows = |route: &Route| {
        let kernels = route.centres.iter().flat_map(|centre| [(*centre, REAL), (*centre, IMAGINARY)]);
        let lattice = &lattice;
        let places: Vec<usize> =
            kernels.flat_map(|(centre, part)| (0..degrees).map(move |l| lattice.place(centre, part, l))).collect();
        (Rows::new(places.len(), nodes), places, [route.raman, rounded(route.raman)], nodes / 2)
    };
    let mut kernels: Vec<_> = routes.iter().map(with_rows).collect();
    let mut sums: [Rows; WIDTH] = std::array::from_fn(|_| Rows::new(count, nodes));
    let mut matrices: Vec<Banded> =
        (0..count).map(|_| Banded::with_room(emitted.len(), nodes, nodes.min(64))).collect();
    for block in emitted.chunks_exact(WIDTH) {
        // The nodes that any of its rows reaches.
        let mut band = NO_SPAN;
        for (frequency, sums) in block.iter().zip(&mut sums) {
            let x = frequency / doppler;
            for (absorbed, values) in lattice.row(x) {
                for (rows, places, shifts, last) in &mut kernels {
                    let (reached, weights) = grid.weights(shifts.map(|shift| (absorbed + shift) * doppler), last);
                    rows.add_sample(places.iter().map(|place| values[*place]), reached.start, weights);
                    band = band.start.min(reached.start)..band.end.max(reached.end);
                }
            }
            for (route, (rows, ..)) in routes.iter().zip(&mut kernels) {
                for (index, centre) in route.centres.iter().enumerate() {
                    let exact = profile(x - lattice.centre(*centre), setting.optics.damping);
                    let wanted = |row: usize| {
                        if row.is_multiple_of(degrees) { [exact.re, exact.im][row / degrees] } else { 0.0 }
                    };
                    rows.normalize(2 * index * degrees..2 * (index + 1) * degrees, wanted);
                }
                sums.cover(rows.span.clone());
                for (share, degree) in route.shares.iter().flat_map(|share| (0..degrees).map(move |l| (share, l))) {
                    let sum = &mut sums.values[(share.matrix * degrees + degree) * sums.length + rows.span.start..];
                    add_scaled(sum, share.weight, rows.row(share.kernel * degrees + degree));
                }
                rows.clear();
            }
        }
        for (index, matrix) in matrices.iter_mut().enumerate() {
            matrix.push_band(
                band.start,
                sums.each_ref().map(|rows| &scalars(&rows.values[index * rows.length..])[band.clone()]),
            );
        }
        sums.iter_mut().for_each(Rows::clear);
    }
    matrices
}
