//! Polarized spectral line transfer: scattering, the Hanle effect and the Zeeman effect.
//!
//! ```
//! let request = stokeslab::request::Request::from_json(r#"{ "output": { "frequencies": [0] } }"#)?;
//! let ray = &stokeslab::solve_request(&request)?.rays[0];
//! assert!(ray.q[0] / ray.i[0] > 0.01);
//! # Ok::<(), stokeslab::Error>(())
//! ```
//!
//! [`request`] and [`convergence`] take every key. [`problem`], [`table`] and [`mod@study`] are the types of the first
//! release, which stay as they are.

mod atom;
#[cfg(test)]
mod bindings;
mod cloud;
pub mod convergence;
mod error;
pub mod fit;
mod full_only;
mod grid;
mod instrument;
mod medium;
mod numeric;
pub mod observation;
mod optics;
mod populations;
mod released;
pub mod request;
mod scattering;
pub mod solution;
mod solver;
mod transfer;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::Error;
pub use released::problem::{self, Problem};
pub use released::study::{self, study};
pub use released::{solve, table};
pub use scattering::map::{self, redistribution_map};
pub use solution::{Progress, Solution};
#[doc(hidden)]
pub use solver::probe;
pub use solver::{Solver, solve_request};

/// Runs the manual's Rust examples as doc tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/problem-format.md")]
struct Manual;
