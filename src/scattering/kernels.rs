//! Redistribution as matrices on the frequency grid: one for each Legendre moment and domain.
//!
//! Each row is divided by φ(x), and then made to sum to exactly 1 for l = 0 and to 0 for l > 0. In a thick medium
//! any error in those sums would act as a source or a sink of photons.

use super::coherent::Coherent;
use super::domains::{Domains, Span};
use super::incoherent::Incoherent;
use crate::atom::profile;
use crate::grid::{FrequencyGrid, Projector};
use crate::medium::Layer;
use crate::numeric::{Banded, Lanes, pack};
use std::f64::consts::PI;

/// Which kernels to tabulate. None of it depends on the field's strength or direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KernelForm {
    /// Whether R_II acts.
    pub coherent: bool,
    /// Whether R_III acts.
    pub incoherent: bool,
    /// Whether R_III is Hummer's.
    pub hummer: bool,
    /// Whether they are for the sublevel matrix, which needs imaginary parts and both wings.
    pub complex: bool,
    /// Where the weak-field Hanle effect acts, unless everywhere.
    pub domains: Option<Domains>,
    /// The highest Legendre moment.
    pub degree: usize,
    /// The fineness of the quadratures, relative to standard.
    pub density: f64,
}

/// One layer's kernels. Each list has a matrix for each degree, or none if that kernel does not act.
#[derive(Debug, Default)]
pub struct Kernels {
    /// A, with ∫ R_II J dx′ = Φ (A J) + i (B J).
    pub coherent: Vec<Banded>,
    /// B.
    pub dispersion: Vec<Banded>,
    /// The part of A in domain 4.
    pub coherent_core: Vec<Banded>,
    /// Hummer's R_III.
    pub incoherent: Vec<Banded>,
    /// The parts of R_III in domains 1 and 3.
    pub incoherent_core: Vec<Banded>,
    pub incoherent_wing: Vec<Banded>,
    /// The weights of ∫ φ J dx, and of ∫ Im Φ J dx.
    pub absorption: Vec<Lanes>,
    pub phase: Vec<Lanes>,
}

/// The rows of a family of kernels.
struct Rows<'a> {
    grid: &'a FrequencyGrid,
    /// Whether the matrices act on the blue wing of an even spectrum.
    folded: bool,
    /// Whether the blue wing's rows are mirrored to make the red wing's.
    mirrored: bool,
    emitted: Vec<Span>,
}

impl Kernels {
    /// For emission at `targets`, or else at the grid's own nodes.
    pub fn new(form: KernelForm, grid: &FrequencyGrid, layer: &Layer, targets: Option<&[f64]>) -> Self {
        let (doppler, damping, half) = (layer.doppler, layer.damping, grid.half());
        let span = |frequency: f64, width: f64| Span { x: frequency / doppler, width: width / doppler };
        let emitted = match targets {
            Some(targets) => targets.iter().map(|frequency| span(*frequency, 0.0)).collect(),
            None => (half..2 * half).map(|node| span(grid.nodes[node], grid.widths[node])).collect(),
        };
        let folded = grid.folded && !form.complex;
        let rows = Rows { grid, folded, mirrored: targets.is_none() && !folded, emitted };
        let mut kernels = Self::default();
        (kernels.absorption, kernels.phase) = rows.profile_weights(layer);

        if form.coherent {
            let quadrature = Coherent::new(doppler, damping, form.degree, form.density, form.domains, form.complex);
            let parts = 1 + usize::from(form.complex || form.domains.is_some());
            let sample = |emitted: Span, projector: &mut Projector, values: &mut [f64]| {
                quadrature.sample(emitted, grid.width_at(emitted.x * doppler) / doppler, projector, values);
            };
            let mut matrices = rows.tabulate(parts, form.degree, form.complex.then_some(damping), sample).into_iter();
            kernels.coherent = matrices.next().unwrap_or_default();
            let second = if form.complex { &mut kernels.dispersion } else { &mut kernels.coherent_core };
            *second = matrices.next().unwrap_or_default();
        }
        if form.incoherent && (form.hummer || form.domains.is_some()) {
            // Far enough that the area left out is small beside the area beyond the grid.
            let reach = 300.0 * grid.nodes[2 * half - 1] / doppler;
            let (quadrature, degree) = if form.hummer {
                (Incoherent::hummer(doppler, damping, reach, form.domains, form.degree, form.density), form.degree)
            } else {
                (Incoherent::complete(doppler, damping, reach, form.domains), 0)
            };
            let parts = if form.domains.is_some() { 3 } else { 1 };
            let sample =
                |emitted, projector: &mut Projector, values: &mut [f64]| quadrature.sample(emitted, projector, values);
            let mut matrices = rows.tabulate(parts, degree, None, sample).into_iter();
            kernels.incoherent = matrices.next().filter(|_| form.hummer).unwrap_or_default();
            kernels.incoherent_core = matrices.next().unwrap_or_default();
            kernels.incoherent_wing = matrices.next().unwrap_or_default();
        }
        kernels
    }
}

impl Rows<'_> {
    /// The trapezoidal rule in the grid's index. The end nodes also take the wings beyond them.
    fn profile_weights(&self, layer: &Layer) -> (Vec<Lanes>, Vec<Lanes>) {
        let grid = self.grid;
        let weight =
            |(node, width): (&f64, &f64)| profile(node / layer.doppler, layer.damping) * (width / layer.doppler);
        let (mut real, imaginary): (Vec<f64>, Vec<f64>) =
            grid.nodes.iter().zip(&grid.widths).map(weight).map(|weight| (weight.re, weight.im)).unzip();
        let last = real.len() - 1;
        let end = (grid.nodes[last] + grid.widths[last] / 2.0) / layer.doppler;
        real[last] += (layer.damping / end).atan() / PI;
        real[0] = real[last];
        let sum: f64 = real.iter().sum();
        (pack(if self.folded { grid.fold(&mut real) } else { &real }, |w| w / sum), pack(&imaginary, |w| w))
    }

    /// The matrices of each part and degree. With a `damping`, the second part is the imaginary one.
    fn tabulate(
        &self,
        parts: usize,
        degree: usize,
        damping: Option<f64>,
        sample: impl Fn(Span, &mut Projector, &mut [f64]),
    ) -> Vec<Vec<Banded>> {
        let (nodes, degrees) = (self.grid.nodes.len(), degree + 1);
        let columns = if self.folded { nodes / 2 } else { nodes };
        let mut projector = Projector::new(self.grid, parts * degrees);
        let (mut values, mut rows) = (vec![0.0; parts * degrees], vec![0.0; parts * degrees * nodes]);
        let first_row = if self.mirrored { self.emitted.len() } else { 0 };
        let mut dense = vec![vec![0.0; (first_row + self.emitted.len()) * columns]; parts * degrees];
        for (k, emitted) in self.emitted.iter().enumerate() {
            sample(*emitted, &mut projector, &mut values);
            projector.finish(&mut rows);
            normalize(&mut rows, nodes, degrees, damping.map(|damping| profile(emitted.x, damping)));
            for (kernel, (dense, row)) in dense.iter_mut().zip(rows.chunks_exact_mut(nodes)).enumerate() {
                let row = if self.folded { self.grid.fold(row) } else { row };
                dense[(first_row + k) * columns..][..columns].copy_from_slice(row);
                if self.mirrored {
                    // R(−x, −x′) is the complex conjugate of R(x, x′).
                    let sign = if damping.is_some() && kernel >= degrees { -1.0 } else { 1.0 };
                    let mirror = &mut dense[(first_row - 1 - k) * columns..][..columns];
                    mirror.iter_mut().zip(row.iter().rev()).for_each(|(mirror, value)| *mirror = sign * value);
                }
            }
        }
        dense
            .chunks(degrees)
            .map(|part| part.iter().map(|dense| Banded::from_dense(dense, columns)).collect())
            .collect()
    }
}

/// Normalizes one emitted frequency's rows. Given the `profile` there, it turns the imaginary part into B.
fn normalize(rows: &mut [f64], nodes: usize, degrees: usize, profile: Option<num_complex::Complex64>) {
    let scale = 1.0 / rows[..nodes].iter().sum::<f64>();
    rows.iter_mut().for_each(|value| *value *= scale);
    let (isotropic, rest) = rows.split_at_mut(nodes);
    let cancel_sum = |row: &mut [f64]| {
        let sum: f64 = row.iter().sum();
        row.iter_mut().zip(&*isotropic).for_each(|(value, share)| *value -= sum * share);
    };
    let (higher, second) = rest.split_at_mut((degrees - 1) * nodes);
    if let Some(profile) = profile {
        let real = isotropic.iter().chain(&*higher);
        second.iter_mut().zip(real).for_each(|(value, real)| *value = *value * profile.re - real * profile.im);
        second.chunks_exact_mut(nodes).for_each(cancel_sum);
    }
    higher.chunks_exact_mut(nodes).for_each(cancel_sum);
}
