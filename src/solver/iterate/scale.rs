//! The scale against which the errors of a radiation field are judged.

use crate::numeric::{Lanes, long, max_abs, multiply, parallel, scalars, scalars_mut, splat, zeros};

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

    /// From an estimate of the `mean` intensity, in spectra of so many `blocks`.
    pub fn new(mean: &[Lanes], blocks: usize) -> Self {
        let floor = (Self::FAINTEST * max_abs(&mean[..blocks])).max(1e-30 * max_abs(mean).max(1e-250));
        let mut size = zeros(mean.len());
        for (size, mean) in size.chunks_exact_mut(blocks).zip(mean.chunks_exact(blocks).map(scalars)) {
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

    /// The nodes in a radiation field, and the blocks at each.
    fn shape(&self, vector: &[Lanes]) -> (usize, usize) {
        let nodes = self.size.len() / self.blocks;
        (nodes, vector.len() / nodes)
    }

    fn weigh(&self, node: usize, moments: &mut [Lanes], weights: &[Lanes]) {
        for spectrum in moments.chunks_exact_mut(self.blocks) {
            multiply(spectrum, &weights[node * self.blocks..]);
        }
    }
}
