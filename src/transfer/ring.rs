//! Rays that are carried through the medium together.

use crate::atom::Direction;
use crate::grid::Moments;
use crate::medium::Boundary;
use crate::numeric::{Lanes, Sparse, parallel, scalars, splat, zeros};
use crate::request::Sides;
use std::f64::consts::TAU;

/// Rays of one inclination and one Doppler shift. Their light travels in channels.
///
/// If K is diagonal, any combination of Stokes parameters and azimuths is a channel, and the fewest are taken.
/// Otherwise the channels are I, Q, U and V of each ray.
#[derive(Clone, Debug)]
pub struct Ring {
    /// The rays. With a diagonal K, one stands for all.
    pub rays: Vec<Direction>,
    /// Its share of the sphere.
    pub weight: f64,
    /// The maps that take the moments of the source function to the channels, in turn. A cone emits nothing.
    emit: Vec<Sparse>,
    /// The maps that take the channels to their share of the moments of the radiation field, in turn.
    gather: Vec<Sparse>,
    /// The light that enters each channel.
    pub inflow: Vec<f64>,
}

/// What the rings of a problem have in common.
#[derive(Clone, Copy)]
pub struct Sphere<'a> {
    /// The moments to exchange.
    pub moments: &'a Moments,
    /// Whether K has off-diagonal terms.
    pub polarized: bool,
    /// The number of azimuths, where they are needed.
    pub azimuths: usize,
    /// The azimuth that they are placed symmetrically about: the field's, so that they share its symmetries.
    pub anchor: f64,
    /// Whether the Doppler shift depends on the azimuth.
    pub sheared: bool,
}

impl Sphere<'_> {
    /// A ring for each direction of the quadrature and for each cone.
    pub fn rings(&self, inclinations: &[(f64, f64)], boundary: Boundary) -> Vec<Ring> {
        let at_inclination = |index: usize| {
            let (mu, weight) = inclinations[index / 2];
            let (mu, weight) = ([mu, -mu][index % 2], weight / 2.0);
            let entering = if mu > 0.0 { boundary.bottom_intensity } else { 0.0 };
            if !self.sheared {
                return vec![Ring::new(self.rays(mu), weight, self.chain(mu, true), entering)];
            }
            let weight = weight / self.azimuths as f64;
            self.rays(mu).into_iter().map(|ray| Ring::single(self.moments, ray, weight, entering)).collect()
        };
        let rings = parallel::map(2 * inclinations.len(), parallel::HEAVY, at_inclination);
        let mut rings: Vec<Ring> = rings.into_iter().flatten().collect();
        if let Some(cone) = boundary.cone {
            for (mu, _) in [(-cone.mu, Sides::Bottom), (cone.mu, Sides::Top)].into_iter().filter(|s| s.1 != cone.sides)
            {
                let mut ring = Ring::new(self.rays(mu), 0.5, self.chain(mu, false), cone.intensity);
                ring.emit.clear();
                for stokes in ring.inflow.chunks_mut(4).filter(|stokes| stokes.len() > 1) {
                    stokes[1] = stokes[0] * cone.polarization;
                }
                rings.push(ring);
            }
        }
        rings
    }

    /// Whether the azimuths are sampled, rather than integrated exactly.
    pub fn sampled(&self) -> bool {
        self.sheared || (self.polarized && !self.moments.symmetry.axial)
    }

    fn rays(&self, mu: f64) -> Vec<Direction> {
        let count = if self.sampled() { self.azimuths } else { 1 };
        (0..count).map(|k| Direction::new(mu, self.anchor + TAU * (k as f64 + 0.5) / count as f64)).collect()
    }

    /// From moments to their families, by a sum over the degree, and on to the channels.
    fn chain(&self, mu: f64, emitting: bool) -> Vec<Sparse> {
        let (polar, families) = (self.moments.polar(mu), self.moments.families.len());
        let element = |family: usize, moment: usize| if polar[moment].0 == family { polar[moment].1 } else { 0.0 };
        let sum = (polar.len() > families).then(|| Sparse::from_fn(families, polar.len(), element));
        sum.into_iter().chain(self.channels(mu, emitting)).collect()
    }

    /// From families to the Fourier modes of each Stokes parameter, and on to the rays if those are needed.
    fn channels(&self, mu: f64, emitting: bool) -> Vec<Sparse> {
        let count = self.moments.families.len();
        let modes = if emitting || self.polarized { self.moments.mode_count() } else { 1 };
        let stokes = if self.polarized { 4 } else { self.moments.symmetry.stokes };
        let coupling = self.moments.fourier_modes(mu, modes);
        let element = |channel: usize, family: usize| coupling[channel / stokes][family][channel % stokes];
        if self.sampled() {
            let rays = self.rays(mu);
            let synthesis = |channel: usize, mode: usize| {
                if channel % 4 == mode % 4 { Moments::mode(mode / 4, rays[channel / 4].azimuth) } else { 0.0 }
            };
            return vec![
                Sparse::from_fn(4 * modes, count, element),
                Sparse::from_fn(4 * rays.len(), 4 * modes, synthesis),
            ];
        }
        if emitting && !self.polarized && self.moments.degrees.len() == 1 && count < modes * stokes {
            let overlap = |a: usize, b: usize| (0..modes * stokes).map(|c| element(c, a) * element(c, b)).sum();
            return vec![cholesky(count, overlap)];
        }
        vec![Sparse::from_fn(modes * stokes, count, element)]
    }
}

/// The upper triangle C with CᵀC = `overlap`: as many channels as moments, with the same sums over the ring.
fn cholesky(size: usize, overlap: impl Fn(usize, usize) -> f64) -> Sparse {
    let mut factor = vec![vec![0.0; size]; size];
    for row in 0..size {
        for column in row..size {
            let rest = overlap(row, column) - (0..row).map(|k| factor[k][row] * factor[k][column]).sum::<f64>();
            let pivot = factor[row][row];
            factor[row][column] = match column == row {
                true if rest > 1e-13 => rest.sqrt(),
                false if pivot > 0.0 => rest / pivot,
                _ => 0.0,
            };
        }
    }
    Sparse::from_fn(size, size, |row, column| factor[row][column])
}

impl Ring {
    fn new(rays: Vec<Direction>, weight: f64, emit: Vec<Sparse>, entering: f64) -> Self {
        let share = |stage: usize| if stage == 0 { weight / rays.len() as f64 } else { 1.0 };
        let gather = emit.iter().enumerate().rev().map(|(stage, map)| map.transposed(share(stage))).collect();
        let mut ring = Self { inflow: vec![0.0; emit[emit.len() - 1].rows()], rays, weight, emit, gather };
        // Natural, isotropic light is what a source with only the first moment emits.
        let mut source = zeros(ring.gather[ring.gather.len() - 1].rows());
        source[0] = splat(entering);
        let mut channels = zeros(ring.channels());
        ring.emit(1, &source, &mut channels, &mut Vec::new());
        ring.inflow = scalars(&channels).iter().step_by(4).copied().collect();
        ring
    }

    /// One ray, whose channels are I, Q, U and V.
    pub fn single(moments: &Moments, ray: Direction, weight: f64, entering: f64) -> Self {
        let coupling = moments.along(&ray);
        Self::new(
            vec![ray],
            weight,
            vec![Sparse::from_fn(4, moments.count(), |i, moment| coupling[moment][i])],
            entering,
        )
    }

    /// μ, which is negative for rays that go down.
    pub fn mu(&self) -> f64 {
        self.rays[0].along[2]
    }

    /// The number of channels.
    pub fn channels(&self) -> usize {
        self.inflow.len()
    }

    /// Whether it is a cone of incident light, and no part of the quadrature.
    pub fn is_cone(&self) -> bool {
        self.emit.is_empty()
    }

    /// Writes the source function of each channel.
    pub fn emit(&self, blocks: usize, source: &[Lanes], channels: &mut [Lanes], scratch: &mut Vec<Lanes>) {
        match self.emit.split_last() {
            Some((last, first)) => last.apply(blocks, through(first, blocks, source, scratch), channels),
            None => channels.fill(Lanes::ZERO),
        }
    }

    /// Adds the channels' light to the moments of the radiation field.
    pub fn gather(&self, blocks: usize, channels: &[Lanes], radiation: &mut [Lanes], scratch: &mut Vec<Lanes>) {
        if let Some((last, first)) = self.gather.split_last() {
            last.add(blocks, through(first, blocks, channels, scratch), radiation);
        }
    }
}

/// Applies `maps` in turn.
fn through<'a>(maps: &[Sparse], blocks: usize, mut spectra: &'a [Lanes], scratch: &'a mut Vec<Lanes>) -> &'a [Lanes] {
    scratch.resize(scratch.len().max(maps.iter().map(|map| map.rows() * blocks).sum()), Lanes::ZERO);
    let mut free = &mut scratch[..];
    for map in maps {
        let output;
        (output, free) = free.split_at_mut(map.rows() * blocks);
        map.apply(blocks, spectra, output);
        spectra = output;
    }
    spectra
}
