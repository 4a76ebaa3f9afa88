//! The Hanle-Zeeman redistribution matrix (Bommier 1997b), written with magnetic sublevels.
//!
//! The multipoles of each harmonic make a tensor J_qq′ on the field's axes. R_II and R_III turn that into the
//! emissivity's tensor X_pp′, whose multipoles are those of the source function.

mod expansion;
mod hermitian;
mod kernels;
mod lattice;
mod routes;
mod rows;
mod type_three;
mod type_two;

pub use expansion::{Expansion, order_for};
pub use kernels::{Directional, Kernels, matrix_count};

use super::{Line, Setting};
use crate::atom::{FieldFrame, MULTIPOLES, Multipole};
use crate::error::full_engine_only;
use crate::grid::{FrequencyGrid, Moments};
use crate::medium::Orientation;
use crate::numeric::{
    Banded, Block, Flat, Lanes, Scratch, Spectra, SpectraMut, WIDTH, add_scaled, max_abs, multiply, numbers, room,
    scalars, scalars_mut, shaped, shaped_mut, splat, steps,
};
use hermitian::{Hermitian, Rotation, spectrum, spectrum_mut};
use kernels::Matrices;
use ndarray::Array2;
use type_three::TypeThree;
use type_two::TypeTwo;

/// A moment's place in the tensors that are scattered, and the weight with which it comes back.
#[derive(Clone, Copy)]
struct Place {
    moment: usize,
    tensor: usize,
    multipole: Multipole,
    weight: f64,
}

/// The places of the moments of one degree.
///
/// A directed field scatters each harmonic as one tensor. The average over a turbulent field's directions keeps the
/// multipoles apart, and gives each of rank 2 the mean over the five Q in the field's frame, of which ±Q are alike.
fn places(moments: &Moments, degree: usize, orientation: Orientation) -> Vec<Place> {
    use Multipole::{K0, K2Q0, K2Q1Cos, K2Q2Cos};
    let (mut places, harmonics) = (Vec::new(), moments.harmonics.iter());
    for (harmonic, run) in harmonics.filter(|run| moments.list[run.start].degree == degree).enumerate() {
        for (moment, multipole) in run.clone().map(|moment| (moment, moments.list[moment].multipole)) {
            let shares: &[(Multipole, f64)] = match (orientation, multipole) {
                (Orientation::Directed, _) => &[(multipole, 1.0)],
                (Orientation::Turbulent, K0) => &[(K0, 1.0)],
                (Orientation::Turbulent, _) => &[(K2Q0, 0.2), (K2Q1Cos, 0.4), (K2Q2Cos, 0.4)],
            };
            for &(multipole, weight) in shares {
                let tensor = if orientation == Orientation::Directed { harmonic } else { places.len() };
                places.push(Place { moment, tensor, multipole, weight });
            }
        }
    }
    places
}

/// The line at one depth.
pub struct Sublevels<'a> {
    grid: &'a FrequencyGrid,
    moments: &'a Moments,
    /// For each degree that is scattered.
    places: Vec<Vec<Place>>,
    rotation: Rotation,
    matrices: &'a Matrices,
    type_two: TypeTwo<'a>,
    type_three: TypeThree,
    /// The line's opacity, and one over its mean.
    opacity: Array2<Lanes>,
    transparency: Vec<Lanes>,
}

impl<'a> Sublevels<'a> {
    /// With the setting's kernels, and its [`line_opacity`](super::scatterer::line_opacity).
    pub fn new(setting: Setting<'a>, Kernels { couplings, matrices, .. }: &'a Kernels, opacity: Array2<Lanes>) -> Self {
        let Setting { physics, grid, moments, .. } = setting;
        let degrees = if physics.branches.coherent() { moments.degrees.len() } else { 1 };
        let places: Vec<_> = (0..degrees).map(|degree| places(moments, degree, physics.orientation)).collect();
        let is_upright = |place: &Place| matches!(place.multipole, Multipole::K0 | Multipole::K2Q0 | Multipole::K1Q0);
        let is_axial = |places: &[Place]| setting.optics.axis[..2] == [0.0; 2] && places.iter().all(is_upright);
        Self {
            grid,
            moments,
            rotation: Rotation::new(&FieldFrame::new(setting.optics.axis)),
            matrices,
            type_two: TypeTwo::new(setting, couplings, places.iter().all(|own| is_axial(own))),
            type_three: TypeThree::new(setting, is_axial(&places[0])),
            places,
            transparency: opacity.row(0).flat().iter().map(|mean| Lanes::ONE / *mean).collect(),
            opacity,
        }
    }

    /// Writes both wings of the spectrum of one `multipole`.
    fn unfold(&self, stored: &[Lanes], multipole: Multipole, whole: &mut [Lanes]) {
        self.grid.unfold(scalars(stored), multipole.parity(), scalars_mut(whole));
    }

    /// The blocks in both wings.
    fn both_wings(&self) -> usize {
        self.grid.nodes.len() / WIDTH
    }

    /// Takes the moments of one degree to the field's axes and back. `absorb` writes the spectrum of a place, `scatter`
    /// turns the light into an emissivity, and `emit` is shown each place's part of that.
    fn on_field_axes<T: Block>(
        &self,
        degree: usize,
        mut absorb: impl FnMut(&Place, &mut [T]),
        scatter: impl FnOnce(&Hermitian<T>, &mut Hermitian<T>),
        mut emit: impl FnMut(&Place, &[T]),
    ) {
        let (places, mut scratch) = (&self.places[degree], Scratch::default());
        let (tensors, blocks) = (places[places.len() - 1].tensor + 1, self.transparency.len());
        let multipoles = room::<T>(&mut scratch, MULTIPOLES * tensors * self.both_wings().max(blocks));
        let mut incident = shaped_mut(multipoles, (MULTIPOLES, tensors, self.both_wings()));
        places
            .iter()
            .for_each(|place| absorb(place, spectrum_mut(&mut incident, place.multipole.index(), place.tensor)));
        let mut emission = Hermitian::zeros(tensors, blocks);
        scatter(&self.rotation.to_field(incident.view()), &mut emission);
        self.rotation.to_multipoles(&emission, shaped_mut(multipoles, (MULTIPOLES, tensors, blocks)));
        let emitted = shaped(multipoles, (MULTIPOLES, tensors, blocks));
        places.iter().for_each(|place| emit(place, spectrum(&emitted, place.multipole.index(), place.tensor)));
    }

    /// Adds the emissivity in the moments of degree 0 to `source`.
    fn emit_averaged(&self, radiation: &Spectra, thermal: f64, source: &mut SpectraMut) {
        self.on_field_axes(
            0,
            |place, whole| self.unfold(radiation.row(place.moment).flat(), place.multipole, whole),
            |light, emission| {
                self.type_two.emit(&self.matrices.averaged, light, emission);
                self.type_three.emit(light, thermal, emission);
            },
            |place, emitted| add_scaled(source.row_mut(place.moment).flat(), place.weight, emitted),
        );
    }

    /// The same in the higher degrees, with their `matrices`.
    fn emit_directional<T: Block>(&self, matrices: &[Vec<Banded<T>>], radiation: &Spectra, source: &mut SpectraMut) {
        let mut whole = Scratch::zeros(self.both_wings());
        let given = self.moments.degrees.iter().take_while(|run| run.end <= radiation.nrows()).count();
        for (degree, matrices) in (1..given.min(self.places.len())).zip(matrices) {
            let unit = unit(radiation.slice_axis(ndarray::Axis(0), self.moments.degrees[degree].clone().into()));
            self.on_field_axes(
                degree,
                |place, own| {
                    self.unfold(radiation.row(place.moment).flat(), place.multipole, &mut whole);
                    steps(&whole, unit, own);
                },
                |light, emission| self.type_two.emit(matrices, light, emission),
                |place, emitted| {
                    let (weight, source) = (splat(place.weight / unit), source.row_mut(place.moment).flat());
                    source.iter_mut().zip(emitted).for_each(|(sum, block)| *sum += block.widen() * weight);
                },
            );
        }
    }

    /// Writes the mean of X^II in harmonics of the degree that has these `matrices`, for natural `light` in both wings.
    fn emit_scalar<T: Block>(&self, matrices: &[Banded<T>], light: Spectra, mean: &mut [Lanes]) {
        let Some(matrix) = self.type_two.scalar(matrices) else { return };
        let (unit, mut own, mut emitted) =
            (unit(light), vec![T::default(); light.len()], vec![T::default(); mean.len()]);
        for (light, own) in light.outer_iter().zip(own.chunks_exact_mut(self.both_wings())) {
            steps(light.flat(), unit, own);
        }
        matrix.apply(numbers(&own), &mut emitted);
        mean.iter_mut().zip(emitted).for_each(|(mean, block)| *mean = block.widen() / splat(unit));
    }
}

/// The factor that brings `light` well inside the range of single precision.
fn unit(light: Spectra) -> f64 {
    1e12 / max_abs(light.flat()).max(1e-280)
}

impl Line for Sublevels<'_> {
    fn scatter(&self, radiation: Spectra, thermal: f64, mut source: SpectraMut) {
        source.view_mut().flat().fill(Lanes::ZERO);
        self.emit_averaged(&radiation, thermal, &mut source);
        match &self.matrices.directional {
            Directional::Single(all) if full_engine_only().is_ok() => {
                self.emit_directional(all, &radiation, &mut source)
            }
            Directional::Single(_) => {}
            Directional::Double(all) => self.emit_directional(all, &radiation, &mut source),
        }

        // From emissivities to S₀, and to what the others emit beyond Kirchhoff's law for S₀.
        let (mean, mut others) = source.split_at(ndarray::Axis(0), 1);
        let mean = mean.flat();
        multiply(mean, &self.transparency);
        for (moment, remainder) in self.moments.list[1..].iter().zip(others.outer_iter_mut().map(Flat::flat)) {
            if moment.degree == 0 && moment.multipole.index() < self.opacity.nrows() {
                let natural = self.opacity.row(moment.multipole.index()).flat().iter().zip(&*mean);
                remainder.iter_mut().zip(natural).for_each(|(value, (opacity, mean))| *value -= *opacity * *mean);
            }
            multiply(remainder, &self.transparency);
        }
    }

    fn scatter_scalar(&self, degree: usize, spectra: Spectra, mut source: SpectraMut) {
        let shape = (spectra.nrows(), self.both_wings());
        let mut light = Scratch::zeros(shape.0 * shape.1);
        for (spectrum, whole) in spectra.outer_iter().zip(light.chunks_exact_mut(shape.1)) {
            self.unfold(spectrum.flat(), Multipole::K0, whole);
        }
        if degree == 0 {
            if let Some(matrix) = self.type_two.scalar(&self.matrices.averaged) {
                matrix.apply(scalars(&light), source.view_mut().flat());
            }
            for (light, mean) in light.chunks_exact(shape.1).zip(source.outer_iter_mut()) {
                self.type_three.emit_scalar(light, mean.flat());
            }
        } else if full_engine_only().is_ok() {
            let (light, mean) = (shaped(&light, shape), source.view_mut().flat());
            match &self.matrices.directional {
                Directional::Single(all) => self.emit_scalar(&all[degree - 1], light, mean),
                Directional::Double(all) => self.emit_scalar(&all[degree - 1], light, mean),
            }
        }
        source.outer_iter_mut().for_each(|spectrum| multiply(spectrum.flat(), &self.transparency));
    }
}
