//! Where the light along a ray comes from, by the opacity that is averaged over polarizations.

use crate::grid::DepthGrid;

/// The vertical optical thickness down to each node from the one above, with the opacity and the depth there.
fn steps<'a>(depth: &'a DepthGrid, opacity: &'a dyn Fn(usize) -> f64) -> impl Iterator<Item = (f64, f64, f64)> + 'a {
    depth.positions.iter().enumerate().map(move |(node, position)| {
        let (top, above) = if node == 0 { (0.0, opacity(0)) } else { (depth.positions[node - 1], opacity(node - 1)) };
        // Simpson's rule for an opacity that is exponential between the nodes.
        ((position - top) * (above + 4.0 * (above * opacity(node)).sqrt() + opacity(node)) / 6.0, above, top)
    })
}

/// Where the `opacity` at each node adds up to `mu`.
pub fn unit_depth(depth: &DepthGrid, opacity: &dyn Fn(usize) -> f64, mu: f64) -> f64 {
    let mut left = mu;
    for (node, (step, above, top)) in steps(depth, opacity).enumerate() {
        if step > left {
            let growth = (opacity(node) / above).ln() + 1e-12;
            return top + (depth.positions[node] - top) * (left / step * growth.exp_m1()).ln_1p() / growth;
        }
        left -= step;
    }
    depth.widths.iter().sum()
}

/// dI/dz = χ S e^(−τ/μ)/μ at each node.
pub fn contribution(
    depth: &DepthGrid,
    opacity: &dyn Fn(usize) -> f64,
    source: &dyn Fn(usize) -> f64,
    mu: f64,
) -> Vec<f64> {
    let (secant, mut tau) = (1.0 / mu.max(1e-9), 0.0);
    let at = |(node, (step, ..)): (usize, (f64, f64, f64))| {
        tau += step * secant;
        (opacity(node) * source(node) * (-tau).exp() * secant).max(0.0)
    };
    steps(depth, opacity).enumerate().map(at).collect()
}
