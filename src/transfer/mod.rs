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
use crate::numeric::{Lanes, grain, long, scalars, zeros};
use ndarray::parallel::prelude::*;
use ndarray::{Array3, Axis};
use rayon::prelude::*;
use std::sync::Mutex;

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
            Mutex::new(Array3::from_shape_vec(shape, long::zeros(shape.0 * shape.1 * shape.2)).unwrap_or_default());
        Self { optics: propagator.optics(frequencies.stored(), None), propagator, rings, frequencies, values }
    }

    /// Writes the `radiation` that results when `source` gives the source function at each node.
    /// Light enters at the boundaries only if the medium is `lit`.
    pub fn apply(&self, source: impl Fn(usize, &mut [Lanes]) + Sync, lit: bool, radiation: &mut [Lanes]) {
        let mut values = self.values.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let (rings, nodes, stride) = values.dim();
        let (blocks, length, moving) =
            (self.frequencies.blocks(), radiation.len() / nodes, self.propagator.strata.moving());
        let per_node = grain(40 * rings * stride);

        let scratch = || (zeros(length), Vec::new(), zeros(stride));
        let by_node = values.axis_iter_mut(Axis(1)).into_par_iter().enumerate().with_min_len(per_node);
        by_node.for_each_init(scratch, |(moments, scratch, comoving), (node, mut values)| {
            source(node, moments);
            for (ring, values) in self.rings.iter().zip(values.outer_iter_mut()) {
                let values = values.into_slice().unwrap_or_default();
                self.propagator.emit(ring, blocks, moments, if moving { comoving } else { values }, scratch);
                if moving {
                    self.shift(node, ring, -1.0, comoving, values);
                }
            }
        });

        let by_ring = values.outer_iter_mut().into_par_iter().zip(&self.rings).with_min_len(grain(40 * nodes * stride));
        by_ring.for_each(|(values, ring)| {
            let values = values.into_slice().unwrap_or_default();
            if lit || !ring.is_cone() {
                let shifted = moving.then(|| self.propagator.optics(self.frequencies.stored(), Some(ring)));
                self.propagator.sweep(ring, shifted.as_ref().unwrap_or(&self.optics), values, lit);
            }
        });

        let by_node = values.axis_iter(Axis(1)).into_par_iter().zip(radiation.par_chunks_mut(length)).enumerate();
        let scratch = || (Vec::new(), zeros(stride));
        by_node.with_min_len(per_node).for_each_init(scratch, |(scratch, comoving), (node, (values, radiation))| {
            radiation.fill(Lanes::ZERO);
            for (ring, values) in self.rings.iter().zip(values.outer_iter()) {
                let values = values.to_slice().unwrap_or_default();
                if moving {
                    self.shift(node, ring, 1.0, values, comoving);
                }
                ring.gather(blocks, if moving { comoving } else { values }, radiation, scratch);
            }
        });
    }

    /// Doppler-shifts spectra into the comoving frame (`sign` 1) or out of it (−1).
    fn shift(&self, node: usize, ring: &Ring, sign: f64, from: &[Lanes], to: &mut [Lanes]) {
        let shift = sign * inner(self.propagator.strata.layers[node].velocity, ring.rays[0].along);
        self.frequencies.resample(self.frequencies.stored(), shift).apply(scalars(from), to);
    }
}
