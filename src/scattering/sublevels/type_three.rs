//! R_III as complete redistribution, and the thermal term (Benedusi et al. 2022, Eq. 5 and Appendix A).
//!
//! Both pass through the upper density matrix. With Ψ_uu′l = c_ul c_u′l ½ [Φ(x − x_ul) + Φ*(x − x_u′l)],
//!
//! ```text
//! A_uu′ = Σ_l ρ_ll ∫ Ψ_uu′l J_qq′ dx,
//! ρ_uu′ = (β_uu′ − α_uu′) A_uu′ + δ_uu′ [(1 − ε − β) ⟨A⟩ + ε B],
//! X_pp′ = N Σ_{u u′ f} Ψ_uu′f ρ_uu′,
//! ```
//!
//! where ⟨A⟩ is the mean of A_uu over the level of u. So each line of a multiplet keeps its photons.
//!
//! With line mixing they all see one light, as in the flat-spectrum approximation (Landi Degl'Innocenti & Landolfi 2004,
//! Sect. 7.6; del Pino Alemán et al. 2020). In A, each Φ(x − x_ul) then gives way to the whole multiplet's Φ_qq, and ⟨A⟩
//! is the mean over the term. If the lines have a [`Tilt`], A is shared among the levels as the Planck function is.

use super::hermitian::{Hermitian, IMAGINARY, REAL, parts, spectrum, spectrum_mut};
use crate::atom::{Component, Element, Sublevel};
use crate::medium::{Branching, Tilt};
use crate::numeric::{Lanes, add_scaled, dot, splat, zeros};
use crate::scattering::Setting;
use crate::scattering::kernels::{profile_spectrum, profile_weights};
use ndarray::Array3;
use num_complex::{Complex, Complex64};
use std::rc::Rc;

/// One Ψ_uu′l, with q ≥ q′: what joins ρ_uu′ to one element of the light.
struct Link {
    upper: [usize; 2],
    element: Element,
    /// ρ_ll Ψ dx on all the grid's nodes. Neither this nor the next has an imaginary part if u = u′.
    absorption: Complex<Vec<Lanes>>,
    /// N Ψ at the emitted frequencies. On the diagonal it counts for Ψ_u′ul too.
    emission: Complex<Vec<Lanes>>,
    /// β_uu′ − α_uu′.
    branching: Complex64,
}

/// How one upper sublevel is filled with no regard to the light's polarization.
struct Filling {
    /// Its thermal excitation, over ε B.
    thermal: f64,
    /// The share of each A_u′u′ that depolarizing collisions bring it.
    shares: Vec<f64>,
}

impl Filling {
    fn depolarized(&self, absorbed: impl Iterator<Item = f64>) -> f64 {
        absorbed.zip(&self.shares).map(|(absorbed, share)| absorbed * share).sum()
    }
}

/// R_III and the thermal term at one depth.
pub struct TypeThree {
    links: Vec<Link>,
    /// Whether light is absorbed into this branch at all.
    scatters: bool,
    fillings: Vec<Filling>,
}

/// One component's Φ.
struct Profile {
    component: Component,
    /// As weights on the grid.
    absorption: Rc<Complex<Vec<Lanes>>>,
    /// At the emitted frequencies.
    emission: Rc<Complex<Vec<Lanes>>>,
}

fn profiles(setting: Setting) -> Vec<Profile> {
    let (components, mut profiles) = (&setting.optics.components, Vec::<Profile>::new());
    for &(component, centre) in components {
        let (absorption, emission) = match profiles.iter().zip(components).find(|(_, (_, known))| *known == centre) {
            Some((same, _)) => (same.absorption.clone(), same.emission.clone()),
            None => {
                let on_grid = profile_spectrum(setting, &setting.grid.nodes, centre);
                let stored = |part: &[Lanes]| part[part.len() - setting.grid.blocks()..].to_vec();
                let emission = match setting.targets {
                    Some(targets) => profile_spectrum(setting, targets, centre),
                    None => Complex::new(stored(&on_grid.re), stored(&on_grid.im)),
                };
                (profile_weights(setting, on_grid, centre).into(), emission.into())
            }
        };
        profiles.push(Profile { component, absorption, emission });
    }
    for q in (-1..=1).filter(|_| setting.mixes_lines()) {
        let mut whole = Complex::new(zeros(setting.grid.blocks()), zeros(setting.grid.blocks()));
        for own in profiles.iter().filter(|own| own.component.q == q) {
            let strength = setting.atom.normalization() * own.component.amplitude.powi(2);
            add_scaled(&mut whole.re, strength, &own.absorption.re);
            add_scaled(&mut whole.im, strength, &own.absorption.im);
        }
        let whole = Rc::new(whole);
        profiles.iter_mut().filter(|own| own.component.q == q).for_each(|own| own.absorption = whole.clone());
    }
    profiles
}

/// A `weight` of each upper sublevel over their mean, or 1 if the lines have no tilt.
fn tilted(setting: Setting, weight: fn(Tilt, &Sublevel) -> f64) -> Vec<f64> {
    let upper = &setting.optics.upper;
    let Some(tilt) = setting.atom.multiplet().and(setting.optics.tilt) else { return vec![1.0; upper.len()] };
    let mean = upper.iter().map(|sublevel| weight(tilt, sublevel)).sum::<f64>() / upper.len() as f64;
    upper.iter().map(|sublevel| weight(tilt, sublevel) / mean).collect()
}

/// `gains` multiply what each upper sublevel absorbs.
fn link(setting: Setting, [own, other]: [&Profile; 2], gains: &[f64]) -> Link {
    let (optics, c, c_prime) = (setting.optics, own.component, other.component);
    let (u, u_prime) = (c.upper, c_prime.upper);
    let psi = |own: &Complex<Vec<Lanes>>, other: &Complex<Vec<Lanes>>, factor: f64| {
        let factor = factor * c.amplitude * c_prime.amplitude / 2.0;
        let imaginary = if setting.disperses(u, u_prime) { factor } else { 0.0 };
        let sum = |own: &[Lanes], other: &[Lanes], [a, b]: [f64; 2]| {
            Vec::from_iter(own.iter().zip(other).map(|(own, other)| *own * splat(a) + *other * splat(b)))
        };
        let im = if u == u_prime { Vec::new() } else { sum(&own.im, &other.im, [imaginary, -imaginary]) };
        Complex::new(sum(&own.re, &other.re, [factor; 2]), im)
    };
    let (gap, copies) = (optics.gap(u, u_prime), if c.q == c_prime.q && u != u_prime { 2.0 } else { 1.0 });
    Link {
        upper: [u, u_prime],
        element: Element(c.q, c_prime.q),
        absorption: psi(&own.absorption, &other.absorption, optics.population(c.lower)),
        emission: psi(&own.emission, &other.emission, copies * setting.atom.normalization()),
        branching: (gains[u] * gains[u_prime]).sqrt()
            * (Branching::precessing(setting.branching.polarized, gap) - Branching::precessing(setting.alpha(), gap)),
    }
}

impl TypeThree {
    /// For emission at the setting's frequencies. Light that `is_axial` about the field has only elements with Q = 0.
    pub fn new(setting: Setting, is_axial: bool) -> Self {
        let (optics, branches, sublevels) = (setting.optics, setting.physics.branches, 0..setting.optics.upper.len());
        let (profiles, sources) = (profiles(setting), tilted(setting, |tilt, upper| tilt.source_ratio.powf(upper.j)));
        let gains = match setting.mixes_lines() {
            true => tilted(setting, |tilt, upper| (tilt.planck_slope * upper.line).exp()),
            false => vec![1.0; sources.len()],
        };
        let mut links = Vec::new();
        for (index, own) in profiles.iter().enumerate() {
            let Component { upper, lower, q, .. } = own.component;
            let joins =
                |c: &Component| c.lower == lower && setting.interferes(upper, c.upper) && (c.q == q || !is_axial);
            let partners = profiles[..=index].iter().filter(|other| joins(&other.component));
            links.extend(partners.map(|other| link(setting, [own, other], &gains)));
        }
        let filling = |u: usize| {
            // In complete redistribution, collisions carry the lower level's alignment upward. With R_II the thermal
            // emission is unpolarized (Supriya et al. 2016, Eqs. 14 and 15).
            let population = |c: &Component| if branches.coherent() { 1.0 } else { optics.population(c.lower) };
            let from_below = optics.components.iter().filter(|(c, _)| c.upper == u);
            let pooled =
                || sublevels.clone().map(|other| f64::from(setting.mixes_lines() || setting.in_one_level(u, other)));
            let Branching { epsilon, polarized: beta, .. } = setting.branching;
            let share = gains[u] * (1.0 - epsilon - beta) / pooled().sum::<f64>();
            Filling {
                thermal: sources[u] * from_below.map(|(c, _)| c.amplitude.powi(2) * population(c)).sum::<f64>(),
                shares: pooled().map(|pooled| pooled * share).collect(),
            }
        };
        Self { links, scatters: branches.incoherent(), fillings: sublevels.clone().map(filling).collect() }
    }

    /// Adds to `mean` that of X^III, for natural `light`. Coherences between levels give it next to nothing.
    pub fn emit_scalar(&self, light: &[Lanes], mean: &mut [Lanes]) {
        let links = || self.links.iter().filter(|link| self.scatters && link.upper[0] == link.upper[1]);
        let mut absorbed = vec![0.0; self.fillings.len()];
        links().for_each(|link| absorbed[link.upper[0]] += dot(light, &link.absorption.re));
        for (link, u) in links().map(|link| (link, link.upper[0])) {
            let population = link.branching.re * absorbed[u] + self.fillings[u].depolarized(absorbed.iter().copied());
            add_scaled(mean, population / 3.0, &link.emission.re);
        }
    }

    /// Adds X^III to `emission`, for `light` of degree 0. The first tensor also gets the `thermal` term ε B.
    pub fn emit(&self, light: &Hermitian, thermal: f64, emission: &mut Hermitian) {
        let (tensors, sublevels) = (light.dim().0, self.fillings.len());
        // A, for each tensor.
        let mut absorbed = Array3::<Complex64>::zeros((tensors, sublevels, sublevels));
        for link in self.links.iter().filter(|_| self.scatters) {
            let (element, [u, u_prime]) = (light.element(link.element), link.upper);
            for tensor in 0..tensors {
                let integral = |part: usize| {
                    let light = spectrum(&element, part, tensor);
                    let imaginary = if u == u_prime { 0.0 } else { dot(light, &link.absorption.im) };
                    Complex64::new(dot(light, &link.absorption.re), imaginary)
                };
                let imaginary = if link.element.projection() == 0 { Complex64::ZERO } else { integral(IMAGINARY) };
                absorbed[[tensor, u, u_prime]] += integral(REAL) + Complex64::I * imaginary;
            }
        }
        for link in &self.links {
            let (mut element, [u, u_prime], psi) = (emission.element_mut(link.element), link.upper, &link.emission);
            for tensor in 0..tensors {
                let mut rho = link.branching * absorbed[[tensor, u, u_prime]];
                if u == u_prime {
                    let (filling, diagonal) = (&self.fillings[u], (0..sublevels).map(|u| absorbed[[tensor, u, u]].re));
                    rho += filling.depolarized(diagonal) + if tensor == 0 { thermal * filling.thermal } else { 0.0 };
                    add_scaled(spectrum_mut(&mut element, REAL, tensor), rho.re, &psi.re);
                    continue;
                }
                let products = [(REAL, rho.re, -rho.im), (IMAGINARY, rho.im, rho.re)];
                for (part, by_real, by_imaginary) in products.into_iter().take(parts(link.element)) {
                    let emitted = spectrum_mut(&mut element, part, tensor);
                    add_scaled(emitted, by_real, &psi.re);
                    add_scaled(emitted, by_imaginary, &psi.im);
                }
            }
        }
    }
}
