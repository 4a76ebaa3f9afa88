//! What the flow of the gas does to the light on the rings.

use super::opacity::Opacities;
use super::propagator::Propagator;
use super::ring::Ring;
use crate::atom::inner;
use crate::grid::FrequencyGrid;
use crate::numeric::{Banded, parallel};
use std::borrow::Cow;

/// The way in which spectra are shifted.
#[derive(Clone, Copy)]
pub enum Toward {
    Ring,
    Gas,
}

/// The opacities on each ring, and the shifts between its frame and the comoving one.
pub struct Flow<'a> {
    grid: &'a FrequencyGrid,
    /// The runs of a Doppler shift with depth that differ. Opposite rings have each other's.
    runs: Vec<Vec<f64>>,
    /// For each ring, the places there of its shifts [`Toward`] either frame.
    places: Vec<[usize; 2]>,
    /// Each ring's opacities and each run's matrices, if there is room to keep them.
    kept: Option<(Vec<Opacities>, Vec<Vec<Banded>>)>,
}

impl<'a> Flow<'a> {
    pub fn new(propagator: &Propagator, rings: &[Ring], grid: &'a FrequencyGrid, keeps: bool) -> Self {
        let mut runs: Vec<Vec<f64>> = Vec::new();
        let mut place = |ring: &Ring, sign: f64| {
            let run =
                Vec::from_iter(propagator.layers.iter().map(|layer| sign * inner(layer.velocity, ring.rays[0].along)));
            runs.iter().position(|known| *known == run).unwrap_or_else(|| {
                runs.push(run);
                runs.len() - 1
            })
        };
        let places = rings.iter().map(|ring| [place(ring, -1.0), place(ring, 1.0)]).collect();
        let tables = || {
            let opacities = |ring: usize| propagator.opacities(grid.stored(), Some(&rings[ring]));
            let matrices = |run: usize| runs[run].iter().map(|shift| grid.resample(grid.stored(), *shift)).collect();
            (
                parallel::map(rings.len(), parallel::HEAVY, opacities),
                parallel::map(runs.len(), parallel::HEAVY, matrices),
            )
        };
        Self { grid, places, kept: keeps.then(tables), runs }
    }

    /// Those of the `ring` at this `index`.
    pub fn opacities(&self, propagator: &Propagator, (index, ring): (usize, &Ring)) -> Cow<'_, Opacities> {
        match &self.kept {
            Some((opacities, _)) => Cow::Borrowed(&opacities[index]),
            None => Cow::Owned(propagator.opacities(self.grid.stored(), Some(ring))),
        }
    }

    /// The matrix that shifts a spectrum at one node.
    pub fn shift(&self, ring: usize, node: usize, toward: Toward) -> Cow<'_, Banded> {
        let run = self.places[ring][toward as usize];
        match &self.kept {
            Some((_, matrices)) => Cow::Borrowed(&matrices[run][node]),
            None => Cow::Owned(self.grid.resample(self.grid.stored(), self.runs[run][node])),
        }
    }
}
