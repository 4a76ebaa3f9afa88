//! Where an atmosphere's table comes from.

use super::ChosenLine;
use crate::Error;
use crate::medium::model::{FAL_C, Model};
use crate::medium::table::{self, Table};
use crate::request::{Atmosphere, Line, LineName, Transition};

/// What the keys of an atmosphere give.
pub enum Source {
    /// A table that is ready.
    Table(Table),
    /// A plain model, with the line to compute in it and the reader's warnings.
    Model(Model, ChosenLine, Vec<String>),
}

impl Source {
    /// FAL-C keeps its built-in tables, unless a key asks for what only step one can give.
    pub fn new(keys: &Atmosphere) -> Result<Self, Error> {
        let computed =
            [("medium.atom", keys.atom.is_some()), ("medium.temperatureChange", keys.temperature_change.is_some())];
        let computed = computed.into_iter().find_map(|(key, given)| given.then_some(key));
        let built_in = match keys.line {
            _ if computed.is_some() => FAL_C,
            Some(Line::Named(name)) => name.template(),
            _ => LineName::CaI4227.template(),
        };
        let mut contents = table::read(keys.table.as_deref().unwrap_or(built_in))?;
        if let Some(model) = contents.model.take() {
            return Ok(Self::Model(model, ChosenLine::new(keys)?, contents.warnings));
        }
        if let Some(key) = computed {
            return Err(Error::invalid(key, "needs a plain model, and this `table` already has its populations"));
        }
        Table::new(contents, keys, |name| ChosenLine::named(name).species()).map(Self::Table)
    }

    /// The levels of its line, if it names them.
    pub fn transition(&self) -> Option<Transition> {
        match self {
            Self::Table(table) => table.transition,
            Self::Model(_, line, _) => line.species().transition,
        }
    }

    /// Whether there is a magnetic field at any height.
    pub fn has_field(&self) -> bool {
        match self {
            Self::Table(table) => table.has_field(),
            Self::Model(model, ..) => model.has_field(),
        }
    }
}
