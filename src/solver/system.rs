//! The linear system (1 − ΛΣ) J = b, and the scale against which its errors are judged.

use super::model::Model;
use crate::grid::PerDepth;
use crate::numeric::long::{self, update};
use crate::numeric::{Lanes, grain, max_abs, scalars, scalars_mut, splat, zeros};
use crate::scattering::{Kernels, Scatterer};
use crate::transfer::Transfer;
use rayon::prelude::*;

/// Λ and Σ of a model. J is stored by node, then by moment, then by frequency.
pub struct System<'a> {
    pub model: &'a Model,
    pub transfer: &'a Transfer<'a>,
    pub scattering: PerDepth<Scatterer<'a>>,
}

/// The redistribution kernels of each layer.
pub fn kernels(model: &Model) -> PerDepth<Kernels> {
    PerDepth::new(model.nodes(), model.strata.uniform, |node| Kernels::new(model.site(node, None)))
}

impl<'a> System<'a> {
    /// From the parts that take time to make.
    pub fn new(model: &'a Model, transfer: &'a Transfer<'a>, kernels: &'a PerDepth<Kernels>) -> Self {
        let at = |node: usize| Scatterer::new(model.site(node, None), kernels.at(node), None);
        Self { model, transfer, scattering: PerDepth::new(model.nodes(), model.strata.alike(), at) }
    }

    /// No light.
    pub fn dark(&self) -> Vec<Lanes> {
        long::zeros(self.model.nodes() * self.model.node_length())
    }

    /// The source function at one node, with the thermal emission if the medium is `lit`.
    pub fn source(&self, node: usize, radiation: &[Lanes], lit: bool, source: &mut [Lanes]) {
        let thermal = lit.then(|| &self.model.strata.layers[node]);
        self.scattering.at(node).scatter(&radiation[node * source.len()..][..source.len()], thermal, source);
    }

    /// ΛΣ J, plus b if the medium is `lit`.
    pub fn pass(&self, radiation: &[Lanes], lit: bool) -> Vec<Lanes> {
        let mut output = self.dark();
        self.transfer.apply(|node, source| self.source(node, radiation, lit, source), lit, &mut output);
        output
    }

    /// b − (1 − ΛΣ) J.
    pub fn residual(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        let mut output = self.pass(radiation, true);
        update(&mut output, 1.0, [(-1.0, radiation)]);
        output
    }

    /// (1 − ΛΣ) J.
    pub fn apply(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        let mut output = self.pass(radiation, false);
        update(&mut output, -1.0, [(1.0, radiation)]);
        output
    }
}

/// The size of the mean intensity at each node and frequency. Dividing by it makes errors relative, so that the
/// faint surface counts as much as the bright depths.
#[derive(Clone, Debug)]
pub struct Scale {
    size: Vec<Lanes>,
    inverse: Vec<Lanes>,
    blocks: usize,
}

impl Scale {
    /// Light fainter than this share of the brightest at the surface is held to the error allowed at that level.
    const FAINTEST: f64 = 1e-8;

    /// From an estimate of the radiation field.
    pub fn new(model: &Model, radiation: &[Lanes]) -> Self {
        let blocks = model.frequencies.blocks();
        let mean = || radiation.chunks_exact(model.node_length()).map(|node| &node[..blocks]);
        let brightest = mean().map(max_abs).fold(1e-250, f64::max);
        let floor = (Self::FAINTEST * max_abs(&radiation[..blocks])).max(1e-30 * brightest);
        let mut size = zeros(model.nodes() * blocks);
        for (size, mean) in size.chunks_exact_mut(blocks).zip(mean().map(scalars)) {
            for (k, size) in scalars_mut(size).iter_mut().enumerate() {
                // An estimate may pass through zero where the true spectrum only falls steeply.
                let neighbours = mean[k.saturating_sub(1)].abs().min(mean[(k + 1).min(mean.len() - 1)].abs());
                *size = mean[k].abs().max(neighbours).max(floor);
            }
        }
        Self { inverse: size.iter().map(|size| splat(1.0) / *size).collect(), size, blocks }
    }

    /// From relative to absolute.
    pub fn multiply(&self, vector: &mut [Lanes]) {
        self.weigh(vector, &self.size);
    }

    /// From absolute to relative.
    pub fn divide(&self, vector: &mut [Lanes]) {
        self.weigh(vector, &self.inverse);
    }

    fn weigh(&self, vector: &mut [Lanes], weights: &[Lanes]) {
        let length = vector.len() / weights.len() * self.blocks;
        let nodes = vector.par_chunks_mut(length).zip(weights.par_chunks(self.blocks)).with_min_len(grain(16 * length));
        nodes.for_each(|(node, weights)| {
            for spectrum in node.chunks_exact_mut(self.blocks) {
                spectrum.iter_mut().zip(weights).for_each(|(value, weight)| *value *= *weight);
            }
        });
    }
}
