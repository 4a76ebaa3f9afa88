//! The linear system (1 − ΛΣ) J = b, and the scale against which its errors are judged.

use super::model::Model;
use crate::grid::PerDepth;
use crate::numeric::{Lanes, add_scaled, long, max_abs, parallel, scalars, scalars_mut, splat, zeros};
use crate::scattering::{Kernels, Scatterer};
use crate::transfer::{AtNode, Transfer};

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
        long::zeros(self.model.nodes(), self.model.node_length())
    }

    /// The source function at one node, with the thermal emission if the medium is `lit`.
    pub fn source(&self, node: usize, radiation: &[Lanes], lit: bool, source: &mut [Lanes]) {
        let thermal = lit.then(|| &self.model.strata.layers[node]);
        self.scattering.at(node).scatter(&radiation[node * source.len()..][..source.len()], thermal, source);
    }

    /// ΛΣ J, plus b if the medium is `lit`.
    pub fn pass(&self, radiation: &[Lanes], lit: bool) -> Vec<Lanes> {
        self.pass_then(radiation, lit, &|_, _| {})
    }

    fn pass_then(&self, radiation: &[Lanes], lit: bool, finish: AtNode) -> Vec<Lanes> {
        let source = |node: usize, source: &mut [Lanes]| self.source(node, radiation, lit, source);
        self.transfer.apply(self.model.node_length(), &source, lit, finish)
    }

    /// b − (1 − ΛΣ) J.
    pub fn residual(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        self.pass_then(radiation, true, &|node, output| add_scaled(output, -1.0, &radiation[node * output.len()..]))
    }

    /// (1 − ΛΣ) J.
    pub fn apply(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        self.pass_then(radiation, false, &|node, output| {
            let given = &radiation[node * output.len()..];
            output.iter_mut().zip(given).for_each(|(output, given)| *output = *given - *output);
        })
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
    pub fn times(&self, relative: &[Lanes]) -> Vec<Lanes> {
        let (nodes, length) = self.shape(relative);
        long::from_stretches((nodes, length), 8 * length, |_: &mut (), node, absolute| {
            absolute.copy_from_slice(&relative[node * length..][..length]);
            self.weigh(node, absolute, &self.size);
        })
    }

    /// From absolute to relative.
    pub fn divide(&self, vector: &mut [Lanes]) {
        let (_, length) = self.shape(vector);
        let nodes = vector.chunks_exact_mut(length).enumerate();
        parallel::for_each(nodes, 8 * length, |(node, moments)| self.weigh(node, moments, &self.inverse));
    }

    /// The nodes in a radiation field, and the vectors at each.
    fn shape(&self, vector: &[Lanes]) -> (usize, usize) {
        let nodes = self.size.len() / self.blocks;
        (nodes, vector.len() / nodes)
    }

    fn weigh(&self, node: usize, moments: &mut [Lanes], weights: &[Lanes]) {
        for spectrum in moments.chunks_exact_mut(self.blocks) {
            spectrum.iter_mut().zip(&weights[node * self.blocks..]).for_each(|(value, weight)| *value *= *weight);
        }
    }
}
