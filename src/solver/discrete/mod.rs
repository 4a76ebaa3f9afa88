//! Making a request discrete: its grids, and the cheapest form of Λ and Σ that is exact for it.

pub mod memory;
mod physics;
mod precision;
mod system;
mod task;

pub use system::System;
pub use task::{Angles, Task};

use crate::Error;
use crate::atom::{Atom, DensityMatrix};
use crate::grid::{self, FrequencyGrid, Layers, LineScales, Mirror, Moments, PerNode, Symmetry};
use crate::medium::{Boundary, Medium};
use crate::numeric::{Lanes, Precision, Spectra, shaped};
use crate::optics::Optics;
use crate::request::{Effects, FormalSolver, OpticalDepth};
use crate::scattering::{Kernels, Physics, Quadrature, Reusable, Setting};
use crate::solution::GridSizes;
use crate::transfer::{DepthScale, Form, Propagator, Ring, Sphere, Transfer};
use ndarray::ArrayView3;

/// Light counts as trapped if the optical depth to either face is more than this. The preconditioner solves for no other.
pub const TRAPPED: f64 = 0.03;

/// Everything that fixes the discrete equation (1 − ΛΣ) J = b.
#[derive(Clone, Debug, PartialEq)]
pub struct Discretization {
    pub atom: Atom,
    pub boundary: Boundary,
    pub layers: Layers,
    /// Shared, if every layer absorbs and scatters alike.
    pub optics: PerNode<Optics>,
    pub scales: LineScales,
    pub frequencies: FrequencyGrid,
    pub inclinations: Vec<(f64, f64)>,
    pub azimuths: usize,
    pub moments: Moments,
    pub physics: Physics,
    pub quadrature: Quadrature,
    pub form: Form,
    pub formal_solver: FormalSolver,
    pub scheme: OpticalDepth,
}

/// What two equations on frozen grids must share, or else their solutions differ by more than their keys explain.
#[derive(Clone, PartialEq)]
pub struct Shape {
    physics: Physics,
    form: Form,
    moments: Moments,
    frequencies: FrequencyGrid,
    quadrature: Quadrature,
    /// Whether the layers move, and whether they shear.
    flow: [bool; 2],
    /// Those of an atmosphere, which step one adds to where it is heated.
    rows: usize,
}

impl Discretization {
    /// Its [`Shape`], in the `medium` for which it was laid.
    pub fn shape(self, medium: &Medium) -> Shape {
        let rows = medium.atmosphere().map_or(0, |atmosphere| atmosphere.depths.len());
        let Self { physics, form, moments, frequencies, quadrature, layers, .. } = self;
        Shape { physics, form, moments, frequencies, quadrature, flow: [layers.moving(), layers.sheared()], rows }
    }

    /// Gives the lower level these sublevel populations at each node. They must keep the grid's symmetry.
    pub fn set_lower_populations(&mut self, populations: &[Vec<f64>]) -> Result<(), Error> {
        let optics = |(layer, populations): (_, &Vec<f64>)| {
            Optics::new(&self.atom, layer, self.physics.effects, Some(DensityMatrix::diagonal(populations)))
        };
        let optics: Vec<Optics> = self.layers.iter().zip(populations).map(optics).collect();
        if self.frequencies.mirror != Mirror::None && !optics.iter().all(Optics::is_mirrored) {
            return Err(Error::Internal("the lower level's populations break the symmetry of the line".into()));
        }
        self.optics = PerNode::from_values(optics);
        Ok(())
    }

    /// The same with intensity alone.
    pub fn scalar(&self) -> Self {
        let symmetry = Symmetry { multipoles: 1, stokes: 1, axial: !self.layers.sheared() };
        Self { moments: Moments::new(symmetry, self.quadrature.degree, self.moments.highest_m()), ..self.clone() }
    }

    /// The directions' common ground.
    pub fn sphere(&self) -> Sphere<'_> {
        let [x, y, _] = self.layers[self.nodes() / 2].field.direction;
        let (moments, sheared) = (&self.moments, self.layers.sheared());
        Sphere { moments, form: self.form, azimuths: self.azimuths, anchor: y.atan2(x), sheared }
    }

    /// Whether a full K has only the η_Q of an aligned lower level.
    fn is_linear(&self) -> bool {
        let Effects { zeeman, magneto_optical, .. } = self.physics.effects;
        self.moments.symmetry.stokes == 2 && !zeeman && !magneto_optical
    }

    /// The channels hold only small parts of the light where the formal solver keeps its natural part out of them.
    fn channel_precision(&self) -> Precision {
        let can = self.formal_solver.integrator().sweep_single().is_some();
        if can && self.form == Form::Full && !self.is_linear() { self.quadrature.precision } else { Precision::Double }
    }

    /// The formal solver.
    pub fn propagator(&self) -> Propagator<'_> {
        // The trapezoidal rule is exact where the opacity is the same at every depth.
        let scale = DepthScale::new(if self.optics.is_shared() { OpticalDepth::Trapezoidal } else { self.scheme });
        let integrator = self.formal_solver.integrator();
        Propagator {
            layers: &self.layers,
            optics: &self.optics,
            form: self.form,
            is_linear: self.is_linear(),
            integrator,
            scale,
        }
    }

    /// Λ.
    pub fn transfer(&self) -> Transfer<'_> {
        self.along(self.sphere().rings(&self.inclinations, self.boundary))
    }

    fn along(&self, rings: Vec<Ring>) -> Transfer<'_> {
        Transfer::new(self.propagator(), rings, &self.frequencies, self.channel_precision(), memory::keeps_shifts(self))
    }

    /// Λ on about a third of the directions, where the azimuths are sampled.
    pub fn coarse_transfer(&self) -> Transfer<'_> {
        // Five azimuths integrate the product of two multipoles exactly.
        let azimuths = (3 * self.azimuths).div_ceil(5).max(5).max(self.moments.highest_m() + 3);
        let inclinations = grid::inclinations(&self.layers, self.inclinations.len().min(9) as f64 / 12.0, None);
        self.along(Sphere { azimuths, ..self.sphere() }.rings(&inclinations, self.boundary))
    }

    /// One node as Σ sees it, for emission into `targets` or the grid's own nodes.
    pub fn setting<'a>(&'a self, node: usize, targets: Option<&'a [f64]>) -> Setting<'a> {
        Setting {
            physics: self.physics,
            quadrature: self.quadrature,
            atom: &self.atom,
            optics: self.optics.at(node),
            branching: self.layers[node].branching,
            grid: &self.frequencies,
            moments: &self.moments,
            targets,
        }
    }

    /// The redistribution kernels of each layer.
    pub fn kernels(&self) -> PerNode<Kernels> {
        self.kernels_reusing(&[])
    }

    /// The same, with what is left of `earlier` ones.
    pub fn kernels_reusing(&self, earlier: &[Reusable]) -> PerNode<Kernels> {
        let none = Reusable::default();
        let at_node = |node: usize| Kernels::reusing(self.setting(node, None), earlier.get(node).unwrap_or(&none));
        PerNode::new(self.nodes(), self.layers.uniform, at_node)
    }

    /// The number of depth nodes.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.layers.len()
    }

    /// The moments and the blocks of the radiation field at each node.
    #[inline]
    pub fn node_shape(&self) -> (usize, usize) {
        (self.moments.count(), self.frequencies.blocks())
    }

    /// Their product.
    #[inline]
    pub fn node_length(&self) -> usize {
        self.moments.count() * self.frequencies.blocks()
    }

    /// A radiation field by `[node, moment, block]`. The iterations keep it as one flat vector.
    pub fn view<'r>(&self, radiation: &'r [Lanes]) -> ArrayView3<'r, Lanes> {
        shaped(radiation, (self.nodes(), self.moments.count(), self.frequencies.blocks()))
    }

    /// One node of it, by `[moment, block]`.
    #[inline]
    pub fn at_node<'r>(&self, radiation: &'r [Lanes], node: usize) -> Spectra<'r> {
        shaped(&radiation[node * self.node_length()..], self.node_shape())
    }

    /// Its first moment, by `[node, block]`.
    pub fn mean_intensity(&self, radiation: &[Lanes]) -> Vec<Lanes> {
        let blocks = self.frequencies.blocks();
        radiation.chunks_exact(self.node_length()).flat_map(|node| &node[..blocks]).copied().collect()
    }

    /// A copy to compare with. But for the lower level, the optics follow from the layers.
    pub fn without_optics(&self) -> Self {
        let Self { atom, layers, scales, frequencies, inclinations, moments, .. } = self;
        Self {
            atom: atom.clone(),
            layers: layers.clone(),
            optics: PerNode::from_values(Vec::new()),
            scales: scales.clone(),
            frequencies: frequencies.clone(),
            inclinations: inclinations.clone(),
            moments: moments.clone(),
            ..*self
        }
    }

    /// Whether a radiation field of one is a radiation field of the `other`.
    pub fn is_stored_as(&self, other: &Self) -> bool {
        (&self.layers.depth, &self.frequencies, &self.moments)
            == (&other.layers.depth, &other.frequencies, &other.moments)
    }

    /// Whether two that are stored alike differ only in their layers.
    pub fn is_smooth_to(&self, other: &Self) -> bool {
        let rules = |own: &Self| (own.boundary, own.azimuths, own.physics, own.formal_solver, own.scheme);
        rules(self) == rules(other) && (&self.atom, &self.inclinations) == (&other.atom, &other.inclinations)
    }

    /// The relative error that rounding may cause. It grows with the number of times that a photon is scattered.
    pub fn rounding_error(&self) -> f64 {
        let layers = self.layers.iter().zip(self.layers.depth.weights());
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
            legendre_degree: self.quadrature.degree,
        }
    }
}
