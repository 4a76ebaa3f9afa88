//! The formal solvers. Each is an [`Integrator`] in a file of this folder, and has a line in
//! `request/formal_solvers.rs`. Nothing else in the crate tells one from another. [`Monotone`] stands apart: it
//! serves the unpolarized multi-level solve.

mod beam;
mod delo;
mod galerkin;
mod monotone;

pub use beam::{Beam, Path};
pub use monotone::Monotone;

use crate::error::full_engine_only;
use crate::grid::Placement;
use crate::numeric::{Lanes, Singles};
use crate::request::{FormalSolver, formal_solvers};

/// A way to integrate μ dI/dz = −K I + ε along a ray (Benedusi et al. 2022, Eq. 6).
pub trait Integrator: Sync {
    /// What the rest of the engine must know of it.
    fn needs(&self) -> Needs;

    /// The formal solution for a diagonal K.
    fn sweep_diagonal(&self, beam: &mut Beam);

    /// The formal solution for the full K.
    fn sweep_full(&self, beam: &mut Beam);

    /// The same with the channels in single precision, if it keeps the natural light out of them.
    fn sweep_single(&self) -> Option<fn(&mut Beam<Singles>)> {
        None
    }

    /// How a scalar ray with the mean opacity crosses each cell, in the order in which it meets them. The
    /// preconditioner is made of these, and must treat thick cells as the sweep does, or iterations grow with T.
    fn crossings(&self, path: Path, mu: f64, block: usize) -> Vec<Crossing>;

    /// The intensity at each node per unit source function there, in the same order.
    fn local_response(&self, path: Path, mu: f64, block: usize) -> Vec<Lanes> {
        let nodes = self.needs().placement.per_cell();
        let of_cell = |crossing: Crossing| (0..nodes).map(move |k| crossing.from_source[k][k]);
        self.crossings(path, mu, block).into_iter().flat_map(of_cell).collect()
    }
}

/// What a formal solver asks of the rest of the engine.
#[derive(Clone, Copy)]
pub struct Needs {
    /// Where its nodes lie.
    pub placement: Placement,
    /// Its cells for each of the default solver's, at the same accuracy.
    pub cell_density: f64,
    /// Whether it works on an optical depth scale.
    pub optical_depth: bool,
    /// The factor on 1 − Λ* without which it couples neighbours more strongly than Jacobi's iteration can bear.
    pub local_caution: f64,
}

/// How a scalar ray crosses a cell of up to three nodes, which are listed in the order in which it meets them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crossing {
    /// The intensity at each node, per unit source function at each node.
    pub from_source: [[Lanes; 3]; 3],
    /// The intensity at each node, per unit of the light that enters.
    pub from_inflow: [Lanes; 3],
    /// The light that leaves, per unit source function at each node.
    pub emitted: [Lanes; 3],
    /// The light that leaves, per unit of the light that enters.
    pub transmitted: Lanes,
}

macro_rules! integrators {
    ($($name:ident: $description:literal => $integrator:expr,)*) => {
        impl FormalSolver {
            pub(crate) fn integrator(self) -> &'static dyn Integrator {
                // The small engine has only the default, and a request for another never gets this far there.
                match if full_engine_only().is_ok() { self } else { Self::MOST_ACCURATE } {
                    $(Self::$name => &$integrator,)*
                }
            }
        }
    };
}
formal_solvers!(integrators);
