//! The Hanle-Zeeman redistribution matrix (Bommier 1997b), written with magnetic sublevels.
//!
//! Type II is tabulated (see `sublevel_kernels`). Type III and the thermal term pass through the upper level's
//! density matrix. In the field's frame, with Ψ_uu′l = c_ul c_u′l ½ [Φ(x − x_ul) + Φ*(x − x_u′l)],
//!
//! ```text
//! A_uu′ = Σ_l (population)_l ∫ Ψ_uu′l J_qq′ dx,      X_pp′ = N Σ_uu′f Ψ_uu′f ρ_uu′,
//! ρ_uu′ = (β_Q − α_Q) A_uu′ + δ_uu′ [(1 − ε − β_0) tr A/(2J_u + 1) + ε B].
//! ```

use super::kernels::{Kernels, profile_weights};
use super::sublevel_kernels::{Block, Element};
use super::{Line, Site};
use crate::atom::{COMPONENTS, FieldFrame, parity, profile};
use crate::numeric::{Lanes, Scratch, Sparse, WIDTH, add_scaled, dot, pack, scalars, scalars_mut, splat, zeros};
use num_complex::Complex64;
use std::f64::consts::SQRT_2;

/// The line's opacity over k, at the emitted frequencies, as the nine components of a tensor. Only the first if a
/// turbulent field averages out the others.
pub fn absorption_tensor(site: Site) -> Vec<Lanes> {
    let (layer, emitted, frame) = (site.layer, site.emitted(), FieldFrame::new(site.layer.field.direction));
    let mut tensor = zeros(if site.theory.turbulent { 1 } else { COMPONENTS } * emitted.len() / WIDTH);
    for c in &site.atom.components {
        let voigt = pack(emitted, |f| profile(f / layer.doppler - site.shift(c), layer.damping).re);
        let strength = site.atom.normalization() * site.population(c.lower) * c.amplitude.powi(2) / 3.0;
        for (n, spectrum) in tensor.chunks_exact_mut(voigt.len()).enumerate() {
            add_scaled(spectrum, strength * if n == 0 { 1.0 } else { frame.element(c.q, c.q, n).re }, &voigt);
        }
    }
    tensor
}

/// A complex spectrum.
type Parts = [Vec<Lanes>; 2];

/// What joins one ρ_uu′ to one element of the light, by way of one lower sublevel.
struct Link {
    /// u and u′.
    upper: [usize; 2],
    element: Element,
    /// The weights of the absorption on both wings, and N Ψ at the emitted frequencies.
    absorption: Parts,
    emission: Parts,
}

/// One tensor that is scattered: for each of its components that is used, the moment and the weight it goes back with.
type Slot = Vec<(usize, usize, f64)>;

/// The line at one depth.
pub struct Sublevels<'a> {
    site: Site<'a>,
    blocks: &'a [Block],
    links: Vec<Link>,
    /// For each degree that is scattered.
    slots: Vec<Vec<Slot>>,
    /// From the nine components to the elements in the field's frame, and back.
    to_field: Sparse,
    from_field: Sparse,
    /// The thermal excitation of each upper sublevel, over ε B.
    collisional: Vec<f64>,
    /// See [`absorption_tensor`]; and one over its first component.
    absorption: Vec<Lanes>,
    transparency: Vec<Lanes>,
}

fn links(site: Site) -> Vec<Link> {
    let (layer, components) = (site.layer, &site.atom.components);
    let at_targets =
        |centre: f64| site.emitted().iter().map(|f| profile(f / layer.doppler - centre, layer.damping)).collect();
    let profiles: Vec<[Vec<Complex64>; 2]> =
        components.iter().map(|c| [profile_weights(site, site.shift(c)), at_targets(site.shift(c))]).collect();
    let mut links = Vec::new();
    for (i, j) in (0..components.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let (own, other) = (components[i], components[j]);
        let mean = |kind: usize, factor: f64| {
            let (own_profile, other_profile) = (&profiles[i][kind], &profiles[j][kind]);
            let mut parts: Parts = [zeros(own_profile.len() / WIDTH), zeros(own_profile.len() / WIDTH)];
            for (k, (a, b)) in own_profile.iter().zip(other_profile).enumerate() {
                let value = (a + b.conj()) * (factor * own.amplitude * other.amplitude / 2.0);
                scalars_mut(&mut parts[0])[k] = value.re;
                scalars_mut(&mut parts[1])[k] = if site.theory.hanle { value.im } else { 0.0 };
            }
            parts
        };
        if own.lower == other.lower {
            let (absorption, emission) = (mean(0, site.population(own.lower)), mean(1, site.atom.normalization()));
            links.push(Link {
                upper: [own.upper, other.upper],
                element: Element(own.q, other.q),
                absorption,
                emission,
            });
        }
    }
    links
}

/// A directed field scatters each harmonic as one tensor. The average over a turbulent field's directions keeps the
/// ranks apart, and gives each the mean over its Q in the field's frame.
fn slots(site: Site) -> Vec<Vec<Slot>> {
    let list = &site.moments.list;
    let mut slots = vec![Vec::new(); if site.theory.coherent { site.moments.degrees.len() } else { 1 }];
    for run in &site.moments.harmonics {
        let Some(slots) = slots.get_mut(list[run.start].degree) else { break };
        if !site.theory.turbulent {
            slots.push(run.clone().map(|moment| (list[moment].component, moment, 1.0)).collect());
            continue;
        }
        for moment in run.clone() {
            let orders: &[_] = if list[moment].component == 0 { &[(0, 1.0)] } else { &[(1, 0.2), (2, 0.4), (4, 0.4)] };
            slots.extend(orders.iter().map(|(component, weight)| vec![(*component, moment, *weight)]));
        }
    }
    slots
}

impl<'a> Sublevels<'a> {
    /// With the site's kernels.
    pub fn new(site: Site<'a>, kernels: &'a Kernels) -> Self {
        let frame = FieldFrame::new(site.layer.field.direction);
        // Off the diagonal a stored element stands for two, so it is scaled by √2.
        let to_field = Sparse::from_fn(COMPONENTS, COMPONENTS, |spectrum, n| {
            let element = Element::ALL[if spectrum < 3 { spectrum } else { (spectrum + 3) / 2 }];
            let value = if n == 0 { f64::from(spectrum < 3).into() } else { frame.element(element.0, element.1, n) };
            if spectrum < 3 { value.re } else { SQRT_2 * if spectrum % 2 == 1 { value.re } else { value.im } }
        });
        // In complete redistribution, collisions carry the lower level's alignment upward (Supriya et al. 2016).
        let mut collisional = vec![0.0; site.atom.upper_count];
        for c in &site.atom.components {
            collisional[c.upper] +=
                c.amplitude.powi(2) * if site.theory.coherent { 1.0 } else { site.population(c.lower) };
        }
        let absorption = absorption_tensor(site);
        Self {
            site,
            blocks: &kernels.blocks,
            links: links(site),
            slots: slots(site),
            from_field: to_field.transposed(1.0 / 3.0),
            to_field,
            collisional,
            transparency: absorption[..site.emitted().len() / WIDTH]
                .iter()
                .map(|opacity| Lanes::ONE / *opacity)
                .collect(),
            absorption,
        }
    }

    /// α_Q or β_Q, from its field-free value.
    fn precessing(&self, ratio: f64, order: usize) -> Complex64 {
        ratio / Complex64::new(1.0, order as f64 * ratio * self.site.precession())
    }

    /// X from J, in the field's frame, for `count` tensors of one degree. Both are stored by element and then by
    /// tensor, and may end after the diagonal. Only the first tensor gets the `thermal` term.
    fn redistribute(&self, degree: usize, count: usize, light: &[Lanes], thermal: f64) -> Scratch {
        let (whole, rows) = (count * self.site.grid.nodes.len() / WIDTH, count * self.transparency.len());
        let given = |element: Element| element.spectra().end * whole <= light.len();
        let (mut emission, mut products) = (Scratch::zeros(light.len() / whole * rows), Scratch::zeros(4 * rows));
        for block in self.blocks.iter().filter(|block| given(block.absorbed)) {
            let (from, to) = (block.absorbed.spectra(), block.emitted.spectra());
            for (matrix, product) in block.matrices[degree].iter().zip(products.chunks_exact_mut(2 * rows)) {
                matrix.apply(scalars(&light[from.start * whole..from.end * whole]), product);
            }
            let population = block.lower.map_or(1.0, |lower| self.site.population(lower));
            let alpha = population * self.precessing(self.site.coherent_share(), block.emitted.order());
            let (real, rest) = emission[to.start * rows..].split_at_mut(rows);
            if to.len() == 1 {
                add_scaled(real, alpha.re, &products);
                continue;
            }
            let [rr, ri, ir, ii] = [0, 1, 2, 3].map(|k| &products[k * rows..][..rows]);
            let (imaginary, a, b) = (&mut rest[..rows], splat(alpha.re), splat(alpha.im));
            for k in 0..rows {
                let (x, y) = (rr[k] - ii[k], ri[k] + ir[k]);
                (real[k], imaginary[k]) = (real[k] + a * x - b * y, imaginary[k] + a * y + b * x);
            }
        }
        if degree == 0 {
            let links: Vec<&Link> = self.links.iter().filter(|link| given(link.element)).collect();
            for tensor in 0..count {
                let (light, emission) = (&light[tensor * whole / count..], &mut emission[tensor * rows / count..]);
                self.add_incoherent(&links, (light, whole), (emission, rows), if tensor == 0 { thermal } else { 0.0 });
            }
        }
        emission
    }

    /// Type III and the thermal term for one tensor, whose spectra lie a stride apart.
    fn add_incoherent(
        &self,
        links: &[&Link],
        (light, whole): (&[Lanes], usize),
        (emission, rows): (&mut [Lanes], usize),
        thermal: f64,
    ) {
        let (count, branching) = (self.collisional.len(), self.site.layer.branching);
        // By u and then by Q.
        let mut absorbed = vec![[Complex64::ZERO; 3]; count];
        for link in links.iter().filter(|_| self.site.theory.incoherent) {
            let (first, [real, imaginary]) = (link.element.spectra().start, &link.absorption);
            let integral = |spectrum: usize| {
                Complex64::new(dot(&light[spectrum * whole..], real), dot(&light[spectrum * whole..], imaginary))
            };
            let second = if link.element.order() == 0 { Complex64::ZERO } else { integral(first + 1) };
            absorbed[link.upper[0]][link.upper[0] - link.upper[1]] += integral(first) + Complex64::I * second;
        }
        let trace: f64 = absorbed.iter().map(|row| row[0].re).sum();
        let depolarized = (1.0 - branching.epsilon - branching.polarized) * trace / count as f64;
        let ratios = [0, 1, 2].map(|order| {
            self.precessing(branching.polarized, order) - self.precessing(self.site.coherent_share(), order)
        });
        for link in links {
            let (first, order, [real, imaginary]) =
                (link.element.spectra().start, link.element.order(), &link.emission);
            let rho = ratios[order] * absorbed[link.upper[0]][order];
            if order == 0 {
                add_scaled(
                    &mut emission[first * rows..],
                    rho.re + depolarized + thermal * self.collisional[link.upper[0]],
                    real,
                );
                continue;
            }
            for (spectrum, [a, b]) in [(first, [rho.re, -rho.im]), (first + 1, [rho.im, rho.re])] {
                add_scaled(&mut emission[spectrum * rows..], a, real);
                add_scaled(&mut emission[spectrum * rows..], b, imaginary);
            }
        }
    }
}

impl Line for Sublevels<'_> {
    fn scatter(&self, radiation: &[Lanes], thermal: f64, source: &mut [Lanes]) {
        let (grid, blocks) = (self.site.grid, self.transparency.len());
        let (stored, nodes) = (grid.blocks(), grid.nodes.len());
        source.fill(Lanes::ZERO);
        for (degree, slots) in self.slots.iter().enumerate() {
            let count = slots.len();
            let used = || slots.iter().enumerate().flat_map(|(k, slot)| slot.iter().map(move |entry| (k, *entry)));
            let [mut tensors, mut light] = [COMPONENTS * count * nodes / WIDTH; 2].map(Scratch::zeros);
            for (k, (n, moment, _)) in used() {
                let whole = &mut scalars_mut(&mut tensors)[(n * count + k) * nodes..][..nodes];
                grid.unfold(scalars(&radiation[moment * stored..][..stored]), parity(n), whole);
            }
            self.to_field.apply(count * nodes / WIDTH, &tensors, &mut light);
            let emission = self.redistribute(degree, count, &light, thermal);
            tensors.resize(emission.len(), Lanes::ZERO);
            self.from_field.apply(count * blocks, &emission, &mut tensors);
            for (k, (n, moment, weight)) in used() {
                add_scaled(&mut source[moment * blocks..], weight, &tensors[(n * count + k) * blocks..][..blocks]);
            }
        }
        // From emissivities to S₀, and to what the others emit beyond Kirchhoff's law for S₀.
        let (mean, others) = source.split_at_mut(blocks);
        mean.iter_mut().zip(&self.transparency).for_each(|(value, scale)| *value *= *scale);
        for (moment, spectrum) in self.site.moments.list[1..].iter().zip(others.chunks_exact_mut(blocks)) {
            if let Some(natural) =
                self.absorption.chunks_exact(blocks).nth(moment.component).filter(|_| moment.degree == 0)
            {
                spectrum
                    .iter_mut()
                    .zip(natural)
                    .zip(&*mean)
                    .for_each(|((value, natural), mean)| *value -= *natural * *mean);
            }
            spectrum.iter_mut().zip(&self.transparency).for_each(|(value, scale)| *value *= *scale);
        }
    }

    fn scatter_scalar(&self, degree: usize, spectra: &[Lanes]) -> Vec<Lanes> {
        let grid = self.site.grid;
        let count = spectra.len() / grid.blocks();
        let mut light = zeros(count * grid.nodes.len() / WIDTH);
        for (spectrum, whole) in
            spectra.chunks_exact(grid.blocks()).zip(scalars_mut(&mut light).chunks_exact_mut(grid.nodes.len()))
        {
            grid.unfold(scalars(spectrum), 1.0, whole);
        }
        let (emission, mut source) = (self.redistribute(degree, count, &light.repeat(3), 0.0), zeros(spectra.len()));
        emission.chunks_exact(spectra.len()).for_each(|diagonal| add_scaled(&mut source, 1.0 / 3.0, diagonal));
        source.iter_mut().zip(self.transparency.iter().cycle()).for_each(|(value, scale)| *value *= *scale);
        source
    }
}
