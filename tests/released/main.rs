//! A program written against release 0.1.0 (commit 30a31d5), which every later release must compile and run.
//!
//! Never change what the programs of this folder do. If one fails, the library has broken its users' programs: mend the library.
//! What a later release adds gets a folder of its own.

// It cannot follow deprecations, and it spells out types and conversions on purpose.
#![allow(deprecated, clippy::redundant_static_lifetimes, clippy::type_complexity)]
#![allow(clippy::unit_arg, clippy::useless_asref)]

#[macro_use]
mod pins;

#[cfg(feature = "cli")]
mod command;
mod documents;
mod functions;
mod inference;
mod problems;
mod results;
mod tables;
mod types;
