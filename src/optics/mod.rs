//! How the gas at one depth absorbs. Λ, Σ, the grids and the study all take their opacity from here.
//!
//! On the field's axes, the line's opacity is k Φ_qq′, with the absorption tensor
//!
//! ```text
//! Φ_q′q(x) = N Σ_{u l l′} c_ul c_ul′ ρ_ll′ Φ(x − x_ul),      q = u − l,  q′ = u − l′.
//! ```
//!
//! Its Hermitian part absorbs, and the rest disperses. For a diagonal ρ it is Eq. 12 of Supriya et al. (2016).

#[cfg(test)]
mod tests;

use crate::atom::{Atom, Component, DensityMatrix, Element, Sublevel, Tensor, Vector, profiles};
use crate::medium::{Continuum, Layer, Tilt};
use crate::numeric::{Lanes, splat};
use crate::request::{Effects, Multiplet};
use num_complex::Complex64;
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
    /// Γ_R/2π, as a frequency.
    natural_width: f64,
    /// How the lines of a multiplet differ in their thermal light.
    pub tilt: Option<Tilt>,
    /// The lower level's state, unless its sublevels are all alike.
    pub lower: Option<DensityMatrix>,
    /// The continuum.
    pub continuum: Continuum,
    /// The sum for Φ_qq′, sorted so that terms with one profile stand together.
    terms: Vec<Term>,
}

/// Adds `absorbing` · Re Φ + i `dispersing` · Im Φ of the profile at `centre` to one element.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Term {
    centre: f64,
    element: Element,
    absorbing: Complex64,
    dispersing: Complex64,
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
        let mut optics = Self {
            doppler: layer.doppler,
            damping: layer.damping,
            strength: layer.line_opacity,
            axis: layer.field.direction,
            components: atom.components.iter().map(|c| (*c, centre(c, effects.zeeman))).collect(),
            upper: atom.upper.clone(),
            precession: if effects.hanle { layer.field.precession } else { 0.0 },
            natural_width: 2.0 * layer.damping * layer.doppler * layer.branching.coherent.max(1e-30),
            tilt: layer.tilt,
            lower,
            continuum: layer.continuum.clone(),
            terms: Vec::new(),
        };
        for own in &atom.components {
            for other in atom.components.iter().filter(|other| other.upper == own.upper) {
                let weight = atom.normalization() * own.amplitude * other.amplitude * optics.density(own, other);
                let (element, none) = (Element(other.q, own.q), Complex64::ZERO);
                optics.add(Term { centre: centre(own, effects.zeeman), element, absorbing: weight, dispersing: none });
                if effects.magneto_optical {
                    optics.add(Term { centre: centre(own, true), element, absorbing: none, dispersing: weight });
                }
            }
        }
        optics
    }

    /// ρ_ll′ between the lower sublevels of two components.
    fn density(&self, own: &Component, other: &Component) -> Complex64 {
        self.lower.as_ref().map_or(f64::from(own.lower == other.lower).into(), |rho| rho.0[[own.lower, other.lower]])
    }

    fn add(&mut self, term: Term) {
        if term.absorbing + term.dispersing == Complex64::ZERO {
            return;
        }
        match self.terms.iter_mut().find(|known| (known.centre, known.element) == (term.centre, term.element)) {
            Some(known) => {
                known.absorbing += term.absorbing;
                known.dispersing += term.dispersing;
            }
            None => self.terms.insert(self.terms.partition_point(|known| known.centre <= term.centre), term),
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

    /// Φ_qq′ at a block of frequencies of the comoving frame.
    #[inline]
    pub fn absorption(&self, frequencies: Lanes) -> Tensor<Lanes> {
        let (x, mut tensor) = (frequencies / splat(self.doppler), Tensor::default());
        for terms in self.terms.chunk_by(|a, b| a.centre == b.centre) {
            let profile = profiles(x - splat(terms[0].centre), self.damping);
            for Term { element, absorbing, dispersing, .. } in terms {
                tensor[*element].re += profile.re * splat(absorbing.re) - profile.im * splat(dispersing.im);
                tensor[*element].im += profile.re * splat(absorbing.im) + profile.im * splat(dispersing.re);
            }
        }
        tensor
    }

    /// η_I averaged over directions, continuum included, from the `absorption` at the same frequencies.
    #[inline]
    pub fn mean_opacity(&self, frequencies: Lanes, absorption: &Tensor<Lanes>) -> Lanes {
        absorption.mean() * splat(self.strength) + self.continuum.spectrum(frequencies, |sample| sample.opacity())
    }

    /// Whether Φ_qq′ is diagonal: the lower level has no coherences, so the gas is symmetric about the field.
    pub fn is_axial(&self) -> bool {
        self.terms.iter().all(|term| term.element.projection() == 0)
    }

    /// Whether the gas absorbs at −x as it does at x, with the two senses of circular polarization exchanged.
    pub fn is_mirrored(&self) -> bool {
        // Populations that are symmetric in M come from an iteration, which leaves them so only to rounding.
        const ROUNDING: f64 = 1e-8;
        let has_image = |term: &Term| {
            let image = (-term.centre, Element(-term.element.0, -term.element.1));
            let other = self.terms.iter().find(|other| (other.centre, other.element) == image);
            other.is_some_and(|other| (other.absorbing - term.absorbing).l1_norm() < ROUNDING)
        };
        self.continuum.is_flat() && self.is_axial() && self.terms.iter().all(has_image)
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
