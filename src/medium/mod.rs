//! Slab and atmosphere, lowered to the same description of each layer.

mod atmosphere;
mod layer;
mod slab;
pub mod table;

pub use atmosphere::Stratification;
pub use layer::{Branching, Field, Layer};

use crate::Error;
use crate::atom::Atom;
use crate::request::{Atmosphere, Bottom, Illumination, Medium, Request, Slab, Transition};
use table::Table;

/// How the gas varies with depth.
#[derive(Clone, Debug)]
pub enum Structure {
    /// Only the Planck function does.
    Slab(Slab),
    /// Everything does.
    Atmosphere(Box<Stratification>),
}

/// The medium of a problem, before any grid is laid on it.
#[derive(Clone, Debug)]
pub struct Gas {
    /// How it varies with depth.
    pub structure: Structure,
    /// The atom that makes the line.
    pub atom: Atom,
    /// Whether the field is averaged over all directions.
    pub turbulent: bool,
    /// The light that enters.
    pub boundary: Boundary,
    /// What the table's reader had to say.
    pub warnings: Vec<String>,
}

/// The light that enters the medium.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Boundary {
    /// Unpolarized and isotropic, from below.
    pub bottom_intensity: f64,
    /// A cone on either face.
    pub cone: Option<Illumination>,
}

impl Gas {
    /// The medium of a valid problem.
    pub fn new(problem: &Request) -> Result<Self, Error> {
        match &problem.medium {
            Medium::Slab(slab) => Ok(Self::slab(slab, problem.transition.unwrap_or_default())),
            Medium::Atmosphere(atmosphere) => {
                crate::error::full_engine_only()?;
                let table = Table::load(atmosphere)?;
                problem.scattering.validate(table.has_field())?;
                Ok(Self::tabulated(&table, atmosphere, problem))
            }
        }
    }

    fn slab(slab: &Slab, transition: Transition) -> Self {
        let thermal = slab.bottom == Bottom::Thermal;
        let bottom_intensity = if thermal { slab::layer(slab, &transition, slab.thickness).planck } else { 0.0 };
        Self {
            structure: Structure::Slab(slab.clone()),
            atom: Atom::new(transition),
            turbulent: slab.field.is_some_and(|field| field.turbulent),
            boundary: Boundary { bottom_intensity, cone: slab.illumination },
            warnings: Vec::new(),
        }
    }

    /// An atmosphere whose table is already read.
    pub fn tabulated(table: &Table, atmosphere: &Atmosphere, problem: &Request) -> Self {
        let transition = problem.transition.or(table.transition).unwrap_or_default();
        let stratification = Stratification::new(table, atmosphere, transition);
        Self {
            atom: Atom::new(transition),
            turbulent: atmosphere.field.is_some_and(|field| field.turbulent),
            boundary: Boundary { bottom_intensity: stratification.bottom_intensity, cone: None },
            structure: Structure::Atmosphere(Box::new(stratification)),
            warnings: table.warnings.clone(),
        }
    }

    /// The gas at `depth` below the top.
    pub fn layer(&self, depth: f64) -> Layer {
        match &self.structure {
            Structure::Slab(slab) => slab::layer(slab, &self.atom.transition, depth),
            Structure::Atmosphere(stratification) => stratification.layer(depth),
        }
    }

    /// The atmosphere, if it is one.
    pub fn stratification(&self) -> Option<&Stratification> {
        match &self.structure {
            Structure::Slab(_) => None,
            Structure::Atmosphere(stratification) => Some(stratification),
        }
    }
}
