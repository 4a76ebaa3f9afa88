//! Lays the grids of a request.

use super::{Discretization, physics, precision};
use crate::error::full_engine_only;
use crate::grid::{self, DepthGrid, Layers, LineScales, Moments, PerNode, Photons, Resolution, Spacing};
use crate::medium::Medium;
use crate::numeric::Precision;
use crate::optics::Optics;
use crate::request::{Accuracy, FormalSolver, OpticalDepth, Redistribution, Request};
use crate::scattering::{Physics, Quadrature};
use crate::transfer::Form;

/// A request with its medium and the choice of grids.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub request: &'a Request,
    pub medium: &'a Medium,
    pub resolution: Resolution,
    /// A depth grid to use instead of the automatic one.
    pub depth: Option<&'a DepthGrid>,
    /// Frequency scales to use instead of those found on the depth grid.
    pub scales: Option<&'a LineScales>,
    /// Directions to use instead of the automatic ones.
    pub angles: Option<&'a Angles>,
    /// If it differs so little from the task last solved that the linearized equation will do: the share of its first
    /// residual that this may leave.
    pub nearby: Option<f64>,
}

/// A quadrature over directions.
#[derive(Clone)]
pub struct Angles {
    pub inclinations: Vec<(f64, f64)>,
    pub azimuths: usize,
}

impl<'a> Task<'a> {
    /// With the grids that the request asks for.
    pub fn new(request: &'a Request, medium: &'a Medium) -> Self {
        let resolution = request.numerics.accuracy.into();
        Self { request, medium, resolution, depth: None, scales: None, angles: None, nearby: None }
    }

    /// The one that is named, or else the default.
    pub fn formal_solver(&self) -> FormalSolver {
        let numerics = &self.request.numerics;
        numerics.formal_solver.unwrap_or_else(|| FormalSolver::default_for(numerics))
    }

    /// The medium on its depth grid.
    pub fn layers(&self) -> Layers {
        let needs = self.formal_solver().integrator().needs();
        let observed = self.request.output.rays.iter().map(|ray| ray.mu);
        let Medium { atom, orientation, .. } = self.medium;
        let at_the_top = physics::physics(&self.request.scattering, atom, &[self.medium.layer(0.0)], *orientation);
        let spacing = Spacing {
            placement: needs.placement,
            density: self.resolution.depth * needs.cell_density,
            nodes: self.request.numerics.depths,
            grazing: observed.chain(self.medium.boundary.cone.map(|cone| cone.mu)).fold(1.0, f64::min),
            rotating_wings: at_the_top.rotates_wings(),
        };
        Layers::new(self.medium, self.depth.cloned().unwrap_or_else(|| DepthGrid::new(self.medium, spacing)))
    }

    /// Lays the grids. Nothing large is allocated yet.
    pub fn discretize(&self) -> Discretization {
        self.discretize_on(self.layers())
    }

    /// Lays the other grids on `layers`.
    pub fn discretize_on(&self, layers: Layers) -> Discretization {
        let (numerics, atom, resolution) = (&self.request.numerics, &self.medium.atom, self.resolution);
        let physics = physics::physics(&self.request.scattering, atom, &layers, self.medium.orientation);
        let (form, symmetry) = (physics::form(&physics), physics::symmetry(&physics, &layers));
        let distinct = if layers.uniform { &layers[..1] } else { &layers[..] };
        let optics = distinct.iter().map(|layer| Optics::new(atom, layer, physics.effects, None));
        let optics = PerNode::from_values(optics.collect());

        let photons = if physics.branches.coherent() { Photons::Diffuse } else { Photons::Jump };
        let given = self.scales.filter(|_| full_engine_only().is_ok());
        let scales = given.and_then(|scales| scales.carried_to(&layers, &optics, atom));
        let scales = scales.unwrap_or_else(|| LineScales::new(&layers, &optics, atom, photons));
        let quadrature = self.quadrature(&physics, &scales, layers.uniform);
        let from_above = physics.rotates_wings() && self.request.output.rays.iter().any(|ray| ray.mu > 0.45);
        // Unfolded, a doublet has four times the frequencies of a line. Its grids keep less margin on the promise.
        let sparser: f64 = if atom.multiplet().is_some() && !layers.uniform { 0.7 } else { 1.0 };
        let Angles { inclinations, azimuths } = self.angles.cloned().unwrap_or_else(|| Angles {
            inclinations: grid::inclinations(&layers, resolution.angle * sparser.sqrt(), numerics.inclinations),
            azimuths: grid::azimuth_count(&layers, resolution.angle, numerics.azimuths, from_above),
        });
        let mut highest_m = ((2.7 * resolution.angle) as usize).max(2);
        if !symmetry.axial && (form == Form::Full || layers.sheared()) {
            // The azimuths must tell the highest |m| of Y_lm T_n from the lowest.
            highest_m = highest_m.min(azimuths - 3);
        }
        let mut discrete = Discretization {
            atom: atom.clone(),
            boundary: self.medium.boundary,
            frequencies: scales.grid(numerics.frequencies, resolution.frequency * sparser),
            inclinations,
            moments: Moments::new(symmetry, quadrature.degree, highest_m),
            formal_solver: self.formal_solver(),
            scheme: numerics.optical_depth.unwrap_or(OpticalDepth::Hermite),
            layers,
            optics,
            scales,
            azimuths,
            physics,
            quadrature,
            form,
        };
        discrete.quadrature.precision = precision::least(&discrete, numerics);
        discrete.quadrature.expansion = precision::expansion(&discrete);
        discrete
    }

    fn quadrature(&self, physics: &Physics, scales: &LineScales, slab: bool) -> Quadrature {
        let by_angle = self.request.scattering.redistribution == Redistribution::AngleDependent;
        // A slab has no continuum to dilute the edge of its core, where the series converges slowest.
        let spare = if slab { 2.0 } else { 0.0 };
        let standard = ((5.5 * self.resolution.angle - 1.2 + spare) as usize).min(12);
        let degree = self.request.numerics.legendre_degree.unwrap_or(standard);
        Quadrature {
            degree: if by_angle && physics.branches.coherent() { degree } else { 0 },
            // A very thick slab magnifies the errors of its kernels, and the edges of domains add to them.
            density: self.resolution.frequency * if slab || physics.domains().is_some() { 1.5 } else { 1.0 },
            anchor: (!slab && self.request.numerics.accuracy == Accuracy::Fine).then(|| scales.narrowest_core()),
            is_uniform: slab,
            expansion: None,
            precision: Precision::Double,
        }
    }
}
