//! What users touch: problem files, tables, the command line and the manual's examples.

mod command;
mod manual;
mod problems;
mod tables;
