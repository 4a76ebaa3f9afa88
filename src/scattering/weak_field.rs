//! Scattering with no Zeeman splitting: field-free, or with the weak-field Hanle effect (Bommier 1997b).

use super::domains::Domains;
use super::kernels::{Kernels, absorption_weights};
use super::{Line, Site};
use crate::atom::{FieldFrame, HanleMatrix};
use crate::grid::Moments;
use crate::medium::Branching;
use crate::numeric::{Banded, Lanes, Scratch, add_scaled, dot, scalars, splat, zeros};

/// A frequency kernel, with its branching ratio for rank 0 and its matrix for rank 2.
struct Term<'a> {
    /// A matrix for each degree, or none for φ(x) φ(x′).
    kernel: &'a [Banded],
    scalar: f64,
    tensor: HanleMatrix,
}

/// The line at one depth.
pub struct WeakField<'a> {
    moments: &'a Moments,
    terms: Vec<Term<'a>>,
    /// The weights of ∫ φ J dx.
    absorption: Vec<Lanes>,
}

impl<'a> WeakField<'a> {
    /// With the site's kernels.
    pub fn new(site: Site<'a>, kernels: &'a Kernels) -> Self {
        let Branching { epsilon, polarized: beta, .. } = site.layer.branching;
        let (theory, alpha, precession) = (site.theory, site.coherent_share(), site.precession());
        let frame = (precession != 0.0 && !theory.turbulent).then(|| FieldFrame::new(site.layer.field.direction));
        let [m_alpha, m_beta] = [alpha, beta].map(|lifetime| match &frame {
            Some(frame) => HanleMatrix::directed(lifetime * precession, frame),
            None => HanleMatrix::turbulent(lifetime * precession),
        });
        let one = HanleMatrix::scalar(1.0);

        // The matrices of domains 1 and 4; then those that hold outside them, of domains 2 and 5 or field-free.
        let (incoherent_core, coherent_core) = (m_beta * beta - m_alpha * alpha, m_alpha * alpha);
        let (incoherent, coherent) = match theory.domains {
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
        terms.extend(theory.incoherent.then(|| term(&kernels.incoherent, 1.0 - epsilon - alpha, incoherent)));

        Self { moments: site.moments, terms, absorption: absorption_weights(site) }
    }

    /// Applies a term's kernel of one degree to spectra; false if it has none.
    fn redistribute(&self, term: &Term, degree: usize, spectra: &[Lanes], output: &mut [Lanes]) -> bool {
        if let Some(matrix) = term.kernel.get(degree) {
            matrix.apply(scalars(spectra), output);
        } else if degree == 0 {
            let spectra = spectra.chunks_exact(self.absorption.len());
            let rows = output.len() / spectra.len();
            spectra.zip(output.chunks_exact_mut(rows)).for_each(|(j, out)| out.fill(splat(dot(j, &self.absorption))));
        }
        degree == 0 || degree < term.kernel.len()
    }
}

impl Line for WeakField<'_> {
    fn scatter(&self, radiation: &[Lanes], thermal: f64, source: &mut [Lanes]) {
        let (moments, blocks, rows) = (self.moments, self.absorption.len(), source.len() / self.moments.count());
        source[..rows].fill(splat(thermal));
        source[rows..].fill(Lanes::ZERO);
        let mut redistributed = Scratch::zeros(source.len());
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
                        add_scaled(&mut source[to * rows..][..rows], factor, &redistributed[from * rows..][..rows]);
                    }
                }
            }
        }
    }

    fn scatter_scalar(&self, degree: usize, spectra: &[Lanes]) -> Vec<Lanes> {
        let (mut source, mut redistributed) = (zeros(spectra.len()), zeros(spectra.len()));
        for term in self.terms.iter().filter(|term| term.scalar != 0.0) {
            if self.redistribute(term, degree, spectra, &mut redistributed) {
                add_scaled(&mut source, term.scalar, &redistributed);
            }
        }
        source
    }
}
