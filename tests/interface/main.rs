//! What users touch: problem files, tables, the command line and the manual's examples.

mod problems;
mod tables;
