//! Hummer's angle-averaged R_II, integrated against cubic splines (Adams, Hummer & Rybicki 1971).

use super::transfer::inverse;
use crate::support::gauss;
use ndarray::{Array1, Array2};
use std::f64::consts::PI;

/// The nodes are x = SCALE · sinh(STEP · n), and the splines are uniform in n.
const SCALE: f64 = 3.0;
const STEP: f64 = 0.07;
const NODES: usize = 99;

/// Half of a symmetric line.
pub struct Kernel {
    pub frequencies: Vec<f64>,
    /// φ(x), found as the integral of R over x′.
    pub profile: Vec<f64>,
    /// Turns J at the nodes into ∫ R(x, x′) J(x′) dx′ / φ(x).
    pub weights: Array2<f64>,
}

impl Kernel {
    pub fn new(damping: f64) -> Self {
        let frequencies: Vec<f64> = (0..NODES).map(|n| SCALE * (STEP * n as f64).sinh()).collect();
        let (rule, panel, curvatures) = (gauss(40), gauss(4), curvatures());
        let (mut profile, mut weights) = (Vec::new(), Array2::zeros((NODES, NODES)));
        for (&x, mut row) in frequencies.iter().zip(weights.rows_mut()) {
            let mut on_curvature = Array1::<f64>::zeros(NODES);
            for (start, &(t, weight)) in (-100..100).flat_map(|start| panel.iter().map(move |node| (start, node))) {
                let absorbed = x + 0.1 * (f64::from(start) + t);
                let r = 0.1 * weight * redistribution(damping, x, absorbed, &rule);
                let position = ((absorbed.abs() / SCALE).asinh() / STEP).min(NODES as f64 - 1.0);
                let left = (position as usize).min(NODES - 2);
                for (node, share) in [(left, left as f64 + 1.0 - position), (left + 1, position - left as f64)] {
                    row[node] += r * share;
                    on_curvature[node] += r * (share.powi(3) - share) / 6.0;
                }
            }
            row += &on_curvature.dot(&curvatures);
            let area = row.sum();
            row /= area;
            profile.push(area);
        }
        Self { frequencies, profile, weights }
    }
}

/// The matrix from a spline's values to its second derivatives, with zero slope at both ends.
fn curvatures() -> Array2<f64> {
    let stencil = |centre: f64, side: f64| {
        Array2::from_shape_fn((NODES, NODES), |(row, column)| match row.abs_diff(column) {
            0 => centre,
            1 if row == 0 || row == NODES - 1 => 2.0 * side,
            1 => side,
            _ => 0.0,
        })
    };
    inverse(stencil(4.0, 1.0).view()).dot(&stencil(-12.0, 6.0))
}

/// R_II-A of Hummer (1962), as an integral over the atom's speed u.
fn redistribution(damping: f64, emitted: f64, absorbed: f64, rule: &[(f64, f64)]) -> f64 {
    let (low, high) = (emitted.min(absorbed), emitted.max(absorbed));
    let integrand = |u: f64| (-u * u).exp() * (((low + u) / damping).atan() - ((high - u) / damping).atan());
    // The integrand steps up, over a width a, at the speed that brings both photons into resonance.
    let (slowest, fastest) = ((high - low) / 2.0, (high - low) / 2.0 + 6.0);
    let resonant = high.max(-low).min(fastest);
    let toward = |end: f64| -> f64 {
        let length = end - resonant;
        rule.iter().map(|(t, w)| 3.0 * t * t * w * length.abs() * integrand(resonant + length * t.powi(3))).sum()
    };
    (toward(slowest) + toward(fastest)) / PI.powf(1.5)
}
