//! Quadrature over the scattering angle Θ.

use super::domains::{Domains, Edges};
use crate::numeric::{gauss, legendre};
use std::f64::consts::PI;

/// One node.
pub struct Angle {
    /// cos Θ.
    pub cosine: f64,
    /// s = sin(Θ/2), and one over c = cos(Θ/2).
    pub sine: f64,
    pub secant: f64,
    /// Its weight in each Legendre moment, ½ ∫ R P_l d cos Θ.
    pub legendre: Vec<f64>,
    /// The Hanle domains at this angle.
    pub edges: Option<Edges>,
}

impl Angle {
    pub fn new(cosine: f64, legendre: Vec<f64>, edges: Option<Edges>) -> Self {
        let (sine, secant) = (((1.0 - cosine) / 2.0).sqrt(), ((1.0 + cosine) / 2.0).sqrt().recip());
        Self { cosine, sine, secant, legendre, edges }
    }
}

/// Gauss nodes in cos Θ: at least `count`, and enough for the moments up to `degree`.
pub fn in_cosine(count: usize, degree: usize) -> Vec<(f64, f64)> {
    gauss(count.max(degree + 1), -1.0, 1.0)
}

/// The same in Θ itself, for what varies as √(1 ± cos Θ).
pub fn in_angle(count: usize, degree: usize) -> Vec<(f64, f64)> {
    gauss(count * 3 / 2 + degree, 0.0, PI)
        .into_iter()
        .map(|(theta, weight)| (theta.cos(), weight * theta.sin()))
        .collect()
}

/// The nodes of a `rule` of cosines and weights, for the moments up to `degree`.
pub fn angles(rule: Vec<(f64, f64)>, degree: usize, damping: f64, domains: Option<Domains>) -> Vec<Angle> {
    let angle = |(cosine, weight): (f64, f64)| {
        let weights = (0..=degree).map(|l| weight / 2.0 * legendre(l, 0, cosine)).collect();
        Angle::new(cosine, weights, domains.map(|domains| Edges::new(domains, damping, cosine)))
    };
    rule.into_iter().map(angle).collect()
}
