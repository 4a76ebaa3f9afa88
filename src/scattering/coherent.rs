//! R_II: scattering that is coherent in the atom's frame (Hummer 1962), made complex for the Zeeman case: its
//! real and imaginary parts are the h^II and f^II in Eq. 3 of Supriya et al. (2016).
//!
//! With s = sin(Θ/2), c = cos(Θ/2) and x′ = x − 2st,  R_II dx′ = e^(−t²) w((x − st + ia)/c) dt/(πc).
//! It is singular at Θ = 0 and π, but its integral over x′ against a smooth spectrum is smooth in cos Θ.

use super::angle::{Angle, angles, in_angle, in_cosine};
use super::domains::{Domains, Span};
use super::{Quadrature, Setting};
use crate::atom::{core_edge, faddeeva};
use crate::grid::FrequencyGrid;
use std::f64::consts::PI;

/// Beyond this many 1/e widths a Gaussian is left out.
const GAUSSIAN_REACH: f64 = 3.7;

/// The samples of the spectrum are this many grid steps apart. A simple fraction would put them all at the same
/// place in their cells, and the errors of interpolation would add up.
const SAMPLE_SPACING: f64 = 0.618;

/// The quadrature of R_II for one layer.
pub struct Coherent<'a> {
    grid: &'a FrequencyGrid,
    doppler: f64,
    damping: f64,
    density: f64,
    /// See [`Quadrature::anchor`].
    anchor: Option<f64>,
    masked: bool,
    /// The step in t, over c, that resolves the core of w.
    ridge: f64,
    /// The |x| within which the Doppler core of w counts at all.
    core: f64,
    /// For an emitted photon near the core, and far from it, where few angles are enough.
    near: Vec<Angle>,
    far: Vec<Angle>,
}

/// The first and the last t that count at an `angle`. A line whose Doppler core holds the emitted photon, at an offset
/// between those of `cores`, moves the weight to t = s · offset.
pub fn reach([lowest, highest]: [f64; 2], angle: &Angle) -> [f64; 2] {
    let spread = GAUSSIAN_REACH / angle.secant;
    [(lowest * angle.sine - spread).min(-GAUSSIAN_REACH), (highest * angle.sine + spread).max(GAUSSIAN_REACH)]
}

/// e^(−t²) dt/(πc) at even steps in t, by recurrence.
pub struct Gaussian {
    weight: f64,
    ratio: f64,
    change: f64,
}

impl Gaussian {
    /// From `t` on.
    #[inline]
    pub fn new(t: f64, dt: f64, angle: &Angle) -> Self {
        let weight = (-t * t).exp() * dt * angle.secant / PI;
        Self { weight, ratio: (-(2.0 * t + dt) * dt).exp(), change: (-2.0 * dt * dt).exp() }
    }
}

impl Iterator for Gaussian {
    type Item = f64;

    #[inline(always)]
    fn next(&mut self) -> Option<f64> {
        let weight = self.weight;
        (self.weight, self.ratio) = (weight * self.ratio, self.ratio * self.change);
        Some(weight)
    }
}

impl<'a> Coherent<'a> {
    /// For one depth.
    pub fn new(setting: Setting<'a>) -> Self {
        let (domains, damping) = (setting.physics.domains(), setting.optics.damping);
        let Quadrature { degree, density, anchor, .. } = setting.quadrature;

        // The edges of the angular domains close in on Θ = π as cos(Θ/2).
        let nodes = if domains == Some(Domains::Angular) { in_angle } else { in_cosine };
        let rule =
            |standard: f64| angles(nodes((standard * density) as usize + degree / 2, degree), degree, damping, domains);
        // The farther the Doppler core reaches, the more sharply R_II varies with the angle.
        let edge = core_edge(damping);
        let near = rule(7.0 * (edge / 3.3).clamp(1.0, 2.0));
        Self {
            grid: setting.grid,
            doppler: setting.optics.doppler,
            damping,
            density,
            anchor,
            masked: domains.is_some(),
            // The angular domains cut its flank at every angle.
            ridge: if domains == Some(Domains::Angular) { 0.45 / density } else { 0.75 },
            core: (edge * edge + 9.0).sqrt(),
            near,
            far: rule(3.5),
        }
    }

    /// Whether the Doppler core of w counts at this offset from a line.
    pub fn in_core(&self, offset: f64) -> bool {
        offset.abs() < self.core
    }

    /// Whether a photon at this offset from a line needs all the angles.
    pub fn is_near(&self, offset: f64) -> bool {
        offset.abs() < self.core.max(6.0)
    }

    /// How far apart the x′ may be for emission at `x`, if they need be no closer than `closest` at standard density.
    fn spacing(&self, x: f64, closest: f64) -> f64 {
        let closest = self.anchor.map_or(closest, |narrowest| 0.18 * narrowest / self.doppler) / self.density;
        closest.max(SAMPLE_SPACING * self.grid.width_at(x * self.doppler) / self.doppler)
    }

    /// The angles for emission at `x`, and a step in (x + x′)/2 that serves them all. `near` a line it is the same at
    /// every `x`.
    pub fn lattice(&self, x: f64, near: bool) -> (&[Angle], f64) {
        // A layer that is over ten times as broad as the anchor would need too many points to follow it.
        let anchored = self.anchor.map_or(1.0, |narrowest| (narrowest / self.doppler).max(0.1));
        let (angles, spacing) = match near {
            true => (&self.near, 0.24 * anchored / self.density),
            false => (&self.far, self.spacing(x, 0.18)),
        };
        (angles, angles.iter().map(|angle| angle.sine * self.longest_step(angle, near)).fold(spacing / 2.0, f64::min))
    }

    /// The step in t that resolves the Gaussian, and the core of w if that is `near`.
    fn longest_step(&self, angle: &Angle, near: bool) -> f64 {
        if near { self.ridge / angle.secant } else { 0.8 }
    }

    /// Visits each angle and x′ with the real part of R_II dx′, for emission at `x` by a line at 0.
    #[inline(always)]
    pub fn visit(&self, x: f64, mut visit: impl FnMut(&Angle, Span, f64)) {
        // A hot layer's grid is far finer than its own core needs.
        let (in_core, mut spacing) = (self.in_core(x), self.spacing(x, if x.abs() < 2.5 { 0.28 } else { 0.18 }));
        // The edge of a Hanle domain cuts the flank of the Gaussian, even for photons well into the wing.
        let cut = self.masked && x.abs() < self.core + 5.0;
        if cut {
            spacing = spacing.min(0.3 / self.density);
        }
        for angle in if cut || self.is_near(x) { &self.near } else { &self.far } {
            let dt = self.longest_step(angle, in_core).min(spacing / (2.0 * angle.sine));
            let [first, last] = reach([if in_core { x } else { 0.0 }; 2], angle).map(|t| t / dt);
            let (first, last, step) = (first.ceil(), last.floor(), angle.sine * dt);
            for (k, weight) in (first as i32..=last as i32).zip(Gaussian::new(first * dt, dt, angle)) {
                let offset = step * f64::from(k);
                let w = faddeeva((x - offset) * angle.secant, self.damping * angle.secant);
                visit(angle, Span { x: x - 2.0 * offset, width: 2.0 * step }, weight * w.re);
            }
        }
    }
}
