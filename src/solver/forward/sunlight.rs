//! The light that reaches the instrument, on frozen grids.

use super::{Forward, Light, Sampling, fineness};
use crate::Error;
use crate::cloud::ObservedLine;
use crate::instrument::Continuum;
use crate::medium::{Kind, Medium};
use crate::request::{self, LowerLevel, Numerics, Ray, Request, Scattering};
use crate::solution::{Listener, Solution};
use crate::solver::discrete::{Shape, Task};
use crate::solver::medium::Prepared;

/// The light that leaves a medium, with +Q along the limb.
#[derive(Clone)]
pub struct Sunlight {
    pub light: Light,
    /// On each ray, if it was asked for.
    pub(super) continuum: Vec<Continuum>,
    pub converged: bool,
    /// None for a cloud.
    pub(super) shape: Option<Shape>,
}

impl Sunlight {
    /// From a solution that is not yet finished.
    pub fn of(solution: &Solution) -> Self {
        let light = solution.rays.iter().map(|ray| [&ray.i, &ray.q, &ray.u, &ray.v].map(Vec::clone)).collect();
        Self { light, continuum: Vec::new(), converged: solution.converged, shape: None }
    }
}

/// `request` as the solver sees it.
pub(super) fn unobserved(request: &Request) -> Request {
    let mut plain = request.clone();
    plain.output.instrument = None;
    plain
}

/// The stages of a polarized lower level are not linearized, but solved so far that their differences count.
pub(super) fn is_linear(request: &Request) -> bool {
    request.lower_level() == LowerLevel::Unpolarized || matches!(request.medium, request::Medium::Cloud(_))
}

impl Forward<'_> {
    /// None for a cloud.
    pub(super) fn medium(&mut self, request: &Request, listener: Listener) -> Result<Option<Prepared>, Error> {
        let is_cloud = matches!(request.medium, request::Medium::Cloud(_));
        let prepare = || Prepared::new(&mut self.solver.step_one, request, fineness(request, self.reach), listener);
        (!is_cloud).then(prepare).transpose()
    }

    /// Solves `request` in full, unless only its instrument differs from the last one's.
    pub(super) fn solved(
        &mut self,
        request: &Request,
        sampling: &Sampling,
        listener: Listener,
    ) -> Result<Sunlight, Error> {
        if let Some(known) = self.known(request, sampling) {
            return Ok(known);
        }
        self.last = None;
        let sunlight = self.shine(request, sampling, None, listener)?.expect("only a neighbour can be unlike");
        Ok(self.last.insert((unobserved(request), sampling.clone(), sunlight)).2.clone())
    }

    /// The light of a problem very near the last one that was [`Self::solved`], to first order in their difference.
    /// None if their equations differ in shape.
    pub(super) fn nearby(
        &mut self,
        request: &Request,
        sampling: &Sampling,
        listener: Listener,
    ) -> Result<Option<Sunlight>, Error> {
        match self.known(request, sampling) {
            Some(known) => Ok(Some(known)),
            None => self.shine(request, sampling, self.sunlight().map(|last| last.shape.clone()), listener),
        }
    }

    fn known(&self, request: &Request, sampling: &Sampling) -> Option<Sunlight> {
        let (last, points, sunlight) = self.last.as_ref()?;
        (points == sampling && *last == unobserved(request)).then(|| sunlight.clone())
    }

    /// Solves in full, or else linearly from the last solve, whose shape it must be `like`.
    fn shine(
        &mut self,
        request: &Request,
        sampling: &Sampling,
        like: Option<Option<Shape>>,
        listener: Listener,
    ) -> Result<Option<Sunlight>, Error> {
        let mut request = unobserved(request);
        let prepared = self.medium(&request, listener)?;
        let (rays, points) = (request.output.rays.clone(), Some(sampling.points.clone()));
        let mut sunlight = match (&request.medium, &self.frame, &prepared) {
            (request::Medium::Cloud(keys), ..) => {
                let (light, converged) =
                    self.solver.clouds.light((&request, keys), &sampling.points, like.is_some())?;
                Sunlight { light, continuum: Vec::new(), converged, shape: None }
            }
            (_, Some(frame), Some(Prepared { medium, model, .. })) => {
                let output = &mut request.output;
                *(if medium.atmosphere().is_some() { &mut output.wavelengths } else { &mut output.frequencies }) =
                    points;
                let discrete = frame.on_grids(&request, medium, |task| task.discretize());
                if let Some(wanted) = if is_linear(&request) { self.tolerance } else { Some(1e-8) } {
                    let reachable = wanted.max((10.0 * discrete.rounding_error()).min(1e-3));
                    request.numerics.tolerance = Some(request.numerics.tolerance.unwrap_or(1.0).min(reachable));
                }
                let shape = Some(discrete.shape(medium));
                if like.as_ref().is_some_and(|like| *like != shape) {
                    return Ok(None);
                }
                let nearby = (like.is_some() && is_linear(&request)).then_some(self.residual);
                let solve = |task: Task| self.solver.engine.unfinished(Task { nearby, ..task }, listener);
                let mut solution = frame.on_grids(&request, medium, solve)?;
                solution.converged &= model.as_ref().is_none_or(|model| model.converged);
                Sunlight { shape, ..Sunlight::of(&solution) }
            }
            _ => unreachable!("the grids are laid before any solve"),
        };
        if sampling.continuum {
            let medium = prepared.as_ref().map(|prepared| &prepared.medium);
            sunlight.continuum = self.continuum(&request, medium, &rays, listener)?;
        }
        Ok(Some(sunlight))
    }

    /// The intensity at the line's wavelength if the line were left out.
    fn continuum(
        &mut self,
        request: &Request,
        medium: Option<&Medium>,
        rays: &[Ray],
        listener: Listener,
    ) -> Result<Vec<Continuum>, Error> {
        let mut cosines = Vec::from_iter(rays.iter().map(|ray| ray.mu).chain([1.0]));
        cosines.sort_by(f64::total_cmp);
        cosines.dedup();
        let intensities: Vec<f64> = match (&request.medium, medium.zip(self.frame.as_ref())) {
            (request::Medium::Cloud(keys), _) => {
                cosines.iter().map(|mu| ObservedLine::named(keys.line).background(*mu)).collect()
            }
            (_, Some((medium @ Medium { kind: Kind::Atmosphere(atmosphere), .. }, frame))) => {
                let mut plain = Request { scattering: Scattering::default(), ..request.clone() };
                let Numerics { accuracy, optical_depth, .. } = request.numerics;
                let formal_solver = Some(Task::new(request, medium).formal_solver());
                let (frequencies, tolerance) = (Some(8), Some(1e-9));
                plain.numerics =
                    Numerics { accuracy, formal_solver, optical_depth, frequencies, tolerance, ..Numerics::default() };
                plain.output.rays = cosines.iter().map(|&mu| Ray { mu, azimuth: 0.0 }).collect();
                plain.output.wavelengths = Some(vec![atmosphere.line.wavelength]);
                let solve = |task: Task| self.solver.continuum.unfinished(Task { scales: None, ..task }, listener);
                frame.on_grids(&plain, &medium.without_line(), solve)?.rays.iter().map(|ray| ray.i[0]).collect()
            }
            (request::Medium::Slab(slab), _) => {
                cosines.iter().map(|mu| crate::medium::slab_continuum(slab, *mu)).collect()
            }
            _ => unreachable!("the grids are laid before any solve"),
        };
        let (centre, is_cloud) = (intensities[intensities.len() - 1], medium.is_none());
        let of_ray = |ray: &Ray| {
            let own = intensities[cosines.partition_point(|mu| *mu < ray.mu)];
            Continuum { own, centre, stray: if is_cloud && ray.mu == 0.0 { centre } else { own } }
        };
        Ok(rays.iter().map(of_ray).collect())
    }
}
