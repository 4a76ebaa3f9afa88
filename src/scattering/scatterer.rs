//! Σ at one depth: the line, and the continuum's coherent Rayleigh scattering (Benedusi et al. 2022, Eq. 2 and
//! Appendix B).
//!
//! # The Kirchhoff remainder
//!
//! Let e_n be the multipoles of the emissivity, η_n those of the opacity, and η = η₀ its mean. Σ gives
//!
//! ```text
//! S₀ = e₀/η,        S_n = (e_n − η_n S₀)/η,        and a ray emits  ε = K e_I S₀ + η Σ_{n>0} T_n S_n.
//! ```
//!
//! In equilibrium e_n = η_n B, so every S_n but the first is 0 and ε = K e_I B, however the spectra are interpolated.
//! Where the opacity is not polarized, η_n = 0 and these are the usual source functions.

use super::sublevels::Sublevels;
use super::weak_field::WeakField;
use super::{Kernels, Line, Setting};
use crate::atom::{FieldFrame, MULTIPOLES, Multipole};
use crate::grid::Moments;
use crate::medium::{Layer, Orientation};
use crate::numeric::{
    Banded, Flat, Lanes, Scratch, Spectra, SpectraMut, WIDTH, add_products, blocks, multiply, scalars, shaped,
    shaped_mut, splat,
};
use ndarray::{Array2, Axis};

/// At the emitted frequencies: the line's opacity over k by `[multipole, block]`, and the total mean opacity. The
/// first has only its mean unless Σ has a remainder.
pub(super) fn line_opacity(setting: Setting) -> (Array2<Lanes>, Vec<Lanes>) {
    let (optics, emitted) = (setting.optics, setting.emitted());
    let polarized = setting.physics.by_sublevels() && setting.physics.orientation == Orientation::Directed;
    let frame = polarized.then(|| FieldFrame::new(optics.axis));
    let of_multipole = |n: usize| Some((n, frame.as_ref()?.of_diagonal(Multipole::ALL[n])));
    let weights: Vec<_> = (1..MULTIPOLES).filter_map(of_multipole).collect();
    let mut line = Array2::default((if polarized { MULTIPOLES } else { 1 }, emitted.len() / WIDTH));
    let at_block = |(block, frequencies): (usize, Lanes)| {
        let absorption = optics.absorption(frequencies);
        line[[Multipole::K0.index(), block]] = absorption.mean();
        for (n, weights) in &weights {
            line[[*n, block]] = absorption.weighted(*weights);
        }
        optics.mean_opacity(frequencies, &absorption)
    };
    let total = blocks(emitted).enumerate().map(at_block).collect();
    (line, total)
}

/// Σ at one depth. Radiation and source function are by `[moment, block]`.
pub struct Scatterer<'a> {
    line: Box<dyn Line + 'a>,
    moments: &'a Moments,
    emitted: &'a [f64],
    /// From the grid to the emitted frequencies, if those differ: for even spectra, then for odd ones if needed.
    resample: Vec<Banded>,
    /// Whether the line is worked out on the grid and then interpolated.
    interpolated: bool,
    /// The line's η_n/η: see [`line_opacity`].
    line_share: Array2<Lanes>,
    /// The continuum's scattering over η, unless it has none.
    continuum_share: Option<Vec<Lanes>>,
    /// 1/η.
    transparency: Vec<Lanes>,
}

impl<'a> Scatterer<'a> {
    /// With `kernels` on the grid's nodes, or else with `exact_rows` at the setting's targets.
    pub fn new(setting: Setting<'a>, kernels: &'a Kernels, exact_rows: Option<&'a Kernels>) -> Self {
        let Setting { optics, grid, moments, targets, .. } = setting;
        let of_kernels = Setting { targets: targets.filter(|_| exact_rows.is_some()), ..setting };
        let (mut line_share, mut transparency) = line_opacity(setting);
        let interpolated = targets.is_some() && exact_rows.is_none();
        let line: Box<dyn Line> = match exact_rows.unwrap_or(kernels) {
            Kernels::WeakField(kernels) => Box::new(WeakField::new(of_kernels, kernels)),
            Kernels::Sublevels(kernels) => {
                let opacity = if interpolated { line_opacity(of_kernels).0 } else { line_share.clone() };
                Box::new(Sublevels::new(of_kernels, kernels, opacity))
            }
        };
        transparency.iter_mut().for_each(|total| *total = Lanes::ONE / *total);
        for share in line_share.outer_iter_mut().map(Flat::flat) {
            share.iter_mut().zip(&transparency).for_each(|(share, scale)| *share *= *scale * splat(optics.strength));
        }
        let scattering = blocks(setting.emitted()).map(|block| optics.continuum.spectrum(block, |c| c.scattering));
        let continuum_share: Vec<Lanes> = scattering.zip(&transparency).map(|(sigma, scale)| sigma * *scale).collect();
        let parities = &[1.0, -1.0][..if moments.symmetry.multipoles == MULTIPOLES { 2 } else { 1 }];
        let resample = |targets| parities.iter().map(move |parity| grid.resample_stored(targets, *parity));
        Self {
            line,
            moments,
            emitted: setting.emitted(),
            resample: targets.into_iter().flat_map(resample).collect(),
            interpolated,
            line_share,
            continuum_share: Some(continuum_share).filter(|share| scalars(share).iter().any(|share| *share > 0.0)),
            transparency,
        }
    }

    /// The first moments, from the grid to the emitted frequencies.
    fn resample(&self, spectra: Spectra, mut output: SpectraMut) {
        for (moment, (spectrum, output)) in
            self.moments.list.iter().zip(spectra.outer_iter().zip(output.outer_iter_mut()))
        {
            let matrix = &self.resample[usize::from(moment.multipole.parity() < 0.0)];
            matrix.apply(scalars(spectrum.flat()), output.flat());
        }
    }

    /// Writes the source function. Given the layer, it includes the `thermal` emission. Both it and `radiation` may end
    /// after any degree.
    pub fn scatter(&self, radiation: Spectra, thermal: Option<&Layer>, mut source: SpectraMut) {
        let collisions = thermal.map_or(0.0, |layer| layer.branching.epsilon * layer.planck);
        if self.interpolated {
            let mut on_grid = Scratch::zeros(radiation.len());
            self.line.scatter(radiation, collisions, shaped_mut(&mut on_grid, radiation.dim()));
            self.resample(shaped(&on_grid, radiation.dim()), source.view_mut());
        } else {
            self.line.scatter(radiation, collisions, source.view_mut());
        }
        let has_remainder = self.line_share.nrows() > 1;
        let line_mean = has_remainder.then(|| source.row(0).flat().to_vec());

        self.weigh_line(&mut source);
        let isotropic = radiation.slice_axis(Axis(0), (0..self.moments.isotropic().len()).into());
        if self.resample.is_empty() {
            self.scatter_continuum(isotropic, &mut source);
        } else if self.continuum_share.is_some() {
            let mut light = Array2::default((isotropic.nrows(), source.ncols()));
            self.resample(isotropic, light.view_mut());
            self.scatter_continuum(light.view(), &mut source);
        }
        if let Some(layer) = thermal {
            for ((mean, block), scale) in
                source.row_mut(0).flat().iter_mut().zip(blocks(self.emitted)).zip(&self.transparency)
            {
                *mean += layer.continuum.spectrum(block, |c| c.emission) * *scale;
            }
        }

        // The line's remainder counted from its own S₀, and must count from the total.
        if let Some(mut excess) = line_mean {
            excess.iter_mut().zip(source.row(0).flat()).for_each(|(line, total)| *line -= *total);
            for (index, moment) in self.moments.isotropic().iter().enumerate().skip(1) {
                add_products(
                    source.row_mut(index).flat(),
                    self.line_share.row(moment.multipole.index()).flat(),
                    &excess,
                );
            }
        }
    }

    /// The part of Σ that takes intensity to intensity in harmonics of one `degree`, for any `spectra`. It serves the
    /// preconditioners, on the grid's own nodes.
    pub fn scatter_scalar(&self, degree: usize, spectra: Spectra) -> Array2<Lanes> {
        let mut source = Array2::default(spectra.dim());
        self.line.scatter_scalar(degree, spectra, source.view_mut());
        self.weigh_line(&mut source.view_mut());
        if degree == 0 {
            self.scatter_continuum(spectra, &mut source.view_mut());
        }
        source
    }

    /// Σ_n (η_n/η) J_n: the natural, isotropic light from which the gas would absorb as much as from `radiation`.
    pub fn absorbed(&self, radiation: Spectra, light: &mut [Lanes]) {
        light.copy_from_slice(radiation.row(0).flat());
        if self.line_share.nrows() > 1 {
            for (index, moment) in self.moments.isotropic().iter().enumerate().skip(1) {
                add_products(light, radiation.row(index).flat(), self.line_share.row(moment.multipole.index()).flat());
            }
        }
    }

    /// From the line's source function to its share of the total (Sampoorna 2011, Eq. 2).
    fn weigh_line(&self, source: &mut SpectraMut) {
        let share = self.line_share.row(Multipole::K0.index()).flat();
        source.outer_iter_mut().for_each(|spectrum| multiply(spectrum.flat(), share));
    }

    /// Rayleigh scattering gives each multipole of `light` back as it is.
    fn scatter_continuum(&self, light: Spectra, source: &mut SpectraMut) {
        if let Some(share) = &self.continuum_share {
            for (spectrum, light) in source.outer_iter_mut().zip(light.outer_iter()) {
                add_products(spectrum.flat(), light.flat(), share);
            }
        }
    }
}
