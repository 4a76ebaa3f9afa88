//! Physics through the public API: exact results, independent calculations, and what the papers report.
//!
//! `cargo test --test physics -- --nocapture` prints how close each comparison came.

mod angle_dependent;
mod atmosphere;
mod feautrier;
mod hanle;
mod lower_level;
mod properties;
mod slab;
mod solvers;
mod support;
mod zeeman;
