//! R_II: scattering that is coherent in the atom's frame (Hummer 1962), made complex for the Zeeman case.
//!
//! With s = sin(Θ/2), c = cos(Θ/2) and x′ = x − 2st,  R_II dx′ = e^(−t²) w((x − st + ia)/c) dt/(πc).
//! It is singular at Θ = 0 and π, but its integral over x′ against a smooth spectrum is smooth in cos Θ.

use super::angle::{Angle, angles};
use super::domains::{Domains, Span};
use crate::atom::faddeeva;
use crate::grid::Projector;
use std::f64::consts::PI;

/// Beyond this many 1/e widths a Gaussian is left out.
const GAUSSIAN_REACH: f64 = 3.7;

/// The quadrature of R_II for one layer.
pub struct Coherent {
    doppler: f64,
    damping: f64,
    density: f64,
    /// For an emitted photon near the core, and far from it, where few angles are enough.
    near: Vec<Angle>,
    far: Vec<Angle>,
    complex: bool,
}

impl Coherent {
    /// For Legendre moments up to `degree`. With `domains` a second kernel holds domain 4; if `complex`, it holds
    /// the imaginary part.
    pub fn new(
        doppler: f64,
        damping: f64,
        degree: usize,
        density: f64,
        domains: Option<Domains>,
        complex: bool,
    ) -> Self {
        let density = if domains.is_some() { 1.5 * density } else { density };
        let rule = |standard: f64| angles((standard * density) as usize + degree / 2, degree, damping, domains);
        Self { doppler, damping, density, near: rule(7.0), far: rule(3.5), complex }
    }

    /// Adds the row of an `emitted` frequency: the Legendre moments of the first kernel, then of the second.
    /// `step` is the grid's step there. Both are in Doppler widths.
    pub fn sample(&self, emitted: Span, step: f64, projector: &mut Projector, values: &mut [f64]) {
        let x = emitted.x;
        let in_core = x * x < 8.0 + ((1.0 + x * x) / self.damping).ln().max(0.0);
        for angle in if in_core || x.abs() < 6.0 { &self.near } else { &self.far } {
            let (s, c) = (((1.0 - angle.cosine) / 2.0).sqrt(), ((1.0 + angle.cosine) / 2.0).sqrt());
            // The step resolves the Gaussian, the core of w, and the spectrum.
            let for_spectrum = step.max(0.45) / (2.0 * s) / self.density;
            let dt = (if in_core { 0.75 * c } else { 0.8_f64 }).min(for_spectrum);
            // The Doppler core of w moves the weight to t = sx.
            let peak = if in_core { x * s } else { 0.0 };
            let first = ((peak - GAUSSIAN_REACH * c).min(-GAUSSIAN_REACH) / dt).ceil();
            let last = ((peak + GAUSSIAN_REACH * c).max(GAUSSIAN_REACH) / dt).floor();

            let mut weight = (-(first * dt).powi(2)).exp() * dt / (PI * c);
            let (mut ratio, ratio_change) = ((-(2.0 * first + 1.0) * dt * dt).exp(), (-2.0 * dt * dt).exp());
            let (inverse_c, degrees) = (1.0 / c, angle.legendre.len());
            for k in first as i32..=last as i32 {
                let offset = s * dt * f64::from(k);
                let kernel = weight * faddeeva((x - offset) * inverse_c, self.damping * inverse_c);
                let absorbed = Span { x: x - 2.0 * offset, width: 2.0 * s * dt };
                let second = match &angle.edges {
                    Some(edges) => kernel.re * edges.coherent_core(emitted, absorbed),
                    None if self.complex => kernel.im,
                    None => 0.0,
                };
                for (part, values) in [kernel.re, second].into_iter().zip(values.chunks_exact_mut(degrees)) {
                    values.iter_mut().zip(&angle.legendre).for_each(|(value, p)| *value = part * p);
                }
                projector.add(absorbed.x * self.doppler, values);
                (weight, ratio) = (weight * ratio, ratio * ratio_change);
            }
        }
    }
}
