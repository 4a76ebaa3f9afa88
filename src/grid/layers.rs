//! The medium on its depth grid.

use super::DepthGrid;
use crate::atom::{Vector, inner};
use crate::medium::{Layer, Medium};

/// The layer at each node of a depth grid, from the top down. It is a slice of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Layers {
    /// The grid.
    pub depth: DepthGrid,
    /// The mean motion of the layers that form the line, to which their own velocities are relative. It only shifts
    /// the emergent spectrum.
    pub frame_velocity: Vector,
    /// Whether only the thermal emission varies with depth.
    pub uniform: bool,
    layers: Vec<Layer>,
}

/// The factor that takes the greatest of some `velocities` up to the next power of √2. Grids are laid for a flow that is
/// so much faster, and then serve all the flows of its shape down to the rung below.
pub(super) fn rung(velocities: impl Iterator<Item = Vector>) -> f64 {
    let fastest = velocities.map(|velocity| inner(velocity, velocity)).fold(0.0, f64::max);
    if fastest > 0.0 { (fastest.log2().ceil().exp2() / fastest).sqrt() } else { 1.0 }
}

impl std::ops::Deref for Layers {
    type Target = [Layer];

    #[inline]
    fn deref(&self) -> &[Layer] {
        &self.layers
    }
}

impl std::ops::DerefMut for Layers {
    fn deref_mut(&mut self) -> &mut [Layer] {
        &mut self.layers
    }
}

impl Layers {
    /// Samples the medium.
    pub fn new(medium: &Medium, depth: DepthGrid) -> Self {
        let layers = depth.positions.iter().map(|position| medium.layer(*position)).collect();
        let mut layers = Self { depth, layers, frame_velocity: [0.0; 3], uniform: medium.atmosphere().is_none() };
        let velocities: Vec<Vector> = layers.line_forming().iter().map(|(node, _)| layers[*node].velocity).collect();
        for axis in 0..3 {
            let along = || velocities.iter().map(|velocity| velocity[axis]);
            let middle = (along().fold(f64::MAX, f64::min) + along().fold(f64::MIN, f64::max)) / 2.0;
            layers.frame_velocity[axis] = middle;
            layers.iter_mut().for_each(|layer| layer.velocity[axis] -= middle);
        }
        layers
    }

    /// The nodes whose line shapes the emergent spectrum, each with the line optical depth down to it.
    pub fn line_forming(&self) -> Vec<(usize, f64)> {
        const TRANSPARENT: f64 = 3e-3;
        let mut column = 0.0;
        let down_to = |(node, (layer, thickness)): (usize, (&Layer, f64))| {
            column += layer.line_opacity * thickness;
            (node, column)
        };
        let mut nodes: Vec<(usize, f64)> = self.visible().enumerate().map(down_to).collect();
        nodes.retain(|(_, depth)| *depth >= TRANSPARENT * column.min(1.0));
        nodes
    }

    /// The node at which an opacity has added up to a vertical optical depth, or else the last.
    pub fn node_at(&self, mut tau: f64, opacity: fn(&Layer) -> f64) -> usize {
        let passed = self.iter().zip(self.depth.weights()).take_while(|(layer, width)| {
            tau -= opacity(layer) * width;
            tau > 0.0
        });
        passed.count().min(self.len() - 1)
    }

    /// Each layer that the continuum does not hide, with its thickness.
    pub fn visible(&self) -> impl Iterator<Item = (&Layer, f64)> {
        const HIDDEN: f64 = 3.0;
        let mut continuum = 0.0;
        self.iter().zip(self.depth.weights()).map_while(move |(layer, thickness)| {
            let (left, opacity) = (HIDDEN - continuum, layer.continuum.least_opacity());
            continuum += opacity * thickness;
            (left > 0.0).then(|| (layer, thickness.min(left / opacity)))
        })
    }

    /// The factor that takes the flow's greatest speed to the next [`rung`].
    pub fn flow_margin(&self) -> f64 {
        rung(self.line_forming().iter().map(|(node, _)| self[*node].velocity))
    }

    /// Whether any layer moves relative to the others.
    pub fn moving(&self) -> bool {
        self.iter().any(|layer| layer.velocity != [0.0; 3])
    }

    /// Whether any does so horizontally, so that Doppler shifts depend on the azimuth.
    pub fn sheared(&self) -> bool {
        self.iter().any(|layer| layer.velocity[..2] != [0.0; 2])
    }
}
