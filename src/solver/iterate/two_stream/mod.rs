//! The preconditioner P: a direct solution of the scalar, angle-averaged, static problem on two streams.
//!
//! That problem has all the slow modes of the real one, whatever the thickness. With Λ₂ the transfer along
//! μ = ±1/√3, and r₀ the part of a residual that the gas absorbs,
//!
//! ```text
//! P⁻¹ r = r + Λ₂ S,      S = Σ (Λ₂ S + r₀).
//! ```
//!
//! `adding.rs` solves for S. The cost goes as the cube of the frequencies, so a mirrored spectrum is cut into bands that
//! are solved apart, and a cell's sources are unknowns only where the light that they emit is trapped. What they emit in
//! the transparent wings is added afterwards, by one Λ iteration.

mod adding;
mod band;
mod likeness;
mod streams;

use crate::Error;
use crate::grid::PerNode;
use crate::numeric::{Flat, Lanes, Matrix, Spectra, WIDTH, add_scaled, parallel};
use crate::solver::discrete::{Discretization, System};
use adding::Adding;
use band::Band;
use ndarray::Array2;
use streams::Streams;

/// The factorized problem.
pub struct TwoStream {
    bands: Vec<BandSolver>,
    /// What it was made for.
    problem: Discretization,
}

struct BandSolver {
    band: Band,
    streams: Streams,
    scattering: PerNode<Matrix>,
    adding: Adding,
}

impl BandSolver {
    fn new(system: &System, band: Band) -> Result<Self, Error> {
        let (discrete, blocks) = (system.discrete, band.blocks.len());
        let mut units = Array2::default((WIDTH * blocks, discrete.frequencies.blocks()));
        for (frequency, spectrum) in units.outer_iter_mut().enumerate() {
            let mut unit = Lanes::ZERO;
            unit.as_array_mut()[frequency % WIDTH] = 1.0;
            band.add(frequency / WIDTH, unit, spectrum.flat());
        }
        let scattering = PerNode::new(discrete.nodes(), discrete.optics.is_shared(), |node| {
            let emitted = system.scattering.at(node).scatter_scalar(0, units.view());
            Matrix::from_fn(blocks, blocks, |block, absorbed| emitted[[absorbed, band.blocks[block]]])
        });
        let streams = Streams::new(system.transfer, &band.blocks);
        Ok(Self { adding: Adding::new(&streams, &scattering)?, band, streams, scattering })
    }

    /// Λ₂ S from r₀, both by `[node, block]`.
    fn correction(&self, residual: Spectra) -> Array2<Lanes> {
        let mut sources = self.adding.trapped_sources(&self.streams, &self.scattering, residual);
        let mut light = self.streams.mean_intensity(sources.view());
        add_scaled(light.view_mut().flat(), 1.0, residual.flat());
        for (node, (source, light)) in sources.outer_iter_mut().zip(light.outer_iter()).enumerate() {
            let trapped = self.streams.trapped[node / self.streams.per_cell];
            self.scattering.at(node).apply(trapped, light.flat(), source.flat());
        }
        self.streams.mean_intensity(sources.view())
    }
}

impl TwoStream {
    /// Factorizes the two-stream version of `system`.
    pub fn new(system: &System) -> Result<Self, Error> {
        let bands = Band::all(&system.discrete.frequencies);
        let solvers = parallel::map(bands.len(), parallel::HEAVY, |band| BandSolver::new(system, bands[band].clone()));
        Ok(Self { bands: solvers.into_iter().collect::<Result<_, _>>()?, problem: system.discrete.without_optics() })
    }

    /// Whether it is the preconditioner of `discrete` too, or `roughly` so.
    pub fn serves(&self, discrete: &Discretization, roughly: bool) -> bool {
        likeness::differ_in_collisions_alone(&self.problem, discrete)
            && self.shortfall(discrete) <= if roughly { likeness::MOST_SHORTFALL } else { 1.0 }
    }

    /// The factor by which it may misjudge an error in `discrete`, for having other collisions.
    pub fn shortfall(&self, discrete: &Discretization) -> f64 {
        likeness::shortfall(&self.problem, discrete)
    }

    /// Turns a residual of `system` into an estimate of the error that causes it. Only what the gas absorbs drives
    /// the slow modes: a split line lets one polarization pass.
    pub fn apply(&self, system: &System, residual: &mut [Lanes]) {
        let discrete = system.discrete;
        let mut absorbed = Array2::default((discrete.nodes(), discrete.frequencies.blocks()));
        for (node, light) in absorbed.outer_iter_mut().enumerate() {
            system.scattering.at(node).absorbed(discrete.at_node(residual, node), light.flat());
        }
        let corrections = parallel::map(self.bands.len(), parallel::HEAVY, |band| {
            self.bands[band].correction(self.bands[band].band.part(absorbed.view()).view())
        });
        let mut light = absorbed;
        light.fill(Lanes::ZERO);
        for (solver, correction) in self.bands.iter().zip(&corrections) {
            for (part, light) in correction.outer_iter().zip(light.outer_iter_mut().map(Flat::flat)) {
                part.flat().iter().enumerate().for_each(|(block, value)| solver.band.add(block, *value, light));
            }
        }
        // The correction is natural light, which has moments of degree 2 as well.
        for (moments, light) in
            residual.chunks_exact_mut(discrete.node_length()).zip(light.outer_iter().map(Flat::flat))
        {
            for (moment, share) in &system.natural {
                add_scaled(&mut moments[moment * light.len()..], *share, light);
            }
        }
    }
}
