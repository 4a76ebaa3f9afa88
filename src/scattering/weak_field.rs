//! Scattering with no Zeeman splitting: field-free, or with the weak-field Hanle effect (Bommier 1997b).

use super::domains::Domains;
use super::kernels::Kernels;
use super::{Scatterer, Site};
use crate::atom::{FieldFrame, HanleMatrix, profile};
use crate::grid::Moments;
use crate::medium::{Branching, Layer};
use crate::numeric::{Banded, Lanes, add_scaled, dot, pack, scalars, splat, zeros};

/// A frequency kernel, with its branching ratio for rank 0 and its matrix for rank 2.
struct Term<'a> {
    /// A matrix for each degree, or none for φ(x) φ(x′).
    kernel: &'a [Banded],
    scalar: f64,
    tensor: HanleMatrix,
}

/// Σ at one depth.
pub struct WeakField<'a> {
    moments: &'a Moments,
    terms: Vec<Term<'a>>,
    absorption: &'a [Lanes],
    /// From the grid to the emitted frequencies, if those differ.
    resample: Option<Banded>,
    /// Whether the kernels' rows are at the emitted frequencies already.
    exact_rows: bool,
    /// The line's share of the opacity, and one over the opacity.
    line_share: Vec<Lanes>,
    transparency: Vec<Lanes>,
    continuum_scattering: f64,
}

fn terms<'a>(site: &Site<'a>, kernels: &'a Kernels) -> Vec<Term<'a>> {
    let (form, field) = (site.theory.kernels, site.layer.field);
    let Branching { epsilon, coherent, polarized: beta } = site.layer.branching;
    let alpha = if form.coherent { coherent } else { 0.0 };
    let precession = if site.theory.hanle { field.precession } else { 0.0 };
    let frame = (precession != 0.0 && !site.theory.turbulent).then(|| FieldFrame::new(field.direction));
    let [m_alpha, m_beta] = [alpha, beta].map(|lifetime| match &frame {
        Some(frame) => HanleMatrix::directed(lifetime * precession, frame),
        None => HanleMatrix::turbulent(lifetime * precession),
    });
    let one = HanleMatrix::scalar(1.0);

    // The matrices of domains 1 and 4; then those that hold outside them, of domains 2 and 5 or field-free.
    let (incoherent_core, coherent_core) = (m_beta * beta - m_alpha * alpha, m_alpha * alpha);
    let (incoherent, coherent) = match form.domains {
        None => (incoherent_core, coherent_core),
        Some(Domains::Cutoff(_) | Domains::Square(_)) => (one * (beta - alpha), one * alpha),
        Some(Domains::Averaged | Domains::Angular) => (m_beta * (beta - alpha), one * alpha),
    };
    let incoherent_wing = (incoherent + one * alpha) * if beta > 0.0 { 1.0 - alpha / beta } else { 0.0 };
    let polarizability = site.atom.polarizability();
    let term = |kernel: &'a Vec<Banded>, scalar, tensor| Term { kernel, scalar, tensor: tensor * polarizability };
    let mut terms = vec![
        term(&kernels.coherent, alpha, coherent),
        term(&kernels.coherent_core, 0.0, coherent_core - coherent),
        term(&kernels.incoherent_core, 0.0, incoherent_core - incoherent),
        term(&kernels.incoherent_wing, 0.0, incoherent_wing - incoherent),
    ];
    terms.retain(|term| !term.kernel.is_empty());
    terms.extend(form.incoherent.then(|| term(&kernels.incoherent, 1.0 - epsilon - alpha, incoherent)));
    terms
}

impl<'a> WeakField<'a> {
    /// With `kernels` whose rows are at the site's targets (`exact_rows`) or at the grid's nodes.
    pub fn new(site: &Site<'a>, kernels: &'a Kernels, exact_rows: bool) -> Self {
        let (layer, emitted) = (site.layer, site.emitted());
        let line = pack(emitted, |frequency| layer.line_opacity * profile(frequency / layer.doppler, layer.damping).re);
        let transparency: Vec<Lanes> =
            line.iter().map(|line| Lanes::ONE / (*line + splat(layer.continuum()))).collect();
        Self {
            moments: site.moments,
            terms: terms(site, kernels),
            absorption: &kernels.absorption,
            resample: site.targets.map(|targets| site.grid.resample_stored(targets)),
            exact_rows,
            line_share: line.iter().zip(&transparency).map(|(line, scale)| *line * *scale).collect(),
            transparency,
            continuum_scattering: layer.scattering,
        }
    }

    /// Applies a term's kernel of one degree to spectra; false if it has none.
    fn redistribute(&self, term: &Term, degree: usize, spectra: &[Lanes], output: &mut [Lanes]) -> bool {
        if let Some(matrix) = term.kernel.get(degree) {
            matrix.apply(scalars(spectra), output);
        } else if degree == 0 {
            let spectra = spectra.chunks_exact(self.absorption.len());
            let rows = output.len() / spectra.len();
            spectra.zip(output.chunks_exact_mut(rows)).for_each(|(j, out)| out.fill(splat(dot(j, self.absorption))));
        }
        degree == 0 || degree < term.kernel.len()
    }

    /// Turns line source functions into total ones. `isotropic` is the light that the continuum scatters.
    fn add_continuum(&self, isotropic: &[Lanes], source: &mut [Lanes]) {
        let blocks = self.line_share.len();
        for spectrum in source.chunks_exact_mut(blocks) {
            spectrum.iter_mut().zip(&self.line_share).for_each(|(value, share)| *value *= *share);
        }
        if self.continuum_scattering > 0.0 {
            let resampled = self.resample.as_ref().map(|matrix| matrix.times(isotropic));
            let light = resampled.as_deref().unwrap_or(isotropic).chunks_exact(blocks);
            for (spectrum, light) in source.chunks_exact_mut(blocks).zip(light) {
                for ((value, light), scale) in spectrum.iter_mut().zip(light).zip(&self.transparency) {
                    *value += *light * *scale * splat(self.continuum_scattering);
                }
            }
        }
    }
}

impl Scatterer for WeakField<'_> {
    fn scatter(&self, radiation: &[Lanes], thermal: Option<&Layer>, source: &mut [Lanes]) {
        let (moments, blocks) = (self.moments, self.absorption.len());
        let interpolation = self.resample.as_ref().filter(|_| !self.exact_rows);
        let rows = if interpolation.is_some() { blocks } else { self.line_share.len() };
        let mut on_grid = zeros(if interpolation.is_some() { radiation.len() } else { 0 });
        let line = if interpolation.is_some() { &mut on_grid[..] } else { &mut *source };
        line.fill(Lanes::ZERO);
        let mut redistributed = zeros(line.len());
        for term in &self.terms {
            let reached = moments.degrees.iter().enumerate().take_while(|(degree, run)| {
                let output = &mut redistributed[run.start * rows..run.end * rows];
                self.redistribute(term, *degree, &radiation[run.start * blocks..run.end * blocks], output)
            });
            let end = reached.last().map_or(0, |(_, run)| run.end);
            for run in moments.harmonics.iter().take_while(|run| run.start < end) {
                for (to, from) in run.clone().flat_map(|to| run.clone().map(move |from| (to, from))) {
                    let factor = match (moments.list[to].component, moments.list[from].component) {
                        (0, 0) => term.scalar,
                        (n @ 1..=5, m @ 1..=5) => term.tensor.0[n - 1][m - 1],
                        _ => 0.0,
                    };
                    if factor != 0.0 {
                        add_scaled(&mut line[to * rows..][..rows], factor, &redistributed[from * rows..][..rows]);
                    }
                }
            }
        }
        if let Some(matrix) = interpolation {
            matrix.apply(scalars(&on_grid), source);
        }
        self.add_continuum(&radiation[..moments.harmonics[0].end * blocks], source);
        if let Some(layer) = thermal {
            add_scaled(source, layer.branching.epsilon * layer.planck, &self.line_share);
            add_scaled(source, layer.emission, &self.transparency);
        }
    }

    fn scatter_scalar(&self, degree: usize, spectra: &[Lanes]) -> Vec<Lanes> {
        let (mut source, mut redistributed) = (zeros(spectra.len()), zeros(spectra.len()));
        for term in self.terms.iter().filter(|term| term.scalar != 0.0) {
            if self.redistribute(term, degree, spectra, &mut redistributed) {
                add_scaled(&mut source, term.scalar, &redistributed);
            }
        }
        self.add_continuum(if degree == 0 { spectra } else { &[] }, &mut source);
        source
    }
}
