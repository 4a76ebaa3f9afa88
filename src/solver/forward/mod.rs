//! The forward problem: from keys to what an instrument records, as a smooth function of those keys.
//!
//! It serves `output.instrument`, the responses and the fit. [`Forward::lay`] freezes the grids, and every problem after
//! that is solved on them.

mod frame;
mod key;
mod orientation;
mod report;
mod response;
mod sunlight;

pub use key::{Key, Reach};
pub use orientation::Orientation;
pub use report::Wishes;
pub use response::Change;
pub use sunlight::Sunlight;

use super::iterate::Memo;
use super::{Solver, cloud};
use crate::Error;
use crate::cloud::{ObservedLine, hanle};
use crate::instrument::{Lattice, Smoothing, Spectra};
use crate::populations::Fineness;
use crate::request::{Accuracy, Instrument, Magnetic, Medium, Output, Request};
use crate::solution::Listener;
use frame::Frame;

/// The spectra on each ray.
pub type Light = Vec<Spectra>;

/// Where the medium's light is wanted.
#[derive(Clone, PartialEq)]
struct Sampling {
    points: Vec<f64>,
    /// Whether those are the targets themselves, less the instrument's shift.
    direct: bool,
    continuum: bool,
}

/// A solver that is held to one list of wavelengths, and to one set of grids at a time.
pub struct Forward<'a> {
    solver: &'a mut Solver,
    /// Vacuum Å or x.
    targets: Vec<f64>,
    /// The most that will change.
    reach: Reach,
    /// Whether the light may be interpolated to the targets even if nothing smooths it.
    thrifty: bool,
    /// One to reach if rounding allows, in place of that of `numerics.accuracy`.
    pub tolerance: Option<f64>,
    /// The share of its first residual that a response may leave. The usual one gives it to about half a per cent.
    pub residual: f64,
    /// None for a cloud.
    frame: Option<Frame>,
    /// The azimuth of the field for which the grids were laid.
    azimuth: f64,
    /// The last problem that was solved in full, which the solver still holds.
    last: Option<(Request, Sampling, Sunlight)>,
    smoothing: Memo<(Instrument, Vec<f64>), Smoothing>,
}

/// `request` without what would not change its light.
pub fn bare(request: &Request) -> Request {
    let Output { rays, positive_q, instrument, .. } = request.output.clone();
    let output = Output { rays, positive_q, instrument, ..Default::default() };
    let mut bare = Request { output, warnings: Vec::new(), ..request.clone() };
    bare.numerics.estimate_error = false;
    bare
}

/// How finely step one is solved if keys of this `reach` will change: so far that it does not matter where it starts.
pub fn fineness(request: &Request, reach: Reach) -> Fineness {
    let usual = Fineness::from(request.numerics.accuracy);
    if reach == Reach::StepOne { Fineness { tolerance: 1e-6, ..usual } } else { usual }
}

fn instrument(request: &Request) -> Instrument {
    request.output.instrument.clone().unwrap_or_default()
}

impl<'a> Forward<'a> {
    /// For a fit, whose keys have this `reach`. Its problems are [`bare`], and the first call must [`Self::lay`] the grids.
    pub fn new(solver: &'a mut Solver, targets: Vec<f64>, reach: Reach) -> Self {
        let (frame, last, smoothing) = (None, None, Memo::default());
        Self {
            solver,
            targets,
            reach,
            thrifty: true,
            tolerance: None,
            residual: 8e-3,
            frame,
            azimuth: 0.0,
            last,
            smoothing,
        }
    }

    /// Freezes the automatic grids of `request`.
    pub fn lay(&mut self, request: &Request, listener: Listener) -> Result<(), Error> {
        self.frame = self.medium(request, listener)?.map(|prepared| Frame::new(request, &prepared.medium));
        (self.azimuth, self.last) = (Orientation::of(request).azimuth, None);
        Ok(())
    }

    /// What the instrument records.
    pub fn light(&mut self, request: &Request, listener: Listener) -> Result<Light, Error> {
        let request = self.turned(request, false);
        let sampling = self.sampling(&request, &[], &request);
        let sunlight = self.solved(&request, &sampling, listener)?;
        self.recorded(&request, &sampling, &sunlight)
    }

    /// The same for several problems. Those whose fields differ only by a turn about the vertical, or by a reflection
    /// in a vertical plane, are one solve seen along other rays, if they follow each other.
    pub fn lights(&mut self, requests: &[Request], listener: Listener) -> Result<Vec<Light>, Error> {
        let points_down = |request: &Request| Orientation::of(request).inclination > 90.0;
        let view = |request: &Request| {
            let mirrored = self.is_axial() && points_down(request);
            let mut turned = self.turned(request, mirrored);
            (std::mem::take(&mut turned.output.rays), mirrored, turned)
        };
        let (views, mut lights) = (Vec::from_iter(requests.iter().map(view)), Vec::new());
        for alike in views.chunk_by(|a, b| a.2 == b.2) {
            let mut request = alike[0].2.clone();
            request.output.rays = alike.iter().flat_map(|(rays, ..)| rays.clone()).collect();
            let mut all = self.light(&request, listener)?.into_iter();
            for (rays, mirrored, _) in alike {
                let mut light = Vec::from_iter(all.by_ref().take(rays.len()));
                let odd = light.iter_mut().flat_map(|[_, _, u, v]| u.iter_mut().chain(v));
                odd.filter(|_| *mirrored).for_each(|value| *value = -*value);
                lights.push(light);
            }
        }
        Ok(lights)
    }

    /// The last full solve.
    pub fn sunlight(&self) -> Option<&Sunlight> {
        self.last.as_ref().map(|(.., sunlight)| sunlight)
    }

    /// Those of a plain solve of `request`, on its own wavelengths and grids.
    pub fn warnings(&mut self, request: &Request, listener: Listener) -> Result<Vec<String>, Error> {
        let Output { rays, frequencies, wavelengths, air_wavelengths, .. } = request.output.clone();
        let output = Output { rays, frequencies, wavelengths, air_wavelengths, ..Output::default() };
        let (request, fineness) = (Request { output, ..bare(request) }, fineness(request, self.reach));
        self.last = None;
        Ok(self.solver.emergent(&request, fineness, &mut |_| {}, listener)?.0.warnings)
    }

    /// Whether the strongest field of `request` saturates the Hanle effect where the line forms.
    pub fn saturates(&mut self, request: &Request, listener: Listener) -> Result<bool, Error> {
        let saturated = match (&request.medium, self.medium(request, listener)?) {
            (Medium::Cloud(keys), _) => keys.parts().any(|part| hanle(ObservedLine::named(keys.line), &part) > 10.0),
            (_, prepared) => prepared.is_some_and(|prepared| Frame::new(request, &prepared.medium).hanle > 5.0),
        };
        Ok(saturated && request.scattering.effects.hanle)
    }

    fn is_axial(&self) -> bool {
        self.frame.as_ref().is_none_or(|frame| frame.is_axial)
    }

    /// The same light from a field at the azimuth of the grids, so that a change of azimuth needs no solve.
    fn turned(&self, request: &Request, mirrored: bool) -> Request {
        let mut turned = request.clone();
        if self.is_axial() {
            orientation::turn(&mut turned, self.azimuth, mirrored);
        }
        turned
    }

    /// For the instrument of `own`, on points that also serve the problem `base` and those `near` it.
    fn sampling(&self, base: &Request, near: &[Request], own: &Request) -> Sampling {
        let instruments = Vec::from_iter(near.iter().chain([base]).map(instrument));
        let continuum = instruments.iter().any(Instrument::needs_continuum);
        let smooths = instruments.iter().any(Instrument::smooths);
        // The cut-offs and the domains leave jumps in the light.
        let is_smooth = matches!(base.scattering.magnetic, Magnetic::HanleZeeman | Magnetic::Hanle);
        if smooths || (self.thrifty && is_smooth) {
            let points = self.lattice(base, &instruments);
            if smooths || 3 * points.len() < 2 * self.targets.len() {
                return Sampling { points, direct: false, continuum };
            }
        }
        let shift = instrument(own).shift;
        Sampling { points: self.targets.iter().map(|target| target - shift).collect(), direct: true, continuum }
    }

    fn lattice(&self, request: &Request, instruments: &[Instrument]) -> Vec<f64> {
        let density = match request.numerics.accuracy {
            Accuracy::Draft if self.thrifty => 1.2,
            Accuracy::Draft | Accuracy::Standard => 2.5,
            Accuracy::Fine => 4.0,
        };
        let points = |centre: f64, step: &dyn Fn(f64) -> f64| {
            let (step, is_slab) = (&|at| step(at) / density, matches!(request.medium, Medium::Slab(_)));
            Lattice { centre, step, is_slab }.points(instruments.iter(), &self.targets)
        };
        match (&request.medium, &self.frame) {
            (Medium::Cloud(keys), _) => points(cloud::strongest_line(keys), &cloud::step(keys)),
            (_, Some(frame)) => points(frame.wavelength.unwrap_or(0.0), &|at| frame.step(at)),
            (_, None) => unreachable!("the grids are laid before any solve"),
        }
    }

    /// Takes `sunlight` through the instrument of `request`.
    fn recorded(&mut self, request: &Request, sampling: &Sampling, sunlight: &Sunlight) -> Result<Light, Error> {
        let (instrument, is_slab) = (instrument(request), matches!(request.medium, Medium::Slab(_)));
        let smoothing = (!sampling.direct).then(|| {
            let key = Instrument { stray_light: 0.0, scale: 1.0, ..instrument.clone() };
            let make = || Smoothing::new(&instrument, &sampling.points, &self.targets, is_slab);
            self.smoothing.get((key, sampling.points.clone()), make)
        });
        let record = |(ray, spectra): (usize, &Spectra)| {
            let mut spectra = smoothing.map_or_else(|| spectra.clone(), |smoothing| smoothing.apply(spectra));
            instrument.calibrate(&mut spectra, sunlight.continuum.get(ray).copied().unwrap_or_default())?;
            let linear = spectra[1..3].iter_mut().flatten();
            linear.for_each(|value| *value *= request.output.positive_q.sign());
            Ok(spectra)
        };
        sunlight.light.iter().enumerate().map(record).collect()
    }
}
