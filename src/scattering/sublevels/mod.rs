//! The Hanle-Zeeman redistribution matrix (Bommier 1997b), written with magnetic sublevels.
//!
//! The multipoles of each harmonic make a tensor J_qq′ on the field's axes. R_II and R_III turn that into the
//! emissivity's tensor X_pp′, whose multipoles are those of the source function.

mod hermitian;
mod kernels;
mod lattice;
mod routes;
mod type_three;
mod type_two;

pub use kernels::{couplings, matrix_count};
pub use routes::Coupling;

use super::scatterer::line_opacity;
use super::{Line, Setting};
use crate::atom::{FieldFrame, MULTIPOLES, Multipole};
use crate::grid::{FrequencyGrid, Moments};
use crate::medium::Orientation;
use crate::numeric::{
    Flat, Lanes, Scratch, Spectra, SpectraMut, WIDTH, add_scaled, multiply, scalars, scalars_mut, shaped, shaped_mut,
};
use hermitian::{Rotation, spectrum, spectrum_mut};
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
    type_two: TypeTwo<'a>,
    type_three: TypeThree,
    /// See [`line_opacity`]; and one over its mean.
    opacity: Array2<Lanes>,
    transparency: Vec<Lanes>,
}

impl<'a> Sublevels<'a> {
    /// With the setting's couplings.
    pub fn new(setting: Setting<'a>, couplings: &'a [Coupling]) -> Self {
        let Setting { physics, grid, moments, .. } = setting;
        let degrees = if physics.branches.coherent() { moments.degrees.len() } else { 1 };
        let (opacity, _) = line_opacity(setting);
        Self {
            grid,
            moments,
            places: (0..degrees).map(|degree| places(moments, degree, physics.orientation)).collect(),
            rotation: Rotation::new(&FieldFrame::new(setting.optics.axis)),
            type_two: TypeTwo::new(setting, couplings),
            type_three: TypeThree::new(setting),
            transparency: opacity.row(0).flat().iter().map(|mean| Lanes::ONE / *mean).collect(),
            opacity,
        }
    }

    /// Adds the emissivity in the moments of one degree to `source`.
    fn emit(&self, degree: usize, radiation: &Spectra, thermal: f64, source: &mut SpectraMut) {
        let (places, both_wings) = (&self.places[degree], self.grid.nodes.len() / WIDTH);
        let tensors = places[places.len() - 1].tensor + 1;
        let mut room = Scratch::zeros(MULTIPOLES * tensors * both_wings);
        let mut incident = shaped_mut(&mut room, (MULTIPOLES, tensors, both_wings));
        for &Place { moment, tensor, multipole, .. } in places {
            let whole = scalars_mut(spectrum_mut(&mut incident, multipole.index(), tensor));
            self.grid.unfold(scalars(radiation.row(moment).flat()), multipole.parity(), whole);
        }
        let light = self.rotation.to_field(incident.view());
        let mut emission = light.zeros_like(self.transparency.len());
        self.type_two.emit(degree, &light, &mut emission);
        if degree == 0 {
            self.type_three.emit(&light, thermal, &mut emission);
        }

        let shape = (MULTIPOLES, tensors, self.transparency.len());
        room.resize(MULTIPOLES * tensors * self.transparency.len(), Lanes::ZERO);
        self.rotation.to_multipoles(&emission, shaped_mut(&mut room, shape));
        let emitted = shaped(&room, shape);
        for &Place { moment, tensor, multipole, weight } in places {
            add_scaled(source.row_mut(moment).flat(), weight, spectrum(&emitted, multipole.index(), tensor));
        }
    }
}

impl Line for Sublevels<'_> {
    fn scatter(&self, radiation: Spectra, thermal: f64, mut source: SpectraMut) {
        source.view_mut().flat().fill(Lanes::ZERO);
        (0..self.places.len()).for_each(|degree| self.emit(degree, &radiation, thermal, &mut source));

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
        let shape = (spectra.nrows(), self.grid.nodes.len() / WIDTH);
        let mut light = Scratch::zeros(shape.0 * shape.1);
        for (spectrum, whole) in spectra.outer_iter().zip(shaped_mut(&mut light, shape).outer_iter_mut()) {
            self.grid.unfold(scalars(spectrum.flat()), 1.0, scalars_mut(whole.flat()));
        }
        if let Some(matrix) = self.type_two.scalar(degree) {
            matrix.apply(scalars(&light), source.view_mut().flat());
        }
        for (light, mean) in light.chunks_exact(shape.1).zip(source.outer_iter_mut()).filter(|_| degree == 0) {
            self.type_three.emit_scalar(light, mean.flat());
        }
        source.outer_iter_mut().for_each(|spectrum| multiply(spectrum.flat(), &self.transparency));
    }
}
