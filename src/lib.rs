//! Polarized spectral line transfer: scattering, the Hanle effect and the Zeeman effect.
//!
//! ```
//! let problem = stokeslab::Problem::from_json(r#"{ "output": { "frequencies": [0] } }"#)?;
//! let ray = &stokeslab::solve(&problem)?.rays[0];
//! assert!(ray.q[0] / ray.i[0] > 0.01);
//! # Ok::<(), stokeslab::Error>(())
//! ```

mod atom;
#[cfg(test)]
mod bindings;
mod error;
mod grid;
mod medium;
mod numeric;
pub mod problem;
mod scattering;
pub mod solution;
mod solver;
pub mod study;
mod transfer;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::Error;
pub use medium::table;
pub use problem::Problem;
pub use scattering::map::{self, redistribution_map};
pub use solution::{Progress, Solution};
pub use solver::Solver;
#[doc(hidden)]
pub use solver::probe;
pub use study::study;

/// Solves one problem. To solve several that are alike, keep a [`Solver`].
///
/// # Errors
/// [`Error::Invalid`] if the problem is wrong, or too large for the memory limit.
pub fn solve(problem: &Problem) -> Result<Solution, Error> {
    Solver::new().solve(problem)
}

/// Runs the manual's Rust examples as doc tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/problem-format.md")]
struct Manual;
