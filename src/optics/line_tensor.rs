//! A line's absorption tensor on the field's axes (Landi Degl'Innocenti & Landolfi 2004, Sect. 7.6):
//!
//! ```text
//! Φ_qq′(x) = N Σ_{u l l′} c_ul c_ul′ ρ_l′l Φ(x − x_ul),      q = u − l,  q′ = u − l′.
//! ```
//!
//! Its Hermitian part absorbs, and the rest disperses. For a diagonal ρ it is Eq. 12 of Supriya et al. (2016). With the
//! components reversed and the transpose of the upper ρ, the same sum emits.

use crate::atom::{Component, DensityMatrix, Element, Tensor, profiles};
use crate::numeric::{Lanes, splat};
use crate::request::Effects;
use num_complex::{Complex, Complex64};

/// The sum for Φ_qq′, sorted so that terms with one profile stand together.
#[derive(Clone, Debug, PartialEq)]
pub struct LineTensor(Vec<Term>);

/// Adds `absorbing` · Re Φ + i `dispersing` · Im Φ of the profile at `centre` to one element.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Term {
    centre: f64,
    element: Element,
    absorbing: Complex64,
    dispersing: Complex64,
}

/// Φ_qq of red σ, π and blue σ light, at a block of frequencies.
pub struct Diagonal(pub [Complex<Lanes>; 3]);

impl Diagonal {
    /// The sum of the absorbing parts, each times its weight.
    #[inline]
    pub fn weighted(&self, [red, pi, blue]: [f64; 3]) -> Lanes {
        self.0[0].re * splat(red) + self.0[1].re * splat(pi) + self.0[2].re * splat(blue)
    }

    /// Their mean: the multipole of rank 0.
    #[inline]
    pub fn mean(&self) -> Lanes {
        (self.0[0].re + self.0[1].re + self.0[2].re) / splat(3.0)
    }
}

impl LineTensor {
    /// With no `density`, the lower sublevels are all alike. `centre` gives a component's x_ul, split or not.
    pub fn new(
        (components, normalization): (&[Component], f64),
        density: Option<&DensityMatrix>,
        effects: Effects,
        centre: &dyn Fn(&Component, bool) -> f64,
    ) -> Self {
        let (mut tensor, none) = (Self(Vec::new()), Complex64::ZERO);
        for own in components {
            let mut row = [none; 3];
            for other in components.iter().filter(|other| other.upper == own.upper) {
                let alike = f64::from(own.lower == other.lower).into();
                let rho = density.map_or(alike, |rho| rho.0[[other.lower, own.lower]]);
                row[(other.q + 1) as usize] += normalization * own.amplitude * other.amplitude * rho;
            }
            for (q, weight) in (-1..).zip(row).filter(|(_, weight)| *weight != none) {
                let element = Element(own.q, q);
                tensor.add(Term { centre: centre(own, effects.zeeman), element, absorbing: weight, dispersing: none });
                if effects.magneto_optical {
                    tensor.add(Term { centre: centre(own, true), element, absorbing: none, dispersing: weight });
                }
            }
        }
        tensor
    }

    fn add(&mut self, term: Term) {
        let end = self.0.partition_point(|known| known.centre <= term.centre);
        let alike = self.0[..end].iter_mut().rev().take_while(|known| known.centre == term.centre);
        match alike.into_iter().find(|known| known.element == term.element) {
            Some(known) => {
                known.absorbing += term.absorbing;
                known.dispersing += term.dispersing;
            }
            None => self.0.insert(end, term),
        }
    }

    /// Φ_qq′ at a block of x, in Doppler widths.
    #[inline]
    pub fn at(&self, x: Lanes, damping: f64) -> Tensor<Lanes> {
        let mut tensor = Tensor::default();
        for terms in self.0.chunk_by(|a, b| a.centre == b.centre) {
            let profile = profiles(x - splat(terms[0].centre), damping);
            for Term { element, absorbing, dispersing, .. } in terms {
                tensor[*element].re += profile.re * splat(absorbing.re) - profile.im * splat(dispersing.im);
                tensor[*element].im += profile.re * splat(absorbing.im) + profile.im * splat(dispersing.re);
            }
        }
        tensor
    }

    /// The same, if it [is diagonal](Self::is_axial).
    #[inline]
    pub fn diagonal_at(&self, x: Lanes, damping: f64) -> Diagonal {
        let mut diagonal = [Complex::new(Lanes::ZERO, Lanes::ZERO); 3];
        for terms in self.0.chunk_by(|a, b| a.centre == b.centre) {
            let profile = profiles(x - splat(terms[0].centre), damping);
            for Term { element, absorbing, dispersing, .. } in terms {
                assert!(element.projection() == 0, "Λ and Σ have no terms for coherences in the lower level");
                let own = &mut diagonal[(element.0 + 1) as usize];
                own.re += profile.re * splat(absorbing.re);
                own.im += profile.im * splat(dispersing.re);
            }
        }
        Diagonal(diagonal)
    }

    /// Whether it is diagonal: the level has no coherences, so the gas is symmetric about the field.
    pub fn is_axial(&self) -> bool {
        self.0.iter().all(|term| term.element.projection() == 0)
    }

    /// Whether it is at −x as it is at x, with the two senses of circular polarization exchanged.
    pub fn is_mirrored(&self) -> bool {
        // Populations that are symmetric in M come from an iteration, which leaves them so only to rounding.
        const ROUNDING: f64 = 1e-8;
        let has_image = |term: &Term| {
            let image = (-term.centre, Element(-term.element.0, -term.element.1));
            let other = self.0.iter().find(|other| (other.centre, other.element) == image);
            other.is_some_and(|other| (other.absorbing - term.absorbing).l1_norm() < ROUNDING)
        };
        self.is_axial() && self.0.iter().all(has_image)
    }
}
