//! What users touch: problem files, tables, the command line and the manual's examples.

mod clouds;
mod command;
mod doublets;
mod fits;
mod fitting_command;
#[path = "../../fuzz/src/lib.rs"]
mod fuzz_checks;
mod fuzzing;
mod manual;
mod models;
mod observations;
mod problems;
mod slips;
mod tables;
