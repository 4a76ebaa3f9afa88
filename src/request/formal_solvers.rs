//! The register of formal solvers.

use super::{Method, Numerics};
use serde::{Deserialize, Serialize};

/// Hands `$then` the name of each formal solver, with the `Integrator` in `transfer/formal/` that does its work.
macro_rules! formal_solvers {
    ($then:ident) => {
        $then! {
            Galerkin: "Upwind discontinuous Galerkin, three nodes a cell." => galerkin::Galerkin,
            DeloLinear: "Linear effective source function." => delo::Delo::Linear,
            Delopar: "Parabolic source function, linear dichroic terms." => delo::Delo::Par,
            DeloParabolic: "Parabolic effective source function." => delo::Delo::Parabolic,
        }
    };
}
pub(crate) use formal_solvers;

macro_rules! names {
    ($($name:ident: $description:literal => $integrator:expr,)*) => {
        /// The method that carries light along a ray.
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema, ts_rs::TS))]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum FormalSolver {
            $(#[doc = $description] $name,)*
        }

        impl FormalSolver {
            /// Every formal solver.
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}
formal_solvers!(names);

impl FormalSolver {
    /// The solver that `numerics` gets if it names none. A local operator sees only the jumps between Galerkin's
    /// cells, and so converges far more slowly there.
    pub(crate) fn default_for(numerics: &Numerics) -> Self {
        let local = matches!(numerics.solver, Method::CoreWing | Method::FrequencyByFrequency);
        if local || numerics.optical_depth.is_some() { Self::Delopar } else { Self::MOST_ACCURATE }
    }

    /// The default, and a convergence study's reference.
    pub(crate) const MOST_ACCURATE: Self = Self::Galerkin;
}
