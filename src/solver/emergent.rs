//! The emergent light: one more scattering into the wanted frequencies, and a formal solution along the wanted rays.

use super::model::Model;
use super::tables::{KernelKey, Memo, kernel_key};
use crate::atom::{Direction, Vector, inner};
use crate::grid::PerDepth;
use crate::numeric::{Lanes, Scratch, WIDTH, parallel, scalars, zeros};
use crate::request::Ray;
use crate::scattering::{Kernels, Scatterer};
use crate::solution::DepthProfile;
use crate::transfer::{Optics, Ring};

/// A uniform medium's kernels at the output frequencies.
pub type OutputKernels = Memo<(KernelKey, Vec<f64>), Kernels>;

/// A solved model.
#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub model: &'a Model,
    pub kernels: &'a PerDepth<Kernels>,
    pub radiation: &'a [Lanes],
}

/// The light along one ray.
#[derive(Clone, Default)]
pub struct Spectrum {
    /// I, Q, U and V.
    pub stokes: [Vec<f64>; 4],
    /// The depth below the top at which the optical depth along the ray reaches 1.
    pub formation_depth: Vec<f64>,
}

/// Frequencies as the engine wants them: ascending, distinct, a whole number of vectors, and blue if the spectrum has
/// a parity.
struct Targets {
    values: Vec<f64>,
    /// For each frequency that was asked for, its place in `values`, and the sign that V takes.
    places: Vec<(usize, f64)>,
}

impl Targets {
    fn new(frequencies: impl Iterator<Item = f64> + Clone, folded: bool) -> Self {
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
        let strata = &self.model.strata;
        let at_rest = !strata.moving() && strata.frame_velocity == [0.0; 3];
        let ring = |ray: &Ray| {
            let direction = Direction::new(ray.mu, ray.azimuth.to_radians());
            Ring::single(&self.model.moments, direction, 1.0, self.model.boundary.bottom_intensity)
        };
        let mut spectra = vec![Spectrum::default(); rays.len()];
        let together = if at_rest { RAYS_AT_ONCE } else { 1 };
        for frequencies in frequencies.chunks((POINTS_AT_ONCE / self.model.nodes()).min(1000)) {
            for (rays, spectra) in rays.chunks(together).zip(spectra.chunks_mut(together)) {
                let rings: Vec<Ring> = rays.iter().map(ring).collect();
                let shift = inner(strata.frame_velocity, rings[0].rays[0].along);
                let targets = Targets::new(frequencies.iter().map(|f| f - shift), self.model.frequencies.folded);
                self.follow(&rings, &targets, spectra, memo);
            }
        }
        spectra
    }

    /// Adds the light at `targets` to the spectra of rings that share their Doppler shifts.
    fn follow(&self, rings: &[Ring], targets: &Targets, spectra: &mut [Spectrum], memo: &mut OutputKernels) {
        let (propagator, blocks) = (self.model.propagator(), targets.values.len() / WIDTH);
        let stride = propagator.spectra(&rings[0]) * blocks;
        let at_nodes = self.sources(&targets.values, rings[0].rays[0].along, memo, |source| {
            let mut values = zeros(rings.len() * stride);
            for (ring, values) in rings.iter().zip(values.chunks_exact_mut(stride)) {
                propagator.emit(ring, blocks, source, values, &mut Vec::new());
            }
            values
        });
        let optics = propagator.optics(&targets.values, Some(&rings[0]));
        for (index, (ring, spectrum)) in rings.iter().zip(spectra).enumerate() {
            let mut values = at_nodes.iter().map(|node| &node[index * stride..][..stride]).collect::<Vec<_>>().concat();
            let light = propagator.sweep(ring, &optics, &mut values, true);
            for (i, (stokes, light)) in spectrum.stokes.iter_mut().zip(light.chunks_exact(blocks)).enumerate() {
                let value = |(place, sign): &(usize, f64)| scalars(light)[*place] * if i == 3 { *sign } else { 1.0 };
                stokes.extend(targets.places.iter().map(value));
            }
            if !self.model.strata.uniform {
                let depth = |(place, _): &(usize, f64)| self.formation_depth(&optics, *place, ring.mu());
                spectrum.formation_depth.extend(targets.places.iter().map(depth));
            }
        }
    }

    /// `keep` of the source function's moments at each node, at the frequencies that a ray `along` sees.
    fn sources(
        &self,
        frequencies: &[f64],
        along: Vector,
        memo: &mut OutputKernels,
        keep: impl Fn(&mut [Lanes]) -> Vec<Lanes> + Sync,
    ) -> Vec<Vec<Lanes>> {
        let (model, layers) = (self.model, &self.model.strata.layers);
        // The source function jumps at the edges of the Hanle domains, so there it is never interpolated.
        let masked = model.theory.domains.is_some();
        let rows = |node: usize, at: &[f64]| Kernels::new(model.site(node, Some(at)));
        let shared_rows =
            model.strata.uniform.then(|| memo.get((kernel_key(model), frequencies.to_vec()), || rows(0, frequencies)));
        let shared = model
            .strata
            .alike()
            .then(|| Scatterer::new(model.site(0, Some(frequencies)), self.kernels.at(0), shared_rows));
        let length = model.moments.count() * frequencies.len() / WIDTH;
        let mut kept = vec![Vec::new(); model.nodes()];
        let nodes = kept.iter_mut().zip(self.radiation.chunks_exact(model.node_length())).enumerate();
        parallel::for_each_with(nodes, 300 * length, |source: &mut Scratch, (node, (kept, radiation))| {
            source.resize(length, Lanes::ZERO);
            if let Some(scatterer) = &shared {
                scatterer.scatter(radiation, Some(&layers[node]), source);
            } else {
                let comoving: Vec<f64> = frequencies.iter().map(|f| f - inner(layers[node].velocity, along)).collect();
                let own_rows = (masked && shared_rows.is_none()).then(|| rows(node, &comoving));
                let scatterer = Scatterer::new(
                    model.site(node, Some(&comoving)),
                    self.kernels.at(node),
                    shared_rows.or(own_rows.as_ref()),
                );
                scatterer.scatter(radiation, Some(&layers[node]), source);
            }
            *kept = keep(source);
        });
        kept
    }

    /// Where the mean opacity at one frequency adds up to `mu`.
    fn formation_depth(&self, optics: &Optics, frequency: usize, mu: f64) -> f64 {
        let positions = &self.model.strata.depth.positions;
        let opacity = |node: usize| scalars(&optics.opacity.at(node).mean)[frequency];
        let mut left = mu;
        for (node, position) in positions.iter().enumerate() {
            let (top, above) = if node == 0 { (0.0, opacity(0)) } else { (positions[node - 1], opacity(node - 1)) };
            // Simpson's rule for an opacity that is exponential between the nodes.
            let step = (position - top) * (above + 4.0 * (above * opacity(node)).sqrt() + opacity(node)) / 6.0;
            if step > left {
                let growth = (opacity(node) / above).ln() + 1e-12;
                return top + (position - top) * (left / step * growth.exp_m1()).ln_1p() / growth;
            }
            left -= step;
        }
        self.model.strata.depth.widths.iter().sum()
    }

    /// The source function and the radiation field against depth, at `frequencies` of the comoving frame.
    pub fn interior(&self, frequencies: &[f64]) -> Vec<DepthProfile> {
        if frequencies.is_empty() {
            return Vec::new();
        }
        let (model, grid) = (self.model, &self.model.frequencies);
        let targets = Targets::new(frequencies.iter().copied(), grid.folded);
        let (count, resample) = (targets.values.len(), grid.resample_stored(&targets.values, 1.0));
        // The first two moments are always n = 0 and n = 1.
        let pair = |moments: &[Lanes], place: usize| (scalars(moments)[place], scalars(moments)[count + place]);
        let sources = self
            .sources(&targets.values, [0.0; 3], &mut Memo::default(), |source| source[..2 * count / WIDTH].to_vec());
        let light = |node: &[Lanes]| resample.times(&node[..2 * grid.blocks()]);
        let light: Vec<Vec<Lanes>> = self.radiation.chunks_exact(model.node_length()).map(light).collect();
        let profile = |(place, _): &(usize, f64)| {
            let (source, polarized_source) = sources.iter().map(|node| pair(node, *place)).unzip();
            let anisotropy = |(mean, axial): (f64, f64)| (mean, if mean > 0.0 { axial / mean } else { 0.0 });
            let (mean_intensity, anisotropy) = light.iter().map(|node| anisotropy(pair(node, *place))).unzip();
            DepthProfile { at: 0.0, source, polarized_source, mean_intensity, anisotropy }
        };
        targets.places.iter().map(profile).collect()
    }
}
