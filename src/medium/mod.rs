//! The media.

pub mod table;
