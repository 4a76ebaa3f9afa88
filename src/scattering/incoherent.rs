//! R_III: scattering after an elastic collision, as φ(x) φ(x′) or in Hummer's (1962) form.
//!
//! Hummer's is ∫ du [e^(−u²)/√π] L(x − u) V(x′ − u cos Θ), with L the Lorentzian, and V the Voigt profile of the
//! atoms that move at u along the emitted ray, whose Doppler width is sin Θ.

use super::angle::{Angle, angles, in_cosine};
use super::domains::{Domains, Span};
use crate::atom::profile;
use num_complex::Complex64;
use std::f64::consts::PI;

/// Atoms faster than this many Doppler widths are left out.
const FASTEST: f64 = 6.0;

/// R_III at one scattering angle.
pub struct AtAngle {
    angle: Angle,
    /// The samples in x′.
    absorbed: Vec<Span>,
    /// The step in u; 0 for φ(x) φ(x′), which has the single velocity 0.
    step: f64,
    /// For each u, V dx′ at each x′.
    absorption: Vec<(f64, Vec<f64>)>,
}

/// The quadrature of R_III for one layer.
pub struct Incoherent {
    damping: f64,
    by_angle: Vec<AtAngle>,
}

/// Even steps across the core, and then growing ones out to `reach`.
fn samples(step: f64, reach: f64) -> Vec<Span> {
    let position = |k: f64| k * step + step * 5.0 * (0.2 * (k - 8.0 / step)).exp();
    let span = |k: u32| {
        let k = f64::from(k) + 0.5;
        Span { x: position(k), width: step + 0.2 * (position(k) - k * step) }
    };
    let blue: Vec<Span> = (0..).map(span).take_while(|span| span.x < reach).collect();
    blue.iter().rev().map(|span| Span { x: -span.x, ..*span }).chain(blue.iter().copied()).collect()
}

impl Incoherent {
    /// φ(x) φ(x′), out to |x′| = `reach`. Having no angle, it takes the angle-averaged domains; the angular ones
    /// would make it create photons.
    pub fn complete(damping: f64, reach: f64, domains: Option<Domains>) -> Self {
        let domains = domains.map(|domains| if domains == Domains::Angular { Domains::Averaged } else { domains });
        let at_angle = |angle| {
            let absorbed = samples(0.15, reach);
            let absorption = absorbed.iter().map(|span| span.width * profile(span.x, damping).re).collect();
            AtAngle { angle, absorbed, step: 0.0, absorption: vec![(0.0, absorption)] }
        };
        Self { damping, by_angle: angles(in_cosine(1, 0), 0, damping, domains).into_iter().map(at_angle).collect() }
    }

    /// Hummer's form, for Legendre moments up to `degree`.
    pub fn hummer(damping: f64, reach: f64, domains: Option<Domains>, degree: usize, density: f64) -> Self {
        let at_angle = |angle: Angle| {
            let step = 0.6 * (1.0 - angle.cosine.powi(2)).sqrt();
            AtAngle::hummer(angle, damping, samples(step.min(0.2), reach))
        };
        // The sum grows as 1/sin² Θ, so the nodes must keep away from the ends.
        let angles = angles(in_cosine((7.0 * density) as usize + degree / 2, degree), degree, damping, domains);
        Self { damping, by_angle: angles.into_iter().map(at_angle).collect() }
    }

    /// Visits the samples of an `emitted` frequency's row, which are right up to a factor.
    pub fn visit(&self, emitted: f64, mut visit: impl FnMut(&Angle, Span, f64)) {
        for at_angle in &self.by_angle {
            at_angle
                .absorbed
                .iter()
                .zip(at_angle.row(emitted, self.damping))
                .for_each(|(x, value)| visit(&at_angle.angle, *x, value));
        }
    }
}

impl AtAngle {
    /// Hummer's R_III at one angle, for the x′ in `absorbed`.
    pub fn hummer(angle: Angle, damping: f64, absorbed: Vec<Span>) -> Self {
        let sine = (1.0 - angle.cosine.powi(2)).sqrt();
        let step = 0.27 * sine;
        let voigt =
            |u: f64, span: &Span| span.width * profile((span.x - u * angle.cosine) / sine, damping / sine).re / sine;
        let row = |u: f64| (u, absorbed.iter().map(|span| voigt(u, span)).collect());
        let count = (FASTEST / step) as i32;
        let absorption = (-count..=count).map(|k| row(f64::from(k) * step)).collect();
        Self { angle, absorbed, step, absorption }
    }

    /// R_III dx′ for emission at `x`.
    pub fn row(&self, x: f64, damping: f64) -> Vec<f64> {
        let mut row = vec![0.0; self.absorbed.len()];
        for (u, absorption) in &self.absorption {
            // The Lorentzian is too narrow to sample, so it is integrated exactly against the sinc function that
            // interpolates the rest. Below this damping, the rounding errors of its oscillation would swamp the wing.
            let z = Complex64::new(damping.max(1e-11), u - x);
            let oscillation = || if x.abs() < FASTEST { (-PI / self.step * z).exp() } else { Complex64::ZERO };
            let lorentzian = || self.step / PI * ((1.0 - oscillation()) / z).re;
            let weight = if self.step == 0.0 { 1.0 } else { (-u * u).exp() / PI.sqrt() * lorentzian() };
            row.iter_mut().zip(absorption).for_each(|(sum, value)| *sum += weight * value);
        }
        row
    }
}
