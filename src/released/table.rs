//! A model atmosphere as rows of numbers: the built-in ones, and users' own.

use super::problem::{Atmosphere, LineConstants, LineName, Transition};
use crate::medium::table;
pub use crate::medium::table::{Contents, MAX_BYTES, MAX_ROWS, Row, read};
use crate::populations::{Source, StepOne};
use crate::{Error, request};
use std::ops::ControlFlow;

/// A model atmosphere with its line. The rows run from the top down, at distinct heights.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// At least two heights.
    pub rows: Vec<Row>,
    /// The spectral line.
    pub line: LineConstants,
    /// The levels of a built-in line, or those in the table's header.
    pub transition: Option<Transition>,
    /// What was skipped or overridden on the way.
    pub warnings: Vec<String>,
}

impl Table {
    /// The table that `atmosphere` names or holds, with its `field` and `velocityGradient` written into the rows.
    pub fn load(atmosphere: &Atmosphere) -> Result<Self, Error> {
        let keys = atmosphere.clone().into();
        let table = match Source::new(&keys)? {
            Source::Table(table) => table,
            Source::Model(model, line, _) => {
                let (manner, listener) =
                    ((true, request::Accuracy::Standard.into()), &mut |_| ControlFlow::Continue(()));
                StepOne::default().solve((&model, &line), &keys, manner, listener)?.0
            }
        };
        let table::Table { rows, line, transition, warnings, .. } = table;
        Ok(Self { rows, line, transition, warnings })
    }

    /// Whether there is a magnetic field at any height.
    pub fn has_field(&self) -> bool {
        self.rows.iter().any(Row::has_field)
    }
}

/// As [`request::LineName::template`].
pub fn template(line: LineName) -> &'static str {
    request::LineName::from(line).template()
}
