//! Rays that are carried through the medium together.

use crate::atom::Direction;
use crate::grid::Moments;
use crate::numeric::{Block, Lanes, Sparse, add_scaled, room, zeros};

/// Rays of one inclination and one Doppler shift. Their light travels in channels.
///
/// With E the map from moments to channels, a ring's source functions are E S, and its light I adds
/// (weight per ray) · Eᵀ I to the moments of the radiation field. E is kept as a product of sparse factors.
#[derive(Clone, Debug)]
pub struct Ring {
    /// The rays. If the azimuth is integrated exactly, one stands for all.
    pub rays: Vec<Direction>,
    /// Its share of the sphere.
    pub weight: f64,
    /// The light that enters each channel.
    pub inflow: Vec<f64>,
    /// The factors of E, in the order in which they act. A cone has none.
    emit: Vec<Sparse>,
    /// Those of the way back.
    gather: Vec<Sparse>,
    /// What natural light of intensity 1 on all its rays adds to some moments.
    natural: Vec<(usize, f64)>,
}

impl Ring {
    /// With the `factors` of E. Natural, isotropic light of intensity `entering` comes in.
    pub(super) fn new(rays: Vec<Direction>, weight: f64, factors: Vec<Sparse>, entering: f64) -> Self {
        let share = |factor: usize| if factor == 0 { weight / rays.len() as f64 } else { 1.0 };
        let gather: Vec<_> = factors.iter().enumerate().rev().map(|(k, factor)| factor.transposed(share(k))).collect();
        // Such light is what a source with only the first moment emits.
        let mut source = zeros(factors[0].columns());
        source[0] = Lanes::ONE;
        let light = through(&factors, 1, &source, &mut Vec::new()).to_vec();
        let shares: Vec<f64> = through(&gather, 1, &light, &mut Vec::new()).iter().map(|s| s.to_array()[0]).collect();
        let natural = shares.into_iter().enumerate().filter(|(_, share)| share.abs() > 1e-15 * weight).collect();
        let inflow = light.iter().map(|light| entering * light.to_array()[0]).collect();
        Self { rays, weight, inflow, emit: factors, gather, natural }
    }

    /// One ray, whose channels are I, Q, U and V.
    pub fn single(moments: &Moments, ray: Direction, weight: f64, entering: f64) -> Self {
        let coupling = moments.along(&ray);
        let factor = Sparse::from_fn(4, moments.count(), |stokes, moment| coupling[moment][stokes]);
        Self::new(vec![ray], weight, vec![factor], entering)
    }

    /// The same rays as a cone of incident light with this Q/I. It emits nothing. Each of its rays, or its one
    /// Fourier mode, has `stokes` channels.
    pub(super) fn into_cone(mut self, polarization: f64, stokes: usize) -> Self {
        for light in self.inflow.chunks_exact_mut(stokes) {
            if let [i, q, ..] = light {
                *q = *i * polarization;
            }
        }
        Self { emit: Vec::new(), ..self }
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
    pub fn emit<T: Block>(&self, blocks: usize, source: &[T], channels: &mut [T], scratch: &mut Vec<Lanes>) {
        if let Some((last, first)) = self.emit.split_last() {
            last.apply(blocks, through(first, blocks, source, scratch), channels);
        }
    }

    /// Adds the channels' light to the moments of the radiation field.
    pub fn gather<T: Block>(&self, blocks: usize, channels: &[T], radiation: &mut [T], scratch: &mut Vec<Lanes>) {
        if let Some((last, first)) = self.gather.split_last() {
            last.add(blocks, through(first, blocks, channels, scratch), radiation);
        }
    }

    /// The same for natural `light` on all its rays.
    pub fn gather_natural(&self, light: &[Lanes], radiation: &mut [Lanes]) {
        for (moment, share) in &self.natural {
            add_scaled(&mut radiation[moment * light.len()..], *share, light);
        }
    }
}

/// Applies `maps` in turn.
fn through<'a, T: Block>(maps: &[Sparse], blocks: usize, mut spectra: &'a [T], scratch: &'a mut Vec<Lanes>) -> &'a [T] {
    let mut free = room(scratch, maps.iter().map(|map| map.rows() * blocks).sum());
    for map in maps {
        let output;
        (output, free) = free.split_at_mut(map.rows() * blocks);
        map.apply(blocks, spectra, output);
        spectra = output;
    }
    spectra
}
