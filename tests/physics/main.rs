//! Physics through the public API: exact results, independent calculations, and what the papers report.
//!
//! `cargo test --test physics -- --nocapture` prints how close each comparison came.

mod angle_dependent;
mod atmosphere;
mod cloud;
mod doublets;
mod error_estimate;
mod feautrier;
mod fits;
mod gradients;
mod hanle;
mod instrument;
mod lower_level;
mod models;
mod multilevel;
mod properties;
mod random;
mod ranges;
mod reference;
mod responses;
mod slab;
mod sliders;
mod solvers;
mod study;
mod support;
mod zeeman;
