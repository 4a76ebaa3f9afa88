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

/// A photon this many Doppler widths from a line needs all the angles, and so does one this far beyond a masked core.
const NEAR: f64 = 6.0;
const CUT_REACH: f64 = 5.0;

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
        offset.abs() < self.core.max(NEAR)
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

    /// Whether the edge of a Hanle domain cuts the flank of the Gaussian, as it does even well into the wing.
    fn is_cut(&self, x: f64) -> bool {
        self.masked && x.abs() < self.core + CUT_REACH
    }

    /// Visits each angle and x′ with the real part of R_II dx′, for emission at `x` by a line at 0.
    #[inline(always)]
    pub fn visit(&self, x: f64, mut visit: impl FnMut(&Angle, Span, f64)) {
        // A hot layer's grid is far finer than its own core needs.
        let (in_core, mut spacing) = (self.in_core(x), self.spacing(x, if x.abs() < 2.5 { 0.28 } else { 0.18 }));
        if self.is_cut(x) {
            spacing = spacing.min(0.3 / self.density);
        }
        for angle in if self.is_cut(x) || self.is_near(x) { &self.near } else { &self.far } {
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

/// The rows near a line at 0, on one lattice in y = (x + x′)/2. All their angles then share each x′, and all rows each w.
pub struct NearLine<'a> {
    quadrature: &'a Coherent<'a>,
    step: f64,
    /// For each angle, Re w at y = 0, step, 2 step and so on.
    ridges: Vec<Vec<f64>>,
}

impl<'a> NearLine<'a> {
    pub fn new(quadrature: &'a Coherent<'a>) -> Self {
        let ((angles, step), damping) = (quadrature.lattice(0.0, true), quadrature.damping);
        let farthest = if quadrature.masked { quadrature.core + CUT_REACH } else { quadrature.core.max(NEAR) };
        let ridge = |angle: &Angle| {
            let points = 0..=((farthest + GAUSSIAN_REACH * angle.sine) / step) as u32 + 1;
            points.map(|m| faddeeva(f64::from(m) * step * angle.secant, damping * angle.secant).re).collect()
        };
        Self { quadrature, step, ridges: angles.iter().map(ridge).collect() }
    }

    /// Whether it has the row of `x`.
    pub fn has(&self, x: f64) -> bool {
        self.quadrature.is_cut(x) || self.quadrature.is_near(x)
    }

    /// Visits each x′ with an angle, and with the Legendre moments of the real part of R_II dx′. It has `room` for them.
    #[inline(always)]
    pub fn visit(&self, x: f64, room: &mut Vec<f64>, mut visit: impl FnMut(&Angle, Span, &[f64])) {
        let (angles, step) = (&self.quadrature.near, self.step);
        let (degrees, core) = (angles[0].legendre.len(), if self.quadrature.in_core(x) { x } else { 0.0 });
        let points = |angle: &Angle| {
            let [first, last] = reach([core; 2], angle).map(|t| (x - angle.sine * t) / step);
            (last.ceil() as i32, first.floor() as i32)
        };
        let (first, last) =
            angles.iter().map(points).fold((i32::MAX, i32::MIN), |all, own| (all.0.min(own.0), all.1.max(own.1)));
        room.clear();
        room.resize((last + 1 - first) as usize * degrees, 0.0);
        for (angle, ridge) in angles.iter().zip(&self.ridges) {
            let (from, to) = points(angle);
            let gaussian = Gaussian::new((f64::from(from) * step - x) / angle.sine, step / angle.sine, angle);
            let sums = &mut room[(from - first) as usize * degrees..][..(to + 1 - from) as usize * degrees];
            let kernel =
                (from..).zip(gaussian).map(|(m, weight): (i32, f64)| weight * ridge[m.unsigned_abs() as usize]);
            match angle.legendre[..] {
                [only] => sums.iter_mut().zip(kernel).for_each(|(sum, kernel)| *sum += kernel * only),
                _ => sums.chunks_exact_mut(degrees).zip(kernel).for_each(|(sums, kernel)| {
                    sums.iter_mut().zip(&angle.legendre).for_each(|(sum, legendre)| *sum += kernel * legendre);
                }),
            }
        }
        for (m, moments) in (first..).zip(room.chunks_exact(degrees)) {
            visit(&angles[0], Span { x: 2.0 * f64::from(m) * step - x, width: 2.0 * step }, moments);
        }
    }
}
