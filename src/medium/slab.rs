//! The uniform slab.

use super::layer::{Branching, Field, LEAST_DAMPING, Layer};
use super::{Coefficients, Continuum};
use crate::atom::unit_vector;
use crate::request::{Slab, Transition};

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
