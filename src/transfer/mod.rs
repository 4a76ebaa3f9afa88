//! Λ: from the moments of the source function to the moments of the radiation field.

mod beam;
mod delo;
mod galerkin;
mod opacity;
mod optical_depth;
mod propagator;
mod ring;

pub use beam::Crossing;
pub use opacity::Absorption;
pub use optical_depth::optical_depths;
pub use propagator::{Optics, Propagator};
pub use ring::{Ring, Sphere};

use crate::atom::inner;
use crate::grid::FrequencyGrid;
use crate::numeric::{Lanes, Scratch, long, parallel, scalars};
use ndarray::{Array3, Axis};
use std::sync::Mutex;

/// Writes or changes the moments at one node.
pub type AtNode<'a> = &'a (dyn Fn(usize, &mut [Lanes]) + Sync);

/// A thread's room for the moments of the source function, for a ring's comoving spectra, and for the ring's own use.
type Room = [Scratch; 3];

/// The transfer of light along every direction of a quadrature.
///
/// Moments are stored depth by depth, then moment by moment, with frequency along the SIMD lanes. They belong to the
/// comoving frame, and are shifted to and from each ring. Every sum has a fixed order, whatever the threads.
pub struct Transfer<'a> {
    /// The formal solver.
    pub propagator: Propagator<'a>,
    /// The directions.
    pub rings: Vec<Ring>,
    /// The optics in the comoving frame.
    pub optics: Optics,
    frequencies: &'a FrequencyGrid,
    /// Each ring's spectra at each depth.
    values: Mutex<Array3<Lanes>>,
}

impl<'a> Transfer<'a> {
    /// Along `rings`, at the stored nodes of `frequencies`.
    pub fn new(propagator: Propagator<'a>, rings: Vec<Ring>, frequencies: &'a FrequencyGrid) -> Self {
        let spectra = rings.iter().map(|ring| propagator.spectra(ring)).max().unwrap_or(0);
        let shape = (rings.len(), propagator.strata.layers.len(), spectra * frequencies.blocks());
        let values =
            Mutex::new(Array3::from_shape_vec(shape, long::zeros(shape.0, shape.1 * shape.2)).unwrap_or_default());
        Self { optics: propagator.optics(frequencies.stored(), None), propagator, rings, frequencies, values }
    }

    /// The radiation field that results when `source` gives the source function at each node, in `length` vectors.
    /// Light enters at the boundaries only if the medium is `lit`. `finish` may change each node's result while it is
    /// still in the cache.
    pub fn apply(&self, length: usize, source: AtNode, lit: bool, finish: AtNode) -> Vec<Lanes> {
        let mut values = self.values.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let (rings, nodes, stride) = values.dim();
        let (blocks, moving) = (self.frequencies.blocks(), self.propagator.strata.moving());
        let per_node = 40 * rings * stride;

        parallel::for_each_with(values.axis_iter_mut(Axis(1)).enumerate(), per_node, |scratch, (node, mut values)| {
            let [moments, comoving, scratch]: &mut Room = scratch;
            moments.resize(length, Lanes::ZERO);
            comoving.resize(stride, Lanes::ZERO);
            source(node, moments);
            for (ring, values) in self.rings.iter().zip(values.outer_iter_mut()) {
                let values = values.into_slice().unwrap_or_default();
                self.propagator.emit(ring, blocks, moments, if moving { comoving } else { values }, scratch);
                if moving {
                    self.shift(node, ring, -1.0, comoving, values);
                }
            }
        });

        parallel::for_each(values.outer_iter_mut().zip(&self.rings), 40 * nodes * stride, |(values, ring)| {
            let values = values.into_slice().unwrap_or_default();
            if lit || !ring.is_cone() {
                let shifted = moving.then(|| self.propagator.optics(self.frequencies.stored(), Some(ring)));
                self.propagator.sweep(ring, shifted.as_ref().unwrap_or(&self.optics), values, lit);
            }
        });

        long::from_stretches((nodes, length), per_node, |[_, comoving, scratch]: &mut Room, node, radiation| {
            comoving.resize(stride, Lanes::ZERO);
            for (ring, values) in self.rings.iter().zip(values.index_axis(Axis(1), node).outer_iter()) {
                let values = values.to_slice().unwrap_or_default();
                if moving {
                    self.shift(node, ring, 1.0, values, comoving);
                }
                ring.gather(blocks, if moving { comoving } else { values }, radiation, scratch);
            }
            finish(node, radiation);
        })
    }

    /// Doppler-shifts spectra into the comoving frame (`sign` 1) or out of it (−1).
    fn shift(&self, node: usize, ring: &Ring, sign: f64, from: &[Lanes], to: &mut [Lanes]) {
        let shift = sign * inner(self.propagator.strata.layers[node].velocity, ring.rays[0].along);
        self.frequencies.resample(self.frequencies.stored(), shift).apply(scalars(from), to);
    }
}
