//! The atom, of levels or of terms: line profiles, sublevels, tensors and the Hanle effect.

pub mod ambiguity;
mod coupling;
mod density;
mod geometry;
mod hanle;
mod multipole;
mod profile;
mod sublevels;
mod tensor;
mod term;

pub use coupling::clebsch_gordan;
#[cfg(test)]
pub use coupling::projections;
pub use density::DensityMatrix;
pub use geometry::{Direction, Vector, cartesian, inner, polar, unit_vector};
pub use hanle::HanleMatrix;
pub use multipole::{MULTIPOLES, Multipole};
pub use profile::{core_edge, faddeeva, profile, profiles};
pub use sublevels::{Atom, Component, Sublevel, dipoles};
pub use tensor::{Element, FieldFrame, RayTensors, Tensor};
pub use term::{State, Term};
