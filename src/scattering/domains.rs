//! Where in frequency the weak-field Hanle effect acts (Bommier 1997b; Sampoorna 2011, Sect. 4).
//!
//! Her domains are 1, 2 and 3 for type III (both photons in the core, one in the wing, both in the wing), and 4 and 5
//! for type II (core, wing).

use crate::atom::core_edge;
use std::f64::consts::SQRT_2;

/// A way to confine the Hanle effect to the line core.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domains {
    /// Where the emitted |x| is below a cut-off.
    Cutoff(f64),
    /// Where both |x| and |x′| are.
    Square(f64),
    /// Bommier's angle-averaged domains (approximation III).
    Averaged,
    /// Her angle-dependent domains (approximation II).
    Angular,
}

/// A frequency that stands for an interval. An edge that cuts the interval counts in part, which keeps the
/// quadratures of second order wherever the edges fall.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The middle, in Doppler widths.
    pub x: f64,
    /// The width.
    pub width: f64,
}

impl Span {
    /// The share of it that is inside an edge, if its middle is `distance` inside.
    fn inside(self, distance: f64) -> f64 {
        (0.5 + distance / self.width.max(1e-12)).clamp(0.0, 1.0)
    }

    fn within(self, limit: f64) -> f64 {
        self.inside(limit - self.x.abs())
    }
}

/// The weight of a point that lies `margin` inside an edge, in a sum over even steps that is exact for a cubic: the
/// integral of the point's Lagrange polynomials up to the edge.
#[inline]
fn cubic_share(margin: f64, step: f64) -> f64 {
    if margin.abs() >= 2.0 * step {
        return if margin > 0.0 { 1.0 } else { 0.0 };
    }
    let u = margin.abs() / step;
    let rest = 2.0 - u;
    let half = match u {
        ..1.0 => u * (1.0 - u * (1.0 / 4.0 + u * (1.0 / 3.0 - u / 8.0))),
        _ => 0.5 + rest * rest * (2.0 - rest * rest) / 24.0,
    };
    0.5 + half.copysign(margin)
}

/// The domains for one damping and one scattering angle.
#[derive(Clone, Copy, Debug)]
pub struct Edges {
    domains: Domains,
    /// v_c(a).
    core: f64,
    cosine: f64,
    /// 2 cos(Θ/2) v_c(a/cos(Θ/2)).
    sum_limit: f64,
    /// sin Θ v_c(a/sin Θ).
    offset_limit: f64,
}

impl Edges {
    /// At the scattering angle with this `cosine`.
    pub fn new(domains: Domains, damping: f64, cosine: f64) -> Self {
        let scaled = |width: f64| if domains == Domains::Angular { width * core_edge(damping / width) } else { 0.0 };
        let (sum_limit, offset_limit) =
            (2.0 * scaled(((1.0 + cosine) / 2.0).sqrt()), scaled((1.0 - cosine * cosine).sqrt()));
        Self { domains, core: core_edge(damping), cosine, sum_limit, offset_limit }
    }

    /// The share of domain 4, for an `emitted` and an `absorbed` photon.
    #[inline]
    pub fn coherent_core(&self, emitted: Span, absorbed: Span) -> f64 {
        let (x, y) = (emitted.x, absorbed.x);
        // From one row to the next, x and x′ cross the edge together. The sum over rows says how many photons the
        // domains create, which a thick medium magnifies, so it must not depend on where the edge falls among them.
        let mean_within =
            |limit: f64, step: f64| cubic_share(limit - (x + y).abs() / 2.0, step.max(absorbed.width / 2.0).max(1e-12));
        match self.domains {
            Domains::Cutoff(limit) => emitted.within(limit),
            Domains::Square(limit) => emitted.within(limit) * absorbed.within(limit),
            // x (x + x′) and x′ (x + x′) are both below 2 v_c².
            Domains::Averaged => {
                let quarter = (x - y).abs() / 4.0;
                mean_within((quarter * quarter + self.core * self.core).sqrt() - quarter, emitted.width)
            }
            // Toward Θ = π the ridge of R_II grows narrower than a step in x, and only the samples resolve it.
            Domains::Angular => mean_within(self.sum_limit / 2.0, emitted.width * (1.0 + self.cosine) / 2.0),
        }
    }

    /// The shares of domains 1 and 3.
    pub fn incoherent(&self, emitted: Span, absorbed: Span) -> [f64; 2] {
        let (x, y, v) = (emitted.x, absorbed.x, self.core);
        let both_wings = (1.0 - emitted.within(v)) * (1.0 - absorbed.within(v));
        match self.domains {
            Domains::Cutoff(_) | Domains::Square(_) => [self.coherent_core(emitted, absorbed), 0.0],
            Domains::Averaged => {
                const Z: f64 = 2.0 + 2.0 * SQRT_2;
                let outer = if x.abs() > y.abs() { emitted } else { absorbed };
                let margin = (Z - 1.0) * v * v + x * x + y * y - Z * v * outer.x.abs();
                let slope = (Z * v - 2.0 * outer.x.abs()).max(v).max(1e-9);
                let core = outer.inside(margin / slope).min(outer.within(SQRT_2 * v));
                [core, (1.0 - core) * both_wings]
            }
            Domains::Angular => {
                let margin = |a: f64, b: f64| self.offset_limit - (a - b * self.cosine).abs();
                let nearest = (v - y.abs()).min(margin(y, x)).min(margin(x, y) / self.cosine.abs().max(1e-9));
                [emitted.within(v) * absorbed.inside(nearest), both_wings]
            }
        }
    }
}
