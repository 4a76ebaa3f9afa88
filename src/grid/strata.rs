//! The medium on its depth grid.

use super::DepthGrid;
use crate::atom::Vector;
use crate::medium::{Gas, Layer};
use crate::numeric::parallel;

/// The medium at each node of a depth grid, from the top down.
#[derive(Clone, Debug, PartialEq)]
pub struct Strata {
    /// The grid.
    pub depth: DepthGrid,
    /// The gas at each node. Velocities are relative to `frame_velocity`.
    pub layers: Vec<Layer>,
    /// The mean motion of the layers that form the line. It only shifts the emergent spectrum.
    pub frame_velocity: Vector,
    /// The lower level's sublevel populations at each node, of mean 1, unless they are all equal.
    pub populations: Option<Vec<Vec<f64>>>,
    /// Whether only the Planck function varies with depth.
    pub uniform: bool,
}

impl Strata {
    /// Samples the gas.
    pub fn new(gas: &Gas, depth: DepthGrid) -> Self {
        let layers = depth.positions.iter().map(|position| gas.layer(*position)).collect();
        let uniform = gas.stratification().is_none();
        let mut strata = Self { depth, layers, frame_velocity: [0.0; 3], populations: None, uniform };
        let velocities: Vec<Vector> = strata.line_forming().iter().map(|(layer, _)| layer.velocity).collect();
        for axis in 0..3 {
            let along = || velocities.iter().map(|velocity| velocity[axis]);
            let middle = (along().fold(f64::MAX, f64::min) + along().fold(f64::MIN, f64::max)) / 2.0;
            strata.frame_velocity[axis] = middle;
            strata.layers.iter_mut().for_each(|layer| layer.velocity[axis] -= middle);
        }
        strata
    }

    /// The layers whose line shapes the emergent spectrum, each with the line optical depth down to it.
    pub fn line_forming(&self) -> Vec<(&Layer, f64)> {
        const TRANSPARENT: f64 = 3e-3;
        let mut column = 0.0;
        let mut layers: Vec<(&Layer, f64)> = (self.visible())
            .map(|(layer, thickness)| {
                column += layer.line_opacity * thickness;
                (layer, column)
            })
            .collect();
        layers.retain(|(_, depth)| *depth >= TRANSPARENT * column.min(1.0));
        layers
    }

    /// Each layer that the continuum does not hide, with its thickness.
    pub fn visible(&self) -> impl Iterator<Item = (&Layer, f64)> {
        const HIDDEN: f64 = 3.0;
        let mut continuum = 0.0;
        self.layers.iter().zip(self.depth.weights()).map_while(move |(layer, thickness)| {
            let left = HIDDEN - continuum;
            continuum += layer.continuum() * thickness;
            (left > 0.0).then(|| (layer, thickness.min(left / layer.continuum())))
        })
    }

    /// The lower level's populations at one node.
    pub fn populations_at(&self, node: usize) -> Option<&[f64]> {
        self.populations.as_ref().map(|populations| populations[node].as_slice())
    }

    /// Whether every layer absorbs and scatters alike.
    pub fn alike(&self) -> bool {
        self.uniform && self.populations.is_none()
    }

    /// Whether any layer moves relative to the others.
    pub fn moving(&self) -> bool {
        self.layers.iter().any(|layer| layer.velocity != [0.0; 3])
    }
}

/// A value for each depth, stored once if it is the same at all.
#[derive(Clone, Debug)]
pub struct PerDepth<T>(Vec<T>);

impl<T: Send> PerDepth<T> {
    /// `value` of each node, or of the first alone if they are `alike`.
    pub fn new(nodes: usize, alike: bool, value: impl Fn(usize) -> T + Sync) -> Self {
        Self(parallel::map(if alike { 1 } else { nodes }, parallel::HEAVY, value))
    }
}

impl<T> PerDepth<T> {
    /// The value at one node.
    #[inline]
    pub fn at(&self, node: usize) -> &T {
        &self.0[node.min(self.0.len() - 1)]
    }
}
