//! Hummer's functions as matrices: one for each Legendre moment and Hanle domain.
//!
//! Each row is divided by φ(x), and then made to sum to exactly 1 for l = 0 and to 0 for l > 0. In a thick medium
//! any error in those sums would act as a source or a sink of photons.

use crate::grid::Projector;
use crate::numeric::{Banded, Flat, WIDTH, shaped_mut};
use crate::request::TypeThree;
use crate::scattering::angle::Angle;
use crate::scattering::coherent::{Coherent, NearLine};
use crate::scattering::domains::{Domains, Span};
use crate::scattering::incoherent::Incoherent;
use crate::scattering::kernels::in_pieces;
use crate::scattering::{Quadrature, Setting};

/// Each list has a matrix for each degree, or none if that kernel does not act.
#[derive(Debug, Default)]
pub struct Kernels {
    /// R_II.
    pub coherent: Vec<Banded>,
    /// Its part in domain 4.
    pub coherent_core: Vec<Banded>,
    /// Hummer's R_III.
    pub incoherent: Vec<Banded>,
    /// The part of either R_III in domain 1.
    pub incoherent_core: Vec<Banded>,
    /// That in domain 3.
    pub incoherent_wing: Vec<Banded>,
}

impl Kernels {
    /// With this form of R_III.
    pub fn new(setting: Setting, type_three: TypeThree) -> Self {
        let (physics, mut kernels) = (setting.physics, Self::default());
        if physics.branches.coherent() {
            [kernels.coherent, kernels.coherent_core, _] = coherent(setting);
        }
        if physics.branches.incoherent() && (type_three == TypeThree::Hummer || physics.domains().is_some()) {
            [kernels.incoherent, kernels.incoherent_core, kernels.incoherent_wing] = incoherent(setting, type_three);
            if type_three == TypeThree::Complete {
                // φ(x) φ(x′) as a whole is a scalar product, and needs no matrix.
                kernels.incoherent = Vec::new();
            }
        }
        kernels
    }
}

fn coherent(setting: Setting) -> [Vec<Banded>; 3] {
    let (quadrature, doppler) = (Coherent::new(setting), setting.optics.doppler);
    let parts = if setting.physics.domains().is_some() { 2 } else { 1 };
    // The angular domains differ from angle to angle, and some of their angles need a far finer step than the rest.
    let shares = setting.quadrature.is_uniform && setting.physics.domains() != Some(Domains::Angular);
    let near = shares.then(|| NearLine::new(&quadrature));
    tabulate(setting, parts, setting.quadrature.degree, &|emitted, projector, room| {
        let core =
            |angle: &Angle, absorbed| angle.edges.as_ref().map_or(0.0, |edges| edges.coherent_core(emitted, absorbed));
        match near.as_ref().filter(|near| near.has(emitted.x)) {
            Some(near) => near.visit(emitted.x, room, |angle, absorbed, moments| {
                projector.add(absorbed.x * doppler, moments, &[1.0, core(angle, absorbed)][..parts]);
            }),
            None => quadrature.visit(emitted.x, |angle, absorbed, kernel| {
                projector.add(
                    absorbed.x * doppler,
                    &angle.legendre,
                    &[kernel, kernel * core(angle, absorbed)][..parts],
                );
            }),
        }
    })
}

fn incoherent(setting: Setting, type_three: TypeThree) -> [Vec<Banded>; 3] {
    let (doppler, damping, domains) = (setting.optics.doppler, setting.optics.damping, setting.physics.domains());
    let Quadrature { degree, density, .. } = setting.quadrature;
    // Far enough that the area left out is small beside the area beyond the grid.
    let reach = 300.0 * setting.grid.nodes[0].abs() / doppler;
    let (quadrature, degree) = match type_three {
        TypeThree::Hummer => (Incoherent::hummer(damping, reach, domains, degree, density), degree),
        TypeThree::Complete => (Incoherent::complete(damping, reach, domains), 0),
    };
    let parts = if domains.is_some() { 3 } else { 1 };
    tabulate(setting, parts, degree, &|emitted, projector, _| {
        quadrature.visit(emitted.x, |angle, absorbed, kernel| {
            let [core, wing] = angle.edges.as_ref().map_or([0.0; 2], |edges| edges.incoherent(emitted, absorbed));
            projector.add(absorbed.x * doppler, &angle.legendre, &[kernel, kernel * core, kernel * wing][..parts]);
        });
    })
}

/// Adds the samples of one emitted frequency to a projector. The vector is room for them.
type Sampler<'a> = &'a (dyn Fn(Span, &mut Projector, &mut Vec<f64>) + Sync);

/// The matrices of each degree for up to three `parts`, of which the first is the whole kernel.
fn tabulate(setting: Setting, parts: usize, degree: usize, sample: Sampler) -> [Vec<Banded>; 3] {
    let mut matrices = in_pieces(setting, &|emitted| rows(setting, emitted, parts, degree, sample)).into_iter();
    std::array::from_fn(|_| matrices.by_ref().take(degree + 1).collect())
}

/// Some rows of the same, by part and then by degree.
fn rows(setting: Setting, emitted: &[f64], parts: usize, degree: usize, sample: Sampler) -> Vec<Banded> {
    let (grid, doppler, kernels) = (setting.grid, setting.optics.doppler, parts * (degree + 1));
    let (nodes, columns) = (grid.nodes.len(), grid.stored().len());
    let mut projector = Projector::new(grid, kernels);
    let (mut room, mut rows) = (Vec::new(), vec![0.0; kernels * nodes]);
    let (mut matrices, mut dense) = (vec![Banded::new(columns); kernels], vec![vec![0.0; WIDTH * columns]; kernels]);
    for block in emitted.chunks_exact(WIDTH) {
        for (lane, frequency) in block.iter().enumerate() {
            let width = if setting.targets.is_some() { 0.0 } else { grid.width_at(*frequency) };
            sample(Span { x: frequency / doppler, width: width / doppler }, &mut projector, &mut room);
            let span = projector.finish(&mut rows);
            let scale = 1.0 / rows[..nodes].iter().sum::<f64>();
            rows.chunks_exact_mut(nodes).for_each(|row| row[span.clone()].iter_mut().for_each(|value| *value *= scale));
            for l in 1..=degree {
                // A domain takes its share of the correction, or its own sum would be the source.
                let excess: f64 = rows[l * nodes..][span.clone()].iter().sum();
                for part in rows.chunks_exact_mut((degree + 1) * nodes) {
                    span.clone().for_each(|node| part[l * nodes + node] -= excess * part[node]);
                }
            }
            for (dense, row) in dense.iter_mut().zip(rows.chunks_exact_mut(nodes)) {
                shaped_mut(dense, (WIDTH, columns)).row_mut(lane).flat().copy_from_slice(grid.fold(row, 1.0));
            }
        }
        matrices.iter_mut().zip(&dense).for_each(|(matrix, dense)| matrix.push_dense(dense));
    }
    matrices
}
