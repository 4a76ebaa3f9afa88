//! R_III: scattering after an elastic collision, as φ(x) φ(x′) or in Hummer's (1962) form.
//!
//! Hummer's is ∫ du [e^(−u²)/√π] L(x − u) V(x′ − u cos Θ), with L the Lorentzian, and V the Voigt profile of the
//! atoms that move at u along the emitted ray, whose Doppler width is sin Θ.

use super::angle::{Angle, angles};
use super::domains::{Domains, Span};
use crate::atom::profile;
use crate::grid::Projector;
use num_complex::Complex64;
use std::f64::consts::PI;

/// Atoms faster than this many Doppler widths are left out.
const FASTEST: f64 = 6.0;

/// R_III at one scattering angle.
struct Table {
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
    doppler: f64,
    damping: f64,
    tables: Vec<Table>,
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
    pub fn complete(doppler: f64, damping: f64, reach: f64, domains: Option<Domains>) -> Self {
        let domains = domains.map(|domains| if domains == Domains::Angular { Domains::Averaged } else { domains });
        let table = |angle| {
            let absorbed = samples(0.15, reach);
            let absorption = absorbed.iter().map(|span| span.width * profile(span.x, damping).re).collect();
            Table { angle, absorbed, step: 0.0, absorption: vec![(0.0, absorption)] }
        };
        Self { doppler, damping, tables: angles(1, 0, damping, domains).into_iter().map(table).collect() }
    }

    /// Hummer's form, for Legendre moments up to `degree`.
    pub fn hummer(
        doppler: f64,
        damping: f64,
        reach: f64,
        domains: Option<Domains>,
        degree: usize,
        density: f64,
    ) -> Self {
        let table = |angle: Angle| {
            let sine = (1.0 - angle.cosine.powi(2)).sqrt();
            let (absorbed, step) = (samples(0.2f64.min(0.6 * sine), reach), 0.27 * sine);
            let count = (FASTEST / step) as i32;
            let voigt = |u: f64, span: &Span| {
                span.width * profile((span.x - u * angle.cosine) / sine, damping / sine).re / sine
            };
            let row = |u: f64| (u, absorbed.iter().map(|span| voigt(u, span)).collect());
            let absorption = (-count..=count).map(|k| row(f64::from(k) * step)).collect();
            Table { angle, absorbed, step, absorption }
        };
        let angles = angles((8.0 * density) as usize + degree / 2, degree, damping, domains);
        Self { doppler, damping, tables: angles.into_iter().map(table).collect() }
    }

    /// The weight of the atoms at `u`. The Lorentzian is too narrow to sample, so it is integrated exactly against
    /// the sinc function that interpolates the rest.
    fn emission(&self, x: f64, u: f64, step: f64) -> f64 {
        if step == 0.0 {
            return 1.0;
        }
        // Below this damping, the rounding errors of the oscillating term would swamp the wing.
        let z = Complex64::new(self.damping.max(1e-11), u - x);
        let oscillation = if x.abs() < FASTEST { (-PI / step * z).exp() } else { Complex64::ZERO };
        (-u * u).exp() * step * ((1.0 - oscillation) / z).re
    }

    /// Adds the row of an `emitted` frequency, up to a factor: the Legendre moments of the whole kernel, and then,
    /// with domains, of domains 1 and 3.
    pub fn sample(&self, emitted: Span, projector: &mut Projector, values: &mut [f64]) {
        for Table { angle, absorbed, step, absorption } in &self.tables {
            let mut kernel = vec![0.0; absorbed.len()];
            for (u, absorption) in absorption {
                let weight = self.emission(emitted.x, *u, *step);
                kernel.iter_mut().zip(absorption).for_each(|(sum, value)| *sum += weight * value);
            }
            for (absorbed, kernel) in absorbed.iter().zip(kernel) {
                let [core, wing] = angle.edges.map_or([0.0; 2], |edges| edges.incoherent(emitted, *absorbed));
                for (share, values) in [1.0, core, wing].into_iter().zip(values.chunks_exact_mut(angle.legendre.len()))
                {
                    values.iter_mut().zip(&angle.legendre).for_each(|(value, p)| *value = kernel * share * p);
                }
                projector.add(absorbed.x * self.doppler, values);
            }
        }
    }
}
