//! Quadrature over directions: Gauss in each hemisphere, and even steps in azimuth (Benedusi et al. 2022, Sect. 4.2).

use super::Layers;
use crate::medium::Layer;
use crate::numeric::gauss;
use crate::optics::wing_rotation;

/// Gauss in t = √μ, which crowds the nodes towards grazing rays.
fn panel(count: usize, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
    gauss(count, from.sqrt(), to.sqrt()).into_iter().map(|(t, weight)| (t * t, 2.0 * t * weight))
}

/// The μ > 0 and their weights, which sum to 1. Every rule is exact for μ², or isotropic light would be polarized.
pub fn inclinations(layers: &Layers, density: f64, count: Option<usize>) -> Vec<(f64, f64)> {
    match count.map(|both_hemispheres| both_hemispheres.div_ceil(2)) {
        Some(1) => return vec![(3f64.sqrt().recip(), 1.0)],
        Some(2) => return gauss(2, 0.0, 1.0),
        Some(count) => return panel(count, 0.0, 1.0).collect(),
        None => {}
    }
    let count = |standard: f64| ((standard * density).round() as usize).max(3);
    // A thin medium's own light is strongest along rays with μ ≈ τ, so those need panels of their own.
    let thickness: f64 =
        layers.visible().map(|(layer, width)| width * (layer.line_opacity + layer.continuum.least_opacity())).sum();
    let (mut nodes, mut upper) = (Vec::new(), 1.0);
    while thickness < 1.5 * upper && upper > 1e-8 {
        nodes.extend(panel(count(if upper == 1.0 { 5.0 } else { 4.0 }), upper / 30.0, upper));
        upper /= 30.0;
    }
    nodes.extend(panel(count(if upper == 1.0 { 6.0 } else { 4.0 }), 0.0, upper));
    nodes
}

/// The number of azimuths. Where Faraday rotation is strong, linear polarization survives only in a narrow band
/// of directions across the field, and that needs more. If coherent wings are seen `from_above`, it needs more
/// again: what that band scatters is then all the polarization that they have.
pub fn azimuth_count(layers: &Layers, density: f64, count: Option<usize>, from_above: bool) -> usize {
    let rotation = |layer: &Layer| (layer.field.precession * layer.branching.coherent).abs();
    let strongest = layers.line_forming().iter().map(|(node, _)| rotation(&layers[*node])).fold(0.0, f64::max);
    let radians: f64 = layers.visible().map(|(layer, thickness)| wing_rotation(layer) * thickness).sum();
    let standard = match (strongest, from_above && radians > 1.0) {
        (6.0.., true) if layers.uniform => 48.0,
        (3.5.., true) => 32.0,
        (1.8.., true) => 24.0,
        (1.2.., true) | (2.5.., false) => 16.0,
        (0.45.., true) | (1.2.., false) => 12.0,
        _ => 8.0,
    };
    count.unwrap_or((standard * density) as usize).next_multiple_of(2).max(4)
}
