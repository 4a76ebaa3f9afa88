//! The uniform slab.

use super::layer::{Branching, Field, LEAST_DAMPING, Layer};
use super::{Coefficients, Continuum};
use crate::atom::unit_vector;
use crate::request::{Bottom, Slab, Transition};

/// The slab at optical depth `tau` (Sampoorna 2011, Eqs. 1 and 2).
pub fn layer(slab: &Slab, transition: &Transition, tau: f64) -> Layer {
    let damping = slab.damping.max(LEAST_DAMPING);
    let branching = Branching::new(slab.epsilon, slab.elastic_ratio, slab.depolarizing_fraction);
    let planck = (slab.planck + slab.planck_slope * tau).max(0.0);
    let absorption = slab.continuum_ratio;
    Layer {
        doppler: 1.0,
        damping,
        line_opacity: 1.0,
        continuum: Continuum::flat(Coefficients { absorption, scattering: 0.0, emission: absorption * planck }),
        planck,
        tilt: None,
        branching,
        field: field(slab, transition.upper_lande, 2.0 * damping * branching.coherent),
        velocity: [0.0; 3],
    }
}

/// The intensity that leaves at `mu` far from the line, where the source function is linear in the optical depth.
pub fn continuum(slab: &Slab, mu: f64) -> f64 {
    let (path, rise) = (slab.continuum_ratio * slab.thickness / mu.max(1e-9), slab.planck_slope * slab.thickness);
    let (absorbed, passed) = (-(-path).exp_m1(), (-path).exp());
    let of_rise = if path < 1e-6 { path / 2.0 } else { absorbed / path - passed };
    let entering = if slab.bottom == Bottom::Thermal { slab.planck + rise } else { 0.0 };
    entering * passed + slab.planck * absorbed + rise * of_rise
}

/// Γ and the splitting fix each other through the natural width: |g_u| ν_L = Γ Γ_R/2π.
fn field(slab: &Slab, lande: f64, natural_width: f64) -> Field {
    let Some(field) = slab.field else { return Field::NONE };
    let ratio = |a: f64, b: f64| if b == 0.0 { 0.0 } else { a / b };
    let (precession, splitting) = match (field.splitting, field.hanle.unwrap_or(0.0)) {
        (Some(splitting), _) => (ratio(splitting * lande, natural_width), splitting),
        (None, hanle) => (if lande < 0.0 { -hanle } else { hanle }, ratio(hanle * natural_width, lande.abs())),
    };
    if precession == 0.0 && splitting == 0.0 {
        return Field::NONE;
    }
    let direction = if field.turbulent { Field::NONE.direction } else { unit_vector(field.inclination, field.azimuth) };
    Field { precession, splitting, direction }
}
