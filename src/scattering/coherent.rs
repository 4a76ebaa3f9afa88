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
use num_complex::Complex64;
use std::f64::consts::PI;

/// Beyond this many 1/e widths a Gaussian is left out.
const GAUSSIAN_REACH: f64 = 3.7;

/// The samples of the spectrum are this many grid steps apart. A simple fraction would put them all at the same
/// place in their cells, and the errors of interpolation would add up.
const SAMPLE_SPACING: f64 = 0.618;

/// A shift as the choice of samples and stencils sees it. A weak field's signal is the small difference between
/// Zeeman components, so no such choice may fall differently for two that nearly coincide.
pub fn rounded(shift: f64) -> f64 {
    (shift * 10.0).round() / 10.0
}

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

/// One point of the quadrature.
pub struct Sample<'a> {
    /// The scattering angle.
    pub angle: &'a Angle,
    /// x′.
    pub absorbed: Span,
    weight: f64,
    /// x − st, and the damping, each over c.
    mean: f64,
    damping: f64,
    inverse_c: f64,
}

impl Sample<'_> {
    /// R_II dx′ for a line whose centre is at x = `centre`.
    #[inline(always)]
    pub fn kernel(&self, centre: f64) -> Complex64 {
        self.weight * faddeeva(self.mean - centre * self.inverse_c, self.damping)
    }
}

impl<'a> Coherent<'a> {
    /// For one depth.
    pub fn new(setting: Setting<'a>) -> Self {
        let (domains, damping) = (setting.physics.domains(), setting.optics.damping);
        let Quadrature { degree, density, anchor } = setting.quadrature;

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

    /// Visits the samples for emission at `x`. They serve lines at all the `centres`, so that the errors of the
    /// quadrature cancel between Zeeman components, as their imaginary parts must in the wings.
    #[inline(always)]
    pub fn visit(&self, x: f64, centres: &[f64], mut visit: impl FnMut(&Sample)) {
        let offsets = || centres.iter().map(|centre| x - rounded(*centre));
        let nearest = offsets().map(f64::abs).fold(f64::MAX, f64::min);
        let in_core = nearest < self.core;
        let (lowest, highest) =
            offsets().filter(|y| y.abs() < self.core).fold((0.0, 0.0), |(a, b), y| (y.min(a), y.max(b)));
        let step = self.grid.width_at(x * self.doppler) / self.doppler;
        let closest = match self.anchor {
            Some(narrowest) => 0.18 * narrowest / self.doppler,
            // A hot layer's grid is far finer than its own core needs.
            None if nearest < 2.5 => 0.28,
            None => 0.18,
        };
        let mut spacing = (SAMPLE_SPACING * step).max(closest / self.density);
        // The edge of a Hanle domain cuts the flank of the Gaussian, even for photons well into the wing.
        let cut = self.masked && nearest < self.core + 5.0;
        if cut {
            spacing = spacing.min(0.3 / self.density);
        }
        for angle in if in_core || cut || nearest < 6.0 { &self.near } else { &self.far } {
            let (s, c) = (((1.0 - angle.cosine) / 2.0).sqrt(), ((1.0 + angle.cosine) / 2.0).sqrt());
            // The step resolves the Gaussian, the core of w, and the spectrum.
            let dt = (if in_core { self.ridge * c } else { 0.8_f64 }).min(spacing / (2.0 * s));
            // The Doppler core of w moves the weight to t = sx.
            let first = ((lowest * s - GAUSSIAN_REACH * c).min(-GAUSSIAN_REACH) / dt).ceil();
            let last = ((highest * s + GAUSSIAN_REACH * c).max(GAUSSIAN_REACH) / dt).floor();

            let mut weight = (-(first * dt).powi(2)).exp() * dt / (PI * c);
            let (mut ratio, ratio_change) = ((-(2.0 * first + 1.0) * dt * dt).exp(), (-2.0 * dt * dt).exp());
            let inverse_c = 1.0 / c;
            for k in first as i32..=last as i32 {
                let offset = s * dt * f64::from(k);
                let absorbed = Span { x: x - 2.0 * offset, width: 2.0 * s * dt };
                visit(&Sample {
                    angle,
                    absorbed,
                    weight,
                    mean: (x - offset) * inverse_c,
                    damping: self.damping * inverse_c,
                    inverse_c,
                });
                (weight, ratio) = (weight * ratio, ratio * ratio_change);
            }
        }
    }
}
