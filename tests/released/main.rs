//! A program written against release 0.1.0 (commit 30a31d5), which every later release must compile and run.
//!
//! Never edit the files of this folder. If one fails, the library has broken its users' programs: mend the library.
//! What a later release adds gets a folder of its own.

// A program that is never edited can follow neither new lints nor deprecations.
#![allow(clippy::all, deprecated)]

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
