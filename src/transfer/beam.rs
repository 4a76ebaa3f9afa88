//! One ring's light on its way through the medium: what every formal solver works on.

use super::opacity::{Geometry, Opacity, Propagation, Stokes};
use super::ring::Ring;
use crate::grid::{PerDepth, Strata};
use crate::numeric::Lanes;

/// A formal solver replaces the source function in `values` by the intensity, and the light that enters, in
/// `light`, by the light that leaves.
pub struct Beam<'a> {
    /// The medium.
    pub strata: &'a Strata,
    /// Its opacity at this ring's frequencies.
    pub opacity: &'a PerDepth<Opacity>,
    /// The rays.
    pub ring: &'a Ring,
    /// The length of a spectrum.
    pub blocks: usize,
    /// A spectrum for each node and channel. With a polarized K, the last at each node is S₀, and the others
    /// hold the remainder of [`Propagation::emission`].
    pub values: &'a mut [Lanes],
    /// The distance in `values` from node to node.
    pub stride: usize,
    /// A spectrum for each channel.
    pub light: &'a mut [Lanes],
}

impl Beam<'_> {
    /// Counts `count` things that are stored from the top down in the order in which the light meets them.
    #[inline(always)]
    pub fn in_order(&self, step: usize, count: usize) -> usize {
        if self.ring.mu() < 0.0 { step } else { count - 1 - step }
    }

    /// Where a channel's vector is in `values`.
    #[inline(always)]
    pub fn at(&self, node: usize, channel: usize, block: usize) -> usize {
        node * self.stride + channel * self.blocks + block
    }

    /// The field as one ray sees it.
    #[inline(always)]
    pub fn geometry(&self, node: usize, ray: usize) -> Geometry {
        Geometry::new(self.strata.layers[node].field.direction, &self.ring.rays[ray])
    }

    /// K and the emissivity on one ray.
    #[inline(always)]
    pub fn coefficients(&self, node: usize, ray: usize, block: usize, geometry: &Geometry) -> (Propagation, Stokes) {
        let opacity = self.opacity.at(node);
        let matrix = opacity.matrix(block, geometry);
        let source = self.values[(node + 1) * self.stride - self.blocks + block];
        let remainder = std::array::from_fn(|i| self.values[self.at(node, 4 * ray + i, block)]);
        (matrix, matrix.emission(source, opacity.mean[block], remainder))
    }

    /// Stores one ray's intensity.
    #[inline(always)]
    pub fn store(&mut self, node: usize, ray: usize, block: usize, intensity: Stokes) {
        for (i, value) in intensity.into_iter().enumerate() {
            self.values[self.at(node, 4 * ray + i, block)] = value;
        }
    }
}

/// How a scalar ray crosses a cell of up to three nodes, which are listed in the order in which it meets them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crossing {
    /// The intensity at each node, per unit source function at each node.
    pub from_source: [[Lanes; 3]; 3],
    /// The intensity at each node, per unit of the light that enters.
    pub from_inflow: [Lanes; 3],
    /// The light that leaves, per unit source function at each node.
    pub emitted: [Lanes; 3],
    /// The light that leaves, per unit of the light that enters.
    pub transmitted: Lanes,
}
