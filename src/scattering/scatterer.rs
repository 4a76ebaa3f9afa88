//! Σ at one depth: the line, and the continuum's coherent Rayleigh scattering.

use super::kernels::Kernels;
use super::sublevels::{Sublevels, absorption_tensor};
use super::weak_field::WeakField;
use super::{Line, Site};
use crate::atom::{parity, profile};
use crate::grid::Moments;
use crate::medium::Layer;
use crate::numeric::{Banded, Lanes, Scratch, WIDTH, add_scaled, pack, scalars, splat};

/// Σ at one depth.
pub struct Scatterer<'a> {
    line: Box<dyn Line + 'a>,
    moments: &'a Moments,
    /// From the grid to the emitted frequencies, if those differ: for even spectra, then for odd ones if needed.
    resample: Vec<Banded>,
    /// Whether the line is worked out on the grid and then interpolated.
    interpolated: bool,
    /// The line's opacity over the total: the mean, and then, if it is polarized, the other tensor components.
    line_share: Vec<Lanes>,
    /// One over the total opacity.
    transparency: Vec<Lanes>,
    continuum_scattering: f64,
}

impl<'a> Scatterer<'a> {
    /// With `kernels` on the grid's nodes, or else with `exact_rows` at the site's targets.
    pub fn new(site: Site<'a>, kernels: &'a Kernels, exact_rows: Option<&'a Kernels>) -> Self {
        let (layer, emitted) = (site.layer, site.emitted());
        let rows = Site { targets: site.targets.filter(|_| exact_rows.is_some()), ..site };
        let kernels = exact_rows.unwrap_or(kernels);
        let (line, mut line_share): (Box<dyn Line>, _) = if site.theory.by_sublevels() {
            (Box::new(Sublevels::new(rows, kernels)), absorption_tensor(site))
        } else {
            (Box::new(WeakField::new(rows, kernels)), pack(emitted, |f| profile(f / layer.doppler, layer.damping).re))
        };
        let total = |profile: &Lanes| Lanes::ONE / profile.mul_add(splat(layer.line_opacity), splat(layer.continuum()));
        let transparency: Vec<Lanes> = line_share[..emitted.len() / WIDTH].iter().map(total).collect();
        line_share
            .iter_mut()
            .zip(transparency.iter().cycle())
            .for_each(|(share, scale)| *share *= *scale * splat(layer.line_opacity));
        let parities = &[1.0, -1.0][..if site.moments.symmetry.components > 6 { 2 } else { 1 }];
        let resample = |targets| parities.iter().map(move |parity| site.grid.resample_stored(targets, *parity));
        Self {
            line,
            moments: site.moments,
            resample: site.targets.into_iter().flat_map(resample).collect(),
            interpolated: site.targets.is_some() && exact_rows.is_none(),
            line_share,
            transparency,
            continuum_scattering: layer.scattering,
        }
    }

    /// The first moments, from the grid to the emitted frequencies.
    fn resample(&self, spectra: &[Lanes], stored: usize, output: &mut [Lanes]) {
        let pairs = spectra.chunks_exact(stored).zip(output.chunks_exact_mut(self.transparency.len()));
        for (moment, (spectrum, output)) in self.moments.list.iter().zip(pairs) {
            self.resample[usize::from(parity(moment.component) < 0.0)].apply(scalars(spectrum), output);
        }
    }

    /// Writes the moments of the source function. Given the layer, it includes the `thermal` emission.
    pub fn scatter(&self, radiation: &[Lanes], thermal: Option<&Layer>, source: &mut [Lanes]) {
        let (blocks, stored) = (self.transparency.len(), radiation.len() / self.moments.count());
        let (collisions, emission) =
            thermal.map_or((0.0, 0.0), |layer| (layer.branching.epsilon * layer.planck, layer.emission));
        if self.interpolated {
            let mut on_grid = Scratch::zeros(radiation.len());
            self.line.scatter(radiation, collisions, &mut on_grid);
            self.resample(&on_grid, stored, source);
        } else {
            self.line.scatter(radiation, collisions, source);
        }
        let line_source = if self.line_share.len() > blocks { source[..blocks].to_vec() } else { Vec::new() };

        let isotropic = self.moments.harmonics[0].end;
        let (mut light, mut resampled) = (&radiation[..isotropic * stored], Vec::new());
        if !self.resample.is_empty() && self.continuum_scattering > 0.0 {
            resampled.resize(isotropic * blocks, Lanes::ZERO);
            self.resample(light, stored, &mut resampled);
            light = &resampled;
        }
        self.add_continuum(light, source);
        add_scaled(source, emission, &self.transparency);

        // The line emits its polarized opacity times its own S₀, and Kirchhoff's law now counts the total S₀.
        let (mean, others) = source.split_at_mut(blocks);
        for (moment, spectrum) in self.moments.list[1..isotropic].iter().zip(others.chunks_exact_mut(blocks)) {
            for (k, line_source) in line_source.iter().enumerate() {
                spectrum[k] += self.line_share[moment.component * blocks + k] * (*line_source - mean[k]);
            }
        }
    }

    /// The part of Σ that takes intensity to intensity in harmonics of one `degree`, for several spectra laid end to
    /// end. It serves the preconditioners, on the grid's own nodes.
    pub fn scatter_scalar(&self, degree: usize, spectra: &[Lanes]) -> Vec<Lanes> {
        let mut source = self.line.scatter_scalar(degree, spectra);
        self.add_continuum(if degree == 0 { spectra } else { &[] }, &mut source);
        source
    }

    /// The natural, isotropic light from which the gas would absorb as much as it does from `radiation`.
    pub fn absorbed(&self, radiation: &[Lanes], light: &mut [Lanes]) {
        let blocks = light.len();
        light.copy_from_slice(&radiation[..blocks]);
        for (moment, spectrum) in
            self.moments.list[self.moments.harmonics[0].clone()].iter().zip(radiation.chunks_exact(blocks)).skip(1)
        {
            let shares = self.line_share.iter().skip(moment.component * blocks);
            light.iter_mut().zip(spectrum).zip(shares).for_each(|((light, value), share)| *light += *value * *share);
        }
    }

    /// Turns line source functions into total ones. The continuum scatters `light` into the first of them.
    fn add_continuum(&self, light: &[Lanes], source: &mut [Lanes]) {
        let blocks = self.transparency.len();
        for spectrum in source.chunks_exact_mut(blocks) {
            spectrum.iter_mut().zip(&self.line_share).for_each(|(value, share)| *value *= *share);
        }
        if self.continuum_scattering > 0.0 {
            for (spectrum, light) in source.chunks_exact_mut(blocks).zip(light.chunks_exact(blocks)) {
                for ((value, light), scale) in spectrum.iter_mut().zip(light).zip(&self.transparency) {
                    *value += *light * *scale * splat(self.continuum_scattering);
                }
            }
        }
    }
}
