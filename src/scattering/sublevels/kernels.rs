//! R_II between magnetic sublevels, summed into a few frequency matrices.
//!
//! A photon is absorbed from the lower sublevel l and emitted into f, by way of u and u′. With c the Clebsch-Gordan
//! amplitudes, N = 3/(2J_u + 1), q = u − l and p = u − f, Eqs. 1 and 3 of Supriya et al. (2016) are
//!
//! ```text
//! X_pp′(x) = N Σ_{l f u u′} α_uu′ ρ_ll c_uf c_u′f c_ul c_u′l ∫ ½ [R_u + R*_u′] J_qq′(x′) dx′,
//! R_u = R_II(x − x_uf, x′ − x_ul).
//! ```
//!
//! With ρ_ll = 1 this is Eq. 4 of Benedusi et al. (2022). Q = u − u′ = p − p′ = q − q′ is conserved, and in a Zeeman
//! level α_uu′ depends on Q alone. So however large J is, at most 14 couplings join a J_qq′ to an X_pp′.

use super::hermitian::{IMAGINARY, REAL, parts};
use crate::atom::{Atom, Component, Element, profile};
use crate::grid::Projector;
use crate::numeric::{Banded, Flat, WIDTH, shaped, shaped_mut};
use crate::scattering::coherent::{Coherent, rounded};
use crate::scattering::kernels::{in_pieces, set_sum};
use crate::scattering::{Setting, Theory};
use ndarray::{Array2, Array4, ArrayView3, ArrayView4, ArrayViewMut3, Axis};
use std::ops::Range;

/// The terms of the sum that take one element of J to one element of X, with the same α_uu′ ρ_ll left out.
#[derive(Debug)]
pub struct Coupling {
    /// (p, p′).
    pub emitted: Element,
    /// (q, q′).
    pub absorbed: Element,
    /// u and u′ of one of its terms. The others have the same gap in energy.
    pub upper: [usize; 2],
    /// l, if the populations differ.
    pub lower: Option<usize>,
    /// For each degree: the real part, and, unless Q = 0, the imaginary part.
    pub matrices: Vec<Vec<Banded>>,
}

/// One way from l to f, through one upper sublevel.
#[derive(Clone, Copy)]
struct Way {
    up: Component,
    down: Component,
    /// x_ul and x_uf.
    absorbed_centre: f64,
    emitted_centre: f64,
}

/// The interference of two ways, or of one with itself: one term of the sum.
struct Pair {
    ways: [usize; 2],
    coupling: usize,
    /// N c_uf c_u′f c_ul c_u′l/2.
    weight: f64,
}

/// All the ways from one lower sublevel to another, or to itself.
struct Route {
    /// x_ul − x_uf, the Raman shift, which is the same for each way.
    raman: f64,
    /// Each way's x_uf.
    centres: Vec<f64>,
    pairs: Vec<Pair>,
}

/// The couplings for emission at the setting's frequencies. They act on both wings.
pub fn couplings(setting: Setting) -> Vec<Coupling> {
    let mut couplings = Vec::new();
    if !setting.physics.branches.coherent() {
        return couplings;
    }
    let sublevels = 0..setting.atom.lower_count;
    let ends = sublevels.clone().flat_map(|l| sublevels.clone().map(move |f| (l, f)));
    let ways = ends.map(|(l, f)| ways(setting, l, f)).filter(|ways| !ways.is_empty());
    let routes: Vec<Route> = ways.map(|ways| Route::new(setting, &ways, &mut couplings)).collect();
    let quadrature = Coherent::new(setting);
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

/// The ways from `l` to `f`, in the order of their upper sublevels.
fn ways(setting: Setting, l: usize, f: usize) -> Vec<Way> {
    let from = |lower: usize| setting.optics.components.iter().filter(move |(component, _)| component.lower == lower);
    let way = |&(up, absorbed_centre): &(Component, f64)| {
        let &(down, emitted_centre) = from(f).find(|(down, _)| down.upper == up.upper)?;
        Some(Way { up, down, absorbed_centre, emitted_centre })
    };
    from(l).filter_map(way).collect()
}

impl Route {
    /// Each pair of `ways` joins one of the `couplings`, or starts a new one. The pairs with u < u′ give the
    /// conjugate elements, which are not stored.
    fn new(setting: Setting, ways: &[Way], couplings: &mut Vec<Coupling>) -> Self {
        let gap = |[u, u_prime]: [usize; 2]| setting.optics.upper_energies[u] - setting.optics.upper_energies[u_prime];
        let mut pairs = Vec::new();
        for (i, j) in (0..ways.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let (own, other) = (ways[i], ways[j]);
            let new = Coupling {
                emitted: Element(own.down.q, other.down.q),
                absorbed: Element(own.up.q, other.up.q),
                upper: [own.up.upper, other.up.upper],
                lower: (setting.physics.theory == Theory::PolarizedLowerLevel).then_some(own.up.lower),
                matrices: Vec::new(),
            };
            let known = couplings.iter().position(|known| {
                (known.emitted, known.absorbed, known.lower) == (new.emitted, new.absorbed, new.lower)
                    && (gap(known.upper) - gap(new.upper)).abs() <= 1e-12 * gap(new.upper).abs()
            });
            let coupling = known.unwrap_or(couplings.len());
            couplings.extend(known.is_none().then_some(new));
            let amplitudes = own.up.amplitude * own.down.amplitude * other.up.amplitude * other.down.amplitude;
            pairs.push(Pair { ways: [i, j], coupling, weight: setting.atom.normalization() * amplitudes / 2.0 });
        }
        let centres = ways.iter().map(|way| way.emitted_centre).collect();
        Self { raman: ways[0].absorbed_centre - ways[0].emitted_centre, centres, pairs }
    }

    /// Adds to `projector` each way's R_u, for emission at `x`. `values` is room for one sample of all its kernels.
    fn sample(&self, x: f64, doppler: f64, quadrature: &Coherent, projector: &mut Projector, values: &mut [f64]) {
        let per_way = values.len() / self.centres.len();
        quadrature.visit(x, &self.centres, |sample| {
            for (centre, values) in self.centres.iter().zip(values.chunks_exact_mut(per_way)) {
                let kernel = sample.kernel(*centre);
                sample.angle.spread(&[kernel.re, kernel.im], values);
            }
            let [near, exact] = [rounded(self.raman), self.raman].map(|shift| (sample.absorbed.x + shift) * doppler);
            projector.add_near(near, exact, values);
        });
    }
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

/// Adds weight · [R_u + R*_u′] to `sum`, by `[part, degree, node]`. `kernels` has each way's R_u in the same form.
/// Without the Hanle effect nothing would cancel the imaginary parts, so they are left out.
fn add_pair(pair: &Pair, kernels: &ArrayView4<f64>, span: &Range<usize>, hanle: bool, mut sum: ArrayViewMut3<f64>) {
    let [own, other]: [ArrayView3<f64>; 2] = pair.ways.map(|way| kernels.index_axis(Axis(0), way));
    let interfering = hanle && pair.ways[0] != pair.ways[1];
    for (part, conjugation) in [(REAL, 1.0), (IMAGINARY, -1.0)].into_iter().take(if interfering { 2 } else { 1 }) {
        let (own, other) = (own.index_axis(Axis(0), part), other.index_axis(Axis(0), part));
        for (degree, sum) in sum.index_axis_mut(Axis(0), part).outer_iter_mut().enumerate() {
            let (own, other) = (&own.row(degree).flat()[span.clone()], &other.row(degree).flat()[span.clone()]);
            for ((sum, own), other) in sum.flat()[span.clone()].iter_mut().zip(own).zip(other) {
                *sum += pair.weight * (own + conjugation * other);
            }
        }
    }
}

/// Some rows of each coupling's matrices: by coupling, then by degree, then by part.
fn rows(
    setting: Setting,
    emitted: &[f64],
    quadrature: &Coherent,
    routes: &[Route],
    couplings: &[Coupling],
) -> Vec<Banded> {
    const LANE: Axis = Axis(2);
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
            route.sample(x, optics.doppler, quadrature, projector, &mut values[..ways * 2 * degrees]);
            let span = projector.finish(&mut kernels);
            for (centre, rows) in route.centres.iter().zip(shaped_mut(&mut kernels, shape).outer_iter_mut()) {
                normalize(rows, &span, profile(x - centre, optics.damping));
            }
            let kernels = shaped(&kernels, shape);
            for pair in &route.pairs {
                let sum = sums[pair.coupling].index_axis_mut(LANE, lane);
                add_pair(pair, &kernels, &span, setting.physics.effects.hanle, sum);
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
