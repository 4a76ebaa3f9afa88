//! One ring's light on its way through the medium: what every formal solver works on.

use crate::grid::Layers;
use crate::numeric::{Block, Lanes, SpectraMut};
use crate::transfer::opacity::{Geometry, Opacities};
use crate::transfer::optical_depth::DepthScale;
use crate::transfer::propagation::{Propagation, Stokes};
use crate::transfer::ring::Ring;
use ndarray::ArrayViewMut3;

/// The medium as light of some frequencies sees it.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    /// The medium.
    pub layers: &'a Layers,
    /// Its opacity at those frequencies.
    pub opacities: &'a Opacities,
    /// The way from an opacity to optical depths.
    pub scale: &'a DepthScale,
    /// Whether K has only η_I and η_Q, and the light only I and Q.
    pub is_linear: bool,
}

impl Path<'_> {
    /// The vertical optical thickness of each cell for the mean opacity, from the top down.
    pub fn mean_thickness(&self, block: usize) -> &[Lanes] {
        let of_block = |block| self.scale.cells(&self.layers.depth.widths, |node| self.opacities.mean(node)[block]);
        &self.opacities.thickness.get_or_init(|| (0..self.opacities.blocks()).map(of_block).collect())[block]
    }
}

/// A formal solver replaces the source function in `values` by the intensity, and the light that enters, in
/// `light`, by the light that leaves.
pub struct Beam<'a, T = Lanes> {
    /// The medium.
    pub path: Path<'a>,
    /// The rays.
    pub ring: &'a Ring,
    /// By `[node, channel, block]`. With the full K they hold the remainder of [`Propagation::emission`], and then
    /// what the light has beyond its `natural` part.
    pub values: ArrayViewMut3<'a, T>,
    /// With the full K, by `[node, block]`: S₀, and then any unpolarized light that all the rays have in common.
    pub natural: SpectraMut<'a>,
    /// By `[channel, block]`.
    pub light: SpectraMut<'a>,
}

/// With the full K, the channel of one Stokes parameter of one ray.
#[inline(always)]
pub fn channel(ray: usize, stokes: usize) -> usize {
    4 * ray + stokes
}

impl<T: Block> Beam<'_, T> {
    /// The length of a spectrum.
    #[inline(always)]
    pub fn blocks(&self) -> usize {
        self.light.ncols()
    }

    /// Of `count` things that are stored from the top down, the one that the light meets at this `step`.
    #[inline(always)]
    pub fn met_at(&self, step: usize, count: usize) -> usize {
        if self.ring.mu() < 0.0 { step } else { count - 1 - step }
    }
}

impl Beam<'_> {
    /// The field as one ray sees it.
    #[inline(always)]
    pub fn geometry(&self, node: usize, ray: usize) -> Geometry {
        Geometry::new(self.path.layers[node].field.direction, &self.ring.rays[ray])
    }

    /// K and the emissivity on one ray.
    #[inline(always)]
    pub fn coefficients(&self, node: usize, ray: usize, block: usize, geometry: &Geometry) -> (Propagation, Stokes) {
        let (opacities, remainder) = (self.path.opacities, |i| self.values[[node, channel(ray, i), block]]);
        let (mean, remainder) = (opacities.mean(node)[block], [remainder(0), remainder(1), remainder(2), remainder(3)]);
        let matrix = opacities.anisotropy(node)[block].matrix(mean, geometry);
        (matrix, matrix.emission(self.natural[[node, block]], mean, remainder))
    }

    /// Stores one ray's intensity.
    #[inline(always)]
    pub fn store(&mut self, node: usize, ray: usize, block: usize, intensity: Stokes) {
        for (i, value) in intensity.into_iter().enumerate() {
            self.values[[node, channel(ray, i), block]] = value;
        }
    }

    /// One Stokes parameter of the light on one ray.
    #[inline(always)]
    pub fn light(&mut self, ray: usize, stokes: usize, block: usize) -> &mut Lanes {
        &mut self.light[[channel(ray, stokes), block]]
    }
}
