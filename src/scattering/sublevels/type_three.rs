//! R_III as complete redistribution, and the thermal term (Benedusi et al. 2022, Eq. 5 and Appendix A).
//!
//! Both pass through the upper level's density matrix. With Ψ_uu′l = c_ul c_u′l ½ [Φ(x − x_ul) + Φ*(x − x_u′l)],
//!
//! ```text
//! A_uu′ = Σ_l ρ_ll ∫ Ψ_uu′l J_qq′ dx,
//! ρ_uu′ = (β_uu′ − α_uu′) A_uu′ + δ_uu′ [(1 − ε − β) tr A/(2J_u + 1) + ε B],
//! X_pp′ = N Σ_{u u′ f} Ψ_uu′f ρ_uu′.
//! ```

use super::hermitian::{Hermitian, IMAGINARY, REAL, spectrum, spectrum_mut};
use crate::atom::{Component, Element, profile};
use crate::medium::Branching;
use crate::numeric::{Lanes, WIDTH, add_scaled, dot, scalars_mut, zeros};
use crate::scattering::Setting;
use crate::scattering::kernels::profile_weights;
use ndarray::Array3;
use num_complex::{Complex, Complex64};

/// One Ψ_uu′l, with u ≥ u′: what joins ρ_uu′ to one element of the light.
struct Link {
    upper: [usize; 2],
    element: Element,
    /// ρ_ll Ψ dx on all the grid's nodes.
    absorption: Complex<Vec<Lanes>>,
    /// N Ψ at the emitted frequencies.
    emission: Complex<Vec<Lanes>>,
    /// β_uu′ − α_uu′.
    branching: Complex64,
}

/// R_III and the thermal term at one depth.
pub struct TypeThree {
    links: Vec<Link>,
    /// Whether light is absorbed into this branch at all.
    scatters: bool,
    /// 1 − ε − β: the chance of emission after a depolarizing collision.
    depolarized: f64,
    /// The thermal excitation of each upper sublevel, over ε B.
    collisional: Vec<f64>,
}

/// One component's Φ.
struct Profile {
    component: Component,
    /// As weights on the grid.
    absorption: Vec<Complex64>,
    /// At the emitted frequencies.
    emission: Vec<Complex64>,
}

fn link(setting: Setting, own: &Profile, other: &Profile) -> Link {
    let (optics, c, c_prime) = (setting.optics, own.component, other.component);
    let psi = |own: &[Complex64], other: &[Complex64], factor: f64| {
        let mut psi = Complex::new(zeros(own.len() / WIDTH), zeros(own.len() / WIDTH));
        for (k, (own, other)) in own.iter().zip(other).enumerate() {
            let value = (own + other.conj()) * (factor * c.amplitude * c_prime.amplitude / 2.0);
            scalars_mut(&mut psi.re)[k] = value.re;
            // Without the Hanle effect, nothing would cancel the imaginary part.
            scalars_mut(&mut psi.im)[k] = if setting.physics.effects.hanle { value.im } else { 0.0 };
        }
        psi
    };
    let gap = optics.upper_energies[c.upper] - optics.upper_energies[c_prime.upper];
    Link {
        upper: [c.upper, c_prime.upper],
        element: Element(c.q, c_prime.q),
        absorption: psi(&own.absorption, &other.absorption, optics.population(c.lower)),
        emission: psi(&own.emission, &other.emission, setting.atom.normalization()),
        branching: Branching::precessing(setting.branching.polarized, gap)
            - Branching::precessing(setting.alpha(), gap),
    }
}

impl TypeThree {
    /// For emission at the setting's frequencies.
    pub fn new(setting: Setting) -> Self {
        let (optics, branches) = (setting.optics, setting.physics.branches);
        let profile = |&(component, centre): &(Component, f64)| Profile {
            component,
            absorption: profile_weights(setting, centre),
            emission: setting.emitted().iter().map(|f| profile(f / optics.doppler - centre, optics.damping)).collect(),
        };
        let profiles: Vec<Profile> = optics.components.iter().map(profile).collect();
        let (mut links, mut collisional) = (Vec::new(), vec![0.0; setting.atom.upper_count]);
        for (index, own) in profiles.iter().enumerate() {
            let c = own.component;
            let partners = profiles[..=index].iter().filter(|other| other.component.lower == c.lower);
            links.extend(partners.map(|other| link(setting, own, other)));
            // In complete redistribution, collisions carry the lower level's alignment upward. With R_II the thermal
            // emission is unpolarized (Supriya et al. 2016, Eqs. 14 and 15).
            collisional[c.upper] +=
                c.amplitude.powi(2) * if branches.coherent() { 1.0 } else { optics.population(c.lower) };
        }
        let Branching { epsilon, polarized: beta, .. } = setting.branching;
        Self { links, scatters: branches.incoherent(), depolarized: 1.0 - epsilon - beta, collisional }
    }

    /// Adds X^III to `emission`, for `light` of degree 0. The first tensor also gets the `thermal` term ε B.
    pub fn emit(&self, light: &Hermitian, thermal: f64, emission: &mut Hermitian) {
        let (tensors, sublevels) = (light.dim().0, self.collisional.len());
        let links = || self.links.iter().filter(|link| light.has(link.element));
        // A, for each tensor.
        let mut absorbed = Array3::<Complex64>::zeros((tensors, sublevels, sublevels));
        for link in links().filter(|_| self.scatters) {
            let (element, [u, u_prime]) = (light.element(link.element), link.upper);
            for tensor in 0..tensors {
                let integral = |part: usize| {
                    let light = spectrum(&element, part, tensor);
                    Complex64::new(dot(light, &link.absorption.re), dot(light, &link.absorption.im))
                };
                let imaginary = if link.element.projection() == 0 { Complex64::ZERO } else { integral(IMAGINARY) };
                absorbed[[tensor, u, u_prime]] += integral(REAL) + Complex64::I * imaginary;
            }
        }
        for link in links() {
            let (mut element, [u, u_prime], psi) = (emission.element_mut(link.element), link.upper, &link.emission);
            for tensor in 0..tensors {
                let mut rho = link.branching * absorbed[[tensor, u, u_prime]];
                if u == u_prime {
                    let trace: f64 = (0..sublevels).map(|u| absorbed[[tensor, u, u]].re).sum();
                    rho += self.depolarized * trace / sublevels as f64;
                    rho += if tensor == 0 { thermal * self.collisional[u] } else { 0.0 };
                    add_scaled(spectrum_mut(&mut element, REAL, tensor), rho.re, &psi.re);
                    continue;
                }
                for (part, by_real, by_imaginary) in [(REAL, rho.re, -rho.im), (IMAGINARY, rho.im, rho.re)] {
                    let emitted = spectrum_mut(&mut element, part, tensor);
                    add_scaled(emitted, by_real, &psi.re);
                    add_scaled(emitted, by_imaginary, &psi.im);
                }
            }
        }
    }
}
