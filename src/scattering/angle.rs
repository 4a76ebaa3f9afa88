//! Quadrature over the scattering angle Θ.

use super::domains::{Domains, Edges};
use crate::numeric::{gauss, legendre};
use std::f64::consts::PI;

/// One node.
pub struct Angle {
    /// cos Θ.
    pub cosine: f64,
    /// Its weight in each Legendre moment, ½ ∫ R P_l d cos Θ.
    pub legendre: Vec<f64>,
    /// The Hanle domains at this angle.
    pub edges: Option<Edges>,
}

impl Angle {
    /// Writes each of `parts` times its weight in each Legendre moment.
    #[inline(always)]
    pub fn spread(&self, parts: &[f64], values: &mut [f64]) {
        for (part, values) in parts.iter().zip(values.chunks_exact_mut(self.legendre.len())) {
            values.iter_mut().zip(&self.legendre).for_each(|(value, weight)| *value = part * weight);
        }
    }
}

/// A Gauss rule of `count` nodes, for the moments up to `degree`.
pub fn angles(count: usize, degree: usize, damping: f64, domains: Option<Domains>) -> Vec<Angle> {
    let angle = |(cosine, weight): (f64, f64)| Angle {
        cosine,
        legendre: (0..=degree).map(|l| weight / 2.0 * legendre(l, 0, cosine)).collect(),
        edges: domains.map(|domains| Edges::new(domains, damping, cosine)),
    };
    if domains == Some(Domains::Angular) {
        // Their edges close in like √(1 ± cos Θ), which is smooth in Θ but not in its cosine.
        let rule = gauss(count * 3 / 2 + degree, 0.0, PI).into_iter();
        return rule.map(|(theta, weight)| angle((theta.cos(), weight * theta.sin()))).collect();
    }
    gauss(count.max(degree + 1), -1.0, 1.0).into_iter().map(angle).collect()
}
