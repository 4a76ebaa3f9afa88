//! Scattering with no Zeeman splitting: field-free, or with the weak-field Hanle effect (Bommier 1997b).
//!
//! It is Eq. 11 of Sampoorna (2011), with the sum over domains of her Eq. 26:
//!
//! ```text
//! S_n(x) = δ_n0 ε B + Σ_terms Σ_n′ N_nn′ ∫ dx′ r_l(x, x′)/φ(x) J_n′(x′),    in each harmonic Y_lm.
//! ```

mod kernels;

pub use kernels::Kernels;

use super::{Domains, Line, Setting, absorption_weights};
use crate::atom::{FieldFrame, HanleMatrix};
use crate::grid::{Moment, Moments};
use crate::medium::{Branching, Orientation};
use crate::numeric::{Banded, Flat, Lanes, Scratch, Spectra, SpectraMut, add_scaled, dot, scalars, shaped_mut, splat};
use ndarray::Axis;

/// The axis of the moments, in the radiation field and the source function.
const MOMENT: Axis = Axis(0);

/// A frequency kernel r, with its N: a branching ratio for rank 0, and a matrix for rank 2.
struct Term<'a> {
    /// A matrix for each degree, or none for φ(x) φ(x′).
    kernel: &'a [Banded],
    scalar: f64,
    tensor: HanleMatrix,
}

impl Term<'_> {
    /// N_nn′.
    #[inline]
    fn factor(&self, emitted: &Moment, absorbed: &Moment) -> f64 {
        match (emitted.multipole.rank(), absorbed.multipole.rank()) {
            (0, 0) => self.scalar,
            (2, 2) => self.tensor.entry(emitted.multipole, absorbed.multipole),
            _ => 0.0,
        }
    }

    /// How many degrees it scatters.
    fn degrees(&self) -> usize {
        self.kernel.len().max(1)
    }
}

/// The line at one depth.
pub struct WeakField<'a> {
    moments: &'a Moments,
    terms: Vec<Term<'a>>,
    /// The weights of ∫ φ J dx.
    absorption: Vec<Lanes>,
}

impl<'a> WeakField<'a> {
    /// With the setting's kernels.
    pub fn new(setting: Setting<'a>, kernels: &'a Kernels) -> Self {
        let (physics, optics, alpha) = (setting.physics, setting.optics, setting.alpha());
        let Branching { epsilon, polarized: beta, .. } = setting.branching;
        let precession = optics.precession;
        let directed = precession != 0.0 && physics.orientation == Orientation::Directed;
        let frame = directed.then(|| FieldFrame::new(optics.axis));
        let [m_alpha, m_beta] = [alpha, beta].map(|lifetime| match &frame {
            Some(frame) => HanleMatrix::directed(lifetime * precession, frame),
            None => HanleMatrix::turbulent(lifetime * precession),
        });
        let one = HanleMatrix::scalar(1.0);

        // The matrices of domains 1 and 4; then those that hold outside them, of domains 2 and 5 or field-free.
        let (incoherent_core, coherent_core) = (m_beta * beta - m_alpha * alpha, m_alpha * alpha);
        let (incoherent, coherent) = match physics.domains() {
            None => (incoherent_core, coherent_core),
            Some(Domains::Cutoff(_) | Domains::Square(_)) => (one * (beta - alpha), one * alpha),
            Some(Domains::Averaged | Domains::Angular) => (m_beta * (beta - alpha), one * alpha),
        };
        let incoherent_wing = (incoherent + one * alpha) * if beta > 0.0 { 1.0 - alpha / beta } else { 0.0 };
        let polarizability = setting.atom.polarizability();
        let term = |kernel: &'a Vec<Banded>, scalar, tensor| Term { kernel, scalar, tensor: tensor * polarizability };
        let mut terms = vec![
            term(&kernels.coherent, alpha, coherent),
            term(&kernels.coherent_core, 0.0, coherent_core - coherent),
            term(&kernels.incoherent_core, 0.0, incoherent_core - incoherent),
            term(&kernels.incoherent_wing, 0.0, incoherent_wing - incoherent),
        ];
        terms.retain(|term| !term.kernel.is_empty());
        if physics.branches.incoherent() {
            terms.push(term(&kernels.incoherent, 1.0 - epsilon - alpha, incoherent));
        }
        Self { moments: setting.moments, terms, absorption: absorption_weights(setting) }
    }

    /// ∫ dx′ r_l/φ of each of `spectra`.
    fn redistribute(&self, term: &Term, degree: usize, spectra: Spectra, mut output: SpectraMut) {
        if term.kernel.is_empty() {
            for (spectrum, output) in spectra.outer_iter().zip(output.outer_iter_mut()) {
                output.flat().fill(splat(dot(spectrum.flat(), &self.absorption)));
            }
        } else {
            term.kernel[degree].apply(scalars(spectra.flat()), output.flat());
        }
    }
}

impl Line for WeakField<'_> {
    fn scatter(&self, radiation: Spectra, thermal: f64, mut source: SpectraMut) {
        let Moments { list, harmonics, degrees, .. } = self.moments;
        source.view_mut().flat().fill(Lanes::ZERO);
        source.row_mut(0).flat().fill(splat(thermal));
        let mut room = Scratch::zeros(source.len());
        let mut redistributed = shaped_mut(&mut room, source.dim());
        for term in &self.terms {
            let given = degrees.iter().take(term.degrees()).take_while(|run| run.end <= radiation.nrows()).count();
            for (degree, run) in degrees.iter().enumerate().take(given) {
                let output = redistributed.slice_axis_mut(MOMENT, run.clone().into());
                self.redistribute(term, degree, radiation.slice_axis(MOMENT, run.clone().into()), output);
            }
            for harmonic in harmonics.iter().take_while(|run| list[run.start].degree < given) {
                for to in harmonic.clone() {
                    let emitted = source.row_mut(to).flat();
                    for from in harmonic.clone() {
                        let factor = term.factor(&list[to], &list[from]);
                        if factor != 0.0 {
                            add_scaled(emitted, factor, redistributed.row(from).flat());
                        }
                    }
                }
            }
        }
    }

    fn scatter_scalar(&self, degree: usize, spectra: Spectra, source: SpectraMut) {
        let (source, mut redistributed) = (source.flat(), Scratch::zeros(spectra.len()));
        for term in self.terms.iter().filter(|term| term.scalar != 0.0 && degree < term.degrees()) {
            self.redistribute(term, degree, spectra, shaped_mut(&mut redistributed, spectra.dim()));
            add_scaled(source, term.scalar, &redistributed);
        }
    }
}
