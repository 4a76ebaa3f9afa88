//! The angular moments that stand for the radiation field.
//!
//! A moment is ⟨Y_lm T_n · I⟩: a real spherical harmonic of mean square 1 times a geometric tensor. Scattering is
//! diagonal in l and m, and angle-averaged redistribution needs l = 0 alone.

use crate::atom::Direction;
use crate::numeric::legendre;
use std::f64::consts::{SQRT_2, TAU};
use std::ops::Range;

/// What a problem's symmetry leaves of the radiation field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symmetry {
    /// Tensor components: 1 for a scalar problem, 6 without rank 1, or all 9.
    pub components: usize,
    /// How many of I, Q, U and V can be excited.
    pub stokes: usize,
    /// Whether nothing depends on the azimuth.
    pub axial: bool,
}

/// One moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// l.
    pub degree: usize,
    /// m: positive for cos mχ and negative for sin mχ.
    pub order: i32,
    /// n.
    pub component: usize,
}

/// The moments of a problem, sorted by harmonic. The first is the mean intensity.
#[derive(Clone, Debug, PartialEq)]
pub struct Moments {
    /// Each moment.
    pub list: Vec<Moment>,
    /// The stretch of `list` that each harmonic takes.
    pub harmonics: Vec<Range<usize>>,
    /// The stretch of `list` that each degree takes.
    pub degrees: Vec<Range<usize>>,
    /// The distinct (m, n), in order. The moments of a family look alike around any cone of rays.
    pub families: Vec<(i32, usize)>,
    /// What was assumed in choosing them.
    pub symmetry: Symmetry,
}

/// √2 cos mχ, 1 or √2 sin |m|χ: each of mean square 1.
fn fourier(order: i32, azimuth: f64) -> f64 {
    let angle = f64::from(order.abs()) * azimuth;
    match order {
        0 => 1.0,
        1.. => SQRT_2 * angle.cos(),
        _ => SQRT_2 * angle.sin(),
    }
}

impl Moments {
    /// The moments up to a degree and an order that `symmetry` allows.
    pub fn new(symmetry: Symmetry, degree: usize, order: usize) -> Self {
        let order = order.min(degree) as i32;
        let families = (-order..=order).flat_map(|order| (0..symmetry.components).map(move |n| (order, n))).collect();
        let mut moments = Self { list: vec![], harmonics: vec![], degrees: vec![], families, symmetry };
        if symmetry.axial {
            // Keep those that light with axial symmetry can excite, judged at a μ that is a root of nothing.
            let coupling = &moments.fourier_modes(0.37, 1)[0];
            let mut excited = coupling.iter().map(|stokes| stokes[..symmetry.stokes].iter().any(|t| t.abs() > 1e-12));
            moments.families.retain(|_| excited.next() == Some(true));
        }
        for degree in 0..=degree {
            let members = moments.families.iter().filter(|(order, _)| order.unsigned_abs() as usize <= degree);
            moments.list.extend(members.map(|&(order, component)| Moment { degree, order, component }));
        }
        moments.harmonics = moments.runs(|a, b| (a.degree, a.order) == (b.degree, b.order));
        moments.degrees = moments.runs(|a, b| a.degree == b.degree);
        moments
    }

    fn runs(&self, same: impl FnMut(&Moment, &Moment) -> bool) -> Vec<Range<usize>> {
        let mut end = 0;
        let range = |run: &[Moment]| {
            end += run.len();
            end - run.len()..end
        };
        self.list.chunk_by(same).map(range).collect()
    }

    /// The number of moments.
    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// For each moment: its family, and the part of Y_lm that depends on μ.
    pub fn polar(&self, mu: f64) -> Vec<(usize, f64)> {
        let factor = |&Moment { degree, order, component }: &Moment| {
            let family = self.families.partition_point(|family| *family < (order, component));
            (family, ((2 * degree + 1) as f64).sqrt() * legendre(degree, order.unsigned_abs() as usize, mu))
        };
        self.list.iter().map(factor).collect()
    }

    /// For each family: the rest of Y_lm T_n, for the four Stokes parameters.
    fn azimuthal(&self, direction: &Direction) -> Vec<[f64; 4]> {
        let tensors = direction.tensors();
        let value = |(order, component): &(i32, usize)| {
            let factor = fourier(*order, direction.azimuth);
            tensors[*component].map(|t| t * factor)
        };
        self.families.iter().map(value).collect()
    }

    /// Y_lm T_n of each moment, for the four Stokes parameters.
    pub fn along(&self, direction: &Direction) -> Vec<[f64; 4]> {
        let azimuthal = self.azimuthal(direction);
        self.polar(direction.along[2]).iter().map(|(family, factor)| azimuthal[*family].map(|t| t * factor)).collect()
    }

    /// The number of azimuthal Fourier modes in the emitted light.
    pub fn mode_count(&self) -> usize {
        if self.symmetry.axial { 1 } else { 2 * self.highest_order() + 5 }
    }

    /// The largest |m|.
    pub fn highest_order(&self) -> usize {
        self.families.last().map_or(0, |(order, _)| order.unsigned_abs() as usize)
    }

    /// The Fourier modes 1, √2 cos χ, √2 sin χ, √2 cos 2χ, … at an azimuth.
    pub fn mode(index: usize, azimuth: f64) -> f64 {
        let order = index.div_ceil(2) as i32;
        fourier(if index % 2 == 1 { order } else { -order }, azimuth)
    }

    /// The first `count` Fourier modes of each family on the cone at `mu` (Frisch 2009; Sampoorna 2011).
    pub fn fourier_modes(&self, mu: f64, count: usize) -> Vec<Vec<[f64; 4]>> {
        let samples = 2 * self.highest_order() + 5;
        let mut modes = vec![vec![[0.0; 4]; self.families.len()]; count];
        for azimuth in (0..samples).map(|k| TAU * k as f64 / samples as f64) {
            let values = self.azimuthal(&Direction::new(mu, azimuth));
            for (index, mode) in modes.iter_mut().enumerate() {
                let weight = Self::mode(index, azimuth) / samples as f64;
                mode.as_flattened_mut().iter_mut().zip(values.as_flattened()).for_each(|(sum, v)| *sum += weight * v);
            }
        }
        // Exactly, or a thick medium would gain or lose light.
        modes[0][self.families.partition_point(|(order, _)| *order < 0)][0] = 1.0;
        modes
    }
}
