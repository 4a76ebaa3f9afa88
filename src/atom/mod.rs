//! The two-level atom: line profiles, sublevels, tensors and the Hanle effect.

mod density;
mod geometry;
mod hanle;
mod multipole;
mod profile;
mod sublevels;
mod tensor;

pub use density::DensityMatrix;
pub use geometry::{Direction, Vector, cartesian, inner, polar, unit_vector};
pub use hanle::HanleMatrix;
pub use multipole::{MULTIPOLES, Multipole};
pub use profile::{core_edge, faddeeva, profile, profiles};
pub use sublevels::{Atom, Component};
pub use tensor::{Element, FieldFrame, Tensor};
