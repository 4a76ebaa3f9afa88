//! Gauss rules and Legendre polynomials.

use gauss_quad::GaussLegendre;

/// Gauss-Legendre nodes and weights on [from, to], in ascending order.
pub fn gauss(count: usize, from: f64, to: f64) -> Vec<(f64, f64)> {
    let mut rule = GaussLegendre::new(count).map_or(vec![(0.0, 2.0)], |rule| rule.into_node_weight_pairs());
    rule.sort_by(|a, b| a.0.total_cmp(&b.0));
    let half = (to - from) / 2.0;
    rule.into_iter().map(|(node, weight)| (from + half * (node + 1.0), half * weight)).collect()
}

/// The associated Legendre function, scaled so that its mean square on [−1, 1] is 1/(2 · degree + 1).
/// Order 0 is the Legendre polynomial.
pub fn legendre(degree: usize, order: usize, x: f64) -> f64 {
    let sine = (1.0 - x * x).max(0.0).sqrt();
    let mut current: f64 = (1..=order).map(|m| sine * (1.0 - 0.5 / m as f64).sqrt()).product();
    let mut previous = 0.0;
    let root = |l: usize| ((l * l - order * order) as f64).sqrt();
    for l in order..degree {
        (previous, current) = (current, ((2 * l + 1) as f64 * x * current - root(l) * previous) / root(l + 1));
    }
    current
}
