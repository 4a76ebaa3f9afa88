//! Polarized spectral line transfer: scattering, the Hanle effect and the Zeeman effect.

mod error;
pub mod medium;
pub mod problem;
pub mod solution;

pub use error::Error;
pub use problem::Problem;
pub use solution::{Progress, Solution};
