//! From the light that leaves a medium to the numbers that a spectrograph records.
//!
//! Each step but the last is linear in I, Q, U and V, so a ratio such as Q/I is taken only after them. Abscissae are
//! vacuum Å, or a slab's x.

mod weights;

use crate::Error;
use crate::medium::constants::LIGHT_SPEED_KM_S;
use crate::numeric::between;
use crate::request::{Instrument, Unit};
use std::f64::consts::LN_2;
use weights::{Kernel, STENCIL, Weights};

/// I, Q, U and V along one ray.
pub type Spectra = [Vec<f64>; 4];

/// A Gaussian is followed out to this many times its 1/e half-width, in pieces of half that.
const GAUSSIAN_REACH: i32 = 4;

/// The continuum that an instrument sees beside a line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Continuum {
    /// On the same ray.
    pub own: f64,
    /// At μ = 1.
    pub centre: f64,
    /// What strays into the ray: its own, unless that leads into the dark sky.
    pub stray: f64,
}

impl Instrument {
    /// Whether it mixes the light of neighbouring wavelengths.
    pub(crate) fn smooths(&self) -> bool {
        self.has_gaussian() || self.profile.is_some()
    }

    /// Whether [`Self::calibrate`] reads the continuum.
    pub(crate) fn needs_continuum(&self) -> bool {
        self.stray_light > 0.0 || matches!(self.unit, Unit::Continuum | Unit::DiscCentre)
    }

    fn has_gaussian(&self) -> bool {
        self.resolving_power.is_some() || self.macroturbulence > 1e-100
    }

    /// The 1/e half-width of the resolving power's Gaussian and the macroturbulence's together.
    fn gaussian_width(&self, abscissa: f64, is_slab: bool) -> f64 {
        let optical = self.resolving_power.map_or(0.0, |power| 1.0 / (2.0 * LN_2.sqrt() * power));
        if is_slab { self.macroturbulence } else { abscissa * optical.hypot(self.macroturbulence / LIGHT_SPEED_KM_S) }
    }

    /// The least and the greatest abscissa whose light reaches `targets`.
    fn window(&self, targets: &[f64], is_slab: bool) -> [f64; 2] {
        let (least, most) = targets.iter().fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(*x), b.max(*x)));
        let reach = f64::from(GAUSSIAN_REACH) * self.gaussian_width(most - self.shift, is_slab);
        let table = self.profile.as_ref().map_or([0.0; 2], |table| [table[0].offset, table[table.len() - 1].offset]);
        [least - self.shift - table[1] - reach, most - self.shift - table[0] + reach]
    }

    /// Adds the stray light to smoothed `spectra`, and puts them in the instrument's unit.
    pub(crate) fn calibrate(&self, spectra: &mut Spectra, continuum: Continuum) -> Result<(), Error> {
        let none = "there is no continuum on this ray";
        if self.stray_light > 0.0 && continuum.stray <= 0.0 {
            return Err(Error::invalid(
                "output.instrument.strayLight",
                format!("is a share of the continuum, and {none}"),
            ));
        }
        spectra.iter_mut().flatten().for_each(|value| *value *= 1.0 - self.stray_light);
        spectra[0].iter_mut().for_each(|value| *value += self.stray_light * continuum.stray);
        let unit = match self.unit {
            Unit::Model => 1.0,
            Unit::Continuum => continuum.own,
            Unit::DiscCentre => continuum.centre,
            Unit::Peak => spectra[0].iter().copied().fold(0.0, f64::max),
        };
        if unit < 1e-200 {
            let reason = if self.unit == Unit::Peak { "there is no light at these points" } else { none };
            return Err(Error::invalid("output.instrument.unit", format!("cannot be used, since {reason}")));
        }
        spectra.iter_mut().flatten().for_each(|value| *value *= self.scale / unit);
        Ok(())
    }
}

/// Where a line has its detail.
pub struct Lattice<'a> {
    /// A place in the line. The points are counted from here, so they stay where they are when an instrument changes.
    pub centre: f64,
    /// The distance between points near an abscissa.
    pub step: &'a dyn Fn(f64) -> f64,
    pub is_slab: bool,
}

impl Lattice<'_> {
    /// The ascending points from which each of `instruments` can be worked out at `targets`.
    pub fn points<'i>(&self, instruments: impl Iterator<Item = &'i Instrument>, targets: &[f64]) -> Vec<f64> {
        let windows = instruments.map(|instrument| instrument.window(targets, self.is_slab));
        let [from, to] = windows.fold([f64::MAX, f64::MIN], |[a, b], [from, to]| [a.min(from), b.max(to)]);
        let walk = |sign: f64, end: f64| {
            let (mut points, mut beyond) = (vec![self.centre], 0);
            while beyond < STENCIL {
                let last = points[points.len() - 1];
                let step = (self.step)(last + sign * (self.step)(last) / 2.0);
                // Wavelengths must stay positive.
                points.push(last + sign * if self.is_slab { step } else { step.min(last / 50.0) });
                beyond += usize::from(sign * (last - end) >= 0.0 || !(self.is_slab || last > 1.0));
            }
            points
        };
        let mut points = Vec::from_iter(walk(-1.0, from).into_iter().skip(1).rev().chain(walk(1.0, to)));
        points.truncate(points.partition_point(|point| *point < to) + STENCIL);
        points.split_off(points.partition_point(|point| *point < from).saturating_sub(STENCIL))
    }
}

/// An instrument's smoothing and shift, from the points of a [`Lattice`] to its targets.
pub struct Smoothing {
    /// From the points to themselves, which are usually far fewer than the targets.
    gaussian: Option<Weights>,
    last: Weights,
}

impl Smoothing {
    pub fn new(instrument: &Instrument, points: &[f64], targets: &[f64], is_slab: bool) -> Self {
        let gaussian = |abscissa: f64| {
            let width = instrument.gaussian_width(abscissa, is_slab);
            let breaks = (-2 * GAUSSIAN_REACH..=2 * GAUSSIAN_REACH).map(|k| f64::from(k) * width / 2.0).collect();
            Kernel { breaks, value: Box::new(move |offset| (-(offset / width).powi(2)).exp()) }
        };
        let targets = Vec::from_iter(targets.iter().map(|target| target - instrument.shift));
        let last = match &instrument.profile {
            None => Weights::interpolation(points, &targets),
            Some(table) => {
                let offsets = &Vec::from_iter(table.iter().map(|entry| entry.offset));
                let value = |offset| between(offsets, offset).with(|entry| table[entry].weight);
                Weights::convolution(points, &targets, &|_| Kernel { breaks: offsets.clone(), value: Box::new(value) })
            }
        };
        Self { gaussian: instrument.has_gaussian().then(|| Weights::convolution(points, points, &gaussian)), last }
    }

    pub fn apply(&self, spectra: &Spectra) -> Spectra {
        spectra.each_ref().map(|spectrum| match &self.gaussian {
            Some(gaussian) => self.last.apply(&gaussian.apply(spectrum)),
            None => self.last.apply(spectrum),
        })
    }
}
