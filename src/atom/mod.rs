//! The two-level atom: line profiles, sublevels, geometry and the Hanle effect.

mod geometry;
mod hanle;
mod profile;
mod sublevels;

pub use geometry::{COMPONENTS, Direction, FieldFrame, Vector, inner, parity, unit_vector};
pub use hanle::HanleMatrix;
pub use profile::{core_edge, faddeeva, profile};
pub use sublevels::{Atom, Component};
