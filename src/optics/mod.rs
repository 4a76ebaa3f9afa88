//! How the gas at one depth absorbs. Λ, Σ, the grids and the study all take their opacity from here.
//!
//! On the field's axes, the line's opacity is k Φ_qq′, with the absorption tensor of `line_tensor.rs`.

mod line_tensor;
#[cfg(test)]
mod tests;

pub use line_tensor::{Diagonal, LineTensor};

use crate::atom::{Atom, Component, DensityMatrix, Sublevel, Vector};
use crate::medium::{Continuum, Layer, Tilt};
use crate::numeric::{Lanes, splat};
use crate::request::{Effects, Multiplet};
use std::f64::consts::PI;

/// The line and the continuum at one depth.
#[derive(Clone, Debug, PartialEq)]
pub struct Optics {
    /// The Doppler width.
    pub doppler: f64,
    /// a.
    pub damping: f64,
    /// k, by which the line's opacity exceeds the absorption tensor.
    pub strength: f64,
    /// The field's direction, on which the sublevels are quantized.
    pub axis: Vector,
    /// The transitions between sublevels, each with its centre x_ul in Doppler widths.
    pub components: Vec<(Component, f64)>,
    /// The upper sublevels in this field.
    pub upper: Vec<Sublevel>,
    /// 2π ν_L g_u/Γ_R, or 0 without the Hanle effect.
    pub precession: f64,
    /// The farthest that the field would move a component from its line, in Doppler widths.
    pub splitting: f64,
    /// Γ_R/2π, as a frequency.
    natural_width: f64,
    /// How the lines of a multiplet differ in their thermal light.
    pub tilt: Option<Tilt>,
    /// The lower level's state, unless its sublevels are all alike.
    pub lower: Option<DensityMatrix>,
    /// The continuum.
    pub continuum: Continuum,
    /// Φ_qq′.
    tensor: LineTensor,
}

impl Optics {
    /// With those of the field's `effects` that are on.
    pub fn new(atom: &Atom, layer: &Layer, effects: Effects, lower: Option<DensityMatrix>) -> Self {
        let centre = |component: &Component, split: bool| {
            component.line / layer.doppler + if split { component.shift * layer.field.splitting } else { 0.0 }
        };
        // Without the Zeeman effect the field mixes no levels, unless they have one energy.
        let mixes = |terms: &&Multiplet| effects.zeeman || terms.energies.iter().all(|energy| *energy == 0.0);
        let mixed =
            atom.multiplet().filter(mixes).map(|terms| Atom::of_terms(terms, layer.field.splitting * layer.doppler));
        let atom = mixed.as_ref().unwrap_or(atom);
        Self {
            doppler: layer.doppler,
            damping: layer.damping,
            strength: layer.line_opacity,
            axis: layer.field.direction,
            components: atom.components.iter().map(|c| (*c, centre(c, effects.zeeman))).collect(),
            upper: atom.upper.clone(),
            precession: if effects.hanle { layer.field.precession } else { 0.0 },
            natural_width: 2.0 * layer.damping * layer.doppler * layer.branching.coherent.max(1e-30),
            splitting: atom.components.iter().map(|c| c.shift.abs() * layer.field.splitting).fold(0.0, f64::max),
            tilt: layer.tilt,
            tensor: LineTensor::new((&atom.components, atom.normalization()), lower.as_ref(), effects, &centre),
            lower,
            continuum: layer.continuum.clone(),
        }
    }

    /// The phase by which two upper sublevels part in a radiative lifetime. The lifetime between levels is the one in
    /// the damping, or the far wings of their lines would not add up to Rayleigh scattering.
    pub fn gap(&self, upper: usize, other: usize) -> f64 {
        let (own, other) = (&self.upper[upper], &self.upper[other]);
        (own.line - other.line) / self.natural_width + (own.shift - other.shift) * self.precession
    }

    /// The population of one lower sublevel, over the mean.
    pub fn population(&self, lower: usize) -> f64 {
        self.lower.as_ref().map_or(1.0, |rho| rho.0[[lower, lower]].re)
    }

    /// Φ_qq at a block of frequencies of the comoving frame.
    #[inline]
    pub fn absorption(&self, frequencies: Lanes) -> Diagonal {
        self.tensor.diagonal_at(frequencies / splat(self.doppler), self.damping)
    }

    /// η_I averaged over directions, continuum included, from the `absorption` at the same frequencies.
    #[inline]
    pub fn mean_opacity(&self, frequencies: Lanes, absorption: &Diagonal) -> Lanes {
        absorption.mean() * splat(self.strength) + self.continuum.spectrum(frequencies, |sample| sample.opacity())
    }

    /// Whether the gas absorbs at −x as it does at x, with the two senses of circular polarization exchanged.
    pub fn is_mirrored(&self) -> bool {
        self.continuum.is_flat() && self.tensor.is_mirrored()
    }
}

/// The greatest [`Optics::mean_opacity`] that any field leaves, to 20%. Depth grids are laid by it, from thousands of
/// samples. It joins the Doppler and the Lorentz limits of φ(0), 1/√π and 1/(πa).
pub fn peak_opacity(layer: &Layer) -> f64 {
    layer.line_opacity / (PI.sqrt() + PI * layer.damping) + layer.continuum.greatest().opacity()
}

/// Far from the line, its part of [`Optics::mean_opacity`] tends to this over the square of the frequency.
pub fn wing_opacity(layer: &Layer) -> f64 {
    layer.line_opacity * layer.damping * layer.doppler.powi(2) / PI
}

/// About the most radians by which the polarization turns outside the core, in a unit of depth: at x = 4, and μ = 0.3.
pub fn wing_rotation(layer: &Layer) -> f64 {
    layer.line_opacity * layer.field.splitting / (16.0 * PI * 0.3)
}
