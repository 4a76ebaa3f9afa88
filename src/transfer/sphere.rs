//! The rings of a quadrature, each with the fewest channels that are exact for it.
//!
//! The light on a cone of rays is Σ Y_lm T_n S_lmn. That sum is taken in up to three steps, each a sparse matrix:
//!
//! ```text
//! moments ──sum over l──► families ──Fourier series of Y_m T_n──► modes ──sample the azimuths──► rays
//! ```
//!
//! If K is diagonal, each mode of each Stokes parameter obeys a transfer equation of its own (Sampoorna 2011,
//! Eq. 10), so the modes are the channels and the last step is left out.

use super::opacity::Form;
use super::ring::Ring;
use crate::atom::Direction;
use crate::grid::Moments;
use crate::medium::Boundary;
use crate::numeric::{Sparse, parallel};
use crate::request::{Illumination, Sides};
use std::f64::consts::TAU;

/// What the rings of a problem have in common.
#[derive(Clone, Copy)]
pub struct Sphere<'a> {
    /// The moments to exchange.
    pub moments: &'a Moments,
    /// The form of K.
    pub form: Form,
    /// The number of azimuths, where they are needed.
    pub azimuths: usize,
    /// The azimuth that they are placed symmetrically about: the field's, so that they share its symmetries.
    pub anchor: f64,
    /// Whether the Doppler shift depends on the azimuth.
    pub sheared: bool,
}

/// Each of `count` modes or rays with each of the first `stokes` parameters.
fn channels(count: usize, stokes: usize) -> Vec<(usize, usize)> {
    (0..count).flat_map(|index| (0..stokes).map(move |i| (index, i))).collect()
}

impl Sphere<'_> {
    /// A ring for each direction of the quadrature and for each cone.
    pub fn rings(&self, inclinations: &[(f64, f64)], boundary: Boundary) -> Vec<Ring> {
        let signed: Vec<(f64, f64)> =
            inclinations.iter().flat_map(|&(mu, w)| [(mu, w / 2.0), (-mu, w / 2.0)]).collect();
        let rings = parallel::map(signed.len(), parallel::HEAVY, |index| {
            let (mu, weight) = signed[index];
            self.at_inclination(mu, weight, if mu > 0.0 { boundary.bottom_intensity } else { 0.0 })
        });
        rings.into_iter().flatten().chain(boundary.cone.into_iter().flat_map(|cone| self.cones(cone))).collect()
    }

    /// Whether the azimuths are sampled, rather than integrated exactly.
    pub fn sampled(&self) -> bool {
        self.sheared || (self.form == Form::Full && !self.moments.symmetry.axial)
    }

    /// The most channels in a ring of the quadrature.
    pub fn channels(&self) -> usize {
        let modes = self.moments.mode_count() * self.stokes();
        match self.sampled() {
            true if self.sheared => 4,
            true => 4 * self.azimuths,
            false if self.is_compressed() => modes.min(self.moments.count()),
            false => modes,
        }
    }

    /// The Stokes parameters that travel.
    fn stokes(&self) -> usize {
        if self.form == Form::Full { 4 } else { self.moments.symmetry.stokes }
    }

    /// With a diagonal K any mixture of modes is a channel too, and the ring counts only through EᵀE. So in
    /// angle-averaged redistribution, as many channels as moments will do.
    fn is_compressed(&self) -> bool {
        self.form == Form::Diagonal && self.moments.degrees.len() == 1
    }

    fn rays(&self, mu: f64) -> Vec<Direction> {
        let count = if self.sampled() { self.azimuths } else { 1 };
        (0..count).map(|k| Direction::new(mu, self.anchor + TAU * (k as f64 + 0.5) / count as f64)).collect()
    }

    /// One ring, or one for each ray if their Doppler shifts differ.
    fn at_inclination(&self, mu: f64, weight: f64, entering: f64) -> Vec<Ring> {
        let rays = self.rays(mu);
        if self.sheared {
            let weight = weight / rays.len() as f64;
            return rays.into_iter().map(|ray| Ring::single(self.moments, ray, weight, entering)).collect();
        }
        let mut factors = self.factors(&rays, self.moments.mode_count());
        if let [only] = &mut factors[..]
            && self.is_compressed()
            && only.columns() < only.rows()
        {
            *only = only.compressed();
        }
        vec![Ring::new(rays, weight, factors, entering)]
    }

    /// The light that enters on one face or both. It has no modes but the first, until a full K gives it some.
    fn cones(&self, cone: Illumination) -> Vec<Ring> {
        let inclinations = match cone.sides {
            Sides::Top => vec![-cone.mu],
            Sides::Bottom => vec![cone.mu],
            Sides::Both => vec![-cone.mu, cone.mu],
        };
        let ring = |mu: f64| {
            let rays = self.rays(mu);
            let factors = self.factors(&rays, if self.form == Form::Full { self.moments.mode_count() } else { 1 });
            Ring::new(rays, 0.5, factors, cone.intensity).into_cone(cone.polarization, self.stokes())
        };
        inclinations.into_iter().map(ring).collect()
    }

    /// The steps from moments to channels, by way of the first `modes`.
    fn factors(&self, rays: &[Direction], modes: usize) -> Vec<Sparse> {
        let (moments, mu, mut factors) = (self.moments, rays[0].along[2], Vec::new());
        if moments.degrees.len() > 1 {
            let polar = moments.polar(mu);
            factors.push(Sparse::from_fn(moments.families.len(), moments.count(), |family, moment| {
                let (own_family, factor) = polar[moment];
                if own_family == family { factor } else { 0.0 }
            }));
        }
        let (series, modes) = (moments.fourier_modes(mu, modes), channels(modes, self.stokes()));
        factors.push(Sparse::from_fn(modes.len(), moments.families.len(), |channel, family| {
            let (mode, stokes) = modes[channel];
            series[[mode, family, stokes]]
        }));
        if self.sampled() {
            let samples = channels(rays.len(), 4);
            factors.push(Sparse::from_fn(samples.len(), modes.len(), |sample, channel| {
                let ((ray, own_stokes), (mode, stokes)) = (samples[sample], modes[channel]);
                if own_stokes == stokes { Moments::mode(mode, rays[ray].azimuth) } else { 0.0 }
            }));
        }
        Sparse::merged(factors)
    }
}
