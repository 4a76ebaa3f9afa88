//! R_II between sublevels as frequency matrices: the sum of `routes.rs`, row by row.

use super::hermitian::{IMAGINARY, REAL, parts};
use super::routes::{Coupling, Route, routes};
use crate::atom::{Atom, profile};
use crate::grid::Projector;
use crate::numeric::{Banded, Flat, WIDTH, shaped_mut};
use crate::scattering::coherent::{Coherent, rounded};
use crate::scattering::kernels::{in_pieces, set_sum};
use crate::scattering::{Setting, Theory};
use ndarray::{Array2, Array4, ArrayViewMut3, Axis};
use std::ops::Range;

/// The couplings for emission at the setting's frequencies. They act on both wings.
pub fn couplings(setting: Setting) -> Vec<Coupling> {
    if !setting.physics.branches.coherent() {
        return Vec::new();
    }
    let ((routes, mut couplings), quadrature) = (routes(setting), Coherent::new(setting));
    let mut matrices =
        in_pieces(setting, &|emitted| rows(setting, emitted, &quadrature, &routes, &couplings)).into_iter();
    for coupling in &mut couplings {
        let of_degree = |_| matrices.by_ref().take(parts(coupling.emitted)).collect();
        coupling.matrices = (0..=setting.quadrature.degree).map(of_degree).collect();
    }
    couplings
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

/// Adds to `projector` each R_u of a `route`, for emission at `x`. `values` is room for one sample of them all.
fn sample(route: &Route, [x, doppler]: [f64; 2], quadrature: &Coherent, projector: &mut Projector, values: &mut [f64]) {
    let per_centre = values.len() / route.centres.len();
    quadrature.visit(x, &route.centres, |sample| {
        for (centre, values) in route.centres.iter().zip(values.chunks_exact_mut(per_centre)) {
            let kernel = sample.kernel(*centre);
            sample.angle.spread(&[kernel.re, kernel.im], values);
        }
        let [near, exact] = [rounded(route.raman), route.raman].map(|shift| (sample.absorbed.x + shift) * doppler);
        projector.add_near(near, exact, values);
    });
}

/// Makes the rows of one R_u, by `[part, degree, node]`, sum to exactly Φ(x − x_uf) in degree 0 and to 0 in the others.
fn normalize(rows: ArrayViewMut3<f64>, span: &Range<usize>, exact: num_complex::Complex64) {
    let (_, degrees, nodes) = rows.dim();
    let (first, others) = rows.flat().split_at_mut(nodes);
    let (shape, mut others) = (&mut first[span.clone()], others.chunks_exact_mut(nodes));
    let scale = 1.0 / shape.iter().sum::<f64>();
    shape.iter_mut().for_each(|value| *value *= scale);
    for (part, degrees) in [(REAL, 1..degrees), (IMAGINARY, 0..degrees)] {
        for (degree, row) in degrees.zip(&mut others) {
            set_sum(&mut row[span.clone()], if (part, degree) == (IMAGINARY, 0) { exact.im } else { 0.0 }, shape);
        }
    }
    shape.iter_mut().for_each(|value| *value *= exact.re);
}

/// Some rows of each coupling's matrices: by coupling, then by degree, then by part.
fn rows(
    setting: Setting,
    emitted: &[f64],
    quadrature: &Coherent,
    routes: &[Route],
    couplings: &[Coupling],
) -> Vec<Banded> {
    let (optics, nodes, degrees) = (setting.optics, setting.grid.nodes.len(), setting.quadrature.degree + 1);
    let most_ways = routes.iter().map(|route| route.centres.len()).fold(0, usize::max);
    let mut projectors: Vec<_> = (1..=most_ways).map(|ways| Projector::new(setting.grid, ways * 2 * degrees)).collect();
    let (mut values, mut kernels) = (vec![0.0; most_ways * 2 * degrees], vec![0.0; most_ways * 2 * degrees * nodes]);
    // For each coupling, one block of rows by [part, degree, lane, node].
    let mut sums: Vec<Array4<f64>> =
        couplings.iter().map(|c| Array4::zeros((parts(c.emitted), degrees, WIDTH, nodes))).collect();
    let count = sums.iter().map(|sum| sum.dim().0 * degrees).sum();
    let mut matrices: Vec<Banded> = (0..count).map(|_| Banded::with_room(emitted.len(), nodes)).collect();
    for block in emitted.chunks_exact(WIDTH) {
        for (lane, route) in (0..WIDTH).flat_map(|lane| routes.iter().map(move |route| (lane, route))) {
            let (x, ways) = (block[lane] / optics.doppler, route.centres.len());
            let (projector, shape) = (&mut projectors[ways - 1], (ways, 2, degrees, nodes));
            sample(route, [x, optics.doppler], quadrature, projector, &mut values[..ways * 2 * degrees]);
            let span = projector.finish(&mut kernels);
            for (centre, rows) in route.centres.iter().zip(shaped_mut(&mut kernels, shape).outer_iter_mut()) {
                normalize(rows, &span, profile(x - centre, optics.damping));
            }
            for (share, degree) in route.shares.iter().flat_map(|share| (0..degrees).map(move |l| (share, l))) {
                let ([centre, part], [coupling, sum_part]) = (share.from, share.to);
                let kernel = &kernels[((2 * centre + part) * degrees + degree) * nodes..][span.clone()];
                let sum =
                    &mut sums[coupling].view_mut().flat()[((sum_part * degrees + degree) * WIDTH + lane) * nodes..];
                sum[span.clone()].iter_mut().zip(kernel).for_each(|(sum, kernel)| *sum += share.weight * kernel);
            }
        }
        let mut matrices = matrices.iter_mut();
        for sum in &mut sums {
            let parts = sum.dim().0;
            for ((degree, part), matrix) in
                (0..degrees).flat_map(|l| (0..parts).map(move |part| (l, part))).zip(&mut matrices)
            {
                let rows = sum.index_axis_mut(Axis(0), part).index_axis_move(Axis(0), degree).flat();
                matrix.push_dense(rows);
                rows.fill(0.0);
            }
        }
    }
    matrices
}
