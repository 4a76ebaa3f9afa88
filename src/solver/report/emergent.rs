//! The emergent light: one more scattering into the wanted frequencies, and a formal solution along the wanted rays.

use super::formation;
use crate::atom::{Direction, Vector, inner};
use crate::error::full_engine_only;
use crate::grid::PerNode;
use crate::numeric::{Flat, Lanes, Scratch, SpectraMut, WIDTH, parallel, scalars, shaped_mut};
use crate::request::Ray;
use crate::scattering::{Kernels, Scatterer};
use crate::solver::discrete::Discretization;
use crate::solver::iterate::{KernelKey, Memo, kernel_key};
use crate::transfer::{Form, Ring};
use ndarray::{Array2, Array3};

/// A uniform medium's kernels at the output frequencies.
pub type OutputKernels = Memo<(KernelKey, Vec<f64>), Kernels>;

/// A solved equation.
#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub discrete: &'a Discretization,
    pub kernels: &'a PerNode<Kernels>,
    pub radiation: &'a [Lanes],
    /// Whether the spectra are to say where their light comes from.
    pub contributions: bool,
}

/// The light along one ray.
#[derive(Clone, Default)]
pub struct Spectrum {
    /// I, Q, U and V.
    pub stokes: [Vec<f64>; 4],
    /// The depth below the top at which the optical depth along the ray reaches 1.
    pub formation_depth: Vec<f64>,
    /// At each frequency, dI/dz at each node.
    pub contributions: Vec<Vec<f64>>,
}

/// Frequencies as the engine wants them: ascending, distinct, a whole number of blocks, and blue if the spectrum has
/// a parity.
pub(super) struct Targets {
    pub values: Vec<f64>,
    /// For each frequency that was asked for, its place in `values`, and the sign that V takes.
    pub places: Vec<(usize, f64)>,
}

impl Targets {
    pub fn new(frequencies: impl Iterator<Item = f64> + Clone, folded: bool) -> Self {
        let fold = |frequency: f64| if folded { frequency.abs() } else { frequency };
        let mut values: Vec<f64> = frequencies.clone().map(fold).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let place = |f: f64| (values.partition_point(|value| *value < fold(f)), if fold(f) == f { 1.0 } else { -1.0 });
        let places = frequencies.map(place).collect();
        values.resize(values.len().next_multiple_of(WIDTH), values.last().copied().unwrap_or(0.0));
        Self { values, places }
    }
}

/// The most rays, and the most frequencies times nodes, that are followed at once. They bound the memory.
const RAYS_AT_ONCE: usize = 12;
const POINTS_AT_ONCE: usize = 150_000;

impl Solved<'_> {
    /// The light along each of `rays`.
    pub fn spectra(&self, rays: &[Ray], frequencies: &[f64], memo: &mut OutputKernels) -> Vec<Spectrum> {
        let layers = &self.discrete.layers;
        let at_rest = !layers.moving() && layers.frame_velocity == [0.0; 3];
        let ring = |ray: &Ray| {
            let direction = Direction::new(ray.mu, ray.azimuth.to_radians());
            Ring::single(&self.discrete.moments, direction, 1.0, self.discrete.boundary.bottom_intensity)
        };
        let mut spectra = vec![Spectrum::default(); rays.len()];
        let together = if at_rest { RAYS_AT_ONCE } else { 1 };
        for frequencies in frequencies.chunks((POINTS_AT_ONCE / self.discrete.nodes()).min(1000)) {
            for (rays, spectra) in rays.chunks(together).zip(spectra.chunks_mut(together)) {
                let rings: Vec<Ring> = rays.iter().map(ring).collect();
                let shift = inner(layers.frame_velocity, rings[0].rays[0].along);
                let targets =
                    Targets::new(frequencies.iter().map(|f| f - shift), self.discrete.frequencies.is_folded());
                self.follow(&rings, &targets, spectra, memo);
            }
        }
        spectra
    }

    /// Adds the light at `targets` to the spectra of rings that share their Doppler shifts.
    fn follow(&self, rings: &[Ring], targets: &Targets, spectra: &mut [Spectrum], memo: &mut OutputKernels) {
        let (propagator, blocks) = (self.discrete.propagator(), targets.values.len() / WIDTH);
        let (nodes, is_full) = (self.discrete.nodes(), propagator.form == Form::Full);
        // At each node, by `[spectrum, block]`: the Stokes parameters of each ring, and last any S₀ that stands apart.
        let emitted = self.sources(&targets.values, rings[0].rays[0].along, memo, &|source| {
            let (source, mut emitted) = (source.flat(), Array2::default((4 * rings.len() + 1, blocks)));
            let (channels, natural) = emitted.view_mut().flat().split_at_mut(4 * rings.len() * blocks);
            if is_full {
                natural.swap_with_slice(&mut source[..blocks]);
            }
            for (ring, channels) in rings.iter().zip(channels.chunks_exact_mut(4 * blocks)) {
                ring.emit(blocks, source, channels, &mut Vec::new());
            }
            emitted
        });
        let (opacities, apart) = (propagator.opacities(&targets.values, Some(&rings[0])), 4 * rings.len());
        let (mut natural, mut values) = (Array2::default((nodes, blocks)), Array3::default((nodes, 4, blocks)));
        for (index, (ring, spectrum)) in rings.iter().zip(spectra).enumerate() {
            for ((natural, values), emitted) in natural.outer_iter_mut().zip(values.outer_iter_mut()).zip(&emitted) {
                natural.flat().copy_from_slice(emitted.row(apart).flat());
                values.flat().copy_from_slice(&emitted.view().flat()[4 * index * blocks..][..4 * blocks]);
            }
            let light = propagator.sweep((ring, &opacities), natural.view_mut(), values.view_mut(), 1.0);
            for (i, (stokes, light)) in spectrum.stokes.iter_mut().zip(light.outer_iter().map(Flat::flat)).enumerate() {
                let value = |(place, sign): &(usize, f64)| scalars(light)[*place] * if i == 3 { *sign } else { 1.0 };
                stokes.extend(targets.places.iter().map(value));
            }
            if self.discrete.layers.uniform || full_engine_only().is_err() {
                continue;
            }
            for (place, _) in &targets.places {
                let (depth, opacity) = (&self.discrete.layers.depth, &|node| scalars(opacities.mean(node))[*place]);
                spectrum.formation_depth.push(formation::unit_depth(depth, opacity, ring.mu()));
                let source = |node: usize| {
                    [4 * index, apart].map(|spectrum| scalars(emitted[node].row(spectrum).flat())[*place]).iter().sum()
                };
                let contribution = || formation::contribution(depth, opacity, &source, ring.mu());
                spectrum.contributions.extend(self.contributions.then(contribution));
            }
        }
    }

    /// `keep` of the source function's moments at each node, at the frequencies that a ray `along` sees.
    pub(super) fn sources(
        &self,
        frequencies: &[f64],
        along: Vector,
        memo: &mut OutputKernels,
        keep: &(dyn Fn(SpectraMut) -> Array2<Lanes> + Sync),
    ) -> Vec<Array2<Lanes>> {
        let (discrete, layers) = (self.discrete, &self.discrete.layers);
        // The source function jumps at the edges of the Hanle domains, so there it is never interpolated.
        let masked = discrete.physics.domains().is_some();
        let rows = |node: usize, at: &[f64]| Kernels::new(discrete.setting(node, Some(at)));
        let key = || (kernel_key(discrete), frequencies.to_vec());
        let shared_rows = layers.uniform.then(|| memo.get(key(), || rows(0, frequencies)));
        let for_all = || Scatterer::new(discrete.setting(0, Some(frequencies)), self.kernels.at(0), shared_rows);
        let shared = discrete.optics.is_shared().then(for_all);
        let shape = (discrete.moments.count(), frequencies.len() / WIDTH);
        parallel::map(layers.len(), 300 * shape.0 * shape.1, |node| {
            let (radiation, mut room) = (discrete.at_node(self.radiation, node), Scratch::zeros(shape.0 * shape.1));
            let mut source = shaped_mut(&mut room, shape);
            if let Some(scatterer) = &shared {
                scatterer.scatter(radiation, Some(&layers[node]), source.view_mut());
            } else {
                let comoving: Vec<f64> = frequencies.iter().map(|f| f - inner(layers[node].velocity, along)).collect();
                let own_rows = (masked && shared_rows.is_none()).then(|| rows(node, &comoving));
                let setting = discrete.setting(node, Some(&comoving));
                let scatterer = Scatterer::new(setting, self.kernels.at(node), shared_rows.or(own_rows.as_ref()));
                scatterer.scatter(radiation, Some(&layers[node]), source.view_mut());
            }
            keep(source)
        })
    }
}
