//! What the flow of the gas does to the light on one ring.

use super::opacity::Opacities;
use super::propagator::Propagator;
use super::ring::Ring;
use crate::atom::inner;
use crate::grid::FrequencyGrid;
use crate::numeric::{Banded, Block, numbers};
use std::borrow::Cow;

/// The way in which spectra are shifted.
#[derive(Clone, Copy)]
pub enum Toward {
    Ring,
    Gas,
}

/// The opacities on a ring, and the shifts between its frame and the comoving one.
pub struct Doppler<'a> {
    grid: &'a FrequencyGrid,
    /// The velocity along the ring at each node.
    speeds: Vec<f64>,
    /// The opacities, and at each node the shift [`Toward`] either frame, if there is room to keep them.
    kept: Option<(Opacities, Vec<[Banded; 2]>)>,
}

impl<'a> Doppler<'a> {
    pub fn new(propagator: &Propagator, ring: &Ring, grid: &'a FrequencyGrid, keeps: bool) -> Self {
        let speeds: Vec<f64> = propagator.layers.iter().map(|layer| inner(layer.velocity, ring.rays[0].along)).collect();
        let both_ways = |speed: &f64| [-speed, *speed].map(|shift| grid.resample(grid.stored(), shift));
        let tables = || (propagator.opacities(grid.stored(), Some(ring)), speeds.iter().map(both_ways).collect());
        Self { grid, kept: keeps.then(tables), speeds }
    }

    /// `work` with the ring's opacities.
    pub fn with_opacities(&self, propagator: &Propagator, ring: &Ring, work: impl FnOnce(&Opacities)) {
        match &self.kept {
            Some((opacities, _)) => work(opacities),
            None => work(&propagator.opacities(self.grid.stored(), Some(ring))),
        }
    }

    /// The shift at one node.
    pub fn shift(&self, node: usize, toward: Toward) -> Shift<'_> {
        let speed = self.speeds[node] * [-1.0, 1.0][toward as usize];
        Shift(match &self.kept {
            Some((_, shifts)) => Cow::Borrowed(&shifts[node][toward as usize]),
            None => Cow::Owned(self.grid.resample(self.grid.stored(), speed)),
        })
    }
}

/// From one frame to the other.
pub struct Shift<'a>(Cow<'a, Banded>);

impl Shift<'_> {
    /// For any number of spectra.
    pub fn apply<T: Block>(&self, from: &[T], to: &mut [T]) {
        self.0.apply(numbers(from), to);
    }
}
