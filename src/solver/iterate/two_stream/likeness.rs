//! When one problem's preconditioner serves another.

use crate::medium::{Branching, Layer};
use crate::solver::discrete::Discretization;

/// A preconditioner that is further off costs more steps than a new one costs time.
pub const MOST_SHORTFALL: f64 = 1.35;

/// In Doppler widths. A smaller splitting hardly changes the mean intensity.
const WEAK_SPLITTING: f64 = 0.1;

/// Whether two scalar, static problems are the same but for their branching ratios. Neither a weak field counts, nor
/// the lower level's alignment.
pub fn differ_in_collisions_alone(own: &Discretization, other: &Discretization) -> bool {
    let rules = |d: &Discretization| (d.physics, d.quadrature.density, d.formal_solver, d.scheme);
    let gas = |layer: &Layer| {
        let strong = own.physics.effects.zeeman && layer.field.splitting > WEAK_SPLITTING;
        (layer.doppler, layer.damping, layer.line_opacity, layer.tilt, if strong { layer.field.splitting } else { 0.0 })
    };
    rules(own) == rules(other)
        && (&own.atom, &own.layers.depth, &own.frequencies) == (&other.atom, &other.layers.depth, &other.frequencies)
        && own.layers.iter().zip(&*other.layers).all(|(a, b)| gas(a) == gas(b) && a.continuum == b.continuum)
}

/// The greatest ratio, either way, between their chances that a photon is destroyed, redistributed or neither. The
/// number of scatterings, and so the error that goes with a residual, differs by no more.
pub fn shortfall(own: &Discretization, other: &Discretization) -> f64 {
    // One less a sum is known only to rounding, and the fewest collisions that count are those that destroy.
    let chances =
        |Branching { epsilon, coherent, .. }: Branching| [epsilon, (1.0 - coherent).max(epsilon).max(1e-15), coherent];
    let pairs = own
        .layers
        .iter()
        .zip(&*other.layers)
        .flat_map(|(a, b)| chances(a.branching).into_iter().zip(chances(b.branching)));
    pairs.map(|(a, b)| if a == b { 1.0 } else { a.max(b) / a.min(b) }).fold(1.0, f64::max)
}
