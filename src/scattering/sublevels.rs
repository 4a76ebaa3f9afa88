//! The Hanle-Zeeman redistribution matrix (Bommier 1997b), written with magnetic sublevels.
//!
//! With lower populations that differ, it is Eq. 1 of Supriya et al. (2016). In the field's frame, with c the
//! Clebsch-Gordan amplitudes, y the frequency from a component's own centre, and Q = u − u′:
//!
//! ```text
//! excitation   Z_uu′(y) = Σ_l (population)_l c_ul c_u′l J_qq′(y + x_ul)
//! type III     ρ_uu′    = (β_Q − α_Q) ½ [∫ Φ Z_uu′ + (∫ Φ Z_u′u)*] + δ_uu′ (depolarized and thermal terms)
//! emission     X_pp′(x) = N Σ_uu′f c_uf c_u′f [Φ ρ_uu′ + α_Q ∫ R_II Z_uu′](x − x_uf)
//! ```
//!
//! Zeeman and Raman shifts are interpolations before and after R_II, so one kernel serves every component.

use super::coherences::{Coherences, Pair};
use super::kernels::Kernels;
use super::{Scatterer, Site};
use crate::atom::{COMPONENTS, Component, FieldFrame, profile};
use crate::grid::{FrequencyGrid, Moments};
use crate::medium::{Branching, Layer};
use crate::numeric::{Banded, Lanes, Sparse, WIDTH, add_scaled, dot, scalars, scalars_mut, splat, zeros};
use num_complex::Complex64;

/// One Zeeman component at one depth.
struct Channel {
    component: Component,
    /// The population of its lower sublevel.
    population: f64,
    /// From the grid to y + x_ul, and from the grid to the emitted x − x_ul.
    absorb: Banded,
    emit: Banded,
    /// N k Φ(x − x_ul) at the emitted frequencies, as real and imaginary parts.
    profile: [Vec<Lanes>; 2],
}

/// Σ at one depth.
pub struct Sublevels<'a> {
    moments: &'a Moments,
    grid: &'a FrequencyGrid,
    kernels: &'a Kernels,
    coherences: Coherences,
    channels: Vec<Channel>,
    /// From the nine components to the spectra of J_qq′, and from those of X_pp′ back.
    to_field: Sparse,
    from_field: Sparse,
    /// From the grid to the emitted frequencies.
    resample: Banded,
    /// The first block of the grid that the emission reads.
    first_block: usize,
    branching: Branching,
    precession: f64,
    /// N k if the phases of the profiles count, or else 0.
    phase: f64,
    /// The thermal excitation of each upper sublevel, over ε B.
    collisional: Vec<f64>,
    /// What each component would emit in natural light of unit intensity; the first is the mean opacity.
    absorption: Vec<Lanes>,
    transparency: Vec<Lanes>,
    continuum_scattering: f64,
    turbulent: bool,
}

impl<'a> Sublevels<'a> {
    /// With kernels on the grid's nodes.
    pub fn new(site: &Site<'a>, kernels: &'a Kernels) -> Self {
        let (layer, grid, theory, emitted) = (site.layer, site.grid, site.theory, site.emitted());
        let (blocks, strength) = (emitted.len() / WIDTH, site.atom.normalization() * layer.line_opacity);
        let phase = if theory.hanle { strength } else { 0.0 };
        let channel = |component: &Component| {
            let shift = if theory.split { component.shift * layer.field.splitting * layer.doppler } else { 0.0 };
            let mut parts = [zeros(blocks), zeros(blocks)];
            for (k, frequency) in emitted.iter().enumerate() {
                let value = profile((frequency - shift) / layer.doppler, layer.damping);
                (scalars_mut(&mut parts[0])[k], scalars_mut(&mut parts[1])[k]) =
                    (strength * value.re, phase * value.im);
            }
            let population = site.populations.map_or(1.0, |populations| populations[component.lower]);
            let (absorb, emit) = (grid.resample(&grid.nodes, shift), grid.resample(emitted, -shift));
            Channel { component: *component, population, absorb, emit, profile: parts }
        };
        let channels: Vec<Channel> = site.atom.components.iter().map(channel).collect();

        let frame = FieldFrame::new(layer.field.direction);
        let mut absorption = zeros(COMPONENTS * blocks);
        absorption[..blocks].fill(splat(layer.continuum()));
        let mut collisional = vec![0.0; site.atom.upper_count];
        for Channel { component: c, population, profile, .. } in &channels {
            for (n, spectrum) in absorption.chunks_exact_mut(blocks).enumerate() {
                let share = if n == 0 { 1.0 } else { frame.element(c.q, c.q, n).re * f64::from(!theory.turbulent) };
                add_scaled(spectrum, share / 3.0 * population * c.amplitude.powi(2), &profile[0]);
            }
            collisional[c.upper] += c.amplitude.powi(2) * if theory.kernels.coherent { 1.0 } else { *population };
        }
        let to_field = Coherences::rotation(&frame);
        let coherent = if theory.kernels.coherent { layer.branching.coherent } else { 0.0 };
        Self {
            moments: site.moments,
            grid,
            kernels,
            coherences: Coherences::new(site.atom),
            from_field: to_field.transposed(1.0 / 3.0),
            to_field,
            resample: grid.resample(emitted, 0.0),
            first_block: channels.iter().map(|channel| channel.emit.first_column() / WIDTH).min().unwrap_or(0),
            channels,
            branching: Branching { coherent, ..layer.branching },
            precession: if theory.hanle { layer.field.precession } else { 0.0 },
            phase,
            collisional,
            transparency: absorption[..blocks].iter().map(|opacity| Lanes::ONE / *opacity).collect(),
            absorption,
            continuum_scattering: layer.scattering,
            turbulent: theory.turbulent,
        }
    }

    /// α_Q or β_Q, from its field-free value.
    fn precessing(&self, ratio: f64, pair: &Pair) -> Complex64 {
        ratio / Complex64::new(1.0, pair.order * ratio * self.precession)
    }

    /// The share of the mean excitation that depolarizing collisions spread evenly, per upper sublevel.
    fn depolarized(&self) -> f64 {
        (1.0 - self.branching.epsilon - self.branching.polarized) / self.collisional.len() as f64
    }

    /// Z_uu′, from the spectra of J_qq′.
    fn excite(&self, light: &[Lanes], work: &mut Workspace) {
        let length = self.grid.nodes.len() / WIDTH;
        work.excitation.fill(Lanes::ZERO);
        for (channel, links) in self.channels.iter().zip(&self.coherences.links) {
            let own = Coherences::light_spectra(channel.component.q);
            channel.absorb.apply(scalars(&light[own.start * length..own.end * length]), &mut work.shifted);
            for link in links {
                let spectra = &work.shifted[(link.light - own.start) * length..][..link.spectra * length];
                add_scaled(&mut work.excitation[link.upper * length..], channel.population * link.amplitude, spectra);
            }
        }
    }

    /// ρ_uu′ for each pair.
    fn density_matrix(&self, excitation: &[Lanes], thermal: f64) -> Vec<Complex64> {
        let (weights, phases) = (&self.kernels.absorption, &self.kernels.phase);
        let absorbed = |pair: &Pair| {
            let spectrum = |k: usize| &excitation[(pair.spectrum + k) * weights.len()..][..weights.len()];
            if pair.order == 0.0 {
                return dot(spectrum(0), weights).into();
            }
            let integral = |weights| Complex64::new(dot(spectrum(0), weights), dot(spectrum(1), weights));
            integral(weights) + Complex64::new(0.0, f64::from(self.phase != 0.0)) * integral(phases)
        };
        let pairs = &self.coherences.pairs;
        let absorbed: Vec<Complex64> = pairs.iter().map(absorbed).collect();
        let trace: f64 = pairs.iter().zip(&absorbed).filter(|(pair, _)| pair.order == 0.0).map(|(_, a)| a.re).sum();
        let element = |(pair, own): (&Pair, &Complex64)| {
            let ratio =
                self.precessing(self.branching.polarized, pair) - self.precessing(self.branching.coherent, pair);
            let even = self.depolarized() * trace + thermal * self.collisional[pair.upper];
            ratio * (own + absorbed[pair.mirror].conj()) / 2.0 + if pair.order == 0.0 { even } else { 0.0 }
        };
        pairs.iter().zip(&absorbed).map(element).collect()
    }

    /// From Z_uu′, what multiplies Φ in the emission, ρ + α_Q A Z, and what is added to it, i α_Q B Z.
    fn redistribute(&self, degree: usize, thermal: f64, work: &mut Workspace) {
        let (length, start) = (self.grid.nodes.len() / WIDTH, self.first_block);
        let Workspace { excitation, weighted, added, .. } = work;
        match self.kernels.coherent.get(degree) {
            Some(kernel) => {
                kernel.apply_from(start, scalars(excitation), weighted);
                for spectra in &self.coherences.upper_spectra {
                    let range = (spectra.start + 1) * length..spectra.end * length;
                    self.kernels.dispersion[degree].apply_from(
                        start,
                        scalars(&excitation[range.clone()]),
                        &mut added[range],
                    );
                }
            }
            None => weighted.fill(Lanes::ZERO),
        }
        let density = if degree == 0 { self.density_matrix(excitation, thermal) } else { Vec::new() };
        for (index, pair) in self.coherences.pairs.iter().enumerate() {
            let (alpha, rho) =
                (self.precessing(self.branching.coherent, pair), density.get(index).copied().unwrap_or_default());
            let (real, rest) = weighted[pair.spectrum * length..].split_at_mut(length);
            if pair.order == 0.0 {
                real[start..].iter_mut().for_each(|value| *value = value.mul_add(splat(alpha.re), splat(rho.re)));
                continue;
            }
            multiply_add(&mut real[start..], &mut rest[start..length], alpha, rho);
            let (real, rest) = added[pair.spectrum * length..].split_at_mut(length);
            multiply_add(
                &mut real[start..],
                &mut rest[start..length],
                Complex64::I * alpha * self.phase,
                Complex64::ZERO,
            );
        }
    }

    /// The spectra of k X_pp′.
    fn emit(&self, work: &mut Workspace) {
        let (length, blocks) = (self.grid.nodes.len() / WIDTH, self.transparency.len());
        work.emission.fill(Lanes::ZERO);
        for (channel, links) in self.channels.iter().zip(&self.coherences.links) {
            let own = &self.coherences.upper_spectra[channel.component.upper];
            let (weighted, added) = work.shifted.split_at_mut(own.len() * blocks);
            channel.emit.apply(scalars(&work.weighted[own.start * length..own.end * length]), weighted);
            channel.emit.apply(scalars(&work.added[(own.start + 1) * length..own.end * length]), &mut added[blocks..]);
            let [real, imaginary] = &channel.profile;
            for link in links {
                let (at, amplitude) = ((link.upper - own.start) * blocks, splat(link.amplitude));
                let emission = &mut work.emission[link.light * blocks..][..link.spectra * blocks];
                let (weighted, added) = (&weighted[at..][..emission.len()], &added[at..][..emission.len()]);
                for k in 0..blocks {
                    if link.spectra == 1 {
                        emission[k] += amplitude * real[k] * weighted[k];
                    } else {
                        let (a, b) = (weighted[k], weighted[blocks + k]);
                        emission[k] += amplitude * (real[k] * a - imaginary[k] * b + added[k]);
                        emission[blocks + k] += amplitude * (real[k] * b + imaginary[k] * a + added[blocks + k]);
                    }
                }
            }
        }
    }

    /// The line's emissivity in one harmonic, from the nine components in `work.tensor` to those in `work.emitted`.
    fn scatter_tensor(&self, degree: usize, thermal: f64, work: &mut Workspace) {
        let mut light = std::mem::take(&mut work.light);
        self.to_field.apply(self.grid.nodes.len() / WIDTH, &work.tensor, &mut light);
        self.excite(&light, work);
        work.light = light;
        self.redistribute(degree, thermal, work);
        self.emit(work);
        self.from_field.apply(self.transparency.len(), &work.emission, &mut work.emitted);
    }

    /// Writes both wings of a stored moment into a component of `tensor`. Rank 1 is odd in frequency.
    fn load(&self, spectrum: &[Lanes], component: usize, tensor: &mut [Lanes]) {
        let nodes = self.grid.nodes.len();
        let parity = if component > 5 { -1.0 } else { 1.0 };
        self.grid.unfold(scalars(spectrum), parity, &mut scalars_mut(tensor)[component * nodes..][..nodes]);
    }
}

/// The spectra that one depth works on.
struct Workspace {
    tensor: Vec<Lanes>,
    light: Vec<Lanes>,
    shifted: Vec<Lanes>,
    excitation: Vec<Lanes>,
    weighted: Vec<Lanes>,
    added: Vec<Lanes>,
    emission: Vec<Lanes>,
    emitted: Vec<Lanes>,
}

impl Workspace {
    fn new(length: usize, blocks: usize, upper_spectra: usize) -> Self {
        Self {
            tensor: zeros(COMPONENTS * length),
            light: zeros(Coherences::LIGHT_SPECTRA * length),
            shifted: zeros((2 * COMPONENTS * blocks).max(COMPONENTS * length)),
            excitation: zeros(upper_spectra * length),
            weighted: zeros(upper_spectra * length),
            added: zeros(upper_spectra * length),
            emission: zeros(Coherences::LIGHT_SPECTRA * blocks),
            emitted: zeros(COMPONENTS * blocks),
        }
    }
}

/// z ← factor · z + constant, for a complex spectrum.
fn multiply_add(real: &mut [Lanes], imaginary: &mut [Lanes], factor: Complex64, constant: Complex64) {
    let [a, b, c, d] = [factor.re, factor.im, constant.re, constant.im].map(splat);
    for (x, y) in real.iter_mut().zip(imaginary) {
        (*x, *y) = (a * *x - b * *y + c, a * *y + b * *x + d);
    }
}

impl Scatterer for Sublevels<'_> {
    fn scatter(&self, radiation: &[Lanes], thermal: Option<&Layer>, source: &mut [Lanes]) {
        let (stored, blocks, length) = (self.grid.blocks(), self.transparency.len(), self.grid.nodes.len() / WIDTH);
        let work = &mut Workspace::new(length, blocks, self.coherences.spectra());
        let spectrum = |moment: usize| &radiation[moment * stored..][..stored];
        let collisions = thermal.map_or(0.0, |layer| layer.branching.epsilon * layer.planck);
        let list = &self.moments.list;
        source.fill(Lanes::ZERO);
        let scatters = |moment: usize| list[moment].degree < self.kernels.coherent.len().max(1);
        if self.turbulent {
            // The average over directions keeps each rank apart, and is the mean over its Q in the field's frame.
            for moment in (0..list.len()).filter(|moment| scatters(*moment)) {
                let orders: &[_] =
                    if list[moment].component == 0 { &[(0, 1.0)] } else { &[(1, 0.2), (2, 0.4), (4, 0.4)] };
                for (n, weight) in orders {
                    work.tensor.fill(Lanes::ZERO);
                    self.load(spectrum(moment), *n, &mut work.tensor);
                    self.scatter_tensor(list[moment].degree, if moment == 0 { collisions } else { 0.0 }, work);
                    add_scaled(&mut source[moment * blocks..], *weight, &work.emitted[n * blocks..][..blocks]);
                }
            }
        } else {
            for run in self.moments.harmonics.iter().filter(|run| scatters(run.start)) {
                if run.len() < COMPONENTS {
                    work.tensor.fill(Lanes::ZERO);
                }
                run.clone().for_each(|moment| self.load(spectrum(moment), list[moment].component, &mut work.tensor));
                self.scatter_tensor(list[run.start].degree, collisions, work);
                for moment in run.clone() {
                    let emitted = &work.emitted[list[moment].component * blocks..][..blocks];
                    source[moment * blocks..][..blocks].copy_from_slice(emitted);
                }
            }
        }

        if let Some(layer) = thermal {
            source[..blocks].iter_mut().for_each(|value| *value += splat(layer.emission));
        }
        for moment in self.moments.harmonics[0].clone() {
            let n = list[moment].component;
            self.load(spectrum(moment), n, &mut work.tensor);
            self.resample.apply(scalars(&work.tensor[n * length..][..length]), &mut work.emitted);
            add_scaled(&mut source[moment * blocks..], self.continuum_scattering, &work.emitted[..blocks]);
        }
        // From emissivities to S₀, and to what the others emit beyond Kirchhoff's law for S₀.
        let (mean, others) = source.split_at_mut(blocks);
        mean.iter_mut().zip(&self.transparency).for_each(|(value, scale)| *value *= *scale);
        for (moment, spectrum) in list[1..].iter().zip(others.chunks_exact_mut(blocks)) {
            for k in 0..blocks {
                let natural =
                    if moment.degree == 0 { self.absorption[moment.component * blocks + k] } else { Lanes::ZERO };
                spectrum[k] = (spectrum[k] - natural * mean[k]) * self.transparency[k];
            }
        }
    }

    fn scatter_scalar(&self, degree: usize, spectra: &[Lanes]) -> Vec<Lanes> {
        let (stored, length) = (self.grid.blocks(), self.grid.nodes.len() / WIDTH);
        let mut light = zeros(spectra.len() / stored * length);
        for (spectrum, whole) in spectra.chunks_exact(stored).zip(light.chunks_exact_mut(length)) {
            self.load(spectrum, 0, whole);
        }
        let mut excitation = vec![zeros(light.len()); self.collisional.len()];
        for Channel { component: c, population, absorb, .. } in &self.channels {
            add_scaled(&mut excitation[c.upper], population * c.amplitude.powi(2), &absorb.times(&light));
        }
        let absorbed = |z: &Vec<Lanes>| z.chunks_exact(length).map(|z| dot(z, &self.kernels.absorption)).collect();
        let absorbed: Vec<Vec<f64>> = excitation.iter().map(absorbed).collect();
        let (alpha, isotropic) = (self.branching.coherent, f64::from(degree == 0));

        let mut source = zeros(spectra.len());
        add_scaled(&mut source, isotropic * self.continuum_scattering, &self.resample.times(&light));
        let mut weighted = light;
        for (upper, excitation) in excitation.iter().enumerate() {
            weighted.fill(Lanes::ZERO);
            if let Some(kernel) = self.kernels.coherent.get(degree) {
                kernel.apply_from(self.first_block, scalars(excitation), &mut weighted);
            }
            for (k, weighted) in weighted.chunks_exact_mut(length).enumerate() {
                let trace: f64 = absorbed.iter().map(|absorbed| absorbed[k]).sum();
                let rho =
                    isotropic * ((self.branching.polarized - alpha) * absorbed[upper][k] + self.depolarized() * trace);
                weighted.iter_mut().for_each(|value| *value = value.mul_add(splat(alpha), splat(rho)));
            }
            for channel in self.channels.iter().filter(|channel| channel.component.upper == upper) {
                let (emitted, share) =
                    (channel.emit.times(&weighted), splat(channel.component.amplitude.powi(2) / 3.0));
                for ((sum, emitted), profile) in source.iter_mut().zip(emitted).zip(channel.profile[0].iter().cycle()) {
                    *sum += share * *profile * emitted;
                }
            }
        }
        source.iter_mut().zip(self.transparency.iter().cycle()).for_each(|(value, scale)| *value *= *scale);
        source
    }
}
