//! Slab and atmosphere, lowered to the same description of each layer.

mod atmosphere;
mod column;
pub mod constants;
mod continuum;
mod layer;
pub mod model;
mod nodes;
mod slab;
pub mod table;
pub mod text;

pub use atmosphere::Atmosphere;
pub use continuum::{Coefficients, Continuum};
#[cfg(test)]
pub use layer::Field;
pub use layer::{Branching, Layer, Orientation, Tilt};
pub use slab::continuum as slab_continuum;

use crate::atom::Atom;
use crate::error::{Error, full_engine_only};
use crate::full_only::FullOnly;
use crate::request::{self, Bottom, Illumination, Request, Slab, Transition};
use table::Table;

/// How the medium varies with depth.
#[derive(Clone, Debug)]
pub enum Kind {
    /// Only the Planck function does.
    Slab(Slab),
    /// Everything does.
    Atmosphere(FullOnly<Box<Atmosphere>>),
}

/// The medium of a request, before any grid is laid on it.
#[derive(Clone, Debug)]
pub struct Medium {
    /// How it varies with depth.
    pub kind: Kind,
    /// The atom that makes the line.
    pub atom: Atom,
    /// Whether its field has a direction.
    pub orientation: Orientation,
    /// The light that enters.
    pub boundary: Boundary,
    /// What the table's reader had to say.
    pub warnings: Vec<String>,
}

/// The light that enters the medium.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Boundary {
    /// Unpolarized and isotropic, from below (Benedusi et al. 2022, Eq. 7).
    pub bottom_intensity: f64,
    /// A cone on either face (Paletou & Faurobert-Scholl 1997, Eqs. 20-22).
    pub cone: Option<Illumination>,
}

impl Medium {
    /// The slab of a valid request.
    pub fn slab(slab: &Slab, request: &Request) -> Self {
        let transition = request.transition.unwrap_or_default().over(None);
        let thermal = slab.bottom == Bottom::Thermal;
        let bottom_intensity = if thermal { slab::layer(slab, &transition, slab.thickness).planck } else { 0.0 };
        let terms = slab.fine_structure.filter(|_| full_engine_only().is_ok());
        Self {
            kind: Kind::Slab(slab.clone()),
            atom: terms.map_or_else(|| Atom::new(transition), |terms| Atom::of_terms(&terms.multiplet(), 0.0)),
            orientation: Orientation::of(slab.field.is_some_and(|field| field.turbulent && !field.is_zero())),
            boundary: Boundary { bottom_intensity, cone: slab.illumination },
            warnings: Vec::new(),
        }
    }

    /// An atmosphere whose table is already read.
    pub fn tabulated(table: &Table, keys: &request::Atmosphere, request: &Request) -> Result<Self, Error> {
        let atom = if let Some(multiplet) = &table.multiplet {
            request.validate_multiplet(table.has_field() || request.medium.has_field())?;
            let km_s_per_wavenumber = constants::LIGHT_SPEED_KM_S * table.line.wavelength * constants::CM_PER_ANGSTROM;
            Atom::of_terms(&multiplet.times(km_s_per_wavenumber), 0.0)
        } else {
            let transition = request.transition.unwrap_or_default().over(table.transition);
            transition.validate()?;
            Atom::new(transition)
        };
        let atmosphere = Atmosphere::new(table, keys, atom.transition);
        Ok(Self {
            atom,
            orientation: atmosphere.orientation,
            boundary: Boundary { bottom_intensity: atmosphere.bottom_intensity, cone: None },
            kind: Kind::Atmosphere(Box::new(atmosphere).into()),
            warnings: table.warnings.clone(),
        })
    }

    /// The same atmosphere at rest, with only its continuum.
    pub fn without_line(&self) -> Self {
        let kind = self.atmosphere().map(|atmosphere| Kind::Atmosphere(Box::new(atmosphere.without_line()).into()));
        Self { kind: kind.unwrap_or_else(|| self.kind.clone()), atom: Atom::new(Transition::default()), ..self.clone() }
    }

    /// The gas at `depth` below the top.
    pub fn layer(&self, depth: f64) -> Layer {
        match &self.kind {
            Kind::Slab(slab) => slab::layer(slab, &self.atom.transition, depth),
            Kind::Atmosphere(atmosphere) => atmosphere.layer(depth),
        }
    }

    /// The atmosphere, if it is one.
    #[inline(always)]
    pub fn atmosphere(&self) -> Option<&Atmosphere> {
        full_engine_only().ok()?;
        match &self.kind {
            Kind::Slab(_) => None,
            Kind::Atmosphere(atmosphere) => Some(atmosphere),
        }
    }
}
