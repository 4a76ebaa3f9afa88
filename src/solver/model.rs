//! A problem made discrete: its grids, and the cheapest form of Λ and Σ that is exact for it.

use crate::atom::Atom;
use crate::grid::{self, DepthGrid, FrequencyGrid, LineScales, Moments, Resolution, Spacing, Strata, Symmetry};
use crate::medium::{Boundary, Gas, Layer};
use crate::numeric::WIDTH;
use crate::request::{FormalSolver, LowerLevel, Magnetic, Method, OpticalDepth, Redistribution, Request, TypeThree};
use crate::scattering::{Domains, Site, Theory};
use crate::solution::GridSizes;
use crate::transfer::{Absorption, Propagator, Sphere, Transfer};

/// Below this ν_L/Δν_D the splitting is lost in rounding, and only the Hanle effect is left.
const LEAST_SPLITTING: f64 = 1e-13;

/// A problem with its medium and the choice of grids.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub problem: &'a Request,
    pub gas: &'a Gas,
    pub resolution: Resolution,
    /// A depth grid to use instead of the automatic one.
    pub depth: Option<&'a DepthGrid>,
    /// Frequency scales to use instead of those found on the depth grid.
    pub scales: Option<&'a LineScales>,
}

/// Everything that fixes the discrete equation (1 − ΛΣ) J = b.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub atom: Atom,
    pub boundary: Boundary,
    pub strata: Strata,
    pub scales: LineScales,
    pub frequencies: FrequencyGrid,
    pub inclinations: Vec<(f64, f64)>,
    pub azimuths: usize,
    pub moments: Moments,
    pub theory: Theory,
    pub absorption: Absorption,
    pub formal_solver: FormalSolver,
    pub scheme: OpticalDepth,
}

impl<'a> Task<'a> {
    /// With the grids that the problem asks for.
    pub fn new(problem: &'a Request, gas: &'a Gas) -> Self {
        Self { problem, gas, resolution: problem.numerics.accuracy.into(), depth: None, scales: None }
    }

    /// Galerkin, unless the problem asks for something that goes with short characteristics. A local operator sees
    /// only the jumps between Galerkin's cells, and so converges far more slowly there.
    pub fn formal_solver(&self) -> FormalSolver {
        let numerics = &self.problem.numerics;
        let local = matches!(numerics.solver, Method::CoreWing | Method::FrequencyByFrequency);
        let short = local || numerics.optical_depth.is_some();
        numerics.formal_solver.unwrap_or(if short { FormalSolver::Delopar } else { FormalSolver::Galerkin })
    }

    fn depth_grid(&self) -> DepthGrid {
        let solver = self.formal_solver();
        let cells_per_galerkin_cell = match solver {
            FormalSolver::Galerkin => 1.0,
            FormalSolver::Delopar | FormalSolver::DeloParabolic => 7.0,
            FormalSolver::DeloLinear => 14.0,
        };
        let grazing =
            self.problem.output.rays.iter().map(|ray| ray.mu).chain(self.gas.boundary.cone.map(|cone| cone.mu));
        let spacing = Spacing {
            cellwise: solver == FormalSolver::Galerkin,
            density: self.resolution.depth * cells_per_galerkin_cell,
            nodes: self.problem.numerics.depths,
            grazing: grazing.fold(1.0, f64::min),
        };
        DepthGrid::new(self.gas, spacing)
    }

    fn physics(&self, layers: &[Layer]) -> (Theory, Absorption) {
        let (scattering, effects, turbulent) =
            (&self.problem.scattering, self.problem.scattering.effects, self.gas.turbulent);
        let aligned = scattering.lower_level == LowerLevel::Polarized;
        let hanle = effects.hanle && layers.iter().any(|layer| layer.field.precession != 0.0);
        let zeeman = scattering.magnetic == Magnetic::HanleZeeman
            && layers.iter().any(|layer| layer.field.splitting > LEAST_SPLITTING);
        let split = zeeman && effects.zeeman;
        let domains = match scattering.magnetic {
            // Without the splitting, the domains stand in for the cancellation that spares the wings.
            Magnetic::HanleZeeman if zeeman => Some(Domains::Averaged),
            Magnetic::HanleZeeman | Magnetic::Hanle => None,
            Magnetic::HanleCutoff => Some(Domains::Cutoff(scattering.cutoff)),
            Magnetic::HanleSquare => Some(Domains::Square(scattering.cutoff)),
            Magnetic::HanleDomains => Some(Domains::Averaged),
            Magnetic::HanleAngularDomains => Some(Domains::Angular),
        };
        let domains = domains.filter(|_| hanle && !split && !aligned);
        let slab = self.gas.stratification().is_none();
        let partial = scattering.redistribution != Redistribution::Complete;
        let coherent = partial && layers.iter().any(|layer| layer.branching.coherent * layer.line_opacity > 0.0);
        let collisions = layers.iter().any(|layer| layer.branching.coherent < 1.0 - layer.branching.epsilon);
        // A slab without splitting costs so little that it can afford more.
        let spare = if slab && !split && !aligned { 2.0 } else { 0.0 };
        let degree = self
            .problem
            .numerics
            .legendre_degree
            .unwrap_or(((5.5 * self.resolution.angle - 1.2 + spare) as usize).min(12));
        let theory = Theory {
            coherent,
            incoherent: !coherent || collisions,
            hummer: scattering.type_three == TypeThree::Hummer && !split && !aligned,
            hanle,
            domains,
            split,
            aligned,
            turbulent,
            degree: if scattering.redistribution == Redistribution::AngleDependent && coherent { degree } else { 0 },
            // A very thick slab magnifies the errors of its kernels, and the edges of domains add to them.
            density: self.resolution.frequency * if slab || domains.is_some() { 1.5 } else { 1.0 },
        };
        let magneto_optical = zeeman && effects.magneto_optical;
        let polarized = aligned || ((split || magneto_optical) && !turbulent);
        (theory, Absorption { split, polarized, magneto_optical })
    }

    /// Lays the grids. Nothing large is allocated yet.
    pub fn model(&self) -> Model {
        let (numerics, gas, resolution) = (&self.problem.numerics, self.gas, self.resolution);
        let strata = Strata::new(gas, self.depth.cloned().unwrap_or_else(|| self.depth_grid()));
        let (theory, absorption) = self.physics(&strata.layers);
        let symmetry = symmetry(theory, absorption, &strata.layers);

        let found = || LineScales::new(&strata, &gas.atom, theory.split, theory.coherent);
        let scales = self.scales.cloned().unwrap_or_else(found);
        let wing = numerics.frequencies.map(|both| both.div_ceil(2).next_multiple_of(WIDTH));
        let wing = wing.unwrap_or_else(|| scales.wing_count(resolution.frequency));
        let azimuths = grid::azimuth_count(&strata, resolution.angle, numerics.azimuths);
        // The azimuths must tell the highest order of Y_lm T_n from the lowest.
        let sampled = absorption.polarized || sheared(&strata.layers);
        let order = ((2.7 * resolution.angle) as usize).max(2);
        let order = if sampled && !symmetry.axial { order.min(azimuths - 3) } else { order };
        Model {
            atom: gas.atom.clone(),
            boundary: gas.boundary,
            frequencies: scales.grid(wing, !strata.moving()),
            scales,
            inclinations: grid::inclinations(&strata, resolution.angle, numerics.inclinations),
            azimuths,
            moments: Moments::new(symmetry, theory.degree, order),
            strata,
            theory,
            absorption,
            formal_solver: self.formal_solver(),
            scheme: numerics.optical_depth.unwrap_or(OpticalDepth::Hermite),
        }
    }
}

/// Whether anything moves horizontally.
fn sheared(layers: &[Layer]) -> bool {
    layers.iter().any(|layer| layer.velocity[..2] != [0.0; 2])
}

fn symmetry(theory: Theory, absorption: Absorption, layers: &[Layer]) -> Symmetry {
    let circular = !theory.turbulent && (theory.split || absorption.magneto_optical);
    let directed = circular || (theory.hanle && !theory.turbulent);
    let inclined = directed && layers.iter().any(|layer| layer.field.direction[..2] != [0.0; 2]);
    let axial = !inclined && !sheared(layers);
    let stokes = 2 + usize::from(directed || !axial) + usize::from(circular);
    Symmetry { components: if circular && theory.by_sublevels() { 9 } else { 6 }, stokes, axial }
}

impl Model {
    /// The same model with intensity alone.
    pub fn scalar(&self) -> Self {
        let symmetry = Symmetry { components: 1, stokes: 1, axial: !sheared(&self.strata.layers) };
        let order = self.moments.highest_order();
        Self { moments: Moments::new(symmetry, self.theory.degree, order), ..self.clone() }
    }

    /// The directions' common ground.
    pub fn sphere(&self) -> Sphere<'_> {
        let (polarized, sheared) = (self.absorption.polarized, sheared(&self.strata.layers));
        let [x, y, _] = self.strata.layers[self.nodes() / 2].field.direction;
        Sphere { moments: &self.moments, polarized, azimuths: self.azimuths, anchor: y.atan2(x), sheared }
    }

    /// The formal solver.
    pub fn propagator(&self) -> Propagator<'_> {
        let Self { strata, atom, absorption, formal_solver: solver, scheme, .. } = self;
        Propagator {
            strata,
            atom,
            absorption: *absorption,
            solver: *solver,
            scheme: *scheme,
            negative_depth: false.into(),
        }
    }

    /// Λ.
    pub fn transfer(&self) -> Transfer<'_> {
        Transfer::new(self.propagator(), self.sphere().rings(&self.inclinations, self.boundary), &self.frequencies)
    }

    /// One node as a place of scattering, into `targets` or the grid's own nodes.
    pub fn site<'a>(&'a self, node: usize, targets: Option<&'a [f64]>) -> Site<'a> {
        Site {
            theory: self.theory,
            atom: &self.atom,
            layer: &self.strata.layers[node],
            populations: self.strata.populations_at(node),
            grid: &self.frequencies,
            moments: &self.moments,
            targets,
        }
    }

    /// The number of depth nodes.
    pub fn nodes(&self) -> usize {
        self.strata.layers.len()
    }

    /// The vectors that the radiation field takes at each node.
    pub fn node_length(&self) -> usize {
        self.moments.count() * self.frequencies.blocks()
    }

    /// The relative error that rounding may cause. It grows with the number of times that a photon is scattered.
    pub fn rounding_error(&self) -> f64 {
        let layers = self.strata.layers.iter().zip(self.strata.depth.weights());
        let (thickness, epsilon) = layers.fold((1.0, 1.0f64), |(thickness, epsilon), (layer, width)| {
            (thickness + layer.line_opacity * width, epsilon.min(layer.branching.epsilon))
        });
        2e-14 * f64::min(thickness, 1.0 / epsilon)
    }

    /// The sizes of the grids.
    pub fn sizes(&self) -> GridSizes {
        GridSizes {
            depths: self.nodes(),
            frequencies: self.frequencies.nodes.len(),
            inclinations: 2 * self.inclinations.len(),
            azimuths: if self.sphere().sampled() { self.azimuths } else { 1 },
            legendre_degree: self.theory.degree,
        }
    }
}
