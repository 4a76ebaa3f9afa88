//! The angular moments that stand for the radiation field.
//!
//! A moment is ⟨Y_lm T_n · I⟩: a real spherical harmonic of mean square 1 times a geometric tensor. Scattering is
//! diagonal in l and m, and angle-averaged redistribution needs l = 0 alone.

use crate::atom::{Direction, Multipole};
use crate::numeric::{Flat, gauss, legendre};
use ndarray::Array3;
use std::f64::consts::{SQRT_2, TAU};
use std::ops::Range;

/// What a problem's symmetry leaves of the radiation field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symmetry {
    /// How many of [`Multipole::ALL`] can be excited: 1, 6 or 9.
    pub multipoles: usize,
    /// How many of I, Q, U and V can.
    pub stokes: usize,
    /// Whether nothing depends on the azimuth.
    pub axial: bool,
}

/// The moments that differ only in their degree, and so look alike around any cone of rays.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Family {
    /// Positive for cos mχ and negative for sin mχ.
    pub m: i32,
    /// n.
    pub multipole: Multipole,
}

/// One moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// l.
    pub degree: usize,
    /// As [`Family::m`].
    pub m: i32,
    /// n.
    pub multipole: Multipole,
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
    /// Their families, in order.
    pub families: Vec<Family>,
    /// What was assumed in choosing them.
    pub symmetry: Symmetry,
}

/// √2 cos mχ, 1 or √2 sin |m|χ: each of mean square 1.
fn fourier(m: i32, azimuth: f64) -> f64 {
    let angle = f64::from(m.abs()) * azimuth;
    match m {
        0 => 1.0,
        1.. => SQRT_2 * angle.cos(),
        _ => SQRT_2 * angle.sin(),
    }
}

impl Moments {
    /// The moments up to a degree and an |m| that `symmetry` allows.
    pub fn new(symmetry: Symmetry, degree: usize, highest_m: usize) -> Self {
        let (highest, multipoles) = (highest_m.min(degree) as i32, &Multipole::ALL[..symmetry.multipoles]);
        let of_m = |m: i32| multipoles.iter().map(move |&multipole| Family { m, multipole });
        let families = (-highest..=highest).flat_map(of_m).collect();
        let mut moments = Self { list: vec![], harmonics: vec![], degrees: vec![], families, symmetry };
        if symmetry.axial {
            // Keep those that light with axial symmetry can excite, judged at a μ that is a root of nothing.
            let modes = moments.fourier_modes(0.37, 1);
            let mut excited = (0..).map(|family| (0..symmetry.stokes).any(|i| modes[[0, family, i]].abs() > 1e-12));
            moments.families.retain(|_| excited.next() == Some(true));
        }
        for degree in 0..=degree {
            let members = moments.families.iter().filter(|family| family.m.unsigned_abs() as usize <= degree);
            moments.list.extend(members.map(|&Family { m, multipole }| Moment { degree, m, multipole }));
        }
        moments.harmonics = moments.runs(|a, b| (a.degree, a.m) == (b.degree, b.m));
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

    /// The moments of degree 0, which are the J^K_Q. They come first.
    pub fn isotropic(&self) -> &[Moment] {
        &self.list[self.harmonics[0].clone()]
    }

    fn family_index(&self, m: i32, multipole: Multipole) -> usize {
        self.families.partition_point(|family| *family < Family { m, multipole })
    }

    /// For each moment: its family, and the part of Y_lm that depends on μ.
    pub fn polar(&self, mu: f64) -> Vec<(usize, f64)> {
        let factor = |&Moment { degree, m, multipole }: &Moment| {
            let polar = ((2 * degree + 1) as f64).sqrt() * legendre(degree, m.unsigned_abs() as usize, mu);
            (self.family_index(m, multipole), polar)
        };
        self.list.iter().map(factor).collect()
    }

    /// For each family: the rest of Y_lm T_n, for the four Stokes parameters.
    fn azimuthal(&self, direction: &Direction) -> Vec<[f64; 4]> {
        let tensors = direction.tensors();
        let value = |family: &Family| {
            let factor = fourier(family.m, direction.azimuth);
            tensors[family.multipole.index()].map(|t| t * factor)
        };
        self.families.iter().map(value).collect()
    }

    /// Y_lm T_n of each moment, for the four Stokes parameters.
    pub fn along(&self, direction: &Direction) -> Vec<[f64; 4]> {
        let azimuthal = self.azimuthal(direction);
        self.polar(direction.along[2]).iter().map(|(family, factor)| azimuthal[*family].map(|t| t * factor)).collect()
    }

    /// The moments of unpolarized, isotropic light of intensity 1. Only those of degree 0 and 2 are not zero.
    pub fn natural_light(&self) -> Vec<f64> {
        let mut light = vec![0.0; self.count()];
        for (mu, weight) in gauss(self.degrees.len() + 1, -1.0, 1.0) {
            let around = self.fourier_modes(mu, 1);
            for (moment, (family, polar)) in light.iter_mut().zip(self.polar(mu)) {
                *moment += weight / 2.0 * polar * around[[0, family, 0]];
            }
        }
        light
    }

    /// The number of azimuthal Fourier modes in the emitted light. T_n adds 2 to the highest |m|.
    pub fn mode_count(&self) -> usize {
        if self.symmetry.axial { 1 } else { 2 * (self.highest_m() + 2) + 1 }
    }

    /// The largest |m|.
    pub fn highest_m(&self) -> usize {
        self.families.last().map_or(0, |family| family.m.unsigned_abs() as usize)
    }

    /// The Fourier modes 1, √2 cos χ, √2 sin χ, √2 cos 2χ, … at an azimuth.
    pub fn mode(index: usize, azimuth: f64) -> f64 {
        let m = index.div_ceil(2) as i32;
        fourier(if index % 2 == 1 { m } else { -m }, azimuth)
    }

    /// The first `count` Fourier modes on the cone at `mu`, by `[mode, family, Stokes parameter]`. This is the
    /// expansion in Eq. 9 of Sampoorna (2011), with real modes.
    pub fn fourier_modes(&self, mu: f64, count: usize) -> Array3<f64> {
        let samples = 2 * (self.highest_m() + 2) + 1;
        let mut modes = Array3::zeros((count, self.families.len(), 4));
        for azimuth in (0..samples).map(|k| TAU * k as f64 / samples as f64) {
            let values = self.azimuthal(&Direction::new(mu, azimuth));
            for (index, mode) in modes.outer_iter_mut().enumerate() {
                let weight = Self::mode(index, azimuth) / samples as f64;
                mode.flat().iter_mut().zip(values.as_flattened()).for_each(|(sum, value)| *sum += weight * value);
            }
        }
        // Exactly, or a thick medium would gain or lose light.
        modes[[0, self.family_index(0, Multipole::K0), 0]] = 1.0;
        modes
    }
}
